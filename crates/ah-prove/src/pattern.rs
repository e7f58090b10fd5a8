//! The contents of a bin in a scenario's knapsacks.

use ah_certificate::Bin;
use ah_core::Fraction;
use ah_weights::to_fraction;
use rug::{Integer, Rational};

/// What an item counts as in a scenario.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// An item of the guarded heuristic that earns the credit with this index.
    Credited(usize),
    /// An item in a mode of a small or large class.
    Listed { class: usize, mode: usize },
    /// An item in a mode of the threshold class, up to 1 − a or above it.
    Threshold { mode: usize, is_above: bool },
    /// An item of the settled reserve class with this index.
    Settled(usize),
    /// Any other huge item below a.
    Unsettled,
}

/// The contents of a bin.
#[derive(Clone)]
pub(crate) struct Pattern {
    /// Whether it has a huge item of size at least a, above the settled classes.
    pub huge: bool,
    /// Size, role and number of copies.
    pub items: Vec<(Rational, Role, Integer)>,
    /// The tiny mode whose density fills the rest, unless that is the least density.
    pub sand: Option<usize>,
}

impl Role {
    /// Whether it is that of an answering mode.
    pub fn answers(self) -> bool {
        matches!(self, Self::Listed { mode: 1, .. } | Self::Threshold { mode: 1, .. })
    }
}

impl Pattern {
    /// The bin as a certificate states it, unless a count is too large for that.
    pub fn to_bin(&self) -> Option<Bin> {
        let mut items: Vec<(Fraction, u64)> = Vec::with_capacity(self.items.len());
        let mut falling: Vec<_> = self.items.iter().collect();
        falling.sort_by(|a, b| b.0.cmp(&a.0));
        for (size, _, count) in falling {
            let (size, count) = (to_fraction(size), count.to_u64()?);
            match items.last_mut() {
                // An optimal bin mixes items of one size only if they weigh the same.
                Some(last) if last.0 == size => last.1 += count,
                _ => items.push((size, count)),
            }
        }
        Some(Bin::new(self.huge, items))
    }
}
