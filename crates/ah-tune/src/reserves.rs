//! The reserve classes of a design. The search moves their shares, and keeps their boundaries.

use ah_core::{Fraction, parameters::ReserveSpec};

use crate::{
    design::GRID,
    scenario::{Form, Scenario},
};

/// The upper ends of the classes that a set without reserves starts with, in thousandths. Above 2/3
/// no large item fits beside a reserved one.
const FIRST_ENDS: [u64; 10] = [510, 520, 540, 560, 580, 600, 620, 640, 655, 664];

/// Reserve classes that change no packing yet.
pub(crate) fn empty_classes() -> Vec<ReserveSpec> {
    let ends = FIRST_ENDS.map(|end| Fraction::from(end) / Fraction::from(1000));
    let lowers = [Fraction::HALF].into_iter().chain(ends.clone());
    lowers.zip(ends).map(|(lower, upper)| ReserveSpec::new(lower, upper, Fraction::ZERO)).collect()
}

/// The nearest multiple of 1/[`GRID`] in [0, 1].
pub(crate) fn rounded(share: f64) -> Fraction {
    Fraction::from((share.clamp(0.0, 1.0) * GRID as f64).round() as u64) / Fraction::from(GRID)
}

/// A reserve class in floating point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reserve {
    pub lower: f64,
    pub upper: f64,
    /// 1 − `upper`, rounded once.
    pub room: f64,
    pub share: f64,
}

impl Reserve {
    pub fn new(ReserveSpec { lower, upper, share, .. }: &ReserveSpec) -> Self {
        let room = (Fraction::ONE - upper).to_f64();
        Self { lower: lower.to_f64(), upper: upper.to_f64(), room, share: share.to_f64() }
    }

    /// Whether all its unreserved items are matched.
    pub fn is_settled(&self, scenario: &Scenario) -> bool {
        self.room >= scenario.t
    }

    /// What a reserved item requires beyond the w of any other, once the class is settled.
    pub fn surcharge(&self, scenario: &Scenario) -> Form {
        if self.room >= scenario.y { [0.0, -1.0, 1.0] } else { [1.0, -1.0, 0.0] }
    }

    /// The weight of an item, once the class is settled.
    pub fn form(&self, scenario: &Scenario) -> Form {
        let [base, on_w, on_z] = self.surcharge(scenario).map(|factor| factor * self.share);
        [base, 1.0 + on_w, on_z]
    }
}
