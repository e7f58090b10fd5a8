//! The algorithms by name, and what is known of each. It all comes from one [`table`].

mod define;
mod table;

use std::{fmt, str::FromStr};

pub use table::Algorithm;
pub(crate) use table::AnyRule;

use crate::{Cap, Fraction, Setup};

/// What a row of the table says about its algorithm.
pub(crate) struct Facts {
    name: &'static str,
    help: &'static str,
    caps: &'static [Cap],
    takes_expected_items: bool,
    /// For an offline algorithm, the online one that it runs on the items in falling order.
    pub after_sorting: Option<Algorithm>,
    /// Its published asymptotic ratio without caps, and with only a cap of so many open bins.
    pub ratio: fn(&Setup) -> Option<Fraction>,
    pub ratio_with_open_bins: fn(u64) -> Option<Fraction>,
    /// The ratio that `formal/` proves with no constant, without caps and without the guard.
    pub absolute_ratio: Option<Fraction>,
    /// Whether it holds on to every bin that has any room, which saves the guard some work.
    pub keeps_its_bins: bool,
}

impl Facts {
    /// An online algorithm that takes no option, and of which nothing is known.
    fn plain(name: &'static str, help: &'static str) -> Self {
        Self {
            name,
            help,
            caps: &[],
            takes_expected_items: false,
            after_sorting: None,
            ratio: |_| None,
            ratio_with_open_bins: |_| None,
            absolute_ratio: None,
            keeps_its_bins: false,
        }
    }
}

/// What a rule is made from.
pub(crate) struct Given<'a, S> {
    pub setup: &'a Setup,
    pub capacity: &'a S,
    /// The same in the user's unit. A rule that packs by the very number must take it from here.
    pub users_capacity: &'a Fraction,
}

/// The text names no [`Algorithm`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no algorithm is called {0:?}")]
pub struct UnknownAlgorithm(String);

impl Algorithm {
    /// The name that `parse` reads.
    pub fn name(self) -> &'static str {
        self.facts().name
    }

    /// What it does, in one plain line without a full stop.
    pub fn help(self) -> &'static str {
        self.facts().help.trim_matches([' ', '.'])
    }

    /// Whether it places each item before it sees the next.
    pub fn is_online(self) -> bool {
        self.facts().after_sorting.is_none()
    }

    /// Whether it works with this cap. Under the guard no algorithm does.
    pub fn takes(self, cap: Cap) -> bool {
        self.facts().caps.contains(&cap)
    }

    /// Whether it [takes](Algorithm::takes) [`Cap::OpenBins`].
    pub fn takes_open_bins(self) -> bool {
        self.takes(Cap::OpenBins)
    }

    /// Whether it [takes](Algorithm::takes) [`Cap::MaxItems`].
    pub fn takes_max_items(self) -> bool {
        self.takes(Cap::MaxItems)
    }

    /// Whether it makes use of [`Setup::with_expected_items`]. The others ignore that.
    pub fn takes_expected_items(self) -> bool {
        self.facts().takes_expected_items
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = UnknownAlgorithm;

    fn from_str(name: &str) -> Result<Self, UnknownAlgorithm> {
        let found = Self::ALL.iter().find(|algorithm| algorithm.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| UnknownAlgorithm(name.into()))
    }
}
