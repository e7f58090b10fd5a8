//! A linear program with a small quadratic term, built column by column for `clarabel`.

use anyhow::{Result, ensure};
use clarabel::{
    algebra::CscMatrix,
    solver::{
        DefaultSettings, DefaultSolution, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus,
        ZeroConeT,
    },
};

/// Minimises the sum of cost · x + curvature · x² / 2 over its columns.
#[derive(Default)]
pub struct Program {
    costs: Vec<f64>,
    curvatures: Vec<f64>,
    /// The matrix, as (row, column, value). Entries in one place add up.
    entries: (Vec<usize>, Vec<usize>, Vec<f64>),
    limits: Vec<f64>,
    is_equality: Vec<bool>,
}

impl Program {
    /// Adds a free column, and returns its index.
    pub fn column(&mut self, cost: f64, curvature: f64) -> usize {
        self.costs.push(cost);
        self.curvatures.push(curvature);
        self.costs.len() - 1
    }

    /// Adds a column for the change of a value that must stay in [0, 1] and within `radius`.
    pub fn change(&mut self, value: f64, radius: f64, cost: f64, curvature: f64) -> usize {
        let column = self.column(cost, curvature);
        self.at_most([(column, 1.0)], radius.min(1.0 - value));
        self.at_most([(column, -1.0)], radius.min(value));
        column
    }

    /// Adds an inequality, and returns the index of its row.
    pub fn at_most(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, limit: f64) -> usize {
        let row = self.limits.len();
        for (column, value) in terms.into_iter().filter(|term| term.1 != 0.0) {
            self.entries.0.push(row);
            self.entries.1.push(column);
            self.entries.2.push(value);
        }
        self.limits.push(limit);
        self.is_equality.push(false);
        row
    }

    pub fn equal(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, limit: f64) {
        let row = self.at_most(terms, limit);
        self.is_equality[row] = true;
    }

    /// The solution has the columns in `x`, and the rows' dual values in `z` and slacks in `s`.
    pub fn solve(self, tolerance: f64) -> Result<DefaultSolution<f64>> {
        let (width, (rows, columns, values)) = (self.costs.len(), self.entries);
        let matrix = CscMatrix::new_from_triplets(self.limits.len(), width, rows, columns, values);
        let diagonal = || (0..width).collect();
        let squares =
            CscMatrix::new_from_triplets(width, width, diagonal(), diagonal(), self.curvatures);
        let cone =
            |run: &[bool]| if run[0] { ZeroConeT(run.len()) } else { NonnegativeConeT(run.len()) };
        let cones: Vec<_> = self.is_equality.chunk_by(|a, b| a == b).map(cone).collect();
        let settings = DefaultSettings {
            verbose: false,
            iterative_refinement_enable: false,
            tol_gap_abs: tolerance,
            tol_gap_rel: tolerance,
            tol_feas: tolerance,
            ..DefaultSettings::default()
        };
        let mut solver =
            DefaultSolver::new(&squares, &self.costs, &matrix, &self.limits, &cones, settings)?;
        solver.solve();
        let status = solver.solution.status;
        let is_solved = matches!(status, SolverStatus::Solved | SolverStatus::AlmostSolved);
        ensure!(is_solved, "the solver ended with {status:?}");
        Ok(solver.solution)
    }
}
