//! Between the rows of a weight file and scenarios with their values.

use ah_certificate::{WeightRow, Weights};
use ah_core::{Fraction, parameters::Side};
use ah_weights::{Analysis, Class, Scenario, Variables, to_fraction, to_rational};
use rug::Rational;

use crate::ProveError;

/// The ordinary scenarios of V′, cut wherever a row begins, each with the values of its row. With
/// tickets they come once for each counter that may be low, from the rows that allow that.
///
/// # Errors
/// The rows, in any order, are no partition of [0, 1/2), or one has s or t.
pub fn assign_weights<'a>(
    analysis: &'a Analysis,
    weights: &Weights,
) -> Result<Vec<(Scenario<'a>, Variables)>, ProveError> {
    if let Some(index) = weights.scenarios.iter().position(|row| row.s.is_some() || row.t.is_some())
    {
        let rule = "only reserve scenarios have s and t";
        return Err(ProveError::Row { list: "scenarios", row: index + 1, rule });
    }
    let partitions = analysis.lows().iter().map(|&low| partition(analysis, weights, low));
    Ok(partitions.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

/// Whether a row is for the scenarios with this condition. Without tickets both counters stay at 0,
/// and the rows for A will do.
pub(crate) fn serves(row: &WeightRow, low: Option<Side>) -> bool {
    row.low.is_none_or(|own| own == low.unwrap_or(Side::A))
}

fn partition<'a>(
    analysis: &'a Analysis,
    weights: &Weights,
    low: Option<Side>,
) -> Result<Vec<(Scenario<'a>, Variables)>, ProveError> {
    let mut rows: Vec<_> = weights.scenarios.iter().filter(|row| serves(row, low)).collect();
    rows.sort_by_key(|row| &row.x);
    let reached = rows.iter().try_fold(const { &Fraction::ZERO }, |reached, row| {
        if row.x == *reached && row.y > row.x { Ok(&row.y) } else { Err(reached) }
    });
    if let Ok(end) | Err(end) = reached
        && reached != Ok(&Fraction::HALF)
    {
        let (at, is_split) =
            (end.clone().into(), weights.scenarios.iter().any(|r| r.low.is_some()));
        return Err(match is_split {
            true => ProveError::CoverWhereLow { low: low.unwrap_or(Side::A), at },
            false => ProveError::Cover(at),
        });
    }

    let starts: Vec<_> = rows.iter().map(|row| to_rational(&row.x)).collect();
    let mut at = 0;
    let assigned = analysis.scenarios_cut_at(starts.iter().cloned()).into_iter().map(|scenario| {
        at += usize::from(starts.get(at + 1) == Some(scenario.x()));
        (scenario.where_low(low), to_variables(rows[at]))
    });
    Ok(assigned.collect())
}

/// The reserve scenarios that the weights state, each with its values. A set without reserves needs
/// none, and gets none. [`Prover::complete`](crate::Prover::complete) adds those that are lacking.
///
/// A row with u and v is cut at the boundaries of the large classes, and below 1/3 it ignores them.
///
/// # Errors
/// A row is no box within [0, 1/2) × [0, 1/2), or has only one of u and v.
pub fn assign_reserve_weights<'a>(
    analysis: &'a Analysis,
    weights: &Weights,
) -> Result<Vec<(Scenario<'a>, Variables)>, ProveError> {
    let mut assigned = Vec::new();
    for (index, row) in weights.reserve_scenarios.iter().enumerate() {
        let broken = |rule| ProveError::Row { list: "reserve_scenarios", row: index + 1, rule };
        let (s, t) = row.s.as_ref().zip(row.t.as_ref()).ok_or(broken("it has s and t"))?;
        let whole = analysis
            .reserve_scenario(
                to_rational(&row.x)..to_rational(&row.y),
                to_rational(s)..to_rational(t),
            )
            .ok_or(broken("0 ≤ x < y ≤ 1/2 and 0 ≤ s < t ≤ 1/2"))?;
        let parts = match (&row.u, &row.v) {
            (None, None) => vec![whole],
            (Some(_), Some(_)) => class_by_class(analysis, &whole),
            _ => return Err(broken("u and v come together")),
        };
        for &low in analysis.lows().iter().filter(|&&low| serves(row, low)) {
            let parts = parts.iter().map(|part| part.clone().where_low(low));
            assigned.extend(parts.map(|part| (part, to_variables(row))));
        }
    }
    assigned.retain(|_| !analysis.reserves().is_empty());
    Ok(assigned)
}

/// The parts of a reserve scenario in each large class, and the part below them.
fn class_by_class<'a>(analysis: &'a Analysis, whole: &Scenario<'a>) -> Vec<Scenario<'a>> {
    let third = Rational::from((1, 3));
    let boundaries = analysis.classes().iter().map(Class::lower).take_while(|end| **end >= third);
    let mut ends: Vec<_> = boundaries.filter(|&end| whole.x() < end && end < whole.y()).collect();
    ends.extend([whole.x(), whole.y()]);
    ends.sort();
    let parts = ends.windows(2).filter_map(|ends| {
        analysis.reserve_scenario(
            ends[0].clone()..ends[1].clone(),
            whole.s().clone()..whole.t().clone(),
        )
    });
    parts.map(|part| part.with_threshold_class().unwrap_or(part)).collect()
}

/// The ordinary scenarios, and then the reserve scenarios that the weights state.
pub(crate) fn assign_all<'a>(
    analysis: &'a Analysis,
    weights: &Weights,
) -> Result<Vec<(Scenario<'a>, Variables)>, ProveError> {
    let mut assigned = assign_weights(analysis, weights)?;
    assigned.extend(assign_reserve_weights(analysis, weights)?);
    Ok(assigned)
}

fn to_variables(row: &WeightRow) -> Variables {
    let mut variables = Variables::new(to_rational(&row.w));
    variables.z = row.z.as_ref().map(to_rational);
    variables.threshold = row.u.as_ref().map(to_rational).zip(row.v.as_ref().map(to_rational));
    let pair = |(a, b): &(Fraction, Fraction)| (to_rational(a), to_rational(b));
    variables.answering = row.answering.as_ref().map(pair);
    variables.prices = row.prices.as_ref().map(pair).unwrap_or_default().into();
    variables
}

pub(crate) fn to_row(scenario: &Scenario<'_>, variables: &Variables) -> WeightRow {
    let pair = |(u, v): &(Rational, Rational)| (to_fraction(u), to_fraction(v));
    let [x, y, w] = [scenario.x(), scenario.y(), &variables.w].map(to_fraction);
    let mut row = WeightRow::new(x, y, w, variables.threshold.as_ref().map(pair));
    (row.low, row.answering) = (scenario.low(), variables.answering.as_ref().map(pair));
    let has_prices = variables.prices.iter().any(|price| !price.is_zero());
    row.prices = has_prices.then(|| variables.prices.each_ref().map(to_fraction).into());
    row.z = variables.z.as_ref().map(to_fraction);
    if !scenario.is_ordinary() {
        (row.s, row.t) = (Some(to_fraction(scenario.s())), Some(to_fraction(scenario.t())));
    }
    row
}
