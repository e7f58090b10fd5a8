//! One generated stream for a network to practise on, and how much its bins count.

use std::ops::Range;

use ah_core::{Algorithm, Setup};
use anyhow::Result;
use rand::RngExt;

use crate::{
    streams::{Random, Source, log_uniform},
    trial::bins_so_far,
};

/// The most items in a lesson of unknown length, and of known. The first is beyond the network's
/// reach, so that its last choices too are judged by what follows them.
const LONGEST: [f64; 2] = [700.0, 1024.0];
/// A stream of unknown length ends after its n-th item with the chance h / n, where h is n over the
/// typical length, up to a limit. Before the onset h is lower, by the square of n over the onset.
const TYPICAL_LENGTH: f32 = 180.0;
const ONSET: f32 = 100.0;
const MOST_HAZARD: f32 = 2.5;
/// h is at least this for a named shape, and for a random one, so that very short streams count too.
const LEAST_HAZARD: [f32; 2] = [0.1, 1.0];

pub struct Lesson {
    pub setup: Setup,
    pub capacity: u64,
    pub sizes: Vec<u64>,
    aim: Aim,
}

enum Aim {
    /// Few bins at any length.
    Anytime { least_hazard: f32 },
    /// Few bins at the end. A bin fewer than Best Fit's is worth the first, and one more the second.
    AtTheEnd { best_fit: f32, worth: [f32; 2] },
}

impl Lesson {
    pub fn random(is_told: bool, random: &mut Random) -> Result<Self> {
        if is_told { Self::of_known_length(random) } else { Ok(Self::of_unknown_length(random)) }
    }

    fn of_unknown_length(random: &mut Random) -> Self {
        let (source, shortest, least_hazard) = match random.random_range(0..100) {
            0..65 => (Source::falkenauer(), 200.0, LEAST_HAZARD[0]),
            65..68 => (Source::weibull(), 200.0, LEAST_HAZARD[0]),
            _ => (Source::random(random), 40.0, LEAST_HAZARD[1]),
        };
        let sizes = source.sizes(log_uniform(shortest, LONGEST[0], random) as usize, random);
        let (setup, aim) = (Setup::new(Algorithm::Adaptive), Aim::Anytime { least_hazard });
        Self { setup, capacity: source.capacity, sizes, aim }
    }

    fn of_known_length(random: &mut Random) -> Result<Self> {
        let (source, shortest, longest, worth) = match random.random_range(0..100) {
            0..12 => (Source::falkenauer(), 60.0, 600.0, [4.0, 4.0]),
            12..60 => (Source::switching(random), 20.0, 200.0, [1.0, 9.0]),
            _ => (Source::random(random), 20.0, LONGEST[1], [1.0, 4.0]),
        };
        let (capacity, items) = (source.capacity, log_uniform(shortest, longest, random) as usize);
        let sizes = source.sizes(items, random);
        let best_fit = Setup::new(Algorithm::BestFit).pack_all(capacity, &sizes)?;
        let best_fit = bins_so_far(&best_fit)[items - 1] as f32;
        let setup = Setup::new(Algorithm::Adaptive).with_expected_items(items as u64);
        Ok(Self { setup, capacity, sizes, aim: Aim::AtTheEnd { best_fit, worth } })
    }

    /// Whether the sizes are only the start of a stream that may go on.
    pub fn is_cut_short(&self) -> bool {
        matches!(self.aim, Aim::Anytime { .. })
    }

    /// The chance that the stream ends early after one of these items, if it gets to them.
    pub fn chance_of_end(&self, items: Range<usize>) -> f32 {
        let Aim::Anytime { least_hazard } = self.aim else { return 0.0 };
        let hazard = |count: f32| {
            let part = (count / ONSET).min(1.0);
            (count / TYPICAL_LENGTH * part * part).clamp(least_hazard, MOST_HAZARD)
        };
        let going_on = |count: f32| 1.0 - hazard(count) / count;
        1.0 - items.map(|item| going_on(item as f32 + 1.0)).product::<f32>()
    }

    /// How much a bin counts at an item. It counts for more among few.
    pub fn weight(&self, item: usize) -> f32 {
        match self.aim {
            Aim::Anytime { .. } => (100.0 / (item as f32 + 20.0)).sqrt(),
            Aim::AtTheEnd { best_fit, .. } => libm::powf(30.0 / (best_fit + 3.0), 0.75),
        }
    }

    /// How much a bin is worth in a stream that took so many.
    pub fn worth(&self, bins: f32) -> f32 {
        let Aim::AtTheEnd { best_fit, worth: [ahead, behind] } = self.aim else { return 1.0 };
        ahead + (behind - ahead) * (bins - best_fit + 0.5).clamp(0.0, 1.0)
    }
}
