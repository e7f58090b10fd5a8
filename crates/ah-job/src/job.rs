//! A method with its bins.

use crate::{Error, Intake, Method, Misfit, Number};

/// All that is needed to pack sizes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    /// How they are packed.
    pub method: Method,
    /// Which sizes a bin takes.
    pub intake: Intake,
    /// What becomes of the others. A negative size is always an error.
    pub oversize: Oversize,
}

/// What becomes of an item that is larger than a bin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Oversize {
    /// It is an error.
    #[default]
    Error,
    /// It is left out.
    Skip,
    /// It gets no bin, but in batches it comes as a group of its own.
    Alone,
    /// It counts as the largest size that fits.
    Truncate,
    /// In a whole input it is cut into pieces of the largest size that fits, and a rest. In a stream,
    /// where an item has one bin, it is an error.
    Split,
}

impl Job {
    /// A job in which an oversize item is an error.
    pub fn new(method: Method, intake: Intake) -> Self {
        Self { method, intake, oversize: Oversize::Error }
    }

    /// The size that the packer is to see, or `None` for an oversize item that is no error.
    #[inline]
    pub(crate) fn admit(&self, index: u64, size: Number) -> Result<Option<Number>, Error> {
        let misfit = match self.intake.admit(size) {
            Ok(size) => return Ok(Some(size)),
            Err(misfit) => misfit,
        };
        match (&misfit, self.oversize) {
            (Misfit::Oversize { .. }, Oversize::Skip | Oversize::Alone) => Ok(None),
            (Misfit::Oversize { .. }, Oversize::Truncate) => {
                Ok(self.intake.admit(self.intake.largest().into()).ok())
            }
            _ => Err(Error::Item { index, misfit }),
        }
    }
}
