//! The guard's inequality: the heuristic's bins are at most its slack and the credit of its items.

use std::hint::select_unpredictable;

use dashu_ratio::RBig;

use crate::{Credit, Fraction, GuardSettings, Size, store::Ladder};

/// The slack grows by so many bins with each binary digit of the number of diverted items.
const RECOVERY: u64 = 4;

/// The most that the slack can grow.
pub(crate) const MOST_RECOVERED: u64 = RECOVERY * u64::BITS as u64;

/// A capacity is at least this many units, and less than ten times as many unless it is a `u64`.
pub(crate) const LEAST_UNITS: u64 = 100_000_000_000_000_000;

/// It counts in whole *units*, a power of ten of them to a size of 1. Credits are rounded down and
/// the price of a bin is rounded up, so short decimals are exact.
#[derive(Clone, Debug)]
pub(super) struct Budget<S> {
    /// The slack and the credit, less the bins.
    spare: u128,
    /// The price of a bin: fill · capacity.
    price: u64,
    /// The units in a size of 1, and the same as an integer if the capacity is a `u64`.
    rate: Fraction,
    whole_rate: u64,
    thresholds: Ladder<S>,
    /// The further credit of an item above so many thresholds.
    extras: Vec<u64>,
}

/// What a move earns and what it costs, in units.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    credit: u128,
    price: u64,
}

impl Entry {
    /// This entry, or else an empty one. The condition is hard to predict, so it does not branch.
    #[inline(always)]
    pub fn only_if(self, condition: bool) -> Self {
        let credit = select_unpredictable(condition, self.credit, 0);
        Self { credit, price: select_unpredictable(condition, self.price, 0) }
    }

    #[inline(always)]
    pub fn plus(self, credit: u128) -> Self {
        Self { credit: self.credit + credit, ..self }
    }
}

/// Rounds down. What is too large for a `u64` is more than any stream can spend on an item.
fn units(number: Fraction) -> u64 {
    number.floor().max(Fraction::ZERO).to_u64().unwrap_or(u64::MAX)
}

/// The units in a size of 1.
fn rate(capacity: &Fraction) -> Fraction {
    let (mut rate, ten) = (Fraction::ONE, Fraction::from(10));
    while capacity * &rate < LEAST_UNITS.into() {
        rate = rate * &ten;
    }
    while capacity * &rate > u64::MAX.into() {
        rate = rate / &ten;
    }
    rate
}

impl<S: Size> Budget<S> {
    pub fn new(settings: &GuardSettings, credits: &[Credit], capacity: &S) -> Self {
        let rate = rate(&capacity.to_fraction());
        let price = units((settings.fill() * capacity.to_fraction() * &rate).ceil());
        let thresholds: Vec<_> = credits.iter().map(|credit| credit.above.clone()).collect();
        let extras = credits.iter().map(|credit| units(&credit.extra * Fraction::from(price)));
        Self {
            spare: u128::from(settings.slack()) * u128::from(price),
            price,
            whole_rate: units(rate.clone()),
            rate,
            thresholds: Ladder::of_portions(&thresholds, capacity),
            extras: [0].into_iter().chain(extras).collect(),
        }
    }

    /// What an item earns: size / fill, and the extra of its threshold.
    #[inline(always)]
    pub fn credit(&self, size: &S) -> u128 {
        let scaled = match size.index() {
            Some(size) => size * self.whole_rate,
            None => units(size.to_fraction() * &self.rate),
        };
        u128::from(scaled) + u128::from(self.extras[self.thresholds.position(size)])
    }

    /// A further bin that holds this item.
    #[inline(always)]
    pub fn bin_with(&self, size: &S) -> Entry {
        Entry { credit: self.credit(size), price: self.price }
    }

    /// Books an entry, unless that would break the inequality.
    #[inline(always)]
    pub fn book(&mut self, Entry { credit, price }: Entry) -> Option<()> {
        self.spare = self.spare.saturating_add(credit).checked_sub(price.into())?;
        Some(())
    }

    /// The diverted items have risen by one, to this number.
    pub fn recover(&mut self, diverted: u64) {
        if diverted.is_power_of_two() {
            self.spare = self.spare.saturating_add(u128::from(RECOVERY) * u128::from(self.price));
        }
    }

    /// How many more bins the heuristic may have.
    pub fn spare(&self) -> Fraction {
        RBig::from_parts(self.spare.into(), self.price.into()).into()
    }

    /// The number is not negative.
    pub fn set_spare(&mut self, bins: &Fraction) {
        let spare = (bins * Fraction::from(self.price)).as_rbig().floor();
        self.spare = spare.try_into().unwrap_or(u128::MAX);
    }
}
