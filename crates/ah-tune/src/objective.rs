//! The value that a step of the shares tries to lower.

use crate::{model::Model, scenario::Scenario};

/// What the search minimises: the ratio, plus `pressure` times the mean excess of the scenarios over
/// `target`. The second term keeps nearly critical scenarios down, and gives them dual values.
#[derive(Clone, Debug)]
pub(crate) struct Objective {
    pub target: f64,
    pub pressure: f64,
    /// For each scenario, the index of that which stands for it. The first ones of a partition have
    /// w = 0, and then no weight falls as x rises. So a later one bounds them as long as its own w stays 0.
    pub stand_ins: Vec<usize>,
}

impl Objective {
    pub fn new(model: &Model, target: f64, pressure: f64) -> Self {
        let mut stand_ins = Vec::with_capacity(model.scenarios.len());
        for partition in model.partitions() {
            let is_at_zero = |own: &&Scenario| own.w == 0.0 && !own.has_threshold;
            let start = stand_ins.len();
            let first = start + partition.iter().take_while(is_at_zero).count().saturating_sub(2);
            stand_ins.extend((start..start + partition.len()).map(|at| at.max(first)));
        }
        stand_ins.extend(stand_ins.len()..model.scenarios.len());
        let whole = Self { target, pressure, stand_ins };
        Self { pressure: pressure / whole.scenarios().count() as f64, ..whole }
    }

    /// The indices of the scenarios that are not left out.
    pub fn scenarios(&self) -> impl Iterator<Item = usize> {
        (0..self.stand_ins.len()).filter(|&at| self.stand_ins[at] == at)
    }

    pub fn stands_for_others(&self, at: usize) -> bool {
        at > 0 && self.stand_ins[at - 1] == at
    }

    /// The model may have other reserve scenarios than that for which the objective was made.
    pub fn value(&self, model: &Model) -> f64 {
        let is_counted = |at: &usize| self.stand_ins.get(*at).is_none_or(|own| own == at);
        let counted = (0..model.scenarios.len()).filter(is_counted);
        let excess = counted.map(|at| (model.scenarios[at].bound - self.target).max(0.0));
        model.ratio() + self.pressure * excess.sum::<f64>()
    }
}
