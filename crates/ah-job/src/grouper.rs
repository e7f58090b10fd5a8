//! The caller's objects, gathered by bin. A saved state names each by its index and its size.

use std::collections::BTreeMap;

use ah_core::{BinId, Fraction, StateError};
use serde::{Deserialize, Serialize};

use crate::{Error, Job, Number, Oversize, Saved, Stream, Waiting, saved::GROUPS};

/// The steps of [`Batches`](crate::Batches), for a caller that reads and measures by itself. It can
/// be saved between any two of them.
#[derive(Clone, Debug)]
pub struct Grouper<T> {
    stream: Stream,
    waiting: Waiting<Vec<Member<T>>>,
    /// An object that has left the source and has no bin yet. After an error it is tried again.
    pending: Option<T>,
    is_ended: bool,
}

#[derive(Clone, Debug)]
struct Member<T> {
    index: u64,
    size: Number,
    object: T,
}

/// The format of a grouper's part of a note.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Groups {
    waiting: Listed,
    pending: bool,
    ended: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Listed {
    open: BTreeMap<u64, Vec<(u64, Fraction)>>,
    held: Option<u64>,
    ready: Vec<Vec<(u64, Fraction)>>,
}

impl<T> Grouper<T> {
    /// Gathers the items of a stream that has none yet.
    pub fn new(stream: Stream) -> Self {
        let waiting = Waiting::new(&stream.job().method);
        Self { stream, waiting, pending: None, is_ended: false }
    }

    /// The stream behind it.
    pub fn stream(&self) -> &Stream {
        &self.stream
    }

    /// See [`Stream::expect_length`].
    pub fn expect_length(&mut self, length: Option<u64>) {
        self.stream.expect_length(length);
    }

    /// How many objects have left the source.
    pub fn position(&self) -> u64 {
        self.stream.tally().position() + u64::from(self.pending.is_some())
    }

    /// Takes the source's next object in place of the pending one, or learns that it has no more.
    pub fn offer(&mut self, next: Option<T>) {
        (self.is_ended, self.pending) = (next.is_none(), next);
        if self.is_ended {
            self.waiting.end();
        }
    }

    /// The object that was offered and is not yet placed.
    pub fn pending(&self) -> Option<&T> {
        self.pending.as_ref()
    }

    /// Whether the source has run out.
    pub fn is_ended(&self) -> bool {
        self.is_ended
    }

    /// Places the pending object, which has this size.
    ///
    /// # Errors
    /// The size is refused. The object is then still pending.
    pub fn place(&mut self, size: Number) -> Result<(), Error> {
        let index = self.stream.tally().position();
        let placed = self.pending.as_ref().map(|_| self.stream.place(size.clone())).transpose()?;
        let Some((object, placement)) = self.pending.take().zip(placed) else { return Ok(()) };
        let member = Member { index, size, object };
        match placement {
            Some(placement) => self.waiting.add(placement, |group| group.push(member)),
            // Nobody sees the bin of a group that is ready, so one without a bin takes any.
            None if self.stream.job().oversize == Oversize::Alone => {
                self.waiting.ready.push_back((BinId::default(), vec![member]));
            }
            None => {}
        }
        Ok(())
    }

    /// Leaves the pending object out, and returns it.
    pub fn skip(&mut self) -> Option<T> {
        // Leaving an item out cannot fail.
        self.pending.take().inspect(|_| drop(self.stream.place_admitted(None)))
    }

    /// The index of the oldest object that it holds, or else of the next.
    pub fn oldest(&self) -> u64 {
        self.members().map(|member| member.index).min().unwrap_or(self.stream.tally().position())
    }

    /// The next finished group.
    pub fn pop(&mut self) -> Option<Vec<T>> {
        Some(self.waiting.pop()?.1.into_iter().map(|member| member.object).collect())
    }

    /// All objects that it holds, in the order in which [`Grouper::resume`] asks for them.
    pub fn objects(&self) -> impl Iterator<Item = &T> {
        self.members().map(|member| &member.object).chain(&self.pending)
    }

    fn members(&self) -> impl Iterator<Item = &Member<T>> {
        let ready = self.waiting.ready.iter().map(|(_, group)| group);
        self.waiting.open.values().chain(ready).flatten()
    }

    /// The state from which [`Grouper::resume`] goes on.
    pub fn save(&self) -> Saved {
        let Waiting { open, held, ready, .. } = &self.waiting;
        let list = |group: &Vec<Member<T>>| {
            group.iter().map(|member| (member.index, member.size.to_fraction())).collect()
        };
        let waiting = Listed {
            open: open.iter().map(|(bin, group)| (bin.0, list(group))).collect(),
            held: held.map(|bin| bin.0),
            ready: ready.iter().map(|(_, group)| list(group)).collect(),
        };
        let groups = Groups { waiting, pending: self.pending.is_some(), ended: self.is_ended };
        self.stream.save().with(GROUPS, groups)
    }

    /// Goes on from a state. `fetch` gets the position and the indexes of the objects that waited,
    /// and returns those objects. `measure` gets each with its index.
    ///
    /// # Errors
    /// The state is damaged or for another job, or an object's size has changed.
    pub fn resume<E: From<Error>>(
        job: Job,
        saved: &Saved,
        fetch: impl FnOnce(u64, &[u64]) -> Result<Vec<T>, E>,
        mut measure: impl FnMut(u64, &T) -> Result<Number, E>,
    ) -> Result<Self, E> {
        let Groups { waiting: Listed { open, held, ready }, pending, ended } =
            saved.attachment(GROUPS).ok_or(Error::OtherKindOfState)?;
        let (mut new, placed) = (Self::new(Stream::resume_any(job, saved)?), saved.position());
        let mut indexes: Vec<_> = open.values().chain(&ready).flatten().map(|it| it.0).collect();
        if indexes.iter().any(|&index| index >= placed) {
            Err(Error::State(StateError::Inconsistent("each waiting object has been read")))?;
        }
        indexes.extend(pending.then_some(placed));
        let objects = fetch(placed + u64::from(pending), &indexes)?;
        if objects.len() != indexes.len() {
            Err(Error::Objects { found: objects.len(), needed: indexes.len() })?;
        }
        let mut objects = objects.into_iter();
        let mut group = |listed: Vec<(u64, Fraction)>| {
            let members =
                listed.into_iter().zip(&mut objects).map(|((index, saved), object)| match measure(
                    index, &object,
                )? {
                    size if size.to_fraction() == saved => Ok(Member { index, size, object }),
                    size => Err(Error::ChangedSize { index, size, saved: saved.into() }.into()),
                });
            members.collect::<Result<Vec<_>, E>>()
        };
        for (bin, listed) in open {
            new.waiting.open.insert(BinId(bin), group(listed)?);
        }
        for listed in ready {
            new.waiting.ready.push_back((BinId::default(), group(listed)?));
        }
        (new.waiting.held, new.pending, new.is_ended) = (held.map(BinId), objects.next(), ended);
        Ok(new)
    }
}
