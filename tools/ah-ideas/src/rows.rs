//! The experiments, by name.

use anyhow::{Context, Result};

use crate::{
    design::{Design, Idea},
    grid::Grid,
    tickets::{HUGE, LARGE, SMALL, Sizes, enlist},
};

/// A design, and the row over which its gain is measured.
#[derive(Clone, Copy)]
pub struct Row {
    pub name: &'static str,
    pub over: Option<&'static str>,
    grid: Grid,
    idea: Option<Idea>,
    has_reserves: bool,
    /// Counters, with the classes that join their sides in the tuned design of the row `over`.
    sides: &'static [(usize, Sizes)],
}

const BASELINE: Row = Row {
    name: "baseline",
    over: None,
    grid: Grid::COARSE,
    idea: None,
    has_reserves: false,
    sides: &[],
};
const RESERVES: Row =
    Row { name: "reserves", over: Some(BASELINE.name), has_reserves: true, ..BASELINE };
const FINE: Row = Row { name: "fine", grid: Grid::FINE, ..BASELINE };
const BOTH_SIDES: &[(usize, Sizes)] = &[(0, SMALL), (1, LARGE)];
const TICKETS: Row = RESERVES.enlisting("reserves+tickets", BOTH_SIDES);

pub const ROWS: &[Row] = &[
    BASELINE,
    // A large single and a filler just above 1/7, which leave room for a huge item.
    BASELINE.with("slots-filler", Idea::Slots { rooms: [0.346, 0.146] }),
    // Two small containers that fit beside a huge item, and two that fit beside a pair.
    BASELINE.with("slots-quarters", Idea::Slots { rooms: [0.265, 0.22] }),
    BASELINE.with("slots-sevenths", Idea::Slots { rooms: [0.146, 0.133] }),
    // A large single and a small container, which give up their chance of a huge item.
    BASELINE.with("slots-thirds", Idea::Slots { rooms: [0.35, 0.3] }),
    BASELINE.with("exact", Idea::ExactSizes),
    BASELINE.with("states", Idea::TwoStates),
    BASELINE.with("steps", Idea::Steps),
    RESERVES,
    RESERVES.with("reserves+steps", Idea::Steps),
    RESERVES.with("reserves+exact", Idea::ExactSizes),
    BASELINE.enlisting("tickets", BOTH_SIDES),
    TICKETS,
    TICKETS.enlisting("huge-on-a", &[(0, HUGE)]),
    TICKETS.enlisting("huge-on-b", &[(1, HUGE)]),
    TICKETS.enlisting("second-pair", &[(2, (0.0, 1.0 / 7.0)), (3, (1.0 / 7.0, SMALL.1))]),
    FINE,
    FINE.with("fine+exact", Idea::ExactSizes),
];

impl Row {
    pub fn named(name: &str) -> Result<Self> {
        ROWS.iter().find(|row| row.name == name).copied().with_context(|| {
            let names: Vec<_> = ROWS.iter().map(|row| row.name).collect();
            format!("there is no row {name:?}; the rows are {}", names.join(", "))
        })
    }

    /// The design from which the search starts, given the tuned one of the row `over`.
    pub fn design(&self, over: Option<Design>) -> Design {
        let Some(mut design) = over.filter(|_| !self.sides.is_empty()) else {
            return self.grid.design(self.idea, self.has_reserves);
        };
        self.sides.iter().for_each(|&(counter, sizes)| enlist(&mut design, counter, sizes));
        design
    }

    const fn enlisting(self, name: &'static str, sides: &'static [(usize, Sizes)]) -> Self {
        Self { name, over: Some(self.name), sides, ..self }
    }

    const fn with(self, name: &'static str, idea: Idea) -> Self {
        Self { name, over: Some(self.name), idea: Some(idea), ..self }
    }
}
