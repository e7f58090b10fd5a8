//! Tests that the scenarios leave no gap, so that every run of the packer ends in one of them.

use ah_core::{Fraction, parameters::Side};

use super::{
    classes::Classes,
    verdict::{Flaw, Refusal},
};
use crate::{Certificate, ScenarioProof};

/// Returns the ends of all scenarios. Some counter of tickets ends low, so for each of the two, the
/// scenarios that allow that must cover every run.
pub(super) fn check<'a>(
    certificate: &'a Certificate,
    classes: &Classes,
) -> Result<Vec<Ends<'a>>, Refusal> {
    let Certificate { scenarios, reserve_scenarios, .. } = certificate;
    let is_split = certificate.all_scenarios().any(|row| row.low.is_some());
    let cases = if is_split { Vec::from(Side::BOTH.map(Some)) } else { vec![None] };
    let allows = |row: &ScenarioProof, low| row.low.is_none() || row.low == low;
    let partition = |low| Vec::from_iter(scenarios.iter().filter(|row| allows(row, low)));
    for &low in &cases {
        check_partition(&partition(low), classes).map_err(|refusal| refusal.where_low(low))?;
    }
    let plain = scenarios.iter().map(|row| Ends::plain(row).map_err(|flaw| flaw.in_scenario(row)));
    let boxes = reserve_scenarios.iter();
    let boxes = boxes.map(|row| Ends::reserve(row).map_err(|flaw| flaw.in_scenario(row)));
    let ends = plain.chain(boxes).collect::<Result<Vec<_>, _>>()?;
    for low in cases {
        let boxes = reserve_scenarios.iter().zip(&ends[scenarios.len()..]);
        let boxes = boxes.filter(|(row, _)| allows(row, low)).map(|(_, ends)| *ends);
        check_reserve_cover(&partition(low), boxes.collect(), classes)
            .map_err(|refusal| refusal.where_low(low))?;
    }
    Ok(ends)
}

/// The scenarios are a partition of [0, 1/2), and every point of V′ is one of its cuts.
fn check_partition(scenarios: &[&ScenarioProof], classes: &Classes) -> Result<(), Refusal> {
    let mut reached = &Fraction::ZERO;
    for scenario in scenarios {
        if scenario.x != *reached || scenario.y <= scenario.x {
            return Err(Refusal::Cover(reached.clone().into()));
        }
        reached = &scenario.y;
    }
    if *reached != Fraction::HALF {
        return Err(Refusal::Cover(reached.clone().into()));
    }
    let is_cut =
        |point: &&Fraction| scenarios.binary_search_by(|scenario| scenario.y.cmp(point)).is_ok();
    match classes.points.iter().find(|point| **point > Fraction::ZERO && !is_cut(point)) {
        Some(point) => Err(Refusal::MissingCut(point.clone().into())),
        None => Ok(()),
    }
}

/// A scenario holds 1 − a in [x, y) and 1 − b in [s, t).
#[derive(Clone, Copy)]
pub(super) struct Ends<'a> {
    pub x: &'a Fraction,
    pub y: &'a Fraction,
    pub s: &'a Fraction,
    pub t: &'a Fraction,
}

impl<'a> Ends<'a> {
    /// The ends of a scenario of the partition, in which 1 − b has the same range as 1 − a.
    fn plain(row: &'a ScenarioProof) -> Result<Self, Flaw> {
        let ScenarioProof { x, y, s: None, t: None, .. } = row else {
            return Err(Flaw::Constraint("only a reserve scenario has s and t"));
        };
        if row.u.is_some() != (*x >= Fraction::THIRD) || row.v.is_some() != row.u.is_some() {
            return Err(Flaw::Constraint("u and v are given exactly when x ≥ 1/3"));
        }
        Ok(Self { x, y, s: x, t: y })
    }

    /// The ends of a reserve scenario, which states a range of its own for 1 − b.
    fn reserve(row: &'a ScenarioProof) -> Result<Self, Flaw> {
        let ScenarioProof { x, y, s: Some(s), t: Some(t), .. } = row else {
            return Err(Flaw::Constraint("a reserve scenario has s and t"));
        };
        let is_range = |low: &Fraction, high: &Fraction| {
            Fraction::ZERO <= *low && low < high && *high <= Fraction::HALF
        };
        if is_range(x, y) && is_range(s, t) {
            Ok(Self { x, y, s, t })
        } else {
            Err(Flaw::Constraint("0 ≤ x < y ≤ 1/2 and 0 ≤ s < t ≤ 1/2"))
        }
    }
}

/// Where a can be the size of a reserved item, b can be anything above it. A row of the partition
/// holds 1 − b from its x on, so the reserve scenarios over that row must hold the values below.
fn check_reserve_cover(
    scenarios: &[&ScenarioProof],
    mut boxes: Vec<Ends<'_>>,
    classes: &Classes,
) -> Result<(), Refusal> {
    let Some(top) = classes.reserves.last() else { return Ok(()) };
    let least = Fraction::ONE - &top.upper;
    boxes.sort_by_key(|ends| ends.s);
    for ScenarioProof { x, y, .. } in scenarios.iter().filter(|row| row.y > least) {
        let mut reached = &Fraction::ZERO;
        for ends in boxes.iter().filter(|ends| ends.x <= x && y <= ends.y) {
            if ends.s <= reached {
                reached = reached.max(ends.t);
            }
        }
        if reached < x {
            let [x, y, s] = [x, y, reached].map(|end| Box::new(end.clone()));
            return Err(Refusal::ReserveCover { x, y, s });
        }
    }
    Ok(())
}
