//! A class of huge items, of which a share waits for a large partner.

use ah_core::parameters::ReserveSpec;
use rug::Rational;

use crate::{Affine, Formula, Scenario, to_rational};

/// A reserve class. It is *settled* in a scenario where its unreserved items are surely matched.
#[derive(Clone, Debug)]
pub struct ReserveClass {
    lower: Rational,
    upper: Rational,
    /// p·q + (1 − p)·w, for q = 1 and for q = z.
    formulas: [Formula; 2],
}

impl ReserveClass {
    pub(crate) fn new(spec: &ReserveSpec) -> Self {
        let share = to_rational(&spec.share);
        let waiting = Affine { base: share.clone(), slope: 1 - share.clone() }.into();
        let affine = Affine { base: 0.into(), slope: 1.into() };
        let formulas = [waiting, Formula { per_discount: Some(-share), ..affine.into() }];
        Self { lower: to_rational(&spec.lower), upper: to_rational(&spec.upper), formulas }
    }

    /// The lower boundary, which no item of the class attains.
    pub fn lower(&self) -> &Rational {
        &self.lower
    }

    /// The upper boundary.
    pub fn upper(&self) -> &Rational {
        &self.upper
    }

    /// Whether its reserved items are surely matched. They then require z, and otherwise 1.
    pub fn is_matched_in(&self, scenario: &Scenario<'_>) -> bool {
        self.upper <= scenario.below_a
    }

    /// The weight of each item where the class is settled, by [`ReserveClass::is_matched_in`].
    pub fn formula(&self, is_matched: bool) -> &Formula {
        &self.formulas[usize::from(is_matched)]
    }
}
