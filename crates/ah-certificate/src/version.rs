//! A certificate as a file holds it, in any version of the format.

use ah_core::{Algorithm, Credit, Fraction, ParameterSpec};
use serde::{Deserialize, Serialize};

use crate::ScenarioProof;

/// The fields of all versions. The version and the algorithm come first, so that a file from a later
/// release is refused for its version or algorithm, and not for some field that is unknown here.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Certificate", deny_unknown_fields)]
pub(crate) struct File {
    pub version: Version,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub algorithm: Option<AdvancedHarmonic>,
    pub claim: Fraction,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fill: Option<Fraction>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub credits: Option<Vec<Credit>>,
    pub parameters: ParameterSpec,
    pub scenarios: Vec<ScenarioProof>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reserve_scenarios: Vec<ScenarioProof>,
}

/// A format version that this release reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "u64", into = "u64")]
pub(crate) enum Version {
    One = 1,
    Two = 2,
    Three = 3,
    Four = 4,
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
            4 => Ok(Self::Four),
            _ => Err(format!(
                "format version {version} is unknown: this release reads versions 1 to 4"
            )),
        }
    }
}

/// The name of the one algorithm whose certificates this release can check.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "String", into = "&str")]
pub(crate) struct AdvancedHarmonic;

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
