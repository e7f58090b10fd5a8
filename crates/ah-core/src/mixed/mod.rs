//! A packer for streams that mix integers, decimals and fractions.

mod unit;

use unit::Unit;

use crate::{
    Amount, AnyPacker, BinId, Fraction, PackError, Packer, Placement, Setup, State, state::Packing,
};

/// So many decimals are brought to the packer's unit at a time. They stay in the cache.
const BATCH: usize = 1024;

/// Counts in `u64`, in the coarsest power of ten that the capacity and the sizes so far allow. It turns
/// to fractions at a size that is no decimal, or that would give the capacity more than 18 digits.
/// Placements, states and errors are the same as if it had used fractions throughout.
///
/// ```
/// use ah_core::{Algorithm, MixedPacker, Setup};
///
/// let mut packer = MixedPacker::new(&Setup::new(Algorithm::BestFit), 1.into())?;
/// let first = packer.pack_decimal(75, 2)?; // 0.75
/// assert_eq!(packer.pack_decimal(137, 3)?.bin, first.bin); // 0.137
/// # Ok::<(), ah_core::PackError>(())
/// ```
#[derive(Clone, Debug)]
pub struct MixedPacker {
    capacity: Fraction,
    width: Width,
}

#[derive(Clone, Debug)]
enum Width {
    Narrow(AnyPacker<u64>, Unit),
    Wide(AnyPacker<Fraction>),
}

impl MixedPacker {
    /// A packer for bins of size `capacity`.
    ///
    /// # Errors
    /// As for [`Setup::build`].
    pub fn new(setup: &Setup, capacity: Fraction) -> Result<Self, PackError> {
        let unit = Unit::ONE.refined_for(&capacity, &capacity);
        Self::in_unit(setup, capacity, unit)
    }

    /// A packer that goes on from a saved state.
    ///
    /// # Errors
    /// As for [`Setup::resume`].
    pub fn resume(setup: &Setup, capacity: Fraction, state: &State) -> Result<Self, PackError> {
        let mut packing = state.0.packing.clone();
        let unit = Unit::ONE.refined_for(&capacity, &capacity).and_then(|unit| {
            packing.sizes().try_fold(unit, |unit, size| unit.refined_for(size, &capacity))
        });
        let packer = Self::in_unit(setup, capacity, unit)?;
        state.must_be_for(setup, &packer.capacity)?;
        packer.restore(packing)
    }

    /// See [`AnyPacker::state`].
    pub fn state(&self) -> State {
        State::new(self.setup(), &self.capacity, self.save())
    }

    /// [`Packer::pack`] without making a fraction of an integer.
    ///
    /// # Errors
    /// As for [`Packer::pack`].
    #[inline(always)]
    pub fn pack_amount(&mut self, size: &Amount) -> Result<Placement, PackError> {
        match size {
            Amount::Integer(size) => self.pack_decimal(*size, 0),
            Amount::Fraction(size) => self.pack((**size).clone()),
        }
    }

    /// [`Packer::pack`] for the size `digits` / 10^`places`, without making a fraction of it.
    ///
    /// # Errors
    /// As for [`Packer::pack`].
    #[inline(always)]
    pub fn pack_decimal(&mut self, digits: u64, places: u8) -> Result<Placement, PackError> {
        if let Width::Narrow(packer, unit) = &mut self.width
            && let Some(count) = unit.count_decimal(digits, places)
            && let Ok(placement) = packer.pack(count)
        {
            return Ok(placement);
        }
        // It needs another unit, or is refused: `pack` words that in the user's unit.
        self.pack(Fraction::decimal(digits, places))
    }

    /// [`MixedPacker::pack_decimals`] with no places.
    ///
    /// # Errors
    /// The same.
    pub fn pack_integers(&mut self, sizes: &[u64], bins: &mut Vec<BinId>) -> Result<(), PackError> {
        self.pack_decimals(sizes, 0, bins)
    }

    /// Packs many sizes, each `digits` / 10^`places`, faster than one by one, and adds their bins to `bins`.
    ///
    /// # Errors
    /// As for [`Packer::pack`]. The items before the refused one are packed, and have their bins.
    pub fn pack_decimals(
        &mut self,
        digits: &[u64],
        places: u8,
        bins: &mut Vec<BinId>,
    ) -> Result<(), PackError> {
        bins.reserve(digits.len());
        let (start, mut counts) = (bins.len(), Vec::new());
        loop {
            let rest = &digits[bins.len() - start..];
            // A run stops before any size that it cannot pack. That one goes alone, and may give the error.
            match &mut self.width {
                Width::Narrow(packer, unit) if unit.places == places => {
                    _ = packer.pack_each(rest, bins)
                }
                Width::Narrow(packer, unit) => {
                    counts.clear();
                    let batch = rest.iter().take(BATCH);
                    counts.extend(batch.map_while(|&digits| unit.count_decimal(digits, places)));
                    _ = packer.pack_each(&counts, bins);
                }
                Width::Wide(_) => {}
            }
            let Some(&next) = digits.get(bins.len() - start) else { return Ok(()) };
            bins.push(self.pack_decimal(next, places)?.bin);
        }
    }

    /// See [`AnyPacker::expect_items`].
    pub fn expect_items(&mut self, items: u64) {
        match &mut self.width {
            Width::Narrow(packer, _) => packer.expect_items(items),
            Width::Wide(packer) => packer.expect_items(items),
        }
    }

    /// See [`AnyPacker::diverted`].
    pub fn diverted(&self) -> u64 {
        match &self.width {
            Width::Narrow(packer, _) => packer.diverted(),
            Width::Wide(packer) => packer.diverted(),
        }
    }

    /// A new packer that counts in this unit, or without one in fractions.
    fn in_unit(setup: &Setup, capacity: Fraction, unit: Option<Unit>) -> Result<Self, PackError> {
        let width = match unit.and_then(|unit| Some((unit.count(&capacity)?, unit))) {
            Some((count, unit)) => Width::Narrow(AnyPacker::new(setup, count, &capacity)?, unit),
            None => Width::Wide(setup.build(capacity.clone())?),
        };
        Ok(Self { capacity, width })
    }

    fn setup(&self) -> &Setup {
        match &self.width {
            Width::Narrow(packer, _) => &packer.setup,
            Width::Wide(packer) => &packer.setup,
        }
    }

    /// The packing in the user's unit.
    fn save(&self) -> Packing {
        match &self.width {
            Width::Narrow(packer, unit) => packer.save().scaled(&unit.size()),
            Width::Wide(packer) => packer.save(),
        }
    }

    /// Brings a new packer to a packing that is in the user's unit.
    fn restore(mut self, packing: Packing) -> Result<Self, PackError> {
        match &mut self.width {
            Width::Narrow(packer, unit) => {
                packer.restore(&packing.scaled(&(Fraction::ONE / unit.size())))?
            }
            Width::Wide(packer) => packer.restore(&packing)?,
        }
        Ok(self)
    }
}

impl Packer<Fraction> for MixedPacker {
    fn pack(&mut self, size: Fraction) -> Result<Placement, PackError> {
        let (packer, unit) = match &mut self.width {
            Width::Wide(packer) => return packer.pack(size),
            Width::Narrow(packer, unit) => (packer, *unit),
        };
        if let Some(Ok(placement)) = unit.count(&size).map(|count| packer.pack(count)) {
            return Ok(placement);
        }
        if size < Fraction::ZERO || size > self.capacity {
            return Err(PackError::refusing(&size, &self.capacity));
        }
        let finer = unit.refined_for(&size, &self.capacity);
        *self = Self::in_unit(self.setup(), self.capacity.clone(), finer)?.restore(self.save())?;
        self.pack(size)
    }

    fn bins(&self) -> u64 {
        match &self.width {
            Width::Narrow(packer, _) => packer.bins(),
            Width::Wide(packer) => packer.bins(),
        }
    }

    fn capacity(&self) -> &Fraction {
        &self.capacity
    }
}
