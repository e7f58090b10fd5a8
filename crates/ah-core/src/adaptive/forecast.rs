//! For each level of room, the waste to expect and the sizes that such a bin waits for.
//!
//! A bin takes an item if that leaves less expected waste than waiting does, and the stream may end
//! first: an optimal stopping rule. With odds p and patience P, the waste of the room r solves
//!
//! ```text
//! W(r) = r − P · Σ p(s) · max(0, W(r) − W(r − s)).
//! ```

use std::{array::from_fn, iter::zip};

use super::{knobs::Knobs, powers::power};

/// Sums over the sizes run in so many lanes, so that they are fast and still have one order.
const LANES: usize = 8;
/// A bin's wants add up to at most this, so that the product of two fits an `i32`.
const ALL_WANTS: f32 = 32_000.0;
/// The waste after a size that does not fit.
const TOO_LARGE: f32 = 1e9;
/// Smaller portions of a bin count as these in the powers of rooms and sizes.
const LEAST_ROOM: f32 = 0.1;
const LEAST_SIZE: f32 = 0.05;

#[derive(Clone, Debug)]
pub(super) struct Forecast {
    /// By level, from no room to a whole bin.
    pub waste: Vec<f32>,
    /// How much a bin wants each size from the least on, weighted by the size's scarcity.
    wants: Vec<[i16; LANES]>,
    /// Where the wants of each level begin, and where the last end.
    starts: Vec<usize>,
    /// The cost of one unit of [`Forecast::rivalry`].
    pub rivalry_cost: f32,
}

impl Forecast {
    /// The odds of the size of l levels are at l − 1.
    pub fn new(mut odds: Vec<f32>, knobs: &Knobs) -> Self {
        let levels = odds.len();
        let step = 1.0 / levels as f32;
        let least = odds.iter().position(|&chance| chance > 0.0).unwrap_or(0) + 1;
        let most = odds.iter().rposition(|&chance| chance > 0.0).unwrap_or(0) + 1;
        let clash: f32 = odds.iter().map(|chance| chance * chance).sum();
        odds.resize(levels + LANES, 0.0);
        let scarcity = |(size, chance): (usize, &f32)| {
            power((size as f32 * step).clamp(LEAST_SIZE, 1.0), knobs.size_power)
                * (knobs.rarest / (knobs.rarest + chance / clash)).sqrt()
        };
        let scarcity: Vec<_> = (1..).zip(&odds).skip(least - 1).map(scarcity).collect();

        // From a whole bin down, so that the wastes after rising sizes are a slice.
        let mut falling = vec![TOO_LARGE; levels + 1 + LANES];
        falling[levels] = 0.0;
        let (mut wants, mut starts, mut gains) = (Vec::new(), vec![0, 0], Vec::new());
        for level in 1..=levels {
            let (room, at) = (level as f32 * step, levels - level);
            let sizes = (level.min(most) + 1).saturating_sub(least).next_multiple_of(LANES);
            let after = falling.get(at + least..at + least + sizes).unwrap_or_default();
            let offers = Offers { odds: &odds[least - 1..][..sizes], after };
            let (waste, served) = offers.wait(room, falling[at + 1] + step, knobs.patience);
            let gain = offers.gains(knobs.pickiness * waste, &mut gains);
            if gain > 1e-12 {
                let ease = power(LEAST_ROOM / room.max(LEAST_ROOM), knobs.room_power);
                let start = wants.len();
                wants.resize(start + sizes / LANES, [0; LANES]);
                let scale = ALL_WANTS * served * ease / gain;
                let factors = zip(&gains, &scarcity);
                for (want, (gain, scarcity)) in zip(wants[start..].as_flattened_mut(), factors) {
                    *want = rounded(scale * gain * scarcity);
                }
            }
            starts.push(wants.len());
            falling[at] = waste;
        }

        // The powers leave the rivalry as it is for rooms and sizes of a third of a bin.
        let ease = power(3.0 * LEAST_ROOM, knobs.room_power);
        let unit = ALL_WANTS * ease * power(1.0 / 3.0, knobs.size_power);
        let rivalry_cost = knobs.crowding / (clash.sqrt() * knobs.rarest * unit * unit);
        let waste = falling[..=levels].iter().rev().copied().collect();
        Self { waste, wants, starts, rivalry_cost }
    }

    /// Whether a bin of this level waits for any size.
    #[inline]
    pub fn waits(&self, level: usize) -> bool {
        self.starts[level] < self.starts[level + 1]
    }

    /// How much two bins of these levels want the same sizes.
    #[inline]
    pub fn rivalry(&self, one: usize, other: usize) -> u32 {
        let wants = |level: usize| &self.wants[self.starts[level]..self.starts[level + 1]];
        let pairs = zip(wants(one).as_flattened(), wants(other).as_flattened());
        pairs.map(|(&one, &other)| i32::from(one) * i32::from(other)).sum::<i32>() as u32
    }
}

/// The sizes that may come for one bin: the odds of each, and the expected waste that it leaves.
struct Offers<'a> {
    odds: &'a [f32],
    after: &'a [f32],
}

impl Offers<'_> {
    /// The expected waste, by Newton's method from a bound, and the chance that a wanted size comes.
    fn wait(&self, room: f32, at_most: f32, patience: f32) -> (f32, f32) {
        let (mut waste, mut arrivals) = (room.min(at_most), 0.0);
        for _ in 0..6 {
            let (chance, left) = self.leaving_less_than(waste);
            let before = waste;
            arrivals = patience * chance;
            waste = (room + patience * left) / (1.0 + arrivals);
            if (waste - before).abs() <= 0.02 * before {
                break;
            }
        }
        (waste, arrivals / (1.0 + arrivals))
    }

    /// The odds of the sizes that leave less than this waste, and their sum with those wastes.
    #[inline(never)]
    fn leaving_less_than(&self, waste: f32) -> (f32, f32) {
        let (mut chance, mut left) = ([0.0; LANES], [0.0; LANES]);
        let lanes = |numbers| <[f32]>::as_chunks::<LANES>(numbers).0;
        for (&odds, &after) in zip(lanes(self.odds), lanes(self.after)) {
            let taken: [f32; LANES] = from_fn(|at| if after[at] < waste { odds[at] } else { 0.0 });
            chance = from_fn(|at| chance[at] + taken[at]);
            left = from_fn(|at| left[at] + taken[at] * after[at]);
        }
        (total(&chance), total(&left))
    }

    /// Writes how much each size is expected to save against this waste, and returns the sum.
    fn gains(&self, waste: f32, gains: &mut Vec<f32>) -> f32 {
        let gain =
            |(odds, &after): (&f32, &f32)| odds * if after < waste { waste - after } else { 0.0 };
        gains.clear();
        gains.extend(zip(self.odds, self.after).map(gain));
        let lanes = gains.as_chunks::<LANES>().0.iter();
        total(&lanes.fold([0.0; LANES], |sums, gains| from_fn(|at| sums[at] + gains[at])))
    }
}

/// Inlined, it would keep the compiler from holding the lanes in vector registers.
#[inline(never)]
fn total(lanes: &[f32; LANES]) -> f32 {
    let half: [f32; 4] = from_fn(|at| lanes[at] + lanes[at + 4]);
    (half[0] + half[2]) + (half[1] + half[3])
}

/// For a number in [0, 2¹⁵). Adding 2²³ leaves it in the low bits, which is faster than a cast.
#[inline]
fn rounded(number: f32) -> i16 {
    (number + 8_388_608.0).to_bits() as i16
}
