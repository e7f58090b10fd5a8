//! Packers on long streams: with caps, and saved and resumed.

mod caps;
mod decimals;
mod fixtures;
mod states;
mod tickets;

use proptest::prelude::*;

fn capacities() -> impl Strategy<Value = u64> {
    prop_oneof![1..30_u64, Just(240), 1000..3_000_000_u64, 1..u64::MAX]
}
