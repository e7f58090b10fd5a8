//! The numbers in which the checker computes.

use ah_core::Fraction;

/// An exact rational. It is not kept in lowest terms, which saves a gcd at every step.
pub(super) type Q = dashu_ratio::Relaxed;

pub(super) fn exact(number: &Fraction) -> &Q {
    number.as_rbig().as_relaxed()
}
