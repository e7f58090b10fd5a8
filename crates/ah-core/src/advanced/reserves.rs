//! The huge items that are kept for large partners.
//!
//! Without them, items just above 1/2 can use up all small negative containers, and then leave the
//! single large items that follow unmatched. `docs/record.md` tells what that costs.

use super::ReserveCensus;
use crate::{
    BinId, Fraction, Parameters, Size, StateError,
    share::Share,
    state::{SavedReserve, demand, is_count},
    store::{Ladder, Newest, Rooms},
};

#[derive(Clone, Debug)]
pub(super) struct Reserves<S> {
    /// The upper boundaries of the reserve classes.
    uppers: Ladder<S>,
    /// No item above this is reserved.
    top: S,
    classes: Vec<(Share, ReserveCensus)>,
    /// The bins of the unmatched reserved items.
    pub waiting: Rooms<S, Newest>,
    /// The largest room of those that were forgotten, because no large item fits.
    forgotten_room: Option<S>,
}

impl<S: Size> Reserves<S> {
    pub fn new(parameters: &Parameters, capacity: &S) -> Self {
        let reserves = parameters.reserves();
        let uppers: Vec<_> = reserves.iter().map(|class| class.upper.clone()).collect();
        let empty = ReserveCensus { items: 0, reserved: 0 };
        Self {
            top: capacity.portion(uppers.last().unwrap_or(&Fraction::ZERO)),
            uppers: Ladder::of_portions(&uppers, capacity),
            classes: reserves.iter().map(|class| (Share::new(&class.share), empty)).collect(),
            waiting: Rooms::new(capacity),
            forgotten_room: None,
        }
    }

    /// Whether a huge item of this size has a reserve class.
    #[inline(always)]
    pub fn covers(&self, size: &S) -> bool {
        *size <= self.top
    }

    /// Counts a huge item that has a reserve class, and tells whether it is reserved.
    pub fn count(&mut self, size: &S) -> bool {
        let (share, counts) = &mut self.classes[self.uppers.position(size)];
        counts.items += 1;
        let is_reserved = share.allows(counts.reserved + 1, counts.items);
        counts.reserved += u64::from(is_reserved);
        is_reserved
    }

    /// Best Fit for a large item.
    #[inline(always)]
    pub fn take(&mut self, size: &S, capacity: &S) -> Option<BinId> {
        if self.classes.is_empty() { None } else { Some(self.waiting.take(size, capacity)?.1) }
    }

    /// Notes the bin of a reserved item that no large one fits beside.
    pub fn forget(&mut self, room: S) {
        self.forgotten_room = self.forgotten_room.take().max(Some(room));
    }

    /// The least size of an unmatched reserved item, as a fraction of a bin.
    pub fn least_volume(&self, capacity: &S) -> Option<Fraction> {
        let room = self.waiting.largest().max(self.forgotten_room.clone())?;
        Some(Fraction::ONE - room.to_fraction() / capacity.to_fraction())
    }

    pub fn census(&self) -> Vec<ReserveCensus> {
        self.classes.iter().map(|class| class.1).collect()
    }

    pub fn restore_counts(&mut self, saved: &[SavedReserve]) -> Result<(), StateError> {
        demand(saved.len() == self.classes.len(), "each reserve class has its counts")?;
        for ((share, counts), &SavedReserve { items, reserved }) in
            self.classes.iter_mut().zip(saved)
        {
            let is_share = is_count(&items)
                && share.allows(reserved, items)
                && !share.allows(reserved + 1, items);
            demand(is_share, "a reserve class keeps its share")?;
            *counts = ReserveCensus { items, reserved };
        }
        Ok(())
    }
}
