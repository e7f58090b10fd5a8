//! `cargo xtask`: the workspace's tasks. It links no GMP, so it runs on a bare machine.

#![allow(clippy::print_stdout, clippy::print_stderr, reason = "this is a command-line tool")]

mod adopt;
mod formal;
mod printed;
mod python;
mod regen;
mod tools;
mod verify;
mod workspace;

use std::{path::PathBuf, process::ExitCode};

use anyhow::Result;
use clap::Parser;
use workspace::{cargo, root, run};

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Check every certificate with the independent checker, and the paper's against its tables
    Verify,
    /// Prove each certificate again from its inputs, and refresh the copies inside the crates
    RegenCertificates {
        /// Only compare, and write nothing
        #[arg(long)]
        check: bool,
    },
    /// Set up what is missing, then run format, lints, tests, verify and regen-certificates --check
    Test,
    /// Prove the shipped certificates in Coq and judge the packer's moves, or prove your own
    Formal {
        /// The certificates to prove, in place of the shipped ones
        #[arg(value_name = "CERT")]
        certificates: Vec<PathBuf>,
        /// Also have coqchk check the whole proof again, and damage every shipped certificate
        #[arg(long)]
        thorough: bool,
    },
    /// Check, install or time the Python package
    Python { job: python::Job },
    /// Run the side-by-side benchmarks, and print their ratios
    Bench {
        /// Another prover to measure against: a program that takes PARAMETERS.json and WEIGHTS.json
        #[arg(long, value_name = "PROGRAM", env = "AH_BASELINE")]
        baseline: Option<PathBuf>,
        /// Only time this `ah` against another build of it, such as that of a release
        #[arg(long, value_name = "PROGRAM")]
        earlier: Option<PathBuf>,
    },
    /// Fit the model of `adaptive` afresh on generated streams, and write it into ah-core
    FitAdaptive {
        /// The streams for the knobs of each mode. The networks' practice grows with it
        #[arg(long, default_value_t = 30_000)]
        steps: u32,
        #[arg(long, default_value_t = 1)]
        seed: u64,
    },
    /// Compare `adaptive` with Best Fit on generated streams of many shapes and lengths
    SurveyAdaptive {
        #[arg(long, default_value_t = 2)]
        seed: u64,
    },
    /// Model changes to Advanced Harmonic in floating point, and print their gains
    Ideas {
        /// The rows of the table [default: all]
        rows: Vec<String>,
    },
    /// Store a certificate's parameters and weights in certificates/inputs/, and regenerate
    Adopt {
        /// Its name in certificates/, such as record
        name: String,
        certificate: PathBuf,
    },
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Verify => verify::verify(&root().join("certificates")),
        Task::RegenCertificates { check } => regen::regenerate(check),
        Task::Test => test(),
        Task::Formal { certificates, thorough } => formal::formal(&certificates, thorough),
        Task::Python { job } => python::python(job),
        Task::Bench { baseline, earlier } => bench(baseline, earlier),
        Task::FitAdaptive { steps, seed } => ah_fit(&format!("fit {steps} {seed}")),
        Task::SurveyAdaptive { seed } => ah_fit(&format!("survey {seed}")),
        Task::Ideas { rows } => ideas(&rows),
        Task::Adopt { name, certificate } => adopt::adopt(&name, &certificate),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn test() -> Result<()> {
    tools::ensure_gmp_can_build()?;
    tools::ensure_recipes_can_run()?;
    run(&mut cargo("fmt --all --check"))?;
    run(&mut cargo("clippy --locked --workspace --all-targets -- -D warnings"))?;
    run(&mut cargo(
        "clippy --locked --package ah-cli --no-default-features --all-targets -- -D warnings",
    ))?;
    run(cargo("doc --locked --workspace --no-deps").env("RUSTDOCFLAGS", "-D warnings"))?;
    run(&mut cargo("test --locked --package ah-cli --no-default-features"))?;
    run(&mut cargo("test --locked --workspace"))?;
    python::check()?;
    verify::verify(&root().join("certificates"))?;
    regen::regenerate(true)
}

fn ah_fit(arguments: &str) -> Result<()> {
    run(&mut cargo(&format!("run --release --locked --package ah-fit -- {arguments}")))
}

fn ideas(rows: &[String]) -> Result<()> {
    tools::ensure_gmp_can_build()?;
    run(cargo("run --release --locked --package ah-ideas --features faer --").args(rows))
}

fn bench(baseline: Option<PathBuf>, earlier: Option<PathBuf>) -> Result<()> {
    tools::ensure_gmp_can_build()?;
    run(&mut cargo("build --release --locked --package ah-cli"))?;
    let flag = earlier.as_ref().map(|_| "--earlier");
    let program = earlier.or(baseline).map(std::path::absolute).transpose()?;
    run(cargo("run --release --locked --package ah-bench --").args(flag).args(program))
}
