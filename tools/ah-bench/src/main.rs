//! The benchmarks of `cargo xtask bench`. Its arguments are a baseline prover, if there is one, or
//! `--earlier` and another build of `ah`.

#![allow(clippy::print_stdout, reason = "this is a command-line tool")]

mod layouts;
mod packing;
mod proving;
mod timing;

use anyhow::Result;

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut arguments = std::env::args_os().skip(1);
    let first = arguments.next();
    if let Some(earlier) = arguments.next() {
        return layouts::against_earlier(folder.path(), earlier.as_ref());
    }
    packing::against_seqpacker(folder.path())?;
    layouts::against_integers(folder.path())?;
    packing::growth()?;
    let paper = proving::growth(folder.path())?;
    proving::against_baseline(folder.path(), first, paper)
}
