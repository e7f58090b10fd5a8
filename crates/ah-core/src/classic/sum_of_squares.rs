//! Sum of Squares (Csirik, Johnson, Kenyon, Orlin, Shor and Weber).

use crate::{
    BinId, Fraction, Placement, Size, StateError,
    levels::{FINE, Levels},
    rule::{Rule, Saved, Saving, Supply},
    state::OpenBin,
};

/// Up to this whole capacity the algorithm is exactly the published one.
const MOST_EXACT: u64 = 1024;
/// No capacity has fewer levels than this.
const USUAL: u64 = 128;

/// Minimises the sum of the squared bin counts over all levels but the fullest. At a tie the fuller bin wins.
#[derive(Clone, Debug)]
pub(crate) struct SumOfSquares<S>(Levels<S>);

impl<S: Size> SumOfSquares<S> {
    pub fn new(capacity: &Fraction) -> Self {
        let exact = capacity.to_u64().filter(|&capacity| capacity <= MOST_EXACT);
        Self(Levels::new(exact.map_or(USUAL, |capacity| USUAL.next_multiple_of(capacity)) as usize))
    }
}

impl<S: Size> Rule<S> for SumOfSquares<S> {
    fn place<B: Supply<S>>(&mut self, size: &S, supply: &mut B) -> Result<Placement, B::Denial> {
        let levels = &mut self.0;
        let measure = levels.measure(size, supply.capacity());
        let arrive = |level: usize| if level == 0 { 0 } else { 2 * levels.count(level) + 1 };
        let change = |from: usize, to: usize| {
            if from == to { 0 } else { arrive(to) + 1 - 2 * levels.count(from) }
        };
        let existing = levels
            .choices(size, measure)
            .map(|choice| (change(choice.level, (choice.left >> FINE) as usize), choice.level));
        let new = arrive(((levels.whole() - measure) >> FINE) as usize);
        let best = existing.min().filter(|best| best.0 <= new);
        Ok(levels.place(size, best.map(|best| best.1), supply)?.0)
    }

    fn forget(&mut self, room: &S, bin: BinId, capacity: &S) {
        self.0.forget(room, bin, capacity);
    }

    fn bins(&self) -> Vec<OpenBin<S>> {
        self.0.bins()
    }
}

impl<S: Size> Saving<S> for SumOfSquares<S> {
    fn restore(&mut self, saved: Saved<S>) -> Result<(), StateError> {
        self.0.restore(saved.bins, saved.capacity)
    }
}
