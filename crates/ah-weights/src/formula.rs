//! A weight as a linear function of the variables.

use ah_core::parameters::Side;
use rug::{Complete, Rational};

use crate::Variables;

/// `base + slope · w`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Affine {
    /// The value at w = 0.
    pub base: Rational,
    /// The change from w = 0 to w = 1.
    pub slope: Rational,
}

impl Affine {
    /// The value at `w`.
    pub fn at(&self, w: &Rational) -> Rational {
        (&self.slope * w).complete() + &self.base
    }
}

/// `affine + per_discount · (w − z) + per_price · p`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formula {
    /// The value where z = w.
    pub affine: Affine,
    /// The coefficient of the [discount](Variables::discount), if the weight depends on z.
    pub per_discount: Option<Rational>,
    /// The counter on whose price p the weight depends, if any, and the coefficient.
    pub per_price: Option<(Side, Rational)>,
}

impl Formula {
    /// The value under these variables.
    pub fn at(&self, variables: &Variables) -> Rational {
        let mut value = self.affine.at(&variables.w);
        if let Some(factor) = &self.per_discount {
            value += variables.discount() * factor;
        }
        if let Some((counter, factor)) = &self.per_price {
            value += (&variables.prices[counter.index()] * factor).complete();
        }
        value
    }
}

impl From<Affine> for Formula {
    fn from(affine: Affine) -> Self {
        Self { affine, per_discount: None, per_price: None }
    }
}
