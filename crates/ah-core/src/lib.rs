//! Exact online bin packing with proved guarantees.
//!
//! A [`Packer`] takes one item and answers with its bin. No floating point decides a placement.
//! [`AdvancedHarmonic`] is the algorithm of Balogh, Békési, Dósa, Epstein and Levin, *A new and
//! improved algorithm for online bin packing* (ESA 2018, arXiv:1707.01728), called "the paper"
//! throughout.
//!
//! ```
//! use ah_core::{AdvancedHarmonic, Packer, Parameters};
//!
//! let mut packer = AdvancedHarmonic::new(&Parameters::paper(), 100_u64)?;
//! let first = packer.pack(60)?;
//! let second = packer.pack(35)?;
//! assert_eq!(second.bin, first.bin);
//! assert_eq!(second.finished(), Some(first.bin)); // the bin can be shipped
//! assert!(packer.pack(101).is_err());
//! assert_eq!(packer.bins(), 1);
//! # Ok::<(), ah_core::PackError>(())
//! ```
//!
//! Sizes are `u64` or, for decimals and fractions, [`Fraction`]; a [`MixedPacker`] takes both, and
//! counts decimals in integers. A [`Setup`] builds any [`Algorithm`], alone, under the guard or with
//! a [`Cap`], and tells its [`Guarantee`]. A packer's [`State`] can be saved and resumed. [`Guard`] takes a heuristic of your own.

mod adaptive;
mod advanced;
mod algorithm;
mod amount;
mod any;
mod bound;
mod caps;
mod classic;
mod fraction;
mod guarantee;
mod guard;
mod levels;
pub mod lower_bound;
mod mixed;
mod packer;
mod padding;
pub mod parameters;
mod rule;
mod setup;
mod share;
mod size;
mod state;
mod store;

#[doc(hidden)]
pub use adaptive::fitting;
pub use advanced::{AdvancedHarmonic, Census, ClassCensus, ReserveCensus};
pub use algorithm::{Algorithm, UnknownAlgorithm};
pub use amount::{Amount, Total};
pub use any::AnyPacker;
pub use bound::{Bound, Credit};
pub use caps::Cap;
pub use fraction::{Fraction, ParseFractionError};
pub use guarantee::Guarantee;
pub use guard::{Guard, GuardSettings, Heuristic};
pub use mixed::MixedPacker;
pub use packer::{BinId, PackError, Packer, Placement};
pub use padding::{Padding, PaddingError};
pub use parameters::{ParameterError, ParameterSpec, Parameters};
pub use setup::Setup;
pub use size::Size;
pub use state::{State, StateError};
