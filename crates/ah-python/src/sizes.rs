//! The sizes of a whole input, copied out of Python so that packing needs no GIL.

use ah_job::Number;
use pyo3::{prelude::*, types::PyList};

use crate::{
    background::pause,
    error::{at_item, value_error},
    number::{self, plain_int, shortest},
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

    /// Whether they are packed sooner than a thread starts.
    pub fn are_few(&self) -> bool {
        self.integers.len() < 1000 && self.rest.is_empty()
    }

    pub fn into_numbers(self) -> impl Iterator<Item = Number> {
        self.integers.into_iter().map(Number::from).chain(self.rest)
    }
}
