//! Data structures that make the packers fast. They know no packing rule.

mod banded;
mod bitset;
mod bounded;
mod direct;
mod ladder;
mod max_tree;
mod node;
mod oldest;
mod rooms;
mod row;
mod ties;
mod unfinished;

pub(crate) use bitset::BitSet;
pub(crate) use bounded::Bounded;
pub(crate) use ladder::Ladder;
pub(crate) use oldest::Oldest;
pub(crate) use rooms::Rooms;
pub(crate) use row::{Found, Row};
pub(crate) use ties::Newest;
pub(crate) use unfinished::{Slot, Unfinished};
