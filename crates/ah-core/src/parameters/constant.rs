//! The constant without weights, which `docs/proof.md` derives.
//!
//! It bounds the excess of each mode from r ≤ 1, ω ≤ 1 and ρ ≤ 2. In a class of two modes a pick also
//! has a fee in [−1, 1], so that a small item weighs at most 2, and tiny ones at least −1 / (mean content).

use super::{ClassSpec, Mode, Parameters, TinySpec};
use crate::Fraction;

impl Parameters {
    /// A constant Ψ for bins ≤ R · OPT + Ψ that holds with the R of any certificate of this set.
    ///
    /// It knows no weights, so it is coarse. The checker derives a far smaller one from a
    /// certificate, which [`Parameters::builtin_bound`] gives for the sets that ship.
    pub fn additive_constant(&self) -> Fraction {
        let classes: Fraction = self.classes().iter().map(class_term).sum();
        let large = self.classes().iter().filter(|class| class.is_large());
        let threshold = large.map(threshold_term).max().unwrap_or(Fraction::ZERO);
        // The counter that ends below D is worth less than a bin.
        let tickets = count(self.spec().has_tickets().into());
        tiny_term(self.tiny()) + classes + threshold + count(self.reserves().len()) + tickets
    }
}

fn tiny_term(tiny: &TinySpec) -> Fraction {
    let terms = tiny.modes().map(|Mode { containers, .. }| {
        let content = containers.iter().map(|c| (&c.volume - &tiny.upper) * &c.share);
        let fee = count(tiny.tickets.is_some().into()) / content.sum::<Fraction>();
        (count(3) + fee) * count(containers.len())
    });
    terms.sum()
}

fn class_term(class: &ClassSpec) -> Fraction {
    if class.is_large() {
        return count(6 * class.modes().count());
    }
    let most_weight = if class.tickets.is_some() { 2 } else { 1 };
    let types: usize = class.modes().map(|mode| mode.containers.len()).sum();
    let most_items = (Fraction::ONE / &class.upper).floor();
    (most_items + Fraction::ONE) * count(most_weight * types)
}

/// What a large class adds if it is the threshold class. Each of its modes has one type of pairs.
fn threshold_term(class: &ClassSpec) -> Fraction {
    let pairs = class.modes().flat_map(|mode| mode.containers).filter(|c| c.items == 2);
    pairs.map(|pair| count(8) + count(5) / &pair.share).sum()
}

fn count(number: usize) -> Fraction {
    Fraction::from(number as u64)
}
