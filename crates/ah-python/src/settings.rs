//! The keyword options as a [`Job`].

use std::time::Duration;

use ah_core::{Algorithm, Cap, Fraction, Padding};
use ah_job::{Expect, Intake, Job, Method, Options, Oversize, Strategy};
use pyo3::{
    prelude::*,
    types::{PyDict, PyString},
};

use crate::{
    certificates::ParameterSet,
    error::{at, raise, value_error},
    number::{count, option},
};

/// A guarantee's ratio, constant and statement.
pub type Stated = (Option<String>, Option<String>, String);

/// A capacity with its options.
#[pyclass(frozen, module = "advanced_harmonic._native")]
pub struct Settings {
    pub job: Job,
}

/// The name of every algorithm that packs in one pass.
#[pyfunction]
pub fn algorithms() -> Vec<&'static str> {
    Algorithm::ALL.iter().map(|algorithm| algorithm.name()).collect()
}

#[pymethods]
impl Settings {
    #[new]
    fn new(
        capacity: &Bound<'_, PyAny>,
        oversize: &str,
        options: Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let given = Keywords(options);
        let mut method = Method::new(&given.options()?).map_err(raise)?;
        let set =
            given.read("parameters", |_, set| Ok(set.cast::<ParameterSet>()?.get().0.clone()));
        if let Some(set) = set? {
            method = method.with_parameters(set).map_err(raise)?;
        }
        let padding = Padding::new(given.read("gap", fraction)?, given.read("round_up", fraction)?);
        let intake = Intake::new(option("capacity", capacity)?, padding.map_err(value_error)?);
        let mut job = Job::new(method, intake.map_err(raise)?);
        job.oversize = match oversize {
            "skip" => Oversize::Skip,
            "truncate" => Oversize::Truncate,
            "split" => Oversize::Split,
            "alone" => Oversize::Alone,
            _ => Oversize::Error,
        };
        Ok(Self { job })
    }

    /// The size of the pieces that tokens are cut into.
    fn largest(&self) -> PyResult<u64> {
        self.job.intake.largest_whole().map_err(raise)
    }

    fn guarantee(&self) -> Stated {
        guarantee(&self.job)
    }
}

pub fn guarantee(job: &Job) -> Stated {
    let guarantee = job.method.guarantee();
    let [ratio, constant] =
        [guarantee.ratio(), guarantee.constant()].map(|part| part.map(Fraction::to_string));
    (ratio, constant, guarantee.to_string())
}

/// The keywords that were given.
struct Keywords<'py>(Bound<'py, PyDict>);

impl Keywords<'_> {
    /// The default is guarded Best Fit, and plain Best Fit under a cap.
    fn options(&self) -> PyResult<Options> {
        let algorithm = self.read("algorithm", algorithm)?;
        let mut options = Options::new(algorithm.unwrap_or(Algorithm::BestFit.into()));
        for &cap in Cap::ALL {
            options.caps.extend(self.read(cap.name(), count)?.map(|most| (cap, most)));
        }
        let guard =
            self.read("guard", |name, on| on.extract().map_err(|e| at(on.py(), name, e)))?;
        options.guard = guard.unwrap_or(algorithm.is_none() && options.caps.is_empty());
        (options.fill, options.slack) = (self.read("fill", fraction)?, self.read("slack", count)?);
        options.classes = self.read("classes", count)?.map(|k| k.try_into().unwrap_or(u32::MAX));
        options.expect = self.read("expect", |name, items| match items.cast::<PyString>() {
            Ok(_) => Ok(Expect::All),
            Err(_) => count(name, items).map(Expect::Items),
        })?;
        options.time = self.read("time", seconds)?;
        Ok(options)
    }

    fn read<T>(
        &self,
        name: &str,
        convert: impl FnOnce(&str, &Bound<'_, PyAny>) -> PyResult<T>,
    ) -> PyResult<Option<T>> {
        self.0.get_item(name)?.map(|value| convert(name, &value)).transpose()
    }
}

fn algorithm(name: &str, value: &Bound<'_, PyAny>) -> PyResult<Strategy> {
    let text: &str = value.extract().map_err(|error| at(value.py(), name, error))?;
    let names = || Strategy::all().map(Strategy::name).collect::<Vec<_>>().join(", ");
    text.parse().map_err(|unknown| value_error(format!("{unknown}; there are {}", names())))
}

fn seconds(name: &str, value: &Bound<'_, PyAny>) -> PyResult<Duration> {
    let seconds = Duration::try_from_secs_f64(fraction(name, value)?.to_f64());
    seconds.map_err(|cause| value_error(format!("{name}: {cause}")))
}

fn fraction(name: &str, value: &Bound<'_, PyAny>) -> PyResult<Fraction> {
    Ok(option(name, value)?.to_fraction())
}
