//! The distribution of the sizes, in the terms that the network is told.

use super::histogram::Histogram;

/// Sizes are portions of a bin.
#[derive(Clone, Debug)]
pub(super) struct Portrait {
    pub mean: f32,
    pub deviation: f32,
    pub least: f32,
    pub largest: f32,
    /// By level: the chance that an item fits such a room.
    pub fitting: Vec<f32>,
    /// By level: the chance of just that size, against that of the typical size.
    pub commonness: Vec<f32>,
}

impl Portrait {
    /// The odds of the size of l levels are at l − 1.
    pub fn new(sizes: &Histogram, odds: &[f32]) -> Self {
        let step = 1.0 / sizes.levels() as f32;
        let (mean, deviation) = sizes.mean_and_deviation();
        let [least, largest] = sizes.range().map(|level| level as f32 * step);
        let by_level = || std::iter::once(0.0).chain(odds.iter().copied());
        let running = |sum: &mut f32, chance: f32| {
            *sum += chance;
            Some(*sum)
        };
        let typical: f32 = odds.iter().map(|chance| chance * chance).sum();
        Self {
            mean: mean * step,
            deviation: deviation * step,
            least,
            largest,
            fitting: by_level().scan(0.0, running).collect(),
            commonness: by_level().map(|chance| chance / typical).collect(),
        }
    }
}
