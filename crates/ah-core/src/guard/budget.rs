//! The guard's inequality: the heuristic's bins are at most its slack and the credit of its items.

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

    /// Books a credit, and a bin if it `opens` one. If that cannot be paid for, it books neither.
    #[inline(always)]
    pub fn book(&mut self, credit: u128, opens: bool) -> bool {
        let price = u128::from(std::hint::select_unpredictable(opens, self.price, 0));
        let rest = self.spare.saturating_add(credit).checked_sub(price);
        rest.inspect(|rest| self.spare = *rest).is_some()
    }

    /// The diverted items have risen by one, to this number.
    pub fn recover(&mut self, diverted: u64) {
        if diverted.is_power_of_two() {
            self.book(u128::from(RECOVERY) * u128::from(self.price), false);
        }
    }

    /// How many more bins the heuristic may have.
    pub fn spare(&self) -> Fraction {
        let [high, low] = [self.spare >> 64, self.spare].map(|half| Fraction::from(half as u64));
        (high * word() + low) / Fraction::from(self.price)
    }

    pub fn set_spare(&mut self, bins: &Fraction) {
        let spare = bins * Fraction::from(self.price);
        let high = units(&spare / word());
        self.spare =
            u128::from(high) << 64 | u128::from(units(spare - Fraction::from(high) * word()));
    }
}

/// 2⁶⁴.
fn word() -> Fraction {
    Fraction::from(u64::MAX) + Fraction::ONE
}
