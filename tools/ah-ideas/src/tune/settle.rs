//! The best weights of one scenario at fixed shares.

use ah_tune::float::lp::Program;
use anyhow::{Result, bail};

use super::program::{BINS_AT_ONCE, add_change, add_rows, moved, optimum};
use crate::model::{Bin, Effort, SURVEY, Scenario, Var};

/// A scenario's bound ends at most this far above the least that any weights give.
const PRECISION: f64 = 5e-7;
/// Of equally good weights the largest w is taken. At a small w a matched container looks no
/// lighter than another, and the search for shares would stall.
const PREFERENCE: f64 = 1e-5;
const MOST_ROUNDS: usize = 200;

/// What is known of a scenario's heaviest bins.
#[derive(Clone, Debug, Default)]
pub struct Verdict {
    /// No bin that the search found weighs more.
    pub bound: f64,
    /// Bins with their dual values, which sum to 1. No weights make this mixture lighter.
    pub mixture: Vec<(Bin, f64)>,
}

/// Sets the scenario's weights, starting from the bins of an earlier verdict. It stops early at a
/// bound below `enough`.
pub fn settle(
    scenario: &mut Scenario,
    shares: &[f64],
    earlier: &Verdict,
    enough: f64,
    effort: Effort,
) -> Result<Verdict> {
    let mut bins: Vec<_> = earlier.mixture.iter().map(|(bin, _)| bin.clone()).collect();
    if bins.is_empty() {
        bins.push(Bin { lone: Some(0), items: Vec::new(), sand: 0 });
    }
    for _ in 0..MOST_ROUNDS {
        let verdict = best_weights(scenario, shares, &bins)?;
        let floor = enough.max(verdict.bound + PRECISION);
        let search = |effort| scenario.heavy_bins(scenario.point(shares), floor, effort);
        let mut heavier = search(SURVEY);
        if heavier.is_empty() && matches!(effort, Effort::Exhaustive) {
            heavier = search(effort);
        }
        if heavier.is_empty() {
            return Ok(Verdict { bound: floor, ..verdict });
        }
        bins.extend(heavier.into_iter().take(BINS_AT_ONCE).map(|(_, bin)| bin));
    }
    bail!("the weights do not settle for {:?}", scenario.case)
}

/// Sets the weights that are best against these bins.
fn best_weights(scenario: &mut Scenario, shares: &[f64], bins: &[Bin]) -> Result<Verdict> {
    let mut program = Program::default();
    for (index, &weight) in scenario.weights.iter().enumerate() {
        let cost = if index < scenario.steps { -PREFERENCE } else { 0.0 };
        add_change(&mut program, weight, 1.0, cost, 0.0);
    }
    let bound = program.variable(1.0, 0.0);
    let change_of = |var| if let Var::Weight(index) = var { Some(index) } else { None };
    let rows = add_rows(&mut program, scenario, shares, bins, bound, change_of);
    let solution = optimum(&program, 1e-8)?;
    scenario.weights = moved(&scenario.weights, &solution.values);
    let weights = bins.iter().map(|bin| scenario.weight(bin).value(scenario.point(shares)));
    let mixture = bins.iter().cloned().zip(rows.iter().map(|&row| solution.duals[row]));
    Ok(Verdict {
        bound: weights.fold(0.0, f64::max),
        mixture: mixture.filter(|(_, dual)| *dual > 1e-6).collect(),
    })
}
