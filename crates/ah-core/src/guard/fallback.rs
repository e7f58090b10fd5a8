//! The guard's moves, named as in `formal/Guard.v`. `docs/proof.md` proves the bound from them.
//!
//! | the heuristic wants | move | the budget books |
//! |---|---|---|
//! | one of its own bins | *Follow* | the item's credit |
//! | a lent bin | *Claim* | a bin, and the credit of both items |
//! | a new bin | *Grant* | a bin, and the item's credit |
//! | a new bin for a huge item | *Divert*, not counted; a bin that this opens is lent | nothing |
//! | what it cannot pay for | *Divert*, counted | the slack that comes back |

use super::{
    Borrowing, GuardSettings,
    budget::Budget,
    loans::Loans,
    name::{Name, may_return_loan},
};
use crate::{
    AdvancedHarmonic, BinId, Credit, PackError, Placement, Size,
    rule::{Rule, Supply},
};

/// All of the guard but the heuristic. The ledger of `advanced` numbers the bins of both sides.
#[derive(Clone, Debug)]
pub(crate) struct Fallback<S> {
    pub advanced: AdvancedHarmonic<S>,
    pub diverted: u64,
    pub(super) budget: Budget<S>,
    pub(super) loans: Loans<S>,
}

/// Why the heuristic does not get an item.
pub(crate) enum Denied {
    /// It cannot pay for the bin.
    Budget,
    /// It wanted a new bin for a huge item, and Advanced Harmonic had a place for it.
    Matched(Placement),
}

impl<S: Size> Fallback<S> {
    pub fn new(
        advanced: AdvancedHarmonic<S>,
        settings: &GuardSettings,
        credits: &[Credit],
        borrowing: Borrowing,
    ) -> Self {
        let capacity = &advanced.ledger.capacity;
        let budget = Budget::new(settings, credits, capacity);
        Self { budget, loans: Loans::new(borrowing, capacity), diverted: 0, advanced }
    }

    /// Offers the item to the heuristic, which asks for its bin by [`Supply::open`] or [`Supply::enter`].
    #[inline(always)]
    pub fn pack(&mut self, size: S, rule: &mut impl Rule<S>) -> Result<Placement, PackError> {
        if !self.advanced.ledger.is_ordinary(&size) {
            return self.advanced.ledger.zero_or_error(&size);
        }
        let placement = match rule.place(&size, self) {
            Ok(named) if may_return_loan(named) => self.take_back(named),
            Ok(named) => Placement::new(Name(named.bin).bin(), named.is_finished()),
            Err(Denied::Matched(placement)) => placement,
            Err(Denied::Budget) => self.divert(size, rule),
        };
        Ok(self.advanced.ledger.record(placement))
    }
}

impl<S: Size> Supply<S> for Fallback<S> {
    type Denial = Denied;

    #[inline]
    fn capacity(&self) -> &S {
        &self.advanced.ledger.capacity
    }

    /// *Grant*, or for a huge item a loan, which is free.
    #[inline(always)]
    fn open(&mut self, size: &S) -> Result<BinId, Denied> {
        let is_huge = *size > self.loans.above;
        if self.loans.must_record(is_huge) {
            return self.lend(size).map(|name| name.0);
        }
        let grant = self.budget.bin_with(size);
        self.budget.book(grant.only_if(!is_huge)).ok_or(Denied::Budget)?;
        let has_room = size < self.capacity();
        Ok(Name::new(self.advanced.ledger.open(), is_huge & has_room).0)
    }

    /// *Follow*, or for a lent bin *Claim*. Either way the bin is the heuristic's own afterwards.
    #[inline(always)]
    fn enter(&mut self, room: &S, name: BinId, size: &S) -> Result<BinId, Denied> {
        let name = Name(name);
        let claim = self.budget.bin_with(&self.capacity().minus(room));
        let entry = claim.only_if(name.is_lent()).plus(self.budget.credit(size));
        self.budget.book(entry).ok_or(Denied::Budget)?;
        if self.loans.must_record(name.is_lent()) {
            self.withdraw(name.bin());
        }
        Ok(Name::new(name.bin(), false).0)
    }
}

impl<S: Size> Fallback<S> {
    /// *Divert*, counted. If Advanced Harmonic puts the item in a lent bin, the loan ends.
    #[inline(never)]
    fn divert(&mut self, size: S, rule: &mut impl Rule<S>) -> Placement {
        self.diverted += 1;
        self.budget.recover(self.diverted);
        self.loans.catch_up(|| rule.bins(), &mut self.advanced);
        let placement = self.advanced.place(size);
        if let Some(room) = self.loans.end(placement.bin) {
            rule.forget(&room, Name::new(placement.bin, true).0, self.capacity());
        }
        placement
    }

    /// *Divert*, not counted: Advanced Harmonic's move for a huge item. A new bin is lent, unless it is full.
    #[inline(never)]
    fn lend(&mut self, size: &S) -> Result<Name, Denied> {
        if let Some(placement) = self.advanced.match_huge(size) {
            return Err(Denied::Matched(placement));
        }
        let (room, bin) = (self.capacity().minus(size), self.advanced.ledger.open());
        let is_lent = room > S::ZERO;
        if is_lent {
            self.loans.begin(bin, room.clone());
            self.advanced.keep_lone_huge(room, bin);
        }
        Ok(Name::new(bin, is_lent))
    }

    /// The heuristic has claimed a lent bin, so its huge item is withdrawn from Advanced Harmonic.
    #[inline(never)]
    fn withdraw(&mut self, bin: BinId) {
        if let Some(room) = self.loans.end(bin) {
            self.advanced.withdraw_huge(&room, bin);
        }
    }

    /// The heuristic is done with a bin, which is no move of the proof. The bin is finished, unless it
    /// was lent and Advanced Harmonic can still match it.
    #[inline(never)]
    fn take_back(&mut self, named: Placement) -> Placement {
        let mut finishes =
            |bin| !self.loans.end(bin).is_some_and(|room| self.advanced.can_match_huge(&room));
        let closed = named.closed().map(|name| Name(name).bin()).filter(|&bin| finishes(bin));
        let bin = Name(named.bin).bin();
        Placement::new(bin, named.is_finished() && finishes(bin)).closing(closed)
    }
}
