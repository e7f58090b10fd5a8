//! Which sizes a bin takes, and how large the packer sees them.

use std::sync::OnceLock;

use ah_core::{Fraction, PackError, Padding};

use crate::{
    Error, Number,
    number::{POWERS, power_of_ten},
};

/// A capacity with its padding.
#[derive(Clone, Debug)]
pub struct Intake {
    stated: Number,
    capacity: Fraction,
    padding: Padding,
    pub(crate) unit: Option<String>,
    /// For each number of decimal places, worked out on first use.
    grids: Box<[OnceLock<Option<Grid>>; POWERS]>,
}

/// Why no bin takes a size.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum Misfit {
    #[error("size {0} is negative")]
    Negative(Number),
    #[error("size {size}{} exceeds the capacity {capacity}", after_rounding(rounded.as_ref()))]
    Oversize { size: Number, rounded: Option<Number>, capacity: Number },
}

fn after_rounding(rounded: Option<&Number>) -> String {
    rounded.map_or(String::new(), |rounded| format!(", rounded up to {rounded},"))
}

/// The padding in units of one decimal place, so that decimals are admitted without any fraction.
#[derive(Clone, Copy, Debug)]
struct Grid {
    /// Every size up to this fits a bin, and with its padding a `u64`.
    most: u64,
    multiple: u64,
    gap: u64,
}

impl Intake {
    /// Bins of this capacity, without the gap that the padding adds to it.
    ///
    /// # Errors
    /// The capacity is not positive.
    pub fn new(stated: Number, padding: Padding) -> Result<Self, Error> {
        let exact = stated.to_fraction();
        if exact <= Fraction::ZERO {
            return Err(PackError::Capacity(exact.into()).into());
        }
        let capacity = padding.with_gap(exact).to_fraction();
        Ok(Self { stated, capacity, padding, unit: None, grids: Box::default() })
    }

    /// Names the unit of the sizes. A saved state keeps it, and refuses another.
    #[must_use]
    pub fn with_unit(self, unit: Option<String>) -> Self {
        Self { unit, ..self }
    }

    /// The capacity as it was given.
    pub fn stated(&self) -> Fraction {
        self.stated.to_fraction()
    }

    /// The capacity as the packer sees it.
    pub fn capacity(&self) -> &Fraction {
        &self.capacity
    }

    /// The largest size that fits a bin after its rounding.
    pub fn largest(&self) -> Fraction {
        let stated = self.stated();
        self.padding.multiple().map_or(stated.clone(), |step| (stated / step).floor() * step)
    }

    /// The size of the pieces that tokens are cut into.
    ///
    /// # Errors
    /// The largest whole size that fits is not from 1 to 2⁶⁴ − 1.
    pub fn largest_whole(&self) -> Result<u64, Error> {
        self.largest().floor().to_u64().filter(|&size| size > 0).ok_or(Error::NotWhole)
    }

    /// The gap and the rounding.
    pub fn padding(&self) -> &Padding {
        &self.padding
    }

    /// The size with its padding, which is then from 0 to the capacity.
    ///
    /// # Errors
    /// No bin takes it.
    #[inline]
    pub fn admit(&self, size: Number) -> Result<Number, Misfit> {
        if let Number::Decimal { digits, places } = size
            && let Some(grid) = self.grid(places).filter(|grid| digits <= grid.most)
        {
            return Ok(Number::Decimal { digits: grid.pad(digits), places });
        }
        self.admit_exactly(size)
    }

    fn admit_exactly(&self, size: Number) -> Result<Number, Misfit> {
        let exact = size.to_fraction();
        if exact < Fraction::ZERO {
            return Err(Misfit::Negative(size));
        }
        let rounded = self.padding.rounded(exact.clone());
        let padded = self.padding.with_gap(rounded.clone());
        if padded.to_fraction() <= self.capacity {
            return Ok(if self.padding.is_none() { size } else { padded.into() });
        }
        let rounded = (rounded != exact).then(|| rounded.into());
        Err(Misfit::Oversize { size, rounded, capacity: self.stated.clone() })
    }

    /// [`Intake::admit`] for many decimals with these places, as their digits. `read` gets the largest
    /// that surely fits, puts some up to that into the buffer, and returns how many.
    #[inline]
    pub fn admit_decimals<'b>(
        &self,
        places: u8,
        buffer: &'b mut [u64],
        read: impl FnOnce(u64, &mut [u64]) -> usize,
    ) -> &'b [u64] {
        let Some(grid) = self.grid(places) else { return &[] };
        let count = read(grid.most, buffer);
        if !self.padding.is_none() {
            buffer[..count].iter_mut().for_each(|digits| *digits = grid.pad(*digits));
        }
        &buffer[..count]
    }

    /// The fewest places, from these on, with which [`Intake::admit_decimals`] reads anything.
    pub fn usable_places(&self, least: u8) -> Option<u8> {
        (least..POWERS as u8).find(|&places| self.grid(places).is_some())
    }

    /// `None` if the padding is no whole number of these units.
    #[inline]
    fn grid(&self, places: u8) -> Option<Grid> {
        *self.grids.get(usize::from(places))?.get_or_init(|| {
            let scale = power_of_ten(places);
            let gap = self.padding.gap().map_or(Some(0), |gap| (gap * &scale).to_u64())?;
            let multiple = self.padding.multiple().map_or(Some(1), |it| (it * &scale).to_u64())?;
            let most = (self.stated() * scale).floor().to_u64().unwrap_or(u64::MAX);
            Some(Grid { most: most.min(u64::MAX - gap) / multiple * multiple, multiple, gap })
        })
    }
}

impl Grid {
    #[inline]
    fn pad(self, digits: u64) -> u64 {
        self.gap + if self.multiple == 1 { digits } else { digits.next_multiple_of(self.multiple) }
    }
}
