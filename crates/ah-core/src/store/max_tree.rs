//! A list of rooms, with a fast search for the first that is large enough.

use std::num::NonZero;

use prefetch_index::prefetch_index;

use super::node::{Narrow, Node, Plain};
use crate::Size;

/// The rooms are up to a capacity, which decides the kind of node. Unused places hold zero.
#[derive(Clone, Debug)]
pub(super) enum MaxTree<S> {
    Narrow(Tree<Narrow>),
    Plain(Tree<Plain<S>>),
}

/// A room or size of a tree with [`Narrow`] nodes.
#[inline(always)]
fn narrow<S: Size>(room: &S) -> i32 {
    room.index().unwrap_or(0) as i32
}

impl<S: Size> MaxTree<S> {
    pub fn new(capacity: &S) -> Self {
        if capacity.index().is_some_and(|capacity| i32::try_from(capacity).is_ok()) {
            Self::Narrow(Tree::new())
        } else {
            Self::Plain(Tree::new())
        }
    }

    /// The room in a place that is reserved.
    #[inline(always)]
    pub fn room(&self, at: usize) -> S {
        match self {
            Self::Narrow(tree) => S::from_index(*tree.room(at) as u64),
            Self::Plain(tree) => tree.room(at).clone(),
        }
    }

    /// The rooms in all places that are reserved.
    pub fn rooms(&self) -> impl Iterator<Item = S> {
        let places = match self {
            Self::Narrow(tree) => tree.places(),
            Self::Plain(tree) => tree.places(),
        };
        (0..places).map(|at| self.room(at))
    }

    /// Makes sure of this many places.
    #[inline(always)]
    pub fn reserve(&mut self, places: usize) {
        match self {
            Self::Narrow(tree) => tree.reserve(places),
            Self::Plain(tree) => tree.reserve(places),
        }
    }

    /// The place of the first room of at least this positive size.
    #[inline(always)]
    pub fn first(&self, size: &S) -> Option<usize> {
        match self {
            Self::Narrow(tree) => tree.first(&narrow(size)),
            Self::Plain(tree) => tree.first(size),
        }
    }

    /// Puts a room in a place that holds zero.
    #[inline(always)]
    pub fn fill(&mut self, at: usize, room: &S) {
        match self {
            Self::Narrow(tree) => tree.fill(at, &narrow(room)),
            Self::Plain(tree) => tree.fill(at, room),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, at: usize, room: S) {
        match self {
            Self::Narrow(tree) => tree.set(at, narrow(&room)),
            Self::Plain(tree) => tree.set(at, room),
        }
    }

    /// Starts to load a place, which will soon be filled.
    #[inline(always)]
    pub fn prefetch(&self, at: usize) {
        match self {
            Self::Narrow(tree) => prefetch_index(&tree.levels[0], at / Narrow::FAN),
            Self::Plain(tree) => prefetch_index(&tree.levels[0], at / Plain::<S>::FAN),
        }
    }

    /// Starts afresh with these rooms.
    pub fn reset(&mut self, rooms: &[S]) {
        match self {
            Self::Narrow(tree) => tree.reset(rooms, narrow),
            Self::Plain(tree) => tree.reset(rooms, S::clone),
        }
    }
}

/// Each entry holds the largest room below it.
#[derive(Clone, Debug)]
pub(super) struct Tree<N> {
    /// From the rooms up to a level of one node.
    levels: Vec<Vec<N>>,
}

impl<N: Node> Tree<N> {
    fn new() -> Self {
        Self { levels: vec![vec![N::of([])]] }
    }

    /// It keeps the memory of the levels that it still needs.
    fn reset<S>(&mut self, rooms: &[S], convert: impl Fn(&S) -> N::Room) {
        let leaves = rooms.chunks(N::FAN).map(|rooms| N::of(rooms.iter().map(&convert)));
        self.levels[0].clear();
        self.levels[0].extend(leaves.chain(rooms.is_empty().then(|| N::of([]))));
        let mut height = 1;
        while self.levels[height - 1].len() > 1 {
            self.levels.resize(self.levels.len().max(height + 1), Vec::new());
            let (below, above) = self.levels.split_at_mut(height);
            let families = below[height - 1].chunks(N::FAN);
            above[0].clear();
            above[0].extend(families.map(|children| N::of(children.iter().map(N::largest))));
            height += 1;
        }
        self.levels.truncate(height);
    }

    #[inline(always)]
    fn places(&self) -> usize {
        self.levels[0].len() * N::FAN
    }

    #[inline(always)]
    fn room(&self, at: usize) -> &N::Room {
        self.levels[0][at / N::FAN].room(at % N::FAN)
    }

    #[inline(always)]
    fn reserve(&mut self, places: usize) {
        if places > self.places() {
            self.grow_to(places + 64);
        }
    }

    #[cold]
    fn grow_to(&mut self, mut entries: usize) {
        for height in 0.. {
            if height == self.levels.len() {
                self.levels.push(vec![N::of([self.levels[height - 1][0].largest()])]);
            }
            entries = entries.div_ceil(N::FAN).max(1);
            self.levels[height].resize(entries, N::of([]));
            if entries == 1 {
                break;
            }
        }
    }

    #[inline(always)]
    fn first(&self, size: &N::Room) -> Option<usize> {
        self.levels.iter().rev().try_fold(0, |at, level| {
            Some(at * N::FAN + NonZero::new(level[at].fitting(size))?.trailing_zeros() as usize)
        })
    }

    #[inline(always)]
    fn fill(&mut self, mut at: usize, room: &N::Room) {
        for level in &mut self.levels {
            let node = &mut level[at / N::FAN];
            node.set(at % N::FAN, node.room(at % N::FAN).clone().max(room.clone()));
            at /= N::FAN;
        }
    }

    #[inline(always)]
    fn set(&mut self, mut at: usize, mut room: N::Room) {
        for level in &mut self.levels {
            (room, at) = (level[at / N::FAN].replace(at % N::FAN, room), at / N::FAN);
        }
    }
}

#[cfg(test)]
mod tests {
    use ah_testkit::seeded;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(30))]

        /// The capacities lie on both sides of what narrow nodes hold, and the rooms just below them.
        #[test]
        fn finds_what_a_scan_would(
            capacity in prop_oneof![Just(1000), Just((1 << 31) - 1), Just(1 << 31), Just(u64::MAX)],
            steps in prop::collection::vec((0..100, 0..1000_u64), 1000),
        ) {
            let (mut tree, mut model) = (MaxTree::new(&capacity), Vec::new());
            for (action, below) in steps {
                let size = capacity - below;
                let first = model.iter().position(|room| *room >= size);
                prop_assert_eq!(tree.first(&size), first);
                match first {
                    _ if action == 0 => {
                        model.retain(|room| *room > 0);
                        tree.reset(&model);
                    }
                    Some(at) if action < 40 => {
                        model[at] -= size;
                        tree.set(at, model[at]);
                    }
                    _ => {
                        tree.reserve(model.len() + 1);
                        tree.fill(model.len(), &size);
                        model.push(size);
                    }
                }
            }
            prop_assert!(tree.rooms().take(model.len()).eq(model));
        }
    }
}
