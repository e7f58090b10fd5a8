//! A floating-point knapsack that returns many heavy bins at once.

use rayon::prelude::*;

use crate::{
    model::{Model, Pattern, Role},
    scenario::Scenario,
};

/// A bin that leaves less room than this is taken to land on its capacity, and so not to fit.
pub(crate) const GAP: f64 = 1e-13;
/// The search steps for one knapsack. After them, the bins found so far will do.
const STEPS: u32 = 20_000;
/// A bin of more items than this is left to the prover.
const MOST_ITEMS: usize = 1000;

struct Item {
    role: Role,
    size: f64,
    gain: f64,
    /// The best gain of a bin with this item, and that bin.
    best: (f64, Vec<usize>),
}

struct Search {
    items: Vec<Item>,
    path: Vec<usize>,
    /// Bins that gain no more than this are of no interest.
    floor: f64,
    /// Nor are those this far below the best.
    depth: f64,
    steps: u32,
}

/// Bins heavier than `floor` with their weights, the heaviest first: for each item the heaviest bin
/// that has it, unless that is more than `depth` below the heaviest of its knapsack.
pub(crate) fn heavy_bins(
    model: &Model,
    scenario: &Scenario,
    floor: f64,
    depth: f64,
) -> Vec<(f64, Pattern)> {
    let (density, threshold) = (model.density(scenario), model.threshold(scenario));
    let mut all = Vec::with_capacity(model.classes.len() + 1);
    for (index, class) in model.classes.iter().enumerate().skip(1) {
        if threshold == Some(index) {
            all.extend([(Role::Class(index), scenario.u), (Role::V, scenario.v)]);
        } else {
            all.push((Role::Class(index), class.weight(scenario)));
        }
    }
    for (index, class) in model.settled(scenario).iter().enumerate() {
        all.push((Role::Reserve(index), scenario.value(class.form(scenario))));
    }
    all.push((Role::W, scenario.w));
    for (credit, &(above, _)) in model.credits.iter().enumerate() {
        let at = all.partition_point(|&(role, _)| model.size(role, scenario) <= above);
        all.insert(at, (Role::Credited(credit), model.credited_weight(credit)));
    }

    let mut bins = Vec::new();
    for huge in [true, false] {
        let capacity = model.capacity(huge, scenario);
        let sand_only = f64::from(u8::from(huge)) + density * capacity;
        let mut items: Vec<Item> = Vec::new();
        for &(role, weight) in all.iter().filter(|item| !huge || item.0 != Role::V) {
            let size = model.size(role, scenario);
            let gain = weight - density * size;
            if size < capacity && gain > items.last().map_or(0.0, |smaller| smaller.gain) {
                items.push(Item { role, size, gain, best: (0.0, Vec::new()) });
            }
        }
        items.sort_by(|a, b| (b.gain / b.size).total_cmp(&(a.gain / a.size)));
        let mut search =
            Search { items, path: Vec::new(), floor: floor - sand_only, depth, steps: STEPS };
        search.extend(0, capacity - GAP, 0.0);
        let found = search.items.iter().map(|item| &item.best).filter(|best| !best.1.is_empty());
        for (gain, path) in found.chain([&(0.0, Vec::new())]).filter(|best| best.0 >= search.floor)
        {
            let mut items: Vec<_> = path.iter().map(|&at| search.items[at].role).collect();
            items.sort_unstable();
            bins.push((sand_only + gain, Pattern { huge, items }));
        }
    }
    bins.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    bins.dedup_by(|a, b| a.1 == b.1);
    bins
}

/// Whether the values of a scenario are valid, and no bin is above its bound.
pub(crate) fn holds(model: &Model, scenario: &Scenario) -> bool {
    model.classes[0].weight(scenario) <= 2.0
        && scenario.v <= 1.0
        && heavy_bins(model, scenario, scenario.bound, 0.0).is_empty()
}

/// Raises each w as far as the bound allows. The prover takes the least w among equals, and there a
/// matched container looks no lighter than any other, so the search would see no reason to make one.
pub(crate) fn raise_w(model: &mut Model) {
    let raised = |scenario: Scenario, by: f64| {
        let mut trial =
            Scenario { w: (scenario.w + by).min(1.0), bound: scenario.bound + 1e-9, ..scenario };
        if let Some(class) = model.threshold(&trial) {
            trial.repair(model.classes[class].kinds[0].portion);
        }
        holds(model, &trial).then_some(Scenario { bound: scenario.bound, ..trial })
    };
    let highest = |&scenario: &Scenario| match raised(scenario, 1.0 / 64.0) {
        Some(_) => (0..6)
            .fold(scenario, |best, halvings| raised(best, 0.5_f64.powi(halvings)).unwrap_or(best)),
        None => scenario,
    };
    model.scenarios = model.scenarios.par_iter().map(highest).collect();
}

impl Search {
    fn extend(&mut self, first: usize, room: f64, gain: f64) {
        if gain > self.floor {
            self.floor = self.floor.max(gain - self.depth);
            for &at in &self.path {
                let best = &mut self.items[at].best;
                if gain > best.0 {
                    best.0 = gain;
                    best.1.clone_from(&self.path);
                }
            }
        }
        for at in first..self.items.len() {
            let (size, own_gain) = (self.items[at].size, self.items[at].gain);
            if (self.floor - gain) * size >= room * own_gain
                || self.steps == 0
                || self.path.len() == MOST_ITEMS
            {
                break;
            }
            if size <= room {
                self.steps -= 1;
                self.path.push(at);
                self.extend(at, room - size, gain + own_gain);
                self.path.pop();
            }
        }
    }
}
