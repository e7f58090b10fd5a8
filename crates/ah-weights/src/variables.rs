//! The free values of a weight function, and the rules that they must meet (section 4.3.2).

use std::fmt;

use rug::{Complete, Rational};

/// The free values of a weight function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variables {
    /// The weight of a positive container that is surely matched. Its partner weighs 1 − w.
    pub w: Rational,
    /// The weight of a reserved item that is surely matched, if it is not w. A matched container of
    /// one large item weighs 1 − z.
    pub z: Option<Rational>,
    /// u and v: the weights of the threshold class's items up to size 1 − a, and above it.
    pub threshold: Option<(Rational, Rational)>,
}

impl Variables {
    /// For a scenario below 1/3.
    pub fn new(w: impl Into<Rational>) -> Self {
        Self { w: w.into(), z: None, threshold: None }
    }

    /// For any scenario. One below 1/3 ignores u and v.
    pub fn with_threshold(
        w: impl Into<Rational>,
        u: impl Into<Rational>,
        v: impl Into<Rational>,
    ) -> Self {
        Self { threshold: Some((u.into(), v.into())), ..Self::new(w) }
    }

    /// The same values with this z. A set without reserves ignores it, since z = w is best there.
    #[must_use]
    pub fn with_z(self, z: impl Into<Rational>) -> Self {
        Self { z: Some(z.into()), ..self }
    }

    /// z, which is w unless it is given.
    pub fn z(&self) -> &Rational {
        self.z.as_ref().unwrap_or(&self.w)
    }

    /// w − z.
    pub fn discount(&self) -> Rational {
        (&self.w - self.z()).complete()
    }
}

/// A condition of the proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// 0 ≤ w ≤ 1.
    RangeOfW,
    /// 0 ≤ u ≤ v ≤ 1.
    OrderOfUAndV,
    /// Enough weight when single items are matched.
    MatchedSingles,
    /// Enough weight when they are not, and each pair has an item above 1 − a.
    BiggerPairs,
    /// Enough weight when they are not, and each pair is matched.
    MatchedPairs,
    /// ρ ≤ 2.
    SandDensity,
    /// 0 ≤ z ≤ w.
    RangeOfZ,
    /// [`Rule::MatchedSingles`] where z is not w.
    DiscountedSingles,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::RangeOfW => "0 ≤ w ≤ 1",
            Self::OrderOfUAndV => "0 ≤ u ≤ v ≤ 1",
            Self::MatchedSingles => "u·(1 + α₂) + w·α₁ ≥ 1",
            Self::BiggerPairs => "u·α₂ + v ≥ 1",
            Self::MatchedPairs => "v·α₁ + 2·u·α₂ + (1 − w)·α₂ ≥ 1",
            Self::SandDensity => "ρ ≤ 2",
            Self::RangeOfZ => "0 ≤ z ≤ w",
            Self::DiscountedSingles => "u·(1 + α₂) + z·α₁ ≥ 1",
        })
    }
}

/// A rule as a linear inequality.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraint {
    /// The rule that it states.
    pub rule: Rule,
    /// The coefficients of w, u and v.
    pub coefficients: [Rational; 3],
    /// The coefficient of the [discount](Variables::discount) w − z.
    pub per_discount: Rational,
    /// The least value of the sum.
    pub least: Rational,
}

/// Why values give no valid weight function.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WeightError {
    /// The threshold class is large.
    #[error("u and v are needed, since x ≥ 1/3")]
    MissingThreshold,
    /// The values break this rule.
    #[error("{0} does not hold")]
    Broken(Rule),
}
