//! Worst Fit and Almost Worst Fit (Johnson, 1973). A bin without room is finished.

use std::{cmp::Reverse, collections::BTreeSet};

use crate::{
    BinId, Placement, Size, StateError,
    rule::{Rule, Saved, Saving, Supply},
    state::{OpenBin, with_room},
};

/// Looks at so many of the emptiest bins, and takes the last of them that fits.
#[derive(Clone, Debug)]
pub(crate) struct WorstFit<S> {
    looks_at: usize,
    /// The emptiest first, and among equals the oldest.
    bins: BTreeSet<(Reverse<S>, BinId)>,
}

impl<S: Size> WorstFit<S> {
    pub fn among_emptiest(looks_at: usize) -> Self {
        Self { looks_at, bins: BTreeSet::new() }
    }
}

impl<S: Size> Rule<S> for WorstFit<S> {
    fn place<B: Supply<S>>(&mut self, size: &S, supply: &mut B) -> Result<Placement, B::Denial> {
        let emptiest = self.bins.iter().take(self.looks_at);
        let chosen = emptiest.filter(|(Reverse(room), _)| size <= room).last().cloned();
        let (room, bin) = supply.grant(chosen.as_ref().map(|(room, bin)| (&room.0, *bin)), size)?;
        if let Some(chosen) = chosen {
            self.bins.remove(&chosen);
        }
        let full = room == S::ZERO;
        self.bins.extend((!full).then_some((Reverse(room), bin)));
        Ok(Placement::new(bin, full))
    }

    fn forget(&mut self, room: &S, bin: BinId, _: &S) {
        self.bins.remove(&(Reverse(room.clone()), bin));
    }

    fn bins(&self) -> Vec<OpenBin<S>> {
        self.bins.iter().map(|(room, bin)| OpenBin::plain((room.0.clone(), *bin))).collect()
    }
}

impl<S: Size> Saving<S> for WorstFit<S> {
    fn restore(&mut self, Saved { bins, .. }: Saved<S>) -> Result<(), StateError> {
        self.bins.extend(with_room(bins)?.map(|(room, bin)| (Reverse(room), bin)));
        Ok(())
    }
}
