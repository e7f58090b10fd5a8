//! What the audit sees for itself, from the packer's answers alone.

use std::collections::HashMap;

use ah_core::{BinId, Fraction, Parameters, Placement};

/// The items so far, and the bins that are not finished.
pub(super) struct Tally {
    capacity: Fraction,
    /// Half a bin, then the lower boundary of each large class.
    edges: Vec<Fraction>,
    open: HashMap<BinId, OpenBin>,
    opened: u64,
    /// Whether each item went to a bin that had room and was not finished.
    pub all_fit: bool,
    /// Whether each reserved item has one large item beside it at most, and nothing else.
    pub all_partners_allowed: bool,
    /// From 1/2 up.
    pub reserves: Vec<ReserveTally>,
    /// For each large class, its items.
    pub items: Vec<u64>,
    /// For each large class, its containers that share their bin.
    pub matched: Vec<u64>,
}

/// A reserve class, counted by the rule itself.
pub(super) struct ReserveTally {
    upper: Fraction,
    share: Fraction,
    pub items: u64,
    pub reserved: u64,
}

#[derive(Default)]
struct OpenBin {
    room: Fraction,
    /// The class of its large items. Two large classes never share a bin.
    large: Option<usize>,
    has_other: bool,
    has_reserved: bool,
    items: u64,
}

impl Tally {
    pub fn new(parameters: &Parameters, capacity: Fraction) -> Self {
        let large = parameters.classes().iter().take_while(|class| class.is_large());
        let edges = [const { &Fraction::HALF }].into_iter().chain(large.map(|class| &class.lower));
        let edges: Vec<_> = edges.map(|edge| edge * &capacity).collect();
        let (items, matched) = (vec![0; edges.len() - 1], vec![0; edges.len() - 1]);
        let reserves = parameters.reserves().iter().map(|class| ReserveTally {
            upper: &class.upper * &capacity,
            share: class.share.clone(),
            items: 0,
            reserved: 0,
        });
        Self {
            reserves: reserves.collect(),
            capacity,
            edges,
            open: HashMap::new(),
            opened: 0,
            all_fit: true,
            all_partners_allowed: true,
            items,
            matched,
        }
    }

    /// Notes where an item of positive size went.
    pub fn add(&mut self, size: &Fraction, placement: Placement) {
        let above = self.edges.partition_point(|edge| edge >= size);
        let large = above.checked_sub(1).filter(|&class| class < self.items.len());
        if let Some(class) = large {
            self.items[class] += 1;
        }
        let is_reserved = above == 0 && self.count_huge(size);
        if placement.bin.0 == self.opened {
            let empty = OpenBin { room: self.capacity.clone(), ..OpenBin::default() };
            self.open.insert(placement.bin, empty);
            self.opened += 1;
        }
        match self.open.get_mut(&placement.bin) {
            Some(bin) if bin.room >= *size => {
                if let Some(class) = bin.take(size, large) {
                    self.matched[class] += 1;
                }
                bin.has_reserved |= is_reserved;
                self.all_partners_allowed &=
                    !bin.has_reserved || bin.items == 1 + u64::from(bin.large.is_some());
            }
            _ => self.all_fit = false,
        }
        placement.finished().and_then(|bin| self.open.remove(&bin));
    }

    /// Counts a huge item, and tells whether the rule reserves it.
    fn count_huge(&mut self, size: &Fraction) -> bool {
        let index = self.reserves.partition_point(|class| class.upper < *size);
        let Some(class) = self.reserves.get_mut(index) else { return false };
        class.items += 1;
        let is_reserved =
            Fraction::from(class.reserved + 1) <= &class.share * Fraction::from(class.items);
        class.reserved += u64::from(is_reserved);
        is_reserved
    }
}

impl OpenBin {
    /// Takes an item, and names the large class whose container has thereby become matched.
    fn take(&mut self, size: &Fraction, large: Option<usize>) -> Option<usize> {
        let was_matched = self.has_other && self.large.is_some();
        self.room = &self.room - size;
        self.items += 1;
        self.large = self.large.or(large);
        self.has_other |= large.is_none();
        self.large.filter(|_| self.has_other && !was_matched)
    }
}

#[cfg(test)]
mod tests {
    use ah_core::{AdvancedHarmonic, Packer, parameters::ReserveSpec};

    use super::*;
    use crate::audit::keeps_reserves;

    /// Whether the partners and the counts are right, if a packer with one share is held to another.
    fn verdict(packed: u64, expected: u64, sizes: &[u64]) -> [bool; 2] {
        let set = |share: u64| {
            let reserves = vec![ReserveSpec::new(Fraction::HALF, Fraction::ONE, share.into())];
            Parameters::new(Parameters::paper().spec().clone().with_reserves(reserves)).unwrap()
        };
        let mut packer = AdvancedHarmonic::new(&set(packed), 100).unwrap();
        let mut tally = Tally::new(&set(expected), 100.into());
        sizes.iter().for_each(|&size| tally.add(&size.into(), packer.pack(size).unwrap()));
        [tally.all_partners_allowed, keeps_reserves(&packer.census(), &tally.reserves)]
    }

    #[test]
    fn a_packer_that_ignores_its_reserves_is_found_out() {
        for sizes in [[55, 26], [26, 55]] {
            assert_eq!(verdict(1, 1, &sizes), [true, true]);
            assert_eq!(verdict(0, 1, &sizes), [false, false]);
        }
        assert_eq!(verdict(0, 1, &[55, 34]), [true, false]);
    }
}
