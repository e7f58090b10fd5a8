//! The variables of a step's program, each made when a row first mentions it, and their values.

use crate::{
    float::lp::{Program, Solution},
    model::{Kind, Model},
    objective::Objective,
    scenario::Form,
};

/// How hard each variable is held to its present value. Without it, portions that no row has met
/// yet drift, and each round of the program only finds new bins.
const STIFFNESS: f64 = 0.1;

/// The main kind of a class, and (kind, variable) for each other one.
type Portions = (usize, Vec<(usize, usize)>);

/// The model near its present values, as a program whose variables are changes in units of `radius`.
pub(super) struct Linearised<'a> {
    pub model: &'a Model,
    pub objective: &'a Objective,
    pub radius: f64,
    pub program: Program,
    /// The variable of each reserve class's share.
    pub reserved: Vec<usize>,
    /// The variable of the ratio.
    ratio: usize,
    /// For each class that some row mentions.
    portions: Vec<Option<Portions>>,
    /// For each scenario that has rows: the variables of its bound, w, z, u and v.
    variables: Vec<Option<[usize; 5]>>,
}

impl<'a> Linearised<'a> {
    pub fn new(model: &'a Model, objective: &'a Objective, radius: f64) -> Self {
        let mut program = Program::default();
        let ratio = program.variable(1.0, 0.0);
        program.at_most([(ratio, -1.0)], 1e3);
        let portions = vec![None; model.classes.len()];
        let (reserved, variables) = (Vec::new(), vec![None; model.scenarios.len()]);
        let mut new =
            Self { model, objective, radius, program, reserved, ratio, portions, variables };
        new.reserved = model.reserves.iter().map(|class| new.change_of(class.share, 2.0)).collect();
        new
    }

    /// Adds the terms for `count` items of a class, and returns their present weight.
    pub fn add_class(
        &mut self,
        terms: &mut Vec<(usize, f64)>,
        index: usize,
        at: usize,
        count: f64,
    ) -> f64 {
        let (class, scenario) = (&self.model.classes[index], &self.model.scenarios[at]);
        let (main, others) = self.portion_variables(index);
        let change =
            |kind: usize| class.kinds[kind].weight(scenario) - class.kinds[*main].weight(scenario);
        terms.extend(others.iter().map(|&(kind, variable)| (variable, count * change(kind))));
        self.add_form(terms, class.form(scenario), at, count)
    }

    /// Adds the terms in w and z for `count` items of this weight, and returns their present weight.
    pub fn add_form(
        &mut self,
        terms: &mut Vec<(usize, f64)>,
        form: Form,
        at: usize,
        count: f64,
    ) -> f64 {
        let [_, w, z, ..] = self.scenario_variables(at);
        terms.extend([(w, count * form[1]), (z, count * form[2])]);
        count * self.model.scenarios[at].value(form)
    }

    /// A variable for a change of at most `reach` radii that keeps `value` in [0, 1].
    fn change_of(&mut self, value: f64, reach: f64) -> usize {
        let change = self.program.variable(0.0, STIFFNESS * self.radius / (reach * reach));
        self.program.at_most([(change, -1.0)], (value / self.radius).min(reach));
        self.program.at_most([(change, 1.0)], ((1.0 - value) / self.radius).min(reach));
        change
    }

    /// The portions of a class sum to 1, so its *main* kind has no variable, and takes up what the
    /// others give. That is the kind of two items in a large class, and elsewhere the largest portion.
    fn portion_variables(&mut self, index: usize) -> &Portions {
        let class = &self.model.classes[index];
        let found = self.portions[index].take().unwrap_or_else(|| {
            let largest = (0..class.kinds.len())
                .max_by(|&a, &b| class.kinds[a].portion.total_cmp(&class.kinds[b].portion));
            let main = if class.lower >= 1.0 / 3.0 { 1 } else { largest.unwrap_or(0) };
            let others = (0..class.kinds.len()).filter(|&kind| kind != main);
            // A kind of few items changes the weight steeply, so it takes shorter steps.
            let reach = |kind: &Kind| (3.0 * class.kinds[main].per_item / kind.per_item).min(1.0);
            let mut change_of = |kind: &Kind| self.change_of(kind.portion, reach(kind));
            let others: Vec<_> = others.map(|at| (at, change_of(&class.kinds[at]))).collect();
            let spare = class.kinds[main].portion / self.radius;
            if spare < others.len() as f64 {
                self.program.at_most(others.iter().map(|other| (other.1, 1.0)), spare);
            }
            if let Some(room) = class.run_room {
                let rise = |kind: usize| class.kinds[kind].per_item - class.kinds[main].per_item;
                let terms = others.iter().map(|&(kind, variable)| (variable, rise(kind)));
                self.program.at_most(terms, room.max(0.0) / self.radius);
            }
            (main, others)
        });
        self.portions[index].insert(found)
    }

    pub fn scenario_variables(&mut self, at: usize) -> [usize; 5] {
        if let Some(variables) = self.variables[at] {
            return variables;
        }
        let (model, scenario) = (self.model, &self.model.scenarios[at]);
        let bound = self.program.variable(self.objective.pressure, 0.0);
        self.program.at_most([(bound, -1.0)], 0.0);
        self.program.at_most([(bound, 1.0), (self.ratio, -1.0)], 0.0);
        let stands_for_others = at == self.objective.first && at > 0;
        let w = self.change_of(scenario.w, if stands_for_others { 1e-4 } else { 1.0 });
        let z = scenario.own_z.map_or(w, |value| {
            let z = self.change_of(value, 2.0);
            self.program.at_most([(z, 1.0), (w, -1.0)], (scenario.w - value) / self.radius);
            z
        });
        let mut variables = [bound, w, z, w, w];
        if let Some(class) = model.threshold(scenario) {
            let [u, v] = [scenario.u, scenario.v].map(|value| self.change_of(value, 4.0));
            let singles = self.portion_variables(class).1[0].1;
            self.program.at_most([(u, 1.0), (v, -1.0)], (scenario.v - scenario.u) / self.radius);
            for (surplus, gradient) in scenario.constraints(model.classes[class].kinds[0].portion) {
                self.program.at_most(
                    [w, z, u, v, singles].into_iter().zip(gradient.map(|rate| -rate)),
                    surplus.max(0.0) / self.radius,
                );
            }
            variables = [bound, w, z, u, v];
        }
        self.variables[at] = Some(variables);
        variables
    }

    /// The model at the program's solution, with the bounds that the program expects.
    pub fn apply(&self, solution: &Solution) -> Model {
        let (mut model, change) =
            (self.model.clone(), |variable: usize| self.radius * solution.values[variable]);
        for (class, variables) in model.classes.iter_mut().zip(&self.portions) {
            let Some((main, others)) = variables else { continue };
            for &(kind, variable) in others {
                class.kinds[kind].portion += change(variable);
                class.kinds[*main].portion -= change(variable);
            }
        }
        for (class, &variable) in model.reserves.iter_mut().zip(&self.reserved) {
            class.share += change(variable);
        }
        for (scenario, variables) in model.scenarios.iter_mut().zip(&self.variables) {
            scenario.bound = self.objective.target;
            if let Some([bound, w, z, u, v]) = variables.map(|variables| variables.map(change)) {
                scenario.own_z = scenario.own_z.map(|value| value + z);
                (scenario.bound, scenario.w, scenario.u, scenario.v) =
                    (scenario.bound + bound, scenario.w + w, scenario.u + u, scenario.v + v);
            }
            if let Some(class) = self.model.threshold(scenario) {
                scenario.repair(model.classes[class].kinds[0].portion);
            }
        }
        model
    }
}
