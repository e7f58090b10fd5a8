//! Saving and restoring the guard. A state has the bins by their numbers, and the heuristic by their names.

use super::{Fallback, loans::lent_among, name::Name};
use crate::{
    BinId, Fraction, Size, StateError,
    rule::Supply,
    state::{GuardCounts, OpenBin, Packing, SavedBin, demand, is_count},
};

impl<S: Size> Fallback<S> {
    /// Adds the guard's side to a packing that has the heuristic's bins.
    pub fn save(&self, packing: &mut Packing) {
        for open in &mut packing.open {
            let name = Name(BinId(open.bin));
            (open.bin, open.lent) = (name.bin().0, name.is_lent());
        }
        packing.guard = GuardCounts { diverted: self.diverted, spare: self.budget.spare() };
        let is_lent = |bin| self.loans.rooms.as_ref().is_some_and(|lent| lent.contains_key(&bin));
        packing.advanced = self.advanced.save(is_lent);
    }

    /// Brings a new guard to a saved state, and returns the heuristic's bins.
    pub fn restore(&mut self, packing: &Packing) -> Result<Vec<OpenBin<S>>, StateError> {
        let GuardCounts { diverted, spare } = &packing.guard;
        demand(is_count(diverted) && *spare >= Fraction::ZERO, "the guard's budget holds")?;
        self.diverted = *diverted;
        self.budget.set_spare(spare);
        let bins = packing.open.iter().map(|saved| self.restore_bin(saved));
        let bins = bins.collect::<Result<Vec<_>, _>>()?;
        if self.loans.rooms.is_some() || self.diverted > 0 {
            self.loans.rooms = Some(lent_among(&bins));
        }
        let lent = self.loans.rooms.iter().flatten().map(|(bin, room)| (room.clone(), *bin));
        self.advanced.restore(&packing.advanced, lent.collect())?;
        Ok(bins)
    }

    fn restore_bin(&self, saved: &SavedBin) -> Result<OpenBin<S>, StateError> {
        let open = saved.restore(self.capacity())?;
        let is_huge = open.room > S::ZERO && self.capacity().minus(&open.room) > self.loans.above;
        demand(
            !saved.lent || (is_huge && saved.role.suits_one_item()),
            "a lent bin holds one huge item, and has room",
        )?;
        Ok(OpenBin { bin: Name::new(open.bin, saved.lent).0, ..open })
    }
}
