//! The experiments, by name.

use anyhow::{Context, Result};

use crate::{
    design::{Design, Idea},
    grid::Grid,
};

/// A design, and the row over which its gain is measured.
#[derive(Clone, Copy)]
pub struct Row {
    pub name: &'static str,
    pub over: Option<&'static str>,
    grid: Grid,
    idea: Option<Idea>,
    has_reserves: bool,
}

const BASELINE: Row =
    Row { name: "baseline", over: None, grid: Grid::COARSE, idea: None, has_reserves: false };
const RESERVES: Row =
    Row { name: "reserves", over: Some(BASELINE.name), has_reserves: true, ..BASELINE };
const FINE: Row = Row { name: "fine", grid: Grid::FINE, ..BASELINE };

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

    /// The design with untuned shares.
    pub fn design(&self) -> Design {
        self.grid.design(self.idea, self.has_reserves)
    }

    const fn with(self, name: &'static str, idea: Idea) -> Self {
        Self { name, over: Some(self.name), idea: Some(idea), ..self }
    }
}
