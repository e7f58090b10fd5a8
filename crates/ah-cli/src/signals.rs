//! What Ctrl-C, SIGTERM and a hang-up do.
//!
//! They end the process as usual, but remove its temporary files first. A command that has work to
//! save takes the [`stop_flag`]: then the first signal only sets it, and the second ends the process.

use std::{
    fs, io,
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
};

/// What the thread that gets the signals shares with the others.
struct Watch {
    caught: Vec<i32>,
    temporary: Vec<PathBuf>,
    stop: Option<Arc<AtomicBool>>,
    first: Option<i32>,
}

static WATCH: Mutex<Watch> =
    Mutex::new(Watch { caught: Vec::new(), temporary: Vec::new(), stop: None, first: None });

fn watch() -> MutexGuard<'static, Watch> {
    WATCH.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A flag that the first signal sets, instead of ending the process.
pub fn stop_flag() -> io::Result<Arc<AtomicBool>> {
    let mut watch = watch();
    let stop = watch.stop.get_or_insert_default().clone();
    system::catch(&mut watch)?;
    Ok(stop)
}

/// The exit status that tells of the signal that set the flag, as a shell would.
pub fn exit_status() -> Option<u8> {
    watch().first.and_then(|signal| (128 + signal).try_into().ok())
}

/// A file that is removed when this is dropped, or when a signal ends the process.
pub struct Temporary(PathBuf);

impl Temporary {
    /// `create` makes the file, and tells its path.
    pub fn create<T>(create: impl FnOnce() -> io::Result<(T, PathBuf)>) -> io::Result<(T, Self)> {
        // No signal is acted on between the creation and the entry in the list.
        let mut watch = watch();
        system::catch(&mut watch)?;
        let (file, path) = create()?;
        watch.temporary.push(path.clone());
        Ok((file, Self(path)))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut watch = watch();
        // It is gone already if it was renamed.
        let _ = fs::remove_file(&self.0);
        watch.temporary.retain(|path| *path != self.0);
    }
}

fn on_signal(signal: i32) {
    let mut watch = watch();
    if let Some(stop) = watch.stop.clone().filter(|_| watch.first.is_none()) {
        watch.first = Some(signal);
        return stop.store(true, Ordering::Relaxed);
    }
    for path in &watch.temporary {
        let _ = fs::remove_file(path);
    }
    #[cfg(unix)]
    if watch.stop.is_none() {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
    std::process::exit(128 + signal);
}

#[cfg(unix)]
mod system {
    use std::{fs, io, thread};

    use signal_hook::{
        consts::{SIGHUP, SIGINT, SIGTERM},
        iterator::Signals,
    };

    use super::{Watch, on_signal};

    /// A signal that the parent told us to ignore stays ignored, as a hang-up under `nohup`. But a
    /// command that can stop well does so on SIGINT and SIGTERM even in the background of a script.
    pub(super) fn catch(watch: &mut Watch) -> io::Result<()> {
        let is_wanted = |signal: i32| match ignored() {
            _ if signal != SIGHUP && watch.stop.is_some() => true,
            Some(ignored) => ignored >> (signal - 1) & 1 == 0,
            None => signal != SIGHUP,
        };
        let mut new = vec![SIGHUP, SIGINT, SIGTERM];
        new.retain(|&signal| !watch.caught.contains(&signal) && is_wanted(signal));
        if !new.is_empty() {
            let mut signals = Signals::new(&new)?;
            thread::Builder::new()
                .stack_size(1 << 17)
                .spawn(move || signals.forever().for_each(on_signal))?;
            watch.caught.extend(new);
        }
        Ok(())
    }

    /// A bit for each signal that is ignored, where the system tells.
    fn ignored() -> Option<u128> {
        let status = fs::read_to_string("/proc/self/status").ok()?;
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
        u128::from_str_radix(mask.trim(), 16).ok()
    }
}

#[cfg(not(unix))]
mod system {
    use super::{Watch, on_signal};

    const SIGINT: i32 = 2;

    pub(super) fn catch(watch: &mut Watch) -> std::io::Result<()> {
        if watch.caught.is_empty() {
            ctrlc::set_handler(|| on_signal(SIGINT)).map_err(std::io::Error::other)?;
            watch.caught.push(SIGINT);
        }
        Ok(())
    }
}
