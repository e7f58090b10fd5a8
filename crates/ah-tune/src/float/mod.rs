//! Floating-point solvers that know nothing of Advanced Harmonic.
//!
//! They are public only so that the workspace's `ah-ideas` can use them, and may change in any release.

pub mod knapsack;
pub mod lp;
