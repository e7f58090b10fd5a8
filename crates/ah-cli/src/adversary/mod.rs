//! `ah adversary`.

mod report;

use std::path::PathBuf;

use ah_core::{Cap, Fraction};
use ah_instances::adversary::{Construction, Play};
use ah_job::Method;
use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::{
    Unproved,
    choice::Choice,
    guarantee, memory,
    output::{self, Output, progress},
};

const EXAMPLES: &str = "\
Examples:
  ah adversary --algorithm best-fit
  ah adversary --all --construction zhang
  ah adversary --algorithm first-fit --format orlib | ah pack --algorithm first-fit";

/// The memory to ask for, for each item of a batch. The hungriest packers take two thirds of it.
const BYTES_AN_ITEM: u64 = 256;

/// Play the known lower bounds against an online algorithm
#[derive(clap::Args)]
#[command(
    after_help = EXAMPLES,
    mut_arg("time", |option| option.hide(true)),
    mut_arg(Cap::MaxItems.name(), |option| option.hide(true)),
)]
pub struct Args {
    /// Play against every online algorithm, and three guarded ones
    #[arg(long, conflicts_with_all = ["algorithm", "guard", "time"])]
    #[arg(conflicts_with_all = Cap::ALL.iter().map(|cap| cap.name()))]
    all: bool,
    /// Play only these [default: all of them]
    #[arg(long, value_name = "C", value_delimiter = ',', ignore_case = true, value_parser = constructions())]
    construction: Vec<Construction>,
    /// The items of each size, rounded up until the optimal bins come out even; zhang always has 6
    #[arg(short = 'n', long, value_name = "N", default_value_t = 100_000)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=Construction::MAX_BATCH))]
    batch: u64,
    /// What to print
    #[arg(short, long, default_value = "summary")]
    format: Format,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For people: the ratio that was forced, beside the floor and the proved ratio
    #[value(aliases = ["table", "text"])]
    Summary,
    /// For programs, with the bins after every batch
    Json,
    /// The inputs that were played, each up to its worst moment, for `ah pack`
    Orlib,
}

fn constructions() -> impl TypedValueParser<Value = Construction> {
    let names = Construction::ALL.iter().map(|construction| construction.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Construction>())
}

/// One construction against one method.
struct Round<'a> {
    construction: Construction,
    method: &'a Method,
    play: Play,
}

pub fn run(args: &Args) -> Result<()> {
    let methods = args.methods()?;
    let mut output = Output::open(args.output.as_deref())?;
    let rounds = args.play(&methods)?;
    match args.format {
        Format::Summary => report::table(&rounds, &mut output),
        Format::Json => report::json(&rounds, &mut output),
        Format::Orlib => report::inputs(&rounds, &mut output),
    }?;
    output.finish()?;
    rounds.iter().try_for_each(Round::check_guarantee)
}

impl Args {
    fn methods(&self) -> Result<Vec<Method>> {
        let methods = if self.all {
            let every = self.choice.settings().every_method()?;
            every.into_iter().filter(|method| method.strategy().is_online()).collect()
        } else {
            vec![self.choice.method(None)?]
        };
        for method in &methods {
            let strategy = method.strategy();
            ensure!(
                strategy.is_online(),
                "the adversary needs an online algorithm, and {strategy} is offline"
            );
            ensure!(
                method.setup().max_items().is_none(),
                "the adversary takes no --max-items, since its optimum has no such cap"
            );
            let keep = |set| output::keep_set_from(set, self.output.as_deref());
            method.parameters_name().map_or(Ok(()), keep)?;
        }
        Ok(methods)
    }

    fn play<'a>(&self, methods: &'a [Method]) -> Result<Vec<Round<'a>>> {
        ensure!(
            memory::can_hold(self.batch * BYTES_AN_ITEM),
            "batches of {} items are too long for the memory at hand",
            self.batch
        );
        let is_chosen = |it: &_| self.construction.is_empty() || self.construction.contains(it);
        let chosen = Vec::from_iter(Construction::ALL.iter().copied().filter(is_chosen));
        let bar = progress("playing", Some((chosen.len() * methods.len()) as u64));
        let mut rounds = Vec::new();
        for construction in chosen {
            for method in methods {
                bar.set_message(guarantee::name(method));
                let mut packer = method.setup().build(construction.capacity())?;
                let play = construction.play(&mut packer, self.batch)?;
                rounds.push(Round { construction, method, play });
                bar.inc(1);
            }
        }
        Ok(rounds)
    }
}

impl Round<'_> {
    /// By how many bins the worst moment is above the proved ratio times the optimum, if it is.
    fn beyond_ratio(&self) -> Option<Fraction> {
        let worst = self.play.worst();
        let allowed = self.method.guarantee().ratio()? * Fraction::from(worst.optimum);
        Some(Fraction::from(worst.bins) - allowed).filter(|beyond| *beyond > Fraction::ZERO)
    }

    fn check_guarantee(&self) -> Result<()> {
        let (name, guarantee) = (guarantee::name(self.method), self.method.guarantee());
        let both = self.beyond_ratio().zip(guarantee.constant());
        ensure!(
            both.is_none_or(|(beyond, constant)| beyond <= *constant),
            Unproved(format!("{} breaks the guarantee of {name}: {guarantee}", self.construction))
        );
        Ok(())
    }
}
