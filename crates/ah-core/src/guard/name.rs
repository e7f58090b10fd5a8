//! The name by which a guarded heuristic knows a bin.

use crate::{BinId, Placement};

/// A bin's number, and whether the bin is lent. The heuristic stores it as it would a number, and shows
/// it when it picks the bin, so the guard needs no look-up. Names are in the order of their bins.
#[derive(Clone, Copy)]
pub(super) struct Name(pub BinId);

impl Name {
    #[inline]
    pub fn new(bin: BinId, is_lent: bool) -> Self {
        Self(BinId(bin.0 << 1 | u64::from(is_lent)))
    }

    #[inline]
    pub fn bin(self) -> BinId {
        BinId(self.0.0 >> 1)
    }

    #[inline]
    pub fn is_lent(self) -> bool {
        self.0.0 & 1 == 1
    }
}

/// Whether a placement by names finishes a bin that may be lent. Whether it finishes any bin is hard
/// to predict, so there is no branch on that alone.
#[inline]
pub(super) fn may_return_loan(named: Placement) -> bool {
    named.closed().is_some() | (named.is_finished() & Name(named.bin).is_lent())
}
