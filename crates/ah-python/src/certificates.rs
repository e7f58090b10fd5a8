//! Parameter sets and certificates, by built-in name or from the text of a file.

use ah_certificate::{Certificate, CheckedSet, Refusal, WORK_LIMIT, check_within, read_parameters};
use ah_core::{Fraction, Parameters, Setup};
use pyo3::{prelude::*, types::PyDict};

use crate::{background, error::value_error, number::count};

/// What `parameters` names. A certificate has been through the checker.
#[pyclass(frozen, module = "advanced_harmonic._native")]
pub struct ParameterSet {
    set: CheckedSet,
    /// The name of a built-in set, as it was given.
    pub builtin: Option<String>,
}

#[pymethods]
impl ParameterSet {
    #[new]
    fn new(py: Python<'_>, name: String, text: Option<String>) -> PyResult<Self> {
        let Some(text) = text else {
            let set = Parameters::builtin(&name).ok_or_else(|| unknown(&name))?.into();
            return Ok(Self { set, builtin: Some(name) });
        };
        background::run(py, move |_| {
            CheckedSet::read(&text)
                .map(|set| Self { set, builtin: None })
                .map_err(|cause| value_error(format!("{name}: {cause}")))
        })?
    }

    /// Why the checker gave up, if it passed its work limit.
    #[getter]
    pub fn unchecked(&self) -> Option<String> {
        self.set.unchecked.as_ref().map(Refusal::to_string)
    }
}

impl ParameterSet {
    pub fn apply(&self, setup: Setup) -> Setup {
        self.set.apply(setup)
    }
}

/// The permanent name of each built-in set.
#[pyfunction]
pub fn builtin_names() -> Vec<&'static str> {
    Parameters::builtin_names().collect()
}

#[pyfunction]
pub fn is_builtin(name: &str) -> bool {
    Parameters::builtin_names().any(|builtin| builtin == Parameters::permanent_name(name))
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
        check_within(&certificate(&name, text.as_deref())?, work_limit).map_err(|refusal| {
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

fn certificate(name: &str, text: Option<&str>) -> PyResult<Certificate> {
    let Some(text) = text else { return Certificate::builtin(name).ok_or_else(|| unknown(name)) };
    text.parse().map_err(|cause| match read_parameters(text) {
        Ok(_) => {
            value_error(format!("{name} is a parameter set; `ah prove` makes a certificate of it"))
        }
        Err(_) => value_error(format!("{name}: {cause}")),
    })
}

fn unknown(name: &str) -> PyErr {
    value_error(format!("nothing built in is called {name:?}"))
}
