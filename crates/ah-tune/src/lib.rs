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
mod class;
mod design;
#[doc(hidden)]
pub mod float;
mod halt;
mod model;
mod objective;
mod point;
mod refine;
mod reserves;
mod runs;
mod scenario;
mod search;
mod settings;
mod simplify;
mod step;
mod tickets;

pub use ah_certificate;
pub use ah_core;
pub use search::{Event, TuneError};
pub use settings::Tuner;
