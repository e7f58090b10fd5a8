//! A scenario in floating point, and what it requires of a container.

use ah_certificate::ScenarioProof;
use ah_core::{Fraction, parameters::Side};

/// It holds 1 − a in [x, y) and 1 − b in [s, t). Equal fractions become equal floats and order is
/// kept, so comparisons with these ends come out right.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scenario {
    pub x: f64,
    pub y: f64,
    pub s: f64,
    pub t: f64,
    pub low: Option<Side>,
    pub w: f64,
    /// Without reserves z is w, and moves with it.
    pub own_z: Option<f64>,
    /// Whether u and v weigh the class of x.
    pub has_threshold: bool,
    /// u and v for each mode of that class.
    pub thresholds: [[f64; 2]; 2],
    pub prices: [f64; 2],
    pub bound: f64,
}

/// Values of 1 − a and 1 − b, and the counter that is low.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ending {
    pub x: f64,
    pub s: f64,
    pub low: Option<Side>,
}

/// The sort of a container, which decides what may share its bin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    /// Its volume is above 1/2.
    Positive,
    /// One large item, which may join any positive container.
    LargeSingle,
    /// Small or tiny items, which may join a positive container that is no reserved item.
    Negative,
}

/// The factors of 1, w and z in a weight.
pub(crate) type Form = [f64; 3];

impl Scenario {
    pub fn new(row: &ScenarioProof, has_reserves: bool) -> Self {
        let or = |value: &Option<Fraction>, default: &Fraction| {
            value.as_ref().unwrap_or(default).to_f64()
        };
        let pair = |(a, b): &(Fraction, Fraction)| [a.to_f64(), b.to_f64()];
        let plain = [&row.u, &row.v].map(|weight| or(weight, &Fraction::ZERO));
        Self {
            low: row.low,
            x: row.x.to_f64(),
            y: row.y.to_f64(),
            s: or(&row.s, &row.x),
            t: or(&row.t, &row.y),
            w: row.w.to_f64(),
            own_z: has_reserves.then(|| or(&row.z, &row.w)),
            has_threshold: row.u.is_some(),
            thresholds: [plain, row.answering.as_ref().map_or(plain, pair)],
            prices: row.prices.as_ref().map_or([0.0; 2], pair),
            bound: row.bound.to_f64(),
        }
    }

    /// A way to end that it holds. In a reserve scenario 1 − b is below 1 − a there.
    pub fn ending(&self) -> Ending {
        let x = self.x.midpoint(self.y);
        let is_plain = (self.s, self.t) == (self.x, self.y);
        Ending { x, s: if is_plain { x } else { self.s.midpoint(self.t.min(x)) }, low: self.low }
    }

    pub fn z(&self) -> f64 {
        self.own_z.unwrap_or(self.w)
    }

    pub fn value(&self, [base, on_w, on_z]: Form) -> f64 {
        base + on_w * self.w + on_z * self.z()
    }

    /// The required weight of a container. `point` is its volume, or its room if it is positive.
    pub fn required(&self, sign: Sign, point: f64) -> Form {
        match sign {
            Sign::Positive if point >= self.t => [0.0, 1.0, 0.0],
            Sign::LargeSingle if point <= self.x => [1.0, 0.0, -1.0],
            Sign::Negative if point <= self.s => [1.0, -1.0, 0.0],
            _ => [1.0, 0.0, 0.0],
        }
    }

    /// The three constraints of a mode of the threshold class in which the portion `q` of the items is single.
    /// Each is (surplus, its gradient in w, z, u, v and q), and holds if the surplus is not negative.
    pub fn constraints(&self, mode: usize, q: f64) -> [(f64, [f64; 5]); 3] {
        let (w, z, [u, v]) = (self.w, self.z(), self.thresholds[mode]);
        let (pairs, all) = ((1.0 - q) / 2.0, (1.0 + q) / 2.0);
        [
            (u + z * q - all, [0.0, q, 1.0, 0.0, z - 0.5]),
            (u * pairs + (v - 1.0) * all, [0.0, 0.0, pairs, all, (v - u - 1.0) / 2.0]),
            (
                (v - 1.0) * q + (2.0 * u - w) * pairs,
                [-pairs, 0.0, 2.0 * pairs, q, v - 1.0 - u + w / 2.0],
            ),
        ]
    }

    /// Raises u and v until the constraints hold, given the portion of single items in each mode.
    pub fn repair(&mut self, singles: impl Iterator<Item = f64>) {
        for (mode, q) in singles.enumerate() {
            let [u, v] = self.thresholds[mode];
            let u = u - self.constraints(mode, q)[0].0.min(0.0);
            self.thresholds[mode] = [u, v.max(u)];
            for at in [1, 2] {
                let (surplus, [_, _, _, rate, _]) = self.constraints(mode, q)[at];
                self.thresholds[mode][1] -= (surplus + 1e-12).min(0.0) / rate.max(1e-12);
            }
        }
    }
}
