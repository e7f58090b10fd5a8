//! The exact dual simplex method for the five variables R, w, u, v and w − z.
//!
//! Floating-point solvers stop at tolerances near 10⁻⁷, and we promise a bound within 10⁻⁹ of the
//! optimum and the same certificate on every machine. At this size exact pivots are cheap.

use rug::{Complete, Rational};

/// Values or coefficients of R, w, u, v and w − z.
pub(crate) type Vector = [Rational; VARIABLES];

const VARIABLES: usize = 5;

/// The inequality `coefficients · (R, w, u, v, w − z) ≥ least`.
#[derive(Clone, Default)]
pub(crate) struct Row {
    pub coefficients: Vector,
    pub least: Rational,
}

/// The lexicographically least point that meets the rows so far, and has no negative coordinate.
pub(crate) struct Simplex {
    rows: Vec<Row>,
    point: Vector,
    /// The edges that leave the point: each loosens one tight row and keeps the others.
    /// They stay lexicographically positive, so every pivot raises the point and none repeats.
    edges: [Vector; VARIABLES],
    /// The row that each edge loosens.
    tight: [usize; VARIABLES],
}

impl Simplex {
    pub fn new() -> Self {
        let edges: [Vector; VARIABLES] =
            std::array::from_fn(|i| std::array::from_fn(|j| u8::from(i == j).into()));
        let rows =
            edges.iter().map(|edge| Row { coefficients: edge.clone(), least: Rational::new() });
        let tight = std::array::from_fn(|k| k);
        Self { rows: rows.collect(), point: Vector::default(), edges, tight }
    }

    /// Adds rows and returns the new optimum, or `None` if the rows contradict each other.
    pub fn add(&mut self, rows: impl IntoIterator<Item = Row>) -> Option<&Vector> {
        self.rows.extend(rows);
        while let Some((index, row)) = self
            .rows
            .iter()
            .enumerate()
            .rfind(|(_, row)| dot(&row.coefficients, &self.point) < row.least)
        {
            let rates = self.edges.each_ref().map(|edge| dot(&row.coefficients, edge));
            let rising = (0..VARIABLES).filter(|&k| rates[k].cmp0().is_gt());
            let (entering, k) =
                rising.map(|k| (self.edges[k].clone().map(|part| part / &rates[k]), k)).min()?;
            let shortfall = &row.least - dot(&row.coefficients, &self.point);
            add_multiple(&mut self.point, &shortfall, &entering);
            for (edge, rate) in self.edges.iter_mut().zip(rates) {
                add_multiple(edge, &-rate, &entering);
            }
            (self.edges[k], self.tight[k]) = (entering, index);
        }
        Some(&self.point)
    }

    /// The dual solution for the last `count` rows: how fast R rises with the `least` of each.
    pub fn last_multipliers(&self, count: usize) -> impl Iterator<Item = Option<&Rational>> {
        let edge = |row| self.tight.iter().position(|&tight| tight == row);
        (self.rows.len() - count..self.rows.len()).map(move |row| Some(&self.edges[edge(row)?][0]))
    }
}

fn dot(a: &Vector, b: &Vector) -> Rational {
    a.iter()
        .zip(b)
        .filter(|(a, b)| !a.is_zero() && !b.is_zero())
        .map(|(a, b)| (a * b).complete())
        .sum()
}

fn add_multiple(target: &mut Vector, factor: &Rational, source: &Vector) {
    if factor.is_zero() {
        return;
    }
    for (target, source) in target.iter_mut().zip(source).filter(|(_, source)| !source.is_zero()) {
        *target += (factor * source).complete();
    }
}
