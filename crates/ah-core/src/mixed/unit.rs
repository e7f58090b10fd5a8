//! The power of ten in which a packer counts decimals as integers.

use std::cmp::Ordering;

use crate::{Fraction, guard::LEAST_UNITS};

/// 10^−places.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unit {
    pub places: u8,
}

impl Unit {
    /// The coarsest unit in which the capacity and these sizes are whole, and the capacity's count.
    ///
    /// A capacity is only scaled to below ten times [`LEAST_UNITS`]. The guard's budget then counts in
    /// the same units as without scaling, and so rounds alike.
    pub fn coarsest<'a>(
        capacity: &'a Fraction,
        sizes: impl Iterator<Item = &'a Fraction>,
    ) -> Option<(Self, u64)> {
        let mut unit = Self { places: 0 };
        for size in sizes.chain([capacity]) {
            let mut finer = (unit.places..=u64::MAX.ilog10() as u8).map(|places| Self { places });
            unit = finer.find(|unit| size <= capacity && unit.count(size).is_some())?;
        }
        let count = unit.count(capacity)?;
        (unit.places == 0 || count < 10 * LEAST_UNITS).then_some((unit, count))
    }

    /// How many of them a size is, if that is a `u64`.
    pub fn count(self, size: &Fraction) -> Option<u64> {
        let (above, below) = (size.as_rbig().numerator(), size.as_rbig().denominator());
        let (power, below) = (10_u64.checked_pow(self.places.into())?, u64::try_from(below).ok()?);
        u64::try_from(above).ok().filter(|_| power % below == 0)?.checked_mul(power / below)
    }

    /// The same for the size `digits` / 10^`places`.
    #[inline(always)]
    pub fn count_decimal(self, digits: u64, places: u8) -> Option<u64> {
        let power = || 10_u64.checked_pow(places.abs_diff(self.places).into());
        match places.cmp(&self.places) {
            Ordering::Equal => Some(digits),
            Ordering::Less => digits.checked_mul(power()?),
            Ordering::Greater => {
                power().filter(|&power| digits.is_multiple_of(power)).map(|power| digits / power)
            }
        }
    }
}
