//! The worst case that holds for a [`Setup`].

use std::fmt;

use crate::{Bound, Cap, Fraction, GuardSettings, Setup, guard::MOST_RECOVERED};

/// How far a packer can be from the optimum, on each instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Guarantee {
    /// bins ≤ `ratio` · OPT + `constant` on every input, by a certificate.
    #[non_exhaustive]
    Certified {
        /// The ratio R.
        ratio: Fraction,
        /// Ψ, and under the guard all of its slack.
        constant: Fraction,
    },
    /// This asymptotic ratio is in the literature.
    Published(Fraction),
    /// No certificate is at hand for these parameters, or none for the guard at this fill.
    Uncertified,
    /// The heuristic has no stated ratio without the guard.
    Unguarded,
    /// No ratio is stated for the algorithm with these caps.
    Capped,
    /// bins ≤ this ratio · OPT on every input, with no constant, by a proof in Coq.
    Absolute(Fraction),
}

impl Guarantee {
    /// The asymptotic ratio, if there is one.
    pub fn ratio(&self) -> Option<&Fraction> {
        match self {
            Self::Certified { ratio, .. } | Self::Published(ratio) | Self::Absolute(ratio) => {
                Some(ratio)
            }
            _ => None,
        }
    }

    /// The additive constant, if it is known.
    pub fn constant(&self) -> Option<&Fraction> {
        match self {
            Self::Certified { constant, .. } => Some(constant),
            Self::Absolute(_) => Some(const { &Fraction::ZERO }),
            _ => None,
        }
    }

    /// What a bound says of Advanced Harmonic, alone or as the fallback of a guard.
    pub(crate) fn certified(bound: Option<Bound>, guard: Option<&GuardSettings>) -> Self {
        let slack =
            |guard: &GuardSettings| Fraction::from(guard.slack()) + Fraction::from(MOST_RECOVERED);
        match bound.filter(|bound| guard.is_none_or(|guard| guard.is_covered_by(bound))) {
            Some(Bound { ratio, constant, .. }) => {
                Self::Certified { ratio, constant: constant + guard.map_or(Fraction::ZERO, slack) }
            }
            None => Self::Uncertified,
        }
    }
}

impl fmt::Display for Guarantee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Certified { ratio, constant } => {
                write!(
                    f,
                    "bins ≤ {} · OPT + {} on every input",
                    ratio.decimal_up(8),
                    constant.ceil()
                )
            }
            Self::Published(ratio) => {
                write!(
                    f,
                    "bins ≤ {} · OPT + a constant (published ratio {ratio})",
                    ratio.decimal_up(5)
                )
            }
            Self::Absolute(ratio) => write!(f, "bins ≤ {ratio} · OPT on every input"),
            Self::Uncertified => f.write_str("none is certified"),
            Self::Unguarded => f.write_str("none without the guard"),
            Self::Capped => f.write_str("none is stated under these caps"),
        }
    }
}

impl Setup {
    /// The worst case of the packers that it builds, with all of its settings.
    ///
    /// ```
    /// use ah_core::{Algorithm, GuardSettings, Setup};
    ///
    /// let guarantee = Setup::new(Algorithm::Adaptive).guarded(GuardSettings::default()).guarantee();
    /// assert!(guarantee.ratio().unwrap().to_f64() < 1.6);
    /// ```
    pub fn guarantee(&self) -> Guarantee {
        match self.classic_ratio() {
            Some(ratio) => Guarantee::Published(ratio),
            None if self.is_capped() => Guarantee::Capped,
            None if self.parameters().is_none() => self
                .algorithm()
                .facts()
                .absolute_ratio
                .map_or(Guarantee::Unguarded, Guarantee::Absolute),
            None => Guarantee::certified(self.bound(), self.guard()),
        }
    }

    /// The asymptotic worst-case ratio that the literature proves for a classic without the guard.
    /// That of Advanced Harmonic and of the guard comes from a certificate instead.
    pub fn classic_ratio(&self) -> Option<Fraction> {
        let facts = self.algorithm().facts();
        match Vec::from_iter(&self.caps)[..] {
            _ if self.guard().is_some() => None,
            [] => (facts.ratio)(self),
            [(Cap::OpenBins, &bins)] if bins > 0 => (facts.ratio_with_open_bins)(bins),
            _ => None,
        }
    }
}
