//! The counts that the paper's lemmas speak of, read off a running packer.

use std::ops::Range;

use super::AdvancedHarmonic;
use crate::{Fraction, Size};

/// The state of an [`AdvancedHarmonic`] packer, in the terms of the proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Census {
    /// The large and small classes in the order of the parameters, then the tiny class.
    pub classes: Vec<ClassCensus>,
    /// The least volume of an unmatched positive container, as a fraction of a bin: the paper's a.
    pub least_positive: Option<Fraction>,
    /// The least volume of an unmatched negative container.
    pub least_negative: Option<Fraction>,
    /// The least volume of an unmatched positive container that is not reserved: the proof's b.
    pub least_unreserved: Option<Fraction>,
    /// The reserve classes, in the order of the parameters.
    pub reserves: Vec<ReserveCensus>,
    /// The counters A and B, by [`Side::index`](crate::parameters::Side::index). Without tickets they stay 0.
    pub tickets: [u128; 2],
}

/// The items of one reserve class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReserveCensus {
    /// How many there are.
    pub items: u64,
    /// How many of them are reserved, matched or not.
    pub reserved: u64,
}

/// The containers of one class, or if it has two modes, those of the plain one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClassCensus {
    /// How many there are of each type, nᵢⱼ: types 1 and 2 for a large class, and otherwise the
    /// types of the parameters, in their order.
    pub containers: Vec<u64>,
    /// How many of type 2 are declared, and so lack their second item.
    pub declared: u64,
    /// How many of type 1 are temporary.
    pub temporary: u64,
    /// The same counts for the answering mode, if the class has one.
    pub answering: Option<Box<ClassCensus>>,
}

impl<S: Size> AdvancedHarmonic<S> {
    /// Counts the containers, finished bins included. It takes time in the number of classes.
    pub fn census(&self) -> Census {
        let classes = self.layout.modes_of.iter().rev();
        let capacity = &self.ledger.capacity;
        let unreserved = self.positive.least_volume(&self.layout.positive, capacity);
        let reserved = self.reserves.least_volume(capacity);
        Census {
            classes: classes.filter_map(|modes| self.count_modes(modes.clone())).collect(),
            least_positive: unreserved.iter().chain(&reserved).min().cloned(),
            least_unreserved: unreserved,
            reserves: self.reserves.census(),
            tickets: self.tickets.census(),
            least_negative: self.negative.least_volume(&self.layout.negative, capacity),
        }
    }

    /// The first of these modes, and in it the others.
    fn count_modes(&self, mut modes: Range<usize>) -> Option<ClassCensus> {
        let mode = modes.next()?;
        Some(ClassCensus {
            containers: self.count_types(mode),
            declared: self.modes[mode].declared.len() as u64,
            temporary: self.modes[mode].temporary,
            answering: self.count_modes(modes).map(Box::new),
        })
    }

    /// The containers of each type of a mode.
    pub(super) fn count_types(&self, mode: usize) -> Vec<u64> {
        let mut containers = self.made[self.layout.modes[mode].kinds.clone()].to_vec();
        if self.layout.is_large(mode) {
            containers.insert(0, self.modes[mode].containers - containers[0]);
        }
        containers
    }
}
