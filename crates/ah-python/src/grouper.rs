//! The user's objects, gathered by bin.
//!
//! The source and `key` are Python code, during which a signal handler or another thread may save
//! the state. So the grouper is never borrowed while they run, and is whole between two borrows.

use ah_job::{Number, Stream};
use pyo3::{
    PyTraverseError, PyVisit,
    exceptions::{PyRuntimeError, PyStopIteration},
    intern,
    prelude::*,
    types::{PyIterator, PyMapping},
};

use crate::{
    background::pause,
    error::{Raised, at_item, raise, value_error},
    notice, number,
    settings::{self, Settings, Stated},
};

type Object = Py<PyAny>;

#[pyclass(module = "advanced_harmonic._native")]
pub struct Grouper {
    grouper: ah_job::Grouper<Object>,
    key: Option<Object>,
    is_running: bool,
    /// Whether the source has raised, after which it may have ended or passed over an object.
    #[pyo3(get)]
    has_failed: bool,
    /// Whether the user was told that the guard costs, and whether a first row was looked at.
    is_told: bool,
    has_seen_row: bool,
}

#[pymethods]
impl Grouper {
    /// `length` is that of the source, if it has one.
    #[new]
    fn new(settings: &Settings, key: Option<Object>, length: Option<u64>) -> PyResult<Self> {
        let mut grouper = ah_job::Grouper::new(Stream::new(settings.job.clone()).map_err(raise)?);
        grouper.expect_length(length);
        Ok(Self::of(grouper, key))
    }

    /// A grouper that goes on from a state. `fetch` gets its position and the places of its
    /// objects in the source, and returns those objects.
    #[staticmethod]
    fn resume(
        settings: &Settings,
        key: Option<Object>,
        length: Option<u64>,
        state: &str,
        fetch: &Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let resumed = ah_job::Grouper::resume(
            settings.job.clone(),
            &state.parse().map_err(raise)?,
            |position, places| {
                fetch.call1((position, places)).and_then(|list| list.extract()).map_err(Raised)
            },
            |index, object: &Object| {
                measure(key.as_ref(), object.bind(fetch.py()), index).map_err(Raised)
            },
        );
        let mut grouper = resumed.map_err(|raised| raised.0)?;
        grouper.expect_length(length);
        Ok(Self::of(grouper, key))
    }

    /// How many objects have left the source.
    #[getter]
    fn position(&self) -> u64 {
        self.grouper.position()
    }

    #[getter]
    fn diverted(&self) -> u64 {
        self.grouper.stream().packer().diverted()
    }

    /// Whether the source is known to be just after the last object that it gave.
    #[getter]
    fn is_in_step(&self) -> bool {
        !(self.has_failed || self.is_running || self.grouper.is_ended())
    }

    /// Notes that the source has been moved.
    fn fail(&mut self) {
        self.has_failed = true;
    }

    /// The index of the oldest object that waits, or else of the next.
    fn oldest(&self) -> u64 {
        self.grouper.oldest()
    }

    fn skip(&mut self) -> PyResult<Object> {
        let skipped = if self.is_running { None } else { self.grouper.skip() };
        skipped.ok_or_else(|| value_error("no item has caused an error, so none can be skipped"))
    }

    fn guarantee(&self) -> Stated {
        settings::guarantee(self.grouper.stream().job())
    }

    /// Reads the source until a group is finished. `None` follows the last one.
    fn next_group(
        slf: &Bound<'_, Self>,
        source: Bound<'_, PyIterator>,
    ) -> PyResult<Option<Vec<Object>>> {
        if std::mem::replace(&mut slf.try_borrow_mut()?.is_running, true) {
            return Err(PyRuntimeError::new_err("these batches are being read already"));
        }
        let group = Self::advance(slf, source);
        slf.try_borrow_mut()?.is_running = false;
        group
    }

    /// The state as text, the position, and the objects that wait.
    fn state(&self, py: Python<'_>) -> (String, u64, Vec<Object>) {
        let objects = self.grouper.objects().map(|object| object.clone_ref(py));
        (self.grouper.save().to_string(), self.position(), objects.collect())
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.grouper.objects().chain(&self.key).try_for_each(|object| visit.call(object))
    }

    fn __clear__(&mut self) {
        (self.key, self.grouper) = (None, ah_job::Grouper::new(self.grouper.stream().clone()));
    }
}

const FAILED: &str = "the source has raised an error, and may have ended or passed over an item \
    since; to go on, load state_dict() into batches whose source can be read again";

impl Grouper {
    fn of(grouper: ah_job::Grouper<Object>, key: Option<Object>) -> Self {
        Self {
            grouper,
            key,
            is_running: false,
            has_failed: false,
            is_told: false,
            has_seen_row: false,
        }
    }

    fn advance(
        slf: &Bound<'_, Self>,
        mut source: Bound<'_, PyIterator>,
    ) -> PyResult<Option<Vec<Object>>> {
        let py = slf.py();
        let key = slf.try_borrow()?.key.as_ref().map(|key| key.clone_ref(py));
        loop {
            let mut this = slf.try_borrow_mut()?;
            match this.grouper.pop() {
                None if !this.grouper.is_ended() => {}
                group => return Ok(group),
            }
            let index = this.grouper.stream().tally().position();
            let pending = this.grouper.pending().map(|object| object.bind(py).clone());
            if pending.is_none() && this.has_failed {
                return Err(PyRuntimeError::new_err(FAILED));
            }
            let Self { grouper, is_told, has_seen_row, .. } = &mut *this;
            let starts_to_cost = notice::starts_to_cost(grouper.stream(), is_told);
            let is_first = !std::mem::replace(has_seen_row, true);
            drop(this);
            if starts_to_cost {
                notice::warn(py, notice::DIVERTING)?;
            }
            pause(py, index)?;
            let next = pending.map(Ok).or_else(|| source.next()).transpose();
            let mut this = slf.try_borrow_mut()?;
            this.has_failed |= next.is_err();
            let next = next?;
            this.grouper.offer(next.clone().map(Bound::unbind));
            drop(this);
            if let Some(object) = next {
                if is_first && counts_fields(key.as_ref(), &object)? {
                    notice::warn(py, notice::MAPPING)?;
                }
                let size = measure(key.as_ref(), &object, index)?;
                slf.try_borrow_mut()?.grouper.place(size).map_err(raise)?;
            }
        }
    }
}

/// Whether the key is `len`, and the row a mapping.
#[cold]
fn counts_fields(key: Option<&Object>, row: &Bound<'_, PyAny>) -> PyResult<bool> {
    let len = row.py().import("builtins")?.getattr("len")?;
    Ok(key.is_some_and(|key| key.is(&len)) && row.cast::<PyMapping>().is_ok())
}

#[inline]
fn measure(key: Option<&Py<PyAny>>, object: &Bound<'_, PyAny>, index: u64) -> PyResult<Number> {
    let py = object.py();
    let size = match key {
        Some(key) => &key.bind(py).call1((object,)).map_err(|error| from_key(py, index, error))?,
        None => object,
    };
    number::read(size).map_err(|error| at_item(py, index, error))
}

/// The user's own exception, with a note on the item. A `StopIteration` must not pass for the end.
#[cold]
fn from_key(py: Python<'_>, index: u64, error: PyErr) -> PyErr {
    if error.is_instance_of::<PyStopIteration>(py) {
        let raised = PyRuntimeError::new_err(format!("item {index}: key raised StopIteration"));
        raised.set_cause(py, Some(error));
        return raised;
    }
    // Python 3.10 has no notes.
    let _ = error
        .value(py)
        .call_method1(intern!(py, "add_note"), (format!("raised by key for item {index}"),));
    error
}
