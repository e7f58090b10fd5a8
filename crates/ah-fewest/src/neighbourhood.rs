//! Takes some bins out of a packing, so that their items can be packed again.

use std::collections::BTreeMap;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::{packing::Packing, proof::Proof};

pub(crate) struct Neighbourhood {
    /// The items of the bins taken, by kind.
    pub demands: Vec<(usize, u64)>,
    /// How many bins are taken of each entry of the packing.
    taken: Vec<u64>,
}

impl Neighbourhood {
    /// Takes bins of about `patterns` patterns: the lightest by the proof's weights, since the weight
    /// that they lack is what can add up to a spare bin, and others at random.
    pub fn new(
        packing: &Packing,
        proof: &Proof,
        patterns: usize,
        most_kinds: usize,
        random: &mut ChaCha8Rng,
    ) -> Self {
        let lack = |bin| (1.0 - proof.share(bin)) * (1.0 + random.random::<f64>());
        let mut order: Vec<_> =
            packing.0.iter().map(|(bin, _)| &bin[..]).map(lack).zip(0..).collect();
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        let (mut demands, mut taken) = (BTreeMap::new(), vec![0; order.len()]);
        let lightest = random.random_range(patterns / 4..=3 * patterns / 4);
        for rank in 0..patterns.min(order.len()) {
            if rank >= lightest || order[rank].0 < 1e-9 {
                let other = random.random_range(rank..order.len());
                order.swap(rank, other);
            }
            let entry: usize = order[rank].1;
            let (bin, repeats) = &packing.0[entry];
            if demands.len() + bin.len() <= most_kinds {
                taken[entry] = random.random_range(1..=*repeats);
                for &(kind, count) in bin {
                    *demands.entry(kind).or_default() += count * taken[entry];
                }
            }
        }
        Self { demands: demands.into_iter().collect(), taken }
    }

    pub fn bins(&self) -> u64 {
        self.taken.iter().sum()
    }

    /// Replaces the bins taken with a packing of the instance that `demands` select.
    pub fn replace(self, packing: &mut Packing, repacked: Packing) {
        packing.0.iter_mut().zip(self.taken).for_each(|((_, repeats), taken)| *repeats -= taken);
        packing.0.retain(|&(_, repeats)| repeats > 0);
        packing.0.extend(repacked.renamed(&self.demands).0);
    }
}
