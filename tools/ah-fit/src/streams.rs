//! The generated streams that the fit sees. `libm` makes them the same on every platform.

use libm::{exp, log, pow};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

pub type Random = ChaCha8Rng;

/// A distribution of sizes, as portions of a bin.
#[derive(Clone, Debug)]
pub enum Shape {
    Uniform(f64, f64),
    Normal {
        mean: f64,
        deviation: f64,
    },
    LogNormal {
        median: f64,
        deviation: f64,
    },
    Weibull {
        shape: f64,
        scale: f64,
    },
    /// Each part with its weight.
    Mixture(Vec<(Shape, f64)>),
}

/// The order in which sizes come.
#[derive(Clone, Debug)]
pub enum Order {
    Independent,
    /// The sizes are scaled by a factor that moves evenly from 1 to this.
    Drifting(f64),
    /// After this portion of the stream, another shape takes over.
    Switching(f64, Shape),
    /// An item repeats the one before with this chance.
    Repeating(f64),
    /// Blocks of this length are sorted upwards.
    Rising(usize),
    Falling(usize),
}

#[derive(Clone, Debug)]
pub struct Source {
    pub capacity: u64,
    pub shape: Shape,
    pub order: Order,
}

impl Source {
    /// Whole sizes drawn evenly from a range.
    pub fn uniform(least: u64, most: u64, capacity: u64) -> Self {
        let portion = |size: f64| size / capacity as f64;
        Self::of(Shape::Uniform(portion(least as f64 - 0.5), portion(most as f64 + 0.5)), capacity)
    }

    /// The distribution of the OR-Library's files binpack1 to binpack4.
    pub fn falkenauer() -> Self {
        Self::uniform(20, 100, 150)
    }

    /// The distribution of FunSearch's Weibull files.
    pub fn weibull() -> Self {
        Self::of(Shape::Weibull { shape: 3.0, scale: 0.45 }, 100)
    }

    pub fn of(shape: Shape, capacity: u64) -> Self {
        Self { capacity, shape, order: Order::Independent }
    }

    pub fn ordered(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// A source for the fit.
    pub fn random(random: &mut Random) -> Self {
        let capacity = match random.random_range(0..10) {
            0..2 => 100,
            2..6 => log_uniform(10.0, 256.0, random) as u64,
            6..8 => log_uniform(257.0, 10_000.0, random) as u64,
            _ => 100_000,
        };
        let block = log_uniform(10.0, 1000.0, random) as usize;
        let order = match random.random_range(0..32) {
            0..3 => Order::Drifting(log_uniform(0.4, 2.5, random)),
            3..5 => Order::Switching(random.random(), Shape::random(random)),
            5..7 => Order::Repeating(random.random_range(0.2..0.9)),
            7 => Order::Rising(block),
            8 => Order::Falling(block),
            _ => Order::Independent,
        };
        Self { capacity, shape: Shape::random(random), order }
    }

    /// A source for the fit whose shape changes abruptly, in the middle three fifths of the stream.
    pub fn switching(random: &mut Random) -> Self {
        let order = Order::Switching(random.random_range(0.2..0.8), Shape::one_mode(random));
        Self { shape: Shape::one_mode(random), order, ..Self::random(random) }
    }

    pub fn sizes(&self, items: usize, random: &mut Random) -> Vec<u64> {
        let mut sizes: Vec<u64> = Vec::with_capacity(items);
        for item in 0..items {
            let progress = item as f64 / items as f64;
            let portion = match (&self.order, sizes.last()) {
                (Order::Repeating(chance), Some(&last)) if random.random_bool(*chance) => {
                    last as f64 / self.capacity as f64
                }
                (Order::Drifting(end), _) => {
                    self.shape.draw(random) * (1.0 + (end - 1.0) * progress)
                }
                (Order::Switching(at, other), _) if progress >= *at => other.draw(random),
                _ => self.shape.draw(random),
            };
            sizes.push(((portion * self.capacity as f64).round() as u64).clamp(1, self.capacity));
        }
        match self.order {
            Order::Rising(block) => sizes.chunks_mut(block).for_each(<[u64]>::sort_unstable),
            Order::Falling(block) => {
                sizes.chunks_mut(block).for_each(|block| block.sort_unstable_by(|a, b| b.cmp(a)));
            }
            _ => {}
        }
        sizes
    }
}

impl Shape {
    fn random(random: &mut Random) -> Self {
        match random.random_range(0..10) {
            0..2 => {
                let (sizes, most) = (log_uniform(2.0, 30.0, random), random.random_range(0.3..0.9));
                let size = |_| {
                    let size = random.random_range(0.03..most);
                    (Self::Uniform(size, size), log_uniform(1.0, 8.0, random))
                };
                Self::Mixture((0..sizes as usize).map(size).collect())
            }
            2..4 => {
                let modes = random.random_range(2..=3);
                let mode = |_| (Self::one_mode(random), log_uniform(1.0, 4.0, random));
                Self::Mixture((0..modes).map(mode).collect())
            }
            _ => Self::one_mode(random),
        }
    }

    fn one_mode(random: &mut Random) -> Self {
        let centre = 0.02 + 0.53 * pow(random.random(), 0.8);
        match random.random_range(0..6) {
            0..3 => {
                let reach = centre * random.random_range(0.15..1.2_f64).min(1.0);
                Self::Uniform(centre - reach, (centre + reach).min(1.0))
            }
            3 => Self::Normal { mean: centre, deviation: centre * random.random_range(0.05..0.5) },
            4 => Self::Weibull { shape: log_uniform(0.8, 6.0, random), scale: centre },
            _ => Self::LogNormal { median: 0.7 * centre, deviation: random.random_range(0.2..1.4) },
        }
    }

    fn draw(&self, random: &mut Random) -> f64 {
        match self {
            Self::Uniform(least, most) => least + (most - least) * random.random::<f64>(),
            Self::Normal { mean, deviation } => mean + deviation * normal(random),
            Self::LogNormal { median, deviation } => median * exp(deviation * normal(random)),
            Self::Weibull { shape, scale } => {
                scale * pow(-log(1.0 - random.random::<f64>()), shape.recip())
            }
            Self::Mixture(parts) => {
                let mut rest =
                    random.random::<f64>() * parts.iter().map(|part| part.1).sum::<f64>();
                let part = parts.iter().find(|part| {
                    rest -= part.1;
                    rest <= 0.0
                });
                part.unwrap_or(&parts[0]).0.draw(random)
            }
        }
    }
}

pub fn log_uniform(least: f64, most: f64, random: &mut Random) -> f64 {
    least * pow(most / least, random.random())
}

fn normal(random: &mut Random) -> f64 {
    random.sample(StandardNormal)
}
