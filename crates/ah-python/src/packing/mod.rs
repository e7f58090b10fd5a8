//! Packing a whole input.

mod problem;

use std::mem;

use ah_core::{BinId, PackError, Packer, Setup, Size, Total};
use problem::Problem;
use pyo3::{prelude::*, types::PyList};

use crate::{
    background::{self, Stop, pause},
    error::{at_item, value_error},
    settings::Settings,
    sizes::Sizes,
};

/// Fewer items than this are packed sooner than a thread starts.
const FEW: usize = 1000;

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

/// Why an input is not packed.
enum Failure {
    Item(usize, PyErr),
    Packer(PackError),
    Stopped,
}

/// Takes the sizes away, and packs them.
#[pyfunction]
pub fn pack(py: Python<'_>, settings: &Settings, sizes: &mut Sizes) -> PyResult<Packing> {
    let (settings, sizes) = (settings.clone(), mem::take(sizes));
    let is_quick = sizes.__len__() < FEW && sizes.rest.is_empty();
    let work = move |stop: &Stop| Packing::of(&settings, sizes, stop);
    let packing = if is_quick { work(&Stop::default()) } else { background::run(py, work)? };
    packing.map_err(|failure| match failure {
        Failure::Item(index, error) => at_item(py, index, error),
        Failure::Packer(error) => value_error(error),
        Failure::Stopped => value_error("the packing was stopped"),
    })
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
        Ok(Self { skipped, ..Self::whole(placed.into_iter().map(BinId).collect(), lower_bound) })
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
    fn of(settings: &Settings, sizes: Sizes, stop: &Stop) -> Result<Self, Failure> {
        let (problem, skipped) = Problem::new(settings, sizes, stop)?;
        let packing = match problem {
            Problem::Integers(capacity, sizes) => Self::solve(settings, capacity, sizes, stop),
            Problem::Fractions(capacity, sizes) => Self::solve(settings, capacity, sizes, stop),
        };
        Ok(Self { skipped, ..packing? })
    }

    fn solve<S: Size>(
        settings: &Settings,
        capacity: S,
        sizes: Vec<S>,
        stop: &Stop,
    ) -> Result<Self, Failure> {
        let mut setup = settings.setup.clone();
        if settings.length.is_some() {
            let positive = sizes.iter().filter(|&size| *size != S::ZERO).count();
            setup = setup.with_expected_items(positive as u64);
        }
        let by_count = setup.max_items().map_or(0, |most| (sizes.len() as u64).div_ceil(most));
        let (placed, total) =
            place(&setup, capacity.clone(), sizes, stop).map_err(Failure::Packer)?;
        Ok(Self::whole(placed, total.size_bound(&capacity).max(by_count)))
    }

    fn whole(placed: Vec<BinId>, lower_bound: u64) -> Self {
        let bins = placed.iter().map(|bin| bin.0 + 1).max().unwrap_or(0);
        Self { placed, skipped: Vec::new(), bins, lower_bound }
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

/// [`Setup::pack_all`] and the total size. An online algorithm leaves off when it is told to.
fn place<S: Size>(
    setup: &Setup,
    capacity: S,
    sizes: Vec<S>,
    stop: &Stop,
) -> Result<(Vec<BinId>, Total), PackError> {
    let mut total = Total::default();
    if !setup.algorithm().is_online() {
        sizes.iter().for_each(|size| total.add(size));
        return Ok((setup.pack_all(capacity, &sizes)?, total));
    }
    let mut packer = setup.build(capacity)?;
    let bins = sizes.into_iter().take_while(|_| !stop.is_set()).map(|size| {
        total.add(&size);
        Ok(packer.pack(size)?.bin)
    });
    Ok((bins.collect::<Result<_, PackError>>()?, total))
}
