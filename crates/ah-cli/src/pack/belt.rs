//! A queue from one thread to another. Waking a thread is dear, so things pile up before it does.

use std::{
    mem,
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
};

/// So many bytes are worth waking the taker for. A thing that must not wait is said to be as large.
pub(super) const URGENT: usize = 1 << 17;
/// The giver waits while the belt has so many bytes.
const FULL: usize = 4 * URGENT;

pub(super) struct Belt<T> {
    /// The things, and about how many bytes they take.
    pile: Mutex<(Vec<T>, usize)>,
    changed: Condvar,
}

impl<T> Belt<T> {
    pub fn new() -> Self {
        Self { pile: Mutex::default(), changed: Condvar::new() }
    }

    /// Adds a thing that has so many bytes on the heap.
    pub fn give(&self, thing: T, bytes: usize) {
        let mut pile = self.once(|bytes| bytes < FULL);
        pile.0.push(thing);
        pile.1 += bytes + size_of::<T>();
        if pile.1 >= URGENT && pile.1 - bytes - size_of::<T>() < URGENT {
            self.changed.notify_one();
        }
    }

    /// Waits for a pile, and takes it all.
    pub fn take(&self) -> Vec<T> {
        let (things, _) = mem::take(&mut *self.once(|bytes| bytes >= URGENT));
        self.changed.notify_one();
        things
    }

    fn once(&self, holds: impl Fn(usize) -> bool) -> MutexGuard<'_, (Vec<T>, usize)> {
        let pile = self.pile.lock().unwrap_or_else(PoisonError::into_inner);
        self.changed.wait_while(pile, |pile| !holds(pile.1)).unwrap_or_else(PoisonError::into_inner)
    }
}
