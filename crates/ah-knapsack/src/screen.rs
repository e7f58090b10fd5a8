//! Dropping items that are in no optimal bin, in fixed point with every error bounded.
//!
//! Numbers are counted in units of 2⁻⁵⁶. The search runs on sizes rounded down and gains rounded
//! up, so it overrates every bin. It keeps the items of each bin that is rated at least as high as
//! what some bin surely gains, and an optimal bin is one of those.

use rug::{Complete, Rational};

use crate::{
    Knapsack,
    walk::{Bin, walk},
};

const POINT: u32 = 56;
/// Inputs outside ±4 are not screened, so that nothing below can overflow.
const RANGE: i64 = 4 << POINT;
/// Nor are sizes below 2⁻²⁴, or densities of gain above this. So a bin gains at most 64.
const LEAST_SIZE: i64 = 1 << (POINT - 24);
const DENSEST: i64 = 16;
/// Nor are weights that depend on a variable after the first few.
const VARIABLES: usize = 4;
/// A gain is base + Σ slope·variable − density·size. The base is off by less than 1 unit, and each
/// product by less than 4 + 4 + 1 from its factors and 1 from its own rounding: 51 in all.
const GAIN_ERROR: i64 = 52;

/// An item's numbers, rounded down.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounded {
    size: i64,
    base: i64,
    slopes: [i64; VARIABLES],
}

impl Rounded {
    pub(crate) fn new(size: &Rational, base: &Rational) -> Option<Self> {
        let size = round_down(size).filter(|&size| size >= LEAST_SIZE)?;
        Some(Self { size, base: round_down(base)?, slopes: [0; VARIABLES] })
    }

    pub(crate) fn with_slope(mut self, index: usize, slope: &Rational) -> Option<Self> {
        *self.slopes.get_mut(index)? = round_down(slope)?;
        Some(self)
    }
}

fn round_down(number: &Rational) -> Option<i64> {
    let scaled =
        rug::ops::DivRounding::div_floor((number.numer() << POINT).complete(), number.denom());
    scaled.to_i64().filter(|value| (-RANGE..=RANGE).contains(value))
}

fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

fn product(a: i64, b: i64) -> i64 {
    (wide(a, b) >> POINT) as i64
}

struct Candidate {
    index: usize,
    /// Rounded down.
    size: i64,
    /// Rounded up.
    gain: i64,
    count: i64,
    /// The highest rating of a bin with this item.
    rating: i64,
}

/// The indices of items among which an optimal bin can be found, or `None` if it cannot tell.
pub(crate) fn shortlist(knapsack: &Knapsack<'_>) -> Option<Vec<usize>> {
    let capacity = round_down(&knapsack.capacity)?;
    let mut items = candidates(knapsack, capacity)?;
    items.sort_by(|a, b| wide(b.gain, a.size).cmp(&wide(a.gain, b.size)));
    let mut bin = RoundedBin { knapsack, items, room: capacity, gain: 0, copies: 0, sure_gain: 0 };
    let count = bin.items.len();
    // If the screen gives up, the exact search gets every candidate.
    let complete = walk(&mut bin, count, knapsack.step_limit);
    let kept = bin.items.iter().filter(|item| !complete || item.rating >= bin.sure_gain);
    Some(kept.map(|item| item.index).collect())
}

/// The items that may fit, less those that surely gain no more than sand or than a smaller item.
fn candidates(knapsack: &Knapsack<'_>, capacity: i64) -> Option<Vec<Candidate>> {
    let (density, mut variables) = (round_down(&knapsack.sand_density)?, [0; VARIABLES]);
    for (&index, value) in knapsack.variables.range(..VARIABLES) {
        variables[index] = round_down(value)?;
    }
    let mut items = Vec::with_capacity(knapsack.items.len());
    for (index, item) in knapsack.items.iter().enumerate() {
        let Rounded { size, base, slopes } = item.rounded?;
        let weight =
            base + slopes.into_iter().zip(variables).map(|(a, b)| product(a, b)).sum::<i64>();
        let gain = weight - product(density, size) + GAIN_ERROR;
        if size <= capacity && gain > 0 {
            items.push(Candidate { index, size, gain, count: 0, rating: -1 });
        }
    }
    items.sort_by_key(|item| item.size);
    // An item is surely the smaller one only if its rounded size is strictly smaller.
    let (mut size, mut sure_so_far, mut sure_below) = (0, 0, 0);
    items.retain(|item| {
        if item.size > size {
            (size, sure_below) = (item.size, sure_so_far);
        }
        sure_so_far = sure_so_far.max(item.gain - 2 * GAIN_ERROR);
        item.gain > sure_below
    });
    items.iter().all(|item| item.gain <= DENSEST * item.size).then_some(items)
}

struct RoundedBin<'a> {
    knapsack: &'a Knapsack<'a>,
    items: Vec<Candidate>,
    room: i64,
    gain: i64,
    copies: i64,
    /// What some bin that fits surely gains.
    sure_gain: i64,
}

impl RoundedBin<'_> {
    /// Each copy is less than one unit larger than it was counted. Nearer the capacity than that, exact sizes decide.
    fn fits(&self) -> bool {
        let taken = self.items.iter().filter(|item| item.count > 0);
        let sizes =
            taken.map(|item| (&self.knapsack.items[item.index].size * item.count).complete());
        self.room >= self.copies || sizes.sum::<Rational>() < self.knapsack.capacity
    }

    fn add(&mut self, item: usize, copies: i64) {
        let item = &mut self.items[item];
        item.count += copies;
        self.copies += copies;
        self.room -= copies * item.size;
        self.gain += copies * item.gain;
    }
}

impl Bin for RoundedBin<'_> {
    fn fill(&mut self, item: usize) -> bool {
        let fits = self.items[item].size <= self.room;
        if fits {
            self.add(item, self.room / self.items[item].size);
        }
        fits
    }

    fn remove_one(&mut self, item: usize) -> bool {
        self.add(item, -1);
        self.items[item].count > 0
    }

    fn remove_all(&mut self, item: usize) {
        self.add(item, -self.items[item].count);
    }

    fn is_promising(&self, item: usize) -> bool {
        let (size, gain) = self.items.get(item).map_or((1, 0), |item| (item.size, item.gain));
        wide(self.sure_gain - self.gain, size) <= wide(gain, self.room)
    }

    fn visit(&mut self) {
        if self.gain < self.sure_gain || !self.fits() {
            return;
        }
        for item in self.items.iter_mut().filter(|item| item.count > 0) {
            item.rating = item.rating.max(self.gain);
        }
        self.sure_gain = self.sure_gain.max(self.gain - 2 * GAIN_ERROR * self.copies);
    }
}
