//! Advanced Harmonic with a design's changed rules. It counts bins, and knows nothing of weights.

use super::{CAPACITY, bins::Bins, units};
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
struct Counts {
    ordinary: Tally,
    eager: Tally,
    /// The items that the open container still takes, or the load in the tiny class.
    room: u64,
    /// The containers of a large class, those of type 2, and those that lack their second item.
    containers: u64,
    pairs: u64,
    declared: u64,
}

/// A packer of whole sizes.
pub struct Packer<'a> {
    design: &'a Design,
    pub bins: Bins,
    counts: Vec<Counts>,
    /// The large classes in which a further pair is due.
    pair_due: Vec<usize>,
    /// How often each slot of the shared containers has been filled.
    pub slots: [u64; 2],
    /// The items of each reserve class, and the reserved ones.
    reserves: Vec<(u64, u64)>,
}

impl<'a> Packer<'a> {
    pub fn new(design: &'a Design) -> Self {
        let counts = design.classes.iter().map(|class| Counts {
            ordinary: Tally(vec![0.0; class.kinds.len()]),
            eager: Tally(vec![0.0; class.eager.len()]),
            room: 0,
            containers: 0,
            pairs: 0,
            declared: 0,
        });
        Self {
            design,
            bins: Bins::default(),
            counts: counts.collect(),
            pair_due: Vec::new(),
            slots: [0; 2],
            reserves: vec![(0, 0); design.reserves.len()],
        }
    }

    /// Packs so many items of one size.
    pub fn pack(&mut self, size: u64, mut count: u64) {
        let Some(index) = self.class_of(size) else {
            return (0..count).for_each(|_| self.pack_huge(size));
        };
        let need = if self.design.classes[index].is_tiny() { size } else { 1 };
        while count > 0 {
            if self.counts[index].room == 0 {
                self.counts[index].room = self.make_room(index, size);
            }
            let room = &mut self.counts[index].room;
            let taken = count.min(room.div_ceil(need));
            *room = room.saturating_sub(taken * need);
            count -= taken;
        }
    }

    /// Whether a large item of this size would now complete or start a pair.
    pub fn would_pair(&self, size: u64) -> bool {
        self.class_of(size)
            .is_some_and(|index| self.counts[index].declared > 0 || self.pair_due.contains(&index))
    }

    fn class_of(&self, size: u64) -> Option<usize> {
        let index = self.design.classes.partition_point(|class| units(class.upper) < size);
        (index < self.design.classes.len()).then_some(index)
    }

    fn pack_huge(&mut self, size: u64) {
        let index = self.design.huge[1..].partition_point(|&upper| units(upper) < size);
        if let Some((items, reserved)) = self.reserves.get_mut(index) {
            *items += 1;
            let share = self.design.shares[self.design.reserves[index]];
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
        let counts = &mut self.counts[index];
        let (tally, kinds) = match is_eager {
            true => (&mut counts.eager, &class.eager),
            false => (&mut counts.ordinary, &class.kinds),
        };
        let due = tally.due(kinds, &self.design.shares);
        let kind = kinds[due];
        if class.is_large() && !is_eager && kind.slot.is_none() {
            tally.0[due] += 1.0;
            self.pack_large(index, size);
            return 1;
        }
        tally.0[due] += kind.holds;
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
        for &index in &self.pair_due {
            let class = &self.design.classes[index];
            let fits = volume + units(class.kinds[1].volume) <= CAPACITY;
            if fits && self.bins.temporary.take(units(class.lower) + 1..=units(class.upper)) {
                self.counts[index].pairs += 1;
                self.counts[index].declared += 1;
                self.review(index);
                return true;
            }
        }
        false
    }

    fn pack_large(&mut self, index: usize, size: u64) {
        let (class, counts) = (&self.design.classes[index], &mut self.counts[index]);
        let pair = units(class.kinds[1].volume);
        if counts.declared > 0 {
            counts.declared -= 1;
        } else if !self.pair_due.contains(&index) {
            counts.containers += 1;
            self.bins.add_single(size);
        } else {
            counts.pairs += 1;
            let has_partner = self.bins.negative.largest(..=CAPACITY - pair).is_some();
            if !has_partner && self.bins.temporary.take(units(class.lower) + 1..=units(class.upper))
            {
                self.bins.positive.add(pair);
            } else {
                counts.containers += 1;
                counts.declared += 1;
                self.bins.add_positive(pair);
            }
        }
        self.review(index);
    }

    /// Notes whether a large class has fewer than ⌊α₂ · n⌋ pairs.
    fn review(&mut self, index: usize) {
        let (kinds, counts) = (&self.design.classes[index].kinds, &self.counts[index]);
        let [singles, pairs] =
            [0, 1].map(|at| self.design.shares[kinds[at].share] / kinds[at].holds);
        self.pair_due.retain(|&other| other != index);
        if (counts.pairs + 1) as f64 * (singles + pairs) <= pairs * counts.containers as f64 {
            self.pair_due.push(index);
        }
    }
}
