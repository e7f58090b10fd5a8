//! The two counters by which a class picks its mode.
//!
//! A fixed share is a compromise between inputs that cannot both come. Through the counters the
//! small items tell the large ones what has come, and the other way round. `docs/record.md` tells what that gains.

use std::{hint::select_unpredictable, ops::Range};

use crate::{
    Parameters, StateError,
    parameters::{ClassSpec, Side},
    state::demand,
};

#[derive(Clone, Debug)]
pub(super) struct Tickets {
    /// A and B. A pick adds less than 2³², and a stream has fewer than 2⁶⁴ items, so neither overflows.
    counters: [i128; 2],
    /// D. No pick takes more, so no counter falls below 0.
    trigger: i128,
    /// The counter that a pick of each mode changes, and by how much, in the order of the layout.
    changes: Vec<(Side, i64)>,
    /// Whether any class has two modes.
    in_use: bool,
}

impl Tickets {
    pub fn new(parameters: &Parameters) -> Self {
        let tiny = parameters.tiny().modes().map(|mode| (mode.counter, mode.change));
        let others = parameters.classes().iter().rev().flat_map(ClassSpec::modes);
        Self {
            counters: [0; 2],
            trigger: parameters.spec().trigger().into(),
            changes: tiny.chain(others.map(|mode| (mode.counter, mode.change))).collect(),
            in_use: parameters.spec().has_tickets(),
        }
    }

    /// Picks among the modes of a class of this side: the last if the other side's counter has
    /// reached D, and otherwise the first. That is hard to predict, so it does not branch.
    #[inline(always)]
    pub fn pick(&mut self, side: Side, modes: &Range<usize>) -> usize {
        if !self.in_use {
            return modes.start;
        }
        let answers = self.counters[side.other().index()] >= self.trigger;
        let mode = select_unpredictable(answers, modes.end - 1, modes.start);
        let (counter, change) = self.changes[mode];
        self.counters[counter.index()] += i128::from(change);
        mode
    }

    pub fn census(&self) -> [u128; 2] {
        self.counters.map(i128::unsigned_abs)
    }

    /// The counters as a state has them, if the set has tickets.
    pub fn save(&self) -> Option<[String; 2]> {
        self.in_use.then(|| self.counters.map(|counter| counter.to_string()))
    }

    /// Sets the counters from the number of picks of each mode, and holds the saved ones to them.
    pub fn restore(
        &mut self,
        picks: &[u64],
        saved: Option<&[String; 2]>,
    ) -> Result<(), StateError> {
        for (&picks, &(side, change)) in picks.iter().zip(&self.changes) {
            let counter = &mut self.counters[side.index()];
            *counter = counter.saturating_add(i128::from(picks) * i128::from(change));
        }
        demand(self.save().as_ref() == saved, "the tickets are what the counts give")?;
        let lower = self.counters[0].min(self.counters[1]);
        demand((0..self.trigger).contains(&lower), "the lower counter of tickets is in [0, D)")
    }
}
