//! Models changes to Advanced Harmonic in floating point, tunes each, and holds it to a simulation.
//! It prints the table of `docs/ideas.md`, or the rows that its arguments name.

#![allow(clippy::print_stdout, reason = "this is a command-line tool")]

mod design;
mod grid;
mod model;
mod rows;
mod simulate;
#[cfg(test)]
mod tests;
mod tickets;
mod tune;

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};

use crate::{
    design::Design,
    rows::{ROWS, Row},
    simulate::{Family, worst_ratio},
    tune::{Analysis, tune},
};

/// The optimum of a simulated input.
const OPTIMUM: u32 = 1_000_000;

fn main() -> Result<()> {
    let names = std::env::args_os().skip(1).map(|name| name.to_string_lossy().into_owned());
    let named: Vec<_> = names.map(|name| Row::named(&name)).collect::<Result<_>>()?;
    println!("| row | bound | gain | over | no huge items | 1 − a near 1/3 | 1 − a near 1/2 |");
    println!("|---|---|---|---|---|---|---|");
    let mut done = BTreeMap::new();
    for row in if named.is_empty() { ROWS } else { &named } {
        print_once(row, &mut done)?;
    }
    Ok(())
}

/// Prints a row after the one that it is compared with, and returns its bound and tuned design.
fn print_once(row: &Row, done: &mut BTreeMap<&str, (f64, Design)>) -> Result<(f64, Design)> {
    if let Some(tuned) = done.get(row.name) {
        return Ok(tuned.clone());
    }
    let before = row.over.map(|name| print_once(&Row::named(name)?, done)).transpose()?;
    let (before, start) = before.unzip();
    let analysis = tune(row.design(start)).with_context(|| format!("cannot tune {}", row.name))?;
    let bound = analysis.bound();
    let gain = before.map(|before| format!("{:.5}", before - bound)).unwrap_or_default();
    let ratios = simulated(&analysis, OPTIMUM).with_context(|| format!("{} fails", row.name))?;
    let ratios = ratios.map(|ratio| ratio.map(|ratio| format!("{ratio:.5}")).unwrap_or_default());
    let over = row.over.unwrap_or_default();
    println!("| {} | {bound:.5} | {gain} | {over} | {} |", row.name, ratios.join(" | "));
    Ok(done.entry(row.name).or_insert((bound, analysis.design)).clone())
}

/// The worst ratio in each family. None may pass the bound by more than a bin for each mode, which
/// stands for the additive constant.
fn simulated(analysis: &Analysis, optimum: u32) -> Result<[Option<f64>; 3]> {
    let bound = analysis.bound();
    let modes: usize = analysis.design.classes.iter().map(|class| class.modes.len()).sum();
    let limit = bound + modes as f64 / f64::from(optimum);
    let ratios = Family::ALL.map(|family| worst_ratio(analysis, family, optimum));
    for ratio in ratios.into_iter().flatten() {
        ensure!(ratio <= limit, "a simulation reaches {ratio}, above the model's bound {bound}");
    }
    Ok(ratios)
}
