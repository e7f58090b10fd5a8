//! The paper's linear program (section 4.4): the best w, z, u and v of one scenario.

use ah_weights::{Affine, Constraint, Formula, Scenario, Variables, to_fraction, to_rational};
use dashu_ratio::RBig;
use rug::{Complete, Rational};

use crate::{
    ProveError,
    bins::{Heaviest, Knapsacks, Weight},
    error::weight_function,
    simplex::{Row, Simplex},
};

/// Values for a scenario, and the weight of its heaviest bin under them.
pub(crate) struct Solution {
    pub variables: Variables,
    pub bound: Rational,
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
                Ok(bound) if bound <= acceptable => return Ok(Self { variables, bound }),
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
    let best = optimum(knapsacks, scenario)?;
    if best.bound > *limit {
        return Ok(None);
    }
    Ok(Some(best.shortened(knapsacks, scenario, Some(limit))?.variables))
}

/// How far a bound may rise when the best values are replaced by fractions with fewer digits.
pub(crate) fn tolerance() -> Rational {
    Rational::from((1, 2_000_000_000))
}

/// The best values, exactly.
pub(crate) fn optimum(
    knapsacks: &Knapsacks<'_>,
    scenario: &Scenario<'_>,
) -> Result<Solution, ProveError> {
    solve(knapsacks, scenario, &mut Simplex::new(), &mut Vec::new())
}

/// The dual solution: bins with shares that sum to 1, whose mean weight is at least the best bound
/// under any valid values.
pub(crate) fn hardest_mixture<'k>(
    knapsacks: &'k Knapsacks<'_>,
    scenario: &Scenario<'_>,
) -> Result<Vec<(Heaviest<'k>, Rational)>, ProveError> {
    let (mut simplex, mut bins) = (Simplex::new(), Vec::new());
    solve(knapsacks, scenario, &mut simplex, &mut bins)?;
    let shares = simplex.last_multipliers(bins.len());
    let used =
        |(bin, share): (_, Option<&Rational>)| Some((bin, share.filter(|s| !s.is_zero())?.clone()));
    Ok(bins.into_iter().zip(shares).filter_map(used).collect())
}

/// Each round adds the heaviest bins as rows, and to `added`, until none is above R.
fn solve<'k>(
    knapsacks: &'k Knapsacks<'_>,
    scenario: &Scenario<'_>,
    simplex: &mut Simplex,
    added: &mut Vec<Heaviest<'k>>,
) -> Result<Solution, ProveError> {
    let mut rows = validity_rows(scenario);
    loop {
        let [bound, w, u, v, discount] = simplex
            .add(rows)
            .ok_or_else(|| ProveError::NoValidWeights { scenario: scenario.to_string() })?;
        let variables = Variables::with_threshold(w, u, v).with_z((w - discount).complete());
        let function = weight_function(scenario, variables)?;
        // Under the guard sand weighs the larger of ρ and 1/f. A row for either is valid everywhere.
        let guarded = Affine { base: knapsacks.least_density.clone(), slope: Rational::new() };
        let sand = if *function.sand_density() < guarded.base {
            &guarded
        } else {
            scenario.sand_density()
        };
        let before = added.len();
        added.extend(knapsacks.solve(&function)?.into_iter().filter(|bin| bin.weight > *bound));
        rows = added[before..].iter().map(|bin| bin_row(bin, sand)).collect();
        if rows.is_empty() {
            return Ok(Solution { variables: function.variables().clone(), bound: bound.clone() });
        }
    }
}

fn validity_rows(scenario: &Scenario<'_>) -> Vec<Row> {
    let row = |[w, u, v]: [Rational; 3], discount, least| Row {
        coefficients: [Rational::new(), w, u, v, discount],
        least,
    };
    let density = scenario.sand_density();
    // z ≥ 0, w ≤ 1, u ≤ v, v ≤ 1 and ρ ≤ 2.
    let ranges = [([1, 0, 0], -1, 0), ([-1, 0, 0], 0, -1), ([0, -1, 1], 0, 0), ([0, 0, -1], 0, -1)];
    let mut rows = Vec::from(ranges.map(|(factors, discount, least)| {
        row(factors.map(Rational::from), discount.into(), least.into())
    }));
    rows.push(row(
        [-density.slope.clone(), 0.into(), 0.into()],
        0.into(),
        density.base.clone() - 2,
    ));
    let constraints = scenario.constraints().into_iter();
    rows.extend(constraints.map(|c| row(c.coefficients, c.per_discount, c.least)));
    rows
}

/// R is at least the bin's weight, as a function of the variables.
fn bin_row(bin: &Heaviest<'_>, sand: &Affine) -> Row {
    let (mut least, mut room) = (Rational::from(u8::from(bin.huge)), bin.capacity.clone());
    let [mut w, mut u, mut v, mut discount] = <[Rational; 4]>::default();
    for (size, weight, count) in &bin.items {
        room -= (size * count).complete();
        match weight {
            Weight::Basic(Formula { affine, per_discount, .. }) => {
                least += (&affine.base * count).complete();
                w -= (&affine.slope * count).complete();
                if let Some(factor) = per_discount {
                    discount -= (factor * count).complete();
                }
            }
            Weight::U => u -= count,
            Weight::V => v -= count,
        }
    }
    least += (&sand.base * &room).complete();
    Row { coefficients: [1.into(), w - room * &sand.slope, u, v, discount], least }
}

/// Takes the simplest w and z within `reach` of the optimum's, then the simplest u and v that are high enough.
fn shorten(scenario: &Scenario<'_>, optimum: &Variables, reach: &Rational) -> Variables {
    let simplest_from = |least: Rational| simplest(&least, &(least.clone() + reach));
    let simplest_near =
        |best: &Rational| simplest(&(best.clone() - reach), &(best.clone() + reach));
    let mut short = Variables::new(simplest_near(&optimum.w));
    short.z = optimum.z.as_ref().map(simplest_near).filter(|z| *z < short.w);
    let Some((mut u, mut v)) = optimum.threshold.clone() else { return short };
    let left_to_u_and_v = |constraint: &Constraint| {
        let on_w = (&constraint.coefficients[0] * &short.w).complete();
        &constraint.least - on_w - short.discount() * &constraint.per_discount
    };
    let constraints = scenario.constraints();
    let (of_u, of_v): (Vec<_>, Vec<_>) =
        constraints.iter().partition(|c| c.coefficients[2].is_zero());
    for constraint in of_u {
        u = u.max(left_to_u_and_v(constraint) / &constraint.coefficients[1]);
    }
    let u = simplest_from(u);
    for constraint in of_v {
        let [_, on_u, on_v] = &constraint.coefficients;
        v = v.max((left_to_u_and_v(constraint) - on_u.clone() * &u) / on_v);
    }
    let v = simplest_from(v.max(u.clone()));
    short.threshold = Some((u, v));
    short
}

/// The fraction of least denominator in [low, high].
fn simplest(low: &Rational, high: &Rational) -> Rational {
    let [lower, upper] = [low, high].map(|end| to_fraction(end).as_rbig().clone());
    let inside = to_rational(&RBig::simplest_in(lower, upper).into());
    let by_denominator = |a: &&Rational, b: &&Rational| a.denom().cmp(b.denom());
    [low, high]
        .into_iter()
        .fold(&inside, |best, end| std::cmp::min_by(best, end, by_denominator))
        .clone()
}
