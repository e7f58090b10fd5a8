//! Upper bounds on what the smaller items can add to a bin, by dynamic programming.
//!
//! Lengths and rooms are rounded down to cells. What fits still does so in cells, so the table errs only
//! upwards, and not at all where a cell has length 1.

use super::Item;
use crate::{
    instance::Instance,
    meter::{Meter, Stopped},
};

/// The largest cap on items that the table keeps count of.
const MAX_LAYERS: u64 = 24;

#[derive(Default)]
pub(super) struct Table {
    /// A cell has length 2 to this power.
    shift: u32,
    /// Each row has a layer for each number of free places, or a single one for any number.
    layers: usize,
    /// Where each item's row starts, and the cells in each of its layers.
    rows: Vec<(usize, usize)>,
    weights: Vec<u64>,
    before: Vec<u64>,
}

impl Table {
    /// Fills the table, with about `entries` entries at most.
    pub fn fill(
        &mut self,
        instance: &Instance,
        items: &[Item],
        entries: usize,
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        let Instance { capacity, max_items, .. } = *instance;
        let shortest = items.last().map_or(capacity, |item| item.length);
        let is_capped = max_items <= MAX_LAYERS && shortest <= capacity / (max_items + 1);
        self.layers = if is_capped { max_items as usize } else { 1 };
        let cells = (entries / self.layers / (items.len() + 1)).max(16) as u64;
        self.shift = (0..63).find(|shift| capacity >> shift <= cells).unwrap_or(63);

        // A row is read only for a bin that holds an item at least as long as the row's own.
        let lengths = items.iter().map(|item| item.length).chain([shortest]);
        let mut end = 0;
        self.rows.clear();
        for length in lengths {
            let width = ((capacity - length) >> self.shift) as usize + 1;
            self.rows.push((end, width));
            end += self.layers * width;
        }
        self.weights.resize(end.max(self.weights.len()), 0);
        self.weights[self.rows[items.len()].0..end].fill(0);
        for (row, item) in items.iter().enumerate().rev() {
            meter.spend(self.fill_row(row, item, is_capped))?;
        }
        Ok(())
    }

    /// The most that the items from `first` on can weigh, in a bin that has this room and these places.
    pub fn most(&self, first: usize, room: u64, places: u64) -> u64 {
        let (start, width) = self.rows[first];
        let layer = places.min(self.layers as u64 - 1) as usize;
        self.weights[start + layer * width + (room >> self.shift) as usize]
    }

    pub fn is_coarse(&self) -> bool {
        self.shift > 0
    }

    /// Copies the next row, and offers it the item in lots of 1, 2, 4 and so on, which add up to any count.
    fn fill_row(&mut self, row: usize, item: &Item, is_capped: bool) -> usize {
        let ((start, width), (next, next_width)) = (self.rows[row], self.rows[row + 1]);
        let (own, later) = self.weights[start..].split_at_mut(next - start);
        for (layer, next_layer) in own.chunks_mut(width).zip(later.chunks(next_width)) {
            layer.copy_from_slice(&next_layer[..width]);
        }
        let (mut left, mut lot, mut work) = (item.most, 1, 30 + own.len() / 4);
        while left > 0 {
            let cells = ((lot * item.length) >> self.shift) as usize;
            if cells < width {
                self.before.clear();
                self.before.extend_from_slice(own);
                let layers = own.chunks_mut(width).skip(if is_capped { lot as usize } else { 0 });
                for (layer, before) in layers.zip(self.before.chunks(width)) {
                    raise(&mut layer[cells..], before, lot * item.weight);
                }
                work += 30 + own.len() / 2;
            }
            left -= lot;
            lot = left.min(2 * lot);
        }
        work
    }
}

/// Raises each weight to the one without a lot plus the lot's, if that is more.
fn raise(weights: &mut [u64], without: &[u64], lot: u64) {
    for (weight, without) in weights.iter_mut().zip(without) {
        // A maximum by the sign bit, since weights are below 2⁶³. Unlike `max`, plain SSE2 can do it.
        let gain = without.wrapping_add(lot).wrapping_sub(*weight);
        *weight = weight.wrapping_add(gain & (gain >> 63).wrapping_sub(1));
    }
}
