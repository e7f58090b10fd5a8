//! The primal and the dual method. Both choose by Devex weights, and use Harris's ratio test: of the
//! candidates that tie within the tolerance, it takes the one with the largest pivot.

use super::{Simplex, TOLERANCE, Trouble, dot, hair};
use crate::meter::Meter;

/// A smaller entry is never a pivot.
const LEAST_PIVOT: f64 = 1e-8;

impl Simplex {
    /// The primal method: pivots until no column lowers the cost.
    pub(super) fn lower_cost(&mut self, meter: &mut Meter) -> Result<(), Trouble> {
        for _ in 0..self.most_pivots() {
            let (mut entering, mut steepest) = (None, 0.0);
            for (index, column) in self.columns.iter().enumerate() {
                let gain = column.reduced_cost * column.reduced_cost.abs();
                if gain < steepest * column.edge
                    && column.reduced_cost < -TOLERANCE
                    && column.may_enter()
                {
                    (entering, steepest) = (Some(index), gain / column.edge);
                }
            }
            let Some(entering) = entering else { return Ok(()) };
            let direction = self.direction(entering);
            let blocking = direction.iter().enumerate().filter_map(|(place, &rate)| {
                let blocks = rate > LEAST_PIVOT
                    || rate < -LEAST_PIVOT && self.columns[self.basis[place]].is_banned;
                blocks.then(|| (place, self.amounts[place] * rate.signum(), rate.abs()))
            });
            let place = ratio_test(blocking.collect()).ok_or(Trouble::Numerical)?;
            let step = (self.amounts[place] / direction[place]).max(0.0);
            self.pivot(entering, place, step, &direction, &self.row(place), meter)?;
        }
        Err(Trouble::Numerical)
    }

    /// The dual method: pivots until no amount is negative, and none is left of a banned column. It
    /// tells whether it has changed anything, in which case the reduced costs are off by a hair.
    pub(super) fn restore_feasibility(&mut self, meter: &mut Meter) -> Result<bool, Trouble> {
        let noise = 1e-14 * self.demands.iter().copied().fold(0.0, f64::max);
        let mut edges = vec![1.0; self.basis.len()];
        for pivots in 0..self.most_pivots() {
            let (mut leaving, mut steepest) = (None, 0.0);
            for (place, (&amount, &index)) in self.amounts.iter().zip(&self.basis).enumerate() {
                let excess = if self.columns[index].is_banned { amount.abs() } else { -amount };
                if excess > 10.0 * TOLERANCE + noise && excess * excess > steepest * edges[place] {
                    (leaving, steepest) = (Some(place), excess * excess / edges[place]);
                }
            }
            let Some(place) = leaving else { return Ok(pivots > 0) };
            if pivots == 0 {
                for (index, column) in self.columns.iter_mut().enumerate() {
                    column.reduced_cost = column.reduced_cost.max(0.0) + hair(index);
                }
            }
            let (row, sign) = (self.row(place), self.amounts[place].signum());
            let helping = row.iter().filter(|&&(_, rate)| rate * sign > LEAST_PIVOT);
            let helping =
                helping.map(|&(at, rate)| (at, self.columns[at].reduced_cost, rate.abs()));
            let entering = ratio_test(helping.collect()).ok_or(Trouble::Numerical)?;
            let direction = self.direction(entering);
            let scale = edges[place] / (direction[place] * direction[place]);
            for (edge, rate) in edges.iter_mut().zip(&direction) {
                *edge = edge.max(rate * rate * scale);
            }
            edges[place] = scale.max(1.0);
            let step = self.amounts[place] / direction[place];
            self.pivot(entering, place, step, &direction, &row, meter)?;
        }
        Err(Trouble::Numerical)
    }

    fn most_pivots(&self) -> usize {
        1000 + 50 * self.basis.len()
    }

    /// How fast each amount in the basis falls as this column's rises.
    fn direction(&self, index: usize) -> Vec<f64> {
        let mut column = vec![0.0; self.basis.len()];
        self.entries.get(index).iter().for_each(|&(row, value)| column[row] = value);
        self.factors.solve(column)
    }

    /// How fast the amount at this place falls with each column that may enter.
    fn row(&self, place: usize) -> Vec<(usize, f64)> {
        let mut unit = vec![0.0; self.basis.len()];
        unit[place] = 1.0;
        let prices = self.factors.solve_transposed(unit);
        let mut row = Vec::with_capacity(self.columns.len());
        for (index, _) in self.columns.iter().enumerate().filter(|(_, column)| column.may_enter()) {
            let rate = dot(self.entries.get(index), &prices);
            if rate != 0.0 {
                row.push((index, rate));
            }
        }
        row
    }

    /// Puts the entering column at a place in the basis, with the amount `step`.
    fn pivot(
        &mut self,
        entering: usize,
        place: usize,
        step: f64,
        direction: &[f64],
        row: &[(usize, f64)],
        meter: &mut Meter,
    ) -> Result<(), Trouble> {
        let pivot = direction[place];
        let price = self.columns[entering].reduced_cost / pivot;
        let scale = self.columns[entering].edge / (pivot * pivot);
        if !(step + price).is_finite() {
            return Err(Trouble::Numerical);
        }
        for &(index, rate) in row {
            let column = &mut self.columns[index];
            column.reduced_cost -= price * rate;
            column.edge = column.edge.max(rate * rate * scale);
        }
        if scale > 1e6 {
            self.columns.iter_mut().for_each(|column| column.edge = 1.0);
        }
        let leaving = &mut self.columns[self.basis[place]];
        (leaving.is_basic, leaving.reduced_cost) = (false, -price);
        leaving.edge = scale.clamp(1.0, 1e6);
        self.columns[entering].is_basic = true;
        self.basis[place] = entering;
        self.amounts.iter_mut().zip(direction).for_each(|(amount, rate)| *amount -= step * rate);
        self.amounts[place] = step;
        self.factors.change(place, direction);
        meter.spend(2 * self.factors.work() + self.pass_work())?;
        if self.factors.is_stale() { self.refactor(meter) } else { Ok(()) }
    }
}

/// Takes candidates with their slack and the positive rate at which it shrinks, and names one that runs
/// out first.
fn ratio_test(candidates: Vec<(usize, f64, f64)>) -> Option<usize> {
    let steps = candidates.iter().map(|&(_, slack, rate)| (slack.max(0.0) + TOLERANCE) / rate);
    let longest = steps.fold(f64::INFINITY, f64::min);
    let first = candidates.into_iter().filter(|&(_, slack, rate)| slack <= longest * rate);
    first.max_by(|a, b| a.2.total_cmp(&b.2)).map(|(index, ..)| index)
}
