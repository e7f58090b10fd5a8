//! The analysis of a design: its scenarios, and the weights of items and bins in each.

mod expr;
mod knapsack;
mod weights;

pub use ah_tune::float::knapsack::Effort;
pub use expr::{Expr, Point, Var};
pub use knapsack::SURVEY;
pub use weights::scenario;

use crate::design::{Design, Idea, at_most};

/// Where 1 − b is below 1 − a, its ranges end at these points.
const LOWER_CUTS: &[f64] = &[
    0.0,
    0.25,
    0.28,
    0.29,
    0.3,
    0.308,
    0.316,
    0.324,
    0.33,
    0.3332,
    1.0 / 3.0,
    0.4,
    0.44,
    0.45,
    0.46,
    0.47,
    0.48,
    0.49,
];

/// How a run ends: with 1 − a in [x, y) and 1 − b in [s, t). Here a is the least volume of an
/// unmatched positive container, and b the least of one that is not reserved.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub x: f64,
    pub y: f64,
    pub s: f64,
    pub t: f64,
    /// The slot that is filled in every shared container, and so pays for it.
    pub busier: usize,
    /// Bit k tells which counter of the pair k may be high. The other is low.
    pub high: usize,
}

/// Items above `lower`, up to `upper`. Where several entries hold a size, the heaviest counts.
#[derive(Clone, Debug)]
pub struct Item {
    pub lower: f64,
    #[cfg_attr(not(test), expect(dead_code, reason = "only the audit weighs given items"))]
    pub upper: f64,
    pub weight: Expr,
    /// The step of w that a huge item weighs, or the phase in which a small one comes.
    pub phase: usize,
    /// Whether these are the items of the threshold class above 1 − a.
    pub is_stranded: bool,
}

/// A case with its weight function.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub case: Case,
    pub items: Vec<Item>,
    /// The densities that tiny items can have: one for each phase, state or mode.
    pub sands: Vec<Item>,
    /// The huge items from size a on, above the settled classes. They weigh 1 and any fee.
    pub lones: Vec<Item>,
    /// The end of the settled reserve classes.
    pub settled: f64,
    /// The weights are sound if none of these is negative.
    pub conditions: Vec<Expr>,
    /// The value of each [`Var::Weight`], in [0, 1]: the steps of w, and then any z, prices, u and v.
    pub weights: Vec<f64>,
    /// How many of the `weights` are steps of w.
    pub steps: usize,
}

/// A bin of an optimal packing. Sand fills what the items leave.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bin {
    /// Which of the scenario's `lones` it holds, if any.
    pub lone: Option<usize>,
    /// Indices into the scenario's items, sorted.
    pub items: Vec<usize>,
    /// Which of the scenario's `sands` fills the rest.
    pub sand: usize,
}

/// Scenarios that cover every run of the design.
pub fn scenarios(design: &Design) -> Vec<Scenario> {
    let slots = if matches!(design.idea, Some(Idea::Slots { .. })) { 2 } else { 1 };
    let mut scenarios = Vec::new();
    for range in design.cuts.windows(2) {
        let (x, y) = (range[0], range[1]);
        // If a < b, then the item of size a is reserved.
        let may_be_reserved = !at_most(design.huge[design.reserves.len()], 1.0 - y);
        let lower = LOWER_CUTS.iter().filter(|&&cut| may_be_reserved && !at_most(x, cut));
        let cuts: Vec<_> = lower.copied().chain([x, y]).collect();
        for range in cuts.windows(2) {
            for high in 0..1 << design.pairs {
                let case = |busier| Case { x, y, s: range[0], t: range[1], busier, high };
                scenarios.extend((0..slots).map(|busier| scenario(design, case(busier))));
            }
        }
    }
    scenarios
}

impl Scenario {
    /// The present weights, with these shares.
    pub fn point<'a>(&'a self, shares: &'a [f64]) -> Point<'a> {
        Point { shares, weights: &self.weights }
    }

    /// The room for the items and the sand of a bin.
    pub fn room(&self, lone: Option<usize>) -> f64 {
        lone.map_or(1.0, |lone| 1.0 - self.lones[lone].lower)
    }

    pub fn weight(&self, bin: &Bin) -> Expr {
        let items = bin.items.iter().map(|&index| &self.items[index]);
        let gap = self.room(bin.lone) - items.clone().map(|item| item.lower).sum::<f64>();
        let lone = bin.lone.map(|lone| self.lones[lone].weight.clone());
        let sand = self.sands[bin.sand].weight.clone() * gap;
        items.map(|item| item.weight.clone()).chain(lone).chain([sand]).sum()
    }
}
