//! Next Fit (Johnson, 1973).

use crate::{
    BinId, Placement, Size, StateError,
    rule::{Rule, Saved, Saving, Supply},
    state::{OpenBin, demand},
};

/// Holds the room of the newest bin, unless that is known to be finished.
#[derive(Clone, Debug)]
pub(crate) struct NextFit<S>(Option<(S, BinId)>);

impl<S> Default for NextFit<S> {
    fn default() -> Self {
        Self(None)
    }
}

impl<S: Size> Rule<S> for NextFit<S> {
    #[inline]
    fn place<B: Supply<S>>(&mut self, size: &S, supply: &mut B) -> Result<Placement, B::Denial> {
        let newest = self.0.as_ref().map(|(room, bin)| (room, *bin));
        let fitting = newest.filter(|newest| size <= newest.0);
        let closed = newest.filter(|_| fitting.is_none()).map(|newest| newest.1);
        let (room, bin) = supply.grant(fitting, size)?;
        // `Placement::finished` names one bin, so a new bin that is full at once waits for the next.
        let finished = closed.or((room == S::ZERO).then_some(bin));
        self.0 = (finished != Some(bin)).then_some((room, bin));
        Ok(Placement::finishing(bin, finished))
    }

    fn forget(&mut self, _: &S, _: BinId, _: &S) {
        self.0 = None;
    }

    fn bins(&self) -> Vec<OpenBin<S>> {
        self.0.iter().cloned().map(OpenBin::plain).collect()
    }
}

impl<S: Size> Saving<S> for NextFit<S> {
    fn restore(&mut self, Saved { mut bins, .. }: Saved<S>) -> Result<(), StateError> {
        self.0 = bins.pop().map(|open| (open.room, open.bin));
        demand(bins.is_empty(), "Next Fit has one open bin")
    }
}
