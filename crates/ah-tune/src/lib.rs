//! Searches for Advanced Harmonic parameters with a lower proved ratio.
//!
//! Floating point proposes, and every point that the search visits is then proved exactly. What it
//! reports has also passed the independent checker. `docs/tuning.md` describes the method.
//!
//! ```
//! use ah_tune::{Tuner, ah_core::Parameters};
//!
//! let certificate = Tuner::new(&Parameters::paper()).with_rounds(1).run(|_| {})?;
//! assert!(certificate.claim < "1.5782".parse()?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bins;
mod design;
#[doc(hidden)]
pub mod float;
mod halt;
mod model;
mod objective;
mod refine;
mod reserves;
mod scenario;
mod search;
mod simplify;
mod step;

use std::{
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

pub use ah_certificate;
use ah_certificate::{Certificate, Refusal};
pub use ah_core;
use ah_core::{Credit, Fraction, Parameters};
use ah_prove::ProveError;

/// A search and its settings. Unless it is cut short, the same settings give the same result.
#[derive(Clone, Debug)]
pub struct Tuner {
    start: Parameters,
    cuts: Vec<Fraction>,
    fill: Option<Fraction>,
    credits: Vec<Credit>,
    adds_reserves: bool,
    name: String,
    rounds: u32,
    smallest: u64,
    time: Option<Duration>,
    stop: Arc<AtomicBool>,
}

/// News from a running search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A checked certificate that is lower than the one before, or as low and simpler. Under the
    /// guard, the last may instead have higher credits.
    Improved(&'a Certificate),
    /// The round with this number, counted from 1, begins.
    Round(u32),
}

/// Why there is no certificate at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TuneError {
    /// The starting set has no proof.
    #[error(transparent)]
    Prove(#[from] ProveError),
    /// The checker refuses the proof of the starting set.
    #[error(transparent)]
    Refused(#[from] Refusal),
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
            adds_reserves: false,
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

    /// Gives reserve classes to a starting set that has none. A set that has them keeps them in any
    /// case, and a search for the guard has none.
    #[must_use]
    pub fn with_reserves(self, adds_reserves: bool) -> Self {
        Self { adds_reserves, ..self }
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

    /// Searches, and returns the last certificate that it reported.
    ///
    /// # Errors
    /// The fill or the credits are not valid, or the starting set is beyond the limits of the prover
    /// or checker.
    pub fn run(&self, mut report: impl FnMut(Event<'_>)) -> Result<Certificate, TuneError> {
        search::run(self, &mut report)
    }
}
