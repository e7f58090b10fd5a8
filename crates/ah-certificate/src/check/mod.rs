//! The independent checker. `docs/proof.md` shows why these steps prove the theorem.
//!
//! From the rest of the workspace it takes only data types. It does not call the validation of
//! `ah-core` or any of its formulas.

mod classes;
mod cover;
mod excess;
mod guard;
mod knapsack;
mod number;
mod search;
mod tickets;
mod verdict;
mod weights;
mod work;

use ah_core::Fraction;
use classes::Classes;
use guard::Heuristic;
use knapsack::Knapsack;
use number::{Q, exact};
pub use verdict::{Flaw, MAX_CREDITS, Refusal, Theorem};
use weights::Weights;
pub use work::WORK_LIMIT;
use work::Work;

use crate::{Certificate, ScenarioProof};

/// Checks a certificate within [`WORK_LIMIT`], and returns what it proves.
///
/// # Errors
/// The first step of the proof that fails.
pub fn check(certificate: &Certificate) -> Result<Theorem, Refusal> {
    check_within(certificate, WORK_LIMIT)
}

/// [`check`] with another limit on its work.
///
/// # Errors
/// The first step of the proof that fails. Passing the limit is a refusal too.
pub fn check_within(certificate: &Certificate, work_limit: u64) -> Result<Theorem, Refusal> {
    let Certificate { claim, fill, credits, parameters, scenarios, reserve_scenarios, .. } =
        certificate;
    let mut work = Work::new(work_limit);
    work.reserve_for_weights(certificate).map_err(|_| Refusal::TooLarge(work_limit))?;
    let classes = Classes::new(parameters)?;
    let heuristic = Heuristic::new(fill.as_ref(), credits)?;
    if fill.is_some() && !classes.reserves.is_empty() {
        return Err(Refusal::GuardedReserves);
    }
    let ends = cover::check(certificate, &classes)?;

    let (mut constant, mut before) = (Q::ZERO, None);
    for (row, ends) in certificate.all_scenarios().zip(ends) {
        let place = |flaw: Flaw| flaw.in_scenario(row);
        let weights = Weights::new(row, ends, &classes, before).map_err(place)?;
        check_bins(row, weights.knapsacks(&heuristic), &mut work).map_err(place)?;
        constant = constant.max(weights.constant());
        before = Some(weights);
    }
    let bounds = certificate.all_scenarios().map(|row| &row.bound);
    let largest = bounds.max().unwrap_or(const { &Fraction::ZERO });
    if claim != largest {
        return Err(Refusal::Claim {
            claim: claim.clone().into(),
            largest: largest.clone().into(),
        });
    }
    Ok(Theorem {
        bound: claim.clone(),
        additive_constant: constant.canonicalize().into(),
        fill: fill.clone(),
        credits: credits.clone(),
        scenarios: scenarios.len() + reserve_scenarios.len(),
    })
}

/// Tests that no bin weighs more than the scenario's bound, and that its stated bin weighs just that.
fn check_bins(
    scenario: &ScenarioProof,
    [beside_huge, without_huge]: [Knapsack<'_>; 2],
    work: &mut Work,
) -> Result<(), Flaw> {
    let bound = exact(&scenario.bound);
    beside_huge.check_bound(bound, work)?;
    without_huge.check_bound(bound, work)?;
    let stated = if scenario.heaviest.huge { beside_huge } else { without_huge };
    let weight = stated.weigh(&scenario.heaviest.items, work)?;
    if weight == *bound { Ok(()) } else { Err(Flaw::NotAttained(weight.canonicalize().into())) }
}
