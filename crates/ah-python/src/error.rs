//! Python's exceptions for the libraries' errors.

use std::fmt::Display;

use ah_job::{Error, Misfit};
use pyo3::{
    exceptions::{PyOSError, PyTypeError, PyValueError},
    prelude::*,
};

/// The exception for a job's error, in the words of Python's keywords.
#[cold]
pub fn raise(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::NeedsGuard | Error::UnusedParameters(_) => {
            value_error(message.replace("the guard", "guard=True"))
        }
        Error::Item { misfit: Misfit::Oversize { .. }, .. } => {
            value_error(message + "; see the option oversize")
        }
        Error::TooFewItems { .. } => value_error(message + " with drop_last=True"),
        // From the number Python picks the subclass, such as `FileNotFoundError`.
        Error::Unreadable { name, cause } => {
            let reason = message[name.len()..].trim_start_matches(": ").to_owned();
            PyOSError::new_err((cause.raw_os_error(), reason, name))
        }
        _ => value_error(message),
    }
}

/// An exception on its way through a job's own code.
pub struct Raised(pub PyErr);

impl From<Error> for Raised {
    fn from(error: Error) -> Self {
        Self(raise(error))
    }
}

pub fn value_error(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

/// Puts a place before the message of a `TypeError` or a `ValueError`.
#[cold]
pub fn at(py: Python<'_>, place: impl Display, error: PyErr) -> PyErr {
    let message = format!("{place}: {}", error.value(py));
    if error.is_instance_of::<PyTypeError>(py) {
        PyTypeError::new_err(message)
    } else if error.is_instance_of::<PyValueError>(py) {
        PyValueError::new_err(message)
    } else {
        error
    }
}

#[cold]
pub fn at_item(py: Python<'_>, index: impl Display, error: PyErr) -> PyErr {
    at(py, format_args!("item {index}"), error)
}
