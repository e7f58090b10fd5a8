//! Five Thirds: First Fit, but now and then a small item is set aside to share a bin with a large one.
//! It is after Balogh, Békési, Dósa, Sgall and van Stee, and is not their algorithm.
//! `docs/five-thirds.md` has the rules and their proof.
//!
//! An item is *large* above 1/2, and else *small*. A bin is *regular* until it is made *special*. It is
//! *low* while it is regular, has several items, none above 3/5, and a level below 3/4. A low bin
//! *waits* until the next bin is made special.
//!
//! The rules speak of a bin's items, yet its room and whether it waits tell enough, since no item of a
//! regular bin fits in an older regular bin:
//!
//! - Behind a lone small item, each regular bin holds a lone large one.
//! - So when an item is set aside, the waiting bins are older than the special item's, and it fits
//!   none of them. It is below 3/8, so they are above 5/8.
//! - So a regular bin at 3/5 or below has one item, unless it waits.

use crate::{
    BinId, Fraction, Placement, Size, StateError,
    rule::{Rule, Saved, Saving, Supply},
    state::{Memory, OpenBin, Role, demand},
    store::{Found, Row},
};

/// How many bins may wait while there is no special bin, while there is one, and from then on.
const QUOTAS: [usize; 3] = [3, 2, 4];

/// A bin is finished when it has no room, or is special and has its large item.
#[derive(Clone, Debug)]
pub(crate) struct FiveThirds<S> {
    regular: Row<S>,
    /// The special bins that have no large item yet.
    special: Row<S>,
    /// No more than the quota.
    waiting: Vec<BinId>,
    /// The special bins so far, as an index into [`QUOTAS`].
    specials: usize,
    quarter: S,
    half: S,
    three_fifths: S,
}

impl<S: Size> FiveThirds<S> {
    pub fn new(capacity: &S) -> Self {
        Self {
            regular: Row::new(capacity),
            special: Row::new(capacity),
            waiting: Vec::new(),
            specials: 0,
            quarter: capacity.portion(&Fraction::constant(1, 4)),
            half: capacity.portion(&Fraction::HALF),
            three_fifths: capacity.portion(&Fraction::constant(3, 5)),
        }
    }
}

impl<S: Size> Rule<S> for FiveThirds<S> {
    fn place<B: Supply<S>>(&mut self, size: &S, supply: &mut B) -> Result<Placement, B::Denial> {
        let first = self.regular.first(size);
        if let Some(special) = self.special_before(first.as_ref(), size) {
            let bin = supply.enter(&special.room, special.bin, size)?;
            self.special.set(special.place, S::ZERO, bin);
            return Ok(Placement::new(bin, true));
        }
        let first = match first {
            Some(first) if self.would_pass_quota(&first, size, supply.capacity()) => {
                return self.set_aside(first, size, supply);
            }
            first => first,
        };
        let (room, bin) =
            supply.grant(first.as_ref().map(|first| (&first.room, first.bin)), size)?;
        let full = room == S::ZERO;
        match first {
            Some(first) => {
                self.update_waiting(&first, size, bin, supply.capacity());
                self.regular.set(first.place, room, bin);
            }
            None => self.regular.push(room, bin, supply.capacity()),
        }
        Ok(Placement::new(bin, full))
    }

    fn forget(&mut self, room: &S, bin: BinId, _: &S) {
        self.regular.remove(room, bin);
        self.special.remove(room, bin);
        self.waiting.retain(|&waiting| waiting != bin);
    }

    fn bins(&self) -> Vec<OpenBin<S>> {
        let regular = self.regular.bins().map(|(room, bin)| {
            let role = if self.waiting.contains(&bin) { Role::Waiting } else { Role::Any };
            OpenBin { bin, room, role }
        });
        let special =
            self.special.bins().map(|(room, bin)| OpenBin { bin, room, role: Role::Special });
        regular.chain(special).collect()
    }
}

impl<S: Size> FiveThirds<S> {
    /// A large item goes by First Fit into any bin, so a special one may come before the regular one.
    #[inline(always)]
    fn special_before(&mut self, regular: Option<&Found<S>>, size: &S) -> Option<Found<S>> {
        if self.special.is_empty() || *size <= self.half {
            return None;
        }
        let special = self.special.first(size)?;
        regular.is_none_or(|regular| special.bin < regular.bin).then_some(special)
    }

    /// Whether a small item would join a lone small one in a low bin, with the quota reached.
    #[inline(always)]
    fn would_pass_quota(&self, chosen: &Found<S>, size: &S, capacity: &S) -> bool {
        self.waiting.len() >= QUOTAS[self.specials]
            && *size <= self.half
            && capacity.minus(&chosen.room) <= self.half
            && chosen.room.minus(size) > self.quarter
            && !self.waiting.contains(&chosen.bin)
    }

    /// Keeps a small item from the `lone` small one, and makes a special bin. The item joins the oldest
    /// lone large item that leaves it room. Or else it opens a bin, and the smaller of the two is special.
    #[cold]
    fn set_aside<B: Supply<S>>(
        &mut self,
        lone: Found<S>,
        size: &S,
        supply: &mut B,
    ) -> Result<Placement, B::Denial> {
        let host = self.regular.next_after(&lone, size);
        let (room, bin) = supply.grant(host.as_ref().map(|host| (&host.room, host.bin)), size)?;
        let capacity = supply.capacity();
        match &host {
            Some(host) => self.regular.set(host.place, S::ZERO, bin),
            None if room >= lone.room => self.special.push(room, bin, capacity),
            None => {
                self.regular.set(lone.place, S::ZERO, lone.bin);
                self.special.push(lone.room, lone.bin, capacity);
                self.regular.push(room, bin, capacity);
            }
        }
        self.waiting.clear();
        self.specials = (self.specials + 1).min(QUOTAS.len() - 1);
        Ok(Placement::new(bin, host.is_some()))
    }

    /// An item joins a regular bin, which is called `bin` from now on. A bin turns low with its second
    /// item or never.
    #[inline(always)]
    fn update_waiting(&mut self, joined: &Found<S>, size: &S, bin: BinId, capacity: &S) {
        let may_be_low = joined.room.minus(size) > self.quarter && *size <= self.three_fifths;
        match self.waiting.iter().position(|&waiting| waiting == joined.bin) {
            Some(at) if !may_be_low => _ = self.waiting.swap_remove(at),
            None if may_be_low && capacity.minus(&joined.room) <= self.three_fifths => {
                self.waiting.push(bin);
            }
            _ => {}
        }
    }
}

impl<S: Size> Saving<S> for FiveThirds<S> {
    fn memory(&self) -> Memory {
        Memory::Specials(self.specials as u64)
    }

    fn restore(&mut self, saved: Saved<S>) -> Result<(), StateError> {
        let Saved { bins, memory, capacity } = saved;
        let Memory::Specials(specials @ ..=2) = *memory else {
            return demand(false, "Five Thirds counts up to two special bins");
        };
        self.specials = specials as usize;
        let listed = bins.iter().filter(|open| open.role == Role::Special).count();
        demand(listed.min(2) <= self.specials, "each special bin is counted")?;
        for OpenBin { bin, room, role } in bins {
            match role {
                Role::Any if room > S::ZERO => self.regular.push(room, bin, capacity),
                Role::Waiting if room > self.quarter => {
                    self.regular.push(room, bin, capacity);
                    self.waiting.push(bin);
                }
                Role::Special if capacity.minus(&room) <= self.half => {
                    self.special.push(room, bin, capacity);
                }
                _ => return demand(false, "a bin has the room that its role needs"),
            }
        }
        demand(self.waiting.len() <= QUOTAS[self.specials], "the waiting bins keep to the quota")
    }
}
