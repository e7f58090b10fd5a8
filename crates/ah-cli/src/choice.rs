//! Choosing an algorithm on the command line.

use std::time::Duration;

use ah_core::{Algorithm, Cap, Fraction};
use ah_job::{Error, Expect, Method, Options, ParameterSet, Strategy};
use anyhow::{Result, bail};
use clap::{
    ArgMatches, Command,
    builder::{PossibleValue, PossibleValuesParser, TypedValueParser},
};

use crate::{output::tell, sets};

const GUARDED: [Algorithm; 3] = [Algorithm::BestFit, Algorithm::SumOfSquares, Algorithm::Adaptive];

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Algorithm")]
pub struct Choice {
    /// The packing algorithm
    #[arg(short, long, value_name = "A", default_value_t, ignore_case = true, value_parser = algorithms())]
    algorithm: Strategy,
    /// Put the online algorithm under the guard, which gives it a proved worst case
    #[arg(long)]
    guard: bool,
    #[command(flatten)]
    caps: Caps,
    #[command(flatten)]
    settings: Settings,
}

/// The options that `ah compare` has too.
#[derive(Clone, clap::Args)]
pub struct Settings {
    /// Parameters of Advanced Harmonic: a file, a certificate, or paper, record or guard [default: paper; guard under the guard]
    #[arg(short, long, value_name = "P")]
    parameters: Option<String>,
    /// How full the guard wants the heuristic's bins on average [default: 9/10]
    #[arg(long, value_name = "F")]
    fill: Option<Fraction>,
    /// How many bins the guard allows beyond that [default: 64]
    #[arg(long, value_name = "K")]
    slack: Option<u64>,
    /// The k of Harmonic-k [default: 12]
    #[arg(long, value_name = "K")]
    classes: Option<u32>,
    /// How long fewest may search on each instance or group; Ctrl-C keeps the best so far [default: a fixed amount of work, a few seconds at most]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time: Option<Duration>,
}

pub fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

fn algorithms() -> impl TypedValueParser<Value = Strategy> {
    let values = Strategy::all().map(|it| PossibleValue::new(it.name()).help(it.help()));
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Strategy>())
}

impl Choice {
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The method with its parameters loaded.
    pub fn method(&self, expect: Option<Expect>) -> Result<Method> {
        let (algorithm, mut options) = (self.algorithm, self.settings.options(self.algorithm));
        (options.guard, options.caps, options.expect) = (self.guard, self.caps.0.clone(), expect);
        let method = match Method::new(&options) {
            Err(Error::NeedsGuard) => bail!("--fill and --slack need --guard"),
            Err(Error::UnusedTime(_)) => bail!("--time needs --algorithm fewest"),
            Err(_) if self.guard && !algorithm.is_online() => {
                bail!("--guard needs an online algorithm, and {algorithm} is offline")
            }
            method => method?,
        };
        if expect.is_some() && !method.setup().algorithm().takes_expected_items() {
            tell("warning", format_args!("{algorithm} has no use for --expect"));
        }
        if self.settings.parameters.is_some() && method.parameters_name().is_none() {
            tell(
                "warning",
                format_args!("{algorithm} has no use for --parameters without --guard"),
            );
            return Ok(method);
        }
        let Some(set) = self.settings.parameters()? else { return Ok(method) };
        if method.setup().guard().is_some() && !set.parameters().reserves().is_empty() {
            tell("note", "the guard runs these parameters without their reserves");
        }
        Ok(method.with_parameters(set)?)
    }
}

impl Settings {
    pub fn options(&self, algorithm: Strategy) -> Options {
        let mut options = Options::new(algorithm);
        (options.fill, options.slack) = (self.fill.clone(), self.slack);
        (options.classes, options.time) = (self.classes, self.time);
        options
    }

    /// Every algorithm, three guarded ones and `fewest`, each with the settings that it takes.
    pub fn every_method(&self) -> Result<Vec<Method>> {
        let plain = Algorithm::ALL.iter().map(|&algorithm| (algorithm.into(), false));
        let guarded = GUARDED.map(|algorithm| (algorithm.into(), true));
        let choices = plain.chain(guarded).chain([(Strategy::Fewest, false)]);
        let set = self.parameters()?;
        let methods = choices.map(|(algorithm, guard)| {
            let mut options = self.options(algorithm);
            (options.guard, options.time) =
                (guard, options.time.filter(|_| algorithm == Strategy::Fewest));
            (options.fill, options.slack) =
                (options.fill.filter(|_| guard), options.slack.filter(|_| guard));
            let method = Method::new(&options)?;
            let set = set.clone().filter(|_| method.parameters_name().is_some());
            set.into_iter().try_fold(method, Method::with_parameters)
        });
        Ok(methods.collect::<Result<_, _>>()?)
    }

    /// Reads and checks what `--parameters` names.
    pub fn parameters(&self) -> Result<Option<ParameterSet>> {
        self.parameters.as_deref().map(sets::load_checked).transpose()
    }
}

/// An option for each [`Cap`].
#[derive(Clone)]
struct Caps(Vec<(Cap, u64)>);

impl clap::Args for Caps {
    fn augment_args(command: Command) -> Command {
        command.args(Cap::ALL.iter().map(|&cap| {
            let takers = Strategy::all().filter(|it| it.takes(cap)).map(|it| it.name());
            let help = format!("{} [for {}]", cap.help(), takers.collect::<Vec<_>>().join(", "));
            let option = clap::Arg::new(cap.name()).long(cap.name().replace('_', "-")).help(help);
            option.value_name("N").value_parser(clap::value_parser!(u64))
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Caps {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |&cap: &Cap| Some((cap, *matches.get_one(cap.name())?));
        Ok(Self(Cap::ALL.iter().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|caps| *self = caps)
    }
}
