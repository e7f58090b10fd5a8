//! The heavy bins of a scenario in floating point, and whether its bound holds for them.

use rayon::prelude::*;

use crate::{
    float::knapsack::{Effort, Item, best_bins, heaviest_first},
    model::{GAP, Model, Pattern, Role},
    scenario::Scenario,
};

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
            all.extend(
                [Role::Class(index), Role::V].into_iter().zip(class.threshold_weights(scenario)),
            );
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
        let mut items: Vec<Item<Role>> = Vec::new();
        for &(role, weight) in all.iter().filter(|item| !huge || item.0 != Role::V) {
            let size = model.size(role, scenario);
            let gain = weight - density * size;
            // An item that gains no more than sand, or than a smaller item, is never needed.
            if size < capacity && gain > items.last().map_or(0.0, |smaller| smaller.gain) {
                items.push(Item { key: role, size, gain });
            }
        }
        let found = best_bins(items, capacity - GAP, floor - sand_only, Effort::Survey { depth });
        for (gain, items) in found {
            bins.push((sand_only + gain, Pattern { huge, items }));
        }
    }
    heaviest_first(bins)
}

/// Whether the values of a scenario are valid, and no bin is above its bound.
pub(crate) fn holds(model: &Model, scenario: &Scenario) -> bool {
    model.classes[0].weight(scenario) <= 2.0
        && scenario.thresholds.iter().all(|&[_, v]| v <= 1.0)
        && heavy_bins(model, scenario, scenario.bound, 0.0).is_empty()
}

/// Raises each w as far as the bound allows. The prover takes the least w among equals, and there a
/// matched container looks no lighter than any other, so the search would see no reason to make one.
pub(crate) fn raise_w(model: &mut Model) {
    let raised = |scenario: Scenario, by: f64| {
        let mut trial =
            Scenario { w: (scenario.w + by).min(1.0), bound: scenario.bound + 1e-9, ..scenario };
        if let Some(class) = model.threshold(&trial) {
            trial.repair(model.classes[class].singles());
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
