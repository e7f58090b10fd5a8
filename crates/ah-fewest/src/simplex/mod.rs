//! A revised simplex method for programs that keep changing: columns come and go, and demands fall.
//!
//! It minimises the cost of nonnegative amounts of columns that add up to the demands. Each solve starts
//! from the last basis. The dual method repairs it after a change of demands, and the primal method
//! brings in new columns. Nothing that is proved depends on its accuracy.

mod factors;
mod pivots;

use factors::{Entry, Factors, Vectors, dot};

use crate::meter::{Meter, Stopped};

/// A reduced cost or an amount counts as negative below minus this.
pub(crate) const TOLERANCE: f64 = 1e-9;

/// Why a program is not solved.
pub(crate) enum Trouble {
    Stopped,
    /// Rounding errors have made the basis singular, or the method goes in circles.
    Numerical,
}

impl From<Stopped> for Trouble {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

#[derive(Clone)]
struct Column {
    cost: f64,
    reduced_cost: f64,
    /// An estimate of the squared length of its edge, by Harris's Devex rule.
    edge: f64,
    is_basic: bool,
    /// Its amount must be 0, and it is dropped once it has left the basis.
    is_banned: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Simplex {
    demands: Vec<f64>,
    columns: Vec<Column>,
    entries: Vectors,
    /// So many of the first columns are never banned or dropped.
    permanent: usize,
    /// The column at each place of the basis, and its amount.
    basis: Vec<usize>,
    amounts: Vec<f64>,
    prices: Vec<f64>,
    factors: Factors,
}

impl Simplex {
    /// Adds a column for good. These come before all others, and must be able to meet any demands.
    pub fn add_permanent(&mut self, cost: f64, entries: impl IntoIterator<Item = Entry>) {
        self.add(cost, entries);
        self.permanent += 1;
    }

    /// Adds a column of the first basis, whose amounts must not be negative.
    pub fn add_basic(&mut self, cost: f64, entries: impl IntoIterator<Item = Entry>) {
        self.basis.push(self.columns.len());
        self.entries.push(entries);
        self.columns.push(Column { is_basic: true, ..Column::new(cost) });
    }

    pub fn add(&mut self, cost: f64, entries: impl IntoIterator<Item = Entry>) {
        self.entries.push(entries);
        self.columns.push(Column::new(cost));
    }

    /// Sets the demands. Each is raised by a different hair, which breaks the ties that stall the method.
    pub fn set_demands(&mut self, demands: &[u64]) {
        let raised = |(row, &demand)| if demand == 0 { 0.0 } else { demand as f64 + hair(row) };
        self.demands = demands.iter().enumerate().map(raised).collect();
    }

    /// Bans the columns that have more in some row than its limit.
    pub fn ban_above(&mut self, limits: &[u64]) {
        for (index, column) in self.columns.iter_mut().enumerate().skip(self.permanent) {
            let entries = self.entries.get(index);
            column.is_banned |= entries.iter().any(|&(row, value)| value > limits[row] as f64);
        }
    }

    pub fn optimise(&mut self, meter: &mut Meter) -> Result<(), Trouble> {
        self.refactor(meter)?;
        self.reprice(meter)?;
        if self.restore_feasibility(meter)? {
            self.reprice(meter)?;
        }
        self.lower_cost(meter)?;
        self.reprice(meter)?;
        self.drop_columns();
        Ok(())
    }

    /// The dual solution: what a unit more of each demand would cost.
    pub fn prices(&self) -> &[f64] {
        &self.prices
    }

    /// The columns of the basis that have a cost, with their amounts.
    pub fn solution(&self) -> impl Iterator<Item = (&[Entry], f64)> {
        let basic = self.basis.iter().zip(&self.amounts);
        let costly = basic.filter(|&(&index, _)| self.columns[index].cost > 0.0);
        costly.map(|(&index, &amount)| (self.entries.get(index), amount))
    }

    /// The work of one pass over all columns.
    pub fn pass_work(&self) -> usize {
        4 * self.columns.len() + self.entries.entries()
    }

    fn refactor(&mut self, meter: &mut Meter) -> Result<(), Trouble> {
        let columns = self.basis.iter().map(|&index| self.entries.get(index).to_vec());
        self.factors = Factors::new(columns.collect(), meter)?;
        self.amounts = self.factors.solve(self.demands.clone());
        Ok(())
    }

    fn reprice(&mut self, meter: &mut Meter) -> Result<(), Stopped> {
        let costs = self.basis.iter().map(|&index| self.columns[index].cost);
        self.prices = self.factors.solve_transposed(costs.collect());
        for (index, column) in self.columns.iter_mut().enumerate() {
            column.reduced_cost = column.cost - dot(self.entries.get(index), &self.prices);
            column.edge = 1.0;
        }
        meter.spend(self.factors.work() + 2 * self.pass_work())
    }

    /// Drops the banned columns, and the dearest ones if there are many, since each slows every pivot.
    fn drop_columns(&mut self) {
        let is_idle = |column: &Column| !column.is_basic && !column.is_banned;
        let mut idle: Vec<_> =
            (self.permanent..self.columns.len()).filter(|&at| is_idle(&self.columns[at])).collect();
        let most = 100 + 2 * self.basis.len();
        if idle.len() > most {
            let cost = |at: usize| self.columns[at].reduced_cost;
            idle.select_nth_unstable_by(most, |&a, &b| cost(a).total_cmp(&cost(b)).then(b.cmp(&a)));
            idle[most..].iter().for_each(|&at| self.columns[at].is_banned = true);
        }
        let (mut entries, mut renamed, mut kept) = (Vectors::default(), Vec::new(), Vec::new());
        for (index, column) in self.columns.drain(..).enumerate() {
            renamed.push(kept.len());
            if column.is_basic || !column.is_banned {
                entries.push(self.entries.get(index).iter().copied());
                kept.push(column);
            }
        }
        self.basis.iter_mut().for_each(|index| *index = renamed[*index]);
        (self.columns, self.entries) = (kept, entries);
    }
}

impl Column {
    fn new(cost: f64) -> Self {
        Self { cost, reduced_cost: 0.0, edge: 1.0, is_basic: false, is_banned: false }
    }

    fn may_enter(&self) -> bool {
        !self.is_basic && !self.is_banned
    }
}

/// A small number that looks random.
fn hair(index: usize) -> f64 {
    let scrambled = (index as u64 + 1).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    2e-7 * (1.0 + scrambled as f64 / u64::MAX as f64)
}
