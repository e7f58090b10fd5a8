//! The algorithms that a job can run: those of `ah-core`, and the search of `ah-fewest`.

use std::{fmt, str::FromStr};

use ah_core::{Algorithm, Cap, UnknownAlgorithm};

/// What a user chooses by the name of an algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// One pass over the items, by fixed rules.
    Pass(Algorithm),
    /// A search for the fewest bins, with a proved lower bound.
    Fewest,
}

impl Strategy {
    /// Every strategy.
    pub fn all() -> impl Iterator<Item = Self> {
        Algorithm::ALL.iter().copied().map(Self::Pass).chain([Self::Fewest])
    }

    /// The name that `parse` reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pass(algorithm) => algorithm.name(),
            Self::Fewest => "fewest",
        }
    }

    /// What it does, in one line.
    pub fn help(self) -> &'static str {
        match self {
            Self::Pass(algorithm) => algorithm.help(),
            Self::Fewest => "Offline: searches for the fewest bins, and proves a lower bound",
        }
    }

    /// Whether it places each item before it sees the next.
    pub fn is_online(self) -> bool {
        self.first_pass().is_online()
    }

    /// Whether it works with this cap.
    pub fn takes(self, cap: Cap) -> bool {
        self.first_pass().takes(cap)
    }

    /// The algorithm that it starts with. It is never worse, so it has that one's guarantee.
    pub(crate) fn first_pass(self) -> Algorithm {
        match self {
            Self::Pass(algorithm) => algorithm,
            Self::Fewest => Algorithm::BestFitDecreasing,
        }
    }
}

impl Default for Strategy {
    fn default() -> Self {
        Self::Pass(Algorithm::default())
    }
}

impl From<Algorithm> for Strategy {
    fn from(algorithm: Algorithm) -> Self {
        Self::Pass(algorithm)
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Strategy {
    type Err = UnknownAlgorithm;

    fn from_str(name: &str) -> Result<Self, UnknownAlgorithm> {
        let is_fewest = name.eq_ignore_ascii_case(Self::Fewest.name());
        if is_fewest { Ok(Self::Fewest) } else { name.parse().map(Self::Pass) }
    }
}
