//! Fits the model of `adaptive` on generated streams, and surveys the result. It reads no items
//! from any file. `docs/adaptive.md` describes both.

#![allow(clippy::print_stdout, reason = "this is a command-line tool")]

mod critic;
mod descent;
mod funsearch;
mod learner;
mod lesson;
mod practice;
mod source;
mod start;
mod streams;
mod survey;
mod trial;

use std::fs;

use ah_core::fitting::Model;
use anyhow::{Context, Result, bail};
use rand::SeedableRng;

use crate::{descent::descend, practice::train, source::source, start::START, streams::Random};

const FITTED: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/../../crates/ah-core/src/adaptive/fitted.rs");

/// For each step of the knobs' descent, the two networks practise on so many items.
const ITEMS_PER_STEP: [u64; 2] = [800, 1600];

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match &arguments[..] {
        [task, steps, seed] if task == "fit" => {
            let text = source(&fit(steps.parse()?, seed.parse()?)?)?;
            fs::write(FITTED, text).with_context(|| format!("cannot write {FITTED}"))
        }
        [task, seed] if task == "survey" => survey::print(seed.parse()?),
        _ => bail!("run `cargo xtask fit-adaptive` or `cargo xtask survey-adaptive`"),
    }
}

/// The result follows from the two numbers alone, and not from the present model.
fn fit(steps: u32, seed: u64) -> Result<Model> {
    println!("fitting the knobs");
    let knobs = for_both_modes(|is_told| {
        descend(&START, is_told, steps, &mut random(seed, is_told.into()))
    })?;
    println!("training the networks");
    let networks = for_both_modes(|is_told| {
        let random = &mut random(seed, 2 + u64::from(is_told));
        train(&knobs, is_told, u64::from(steps) * ITEMS_PER_STEP[usize::from(is_told)], random)
    })?;
    Ok(Model { knobs, networks: Some(networks) })
}

/// Does the work for an unknown length and for a known one, side by side.
fn for_both_modes<T: Send>(work: impl Fn(bool) -> Result<T> + Sync) -> Result<[T; 2]> {
    let (unknown, known) = rayon::join(|| work(false), || work(true));
    Ok([unknown?, known?])
}

/// Each part of the fit has random numbers of its own, so that a change to one leaves the others alone.
fn random(seed: u64, part: u64) -> Random {
    let mut random = Random::seed_from_u64(seed);
    random.set_stream(part);
    random
}

#[cfg(test)]
mod tests {
    use ah_core::fitting::MODEL;

    use super::*;

    #[test]
    fn the_model_is_as_the_fit_writes_it() {
        assert_eq!(source(&MODEL).unwrap(), fs::read_to_string(FITTED).unwrap());
    }

    #[test]
    fn the_fit_follows_from_its_seed() {
        let [one, again, other] = [1, 1, 2].map(|seed| source(&fit(2, seed).unwrap()).unwrap());
        assert_eq!(one, again);
        assert_ne!(one, other);
    }
}
