//! The scenarios of Advanced Harmonic and their weight functions (the paper's section 4).
//!
//! Let a be the least volume of an unmatched positive container when the input ends, or 1 if there
//! is none. A [`Scenario`] is a range [x, y) for 1 − a. With values for its [`Variables`] it has a
//! [`WeightFunction`], under which the items weigh at least the number of bins, less a constant.
//!
//! With reserves, b ≥ a is the least such volume that is no reserved item. A scenario then also has a
//! range [s, t) for 1 − b, and a proof needs [reserve scenarios](Analysis::reserve_scenario) too.
//! With tickets, it needs each scenario [once for each counter](Analysis::lows) that may end low.
//!
//! ```
//! use ah_weights::{Analysis, Variables, ah_core::Parameters, rug::Rational};
//!
//! let analysis = Analysis::new(&Parameters::paper());
//! let scenarios = analysis.scenarios();
//! assert_eq!(scenarios.len(), 402);
//!
//! let last = &scenarios[401];
//! assert_eq!(*last.x(), Rational::from((3, 7)));
//! let function = last.weight_function(Variables::with_threshold(1, (1, 2), (1, 2)))?;
//! assert_eq!(*function.sand_density(), Rational::from((1_209_038_869, 1_409_286_144)));
//! # Ok::<(), ah_weights::WeightError>(())
//! ```

mod analysis;
mod class;
mod convert;
mod excess;
mod formula;
mod function;
mod reserve;
mod scenario;
mod tickets;
mod variables;

pub use ah_core;
pub use analysis::Analysis;
pub use class::Class;
pub use convert::{to_fraction, to_rational};
pub use formula::{Affine, Formula};
pub use function::{End, Piece, WeightFunction};
pub use reserve::ReserveClass;
pub use rug;
pub use scenario::Scenario;
pub use variables::{Constraint, Rule, Variables, WeightError};

static HALF: std::sync::LazyLock<rug::Rational> = std::sync::LazyLock::new(|| (1, 2).into());
