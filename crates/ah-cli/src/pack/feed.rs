//! The bytes of the input. It tells before it waits for more, and a signal can end it.

use std::{
    fs::File,
    io::{self, Read},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

pub(super) struct Feed<F> {
    file: File,
    may_wait: bool,
    before_wait: F,
    stop: Option<Arc<AtomicBool>>,
    is_cut: AtomicBool,
}

impl<F: Fn()> Feed<F> {
    pub fn new(file: File, stop: Option<Arc<AtomicBool>>, before_wait: F) -> Self {
        let may_wait = !file.metadata().is_ok_and(|about| about.is_file());
        Self { file, may_wait, before_wait, stop, is_cut: false.into() }
    }

    /// Fails if a signal has come. That is no end of the input, which would complete a cut-off line.
    pub fn go_on(&self) -> io::Result<()> {
        let is_cut = self.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed));
        self.is_cut.store(is_cut, Ordering::Relaxed);
        if is_cut { Err(io::Error::other("stopped by a signal")) } else { Ok(()) }
    }

    /// Whether [`Feed::go_on`] has failed, and so is the cause of the reader's error.
    pub fn is_cut(&self) -> bool {
        self.is_cut.load(Ordering::Relaxed)
    }
}

impl<F: Fn()> Read for &Feed<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A signal counts only between reads, so that no byte is read and then dropped.
        self.go_on()?;
        if self.may_wait && is_ready(&self.file, 0) != Some(true) {
            (self.before_wait)();
            while self.stop.is_some() && is_ready(&self.file, 50) == Some(false) {
                self.go_on()?;
            }
        }
        (&self.file).read(buffer)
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
