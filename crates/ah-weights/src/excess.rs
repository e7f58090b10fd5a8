//! The constant Ψ, class by class. `docs/proof.md` proves each term.
//!
//! The *excess* of a class is the required weight of its containers, with the fees of its picks, less
//! the weight of its items.

use std::{
    borrow::Cow,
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
    prices: [T; 2],
}

/// What the term of a mode depends on.
struct Mode<'a, T: Clone> {
    kinds: Cow<'a, [Kind<T>]>,
    /// The index of the price of its tickets, and its fee at the price 1.
    fee: Option<(usize, T)>,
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
    /// then the [settled](Scenario::settled) reserve classes. With tickets the last is the most that
    /// those left over are worth.
    ///
    /// For a large threshold class it is how far its bins can outnumber the weight in them.
    pub fn excess_bounds(&self) -> Vec<Rational> {
        let required = self.required(Rational::clone);
        let round_up =
            |term: Rational| Rational::from((Integer::from((term * GRID).ceil_ref()), GRID));
        let terms = self.rows().map(|(row, class)| {
            let term = |mode: &Class| term(row, &Mode::exact(mode), &required);
            class.modes().map(term).map(round_up).sum()
        });
        terms.chain(self.further_terms().map(round_up)).collect()
    }

    /// The required weight of each container type of a mode, by rising volume, without fees. A large class always
    /// has the types 1 and 2.
    pub fn required_weights(&self, class: &Class) -> Vec<Rational> {
        let required = self.required(Rational::clone);
        class.kinds.iter().map(|kind| required.of(kind)).collect()
    }

    /// The terms of the settled reserve classes. Each has less than one reserved item too few. Then
    /// that of the counters, of which only a low one has a positive price.
    fn further_terms(&self) -> impl Iterator<Item = Rational> {
        let term = |class| (&self.variables.w - self.reserved_weight(class)).complete();
        let price =
            self.variables.prices.iter().max().filter(|_| self.scenario.analysis.has_tickets);
        let terms = self.scenario.settled().iter().map(term).chain(price.cloned());
        terms.map(|term| term.max(Rational::new()))
    }

    fn required<T: Number>(&self, convert: impl Fn(&Rational) -> T) -> Required<'_, T> {
        let rest = |weight: &Rational| convert(&(Rational::ONE - weight).complete());
        Required {
            scenario: self.scenario,
            w: convert(&self.variables.w),
            one_minus_w: rest(&self.variables.w),
            one_minus_z: rest(self.variables.z()),
            prices: self.variables.prices.each_ref().map(&convert),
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
        let rough = |class: &Class| class.modes().map(Mode::estimate).collect();
        let modes: Vec<Vec<_>> = self.classes().iter().chain([self.tiny()]).map(rough).collect();
        let estimate = |function: &WeightFunction<'_>| {
            let required = function.required(Rational::to_f64);
            let terms = function
                .rows()
                .zip(&modes)
                .map(|((row, _), modes)| modes.iter().map(|mode| term(row, mode, &required)).sum());
            terms.chain(function.further_terms().map(|term| term.to_f64())).sum()
        };
        let estimates: Vec<f64> = functions.iter().map(estimate).collect();
        // Exact sums take longer than the proof, so only scenarios near the top get one. An estimate
        // misses less than 10⁻⁶ a term by the grid, and a relative 10⁻⁹ by floating point.
        let top = estimates.iter().copied().fold(0.0, f64::max);
        let cutoff = top * (1.0 - 1e-6) - 4e-6 * (modes.len() + self.reserves().len()) as f64;
        let near =
            functions.iter().zip(estimates).filter(|(_, sum)| sum.is_nan() || *sum >= cutoff);
        let sums = near.map(|(function, _)| function.excess_bounds().into_iter().sum());
        sums.max().unwrap_or_default()
    }
}

fn term<T: Number>(row: Row, mode: &Mode<'_, T>, required: &Required<'_, T>) -> T {
    let (kinds, positive) =
        (&mode.kinds, |value: T| if value > T::from(0) { value } else { T::from(0) });
    // A large item pays its own fee, so that changes no excess.
    let fee = mode.fee.as_ref().filter(|_| matches!(row, Row::Tiny | Row::Small));
    let fee = fee.map_or(T::from(0), |(price, fee)| required.prices[*price].clone() * fee.clone());
    let mean =
        |of: &dyn Fn(&Kind<T>) -> T| kinds.iter().map(|k| k.share.clone() * of(k)).sum::<T>();
    let priced = |kind: &Kind<T>| required.of(kind) + fee.clone();
    let weight = mean(&priced) / mean(&|kind| kind.content.clone());
    let surplus = |kind: &Kind<T>| priced(kind) - weight.clone() * kind.content.clone();
    let (first, last) = (&kinds[0], &kinds[kinds.len() - 1]);
    let shares_ahead = || {
        let least = kinds.iter().map(surplus).fold(T::from(0), |a, b| if b < a { b } else { a });
        let ahead =
            |kind: &Kind<T>| (T::from(1) - kind.share.clone()) * (surplus(kind) - least.clone());
        kinds.iter().map(ahead).sum::<T>()
    };
    match row {
        Row::Tiny => shares_ahead() + positive(weight.clone()) * last.content.clone(),
        Row::Small => {
            shares_ahead() + positive(weight.clone()) * (last.content.clone() - T::from(1))
        }
        Row::Large => {
            T::from(2) * positive(surplus(first) - surplus(last)) + T::from(4) * weight.clone()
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

impl<'a> Mode<'a, Rational> {
    fn exact(mode: &'a Class) -> Self {
        let fee = mode.fee().per_price.clone().map(|(counter, fee)| (counter.index(), fee));
        Self { kinds: Cow::from(&mode.kinds), fee }
    }
}

impl Mode<'_, f64> {
    fn estimate(mode: &Class) -> Self {
        let Mode { kinds, fee } = Mode::exact(mode);
        let fee = fee.map(|(price, fee)| (price, fee.to_f64()));
        Self { kinds: kinds.iter().map(Kind::estimate).collect(), fee }
    }
}

impl Kind<Rational> {
    fn estimate(&self) -> Kind<f64> {
        let Self { share, content, role, switch } = self;
        Kind { share: share.to_f64(), content: content.to_f64(), role: *role, switch: *switch }
    }
}
