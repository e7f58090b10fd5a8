//! The commands that need GMP.

mod audit;
mod credits;
mod prove;
mod tune;
pub mod weights;

use ah_certificate::{Certificate, Weights, read_weights};
use ah_core::{Fraction, ParameterSpec, parameters::Side};
use ah_instances::generate::Generated;
use ah_prove::{ProveError, Prover, WorstCase};
use anyhow::{Context, Result};

use crate::{
    Unproved,
    output::{progress, tell},
    sets::{self, Set},
};

#[derive(clap::Subcommand)]
pub enum Command {
    Prove(prove::Args),
    Weights(weights::Args),
    Audit(Box<audit::Args>),
    Tune(tune::Args),
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Prove(args) => prove::run(&args),
            Self::Weights(args) => weights::run(&args),
            Self::Audit(args) => audit::run(&args),
            Self::Tune(args) => tune::run(&args),
        }
    }
}

/// Sorts the prover's errors into bad input, and proofs that do not go through.
fn judge(error: ProveError) -> anyhow::Error {
    match error {
        ProveError::Fill(_)
        | ProveError::Credits(_)
        | ProveError::TooManyCredits(_)
        | ProveError::Cover(_)
        | ProveError::CoverWhereLow { .. }
        | ProveError::Row { .. } => error.into(),
        _ => Unproved(error.to_string()).into(),
    }
}

/// A prover that shows its progress.
fn prover(set: &Set, fill: Option<Fraction>) -> Result<Prover> {
    let (prover, bar) =
        (Prover::new(&set.parameters).with_fill(fill)?, progress("proving", Some(1)));
    if bar.is_hidden() {
        return Ok(prover);
    }
    Ok(prover.with_progress(move |done, all| {
        bar.set_length(all as u64);
        bar.set_position(done as u64);
    }))
}

/// Where the scenarios of a certificate begin.
fn cuts(certificate: Option<&Certificate>) -> Vec<Fraction> {
    certificate.iter().flat_map(|certificate| &certificate.scenarios).map(|s| s.x.clone()).collect()
}

/// `[x, y)`, and for a reserve scenario `[x, y) × [s, t)`. Then comes any low counter.
fn scenario_name(
    (x, y): (&Fraction, &Fraction),
    s_to_t: Option<(&Fraction, &Fraction)>,
    low: Option<Side>,
) -> String {
    let s_to_t = s_to_t.map_or(String::new(), |(s, t)| format!(" × [{s}, {t})"));
    format!("[{x}, {y}){s_to_t}{}", low.map_or(String::new(), |low| format!(" with {low} low")))
}

/// A weight file, a certificate, or a built-in name.
fn load_weights(source: &str) -> Result<Weights> {
    match Certificate::builtin(source) {
        Some(certificate) => Ok(certificate.weights()),
        None => {
            read_weights(&sets::open(source)?.text.unwrap_or_default()).context(source.to_owned())
        }
    }
}

/// Says how the weights in use differ from those given, where reserves or tickets are the cause.
fn note_changes(source: &str, given: &Weights, set: &ParameterSpec, reserve_scenarios: usize) {
    if !set.has_tickets() && given.scenarios.iter().any(|row| row.low.is_some()) {
        let unused = "the prices and the rows for a low counter B";
        tell("note", format_args!("without tickets, {unused} of {source} are not used"));
    }
    let (boxes, has_reserves) = (given.reserve_scenarios.len(), !set.reserves.is_empty());
    if !has_reserves && (boxes > 0 || given.scenarios.iter().any(|row| row.z.is_some())) {
        tell(
            "note",
            format_args!("without reserves, z and the reserve scenarios of {source} are not used"),
        );
    } else if reserve_scenarios > boxes {
        tell(
            "note",
            format_args!(
                "{source} has {boxes} reserve scenarios, and the set needs {reserve_scenarios}"
            ),
        );
    }
}

/// The weights that are given, or else those of the set's certificate, or else the best ones. They
/// have all the reserve scenarios that the set needs.
fn weights_for(set: &Set, given: Option<&str>) -> Result<Weights> {
    let prover = prover(set, None)?;
    let own = || set.certificate().map(|certificate| certificate.weights());
    let Some(weights) = given.map(load_weights).transpose()?.or_else(own) else {
        return prover.find_weights(&[]).map_err(judge);
    };
    let complete = prover.complete(&weights).map_err(judge)?;
    note_changes(
        given.unwrap_or(&set.source),
        &weights,
        set.parameters.spec(),
        complete.reserve_scenarios.len(),
    );
    Ok(complete)
}

pub fn worst_case(source: &str, optimum: u32) -> Result<Generated> {
    let set = Set::load(source)?;
    let weights = weights_for(&set, None)?;
    let certificate = prover(&set, None)?.prove(&weights).map_err(judge)?;
    let bar = progress("searching", Some(100));
    let found =
        WorstCase::find(&certificate, |done, all| bar.set_position((100 * done / all) as u64));
    let batches = found
        .context("every heaviest bin of these parameters has too many items to try")?
        .batches(optimum);
    Ok(Generated::batches(WorstCase::CAPACITY, batches, optimum.into())?)
}
