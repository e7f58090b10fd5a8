//! `ah pack`. Items flow one way: `read` → `run` → `answers`.

mod answers;
mod belt;
mod feed;
mod groups;
mod json;
mod numbering;
mod read;
mod rows;
mod run;
mod state;
mod summary;
mod table;

use std::{
    fs::File,
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use ah_job::{Expect, Method, Saved};
use answers::{Answers, Writer};
use anyhow::{Context, Result, ensure};
use indicatif::ProgressBar;
use read::Reading;
use run::{Outcome, Run};
use state::StateFile;
use summary::Summary;

use crate::{
    choice::Choice,
    input,
    output::{self, Output, Staged, progress, tell},
    plan::Plan,
    signals,
};

const EXAMPLES: &str = "\
Examples:
  ah pack --capacity 30 examples/parcels.csv
  ah pack --capacity 6m --gap 3mm examples/cuts.csv --algorithm fewest --format plan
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
    /// In --format csv, add a column that numbers the pieces of each row from 1
    #[arg(long)]
    number_pieces: bool,
    /// Go on from this file if it is there, and save to it at the end, on Ctrl-C and on SIGTERM
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// The input begins with item N of the state's stream, counted from 0. This makes a retry safe
    #[arg(long, value_name = "N", requires = "state")]
    position: Option<u64>,
    /// Tell adaptive how many items the whole stream has, or "all" to count the input first
    #[arg(long, value_name = "N", value_parser = expected)]
    expect: Option<Expect>,
    #[command(flatten)]
    input: input::Args,
    #[command(flatten)]
    choice: Choice,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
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
    /// To print and cut from: each distinct bin once, with its repeats, pieces and offcut
    Plan,
}

impl Format {
    /// Whether it is written at the end, and not item by item.
    fn is_report(self) -> bool {
        matches!(self, Self::Summary | Self::Json | Self::Plan)
    }
}

/// How a run without an error has ended.
pub enum Ending {
    Done,
    Signal,
}

fn expected(text: &str) -> Result<Expect, &'static str> {
    let all = text.eq_ignore_ascii_case("all").then_some(Expect::All);
    all.or(text.parse().ok().map(Expect::Items)).ok_or("give a whole number, or \"all\"")
}

pub fn run(args: &Args) -> Result<Ending> {
    let method = args.choice.method(args.expect)?;
    ensure!(
        !args.number_pieces || args.format == Format::Csv,
        "--number-pieces needs --format csv"
    );
    args.check_files(&method)?;
    let Some(path) = &args.state else { return pack(args, &method, None) };
    let state = StateFile::open(path, args.position).with_context(|| path.display().to_string())?;
    let former = state.saved.as_ref().and_then(|saved| method.former(saved));
    let names = former.as_ref().and_then(Method::parameters_name).zip(method.parameters_name());
    if let Some((set, name)) = names {
        tell("note", format_args!("{} goes on with {set}, the former {name}", state.name()));
    }
    pack(args, &former.unwrap_or(method), Some(&state)).inspect_err(|_| {
        tell("note", format_args!("{} is as it was, without the items of this run", state.name()));
    })
}

fn pack(args: &Args, method: &Method, state: Option<&StateFile>) -> Result<Ending> {
    let mut output = Output::open(args.output.as_deref())?;
    let replaces_input = args.replaces_input(&mut output)?;
    let goes_on = state.map_or(Ok(false), |state| state.keep_answers(args.format, &mut output))?;
    let known = state.map_or(0, |state| state.known);
    let (file, counts) = match method.expects_all() {
        true => args.input.counted(known)?,
        false => (args.input.open()?, Vec::new()),
    };
    let (bar, is_held) = (args.progress(&file), !method.strategy().is_online());
    let is_whole = state.is_none() && file.metadata().is_ok_and(|about| about.is_file());
    let (input, row) = (args.input.clone(), rows::needed_by(args.format));
    let reading = Reading { input, only: None, known, row, is_held, bar: bar.clone() };
    let mut events = reading.start(file, state.map(|_| signals::stop_flag()).transpose()?)?;

    let packed = events.begin().and_then(|about| {
        let Some(about) = about else { return Ok(None) };
        let mut answers = Answers::new(args.format, args.number_pieces, output, about);
        if let Writer::Table(table) = &mut answers.writer {
            table.prepare(goes_on, replaces_input);
        }
        let outcome = Outcome::default();
        let run = Run { method, counts, state, events, answers: &mut answers, bar: &bar, outcome };
        Ok(run.pack_all()?.map(|outcome| (outcome, answers)))
    });
    bar.finish_and_clear();
    let Some((Outcome { packed, saved, signal }, mut answers)) = packed? else {
        tell("error", "stopped by a signal before the first item");
        return Ok(Ending::Signal);
    };
    let sections = answers.take_sections();
    let summary = Summary { all: &packed, method, about: &answers.about, is_whole };
    answers.finish(&match args.format {
        Format::Summary => summary.for_people(),
        Format::Json => summary.json(),
        Format::Plan => summary.with_plan(&Plan::new(sections, summary.about)),
        _ => String::new(),
    })?;
    if let (Writer::Table(table), Some(path), true) =
        (&answers.writer, &args.output, replaces_input)
    {
        ensure!(
            table.has_all_of(path)?,
            "the output would overwrite the input, {}, and does not have all of it as it is, such \
             as comments, titles or its encoding; name another file",
            args.input.name()
        );
    }
    let end = saved.as_ref().map_or(0, Saved::position);
    args.commit(answers.output.close()?, state.zip(saved))?;
    let Some(last) = signal else { return Ok(Ending::Done) };
    let count = end - state.and_then(|state| state.saved.as_ref()).map_or(0, Saved::position);
    let last = last.map_or(String::new(), |place| format!(", the last from {place}"));
    let next = format!("the state is saved, and the next item has the position {end}");
    tell("error", format_args!("stopped by a signal after {count} items{last}; {next}"));
    Ok(Ending::Signal)
}

/// The plan for one instance of the input, counted from 1, and the name of that.
pub fn plan(input: &input::Args, method: &Method, only: usize) -> Result<(Plan, Option<String>)> {
    let (row, bar) = (rows::needed_by(Format::Plan), ProgressBar::hidden());
    let reading = Reading {
        input: input.clone(),
        only: Some(only),
        known: 0,
        row,
        is_held: true,
        bar: bar.clone(),
    };
    let mut events = reading.start(input.open()?, None)?;
    let about = events.begin()?.context("the input was not read")?;
    let mut answers = Answers::new(Format::Plan, false, Output::open(None)?, about);
    let (counts, outcome) = (Vec::new(), Outcome::default());
    let run =
        Run { method, counts, state: None, events, answers: &mut answers, bar: &bar, outcome };
    let name = run.pack_all()?.and_then(|outcome| outcome.packed.into_iter().next()?.name);
    Ok((Plan::new(answers.take_sections(), &answers.about), name))
}

impl Args {
    /// Refuses to write onto anything that the run reads or writes besides.
    fn check_files(&self, method: &Method) -> Result<()> {
        let output = output::file_of(self.output.as_deref());
        method.parameters_name().map_or(Ok(()), |name| output::keep_set_from(name, output))?;
        let Some(state) = &self.state else { return Ok(()) };
        ensure!(!self.input.is_grouped(), "--state keeps one packer, and --group-by needs several");
        ensure!(
            self.format != Format::Plan,
            "a plan shows whole bins, and with --state a run has only part of them; use --format groups"
        );
        let algorithm = method.strategy();
        ensure!(
            algorithm.is_online(),
            "--state needs an online algorithm, and {algorithm} is offline"
        );
        let is_output = output
            .map_or(output::is_standard_output(state), |output| output::is_same(output, state));
        ensure!(
            state != Path::new("-") && !is_output && !self.input.is_at(Some(state)),
            "--state needs a file of its own, not the input or the output"
        );
        Ok(())
    }

    /// Whether the output is to take the input's place. Only a table of all the rows may.
    fn replaces_input(&self, output: &mut Output) -> Result<bool> {
        if self.format == Format::Csv && self.state.is_none() && output.staged()?.is_some() {
            return Ok(self.input.is_at(self.output.as_deref()));
        }
        self.input.keep_from(self.output.as_deref()).map(|()| false)
    }

    /// Gives the files their names. The answers go first: a state must never hold an item whose bin
    /// nobody was told. A run that only repeats an earlier one replaces no file.
    fn commit(&self, output: Option<Staged>, state: Option<(&StateFile, Saved)>) -> Result<()> {
        let Some((file, saved)) = state else { return Staged::commit(Vec::from_iter(output)) };
        if file.known > 0 {
            let (name, known) = (file.name(), file.known);
            tell("note", format_args!("{name} has the input's first {known} items already"));
        }
        if file.had_all(&saved) {
            let is_missing = self.output.as_ref().is_some_and(|path| !path.exists());
            return Staged::commit(Vec::from_iter(output.filter(|_| is_missing)));
        }
        let state = file.stage(saved, self.format, output.as_ref())?;
        Staged::commit(output.into_iter().chain(state).collect())
    }

    /// A bar would get in the way of typing, or of answers on the same terminal.
    fn progress(&self, input: &File) -> ProgressBar {
        let answers_show =
            !self.format.is_report() && self.output.is_none() && io::stdout().is_terminal();
        let length = input.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        if answers_show || input.is_terminal() {
            ProgressBar::hidden()
        } else {
            progress("packing", length)
        }
    }
}
