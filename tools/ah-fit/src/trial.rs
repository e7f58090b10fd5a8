//! One generated stream, and the loss of a model on it.

use ah_core::{
    Algorithm, BinId, Setup,
    fitting::{self, Model},
};
use anyhow::Result;
use rand::RngExt;

use crate::streams::{Random, Source, log_uniform};

/// Checkpoints lie so far apart, and so many of them span a doubling of the length.
const SPACING: f64 = 1.04;
const PER_DOUBLING: usize = 18;

pub struct Trial {
    setup: Setup,
    capacity: u64,
    sizes: Vec<u64>,
    checkpoints: Vec<Checkpoint>,
    /// A bin more than Best Fit's counts so many times as much as a bin fewer.
    aversion: f64,
}

/// A length at which the stream might end, Best Fit's bins there, and the loss for each further one.
struct Checkpoint {
    items: usize,
    best_fit: u64,
    weight: f64,
}

impl Trial {
    /// A stream that is judged at its end if its length is told, and otherwise at many lengths.
    pub fn random(is_told: bool, random: &mut Random) -> Result<Self> {
        // The weight scales the loss, and the lengths are those of the checkpoints.
        let (source, shortest, longest, weight, aversion) = if is_told {
            let (source, least, most, aversion) = match random.random_range(0..100) {
                0..10 => (Source::falkenauer(), 100.0, 2e3, 1.0),
                10..22 => (Source::random(random), 2e3, 5e4, 2.5),
                22..32 => (Source::switching(random), 20.0, 2e3, 2.5),
                _ => (Source::random(random), 20.0, 2e3, 2.5),
            };
            let items = log_uniform(least, most, random) as usize;
            (source, items, items, 1.0, aversion)
        } else {
            match random.random_range(0..100) {
                0..16 => (Source::falkenauer(), 50, 1000, 3.0, 1.0),
                16..23 => (Source::weibull(), 2000, 7000, 4.0, 1.0),
                23..30 => (Source::random(random), 4000, 48_000, 1.5, 2.0),
                30..65 => (Source::random(random), 700, 8000, 1.5, 2.0),
                _ => (Source::random(random), 20, 1000, 1.0, 2.0),
            }
        };
        let (capacity, sizes) = (source.capacity, source.sizes(longest, random));
        let best_fit = bins_so_far(&Setup::new(Algorithm::BestFit).pack_all(capacity, &sizes)?);
        let lengths = std::iter::successors(Some(shortest as f64), |items| Some(items * SPACING));
        let lengths = lengths.map(|items| items as usize).take_while(|&items| items <= longest);
        // In percent, with more weight where a percent is harder to come by.
        let checkpoint = |items: usize| {
            let (best_fit, length) = (best_fit[items - 1], items as f64 / 250.0);
            let weight = weight * libm::pow(length, 0.4) * 100.0 / (best_fit + 10) as f64;
            Checkpoint { items, best_fit, weight }
        };
        let checkpoints = lengths.map(checkpoint).collect();
        let setup = Setup::new(Algorithm::Adaptive);
        let setup = if is_told { setup.with_expected_items(longest as u64) } else { setup };
        Ok(Self { setup, capacity, sizes, checkpoints, aversion })
    }

    /// The weighted bins beyond Best Fit's.
    pub fn loss(&self, model: &Model) -> Result<f64> {
        let bins = bins_so_far(&fitting::pack_all(model, &self.setup, self.capacity, &self.sizes)?);
        let excess = |at: &Checkpoint| at.weight * (bins[at.items - 1] as f64 - at.best_fit as f64);
        let doublings = self.checkpoints.chunks(PER_DOUBLING);
        let excesses = doublings.map(|checkpoints| checkpoints.iter().map(excess).sum::<f64>());
        let loss: f64 = excesses.map(|excess| excess.max(self.aversion * excess)).sum();
        Ok(loss / self.checkpoints.len() as f64)
    }
}

/// The number of bins after each item.
pub fn bins_so_far(placed: &[BinId]) -> Vec<u64> {
    let count = |bins: &mut u64, bin: &BinId| {
        *bins = (bin.0 + 1).max(*bins);
        Some(*bins)
    };
    placed.iter().scan(0, count).collect()
}
