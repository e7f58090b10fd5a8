//! A network in training: its gradient by backpropagation, and steps by Adam (Kingma and Ba).

use std::{array::from_fn, hint::black_box, iter::zip};

use ah_core::fitting::{CONTEXT, FEATURES, Layer, Network, Response, WIDTH, weighted};
use rand::RngExt;

use crate::streams::Random;

/// How much of the running means of the gradient, and of its square, a step keeps.
const MEMORY: [f32; 2] = [0.9, 0.998];

pub struct Learner {
    pub network: Network,
    /// The hidden weights by the unit that they lead to.
    backward: [Layer; WIDTH],
    gradient: Network,
    moments: [Network; 2],
    /// What is left of the zeros with which the running means began.
    unfilled: [f32; 2],
}

/// One computation of the network.
pub struct Pass {
    pub features: [f32; FEATURES],
    pub response: Response,
}

impl Learner {
    /// The network begins with random hidden layers, and gives zero.
    pub fn new(random: &mut Random) -> Self {
        let mut network = zeros();
        for weight in rows_mut(&mut network).flatten() {
            *weight = random.random_range(-0.25..0.25);
        }
        network.output = [0.0; WIDTH];
        let (backward, moments) = (transposed(&network.hidden), [zeros(), zeros()]);
        Self { network, backward, gradient: zeros(), moments, unfilled: [1.0; 2] }
    }

    /// Adds to the gradient, for computations with one context. Each comes with how much the aim
    /// rises with its result.
    pub fn add<'a>(
        &mut self,
        context: &[f32; CONTEXT],
        passes: impl ExactSizeIterator<Item = (&'a Pass, f32)>,
    ) {
        if passes.len() == 0 {
            return;
        }
        let mut shared = [0.0; WIDTH];
        for (Pass { features, response }, slope) in passes {
            let [first, second] = &response.layers;
            let at_second = gated(second, self.network.output, slope);
            let at_first = gated(first, weighted(&[0.0; WIDTH], &self.backward, &at_second), 1.0);
            add_scaled(&mut self.gradient.output, second, slope);
            add_scaled(&mut self.gradient.bias, &at_second, 1.0);
            add_products(&mut self.gradient.hidden, first, &at_second);
            add_products(&mut self.gradient.features, features, &at_first);
            add_scaled(&mut shared, &at_first, 1.0);
        }
        add_products(&mut self.gradient.context, context, &shared);
    }

    /// Moves each weight up its gradient by about this rate, and clears the gradient.
    pub fn step(&mut self, rate: f32) {
        self.unfilled = from_fn(|at| self.unfilled[at] * MEMORY[at]);
        let rate = rate * (1.0 - self.unfilled[1]).sqrt() / (1.0 - self.unfilled[0]);
        let [means, squares] = self.moments.each_mut().map(rows_mut);
        let rows = zip(rows_mut(&mut self.network), rows_mut(&mut self.gradient));
        for ((weights, slopes), (means, squares)) in zip(rows, zip(means, squares)) {
            for at in 0..WIDTH {
                // The small number keeps a dead unit's means from the slow subnormal range.
                let slope = std::mem::take(&mut slopes[at]) + 1e-12;
                means[at] += (1.0 - MEMORY[0]) * (slope - means[at]);
                squares[at] += (1.0 - MEMORY[1]) * (slope * slope - squares[at]);
                weights[at] += rate * means[at] / (squares[at].sqrt() + 1e-6);
            }
        }
        self.backward = transposed(&self.network.hidden);
    }
}

pub fn zeros() -> Network {
    let row = [0.0; WIDTH];
    let (context, features, hidden) = ([row; CONTEXT], [row; FEATURES], [row; WIDTH]);
    Network { context, features, hidden, bias: row, output: row }
}

pub fn rows_mut(network: &mut Network) -> impl Iterator<Item = &mut Layer> {
    let Network { context, features, hidden, bias, output } = network;
    context.iter_mut().chain(features).chain(hidden).chain([bias, output])
}

fn transposed(rows: &[Layer; WIDTH]) -> [Layer; WIDTH] {
    from_fn(|column| from_fn(|row| rows[row][column]))
}

/// The scaled slopes, where the units are active.
#[inline]
fn gated(units: &Layer, mut slopes: Layer, scale: f32) -> Layer {
    for at in 0..WIDTH {
        slopes[at] *= if units[at] > 0.0 { scale } else { 0.0 };
    }
    slopes
}

#[inline]
fn add_scaled(sums: &mut Layer, row: &Layer, scale: f32) {
    for at in 0..WIDTH {
        sums[at] += scale * row[at];
    }
}

/// `black_box` keeps the compiler from vectorizing across the rows, which is far slower.
#[inline(never)]
fn add_products(rows: &mut [Layer], inputs: &[f32], slopes: &Layer) {
    let slopes = *slopes;
    zip(rows, inputs).for_each(|(row, &input)| add_scaled(black_box(row), &slopes, input));
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn the_gradient_is_the_slope_of_the_result() {
        let random = &mut Random::seed_from_u64(1);
        let mut learner = Learner::new(random);
        learner.network.output = from_fn(|_| random.random_range(-1.0..1.0));
        let context = from_fn(|_| random.random_range(-1.0..1.0));
        let features = from_fn(|_| random.random_range(-1.0..1.0));
        let respond = |network: &Network| network.respond(&network.prime(&context), &features);
        let response = respond(&learner.network);
        learner.add(&context, [(&Pass { features, response }, 1.0)].into_iter());

        let slopes: Vec<f32> = rows_mut(&mut learner.gradient).flat_map(|row| *row).collect();
        // Rectified units leave most slopes at zero, but each kind of weight must have some.
        let mut rest = &slopes[..];
        for rows in [CONTEXT, FEATURES, WIDTH, 1, 1] {
            let own = rest.split_off(..rows * WIDTH).unwrap();
            assert!(own.iter().any(|slope| slope.abs() > 0.1));
        }
        for (at, slope) in slopes.into_iter().enumerate() {
            let [low, high] = [-1e-3, 1e-3].map(|by| {
                let mut network = learner.network.clone();
                *rows_mut(&mut network).flatten().nth(at).unwrap() += by;
                respond(&network).value
            });
            assert!(((high - low) / 2e-3 - slope).abs() < 0.01, "weight {at}");
        }
    }
}
