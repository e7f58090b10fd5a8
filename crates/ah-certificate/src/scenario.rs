//! The rows of certificates and weight files, one for each scenario, as plain data.
//!
//! A *scenario* is a range for the way a run ends. There a is the least volume of an unmatched
//! positive container, b the least of one that is no reserved item, and a counter of tickets is *low*
//! if it is below D. See `docs/proof.md`.

use ah_core::{Fraction, parameters::Side};
use serde::{Deserialize, Serialize};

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
    /// The counter of tickets that ends low. Without it the scenario holds the runs of either kind.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub low: Option<Side>,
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
    /// u and v for that class's answering mode, if they are others.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub answering: Option<(Fraction, Fraction)>,
    /// The prices of D tickets of the counters A and B. They are 0 unless they are given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prices: Option<(Fraction, Fraction)>,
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
    /// Rows that cover [0, 1/2). A row may span several scenarios, or cut one finer. With tickets
    /// they do so for each counter that may be low.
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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub low: Option<Side>,
    pub w: Fraction,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub z: Option<Fraction>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub u: Option<Fraction>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub v: Option<Fraction>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub answering: Option<(Fraction, Fraction)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prices: Option<(Fraction, Fraction)>,
}

impl ScenarioProof {
    /// A row of weights with its result.
    pub fn new(row: WeightRow, bound: Fraction, heaviest: Bin) -> Self {
        let WeightRow { x, y, s, t, low, w, z, u, v, answering, prices } = row;
        Self { x, y, s, t, low, w, z, u, v, answering, prices, bound, heaviest }
    }

    /// Its conditions and values, without the result.
    pub(crate) fn into_row(self) -> WeightRow {
        let Self { x, y, s, t, low, w, z, u, v, answering, prices, .. } = self;
        WeightRow { x, y, s, t, low, w, z, u, v, answering, prices }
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
        Self { x, y, s: None, t: None, low: None, w, z: None, u, v, answering: None, prices: None }
    }
}
