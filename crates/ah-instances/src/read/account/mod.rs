//! Accounting for all that is not packed, and for what may be packed twice.
//!
//! A reading is silent only if nothing in the input is left unexplained.

pub(super) mod columns;
mod paths;
mod sums;

pub(super) use paths::Paths;
pub(super) use sums::Sums;
