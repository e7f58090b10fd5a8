//! A scenario in floating point, and what it requires of a container.

use ah_certificate::ScenarioProof;
use ah_core::Fraction;

/// It holds 1 − a in [x, y) and 1 − b in [s, t). Equal fractions become equal floats and order is
/// kept, so comparisons with these ends come out right.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scenario {
    pub x: f64,
    pub y: f64,
    pub s: f64,
    pub t: f64,
    pub w: f64,
    /// Without reserves z is w, and moves with it.
    pub own_z: Option<f64>,
    /// Whether u and v weigh the class of x.
    pub has_threshold: bool,
    pub u: f64,
    pub v: f64,
    pub bound: f64,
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
        Self {
            x: row.x.to_f64(),
            y: row.y.to_f64(),
            s: or(&row.s, &row.x),
            t: or(&row.t, &row.y),
            w: row.w.to_f64(),
            own_z: has_reserves.then(|| or(&row.z, &row.w)),
            has_threshold: row.u.is_some(),
            u: or(&row.u, &Fraction::ZERO),
            v: or(&row.v, &Fraction::ZERO),
            bound: row.bound.to_f64(),
        }
    }

    /// Values of 1 − a and 1 − b that it holds. In a reserve scenario the second is the lower.
    pub fn inner_point(&self) -> (f64, f64) {
        let x = self.x.midpoint(self.y);
        let is_plain = (self.s, self.t) == (self.x, self.y);
        (x, if is_plain { x } else { self.s.midpoint(self.t.min(x)) })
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

    /// The three constraints of a threshold class in which the portion `q` of the items is single.
    /// Each is (surplus, its gradient in w, z, u, v and q), and holds if the surplus is not negative.
    pub fn constraints(&self, q: f64) -> [(f64, [f64; 5]); 3] {
        let (Self { w, u, v, .. }, z) = (*self, self.z());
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

    /// Raises u and v until the constraints hold.
    pub fn repair(&mut self, q: f64) {
        self.u -= self.constraints(q)[0].0.min(0.0);
        self.v = self.v.max(self.u);
        for at in [1, 2] {
            let (surplus, [_, _, _, rate, _]) = self.constraints(q)[at];
            self.v -= (surplus + 1e-12).min(0.0) / rate.max(1e-12);
        }
    }
}
