//! Each group has a packer of its own, which counts its bins from 0. Here they get the numbers that
//! the user sees, which count through the instance in order of opening.

use std::collections::HashMap;

use ah_core::{BinId, Placement};

/// The numbers of those bins of one group that can still take an item.
#[derive(Default)]
pub(super) struct Numbering {
    open: HashMap<BinId, BinId>,
    /// A zero joins the bin used last, even if that is finished.
    last: Option<(BinId, BinId)>,
}

impl Numbering {
    /// `opened` counts the bins of all groups.
    pub fn of(&mut self, placement: Placement, opened: &mut u64) -> BinId {
        let number = match self.last {
            Some((own, number)) if own == placement.bin => number,
            _ => *self.open.entry(placement.bin).or_insert_with(|| {
                *opened += 1;
                BinId(*opened - 1)
            }),
        };
        for finished in placement.all_finished() {
            self.open.remove(&finished);
        }
        self.last = Some((placement.bin, number));
        number
    }
}
