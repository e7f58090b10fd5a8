//! The ratio that a construction forces on every online algorithm, worked out from its weights.
//!
//! A bin that is opened in batch j gets no item of an earlier batch, so it weighs at most pⱼ, the
//! heaviest bin of the sizes from j on. With Aⱼ bins after batch j, and p = 0 after the last,
//!
//! Σ (pⱼ − pⱼ₊₁) · Aⱼ ≥ the weight of all items.
//!
//! So not every Aⱼ can be small beside its optimum.

use ah_core::Fraction;

use super::construction::{Construction, Item};

/// One batch's part of the inequality, for batches of the shortest length.
struct Term {
    /// pⱼ − pⱼ₊₁.
    drop: u64,
    optimum: u64,
}

impl Construction {
    /// The ratio of bins to the optimum that every online algorithm reaches after some batch.
    pub fn floor(self) -> Fraction {
        let (items, batch) = (self.items(), self.period());
        let heaviest = |from: usize| heaviest_bin(&items[from..], self.capacity());
        let terms = self.per_bin().enumerate().map(|(at, per_bin)| Term {
            drop: heaviest(at) - heaviest(at + 1),
            optimum: batch / per_bin,
        });
        let terms = Vec::from_iter(terms);
        let weight = Fraction::from(batch * items.iter().map(|item| item.weight).sum::<u64>());
        if self.is_absolute() {
            in_whole_bins(&terms, &weight)
        } else {
            at_any_length(&terms, weight)
        }
    }
}

/// The least r for which Aⱼ = r · OPTⱼ meets the inequality. Longer batches scale both sides alike.
fn at_any_length(terms: &[Term], weight: Fraction) -> Fraction {
    weight / Fraction::from(terms.iter().map(|term| term.drop * term.optimum).sum::<u64>())
}

/// The least r for which Aⱼ = ⌊r · OPTⱼ⌋ meets it. Each step goes to the next r that allows a further bin.
fn in_whole_bins(terms: &[Term], weight: &Fraction) -> Fraction {
    let bins = |ratio: &Fraction, term: &Term| (ratio * Fraction::from(term.optimum)).floor();
    let held = |ratio: &Fraction| -> Fraction {
        terms.iter().map(|term| bins(ratio, term) * Fraction::from(term.drop)).sum()
    };
    let mut ratio = Fraction::ONE;
    let next = |ratio: &Fraction| {
        let allows = |term| (bins(ratio, term) + Fraction::ONE) / Fraction::from(term.optimum);
        terms.iter().map(allows).min()
    };
    while held(&ratio) < *weight
        && let Some(higher) = next(&ratio)
    {
        ratio = higher;
    }
    ratio
}

/// The most weight that fits this room. It tries every count of each size but the smallest.
fn heaviest_bin(items: &[Item], room: u64) -> u64 {
    match items {
        [] => 0,
        [only] => room / only.size * only.weight,
        [smaller @ .., largest] => (0..=room / largest.size)
            .map(|count| {
                count * largest.weight + heaviest_bin(smaller, room - count * largest.size)
            })
            .fold(0, u64::max),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_heaviest_bins_are_those_of_a_table_over_all_rooms() {
        for construction in Construction::ALL {
            let (items, capacity) = (construction.items(), construction.capacity());
            let mut table = vec![0; capacity as usize + 1];
            for (from, item) in items.iter().enumerate().rev() {
                for room in item.size as usize..table.len() {
                    table[room] = table[room].max(table[room - item.size as usize] + item.weight);
                }
                assert_eq!(heaviest_bin(&items[from..], capacity), table[capacity as usize]);
            }
        }
    }

    /// The items so far fit `batch / per_bin` bins, and weigh as much as so many heaviest ones.
    #[test]
    fn the_weights_prove_each_optimum() {
        for construction in Construction::ALL {
            for (at, per_bin) in construction.per_bin().enumerate() {
                let (items, capacity) = (&construction.items()[..=at], construction.capacity());
                assert!(construction.period().is_multiple_of(per_bin));
                // Only the last size counts, unless more of it alone would fit.
                let by_count = capacity / items[at].size == per_bin;
                let one_of_each: u64 = items.iter().map(|item| item.weight).sum();
                assert!(by_count || per_bin * one_of_each == heaviest_bin(items, capacity));
            }
        }
    }
}
