//! A whole input in memory, in the fastest type of size that holds it exactly.

use ah_core::{Algorithm, BinId, Fraction, MixedPacker, Packer};

use crate::{Error, Method, Number, Progress, Proof, Strategy, number::power_of_ten, search};

/// A size with more decimal places stays a fraction, so that it does not make all others long.
const MOST_PLACES: u8 = 30;
/// So many integers are packed between two looks at whether to stop.
const STRIDE: usize = 1 << 12;

/// A capacity and sizes that fit it. They are counted in units of their last decimal place, since
/// integers pack many times faster than fractions.
#[derive(Clone, Debug)]
pub struct Sizes {
    places: u8,
    scaled: Scaled,
}

/// The capacity and the sizes, all multiplied by one power of ten.
#[derive(Clone, Debug)]
pub enum Scaled {
    /// While all of them are integers that a `u64` holds.
    Integers(u64, Vec<u64>),
    /// Otherwise.
    Fractions(Fraction, Vec<Fraction>),
}

/// What [`Sizes::pack`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Placed {
    /// The bin of each size.
    pub bins: Vec<BinId>,
    /// The lower bound of `fewest`.
    pub proof: Option<Proof>,
    /// How many sizes the guard gave to Advanced Harmonic.
    pub diverted: u64,
}

impl Sizes {
    /// No sizes yet.
    pub fn new(capacity: &Fraction) -> Self {
        match Number::from(capacity.clone()).to_decimal() {
            Some((digits, places)) => Self { places, scaled: Scaled::Integers(digits, Vec::new()) },
            None => Self { places: 0, scaled: Scaled::Fractions(capacity.clone(), Vec::new()) },
        }
    }

    /// The numbers, for work that does not depend on their unit.
    pub fn scaled(&self) -> &Scaled {
        &self.scaled
    }

    /// Adds a size.
    #[inline]
    pub fn push(&mut self, size: &Number) {
        match (&mut self.scaled, size) {
            (Scaled::Integers(_, sizes), &Number::Decimal { digits, places })
                if places == self.places =>
            {
                sizes.push(digits);
            }
            _ => self.push_other(size),
        }
    }

    pub(crate) fn push_integers(&mut self, more: &[u64]) {
        match &mut self.scaled {
            Scaled::Integers(_, sizes) if self.places == 0 => sizes.extend(more),
            _ => more.iter().for_each(|&size| self.push_other(&size.into())),
        }
    }

    fn push_other(&mut self, size: &Number) {
        let Some((digits, places)) = size.to_decimal().filter(|size| size.1 <= MOST_PLACES) else {
            let size = size.to_fraction() * power_of_ten(self.places);
            return self.scaled.widen().1.push(size);
        };
        if places > self.places {
            self.scaled.shift(places - self.places);
            self.places = places;
        }
        let zeros = self.places - places;
        match (&mut self.scaled, shifted(digits, zeros)) {
            (Scaled::Integers(_, sizes), Some(size)) => sizes.push(size),
            (scaled, _) => scaled.widen().1.push(Fraction::from(digits) * power_of_ten(zeros)),
        }
    }

    /// Packs them. An online algorithm asks `is_stopped` now and then, and fails if it says so.
    /// `fewest` tells it the progress, and then keeps the best packing so far.
    ///
    /// # Errors
    /// A size does not fit, or an online algorithm was stopped.
    pub fn pack(
        &self,
        method: &Method,
        mut is_stopped: impl FnMut(Option<Progress>) -> bool,
    ) -> Result<Placed, Error> {
        let scale = &power_of_ten(self.places);
        let (bins, proof) = match (method.strategy(), &self.scaled) {
            (Strategy::Pass(_), _) => return self.pass(method, || is_stopped(None)),
            (Strategy::Fewest, Scaled::Integers(capacity, sizes)) => {
                search::fewest((capacity, sizes, scale), method, is_stopped)?
            }
            (Strategy::Fewest, Scaled::Fractions(capacity, sizes)) => {
                search::fewest((capacity, sizes, scale), method, is_stopped)?
            }
        };
        Ok(Placed { bins, proof: Some(proof), diverted: 0 })
    }

    fn pass(&self, method: &Method, mut is_stopped: impl FnMut() -> bool) -> Result<Placed, Error> {
        let mut setup = method.setup().clone();
        if method.expects_all() {
            setup = setup.with_expected_items(self.scaled.count_positive() as u64);
        }
        let mut go_on = || if is_stopped() { Err(Error::Stopped) } else { Ok(()) };
        let (scale, mut bins, mut diverted) = (power_of_ten(self.places), Vec::new(), 0);
        match (&self.scaled, setup.algorithm().is_online()) {
            (Scaled::Integers(capacity, sizes), false) => {
                bins = setup.pack_all(*capacity, sizes)?
            }
            (Scaled::Fractions(capacity, sizes), false) => {
                bins = setup.pack_all(capacity.clone(), sizes)?;
            }
            (Scaled::Integers(capacity, sizes), true) => {
                let mut packer = MixedPacker::new(&setup, Fraction::from(*capacity) / scale)?;
                bins.reserve(sizes.len());
                for some in sizes.chunks(STRIDE) {
                    go_on()?;
                    packer.pack_decimals(some, self.places, &mut bins)?;
                }
                diverted = packer.diverted();
            }
            (Scaled::Fractions(capacity, sizes), true) => {
                // The levels of Sum of Squares depend on the capacity's value, so it gets the user's.
                let sees_unit = setup.algorithm() == Algorithm::SumOfSquares;
                let given = |size: &Fraction| if sees_unit { size / &scale } else { size.clone() };
                let mut packer = setup.build(given(capacity))?;
                for size in sizes {
                    go_on()?;
                    bins.push(packer.pack(given(size))?.bin);
                }
                diverted = packer.diverted();
            }
        }
        Ok(Placed { bins, proof: None, diverted })
    }
}

/// The number of bins in a packing.
pub fn count_bins(placed: &[BinId]) -> u64 {
    placed.iter().max().map_or(0, |last| last.0 + 1)
}

impl Scaled {
    fn count_positive(&self) -> usize {
        match self {
            Self::Integers(_, sizes) => sizes.iter().filter(|&&size| size > 0).count(),
            Self::Fractions(_, sizes) => sizes.iter().filter(|&it| *it > Fraction::ZERO).count(),
        }
    }

    /// Multiplies all numbers by 10^`zeros`.
    fn shift(&mut self, zeros: u8) {
        if let Self::Integers(capacity, sizes) = self
            && shifted(sizes.iter().fold(*capacity, |most, &size| most.max(size)), zeros).is_some()
        {
            let power = 10_u64.pow(zeros.into());
            return sizes.iter_mut().chain([capacity]).for_each(|size| *size *= power);
        }
        let ((capacity, sizes), power) = (self.widen(), power_of_ten(zeros));
        sizes.iter_mut().chain([capacity]).for_each(|size| *size = &*size * &power);
    }

    /// Turns the numbers into fractions, unless they are that already.
    fn widen(&mut self) -> (&mut Fraction, &mut Vec<Fraction>) {
        match self {
            Self::Fractions(capacity, sizes) => (capacity, sizes),
            Self::Integers(capacity, sizes) => {
                let sizes = sizes.iter().map(|&size| size.into()).collect();
                *self = Self::Fractions((*capacity).into(), sizes);
                self.widen()
            }
        }
    }
}

fn shifted(digits: u64, zeros: u8) -> Option<u64> {
    digits.checked_mul(10_u64.checked_pow(zeros.into())?)
}
