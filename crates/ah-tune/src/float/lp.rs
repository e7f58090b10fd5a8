//! Linear programs with a small quadratic term, and the only place that knows which solver runs them.

use clarabel::{
    algebra::CscMatrix,
    solver::{
        DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus,
    },
};

use crate::halt::Halt;

/// In units of the trust region's radius, so well below the rounding of the shares.
const TOLERANCE: f64 = 1e-6;

/// Minimise the cost, subject to rows of the form Σ factor · variable ≤ limit.
#[derive(Clone, Default)]
pub(crate) struct Program {
    costs: Vec<f64>,
    /// The factor of half of each variable's square in the cost.
    stiffness: Vec<f64>,
    limits: Vec<f64>,
    /// (row, variable, factor). Entries at the same place add up.
    entries: Vec<(usize, usize, f64)>,
}

pub(crate) struct Solution {
    pub values: Vec<f64>,
    /// For each row, what a unit more of its limit would save.
    pub duals: Vec<f64>,
    pub slacks: Vec<f64>,
    /// The linear part of the cost.
    pub cost: f64,
}

impl Program {
    /// A variable from `least` to `most`, either of which may be infinite.
    pub fn variable(&mut self, cost: f64, stiffness: f64, least: f64, most: f64) -> usize {
        let variable = self.costs.len();
        self.costs.push(cost);
        self.stiffness.push(stiffness);
        for (factor, limit) in [(-1.0, -least), (1.0, most)] {
            if limit.is_finite() {
                self.row([(variable, factor)], limit);
            }
        }
        variable
    }

    pub fn row(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, limit: f64) -> usize {
        let row = self.limits.len();
        self.limits.push(limit);
        self.entries.extend(
            terms
                .into_iter()
                .filter(|term| term.1 != 0.0)
                .map(|(variable, factor)| (row, variable, factor)),
        );
        row
    }

    /// `None` if the solver fails or is halted.
    pub fn solve(&self, halt: &Halt) -> Option<Solution> {
        let (rows, variables) = (self.limits.len(), self.costs.len());
        let (at_rows, at_variables, factors) = self.entries.iter().copied().collect();
        let matrix = CscMatrix::new_from_triplets(rows, variables, at_rows, at_variables, factors);

        let mut settings = DefaultSettings {
            verbose: false,
            iterative_refinement_enable: false,
            ..DefaultSettings::default()
        };
        (settings.tol_gap_abs, settings.tol_gap_rel, settings.tol_feas) =
            (TOLERANCE, TOLERANCE, TOLERANCE);
        let squares = CscMatrix::new(
            variables,
            variables,
            (0..=variables).collect(),
            (0..variables).collect(),
            self.stiffness.clone(),
        );
        let mut solver = DefaultSolver::new(
            &squares,
            &self.costs,
            &matrix,
            &self.limits,
            &[NonnegativeConeT(rows)],
            settings,
        )
        .ok()?;
        let halt = halt.clone();
        solver.set_termination_callback(move |_: &DefaultInfo<f64>| halt.is_due());
        solver.solve();
        let found = solver.solution;
        let is_usable = matches!(
            found.status,
            SolverStatus::Solved | SolverStatus::AlmostSolved | SolverStatus::InsufficientProgress
        );
        let cost: f64 = self.costs.iter().zip(&found.x).map(|(cost, value)| cost * value).sum();
        (is_usable && f64::is_finite(cost)).then_some(Solution {
            values: found.x,
            duals: found.z,
            slacks: found.s,
            cost,
        })
    }
}
