//! The modes of a class, and the two counters of tickets by which it picks one.
//!
//! `docs/proof.md` states the rule. Here is what a set says about it, in one form for all classes.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{ClassSpec, ContainerSpec, ParameterSpec, TinyContainerSpec, TinySpec};

/// A group of classes, and its counter of tickets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Side {
    /// The small and tiny classes.
    A,
    /// The large classes.
    B,
}

impl Side {
    /// Both, in the order of [`Side::index`].
    pub const BOTH: [Self; 2] = [Self::A, Self::B];

    /// The opposite one.
    #[must_use]
    pub fn other(self) -> Self {
        Self::BOTH[1 - self.index()]
    }

    /// 0 for A and 1 for B.
    pub fn index(self) -> usize {
        self as usize
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// What gives a class a second mode. `C` is the class's type of container.
///
/// A large class picks its mode for each item, and any other for each container that it starts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TicketSpec<C> {
    /// c: what picking the plain mode adds to the counter of the class's own side.
    pub adds: u32,
    /// d: what picking the answering mode takes from that of the other side.
    pub takes: u32,
    /// The container types of the answering mode. The class's own are those of the plain mode.
    pub answering: Vec<C>,
}

/// One set of shares of a class, which keeps counts of its own.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mode<'a, C> {
    /// The container types in use.
    pub containers: &'a [C],
    /// The counter that a pick of this mode changes.
    pub counter: Side,
    /// By how much: c, or −d, or 0 in a class of one mode.
    pub change: i64,
}

/// The plain mode, and then the answering one if there is one.
fn modes<'a, C>(
    side: Side,
    plain: &'a [C],
    tickets: Option<&'a TicketSpec<C>>,
) -> impl Iterator<Item = Mode<'a, C>> {
    let change = tickets.map_or(0, |tickets| tickets.adds.into());
    let answering = tickets.map(|TicketSpec { takes, answering, .. }| Mode {
        containers: &answering[..],
        counter: side.other(),
        change: -i64::from(*takes),
    });
    [Mode { containers: plain, counter: side, change }].into_iter().chain(answering)
}

impl ClassSpec {
    /// B if it is large, and otherwise A.
    pub fn side(&self) -> Side {
        if self.is_large() { Side::B } else { Side::A }
    }

    /// Its plain mode, and then its answering one if it has tickets.
    pub fn modes(&self) -> impl Iterator<Item = Mode<'_, ContainerSpec>> {
        modes(self.side(), &self.containers, self.tickets.as_ref())
    }
}

impl TinySpec {
    /// Its plain mode, and then its answering one if it has tickets.
    pub fn modes(&self) -> impl Iterator<Item = Mode<'_, TinyContainerSpec>> {
        modes(Side::A, &self.containers, self.tickets.as_ref())
    }
}

impl ParameterSpec {
    /// Whether some class has two modes.
    pub fn has_tickets(&self) -> bool {
        self.tiny.tickets.is_some() || self.classes.iter().any(|class| class.tickets.is_some())
    }

    /// D: a class answers while the other side's counter is at least this. It is the largest amount
    /// of any class, and at least 1.
    pub fn trigger(&self) -> u64 {
        let listed = self.classes.iter().flat_map(ClassSpec::modes).map(|mode| mode.change);
        let changes = listed.chain(self.tiny.modes().map(|mode| mode.change));
        changes.map(i64::unsigned_abs).fold(1, u64::max)
    }
}
