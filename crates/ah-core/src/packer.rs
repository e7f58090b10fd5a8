//! What every online packer has in common: the trait, its answers and its errors.

use std::fmt;

use crate::{Algorithm, Fraction, Size, StateError};

/// An online packer: one item in, its bin out.
///
/// An item of size zero joins the bin used last, even a finished one. If zeros come first they take
/// bin 0, which the next item shares, so zeros cost a bin only when nothing else arrives. Under a
/// cap, a zero counts as an item and joins only an open bin.
pub trait Packer<S: Size> {
    /// Places an item for good.
    ///
    /// # Errors
    /// A size that is negative or above the capacity is refused, and the packer stays as it was.
    fn pack(&mut self, size: S) -> Result<Placement, PackError>;

    /// How many bins have been used.
    fn bins(&self) -> u64;

    /// The size of every bin.
    fn capacity(&self) -> &S;
}

/// A bin's number. Bins count from 0 in order of opening, and stay below 2⁶².
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BinId(pub u64);

impl fmt::Display for BinId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Where an item went.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Placement {
    /// The item's bin.
    pub bin: BinId,
    /// The lowest bit tells whether the item's own bin is finished. The others are 0, or one more
    /// than the number of another finished bin. So a placement fits two registers.
    finished: u64,
}

impl Placement {
    /// A placement in `bin`, which is `finished` or not.
    #[inline]
    pub fn new(bin: BinId, finished: bool) -> Self {
        Self { bin, finished: finished.into() }
    }

    /// A placement in `bin` that finishes any bin, or none.
    #[inline]
    pub fn finishing(bin: BinId, finished: Option<BinId>) -> Self {
        Self::new(bin, finished == Some(bin)).closing(finished.filter(|&other| other != bin))
    }

    /// The same placement, which also finishes another bin.
    #[inline]
    pub(crate) fn closing(self, other: Option<BinId>) -> Self {
        Self { finished: self.finished | other.map_or(0, |bin| bin.0.wrapping_add(1) << 1), ..self }
    }

    /// The bin that was closed to make way.
    #[inline]
    pub(crate) fn closed(&self) -> Option<BinId> {
        (self.finished >> 1).checked_sub(1).map(BinId)
    }

    /// Whether the item's own bin is finished.
    #[inline]
    pub(crate) fn is_finished(&self) -> bool {
        self.finished & 1 == 1
    }

    /// A bin that will take no further item of positive size, and that the packer has forgotten.
    /// It is the item's own bin, or one that was closed to make way. No bin is named twice.
    /// Under a cap one item can finish both: see [`Placement::all_finished`].
    #[inline]
    pub fn finished(&self) -> Option<BinId> {
        self.all_finished().next()
    }

    /// The bin that was closed to make way, if any, and then the item's own if that is finished.
    #[inline]
    pub fn all_finished(&self) -> impl Iterator<Item = BinId> + use<> {
        self.closed().into_iter().chain(self.is_finished().then_some(self.bin))
    }
}

impl fmt::Debug for Placement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Placement")
            .field("bin", &self.bin)
            .field("finished", &self.finished())
            .finish()
    }
}

/// Why a packer cannot be made, or cannot take an item.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PackError {
    /// The capacity is zero or negative.
    #[error("the capacity must be positive, not {0}")]
    Capacity(Box<Fraction>),
    /// The size is below zero.
    #[error("size {0} is negative")]
    Negative(Box<Fraction>),
    /// The item is larger than a bin.
    #[error("size {size} exceeds the capacity {capacity}")]
    Oversize {
        /// The item's size.
        size: Box<Fraction>,
        /// The size of a bin.
        capacity: Box<Fraction>,
    },
    /// The algorithm of this name was asked to pack item by item.
    #[error("{0} is offline: it needs all items before it places one")]
    Offline(&'static str),
    /// Harmonic-k was asked for with this k.
    #[error("Harmonic needs from 2 to {max} classes, not {0}", max = crate::Setup::MAX_HARMONIC_CLASSES)]
    HarmonicClasses(u32),
    /// The guard's fill is out of range.
    #[error("the fill {0} is not in (0, 1]")]
    Fill(Box<Fraction>),
    /// A guarded heuristic named a bin that is not its own, or is finished.
    #[error("the heuristic named bin {0}, which is not one of its unfinished bins")]
    UnknownBin(BinId),
    /// A guarded heuristic named a bin that is too full.
    #[error("the heuristic named bin {0}, which has no room for the item")]
    OverfullBin(BinId),
    /// A cap is zero.
    #[error("a cap on open bins, or on the items in a bin, must be at least 1")]
    ZeroCap,
    /// Advanced Harmonic or the guard was given a cap on open bins.
    #[error(
        "Advanced Harmonic and the guard need unboundedly many open bins: with a cap, no algorithm \
         has a ratio below 1.691; use best-fit without the guard, which keeps 1.7 from 2 open bins on"
    )]
    UnboundedSpace,
    /// This algorithm has no rule for a cap on open bins.
    #[error("{0} takes no cap on open bins; use first-fit, best-fit or adaptive")]
    OpenBins(Algorithm),
    /// The guard, or an algorithm that sorts items into classes, was given a cap on the items in a bin.
    #[error(
        "{0} takes no cap on the items in a bin, since it counts on filling bins by size alone; use \
         best-fit or adaptive, without the guard"
    )]
    MaxItems(&'static str),
    /// A saved state cannot be resumed.
    #[error(transparent)]
    State(#[from] StateError),
}

impl PackError {
    /// The error for a size outside [0, capacity].
    #[cold]
    #[inline(never)]
    pub(crate) fn refusing<S: Size>(size: &S, capacity: &S) -> Self {
        if *size < S::ZERO {
            Self::Negative(size.to_fraction().into())
        } else {
            Self::Oversize {
                size: size.to_fraction().into(),
                capacity: capacity.to_fraction().into(),
            }
        }
    }
}

/// The bookkeeping that all packers share: it checks sizes, places zeros and numbers bins.
#[derive(Clone, Debug)]
pub(crate) struct Ledger<S> {
    pub(crate) capacity: S,
    pub(crate) opened: u64,
    pub(crate) last: Option<BinId>,
}

impl<S: Size> Ledger<S> {
    pub(crate) fn new(capacity: S) -> Result<Self, PackError> {
        if capacity <= S::ZERO {
            return Err(PackError::Capacity(capacity.to_fraction().into()));
        }
        Ok(Self { capacity, opened: 0, last: None })
    }

    /// Whether the size is in (0, capacity], and so for the algorithm to place.
    #[inline]
    pub(crate) fn is_ordinary(&self, size: &S) -> bool {
        *size > S::ZERO && *size <= self.capacity
    }

    /// The answer to a size that is not ordinary. It is inlined, or a caller's result could not
    /// stay in registers.
    #[inline(always)]
    pub(crate) fn zero_or_error(&mut self, size: &S) -> Result<Placement, PackError> {
        std::hint::cold_path();
        if *size == S::ZERO {
            return Ok(Placement::new(*self.last.get_or_insert_default(), false));
        }
        Err(PackError::refusing(size, &self.capacity))
    }

    /// The error for the first size that a packer would refuse.
    pub(crate) fn admit_all(&self, sizes: &[S]) -> Result<(), PackError> {
        let refused = sizes.iter().find(|&size| *size != S::ZERO && !self.is_ordinary(size));
        refused.map_or(Ok(()), |size| Err(PackError::refusing(size, &self.capacity)))
    }

    #[inline]
    pub(crate) fn open(&mut self) -> BinId {
        self.opened += 1;
        BinId(self.opened - 1)
    }

    #[inline]
    pub(crate) fn record(&mut self, placement: Placement) -> Placement {
        self.last = Some(placement.bin);
        placement
    }

    pub(crate) fn bins(&self) -> u64 {
        self.opened.max(self.last.is_some().into())
    }
}
