//! The bins that hold one large or huge item, and wait for a partner.

use std::cmp::Reverse;

use crate::{BinId, Size, store::Bounded};

/// The bin of one item.
pub(super) struct Single<S> {
    pub room: S,
    pub bin: BinId,
    /// Whether the item is of an answering mode. No huge item is.
    pub answering: bool,
}

impl<S> Single<S> {
    pub fn plain((room, bin): (S, BinId)) -> Self {
        Self { room, bin, answering: false }
    }

    fn answering((room, bin): (S, BinId)) -> Self {
        Self { room, bin, answering: true }
    }
}

/// Single items by their room, and among equals the newest first. Each mode of a class must find its
/// own largest item, so the answering ones are kept apart, and Best Fit looks in both places.
#[derive(Clone, Debug)]
pub(super) struct Singles<S> {
    pub plain: Bounded<S>,
    /// It is made for the first such item.
    answering: Option<Bounded<S>>,
}

impl<S: Size> Singles<S> {
    pub fn new(capacity: &S) -> Self {
        Self { plain: Bounded::new(capacity), answering: None }
    }

    /// Those of the answering modes, or of the plain ones.
    #[inline(always)]
    pub fn of_mode(&mut self, answering: bool, capacity: &S) -> &mut Bounded<S> {
        if answering {
            self.answering.get_or_insert_with(|| Bounded::new(capacity))
        } else {
            &mut self.plain
        }
    }

    /// Takes out the first of any mode with a room from `least` to `most`.
    #[inline(always)]
    pub fn take(&mut self, least: &S, most: &S) -> Option<Single<S>> {
        match self.answering.as_mut().filter(|answering| answering.may_have(least)) {
            None => self.plain.take(least, most).map(Single::plain),
            Some(answering) => take_better(&mut self.plain, answering, least, most),
        }
    }

    /// The largest room.
    pub fn largest(&self) -> Option<S> {
        self.answering.iter().chain([&self.plain]).filter_map(|bins| bins.rooms().largest()).max()
    }

    pub fn all(&self) -> impl Iterator<Item = Single<S>> {
        let answering = self.answering.iter().flat_map(|bins| bins.rooms().bins());
        let plain = self.plain.rooms().bins().into_iter();
        plain.map(Single::plain).chain(answering.map(Single::answering))
    }
}

/// Takes the first of each set, and puts the worse one back. That was the newest of its room, and is again.
#[inline(never)]
fn take_better<S: Size>(
    plain: &mut Bounded<S>,
    answering: &mut Bounded<S>,
    least: &S,
    most: &S,
) -> Option<Single<S>> {
    let Some(first) = plain.take(least, most) else {
        return answering.take(least, most).map(Single::answering);
    };
    if let Some(second) = answering.take(least, &first.0) {
        if (&second.0, Reverse(second.1)) < (&first.0, Reverse(first.1)) {
            plain.insert(first.0, first.1);
            return Some(Single::answering(second));
        }
        answering.insert(second.0, second.1);
    }
    Some(Single::plain(first))
}
