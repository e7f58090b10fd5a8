//! Why there is no proof.

use ah_certificate::MAX_CREDITS;
use ah_core::{Fraction, parameters::Side};
use ah_knapsack::KnapsackError;
use ah_weights::{Scenario, Variables, WeightError, WeightFunction};

/// Why there is no proof. A scenario is named as "[x, y)", and a reserve scenario as "[x, y) × [s, t)".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum ProveError {
    #[error("the fill {0} is not in (0, 1]")]
    Fill(Box<Fraction>),
    #[error("the credits break the rule that {0}")]
    Credits(&'static str),
    #[error("{0} credits are more than the limit of {MAX_CREDITS}")]
    TooManyCredits(usize),
    #[error("the rows of weights must cover [0, 1/2) without gap or overlap, but go wrong at {0}")]
    Cover(Box<Fraction>),
    #[error(
        "where counter {low} is low, the rows of weights must cover [0, 1/2) without gap or overlap, but go wrong at {at}"
    )]
    CoverWhereLow { low: Side, at: Box<Fraction> },
    #[error("row {row} of `{list}` breaks the rule that {rule}")]
    Row { list: &'static str, row: usize, rule: &'static str },
    #[error("scenario {scenario}: {cause}")]
    Weights { scenario: String, cause: WeightError },
    #[error("scenario {scenario}: no w gives ρ ≤ 2; the tiny containers hold too little")]
    NoValidWeights { scenario: String },
    #[error("scenario {scenario}: {cause}")]
    Knapsack { scenario: String, cause: KnapsackError },
    #[error("scenario {scenario}: its heaviest bin has more items than a certificate can count")]
    TooManyItems { scenario: String },
}

impl ProveError {
    /// The values of a scenario are not valid.
    pub fn weights(scenario: &Scenario<'_>, cause: WeightError) -> Self {
        Self::Weights { scenario: scenario.to_string(), cause }
    }
}

/// The scenario's weight function for these values, or an error that names the scenario.
pub(crate) fn weight_function<'a>(
    scenario: &'a Scenario<'_>,
    variables: Variables,
) -> Result<WeightFunction<'a>, ProveError> {
    scenario.weight_function(variables).map_err(|cause| ProveError::weights(scenario, cause))
}
