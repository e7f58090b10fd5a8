//! Packing a whole input, with a progress bar and Ctrl-C for a search.

use std::{
    sync::{Once, atomic::Ordering},
    time::Instant,
};

use ah_job::{Method, Placed, Sizes, Strategy};
use anyhow::{Context, Result};

use crate::{
    output::{progress, tell},
    signals,
};

/// After a signal `fewest` keeps its best packing so far, and searches no more in later calls.
pub fn pack(sizes: &Sizes, method: &Method) -> Result<Placed> {
    if method.strategy() != Strategy::Fewest {
        return Ok(sizes.pack(method, |_| false)?);
    }
    let stop = signals::stop_flag().context("cannot catch Ctrl-C")?;
    let (start, mut bar, mut is_cut) = (Instant::now(), None, false);
    let length = method.time().map(|time| time.as_millis().try_into().unwrap_or(u64::MAX));
    let placed = sizes.pack(method, |found| {
        let bar = bar.get_or_insert_with(|| progress("searching", length));
        if let Some(found) = found {
            bar.set_position(start.elapsed().as_millis() as u64);
            bar.set_message(format!("{} bins, lower bound {}", found.bins, found.lower_bound));
        }
        is_cut = stop.load(Ordering::Relaxed);
        is_cut
    })?;
    drop(bar);
    if is_cut {
        static NOTE: Once = Once::new();
        NOTE.call_once(|| tell("note", "stopped; the best packing so far is kept"));
    }
    Ok(placed)
}
