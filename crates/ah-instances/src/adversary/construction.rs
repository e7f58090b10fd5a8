//! The constructions: their sizes, and the weights that prove their floors.

use std::{fmt, str::FromStr};

/// An input on one of whose prefixes every online algorithm does badly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// Yao's: sizes just above 1/7, 1/3 and 1/2.
    Yao,
    /// Van Vliet's: sizes just above 1/1807, 1/43, 1/7, 1/3 and 1/2.
    VanVliet,
    /// That of Balogh, Békési and Galambos: sizes just above 1/295, 1/49, 1/7, 1/3 and 1/2.
    BaloghBekesiGalambos,
    /// Zhang's: six items of each of Yao's sizes. Its floor is one for the absolute ratio only.
    Zhang,
}

/// The text names no [`Construction`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no construction is called {0:?}")]
pub struct UnknownConstruction(String);

/// The items of one batch.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub size: u64,
    pub weight: u64,
}

const fn item(size: u64, weight: u64) -> Item {
    Item { size, weight }
}

const YAO: &[Item] = &[item(6, 1), item(14, 2), item(21, 2)];
const VAN_VLIET: &[Item] = &[
    item(1806, 1),
    item(75_894, 42),
    item(466_206, 252),
    item(1_087_814, 504),
    item(1_631_721, 504),
];
const BALOGH_BEKESI_GALAMBOS: &[Item] =
    &[item(1177, 1), item(7087, 6), item(49_603, 42), item(115_739, 84), item(173_608, 84)];

impl Construction {
    /// Every construction.
    pub const ALL: &[Self] = &[Self::Yao, Self::VanVliet, Self::BaloghBekesiGalambos, Self::Zhang];

    /// The name that `parse` reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Yao => "yao",
            Self::VanVliet => "van-vliet",
            Self::BaloghBekesiGalambos => "balogh-bekesi-galambos",
            Self::Zhang => "zhang",
        }
    }

    /// The size of a bin, which one item of each batch fills exactly.
    pub fn capacity(self) -> u64 {
        self.items().iter().map(|item| item.size).sum()
    }

    /// Whether its batches have one fixed length. Its floor then says nothing of the asymptotic
    /// ratio, which allows a constant number of bins more.
    pub fn is_absolute(self) -> bool {
        self == Self::Zhang
    }

    /// By rising size.
    pub(super) fn items(self) -> &'static [Item] {
        match self {
            Self::Yao | Self::Zhang => YAO,
            Self::VanVliet => VAN_VLIET,
            Self::BaloghBekesiGalambos => BALOGH_BEKESI_GALAMBOS,
        }
    }

    /// After each batch, how many items of each size so far share an optimal bin. Each of these
    /// numbers divides the first.
    pub(super) fn per_bin(self) -> impl Iterator<Item = u64> {
        self.items().iter().scan(0, move |one_of_each, item| {
            *one_of_each += item.size;
            Some(self.capacity() / *one_of_each)
        })
    }

    /// The shortest batch that fills all optimal bins alike.
    pub(super) fn period(self) -> u64 {
        self.per_bin().next().unwrap_or(1)
    }
}

impl fmt::Display for Construction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Construction {
    type Err = UnknownConstruction;

    fn from_str(name: &str) -> Result<Self, UnknownConstruction> {
        let found = Self::ALL.iter().find(|known| known.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| UnknownConstruction(name.into()))
    }
}
