//! Counts work instead of time, so that a search is the same on every run, and asks whether to go on.

/// The work of [`Problem::solve`](crate::Problem::solve). A unit takes about a nanosecond.
pub(crate) const DEFAULT_WORK: u64 = 2_500_000_000;

/// The work between two questions to the caller.
const INTERVAL: u64 = 2_000_000;

/// How far a search has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The bins of the best packing so far.
    pub bins: u64,
    /// The best bound so far.
    pub lower_bound: u64,
    /// Whether [`Problem::solve`](crate::Problem::solve) would stop now, or would have stopped.
    pub is_past_default_work: bool,
}

/// The caller wants no more.
pub(crate) struct Stopped;

pub(crate) struct Meter<'a> {
    go_on: &'a mut dyn FnMut(Progress) -> bool,
    work: u64,
    next_question: u64,
    bins: u64,
    lower_bound: u64,
}

impl<'a> Meter<'a> {
    pub fn new(go_on: &'a mut dyn FnMut(Progress) -> bool) -> Self {
        Self { go_on, work: 0, next_question: 0, bins: 0, lower_bound: 0 }
    }

    /// The work so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Sets what the caller is told from now on.
    pub fn show(&mut self, bins: u64, lower_bound: u64) {
        (self.bins, self.lower_bound) = (bins, lower_bound);
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Stopped> {
        self.work += work as u64;
        if self.work < self.next_question {
            return Ok(());
        }
        self.next_question = self.work + INTERVAL;
        let progress = Progress {
            bins: self.bins,
            lower_bound: self.lower_bound,
            is_past_default_work: self.work >= DEFAULT_WORK,
        };
        if (self.go_on)(progress) { Ok(()) } else { Err(Stopped) }
    }
}
