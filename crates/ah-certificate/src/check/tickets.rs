//! The prices of the two counters of tickets, and the fee that they put on each pick of a mode.

use ah_core::{ParameterSpec, parameters::Side};

use super::{
    number::{Q, exact},
    verdict::{Flaw, demand},
};
use crate::ScenarioProof;

/// What a pick of a mode does to the counters.
pub(super) struct Trade {
    counter: Side,
    /// The tickets that it takes, or less those that it adds, in units of D.
    taken: Q,
}

/// D: the largest amount of any class, and at least 1.
pub(super) struct Trigger(u32);

impl Trigger {
    pub fn new(ParameterSpec { classes, tiny, .. }: &ParameterSpec) -> Self {
        let listed = classes.iter().flat_map(|class| &class.tickets).map(|t| t.adds.max(t.takes));
        Self(listed.chain(tiny.tickets.iter().map(|t| t.adds.max(t.takes))).fold(1, u32::max))
    }

    /// A plain mode adds to the counter of its own side.
    pub fn plain(&self, side: Side, adds: u32) -> Trade {
        Trade { counter: side, taken: -Q::from_parts(adds.into(), self.0.into()) }
    }

    /// An answering mode takes from the other.
    pub fn answering(&self, side: Side, takes: u32) -> Trade {
        Trade { counter: side.other(), taken: Q::from_parts(takes.into(), self.0.into()) }
    }
}

/// p_A and p_B, each for D tickets.
pub(super) struct Prices<'a>([&'a Q; 2]);

impl<'a> Prices<'a> {
    /// All fees together come to −(p_A·A + p_B·B)/D, and the bins may exceed the weight by as much.
    /// That is less than 1 if only a low counter has a positive price.
    pub fn new(row: &'a ScenarioProof) -> Result<Self, Flaw> {
        let stated = row.prices.as_ref().map(|(a, b)| [exact(a), exact(b)]);
        let prices = stated.unwrap_or([const { &Q::ZERO }; 2]);
        for (side, price) in Side::BOTH.into_iter().zip(prices) {
            demand(Q::NEG_ONE <= *price && *price <= Q::ONE, "each price is in [−1, 1]")?;
            let is_low = row.low == Some(side);
            demand(is_low || *price <= Q::ZERO, "only a low counter has a positive price")?;
        }
        Ok(Self(prices))
    }

    /// κ: what a pick adds to the weight.
    pub fn fee(&self, trade: &Trade) -> Q {
        self.0[trade.counter.index()] * &trade.taken
    }

    /// max(p_A, p_B, 0): the most that the tickets left over are worth.
    pub fn left_over(&self) -> &Q {
        self.0.into_iter().fold(const { &Q::ZERO }, Ord::max)
    }
}
