//! Advanced Harmonic with a design's changed rules. It counts bins, and knows nothing of weights.

use super::{CAPACITY, bins::Bins, counters::Counters, units};
use crate::design::{Class, Design, Kind};

/// How much each kind of a vector of shares has got.
#[derive(Clone)]
struct Tally(Vec<f64>);

impl Tally {
    /// The index of the kind that is furthest behind its share.
    fn due(&self, kinds: &[Kind], shares: &[f64]) -> usize {
        let total = self.0.iter().sum::<f64>() + 1e-3;
        let arrears = |&index: &usize| shares[kinds[index].share] * total - self.0[index];
        (0..kinds.len()).max_by(|a, b| arrears(a).total_cmp(&arrears(b))).expect("a kind")
    }
}

/// The state of a class.
struct State {
    modes: Vec<Counts>,
    eager: Tally,
    /// The items that the open container still takes, or the load in the tiny class.
    room: u64,
}

/// The counts of one mode.
struct Counts {
    tally: Tally,
    /// The containers of a large class, those of type 2, and those that lack their second item.
    containers: u64,
    pairs: u64,
    declared: u64,
}

/// A packer of whole sizes.
pub struct Packer<'a> {
    design: &'a Design,
    pub bins: Bins,
    states: Vec<State>,
    /// The large classes and their modes in which a further pair is due.
    pair_due: Vec<(usize, usize)>,
    /// How often each slot of the shared containers has been filled.
    pub slots: [u64; 2],
    /// The items of each mode of each reserve class, and the reserved ones.
    reserves: Vec<Vec<(u64, u64)>>,
    pub counters: Counters,
}

impl<'a> Packer<'a> {
    pub fn new(design: &'a Design) -> Self {
        let tally = |kinds: &[Kind]| Tally(vec![0.0; kinds.len()]);
        let counts = |tally| Counts { tally, containers: 0, pairs: 0, declared: 0 };
        let states = design.classes.iter().map(|class| State {
            modes: class.modes.iter().map(|mode| counts(tally(&mode.kinds))).collect(),
            eager: tally(&class.eager),
            room: 0,
        });
        Self {
            design,
            bins: Bins::default(),
            states: states.collect(),
            pair_due: Vec::new(),
            slots: [0; 2],
            reserves: design.reserves.iter().map(|modes| vec![(0, 0); modes.len()]).collect(),
            counters: Counters::new(design.pairs),
        }
    }

    /// Packs so many items of one size.
    pub fn pack(&mut self, size: u64, mut count: u64) {
        let Some(index) = self.class_of(size) else {
            return (0..count).for_each(|_| self.pack_huge(size));
        };
        let need = if self.design.classes[index].is_tiny() { size } else { 1 };
        while count > 0 {
            if self.states[index].room == 0 {
                self.states[index].room = self.make_room(index, size);
            }
            let room = &mut self.states[index].room;
            let taken = count.min(room.div_ceil(need));
            *room = room.saturating_sub(taken * need);
            count -= taken;
        }
    }

    /// Whether a large item of this size would now complete or start a pair.
    pub fn would_pair(&self, size: u64) -> bool {
        self.class_of(size).is_some_and(|index| {
            let mode = self.mode(index);
            self.states[index].modes[mode].declared > 0 || self.pair_due.contains(&(index, mode))
        })
    }

    fn mode(&self, index: usize) -> usize {
        self.counters.mode(self.design.classes[index].modes.iter().map(|mode| &mode.trades))
    }

    fn class_of(&self, size: u64) -> Option<usize> {
        let index = self.design.classes.partition_point(|class| units(class.upper) < size);
        (index < self.design.classes.len()).then_some(index)
    }

    fn pack_huge(&mut self, size: u64) {
        let index = self.design.huge[1..].partition_point(|&upper| units(upper) < size);
        if let Some(modes) = self.design.reserves.get(index) {
            let mode = self.counters.mode(modes.iter().map(|mode| &mode.trades));
            let (shares, upper) = (&self.design.shares, self.design.huge[index + 1]);
            self.counters.trade(&modes[mode].trades, shares, upper);
            let (items, reserved) = &mut self.reserves[index][mode];
            *items += 1;
            let share = shares[modes[mode].share];
            if (*reserved + 1) as f64 <= share * *items as f64 {
                *reserved += 1;
                return self.bins.add_reserved(size);
            }
        }
        self.bins.add_positive(size);
    }

    /// Finds a place for the class's next item, and returns how many items or how much load it takes.
    fn make_room(&mut self, index: usize, size: u64) -> u64 {
        let class = &self.design.classes[index];
        let is_eager = self.is_awaited(class);
        let (mode, shares) = (self.mode(index), &self.design.shares);
        let (state, trades) = (&mut self.states[index], &class.modes[mode].trades);
        let (tally, kinds) = match is_eager {
            true => (&mut state.eager, &class.eager),
            false => (&mut state.modes[mode].tally, &class.modes[mode].kinds),
        };
        let due = tally.due(kinds, shares);
        let kind = kinds[due];
        if class.is_large() && !is_eager && kind.slot.is_none() {
            tally.0[due] += 1.0;
            self.counters.trade(trades, shares, class.unit());
            self.pack_large(index, mode, size);
            return 1;
        }
        tally.0[due] += kind.holds;
        self.counters.trade(trades, shares, class.unit() * kind.holds);
        if kind.slot.is_none_or(|slot| self.fill_slot(slot)) {
            self.place(units(kind.volume));
        }
        if class.is_tiny() { units(kind.holds) } else { kind.holds as u64 }
    }

    /// Whether the class has a second state, and a waiting bin fits each of its negative kinds.
    fn is_awaited(&self, class: &Class) -> bool {
        let volumes = class.eager.iter().map(|kind| units(kind.volume));
        let largest = volumes.filter(|&volume| volume <= CAPACITY / 2).max();
        largest.zip(self.bins.positive.least()).is_some_and(|(own, other)| own + other <= CAPACITY)
    }

    /// Tells whether that takes a new shared container.
    fn fill_slot(&mut self, slot: usize) -> bool {
        self.slots[slot] += 1;
        self.slots[slot] > self.slots[1 - slot]
    }

    fn place(&mut self, volume: u64) {
        if volume > CAPACITY / 2 {
            self.bins.add_positive(volume);
        } else if !self.bins.positive.join(volume) && !self.join_temporary(volume) {
            self.bins.count += 1;
            self.bins.negative.add(volume);
        }
    }

    /// Puts a negative container beside a large single, which is then declared a pair.
    fn join_temporary(&mut self, volume: u64) -> bool {
        for &(index, mode) in &self.pair_due {
            let class = &self.design.classes[index];
            let fits = volume + units(class.modes[mode].kinds[1].volume) <= CAPACITY;
            if fits && self.bins.temporary[mode].take(units(class.lower) + 1..=units(class.upper)) {
                self.states[index].modes[mode].pairs += 1;
                self.states[index].modes[mode].declared += 1;
                self.review(index, mode);
                return true;
            }
        }
        false
    }

    fn pack_large(&mut self, index: usize, mode: usize, size: u64) {
        let (class, counts) = (&self.design.classes[index], &mut self.states[index].modes[mode]);
        let pair = units(class.modes[mode].kinds[1].volume);
        if counts.declared > 0 {
            counts.declared -= 1;
        } else if !self.pair_due.contains(&(index, mode)) {
            counts.containers += 1;
            self.bins.add_single(size, mode);
        } else {
            counts.pairs += 1;
            let has_partner = self.bins.negative.largest(..=CAPACITY - pair).is_some();
            if !has_partner
                && self.bins.temporary[mode].take(units(class.lower) + 1..=units(class.upper))
            {
                self.bins.positive.add(pair);
            } else {
                counts.containers += 1;
                counts.declared += 1;
                self.bins.add_positive(pair);
            }
        }
        self.review(index, mode);
    }

    /// Notes whether a mode of a large class has fewer than ⌊α₂ · n⌋ pairs.
    fn review(&mut self, index: usize, mode: usize) {
        let (kinds, counts) =
            (&self.design.classes[index].modes[mode].kinds, &self.states[index].modes[mode]);
        let [singles, pairs] =
            [0, 1].map(|at| self.design.shares[kinds[at].share] / kinds[at].holds);
        self.pair_due.retain(|&other| other != (index, mode));
        if (counts.pairs + 1) as f64 * (singles + pairs) <= pairs * counts.containers as f64 {
            self.pair_due.push((index, mode));
        }
    }
}
