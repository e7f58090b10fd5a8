//! A certificate as plain data, and its conversion from and to a file. `docs/certificates.md` describes the format.

use std::fmt;

use ah_core::{Algorithm, Credit, Fraction, ParameterSpec};
use ron::{extensions::Extensions, ser::PrettyConfig};
use serde::{Deserialize, Serialize};

use crate::{
    ReadError, ScenarioProof, Weights,
    version::{AdvancedHarmonic, File, Version},
};

/// A claimed ratio with all that is needed to check it. `parse` reads it and `to_string` writes it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "File", into = "File")]
#[non_exhaustive]
pub struct Certificate {
    version: Version,
    /// The ratio R: the largest bound of any scenario.
    pub claim: Fraction,
    /// The guard's fill f, if the claim is about the guarded packer.
    pub fill: Option<Fraction>,
    /// What the guard may credit for large items, by rising threshold. Only with a fill.
    pub credits: Vec<Credit>,
    /// The algorithm's parameters.
    pub parameters: ParameterSpec,
    /// The scenarios, ascending. With tickets, those where A is low come before those where B is.
    pub scenarios: Vec<ScenarioProof>,
    /// The further scenarios of a set with reserves, in which a reserved item is the least unmatched
    /// positive container.
    pub reserve_scenarios: Vec<ScenarioProof>,
}

impl Certificate {
    /// A certificate without credits or reserve scenarios.
    pub fn new(
        claim: Fraction,
        fill: Option<Fraction>,
        parameters: ParameterSpec,
        scenarios: Vec<ScenarioProof>,
    ) -> Self {
        let (credits, reserve_scenarios) = (Vec::new(), Vec::new());
        Self {
            version: Version::Two,
            claim,
            fill,
            credits,
            parameters,
            scenarios,
            reserve_scenarios,
        }
    }

    /// The format version in which it is written. One that was read keeps that of its file, unless
    /// it is given something that needs a later one.
    pub fn version(&self) -> u64 {
        self.written_version().into()
    }

    /// The algorithm that it is about. With a fill, that is the one behind the guard.
    pub fn algorithm(&self) -> Algorithm {
        Algorithm::AdvancedHarmonic
    }

    /// The weights that it uses.
    pub fn weights(&self) -> Weights {
        let rows =
            |all: &[ScenarioProof]| all.iter().cloned().map(ScenarioProof::into_row).collect();
        Weights {
            scenarios: rows(&self.scenarios),
            reserve_scenarios: rows(&self.reserve_scenarios),
        }
    }

    /// The scenarios, and then the reserve scenarios.
    pub fn all_scenarios(&self) -> impl Iterator<Item = &ScenarioProof> + Clone {
        self.scenarios.iter().chain(&self.reserve_scenarios)
    }

    /// The version in which it was read or made, or a later one if its contents need that.
    fn written_version(&self) -> Version {
        let has_reserves = !self.parameters.reserves.is_empty()
            || !self.reserve_scenarios.is_empty()
            || self
                .scenarios
                .iter()
                .any(|row| row.s.is_some() || row.t.is_some() || row.z.is_some());
        let has_tickets = self.parameters.has_tickets()
            || self
                .all_scenarios()
                .any(|row| row.low.is_some() || row.answering.is_some() || row.prices.is_some());
        let needed = match (has_tickets, has_reserves, self.credits.is_empty()) {
            (true, ..) => Version::Four,
            (_, true, _) => Version::Three,
            (.., false) => Version::Two,
            _ => Version::One,
        };
        self.version.max(needed)
    }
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
            _ if version > Version::One && algorithm.is_none() => Err(ReadError::NoAlgorithm),
            _ => match certificate.written_version() {
                needed if needed == version => Ok(certificate),
                Version::Four => Err(ReadError::NeedsVersion4),
                _ => Err(ReadError::NeedsVersion3),
            },
        }
    }
}

impl From<Certificate> for File {
    fn from(certificate: Certificate) -> Self {
        let version = certificate.written_version();
        let Certificate { claim, fill, credits, parameters, scenarios, reserve_scenarios, .. } =
            certificate;
        let algorithm = (version != Version::One).then_some(AdvancedHarmonic);
        let credits = (!credits.is_empty()).then_some(credits);
        Self { version, algorithm, claim, fill, credits, parameters, scenarios, reserve_scenarios }
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The file itself enables the extension, so that any RON reader opens it.
        let style = PrettyConfig::new()
            .depth_limit(3)
            .new_line("\n")
            .indentor("  ")
            .extensions(Extensions::IMPLICIT_SOME);
        ron::ser::to_writer_pretty(&mut *f, self, style).map_err(|_| fmt::Error)?;
        writeln!(f)
    }
}
