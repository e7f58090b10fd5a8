//! Parameter sets and certificates, by built-in name or from the text of a file.

use std::path::PathBuf;

use ah_certificate::{Refusal, WORK_LIMIT, check_within};
use ah_core::Fraction;
use ah_job::Source;
use pyo3::{prelude::*, types::PyDict};

use crate::{
    background,
    error::{raise, value_error},
    number::count,
};

/// The name and the text of a file, or a built-in name without a text.
#[pyfunction]
pub fn read_source(
    py: Python<'_>,
    path: PathBuf,
    may_be_builtin: bool,
) -> PyResult<(String, Option<String>)> {
    let source = match path.to_str().filter(|_| may_be_builtin).and_then(Source::builtin) {
        Some(source) => source,
        None => background::run(py, move |_| Source::open(&path))?.map_err(raise)?,
    };
    Ok((source.name, source.text))
}

/// What `parameters` names. A certificate has been through the checker.
#[pyclass(frozen, module = "advanced_harmonic._native")]
pub struct ParameterSet(pub ah_job::ParameterSet);

#[pymethods]
impl ParameterSet {
    #[new]
    fn new(py: Python<'_>, name: String, text: Option<String>) -> PyResult<Self> {
        background::run(py, move |_| Source { name, text }.parameters())?.map(Self).map_err(raise)
    }

    /// Why the checker gave up, if it passed its work limit.
    #[getter]
    fn unchecked(&self) -> Option<String> {
        self.0.unchecked().map(Refusal::to_string)
    }
}

/// The theorem that a certificate proves, with its fractions as text.
#[pyfunction]
pub fn verify<'py>(
    py: Python<'py>,
    name: String,
    text: Option<String>,
    work_limit: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyDict>> {
    let work_limit = work_limit.map_or(Ok(WORK_LIMIT), |limit| count("work_limit", limit))?;
    let theorem = background::run(py, move |_| {
        let certificate = Source { name: name.clone(), text }.certificate().map_err(raise)?;
        check_within(&certificate, work_limit).map_err(|refusal| {
            value_error(format!("{name}: the certificate is refused: {refusal}"))
        })
    })??;
    let credits =
        theorem.credits.iter().map(|credit| (credit.above.to_string(), credit.extra.to_string()));
    let fields = PyDict::new(py);
    fields.set_item("ratio", theorem.bound.to_string())?;
    fields.set_item("constant", theorem.additive_constant.to_string())?;
    fields.set_item("fill", theorem.fill.as_ref().map(Fraction::to_string))?;
    fields.set_item("credits", credits.collect::<Vec<_>>())?;
    fields.set_item("scenarios", theorem.scenarios)?;
    fields.set_item("statement", theorem.to_string())?;
    Ok(fields)
}
