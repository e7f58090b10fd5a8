//! `adaptive` against Best Fit on named shapes, and against FunSearch, at several lengths.

use ah_core::{Algorithm, Setup};
use anyhow::Result;
use rand::SeedableRng;

use crate::{
    funsearch,
    streams::{Order, Random, Shape, Source},
    trial::bins_so_far,
};

/// Each length, and how many streams of it are packed.
const LENGTHS: [(usize, u32); 5] = [(30, 2000), (100, 600), (300, 200), (2000, 25), (50_000, 2)];
/// The same for the comparison with FunSearch.
const RIVAL_LENGTHS: [usize; 6] = [30, 60, 120, 250, 500, 1000];
const RIVAL_STREAMS: u32 = 2000;

/// Prints the two tables of `docs/adaptive.md`.
pub fn print(seed: u64) -> Result<()> {
    against_funsearch(Random::seed_from_u64(seed))?;
    println!();
    against_best_fit(Random::seed_from_u64(seed))
}

/// The mean bins beyond Best Fit's, on streams of unknown length.
fn against_funsearch(mut random: Random) -> Result<()> {
    println!("| items | FunSearch | `adaptive` |\n|---|---|---|");
    let source = Source::falkenauer();
    for items in RIVAL_LENGTHS {
        let mut totals = [0; 3];
        for _ in 0..RIVAL_STREAMS {
            let sizes = source.sizes(items, &mut random);
            let ours = |algorithm| bins(&Setup::new(algorithm), source.capacity, &sizes);
            totals[0] += ours(Algorithm::BestFit)?;
            totals[1] += funsearch::bins(&sizes);
            totals[2] += ours(Algorithm::Adaptive)?;
        }
        let [best_fit, rival, own] = totals.map(|total| total as f64 / f64::from(RIVAL_STREAMS));
        println!("| {items} | {:+.2} | {:+.2} |", rival - best_fit, own - best_fit);
    }
    Ok(())
}

/// `adaptive`'s bins less Best Fit's, in percent of the size bound.
fn against_best_fit(mut random: Random) -> Result<()> {
    println!("| sizes | {} |", LENGTHS.map(|(items, _)| items.to_string()).join(" | "));
    println!("|---|{}", "---|".repeat(LENGTHS.len()));
    for (name, source) in sources() {
        print!("| {name} |");
        for (items, streams) in LENGTHS {
            let [unknown, known] = excess(&source, items, streams, &mut random)?;
            print!(" {unknown:+.2} / {known:+.2} |");
        }
        println!();
    }
    Ok(())
}

/// Without the length, and with it.
fn excess(source: &Source, items: usize, streams: u32, random: &mut Random) -> Result<[f64; 2]> {
    let adaptive = Setup::new(Algorithm::Adaptive);
    let told = adaptive.clone().with_expected_items(items as u64);
    let setups = [Setup::new(Algorithm::BestFit), adaptive, told];
    let (mut bound, mut totals) = (0, [0; 3]);
    for _ in 0..streams {
        let sizes = source.sizes(items, random);
        bound += sizes.iter().sum::<u64>().div_ceil(source.capacity);
        for (total, setup) in totals.iter_mut().zip(&setups) {
            *total += bins(setup, source.capacity, &sizes)?;
        }
    }
    Ok([1, 2].map(|mode| 100.0 * (totals[mode] as f64 - totals[0] as f64) / bound as f64))
}

fn bins(setup: &Setup, capacity: u64, sizes: &[u64]) -> Result<u64> {
    Ok(bins_so_far(&setup.pack_all(capacity, sizes)?).pop().unwrap_or(0))
}

fn sources() -> Vec<(&'static str, Source)> {
    use Order::{Drifting, Falling, Repeating, Rising, Switching};
    use Shape::{LogNormal, Mixture, Normal, Uniform};
    let (uniform, of) = (Source::uniform, Source::of);
    let few = |sizes: &[f64]| Mixture(sizes.iter().map(|&at| (Uniform(at, at), 1.0)).collect());
    let two_modes = Mixture(vec![(Uniform(0.1, 0.2), 1.0), (Uniform(0.55, 0.7), 1.0)]);
    let falkenauer = |order| Source::falkenauer().ordered(order);
    vec![
        ("20…100 of 150", Source::falkenauer()),
        ("Weibull(3, 45) of 100", Source::weibull()),
        ("1…100 of 100", uniform(1, 100, 100)),
        ("1…10⁵ of 10⁵", uniform(1, 100_000, 100_000)),
        ("1…3,000 of 10⁵", uniform(1, 3000, 100_000)),
        ("1…8 of 12", uniform(1, 8, 12)),
        ("1…20 of 100", uniform(1, 20, 100)),
        ("10…30 of 100", uniform(10, 30, 100)),
        ("25…50 of 100", uniform(25, 50, 100)),
        ("26…45 of 100", uniform(26, 45, 100)),
        ("34…45 of 100", uniform(34, 45, 100)),
        ("40…70 of 100", uniform(40, 70, 100)),
        ("150…350 of 1,000", uniform(150, 350, 1000)),
        ("200…700 of 1,000", uniform(200, 700, 1000)),
        ("normal, 33% ± 5%", of(Normal { mean: 0.33, deviation: 0.05 }, 10_000)),
        ("log-normal, median 17%", of(LogNormal { median: 0.17, deviation: 1.0 }, 8192)),
        ("10…20% and 55…70%", of(two_modes, 200)),
        ("30, 30, 40 of 100", of(few(&[0.3, 0.3, 0.4]), 100)),
        ("five lengths of 6,000", of(few(&[0.1234, 0.2507, 0.3341, 0.417, 0.58]), 6000)),
        ("15…40 of 100, drifting to twice that", uniform(15, 40, 100).ordered(Drifting(2.0))),
        ("30…70 of 100, drifting to 2/5 of that", uniform(30, 70, 100).ordered(Drifting(0.4))),
        (
            "10…30 of 100, then 40…70",
            uniform(10, 30, 100).ordered(Switching(0.5, Uniform(0.4, 0.7))),
        ),
        (
            "40…70 of 100, then 10…30",
            uniform(40, 70, 100).ordered(Switching(0.5, Uniform(0.1, 0.3))),
        ),
        ("20…100 of 150, in runs of about five", falkenauer(Repeating(0.8))),
        ("20…100 of 150, rising in blocks of 50", falkenauer(Rising(50))),
        ("20…100 of 150, rising in blocks of 500", falkenauer(Rising(500))),
        ("20…100 of 150, falling in blocks of 50", falkenauer(Falling(50))),
    ]
}
