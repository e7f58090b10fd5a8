//! A weight as a linear function of the variables.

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

/// `affine + per_discount · (w − z)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formula {
    /// The value where z = w.
    pub affine: Affine,
    /// The coefficient of the [discount](Variables::discount), if the weight depends on z.
    pub per_discount: Option<Rational>,
}

impl Formula {
    /// The value under these variables.
    pub fn at(&self, variables: &Variables) -> Rational {
        let plain = self.affine.at(&variables.w);
        match &self.per_discount {
            Some(factor) => plain + variables.discount() * factor,
            None => plain,
        }
    }
}

impl From<Affine> for Formula {
    fn from(affine: Affine) -> Self {
        Self { affine, per_discount: None }
    }
}
