//! The heavy bins of a scenario.

use ah_tune::float::knapsack::{Effort, Item, best_bins, heaviest_first};

use super::{Bin, Point, Scenario};
use crate::design::TOLERANCE;

/// A quick search for several bins near the heaviest.
pub const SURVEY: Effort = Effort::Survey { depth: 0.002 };

impl Scenario {
    /// Bins that weigh at least `floor`, with their weights, the heaviest first.
    pub fn heavy_bins(&self, point: Point, floor: f64, effort: Effort) -> Vec<(f64, Bin)> {
        let densities = self.sands.iter().map(|sand| sand.weight.value(point)).enumerate();
        let (sand, density) = densities.max_by(|a, b| a.1.total_cmp(&b.1)).expect("a tiny class");
        let mut bins = Vec::new();
        for lone in [None].into_iter().chain((0..self.lones.len()).map(Some)) {
            let room = self.room(lone);
            let base =
                lone.map_or(0.0, |lone| self.lones[lone].weight.value(point)) + density * room;
            let candidates = self.candidates(point, density, lone);
            for (gain, items) in best_bins(candidates, room - TOLERANCE, floor - base, effort) {
                bins.push((base + gain, Bin { lone, items, sand }));
            }
        }
        heaviest_first(bins)
    }

    /// The items that fit and are worth taking, by their indices. An item's *gain* is its weight less
    /// that of the sand it displaces. It is not needed if a smaller item gains as much.
    fn candidates(&self, point: Point, density: f64, lone: Option<usize>) -> Vec<Item<usize>> {
        let mut candidates: Vec<Item<usize>> = Vec::new();
        for (index, item) in self.items.iter().enumerate() {
            let fits = item.lower < self.room(lone) - TOLERANCE;
            if !fits || lone.is_some() && item.is_stranded {
                continue;
            }
            let gain = item.weight.value(point) - density * item.lower;
            let beats = |last: &Item<_>| gain > last.gain || item.lower < last.size;
            if gain > 0.0 && candidates.last().is_none_or(beats) {
                candidates.pop_if(|last| last.size == item.lower);
                candidates.push(Item { key: index, size: item.lower, gain });
            }
        }
        candidates
    }
}
