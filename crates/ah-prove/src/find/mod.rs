//! The paper's linear program (section 4.4): the best values of one scenario.
//!
//! It is solved exactly. With tickets it has twice the variables and exact pivots take too long, so
//! floating point proposes the values. Their bound is exact in either case.

mod number;
mod program;
mod shorten;
mod simplex;

use ah_weights::{Scenario, Variables};
use rug::Rational;

use self::{number::Number, program::Program, shorten::shorten, simplex::Simplex};
use crate::{ProveError, bins::Knapsacks, error::weight_function, pattern::Pattern};

/// Floating point gives up after so many rounds, and its values are moved this far to make them valid.
const MOST_ROUNDS: usize = 1000;
const REACH: (u64, u64) = (1, 1_000_000_000_000);
/// So many of the heaviest bins are kept for the next scenario.
const KEPT_BINS: usize = 24;
/// So many neighbouring scenarios are solved one after the other, each from the bins of the last. A
/// fixed number keeps the results the same on any number of threads.
pub(crate) const CHAIN: usize = 32;

/// Values for a scenario, and the weight of its heaviest bin under them.
pub(crate) struct Solution {
    pub variables: Variables,
    pub bound: Rational,
    /// Heavy bins with their dual values, which sum to 1. No valid values make that mixture lighter
    /// than the best bound.
    pub bins: Vec<(Pattern, Rational)>,
}

impl Solution {
    /// Short values nearby, whose bound is at most the [`tolerance`] higher, and not above `limit`.
    pub fn shortened(
        self,
        knapsacks: &Knapsacks<'_>,
        scenario: &Scenario<'_>,
        limit: Option<&Rational>,
    ) -> Result<Self, ProveError> {
        let acceptable = limit.into_iter().cloned().fold(tolerance() + &self.bound, Ord::min);
        for digits in [3, 10, 12, 15] {
            let reach = Rational::from((1, 10_u64.pow(digits)));
            let variables = shorten(scenario, &self.variables, &reach);
            match knapsacks.bound(scenario, &variables) {
                Ok(bound) if bound <= acceptable => return Ok(Self { variables, bound, ..self }),
                Ok(_) | Err(ProveError::Weights { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(self)
    }
}

/// Short values near the best with a bound of at most `limit`, or `None` if no values have one.
pub(crate) fn variables_within(
    knapsacks: &Knapsacks<'_>,
    scenario: &Scenario<'_>,
    limit: &Rational,
) -> Result<Option<Variables>, ProveError> {
    let best = optimum(knapsacks, scenario, None)?;
    if best.bound > *limit {
        return Ok(None);
    }
    Ok(Some(best.shortened(knapsacks, scenario, Some(limit))?.variables))
}

/// How far a bound may rise when the best values are replaced by fractions with fewer digits.
pub(crate) fn tolerance() -> Rational {
    Rational::from((1, 2_000_000_000))
}

/// The best values. Floating point starts from the bins of a scenario `nearby`.
pub(crate) fn optimum(
    knapsacks: &Knapsacks<'_>,
    scenario: &Scenario<'_>,
    nearby: Option<&Solution>,
) -> Result<Solution, ProveError> {
    let program = Program { knapsacks, scenario };
    if knapsacks.has_tickets() {
        let known = nearby.iter().flat_map(|nearby| &nearby.bins);
        let known = known.filter_map(|(bin, _)| knapsacks.moved_to(bin, scenario));
        if let Ok(solution) = solve::<f64>(&program, known.collect()) {
            return Ok(solution);
        }
    }
    solve::<Rational>(&program, Vec::new())
}

/// Each round adds the heaviest bins as rows, until none is above R.
fn solve<T: Number>(program: &Program<'_>, mut bins: Vec<Pattern>) -> Result<Solution, ProveError> {
    let Program { knapsacks, scenario } = *program;
    let none = || ProveError::NoValidWeights { scenario: scenario.to_string() };
    let (mut simplex, mut rows) = (Simplex::<T>::new(program.variables()), program.validity_rows());
    rows.extend(bins.iter().map(|bin| program.bin_row(bin)));
    for _ in (0..).take_while(|&round| T::IS_EXACT || round < MOST_ROUNDS) {
        let (least, mut variables) = program.read(simplex.add(rows.drain(..)).ok_or_else(none)?);
        if !T::IS_EXACT {
            variables = shorten(scenario, &variables, &REACH.into());
        }
        let function = weight_function(scenario, variables)?;
        let mut bound = Rational::new();
        for heaviest in knapsacks.solve(&function)? {
            let row = (heaviest.weight > least).then(|| program.bin_row(&heaviest.pattern));
            if let Some(row) = row.filter(|row| simplex.is_broken(row)) {
                rows.push(row);
                bins.push(heaviest.pattern);
            }
            bound = bound.max(heaviest.weight);
        }
        if rows.is_empty() {
            let (variables, bins) = (function.variables().clone(), heaviest(&simplex, bins));
            return Ok(Solution { variables, bound, bins });
        }
    }
    Err(none())
}

/// Those bins of the last rows that are nearest to R, with their dual values.
fn heaviest<T: Number>(simplex: &Simplex<T>, bins: Vec<Pattern>) -> Vec<(Pattern, Rational)> {
    let rows = simplex.last_rows(bins.len()).map(|(slack, dual)| (slack, dual.to_rational()));
    let mut bins: Vec<_> = rows.zip(bins).collect();
    bins.sort_by_cached_key(|((slack, dual), _)| (dual.is_zero(), slack.to_rational()));
    bins.into_iter().take(KEPT_BINS).map(|((_, dual), bin)| (bin, dual)).collect()
}
