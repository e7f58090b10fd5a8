//! What a mode pays for its tickets. `docs/proof.md` shows why the fees nearly cancel over a run.

use ah_core::parameters::{Mode, Side};
use rug::Rational;

use crate::{Affine, Formula};

/// The fee κ of a pick of this mode, in a set with the trigger D: the price of what it takes from a
/// counter, or less that of what it adds.
pub(crate) fn fee<C>(mode: &Mode<'_, C>, trigger: u64) -> Formula {
    let per_price = (mode.change != 0).then(|| (mode.counter, (-mode.change, trigger).into()));
    Formula { per_price, ..Affine::default().into() }
}

/// Whether the prices are in [−1, 1], and whether only that of a low counter is positive.
pub(crate) fn are_valid(prices: &[Rational; 2], low: Option<Side>) -> [bool; 2] {
    let has_sign = |side: &Side| low == Some(*side) || prices[side.index()] <= 0;
    [prices.iter().all(|price| *price >= -1 && *price <= 1), Side::BOTH.iter().all(has_sign)]
}
