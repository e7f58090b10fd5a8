//! One step for the shares: a linear program over all scenarios, inside a trust region.
//!
//! A bin's weight is bilinear in the shares and in w and z. The program holds its linearisation, in
//! changes from the present point that are measured in units of the region's radius.

mod variables;

use std::collections::BTreeSet;

use rayon::prelude::*;

use crate::{
    bins::heavy_bins,
    float::lp::{Program, Solution},
    halt::Halt,
    model::{Contents, Model, Pattern, Role},
    objective::Objective,
    scenario::{Form, Scenario},
};

/// The solver's tolerance. It is in units of the radius, so well below the rounding of the shares.
const TOLERANCE: f64 = 1e-6;
/// The program is solved this many times at most, with this many new bins per knapsack each time.
const SOLVES: u32 = 15;
const NEW_BINS: usize = 8;
/// A bin is forgotten once it has been this many radii below its bound for more than `IDLE_STEPS`.
const SLACK: f64 = 0.002;
const IDLE_STEPS: u32 = 1;

/// A bin that mattered, in terms that outlive a change of the classes.
#[derive(Clone, Debug)]
pub(crate) struct Remembered {
    /// Values of 1 − a and 1 − b in its scenario.
    pub point: (f64, f64),
    pub contents: Contents,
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

/// The main kind of a class, and (kind, variable) for each other one.
type Portions = (usize, Vec<(usize, usize)>);

struct Step<'a> {
    model: &'a Model,
    objective: &'a Objective,
    radius: f64,
    program: Program,
    ratio: usize,
    /// For each class that some row mentions.
    portions: Vec<Option<Portions>>,
    /// The variable of each reserve class's share.
    reserved: Vec<usize>,
    /// For each scenario that has rows: the variables of its bound, w, z, u and v.
    variables: Vec<Option<[usize; 5]>>,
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
    let mut program = Program::default();
    let ratio = program.variable(1.0, 0.0);
    program.at_most([(ratio, -1.0)], 1e3);
    let (portions, variables) =
        (vec![None; model.classes.len()], vec![None; model.scenarios.len()]);
    let mut step = Step {
        model,
        objective,
        radius,
        program,
        ratio,
        portions,
        reserved: Vec::new(),
        variables,
        known: BTreeSet::new(),
        rows: Vec::new(),
    };
    step.reserved = model.reserves.iter().map(|class| step.change_of(class.share, 2.0)).collect();
    for bin in remembered {
        let at = model.scenario_at(bin.point).max(objective.first);
        if let Some(pattern) = model.pattern(&bin.contents, &model.scenarios[at]) {
            step.add_bin(at, pattern, bin.idle);
        }
    }
    step.add_heavy_bins(model, |_| objective.target - 0.01 * radius, NEW_BINS / 2);

    let present = objective.value(model);
    let mut solves = SOLVES;
    loop {
        let halt = halt.clone();
        let solution = step.program.solve(TOLERANCE, move || halt.is_due())?;
        let moved = step.apply(&solution);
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
    /// Adds some bins per scenario that are above its floor in `model`. Returns by how much a new one exceeds the ratio at most.
    fn add_heavy_bins(
        &mut self,
        model: &Model,
        floor: impl Fn(&Scenario) -> f64 + Sync,
        most: usize,
    ) -> f64 {
        let (depth, first) = (0.05 * self.radius, self.objective.first);
        let found: Vec<_> = model.scenarios[first..]
            .par_iter()
            .map(|scenario| heavy_bins(model, scenario, floor(scenario), depth))
            .collect();
        let (ratio, mut excess) = (model.ratio(), 0.0_f64);
        for (at, bins) in (first..).zip(found) {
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
        let (model, [bound, w, _, u, v]) = (self.model, self.scenario_variables(at));
        let (scenario, sand) = (&model.scenarios[at], model.sand(&pattern, &model.scenarios[at]));
        let (mut weight, mut terms) = (f64::from(u8::from(pattern.huge)), vec![(bound, -1.0)]);
        for copies in pattern.items.chunk_by(|a, b| a == b) {
            let count = copies.len() as f64;
            let (variable, value) = match copies[0] {
                Role::Class(class) if model.threshold(scenario) != Some(class) => {
                    weight += self.add_class(&mut terms, class, at, count);
                    continue;
                }
                Role::Reserve(index) => {
                    let class = &model.reserves[index];
                    terms.push((self.reserved[index], scenario.value(class.surcharge(scenario))));
                    weight += self.add_form(&mut terms, class.form(scenario), at, count);
                    continue;
                }
                Role::Credited(credit) => {
                    weight += count * model.credited_weight(credit);
                    continue;
                }
                Role::Class(_) => (u, scenario.u),
                Role::V => (v, scenario.v),
                Role::W => (w, scenario.w),
            };
            terms.push((variable, count));
            weight += count * value;
        }
        // Under the guard sand weighs the larger of ρ and 1/f, which takes a row for each that can be.
        let (own, least) = (model.classes[0].weight(scenario), model.least_density);
        let (target, radius) = (self.objective.target, self.radius);
        let limit = |weight: f64| (target - weight) / radius;
        let mut rows = Vec::new();
        if least > own - 4.0 * radius {
            rows.push(self.program.at_most(terms.clone(), limit(weight + sand * least)));
        }
        if own > least - 4.0 * radius {
            weight += self.add_class(&mut terms, 0, at, sand);
            rows.push(self.program.at_most(terms, limit(weight)));
        }
        self.rows.extend(rows.into_iter().map(|row| (row, at, pattern.clone(), idle)));
        true
    }

    /// Adds the terms for `count` items of a class, and returns their present weight.
    fn add_class(
        &mut self,
        terms: &mut Vec<(usize, f64)>,
        index: usize,
        at: usize,
        count: f64,
    ) -> f64 {
        let (class, scenario) = (&self.model.classes[index], &self.model.scenarios[at]);
        let (main, others) = self.portion_variables(index);
        let change =
            |kind: usize| class.kinds[kind].weight(scenario) - class.kinds[*main].weight(scenario);
        terms.extend(others.iter().map(|&(kind, variable)| (variable, count * change(kind))));
        self.add_form(terms, class.form(scenario), at, count)
    }

    /// Adds the terms in w and z for `count` items of this weight, and returns their present weight.
    fn add_form(
        &mut self,
        terms: &mut Vec<(usize, f64)>,
        form: Form,
        at: usize,
        count: f64,
    ) -> f64 {
        let [_, w, z, ..] = self.scenario_variables(at);
        terms.extend([(w, count * form[1]), (z, count * form[2])]);
        count * self.model.scenarios[at].value(form)
    }

    /// The bins of the program, but for those that have been slack for a while.
    fn remember(&self, solution: &Solution) -> Vec<Remembered> {
        let bins = self.rows.iter().map(|(row, at, pattern, idle)| {
            let scenario = &self.model.scenarios[*at];
            let is_slack = solution.slacks.get(*row).is_some_and(|&slack| slack > SLACK);
            Remembered {
                point: scenario.inner_point(),
                contents: self.model.contents(pattern, scenario),
                dual: solution.duals.get(*row).copied().unwrap_or(0.0),
                idle: if is_slack { idle + 1 } else { 0 },
            }
        });
        bins.filter(|bin| bin.idle <= IDLE_STEPS).collect()
    }
}
