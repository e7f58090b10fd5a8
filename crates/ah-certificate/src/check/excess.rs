//! The constant Ψ: how far the required weight of each class's containers can exceed the weight of
//! its items. `docs/proof.md` proves each term.

use std::ops::Add;

use dashu_int::IBig;

use super::{
    classes::Mode,
    number::{Q, exact},
};

/// Each term is rounded up to whole *steps* of 1/`GRID`, which keeps the sum short.
const GRID: u32 = 1_000_000;

pub(super) fn steps(term: Q) -> IBig {
    (term * IBig::from(GRID)).ceil()
}

/// The sum of terms that are given in steps.
pub(super) fn total(terms: impl Iterator<Item = IBig>) -> Q {
    Q::from_parts(terms.sum(), GRID.into())
}

/// The term of a mode whose types have these required weights, and whose items all have one weight.
/// Both include the mode's `fee`.
pub(super) fn amortized(mode: &Mode, required: &[Q], weight: &Q, fee: &Q) -> IBig {
    steps(if mode.is_large() {
        large(required, weight, fee)
    } else {
        // An open container of a small class holds an item.
        with_one_open(mode, required, weight, &Q::from(u8::from(!mode.is_tiny())))
    })
}

/// The term of a mode of the threshold class, whose items weigh u or v: 8 + 2/α₂.
pub(super) fn threshold(mode: &Mode) -> IBig {
    steps(Q::from(8) + Q::from(2) / exact(&mode.paired))
}

/// The term of a settled reserve class whose reserved items require q. It is max(w − q, 0), since
/// the class reserves less than one item fewer than its share asks for.
pub(super) fn settled(w: &Q, reserved: &Q) -> IBig {
    steps((w - reserved).max(Q::ZERO))
}

/// Σ (1 − αᵢ)·(cᵢ − c_min), plus the weight that the largest container lacks if it has only `held`.
///
/// Here cᵢ is the required weight of type i, less the weight of its content. Since Σ αᵢ = 1 and
/// Σ αᵢ·cᵢ = 0, the sum equals Σ cᵢ − (types − 1)·c_min, which is 0 for a single type.
fn with_one_open(mode: &Mode, required: &[Q], weight: &Q, held: &Q) -> Q {
    let contents = mode.containers.iter().map(|container| exact(&container.content));
    let lacking =
        weight.max(const { &Q::ZERO }) * (contents.clone().next_back().unwrap_or(held) - held);
    if required.len() == 1 {
        return lacking;
    }
    let surpluses = required.iter().zip(contents.clone()).map(|(r, content)| r - weight * content);
    let least = surpluses.min().unwrap_or_default();
    let all = required.iter().fold(Q::ZERO, Q::add) - weight * contents.fold(Q::ZERO, Q::add);
    all - least * IBig::from(required.len() - 1) + lacking
}

/// The term of a large mode: 2·max(c₁ − c₂, 0) + 4ω, where c₁ − c₂ = r₁ − r₂ + ω. Each item pays its
/// own fee, so the ω of the last part is without it.
fn large(required: &[Q], weight: &Q, fee: &Q) -> Q {
    let difference = &required[0] - &required[1] + weight;
    difference.max(Q::ZERO) * IBig::from(2) + (weight - fee) * IBig::from(4)
}
