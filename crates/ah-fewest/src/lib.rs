//! The fewest bins for items that are all known in advance, with a proof.
//!
//! A [`Problem`] is a capacity, and sizes with their counts. Its [`Solution`] is a packing that is
//! never worse than Best Fit Decreasing, and a lower bound that anyone can check: a weight for each
//! size, and a weight that no bin exceeds.
//!
//! ```
//! use ah_fewest::Problem;
//!
//! let solution = Problem::new(100_u64, [(45, 97), (36, 610), (31, 395), (14, 211)])?.solve();
//! assert_eq!(solution.bins(), 453);
//! assert!(solution.is_optimal());
//! assert_eq!(solution.patterns().iter().map(|pattern| pattern.repeats).sum::<u64>(), 453);
//! # Ok::<(), ah_fewest::Error>(())
//! ```
//!
//! The method is Gilmore and Gomory's linear program over bin patterns, with a dive for the packing.
//! Floating point only proposes. What fits, and what a bin can weigh, is decided exactly.

mod best_fit;
mod dive;
mod groups;
mod instance;
mod knapsack;
mod meter;
mod neighbourhood;
mod packing;
mod problem;
mod proof;
mod relaxation;
mod sampling;
mod search;
mod simplex;
mod solution;

pub use ah_core;
pub use meter::Progress;
pub use problem::{Error, Problem};
pub use solution::{Pattern, Solution};
