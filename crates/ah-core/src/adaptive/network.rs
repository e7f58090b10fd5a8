//! A small neural network that corrects the costs of the bins on a shortlist.

use std::iter::zip;

use super::shortlist::{CONTEXT, Candidate, FEATURES, Shortlist};

/// The units in each of the two hidden layers.
pub const WIDTH: usize = 32;
/// A difference in cost of one bin is worth so much score.
const SHARPNESS: f32 = 30.0;

/// A number for each unit of a layer.
pub type Layer = [f32; WIDTH];

/// Two hidden layers of rectified linear units. A row holds the weights that leave one input or unit.
#[derive(Clone, Debug)]
pub struct Network {
    /// From what all candidates share to the first layer.
    pub context: [Layer; CONTEXT],
    /// From a candidate's features to the first layer.
    pub features: [Layer; FEATURES],
    /// From the first layer to the second.
    pub hidden: [Layer; WIDTH],
    /// The second layer's own.
    pub bias: Layer,
    /// From the second layer to the result.
    pub output: Layer,
}

/// What the network has computed for one candidate.
#[derive(Clone, Debug)]
pub struct Response {
    /// The two hidden layers.
    pub layers: [Layer; 2],
    /// The result.
    pub value: f32,
}

impl Network {
    /// The place of the candidate with the highest score.
    #[inline(never)]
    pub fn pick(&self, shortlist: &Shortlist) -> usize {
        if shortlist.candidates.len() == 1 {
            return 0;
        }
        let primed = self.prime(&shortlist.context);
        let mut best = (0, f32::NEG_INFINITY);
        for (at, candidate) in shortlist.candidates.iter().enumerate() {
            let score = self.respond(&primed, &candidate.features).score(candidate);
            if score > best.1 {
                best = (at, score);
            }
        }
        best.0
    }

    /// The context's part of the first layer.
    pub fn prime(&self, context: &[f32; CONTEXT]) -> Layer {
        weighted(&[0.0; WIDTH], &self.context, context)
    }

    /// The rest of the computation.
    pub fn respond(&self, primed: &Layer, features: &[f32; FEATURES]) -> Response {
        let first = rectified(weighted(primed, &self.features, features));
        let second = rectified(weighted(&self.bias, &self.hidden, &first));
        let value = zip(&second, &self.output).map(|(unit, weight)| unit * weight).sum();
        Response { layers: [first, second], value }
    }
}

impl Response {
    /// The candidate's score. A network that gives zero leaves the choice to the costs.
    pub fn score(&self, candidate: &Candidate) -> f32 {
        self.value - SHARPNESS * candidate.regret
    }
}

/// Adds each row times its input. Every unit has its own sum, so vectors do not change the order.
#[inline(never)]
pub fn weighted(start: &Layer, rows: &[Layer], inputs: &[f32]) -> Layer {
    let mut sums = *start;
    for (row, input) in zip(rows, inputs) {
        for at in 0..WIDTH {
            sums[at] += input * row[at];
        }
    }
    sums
}

#[inline]
fn rectified(mut layer: Layer) -> Layer {
    for unit in &mut layer {
        *unit = if *unit > 0.0 { *unit } else { 0.0 };
    }
    layer
}
