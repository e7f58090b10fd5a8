//! Choosing an algorithm on the command line, and the guarantee that holds for the choice.

use std::cell::OnceCell;

use ah_certificate::CheckedSet;
use ah_core::{Algorithm, Fraction, Guarantee, GuardSettings, Setup};
use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::{output::tell, sets::load_checked, text::printable};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Algorithm")]
pub struct Choice {
    /// The packing algorithm; those that end in "decreasing" are offline
    #[arg(short, long, value_name = "A", default_value_t, ignore_case = true, value_parser = algorithms())]
    pub algorithm: Algorithm,
    /// Put the online algorithm under the guard, which gives it a proved worst case
    #[arg(long)]
    pub guard: bool,
    /// Keep at most so many bins open, and close the fullest to make way [for first-fit, best-fit and adaptive]
    #[arg(long, value_name = "K")]
    open_bins: Option<u64>,
    /// Close a bin at so many items [for next-, first-, best-, worst- and almost-worst-fit, and adaptive]
    #[arg(long, value_name = "N")]
    max_items: Option<u64>,
    #[command(flatten)]
    pub settings: Settings,
}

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
    /// The k of Harmonic-k
    #[arg(long, value_name = "K", default_value_t = 12)]
    classes: u32,
    /// What `parameters` names. It is read and checked once, for all algorithms.
    #[arg(skip)]
    given: OnceCell<CheckedSet>,
}

fn algorithms() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::ALL.iter().map(|algorithm| algorithm.name()))
        .try_map(|name| name.parse::<Algorithm>())
}

/// A choice with its files loaded.
pub struct Chosen {
    pub setup: Setup,
    /// Where the parameters come from, if Advanced Harmonic takes part.
    pub source: Option<String>,
    /// Their certificate passed the checker's work limit.
    is_unchecked: bool,
}

impl Choice {
    pub fn load(&self) -> Result<Chosen> {
        let Settings { parameters, fill, slack, .. } = &self.settings;
        ensure!(
            self.guard || (fill.is_none() && slack.is_none()),
            "--fill and --slack need --guard"
        );
        ensure!(
            self.algorithm.is_online() || !self.guard,
            "--guard needs an online algorithm, and {} is offline",
            self.algorithm
        );
        let mut chosen = self.settings.load(self.algorithm, self.guard)?;
        if let Some(open_bins) = self.open_bins {
            chosen.setup = chosen.setup.with_open_bins(open_bins);
        }
        if let Some(max_items) = self.max_items {
            chosen.setup = chosen.setup.with_max_items(max_items);
        }
        chosen.setup.check()?;
        if parameters.is_some() && chosen.source.is_none() {
            tell(
                "warning",
                format_args!("{} has no use for --parameters without --guard", self.algorithm),
            );
        }
        let has_reserves = |set: &CheckedSet| !set.parameters.reserves().is_empty();
        if chosen.setup.guard().is_some() && self.settings.given.get().is_some_and(has_reserves) {
            tell("note", "the guard runs these parameters without their reserves");
        }
        Ok(chosen)
    }
}

impl Settings {
    pub fn load(&self, algorithm: Algorithm, guarded: bool) -> Result<Chosen> {
        let usual = GuardSettings::default();
        let guard = GuardSettings::new(
            self.fill.clone().unwrap_or(usual.fill().clone()),
            self.slack.unwrap_or(usual.slack()),
        )?;
        let setup = Setup::new(algorithm).with_harmonic_classes(self.classes);
        let setup = if guarded { setup.guarded(guard) } else { setup };
        let usual_source = if setup.guard().is_some() { "guard" } else { "paper" };
        let source = setup.parameters().map(|_| self.parameters.as_deref().unwrap_or(usual_source));
        let given =
            self.parameters.as_deref().and(source).map(|source| self.given(source)).transpose()?;
        Ok(Chosen {
            is_unchecked: given.is_some_and(|given| given.unchecked.is_some()),
            setup: given.map_or(setup.clone(), |given| given.apply(setup)),
            source: source.map(printable),
        })
    }

    fn given(&self, source: &str) -> Result<&CheckedSet> {
        if let Some(given) = self.given.get() {
            return Ok(given);
        }
        let given = load_checked(source)?;
        Ok(self.given.get_or_init(|| given))
    }
}

impl Chosen {
    pub fn name(&self) -> String {
        let guarded = if self.setup.guard().is_some() { "guarded " } else { "" };
        format!("{guarded}{}", self.setup.algorithm())
    }

    pub fn guarantee(&self) -> Guarantee {
        if self.is_unchecked { Guarantee::Uncertified } else { self.setup.guarantee() }
    }

    /// The guarantee for an input of so many instances, or how to get one.
    pub fn statement(&self, instances: usize) -> String {
        let source = self.source.as_deref().unwrap_or_default();
        match self.guarantee() {
            Guarantee::Unguarded => "none without --guard".into(),
            Guarantee::Uncertified if self.is_unchecked => {
                format!(
                    "none: checking {source} passes the work limit; try `ah verify --work-limit`"
                )
            }
            Guarantee::Uncertified => {
                let fill = self.setup.guard().map(|guard| format!(" --fill {}", guard.fill()));
                format!(
                    "none is certified; run `ah prove --parameters {source}{} --output mine.ron` and pack with --parameters mine.ron",
                    fill.unwrap_or_default()
                )
            }
            holds if holds.ratio().is_some() && instances > 1 => {
                format!("{holds}, for each instance by itself")
            }
            guarantee => guarantee.to_string(),
        }
    }

    pub fn guarantee_json(&self, instances: usize) -> serde_json::Value {
        let guarantee = self.guarantee();
        serde_json::json!({
            "ratio": guarantee.ratio(),
            "constant": guarantee.constant(),
            "statement": self.statement(instances),
        })
    }

    /// What to run for fewer bins, if Advanced Harmonic is more than a tenth above the lower bound.
    pub fn advice(&self, bins: u64, lower_bound: u64) -> Option<&'static str> {
        let is_far = bins > lower_bound.saturating_add((lower_bound / 10).max(1));
        (is_far && self.setup.algorithm() == Algorithm::AdvancedHarmonic).then_some(
            "Advanced Harmonic is built for the worst case; on ordinary input --algorithm adaptive --guard takes fewer bins",
        )
    }
}
