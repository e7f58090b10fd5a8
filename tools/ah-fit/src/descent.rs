//! Stochastic descent by simultaneous perturbation (Spall), with the late steps averaged.

use std::array::from_fn;

use ah_core::fitting::{KNOBS, Model, TRAITS, Weights};
use anyhow::Result;
use rand::RngExt;

use crate::{streams::Random, trial::Trial};

/// How one knob is fitted.
struct Freedom {
    /// How far the constant is nudged.
    reach: f32,
    /// How many of the weights are fitted.
    fitted: usize,
}

const fn knob(reach: f32, fitted: usize) -> Freedom {
    Freedom { reach, fitted }
}

const FREEDOM: [Freedom; KNOBS] = [
    knob(0.45, TRAITS), // patience
    knob(0.35, TRAITS), // crowding
    knob(0.4, TRAITS),  // bonus
    knob(0.45, TRAITS), // enough
    knob(0.2, TRAITS),  // cap_slope
    knob(0.6, TRAITS),  // cap_base
    knob(0.45, 2),      // own_share
    knob(0.45, 4),      // blur
    knob(0.5, 2),       // spill
    knob(0.2, 2),       // pickiness
    knob(0.5, 2),       // room_power
    knob(0.5, 2),       // size_power
    knob(0.35, 4),      // noise
    knob(0.6, 1),       // rarest
    knob(0.6, 1),       // caution
];
/// The rate of descent at the first step.
const RATE: f32 = 0.012;
/// The other weights are nudged by this share of that.
const SLOPES: f32 = 0.4;
/// No stream counts for more than this difference in loss.
const LARGEST_DIFFERENCE: f32 = 2.5;

/// Each step packs a new stream twice, with the weights nudged one way and the other.
pub fn descend(
    knobs: &[Weights; 2],
    is_told: bool,
    steps: u32,
    random: &mut Random,
) -> Result<Weights> {
    let mode = usize::from(is_told);
    let (mut weights, mut mean) = (knobs[mode], knobs[mode]);
    let settling = steps - steps / 3;
    for step in 0..steps {
        let (trial, nudge) = (Trial::random(is_told, random)?, nudge(random));
        let loss = |sign| {
            let mut nudged = Model { knobs: *knobs, networks: None };
            nudged.knobs[mode] = moved(&weights, &nudge, sign);
            trial.loss(&nudged)
        };
        let difference = (loss(1.0)? - loss(-1.0)?) as f32;
        let rate = RATE * (1.0 - 0.8 * step as f32 / steps as f32);
        let pull = difference.clamp(-LARGEST_DIFFERENCE, LARGEST_DIFFERENCE);
        weights = moved(&weights, &nudge, -rate * pull);
        let share = 1.0 / (step.saturating_sub(settling) + 1) as f32;
        mean = moved(&mean, &moved(&weights, &mean, -1.0), share);
    }
    Ok(mean)
}

fn nudge(random: &mut Random) -> Weights {
    FREEDOM.map(|Freedom { reach, fitted, .. }| {
        from_fn(|at| {
            let reach = if random.random() { reach } else { -reach };
            if at == 0 { reach } else { reach * SLOPES * f32::from(at < fitted) }
        })
    })
}

fn moved(weights: &Weights, direction: &Weights, by: f32) -> Weights {
    from_fn(|knob| from_fn(|at| weights[knob][at] + by * direction[knob][at]))
}
