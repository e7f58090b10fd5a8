//! From the options to a way of packing, and the guarantee that holds for it.

use std::time::Duration;

use ah_core::{Algorithm, Cap, Fraction, Guarantee, GuardSettings, PackError, Parameters, Setup};

use crate::{Error, ParameterSet, Saved, Strategy};

/// What a user can say about the way of packing. `None` stands for the default of a [`Setup`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The algorithm.
    pub algorithm: Strategy,
    /// Whether it runs under the guard.
    pub guard: bool,
    /// See [`GuardSettings::fill`].
    pub fill: Option<Fraction>,
    /// See [`GuardSettings::slack`].
    pub slack: Option<u64>,
    /// The k of Harmonic-k.
    pub classes: Option<u32>,
    /// Each cap with its number.
    pub caps: Vec<(Cap, u64)>,
    /// What an algorithm that has a use for it is told about the length of the input.
    pub expect: Option<Expect>,
    /// How long `fewest` may search. Without it, it does a fixed amount of work.
    pub time: Option<Duration>,
}

/// How many items of positive size will come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expect {
    /// So many in the whole stream.
    Items(u64),
    /// As many as the input has. A [`Stream`](crate::Stream) must be told its length.
    All,
}

impl Options {
    /// The algorithm with no other option.
    pub fn new(algorithm: impl Into<Strategy>) -> Self {
        Self { algorithm: algorithm.into(), ..Self::default() }
    }
}

/// Options that go together, with their parameter set.
#[derive(Clone, Debug)]
pub struct Method {
    options: Options,
    setup: Setup,
    set: Option<ParameterSet>,
}

impl Method {
    /// The method with its default parameters.
    ///
    /// # Errors
    /// An option is out of range, or does not go with another.
    pub fn new(options: &Options) -> Result<Self, Error> {
        let Options { algorithm: strategy, guard, fill, slack, classes, caps, expect, time } =
            options.clone();
        if time.is_some() && strategy != Strategy::Fewest {
            return Err(Error::UnusedTime(strategy));
        }
        let mut setup = Setup::new(strategy.first_pass());
        if guard {
            let usual = GuardSettings::default();
            let fill = fill.unwrap_or_else(|| usual.fill().clone());
            setup = setup.guarded(GuardSettings::new(fill, slack.unwrap_or(usual.slack()))?);
        } else if fill.is_some() || slack.is_some() {
            return Err(Error::NeedsGuard);
        }
        setup = classes.into_iter().fold(setup, Setup::with_harmonic_classes);
        setup = caps.into_iter().fold(setup, |setup, (cap, most)| setup.with_cap(cap, most));
        let expect = expect.filter(|_| setup.algorithm().takes_expected_items());
        if let Some(Expect::Items(items)) = expect {
            setup = setup.with_expected_items(items);
        }
        let method = Self { options: Options { expect, ..options.clone() }, setup, set: None };
        if guard {
            method.check_online()?;
        }
        method.setup.check().map_err(|error| match error {
            PackError::OpenBins(_) => Error::OpenBins(strategy),
            error => error.into(),
        })?;
        Ok(method)
    }

    /// The same with these parameters of Advanced Harmonic.
    ///
    /// # Errors
    /// Advanced Harmonic takes no part.
    pub fn with_parameters(self, set: ParameterSet) -> Result<Self, Error> {
        if self.parameters_name().is_none() {
            return Err(Error::UnusedParameters(self.strategy()));
        }
        Ok(Self { setup: set.checked.apply(self.setup), set: Some(set), ..self })
    }

    /// The method that a state needs, if the name `record` or `guard` has moved on to another set
    /// since it was saved.
    pub fn former(&self, saved: &Saved) -> Option<Self> {
        let is_builtin = self.set.as_ref().is_none_or(|set| set.is_builtin);
        let set = Parameters::former(self.parameters_name().filter(|_| is_builtin)?, &saved.state)?;
        let set = ParameterSet { name: set.spec().name.clone(), is_builtin, checked: set.into() };
        self.clone().with_parameters(set).ok()
    }

    /// The heuristic alone.
    pub(crate) fn unguarded(&self) -> Result<Self, Error> {
        Self::new(&Options { guard: false, fill: None, slack: None, ..self.options.clone() })
    }

    /// The algorithm.
    pub fn strategy(&self) -> Strategy {
        self.options.algorithm
    }

    /// How long `fewest` may search, if not for its fixed amount of work.
    pub fn time(&self) -> Option<Duration> {
        self.options.time
    }

    pub(crate) fn check_online(&self) -> Result<(), PackError> {
        self.strategy().is_online().then_some(()).ok_or(PackError::Offline(self.strategy().name()))
    }

    /// What builds its packers. For `fewest` that is Best Fit Decreasing, with which it starts.
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// The set that was given, if one was.
    pub fn parameters(&self) -> Option<&ParameterSet> {
        self.set.as_ref()
    }

    /// The built-in name or the file of its parameters, if Advanced Harmonic takes part.
    pub fn parameters_name(&self) -> Option<&str> {
        match (&self.set, self.setup.guard()) {
            (Some(set), _) => Some(&set.name),
            (None, Some(_)) => Some("guard"),
            _ => (self.setup.algorithm() == Algorithm::AdvancedHarmonic).then_some("paper"),
        }
    }

    /// Whether it is to be told the input's own length.
    pub fn expects_all(&self) -> bool {
        self.options.expect == Some(Expect::All)
    }

    /// The worst case that holds for it.
    pub fn guarantee(&self) -> Guarantee {
        match self.set.as_ref().and_then(ParameterSet::unchecked) {
            Some(_) => Guarantee::Uncertified,
            None => self.setup.guarantee(),
        }
    }
}
