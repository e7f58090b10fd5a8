//! Certificates and weight files as plain data. `docs/certificates.md` describes the format.

use std::fmt;

use ah_core::{Algorithm, Credit, Fraction, ParameterSpec};
use ron::{Options, extensions::Extensions, ser::PrettyConfig};
use serde::{Deserialize, Serialize};

use crate::version::{File, Version};

/// A claimed ratio with all that is needed to check it. `parse` reads it and `to_string` writes it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "File", into = "File")]
#[non_exhaustive]
pub struct Certificate {
    pub(crate) version: Version,
    /// The ratio R: the largest bound of any scenario.
    pub claim: Fraction,
    /// The guard's fill f, if the claim is about the guarded packer.
    pub fill: Option<Fraction>,
    /// What the guard may credit for large items, by rising threshold. Only with a fill.
    pub credits: Vec<Credit>,
    /// The algorithm's parameters.
    pub parameters: ParameterSpec,
    /// The scenarios, ascending.
    pub scenarios: Vec<ScenarioProof>,
    /// The further scenarios of a set with reserves, in which a reserved item is the least unmatched
    /// positive container.
    pub reserve_scenarios: Vec<ScenarioProof>,
}

/// The part of a certificate for 1 − a in [x, y), and 1 − b in [s, t).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ScenarioProof {
    /// The lower end.
    pub x: Fraction,
    /// The upper end.
    pub y: Fraction,
    /// The lower end for 1 − b. Given exactly in a reserve scenario, and otherwise x.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub s: Option<Fraction>,
    /// The upper end for 1 − b. Given with s, and otherwise y.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub t: Option<Fraction>,
    /// The weight of a positive container that is surely matched.
    pub w: Fraction,
    /// The weight of a reserved item that is surely matched. It is w unless it is given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub z: Option<Fraction>,
    /// The weight of the threshold class's items up to 1 − a. Given exactly when x ≥ 1/3, but a
    /// reserve scenario may do without.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub u: Option<Fraction>,
    /// The weight of its other items.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub v: Option<Fraction>,
    /// The weight of the heaviest bin.
    pub bound: Fraction,
    /// A bin of that weight.
    pub heaviest: Bin,
}

/// The contents of a bin. Tiny items fill the rest.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Bin {
    /// Whether it holds a huge item of size at least a, so that the others stay below y.
    pub huge: bool,
    /// The other items, by falling size.
    pub items: Vec<BinItem>,
}

/// Equal items in a [`Bin`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BinItem {
    /// Their size is just above this: a class's boundary, 1/2, x, or a credit's threshold.
    pub above: Fraction,
    /// How many there are.
    pub count: u64,
}

/// The values of w, u and v for all scenarios: the input of a proof.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Weights {
    /// Rows that cover [0, 1/2). A row may span several scenarios, or cut one finer.
    pub scenarios: Vec<WeightRow>,
    /// A row for each reserve scenario.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reserve_scenarios: Vec<WeightRow>,
}

/// The values for 1 − a in [x, y). The fields are those of a [`ScenarioProof`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are documented on ScenarioProof")]
pub struct WeightRow {
    pub x: Fraction,
    pub y: Fraction,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub s: Option<Fraction>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub t: Option<Fraction>,
    pub w: Fraction,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub z: Option<Fraction>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub u: Option<Fraction>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub v: Option<Fraction>,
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
        Version::of(self).into()
    }

    /// The algorithm that it is about. With a fill, that is the one behind the guard.
    pub fn algorithm(&self) -> Algorithm {
        Algorithm::AdvancedHarmonic
    }

    /// The weights that it uses.
    pub fn weights(&self) -> Weights {
        let row =
            |ScenarioProof { x, y, s, t, w, z, u, v, .. }| WeightRow { x, y, s, t, w, z, u, v };
        let rows = |scenarios: &[ScenarioProof]| scenarios.iter().cloned().map(row).collect();
        Weights {
            scenarios: rows(&self.scenarios),
            reserve_scenarios: rows(&self.reserve_scenarios),
        }
    }

    /// The scenarios, and then the reserve scenarios.
    pub fn all_scenarios(&self) -> impl Iterator<Item = &ScenarioProof> + Clone {
        self.scenarios.iter().chain(&self.reserve_scenarios)
    }
}

impl ScenarioProof {
    /// A row of weights with its result.
    pub fn new(row: WeightRow, bound: Fraction, heaviest: Bin) -> Self {
        let WeightRow { x, y, s, t, w, z, u, v } = row;
        Self { x, y, s, t, w, z, u, v, bound, heaviest }
    }
}

impl Bin {
    /// A bin with items given as (above, count).
    pub fn new(huge: bool, items: impl IntoIterator<Item = (Fraction, u64)>) -> Self {
        Self {
            huge,
            items: items.into_iter().map(|(above, count)| BinItem { above, count }).collect(),
        }
    }
}

impl Weights {
    /// Weights of these rows.
    pub fn new(scenarios: Vec<WeightRow>) -> Self {
        Self { scenarios, reserve_scenarios: Vec::new() }
    }
}

impl WeightRow {
    /// A row with `threshold` as u and v.
    pub fn new(
        x: Fraction,
        y: Fraction,
        w: Fraction,
        threshold: Option<(Fraction, Fraction)>,
    ) -> Self {
        let (u, v) = threshold.unzip();
        Self { x, y, s: None, t: None, w, z: None, u, v }
    }
}

/// RON in which `Some(…)` may be left out.
pub(crate) fn ron_options() -> Options {
    Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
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
