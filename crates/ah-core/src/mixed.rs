//! A packer for streams that mix integers, decimals and fractions.

use crate::{
    Amount, AnyPacker, BinId, Fraction, PackError, Packer, Placement, Setup, State, StateError,
};

/// Works in `u64` until the first size that is no such integer, and in fractions from then on.
/// The placements are the same as if it had used fractions throughout.
#[derive(Clone, Debug)]
pub struct MixedPacker {
    capacity: Fraction,
    width: Width,
}

#[derive(Clone, Debug)]
enum Width {
    Narrow(AnyPacker<u64>),
    Wide(AnyPacker<Fraction>),
}

impl MixedPacker {
    /// A packer for bins of size `capacity`.
    ///
    /// # Errors
    /// As for [`Setup::build`].
    pub fn new(setup: &Setup, capacity: Fraction) -> Result<Self, PackError> {
        let width = match capacity.to_u64() {
            Some(capacity) => Width::Narrow(setup.build(capacity)?),
            None => Width::Wide(setup.build(capacity.clone())?),
        };
        Ok(Self { capacity, width })
    }

    /// A packer that goes on from a saved state.
    ///
    /// # Errors
    /// As for [`Setup::resume`].
    pub fn resume(setup: &Setup, capacity: Fraction, state: &State) -> Result<Self, PackError> {
        let width = match capacity.to_u64().map(|capacity| setup.resume(capacity, state)) {
            None | Some(Err(PackError::State(StateError::NeedsFractions))) => {
                Width::Wide(setup.resume(capacity.clone(), state)?)
            }
            Some(narrow) => Width::Narrow(narrow?),
        };
        Ok(Self { capacity, width })
    }

    /// See [`AnyPacker::state`].
    pub fn state(&self) -> State {
        match &self.width {
            Width::Narrow(packer) => packer.state(),
            Width::Wide(packer) => packer.state(),
        }
    }

    /// [`Packer::pack`] without making a fraction of an integer.
    ///
    /// # Errors
    /// As for [`Packer::pack`].
    #[inline(always)]
    pub fn pack_amount(&mut self, size: &Amount) -> Result<Placement, PackError> {
        match (&mut self.width, size) {
            (Width::Narrow(packer), Amount::Integer(size)) => packer.pack(*size),
            _ => self.pack(size.to_fraction()),
        }
    }

    /// Packs many integers, faster than one by one, and adds their bins to `bins`.
    ///
    /// # Errors
    /// As for [`Packer::pack`]. The items before the refused one are packed, and have their bins.
    pub fn pack_integers(&mut self, sizes: &[u64], bins: &mut Vec<BinId>) -> Result<(), PackError> {
        match &mut self.width {
            Width::Narrow(packer) => packer.pack_each(sizes, bins),
            Width::Wide(packer) => sizes.iter().try_for_each(|&size| {
                bins.push(packer.pack(size.into())?.bin);
                Ok(())
            }),
        }
    }

    /// See [`AnyPacker::expect_items`].
    pub fn expect_items(&mut self, items: u64) {
        match &mut self.width {
            Width::Narrow(packer) => packer.expect_items(items),
            Width::Wide(packer) => packer.expect_items(items),
        }
    }

    /// See [`AnyPacker::diverted`].
    pub fn diverted(&self) -> u64 {
        match &self.width {
            Width::Narrow(packer) => packer.diverted(),
            Width::Wide(packer) => packer.diverted(),
        }
    }
}

impl Packer<Fraction> for MixedPacker {
    fn pack(&mut self, size: Fraction) -> Result<Placement, PackError> {
        match (&mut self.width, size.to_u64()) {
            (Width::Wide(packer), _) => packer.pack(size),
            (Width::Narrow(packer), Some(size)) => packer.pack(size),
            (Width::Narrow(_), None) if size < Fraction::ZERO || size > self.capacity => {
                Err(PackError::refusing(&size, &self.capacity))
            }
            (Width::Narrow(packer), None) => {
                self.width = Width::Wide(packer.convert(self.capacity.clone())?);
                self.pack(size)
            }
        }
    }

    fn bins(&self) -> u64 {
        match &self.width {
            Width::Narrow(packer) => packer.bins(),
            Width::Wide(packer) => packer.bins(),
        }
    }

    fn capacity(&self) -> &Fraction {
        &self.capacity
    }
}
