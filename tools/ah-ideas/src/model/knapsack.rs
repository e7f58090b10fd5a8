//! The heavy bins of a scenario, by branch and bound in floating point.

use super::{Bin, Point, Scenario};
use crate::design::TOLERANCE;

/// How a search goes.
#[derive(Clone, Copy)]
pub enum Effort {
    /// It finds several heavy bins quickly, and may miss the heaviest.
    Survey,
    /// It finds the heaviest bin.
    Exhaustive,
}

/// An item that weighs more than the sand that it displaces.
#[derive(Clone, Copy)]
struct Candidate {
    index: usize,
    size: f64,
    gain: f64,
}

struct Search {
    /// By falling gain per size.
    candidates: Vec<Candidate>,
    /// For each candidate, the best bin so far that holds it, with its gain.
    best: Vec<(f64, Vec<usize>)>,
    path: Vec<usize>,
    /// Only gains above this are of interest. It follows the best gain at the distance `depth`.
    floor: f64,
    depth: f64,
    moves_left: u64,
}

impl Scenario {
    /// Bins that weigh more than `floor`, with their weights, the heaviest first.
    pub fn heavy_bins(&self, point: Point, floor: f64, effort: Effort) -> Vec<(f64, Bin)> {
        let densities = self.sands.iter().map(|sand| sand.value(point)).enumerate();
        let (sand, density) = densities.max_by(|a, b| a.1.total_cmp(&b.1)).expect("a tiny class");
        let mut bins = Vec::new();
        for has_lone in [false, true] {
            let room = self.room(has_lone);
            let base = f64::from(u8::from(has_lone)) + density * room;
            let candidates = self.candidates(point, density, has_lone);
            for (gain, items) in Search::run(candidates, room, floor - base, effort) {
                bins.push((base + gain, Bin { has_lone, items, sand }));
            }
        }
        bins.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
        bins.dedup_by(|a, b| a.1 == b.1);
        bins
    }

    /// The items that fit, and gain more than each earlier one. The items are sorted by size.
    fn candidates(&self, point: Point, density: f64, has_lone: bool) -> Vec<Candidate> {
        let mut candidates: Vec<Candidate> = Vec::new();
        for (index, item) in self.items.iter().enumerate() {
            let fits = item.lower < self.room(has_lone) - TOLERANCE;
            if !fits || has_lone && item.is_stranded {
                continue;
            }
            let gain = item.weight.value(point) - density * item.lower;
            let beats = |last: &Candidate| gain > last.gain || item.lower < last.size;
            if gain > 0.0 && candidates.last().is_none_or(beats) {
                candidates.pop_if(|last| last.size == item.lower);
                candidates.push(Candidate { index, size: item.lower, gain });
            }
        }
        candidates
    }
}

impl Search {
    /// Sets of items that stay strictly below `room` and gain more than `floor`.
    fn run(
        mut candidates: Vec<Candidate>,
        room: f64,
        floor: f64,
        effort: Effort,
    ) -> Vec<(f64, Vec<usize>)> {
        candidates.sort_by(|a, b| (b.gain / b.size).total_cmp(&(a.gain / a.size)));
        let (depth, moves_left) = match effort {
            Effort::Survey => (0.002, 20_000),
            Effort::Exhaustive => (0.0, u64::MAX),
        };
        let best = vec![(0.0, Vec::new()); candidates.len() + 1];
        let mut search = Self { candidates, best, path: Vec::new(), floor, depth, moves_left };
        search.extend(0, room - TOLERANCE, 0.0);
        search.best.retain(|(gain, _)| *gain > floor && *gain >= search.floor);
        search.best
    }

    fn extend(&mut self, first: usize, room: f64, gain: f64) {
        if gain > self.floor {
            self.record(gain);
        }
        for next in first..self.candidates.len() {
            let candidate = self.candidates[next];
            if gain + room * candidate.gain / candidate.size <= self.floor || self.moves_left == 0 {
                break;
            }
            if candidate.size <= room {
                self.moves_left -= 1;
                self.path.push(next);
                self.extend(next, room - candidate.size, gain + candidate.gain);
                self.path.pop();
            }
        }
    }

    fn record(&mut self, gain: f64) {
        self.floor = self.floor.max(gain - self.depth);
        for &held in &self.path {
            if gain > self.best[held].0 {
                let mut items: Vec<_> =
                    self.path.iter().map(|&step| self.candidates[step].index).collect();
                items.sort_unstable();
                self.best[held] = (gain, items);
            }
        }
    }
}
