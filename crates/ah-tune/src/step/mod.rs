//! One step for the shares: a linear program over all scenarios, inside a trust region.
//!
//! A bin's weight is bilinear in the shares and in w and z, and in the amounts and the prices. The program
//! holds its linearisation, in changes from the present point that are measured in units of the region's radius.

mod variables;
mod weights;

use std::collections::BTreeSet;

use rayon::prelude::*;

use self::variables::Linearised;
use crate::{
    bins::heavy_bins,
    float::lp::Solution,
    halt::Halt,
    model::{Contents, Model, Pattern, Role},
    objective::Objective,
    scenario::{Ending, Scenario},
};

/// The solver's tolerance. It is in units of the radius, so well below the rounding of the shares.
const TOLERANCE: f64 = 1e-6;
/// The program is solved this many times at most, with this many new bins per knapsack each time.
const SOLVES: u32 = 15;
const NEW_BINS: usize = 8;
/// A bin is forgotten once it has been this many radii below its bound for more than `IDLE_STEPS`.
const SLACK: f64 = 0.002;
const IDLE_STEPS: u32 = 1;

/// A bin that had a row in the last program. It names sizes and no classes, so that the next step
/// can start from it even if classes were split or merged.
#[derive(Clone, Debug)]
pub(crate) struct Remembered {
    /// An ending in its scenario.
    pub ending: Ending,
    pub contents: Contents,
    /// For the lower end of each of its classes, the part of the items that answer in the duals.
    pub answering: Vec<(f64, f64)>,
    /// Its dual value in the last program.
    pub dual: f64,
    /// For how many steps it has been slack.
    pub idle: u32,
}

pub(crate) struct Proposal {
    pub model: Model,
    /// The objective that the program expects there.
    pub expected: f64,
    pub bins: Vec<Remembered>,
}

struct Step<'a> {
    linear: Linearised<'a>,
    /// The (scenario, pattern) of each bin that has a row.
    known: BTreeSet<(usize, Pattern)>,
    /// (row, scenario, pattern, idle steps).
    rows: Vec<(usize, usize, Pattern, u32)>,
}

/// Solves the program, adds the bins that its solution makes too heavy, and repeats a few times.
pub(crate) fn propose(
    model: &Model,
    objective: &Objective,
    radius: f64,
    remembered: &[Remembered],
    halt: &Halt,
) -> Option<Proposal> {
    let linear = Linearised::new(model, objective, radius);
    let mut step = Step { linear, known: BTreeSet::new(), rows: Vec::new() };
    for bin in remembered {
        let at = objective.stand_ins[model.scenario_at(bin.ending)];
        if let Some(pattern) = model.pattern(&bin.contents, &model.scenarios[at]) {
            step.add_bin(at, pattern, bin.idle);
        }
    }
    step.add_heavy_bins(model, |_| objective.target - 0.01 * radius, NEW_BINS / 2);

    let present = objective.value(model);
    let mut solves = SOLVES;
    loop {
        let halt = halt.clone();
        let solution = step.linear.program.solve(TOLERANCE, move || halt.is_due())?;
        let moved = step.linear.apply(&solution);
        let expected = objective.target + radius * solution.cost;
        let tolerance = (0.3 * (present - expected)).max(1e-8);

        let excess =
            step.add_heavy_bins(&moved, |scenario| scenario.bound + 0.1 * tolerance, NEW_BINS);
        solves -= 1;
        if excess <= tolerance || solves == 0 {
            return Some(Proposal { bins: step.remember(&solution), model: moved, expected });
        }
    }
}

impl Step<'_> {
    /// Adds up to `most` bins for each knapsack that weigh more in `model` than their scenario's
    /// `floor`. Returns by how much the heaviest new one exceeds the ratio.
    fn add_heavy_bins(
        &mut self,
        model: &Model,
        floor: impl Fn(&Scenario) -> f64 + Sync,
        most: usize,
    ) -> f64 {
        let (depth, counted) = (0.05 * self.linear.radius, self.linear.objective.scenarios());
        let counted: Vec<_> = counted.collect();
        let found: Vec<_> = counted
            .par_iter()
            .map(|&at| &model.scenarios[at])
            .map(|scenario| heavy_bins(model, scenario, floor(scenario), depth))
            .collect();
        let (ratio, mut excess) = (model.ratio(), 0.0_f64);
        for (at, bins) in counted.into_iter().zip(found) {
            // Both knapsacks get their turn, since they pull w in opposite ways.
            let mut added = [0, 0];
            for (weight, pattern) in bins {
                let added = &mut added[usize::from(pattern.huge)];
                if *added < most && self.add_bin(at, pattern, 0) {
                    *added += 1;
                    excess = excess.max(weight - ratio);
                }
            }
        }
        excess
    }

    /// The row that keeps a bin at or below its scenario's bound. Returns whether it is new.
    fn add_bin(&mut self, at: usize, pattern: Pattern, idle: u32) -> bool {
        if !self.known.insert((at, pattern.clone())) {
            return false;
        }
        let linear = &mut self.linear;
        let (model, bound) = (linear.model, linear.scenario_variables(at).bound);
        let (scenario, sand) = (&model.scenarios[at], model.sand(&pattern, &model.scenarios[at]));
        let (mut weight, mut terms) = (f64::from(u8::from(pattern.huge)), vec![(bound, -1.0)]);
        for copies in pattern.items.chunk_by(|a, b| a == b) {
            weight += linear.weight(copies[0], at).add_to(&mut terms, copies.len() as f64);
        }
        // Under the guard sand weighs the larger of ρ and 1/f, which takes a row for each that can be.
        let (own, least) = (model.classes[0].weight(scenario), model.least_density);
        let (target, radius) = (linear.objective.target, linear.radius);
        let limit = |weight: f64| (target - weight) / radius;
        let mut rows = Vec::new();
        if least > own - 4.0 * radius {
            rows.push(linear.program.at_most(terms.clone(), limit(weight + sand * least)));
        }
        if own > least - 4.0 * radius {
            weight += linear.weight(Role::Class(0), at).add_to(&mut terms, sand);
            rows.push(linear.program.at_most(terms, limit(weight)));
        }
        self.rows.extend(rows.into_iter().map(|row| (row, at, pattern.clone(), idle)));
        true
    }

    /// The bins of the program, but for those that have been slack for a while.
    fn remember(&self, solution: &Solution) -> Vec<Remembered> {
        let bins = self.rows.iter().map(|(row, at, pattern, idle)| {
            let scenario = &self.linear.model.scenarios[*at];
            let is_slack = solution.slacks.get(*row).is_some_and(|&slack| slack > SLACK);
            Remembered {
                ending: scenario.ending(),
                answering: self.linear.answering(solution, *at, pattern),
                contents: self.linear.model.contents(pattern, scenario),
                dual: solution.duals.get(*row).copied().unwrap_or(0.0),
                idle: if is_slack { idle + 1 } else { 0 },
            }
        });
        bins.filter(|bin| bin.idle <= IDLE_STEPS).collect()
    }
}
