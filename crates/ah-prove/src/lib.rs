//! Proves a worst-case ratio for Advanced Harmonic: parameters in, certificate out.
//!
//! ```
//! use ah_prove::{Prover, ah_certificate::check, ah_core::Parameters};
//!
//! let prover = Prover::new(&Parameters::paper());
//! let certificate = prover.prove(&prover.find_weights(&[])?)?;
//! assert_eq!(check(&certificate)?.bound.decimal_up(7), "1.5782894");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod audit;
mod bins;
mod credits;
mod error;
mod find;
mod pattern;
mod prover;
mod reserves;
mod rows;
mod worst_case;

pub use ah_certificate;
pub use ah_core;
pub use audit::{Audit, AuditError, ClassExcess, Lemma, audit};
pub use credits::Reweigh;
pub use error::ProveError;
pub use prover::Prover;
pub use rows::{assign_reserve_weights, assign_weights};
pub use worst_case::WorstCase;
