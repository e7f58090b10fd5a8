//! The constant Ψ, class by class. `docs/proof.md` proves each term.
//!
//! The *excess* of a class is the required weight of its containers less the weight of its items.

use std::{
    iter::Sum,
    ops::{Add, Div, Mul, Sub},
};

use rug::{Complete, Integer, Rational};

use crate::{
    Analysis, Class, Scenario, WeightFunction,
    class::{Kind, Role},
};

/// Each term is rounded up to a multiple of 1/`GRID`, as the checker does.
const GRID: u32 = 1_000_000;

/// The values that a required weight takes in a scenario.
struct Required<'a, T> {
    scenario: &'a Scenario<'a>,
    w: T,
    one_minus_w: T,
    one_minus_z: T,
}

/// Which row of the table of terms a class takes.
#[derive(Clone, Copy)]
enum Row {
    Tiny,
    Small,
    Large,
    Threshold,
}

trait Number:
    Clone
    + PartialOrd
    + From<u8>
    + Sum
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
}
impl Number for Rational {}
impl Number for f64 {}

impl WeightFunction<'_> {
    /// The most excess that each class can have: those of [`Analysis::classes`], then the tiny one,
    /// then the [settled](Scenario::settled) reserve classes.
    ///
    /// For a large threshold class it is how far its bins can outnumber the weight in them.
    pub fn excess_bounds(&self) -> Vec<Rational> {
        let required = self.required(Rational::clone);
        let round_up =
            |term: Rational| Rational::from((Integer::from((term * GRID).ceil_ref()), GRID));
        let terms = self.rows().map(|(row, class)| term(row, &class.kinds, &required));
        terms.chain(self.reserve_terms()).map(round_up).collect()
    }

    /// The required weight of each container type of a class, by rising volume. A large class always
    /// has the types 1 and 2.
    pub fn required_weights(&self, class: &Class) -> Vec<Rational> {
        let required = self.required(Rational::clone);
        class.kinds.iter().map(|kind| required.of(kind)).collect()
    }

    /// The terms of the settled reserve classes. Each has less than one reserved item too few.
    fn reserve_terms(&self) -> impl Iterator<Item = Rational> {
        let term = |class| (&self.variables.w - self.reserved_weight(class)).complete();
        self.scenario.settled().iter().map(move |class| term(class).max(Rational::new()))
    }

    fn required<T: Number>(&self, convert: impl Fn(&Rational) -> T) -> Required<'_, T> {
        let rest = |weight: &Rational| convert(&(Rational::ONE - weight).complete());
        Required {
            scenario: self.scenario,
            w: convert(&self.variables.w),
            one_minus_w: rest(&self.variables.w),
            one_minus_z: rest(self.variables.z()),
        }
    }

    fn rows(&self) -> impl Iterator<Item = (Row, &Class)> {
        let analysis = self.scenario.analysis;
        let listed =
            analysis.classes().iter().enumerate().map(|(index, class)| match class.paired_share {
                _ if self.scenario.threshold_class() == Some(index) => (Row::Threshold, class),
                Some(_) => (Row::Large, class),
                None => (Row::Small, class),
            });
        listed.chain([(Row::Tiny, analysis.tiny())])
    }
}

impl Analysis {
    /// The constant Ψ for weight functions of this analysis: the largest sum of their
    /// [`excess_bounds`](WeightFunction::excess_bounds).
    pub fn additive_constant(&self, functions: &[WeightFunction<'_>]) -> Rational {
        let rough = |class: &Class| class.kinds.iter().map(Kind::estimate).collect();
        let kinds: Vec<Vec<_>> = self.classes().iter().chain([self.tiny()]).map(rough).collect();
        let estimate = |function: &WeightFunction<'_>| {
            let required = function.required(Rational::to_f64);
            let terms =
                function.rows().zip(&kinds).map(|((row, _), kinds)| term(row, kinds, &required));
            terms.chain(function.reserve_terms().map(|term| term.to_f64())).sum()
        };
        let estimates: Vec<f64> = functions.iter().map(estimate).collect();
        // Exact sums take longer than the proof, so only scenarios near the top get one. An estimate
        // misses less than 10⁻⁶ a class by the grid, and a relative 10⁻⁹ by floating point.
        let top = estimates.iter().copied().fold(0.0, f64::max);
        let cutoff = top * (1.0 - 1e-6) - 2e-6 * (kinds.len() + self.reserves().len()) as f64;
        let near =
            functions.iter().zip(estimates).filter(|(_, sum)| sum.is_nan() || *sum >= cutoff);
        let sums = near.map(|(function, _)| function.excess_bounds().into_iter().sum());
        sums.max().unwrap_or_default()
    }
}

fn term<T: Number>(row: Row, kinds: &[Kind<T>], required: &Required<'_, T>) -> T {
    let mean =
        |of: &dyn Fn(&Kind<T>) -> T| kinds.iter().map(|k| k.share.clone() * of(k)).sum::<T>();
    let weight = mean(&|kind| required.of(kind)) / mean(&|kind| kind.content.clone());
    let surplus = |kind: &Kind<T>| required.of(kind) - weight.clone() * kind.content.clone();
    let (first, last) = (&kinds[0], &kinds[kinds.len() - 1]);
    let shares_ahead = || {
        let least = kinds.iter().map(surplus).fold(T::from(0), |a, b| if b < a { b } else { a });
        let ahead =
            |kind: &Kind<T>| (T::from(1) - kind.share.clone()) * (surplus(kind) - least.clone());
        kinds.iter().map(ahead).sum::<T>()
    };
    match row {
        Row::Tiny => shares_ahead() + weight.clone() * last.content.clone(),
        Row::Small => shares_ahead() + weight.clone() * (last.content.clone() - T::from(1)),
        Row::Large => {
            let gap = surplus(first) - surplus(last);
            T::from(2) * if gap > T::from(0) { gap } else { T::from(0) }
                + T::from(4) * weight.clone()
        }
        Row::Threshold => T::from(8) + T::from(2) / last.share.clone(),
    }
}

impl<T: Number> Required<'_, T> {
    fn of(&self, kind: &Kind<T>) -> T {
        match (kind.role, kind.switch <= self.scenario.point(kind.role)) {
            (Role::Negative, true) => self.one_minus_w.clone(),
            (Role::Single, true) => self.one_minus_z.clone(),
            (Role::Positive, false) => self.w.clone(),
            _ => T::from(1),
        }
    }
}

impl Kind<Rational> {
    fn estimate(&self) -> Kind<f64> {
        let Self { share, content, role, switch } = self;
        Kind { share: share.to_f64(), content: content.to_f64(), role: *role, switch: *switch }
    }
}
