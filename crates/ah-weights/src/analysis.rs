//! What all scenarios of a parameter set share: the points V′ and the classes.

use std::ops::Range;

use ah_core::Parameters;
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
}

impl Analysis {
    /// Derives V′ (section 4.2) and the amortized weights (section 4.3.2).
    pub fn new(parameters: &Parameters) -> Self {
        let listed: Vec<_> = parameters.classes().iter().map(Containers::listed).collect();
        let tiny = Containers::tiny(parameters.tiny());
        let reserves: Vec<_> = parameters.reserves().iter().map(ReserveClass::new).collect();

        let mut points = vec![Rational::new()];
        points.extend(listed.iter().chain([&tiny]).flat_map(Containers::points));
        points.extend(reserves.iter().map(|class| (Rational::ONE - class.upper()).complete()));
        points.sort();
        points.dedup();
        let class = |containers| Class::new(containers, &points, !reserves.is_empty());
        let (classes, tiny) = (listed.into_iter().map(class).collect(), class(tiny));
        Self { points, classes, tiny, reserves }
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
