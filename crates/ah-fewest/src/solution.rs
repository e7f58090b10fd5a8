//! A packing with its lower bound, in the caller's sizes.

use ah_core::{BinId, Size};

use crate::{Error, packing::Packing, proof::Proof};

/// A packing, and a proof that none has fewer than [`Solution::lower_bound`] bins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution<S> {
    patterns: Vec<Pattern<S>>,
    weights: Vec<(S, u64)>,
    heaviest_bin: u64,
    bins: u64,
    lower_bound: u64,
}

/// Bins with the same contents.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pattern<S> {
    /// How many bins.
    pub repeats: u64,
    /// The sizes in one bin, from the largest down, each with its count.
    pub pieces: Vec<(S, u64)>,
}

impl<S: Size> Solution<S> {
    pub(crate) fn new(demands: &[(S, u64)], packing: Packing, proof: Proof) -> Self {
        let size = |kind: usize| demands[kind].0.clone();
        let (bins, lower_bound) = (packing.bins(), proof.bound());
        let patterns = packing.merged().0.into_iter().map(|(bin, repeats)| Pattern {
            repeats,
            pieces: bin.into_iter().map(|(kind, count)| (size(kind), count)).collect(),
        });
        Self {
            patterns: patterns.collect(),
            weights: (0..demands.len()).map(size).zip(proof.weights).collect(),
            heaviest_bin: proof.heaviest,
            bins,
            lower_bound,
        }
    }

    /// The bins of the packing.
    pub fn bins(&self) -> u64 {
        self.bins
    }

    /// No packing has fewer bins. It is the weight of all items over [`Solution::heaviest_bin`],
    /// rounded up. That weight may need a `u128`.
    pub fn lower_bound(&self) -> u64 {
        self.lower_bound
    }

    /// Whether the packing meets the bound. If not, it may still be the best there is.
    pub fn is_optimal(&self) -> bool {
        self.bins == self.lower_bound
    }

    /// The distinct bins, those with the largest pieces first. They hold each size exactly as often as
    /// it was asked for.
    pub fn patterns(&self) -> &[Pattern<S>] {
        &self.patterns
    }

    /// Each distinct size, from the largest down, with the weight of one such item.
    pub fn weights(&self) -> &[(S, u64)] {
        &self.weights
    }

    /// A positive weight that no bin exceeds, if it keeps to the capacity, the cap on items, and the
    /// count of each size.
    pub fn heaviest_bin(&self) -> u64 {
        self.heaviest_bin
    }

    /// The bin of each item in a list of the problem's items. Bins count from 0 in the order of
    /// [`Solution::patterns`], and items of one size fill them in the order of the list.
    ///
    /// # Errors
    /// Some size is in the list more or less often than in the problem.
    pub fn assign(&self, sizes: &[S]) -> Result<Vec<BinId>, Error> {
        let kind_of = |size: &S| self.weights.binary_search_by(|(other, _)| size.cmp(other)).ok();
        let differs = |size: &S, packed| Error::OtherItems {
            size: size.to_fraction().into(),
            listed: sizes.iter().filter(|&other| other == size).count() as u64,
            packed,
        };
        // For each size, the runs of bins that hold it, and how many of it each of their bins holds.
        let (mut runs, mut first) = (vec![Vec::new(); self.weights.len()], 0);
        for Pattern { repeats, pieces } in &self.patterns {
            for (kind, count) in pieces.iter().filter_map(|(s, count)| Some((kind_of(s)?, *count)))
            {
                runs[kind].push((first..first + repeats, count));
            }
            first += repeats;
        }
        let packed = |kind: usize| -> u64 {
            runs[kind].iter().map(|(bins, count)| (bins.end - bins.start) * count).sum()
        };
        // For each size, the run that its next item joins, and how many items that run has had.
        let mut cursors = vec![(0, 0); runs.len()];
        let mut assigned = Vec::with_capacity(sizes.len());
        for size in sizes {
            let kind = kind_of(size).ok_or_else(|| differs(size, 0))?;
            let (run, had) = cursors[kind];
            let (bins, count) = runs[kind].get(run).ok_or_else(|| differs(size, packed(kind)))?;
            assigned.push(BinId(bins.start + had / count));
            let is_full = had + 1 == (bins.end - bins.start) * count;
            cursors[kind] = if is_full { (run + 1, 0) } else { (run, had + 1) };
        }
        match (0..runs.len()).find(|&kind| cursors[kind].0 < runs[kind].len()) {
            Some(kind) => Err(differs(&self.weights[kind].0, packed(kind))),
            None => Ok(assigned),
        }
    }
}
