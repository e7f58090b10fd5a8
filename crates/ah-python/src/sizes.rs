//! The sizes of a whole input, copied out of Python so that packing needs no GIL.

use ah_job::{Error, Number, Strategy, Whole};
use pyo3::{
    prelude::*,
    types::{PyBytes, PyList},
};

use crate::{
    background::{self, Stop, pause},
    error::{at_item, raise, value_error},
    number::{self, plain_int, shortest},
    settings::Settings,
};

#[pyclass(module = "advanced_harmonic._native")]
#[derive(Default)]
pub struct Sizes {
    /// The sizes before the first that is no `u64`. Most inputs have no others.
    integers: Vec<u64>,
    rest: Vec<Number>,
}

#[pymethods]
impl Sizes {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn extend(&mut self, values: &Bound<'_, PyAny>) -> PyResult<()> {
        if let Ok(list) = values.cast_exact::<PyList>() {
            self.integers.reserve(list.len());
            return list.iter().try_for_each(|value| self.push_value(&value));
        }
        values.try_iter()?.try_for_each(|value| self.push_value(&value?))
    }

    /// Adds machine numbers in native byte order. The codes are those of Python's `struct`.
    fn extend_raw(&mut self, py: Python<'_>, code: char, bytes: &[u8]) -> PyResult<()> {
        match code {
            'Q' if self.rest.is_empty() => {
                let words = bytes.as_chunks().0.iter().copied();
                self.integers.extend(words.map(u64::from_ne_bytes));
                Ok(())
            }
            'Q' => self.push_each(py, bytes, |word| Ok(Number::from(u64::from_ne_bytes(word)))),
            'd' => self.push_each(py, bytes, |word| shortest(f64::from_ne_bytes(word))),
            'f' => self.push_each(py, bytes, |word| shortest(f32::from_ne_bytes(word))),
            _ => Err(value_error(format!("no type has the code {code}"))),
        }
    }

    /// Them all as 64-bit integers, if they are that.
    fn integers<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let rest = self.rest.iter().zip(self.integers.len()..).map(|(size, index)| {
            let refused =
                || value_error(format!("item {index}: {size} is no whole number of tokens"));
            size.to_fraction().to_u64().ok_or_else(refused)
        });
        let all = self.integers.iter().copied().map(Ok).chain(rest);
        let words = all.map(|size| size.map(u64::to_ne_bytes)).collect::<PyResult<Vec<_>>>()?;
        Ok(PyBytes::new(py, words.as_flattened()))
    }
}

impl Sizes {
    fn push_each<const N: usize>(
        &mut self,
        py: Python<'_>,
        bytes: &[u8],
        read: impl Fn([u8; N]) -> PyResult<Number>,
    ) -> PyResult<()> {
        bytes.as_chunks().0.iter().try_for_each(|&word| self.push(py, read(word)))
    }

    #[inline(always)]
    fn push_value(&mut self, value: &Bound<'_, PyAny>) -> PyResult<()> {
        match plain_int(value) {
            Some(size) if self.rest.is_empty() => {
                self.integers.push(size);
                pause(value.py(), self.integers.len() as u64)
            }
            _ => self.push(value.py(), number::read(value)),
        }
    }

    fn push(&mut self, py: Python<'_>, size: PyResult<Number>) -> PyResult<()> {
        let index = self.integers.len() + self.rest.len();
        match size.map_err(|error| at_item(py, index, error))? {
            Number::Decimal { digits, places: 0 } if self.rest.is_empty() => {
                self.integers.push(digits)
            }
            size => self.rest.push(size),
        }
        pause(py, index as u64)
    }

    /// Hands them to a job, and does work on the whole. Long work runs without the GIL.
    pub fn work<T: Send + 'static>(
        self,
        py: Python<'_>,
        settings: &Settings,
        work: impl FnOnce(&Whole<'_>, &Stop) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let job = settings.job.clone();
        // So few are packed sooner than a thread starts.
        let is_quick = self.integers.len() < 1000
            && self.rest.is_empty()
            && job.method.strategy() != Strategy::Fewest;
        let all = move |stop: &Stop| {
            let mut whole = job.whole();
            whole.push_integers(&self.integers)?;
            drop(self.integers);
            for size in self.rest {
                if stop.is_set() {
                    return Err(Error::Stopped);
                }
                whole.push(size)?;
            }
            work(&whole, stop)
        };
        if is_quick { all(&Stop::default()) } else { background::run(py, all)? }.map_err(raise)
    }
}
