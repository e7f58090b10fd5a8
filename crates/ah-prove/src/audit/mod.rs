//! Holding a run of the packer to the proof.

mod balance;
mod counts;
mod tally;
mod tickets;

use std::{collections::BTreeSet, fmt};

use ah_certificate::Weights;
use ah_core::{AdvancedHarmonic, Fraction, PackError, Packer, Parameters, Size, parameters::Side};
use ah_weights::{Scenario, to_fraction, to_rational};
pub use balance::ClassExcess;
use balance::{Balance, ItemWeights};
use counts::{broken_counts, keeps_reserves};
use tally::Tally;

use crate::{ProveError, Prover, error::weight_function};

/// What a run showed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Audit {
    /// The bins used.
    pub bins: u64,
    /// The least volume of an unmatched positive container, or 1.
    pub a: Fraction,
    /// The same among those that are no reserved item.
    pub b: Fraction,
    /// The ends x and y of the run's scenario, which holds 1 − a.
    pub scenario: (Fraction, Fraction),
    /// Its ends s and t, which hold 1 − b, if it is a reserve scenario.
    pub reserve_scenario: Option<(Fraction, Fraction)>,
    /// The counters of tickets, A and B.
    pub tickets: [u128; 2],
    /// The one that the scenario takes to be low, if the set has tickets.
    pub low: Option<Side>,
    /// The total weight W of the items in that scenario.
    pub weight: Fraction,
    /// The constant Ψ of the weights, over all scenarios in which they are valid.
    pub additive_constant: Fraction,
    /// The excess of each class that has a container, from the largest class down. A reserve class
    /// counts only where it is settled.
    pub classes: Vec<ClassExcess>,
    /// The statements that failed. The proof says that there are none.
    pub broken: BTreeSet<Lemma>,
}

/// A statement of the proof that can be seen in a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
#[allow(missing_docs, reason = "Display says what each one states")]
pub enum Lemma {
    Fits,
    Matching,
    LargeShares,
    LargeItems,
    Declared,
    SmallShares,
    Weight,
    Required,
    Excess,
    ReserveShares,
    ReservedPartners,
    Tickets,
}

impl Lemma {
    /// All that an audit checks.
    pub const ALL: &[Self] = &[
        Self::Fits,
        Self::Matching,
        Self::LargeShares,
        Self::LargeItems,
        Self::Declared,
        Self::SmallShares,
        Self::ReserveShares,
        Self::ReservedPartners,
        Self::Tickets,
        Self::Required,
        Self::Excess,
        Self::Weight,
    ];

    /// Whether it says nothing of a set without reserves.
    pub fn is_about_reserves(self) -> bool {
        matches!(self, Self::ReserveShares | Self::ReservedPartners)
    }
}

impl fmt::Display for Lemma {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Fits => "every item fits a bin that is not finished",
            Self::Matching => "no unmatched positive and negative containers fit together",
            Self::LargeShares => "large classes: n₂ ≤ α₂·n and n₁ ≤ α₁·n + 2",
            Self::LargeItems => "large classes: the containers hold exactly the items",
            Self::Declared => "large classes: at most four containers are declared",
            Self::SmallShares => "small and tiny classes: nᵢ ≤ αᵢ·n + 1",
            Self::ReserveShares => "reserve classes: 0 ≤ p·n − r < 1",
            Self::ReservedPartners => "a reserved item waits for one large item, and for no other",
            Self::Tickets => "the counters of tickets follow the picks, and one is below D",
            Self::Required => "bins ≤ the required weight of the containers",
            Self::Excess => "no class's excess is above its term of Ψ",
            Self::Weight => "bins ≤ W + Ψ",
        })
    }
}

/// Why there is no audit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AuditError {
    /// The packer refused the capacity or an item.
    #[error(transparent)]
    Pack(#[from] PackError),
    /// The weights are not valid for the run's scenario.
    #[error(transparent)]
    Weights(#[from] ProveError),
}

/// Packs the items with Advanced Harmonic, and checks each [`Lemma`].
///
/// The fit is checked at every item, the weights at the end, and the others whenever the input has
/// grown by a sixteenth. Reserve scenarios that the weights lack are [found](Prover::complete).
///
/// # Errors
/// See [`AuditError`]. A lemma that fails is a finding, not an error.
pub fn audit<S: Size>(
    parameters: &Parameters,
    weights: &Weights,
    capacity: &S,
    sizes: &[S],
) -> Result<Audit, AuditError> {
    let mut packer = AdvancedHarmonic::new(parameters, capacity.clone())?;
    let mut tally = Tally::new(parameters, capacity.to_fraction());
    let (mut broken, mut next_check) = (BTreeSet::new(), 0);
    for (index, size) in sizes.iter().enumerate() {
        let (placement, size) = (packer.pack(size.clone())?, size.to_fraction());
        if size > Fraction::ZERO {
            tally.add(&size, placement);
        }
        if index == next_check || index + 1 == sizes.len() {
            let census = packer.census();
            broken.extend(broken_counts(parameters, &census, &tally.items));
            broken.extend(
                (!keeps_reserves(&census, &tally.reserves)).then_some(Lemma::ReserveShares),
            );
            next_check += 1 + index / 16;
        }
    }
    broken.extend((!tally.all_fit).then_some(Lemma::Fits));
    broken.extend((!tally.all_partners_allowed).then_some(Lemma::ReservedPartners));

    let (bins, census, prover) = (packer.bins(), packer.census(), Prover::new(parameters));
    let [a, b] = [&census.least_positive, &census.least_unreserved]
        .map(|least| least.clone().unwrap_or(Fraction::ONE));
    let [beside_a, beside_b] = [&a, &b].map(|least| to_rational(&(Fraction::ONE - least)));
    let (analysis, assigned) = (&prover.analysis, prover.assign(weights)?);
    let lower = if census.tickets[0] <= census.tickets[1] { Side::A } else { Side::B };
    let allows = |scenario: &Scenario<'_>| scenario.low().is_none_or(|low| low == lower);
    let holding =
        |beside_b| assigned.iter().find(|(s, _)| allows(s) && s.holds(&beside_a, beside_b));
    // The scenarios cover every run in which only reserved items are passed over.
    broken.extend(holding(&beside_b).is_none().then_some(Lemma::ReservedPartners));
    let (scenario, variables) = holding(&beside_b).or(holding(&beside_a)).unwrap_or(&assigned[0]);
    let function = weight_function(scenario, variables.clone())?;
    let valid =
        assigned.iter().filter_map(|(s, variables)| s.weight_function(variables.clone()).ok());
    let additive_constant = to_fraction(&analysis.additive_constant(&valid.collect::<Vec<_>>()));

    let items = ItemWeights::new(analysis, &function, &a, capacity, sizes);
    let balance = Balance::new(analysis, &function, &items, &census, &tally.matched);
    broken.extend(balance.broken(bins, &additive_constant));
    let Balance { weight, classes, .. } = balance;
    let [x, y, s, t] = [scenario.x(), scenario.y(), scenario.s(), scenario.t()].map(to_fraction);
    let (tickets, low) = (census.tickets, scenario.low());
    let (scenario, reserve_scenario) = ((x, y), (!scenario.is_ordinary()).then_some((s, t)));
    Ok(Audit {
        bins,
        a,
        b,
        scenario,
        reserve_scenario,
        tickets,
        low,
        weight,
        additive_constant,
        classes,
        broken,
    })
}
