//! What is to be packed, and what is refused.

use ah_core::{Fraction, PackError, Size};

use crate::{Progress, Solution, instance::Instance, meter::Meter, search};

/// Bins are numbered below 2⁶², and each item may need its own.
const MAX_TOTAL_COUNT: u64 = 1 << 62;

/// A capacity, and sizes with their counts.
#[derive(Clone, Debug)]
pub struct Problem<S> {
    capacity: S,
    /// Distinct sizes from the largest down, with positive counts.
    demands: Vec<(S, u64)>,
    max_items: u64,
}

/// Why a problem, or a list of its items, is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The capacity, a size or the cap on items is one that no packer takes.
    #[error(transparent)]
    Pack(#[from] PackError),
    /// The counts add up to more than 2⁶².
    #[error("the counts add up to more than {MAX_TOTAL_COUNT} items")]
    TooManyItems,
    /// The list for [`Solution::assign`] does not have the problem's items.
    #[error("the list has {listed} items of size {size}, but {packed} were packed")]
    OtherItems {
        /// A size whose counts differ.
        size: Box<Fraction>,
        /// Its count in the list.
        listed: u64,
        /// Its count in the problem.
        packed: u64,
    },
}

impl<S: Size> Problem<S> {
    /// Takes sizes with their counts, in any order. A size may repeat, and either may be zero.
    ///
    /// # Errors
    /// The capacity is not positive, an item is negative or exceeds it, or there are over 2⁶² items.
    pub fn new(capacity: S, demands: impl IntoIterator<Item = (S, u64)>) -> Result<Self, Error> {
        let boxed = |size: &S| Box::new(size.to_fraction());
        if capacity.to_fraction() <= Fraction::ZERO {
            return Err(PackError::Capacity(boxed(&capacity)).into());
        }
        let mut demands: Vec<_> = demands.into_iter().filter(|&(_, count)| count > 0).collect();
        if demands.iter().map(|&(_, count)| u128::from(count)).sum::<u128>()
            > MAX_TOTAL_COUNT.into()
        {
            return Err(Error::TooManyItems);
        }
        demands.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        let merged = demands.chunk_by(|a, b| a.0 == b.0);
        let demands: Vec<_> =
            merged.map(|run| (run[0].0.clone(), run.iter().map(|same| same.1).sum())).collect();
        if let Some((size, _)) = demands.first().filter(|(size, _)| *size > capacity) {
            return Err(
                PackError::Oversize { size: boxed(size), capacity: boxed(&capacity) }.into()
            );
        }
        if let Some((size, _)) = demands.last().filter(|last| last.0.to_fraction() < Fraction::ZERO)
        {
            return Err(PackError::Negative(boxed(size)).into());
        }
        Ok(Self { capacity, demands, max_items: u64::MAX })
    }

    /// Allows at most this many items in a bin.
    ///
    /// # Errors
    /// The cap is zero.
    pub fn with_max_items(self, max_items: u64) -> Result<Self, Error> {
        if max_items == 0 {
            return Err(PackError::ZeroCap.into());
        }
        Ok(Self { max_items, ..self })
    }

    /// Searches for a fixed amount of work, a few seconds at most. The same problem always gets the
    /// same solution.
    pub fn solve(&self) -> Solution<S> {
        self.solve_while(|progress| !progress.is_past_default_work)
    }

    /// Searches until the packing is proved optimal, nothing is left to try, or `go_on` says no.
    ///
    /// It first takes the very steps of [`Problem::solve`]. `go_on` is asked once Best Fit Decreasing
    /// is done, unless that is already optimal, and then every few milliseconds. With 10⁵ sizes some
    /// pauses reach a tenth of a second.
    pub fn solve_while(&self, mut go_on: impl FnMut(Progress) -> bool) -> Solution<S> {
        let sizes = self.demands.iter().map(|(size, _)| size.to_fraction()).collect();
        let counts = self.demands.iter().map(|&(_, count)| count).collect();
        let instance = Instance::new(self.capacity.to_fraction(), sizes, counts, self.max_items);
        let (packing, proof) = search::run(&instance, Meter::new(&mut go_on));
        Solution::new(&self.demands, packing, proof)
    }
}
