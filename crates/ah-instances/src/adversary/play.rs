//! Playing a construction against a packer, whose word is not taken for anything.

use ah_core::{BinId, Fraction, PackError, Packer, Size};

use super::Construction;

/// How a packer fared against a [`Construction`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Play {
    batch: u64,
    moments: Vec<Moment>,
    /// An index into `moments`.
    worst: usize,
}

/// The packing at the end of a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Moment {
    /// The size of this batch's items.
    pub size: u64,
    /// The items so far.
    pub items: u64,
    /// The bins that the packer has put them in.
    pub bins: u64,
    /// The fewest bins that hold them.
    pub optimum: u64,
}

/// Why a play has no result. Items count from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum PlayError {
    #[error("a batch has from 1 to {max} items, not {0}", max = Construction::MAX_BATCH)]
    Batch(u64),
    #[error("the construction needs a packer of capacity {0}")]
    Capacity(u64),
    #[error("the construction needs a packer that has no items yet")]
    Used,
    #[error("the packer refused item {item}: {error}")]
    Refused { item: u64, error: PackError },
    #[error("the packer put item {item} in bin {bin}, but the next new bin is {next}")]
    SkippedBin { item: u64, bin: BinId, next: BinId },
    #[error("the packer put item {item}, of size {size}, in bin {bin}, which has room for {room}")]
    Overfull { item: u64, size: u64, bin: BinId, room: u64 },
}

impl Construction {
    /// The longest batch that [`Construction::play`] may be asked for.
    pub const MAX_BATCH: u64 = 10_000_000;

    /// Sends all batches to a new packer of this [capacity](Construction::capacity), and finds the
    /// one after which to stop. An online packer would have done the same up to there.
    ///
    /// `batch` is the number of items of each size. It is rounded up until the optimal bins come out
    /// even, and an [absolute](Construction::is_absolute) construction keeps its own.
    ///
    /// # Errors
    /// `batch` is out of range, the packer is not as described, or it refuses an item or breaks a
    /// rule of packing.
    pub fn play<S, P>(self, packer: &mut P, batch: u64) -> Result<Play, PlayError>
    where
        S: Size + From<u64>,
        P: Packer<S> + ?Sized,
    {
        if !(1..=Self::MAX_BATCH).contains(&batch) {
            return Err(PlayError::Batch(batch));
        }
        let mut referee = Referee::new(packer, self.capacity())?;
        let batch = if self.is_absolute() { 1 } else { batch }.next_multiple_of(self.period());
        let mut moments = Vec::new();
        for (size, per_bin) in self.items().iter().map(|item| item.size).zip(self.per_bin()) {
            (0..batch).try_for_each(|_| referee.send(packer, size))?;
            let (items, bins) = (referee.items, referee.bins());
            moments.push(Moment { size, items, bins, optimum: batch / per_bin });
        }
        let worst = (0..moments.len()).rev().max_by_key(|&at| moments[at].ratio()).unwrap_or(0);
        Ok(Play { batch, moments, worst })
    }
}

impl Play {
    /// The first moment with the highest ratio, at which the adversary stops.
    pub fn worst(&self) -> Moment {
        self.moments[self.worst]
    }

    /// The end of every batch, also of those after the worst.
    pub fn moments(&self) -> &[Moment] {
        &self.moments
    }

    /// The input up to the worst moment.
    pub fn sizes(&self) -> impl Iterator<Item = u64> {
        let batches = self.moments[..=self.worst].iter();
        batches.flat_map(|moment| (0..self.batch).map(|_| moment.size))
    }
}

impl Moment {
    /// The bins divided by the optimum.
    pub fn ratio(&self) -> Fraction {
        Fraction::new(self.bins, self.optimum).unwrap_or(Fraction::ONE)
    }
}

/// Keeps its own record of a packer's bins.
struct Referee {
    capacity: u64,
    items: u64,
    rooms: Vec<u64>,
}

impl Referee {
    fn new<S: Size>(packer: &(impl Packer<S> + ?Sized), capacity: u64) -> Result<Self, PlayError> {
        if packer.capacity().to_fraction() != capacity.into() {
            return Err(PlayError::Capacity(capacity));
        }
        if packer.bins() > 0 {
            return Err(PlayError::Used);
        }
        Ok(Self { capacity, items: 0, rooms: Vec::new() })
    }

    fn bins(&self) -> u64 {
        self.rooms.len() as u64
    }

    fn send<S: Size + From<u64>>(
        &mut self,
        packer: &mut (impl Packer<S> + ?Sized),
        size: u64,
    ) -> Result<(), PlayError> {
        let (item, next) = (self.items, BinId(self.bins()));
        let bin = packer.pack(size.into()).map_err(|error| PlayError::Refused { item, error })?.bin;
        if bin > next {
            return Err(PlayError::SkippedBin { item, bin, next });
        }
        self.rooms.extend((bin == next).then_some(self.capacity));
        let room = &mut self.rooms[bin.0 as usize];
        *room =
            room.checked_sub(size).ok_or(PlayError::Overfull { item, size, bin, room: *room })?;
        self.items += 1;
        Ok(())
    }
}
