//! What all scenarios of a parameter set share: the points V′ and the classes.

use std::ops::Range;

use ah_core::{Parameters, parameters::Side};
use rug::{Complete, Rational};

use crate::{Class, HALF, ReserveClass, Scenario, class::Containers};

/// A parameter set, prepared for its scenarios.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// V′, ascending from 0 to 1/2.
    pub(crate) points: Vec<Rational>,
    classes: Vec<Class>,
    tiny: Class,
    reserves: Vec<ReserveClass>,
    pub(crate) has_tickets: bool,
}

impl Analysis {
    /// Derives V′ (section 4.2) and the amortized weights (section 4.3.2).
    pub fn new(parameters: &Parameters) -> Self {
        let (tiny, trigger) = (parameters.tiny(), parameters.spec().trigger());
        let listed = parameters.classes().iter().map(|class| {
            Vec::from_iter(class.modes().map(|mode| Containers::listed(class, &mode, trigger)))
        });
        let listed: Vec<_> = listed.collect();
        let tiny = Vec::from_iter(tiny.modes().map(|mode| Containers::tiny(tiny, &mode, trigger)));
        let reserves: Vec<_> = parameters.reserves().iter().map(ReserveClass::new).collect();

        let mut points = vec![Rational::new()];
        points.extend(listed.iter().chain([&tiny]).flatten().flat_map(Containers::points));
        points.extend(reserves.iter().map(|class| (Rational::ONE - class.upper()).complete()));
        points.sort();
        points.dedup();
        let class = |modes: Vec<_>| {
            Class::new(&mut modes.into_iter(), &points, !reserves.is_empty())
                .expect("each class has a plain mode")
        };
        let (classes, tiny) = (listed.into_iter().map(class).collect(), class(tiny));
        Self { points, classes, tiny, reserves, has_tickets: parameters.spec().has_tickets() }
    }

    /// The large and small classes, from the largest down.
    pub fn classes(&self) -> &[Class] {
        &self.classes
    }

    /// The tiny class. Its weight is per unit of size: the density ρ.
    pub fn tiny(&self) -> &Class {
        &self.tiny
    }

    /// The reserve classes, rising from 1/2.
    pub fn reserves(&self) -> &[ReserveClass] {
        &self.reserves
    }

    /// The conditions on the counters by which a proof [splits each scenario](Scenario::where_low):
    /// that A ends low and that B does, or without tickets no condition.
    pub fn lows(&self) -> &'static [Option<Side>] {
        if self.has_tickets { &[Some(Side::A), Some(Side::B)] } else { &[None] }
    }

    /// The scenarios between neighbouring points of V′. With reserves they cover only the runs in
    /// which 1 − b lies in the same range as 1 − a, and [`Analysis::reserve_scenario`] has the others.
    pub fn scenarios(&self) -> Vec<Scenario<'_>> {
        self.scenarios_cut_at([])
    }

    /// The scenarios of V′, cut further at those of the `cuts` that lie in (0, 1/2).
    pub fn scenarios_cut_at(&self, cuts: impl IntoIterator<Item = Rational>) -> Vec<Scenario<'_>> {
        let inside = cuts.into_iter().filter(|cut| cut.cmp0().is_gt() && *cut < *HALF);
        let mut points: Vec<_> = self.points.iter().cloned().chain(inside).collect();
        points.sort();
        points.dedup();
        points
            .windows(2)
            .map(|ends| Scenario::ordinary(self, ends[0].clone()..ends[1].clone()))
            .collect()
    }

    /// The runs with 1 − a in [x, y) and 1 − b in [s, t), without a threshold class. The ranges may
    /// hold points of V′. It is `None` unless both are parts of [0, 1/2) that are not empty.
    pub fn reserve_scenario(
        &self,
        x_to_y: Range<Rational>,
        s_to_t: Range<Rational>,
    ) -> Option<Scenario<'_>> {
        let is_valid = |ends: &Range<Rational>| {
            ends.start.cmp0().is_ge() && ends.start < ends.end && ends.end <= *HALF
        };
        (is_valid(&x_to_y) && is_valid(&s_to_t)).then(|| Scenario::boxed(self, x_to_y, s_to_t))
    }
}
