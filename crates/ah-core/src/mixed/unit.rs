//! The power of ten in which a packer counts decimals as integers.

use std::cmp::Ordering;

use crate::{Fraction, guard::LEAST_UNITS};

/// 10^−places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Unit {
    pub places: u8,
}

impl Unit {
    pub const ONE: Self = Self { places: 0 };

    /// The coarsest unit from this one down in which a size is a whole number.
    ///
    /// A capacity that is scaled stays below ten times [`LEAST_UNITS`]. The guard's budget then counts
    /// in the same units as without scaling, and so rounds alike.
    pub fn refined_for(self, size: &Fraction, capacity: &Fraction) -> Option<Self> {
        let mut finer = (self.places..=u64::MAX.ilog10() as u8).map(|places| Self { places });
        let unit = finer.find(|unit| unit.count(size).is_some())?;
        (unit == self || unit.count(capacity)? < 10 * LEAST_UNITS).then_some(unit)
    }

    pub fn size(self) -> Fraction {
        Fraction::decimal(1, self.places)
    }

    /// How many of them a size is, if that is a `u64`.
    pub fn count(self, size: &Fraction) -> Option<u64> {
        let (above, below) = (size.as_rbig().numerator(), size.as_rbig().denominator());
        let (power, below) = (power_of_ten(self.places)?, u64::try_from(below).ok()?);
        u64::try_from(above).ok().filter(|_| power % below == 0)?.checked_mul(power / below)
    }

    /// The same for the size `digits` / 10^`places`.
    #[inline(always)]
    pub fn count_decimal(self, digits: u64, places: u8) -> Option<u64> {
        let power = || power_of_ten(places.abs_diff(self.places));
        match places.cmp(&self.places) {
            Ordering::Equal => Some(digits),
            Ordering::Less => digits.checked_mul(power()?),
            Ordering::Greater => {
                power().filter(|&power| digits.is_multiple_of(power)).map(|power| digits / power)
            }
        }
    }
}

#[inline]
fn power_of_ten(exponent: u8) -> Option<u64> {
    10_u64.checked_pow(exponent.into())
}
