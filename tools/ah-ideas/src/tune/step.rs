//! One step of the shares: a linearised program over all scenarios that matter, in a trust region.

use std::collections::BTreeMap;

use anyhow::Result;

use super::{BINS_AT_ONCE, program::Program};
use crate::{
    design::Design,
    model::{Bin, Effort, Expr, Point, Scenario, Var},
};

/// The program is solved at most so often, with more bins each time.
const ROUNDS: usize = 5;

/// For each scenario its bins in the program, and the number of steps for which each was slack.
pub type Rows = Vec<BTreeMap<Bin, u32>>;

/// Where a step may go, and what it aims at.
pub struct Step<'a> {
    pub design: &'a Design,
    pub scenarios: &'a [Scenario],
    /// No share moves further.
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

    /// Returns the weight of the heaviest new bin.
    fn add_heavy_bins(&self, proposal: &Proposal, rows: &mut Rows) -> f64 {
        let mut heaviest = 0.0;
        for (index, (weights, bound)) in proposal.scenarios.iter().enumerate() {
            let point = Point { shares: &proposal.shares, weights };
            let bins = self.scenarios[index].heavy_bins(point, bound + 1e-6, Effort::Survey);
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
            program.change(share, self.radius, 0.0, 1e-3);
        }
        for kinds in self.design.vectors() {
            program.equal(kinds.iter().map(|kind| (kind.share, 1.0)), 0.0);
        }
        let ratio = program.column(1.0, 0.0);
        let (mut firsts, mut bin_rows) = (Vec::new(), Vec::new());
        for (scenario, bins) in self.scenarios.iter().zip(rows) {
            let add = || self.add_scenario(&mut program, ratio, scenario, bins, &mut bin_rows);
            firsts.push((!bins.is_empty()).then(add));
        }
        let solution = program.solve(1e-7)?;
        let ratio = solution.x[ratio];
        let outcome = |(scenario, first): (&Scenario, Option<usize>)| match first {
            Some(bound) => (moved(&scenario.weights, &solution.x[bound + 1..]), solution.x[bound]),
            None => (scenario.weights.clone(), ratio),
        };
        let mut shares = moved(&self.design.shares, &solution.x);
        for kinds in self.design.vectors() {
            let sum: f64 = kinds.iter().map(|kind| shares[kind.share]).sum();
            kinds.iter().for_each(|kind| shares[kind.share] /= sum);
        }
        Ok(Proposal {
            ratio,
            shares,
            scenarios: self.scenarios.iter().zip(firsts).map(outcome).collect(),
            slacks: bin_rows.iter().map(|&row| solution.s[row]).collect(),
        })
    }

    /// Returns the column of the scenario's bound. Those of its weights follow it.
    fn add_scenario(
        &self,
        program: &mut Program,
        ratio: usize,
        scenario: &Scenario,
        bins: &BTreeMap<Bin, u32>,
        bin_rows: &mut Vec<usize>,
    ) -> usize {
        let bound = program.column(self.radius * 0.02, 0.0);
        program.at_most([(bound, 1.0), (ratio, -1.0)], 0.0);
        program.at_most([(bound, -1.0)], -self.target);
        for &weight in &scenario.weights {
            program.change(weight, 2.0 * self.radius, 0.0, 1e-5);
        }
        let point = scenario.point(&self.design.shares);
        let mut at_most = |expr: Expr, column: Option<usize>| {
            let slopes = expr.slopes(point).filter_map(|(var, slope)| match var {
                Var::One => None,
                Var::Share(index) => Some((index, slope)),
                Var::Weight(index) => Some((bound + 1 + index, slope)),
            });
            program.at_most(slopes.chain(column.map(|column| (column, -1.0))), -expr.value(point))
        };
        for condition in &scenario.conditions {
            at_most(condition.clone() * -1.0, None);
        }
        bin_rows.extend(bins.keys().map(|bin| at_most(scenario.weight(bin), Some(bound))));
        bound
    }
}

fn moved(values: &[f64], changes: &[f64]) -> Vec<f64> {
    values.iter().zip(changes).map(|(value, change)| (value + change).clamp(0.0, 1.0)).collect()
}
