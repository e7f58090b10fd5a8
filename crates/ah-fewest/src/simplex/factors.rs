//! Solves with a sparse basis: its LU factors, and the changes of column since they were found.

use super::Trouble;
use crate::meter::Meter;

/// Entries below this are rounding errors.
const NOISE: f64 = 1e-14;

pub(super) type Entry = (usize, f64);

/// Sparse vectors in one allocation.
#[derive(Clone, Default)]
pub(super) struct Vectors {
    ends: Vec<usize>,
    entries: Vec<Entry>,
}

impl Vectors {
    pub fn push(&mut self, entries: impl IntoIterator<Item = Entry>) {
        self.entries.extend(entries);
        self.ends.push(self.entries.len());
    }

    pub fn get(&self, index: usize) -> &[Entry] {
        &self.entries[if index == 0 { 0 } else { self.ends[index - 1] }..self.ends[index]]
    }

    pub fn entries(&self) -> usize {
        self.entries.len()
    }
}

pub(super) fn dot(sparse: &[Entry], dense: &[f64]) -> f64 {
    sparse.iter().map(|&(index, value)| value * dense[index]).sum()
}

fn subtract(dense: &mut [f64], factor: f64, sparse: &[Entry]) {
    if factor != 0.0 {
        sparse.iter().for_each(|&(index, value)| dense[index] -= factor * value);
    }
}

#[derive(Clone, Default)]
pub(super) struct Factors {
    /// The row, the place in the basis and the reciprocal of each pivot, and the rest of its row.
    pivots: Vec<(usize, usize, f64)>,
    upper: Vectors,
    /// The rows of the pivots that had entries below them, and the multipliers that cleared those.
    cleared: Vec<usize>,
    lower: Vectors,
    /// The place and the reciprocal pivot of each change of column, and the rest of that column.
    changes: Vec<(usize, f64)>,
    changed: Vectors,
}

impl Factors {
    /// Gaussian elimination that takes the sparsest rows and columns first.
    pub fn new(mut columns: Vec<Vec<Entry>>, meter: &mut Meter) -> Result<Self, Trouble> {
        let size = columns.len();
        let mut rows = vec![Vec::new(); size];
        for (place, column) in columns.iter().enumerate() {
            column.iter().for_each(|&(row, _)| rows[row].push(place));
        }
        let mut lone_columns: Vec<_> = (0..size).filter(|&at| columns[at].len() == 1).collect();
        let mut lone_rows: Vec<_> = (0..size).filter(|&row| rows[row].len() == 1).collect();
        let (mut factors, mut waiting) = (Self::default(), Vec::from_iter(0..size));
        let (mut multipliers, mut seen) = (vec![0.0; size], vec![usize::MAX; size]);
        for _ in 0..size {
            let mut work = 200;
            let lone = std::iter::from_fn(|| lone_columns.pop()).find(|&at| columns[at].len() == 1);
            let lone = lone.or_else(|| {
                std::iter::from_fn(|| lone_rows.pop()).find_map(|row| rows[row].first().copied())
            });
            let place = lone.or_else(|| {
                waiting.retain(|&at| !columns[at].is_empty());
                work += 2 * waiting.len();
                waiting.iter().copied().min_by_key(|&at| columns[at].len())
            });
            let place = place.ok_or(Trouble::Numerical)?;
            let mut column = std::mem::take(&mut columns[place]);
            for &(row, _) in &column {
                rows[row].retain(|&other| other != place);
            }
            let largest = column.iter().map(|entry| entry.1.abs()).fold(NOISE, f64::max);
            let stable = (0..column.len()).filter(|&at| column[at].1.abs() >= 0.1 * largest);
            let at = stable.min_by_key(|&at| rows[column[at].0].len()).ok_or(Trouble::Numerical)?;
            let (row, pivot) = column.swap_remove(at);
            for (below, value) in &mut column {
                *value /= pivot;
                (multipliers[*below], seen[*below]) = (*value, usize::MAX);
            }

            // Take the pivot's row out of each other column, and clear the rows below with it.
            let others = std::mem::take(&mut rows[row]);
            factors.upper.push(others.into_iter().map(|other| {
                let (entries, mut value) = (&mut columns[other], 0.0);
                if let Some(at) = entries.iter().position(|entry| entry.0 == row) {
                    value = entries.swap_remove(at).1;
                }
                for (below, entry) in entries.iter_mut() {
                    *entry -= multipliers[*below] * value;
                    seen[*below] = other;
                }
                for &(below, multiplier) in column.iter().filter(|entry| seen[entry.0] != other) {
                    entries.push((below, -multiplier * value));
                    rows[below].push(other);
                }
                if entries.len() == 1 {
                    lone_columns.push(other);
                }
                work += 20 + 4 * entries.len();
                (other, value)
            }));
            for &(below, _) in &column {
                multipliers[below] = 0.0;
                if rows[below].len() == 1 {
                    lone_rows.push(below);
                }
            }
            factors.pivots.push((row, place, 1.0 / pivot));
            if !column.is_empty() {
                factors.cleared.push(row);
                factors.lower.push(column);
            }
            meter.spend(work)?;
        }
        Ok(factors)
    }

    /// How much of each column of the basis it takes to make this vector.
    pub fn solve(&self, mut by_row: Vec<f64>) -> Vec<f64> {
        for (step, &row) in self.cleared.iter().enumerate() {
            let factor = by_row[row];
            subtract(&mut by_row, factor, self.lower.get(step));
        }
        let mut by_place = vec![0.0; by_row.len()];
        for (step, &(row, place, reciprocal)) in self.pivots.iter().enumerate().rev() {
            by_place[place] = (by_row[row] - dot(self.upper.get(step), &by_place)) * reciprocal;
        }
        for (step, &(place, reciprocal)) in self.changes.iter().enumerate() {
            let factor = by_place[place] * reciprocal;
            by_place[place] = factor;
            subtract(&mut by_place, factor, self.changed.get(step));
        }
        by_place
    }

    /// The prices of the rows at which the columns of the basis cost this much.
    pub fn solve_transposed(&self, mut by_place: Vec<f64>) -> Vec<f64> {
        for (step, &(place, reciprocal)) in self.changes.iter().enumerate().rev() {
            by_place[place] =
                (by_place[place] - dot(self.changed.get(step), &by_place)) * reciprocal;
        }
        let mut by_row = vec![0.0; by_place.len()];
        for (step, &(row, place, reciprocal)) in self.pivots.iter().enumerate() {
            by_row[row] = by_place[place] * reciprocal;
            subtract(&mut by_place, by_row[row], self.upper.get(step));
        }
        for (step, &row) in self.cleared.iter().enumerate().rev() {
            by_row[row] -= dot(self.lower.get(step), &by_row);
        }
        by_row
    }

    /// Puts a new column, given by what [`Factors::solve`] makes of it, at a place in the basis.
    pub fn change(&mut self, place: usize, solved: &[f64]) {
        self.changes.push((place, 1.0 / solved[place]));
        let entries = solved.iter().copied().enumerate();
        self.changed.push(entries.filter(|&(at, value)| at != place && value.abs() > NOISE));
    }

    /// Whether so many changes have piled up that new factors would be quicker, or more accurate.
    pub fn is_stale(&self) -> bool {
        let fresh = 10 * self.pivots.len() + 2 * (self.lower.entries() + self.upper.entries());
        self.changes.len() >= 64 || self.changed.entries() > fresh
    }

    /// The work of one solve.
    pub fn work(&self) -> usize {
        100 + 6 * self.pivots.len()
            + self.lower.entries()
            + self.upper.entries()
            + self.changed.entries()
    }
}
