//! Packing item by item.

use ah_core::{Packer as _, Placement};
use ah_job::Stream;
use pyo3::prelude::*;

use crate::{
    error::{at_item, raise},
    notice, number,
    settings::{self, Settings, Stated},
};

#[pyclass(module = "advanced_harmonic._native")]
pub struct Packer {
    stream: Stream,
    /// Whether the user was told that the guard costs.
    is_told: bool,
}

#[pymethods]
impl Packer {
    #[new]
    #[pyo3(signature = (settings, state = None))]
    fn new(settings: &Settings, state: Option<&str>) -> PyResult<Self> {
        let stream = match state {
            Some(text) => text.parse().and_then(|it| Stream::resume(settings.job.clone(), &it)),
            None => Stream::new(settings.job.clone()),
        };
        stream.map(|stream| Self { stream, is_told: false }).map_err(raise)
    }

    fn pack(slf: &Bound<'_, Self>, size: &Bound<'_, PyAny>) -> PyResult<Option<u64>> {
        Ok(Self::read_and_place(slf, size)?.map(|placement| placement.bin.0))
    }

    /// The item's bin, and the bins that it finished.
    fn place(slf: &Bound<'_, Self>, size: &Bound<'_, PyAny>) -> PyResult<(Option<u64>, Vec<u64>)> {
        let placement = Self::read_and_place(slf, size)?;
        let finished = placement.iter().flat_map(Placement::all_finished).map(|bin| bin.0);
        Ok((placement.map(|placement| placement.bin.0), finished.collect()))
    }

    #[getter]
    fn bins(&self) -> u64 {
        self.stream.packer().bins()
    }

    /// How many items it has packed or left out.
    #[getter]
    fn items(&self) -> u64 {
        self.stream.tally().position()
    }

    #[getter]
    fn diverted(&self) -> u64 {
        self.stream.packer().diverted()
    }

    fn guarantee(&self) -> Stated {
        settings::guarantee(self.stream.job())
    }

    fn state(&self) -> String {
        self.stream.save().to_string()
    }
}

impl Packer {
    /// Reading a size may run Python code and so other threads. The packer is borrowed only after it.
    fn read_and_place(
        slf: &Bound<'_, Self>,
        size: &Bound<'_, PyAny>,
    ) -> PyResult<Option<Placement>> {
        let (size, mut this) = (number::read(size), slf.try_borrow_mut()?);
        let Self { stream, is_told } = &mut *this;
        if notice::starts_to_cost(stream, is_told) {
            drop(this);
            notice::warn(slf.py(), notice::DIVERTING)?;
            this = slf.try_borrow_mut()?;
        }
        let size = size.map_err(|error| at_item(slf.py(), this.items(), error))?;
        this.stream.place(size).map_err(raise)
    }
}
