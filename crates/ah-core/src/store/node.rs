//! The nodes of a tree of rooms: one cache line each.

use std::{array, fmt::Debug};

use wide::i32x4;

use crate::Size;

/// [`Node::FAN`] rooms.
pub(super) trait Node: Clone + Debug {
    type Room: Clone + Ord;
    const FAN: usize;

    /// These rooms, and then zeros.
    fn of(rooms: impl IntoIterator<Item = Self::Room>) -> Self;

    fn room(&self, at: usize) -> &Self::Room;

    fn set(&mut self, at: usize, room: Self::Room);

    /// A bit for each room of at least this positive size.
    fn fitting(&self, size: &Self::Room) -> u32;

    fn largest(&self) -> Self::Room;

    /// Sets a room, and returns the largest. The siblings are compared first, so that in a tree no
    /// level waits long for the one below.
    fn replace(&mut self, at: usize, room: Self::Room) -> Self::Room;
}

/// Eight rooms of any type.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct Plain<S>([S; 8]);

impl<S: Size> Node for Plain<S> {
    type Room = S;
    const FAN: usize = 8;

    fn of(rooms: impl IntoIterator<Item = S>) -> Self {
        let mut rooms = rooms.into_iter();
        Self(array::from_fn(|_| rooms.next().unwrap_or(S::ZERO)))
    }

    #[inline(always)]
    fn room(&self, at: usize) -> &S {
        &self.0[at]
    }

    #[inline(always)]
    fn set(&mut self, at: usize, room: S) {
        self.0[at] = room;
    }

    #[inline(always)]
    fn fitting(&self, size: &S) -> u32 {
        self.0.iter().rev().fold(0, |mask, room| 2 * mask + u32::from(room >= size))
    }

    #[inline(always)]
    fn largest(&self) -> S {
        let [a, b, c, d, e, f, g, h] = self.0.clone();
        (a.max(b).max(c.max(d))).max(e.max(f).max(g.max(h)))
    }

    #[inline(always)]
    fn replace(&mut self, at: usize, room: S) -> S {
        self.0[at] = S::ZERO;
        let siblings = self.largest();
        self.0[at] = room.clone();
        room.max(siblings)
    }
}

/// Sixteen rooms below 2³¹, which are compared by vector instructions.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct Narrow([i32; 16]);

/// For each place, all bits but its own.
static OTHERS: [Narrow; 16] = {
    let mut masks = [const { Narrow([-1; 16]) }; 16];
    let mut at = 0;
    while at < 16 {
        masks[at].0[at] = 0;
        at += 1;
    }
    masks
};

impl Narrow {
    #[inline(always)]
    fn vectors(&self) -> [i32x4; 4] {
        array::from_fn(|at| i32x4::from_array(self.0.as_chunks().0[at]))
    }
}

#[inline(always)]
fn largest([a, b, c, d]: [i32x4; 4]) -> i32 {
    a.max(b).max(c.max(d)).reduce_max()
}

impl Node for Narrow {
    type Room = i32;
    const FAN: usize = 16;

    #[inline]
    fn of(rooms: impl IntoIterator<Item = i32>) -> Self {
        let mut rooms = rooms.into_iter();
        Self(array::from_fn(|_| rooms.next().unwrap_or(0)))
    }

    #[inline(always)]
    fn room(&self, at: usize) -> &i32 {
        &self.0[at]
    }

    /// It writes a whole vector, since the next search would have to wait for a narrower write.
    #[inline(always)]
    fn set(&mut self, at: usize, room: i32) {
        let rooms = &mut self.0.as_chunks_mut().0[at / 4];
        let others = OTHERS[at % 4].vectors()[0];
        *rooms = ((i32x4::from_array(*rooms) & others) | (i32x4::splat(room) & !others)).to_array();
    }

    #[inline(always)]
    fn fitting(&self, size: &i32) -> u32 {
        let too_small = i32x4::splat(size - 1);
        let [a, b, c, d] = self.vectors().map(|rooms| rooms.simd_gt(too_small).to_bitmask());
        a | b << 4 | c << 8 | d << 12
    }

    #[inline(always)]
    fn largest(&self) -> i32 {
        largest(self.vectors())
    }

    #[inline(always)]
    fn replace(&mut self, at: usize, room: i32) -> i32 {
        let (rooms, others) = (self.vectors(), OTHERS[at].vectors());
        let siblings = largest(array::from_fn(|part| rooms[part] & others[part]));
        self.set(at, room);
        room.max(siblings)
    }
}
