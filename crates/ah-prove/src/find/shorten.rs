//! Replacing a scenario's values by valid ones with few digits.

use ah_weights::{Constraint, Scenario, Variables, to_fraction, to_rational};
use dashu_ratio::RBig;
use rug::{Complete, Rational};

/// Takes the simplest w, z and prices within `reach` of those given, then the simplest u and v that are
/// high enough.
pub(super) fn shorten(scenario: &Scenario<'_>, given: &Variables, reach: &Rational) -> Variables {
    let near = |best: &Rational| simplest(&(best.clone() - reach), &(best.clone() + reach));
    let mut short = Variables::new(near(&given.w));
    short.z = given.z.as_ref().map(near).filter(|z| *z < short.w);
    short.prices = given.prices.each_ref().map(near);
    let [plain, answering] = [0, 1].map(|mode| {
        scenario.threshold_modes().nth(mode)?;
        Some(raised(
            &scenario.constraints_of(mode),
            &short,
            given.threshold_of(mode)?.clone(),
            reach,
        ))
    });
    (short.answering, short.threshold) =
        (answering.filter(|own| Some(own) != plain.as_ref()), plain);
    short
}

/// Short u and v, at least those given, that meet the constraints beside these w and z.
fn raised(
    constraints: &[Constraint],
    others: &Variables,
    (u, mut v): (Rational, Rational),
    reach: &Rational,
) -> (Rational, Rational) {
    let simplest_from = |least: Rational| simplest(&least, &(least.clone() + reach));
    let left_to_u_and_v = |constraint: &Constraint| {
        let on_w = (&constraint.coefficients[0] * &others.w).complete();
        &constraint.least - on_w - others.discount() * &constraint.per_discount
    };
    let (of_u, of_v): (Vec<_>, Vec<_>) =
        constraints.iter().partition(|c| c.coefficients[2].is_zero());
    // Below w/2, constraint (3) would need a v above 1.
    let mut u = u.max(others.w.clone() / 2);
    for constraint in of_u {
        u = u.max(left_to_u_and_v(constraint) / &constraint.coefficients[1]);
    }
    let u = simplest_from(u);
    for constraint in of_v {
        let [_, on_u, on_v] = &constraint.coefficients;
        v = v.max((left_to_u_and_v(constraint) - on_u.clone() * &u) / on_v);
    }
    let v = simplest_from(v.max(u.clone()));
    (u, v)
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
