//! First Fit (Johnson, 1973) and Refined First Fit (Yao, 1980).

use crate::{
    BinId, Fraction, Placement, Size, StateError,
    rule::{Rule, Saved, Saving, Supply},
    state::{Memory, OpenBin, Role, demand, with_room},
    store::{Ladder, Row},
};

/// A bin without room is finished.
#[derive(Clone, Debug)]
pub(crate) struct FirstFit<S>(Row<S>);

impl<S: Size> FirstFit<S> {
    pub fn new(capacity: &S) -> Self {
        Self(Row::new(capacity))
    }
}

impl<S: Size> Rule<S> for FirstFit<S> {
    #[inline(always)]
    fn place<B: Supply<S>>(&mut self, size: &S, supply: &mut B) -> Result<Placement, B::Denial> {
        let first = self.0.first(size);
        let (room, bin) =
            supply.grant(first.as_ref().map(|first| (&first.room, first.bin)), size)?;
        let full = room == S::ZERO;
        match first {
            Some(first) => self.0.set(first.place, room, bin),
            None => self.0.push(room, bin, supply.capacity()),
        }
        Ok(Placement::new(bin, full))
    }

    fn forget(&mut self, room: &S, bin: BinId, _: &S) {
        self.0.remove(room, bin);
    }

    fn bins(&self) -> Vec<OpenBin<S>> {
        self.0.bins().map(OpenBin::plain).collect()
    }
}

impl<S: Size> Saving<S> for FirstFit<S> {
    fn restore(&mut self, saved: Saved<S>) -> Result<(), StateError> {
        with_room(saved.bins)?.for_each(|(room, bin)| self.0.push(room, bin, saved.capacity));
        Ok(())
    }
}

/// The sets of bins are named after the items that open them. The first four are for the sizes up to
/// 1/3, 2/5, 1/2 and 1.
const PROMOTABLE: usize = 1;
const HUGE: usize = 3;
/// Every sixth promotable item joins the huge ones. Its bin waits here if it finds none.
const PROMOTED: usize = 4;
const PERIOD: u64 = 6;

/// First Fit within separate sets of bins. A bin is finished when no item of its set can fit.
#[derive(Clone, Debug)]
pub(crate) struct RefinedFirstFit<S> {
    cuts: Ladder<S>,
    sets: [Row<S>; 5],
    /// The items that may join a bin of each set are above this size.
    joined_above: [S; 5],
    /// The promotable items since the last one that was promoted.
    passed: u64,
}

impl<S: Size> RefinedFirstFit<S> {
    pub fn new(capacity: &S) -> Self {
        let cuts = [Fraction::THIRD, Fraction::constant(2, 5), Fraction::HALF];
        let [third, two_fifths, half] = cuts.each_ref().map(|cut| capacity.portion(cut));
        Self {
            cuts: Ladder::of_portions(&cuts, capacity),
            sets: std::array::from_fn(|_| Row::new(capacity)),
            joined_above: [S::ZERO, third.clone(), two_fifths, third, half],
            passed: 0,
        }
    }
}

impl<S: Size> Rule<S> for RefinedFirstFit<S> {
    fn place<B: Supply<S>>(&mut self, size: &S, supply: &mut B) -> Result<Placement, B::Denial> {
        let class = self.cuts.position(size);
        let (own, searched) = match class {
            PROMOTABLE if self.passed + 1 == PERIOD => (PROMOTED, HUGE),
            HUGE => (HUGE, PROMOTED),
            _ => (class, class),
        };
        let first = self.sets[searched].first(size);
        let (room, bin) =
            supply.grant(first.as_ref().map(|first| (&first.room, first.bin)), size)?;
        self.passed = (self.passed + u64::from(class == PROMOTABLE)) % PERIOD;
        let finished = room <= self.joined_above[if first.is_some() { searched } else { own }];
        let room = if finished { S::ZERO } else { room };
        match first {
            Some(first) => self.sets[searched].set(first.place, room, bin),
            None => self.sets[own].push(room, bin, supply.capacity()),
        }
        Ok(Placement::new(bin, finished))
    }

    fn forget(&mut self, room: &S, bin: BinId, _: &S) {
        self.sets.iter_mut().for_each(|set| set.remove(room, bin));
    }

    fn bins(&self) -> Vec<OpenBin<S>> {
        let bins = self.sets.iter().enumerate().flat_map(|(set, row)| {
            row.bins().map(move |(room, bin)| OpenBin { bin, room, role: Role::Set(set) })
        });
        bins.collect()
    }
}

impl<S: Size> Saving<S> for RefinedFirstFit<S> {
    fn memory(&self) -> Memory {
        Memory::Passed(self.passed)
    }

    fn restore(&mut self, saved: Saved<S>) -> Result<(), StateError> {
        let Saved { bins, memory, capacity } = saved;
        let Memory::Passed(passed @ ..PERIOD) = *memory else {
            return demand(false, "Refined First Fit passes up to five items");
        };
        self.passed = passed;
        for OpenBin { bin, room, role } in bins {
            match role {
                Role::Set(set @ ..=PROMOTED) if room > self.joined_above[set] => {
                    self.sets[set].push(room, bin, capacity);
                }
                _ => return demand(false, "a bin is in a set whose items can join it"),
            }
        }
        Ok(())
    }
}
