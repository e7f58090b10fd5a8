//! An algorithm to study: the ideas that it uses, its classes, and the shares that are tuned.

use crate::tickets::Trade;

/// Sizes that differ by less than this are equal.
pub const TOLERANCE: f64 = 1e-12;

/// A simulated item is so far above the lower end of its range.
pub const NUDGE: f64 = 1e-9;
/// The size of a simulated tiny item.
pub const GRAIN: f64 = 1e-6;

/// Whether `size` is at most `limit`, rounding errors aside.
pub fn at_most(size: f64, limit: f64) -> bool {
    size <= limit + TOLERANCE
}

/// A change to Advanced Harmonic or to its analysis. `docs/ideas.md` argues each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Idea {
    /// Two classes may share a container, which has a slot for each.
    Slots {
        /// The sizes of the two slots.
        rooms: [f64; 2],
    },
    /// A container of small or tiny items has the volume of its load. It assumes, in its favour,
    /// that small items are just above the lower ends of their classes, and tiny ones are grains.
    ExactSizes,
    /// A class follows a second vector of shares while a positive container waits for it.
    TwoStates,
    /// The weight of a huge item rises in steps, since it chooses its partner by Best Fit.
    Steps,
}

/// A type of container.
#[derive(Clone, Copy, Debug)]
pub struct Kind {
    /// The room that it takes in a bin.
    pub volume: f64,
    /// Its number of items, or the least load of a closed tiny container.
    pub holds: f64,
    /// Which slot it is, if it is only a part of a shared container of that volume.
    pub slot: Option<usize>,
    /// The index of its share, which is the portion of the class's items or load that it gets.
    pub share: usize,
}

/// A vector of shares, with its own counts. Without tickets a class has one.
#[derive(Clone, Debug)]
pub struct Mode {
    /// Those of a large class start with the single and the pair.
    pub kinds: Vec<Kind>,
    /// One for each pair of counters in which the class takes part.
    pub trades: Vec<Trade>,
}

/// The same for a reserve class.
#[derive(Clone, Debug)]
pub struct ReserveMode {
    /// The index of the share that is reserved.
    pub share: usize,
    pub trades: Vec<Trade>,
}

/// The items above `lower`, up to `upper`.
#[derive(Clone, Debug)]
pub struct Class {
    pub lower: f64,
    pub upper: f64,
    pub modes: Vec<Mode>,
    /// The kinds of the second state, in which each negative container is matched at birth.
    pub eager: Vec<Kind>,
}

impl Class {
    /// A class with one mode.
    pub fn new(lower: f64, upper: f64, kinds: Vec<Kind>) -> Self {
        Self { lower, upper, modes: vec![Mode { kinds, trades: Vec::new() }], eager: Vec::new() }
    }

    /// The size by which the amounts of an item are scaled. Those of tiny items are for their load.
    pub fn unit(&self) -> f64 {
        if self.is_tiny() { 1.0 } else { self.upper }
    }

    pub fn is_tiny(&self) -> bool {
        self.lower == 0.0
    }

    pub fn is_large(&self) -> bool {
        at_most(1.0 / 3.0, self.lower)
    }
}

/// All that a packer and a model need to know.
#[derive(Clone, Debug, Default)]
pub struct Design {
    pub idea: Option<Idea>,
    /// By rising size, from the tiny class on.
    pub classes: Vec<Class>,
    /// The boundaries of the reserve classes and of the steps, rising from 1/2 to at most 2/3.
    pub huge: Vec<f64>,
    /// The modes of each reserve class. Empty without reserves.
    pub reserves: Vec<Vec<ReserveMode>>,
    /// How many pairs of counters there are.
    pub pairs: usize,
    /// The ends of the scenarios' ranges for 1 − a, from 0 to 1/2.
    pub cuts: Vec<f64>,
    pub shares: Vec<f64>,
}

impl Design {
    /// Adds a share, and returns its index.
    pub fn share(&mut self, value: f64) -> usize {
        self.shares.push(value);
        self.shares.len() - 1
    }

    /// Adds a reserve class with one mode.
    pub fn reserve(&mut self, share: f64) {
        let share = self.share(share);
        self.reserves.push(vec![ReserveMode { share, trades: Vec::new() }]);
    }

    /// The lists of kinds whose shares sum to 1.
    pub fn vectors(&self) -> impl Iterator<Item = &Vec<Kind>> {
        let all = self
            .classes
            .iter()
            .flat_map(|class| class.modes.iter().map(|mode| &mode.kinds).chain([&class.eager]));
        all.filter(|kinds| !kinds.is_empty())
    }
}
