//! What `adaptive` remembers of the stream. It is all integers, and it is what a saved state holds.

use serde::{Deserialize, Serialize};

use super::{FINE, MOST_EXACT, histogram::Histogram};
use crate::{
    StateError,
    state::{demand, is_count, is_default},
};

/// A forecast needs so many items.
const FIRST_FORECAST: u64 = 4;
/// A step in one direction scores 1 for that direction, up to a limit, and takes several from the
/// other. From some score on the stream counts as sorted. Both scores begin there.
const TOP_SCORE: u8 = 32;
const SETBACK: u8 = 4;
const SORTED: u8 = 24;
/// The recent sizes are tested for a change at each renewal, and after each so many of them.
const TEST_EVERY: u64 = 128;
/// A change moves the distribution function by this much, and by so many times its noise beside.
const LEAST_CHANGE: f32 = 0.04;
const SIGNIFICANCE: f32 = 1.9;
/// A stream that has changed is trusted to stay as it is for so many times its items since.
const TRUSTED: u64 = 4;
/// A stream is long while so many items have come, and at least as many may follow.
const LONG: u64 = 8192;
/// Each size takes one part in so many of the running mean.
const FADING: u64 = 4;
/// No stream counts as stickier than this.
const STICKIEST: f32 = 0.95;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct History {
    items: u64,
    /// Whether every size has been a whole number of levels.
    exact: bool,
    /// The sizes that the forecast is made from, and those since.
    settled: Histogram,
    recent: Histogram,
    /// The items that were still to come when the sizes were settled, if the forecast counts on them.
    outlook: Option<u64>,
    /// Whether earlier sizes were dropped because the stream had changed.
    changed: bool,
    /// The measure of the last size, and the scores for falling and for rising.
    last: u64,
    scores: [u8; 2],
    /// Whether two bins have ever been open at once.
    branched: bool,
    /// From version 2 on: how many of the settled and of the recent sizes were equal to the one before.
    #[serde(default, skip_serializing_if = "is_default")]
    repeats: [u64; 2],
    /// From version 2 on: a running mean of the last few measures, or 0 if there is none yet.
    #[serde(default, skip_serializing_if = "is_default")]
    lately: u64,
}

impl Default for History {
    fn default() -> Self {
        Self {
            items: 0,
            exact: true,
            settled: Histogram::new(1),
            recent: Histogram::new(1),
            outlook: None,
            changed: false,
            last: 0,
            scores: [SORTED; 2],
            branched: false,
            repeats: [0; 2],
            lately: 0,
        }
    }
}

impl History {
    /// The first format version that can hold it.
    pub(crate) fn version(&self) -> u64 {
        if self.repeats == [0; 2] && self.lately == 0 { 1 } else { 2 }
    }

    pub(super) fn levels(&self) -> usize {
        self.settled.levels()
    }

    pub(crate) fn items(&self) -> u64 {
        self.items
    }

    pub(super) fn lately(&self) -> u64 {
        self.lately
    }

    pub(super) fn is_exact(&self) -> bool {
        self.exact
    }

    pub(super) fn has_changed(&self) -> bool {
        self.changed
    }

    pub(super) fn settled(&self) -> &Histogram {
        &self.settled
    }

    pub(super) fn outlook(&self) -> Option<u64> {
        self.outlook
    }

    /// The chance that a settled size is a copy of the one before, beyond what independent sizes give.
    pub(super) fn stickiness(&self) -> f32 {
        let share = self.repeats[0] as f32 / self.settled.total() as f32;
        let clash = self.settled.clash();
        if share > clash { ((share - clash) / (1.0 - clash)).min(STICKIEST) } else { 0.0 }
    }

    /// So many items of this stream tell as much as one independent item.
    pub(super) fn redundancy(&self) -> f32 {
        let stickiness = self.stickiness();
        (1.0 + stickiness) / (1.0 - stickiness)
    }

    /// The items to come, with the next, unless all that were expected have come.
    #[inline]
    pub(super) fn to_come(&self, expected: u64) -> Option<u64> {
        expected.checked_sub(self.items).filter(|&items| items > 0)
    }

    /// Whether the sizes so far tell of those to come. They do not in a sorted stream, nor in one
    /// that fills each bin exactly before it needs the next.
    #[inline]
    pub(super) fn is_telling(&self) -> bool {
        self.settled.total() > 0 && self.branched && self.scores.iter().all(|&score| score < SORTED)
    }

    /// Whether the stream is long, its sizes are finer than the levels, and the smaller are the more
    /// common. Best Fit then wastes less than a level in each bin, which no forecast can see.
    pub(super) fn is_too_fine(&self) -> bool {
        let horizon = self.settled.total().min(self.outlook.unwrap_or(u64::MAX));
        !self.exact && horizon >= LONG && self.settled.is_falling()
    }

    /// Takes note of an item, and tells whether that outdates the forecast.
    #[inline]
    pub(super) fn learn(&mut self, measure: u64, to_come: Option<u64>, open_bins: u64) -> bool {
        if measure != self.last && self.items > 0 {
            let way = usize::from(measure > self.last);
            self.scores[way] = (self.scores[way] + 1).min(TOP_SCORE);
            self.scores[1 - way] = self.scores[1 - way].saturating_sub(SETBACK);
        }
        self.items += 1;
        self.repeats[1] += u64::from(measure == self.last);
        let before = if self.lately == 0 { measure } else { self.lately };
        self.lately = (before * (FADING - 1) + measure) / FADING;
        self.last = measure;
        self.branched |= open_bins > 1;
        self.recent.add(((measure + (1 << (FINE - 1))) >> FINE) as usize, 1);
        (self.is_due(to_come) || self.recent.total().is_multiple_of(TEST_EVERY))
            && self.review(to_come)
    }

    /// A forecast lasts until the sizes have grown by half, or the items to come shrunk by a quarter.
    #[inline]
    fn is_due(&self, to_come: Option<u64>) -> bool {
        if self.settled.total() == 0 {
            return self.recent.total() >= FIRST_FORECAST;
        }
        let holds = match (self.outlook, self.trusted(to_come)) {
            (Some(then), Some(now)) => then - then.div_ceil(4) < now && now <= then,
            (then, now) => then == now,
        };
        !holds || self.recent.total() > self.settled.total() / 2
    }

    #[inline]
    fn trusted(&self, to_come: Option<u64>) -> Option<u64> {
        to_come.filter(|&items| !self.changed || items <= TRUSTED * self.settled.total())
    }

    /// Drops the sizes from before a change, and settles the recent ones if that is due.
    #[inline(never)]
    fn review(&mut self, to_come: Option<u64>) -> bool {
        let has_changed = self.sees_change();
        if has_changed {
            self.start_over();
        }
        let is_due = self.is_due(to_come);
        if is_due {
            self.settled.absorb(&mut self.recent);
            self.repeats = [self.repeats[0] + self.repeats[1], 0];
            self.outlook = self.trusted(to_come);
        }
        has_changed || is_due
    }

    fn start_over(&mut self) {
        self.changed = true;
        self.settled.clear();
        self.repeats[0] = 0;
        // Of many recent sizes, most may be older than the change.
        if self.recent.total() > TEST_EVERY / 2 {
            self.recent.clear();
            self.repeats[1] = 0;
        }
    }

    fn sees_change(&self) -> bool {
        let [settled, recent] = [&self.settled, &self.recent].map(|sizes| sizes.total() as f32);
        settled > 0.0 && {
            let excess = self.settled.distance(&self.recent) - LEAST_CHANGE;
            let noise = SIGNIFICANCE * (1.0 / settled + 1.0 / recent).sqrt();
            excess > noise && excess > noise * self.redundancy().sqrt()
        }
    }

    pub(super) fn regrid(&mut self, levels: usize, exact: bool) {
        let old = self.levels() as u64;
        [self.last, self.lately] = [self.last, self.lately].map(|size| size * levels as u64 / old);
        self.exact = exact;
        self.settled.regrid(levels);
        self.recent.regrid(levels);
    }

    /// Checks a history that was read from a state.
    pub(super) fn check(&self) -> Result<(), StateError> {
        let levels = self.levels();
        demand(
            (1..=MOST_EXACT).contains(&levels) && self.recent.levels() == levels,
            "each level has its count of sizes",
        )?;
        let totals = [self.settled.total(), self.recent.total()];
        let counted = totals[0].saturating_add(totals[1]);
        demand(is_count(&self.items) && counted <= self.items, "each counted size is an item's")?;
        demand((0..2).all(|at| self.repeats[at] <= totals[at]), "each repeated size is counted")?;
        demand(self.outlook != Some(0), "a forecast is made for an item")?;
        demand(self.last.max(self.lately) <= (levels as u64) << FINE, "the last sizes fit a bin")?;
        demand(self.scores.iter().all(|&score| score <= TOP_SCORE), "no score passes its limit")
    }
}
