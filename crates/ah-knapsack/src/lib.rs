//! Exact strict unbounded knapsacks over GMP rationals.
//!
//! A [`Knapsack`] asks for the heaviest multiset of items whose total size is *strictly* below the
//! capacity. The space left over is filled with *sand*, which weighs its size times a density.
//!
//! ```
//! use ah_knapsack::{Item, Knapsack, rug::Rational};
//!
//! let items = [Item::new((1, 2), 1), Item::new((1, 3), (1, 2))];
//! let best = Knapsack::new(&items, 1).with_sand(1).solve()?;
//! // Two halves would land on the capacity, so it is a half, a third and 1/6 of sand.
//! assert_eq!(best.weight, Rational::from((5, 3)));
//! assert_eq!(best.counts, [(0, 1.into()), (1, 1.into())]);
//! # Ok::<(), ah_knapsack::KnapsackError>(())
//! ```
//!
//! The search works with *gain*, an item's weight less that of the sand it displaces. A quick
//! screen in machine integers, rounded outwards, drops items that are in no optimal bin. Branch and
//! bound on a common denominator then solves the problem exactly. No floating point is used.

mod exact;
mod screen;
mod walk;

use std::collections::BTreeMap;

use rayon::prelude::*;
pub use rug;
use rug::{Integer, Rational};

/// An item, of which any number of copies may be taken.
#[derive(Clone, Debug)]
pub struct Item {
    size: Rational,
    base: Rational,
    /// The index of each variable on which its weight depends, and the factor.
    slopes: Vec<(usize, Rational)>,
    rounded: Option<screen::Rounded>,
}

impl Item {
    /// An item of fixed weight.
    pub fn new(size: impl Into<Rational>, weight: impl Into<Rational>) -> Self {
        Self::affine(size, weight, 0)
    }

    /// An item of weight `base + slope · t`, where each knapsack sets t with [`Knapsack::at`].
    /// Knapsacks that differ in t can share it, and most never compute its exact weight.
    pub fn affine(
        size: impl Into<Rational>,
        base: impl Into<Rational>,
        slope: impl Into<Rational>,
    ) -> Self {
        let (size, base) = (size.into(), base.into());
        let rounded = screen::Rounded::new(&size, &base);
        Self { size, base, slopes: Vec::new(), rounded }.with_slope(0, slope)
    }

    /// Adds `slope · t′` to the weight, where each knapsack sets t′ with [`Knapsack::second_at`].
    #[must_use]
    pub fn with_second_slope(self, slope: impl Into<Rational>) -> Self {
        self.with_slope(1, slope)
    }

    /// Lets the weight have this slope in the variable with this index, which each knapsack sets with
    /// [`Knapsack::with_variable`]. t has the index 0, and t′ has 1. Indices from 4 on are slower.
    #[must_use]
    pub fn with_slope(mut self, index: usize, slope: impl Into<Rational>) -> Self {
        let slope = slope.into();
        self.rounded = self.rounded.and_then(|rounded| rounded.with_slope(index, &slope));
        self.slopes.retain(|other| other.0 != index);
        self.slopes.push((index, slope));
        self
    }

    /// The item's size.
    pub fn size(&self) -> &Rational {
        &self.size
    }
}

/// One problem.
#[derive(Clone, Debug)]
pub struct Knapsack<'a> {
    items: Vec<&'a Item>,
    capacity: Rational,
    sand_density: Rational,
    /// By their indices. Any other is 0.
    variables: BTreeMap<usize, Rational>,
    step_limit: u64,
}

/// The optimum, and a bin that attains it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The weight of the bin, sand included.
    pub weight: Rational,
    /// The index of each item taken and its number of copies, by ascending index.
    pub counts: Vec<(usize, Integer)>,
}

/// Why a knapsack has no [`Solution`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KnapsackError {
    /// Not even the empty bin is strictly below this capacity.
    #[error("the capacity must be positive, not {0}")]
    Capacity(Rational),
    /// The item with this index would fit without end.
    #[error("the size of item {0} is not positive")]
    Size(usize),
    /// The search was given up after this many steps.
    #[error("the knapsack search passed its limit of {0} steps")]
    StepLimit(u64),
}

impl<'a> Knapsack<'a> {
    /// The search steps allowed unless [`Knapsack::with_step_limit`] says otherwise.
    pub const STEP_LIMIT: u64 = 20_000_000;

    /// A knapsack whose sand weighs nothing.
    pub fn new(items: impl IntoIterator<Item = &'a Item>, capacity: impl Into<Rational>) -> Self {
        Self {
            items: items.into_iter().collect(),
            capacity: capacity.into(),
            sand_density: Rational::new(),
            variables: BTreeMap::new(),
            step_limit: Self::STEP_LIMIT,
        }
    }

    /// Sets the weight of a unit of unused space.
    #[must_use]
    pub fn with_sand(self, density: impl Into<Rational>) -> Self {
        Self { sand_density: density.into(), ..self }
    }

    /// Sets the t of [`Item::affine`], which is otherwise 0.
    #[must_use]
    pub fn at(self, t: impl Into<Rational>) -> Self {
        self.with_variable(0, t)
    }

    /// Sets the t′ of [`Item::with_second_slope`], which is otherwise 0.
    #[must_use]
    pub fn second_at(self, t: impl Into<Rational>) -> Self {
        self.with_variable(1, t)
    }

    /// Sets a variable of [`Item::with_slope`], which is otherwise 0.
    #[must_use]
    pub fn with_variable(mut self, index: usize, value: impl Into<Rational>) -> Self {
        self.variables.insert(index, value.into());
        self
    }

    /// Sets the number of steps after which the search is given up.
    #[must_use]
    pub fn with_step_limit(self, step_limit: u64) -> Self {
        Self { step_limit, ..self }
    }

    /// Finds the optimum. The same problem always gives the same bin.
    ///
    /// # Errors
    /// The capacity or a size is not positive, or the search passes its limit.
    pub fn solve(&self) -> Result<Solution, KnapsackError> {
        if self.capacity.cmp0().is_le() {
            return Err(KnapsackError::Capacity(self.capacity.clone()));
        }
        if let Some(index) = self.items.iter().position(|item| item.size.cmp0().is_le()) {
            return Err(KnapsackError::Size(index));
        }
        let shortlist = screen::shortlist(self).unwrap_or_else(|| (0..self.items.len()).collect());
        exact::solve(self, &shortlist)
    }
}

/// Solves the knapsacks on rayon's threads. The answers come in the order of the problems.
pub fn solve_all(knapsacks: &[Knapsack<'_>]) -> Vec<Result<Solution, KnapsackError>> {
    knapsacks.par_iter().map(Knapsack::solve).collect()
}
