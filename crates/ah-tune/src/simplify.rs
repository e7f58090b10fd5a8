//! Removing the modes, container types, boundaries and cuts that the bound does not need.

use rayon::prelude::*;

use crate::{
    bins::holds,
    class,
    design::{Class, Design, Mode},
    halt::Halt,
    model::Model,
    runs,
    scenario::Scenario,
    settings::Tuner,
};

/// Tries each removal in turn, and keeps it if every scenario stays at or below its cap: the larger
/// of `floor` and its present bound, plus `allowance`. w stays as it is, so this errs towards keeping.
/// No step brings a mode back, so modes go only at the end, when the floor is the ratio.
pub(crate) fn simplify(
    tuner: &Tuner,
    design: &mut Design,
    model: &Model,
    floor: f64,
    allowance: f64,
    halt: &Halt,
) {
    let is_last = floor >= model.ratio();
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
        if is_last {
            trial.drop_mode(index);
        }
        (0..trial.design.classes[index].modes.len()).for_each(|mode| trial.drop_kinds(index, mode));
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

    /// Leaves a class the shares of one of its modes, and no tickets.
    fn drop_mode(&mut self, index: usize) {
        let class = self.design.classes[index].clone();
        let alone = |mode: &Mode| Class {
            modes: vec![Mode { amount: 0.0, ..mode.clone() }],
            ..class.clone()
        };
        if class.modes.len() > 1 {
            class.modes.iter().any(|mode| self.replace(index, 1, alone(mode)));
        }
    }

    /// Moves the items of a kind to the next larger or smaller kind.
    fn drop_kinds(&mut self, index: usize, mode: usize) {
        let mut at = 0;
        while !self.design.classes[index].is_large()
            && at < self.design.classes[index].modes[mode].kinds.len()
        {
            let mut class = self.design.classes[index].clone();
            let portion = class.modes[mode].kinds.remove(at).portion;
            let heirs = [at, at.wrapping_sub(1)]
                .into_iter()
                .filter(|&heir| heir < class.modes[mode].kinds.len());
            let dropped = heirs.into_iter().any(|heir| {
                let mut class = class.clone();
                class.modes[mode].kinds[heir].portion += portion;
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
        model.classes.splice(index..index + count, [class::Class::new(self.tuner, &class)]);
        let (old, new) = (&self.model.classes[index], &model.classes[index]);
        // A bin can only have become heavier where the lowest items have, or where they weigh u and v.
        let mut touched = Vec::new();
        for (at, scenario) in model.scenarios.iter_mut().enumerate() {
            let is_threshold = scenario.has_threshold
                && (index..index + count).contains(&self.model.class_at(scenario.x));
            if is_threshold {
                scenario.repair(new.singles());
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

    /// Removes each cut at which every partition can join its two scenarios.
    fn drop_cuts(&mut self) {
        let cuts = std::mem::take(&mut self.design.cuts);
        let (own, mut last) = (self.design.points(), Vec::new());
        for cut in cuts.into_iter().filter(|cut| !own.contains(cut)) {
            let partitions = self.model.partitions().enumerate();
            let joined = partitions.map(|(at, all)| self.joined(all, cut.to_f64(), last.get(at)));
            last = joined.collect::<Option<_>>().unwrap_or_default();
            if last.is_empty() {
                self.design.cuts.insert(cut);
            }
        }
    }

    /// The scenarios on both sides of a cut as one, if the values of either will do for both. The left
    /// one may be the `last` that was joined.
    fn joined(
        &self,
        scenarios: &[Scenario],
        cut: f64,
        last: Option<&Scenario>,
    ) -> Option<Scenario> {
        let at = scenarios.partition_point(|scenario| scenario.x < cut);
        let right = scenarios.get(at)?;
        let left =
            last.filter(|last| last.y == right.x).unwrap_or(&scenarios[at.saturating_sub(1)]);
        let both = |values: &Scenario| Scenario {
            x: left.x,
            y: right.y,
            s: left.x,
            t: right.y,
            bound: left.bound.max(right.bound),
            ..*values
        };
        [both(left), both(right)].into_iter().find(|scenario| holds(&self.model, scenario))
    }
}
