//! The few bins that an item might best go to, described for the network.
//!
//! Every number that the network gets lies within a few units of zero, whatever the stream.

use super::{
    Arrival, FINE, Levels, costs::Costs, history::History, knobs::TRAITS, portrait::Portrait,
    powers::log2,
};
use crate::Size;

/// How many numbers describe the stream, the item and the open bins.
pub const CONTEXT: usize = TRAITS + 19;
/// How many describe one candidate: the move, the room before it and the room after it.
pub const FEATURES: usize = MOVE + 2 * ROOM;
const MOVE: usize = 6;
const ROOM: usize = 11;
/// So many of the cheapest bins are candidates, beside Best Fit's and a new one.
const CHEAPEST: usize = 3;
/// No shortlist is longer.
pub const MOST_CANDIDATES: usize = CHEAPEST + 2;

/// One item's choice.
#[derive(Clone, Debug)]
pub struct Shortlist {
    /// What is the same for all candidates.
    pub context: [f32; CONTEXT],
    /// At least one.
    pub candidates: Vec<Candidate>,
    /// The levels that have bins, from the least room on.
    pub stock: Vec<Shelf>,
}

/// A bin that the item may go to.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// A new bin has none.
    pub(super) level: Option<usize>,
    /// How much more it costs than the cheapest candidate, in bins.
    pub regret: f32,
    /// The network's input.
    pub features: [f32; FEATURES],
}

/// The open bins of one level. Rooms and costs are in bins, and for one of them.
#[derive(Clone, Copy, Debug)]
pub struct Shelf {
    level: usize,
    /// The number of bins here.
    pub bins: f32,
    /// The number of bins here and in the levels below.
    bins_so_far: f32,
    /// The least room.
    pub room: f32,
    /// The part of it that is not expected to be wasted.
    pub usable: f32,
    /// The chance that an item fits.
    pub fitting: f32,
    /// The cost of the rivalry with all open bins.
    pub crowd: f32,
}

/// A bin's level, the measure of the room that the item leaves in it, and the rise in cost.
type Move = (Option<usize>, u64, f32);

impl Shortlist {
    #[inline(never)]
    pub(super) fn new<S: Size>(
        item: &Arrival<S>,
        may_open: bool,
        history: &History,
        costs: &Costs,
        levels: &Levels<S>,
    ) -> Self {
        let view = View::new(costs, levels);
        let moves = moves(item, may_open, costs, levels);
        let least = moves.iter().map(|&(_, _, rise)| rise).fold(f32::INFINITY, f32::min);
        let candidate = |(at, &(level, left, rise)): (usize, &Move)| {
            let regret = rise - least;
            let of_move: [f32; MOVE] = [
                f32::from(level.is_none()),
                f32::from(at == 0),
                f32::from(left == 0),
                squash(regret, 0.002),
                2.0 * squash(regret, 0.03),
                2.0 * squash(regret, 0.3),
            ];
            let mut features = [0.0; FEATURES];
            features[..MOVE].copy_from_slice(&of_move);
            features[MOVE..][..ROOM].copy_from_slice(&view.room(left));
            if level.is_some() {
                features[MOVE + ROOM..].copy_from_slice(&view.room(left + item.measure));
            }
            Candidate { level, regret, features }
        };
        let candidates = moves.iter().enumerate().map(candidate).collect();
        Self { context: view.context(item, history), candidates, stock: view.stock }
    }
}

/// Best Fit's move comes first.
fn moves<S: Size>(
    item: &Arrival<S>,
    may_open: bool,
    costs: &Costs,
    levels: &Levels<S>,
) -> Vec<Move> {
    let mut moves: Vec<Move> = Vec::with_capacity(MOST_CANDIDATES);
    for choice in levels.choices(item.size, item.measure) {
        let rise = costs.rise(choice.left, item.measure);
        let cheaper = moves.iter().skip(1).take_while(|other| other.2 <= rise).count();
        if cheaper < CHEAPEST {
            moves.insert(moves.len().min(1 + cheaper), (Some(choice.level), choice.left, rise));
            moves.truncate(1 + CHEAPEST);
        }
    }
    if may_open || moves.is_empty() {
        let left = levels.whole() - item.measure;
        moves.push((None, left, costs.opening(left, levels)));
    }
    moves
}

/// The forecast and the open bins, as one item finds them.
struct View<'a> {
    costs: &'a Costs,
    sizes: &'a Portrait,
    stock: Vec<Shelf>,
    /// The portion of a bin that a measure of one is.
    unit: f32,
}

impl<'a> View<'a> {
    fn new<S: Size>(costs: &'a Costs, levels: &Levels<S>) -> Self {
        let (sizes, unit) = (&costs.prices().portrait, 1.0 / levels.whole() as f32);
        let stock = Vec::with_capacity(sizes.fitting.len().min(levels.len() as usize));
        let (mut view, mut bins_so_far) = (Self { costs, sizes, stock, unit }, 0.0);
        for (level, count, measure) in levels.occupied() {
            let (bins, room) = (count as f32, view.portion(measure));
            let (fitting, crowd) = (sizes.fitting[level], costs.crowd(level));
            let usable = room - view.waste(measure);
            bins_so_far += bins;
            view.stock.push(Shelf { level, bins, bins_so_far, room, usable, fitting, crowd });
        }
        view
    }

    fn portion(&self, measure: u64) -> f32 {
        measure as i64 as f32 * self.unit
    }

    /// The expected waste of a room.
    fn waste(&self, measure: u64) -> f32 {
        let (wastes, level) = (&self.costs.prices().forecast.waste, (measure >> FINE) as usize);
        let part = (measure % (1 << FINE)) as i64 as f32 / (1_u64 << FINE) as f32;
        wastes[level] + part * (wastes.get(level + 1).unwrap_or(&wastes[level]) - wastes[level])
    }

    /// What a bin with this room can hope for, and how it stands among the open bins.
    fn room(&self, measure: u64) -> [f32; ROOM] {
        let (level, room) = ((measure >> FINE) as usize, self.portion(measure));
        let (waste, fitting) = (self.waste(measure), self.sizes.fitting[level]);
        let (below, rest) = self.stock.split_at(self.stock.partition_point(|it| it.level < level));
        let (alike, above) =
            rest.split_at(rest.first().map_or(0, |it| usize::from(it.level == level)));
        let roomier = above.first().zip(above.last());
        let roomier =
            roomier.map_or(0.0, |(next, top)| top.bins_so_far - next.bins_so_far + next.bins);
        [
            3.0 * room,
            2.0 * squash(room, 0.1 * self.sizes.mean),
            2.0 * squash(waste, 0.02),
            6.0 * waste,
            2.0 * fitting,
            2.0 * squash(self.sizes.commonness[level], 1.0),
            3.0 * squash(self.costs.crowd(level), 0.05),
            2.0 * squash(alike.first().map_or(0.0, |it| it.bins), 1.0),
            2.0 * squash(roomier, 3.0),
            // The share of the items that fit here and in no fuller bin, and that just miss.
            2.0 * squash(fitting - below.last().map_or(0.0, |it| it.fitting), 0.1),
            2.0 * squash(above.first().map_or(1.0, |it| it.fitting) - fitting, 0.1),
        ]
    }

    fn context<S>(&self, item: &Arrival<S>, history: &History) -> [f32; CONTEXT] {
        let sum = |of: fn(&Shelf) -> f32| self.stock.iter().map(|it| it.bins * of(it)).sum::<f32>();
        let (usable, takers) = (sum(|it| it.usable), sum(|it| it.fitting));
        let Portrait { mean, deviation, least, largest, .. } = *self.sizes;
        let horizon = item.to_come.unwrap_or(history.items()) as f32;
        let (volume, level) = (horizon * mean, (item.measure >> FINE) as usize);
        let surprise = (self.portion(history.lately()) - mean) / (deviation + 0.01);
        let now: [f32; CONTEXT - TRAITS] = [
            (log2(horizon) - 6.0) / 2.0,
            (log2(history.items() as f32).min(12.0) - 7.0) / 2.0,
            2.0 * (log2(horizon) - 6.5).clamp(-0.7, 0.7),
            (log2(horizon) - 8.0).max(0.0),
            3.0 * squash(2.0, horizon),
            10.0 * least.min(0.4) - 1.3,
            5.0 * largest - 3.3,
            8.0 * mean - 3.0,
            4.0 * self.portion(item.measure) - 1.5,
            2.0 * self.sizes.fitting[level] - 1.0,
            2.0 * squash(self.sizes.commonness[level], 0.5) - 1.0,
            2.0 * squash(surprise.max(0.0), 2.0),
            2.0 * squash(-surprise.min(0.0), 2.0),
            4.0 * squash(usable, 2.0) - 2.0,
            4.0 * squash(usable, 0.3 * volume) - 1.0,
            2.0 * squash(volume - usable, 1.0),
            4.0 * squash(takers, 4.0) - 2.0,
            4.0 * squash(takers, 0.3 * horizon) - 1.0,
            3.0 * self.stock.last().map_or(0.0, |it| it.room) - 1.5,
        ];
        let mut context = [0.0; CONTEXT];
        context[..TRAITS].copy_from_slice(&self.costs.prices().knobs.traits);
        context[TRAITS..].copy_from_slice(&now);
        context
    }
}

/// Brings a number into (−1, 1), so that `half` gives a half.
fn squash(number: f32, half: f32) -> f32 {
    number / (number.abs() + half)
}
