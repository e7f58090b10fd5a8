//! The keyword options as a [`Setup`], and which sizes they admit.

use ah_core::{
    Algorithm, Amount, Fraction, Guarantee, GuardSettings, PackError, Padding, Parameters, Setup,
};
use pyo3::prelude::*;

use crate::{
    certificates::ParameterSet,
    error::value_error,
    number::{Number, count, option},
};

type Given<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

/// A capacity with its options.
#[pyclass(frozen, module = "advanced_harmonic._native")]
#[derive(Clone)]
pub struct Settings {
    pub setup: Setup,
    pub padding: Padding,
    /// The capacity as the user gave it.
    pub stated: Number,
    /// The capacity as the packer sees it.
    pub capacity: Fraction,
    /// Without padding, every integer up to this one is packed as it is.
    pub largest_plain: Option<u64>,
    /// For `expect="all"`: the input's length, with the zeros and the items that are left out.
    pub length: Option<u64>,
    refuses_oversize: bool,
    is_unchecked: bool,
    /// The built-in name that `parameters` gave.
    builtin: Option<String>,
}

/// The name of every algorithm.
#[pyfunction]
pub fn algorithms() -> Vec<&'static str> {
    Algorithm::ALL.iter().map(|algorithm| algorithm.name()).collect()
}

#[pymethods]
impl Settings {
    #[new]
    #[pyo3(signature = (
        capacity, *, refuses_oversize, algorithm = None, guard = None, parameters = None,
        fill = None, slack = None, classes = None, open_bins = None, max_items = None,
        expect = None, gap = None, round_up = None,
    ))]
    #[allow(clippy::too_many_arguments, reason = "they are Python's keyword arguments")]
    fn new(
        capacity: &Bound<'_, PyAny>,
        refuses_oversize: bool,
        algorithm: Option<&str>,
        guard: Option<bool>,
        parameters: Option<&ParameterSet>,
        fill: Given<'_, '_>,
        slack: Given<'_, '_>,
        classes: Given<'_, '_>,
        open_bins: Given<'_, '_>,
        max_items: Given<'_, '_>,
        expect: Given<'_, '_>,
        gap: Given<'_, '_>,
        round_up: Given<'_, '_>,
    ) -> PyResult<Self> {
        let is_capped = open_bins.is_some() || max_items.is_some();
        let mut setup = Setup::new(algorithm.map_or(Ok(Algorithm::BestFit), named)?);
        if guard.unwrap_or(algorithm.is_none() && !is_capped) {
            setup = setup.guarded(guard_settings(fill, slack)?);
        } else if fill.is_some() || slack.is_some() {
            return Err(value_error("fill and slack need guard=True"));
        }
        if let Some(set) = parameters {
            if setup.parameters().is_none() {
                return Err(value_error(format!(
                    "{} has no use for parameters without guard=True",
                    setup.algorithm()
                )));
            }
            setup = set.apply(setup);
        }
        let setup = counted(setup, "classes", classes, |setup, classes| {
            setup.with_harmonic_classes(classes.try_into().unwrap_or(u32::MAX))
        })?;
        let setup = counted(setup, "open_bins", open_bins, Setup::with_open_bins)?;
        let setup = counted(setup, "max_items", max_items, Setup::with_max_items)?;
        let setup = counted(setup, "expect", expect, Setup::with_expected_items)?;
        setup.check().map_err(value_error)?;

        let padding = Padding::new(fraction("gap", gap)?, fraction("round_up", round_up)?)
            .map_err(value_error)?;
        let stated = option("capacity", capacity)?;
        let exact = stated.to_fraction();
        if exact <= Fraction::ZERO {
            return Err(value_error(PackError::Capacity(exact.into())));
        }
        Ok(Self {
            largest_plain: padding.is_none().then(|| exact.floor().to_u64().unwrap_or(u64::MAX)),
            capacity: padding.with_gap(exact).to_fraction(),
            is_unchecked: parameters.is_some_and(|set| set.unchecked().is_some()),
            builtin: parameters.and_then(|set| set.builtin.clone()),
            setup,
            padding,
            stated,
            length: None,
            refuses_oversize,
        })
    }

    /// The settings for `expect="all"` and an input of this length.
    fn expecting(&self, length: u64) -> Self {
        let length = (self.setup.algorithm() == Algorithm::Adaptive).then_some(length);
        Self { length, ..self.clone() }
    }

    /// The settings for a state, with the set that `parameters` named when it was saved.
    fn resuming(&self, state: &str) -> Self {
        let former = |name: &str| Parameters::former(name, &state.parse().ok()?);
        match self.builtin.as_deref().and_then(former) {
            Some(set) => Self { setup: self.setup.clone().with_parameters(set), ..self.clone() },
            None => self.clone(),
        }
    }

    /// The ratio, the constant and the statement.
    fn guarantee(&self) -> (Option<String>, Option<String>, String) {
        let guarantee =
            if self.is_unchecked { Guarantee::Uncertified } else { self.setup.guarantee() };
        let [ratio, constant] =
            [guarantee.ratio(), guarantee.constant()].map(|part| part.map(Fraction::to_string));
        (ratio, constant, guarantee.to_string())
    }
}

impl Settings {
    /// The size that the packer is to see, or `None` for an oversize item that is no error.
    #[inline]
    pub fn admit(&self, size: &Number) -> PyResult<Option<Amount>> {
        match *size {
            Number::Decimal { digits, places: 0 } if Some(digits) <= self.largest_plain => {
                Ok(Some(Amount::Integer(digits)))
            }
            _ => self.admit_other(size),
        }
    }

    fn admit_other(&self, size: &Number) -> PyResult<Option<Amount>> {
        let exact = size.to_fraction();
        if exact < Fraction::ZERO {
            return Err(value_error(format!("size {size} is negative")));
        }
        let padded = self.padding.with_gap(self.padding.rounded(exact));
        let fits = match &padded {
            Amount::Integer(padded) => Fraction::from(*padded) <= self.capacity,
            Amount::Fraction(padded) => **padded <= self.capacity,
        };
        if !fits && self.refuses_oversize {
            return Err(self.oversize(size));
        }
        Ok(fits.then_some(padded))
    }

    fn oversize(&self, size: &Number) -> PyErr {
        let rounded = self.padding.rounded(size.to_fraction());
        let after = if rounded == size.to_fraction() {
            String::new()
        } else {
            format!(", rounded up to {},", Number::from(rounded))
        };
        value_error(format!(
            "size {size}{after} exceeds the capacity {}; see the option oversize",
            self.stated
        ))
    }
}

fn named(name: &str) -> PyResult<Algorithm> {
    name.parse()
        .map_err(|unknown| value_error(format!("{unknown}; there are {}", algorithms().join(", "))))
}

fn guard_settings(fill: Given<'_, '_>, slack: Given<'_, '_>) -> PyResult<GuardSettings> {
    let usual = GuardSettings::default();
    let slack = slack.map_or(Ok(usual.slack()), |slack| count("slack", slack))?;
    let fill = fraction("fill", fill)?.unwrap_or_else(|| usual.fill().clone());
    GuardSettings::new(fill, slack).map_err(value_error)
}

fn fraction(name: &str, value: Given<'_, '_>) -> PyResult<Option<Fraction>> {
    value.map(|value| Ok(option(name, value)?.to_fraction())).transpose()
}

/// Applies an option that counts something, if it is given.
fn counted(
    setup: Setup,
    name: &str,
    value: Given<'_, '_>,
    with: fn(Setup, u64) -> Setup,
) -> PyResult<Setup> {
    Ok(match value {
        Some(value) => with(setup, count(name, value)?),
        None => setup,
    })
}
