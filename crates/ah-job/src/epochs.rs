//! Batches for training on several ranks: as many for each, and others in every epoch.
//!
//! The items are packed once, which fixes the number of steps. An epoch then swaps pieces of like
//! size between bins, evens out the last step, and deals bins of like load to the ranks of one step.
//! A saved place in an epoch means something only while all of this stays as it is.

use std::{cmp::Reverse, collections::BinaryHeap};

use ah_core::Cap;
use rand_chacha::{
    ChaCha8Rng,
    rand_core::{Rng, SeedableRng},
};

use crate::{Error, Scaled, Whole, count_bins, origins};

/// How often each piece is offered a swap in an epoch.
const SWEEPS: usize = 2;

/// A packed input, from which [`Epochs::batches`] follow.
#[derive(Clone, Debug)]
pub struct Epochs {
    capacity: u64,
    max_items: u64,
    /// From the largest down.
    pieces: Vec<Piece>,
    bins: usize,
    ranks: usize,
    steps: usize,
    lower_bound: u64,
}

#[derive(Clone, Copy, Debug)]
struct Piece {
    size: u64,
    bin: usize,
    origin: (usize, u64),
}

#[derive(Clone, Default)]
struct Batch {
    load: u64,
    /// Places in the list of pieces.
    members: Vec<usize>,
}

impl Whole<'_> {
    /// Packs the items for so many ranks. Bins that do not fill a last step are spread over one, or
    /// with `drop_last` are left out, others in each epoch.
    ///
    /// # Errors
    /// A size is no integer, or there are too few items to give each rank one in every step.
    pub fn epochs(
        &self,
        ranks: usize,
        drop_last: bool,
        is_stopped: impl Fn() -> bool,
    ) -> Result<Epochs, Error> {
        let Scaled::Integers(capacity, sizes) = self.sizes.scaled() else {
            return Err(Error::NotWhole);
        };
        let packing = self.pack(is_stopped)?;
        let (bins, ranks) = (count_bins(&packing.placed) as usize, ranks.max(1));
        let steps = if drop_last { bins / ranks } else { bins.div_ceil(ranks) };
        if steps.saturating_mul(ranks) > sizes.len() {
            return Err(Error::TooFewItems { items: sizes.len(), steps, ranks });
        }
        let all = sizes.iter().zip(&packing.placed).zip(origins(sizes.len(), &packing.uneven));
        let piece = |((&size, bin), origin): ((_, &ah_core::BinId), _)| Piece {
            size,
            bin: bin.0 as usize,
            origin,
        };
        let mut pieces: Vec<_> = all.map(piece).collect();
        pieces.sort_by_key(|piece| Reverse(piece.size));
        let max_items = self.job.method.setup().cap(Cap::MaxItems).unwrap_or(u64::MAX);
        Ok(Epochs {
            capacity: *capacity,
            max_items,
            pieces,
            bins,
            ranks,
            steps,
            lower_bound: packing.lower_bound,
        })
    }
}

impl Epochs {
    /// The batches of each rank in each epoch.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// No packing has fewer batches on all ranks together.
    pub fn lower_bound(&self) -> u64 {
        self.lower_bound
    }

    /// The batches of one rank. A piece is given as in [`origins`].
    pub fn batches(&self, seed: u64, epoch: u64, rank: usize) -> Vec<Vec<(usize, u64)>> {
        let mut key = [0; 32];
        key[..16].copy_from_slice(&(u128::from(seed) << 64 | u128::from(epoch)).to_le_bytes());
        let dice = &mut Dice(ChaCha8Rng::from_seed(key));
        let mut batches = self.mixed(dice);
        dice.shuffle(&mut batches);
        batches.truncate(self.steps * self.ranks);
        batches.sort_by_key(|batch| Reverse(batch.load));
        self.even_out(&mut batches);
        batches.sort_by_key(|batch| Reverse(batch.load));
        let mut steps: Vec<_> = batches.chunks_mut(self.ranks).collect();
        dice.shuffle(&mut steps);
        let own = |step: &mut [Batch]| {
            dice.shuffle(step);
            let members = step.get(rank).map_or(&[][..], |batch| &batch.members);
            members.iter().map(|&at| self.pieces[at].origin).collect()
        };
        steps.into_iter().map(own).collect()
    }

    /// The bins after swaps that keep each within the capacity, and keep its number of pieces.
    fn mixed(&self, dice: &mut Dice) -> Vec<Batch> {
        let (pieces, mut batches) = (&self.pieces, vec![Batch::default(); self.bins]);
        pieces.iter().for_each(|piece| batches[piece.bin].load += piece.size);
        let mut bin_of: Vec<_> = pieces.iter().map(|piece| piece.bin).collect();
        for _ in 0..SWEEPS {
            for small in 1..pieces.len() {
                let reach = 2 << dice.below(small.ilog2() as usize + 1);
                let large = small - 1 - dice.below(small.min(reach));
                let (gain, to, from) =
                    (pieces[large].size - pieces[small].size, bin_of[small], bin_of[large]);
                if gain <= self.capacity - batches[to].load {
                    batches[from].load -= gain;
                    batches[to].load += gain;
                    bin_of.swap(small, large);
                }
            }
        }
        let mut rest = &mut bin_of[..];
        for equal in pieces.chunk_by(|a, b| a.size == b.size) {
            dice.shuffle(rest.split_off_mut(..equal.len()).unwrap_or_default());
        }
        bin_of.iter().enumerate().for_each(|(at, &bin)| batches[bin].members.push(at));
        batches
    }

    /// Adds the batches that the last step lacks, and spreads its pieces over all of them. It takes
    /// in further steps until there is a piece for each. The heaviest batch comes first.
    fn even_out(&self, batches: &mut Vec<Batch>) {
        batches.resize(self.steps * self.ranks, Batch::default());
        let (mut start, mut members) = (batches.len(), Vec::<usize>::new());
        while start > 0 && (members.is_empty() || members.len() < batches.len() - start) {
            start -= self.ranks;
            members.extend(batches[start..][..self.ranks].iter().flat_map(|batch| &batch.members));
        }
        members.sort_unstable();
        let last = &mut batches[start..];
        match self.spread(&members, last.len()) {
            Some(even) => last.clone_from_slice(&even),
            None => self.fill_empty(last),
        }
    }

    /// Gives each piece, from the largest down, to the lightest batch, unless one does not fit.
    fn spread(&self, members: &[usize], count: usize) -> Option<Vec<Batch>> {
        let mut batches = vec![Batch::default(); count];
        let mut lightest: BinaryHeap<_> = (0..count).map(|at| Reverse((0, 0, at))).collect();
        for &member in members {
            let Reverse((load, items, at)) = lightest.pop()?;
            let load =
                self.pieces[member].size.checked_add(load).filter(|&load| load <= self.capacity)?;
            batches[at].load = load;
            batches[at].members.push(member);
            lightest.extend((items + 1 < self.max_items).then_some(Reverse((load, items + 1, at))));
        }
        Some(batches)
    }

    /// Gives each empty batch the largest piece of one that has several.
    fn fill_empty(&self, batches: &mut [Batch]) {
        let (full, empty) =
            batches.split_at_mut(batches.partition_point(|it| !it.members.is_empty()));
        for batch in empty {
            let donors = full.iter_mut().filter(|donor| donor.members.len() > 1);
            let Some(donor) = donors.max_by_key(|donor| donor.load) else { return };
            let member = donor.members.remove(0);
            *batch = Batch { load: self.pieces[member].size, members: vec![member] };
            donor.load -= batch.load;
        }
    }
}

/// Draws that are the same on every machine and with every version of `rand`.
struct Dice(ChaCha8Rng);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    fn shuffle<T>(&mut self, things: &mut [T]) {
        (1..things.len()).for_each(|at| things.swap(at, self.below(at + 1)));
    }
}
