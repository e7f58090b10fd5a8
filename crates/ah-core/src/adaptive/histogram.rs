//! Counts of sizes by level, and their statistics.

use serde::{Deserialize, Serialize};

/// The levels that are taken together to see whether the counts fall.
const STRETCH: usize = 4;

/// How many sizes were nearest to each level, from one level to a whole bin.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<u64>", into = "Vec<u64>")]
pub(super) struct Histogram {
    counts: Vec<u64>,
    total: u64,
}

impl Histogram {
    pub fn new(levels: usize) -> Self {
        vec![0; levels].into()
    }

    pub fn levels(&self) -> usize {
        self.counts.len()
    }

    pub fn total(&self) -> u64 {
        self.total
    }

    /// The count of the size of l levels is at l − 1.
    pub fn counts(&self) -> &[u64] {
        &self.counts
    }

    /// A size below the first level counts for that.
    #[inline]
    pub fn add(&mut self, level: usize, count: u64) {
        self.counts[level.saturating_sub(1)] += count;
        self.total += count;
    }

    pub fn clear(&mut self) {
        self.counts.fill(0);
        self.total = 0;
    }

    /// Moves the counts of another here.
    pub fn absorb(&mut self, other: &mut Self) {
        other.sizes().for_each(|(level, count)| self.add(level, count));
        other.clear();
    }

    pub fn regrid(&mut self, levels: usize) {
        let old = std::mem::replace(self, Self::new(levels));
        for (level, count) in old.sizes() {
            self.add((level * levels + old.levels() / 2) / old.levels(), count);
        }
    }

    /// The mean size and its standard deviation, in levels.
    pub fn mean_and_deviation(&self) -> (f32, f32) {
        let average = |of: &dyn Fn(f32) -> f32| {
            let terms = self.sizes().map(|(level, count)| of(level as f32) * count as f32);
            terms.sum::<f32>() / self.total as f32
        };
        let mean = average(&|size| size);
        (mean, average(&|size| (size - mean) * (size - mean)).sqrt())
    }

    /// The levels of the least and of the largest size.
    pub fn range(&self) -> [usize; 2] {
        let seen = || self.counts.iter().map(|&count| count > 0);
        [seen().position(|is| is), seen().rposition(|is| is)].map(|at| at.unwrap_or(0) + 1)
    }

    /// The share of the sizes above half a bin.
    pub fn huge_share(&self) -> f32 {
        self.counts[self.levels() / 2..].iter().sum::<u64>() as f32 / self.total as f32
    }

    /// The chance that two items have the same level. Few items give about 1/50.
    pub fn clash(&self) -> f32 {
        let pairs = |count: u64| count as f32 * (count as f32 - 1.0);
        let alike: f32 = self.counts.iter().map(|&count| pairs(count)).sum();
        (alike + 1.0) / (pairs(self.total) + 50.0)
    }

    /// Whether no stretch of sizes is more common than a stretch of smaller ones, but for noise.
    pub fn is_falling(&self) -> bool {
        let mut rarest = f32::INFINITY;
        self.counts.chunks(STRETCH).all(|counts| {
            let count = counts.iter().sum::<u64>() as f32;
            rarest = rarest.min(count);
            count <= 1.1 * rarest + 6.0 * count.sqrt()
        })
    }

    /// The largest gap between the two distribution functions: Kolmogorov and Smirnov's statistic.
    pub fn distance(&self, other: &Self) -> f32 {
        let [own_step, other_step] = [self, other].map(|side| 1.0 / side.total as f32);
        let (mut gap, mut largest) = (0.0, 0.0_f32);
        for (&own, &other) in self.counts.iter().zip(&other.counts) {
            gap += own as f32 * own_step - other as f32 * other_step;
            largest = largest.max(gap.abs());
        }
        largest
    }

    fn sizes(&self) -> impl Iterator<Item = (usize, u64)> {
        (1..).zip(self.counts.iter().copied())
    }
}

impl From<Vec<u64>> for Histogram {
    fn from(counts: Vec<u64>) -> Self {
        Self { total: counts.iter().fold(0, |sum, &count| count.saturating_add(sum)), counts }
    }
}

impl From<Histogram> for Vec<u64> {
    fn from(histogram: Histogram) -> Self {
        histogram.counts
    }
}
