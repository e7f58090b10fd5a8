//! `adaptive`: it learns the sizes as they come, and picks the bin that adds the least expected cost.
//!
//! `docs/adaptive.md` describes the method. Floating point only ranks the bins that fit. It keeps to
//! + − × ÷ and the square root, in a fixed order, so every platform packs alike.

mod costs;
mod fitted;
pub mod fitting;
mod forecast;
mod histogram;
mod history;
mod knobs;
mod network;
mod odds;
mod portrait;
mod powers;
mod shortlist;

use std::sync::Arc;

use costs::{Costs, Prices};
pub(crate) use history::History;
use knobs::Weights;
use network::Network;
use shortlist::Shortlist;

use crate::{
    BinId, Placement, Setup, Size, StateError,
    levels::{FINE, Levels},
    rule::{Rule, Saved, Saving, Supply},
    state::{Memory, OpenBin},
};

/// While all sizes lie on a grid of at most so many steps to a bin, each step is a level.
const MOST_EXACT: usize = 256;
/// The levels for all other sizes.
const COARSE: usize = 128;
/// Under a cap of fewer open bins, no bin lasts long enough to wait for what the forecast promises.
const FEWEST_OPEN: u64 = 32;
/// A network judges while the stream is not known to have more items than this: for an unknown
/// length, and for a known one. On longer streams the costs alone do as well or better.
const REACH: [u64; 2] = [512, 1024];

/// All that is fitted, each for an unknown length and then for a known one.
#[derive(Clone, Debug)]
pub struct Model {
    /// The weights that set the knobs of a forecast.
    pub knobs: [Weights; 2],
    /// Without networks, the costs alone decide.
    pub networks: Option<[Network; 2]>,
}

/// An item that has been learnt from, and is yet to be placed.
#[derive(Clone, Copy, Debug)]
struct Arrival<'a, S> {
    size: &'a S,
    measure: u64,
    /// The items to come, with this one, if that is known.
    to_come: Option<u64>,
}

#[derive(Clone, Debug)]
pub(crate) struct Adaptive<S> {
    levels: Levels<S>,
    history: History,
    /// A function of the history and the levels, made when it is first needed.
    costs: Option<Costs>,
    expected_items: Option<u64>,
    open_bins: Option<u64>,
}

impl<S: Size> Adaptive<S> {
    pub fn new(setup: &Setup) -> Self {
        let history = History::default();
        Self {
            levels: Levels::new(history.levels()),
            history,
            costs: None,
            expected_items: setup.expected_items(),
            open_bins: setup.open_bins(),
        }
    }

    pub fn expect_items(&mut self, items: u64) {
        self.expected_items = Some(items);
    }

    /// Measures a size, on a finer grid than before if it needs one.
    #[inline]
    fn measure(&mut self, size: &S, capacity: &S) -> u64 {
        let measure = self.levels.measure(size, capacity);
        if is_on_grid(measure) || !self.history.is_exact() {
            return measure;
        }
        self.refine(size, capacity);
        self.levels.measure(size, capacity)
    }

    #[cold]
    fn refine(&mut self, size: &S, capacity: &S) {
        let old = self.history.levels();
        let mut multiples = (old..=MOST_EXACT).step_by(old);
        let exact = multiples.find(|&count| is_on_grid(Levels::measure_in(count, size, capacity)));
        self.history.regrid(exact.unwrap_or(COARSE), exact.is_some());
        self.levels.regrid(self.history.levels(), capacity);
        self.costs = None;
    }

    #[inline(always)]
    fn learn<'a>(&mut self, size: &'a S, capacity: &S) -> Arrival<'a, S> {
        let measure = self.measure(size, capacity);
        let to_come = self.expected_items.and_then(|items| self.history.to_come(items));
        if self.history.learn(measure, to_come, self.levels.len()) {
            self.costs = None;
        }
        Arrival { size, measure, to_come }
    }

    /// The level of the bin for an item, or `None` for a new bin. A judge picks from the shortlist,
    /// and without one the costs decide.
    #[inline(always)]
    fn choose(
        &mut self,
        item: &Arrival<S>,
        weights: &[Weights; 2],
        judge: Option<impl FnOnce(&Shortlist) -> usize>,
    ) -> Option<usize> {
        let (levels, history) = (&self.levels, &self.history);
        let mut choices = levels.choices(item.size, item.measure);
        let is_cramped = self.open_bins.is_some_and(|cap| cap < FEWEST_OPEN);
        if is_cramped || item.to_come == Some(1) || !history.is_telling() {
            return choices.next().map(|fullest| fullest.level);
        }
        let prices = || Arc::new(Prices::new(history, weights));
        let costs = self.costs.get_or_insert_with(|| Costs::new(prices(), levels));
        if costs.prices().is_too_fine {
            return choices.next().map(|fullest| fullest.level);
        }
        // At the cap a new bin would close another, of which the costs know nothing.
        let may_open = self.open_bins.is_none_or(|cap| levels.len() < cap);
        if let Some(judge) = judge {
            let shortlist = Shortlist::new(item, may_open, history, costs, levels);
            return shortlist.candidates[judge(&shortlist)].level;
        }
        let (best, rise) = costs.cheapest(choices, item.measure)?;
        let left = levels.whole() - item.measure;
        (!may_open || !costs.favour_opening(left, rise, levels)).then_some(best)
    }

    #[inline(always)]
    fn put<B: Supply<S>>(
        &mut self,
        size: &S,
        from: Option<usize>,
        supply: &mut B,
    ) -> Result<Placement, B::Denial> {
        let (placement, to) = self.levels.place(size, from, supply)?;
        if let Some(costs) = &mut self.costs {
            costs.move_bin(from, to);
        }
        Ok(placement)
    }

    /// It learns from an item even if it is denied the bin.
    #[inline(always)]
    fn place_by<B: Supply<S>>(
        &mut self,
        model: &Model,
        size: &S,
        supply: &mut B,
    ) -> Result<Placement, B::Denial> {
        let item = self.learn(size, supply.capacity());
        let mode = usize::from(item.to_come.is_some());
        let length = self.history.items().saturating_add(item.to_come.map_or(0, |items| items - 1));
        let networks = model.networks.as_ref().filter(|_| length <= REACH[mode]);
        let judge = networks.map(|networks| |list: &Shortlist| networks[mode].pick(list));
        let from = self.choose(&item, &model.knobs, judge);
        self.put(size, from, supply)
    }
}

/// Whether a measure is a whole number of levels, and not none.
#[inline]
fn is_on_grid(measure: u64) -> bool {
    measure > 0 && measure.trailing_zeros() >= FINE
}

impl<S: Size> Rule<S> for Adaptive<S> {
    fn place<B: Supply<S>>(&mut self, size: &S, supply: &mut B) -> Result<Placement, B::Denial> {
        self.place_by(&fitted::MODEL, size, supply)
    }

    fn forget(&mut self, room: &S, bin: BinId, capacity: &S) {
        let from = self.levels.forget(room, bin, capacity);
        if let Some(costs) = &mut self.costs {
            costs.move_bin(from, None);
        }
    }

    fn bins(&self) -> Vec<OpenBin<S>> {
        self.levels.bins()
    }
}

impl<S: Size> Saving<S> for Adaptive<S> {
    fn memory(&self) -> Memory {
        Memory::Sizes(self.history.clone())
    }

    fn restore(&mut self, saved: Saved<S>) -> Result<(), StateError> {
        let Saved { bins, memory, capacity } = saved;
        let Memory::Sizes(history) = memory else {
            return Err(StateError::Inconsistent("`adaptive` has a history of sizes"));
        };
        history.check()?;
        (self.levels, self.history) = (Levels::new(history.levels()), history.clone());
        self.levels.restore(bins, capacity)
    }
}
