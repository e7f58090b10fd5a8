//! The benchmarks of `cargo xtask bench`. Its argument is a baseline prover, if there is one.

#![allow(clippy::print_stdout, reason = "this is a command-line tool")]

mod packing;
mod proving;
mod timing;

use anyhow::Result;

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    packing::against_seqpacker(folder.path())?;
    packing::growth()?;
    let paper = proving::growth(folder.path())?;
    proving::against_baseline(folder.path(), std::env::args_os().nth(1), paper)
}
