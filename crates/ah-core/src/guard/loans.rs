//! The record of the bins that Advanced Harmonic has lent to the heuristic.

use std::collections::BTreeMap;

use super::name::Name;
use crate::{AdvancedHarmonic, BinId, Fraction, Size, state::OpenBin};

/// What a heuristic does with a bin that holds one huge item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Borrowing {
    /// It takes no loan, and pays for such a bin as for any other.
    Never,
    /// It borrows the bin, and may give it back.
    ForAWhile,
    /// It borrows the bin, and keeps it for as long as it has room.
    ForGood,
}

/// Until an item is diverted, Advanced Harmonic has only huge items, and can do nothing but open a
/// bin for each. On ordinary input it stays so. If the heuristic borrows for good, the record is
/// therefore *put off*: only the heuristic holds the lent bins, until [`Loans::catch_up`].
#[derive(Clone, Debug)]
pub(super) struct Loans<S> {
    /// The items above this are Advanced Harmonic's: the huge ones, or none without loans.
    pub above: S,
    /// The room of each lent bin, or `None` while the record is put off.
    pub rooms: Option<BTreeMap<BinId, S>>,
}

impl<S: Size> Loans<S> {
    pub fn new(borrowing: Borrowing, capacity: &S) -> Self {
        let above = if borrowing == Borrowing::Never { Fraction::ONE } else { Fraction::HALF };
        let rooms = (borrowing != Borrowing::ForGood).then(BTreeMap::new);
        Self { above: capacity.portion(&above), rooms }
    }

    /// Whether a move is about a loan, and the record is not put off. The first is hard to predict,
    /// so there is no branch on that alone.
    #[inline(always)]
    pub fn must_record(&self, is_about_loan: bool) -> bool {
        self.rooms.is_some() & is_about_loan
    }

    /// Makes the record if it was put off, and hands Advanced Harmonic the bins that it has lent.
    pub fn catch_up(&mut self, bins: impl Fn() -> Vec<OpenBin<S>>, to: &mut AdvancedHarmonic<S>) {
        if self.rooms.is_none() {
            for (bin, room) in self.rooms.insert(lent_among(&bins())) {
                to.keep_lone_huge(room.clone(), *bin);
            }
        }
    }

    pub fn begin(&mut self, bin: BinId, room: S) {
        self.rooms.get_or_insert_default().insert(bin, room);
    }

    /// Returns the bin's room if it was on record.
    pub fn end(&mut self, bin: BinId) -> Option<S> {
        self.rooms.as_mut()?.remove(&bin)
    }
}

/// The rooms of those of a heuristic's bins that are lent, by their numbers.
pub(super) fn lent_among<S: Size>(bins: &[OpenBin<S>]) -> BTreeMap<BinId, S> {
    let lent = bins.iter().filter(|open| Name(open.bin).is_lent());
    lent.map(|open| (Name(open.bin).bin(), open.room.clone())).collect()
}
