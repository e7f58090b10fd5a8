//! The online heuristics of the literature.

mod best_fit;
mod first_fit;
mod five_thirds;
mod harmonic;
mod next_fit;
mod sum_of_squares;
mod worst_fit;

pub(crate) use best_fit::BestFit;
pub(crate) use first_fit::{FirstFit, RefinedFirstFit};
pub(crate) use five_thirds::FiveThirds;
pub(crate) use harmonic::{SuperHarmonic, Table};
pub(crate) use next_fit::NextFit;
pub(crate) use sum_of_squares::SumOfSquares;
pub(crate) use worst_fit::WorstFit;
