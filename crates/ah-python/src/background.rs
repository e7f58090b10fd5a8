//! Long work that lets other Python threads run, and answers Ctrl-C.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use pyo3::{exceptions::PyRuntimeError, prelude::*};

/// How long a signal waits at most.
const POLL: Duration = Duration::from_millis(20);
/// How many items a loop over Python objects takes between two pauses.
const STRIDE: u64 = 1 << 16;
/// How long a pause lasts. A GIL that is taken back at once is gone before a waiting thread has woken.
const PAUSE: Duration = Duration::from_micros(50);

/// Tells work that nobody waits for it any more.
#[derive(Default)]
pub struct Stop(AtomicBool);

impl Stop {
    #[inline]
    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Does the work on another thread. A signal handler that raises ends the wait at once, and work
/// that does not look at its [`Stop`] then runs to its end unheard.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Stop) -> T + Send + 'static,
) -> PyResult<T> {
    let (stop, (sender, receiver)) = (Arc::new(Stop::default()), mpsc::channel());
    let seen = Arc::clone(&stop);
    thread::Builder::new().spawn(move || drop(sender.send(work(&seen))))?;
    let outcome = py.detach(move || {
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => {
                    Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()))?
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the work ended without a result"));
                }
            }
        }
    });
    stop.0.store(true, Ordering::Relaxed);
    outcome
}

/// For a loop that needs the GIL: now and then, gives other threads and signal handlers a turn.
#[inline]
pub fn pause(py: Python<'_>, round: u64) -> PyResult<()> {
    if round % STRIDE == STRIDE - 1 {
        py.detach(|| thread::sleep(PAUSE));
        py.check_signals()?;
    }
    Ok(())
}
