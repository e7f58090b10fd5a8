//! Certificates of a worst-case ratio for Advanced Harmonic, and their independent checker.
//!
//! [`check`] derives the scenarios, the weights and the knapsack bounds again from the parameters.
//! It trusts no number in the file, shares no mathematics with the prover, and needs no GMP.
//!
//! ```
//! use ah_certificate::{Certificate, check};
//!
//! let certificate = Certificate::builtin("paper").unwrap();
//! let theorem = check(&certificate)?;
//! assert_eq!(theorem.bound.decimal_up(8), "1.57828956");
//!
//! let mut boast = certificate;
//! boast.claim = "1.5".parse()?;
//! assert!(check(&boast).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builtin;
mod check;
mod error;
mod format;
mod read;
mod scenario;
mod set;
mod version;

pub use ah_core;
pub use check::{Flaw, MAX_CREDITS, Refusal, Theorem, WORK_LIMIT, check, check_within};
pub use error::{MAX_CLASSES, MAX_FILE_BYTES, MAX_TYPES, ReadError};
pub use format::Certificate;
pub use read::{read_parameters, read_weights};
pub use scenario::{Bin, BinItem, ScenarioProof, WeightRow, Weights};
pub use set::{CheckedSet, SetError, read_set};
