//! The first stage of `ah pack`: a thread that turns the input into events.

use std::{
    fs::File,
    mem,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, atomic::AtomicBool},
    thread, vec,
};

use ah_instances::Instance;
use ah_job::Intake;
use anyhow::{Context, Result, anyhow, bail};
use indicatif::ProgressBar;

use super::{
    belt::{Belt, URGENT},
    feed::Feed,
    rows::{Row, Take},
};
use crate::input::{self, About, Group, Held, Items, PART, Part};

/// They come in this order. A `Pause` may come anywhere, and so may a `Signal`, which is the last.
pub(super) enum Event {
    Begin(Box<About>),
    Instance(Box<(Instance, Intake)>),
    /// Before the first items of each group. Without `--group-by` an instance has exactly one.
    Group(Group),
    Items(Batch),
    InstanceEnd,
    End,
    /// The input has nothing more for now, so no answer may be held back.
    Pause,
    /// A signal has cut the input short, after the item at this place.
    Signal(Option<String>),
}

/// Items that follow one another. If the output needs rows or there are groups, they are of one row.
pub(super) struct Batch {
    pub part: Part,
    pub row: Row,
    /// Which of the instance's groups they belong to.
    pub group: usize,
    /// The number of the first among the pieces of its row, from 1.
    pub first_piece: u64,
}

/// What to read, and how.
pub(super) struct Reading {
    pub input: input::Args,
    /// The only instance to read, counted from 1.
    pub only: Option<usize>,
    /// How many items at its start the state has already.
    pub known: u64,
    /// What the output needs of each item's row, if anything.
    pub row: Option<Take>,
    /// Whether all items will be held in memory.
    pub is_held: bool,
    pub bar: ProgressBar,
}

type Sent = Belt<Result<Event>>;

/// The events as they arrive.
pub(super) struct Events {
    belt: Arc<Sent>,
    taken: vec::IntoIter<Result<Event>>,
}

impl Events {
    /// What the first event tells, or `None` if a signal comes before it.
    pub fn begin(&mut self) -> Result<Option<About>> {
        loop {
            match self.next()? {
                Event::Begin(about) => return Ok(Some(*about)),
                Event::Pause => {}
                _ => return Ok(None),
            }
        }
    }

    /// None follows an `End`, a `Signal` or an error.
    pub fn next(&mut self) -> Result<Event> {
        loop {
            match self.taken.next() {
                Some(event) => return event,
                None => self.taken = self.belt.take().into_iter(),
            }
        }
    }
}

impl Reading {
    /// Nobody joins the thread: it may wait for input that a failed run has no more use for.
    pub fn start(self, file: File, stop: Option<Arc<AtomicBool>>) -> Result<Events> {
        let events = Events { belt: Belt::new().into(), taken: Vec::new().into_iter() };
        let belt = events.belt.clone();
        let work = move || {
            let feed = Feed::new(file, stop, || belt.give(Ok(Event::Pause), URGENT));
            let mut last_line = None;
            let read = catch_unwind(AssertUnwindSafe(|| self.read(&feed, &belt, &mut last_line)));
            let last = match read.unwrap_or_else(|_| Err(anyhow!("the reader has failed"))) {
                Err(_) if feed.is_cut() => {
                    Ok(Event::Signal(last_line.map(|at| self.input.place(at))))
                }
                read => read.map(|()| Event::End),
            };
            belt.give(last, URGENT);
        };
        thread::Builder::new().spawn(work).context("cannot start a thread to read with")?;
        Ok(events)
    }

    /// `last_line` follows the items that are handed on. The reader's own line may be further.
    fn read(&self, feed: &Feed<impl Fn()>, belt: &Sent, last_line: &mut Option<u64>) -> Result<()> {
        let mut items = self.input.items(self.bar.wrap_read(feed))?;
        belt.give(Ok(Event::Begin(About::of(&items).into())), 0);
        let mut instances = 0;
        while let Some(instance) = items.next_instance()? {
            instances += 1;
            if self.only.is_some_and(|only| only != instances) {
                continue;
            }
            belt.give(Ok(Event::Instance((instance, items.intake.clone()).into())), 1 << 10);
            let mut told = 0;
            let mut tell_groups = |groups: &[Group]| {
                for group in &groups[mem::replace(&mut told, groups.len())..] {
                    belt.give(Ok(Event::Group(group.clone())), 1 << 8);
                }
            };
            tell_groups(&items.grouping.groups);
            items.pass_over(self.known)?;
            let mut held = self.is_held.then(Held::default);
            while let Some(batch) = self.next(&mut items, held.as_mut())? {
                tell_groups(&items.grouping.groups);
                let bytes = 8 * batch.part.len() + batch.row.memory();
                belt.give(Ok(Event::Items(batch)), bytes);
                *last_line = Some(items.reader.line());
                // A large quantity goes on for long without a read.
                if items.reader.repeats() > PART as u64 {
                    feed.go_on()?;
                }
            }
            belt.give(Ok(Event::InstanceEnd), 0);
        }
        if let Some(only) = self.only.filter(|only| !(1..=instances).contains(only)) {
            bail!("there is no instance {only}: the input has {instances}");
        }
        Ok(())
    }

    fn next(&self, items: &mut Items<'_>, held: Option<&mut Held>) -> Result<Option<Batch>> {
        let Some(part) = items.next_part(self.row.is_some())? else { return Ok(None) };
        let row = self.row.map_or(Ok(Row::None), |row| row(&items.reader))?;
        held.map_or(Ok(()), |held| held.add(&part, row.memory(), items))?;
        let first_piece = items.pieces + 1 - part.len() as u64;
        Ok(Some(Batch { part, row, group: items.grouping.current, first_piece }))
    }
}
