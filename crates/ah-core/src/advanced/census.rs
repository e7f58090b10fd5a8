//! The counts that the paper's lemmas speak of, read off a running packer.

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

/// The containers of one class.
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
}

impl<S: Size> AdvancedHarmonic<S> {
    /// Counts the containers, finished bins included. It takes time in the number of classes.
    pub fn census(&self) -> Census {
        let classes = self.classes.iter().enumerate().rev().map(|(class, state)| {
            let mut containers = self.made[self.layout.kinds_of[class].clone()].to_vec();
            if class >= self.layout.first_large {
                containers.insert(0, state.containers - containers[0]);
            }
            ClassCensus {
                containers,
                declared: state.declared.len() as u64,
                temporary: state.temporary,
            }
        });
        let capacity = &self.ledger.capacity;
        let unreserved = self.positive.least_volume(&self.layout.positive, capacity);
        let reserved = self.reserves.least_volume(capacity);
        Census {
            classes: classes.collect(),
            least_positive: unreserved.iter().chain(&reserved).min().cloned(),
            least_unreserved: unreserved,
            reserves: self.reserves.census(),
            least_negative: self.negative.least_volume(&self.layout.negative, capacity),
        }
    }
}
