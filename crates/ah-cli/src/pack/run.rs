//! The way of each item: from the reader through a packer to the answers.

use std::{
    cell::RefCell,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use ah_core::{Amount, BinId, MixedPacker, Packer, Placement, Setup, State};
use anyhow::{Result, bail, ensure};

use super::{Answers, StateFile, Stopped, conveyor::Conveyor, feed::as_stop, tally::Tally};
use crate::{
    input::{Held, Items, Sizes, with_sizes},
    memory::Growth,
};

/// So many plain integers are parsed at a time.
const BATCH: usize = 1024;

pub(super) struct Run<'a> {
    pub items: Items<'a>,
    pub tallies: Vec<Tally>,
    answers: &'a RefCell<Answers>,
    stop: Option<Arc<AtomicBool>>,
    /// Whether a read may wait, so that all items must be answered first.
    may_wait: bool,
}

/// What is left to do after a run.
#[derive(Default)]
pub(super) struct Ending {
    pub state: Option<State>,
    pub stopped: Option<Stopped>,
}

impl<'a> Run<'a> {
    pub fn new(
        items: Items<'a>,
        answers: &'a RefCell<Answers>,
        stop: Option<Arc<AtomicBool>>,
        may_wait: bool,
    ) -> Self {
        Self { items, tallies: Vec::new(), answers, stop, may_wait }
    }

    /// Packs each instance afresh, or the only one from a state. `counts` are their items, if known.
    pub fn pack_all(
        &mut self,
        setup: &Setup,
        counts: &[u64],
        state: Option<&StateFile>,
    ) -> Result<Ending> {
        let mut ending = Ending::default();
        while ending.stopped.is_none() {
            let instance = match self.items.next_instance().map_err(as_stop) {
                Ok(Some(instance)) => instance,
                // A signal after the last item finds the work done.
                Err(error) if !error.is::<Stopped>() || self.tallies.is_empty() => {
                    return Err(error);
                }
                _ => break,
            };
            ensure!(
                state.is_none() || self.tallies.is_empty(),
                "--state takes one instance, and the input has more"
            );
            let mut tally = Tally::new(instance, self.items.capacity().clone(), setup.max_items());
            state.iter().try_for_each(|file| file.recall(&mut tally, &self.items))?;
            let earlier = state.map_or(0, StateFile::items_seen);
            let setup = match counts.get(self.tallies.len()) {
                Some(count) => setup.clone().with_expected_items(earlier.saturating_add(*count)),
                None => setup.clone(),
            };
            tally.expected = setup.expected_items();
            self.answers.borrow_mut().begin(&tally, &self.items)?;
            if setup.algorithm().is_online() {
                ending = self.online(&setup, &mut tally, state)?;
            } else {
                self.offline(&setup, &mut tally)?;
            }
            self.answers.borrow_mut().end(ending.state.as_ref())?;
            self.tallies.push(tally);
        }
        self.answers.borrow_mut().ensure_header(&self.items)?;
        Ok(ending)
    }

    fn online(
        &mut self,
        setup: &Setup,
        tally: &mut Tally,
        file: Option<&StateFile>,
    ) -> Result<Ending> {
        let capacity = self.items.capacity().clone();
        let packer = match file {
            Some(file) => file.packer(setup, capacity)?,
            None => MixedPacker::new(setup, capacity)?,
        };
        let (before, mut conveyor) = (tally.read(), Conveyor::new(packer, self.answers));
        let outcome = self.stream(&mut conveyor, tally);
        // However the input has ended, the items before that get their answers.
        let packer = conveyor.settle()?;
        let stopped = match outcome.map_err(as_stop) {
            Ok(()) => None,
            Err(error) if error.is::<Stopped>() => Some(self.stopped_after(tally.read() - before)),
            Err(error) => return Err(error),
        };
        (tally.bins, tally.diverted) = (packer.bins(), packer.diverted());
        Ok(Ending {
            state: file.map(|file| file.noted(packer.state(), tally, &self.items)),
            stopped,
        })
    }

    fn stream(&mut self, conveyor: &mut Conveyor<'_>, tally: &mut Tally) -> Result<()> {
        let (mut buffer, mut growth) = ([0; BATCH], Growth::default());
        let takes_batches = self.answers.borrow().takes_batches();
        loop {
            growth.check(tally.items)?;
            let sizes = if takes_batches { self.items.next_integers(&mut buffer) } else { &[] };
            if !sizes.is_empty() {
                tally.add_integers(sizes);
                conveyor.add(sizes)?;
                continue;
            }
            if self.may_wait {
                drop(conveyor.settle()?);
            }
            let Some(item) = self.items.next_item()? else { return Ok(()) };
            match item {
                Some(Amount::Integer(size)) if takes_batches => conveyor.add(&[size])?,
                _ => self.pack_one(item.as_ref(), &mut *conveyor.settle()?)?,
            }
            tally.add(item.as_ref());
            // A large quantity goes on for long without a read.
            if self.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed))
                && self.items.reader.repeats() > BATCH as u64
            {
                bail!(Stopped(String::new()));
            }
        }
    }

    fn pack_one(&self, item: Option<&Amount>, packer: &mut MixedPacker) -> Result<()> {
        let mut answers = self.answers.borrow_mut();
        let row = answers.row(&self.items)?;
        let placed = item.map(|size| packer.pack_amount(size).map(|placement| (size, placement)));
        answers.write(&row, placed.transpose()?)
    }

    fn stopped_after(&self, count: u64) -> Stopped {
        let last = if count > 0 {
            format!(", the last from {}", self.items.place())
        } else {
            String::new()
        };
        Stopped(format!("after {count} items{last}; the state is saved"))
    }

    fn offline(&mut self, setup: &Setup, tally: &mut Tally) -> Result<()> {
        let (mut sizes, mut held) = (Sizes::new(self.items.capacity()), Held::default());
        // Each row is kept once, with its item and how many times it stands for that.
        let mut rows = Vec::new();
        let mut repeats = 0;
        while let Some(item) = self.items.next_item()? {
            if repeats == 0 {
                rows.push((self.answers.borrow().row(&self.items)?, item.clone(), 0_u64));
            }
            let Some((row, _, count)) = rows.last_mut() else { continue };
            held.add(item.as_ref(), row.memory(), &self.items)?;
            (*count, repeats) = (*count + 1, self.items.reader.repeats());
            item.iter().for_each(|size| sizes.push(size));
            tally.add(item.as_ref());
        }
        let bins = with_sizes!(sizes, |capacity, sizes| setup.pack_all(capacity, &sizes)?);
        tally.bins = crate::compare::count(&bins);
        let (mut bins, mut answers) = (bins.into_iter(), self.answers.borrow_mut());
        let mut next = || Placement::new(bins.next().unwrap_or(BinId(0)), false);
        for (row, item, count) in &rows {
            (0..*count)
                .try_for_each(|_| answers.write(row, item.as_ref().map(|size| (size, next()))))?;
        }
        Ok(())
    }
}
