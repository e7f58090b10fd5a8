//! The `ah` command: arguments, output and pictures.

mod adversary;
mod choice;
mod compare;
mod generate;
mod guarantee;
mod input;
mod memory;
mod output;
mod pack;
mod plan;
mod plot;
#[cfg(feature = "gmp")]
mod proving;
mod search;
mod sets;
mod signals;
mod text;
mod verify;

use std::{io, process::ExitCode};

use anyhow::Result;
use clap::{CommandFactory, Parser};
use pack::Ending;

const EXAMPLES: &str = "\
Examples:
  ah pack --capacity 30 examples/parcels.csv --format csv
  ah generate batches | ah compare
  ah verify

Exit status: 0 done; 1 a proof or claim does not hold; 2 bad arguments or input.";

/// Exact online bin packing with Advanced Harmonic, and proofs of its worst case
#[derive(Parser)]
#[command(name = "ah", version, after_help = EXAMPLES)]
enum Command {
    Pack(pack::Args),
    Compare(compare::Args),
    Adversary(adversary::Args),
    Generate(generate::Args),
    Plot(plot::Args),
    Verify(verify::Args),
    #[cfg(feature = "gmp")]
    #[command(flatten)]
    Proving(proving::Command),
    /// Prove, weights, audit and tune need a build with the `gmp` feature
    #[cfg(not(feature = "gmp"))]
    #[command(aliases = ["weights", "audit", "tune"])]
    Prove {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true, hide = true)]
        ignored: Vec<std::ffi::OsString>,
    },
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  ah completions bash > ~/.local/share/bash-completion/completions/ah"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// A proof or claim does not hold. This alone gives exit status 1.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Unproved(String);

#[cfg(not(feature = "gmp"))]
fn needs_gmp<T>() -> Result<T> {
    anyhow::bail!(
        "this needs GMP, and ah was built without it; install it again without --no-default-features"
    )
}

fn main() -> ExitCode {
    match run(Command::parse()) {
        // A run that a signal has cut short has saved its work, and exits as a shell would report it.
        Ok(Ending::Signal) => ExitCode::from(signals::exit_status().unwrap_or(2)),
        Ok(Ending::Done) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            output::tell("error", format_args!("{error:#}"));
            ExitCode::from(if error.is::<Unproved>() { 1 } else { 2 })
        }
    }
}

fn run(command: Command) -> Result<Ending> {
    let done = match command {
        Command::Pack(args) => return pack::run(&args),
        Command::Compare(args) => compare::run(&args),
        Command::Adversary(args) => adversary::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Plot(args) => plot::run(&args),
        Command::Verify(args) => verify::run(&args),
        #[cfg(feature = "gmp")]
        Command::Proving(command) => command.run(),
        #[cfg(not(feature = "gmp"))]
        Command::Prove { .. } => needs_gmp(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "ah", &mut script);
            output::write(None, &script)
        }
    };
    done.map(|()| Ending::Done)
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|it| it.kind() == io::ErrorKind::BrokenPipe)
}
