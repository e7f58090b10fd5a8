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
    /// u and v for the answering mode of that class, if they are others.
    pub answering: Option<(Rational, Rational)>,
    /// The prices of D tickets of the counters A and B.
    pub prices: [Rational; 2],
}

impl Variables {
    /// For a scenario below 1/3.
    pub fn new(w: impl Into<Rational>) -> Self {
        Self { w: w.into(), z: None, threshold: None, answering: None, prices: Default::default() }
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

    /// The same values with these prices of the counters A and B. A set without tickets ignores them.
    #[must_use]
    pub fn with_prices(self, a: impl Into<Rational>, b: impl Into<Rational>) -> Self {
        Self { prices: [a.into(), b.into()], ..self }
    }

    /// u and v for the mode with this index: 0 is plain, and 1 answering.
    pub fn threshold_of(&self, mode: usize) -> Option<&(Rational, Rational)> {
        self.answering.as_ref().filter(|_| mode > 0).or(self.threshold.as_ref())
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
    /// −1 ≤ p ≤ 1 for both prices.
    RangeOfPrices,
    /// A price is at most 0 unless the scenario says that its counter is low.
    SignOfPrices,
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
            Self::RangeOfPrices => "−1 ≤ p ≤ 1",
            Self::SignOfPrices => "p ≤ 0 for a counter that is not low",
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
    /// The u and v of the answering mode break this rule.
    #[error("{0} does not hold in the answering mode")]
    BrokenInAnswering(Rule),
}
