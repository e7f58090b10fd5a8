//! The caps that a [`Setup`] may have. To add one, describe it here, enforce it in [`keeper`], and
//! name it in the rows of the algorithms that take it.

mod keeper;

pub(crate) use keeper::Caps;
use serde::{Deserialize, Serialize};

use crate::{PackError, Setup};

/// A limit on a packing beside the capacity: see [`Setup::with_cap`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cap {
    /// When an item needs a further bin, the fullest is closed, and among equals the oldest.
    OpenBins,
    /// A bin is closed at so many items, zeros included.
    MaxItems,
}

/// The words for a cap.
pub(crate) struct Words {
    name: &'static str,
    help: &'static str,
    counts: &'static str,
    /// In the message about a state that was saved with another value.
    pub setting: &'static str,
}

impl Cap {
    /// Every cap.
    pub const ALL: &[Self] = &[Self::OpenBins, Self::MaxItems];

    pub(crate) fn words(self) -> Words {
        match self {
            Self::OpenBins => Words {
                name: "open_bins",
                help: "Keep at most so many bins open, and close the fullest to make way",
                counts: "open bins",
                setting: "the cap on open bins",
            },
            Self::MaxItems => Words {
                name: "max_items",
                help: "Close a bin at so many items",
                counts: "items in a bin",
                setting: "the cap on items in a bin",
            },
        }
    }

    /// The error for a setup that does not take it.
    pub(crate) fn refused_by(self, setup: &Setup) -> PackError {
        match self {
            Self::OpenBins if setup.parameters().is_some() => PackError::UnboundedSpace,
            Self::OpenBins => PackError::OpenBins(setup.algorithm()),
            Self::MaxItems if setup.guard().is_some() => PackError::MaxItems("the guard"),
            Self::MaxItems => PackError::MaxItems(setup.algorithm().name()),
        }
    }

    /// Its name as a field or a keyword, such as `open_bins`.
    pub fn name(self) -> &'static str {
        self.words().name
    }

    /// What it does, in one plain line without a full stop.
    pub fn help(self) -> &'static str {
        self.words().help
    }

    /// What it limits, such as "open bins".
    pub fn counts(self) -> &'static str {
        self.words().counts
    }
}
