//! The two kinds of number in which the linear program of a scenario is solved.

use rug::{Complete, Rational};

/// Exact fractions, or floating point where the result is only a proposal.
pub(super) trait Number: Clone + Default + PartialOrd {
    /// Whether comparisons are exact, so that the simplex method always ends.
    const IS_EXACT: bool;

    fn of(value: &Rational) -> Self;

    fn to_rational(&self) -> Rational;

    fn negated(self) -> Self;

    fn over(&self, divisor: &Self) -> Self;

    fn add_product(&mut self, a: &Self, b: &Self);

    /// Whether it is above `other` by more than rounding explains.
    fn exceeds(&self, other: &Self) -> bool;

    /// Whether it is positive, and large enough to divide by.
    fn is_pivot(&self) -> bool;
}

impl Number for Rational {
    const IS_EXACT: bool = true;

    fn of(value: &Rational) -> Self {
        value.clone()
    }

    fn to_rational(&self) -> Rational {
        self.clone()
    }

    fn negated(self) -> Self {
        -self
    }

    fn over(&self, divisor: &Self) -> Self {
        (self / divisor).complete()
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        if !a.is_zero() && !b.is_zero() {
            *self += (a * b).complete();
        }
    }

    fn exceeds(&self, other: &Self) -> bool {
        self > other
    }

    fn is_pivot(&self) -> bool {
        self.cmp0().is_gt()
    }
}

/// It uses only the four basic operations, whose results are the same on every machine.
impl Number for f64 {
    const IS_EXACT: bool = false;

    fn of(value: &Rational) -> Self {
        value.to_f64()
    }

    fn to_rational(&self) -> Rational {
        Rational::from_f64(*self).unwrap_or_default()
    }

    fn negated(self) -> Self {
        -self
    }

    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }

    /// A sum that cancels but for rounding becomes 0, so that ties stay ties.
    fn add_product(&mut self, a: &Self, b: &Self) {
        let sum = *self + a * b;
        *self = if sum.abs() < 1e-13 * self.abs() { 0.0 } else { sum };
    }

    fn exceeds(&self, other: &Self) -> bool {
        *self > other + 1e-10
    }

    fn is_pivot(&self) -> bool {
        *self > 1e-9
    }
}
