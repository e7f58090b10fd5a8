//! `ah pack`.

mod answers;
mod conveyor;
mod feed;
mod groups;
mod rows;
mod run;
mod state;
mod summary;
mod tally;

use std::{
    cell::RefCell,
    fs::File,
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use ah_core::Algorithm;
use ah_instances::{Format as Layout, Note, Reader};
use answers::Answers;
use anyhow::{Result, ensure};
use feed::Feed;
pub use feed::Stopped;
use indicatif::ProgressBar;
use run::Run;
use state::StateFile;

use crate::{
    guarantee::{Choice, Chosen},
    input,
    output::{self, Output, progress, tell},
    signals,
};

const EXAMPLES: &str = "\
Examples:
  ah pack --capacity 30 examples/parcels.csv
  ah pack --capacity 6m --gap 3mm examples/cuts.csv --algorithm best-fit-decreasing --format csv
  ah pack --capacity 8192 examples/requests.jsonl --algorithm best-fit --open-bins 32 --format groups
  printf '0.6\\n1/3\\n' | ah pack --format bins --state packer.state";

/// Pack items into bins
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// What to print
    #[arg(short, long, default_value = "summary")]
    format: Format,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Go on from this file if it is there, and save to it at the end, on Ctrl-C and on SIGTERM
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// Tell adaptive how many items the whole stream has, or "all" to count the input first
    #[arg(long, value_name = "N", value_parser = expected)]
    expect: Option<Expected>,
    #[command(flatten)]
    input: input::Args,
    #[command(flatten)]
    choice: Choice,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// For people: bins, lower bound, fill and the proved guarantee
    Summary,
    /// A line per item with its bin, or - if it was skipped; a live pipe is answered item by item
    Bins,
    /// One object with the counts
    Json,
    /// The input's rows with a bin column
    Csv,
    /// A JSON line per bin as soon as it is finished, with its load and its items
    Groups,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Expected {
    Items(u64),
    All,
}

fn expected(text: &str) -> Result<Expected, &'static str> {
    let all = text.eq_ignore_ascii_case("all").then_some(Expected::All);
    all.or(text.parse().ok().map(Expected::Items)).ok_or("give a whole number, or \"all\"")
}

pub fn run(args: &Args) -> Result<()> {
    let mut chosen = args.choice.load()?;
    let algorithm = chosen.setup.algorithm();
    match args.expect {
        Some(_) if algorithm != Algorithm::Adaptive => {
            tell("warning", format_args!("{algorithm} has no use for --expect"));
        }
        Some(Expected::Items(items)) => chosen.setup = chosen.setup.with_expected_items(items),
        _ => {}
    }
    args.check_files(&chosen)?;
    let state = args.state.as_deref().map(StateFile::open).transpose()?;
    state.iter().for_each(|state| state.keep_parameters(&mut chosen));
    let outcome = pack(args, &chosen, state.as_ref());
    if let (Some(state), Err(error)) = (&state, &outcome)
        && !error.is::<Stopped>()
    {
        tell("note", format_args!("{} is as it was, without the items of this run", state.name()));
    }
    outcome
}

fn pack(args: &Args, chosen: &Chosen, state: Option<&StateFile>) -> Result<()> {
    let answers = RefCell::new(Answers::new(args.format, Output::open(args.output.as_deref())?));
    let counts_first =
        args.expect == Some(Expected::All) && chosen.setup.algorithm() == Algorithm::Adaptive;
    let (file, counts) =
        if counts_first { args.input.counted()? } else { (args.input.open()?, Vec::new()) };
    let bar = args.progress(&file);
    let stop = state.map(|_| signals::stop_flag()).transpose()?;
    let feed = Feed::new(file, &answers, stop.clone());
    let may_wait = feed.may_wait;
    let items = args.input.items(bar.wrap_read(feed)).map_err(feed::as_stop)?;
    if !args.gives_all_back(&items.reader) {
        args.input.keep_from(args.output.as_deref())?;
    }

    let mut run = Run::new(items, &answers, stop, may_wait);
    let ending = run.pack_all(&chosen.setup, &counts, state)?;
    bar.finish_and_clear();
    let report = match args.format {
        Format::Summary => summary::for_people(&run.tallies, chosen, &run.items),
        Format::Json => summary::json(&run.tallies, chosen, &run.items),
        Format::Bins | Format::Csv | Format::Groups => String::new(),
    };
    drop(run);
    // The answers go first: a state must never hold an item whose bin nobody was told.
    answers.into_inner().finish(&report)?;
    if let Some((file, state)) = state.zip(ending.state) {
        file.save(&state)?;
    }
    ending.stopped.map_or(Ok(()), |stopped| Err(stopped.into()))
}

impl Args {
    /// Refuses to write onto anything that the run reads or writes besides.
    fn check_files(&self, chosen: &Chosen) -> Result<()> {
        let output = output::file_of(self.output.as_deref());
        if self.format != Format::Csv || output.is_none_or(output::is_standard_output) {
            self.input.keep_from(output)?;
        }
        if let Some(source) = &chosen.source {
            output::keep_set_from(source, output)?;
        }
        let Some(state) = &self.state else { return Ok(()) };
        let algorithm = chosen.setup.algorithm();
        ensure!(
            algorithm.is_online(),
            "--state needs an online algorithm, and {algorithm} is offline"
        );
        let is_output = output
            .map_or(output::is_standard_output(state), |output| output::is_same(output, state));
        ensure!(
            state != Path::new("-") && !is_output && !self.input.is_at(state),
            "--state needs a file of its own, not the input or the output"
        );
        Ok(())
    }

    /// Whether the output has all that the input has, so that it may take its place.
    fn gives_all_back(&self, reader: &Reader<'_>) -> bool {
        self.format == Format::Csv
            && self.state.is_none()
            && matches!(reader.format(), Layout::Csv | Layout::Tsv | Layout::List | Layout::Listing)
            && !reader.is_compressed()
            && reader.quantity_column().is_none()
            && !reader.notes().iter().any(|note| matches!(note, Note::Title { .. }))
    }

    /// A bar would get in the way of typing, or of answers on the same terminal.
    fn progress(&self, input: &File) -> ProgressBar {
        let answers_show = !matches!(self.format, Format::Summary | Format::Json)
            && self.output.is_none()
            && io::stdout().is_terminal();
        let length = input.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        if answers_show || input.is_terminal() {
            ProgressBar::hidden()
        } else {
            progress("packing", length)
        }
    }
}
