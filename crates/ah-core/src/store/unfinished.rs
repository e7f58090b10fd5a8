//! Telling when a bin of containers is finished.

use std::hint::select_unpredictable;

use crate::{BinId, Placement};

/// A handle on a bin in [`Unfinished`].
pub(crate) type Slot = usize;

/// Bins stay below 2⁶², so a word has this many bits left for the holds.
const HOLD_BITS: u32 = 2;

/// Bins, each with its number of *holds*: one for each open container, and
/// one while the bin waits for a partner. A bin is finished when its last hold is released.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unfinished {
    /// A bin and its holds, or for a free slot the next free one.
    slots: Vec<u64>,
    /// The first free slot. The last is the one after `slots`.
    free: Slot,
}

impl Unfinished {
    /// Adds a bin with one or two holds.
    #[inline]
    pub fn hold(&mut self, bin: BinId, holds: u8) -> Slot {
        let slot = self.free;
        if slot == self.slots.len() {
            self.slots.push(slot as u64 + 1);
        }
        let entry = bin.0 << HOLD_BITS | u64::from(holds);
        self.free = std::mem::replace(&mut self.slots[slot], entry) as Slot;
        slot
    }

    pub fn bin(&self, slot: Slot) -> BinId {
        BinId(self.slots[slot] >> HOLD_BITS)
    }

    /// An item goes into the bin; it releases a hold if it `closes` its container.
    #[inline]
    pub fn add_item(&mut self, slot: Slot, closes: bool) -> Placement {
        let entry = self.slots[slot] - u64::from(closes);
        let finished = entry.trailing_zeros() >= HOLD_BITS;
        self.slots[slot] = select_unpredictable(finished, self.free as u64, entry);
        self.free = select_unpredictable(finished, slot, self.free);
        Placement::new(BinId(entry >> HOLD_BITS), finished)
    }
}
