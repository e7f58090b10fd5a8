//! The bytes of the input: answers go out before it waits, and a signal can end the wait.

use std::{
    cell::RefCell,
    fs::File,
    io::{self, Read},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use ah_instances::{Cause, ReadError};

use super::Answers;

/// A signal has ended the input early. This alone gives the exit status of that signal.
#[derive(Debug, thiserror::Error)]
#[error("stopped by a signal {0}")]
pub struct Stopped(pub(super) String);

pub(super) struct Feed<'a> {
    file: File,
    pub may_wait: bool,
    answers: &'a RefCell<Answers>,
    stop: Option<Arc<AtomicBool>>,
}

impl<'a> Feed<'a> {
    pub fn new(file: File, answers: &'a RefCell<Answers>, stop: Option<Arc<AtomicBool>>) -> Self {
        let may_wait = !file.metadata().is_ok_and(|about| about.is_file());
        Self { file, may_wait, answers, stop }
    }
}

impl Read for Feed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let will_wait = self.may_wait && is_ready(&self.file, 0) != Some(true);
        self.answers.borrow_mut().flush(will_wait)?;
        // The flag is looked at only between reads, so that no byte is read and then dropped.
        while let Some(stop) = &self.stop {
            if stop.load(Ordering::Relaxed) {
                return Err(io::Error::other(Stopped("before the first item".into())));
            }
            if !self.may_wait || is_ready(&self.file, 50) != Some(false) {
                break;
            }
        }
        self.file.read(buffer)
    }
}

/// Whether a read would return at once, after waiting so many milliseconds, if the system tells.
#[cfg(unix)]
fn is_ready(file: &File, milliseconds: i32) -> Option<bool> {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    let patience = Timespec { tv_sec: 0, tv_nsec: (1_000_000 * milliseconds).into() };
    match poll(&mut [PollFd::new(file, PollFlags::IN)], Some(&patience)) {
        Err(rustix::io::Errno::INTR) => Some(false),
        ready => ready.ok().map(|count| count > 0),
    }
}

#[cfg(not(unix))]
fn is_ready(_: &File, _: i32) -> Option<bool> {
    None
}

/// The [`Stopped`] that an error of the reader stands for, or else the error as it is.
pub(super) fn as_stop(error: anyhow::Error) -> anyhow::Error {
    let stopped = match error.downcast_ref::<ReadError>().map(|error| &*error.cause) {
        Some(Cause::Io(cause)) => cause.get_ref().and_then(|inner| inner.downcast_ref::<Stopped>()),
        _ => None,
    };
    stopped.map(|stopped| Stopped(stopped.0.clone()).into()).unwrap_or(error)
}
