//! Linear programs with a small quadratic term, and the only place that knows which solver runs them.

use clarabel::{
    algebra::CscMatrix,
    solver::{
        DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus,
        ZeroConeT,
    },
};

/// Minimises the sum of cost · x + stiffness · x² / 2 over its variables x, subject to its rows.
#[derive(Default)]
pub struct Program {
    costs: Vec<f64>,
    stiffness: Vec<f64>,
    /// (row, variable, factor). Entries at the same place add up.
    entries: Vec<(usize, usize, f64)>,
    limits: Vec<f64>,
    is_equality: Vec<bool>,
}

pub struct Solution {
    pub values: Vec<f64>,
    /// For each row, what a unit more of its limit would save.
    pub duals: Vec<f64>,
    /// For each row, how far it stays below its limit.
    pub slacks: Vec<f64>,
    /// The linear part of the cost.
    pub cost: f64,
    /// Whether the solver stopped short of the optimum, because it made no more progress.
    pub has_stalled: bool,
}

impl Program {
    /// Adds a variable without bounds, and returns its index.
    pub fn variable(&mut self, cost: f64, stiffness: f64) -> usize {
        self.costs.push(cost);
        self.stiffness.push(stiffness);
        self.costs.len() - 1
    }

    /// Adds the row Σ factor · variable ≤ limit for terms (variable, factor), and returns its index.
    pub fn at_most(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, limit: f64) -> usize {
        let row = self.limits.len();
        let terms = terms.into_iter().filter(|term| term.1 != 0.0);
        self.entries.extend(terms.map(|(variable, factor)| (row, variable, factor)));
        self.limits.push(limit);
        self.is_equality.push(false);
        row
    }

    /// Adds the row Σ factor · variable = limit.
    pub fn equal(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, limit: f64) {
        let row = self.at_most(terms, limit);
        self.is_equality[row] = true;
    }

    /// `None` if the solver fails, or if `must_stop` says so between two of its iterations.
    pub fn solve(
        &self,
        tolerance: f64,
        must_stop: impl Fn() -> bool + Send + Sync + 'static,
    ) -> Option<Solution> {
        let (height, width) = (self.limits.len(), self.costs.len());
        let (rows, variables, factors) = self.entries.iter().copied().collect();
        let matrix = CscMatrix::new_from_triplets(height, width, rows, variables, factors);
        let (starts, diagonal) = ((0..=width).collect(), (0..width).collect());
        let squares = CscMatrix::new(width, width, starts, diagonal, self.stiffness.clone());
        // The solver takes each run of equalities or of inequalities as one cone.
        let cone =
            |run: &[bool]| if run[0] { ZeroConeT(run.len()) } else { NonnegativeConeT(run.len()) };
        let cones: Vec<_> = self.is_equality.chunk_by(|a, b| a == b).map(cone).collect();
        let settings = DefaultSettings {
            verbose: false,
            max_threads: 1,
            iterative_refinement_enable: false,
            tol_gap_abs: tolerance,
            tol_gap_rel: tolerance,
            tol_feas: tolerance,
            ..DefaultSettings::default()
        };
        let mut solver =
            DefaultSolver::new(&squares, &self.costs, &matrix, &self.limits, &cones, settings)
                .ok()?;
        solver.set_termination_callback(move |_: &DefaultInfo<f64>| must_stop());
        solver.solve();
        let found = solver.solution;
        let has_stalled = match found.status {
            SolverStatus::Solved | SolverStatus::AlmostSolved => false,
            SolverStatus::InsufficientProgress => true,
            _ => return None,
        };
        let cost: f64 = self.costs.iter().zip(&found.x).map(|(cost, value)| cost * value).sum();
        let (values, duals, slacks) = (found.x, found.z, found.s);
        cost.is_finite().then_some(Solution { values, duals, slacks, cost, has_stalled })
    }
}
