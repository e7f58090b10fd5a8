//! The order among bins of equal room, with a store for the bins of each room.

use std::fmt::Debug;

use crate::BinId;

/// The handle of a room without bins. It is 0, so that a fresh table is all zeros.
pub(super) const EMPTY: u32 = 0;

pub(crate) trait Ties: Clone + Debug + Default {
    /// Sorts the bins in the order in which they are taken. It is its own inverse.
    fn key(bin: BinId) -> BinId;

    /// Adds a bin to a room. Returns `false` if the store is out of handles.
    fn push(&mut self, handle: &mut u32, bin: BinId) -> bool;

    /// Removes the first bin of a room. The handle becomes [`EMPTY`] with the last.
    fn pop(&mut self, handle: &mut u32) -> Option<BinId>;
}

/// A bin in two halves, which saves the padding beside a `u32`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Halves([u32; 2]);

impl Halves {
    #[inline]
    pub fn of(bin: BinId) -> Self {
        Self([bin.0 as u32, (bin.0 >> 32) as u32])
    }

    #[inline]
    pub fn bin(self) -> BinId {
        BinId(u64::from(self.0[1]) << 32 | u64::from(self.0[0]))
    }
}

/// The newest bin first, for bins that are added as they are opened: a linked stack for each room.
#[derive(Clone, Debug, Default)]
pub(crate) struct Newest {
    /// A bin, and the handle of the node below it.
    nodes: Vec<(Halves, u32)>,
    /// The stack of nodes that are free for reuse.
    free: u32,
}

impl Ties for Newest {
    fn key(bin: BinId) -> BinId {
        BinId(!bin.0)
    }

    #[inline]
    fn push(&mut self, handle: &mut u32, bin: BinId) -> bool {
        let node = (Halves::of(bin), *handle);
        if self.free != EMPTY {
            *handle = self.free;
            self.free = std::mem::replace(&mut self.nodes[*handle as usize - 1], node).1;
        } else if let Ok(next) = u32::try_from(self.nodes.len() + 1) {
            *handle = next;
            self.nodes.push(node);
        } else {
            return false;
        }
        true
    }

    #[inline]
    fn pop(&mut self, handle: &mut u32) -> Option<BinId> {
        let (halves, below) = &mut self.nodes[*handle as usize - 1];
        (*handle, *below, self.free) = (*below, self.free, *handle);
        Some(halves.bin())
    }
}
