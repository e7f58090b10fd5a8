//! What the critic is told. It estimates the bins that a packing will end with, to judge the choices
//! that led to it. It is not shipped, so it may see the items to come.

use ah_core::fitting::{FEATURES, Shortlist};

/// The items from one on, as portions of a bin.
pub struct Future {
    /// Their volume.
    volume: f32,
    /// The mean of the next few, and of the next many.
    means: [f32; 2],
    /// The least of the next many.
    least: f32,
}

const FEW: usize = 10;
const MANY: usize = 50;

impl Future {
    pub fn new(sizes: &[u64], volume: u64, capacity: u64) -> Self {
        let next = |items: usize| sizes.iter().take(items);
        let portion = |size: u64| size as f32 / capacity as f32;
        let mean = |items| portion(next(items).sum()) / next(items).len() as f32;
        let least = portion(next(MANY).min().copied().unwrap_or(0));
        Self { volume: portion(volume), means: [FEW, MANY].map(mean), least }
    }
}

/// The room that the forecast expects to be used. The critic corrects the bins less this.
pub fn usable(shortlist: &Shortlist) -> f32 {
    shortlist.stock.iter().map(|shelf| shelf.bins * shelf.usable).sum()
}

/// Sums over the open bins, and a glimpse of the future.
pub fn features(shortlist: &Shortlist, future: &Future) -> [f32; FEATURES] {
    let mut features = [0.0; FEATURES];
    let (sums, rest) = features.split_at_mut(8);
    let (by_fitting, rest) = rest.split_at_mut(6);
    let (by_room, glimpse) = rest.split_at_mut(9);
    for shelf in shortlist.stock.iter().filter(|shelf| shelf.usable > 1e-4) {
        let terms = [
            0.5 * shelf.usable,
            4.0 * (shelf.room - shelf.usable),
            2.0 * shelf.crowd.min(shelf.room),
            shelf.crowd / (shelf.crowd + 0.05) / 3.0,
            shelf.room * shelf.room,
            shelf.usable * (1.0 - shelf.fitting),
            if shelf.room < future.least { shelf.usable } else { 0.0 },
            if shelf.room < future.means[1] { shelf.usable } else { 0.0 },
        ];
        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += shelf.bins * term);
        spread(by_fitting, shelf.fitting.sqrt(), shelf.bins * shelf.usable);
        spread(by_room, shelf.room, shelf.bins * shelf.usable);
    }
    let lacking = future.volume - usable(shortlist);
    glimpse.copy_from_slice(&[
        8.0 * future.means[0] - 3.0,
        8.0 * future.means[1] - 3.0,
        10.0 * future.least.min(0.5) - 1.5,
        lacking.clamp(-3.0, 3.0),
        4.0 * lacking / (lacking.abs() + 10.0) - 2.0,
    ]);
    features.map(|feature| feature.min(12.0))
}

/// Shares an amount between the two sums that are nearest to a place in [0, 1].
fn spread(sums: &mut [f32], place: f32, amount: f32) {
    let place = place.min(0.999) * (sums.len() - 1) as f32;
    let (at, part) = (place as usize, place - place as usize as f32);
    sums[at] += amount * (1.0 - part);
    sums[at + 1] += amount * part;
}
