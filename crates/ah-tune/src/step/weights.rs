//! The weight of an item in a step's program.

use super::variables::Linearised;
use crate::{
    float::lp::Solution,
    model::{Pattern, Role},
    scenario::Form,
};

/// A mode cannot become the heaviest in one step if it is lighter by so many radii for a unit of size.
const OUT_OF_REACH: f64 = 8.0;

/// A present value, and the factor of each variable in its change.
#[derive(Clone, Default)]
pub(super) struct Linear {
    value: f64,
    terms: Vec<(usize, f64)>,
}

/// The weight of the heaviest mode of a class.
pub(super) struct Heaviest {
    weight: Linear,
    /// The rows that hold it above each mode, or else the only mode that matters.
    rows: Result<[usize; 2], usize>,
}

impl Linear {
    /// Adds the terms for so many items, and returns their present weight.
    pub fn add_to(&self, terms: &mut Vec<(usize, f64)>, count: f64) -> f64 {
        terms.extend(self.terms.iter().map(|&(variable, factor)| (variable, count * factor)));
        count * self.value
    }
}

impl Linearised<'_> {
    /// The weight of an item in the scenario with this index. For the class 0 it is that of sand.
    pub fn weight(&mut self, role: Role, at: usize) -> Linear {
        let (model, scenario) = (self.model, &self.model.scenarios[at]);
        let class = match role {
            Role::Class(class) => class,
            Role::V => model.class_at(scenario.x),
            Role::W => return self.of_form([0.0, 1.0, 0.0], at),
            Role::Credited(credit) => {
                return Linear { value: model.credited_weight(credit), terms: Vec::new() };
            }
            Role::Reserve(index) => {
                let class = &model.reserves[index];
                let mut weight = self.of_form(class.form(scenario), at);
                weight
                    .terms
                    .push((self.reserved[index], scenario.value(class.surcharge(scenario))));
                return weight;
            }
        };
        if !self.heaviest.contains_key(&(at, role)) {
            let heaviest = self.heaviest_mode(class, role, at);
            self.heaviest.insert((at, role), heaviest);
        }
        self.heaviest[&(at, role)].weight.clone()
    }

    /// For the sand and each class of a bin, its lower end and the part of its dual that is answering.
    pub fn answering(&self, solution: &Solution, at: usize, bin: &Pattern) -> Vec<(f64, f64)> {
        let part = |&role: &Role| {
            let part = match self.heaviest.get(&(at, role))?.rows {
                Ok(rows) => {
                    let [plain, answering] = rows.map(|row| solution.duals.get(row).copied());
                    answering? / (plain? + answering?).max(f64::MIN_POSITIVE)
                }
                Err(mode) => mode as f64,
            };
            Some((self.model.size(role, &self.model.scenarios[at]), part))
        };
        [Role::Class(0)].iter().chain(&bin.items).filter_map(part).collect()
    }

    /// Where two modes are close, a new variable stays above both.
    fn heaviest_mode(&mut self, index: usize, role: Role, at: usize) -> Heaviest {
        let class = &self.model.classes[index];
        let modes = (0..class.modes.len()).map(|mode| self.of_mode(index, mode, role, at));
        let [plain, answering] = match <[_; 2]>::try_from(modes.collect::<Vec<_>>()) {
            Ok(both) => both,
            Err(mut only) => return Heaviest { weight: only.swap_remove(0), rows: Err(0) },
        };
        let lead = (answering.value - plain.value) / self.radius;
        if lead.abs() > OUT_OF_REACH * class.unit {
            let weight = if lead > 0.0 { answering } else { plain };
            return Heaviest { weight, rows: Err(usize::from(lead > 0.0)) };
        }
        let (value, change) = (plain.value.max(answering.value), self.program.variable(0.0, 0.0));
        let rows = [plain, answering].map(|mode| {
            let terms = mode.terms.into_iter().chain([(change, -1.0)]);
            self.program.at_most(terms, (value - mode.value) / self.radius)
        });
        Heaviest { weight: Linear { value, terms: vec![(change, 1.0)] }, rows: Ok(rows) }
    }

    fn of_mode(&mut self, class: usize, index: usize, role: Role, at: usize) -> Linear {
        let (mode, scenario) = (&self.model.classes[class].modes[index], &self.model.scenarios[at]);
        let (own, shared) =
            (self.scenario_variables(at), self.mode_variables(class, index).clone());
        let mut weight = if self.model.threshold(scenario) == Some(class) {
            let which = usize::from(role == Role::V);
            let terms = vec![(own.thresholds[index][which], 1.0)];
            Linear { value: scenario.thresholds[index][which], terms }
        } else {
            let mut weight = self.of_form(mode.form(scenario), at);
            let of_kind = |kind: usize| mode.kinds[kind].weight(scenario);
            let changes =
                shared.others.iter().map(|&(kind, v)| (v, of_kind(kind) - of_kind(shared.main)));
            weight.terms.extend(changes);
            weight
        };
        if let Some((amount, prices)) = shared.amount.zip(own.prices) {
            weight.value += mode.fee(scenario);
            let per_amount = self.model.classes[class].unit * scenario.prices[mode.counter];
            weight.terms.push((amount, mode.sign * per_amount));
            weight.terms.push((prices[mode.counter], mode.sign * mode.amount));
        }
        weight
    }

    fn of_form(&mut self, form: Form, at: usize) -> Linear {
        let own = self.scenario_variables(at);
        let terms = vec![(own.w, form[1]), (own.z, form[2])];
        Linear { value: self.model.scenarios[at].value(form), terms }
    }
}
