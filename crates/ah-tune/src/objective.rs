//! The value that a step of the shares tries to lower.

use crate::model::Model;

/// What the search minimises: the ratio, plus `pressure` times the mean excess of the scenarios over
/// `target`. The second term keeps nearly critical scenarios down, and gives them dual values.
#[derive(Clone, Debug)]
pub(crate) struct Objective {
    pub target: f64,
    pub pressure: f64,
    /// The scenarios before this one are left out. They all have w = 0, and then no weight falls as
    /// x rises, so this one bounds them as long as its own w stays 0.
    pub first: usize,
}

impl Objective {
    pub fn new(model: &Model, target: f64, pressure: f64) -> Self {
        let at_zero = model
            .partition()
            .iter()
            .take_while(|scenario| scenario.w == 0.0 && model.threshold(scenario).is_none());
        let first = at_zero.count().saturating_sub(2);
        Self { target, pressure: pressure / (model.scenarios.len() - first) as f64, first }
    }

    pub fn value(&self, model: &Model) -> f64 {
        let excess = model.scenarios[self.first..]
            .iter()
            .map(|scenario| (scenario.bound - self.target).max(0.0));
        model.ratio() + self.pressure * excess.sum::<f64>()
    }
}
