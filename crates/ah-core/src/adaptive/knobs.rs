//! The constants of a forecast, as fitted functions of a few traits of the stream.

use super::{
    history::History,
    powers::{exp2, log2},
};

/// The number of knobs.
pub const KNOBS: usize = 15;
/// The number of traits.
pub const TRAITS: usize = 11;

/// The binary logarithm of each knob is a weighted sum of the traits. These are the weights.
pub type Weights = [[f32; TRAITS]; KNOBS];

/// The fit saw no longer streams, so a longer horizon counts as this.
const LONGEST: u64 = 1 << 17;

/// In the order of the weights. Costs and rooms are in bins.
#[derive(Clone, Copy, Debug)]
pub(super) struct Knobs {
    /// How many items a bin can wait for one that it wants.
    pub patience: f32,
    /// The cost of two bins that want the same sizes.
    pub crowding: f32,
    /// The reward for room that is not expected to be wasted. Its weights give it in crowdings.
    pub bonus: f32,
    /// The usable open room at which a new bin is charged a whole bonus. Its weights give it as a
    /// share of the volume within the horizon.
    pub enough: f32,
    /// However crowded, a bin costs at most this slope times its room, and this base.
    pub cap_slope: f32,
    pub cap_base: f32,
    /// How far a bin is its own rival.
    pub own_share: f32,
    /// The radius of the histogram's blur, in standard errors of the mean size.
    pub blur: f32,
    /// How far the blur reaches below the least size, in radii.
    pub spill: f32,
    /// A bin wants a size that leaves less than this share of its expected waste.
    pub pickiness: f32,
    /// The powers by which a want falls with the bin's room, and rises with the size.
    pub room_power: f32,
    pub size_power: f32,
    /// The histogram is blurred in full while it is at most so many times as rough as noise.
    pub noise: f32,
    /// No size counts as rarer than this, against the typical size.
    pub rarest: f32,
    /// The share of the sizes that count one level higher, where levels are coarse.
    pub caution: f32,
    /// What the knobs were set by.
    pub traits: [f32; TRAITS],
}

impl Knobs {
    /// The *horizon* is the number of items to come, or if that is unknown of those seen.
    /// The weights are those for an unknown length, and for a known one.
    pub fn new(history: &History, weights: &[Weights; 2]) -> Self {
        let sizes = history.settled();
        let horizon = history.outlook().unwrap_or(sizes.total()).min(LONGEST) as f32;
        let (mean, deviation) = sizes.mean_and_deviation();
        let portion = mean / sizes.levels() as f32;
        // Each is near 0 for a middling stream, and is held to the range that the fit saw.
        let traits: [f32; TRAITS] = [
            1.0,
            (log2(horizon) - 7.0) / 3.0,
            (log2(horizon) - 6.0).min(0.0) / 3.0,
            (log2(horizon) - 9.0).max(0.0) / 3.0,
            1.2 * (log2(portion).max(-4.0) + 1.4),
            4.0 * (deviation / mean).min(0.9) - 1.5,
            4.0 * sizes.huge_share().min(0.6) - 1.0,
            (log2(sizes.clash()).max(-8.0) + 6.0) / 2.0,
            f32::from(!history.is_exact()),
            2.0 * f32::from(history.has_changed()),
            2.0 * history.stickiness(),
        ];
        let knob = |index: usize| {
            let weights = weights[usize::from(history.outlook().is_some())][index];
            exp2(weights.iter().zip(traits).map(|(weight, value)| weight * value).sum())
        };
        Self {
            patience: knob(0).min(1e5),
            crowding: knob(1),
            bonus: (knob(2) * knob(1)).min(4.0),
            enough: knob(3) * horizon * portion,
            cap_slope: knob(4).min(2.5),
            cap_base: knob(5).min(0.5),
            own_share: knob(6),
            blur: knob(7),
            spill: knob(8),
            pickiness: knob(9),
            room_power: knob(10).min(1.0),
            size_power: knob(11).min(1.0),
            noise: knob(12),
            rarest: knob(13),
            caution: if history.is_exact() { 0.0 } else { knob(14).min(1.0) },
            traits,
        }
    }
}
