//! Holding each bin's items until the bin is finished.

use std::collections::{BTreeMap, VecDeque};

use ah_core::{BinId, Placement};

use crate::Method;

/// A group `G` for each bin whose items are not yet handed out.
#[derive(Clone, Debug)]
pub struct Waiting<G> {
    pub(crate) open: BTreeMap<BinId, G>,
    /// The last item's bin, if that is finished and a next item of size zero would still join it.
    pub(crate) held: Option<BinId>,
    /// In the order in which they were finished.
    pub(crate) ready: VecDeque<(BinId, G)>,
    /// Under a cap a zero joins only an open bin, so no finished one is held.
    pub(crate) is_capped: bool,
}

impl<G: Default> Waiting<G> {
    /// No groups yet.
    pub fn new(method: &Method) -> Self {
        let is_capped = method.setup().is_capped();
        Self { open: BTreeMap::new(), held: None, ready: VecDeque::new(), is_capped }
    }

    /// Lets `join` add an item to the group of its bin.
    #[inline]
    pub fn add(&mut self, placement: Placement, join: impl FnOnce(&mut G)) {
        if self.held != Some(placement.bin) {
            self.release();
        }
        join(self.open.entry(placement.bin).or_default());
        for finished in placement.all_finished() {
            if finished == placement.bin && !self.is_capped {
                self.held = Some(finished);
            } else {
                self.finish(finished);
            }
        }
    }

    /// Waits no longer for a zero that would join the last item's finished bin.
    pub fn release(&mut self) {
        self.held.take().into_iter().for_each(|bin| self.finish(bin));
    }

    /// At the end of the input, the open bins follow by number.
    pub fn end(&mut self) {
        self.release();
        self.ready.extend(std::mem::take(&mut self.open));
    }

    /// The next finished bin. Its group is empty if all its items came in an earlier run.
    pub fn pop(&mut self) -> Option<(BinId, G)> {
        self.ready.pop_front()
    }

    fn finish(&mut self, bin: BinId) {
        self.ready.push_back((bin, self.open.remove(&bin).unwrap_or_default()));
    }
}
