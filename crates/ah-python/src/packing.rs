//! Packing a whole input.

use std::mem;

use ah_core::BinId;
use ah_job::{Proof, Strategy};
use pyo3::{prelude::*, types::PyList};

use crate::{
    background::{self, Stop, pause},
    error::{raise, value_error},
    settings::Settings,
    sizes::Sizes,
};

#[pyclass(frozen, module = "advanced_harmonic._native")]
pub struct Packing {
    /// The bin of each item that was packed.
    placed: Vec<BinId>,
    /// The places of the others in the input, in rising order.
    #[pyo3(get)]
    skipped: Vec<usize>,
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

/// Takes the sizes away, and packs them.
#[pyfunction]
pub fn pack(
    py: Python<'_>,
    settings: &Settings,
    sizes: &mut Sizes,
) -> PyResult<(Packing, Option<Stated>)> {
    let (job, sizes) = (settings.job.clone(), mem::take(sizes));
    let is_quick = sizes.are_few() && job.method.strategy() != Strategy::Fewest;
    let work = move |stop: &Stop| job.pack(sizes.into_numbers(), || stop.is_set());
    let packing = if is_quick { work(&Stop::default()) } else { background::run(py, work)? };
    let ah_job::Packing { placed, skipped, lower_bound, proof, .. } = packing.map_err(raise)?;
    Ok((Packing::of(placed, skipped, lower_bound), proof.map(stated)))
}

#[pymethods]
impl Packing {
    /// For pickles.
    #[new]
    fn new(placed: Vec<u64>, skipped: Vec<usize>, lower_bound: u64) -> PyResult<Self> {
        if placed.iter().any(|&bin| bin >= placed.len() as u64)
            || !skipped.is_sorted_by(|a, b| a < b)
        {
            return Err(value_error("the pickled packing is damaged"));
        }
        Ok(Self::of(placed.into_iter().map(BinId).collect(), skipped, lower_bound))
    }

    fn __getnewargs__(&self) -> (Vec<u64>, Vec<usize>, u64) {
        (self.placed.iter().map(|bin| bin.0).collect(), self.skipped.clone(), self.lower_bound)
    }

    /// The bin of every item, and `None` for one that was skipped.
    fn assignment<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let list = PyList::empty(py);
        for (index, bin) in self.each().enumerate() {
            list.append(bin.map(|bin| bin.0))?;
            pause(py, index as u64)?;
        }
        Ok(list)
    }

    /// The places in the input of each bin's items.
    fn groups<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (members, ends) = self.by_bin();
        let (groups, mut start) = (PyList::empty(py), 0);
        for (bin, end) in ends.into_iter().enumerate() {
            groups.append(PyList::new(py, &members[mem::replace(&mut start, end)..end])?)?;
            pause(py, bin as u64)?;
        }
        Ok(groups)
    }
}

impl Packing {
    fn of(placed: Vec<BinId>, skipped: Vec<usize>, lower_bound: u64) -> Self {
        Self { bins: ah_job::count_bins(&placed), placed, skipped, lower_bound }
    }

    fn each(&self) -> impl Iterator<Item = Option<BinId>> {
        let (mut placed, mut skipped) =
            (self.placed.iter().copied(), self.skipped.iter().peekable());
        (0..self.placed.len() + self.skipped.len()).map(move |index| {
            if skipped.next_if_eq(&&index).is_some() { None } else { placed.next() }
        })
    }

    /// The items' places sorted by bin, and where each bin ends among them.
    fn by_bin(&self) -> (Vec<usize>, Vec<usize>) {
        let (mut next, mut start) = (vec![0; self.bins as usize], 0);
        self.placed.iter().for_each(|bin| next[bin.0 as usize] += 1);
        next.iter_mut().for_each(|count| start += mem::replace(count, start));
        let mut members = vec![0; self.placed.len()];
        for (index, bin) in
            self.each().enumerate().filter_map(|(index, bin)| Some((index, bin?.0 as usize)))
        {
            members[next[bin]] = index;
            next[bin] += 1;
        }
        (members, next)
    }
}
