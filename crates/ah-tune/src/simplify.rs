//! Removing the container types, boundaries and cuts that the bound does not need.

use rayon::prelude::*;

use crate::{
    bins::holds,
    design::{Class, Design},
    halt::Halt,
    model::{self, Model},
    runs,
    scenario::Scenario,
    settings::Tuner,
};

/// Tries each removal in turn, and keeps it if every scenario stays at or below its cap: the larger
/// of `floor` and its present bound, plus `allowance`. w stays as it is, so this errs towards keeping.
pub(crate) fn simplify(
    tuner: &Tuner,
    design: &mut Design,
    model: &Model,
    floor: f64,
    allowance: f64,
    halt: &Halt,
) {
    let mut model = model.clone();
    model
        .scenarios
        .iter_mut()
        .for_each(|scenario| scenario.bound = scenario.bound.max(floor) + allowance);
    // Cuts go last, so the scenarios here stay those of the model.
    design.cuts =
        design.points().into_iter().filter(|point| *point > ah_core::Fraction::THIRD).collect();
    let mut trial = Trial { tuner, design, model };
    for index in (1..trial.design.classes.len() - 1).rev().take_while(|_| !halt.is_due()) {
        trial.merge(index);
    }
    for index in (0..trial.design.classes.len()).take_while(|_| !halt.is_due()) {
        trial.drop_kinds(index);
    }
    trial.drop_cuts();
    design.boxes.clear();
}

struct Trial<'a> {
    tuner: &'a Tuner,
    design: &'a mut Design,
    /// The `bound` of each of its scenarios is the cap that a removal must keep to.
    model: Model,
}

impl Trial<'_> {
    /// Joins a class with the one above, on the shares of either.
    fn merge(&mut self, index: usize) {
        let [below, above] = [index, index + 1].map(|at| self.design.classes[at].clone());
        if below.is_large() == above.is_large() {
            [&below, &above]
                .into_iter()
                .any(|source| self.replace(index, 2, source.moved_to(&below.lower, &above.upper)));
        }
    }

    /// Moves the items of a kind to the next larger or smaller kind.
    fn drop_kinds(&mut self, index: usize) {
        let mut at = 0;
        while !self.design.classes[index].is_large() && at < self.design.classes[index].kinds.len()
        {
            let mut class = self.design.classes[index].clone();
            let portion = class.kinds.remove(at).portion;
            let heirs =
                [at, at.wrapping_sub(1)].into_iter().filter(|&heir| heir < class.kinds.len());
            let dropped = heirs.into_iter().any(|heir| {
                let mut class = class.clone();
                class.kinds[heir].portion += portion;
                self.replace(index, 1, class)
            });
            at += usize::from(!dropped);
        }
    }

    /// Puts one class in the place of `count`, if the scenarios' caps and those on runs allow.
    fn replace(&mut self, index: usize, count: usize, class: Class) -> bool {
        if !runs::seems_kept(self.tuner, &class) {
            return false;
        }
        let mut model = self.model.clone();
        model.classes.splice(index..index + count, [model::Class::new(self.tuner, &class)]);
        let (old, new) = (&self.model.classes[index], &model.classes[index]);
        // A bin can only have become heavier where the lowest items have, or where they weigh u and v.
        let mut touched = Vec::new();
        for (at, scenario) in model.scenarios.iter_mut().enumerate() {
            let is_threshold = scenario.has_threshold
                && (index..index + count).contains(&self.model.class_at(scenario.x));
            if is_threshold {
                scenario.repair(new.kinds[0].portion);
            }
            let rise = if is_threshold { 1.0 } else { new.weight(scenario) - old.weight(scenario) };
            touched.extend((rise > 1e-12).then_some((rise, at)));
        }
        touched.sort_by(|a, b| b.0.total_cmp(&a.0));
        let is_fine = touched.par_iter().all(|&(_, at)| holds(&model, &model.scenarios[at]));
        if is_fine {
            self.design.classes.splice(index..index + count, [class]);
            self.model = model;
        }
        is_fine
    }

    /// Joins neighbouring scenarios where the values of either will do for both.
    fn drop_cuts(&mut self) {
        let cuts = std::mem::take(&mut self.design.cuts);
        let (own, scenarios) = (self.design.points(), self.model.partition());
        let mut joined: Option<Scenario> = None;
        for cut in cuts.into_iter().filter(|cut| !own.contains(cut)) {
            let at = scenarios.partition_point(|scenario| scenario.x < cut.to_f64());
            let Some(right) = scenarios.get(at) else { continue };
            let left = joined
                .filter(|joined| joined.y == right.x)
                .unwrap_or(scenarios[at.saturating_sub(1)]);
            let both = |values: &Scenario| Scenario {
                x: left.x,
                y: right.y,
                s: left.x,
                t: right.y,
                bound: left.bound.max(right.bound),
                ..*values
            };
            joined = [both(&left), both(right)]
                .into_iter()
                .find(|scenario| holds(&self.model, scenario));
            if joined.is_none() {
                self.design.cuts.insert(cut);
            }
        }
    }
}
