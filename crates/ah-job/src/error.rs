//! Why a job cannot begin, or cannot go on.

use std::io;

use ah_certificate::SetError;
use ah_core::{PackError, Parameters, StateError};

use crate::{Misfit, Number, Strategy};

/// Why a job cannot begin, or cannot go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum Error {
    #[error("fill and slack need the guard")]
    NeedsGuard,
    #[error("{0} has no use for parameters without the guard")]
    UnusedParameters(Strategy),
    #[error("{0} has no use for a time: only fewest searches")]
    UnusedTime(Strategy),
    #[error("{0} takes no cap on open bins; use first-fit, best-fit or adaptive")]
    OpenBins(Strategy),
    #[error(transparent)]
    Search(#[from] ah_fewest::Error),
    #[error(transparent)]
    Pack(#[from] PackError),
    #[error("item {index}: {misfit}")]
    Item { index: u64, misfit: Misfit },
    #[error("item {index}: size {size} is no whole number, or would be split into too many pieces")]
    Unsplittable { index: u64, size: Number },
    #[error("this needs whole sizes and a bin that holds one, all below 2⁶⁴")]
    NotWhole,
    #[error("{items} items cannot give each of {ranks} ranks {steps} batches; drop the last step")]
    TooFewItems { items: usize, steps: usize, ranks: usize },
    #[error("the packing was stopped")]
    Stopped,

    #[error("{name}: {}", why_unreadable(cause))]
    Unreadable { name: String, cause: io::Error },
    #[error("{name}: {cause}")]
    Set { name: String, cause: Box<SetError> },
    #[error("{0} is a parameter set; `ah prove` makes a certificate of it")]
    NoCertificate(String),

    #[error(transparent)]
    State(#[from] StateError),
    #[error("another program keeps its own data in this state")]
    ForeignNote,
    #[error("the state was saved by another class or program: only batches have waiting objects")]
    OtherKindOfState,
    #[error("the state is damaged: it has {found} objects, not {needed}")]
    Objects { found: usize, needed: usize },
    #[error("item {index}: its size is {size}, but was {saved} when the state was saved")]
    ChangedSize { index: u64, size: Number, saved: Number },
    #[error("the state was saved after {position} items, but the source has only {length}")]
    ShortSource { position: u64, length: u64 },
}

fn why_unreadable(cause: &io::Error) -> String {
    let names = Parameters::builtin_names().collect::<Vec<_>>().join(", ");
    match cause.kind() {
        io::ErrorKind::NotFound => format!("no such file, and no built-in name ({names})"),
        _ => cause.to_string(),
    }
}
