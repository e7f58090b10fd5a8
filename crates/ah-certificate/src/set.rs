//! A user's parameter set, together with what its file proves about it.

use ah_core::{Bound, ParameterSpec, Parameters, Setup, parameters::ParameterError};

use crate::{Certificate, ReadError, Refusal, check, read_parameters};

/// A valid parameter set to pack with. If it came in a certificate, that has been through the checker.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckedSet {
    /// The set.
    pub parameters: Parameters,
    /// What its certificate proves.
    pub bound: Option<Bound>,
    /// Why the checker gave up, if it passed its work limit. It then neither refuted nor proved.
    pub unchecked: Option<Refusal>,
}

/// Why a text gives no [`CheckedSet`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SetError {
    /// It is neither a parameter set nor a certificate.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The set is not valid.
    #[error(transparent)]
    Invalid(#[from] ParameterError),
    /// It is a certificate whose proof is wrong.
    #[error("the certificate is refused: {0}")]
    Refused(Refusal),
}

impl CheckedSet {
    /// Reads a parameter file, or reads and checks a certificate.
    ///
    /// # Errors
    /// See [`SetError`].
    pub fn read(text: &str) -> Result<Self, SetError> {
        let (spec, certificate) = read_set(text)?;
        let (bound, unchecked) = match certificate.as_ref().map(check).transpose() {
            Ok(theorem) => (theorem.map(|theorem| theorem.to_bound()), None),
            Err(refusal) if refusal.is_work_limit() => (None, Some(refusal)),
            Err(refusal) => return Err(SetError::Refused(refusal)),
        };
        Ok(Self { parameters: Parameters::new(spec)?, bound, unchecked })
    }

    /// The setup with this set, and with its bound if it has one.
    pub fn apply(&self, setup: Setup) -> Setup {
        match self.bound.clone() {
            Some(bound) => setup.with_bound(self.parameters.clone(), bound),
            None => setup.with_parameters(self.parameters.clone()),
        }
    }
}

impl From<Parameters> for CheckedSet {
    fn from(parameters: Parameters) -> Self {
        Self { parameters, bound: None, unchecked: None }
    }
}

/// Like [`read_parameters`], but it also gives the certificate if the text is one. Neither is checked.
///
/// # Errors
/// The text is neither, or passes a limit.
pub fn read_set(text: &str) -> Result<(ParameterSpec, Option<Certificate>), ReadError> {
    Ok(match text.parse::<Certificate>() {
        Ok(certificate) => (certificate.parameters.clone(), Some(certificate)),
        Err(_) => (read_parameters(text)?, None),
    })
}
