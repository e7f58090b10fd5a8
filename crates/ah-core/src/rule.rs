//! How a heuristic works with what stands above it: the plain ledger, the caps or the guard.

use std::convert::Infallible;

use crate::{
    BinId, PackError, Placement, Size, StateError,
    packer::Ledger,
    state::{Memory, OpenBin},
};

/// An online algorithm other than Advanced Harmonic.
///
/// It gets the names of its bins from a [`Supply`], and may rely only on their order: an older bin
/// has a lower name.
pub(crate) trait Rule<S> {
    /// Places a size in (0, capacity]. If the supply denies the bin, the rule's bins stay as they were.
    fn place<B: Supply<S>>(&mut self, size: &S, supply: &mut B) -> Result<Placement, B::Denial>;

    /// Gives up one of its unfinished bins, which has this room.
    fn forget(&mut self, room: &S, bin: BinId, capacity: &S);

    /// Its unfinished bins, in any order.
    fn bins(&self) -> Vec<OpenBin<S>>;
}

/// A rule that can be saved as its [`Rule::bins`] and its memory.
pub(crate) trait Saving<S>: Rule<S> {
    /// What it knows beside its bins.
    fn memory(&self) -> Memory {
        Memory::default()
    }

    /// Brings a new rule to a saved state.
    fn restore(&mut self, saved: Saved<S>) -> Result<(), StateError>;
}

/// A rule's part of a saved state.
pub(crate) struct Saved<'a, S> {
    /// They are distinct and come oldest first, and each has less room than the capacity.
    pub bins: Vec<OpenBin<S>>,
    pub memory: &'a Memory,
    pub capacity: &'a S,
}

/// Grants a rule the bin that it has chosen for an item.
pub(crate) trait Supply<S> {
    type Denial;

    fn capacity(&self) -> &S;

    /// A new bin for an item of this size.
    fn open(&mut self, size: &S) -> Result<BinId, Self::Denial>;

    /// Lets the item into one of the rule's bins, which has this room. The answer is the bin's name
    /// from now on, and keeps its place in the order.
    #[inline]
    fn enter(&mut self, _room: &S, bin: BinId, _size: &S) -> Result<BinId, Self::Denial> {
        Ok(bin)
    }

    /// [`Supply::enter`] for a chosen bin, or else [`Supply::open`], with the room that the item leaves.
    #[inline(always)]
    fn grant(&mut self, chosen: Option<(&S, BinId)>, size: &S) -> Result<(S, BinId), Self::Denial>
    where
        S: Size,
    {
        Ok(match chosen {
            Some((room, bin)) => (room.minus(size), self.enter(room, bin, size)?),
            None => (self.capacity().minus(size), self.open(size)?),
        })
    }
}

impl<S: Size> Ledger<S> {
    /// Packs an item by a rule that is denied nothing.
    #[inline(always)]
    pub(crate) fn pack(
        &mut self,
        size: S,
        rule: &mut impl Rule<S>,
    ) -> Result<Placement, PackError> {
        if !self.is_ordinary(&size) {
            return self.zero_or_error(&size);
        }
        let Ok(placement) = rule.place(&size, self);
        Ok(self.record(placement))
    }
}

impl<S: Size> Supply<S> for Ledger<S> {
    type Denial = Infallible;

    #[inline]
    fn capacity(&self) -> &S {
        &self.capacity
    }

    #[inline]
    fn open(&mut self, _: &S) -> Result<BinId, Infallible> {
        Ok(Ledger::open(self))
    }
}
