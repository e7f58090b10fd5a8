//! From options to answers: all that the command `ah` and the Python package have in common.
//!
//! [`Options`] choose a [`Method`], and an [`Intake`] says which sizes a bin takes. Together they
//! are a [`Job`], which packs a whole input, a [`Stream`] of sizes, or your own objects:
//!
//! ```
//! use ah_core::{Algorithm, Cap, Padding};
//! use ah_job::{Intake, Job, Method, Options};
//!
//! let mut options = Options::new(Algorithm::BestFit);
//! options.caps.push((Cap::OpenBins, 2));
//! let job = Job::new(Method::new(&options)?, Intake::new(10.into(), Padding::default())?);
//!
//! let words = ["bin", "packing", "is", "exact"];
//! let batches = job.batches(words, |word| (word.len() as u64).into())?;
//! assert_eq!(batches.collect::<Result<Vec<_>, _>>()?, [["bin", "packing"], ["is", "exact"]]);
//! # Ok::<(), ah_job::Error>(())
//! ```

mod batches;
mod epochs;
mod error;
mod grouper;
mod intake;
mod job;
mod method;
mod number;
mod saved;
mod search;
mod sizes;
mod source;
mod strategy;
mod stream;
mod tally;
mod waiting;
mod whole;

pub use ah_fewest::Progress;
pub use batches::Batches;
pub use epochs::Epochs;
pub use error::Error;
pub use grouper::Grouper;
pub use intake::{Intake, Misfit};
pub use job::{Job, Oversize};
pub use method::{Expect, Method, Options};
pub use number::Number;
pub use saved::Saved;
pub use search::{Proof, Weight};
pub use sizes::{Placed, Scaled, Sizes, count_bins};
pub use source::{ParameterSet, Source};
pub use strategy::Strategy;
pub use stream::Stream;
pub use tally::Tally;
pub use waiting::Waiting;
pub use whole::{Packing, Whole, origins};
