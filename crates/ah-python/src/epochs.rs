//! The batches behind `BatchSampler`.

use std::mem;

use pyo3::{prelude::*, types::PyBytes};

use crate::{settings::Settings, sizes::Sizes};

#[pyclass(frozen, module = "advanced_harmonic._native")]
pub struct Epochs(ah_job::Epochs);

#[pymethods]
impl Epochs {
    /// Takes the sizes away.
    #[new]
    fn new(
        py: Python<'_>,
        settings: &Settings,
        sizes: &mut Sizes,
        ranks: usize,
        drop_last: bool,
    ) -> PyResult<Self> {
        let work = move |whole: &ah_job::Whole<'_>, stop: &crate::background::Stop| {
            whole.epochs(ranks, drop_last, || stop.is_set())
        };
        mem::take(sizes).work(py, settings, work).map(Self)
    }

    #[getter]
    fn steps(&self) -> usize {
        self.0.steps()
    }

    #[getter]
    fn lower_bound(&self) -> u64 {
        self.0.lower_bound()
    }

    /// A rank's batches as three rows of 64-bit integers: the index of each piece's item, how many
    /// of that item's pieces come before it, and where each batch ends.
    fn batches<'py>(
        &self,
        py: Python<'py>,
        seed: u64,
        epoch: u64,
        rank: usize,
    ) -> [Bound<'py, PyBytes>; 3] {
        let [mut indexes, mut before, mut ends] = [const { Vec::new() }; 3];
        for batch in py.detach(|| self.0.batches(seed, epoch, rank)) {
            indexes.extend(batch.iter().map(|piece| (piece.0 as u64).to_ne_bytes()));
            before.extend(batch.iter().map(|piece| piece.1.to_ne_bytes()));
            ends.push((indexes.len() as u64).to_ne_bytes());
        }
        [indexes, before, ends].map(|row| PyBytes::new(py, row.as_flattened()))
    }
}
