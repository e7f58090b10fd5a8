//! Warnings about a stream, each of which is given once.

use std::ffi::CStr;

use ah_job::Stream;
use pyo3::{exceptions::PyRuntimeWarning, prelude::*};

/// A few diverted items cost a few bins. So many show that the input is one on which the guard costs.
const COSTLY: u64 = 500;

pub const DIVERTING: &CStr = c"the guard is diverting items from the heuristic, which keeps its \
    worst case but takes more bins on this input; pass guard=False unless you need that bound";

pub const MAPPING: &CStr =
    c"key=len counts the fields of a row that is a mapping, not its tokens; \
    pass a key such as lambda row: len(row[\"input_ids\"])";

/// Whether the guard has begun to cost, and `is_told` was not yet set. It then is.
#[inline]
pub fn starts_to_cost(stream: &Stream, is_told: &mut bool) -> bool {
    let is_news = !*is_told && stream.packer().diverted() >= COSTLY;
    *is_told |= is_news;
    is_news
}

/// It may raise and runs Python code, so nothing may be borrowed or half done.
#[cold]
pub fn warn(py: Python<'_>, message: &CStr) -> PyResult<()> {
    PyErr::warn(py, &py.get_type::<PyRuntimeWarning>(), message, 2)
}
