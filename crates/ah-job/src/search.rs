//! `fewest` on a list of items, and its proof in the user's unit.

use std::time::Instant;

use ah_core::{BinId, Cap, Fraction, Size};
use ah_fewest::{Problem, Progress};
use serde::Serialize;

use crate::{Error, Method};

/// Why no packing has fewer bins than the total weight over `heaviest_bin`, rounded up. Its sizes and
/// its capacity include the padding.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Proof {
    /// The size of a bin.
    pub capacity: Fraction,
    /// No bin weighs more, if it keeps to the capacity, the counts and any cap on items.
    pub heaviest_bin: u64,
    /// From the largest size down.
    pub weights: Vec<Weight>,
    /// The bound that follows.
    #[serde(skip)]
    pub lower_bound: u64,
}

/// What the items of one size weigh in a [`Proof`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Weight {
    /// The size.
    pub size: Fraction,
    /// How many items have it.
    pub count: u64,
    /// The weight of each.
    pub weight: u64,
}

/// The capacity and the sizes are `scale` times the user's.
pub(crate) fn fewest<S: Size>(
    (capacity, sizes, scale): (&S, &[S], &Fraction),
    method: &Method,
    mut is_stopped: impl FnMut(Option<Progress>) -> bool,
) -> Result<(Vec<BinId>, Proof), Error> {
    let start = Instant::now();
    let mut sorted = sizes.to_vec();
    sorted.sort_unstable_by(|a, b| b.cmp(a));
    let counts = || sorted.chunk_by(S::eq).map(|same| (same[0].clone(), same.len() as u64));
    let mut problem = Problem::new(capacity.clone(), counts())?;
    if let Some(most) = method.setup().cap(Cap::MaxItems) {
        problem = problem.with_max_items(most)?;
    }
    let solution = problem.solve_while(|progress| {
        let is_late = |time| start.elapsed() >= time;
        !is_stopped(Some(progress)) && !method.time().map_or(progress.is_past_default_work, is_late)
    });
    let weights = counts().zip(solution.weights()).map(|((size, count), &(_, weight))| Weight {
        size: size.to_fraction() / scale,
        count,
        weight,
    });
    let proof = Proof {
        capacity: capacity.to_fraction() / scale,
        heaviest_bin: solution.heaviest_bin(),
        weights: weights.collect(),
        lower_bound: solution.lower_bound(),
    };
    Ok((solution.assign(sizes)?, proof))
}
