//! The second stage of `ah pack`: a job places the items of each instance.

use ah_core::{Packer, Placement};
use ah_instances::Instance;
use ah_job::{Job, Method, Saved, Sizes, Stream, Tally, count_bins};
use anyhow::{Result, ensure};

use super::{
    answers::Answers,
    read::{Event, Events},
    rows::Row,
    state::StateFile,
    summary::Packed,
};
use crate::{input::Part, memory::Growth};

pub(super) struct Run<'a> {
    pub method: &'a Method,
    /// For `--expect all`, the items of each instance.
    pub counts: Vec<u64>,
    pub state: Option<&'a StateFile>,
    pub events: Events,
    pub answers: &'a mut Answers,
    pub outcome: Outcome,
}

/// What is left to report and to save.
#[derive(Default)]
pub(super) struct Outcome {
    pub instances: Vec<Packed>,
    pub saved: Option<Saved>,
    /// Whether a signal cut the input short, and the place of the last item before it.
    pub signal: Option<Option<String>>,
}

impl Run<'_> {
    /// Packs each instance afresh, or the only one from a state. `None` is a signal before the first.
    pub fn pack_all(mut self) -> Result<Option<Outcome>> {
        while self.outcome.signal.is_none() {
            match self.events.next()? {
                Event::Instance(instance) => {
                    let (instance, intake) = *instance;
                    let packed = self.pack(instance, Job::new(self.method.clone(), intake))?;
                    self.outcome.instances.push(packed);
                }
                Event::Pause => self.answers.flush()?,
                Event::Signal(_) if self.outcome.instances.is_empty() => return Ok(None),
                // A signal after the last item finds the work done.
                _ => break,
            }
        }
        Ok(Some(self.outcome))
    }

    fn pack(&mut self, instance: Instance, job: Job) -> Result<Packed> {
        ensure!(
            self.state.is_none() || self.outcome.instances.is_empty(),
            "--state takes one instance, and the input has more"
        );
        let packed = match self.method.setup().algorithm().is_online() {
            true => self.online(instance, job)?,
            false => self.offline(instance, job)?,
        };
        self.answers.end(self.outcome.saved.as_ref())?;
        Ok(packed)
    }

    /// The next items of the instance.
    fn next_part(&mut self) -> Result<Option<(Part, Row)>> {
        loop {
            match self.events.next()? {
                Event::Items(part, row) => return Ok(Some((part, row))),
                Event::Pause => self.answers.flush()?,
                Event::Signal(last) => {
                    self.outcome.signal = Some(last);
                    return Ok(None);
                }
                _ => return Ok(None),
            }
        }
    }

    fn online(&mut self, instance: Instance, job: Job) -> Result<Packed> {
        let mut stream = match self.state {
            Some(state) => state.stream(job)?,
            None => Stream::new(job)?,
        };
        let count = self.counts.get(self.outcome.instances.len());
        let expected = count.map(|&count| stream.expect_more(count));
        self.answers.begin(&instance, self.method, stream.tally().position())?;
        let (mut bins, mut growth) = (Vec::new(), Growth::default());
        while let Some((part, row)) = self.next_part()? {
            growth.check(stream.tally().items())?;
            if let Part::Decimals(digits, places) = &part {
                bins.clear();
                stream.place_decimals(digits, *places, &mut bins)?;
                self.answers.write_bins(&bins)?;
                continue;
            }
            for size in part.sizes() {
                let placement = stream.place_admitted(size.as_ref())?;
                self.answers.write(&row, size.zip(placement))?;
            }
        }
        self.outcome.saved = self.state.map(|_| stream.save());
        let (packer, tally) = (stream.packer(), stream.tally().clone());
        Ok(Packed {
            diverted: packer.diverted(),
            expected: expected.or(self.method.setup().expected_items()),
            ..Packed::new(instance, stream.job(), tally, packer.bins())
        })
    }

    fn offline(&mut self, instance: Instance, job: Job) -> Result<Packed> {
        self.answers.begin(&instance, self.method, 0)?;
        let (mut sizes, mut tally) = (Sizes::new(job.intake.capacity()), Tally::default());
        let mut parts = Vec::new();
        while let Some((part, row)) = self.next_part()? {
            for size in part.sizes() {
                tally.add(size.as_ref());
                size.iter().for_each(|size| sizes.push(size));
            }
            parts.push((part, row));
        }
        let bins = sizes.pack(self.method, || false)?;
        let mut placements = bins.iter().map(|&bin| Placement::new(bin, false));
        for (part, row) in &parts {
            for size in part.sizes() {
                self.answers.write(row, size.and_then(|size| Some((size, placements.next()?))))?;
            }
        }
        Ok(Packed::new(instance, &job, tally, count_bins(&bins)))
    }
}
