//! A local search for the shares with the least bound, by a sequence of linear programs.

mod program;
mod settle;
mod step;

use anyhow::Result;
pub use settle::Verdict;

use self::{
    settle::settle,
    step::{Rows, Step},
};
use crate::{
    design::Design,
    model::{self, Effort, SURVEY, Scenario},
};

/// The trust region of the first step, and the factor by which it shrinks.
const RADIUS: (f64, f64) = (0.06, 0.85);
/// The search ends after so many steps, or when one promises too little.
const MOST_STEPS: i32 = 24;
const LEAST_GAIN: f64 = 3e-6;
/// The ratio that the first step hopes for. A later one hopes for what the last one promised.
const FIRST_HOPE: f64 = 1.56;
/// Once a scenario's bound is this far below the ratio, its weights are not improved further.
const MARGIN: f64 = 0.004;

/// A design with sound weights for all its scenarios.
#[derive(Clone)]
pub struct Analysis {
    pub design: Design,
    pub scenarios: Vec<Scenario>,
    pub verdicts: Vec<Verdict>,
}

/// The best shares that the search finds for the design, with their exhaustive analysis.
pub fn tune(design: Design) -> Result<Analysis> {
    let scenarios = model::scenarios(&design);
    let verdicts = vec![Verdict::default(); scenarios.len()];
    let mut rows: Rows = vec![Default::default(); scenarios.len()];
    let mut now = Analysis { design, scenarios, verdicts };
    now.settle(0.0, SURVEY)?;
    let (mut best, mut hope) = (now.clone(), FIRST_HOPE);
    for step in 0..MOST_STEPS {
        let radius = RADIUS.0 * RADIUS.1.powi(step);
        // A longer step can raise lighter scenarios to the ratio, so it must look further down.
        let target = hope - 0.001 - radius * 0.05;
        for (bins, verdict) in rows.iter_mut().zip(&now.verdicts) {
            if verdict.bound > target {
                bins.extend(verdict.mixture.iter().map(|(bin, _)| (bin.clone(), 0)));
            }
        }
        let (design, scenarios) = (&now.design, &now.scenarios[..]);
        let proposal = Step { design, scenarios, radius, target }.propose(&mut rows)?;
        if best.bound() - proposal.ratio < LEAST_GAIN {
            break;
        }
        hope = proposal.ratio;
        now.design.shares = proposal.shares;
        now.settle(hope - MARGIN - radius * 0.05, SURVEY)?;
        if now.bound() < best.bound() {
            best = now.clone();
        }
    }
    best.settle(0.0, Effort::Exhaustive)?;
    Ok(best)
}

impl Analysis {
    /// The asymptotic ratio that the model gives.
    pub fn bound(&self) -> f64 {
        self.verdicts.iter().map(|verdict| verdict.bound).fold(0.0, f64::max)
    }

    fn settle(&mut self, enough: f64, effort: Effort) -> Result<()> {
        for (scenario, verdict) in self.scenarios.iter_mut().zip(&mut self.verdicts) {
            *verdict = settle(scenario, &self.design.shares, verdict, enough, effort)?;
        }
        Ok(())
    }
}
