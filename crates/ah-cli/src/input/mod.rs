//! The item file of a command, and its options.

mod about;
mod counted;
mod flags;
mod given;
mod grouping;
mod items;
mod loaded;
mod padding;

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

pub use about::About;
use ah_core::Fraction;
use ah_instances::{DecimalMark, Format, Options, Reader, Unit};
use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use given::Given;
pub use grouping::Group;
pub use items::{Items, PART, Part};
pub(crate) use loaded::with_sizes;
pub use loaded::{Held, Loaded};
use same_file::Handle;

use crate::output;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Input")]
#[group(skip)]
pub struct Args {
    /// The items: a list, table, workbook, JSON or benchmark file, also in gzip [default: standard input]
    #[arg(help_heading = "Arguments")]
    file: Option<PathBuf>,
    /// The size of a bin, such as 150, 2/3, 16ft, 4.7GB or 80:00 [default: the file's own, else 1]
    #[arg(short, long, value_name = "C", allow_negative_numbers = true)]
    capacity: Option<Given>,
    /// The size column of a table or field of JSON objects, by name or by position from 1
    #[arg(long, value_name = "NAME-or-N")]
    column: Option<String>,
    /// The column that says how many items each row stands for [default: one named like qty, unless --column is given]
    #[arg(long, value_name = "NAME-or-N")]
    quantity: Option<String>,
    /// Let only rows that agree in this column share a bin; it may be given several times
    #[arg(long, value_name = "NAME-or-N")]
    group_by: Vec<String>,
    /// The sheet of a workbook [default: the first with sizes]
    #[arg(long, value_name = "NAME-or-N")]
    sheet: Option<String>,
    /// The unit of sizes that are written without one, such as mm or B
    #[arg(long, value_name = "U")]
    unit: Option<Unit>,
    /// Room between neighbours in a bin, such as a saw cut
    #[arg(long, value_name = "G", allow_negative_numbers = true)]
    gap: Option<Given>,
    /// Pad each size to a multiple of this
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    round_up: Option<Given>,
    /// The layout, instead of detecting it
    #[arg(long, value_name = "F", ignore_case = true, value_parser = formats())]
    input_format: Option<Format>,
    /// The separator of a table: one character, or "tab"
    #[arg(long, value_name = "D", value_parser = delimiter)]
    delimiter: Option<u8>,
    /// The decimal mark, which settles numbers such as 1,234
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,
    /// The text encoding if it is not UTF-8 or UTF-16, such as windows-1251 or shift_jis
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// What to do with a size that is too large, negative or no number
    #[arg(long, value_name = "ACTION", default_value = "error")]
    oversize: Oversize,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Mark {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Oversize {
    /// Stop with exit status 2
    Error,
    /// Leave it out, and report it
    Skip,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let find = |name: String| {
        Format::ALL.iter().copied().find(|format| format.name().eq_ignore_ascii_case(&name))
    };
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(move |name| find(name).ok_or("no such format"))
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(byte),
        _ => Err("give one ASCII character other than a quotation mark, or \"tab\""),
    }
}

impl Args {
    fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| *path != Path::new("-"))
    }

    pub fn name(&self) -> String {
        self.path().map_or("standard input".into(), |path| path.display().to_string())
    }

    fn capacity(&self) -> Option<&ah_instances::Measure> {
        self.capacity.as_ref().map(|given| &given.measure)
    }

    pub fn is_grouped(&self) -> bool {
        !self.group_by.is_empty()
    }

    pub fn place(&self, line: u64) -> String {
        format!("{}: line {line}", self.name())
    }

    /// The file or standard input, without a buffer of its own.
    pub fn open(&self) -> Result<File> {
        let file = self.path().map_or_else(standard_input, File::open);
        file.with_context(|| format!("cannot open {}", self.name()))
    }

    /// Whether the input is the file at this path under any name, or else that of standard output.
    pub fn is_at(&self, path: Option<&Path>) -> bool {
        let input = self.path().map_or_else(|| output::regular(Handle::stdin()), output::identity);
        input.is_some()
            && input == path.map_or_else(|| output::regular(Handle::stdout()), output::identity)
    }

    /// Refuses an output that would destroy the input, or that the input would be read back from.
    pub fn keep_from(&self, output: Option<&Path>) -> Result<()> {
        ensure!(
            !self.is_at(output::file_of(output)),
            "the output would overwrite the input, {}; name another file",
            self.name()
        );
        Ok(())
    }

    pub fn items<'a>(&'a self, bytes: impl Read + 'a) -> Result<Items<'a>> {
        self.read(bytes, false)
    }

    fn read<'a>(&'a self, bytes: impl Read + 'a, is_quiet: bool) -> Result<Items<'a>> {
        if let Some(capacity) = self.capacity() {
            ensure!(capacity.value > Fraction::ZERO, "--capacity must be positive, not {capacity}");
        }
        let reader = Reader::new(bytes, &self.options());
        let reader = reader.map_err(|error| anyhow::anyhow!(error.message(flags::flag)));
        Items::new(reader.with_context(|| self.name())?, self, is_quiet)
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        (options.format, options.delimiter) = (self.input_format, self.delimiter);
        (options.column, options.quantity) = (self.column.clone(), self.quantity.clone());
        (options.sheet, options.encoding) = (self.sheet.clone(), self.encoding.clone());
        (options.capacity, options.unit) = (self.capacity().cloned(), self.unit);
        options.labels = self.group_by.clone();
        options.decimal_mark = self.decimal.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        options
    }
}

fn standard_input() -> io::Result<File> {
    #[cfg(unix)]
    return std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned().map(File::from);
    #[cfg(windows)]
    return std::os::windows::io::AsHandle::as_handle(&io::stdin())
        .try_clone_to_owned()
        .map(File::from);
}
