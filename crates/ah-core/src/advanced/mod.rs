//! Advanced Harmonic: the packing rules of the paper's section 3, and our rules of reserves and tickets.

mod bins;
mod census;
mod layout;
mod reserves;
mod saving;
mod singles;
mod tickets;

use bins::{Partner, Waiting};
pub use census::{Census, ClassCensus, ReserveCensus};
use layout::Layout;
use reserves::Reserves;
use singles::Single;
use tickets::Tickets;

use crate::{
    BinId, PackError, Packer, Parameters, Placement, Size,
    packer::Ledger,
    parameters::Side,
    store::{BitSet, Slot, Unfinished},
};

/// The online algorithm with the best refereed worst-case ratio.
///
/// Items go into *containers* of their size class. A container is *positive* if its volume is above
/// 1/2 and *negative* otherwise, and a bin takes at most one of each sign. An item costs O(log n).
///
/// A set with [reserves](Parameters::reserves) keeps a share of the huge items for large partners.
/// In a set with [tickets](crate::parameters::TicketSpec) a class may have two *modes*, each with its
/// own shares and counts, and picks one by what has come. These two rules are not in the paper.
///
/// Where the paper leaves a choice open, this packer takes Best Fit by volume. At equal volume it
/// prefers a single item to a fixed container, and then the bin that has waited least. A negative
/// container that declares a temporary one takes the class of the smallest items, and there the plain
/// mode first. A large item completes the newest declared container of its mode. A single large item
/// tries the reserved items first.
#[derive(Clone, Debug)]
pub struct AdvancedHarmonic<S> {
    pub(crate) ledger: Ledger<S>,
    layout: Layout<S>,
    /// The open container of the tiny class and of each small one.
    open: Vec<Open>,
    modes: Vec<ModeState>,
    /// The containers of each kind so far, nᵢⱼ.
    made: Vec<u64>,
    /// The total size in the open tiny container.
    tiny_load: S,
    /// The large modes that have a temporary container and may have another of type 2.
    declarable: BitSet,
    positive: Waiting<S>,
    negative: Waiting<S>,
    reserves: Reserves<S>,
    tickets: Tickets,
    unfinished: Unfinished,
}

/// A class has at most one open container, whatever its mode.
#[derive(Clone, Debug, Default)]
struct Open {
    /// Its bin, if there is one.
    slot: Option<Slot>,
    kind: usize,
    /// Small: how many more items it takes.
    missing: u64,
}

/// A mode counts as a class does in the paper.
#[derive(Clone, Debug, Default)]
struct ModeState {
    /// The containers so far, nⱼ.
    containers: u64,
    /// Large: the bins of the declared type 2 containers.
    declared: Vec<Slot>,
    /// Large: the number of temporary type 1 containers.
    temporary: u64,
}

impl<S: Size> Packer<S> for AdvancedHarmonic<S> {
    #[inline(always)]
    fn pack(&mut self, size: S) -> Result<Placement, PackError> {
        if !self.ledger.is_ordinary(&size) {
            return self.ledger.zero_or_error(&size);
        }
        let placement = self.place(size);
        Ok(self.ledger.record(placement))
    }

    fn bins(&self) -> u64 {
        self.ledger.bins()
    }

    fn capacity(&self) -> &S {
        &self.ledger.capacity
    }
}

impl<S: Size> AdvancedHarmonic<S> {
    /// A packer for bins of size `capacity`.
    ///
    /// # Errors
    /// The capacity is not positive.
    pub fn new(parameters: &Parameters, capacity: S) -> Result<Self, PackError> {
        let ledger = Ledger::new(capacity)?;
        let layout = Layout::new(parameters, &ledger.capacity);
        Ok(Self {
            open: vec![Open::default(); layout.first_large],
            modes: vec![ModeState::default(); layout.modes.len()],
            made: vec![0; layout.kinds.len()],
            tiny_load: S::ZERO,
            declarable: BitSet::new(layout.modes.len()),
            positive: Waiting::new(&layout.positive, &ledger.capacity),
            negative: Waiting::new(&layout.negative, &ledger.capacity),
            reserves: Reserves::new(parameters, &ledger.capacity),
            tickets: Tickets::new(parameters),
            unfinished: Unfinished::default(),
            ledger,
            layout,
        })
    }

    /// Starts to load what a coming item will need if it is huge and must wait. It changes nothing.
    #[inline(always)]
    pub(crate) fn prefetch(&self, size: &S) {
        self.positive.singles.plain.rooms().prefetch_insert(size, &self.ledger.capacity);
    }

    #[inline(always)]
    pub(crate) fn place(&mut self, size: S) -> Placement {
        if size > self.layout.half {
            return self.huge_item(size);
        }
        match self.layout.classes.position(&size) {
            class if size > self.layout.third => self.large_item(class, size),
            0 => self.tiny_item(size),
            class => self.small_item(class),
        }
    }

    /// Best Fit among the negative bins, or else a new bin.
    #[inline]
    fn huge_item(&mut self, size: S) -> Placement {
        if self.reserves.covers(&size) && self.reserves.count(&size) {
            return self.reserved_item(&size);
        }
        self.match_huge(&size).unwrap_or_else(|| {
            let (room, bin) = (self.ledger.capacity.minus(&size), self.ledger.open());
            Placement::new(bin, !self.keep_lone_huge(room, bin))
        })
    }

    /// Best Fit among the temporary containers, or else a new bin that waits for a large item.
    fn reserved_item(&mut self, size: &S) -> Placement {
        if let Some(single) = self.negative.singles.take(size, &self.ledger.capacity) {
            return Placement::new(self.make_regular(single), true);
        }
        let (room, bin) = (self.ledger.capacity.minus(size), self.ledger.open());
        Placement::new(bin, !self.keep_reserved(room, bin))
    }

    /// Lets the bin of a reserved item wait, and tells whether a large item can join it.
    fn keep_reserved(&mut self, room: S, bin: BinId) -> bool {
        let matchable = room > self.layout.third;
        if matchable {
            self.reserves.waiting.insert(room, bin);
        } else {
            self.reserves.forget(room);
        }
        matchable
    }

    #[inline(always)]
    pub(crate) fn match_huge(&mut self, size: &S) -> Option<Placement> {
        let (rooms, capacity) = (&self.layout.negative, &self.ledger.capacity);
        Some(match self.negative.take(size, rooms.scaled.position(size), rooms, capacity)? {
            Partner::Fixed(slot) => self.unfinished.add_item(slot, true),
            Partner::Single(single) => Placement::new(self.make_regular(single), true),
        })
    }

    /// Lets the bin of a huge item wait, and tells whether anything can join it.
    #[inline(always)]
    pub(crate) fn keep_lone_huge(&mut self, room: S, bin: BinId) -> bool {
        let matchable = self.can_match_huge(&room);
        if matchable {
            self.positive.singles.plain.insert(room, bin);
        } else {
            self.positive.forget_single(room);
        }
        matchable
    }

    /// Whether any container fits beside a huge item that leaves this room.
    #[inline(always)]
    pub(crate) fn can_match_huge(&self, room: &S) -> bool {
        (*room > self.layout.third) | (*room >= self.layout.least_need)
    }

    /// Gives up an unmatched huge item. In a set without reserves it has changed no counter, and no
    /// move has chosen its bin, so the run so far is also a run on the input without it.
    pub(crate) fn withdraw_huge(&mut self, room: &S, bin: BinId) {
        if self.can_match_huge(room) {
            self.positive.singles.plain.remove(bin);
        }
    }

    /// A declared container of its mode first. Otherwise the share α₂ decides between type 1 and type 2.
    fn large_item(&mut self, class: usize, size: S) -> Placement {
        let mode = self.tickets.pick(Side::B, &self.layout.modes_of[class]);
        if let Some(slot) = self.modes[mode].declared.pop() {
            return self.unfinished.add_item(slot, true);
        }
        let placement = if self.lacks_type_2(mode) {
            self.type_2_container(mode)
        } else {
            self.type_1_container(mode, size)
        };
        self.review(mode);
        placement
    }

    /// Regular, by Best Fit among the positive bins, or else temporary in a new bin.
    fn type_1_container(&mut self, mode: usize, size: S) -> Placement {
        self.modes[mode].containers += 1;
        let (rooms, capacity) = (&self.layout.positive, &self.ledger.capacity);
        if let Some(bin) = self.reserves.take(&size, capacity) {
            return Placement::new(bin, true);
        }
        match self.positive.take(&size, rooms.scaled.position(&size), rooms, capacity) {
            Some(Partner::Fixed(slot)) => self.unfinished.add_item(slot, true),
            Some(Partner::Single(huge)) => Placement::new(huge.bin, true),
            None => {
                let (room, bin) = (capacity.minus(&size), self.ledger.open());
                self.keep_temporary(mode, room, bin);
                Placement::new(bin, false)
            }
        }
    }

    /// Declared in a negative bin, or regular in the largest temporary container, or declared in a new bin.
    fn type_2_container(&mut self, mode: usize) -> Placement {
        let kind = self.layout.modes[mode].kinds.start;
        self.made[kind] += 1;
        let negative_bin = self.negative.take_fixed(self.layout.kinds[kind].partner_rank);
        if negative_bin.is_none()
            && let Some(bin) = self.take_largest_temporary(mode)
        {
            let slot = self.positive.add_fixed(&self.layout.kinds[kind], bin, &mut self.unfinished);
            return self.unfinished.add_item(slot, true);
        }
        let slot = negative_bin.unwrap_or_else(|| self.new_bin(kind));
        self.modes[mode].containers += 1;
        self.modes[mode].declared.push(slot);
        self.unfinished.add_item(slot, false)
    }

    /// The open container of the class, or a new one. It closes at its number of items.
    #[inline]
    fn small_item(&mut self, class: usize) -> Placement {
        let slot = self.open[class].slot.unwrap_or_else(|| {
            let (kind, slot) = self.new_container(class);
            self.open[class].missing = self.layout.kinds[kind].items;
            slot
        });
        let open = &mut self.open[class];
        open.missing -= 1;
        open.slot = (open.missing > 0).then_some(slot);
        self.unfinished.add_item(slot, open.missing == 0)
    }

    /// The open tiny container, or a new one. It closes when another tiny item might not fit.
    #[inline]
    fn tiny_item(&mut self, size: S) -> Placement {
        let slot = self.open[0].slot.unwrap_or_else(|| {
            self.tiny_load = S::ZERO;
            self.new_container(0).1
        });
        self.tiny_load = self.tiny_load.plus(&size);
        let closes = self.tiny_load > self.layout.kinds[self.open[0].kind].closes_above;
        self.open[0].slot = (!closes).then_some(slot);
        self.unfinished.add_item(slot, closes)
    }

    /// A small or tiny container, of the first type of its mode that is not ahead of its share, and its bin.
    fn new_container(&mut self, class: usize) -> (usize, Slot) {
        let mode = self.tickets.pick(Side::A, &self.layout.modes_of[class]);
        let (kinds, all) = (self.layout.modes[mode].kinds.clone(), self.modes[mode].containers);
        // The shares sum to 1, so if all other types are ahead then the last is not.
        let kind = (kinds.start..kinds.end - 1)
            .find(|&kind| self.layout.kinds[kind].share.allows(self.made[kind], all))
            .unwrap_or(kinds.end - 1);
        self.made[kind] += 1;
        self.modes[mode].containers += 1;
        self.open[class].kind = kind;
        let slot = if self.layout.kinds[kind].positive {
            self.join_negative_bin(kind)
        } else {
            self.join_positive_bin(kind).or_else(|| self.declare_temporary(kind))
        };
        (kind, slot.unwrap_or_else(|| self.new_bin(kind)))
    }

    /// For a positive container: a fixed negative one first, then a temporary one.
    fn join_negative_bin(&mut self, kind: usize) -> Option<Slot> {
        let kind = &self.layout.kinds[kind];
        if let Some(slot) = self.negative.take_fixed(kind.partner_rank) {
            return Some(slot);
        }
        let single = self.negative.singles.take(&kind.need, &self.ledger.capacity)?;
        let bin = self.make_regular(single);
        Some(self.unfinished.hold(bin, 1))
    }

    /// For a negative container: any positive bin that it fits.
    fn join_positive_bin(&mut self, kind: usize) -> Option<Slot> {
        let (kind, rooms) = (&self.layout.kinds[kind], &self.layout.positive);
        Some(
            match self.positive.take(&kind.need, kind.partner_rank, rooms, &self.ledger.capacity)? {
                Partner::Fixed(slot) => slot,
                Partner::Single(huge) => self.unfinished.hold(huge.bin, 1),
            },
        )
    }

    /// For a negative container: the bin of a temporary container, which is declared type 2.
    fn declare_temporary(&mut self, kind: usize) -> Option<Slot> {
        // If a pair of the smallest declarable class leaves too little room, so does every other.
        let mode = self.declarable.next(0)?;
        if self.layout.pair(mode).rank < self.layout.kinds[kind].partner_rank {
            return None;
        }
        let bin = self.take_largest_temporary(mode)?;
        let slot = self.unfinished.hold(bin, 2);
        self.made[self.layout.modes[mode].kinds.start] += 1;
        self.modes[mode].declared.push(slot);
        self.review(mode);
        Some(slot)
    }

    #[inline]
    fn new_bin(&mut self, kind: usize) -> Slot {
        let kind = &self.layout.kinds[kind];
        let side = if kind.positive { &mut self.positive } else { &mut self.negative };
        side.add_fixed(kind, self.ledger.open(), &mut self.unfinished)
    }

    #[inline(always)]
    fn keep_temporary(&mut self, mode: usize, room: S, bin: BinId) {
        let answering = self.layout.modes[mode].answering;
        self.negative.singles.of_mode(answering, &self.ledger.capacity).insert(room, bin);
        self.modes[mode].temporary += 1;
    }

    fn take_largest_temporary(&mut self, mode: usize) -> Option<BinId> {
        let state = &mut self.modes[mode];
        state.temporary = state.temporary.checked_sub(1)?;
        let (mode, capacity) = (&self.layout.modes[mode], &self.ledger.capacity);
        let least_room = capacity.minus(&self.layout.classes.rungs()[mode.class]);
        let temporaries = self.negative.singles.of_mode(mode.answering, capacity);
        Some(temporaries.take(&least_room, capacity)?.1)
    }

    /// A positive container joins a temporary one, in the bin that is returned.
    fn make_regular(&mut self, temporary: Single<S>) -> BinId {
        let class = self.layout.classes.position(&self.ledger.capacity.minus(&temporary.room));
        let mode = self.layout.modes_of[class].start + usize::from(temporary.answering);
        self.modes[mode].temporary -= 1;
        self.review(mode);
        temporary.bin
    }

    /// Whether n₂ < ⌊α₂ · n⌋ for a large mode.
    #[inline]
    fn lacks_type_2(&self, mode: usize) -> bool {
        let made = self.made[self.layout.modes[mode].kinds.start];
        self.layout.pair(mode).share.allows(made + 1, self.modes[mode].containers)
    }

    /// Keeps `declarable` true to a large mode whose counts have changed.
    #[inline]
    fn review(&mut self, mode: usize) {
        if self.modes[mode].temporary > 0 && self.lacks_type_2(mode) {
            self.declarable.insert(mode);
        } else {
            self.declarable.remove_if(mode, true);
        }
    }
}
