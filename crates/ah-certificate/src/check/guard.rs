//! What the items of a guarded heuristic weigh: size/f, and the credits on top.

use ah_core::{Credit, Fraction};

use super::{
    number::{Q, exact},
    verdict::{MAX_CREDITS, Refusal},
};

/// The heuristic's part in every knapsack. Without a fill it is empty.
#[derive(Default)]
pub(super) struct Heuristic<'a> {
    /// What its items weigh per unit of size: 1/f, where f is the fill.
    pub density: Q,
    /// For each credit with threshold t and extra e, the size t and the weight t/f + e. A larger item
    /// counts as one of these plus sand, which weighs at least 1/f per unit.
    pub items: Vec<(&'a Q, Q)>,
}

impl<'a> Heuristic<'a> {
    pub fn new(fill: Option<&Fraction>, credits: &'a [Credit]) -> Result<Self, Refusal> {
        let Some(fill) = fill else {
            demand(credits.is_empty(), "they need a fill")?;
            return Ok(Self::default());
        };
        if *fill <= Fraction::ZERO || *fill > Fraction::ONE {
            return Err(Refusal::Fill(fill.clone().into()));
        }
        if credits.len() > MAX_CREDITS {
            return Err(Refusal::TooManyCredits(credits.len()));
        }
        demand(
            credits.iter().all(|c| Fraction::ZERO < c.above && c.above < Fraction::ONE),
            "each threshold is in (0, 1)",
        )?;
        demand(credits.is_sorted_by(|a, b| a.above < b.above), "the thresholds rise strictly")?;
        demand(credits.iter().all(|c| c.extra >= Fraction::ZERO), "no extra is negative")?;
        let item = |c: &'a Credit| (exact(&c.above), exact(&(&c.above / fill + &c.extra)).clone());
        Ok(Self { density: Q::ONE / exact(fill), items: credits.iter().map(item).collect() })
    }
}

fn demand(holds: bool, rule: &'static str) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(Refusal::Credits(rule)) }
}
