//! `ah tune`.

use std::{
    path::{Path, PathBuf},
    sync::atomic::{AtomicBool, Ordering},
    time::Duration,
};

use ah_core::{Fraction, Parameters};
use ah_prove::Prover;
use ah_tune::{Event, TuneError, Tuner};
use anyhow::{Context, Result, ensure};

use super::{credits::Credits, cuts, judge, prove::summarize};
use crate::{
    Unproved,
    output::{self, Output, progress, tell},
    sets::Set,
};

const EXAMPLES: &str = "\
Examples:
  ah tune --parameters paper --time 60 --output mine.ron
  ah tune --parameters mine.ron --output mine.ron      (goes on from there)
  ah tune --parameters paper --reserves --tickets --output mine.ron
  ah tune --parameters guard --run-cost 1/3:0.05,1/2:0.18 --output mine.ron

The output is replaced whole at each improvement, so Ctrl-C leaves the best certificate so far.";

/// Search for parameters with a lower proved ratio
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Where to start: a parameter file, a certificate, or paper, record or guard
    #[arg(short, long, value_name = "P", default_value = "paper")]
    parameters: String,
    /// Tune for the guard at this fill [default: that of the starting certificate, if any]
    #[arg(long, value_name = "F")]
    fill: Option<Fraction>,
    /// The least credits for the guard, as THRESHOLD:EXTRA,... or none [default: those of the starting certificate, at its fill]
    #[arg(long, value_name = "LIST")]
    credits: Option<Credits>,
    /// Cap the guard's cost on long runs of equal items: 1/3:0.1 allows 10% more bins than Best Fit at any size up to 1/3
    #[arg(long, value_name = "SIZE:COST,...", value_delimiter = ',', value_parser = run_cap)]
    run_cost: Vec<(Fraction, Fraction)>,
    /// End after this long, if the search has not ended by itself
    #[arg(short, long, value_name = "SECONDS", default_value = "1800", value_parser = crate::choice::seconds)]
    time: Duration,
    /// Change the structure this many times at most
    #[arg(long, value_name = "N")]
    rounds: Option<u32>,
    /// Lower the tiny boundary no further than 1/K; each further class adds a few bins to the constant Ψ
    #[arg(long, value_name = "K", default_value_t = Tuner::SMALLEST)]
    smallest: u64,
    /// Add reserve classes if the set has none: a share of the items above 1/2 then waits for large partners
    #[arg(long, conflicts_with = "fill")]
    reserves: bool,
    /// Give each class an answering mode if it has none: small and large items then tell each other what has come
    #[arg(long)]
    tickets: bool,
    /// The name of the resulting set
    #[arg(long, default_value = "tuned")]
    name: String,
    /// Write the certificate here
    #[arg(short, long, value_name = "CERT")]
    output: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    let set = Set::load(&args.parameters)?;
    // A path that cannot be written should fail now. A stream gets only the final certificate.
    let mut probe = Output::open(Some(&args.output))?;
    let stream = probe.staged()?.is_none().then_some(probe);
    let stop = crate::signals::stop_flag().context("cannot catch Ctrl-C")?;

    let start = set.certificate();
    // The guard runs a set without its reserves, so a search with them is not for the guard.
    let inherited = || start.as_ref().filter(|_| !args.reserves)?.fill.clone();
    let fill = args.fill.clone().or_else(inherited);
    let credits = match (&args.credits, &start) {
        (Some(given), _) => given.0.clone(),
        (None, Some(start)) if start.fill == fill => start.credits.clone(),
        (None, _) => Vec::new(),
    };
    let tuner = Tuner::new(&set.parameters)
        .with_cuts(cuts(start.as_ref()))
        .with_fill(fill)
        .with_credits(credits)
        .with_reserves(args.reserves)
        .with_tickets(args.tickets)
        .with_name(&args.name)
        .with_rounds(args.rounds.unwrap_or(u32::MAX))
        .with_smallest(args.smallest)
        .with_time(args.time)
        .with_stop(stop.clone());
    let tuner = args
        .run_cost
        .iter()
        .cloned()
        .fold(tuner, |tuner, (up_to, cost)| tuner.with_run_cap(up_to, cost));
    let best = search(&tuner, stream.is_none().then_some(&args.output), &stop)?;
    if let Some(mut stream) = stream {
        std::io::Write::write_all(&mut stream, best.to_string().as_bytes())?;
        stream.finish()?;
    }
    summarize(&best, Prover::new(&Parameters::new(best.parameters.clone())?), Some(&args.output))
}

/// One entry of `--run-cost`.
fn run_cap(text: &str) -> Result<(Fraction, Fraction)> {
    let (up_to, cost) = text.split_once(':').context("write SIZE:COST, such as 1/3:0.1")?;
    let (up_to, cost): (Fraction, Fraction) = (up_to.parse()?, cost.parse()?);
    ensure!(Fraction::ZERO < up_to && up_to <= Fraction::ONE, "the size must be in (0, 1]");
    ensure!(cost >= Fraction::ZERO, "the cost must not be negative");
    Ok((up_to, cost))
}

fn search(
    tuner: &Tuner,
    path: Option<&Path>,
    stop: &AtomicBool,
) -> Result<ah_certificate::Certificate> {
    let (bar, mut round, mut saved) = (progress("tuning", None), 0, Ok(()));
    bar.enable_steady_tick(Duration::from_millis(250));
    let mut state = String::new();
    let best = tuner.run(|event| {
        match event {
            Event::Round(next) => round = next,
            Event::Improved(best) => {
                state = format!(
                    "{} with {} classes",
                    best.claim.decimal_up(8),
                    best.parameters.classes.len()
                );
                if path.is_some() && saved.is_ok() {
                    saved = output::write(path, best.to_string());
                    stop.fetch_or(saved.is_err(), Ordering::Relaxed);
                }
            }
            _ => {}
        }
        bar.set_message(format!("round {round}, proved {state}"));
    });
    drop(bar);
    saved?;
    if stop.load(Ordering::Relaxed) {
        tell("note", "stopped; the best certificate so far is kept");
    }
    best.map_err(|error| match error {
        TuneError::Prove(error) => judge(error),
        TuneError::RunCapWithoutFill | TuneError::RunCapUnmet { .. } => error.into(),
        error => Unproved(error.to_string()).into(),
    })
}
