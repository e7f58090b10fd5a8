//! Gathering a whole input, and packing it.

use ah_core::{BinId, Fraction};

use crate::{Error, Job, Number, Oversize, Placed, Proof, Sizes, Tally, count_bins};

/// An item is split into so many pieces at most.
const MOST_PIECES: u64 = 1 << 24;
/// So many integers are admitted at a time.
const STRIDE: usize = 1 << 12;

/// The items of an input so far. [`Job::whole`] begins one.
#[derive(Clone, Debug)]
pub struct Whole<'a> {
    pub(crate) job: &'a Job,
    pub(crate) sizes: Sizes,
    tally: Tally,
    items: usize,
    uneven: Vec<(usize, u64)>,
}

/// The answer for a whole input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Packing {
    /// The bin of each piece, in the order of the input. Most items are one piece.
    pub placed: Vec<BinId>,
    /// The index of each other item, in rising order, with its number of pieces: none if it was left
    /// out, and several if it was split.
    pub uneven: Vec<(usize, u64)>,
    /// No packing has fewer bins.
    pub lower_bound: u64,
    /// The lower bound of `fewest`.
    pub proof: Option<Proof>,
    /// How many pieces the guard gave to Advanced Harmonic in this packing.
    pub diverted: u64,
}

/// For so many pieces: the index of each one's item, and how many of that item's pieces come before it.
pub fn origins(pieces: usize, uneven: &[(usize, u64)]) -> impl Iterator<Item = (usize, u64)> {
    let (mut uneven, mut index, mut done) = (uneven, 0, 0);
    (0..pieces).map(move |_| {
        while let [(at, count), rest @ ..] = uneven
            && *at == index
        {
            if done < *count {
                done += 1;
                return (index, done - 1);
            }
            (uneven, index, done) = (rest, index + 1, 0);
        }
        index += 1;
        (index - 1, 0)
    })
}

impl Job {
    /// An input without items yet.
    pub fn whole(&self) -> Whole<'_> {
        let sizes = Sizes::new(self.intake.capacity());
        Whole { job: self, sizes, tally: Tally::default(), items: 0, uneven: Vec::new() }
    }

    /// Packs a whole input, with an online or an offline algorithm. See [`Whole::pack`].
    ///
    /// # Errors
    /// An item is refused.
    pub fn pack(&self, input: impl IntoIterator<Item = Number>) -> Result<Packing, Error> {
        let mut whole = self.whole();
        input.into_iter().try_for_each(|size| whole.push(size))?;
        whole.pack(|| false)
    }
}

impl Whole<'_> {
    /// Adds an item.
    ///
    /// # Errors
    /// It is refused.
    pub fn push(&mut self, size: Number) -> Result<(), Error> {
        let index = self.items;
        match self.job.admit(index as u64, size.clone()) {
            Ok(Some(size)) => self.add(&size),
            Ok(None) => self.uneven.push((index, 0)),
            Err(_)
                if self.job.oversize == Oversize::Split && size.to_fraction() > Fraction::ZERO =>
            {
                self.split(&size)?;
            }
            Err(error) => return Err(error),
        }
        self.items += 1;
        Ok(())
    }

    /// Adds many items, faster than one by one.
    ///
    /// # Errors
    /// One is refused. Those before it are added.
    pub fn push_integers(&mut self, mut sizes: &[u64]) -> Result<(), Error> {
        let mut buffer = [0; STRIDE];
        while let [first, rest @ ..] = sizes {
            let fitting = self.job.intake.admit_decimals(0, &mut buffer, |most, buffer| {
                let count = sizes.iter().take(STRIDE).take_while(|&&size| size <= most).count();
                buffer[..count].copy_from_slice(&sizes[..count]);
                count
            });
            self.tally.add_decimals(fitting, 0);
            self.sizes.push_integers(fitting);
            self.items += fitting.len();
            sizes = match fitting.len() {
                0 => self.push((*first).into()).map(|()| rest)?,
                count => &sizes[count..],
            };
        }
        Ok(())
    }

    fn add(&mut self, size: &Number) {
        self.tally.add(Some(size));
        self.sizes.push(size);
    }

    fn split(&mut self, size: &Number) -> Result<(), Error> {
        let (index, piece) = (self.items as u64, self.job.intake.largest_whole()?);
        let whole = size.to_fraction().to_u64().filter(|size| size.div_ceil(piece) <= MOST_PIECES);
        let whole = whole.ok_or_else(|| Error::Unsplittable { index, size: size.clone() })?;
        let count = whole.div_ceil(piece);
        for start in (0..count).map(|before| before * piece) {
            let size = self.job.admit(index, piece.min(whole - start).into())?;
            size.iter().for_each(|size| self.add(size));
        }
        self.uneven.push((self.items, count));
        Ok(())
    }

    /// Packs the items. If the guard has diverted any, and the heuristic alone takes fewer bins,
    /// that is the packing; the guard's guarantee holds for it all the more.
    ///
    /// # Errors
    /// `is_stopped` said so, and the algorithm is online.
    pub fn pack(&self, is_stopped: impl Fn() -> bool) -> Result<Packing, Error> {
        let method = &self.job.method;
        let mut placed = self.sizes.pack(method, |_| is_stopped())?;
        if placed.diverted > 0 {
            let alone = self.sizes.pack(&method.unguarded()?, |_| is_stopped())?;
            if count_bins(&alone.bins) < count_bins(&placed.bins) {
                placed = alone;
            }
        }
        let Placed { bins, proof, diverted } = placed;
        let lower_bound = self.tally.lower_bound(self.job, proof.as_ref());
        Ok(Packing { placed: bins, uneven: self.uneven.clone(), lower_bound, proof, diverted })
    }
}
