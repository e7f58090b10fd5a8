//! A method with its bins, and what it makes of a whole input.

use ah_core::BinId;

use crate::{Error, Intake, Method, Misfit, Number, Placed, Proof, Sizes, Tally};

/// All that is needed to pack sizes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    /// How they are packed.
    pub method: Method,
    /// Which sizes a bin takes.
    pub intake: Intake,
    /// What becomes of the others. A negative size is always an error.
    pub oversize: Oversize,
}

/// What becomes of an item that is larger than a bin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Oversize {
    /// It is an error.
    #[default]
    Error,
    /// It is left out.
    Skip,
    /// It gets no bin, but in batches it comes as a group of its own.
    Alone,
}

/// The answer for a whole input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Packing {
    /// The bin of each item that was packed.
    pub placed: Vec<BinId>,
    /// The indexes of the others in the input, in rising order.
    pub skipped: Vec<usize>,
    /// No packing has fewer bins.
    pub lower_bound: u64,
    /// The lower bound of `fewest`.
    pub proof: Option<Proof>,
}

impl Job {
    /// A job in which an oversize item is an error.
    pub fn new(method: Method, intake: Intake) -> Self {
        Self { method, intake, oversize: Oversize::Error }
    }

    /// Packs a whole input, with an online or an offline algorithm. `is_stopped` can end it early.
    ///
    /// # Errors
    /// An item is refused, or the packing was stopped.
    pub fn pack(
        &self,
        input: impl IntoIterator<Item = Number>,
        is_stopped: impl Fn() -> bool,
    ) -> Result<Packing, Error> {
        let (mut sizes, mut tally) = (Sizes::new(self.intake.capacity()), Tally::default());
        let mut skipped = Vec::new();
        input.into_iter().enumerate().try_for_each(|(index, size)| {
            let size = self.admit(index as u64, size)?;
            tally.add(size.as_ref());
            match size {
                Some(size) => sizes.push(&size),
                None => skipped.push(index),
            }
            if is_stopped() { Err(Error::Stopped) } else { Ok(()) }
        })?;
        let Placed { bins, proof, .. } = sizes.pack(&self.method, |_| is_stopped())?;
        let lower_bound = tally.lower_bound(self, proof.as_ref());
        Ok(Packing { placed: bins, skipped, lower_bound, proof })
    }

    /// The size that the packer is to see, or `None` for an oversize item that is no error.
    #[inline]
    pub(crate) fn admit(&self, index: u64, size: Number) -> Result<Option<Number>, Error> {
        match self.intake.admit(size) {
            Ok(size) => Ok(Some(size)),
            Err(Misfit::Oversize { .. }) if self.oversize != Oversize::Error => Ok(None),
            Err(misfit) => Err(Error::Item { index, misfit }),
        }
    }
}
