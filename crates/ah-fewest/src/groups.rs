//! Too many kinds for the linear program are put into groups of nearly equal size. Rounded up, the
//! groups give a packing. Rounded down, they give a bound.

use std::ops::Range;

use crate::{
    instance::Instance,
    packing::{Packing, Stock},
    proof::Proof,
};

/// A group does not span a size at which a bin holds one more item, up to this many.
const FEW_PER_BIN: u64 = 12;

pub(crate) struct Groups<'a> {
    instance: &'a Instance,
    kinds: Vec<Range<usize>>,
}

impl<'a> Groups<'a> {
    /// At most `most` groups, which must be more than [`FEW_PER_BIN`]. If the kinds are no more than
    /// that, each is a group.
    pub fn new(instance: &'a Instance, most: usize) -> Self {
        if instance.kinds() <= most {
            let kinds = (0..instance.kinds()).map(|kind| kind..kind + 1).collect();
            return Self { instance, kinds };
        }
        // Bisect for the least loss that needs no more groups. A loss is below 2⁶² · 2⁶⁴.
        let (mut too_tight, mut enough) = (0.5_f64, 1e39_f64);
        for _ in 0..16 {
            let middle = (too_tight * enough).sqrt();
            *if split(instance, middle).len() > most { &mut too_tight } else { &mut enough } =
                middle;
        }
        Self { instance, kinds: split(instance, enough) }
    }

    pub fn rounded_up(&self) -> Instance {
        self.instance.select(&self.demands(|kinds| kinds.start))
    }

    pub fn rounded_down(&self) -> Instance {
        self.instance.select(&self.demands(|kinds| kinds.end - 1))
    }

    /// Puts the true items into a packing of those rounded up.
    pub fn packing(&self, rounded_up: Packing) -> Packing {
        let (mut stock, mut packing) = (Stock::new(&self.instance.counts), Packing::default());
        for (bin, repeats) in rounded_up.renamed(&self.demands(|kinds| kinds.start)).0 {
            stock.deal(&bin, repeats, &mut packing);
        }
        packing
    }

    /// Gives each kind its group's weight. A bin still fits when its items are rounded down, so it
    /// weighs no more than the heaviest there.
    pub fn proof(&self, rounded_down: &Proof) -> Proof {
        let groups = self.kinds.iter().zip(&rounded_down.weights);
        let weights = groups.flat_map(|(kinds, &weight)| kinds.clone().map(move |_| weight));
        Proof::new(weights.collect(), rounded_down.heaviest, &self.instance.counts)
    }

    fn demands(&self, standing_for: impl Fn(&Range<usize>) -> usize) -> Vec<(usize, u64)> {
        let count = |kinds: &Range<usize>| self.instance.counts[kinds.clone()].iter().sum();
        self.kinds.iter().map(|kinds| (standing_for(kinds), count(kinds))).collect()
    }
}

/// Groups in each of which the items times the spread of their lengths is at most `loss`.
fn split(instance: &Instance, loss: f64) -> Vec<Range<usize>> {
    let Instance { lengths, counts, per_bin, .. } = instance;
    let (mut groups, mut first, mut items) = (Vec::new(), 0, 0);
    for kind in 0..instance.kinds() {
        items += counts[kind];
        if items as f64 * (lengths[first] - lengths[kind]) as f64 > loss
            || per_bin[first] < per_bin[kind].min(FEW_PER_BIN)
        {
            groups.push(first..kind);
            (first, items) = (kind, counts[kind]);
        }
    }
    groups.push(first..instance.kinds());
    groups
}
