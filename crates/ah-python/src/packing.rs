//! Packing a whole input.

use std::mem;

use ah_core::BinId;
use ah_job::{Proof, origins};
use pyo3::{
    prelude::*,
    types::{PyBytes, PyList},
};

use crate::{background::pause, error::value_error, settings::Settings, sizes::Sizes};

#[pyclass(frozen, module = "advanced_harmonic._native")]
pub struct Packing {
    /// These two are those of [`ah_job::Packing`].
    placed: Vec<BinId>,
    uneven: Vec<(usize, u64)>,
    #[pyo3(get)]
    bins: u64,
    #[pyo3(get)]
    lower_bound: u64,
}

/// A proof's capacity, its heaviest bin, and each size with its count and weight.
type Stated = (String, u64, Vec<(String, u64, u64)>);

fn stated(proof: Proof) -> Stated {
    let weights = proof.weights.into_iter().map(|it| (it.size.to_string(), it.count, it.weight));
    (proof.capacity.to_string(), proof.heaviest_bin, weights.collect())
}

/// Takes the sizes away, and packs them. It also tells how many were diverted.
#[pyfunction]
pub fn pack(
    py: Python<'_>,
    settings: &Settings,
    sizes: &mut Sizes,
) -> PyResult<(Packing, Option<Stated>, u64)> {
    let packing =
        mem::take(sizes).work(py, settings, |whole, stop| whole.pack(|| stop.is_set()))?;
    let ah_job::Packing { placed, uneven, lower_bound, proof, diverted, .. } = packing;
    Ok((Packing::of(placed, uneven, lower_bound), proof.map(stated), diverted))
}

type Arguments = (Vec<u64>, Vec<usize>, u64, Vec<(usize, u64)>);

#[pymethods]
impl Packing {
    /// For pickles.
    #[new]
    #[pyo3(signature = (placed, skipped, lower_bound, split = Vec::new()))]
    fn new(
        placed: Vec<u64>,
        skipped: Vec<usize>,
        lower_bound: u64,
        split: Vec<(usize, u64)>,
    ) -> PyResult<Self> {
        let is_sorted = skipped.is_sorted();
        let mut uneven: Vec<_> = skipped.into_iter().map(|index| (index, 0)).chain(split).collect();
        uneven.sort_unstable();
        if placed.iter().any(|&bin| bin >= placed.len() as u64)
            || !(is_sorted && uneven.is_sorted_by(|a, b| a.0 < b.0))
        {
            return Err(value_error("the pickled packing is damaged"));
        }
        Ok(Self::of(placed.into_iter().map(BinId).collect(), uneven, lower_bound))
    }

    fn __getnewargs__(&self) -> Arguments {
        let split = self.uneven.iter().copied().filter(|item| item.1 > 0).collect();
        (self.placed.iter().map(|bin| bin.0).collect(), self.skipped(), self.lower_bound, split)
    }

    #[getter]
    fn skipped(&self) -> Vec<usize> {
        self.uneven.iter().filter(|item| item.1 == 0).map(|item| item.0).collect()
    }

    /// The bin of every item or of its first piece, and `None` for one that was skipped.
    fn assignment<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (list, mut uneven) = (PyList::empty(py), self.uneven.iter().peekable());
        let mut piece = 0_usize;
        for index in 0.. {
            let pieces = uneven.next_if(|item| item.0 == index).map_or(1, |item| item.1);
            let bin = self.placed.get(piece).filter(|_| pieces > 0);
            if bin.is_none() && pieces > 0 {
                break;
            }
            piece = piece.saturating_add(pieces as usize);
            list.append(bin.map(|bin| bin.0))?;
            pause(py, index as u64)?;
        }
        Ok(list)
    }

    /// The places in the input of each bin's items.
    fn groups<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (mut members, groups) = (vec![0; self.placed.len()], PyList::empty(py));
        let offsets = self.by_bin(|at, (index, _)| members[at] = index);
        for (bin, ends) in offsets.windows(2).enumerate() {
            groups.append(PyList::new(py, &members[ends[0]..ends[1]])?)?;
            pause(py, bin as u64)?;
        }
        Ok(groups)
    }

    /// The same in one row of 64-bit integers, and where each bin begins in it. With a `piece`, the
    /// row instead tells where each piece begins in its item, if pieces are that large.
    fn flat<'py>(
        &self,
        py: Python<'py>,
        piece: Option<u64>,
    ) -> PyResult<(Bound<'py, PyBytes>, Bound<'py, PyBytes>)> {
        let mut offsets = Vec::new();
        let row = PyBytes::new_with(py, 8 * self.placed.len(), |bytes| {
            let words = bytes.as_chunks_mut().0;
            offsets = self.by_bin(|at, (index, before)| {
                words[at] =
                    piece.map_or(index as u64, |piece| piece.saturating_mul(before)).to_ne_bytes();
            });
            Ok(())
        })?;
        let offsets: Vec<_> = offsets.into_iter().map(|at| (at as u64).to_ne_bytes()).collect();
        Ok((row, PyBytes::new(py, offsets.as_flattened())))
    }
}

impl Packing {
    fn of(placed: Vec<BinId>, uneven: Vec<(usize, u64)>, lower_bound: u64) -> Self {
        Self { bins: ah_job::count_bins(&placed), placed, uneven, lower_bound }
    }

    /// Tells each piece's place in the order by bin, and its origin. It returns where each bin begins
    /// in that order, and where the last ends.
    fn by_bin(&self, mut tell: impl FnMut(usize, (usize, u64))) -> Vec<usize> {
        let (mut next, mut start) = (vec![0; self.bins as usize + 1], 0);
        self.placed.iter().for_each(|bin| next[bin.0 as usize + 1] += 1);
        next.iter_mut().for_each(|count| start += mem::replace(count, start));
        for (bin, origin) in self.placed.iter().zip(origins(self.placed.len(), &self.uneven)) {
            let at = &mut next[bin.0 as usize + 1];
            tell(*at, origin);
            *at += 1;
        }
        next
    }
}
