//! The counters of tickets in a simulation.

use crate::tickets::{MOST_PER_SIZE, Trade};

/// D: a counter is high from here on. No move takes more, since it places a size of 1 at most.
const TRIGGER: f64 = MOST_PER_SIZE;

pub struct Counters(Vec<f64>);

impl Counters {
    pub fn new(pairs: usize) -> Self {
        Self(vec![0.0; 2 * pairs])
    }

    /// The index of the mode that takes from just those counters that are high.
    pub fn mode<'a>(&self, mut modes: impl Iterator<Item = &'a Vec<Trade>>) -> usize {
        let is_due = |trade: &Trade| trade.takes == (self.0[trade.watched()] >= TRIGGER);
        modes.position(|trades| trades.iter().all(is_due)).expect("a mode for each state")
    }

    /// Makes the trades of a mode for items of this total size.
    pub fn trade(&mut self, trades: &[Trade], shares: &[f64], size: f64) {
        for trade in trades {
            let tickets = shares[trade.amount] * MOST_PER_SIZE * size;
            self.0[trade.counter] += if trade.takes { -tickets } else { tickets };
        }
    }

    /// Bit k tells which counter of the pair k is the higher.
    #[cfg(test)]
    pub fn high(&self) -> usize {
        self.0.chunks(2).enumerate().map(|(k, pair)| usize::from(pair[1] > pair[0]) << k).sum()
    }
}
