//! What the linear programs for the weights and for the shares have in common.
//!
//! Their variables are changes from the present values, in which each bin's weight is linearised.

use ah_tune::float::lp::{Program, Solution};
use anyhow::{Context, Result};

use crate::model::{Bin, Expr, Scenario, Var};

/// So many of a scenario's heavy bins enter a program in one round.
pub const BINS_AT_ONCE: usize = 6;

/// Adds a variable for the change of a value that must stay in [0, 1] and move by `radius` at most.
pub fn add_change(program: &mut Program, value: f64, radius: f64, cost: f64, stiffness: f64) {
    let change = program.variable(cost, stiffness);
    program.at_most([(change, 1.0)], radius.min(1.0 - value));
    program.at_most([(change, -1.0)], radius.min(value));
}

/// Adds the rows that keep a scenario's weights sound, and each bin at or below the variable `bound`.
/// `change_of` gives the variable of each share or weight that may change. Returns the bins' rows.
pub fn add_rows<'a>(
    program: &mut Program,
    scenario: &Scenario,
    shares: &[f64],
    bins: impl IntoIterator<Item = &'a Bin>,
    bound: usize,
    change_of: impl Fn(Var) -> Option<usize>,
) -> Vec<usize> {
    let point = scenario.point(shares);
    let mut at_most = |expr: Expr, more: Option<(usize, f64)>| {
        let slopes = expr.slopes(point).filter_map(|(var, slope)| Some((change_of(var)?, slope)));
        program.at_most(slopes.chain(more), -expr.value(point))
    };
    for condition in &scenario.conditions {
        at_most(condition.clone() * -1.0, None);
    }
    bins.into_iter().map(|bin| at_most(scenario.weight(bin), Some((bound, -1.0)))).collect()
}

pub fn optimum(program: &Program, tolerance: f64) -> Result<Solution> {
    let solution = program.solve(tolerance, || false);
    solution.filter(|solution| !solution.has_stalled).context("the solver finds no optimum")
}

/// The values after these changes.
pub fn moved(values: &[f64], changes: &[f64]) -> Vec<f64> {
    values.iter().zip(changes).map(|(value, change)| (value + change).clamp(0.0, 1.0)).collect()
}
