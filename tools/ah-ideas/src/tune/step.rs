//! One step of the shares: a linearised program over all scenarios that matter, in a trust region.

use std::collections::BTreeMap;

use ah_tune::float::lp::{Program, Solution};
use anyhow::Result;

use super::program::{BINS_AT_ONCE, add_change, add_rows, moved, optimum};
use crate::{
    design::Design,
    model::{Bin, Point, SURVEY, Scenario, Var},
};

/// The program is solved at most so often, with more bins each time.
const ROUNDS: usize = 5;

/// For each scenario its bins in the program, and the number of steps for which each was slack.
pub type Rows = Vec<BTreeMap<Bin, u32>>;

/// Where a step may go, and what it aims at.
pub struct Step<'a> {
    pub design: &'a Design,
    pub scenarios: &'a [Scenario],
    /// The trust region: no share moves further than this.
    pub radius: f64,
    /// The objective is the ratio, plus a little for each scenario's excess over this.
    pub target: f64,
}

/// The optimum of the linearised program.
pub struct Proposal {
    pub ratio: f64,
    pub shares: Vec<f64>,
    /// The weights and the bound of each scenario.
    scenarios: Vec<(Vec<f64>, f64)>,
    /// The slack of each row, in their order.
    slacks: Vec<f64>,
}

impl Step<'_> {
    /// Adds the bins that a proposal makes too heavy to the rows, and drops those that stay slack.
    pub fn propose(&self, rows: &mut Rows) -> Result<Proposal> {
        let mut proposal = self.solve(rows)?;
        for _ in 1..ROUNDS {
            let mut more = rows.clone();
            if self.add_heavy_bins(&proposal, &mut more) < proposal.ratio + 1e-6 {
                break;
            }
            *rows = more;
            proposal = self.solve(rows)?;
        }
        for (idle, slack) in rows.iter_mut().flat_map(BTreeMap::values_mut).zip(&proposal.slacks) {
            *idle = if *slack > 0.002 + self.radius * 0.05 { *idle + 1 } else { 0 };
        }
        rows.iter_mut().for_each(|bins| bins.retain(|_, idle| *idle < 2));
        Ok(proposal)
    }

    /// Adds the bins that are too heavy under the proposal, and returns the weight of the heaviest new one.
    fn add_heavy_bins(&self, proposal: &Proposal, rows: &mut Rows) -> f64 {
        let mut heaviest = 0.0;
        for (index, (weights, bound)) in proposal.scenarios.iter().enumerate() {
            let point = Point { shares: &proposal.shares, weights };
            let bins = self.scenarios[index].heavy_bins(point, bound + 1e-6, SURVEY);
            for (weight, bin) in bins.into_iter().take(BINS_AT_ONCE) {
                if rows[index].insert(bin, 0).is_none() {
                    heaviest = weight.max(heaviest);
                }
            }
        }
        heaviest
    }

    fn solve(&self, rows: &Rows) -> Result<Proposal> {
        let mut program = Program::default();
        for &share in &self.design.shares {
            add_change(&mut program, share, self.radius, 0.0, 1e-3);
        }
        for kinds in self.design.vectors() {
            program.equal(kinds.iter().map(|kind| (kind.share, 1.0)), 0.0);
        }
        let ratio = program.variable(1.0, 0.0);
        let (mut firsts, mut bin_rows) = (Vec::new(), Vec::new());
        for (scenario, bins) in self.scenarios.iter().zip(rows) {
            let add = || self.add_scenario(&mut program, ratio, scenario, bins, &mut bin_rows);
            firsts.push((!bins.is_empty()).then(add));
        }
        let Solution { values, slacks, .. } = optimum(&program, 1e-7)?;
        let ratio = values[ratio];
        let outcome = |(scenario, first): (&Scenario, Option<usize>)| match first {
            Some(bound) => (moved(&scenario.weights, &values[bound + 1..]), values[bound]),
            None => (scenario.weights.clone(), ratio),
        };
        let mut shares = moved(&self.design.shares, &values);
        for kinds in self.design.vectors() {
            let sum: f64 = kinds.iter().map(|kind| shares[kind.share]).sum();
            kinds.iter().for_each(|kind| shares[kind.share] /= sum);
        }
        Ok(Proposal {
            ratio,
            shares,
            scenarios: self.scenarios.iter().zip(firsts).map(outcome).collect(),
            slacks: bin_rows.iter().map(|&row| slacks[row]).collect(),
        })
    }

    /// Returns the variable of the scenario's bound. Those of its weights follow it.
    fn add_scenario(
        &self,
        program: &mut Program,
        ratio: usize,
        scenario: &Scenario,
        bins: &BTreeMap<Bin, u32>,
        bin_rows: &mut Vec<usize>,
    ) -> usize {
        let bound = program.variable(self.radius * 0.02, 0.0);
        program.at_most([(bound, 1.0), (ratio, -1.0)], 0.0);
        program.at_most([(bound, -1.0)], -self.target);
        for &weight in &scenario.weights {
            add_change(program, weight, 2.0 * self.radius, 0.0, 1e-5);
        }
        let change_of = |var| match var {
            Var::One => None,
            Var::Share(index) => Some(index),
            Var::Weight(index) => Some(bound + 1 + index),
        };
        let shares = &self.design.shares;
        bin_rows.extend(add_rows(program, scenario, shares, bins.keys(), bound, change_of));
        bound
    }
}
