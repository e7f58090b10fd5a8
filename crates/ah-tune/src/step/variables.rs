//! The variables of a step's program, each made when a row first mentions it, and their values.

use std::{collections::HashMap, ops::RangeInclusive};

use ah_core::parameters::Side;

use super::weights::Heaviest;
use crate::{
    class::Kind,
    float::lp::{Program, Solution},
    model::{Model, Role},
    objective::Objective,
};

/// How hard each variable is held to its present value. Without it, portions that no row has met
/// yet drift, and each round of the program only finds new bins.
const STIFFNESS: f64 = 0.1;
/// Tickets gain only where many classes move together, which that much stiffness would slow to a crawl.
const STIFFNESS_WITH_TICKETS: f64 = 0.005;

/// An amount is at most this for a unit of size.
const MOST_AMOUNT: f64 = 100.0;

/// The variables of a mode. Its portions sum to 1, so its *main* kind has none, and takes up what the
/// others give. That is the kind of two items in a large class, and elsewhere the largest portion.
#[derive(Clone)]
pub(super) struct ModeVariables {
    pub main: usize,
    /// (kind, variable).
    pub others: Vec<(usize, usize)>,
    /// That of its amount for a unit of size, if its class has two modes.
    pub amount: Option<usize>,
}

/// The variables of a scenario. Those of a mode that the threshold class lacks mean nothing.
#[derive(Clone, Copy)]
pub(super) struct ScenarioVariables {
    pub bound: usize,
    pub w: usize,
    pub z: usize,
    pub thresholds: [[usize; 2]; 2],
    pub prices: Option<[usize; 2]>,
}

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
    /// By class and mode, for those that some row mentions.
    modes: Vec<[Option<ModeVariables>; 2]>,
    /// For each scenario that has rows.
    scenarios: Vec<Option<ScenarioVariables>>,
    /// By scenario and role, the weights of the classes that some row mentions.
    pub heaviest: HashMap<(usize, Role), Heaviest>,
}

impl<'a> Linearised<'a> {
    pub fn new(model: &'a Model, objective: &'a Objective, radius: f64) -> Self {
        let mut program = Program::default();
        let ratio = program.variable(1.0, 0.0);
        program.at_most([(ratio, -1.0)], 1e3);
        let mut new = Self {
            model,
            objective,
            radius,
            program,
            reserved: Vec::new(),
            ratio,
            modes: vec![[None, None]; model.classes.len()],
            scenarios: vec![None; model.scenarios.len()],
            heaviest: HashMap::new(),
        };
        new.reserved = model.reserves.iter().map(|class| new.change_of(class.share, 2.0)).collect();
        new
    }

    /// A variable for a change of at most `reach` radii that keeps `value` in [0, 1].
    fn change_of(&mut self, value: f64, reach: f64) -> usize {
        self.change_within(0.0..=1.0, value, reach)
    }

    fn change_within(&mut self, range: RangeInclusive<f64>, value: f64, reach: f64) -> usize {
        let has_tickets = self.model.scenarios[0].low.is_some();
        let stiffness = if has_tickets { STIFFNESS_WITH_TICKETS } else { STIFFNESS };
        let change = self.program.variable(0.0, stiffness * self.radius / (reach * reach));
        let room = |distance: f64| (distance.max(0.0) / self.radius).min(reach);
        let (down, up) = (room(value - range.start()), room(range.end() - value));
        self.program.at_most([(change, -1.0)], down);
        self.program.at_most([(change, 1.0)], up);
        change
    }

    pub fn mode_variables(&mut self, index: usize, at: usize) -> &ModeVariables {
        let class = &self.model.classes[index];
        let found = self.modes[index][at].take().unwrap_or_else(|| {
            let (mode, kinds) = (&class.modes[at], &class.modes[at].kinds);
            let largest =
                (0..kinds.len()).max_by(|&a, &b| kinds[a].portion.total_cmp(&kinds[b].portion));
            let main = if class.lower >= 1.0 / 3.0 { 1 } else { largest.unwrap_or(0) };
            let others = (0..kinds.len()).filter(|&kind| kind != main);
            // A kind of few items changes the weight steeply, so it takes shorter steps.
            let reach = |kind: &Kind| (3.0 * kinds[main].per_item / kind.per_item).min(1.0);
            let mut change_of = |kind: &Kind| self.change_of(kind.portion, reach(kind));
            let others: Vec<_> = others.map(|at| (at, change_of(&kinds[at]))).collect();
            let spare = kinds[main].portion / self.radius;
            if spare < others.len() as f64 {
                self.program.at_most(others.iter().map(|other| (other.1, 1.0)), spare);
            }
            if let Some(room) = mode.run_room {
                let rise = |kind: usize| kinds[kind].per_item - kinds[main].per_item;
                let terms = others.iter().map(|&(kind, variable)| (variable, rise(kind)));
                self.program.at_most(terms, room.max(0.0) / self.radius);
            }
            let amount = (class.modes.len() > 1)
                .then(|| self.change_within(0.0..=MOST_AMOUNT, mode.amount / class.unit, 4.0));
            ModeVariables { main, others, amount }
        });
        self.modes[index][at].insert(found)
    }

    pub fn scenario_variables(&mut self, at: usize) -> ScenarioVariables {
        if let Some(variables) = self.scenarios[at] {
            return variables;
        }
        let (model, scenario) = (self.model, &self.model.scenarios[at]);
        let bound = self.program.variable(self.objective.pressure, 0.0);
        self.program.at_most([(bound, -1.0)], 0.0);
        self.program.at_most([(bound, 1.0), (self.ratio, -1.0)], 0.0);
        let w = self
            .change_of(scenario.w, if self.objective.stands_for_others(at) { 1e-4 } else { 1.0 });
        let z = scenario.own_z.map_or(w, |value| {
            let z = self.change_of(value, 2.0);
            self.program.at_most([(z, 1.0), (w, -1.0)], (scenario.w - value) / self.radius);
            z
        });
        let prices = scenario.low.map(|low| {
            Side::BOTH.map(|side| {
                let range = -1.0..=f64::from(u8::from(side == low));
                self.change_within(range, scenario.prices[side.index()], 2.0)
            })
        });
        let mut variables = ScenarioVariables { bound, w, z, thresholds: [[w; 2]; 2], prices };
        if let Some(class) = model.threshold(scenario) {
            for (mode, portion) in model.classes[class].singles().enumerate() {
                let present = scenario.thresholds[mode];
                let [u, v] = present.map(|value| self.change_of(value, 4.0));
                let singles = self.mode_variables(class, mode).others[0].1;
                self.program
                    .at_most([(u, 1.0), (v, -1.0)], (present[1] - present[0]) / self.radius);
                for (surplus, gradient) in scenario.constraints(mode, portion) {
                    self.program.at_most(
                        [w, z, u, v, singles].into_iter().zip(gradient.map(|rate| -rate)),
                        surplus.max(0.0) / self.radius,
                    );
                }
                variables.thresholds[mode] = [u, v];
            }
        }
        self.scenarios[at] = Some(variables);
        variables
    }

    /// The model at the program's solution, with the bounds that the program expects.
    pub fn apply(&self, solution: &Solution) -> Model {
        let (mut model, change) =
            (self.model.clone(), |variable: usize| self.radius * solution.values[variable]);
        for (class, variables) in model.classes.iter_mut().zip(&self.modes) {
            for (mode, variables) in class.modes.iter_mut().zip(variables) {
                let Some(ModeVariables { main, others, amount }) = variables else { continue };
                for &(kind, variable) in others {
                    mode.kinds[kind].portion += change(variable);
                    mode.kinds[*main].portion -= change(variable);
                }
                mode.amount += amount.map_or(0.0, change) * class.unit;
            }
        }
        for (class, &variable) in model.reserves.iter_mut().zip(&self.reserved) {
            class.share += change(variable);
        }
        for (scenario, variables) in model.scenarios.iter_mut().zip(&self.scenarios) {
            let threshold = self.model.threshold(scenario).map(|class| &model.classes[class]);
            scenario.bound = self.objective.target;
            if let Some(ScenarioVariables { bound, w, z, thresholds, prices }) = *variables {
                scenario.own_z = scenario.own_z.map(|value| value + change(z));
                let modes = threshold.map_or(0, |class| class.modes.len());
                let values = [&mut scenario.bound, &mut scenario.w].into_iter().zip([bound, w]);
                values
                    .chain(scenario.prices.iter_mut().zip(prices.into_iter().flatten()))
                    .chain(
                        scenario.thresholds[..modes].iter_mut().flatten().zip(thresholds.concat()),
                    )
                    .for_each(|(value, variable)| *value += change(variable));
            }
            if let Some(class) = threshold {
                scenario.repair(class.singles());
            }
        }
        model
    }
}
