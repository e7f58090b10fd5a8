//! A packer for streams that mix integers, decimals and fractions.

mod unit;

use unit::Unit;

use crate::{Amount, AnyPacker, BinId, Fraction, PackError, Packer, Placement, Setup, State};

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
        Self::start(setup, capacity, None, &Fraction::ZERO)
    }

    /// A packer that goes on from a saved state.
    ///
    /// # Errors
    /// As for [`Setup::resume`].
    pub fn resume(setup: &Setup, capacity: Fraction, state: &State) -> Result<Self, PackError> {
        Self::start(setup, capacity, Some(state.clone()), &Fraction::ZERO)
    }

    /// See [`AnyPacker::state`].
    pub fn state(&self) -> State {
        match &self.width {
            Width::Narrow(packer, _) => packer.state(),
            Width::Wide(packer) => packer.state(),
        }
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

    /// A packer in this state, or a new one, that can also count the size `next`.
    fn start(
        setup: &Setup,
        capacity: Fraction,
        mut state: Option<State>,
        next: &Fraction,
    ) -> Result<Self, PackError> {
        let saved = state.iter_mut().flat_map(|state| state.0.packing.sizes()).map(|size| &*size);
        let width = match Unit::coarsest(&capacity, [next].into_iter().chain(saved)) {
            Some((unit, count)) => {
                Width::Narrow(AnyPacker::start(setup, count, &capacity, state)?, unit)
            }
            None => Width::Wide(AnyPacker::start(setup, capacity.clone(), &capacity, state)?),
        };
        Ok(Self { capacity, width })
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
        *self = Self::start(&packer.setup, self.capacity.clone(), Some(packer.state()), &size)?;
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
