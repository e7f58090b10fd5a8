//! The weight function of a case. It is that of `docs/proof.md`, changed as `docs/ideas.md` says.

use super::{
    Case, Expr, Item, Scenario,
    Var::{self, One, Share},
};
use crate::{
    design::{Class, Design, Idea, Kind, Mode, at_most},
    tickets::{MOST_PER_SIZE, Trade},
};

/// A step of w, and the phase of a run in which a new negative container can get no lighter partner.
#[derive(Clone, Copy)]
struct Step {
    /// A matched positive container of a volume above this weighs at least `w`.
    above: f64,
    w: Var,
    /// The negative containers of the phase up to this volume are all matched in the end.
    matched: f64,
}

struct Builder<'a> {
    design: &'a Design,
    case: Case,
    /// Never empty. Without [`Idea::Steps`] there is one.
    steps: Vec<Step>,
    /// The least weight of a large single's partner.
    z: Var,
    /// The price of each counter.
    prices: Vec<Expr>,
    scenario: Scenario,
}

/// The weight function of one case, with weights that are not yet sound.
pub fn scenario(design: &Design, case: Case) -> Scenario {
    let mut builder = Builder::new(design, case);
    for class in &design.classes {
        class.modes.iter().for_each(|mode| builder.add_mode(class, mode));
        builder.add_eager_state(class);
    }
    builder.add_huge_items();
    builder.scenario
}

fn steps(design: &Design, case: Case) -> Vec<Step> {
    let all = if design.idea == Some(Idea::Steps) { &design.huge[..] } else { &design.huge[..1] };
    let starts: Vec<_> = all.iter().filter(|&&size| !at_most(1.0 - case.s, size)).collect();
    let step = |(index, &&above)| Step {
        above,
        w: Var::Weight(index),
        matched: starts.get(index + 1).map_or(case.s, |&next| 1.0 - next),
    };
    starts.iter().enumerate().map(step).collect()
}

impl<'a> Builder<'a> {
    fn new(design: &'a Design, case: Case) -> Self {
        let steps = steps(design, case);
        let scenario = Scenario {
            case,
            items: Vec::new(),
            sands: Vec::new(),
            lones: Vec::new(),
            settled: 0.5,
            conditions: steps.windows(2).map(|pair| pair[1].w - pair[0].w).collect(),
            weights: vec![0.5; steps.len()],
            steps: steps.len(),
        };
        let lowest = steps[0].w;
        let mut builder = Self { design, case, steps, z: lowest, prices: Vec::new(), scenario };
        if !design.reserves.is_empty() {
            builder.z = builder.new_weight();
            builder.scenario.conditions.push(lowest - builder.z);
        }
        builder.prices = (0..2 * design.pairs).map(|counter| builder.new_price(counter)).collect();
        builder
    }

    /// It lies in [−1/2, 1/2], and is at most 0 if the counter may be high.
    fn new_price(&mut self, counter: usize) -> Expr {
        let weight = self.new_weight();
        if self.case.high >> (counter / 2) & 1 == counter % 2 {
            (weight - One) * 0.5
        } else {
            weight - Expr::from(One) * 0.5
        }
    }

    /// The price of what an item of this size takes from the counters, less that of what it adds.
    fn fee(&self, trades: &[Trade], size: f64) -> Expr {
        let fee = |trade: &Trade| {
            let tickets = MOST_PER_SIZE * if trade.takes { size } else { -size };
            self.prices[trade.counter].clone() * Share(trade.amount) * tickets
        };
        trades.iter().map(fee).sum()
    }

    fn new_weight(&mut self) -> Var {
        self.scenario.weights.push(0.5);
        Var::Weight(self.scenario.weights.len() - 1)
    }

    /// The weight of a matched positive container of this volume.
    fn w(&self, volume: f64) -> Var {
        let step = self.steps.iter().rfind(|step| !at_most(volume, step.above));
        step.expect("the volume is positive").w
    }

    /// What a container that is made in this phase requires.
    fn required(&self, class: &Class, kind: &Kind, phase: Step) -> Expr {
        let Case { x, t, busier, .. } = self.case;
        if kind.slot.is_some_and(|slot| slot != busier) {
            Expr::default()
        } else if !at_most(kind.volume, 0.5) {
            if at_most(kind.volume, 1.0 - t) { self.w(kind.volume) } else { One }.into()
        } else if class.is_large() && kind.slot.is_none() {
            if at_most(kind.volume, x) { One - self.z } else { One.into() }
        } else if at_most(kind.volume, phase.matched) {
            One - phase.w
        } else {
            One.into()
        }
    }

    fn add_mode(&mut self, class: &Class, mode: &Mode) {
        let fee = self.fee(&mode.trades, class.unit());
        if self.is_threshold(class) {
            self.add_threshold_class(class, &mode.kinds, fee);
        } else {
            // Nothing that a large class's containers require depends on the phase.
            let phases = if class.is_large() { 1 } else { self.steps.len() };
            for index in 0..phases {
                let required = |kind: &Kind| self.required(class, kind, self.steps[index]);
                self.add_weight(class, spread(&mode.kinds, required) + fee.clone(), index);
            }
        }
    }

    fn add_eager_state(&mut self, class: &Class) {
        if !class.eager.is_empty() {
            let required = |kind: &Kind| match at_most(kind.volume, 0.5) {
                true => One - self.steps[0].w,
                false => self.required(class, kind, self.steps[0]),
            };
            self.add_weight(class, spread(&class.eager, required), 0);
        }
    }

    fn add_weight(&mut self, class: &Class, weight: Expr, phase: usize) {
        if class.is_tiny() {
            let (lower, upper) = (class.lower, class.upper);
            self.scenario.sands.push(Item { lower, upper, weight, phase, is_stranded: false });
        } else {
            self.add_item(class.lower, class.upper, weight, phase);
        }
    }

    fn add_item(&mut self, lower: f64, upper: f64, weight: Expr, phase: usize) {
        self.scenario.items.push(Item { lower, upper, weight, phase, is_stranded: false });
    }

    /// Where its pairs are all matched, the class of 1 − a does better with an ordinary weight.
    fn is_threshold(&self, class: &Class) -> bool {
        let Case { x, t, .. } = self.case;
        let holds_x = at_most(class.lower, x) && !at_most(class.upper, x);
        class.is_large() && holds_x && !at_most(2.0 * class.upper, 1.0 - t)
    }

    /// The constraints (1) to (3) are stated per item, as weight less required weight.
    fn add_threshold_class(&mut self, class: &Class, kinds: &[Kind], fee: Expr) {
        let (u, v) = (self.new_weight(), self.new_weight());
        let (w, z) = (self.w(2.0 * class.upper), self.z);
        let (single, paired) = (Share(kinds[0].share), Share(kinds[1].share));
        let in_slots = spread(&kinds[2..], |kind| {
            Expr::from(u) * kind.holds - self.required(class, kind, self.steps[0])
        });
        let constraints = [
            (u + z - One) * single + (u + u - One) * paired * 0.5,
            (v - One) * single + (u + v - One) * paired * 0.5,
            (v - One) * single + (u + u - w) * paired * 0.5,
        ];
        self.scenario.conditions.extend(constraints.map(|surplus| surplus + in_slots.clone()));
        self.scenario.conditions.push(v - u);
        self.add_item(class.lower, class.upper, u + fee.clone(), 0);
        let (lower, upper, weight) = (self.case.x, class.upper, v + fee);
        self.scenario.items.push(Item { lower, upper, weight, phase: 0, is_stranded: true });
    }

    /// The settled reserve classes, and then the other huge items. Those that trade pay their fee
    /// whether their class is settled or not.
    fn add_huge_items(&mut self) {
        let Case { y, t, .. } = self.case;
        let mut weighed = 0.5;
        for (ends, modes) in self.design.huge.windows(2).zip(&self.design.reserves) {
            if at_most(ends[1], 1.0 - t) {
                let w = self.w(ends[1]);
                let reserved = if at_most(ends[1], 1.0 - y) { self.z } else { One };
                for mode in modes {
                    let weight = w + (reserved - w) * Share(mode.share);
                    self.add_item(ends[0], ends[1], weight + self.fee(&mode.trades, ends[1]), 0);
                }
                self.scenario.settled = ends[1];
            } else if modes.len() > 1 {
                for mode in modes {
                    let fee = self.fee(&mode.trades, ends[1]);
                    self.add_unsettled(ends[0], ends[1], fee);
                }
            } else {
                break;
            }
            weighed = ends[1];
        }
        self.add_unsettled(weighed, 1.0, Expr::default());
    }

    /// The huge items above `from`, up to `to`: in steps below a, and from a on with the weight 1.
    fn add_unsettled(&mut self, from: f64, to: f64, fee: Expr) {
        let Case { x, y, .. } = self.case;
        if !at_most(to, 1.0 - y) {
            let (lower, weight) = (from.max(1.0 - y), One + fee.clone());
            self.scenario.lones.push(Item {
                lower,
                upper: to,
                weight,
                phase: 0,
                is_stranded: false,
            });
        }
        for index in 0..self.steps.len() {
            let lower = self.steps[index].above.max(from);
            let upper =
                self.steps.get(index + 1).map_or(to, |next| next.above.min(to)).min(1.0 - x);
            if !at_most(upper, lower) {
                self.add_item(lower, upper, self.steps[index].w + fee.clone(), index);
            }
        }
    }
}

/// Spreads an amount for each container over the items, or over the load of the tiny class.
fn spread(kinds: &[Kind], amount: impl Fn(&Kind) -> Expr) -> Expr {
    kinds.iter().map(|kind| amount(kind) * Share(kind.share) * kind.holds.recip()).sum()
}
