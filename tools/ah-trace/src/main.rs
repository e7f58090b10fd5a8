//! Prints seeded runs of Advanced Harmonic and of the guard, for the judge in `formal/judge`.
//!
//! It uses only the public interface of `ah-core`. `cargo xtask formal` runs it.

mod heuristic;
mod runs;
mod text;

use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    for run in runs::all() {
        // A planted bug may end in a panic, and the judge is to see the runs before it.
        write!(out, "{run}")?;
        out.flush()?;
    }
    writeln!(out, "end")?;
    out.flush()
}
