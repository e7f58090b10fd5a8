//! Packing item by item, across any number of runs.

use ah_core::{BinId, MixedPacker, Packer, Placement};

use crate::{Error, Job, Number, Saved, Tally};

/// An online job under way.
#[derive(Clone, Debug)]
pub struct Stream {
    job: Job,
    packer: MixedPacker,
    tally: Tally,
    /// The length of the input with its zeros and skipped items, if only that is known.
    length: Option<u64>,
    /// The items of positive size in earlier runs, and in this one if there is a `length`.
    positive: u64,
}

impl Stream {
    /// A stream without items.
    ///
    /// # Errors
    /// The algorithm is offline.
    pub fn new(job: Job) -> Result<Self, Error> {
        job.method.check_online()?;
        let packer = MixedPacker::new(job.method.setup(), job.intake.capacity().clone())?;
        Ok(Self { job, packer, tally: Tally::default(), length: None, positive: 0 })
    }

    /// Goes on from a state, with the parameter set that the state was saved with.
    ///
    /// # Errors
    /// The state is damaged, for another job, or has waiting objects.
    pub fn resume(job: Job, saved: &Saved) -> Result<Self, Error> {
        match saved.has_objects() {
            true => Err(Error::OtherKindOfState),
            false => Self::resume_any(job, saved),
        }
    }

    pub(crate) fn resume_any(mut job: Job, saved: &Saved) -> Result<Self, Error> {
        job.method.check_online()?;
        job.method = job.method.former(saved).unwrap_or(job.method);
        let tally = saved.recall(&mut job.intake)?;
        let capacity = job.intake.capacity().clone();
        let packer = MixedPacker::resume(job.method.setup(), capacity, &saved.state)?;
        let positive = saved.state.items_seen().unwrap_or(0);
        Ok(Self { job, packer, tally, length: None, positive })
    }

    /// The state from which [`Stream::resume`] goes on.
    pub fn save(&self) -> Saved {
        Saved::new(self.packer.state(), &self.tally, &self.job.intake)
    }

    /// Before the first item of a run: so many more of positive size will come. It returns their
    /// number in the whole stream.
    pub fn expect_more(&mut self, items: u64) -> u64 {
        let expected = self.positive.saturating_add(items);
        self.packer.expect_items(expected);
        expected
    }

    /// For [`Expect::All`](crate::Expect::All) on an input that cannot be read ahead: its length.
    /// The rest of it is always taken to have the same share of zeros and skipped items as so far.
    pub fn expect_length(&mut self, length: Option<u64>) {
        self.length = length.filter(|_| self.job.method.expects_all());
    }

    /// Places an item for good, or leaves it out.
    ///
    /// # Errors
    /// The item is refused. Nothing has then changed.
    #[inline]
    pub fn place(&mut self, size: Number) -> Result<Option<Placement>, Error> {
        let size = self.job.admit(self.tally.position(), size)?;
        self.place_admitted(size.as_ref())
    }

    /// The same for a size that [`Intake::admit`](crate::Intake::admit) gave, or `None` for an
    /// item that is left out.
    ///
    /// # Errors
    /// The size was not admitted.
    #[inline]
    pub fn place_admitted(&mut self, size: Option<&Number>) -> Result<Option<Placement>, Error> {
        if let Some(length) = self.length.filter(|_| size.is_some_and(|size| !size.is_zero())) {
            self.positive += 1;
            let read = u128::from(self.tally.position() + 1);
            let expected = u128::from(length) * u128::from(self.positive) / read;
            self.packer.expect_items(expected.try_into().unwrap_or(u64::MAX));
        }
        let placement = size.map(|size| match size.to_decimal() {
            Some((digits, places)) => self.packer.pack_decimal(digits, places),
            None => self.packer.pack(size.to_fraction()),
        });
        let placement = placement.transpose()?;
        self.tally.add(size);
        Ok(placement)
    }

    /// Places what [`Intake::admit_decimals`](crate::Intake::admit_decimals) gave, faster than one
    /// by one, and adds the bins to `bins`.
    ///
    /// # Errors
    /// A size was not admitted. Those before it are packed.
    pub fn place_decimals(
        &mut self,
        digits: &[u64],
        places: u8,
        bins: &mut Vec<BinId>,
    ) -> Result<(), Error> {
        let before = bins.len();
        let outcome = self.packer.pack_decimals(digits, places, bins);
        self.tally.add_decimals(&digits[..bins.len() - before], places);
        Ok(outcome?)
    }

    /// The job, with the parameters in use.
    pub fn job(&self) -> &Job {
        &self.job
    }

    /// The counts over all runs.
    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    /// The packer, which knows its bins and its diverted items.
    pub fn packer(&self) -> &MixedPacker {
        &self.packer
    }
}
