//! The counts of one input, and the lower bound that follows from them.

use ah_core::{Cap, Fraction, Total};

use crate::{Job, Number, Proof, number::POWERS};

/// How many items have come, and their total size with its padding.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub(crate) items: u64,
    pub(crate) skipped: u64,
    /// How many of `items` may in truth have been skipped. Python's first notes did not tell.
    pub(crate) unsure: u64,
    /// Whether an earlier run could hand on its total only roughly, or not at all.
    pub(crate) is_total_short: bool,
    /// The sum of the digits of the decimals, for each number of places.
    decimals: [u128; POWERS],
    pub(crate) others: Total,
}

impl Tally {
    /// Counts an item, or one that was left out.
    #[inline]
    pub fn add(&mut self, size: Option<&Number>) {
        match size.map(|size| (size, size.to_decimal())) {
            None => self.skipped += 1,
            Some((_, Some((digits, places)))) => self.add_decimals(&[digits], places),
            Some((size, None)) => {
                self.items += 1;
                self.others.add(&size.to_fraction());
            }
        }
    }

    #[inline]
    pub(crate) fn add_decimals(&mut self, digits: &[u64], places: u8) {
        self.items += digits.len() as u64;
        match self.decimals.get_mut(usize::from(places)) {
            Some(sum) => *sum += digits.iter().map(|&digits| u128::from(digits)).sum::<u128>(),
            None => digits.iter().for_each(|&digits| {
                self.others.add(&Number::Decimal { digits, places }.to_fraction());
            }),
        }
    }

    /// The items that were packed.
    pub fn items(&self) -> u64 {
        self.items
    }

    /// The items that were left out.
    pub fn skipped(&self) -> u64 {
        self.skipped
    }

    /// The items of both kinds, which is the index of the next.
    #[inline]
    pub fn position(&self) -> u64 {
        self.items + self.skipped
    }

    /// The total size, or less if an earlier run could not hand it on.
    pub fn total(&self) -> Total {
        let mut total = self.others.clone();
        for (places, &sum) in (0..).zip(&self.decimals).filter(|(_, sum)| **sum > 0) {
            let [high, low] = [sum >> 64, sum]
                .map(|half| Number::Decimal { digits: half as u64, places }.to_fraction());
            total.add(&(&high * Fraction::from(u64::MAX) + high + low));
        }
        total
    }

    /// The exact total, if it is known and its denominator is sure to have no more bits than this.
    pub fn exact_total(&self, bits: usize) -> Option<Fraction> {
        self.total().value_within(bits).filter(|_| !self.is_total_short)
    }

    /// No packing has fewer bins than the total size needs, or a cap on items, or a proof.
    pub fn lower_bound(&self, job: &Job, proof: Option<&Proof>) -> u64 {
        let most = job.method.setup().cap(Cap::MaxItems);
        let by_count = most.map_or(0, |most| (self.items - self.unsure).div_ceil(most));
        self.total()
            .size_bound(job.intake.capacity())
            .max(by_count)
            .max(proof.map_or(0, |proof| proof.lower_bound))
    }
}
