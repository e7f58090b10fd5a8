//! The second stage of `ah pack`: a job places the items of each instance, group by group.

use ah_core::{BinId, Packer, Placement};
use ah_instances::Instance;
use ah_job::{Job, Method, Placed, Saved, Sizes, Stream, Tally, count_bins};
use anyhow::{Result, ensure};
use indicatif::ProgressBar;

use super::{
    answers::{Answer, Answers},
    numbering::Numbering,
    read::{Batch, Event, Events},
    state::StateFile,
    summary::Packed,
};
use crate::{
    input::{Group, Part},
    memory::Growth,
    search,
};

/// A new packer may take as much memory as so many items.
const ITEMS_A_PACKER: u64 = 1 << 10;

pub(super) struct Run<'a> {
    pub method: &'a Method,
    /// For `--expect all`, the items of each group of each instance.
    pub counts: Vec<u64>,
    pub state: Option<&'a StateFile>,
    pub events: Events,
    pub answers: &'a mut Answers,
    /// That of the reading, which gives way to that of a search.
    pub bar: &'a ProgressBar,
    pub outcome: Outcome,
}

/// What is left to report and to save.
#[derive(Default)]
pub(super) struct Outcome {
    /// Each group of each instance.
    pub packed: Vec<Packed>,
    pub saved: Option<Saved>,
    /// Whether a signal cut the input short, and the place of the last item before it.
    pub signal: Option<Option<String>>,
}

/// What an instance is made of.
enum Step {
    Group(Group),
    Items(Batch),
}

impl Run<'_> {
    /// Packs each instance afresh, or the only one from a state. `None` is a signal before the first.
    pub fn pack_all(mut self) -> Result<Option<Outcome>> {
        while self.outcome.signal.is_none() {
            match self.events.next()? {
                Event::Instance(instance) => {
                    let (instance, intake) = *instance;
                    self.pack(&instance, &Job::new(self.method.clone(), intake))?;
                }
                Event::Pause => self.answers.flush()?,
                Event::Signal(_) if self.outcome.packed.is_empty() => return Ok(None),
                // A signal after the last item finds the work done.
                _ => break,
            }
        }
        Ok(Some(self.outcome))
    }

    fn pack(&mut self, instance: &Instance, job: &Job) -> Result<()> {
        ensure!(
            self.state.is_none() || self.outcome.packed.is_empty(),
            "--state takes one instance, and the input has more"
        );
        let earlier = self.state.and_then(|state| state.saved.as_ref());
        self.answers.begin(instance, earlier.map_or(0, Saved::position))?;
        match self.method.strategy().is_online() {
            true => self.online(instance, job)?,
            false => self.offline(instance, job)?,
        }
        Ok(self.answers.end(self.outcome.saved.as_ref())?)
    }

    fn next_step(&mut self, instance: &Instance, job: &Job) -> Result<Option<Step>> {
        loop {
            match self.events.next()? {
                Event::Items(batch) => return Ok(Some(Step::Items(batch))),
                Event::Group(group) => {
                    self.answers.begin_group(instance, &group, job);
                    return Ok(Some(Step::Group(group)));
                }
                Event::Pause => self.answers.flush()?,
                Event::Signal(last) => {
                    self.outcome.signal = Some(last);
                    return Ok(None);
                }
                _ => return Ok(None),
            }
        }
    }

    fn online(&mut self, instance: &Instance, job: &Job) -> Result<()> {
        let (mut groups, mut streams) = (Vec::new(), Vec::new());
        let (mut bins, mut opened, mut growth, mut work) = (Vec::new(), 0, Growth::default(), 0);
        while let Some(step) = self.next_step(instance, job)? {
            growth.check(work, || {
                streams.iter().map(|it: &(Stream, _)| it.0.tally().items()).sum()
            })?;
            let batch = match step {
                Step::Items(batch) => batch,
                Step::Group(group) => {
                    let mut stream = match self.state {
                        Some(state) => state.stream(job.clone())?,
                        None => Stream::new(job.clone())?,
                    };
                    let count = self.counts.get(self.outcome.packed.len() + groups.len());
                    groups.push((group, count.map(|&count| stream.expect_more(count))));
                    streams.push((stream, self.answers.about.is_grouped.then(Numbering::default)));
                    work += ITEMS_A_PACKER;
                    continue;
                }
            };
            work += batch.part.len() as u64;
            let (stream, numbering) = &mut streams[batch.group];
            if let Part::Decimals(digits, places) = &batch.part {
                bins.clear();
                stream.place_decimals(digits, *places, &mut bins)?;
                self.answers.write_bins(&bins)?;
                continue;
            }
            for (size, piece) in batch.part.sizes().zip(batch.first_piece..) {
                let placed = stream.place_admitted(size.as_ref())?.zip(size);
                let answer = placed.map(|(placement, size)| {
                    let bin = numbering.as_mut().map(|it| it.of(placement, &mut opened));
                    Answer { size, placement, bin: bin.unwrap_or(placement.bin) }
                });
                self.answers.write(&batch, piece, answer)?;
            }
        }
        for ((group, expected), (stream, _)) in groups.into_iter().zip(streams) {
            self.outcome.saved = self.state.map(|_| stream.save());
            let (packer, tally) = (stream.packer(), stream.tally().clone());
            self.outcome.packed.push(Packed {
                diverted: packer.diverted(),
                expected: expected.or(self.method.setup().expected_items()),
                ..Packed::new((instance, group), stream.job(), tally, packer.bins(), None)
            });
        }
        Ok(())
    }

    /// The bins of each group follow those of the one before.
    fn offline(&mut self, instance: &Instance, job: &Job) -> Result<()> {
        let (mut groups, mut batches) = (Vec::new(), Vec::new());
        while let Some(step) = self.next_step(instance, job)? {
            match step {
                Step::Group(group) => {
                    groups.push((group, Sizes::new(job.intake.capacity()), Tally::default()));
                }
                Step::Items(batch) => {
                    let (_, sizes, tally) = &mut groups[batch.group];
                    for size in batch.part.sizes() {
                        tally.add(size.as_ref());
                        size.iter().for_each(|size| sizes.push(size));
                    }
                    batches.push(batch);
                }
            }
        }
        self.bar.finish_and_clear();
        let (mut placed, mut opened) = (Vec::new(), 0);
        for (group, sizes, tally) in groups {
            let Placed { bins, proof, .. } = search::pack(&sizes, self.method)?;
            let count = count_bins(&bins);
            self.outcome.packed.push(Packed::new((instance, group), job, tally, count, proof));
            placed.push((opened, bins.into_iter()));
            opened += count;
        }
        for batch in &batches {
            let (first, bins) = &mut placed[batch.group];
            for (size, piece) in batch.part.sizes().zip(batch.first_piece..) {
                let answer = size.and_then(|size| {
                    let bin = BinId(*first + bins.next()?.0);
                    Some(Answer { size, placement: Placement::new(bin, false), bin })
                });
                self.answers.write(batch, piece, answer)?;
            }
        }
        Ok(())
    }
}
