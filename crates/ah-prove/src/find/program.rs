//! The variables and rows of a scenario's linear program. No variable is negative.

use ah_core::parameters::Side;
use ah_weights::{Formula, Scenario, Variables};
use rug::{Complete, Rational};

use super::{number::Number, simplex::Row};
use crate::{
    bins::Knapsacks,
    pattern::{Pattern, Role},
};

/// The variables, in the order in which they are made least. A set without tickets has the first five.
const BOUND: usize = 0;
const W: usize = 1;
/// u and v of each mode.
const THRESHOLD: [[usize; 2]; 2] = [[2, 3], [5, 6]];
/// w − z.
const DISCOUNT: usize = 4;
/// A price is the premium, if its counter is low, less its own rebate. So it stays 0 unless that helps.
const REBATES: [usize; 2] = [7, 8];
const PREMIUM: usize = 9;

/// In floating point ρ stays so far below 2, so that rounding does not carry it over.
const DENSITY_MARGIN: (u32, u32) = (1, 1_000_000_000);

/// The linear program of one scenario.
pub(super) struct Program<'a> {
    pub knapsacks: &'a Knapsacks<'a>,
    pub scenario: &'a Scenario<'a>,
}

impl Program<'_> {
    pub fn variables(&self) -> usize {
        1 + if self.knapsacks.has_tickets() { PREMIUM } else { DISCOUNT }
    }

    /// R and the values at a point. They are held to their ranges, which rounding may have left.
    pub fn read<T: Number>(&self, point: &[T]) -> (Rational, Variables) {
        let raw = |at: usize| point.get(at).map(T::to_rational).unwrap_or_default();
        let value = |at| raw(at).clamp(&0, &1);
        let [plain, answering] = THRESHOLD.map(|[u, v]| (value(u), value(v)));
        let z = (value(W) - value(DISCOUNT)).max(0.into());
        let mut values = Variables::with_threshold(value(W), plain.0, plain.1).with_z(z);
        values.answering = Some(answering);
        values.prices = Side::BOTH.map(|side| {
            let premium = if self.is_low(side) { value(PREMIUM) } else { Rational::new() };
            premium - value(REBATES[side.index()])
        });
        (raw(BOUND), values)
    }

    /// The rules that valid values meet.
    pub fn validity_rows<T: Number>(&self) -> Vec<Row<T>> {
        let range = |terms: &[(usize, i8)], least: i8| {
            self.row(terms.iter().map(|&(at, factor)| (at, factor.into())), least.into())
        };
        // z ≥ 0, w ≤ 1, u ≤ v, v ≤ 1, and the prices in [−1, 1].
        let mut rows = vec![range(&[(W, 1), (DISCOUNT, -1)], 0), range(&[(W, -1)], -1)];
        for [u, v] in THRESHOLD.into_iter().filter(|[_, v]| *v < self.variables()) {
            rows.extend([range(&[(u, -1), (v, 1)], 0), range(&[(v, -1)], -1)]);
        }
        rows.extend((REBATES[0]..self.variables()).map(|part| range(&[(part, -1)], -1)));
        for mode in self.knapsacks.analysis.tiny().modes() {
            let margin = if T::IS_EXACT { Rational::new() } else { DENSITY_MARGIN.into() };
            let mut row = self.row([], margin - 2);
            self.subtract(&mut row, mode.formula_in(self.scenario), Rational::ONE);
            rows.push(row);
        }
        for (mode, [u, v]) in THRESHOLD.into_iter().enumerate() {
            rows.extend(self.scenario.constraints_of(mode).into_iter().map(|c| {
                let terms = [W, u, v].into_iter().zip(c.coefficients);
                self.row(terms.chain([(DISCOUNT, c.per_discount)]), c.least)
            }));
        }
        rows
    }

    /// R is at least the weight of the bin. That holds for any choice of its items' modes and its sand.
    pub fn bin_row<T: Number>(&self, bin: &Pattern) -> Row<T> {
        let mut row: Row<T> = self.row([(BOUND, 1.into())], u8::from(bin.huge).into());
        let mut room = self.knapsacks.capacity(bin.huge, self.scenario);
        for (size, role, count) in &bin.items {
            room -= (size * count).complete();
            let count = Rational::from(count);
            if let Some(weight) = self.knapsacks.formula(*role, self.scenario) {
                self.subtract(&mut row, weight, &count);
            }
            if let Role::Threshold { mode, is_above } = *role {
                row.coefficients[THRESHOLD[mode][usize::from(is_above)]] = T::of(&-count);
            }
        }
        self.subtract(&mut row, self.knapsacks.sand(bin.sand, self.scenario), &room);
        row
    }

    fn row<T: Number>(
        &self,
        terms: impl IntoIterator<Item = (usize, Rational)>,
        least: Rational,
    ) -> Row<T> {
        let mut coefficients = vec![T::default(); self.variables()];
        terms.into_iter().for_each(|(at, factor)| coefficients[at] = T::of(&factor));
        Row { coefficients, least: T::of(&least) }
    }

    /// Takes so many times a weight from the left side of a row.
    fn subtract<T: Number>(&self, row: &mut Row<T>, weight: &Formula, times: &Rational) {
        let (plus, minus) = (T::of(times), T::of(times).negated());
        row.least.add_product(&plus, &T::of(&weight.affine.base));
        let mut add = |at: usize, times, factor| {
            row.coefficients[at].add_product(times, &T::of(factor));
        };
        add(W, &minus, &weight.affine.slope);
        if let Some(factor) = &weight.per_discount {
            add(DISCOUNT, &minus, factor);
        }
        if let Some((counter, factor)) = &weight.per_price {
            add(REBATES[counter.index()], &plus, factor);
            if self.is_low(*counter) {
                add(PREMIUM, &minus, factor);
            }
        }
    }

    fn is_low(&self, side: Side) -> bool {
        self.scenario.low() == Some(side)
    }
}
