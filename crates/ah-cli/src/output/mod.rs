//! Where results, messages and progress go.

mod lock;
mod staged;

use std::{
    fmt::Display,
    fs,
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use ah_job::Source;
use anyhow::{Context, Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};
pub use lock::Lock;
use same_file::Handle;
pub use staged::{Fingerprint, Staged, sweep_beside};

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// The two forms of a report.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Style {
    /// For people
    #[value(aliases = ["table", "text"])]
    Summary,
    /// For programs
    Json,
}

/// Standard output, or a file that appears whole on [`Output::finish`] or not at all.
pub struct Output(BufWriter<Sink>);

enum Sink {
    Direct(Box<dyn Write>),
    Staged(Staged),
}

impl Output {
    /// No path, or `-`, is standard output.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let sink = match file_of(path) {
            None => Sink::Direct(Box::new(io::stdout())),
            Some(path) => {
                Sink::open(path).with_context(|| format!("cannot write {}", path.display()))?
            }
        };
        Ok(Self(BufWriter::with_capacity(1 << 16, sink)))
    }

    /// The file with all that was written so far, if it is one that is replaced whole.
    pub fn staged(&mut self) -> io::Result<Option<&mut Staged>> {
        self.flush()?;
        Ok(if let Sink::Staged(file) = self.0.get_mut() { Some(file) } else { None })
    }

    /// Ends the writing. A file is then whole, but does not have its name yet.
    pub fn close(mut self) -> Result<Option<Staged>> {
        self.flush()?;
        Ok(if let Sink::Staged(file) = self.0.into_parts().0 { Some(file) } else { None })
    }

    pub fn finish(self) -> Result<()> {
        Staged::commit(self.close()?.into_iter().collect())
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        if is_standard_output(path) {
            return Ok(Self::Direct(Box::new(io::stdout())));
        }
        // A device, a pipe, or a file that the shell has opened for us, must not be replaced.
        let target = behind_links(path)?;
        if is_descriptor(&target) || fs::metadata(path).is_ok_and(|about| !about.is_file()) {
            return Ok(Self::Direct(Box::new(fs::OpenOptions::new().append(true).open(path)?)));
        }
        Staged::new(target).map(Self::Staged)
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Direct(writer) => writer,
            Self::Staged(staged) => staged,
        }
    }
}

/// The file that an `--output` names, if it names one.
pub fn file_of(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}

/// What tells a regular file from all others, whatever its name. Pipes and devices are not opened.
pub fn identity(path: &Path) -> Option<Handle> {
    path.is_file().then(|| regular(Handle::from_path(path)))?
}

pub fn regular(handle: io::Result<Handle>) -> Option<Handle> {
    handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|about| about.is_file()))
}

/// Whether standard output goes to the regular file at this path.
pub fn is_standard_output(path: &Path) -> bool {
    identity(path).is_some_and(|file| Some(file) == regular(Handle::stdout()))
}

/// Whether two paths lead to one file, or will once it is there.
pub fn is_same(a: &Path, b: &Path) -> bool {
    let place = |path: &Path| {
        let path = behind_links(path).ok()?;
        Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?))
    };
    (identity(a).is_some() && identity(a) == identity(b))
        || (place(a).is_some() && place(a) == place(b))
}

/// Refuses an output that would destroy the file that `--parameters` or `--weights` names.
pub fn keep_set_from(source: &str, output: Option<&Path>) -> Result<()> {
    let is_file = Source::builtin(source).is_none();
    ensure!(
        !(is_file && file_of(output).is_some_and(|output| is_same(output, source.as_ref()))),
        "the output would overwrite {source}; name another file"
    );
    Ok(())
}

/// Where a path leads, even if nothing is there yet. It stops at an open descriptor.
pub fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) if !is_descriptor(&path) => path = path.with_file_name("").join(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Whether the path is like `/dev/fd/3` or `/proc/self/fd/2`.
fn is_descriptor(path: &Path) -> bool {
    let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok()).unwrap_or_default();
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

impl Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Writes a whole result.
pub fn write(path: Option<&Path>, content: impl AsRef<[u8]>) -> Result<()> {
    let mut output = Output::open(path)?;
    output.write_all(content.as_ref())?;
    output.finish()
}

/// A message on standard error. If that is closed, there is nobody to tell.
pub fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// A progress bar that shows only on a terminal, and clears itself when dropped.
pub fn progress(label: &'static str, length: Option<u64>) -> ProgressBar {
    let template = if length.is_some() {
        "{prefix} {bar:30} {percent}% {elapsed} {wide_msg}"
    } else {
        "{prefix} {spinner} {elapsed} {wide_msg}"
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length.unwrap_or(0))
        .with_style(style)
        .with_prefix(label)
        .with_finish(indicatif::ProgressFinish::AndClear)
}
