//! The dual simplex method for the few variables of one scenario.
//!
//! Library solvers stop at tolerances near 10⁻⁷, and we promise a bound within 10⁻⁹ of the optimum and
//! the same certificate on every machine. They also start anew after each row that is added.

use std::cmp::Ordering;

use super::number::Number;

/// In floating point it gives up after so many pivots for one batch of rows.
const MOST_PIVOTS: usize = 500;

/// The inequality `coefficients · variables ≥ least`.
#[derive(Clone)]
pub(super) struct Row<T> {
    pub coefficients: Vec<T>,
    pub least: T,
}

/// The lexicographically least point that meets the rows so far, and has no negative coordinate.
pub(super) struct Simplex<T> {
    rows: Vec<Row<T>>,
    point: Vec<T>,
    /// The edges that leave the point: each loosens one tight row and keeps the others.
    /// They stay lexicographically positive, so every pivot raises the point and none repeats.
    edges: Vec<Vec<T>>,
    /// The row that each edge loosens.
    tight: Vec<usize>,
}

impl<T: Number> Simplex<T> {
    pub fn new(variables: usize) -> Self {
        let unit = |i| (0..variables).map(|j| T::of(&u8::from(i == j).into())).collect();
        let edges: Vec<Vec<T>> = (0..variables).map(unit).collect();
        let rows = edges.iter().map(|edge| Row { coefficients: edge.clone(), least: T::default() });
        let (point, tight) = (vec![T::default(); variables], (0..variables).collect());
        Self { rows: rows.collect(), point, edges, tight }
    }

    /// Adds rows and returns the new optimum, or `None` if the rows contradict each other.
    pub fn add(&mut self, rows: impl IntoIterator<Item = Row<T>>) -> Option<&[T]> {
        self.rows.extend(rows);
        let mut pivots = 0;
        while let Some(index) = self.rows.iter().rposition(|row| self.is_broken(row)) {
            pivots += 1;
            if pivots > MOST_PIVOTS && !T::IS_EXACT {
                return None;
            }
            self.pivot(index)?;
        }
        Some(&self.point)
    }

    pub fn is_broken(&self, row: &Row<T>) -> bool {
        row.least.exceeds(&dot(&row.coefficients, &self.point))
    }

    /// For each of the last `count` rows, by how much the point passes its `least`, and its dual value:
    /// how fast the first variable rises with that `least`.
    pub fn last_rows(&self, count: usize) -> impl Iterator<Item = (T, T)> {
        (self.rows.len() - count..self.rows.len()).map(|row| {
            let edge = self.tight.iter().position(|&tight| tight == row);
            (self.slack(row), edge.map(|edge| self.edges[edge][0].clone()).unwrap_or_default())
        })
    }

    fn slack(&self, index: usize) -> T {
        let Row { coefficients, least } = &self.rows[index];
        add_dot(least.clone().negated(), coefficients, &self.point)
    }

    /// Moves to where this row is tight, along the edge that raises the point least.
    fn pivot(&mut self, index: usize) -> Option<()> {
        let row = &self.rows[index].coefficients;
        let rates: Vec<_> = self.edges.iter().map(|edge| dot(row, edge)).collect();
        let rising = (0..rates.len()).filter(|&k| rates[k].is_pivot());
        let scaled =
            |k: usize| Vec::from_iter(self.edges[k].iter().map(|part| part.over(&rates[k])));
        let (entering, k) = rising
            .map(|k| (scaled(k), k))
            .min_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal))?;
        let shortfall = self.slack(index).negated();
        add_multiple(&mut self.point, &shortfall, &entering);
        for (edge, rate) in self.edges.iter_mut().zip(rates) {
            add_multiple(edge, &rate.negated(), &entering);
        }
        (self.edges[k], self.tight[k]) = (entering, index);
        Some(())
    }
}

fn dot<T: Number>(a: &[T], b: &[T]) -> T {
    add_dot(T::default(), a, b)
}

fn add_dot<T: Number>(mut sum: T, a: &[T], b: &[T]) -> T {
    a.iter().zip(b).for_each(|(a, b)| sum.add_product(a, b));
    sum
}

fn add_multiple<T: Number>(target: &mut [T], factor: &T, source: &[T]) {
    target.iter_mut().zip(source).for_each(|(target, source)| target.add_product(factor, source));
}
