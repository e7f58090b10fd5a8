//! What a bin costs: its expected waste, and its rivalry with the other open bins.

use std::{
    iter::zip,
    sync::{Arc, OnceLock},
};

use super::{
    FINE, Levels,
    forecast::Forecast,
    history::History,
    knobs::{Knobs, Weights},
    odds::odds,
    portrait::Portrait,
};
use crate::{Size, levels::Choice};

/// Each room that an item leaves costs this share of itself more, so that a tie goes to the fuller bin.
const TILT: f32 = 3e-4;
/// A move lowers the cost by less than this, so the sum is positive.
const LIFT: f32 = 8.0;

/// Rooms are given as measures, and costs are in bins.
#[derive(Clone, Debug)]
pub(super) struct Costs {
    prices: Arc<Prices>,
    /// Each level's rivalry with all open bins. Integers, so the order of the changes leaves no trace.
    crowds: Vec<i64>,
}

/// The part that follows from the history alone.
#[derive(Debug)]
pub(super) struct Prices {
    pub knobs: Knobs,
    pub forecast: Forecast,
    pub portrait: Portrait,
    /// See [`History::is_too_fine`].
    pub is_too_fine: bool,
    /// By level, for a bin that would get there, and for one that is there.
    further: Vec<Tariff>,
    open: Vec<Tariff>,
    /// Each level's rivalry with every level, from when the level first has a bin.
    rivalries: Vec<OnceLock<Vec<u32>>>,
}

/// A cost within one level. It is linear in the measure.
#[derive(Clone, Copy, Debug)]
struct Line {
    start: f32,
    slope: f32,
}

/// A bin costs its crowd and the line `alone`, or the line `cap` if that is less.
#[derive(Clone, Copy, Debug)]
struct Tariff {
    alone: Line,
    cap: Line,
}

impl Line {
    fn between(start: f32, end: f32) -> Self {
        Self { start, slope: (end - start) / (1_u64 << FINE) as f32 }
    }

    #[inline(always)]
    fn at(self, part: f32) -> f32 {
        self.start + part * self.slope
    }
}

impl Prices {
    #[inline(never)]
    pub fn new(history: &History, weights: &[Weights; 2]) -> Self {
        let knobs = Knobs::new(history, weights);
        let odds = odds(history, &knobs);
        let portrait = Portrait::new(history.settled(), &odds);
        let forecast = Forecast::new(odds, &knobs);
        let levels = history.levels();
        let tariffs = |own_share: f32, tilt: f32| {
            let tariff = |level: usize| {
                let own = own_share * forecast.rivalry(level, level) as f32 * forecast.rivalry_cost;
                let ends = [level, levels.min(level + 1)].map(|level| {
                    let (room, waste) = (level as f32 / levels as f32, forecast.waste[level]);
                    let reward = knobs.bonus * (room - waste) - tilt * room;
                    [waste + own, knobs.cap_slope * room + knobs.cap_base].map(|cost| cost - reward)
                });
                let line = |which: usize| Line::between(ends[0][which], ends[1][which]);
                Tariff { alone: line(0), cap: line(1) }
            };
            (0..=levels).map(tariff).collect()
        };
        Self {
            further: tariffs(knobs.own_share, TILT),
            // An open bin is part of its own crowd.
            open: tariffs(knobs.own_share - 2.0, 0.0),
            rivalries: vec![OnceLock::new(); levels + 1],
            knobs,
            forecast,
            portrait,
            is_too_fine: history.is_too_fine(),
        }
    }

    /// What a bin of this level adds to the crowd of each level.
    #[inline]
    fn rivalries(&self, level: usize) -> &[u32] {
        self.rivalries[level].get_or_init(|| {
            let rivals = if self.forecast.waits(level) { self.rivalries.len() } else { 0 };
            (0..rivals).map(|other| self.forecast.rivalry(level, other)).collect()
        })
    }
}

impl Costs {
    #[inline(never)]
    pub fn new<S: Size>(prices: Arc<Prices>, levels: &Levels<S>) -> Self {
        let mut crowds = vec![0; prices.rivalries.len()];
        for (level, count, _) in levels.occupied() {
            let rivals = zip(&mut crowds, prices.rivalries(level));
            rivals.for_each(|(crowd, &with)| *crowd += count * i64::from(with));
        }
        Self { prices, crowds }
    }

    pub fn prices(&self) -> &Arc<Prices> {
        &self.prices
    }

    /// What the rivalry with the open bins costs a further bin of this level.
    #[inline(always)]
    pub fn crowd(&self, level: usize) -> f32 {
        self.crowds[level] as f32 * (2.0 * self.prices.forecast.rivalry_cost)
    }

    /// How much the cost rises if an item of this measure leaves this room in an open bin.
    #[inline(always)]
    pub fn rise(&self, left: u64, measure: u64) -> f32 {
        self.of(left, &self.prices.further) - self.of(left + measure, &self.prices.open)
    }

    /// The level of the choice that raises the cost least, and that rise.
    #[inline(always)]
    pub fn cheapest(
        &self,
        choices: impl Iterator<Item = Choice>,
        measure: u64,
    ) -> Option<(usize, f32)> {
        // Positive floats are in the order of their bits, and the least integer needs no branch.
        let mut least = u64::MAX;
        for Choice { level, left } in choices {
            let rise = self.rise(left, measure);
            least = least.min(u64::from((rise + LIFT).to_bits()) << 32 | level as u64);
        }
        (least < u64::MAX)
            .then(|| (least as u32 as usize, f32::from_bits((least >> 32) as u32) - LIFT))
    }

    #[inline(always)]
    fn of(&self, room: u64, tariffs: &[Tariff]) -> f32 {
        let (level, part) = ((room >> FINE) as usize, (room % (1 << FINE)) as i64 as f32);
        let Tariff { alone, cap } = tariffs[level];
        let (cost, cap) = (alone.at(part) + self.crowd(level), cap.at(part));
        if cost < cap { cost } else { cap }
    }

    /// Whether a new bin that is left with this room beats a move that raises the cost by `rise`.
    #[inline]
    pub fn favour_opening<S: Size>(&self, room: u64, rise: f32, levels: &Levels<S>) -> bool {
        // The first test only saves time.
        self.of(room, &self.prices.further) < rise && self.opening(room, levels) < rise
    }

    /// The cost of a new bin that is left with this room.
    ///
    /// The more usable room is open, the more is lost if the stream ends.
    #[inline]
    pub fn opening<S: Size>(&self, room: u64, levels: &Levels<S>) -> f32 {
        let Prices { knobs, further, open, .. } = &*self.prices;
        let unit = 1.0 / levels.whole() as f32;
        let usable = levels.occupied().map(|(_, count, room)| {
            count as f32 * (room as i64 as f32 * unit - self.of(room, open)).max(0.0)
        });
        let glut = usable.sum::<f32>() / knobs.enough;
        self.of(room, further) + knobs.bonus * glut * glut
    }

    /// A bin goes from one level to another. A new or a finished bin has none.
    #[inline]
    pub fn move_bin(&mut self, from: Option<usize>, to: Option<usize>) {
        let [from, to] =
            [from, to].map(|level| level.map_or(&[][..], |at| self.prices.rivalries(at)));
        zip(&mut self.crowds, from).for_each(|(crowd, &with)| *crowd -= i64::from(with));
        zip(&mut self.crowds, to).for_each(|(crowd, &with)| *crowd += i64::from(with));
    }
}
