//! Best Fit (Johnson, 1973). A bin without room is finished.

use crate::{
    BinId, Placement, Size, StateError,
    rule::{Rule, Saved, Saving, Supply},
    state::{OpenBin, with_room},
    store::{Oldest, Rooms},
};

#[derive(Clone, Debug)]
pub(crate) struct BestFit<S>(Rooms<S, Oldest>);

impl<S: Size> BestFit<S> {
    pub fn new(capacity: &S) -> Self {
        Self(Rooms::new(capacity))
    }
}

impl<S: Size> Rule<S> for BestFit<S> {
    #[inline(always)]
    fn place<B: Supply<S>>(&mut self, size: &S, supply: &mut B) -> Result<Placement, B::Denial> {
        let fullest = self.0.take(size, supply.capacity());
        let granted = supply.grant(fullest.as_ref().map(|(room, bin)| (room, *bin)), size);
        let (room, bin) = granted.inspect_err(|_| self.0.extend(fullest))?;
        let full = room == S::ZERO;
        self.0.insert(room, bin);
        Ok(Placement::new(bin, full))
    }

    fn forget(&mut self, _: &S, bin: BinId, _: &S) {
        self.0.remove(bin);
    }

    fn bins(&self) -> Vec<OpenBin<S>> {
        self.0.bins().into_iter().map(OpenBin::plain).collect()
    }
}

impl<S: Size> Saving<S> for BestFit<S> {
    fn restore(&mut self, Saved { bins, .. }: Saved<S>) -> Result<(), StateError> {
        self.0.extend(with_room(bins)?);
        Ok(())
    }
}
