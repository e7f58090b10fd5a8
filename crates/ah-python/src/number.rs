//! Python's numbers, read exactly.

use ah_job::Number;
use pyo3::{
    prelude::*,
    sync::PyOnceLock,
    types::{PyFloat, PyInt},
};

use crate::error::{at, value_error};

#[inline]
pub fn read(value: &Bound<'_, PyAny>) -> PyResult<Number> {
    plain_int(value).map_or_else(|| read_other(value), |int| Ok(int.into()))
}

fn read_other(value: &Bound<'_, PyAny>) -> PyResult<Number> {
    static AS_TEXT: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if let Ok(float) = value.cast::<PyFloat>() {
        return shortest(float.value());
    }
    let as_text = AS_TEXT.import(value.py(), "advanced_harmonic._numbers", "as_text")?;
    as_text.call1((value,))?.extract::<&str>()?.parse().map_err(value_error)
}

/// The shortest decimal that gives this float back, which is the one that Python prints.
pub fn shortest(float: impl zmij::Float + Into<f64>) -> PyResult<Number> {
    let wide: f64 = float.into();
    if !wide.is_finite() {
        let name = wide.to_string().to_lowercase();
        return Err(value_error(format!("{name} is not a finite number")));
    }
    zmij::Buffer::new().format_finite(float).parse().map_err(value_error)
}

/// The shortest decimal of a 32-bit float that Python has widened.
#[pyfunction]
pub fn shortest_float32(float: f32) -> PyResult<String> {
    Ok(shortest(float)?.to_fraction().to_string())
}

/// The commonest kind of size: an `int` from 0 to 2⁶³ − 1, and no `bool`.
#[inline(always)]
pub fn plain_int(value: &Bound<'_, PyAny>) -> Option<u64> {
    if !value.is_exact_instance_of::<PyInt>() {
        return None;
    }
    value.extract::<i64>().ok()?.try_into().ok()
}

/// The value of the option of this name.
pub fn option(name: &str, value: &Bound<'_, PyAny>) -> PyResult<Number> {
    read(value).map_err(|error| at(value.py(), name, error))
}

/// The value of an option that counts something.
pub fn count(name: &str, value: &Bound<'_, PyAny>) -> PyResult<u64> {
    let number = option(name, value)?;
    let count = number.to_fraction().to_u64();
    count.ok_or_else(|| {
        value_error(format!("{name} must be a whole number from 0 to 2**64 - 1, not {number}"))
    })
}
