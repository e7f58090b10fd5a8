//! Showing that no bin of a knapsack is above a bound, and weighing the stated bin.
//!
//! *Sand* stands for tiny items: it fills any room, and weighs a fixed density per unit of size.

use super::{
    number::{Q, exact},
    search::{Item, none_gains_more},
    verdict::Flaw,
    work::Work,
};
use crate::BinItem;

/// Bins hold any multiset of the items that stays strictly below the capacity, and sand in the rest.
/// So a bin weighs what it would with sand only, plus the gains of its items.
pub(super) struct Knapsack<'a> {
    capacity: &'a Q,
    sand_only: Q,
    /// By rising size, and then by falling gain.
    items: Vec<Item<'a>>,
}

impl<'a> Knapsack<'a> {
    /// Every bin weighs `fixed` on top of its items and its sand.
    pub fn new(fixed: Q, capacity: &'a Q, density: &Q, mut items: Vec<Item<'a>>) -> Self {
        items.sort_by(|a, b| a.size.cmp(b.size).then_with(|| b.gain.cmp(&a.gain)));
        Self { capacity, sand_only: fixed + density * capacity, items }
    }

    /// Searches for a bin heavier than `bound`, and succeeds if there is none.
    pub fn check_bound(&self, bound: &Q, work: &mut Work) -> Result<(), Flaw> {
        // An item that gains no more than sand, or than a smaller item, can be exchanged for that.
        let mut useful: Vec<&Item<'_>> = Vec::new();
        for item in self.items.iter().take_while(|item| item.size < self.capacity) {
            if item.gain > *useful.last().map_or(&Q::ZERO, |smaller| &smaller.gain) {
                useful.push(item);
            }
        }
        none_gains_more(&useful, self.capacity, &(bound - &self.sand_only), work)
    }

    /// The weight of a bin with these items.
    pub fn weigh(&self, stated: &[BinItem], work: &mut Work) -> Result<Q, Flaw> {
        if !stated.is_sorted_by(|a, b| a.above > b.above)
            || stated.iter().any(|item| item.count == 0)
        {
            return Err(Flaw::BinOrder);
        }
        let (mut size, mut weight) = (Q::ZERO, self.sand_only.clone());
        for BinItem { above, count } in stated {
            // Items share a size if they are modes of one class, or if x or a threshold is a class
            // boundary. The heaviest is meant.
            let gain = self
                .items
                .iter()
                .filter(|item| item.size == exact(above))
                .map(|item| &item.gain)
                .max();
            weight += gain.ok_or_else(|| Flaw::UnknownItem(above.clone()))? * Q::from(*count);
            size += exact(above) * Q::from(*count);
            work.spend(Work::cost(weight.denominator().as_words().len()))?;
        }
        if size < *self.capacity {
            Ok(weight)
        } else {
            Err(Flaw::BinOverfull(size.canonicalize().into()))
        }
    }
}
