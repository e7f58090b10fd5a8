//! The settings of a search. `search.rs` runs it.

use std::{
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

use ah_core::{Credit, Fraction, Parameters};

use crate::runs::RunCap;

/// A search and its settings. Unless it is cut short, the same settings give the same result.
#[derive(Clone, Debug)]
pub struct Tuner {
    pub(crate) start: Parameters,
    pub(crate) cuts: Vec<Fraction>,
    pub(crate) fill: Option<Fraction>,
    pub(crate) credits: Vec<Credit>,
    pub(crate) run_caps: Vec<RunCap>,
    pub(crate) adds_reserves: bool,
    pub(crate) adds_tickets: bool,
    pub(crate) name: String,
    pub(crate) rounds: u32,
    pub(crate) smallest: u64,
    pub(crate) time: Option<Duration>,
    pub(crate) stop: Arc<AtomicBool>,
}

impl Tuner {
    /// The default of [`Tuner::with_smallest`].
    pub const SMALLEST: u64 = 43;

    /// A search that starts from this set, and runs until it gains no more.
    pub fn new(start: &Parameters) -> Self {
        Self {
            start: start.clone(),
            cuts: Vec::new(),
            fill: None,
            credits: Vec::new(),
            run_caps: Vec::new(),
            adds_reserves: false,
            adds_tickets: false,
            name: "tuned".into(),
            rounds: u32::MAX,
            smallest: Self::SMALLEST,
            time: None,
            stop: Arc::default(),
        }
    }

    /// Starts with these scenario cuts, such as those of the set's certificate.
    #[must_use]
    pub fn with_cuts(self, cuts: Vec<Fraction>) -> Self {
        Self { cuts, ..self }
    }

    /// Tunes for the guard at this fill.
    #[must_use]
    pub fn with_fill(self, fill: Option<Fraction>) -> Self {
        Self { fill, ..self }
    }

    /// Lowers the ratio that holds with these credits, which need a fill. With or without them, a
    /// search for the guard ends by raising the credits as far as its ratio allows.
    #[must_use]
    pub fn with_credits(self, credits: Vec<Credit>) -> Self {
        Self { credits, ..self }
    }

    /// Caps what the guard costs on a long run of equal items, of any size up to `up_to`: guarded Best
    /// Fit takes at most 1 + `cost` times the bins of Best Fit, plus a constant. It needs a fill. Each
    /// call adds a cap, and every reported set keeps them all, so the first may have a higher ratio
    /// than the starting set.
    #[must_use]
    pub fn with_run_cap(mut self, up_to: Fraction, cost: Fraction) -> Self {
        self.run_caps.push(RunCap { up_to, cost });
        self
    }

    /// Gives reserve classes to a starting set that has none. A set that has them keeps them in any
    /// case, and a search for the guard has none.
    #[must_use]
    pub fn with_reserves(self, adds_reserves: bool) -> Self {
        Self { adds_reserves, ..self }
    }

    /// Gives an answering mode to each class of the starting set that has none. In the end the search
    /// drops those that do not pay.
    #[must_use]
    pub fn with_tickets(self, adds_tickets: bool) -> Self {
        Self { adds_tickets, ..self }
    }

    /// Names the resulting set.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Changes the structure this many times at most.
    #[must_use]
    pub fn with_rounds(self, rounds: u32) -> Self {
        Self { rounds, ..self }
    }

    /// Lowers t_M no further than 1/`smallest`. Each further class adds a few bins to Ψ.
    #[must_use]
    pub fn with_smallest(self, smallest: u64) -> Self {
        Self { smallest, ..self }
    }

    /// Ends after this time. The starting set is proved in any case.
    #[must_use]
    pub fn with_time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Ends soon after this flag is set.
    #[must_use]
    pub fn with_stop(self, stop: Arc<AtomicBool>) -> Self {
        Self { stop, ..self }
    }
}
