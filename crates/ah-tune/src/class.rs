//! A class in floating point, and the weight of its items in a scenario.

use ah_core::Fraction;

use crate::{
    design, runs,
    scenario::{Form, Scenario, Sign},
    settings::Tuner,
    tickets,
};

#[derive(Clone, Debug)]
pub(crate) struct Class {
    pub lower: f64,
    /// The size of an item, or 1 if they are tiny and so count by load.
    pub unit: f64,
    pub modes: Vec<Mode>,
}

#[derive(Clone, Debug)]
pub(crate) struct Mode {
    pub kinds: Vec<Kind>,
    /// By how much its containers per item may still rise, if a cap on runs limits them.
    pub run_room: Option<f64>,
    /// The tickets of an item, and the index of their counter.
    pub amount: f64,
    pub counter: usize,
    /// 1 if it takes them, and −1 if it adds them.
    pub sign: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Kind {
    pub volume: f64,
    /// Containers per item, if all items went into this kind.
    pub per_item: f64,
    pub portion: f64,
    sign: Sign,
    switch: f64,
}

impl Class {
    pub fn new(tuner: &Tuner, class: &design::Class) -> Self {
        let modes = class.modes.iter().enumerate().map(|(index, mode)| Mode {
            kinds: mode.kinds.iter().map(|kind| Kind::new(class, kind)).collect(),
            run_room: runs::room(tuner, class, mode),
            amount: mode.amount,
            counter: tickets::counter(class, index),
            sign: if index == 0 { -1.0 } else { 1.0 },
        });
        Self { lower: class.lower.to_f64(), unit: class.unit(), modes: modes.collect() }
    }

    /// That of its heaviest mode.
    pub fn weight(&self, scenario: &Scenario) -> f64 {
        self.modes.iter().map(|mode| mode.weight(scenario)).fold(f64::MIN, f64::max)
    }

    /// The same up to 1 − a and above it, where it is the threshold class.
    pub fn threshold_weights(&self, scenario: &Scenario) -> [f64; 2] {
        let modes = self.modes.iter().zip(scenario.thresholds);
        let priced = modes.map(|(mode, weights)| weights.map(|weight| weight + mode.fee(scenario)));
        priced.fold([f64::MIN; 2], |[u, v], [own_u, own_v]| [u.max(own_u), v.max(own_v)])
    }

    /// For each mode of a large class, the portion of its items that are single.
    pub fn singles(&self) -> impl Iterator<Item = f64> {
        self.modes.iter().map(|mode| mode.kinds[0].portion)
    }
}

impl Mode {
    /// The weight of an item, with its fee.
    pub fn weight(&self, scenario: &Scenario) -> f64 {
        let required = self.kinds.iter().map(|kind| kind.portion * kind.weight(scenario));
        required.sum::<f64>() + self.fee(scenario)
    }

    pub fn fee(&self, scenario: &Scenario) -> f64 {
        self.sign * self.amount * scenario.prices[self.counter]
    }

    /// The weight without the fee, as a function of w and z.
    pub fn form(&self, scenario: &Scenario) -> Form {
        self.kinds.iter().fold([0.0; 3], |sum, kind| {
            let form = kind.form(scenario);
            std::array::from_fn(|at| sum[at] + kind.portion * form[at])
        })
    }
}

impl Kind {
    fn new(class: &design::Class, kind: &design::Kind) -> Self {
        Self {
            volume: kind.volume.to_f64(),
            per_item: 1.0 / class.content(&kind.volume).to_f64(),
            portion: kind.portion,
            sign: match (kind.volume > Fraction::HALF, class.is_large()) {
                (true, _) => Sign::Positive,
                (false, true) => Sign::LargeSingle,
                (false, false) => Sign::Negative,
            },
            switch: kind.switch().to_f64(),
        }
    }

    /// The weight of an item as a function of w and z, if all items went into this kind.
    fn form(&self, scenario: &Scenario) -> Form {
        scenario.required(self.sign, self.switch).map(|factor| factor * self.per_item)
    }

    /// That weight at the scenario's w and z.
    pub fn weight(&self, scenario: &Scenario) -> f64 {
        scenario.value(self.form(scenario))
    }
}
