//! Bins sorted into a bounded number of levels by their free room, for Sum of Squares and `adaptive`.
//!
//! Levels only guide a choice. Whether an item fits is always decided on its exact size.

use std::collections::BTreeSet;

use crate::{
    BinId, Placement, Size, StateError,
    rule::Supply,
    size::Arithmetic,
    state::{OpenBin, with_room},
};

/// Sizes are measured in 2⁻³² of a level, rounded down.
pub(crate) const FINE: u32 = 32;

/// A bin's room, its name, and the measure of its room.
type Entry<S> = (S, BinId, u64);

#[derive(Clone, Debug)]
pub(crate) struct Levels<S> {
    /// Level l has the rooms from l to l + 1 times capacity / levels.
    bins: Vec<BTreeSet<Entry<S>>>,
    /// The number of bins in each level, and the least measure among them.
    summaries: Vec<(i64, u64)>,
    /// A bit for each level that has a bin.
    occupied: Vec<u64>,
    len: u64,
}

/// A bin that fits an item: the one with the least room in its level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub level: usize,
    /// The measure of the room that would be left.
    pub left: u64,
}

impl<S: Size> Levels<S> {
    pub fn new(count: usize) -> Self {
        Self {
            bins: vec![BTreeSet::new(); count],
            summaries: vec![(0, 0); count],
            occupied: vec![0; count.div_ceil(64)],
            len: 0,
        }
    }

    /// Sorts the bins into another number of levels.
    pub fn regrid(&mut self, count: usize, capacity: &S) {
        for (room, bin, _) in std::mem::replace(self, Self::new(count)).bins.into_iter().flatten() {
            self.insert(room, bin, capacity);
        }
    }

    /// The measure of a whole bin.
    pub fn whole(&self) -> u64 {
        (self.bins.len() as u64) << FINE
    }

    /// The measure of a size up to the capacity. It is the same for every type of size.
    #[inline]
    pub fn measure(&self, size: &S, capacity: &S) -> u64 {
        Self::measure_in(self.bins.len(), size, capacity)
    }

    /// The same for so many levels.
    #[inline]
    pub fn measure_in(count: usize, size: &S, capacity: &S) -> u64 {
        let whole = (count as u64) << FINE;
        match size.index().zip(capacity.index()) {
            Some((size, capacity)) => {
                (u128::from(size) * u128::from(whole) / u128::from(capacity)) as u64
            }
            None => whole.portion(&(size.to_fraction() / capacity.to_fraction())),
        }
    }

    /// The number of bins.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// The number of bins in a level. A whole bin's level, one past the last, has none.
    #[inline]
    pub fn count(&self, level: usize) -> i64 {
        self.summaries.get(level).map_or(0, |summary| summary.0)
    }

    /// The levels that have bins, ascending, each with their number and their least measure.
    #[inline]
    pub fn occupied(&self) -> impl Iterator<Item = (usize, i64, u64)> {
        self.occupied_from(0).map(|level| (level, self.summaries[level].0, self.summaries[level].1))
    }

    #[inline(always)]
    fn occupied_from(&self, level: usize) -> impl Iterator<Item = usize> {
        let words = &self.occupied;
        let mut at = level / 64;
        let mut word = words.get(at).map_or(0, |word| word & (!0 << (level % 64)));
        std::iter::from_fn(move || {
            while word == 0 {
                at += 1;
                word = *words.get(at)?;
            }
            let level = 64 * at + word.trailing_zeros() as usize;
            word &= word - 1;
            Some(level)
        })
    }

    /// One bin from each level that has a fitting one, from the fullest on.
    #[inline(always)]
    pub fn choices(&self, size: &S, measure: u64) -> impl Iterator<Item = Choice> {
        let own = (measure >> FINE) as usize;
        let tight = self.first_fitting(own, size).map(|bin| bin.2);
        self.occupied_from(own + usize::from(tight.is_none())).map(move |level| {
            let room = tight.filter(|_| level == own).unwrap_or(self.summaries[level].1);
            Choice { level, left: room - measure }
        })
    }

    /// Puts the item into the bin of the [`Choice`] at this level, or without one into a new bin.
    /// It also returns the level that the bin has then, unless it is full.
    #[inline]
    pub fn place<B: Supply<S>>(
        &mut self,
        size: &S,
        level: Option<usize>,
        supply: &mut B,
    ) -> Result<(Placement, Option<usize>), B::Denial> {
        let chosen = level.and_then(|level| self.first_fitting(level, size)).cloned();
        let (room, bin) = supply.grant(chosen.as_ref().map(|bin| (&bin.0, bin.1)), size)?;
        if let Some(chosen) = chosen {
            self.remove(&chosen);
        }
        let level = (room > S::ZERO).then(|| self.insert(room, bin, supply.capacity()));
        Ok((Placement::new(bin, level.is_none()), level))
    }

    /// Drops a bin, and returns the level that it had.
    pub fn forget(&mut self, room: &S, bin: BinId, capacity: &S) -> Option<usize> {
        self.remove(&(room.clone(), bin, self.measure(room, capacity)))
    }

    pub fn bins(&self) -> Vec<OpenBin<S>> {
        self.bins.iter().flatten().map(|bin| OpenBin::plain((bin.0.clone(), bin.1))).collect()
    }

    pub fn restore(&mut self, bins: Vec<OpenBin<S>>, capacity: &S) -> Result<(), StateError> {
        with_room(bins)?.for_each(|(room, bin)| _ = self.insert(room, bin, capacity));
        Ok(())
    }

    fn insert(&mut self, room: S, bin: BinId, capacity: &S) -> usize {
        let measure = self.measure(&room, capacity);
        let level = (measure >> FINE) as usize;
        self.len += u64::from(self.bins[level].insert((room, bin, measure)));
        self.summarize(level);
        level
    }

    fn remove(&mut self, bin: &Entry<S>) -> Option<usize> {
        let level = (bin.2 >> FINE) as usize;
        self.bins.get_mut(level)?.take(bin)?;
        self.len -= 1;
        self.summarize(level);
        Some(level)
    }

    #[inline]
    fn first_fitting(&self, level: usize, size: &S) -> Option<&Entry<S>> {
        let bins = self.bins.get(level)?;
        let first = Some(bins.first()?).filter(|first| first.0 >= *size);
        first.or_else(|| bins.range((size.clone(), BinId(0), 0)..).next())
    }

    fn summarize(&mut self, level: usize) {
        let first = self.bins[level].first();
        self.summaries[level] = (self.bins[level].len() as i64, first.map_or(0, |bin| bin.2));
        let word = &mut self.occupied[level / 64];
        *word = *word & !(1 << (level % 64)) | u64::from(first.is_some()) << (level % 64);
    }
}
