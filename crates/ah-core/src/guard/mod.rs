//! The guard: a heuristic's packing on ordinary data, with a worst case near Advanced Harmonic's.

mod budget;
mod custom;
mod fallback;
mod loans;
mod name;
mod saving;

pub(crate) use budget::{LEAST_UNITS, MOST_RECOVERED};
pub use custom::{Guard, Heuristic};
pub(crate) use fallback::Fallback;
pub(crate) use loans::Borrowing;

use crate::{Bound, Credit, Fraction, PackError};

/// When the guard steps in. The heuristic may have at most
///
/// `slack` + 4 · (binary digits of the number of diverted items) + (the credit of its items)
///
/// bins. An item's credit is its size / (`fill` · capacity), and for a large one the further
/// [`Credit`] that the certificate of the parameters allows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GuardSettings {
    fill: Fraction,
    slack: u64,
}

impl GuardSettings {
    /// A fill f and a slack K.
    ///
    /// # Errors
    /// The fill is not in (0, 1].
    pub fn new(fill: Fraction, slack: u64) -> Result<Self, PackError> {
        if Fraction::ZERO < fill && fill <= Fraction::ONE {
            Ok(Self { fill, slack })
        } else {
            Err(PackError::Fill(fill.into()))
        }
    }

    /// How full the heuristic's bins must be on average, f.
    pub fn fill(&self) -> &Fraction {
        &self.fill
    }

    /// How many bins it may have beyond that, K.
    pub fn slack(&self) -> u64 {
        self.slack
    }

    /// A bound for one fill holds for every higher fill.
    pub(crate) fn is_covered_by(&self, bound: &Bound) -> bool {
        bound.fill.as_ref().is_some_and(|fill| *fill <= self.fill)
    }

    /// The credits that this bound lets the guard give.
    pub(crate) fn credits(&self, bound: Option<&Bound>) -> Vec<Credit> {
        bound
            .filter(|bound| self.is_covered_by(bound))
            .map_or(Vec::new(), |bound| bound.credits.clone())
    }
}

impl Default for GuardSettings {
    /// Fill 9/10 and slack 64.
    fn default() -> Self {
        Self { fill: Fraction::constant(9, 10), slack: 64 }
    }
}
