//! A certificate as a file holds it, and what each format version allows.

use ah_core::{Algorithm, Credit, Fraction, ParameterSpec};
use serde::{Deserialize, Serialize};

use crate::{Certificate, ReadError, ScenarioProof};

/// The fields of all versions. The version and the algorithm come first, so that one from a later
/// release is named before its fields confuse.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Certificate", deny_unknown_fields)]
pub(crate) struct File {
    version: Version,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    algorithm: Option<AdvancedHarmonic>,
    claim: Fraction,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    fill: Option<Fraction>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    credits: Option<Vec<Credit>>,
    parameters: ParameterSpec,
    scenarios: Vec<ScenarioProof>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    reserve_scenarios: Vec<ScenarioProof>,
}

impl TryFrom<File> for Certificate {
    type Error = ReadError;

    fn try_from(file: File) -> Result<Self, ReadError> {
        let File { version, algorithm, claim, fill, credits, parameters, .. } = file;
        let has_credits = credits.is_some();
        let certificate = Self {
            version,
            claim,
            fill,
            credits: credits.unwrap_or_default(),
            parameters,
            scenarios: file.scenarios,
            reserve_scenarios: file.reserve_scenarios,
        };
        match version {
            Version::One if algorithm.is_some() => Err(ReadError::NotInVersion1("algorithm")),
            Version::One if has_credits => Err(ReadError::NotInVersion1("credits")),
            Version::Two | Version::Three if algorithm.is_none() => Err(ReadError::NoAlgorithm),
            _ if Version::of(&certificate) > version => Err(ReadError::NeedsVersion3),
            _ => Ok(certificate),
        }
    }
}

impl From<Certificate> for File {
    fn from(certificate: Certificate) -> Self {
        let version = Version::of(&certificate);
        let Certificate { claim, fill, credits, parameters, scenarios, reserve_scenarios, .. } =
            certificate;
        let algorithm = (version != Version::One).then_some(AdvancedHarmonic);
        let credits = (!credits.is_empty()).then_some(credits);
        Self { version, algorithm, claim, fill, credits, parameters, scenarios, reserve_scenarios }
    }
}

/// A format version that this release reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "u64", into = "u64")]
pub(crate) enum Version {
    One = 1,
    Two = 2,
    Three = 3,
}

impl Version {
    /// The version in which it was read or made, unless it has since outgrown that.
    pub fn of(certificate: &Certificate) -> Self {
        let has_reserves = !certificate.parameters.reserves.is_empty()
            || !certificate.reserve_scenarios.is_empty()
            || certificate
                .scenarios
                .iter()
                .any(|row| row.s.is_some() || row.t.is_some() || row.z.is_some());
        let needed = match (has_reserves, certificate.credits.is_empty()) {
            (true, _) => Self::Three,
            (false, false) => Self::Two,
            (false, true) => Self::One,
        };
        certificate.version.max(needed)
    }
}

impl From<Version> for u64 {
    fn from(version: Version) -> u64 {
        version as u64
    }
}

impl TryFrom<u64> for Version {
    type Error = String;

    fn try_from(version: u64) -> Result<Self, String> {
        match version {
            1 => Ok(Self::One),
            2 => Ok(Self::Two),
            3 => Ok(Self::Three),
            _ => Err(format!(
                "format version {version} is unknown: this release reads versions 1 to 3"
            )),
        }
    }
}

/// The name of the one algorithm whose certificates this release can check.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "String", into = "&str")]
struct AdvancedHarmonic;

impl From<AdvancedHarmonic> for &str {
    fn from(_: AdvancedHarmonic) -> Self {
        Algorithm::AdvancedHarmonic.name()
    }
}

impl TryFrom<String> for AdvancedHarmonic {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let known: &str = Self.into();
        (name == known).then_some(Self).ok_or_else(|| {
            format!("this release checks certificates of the algorithm {known:?}, not of {name:?}")
        })
    }
}
