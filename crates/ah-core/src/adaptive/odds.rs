//! The chance of each size, estimated from the sizes so far.

use super::{histogram::Histogram, history::History, knobs::Knobs};

/// The histogram, blurred as far as its roughness looks like noise. The size of l levels is at l − 1.
pub(super) fn odds(history: &History, knobs: &Knobs) -> Vec<f32> {
    let (sizes, redundancy) = (history.settled(), history.redundancy());
    let total = sizes.total() as f32;
    let blurred = blurred(sizes, redundancy, knobs);
    let pairs = || sizes.counts().iter().map(|&count| count as f32).zip(&blurred);
    // Counts that are drawn from a smooth distribution have about the total as their roughness.
    let roughness: f32 = pairs().map(|(count, mean)| (count - mean) * (count - mean)).sum();
    let likeness = (knobs.noise * redundancy * total / roughness.max(1e-6)).min(1.0);
    let mix = |(count, mean): (f32, &f32)| (count + likeness * likeness * (mean - count)) / total;
    let mut odds: Vec<_> = pairs().map(mix).collect();
    for higher in (1..odds.len()).rev() {
        let moved = knobs.caution * odds[higher - 1];
        odds[higher - 1] -= moved;
        odds[higher] += moved;
    }
    odds
}

/// Each count as the mean of those around it, with the same total.
fn blurred(sizes: &Histogram, redundancy: f32, knobs: &Knobs) -> Vec<f32> {
    let (counts, total) = (sizes.counts(), sizes.total() as f32);
    let error = sizes.mean_and_deviation().1 * (redundancy / total).sqrt();
    let radius = ((knobs.blur * error + 0.5) as usize).clamp(1, counts.len());
    let spill = (knobs.spill * radius as f32 + 0.5) as usize;
    let first = counts.iter().position(|&count| count > 0).unwrap_or(0).saturating_sub(spill);
    let last = counts.iter().rposition(|&count| count > 0).unwrap_or(0);

    let mut below = vec![0; counts.len() + 1];
    counts.iter().enumerate().for_each(|(at, count)| below[at + 1] = below[at] + count);
    let mut blurred = vec![0.0; counts.len()];
    for (at, mean) in blurred.iter_mut().enumerate().take(last + 1).skip(first) {
        let (start, end) = (at.saturating_sub(radius).max(first), (at + radius).min(last) + 1);
        *mean = (below[end] - below[start]) as f32 / (end - start) as f32;
    }
    let scale = total / blurred.iter().sum::<f32>();
    blurred.iter_mut().for_each(|mean| *mean *= scale);
    blurred
}
