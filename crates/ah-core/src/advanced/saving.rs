//! Saving and restoring Advanced Harmonic.

use std::{collections::BTreeMap, ops::Range};

use super::{
    AdvancedHarmonic, ModeState, Open,
    layout::{Kind, Mode},
    singles::Single,
};
use crate::{
    BinId, Fraction, Size, StateError,
    state::{
        Containers, Lone, OpenContainer, SavedClass, SavedReserve, Unmatched, demand, exact,
        is_count,
    },
    store::Slot,
};

const HAS_MODE: &str = "only an item of a class of two modes is answering";

/// What a saved state says is in a bin of containers.
#[derive(Default)]
struct Contents {
    /// The volumes of its open containers.
    open: Vec<Fraction>,
    /// The volume of its only container, once for each time that it is said to wait.
    waits_with: Vec<Fraction>,
}

impl Contents {
    fn fit(&self) -> bool {
        match (&self.open[..], &self.waits_with[..]) {
            ([only], []) => *only <= Fraction::ONE,
            ([], [_]) => true,
            ([one, other], []) => *other <= Fraction::ONE - one,
            ([open], [waiting]) => open == waiting,
            _ => false,
        }
    }
}

impl<S: Size> AdvancedHarmonic<S> {
    /// The counts and the unfinished bins, but for the lone huge items that are `lent`.
    pub(crate) fn save(&self, lent: impl Fn(BinId) -> bool) -> Containers {
        let sides =
            [(&self.negative, &self.layout.negative), (&self.positive, &self.layout.positive)];
        let unmatched = sides.iter().flat_map(|(waiting, rooms)| {
            waiting.fixed_bins().map(|(rank, slot)| Unmatched {
                bin: self.unfinished.bin(slot).0,
                volume: Fraction::ONE - &rooms.exact[rank],
            })
        });
        let singles = sides.iter().flat_map(|(waiting, _)| waiting.singles.all());
        let reserved = self.reserves.waiting.bins().into_iter().map(Single::plain);
        let classes = self.layout.modes_of.iter().rev();
        let reserves = self.reserves.census().into_iter();
        Containers {
            classes: classes.filter_map(|modes| self.save_modes(modes.clone())).collect(),
            unmatched: unmatched.collect(),
            lone: self.lone_items(singles.filter(|single| !lent(single.bin))),
            reserves: reserves
                .map(|c| SavedReserve { items: c.items, reserved: c.reserved })
                .collect(),
            reserved: self.lone_items(reserved),
            tickets: self.tickets.save(),
        }
    }

    /// The first of these modes, and in it the others.
    fn save_modes(&self, mut modes: Range<usize>) -> Option<SavedClass> {
        let mode = modes.next()?;
        Some(SavedClass {
            containers: self.count_types(mode),
            open: self.open_containers(mode),
            answering: self.save_modes(modes).map(Box::new),
        })
    }

    /// The items in these bins, in the order of the bins.
    fn lone_items(&self, singles: impl Iterator<Item = Single<S>>) -> Vec<Lone> {
        let mut lone = Vec::from_iter(singles.map(|Single { room, bin, answering }| Lone {
            bin: bin.0,
            size: self.ledger.capacity.minus(&room).to_fraction(),
            answering,
        }));
        lone.sort_by_key(|lone| lone.bin);
        lone
    }

    fn open_containers(&self, mode: usize) -> Vec<OpenContainer> {
        let saved = |slot: &Slot, kind: &Kind<S>, load: Fraction| OpenContainer {
            bin: self.unfinished.bin(*slot).0,
            volume: kind.volume.clone(),
            load,
        };
        let declared = self.modes[mode].declared.iter();
        let declared = declared.map(|slot| saved(slot, self.layout.pair(mode), Fraction::ONE));
        let Mode { class, kinds, .. } = &self.layout.modes[mode];
        let open = self.open.get(*class).filter(|open| kinds.contains(&open.kind));
        let open = open.and_then(|Open { slot, kind, missing }| {
            let (slot, kind) = (slot.as_ref()?, &self.layout.kinds[*kind]);
            let items = || (kind.items - missing).into();
            Some(saved(
                slot,
                kind,
                if *class == 0 { self.tiny_load.to_fraction() } else { items() },
            ))
        });
        declared.chain(open).collect()
    }

    /// Brings a new packer to a saved state. `lent` are further lone huge items, as their rooms.
    /// The caller sees to it that no bin is in the state in two roles.
    pub(crate) fn restore(
        &mut self,
        saved: &Containers,
        lent: Vec<(S, BinId)>,
    ) -> Result<(), StateError> {
        let classes = saved.classes.iter().rev();
        demand(classes.len() == self.layout.modes_of.len(), "each class has its counts")?;
        let modes = classes.clone().map(|class| class.modes().count());
        demand(modes.eq(self.layout.modes_of.iter().map(Range::len)), "each mode has its counts")?;
        let slots = self.restore_bins(saved)?;
        for (mode, saved) in classes.flat_map(SavedClass::modes).enumerate() {
            self.restore_counts(mode, &saved.containers)?;
            for open in &saved.open {
                self.restore_open(mode, open, slots[&open.bin])?;
            }
        }
        for Unmatched { bin, volume } in &saved.unmatched {
            let kind =
                self.layout.kinds.iter().find(|kind| kind.matchable && kind.volume == *volume);
            let Some(kind) = kind else {
                return demand(false, "a waiting container can be matched");
            };
            let side = if kind.positive { &mut self.positive } else { &mut self.negative };
            side.push(kind.rank, slots[bin]);
        }
        self.restore_lone(&saved.lone, lent)?;
        self.reserves.restore_counts(&saved.reserves)?;
        self.restore_reserved(&saved.reserved)?;
        let picks = (0..self.modes.len()).map(|mode| self.picks(mode));
        let picks = picks.collect::<Result<Vec<_>, _>>()?;
        self.tickets.restore(&picks, saved.tickets.as_ref())?;
        (0..self.modes.len()).for_each(|mode| self.review(mode));
        Ok(())
    }

    /// How often a mode has been picked: once for each item if it is large, and else for each container.
    fn picks(&self, mode: usize) -> Result<u64, StateError> {
        let ModeState { containers, declared, temporary } = &self.modes[mode];
        if !self.layout.is_large(mode) {
            return Ok(*containers);
        }
        let (pairs, declared) =
            (self.made[self.layout.modes[mode].kinds.start], declared.len() as u64);
        let are_counted = declared <= pairs && *temporary <= containers - pairs;
        demand(are_counted, "the declared and temporary containers of a mode are in its counts")?;
        Ok(containers + pairs - declared)
    }

    /// Gives each bin of containers its holds.
    fn restore_bins(&mut self, saved: &Containers) -> Result<BTreeMap<u64, Slot>, StateError> {
        let mut bins = BTreeMap::<u64, Contents>::new();
        for open in saved.open() {
            bins.entry(open.bin).or_default().open.push(open.volume.clone());
        }
        for waiting in &saved.unmatched {
            bins.entry(waiting.bin).or_default().waits_with.push(waiting.volume.clone());
        }
        demand(bins.values().all(Contents::fit), "the containers of a bin fit it")?;
        let slots = bins.into_iter().map(|(bin, contents)| {
            let holds = contents.open.len() + contents.waits_with.len();
            (bin, self.unfinished.hold(BinId(bin), holds as u8))
        });
        Ok(slots.collect())
    }

    fn restore_counts(&mut self, mode: usize, counts: &[u64]) -> Result<(), StateError> {
        let kinds = self.layout.modes[mode].kinds.clone();
        let singles = usize::from(self.layout.is_large(mode));
        let all = counts.iter().fold(0, |sum: u64, count| sum.saturating_add(*count));
        demand(counts.len() == singles + kinds.len() && is_count(&all), "each type has its count")?;
        self.made[kinds].copy_from_slice(&counts[singles..]);
        self.modes[mode].containers = all;
        Ok(())
    }

    fn restore_open(
        &mut self,
        mode: usize,
        saved: &OpenContainer,
        slot: Slot,
    ) -> Result<(), StateError> {
        const ROOM: &str = "an open container has room for another item";
        let Mode { class, mut kinds, .. } = self.layout.modes[mode].clone();
        let Some(at) = kinds.find(|&kind| self.layout.kinds[kind].volume == saved.volume) else {
            return demand(false, "an open container is of a type of its class");
        };
        demand(self.made[at] > 0, "an open container is in the counts of its mode")?;
        let (kind, mut missing) = (&self.layout.kinds[at], 0);
        if class == 0 {
            self.tiny_load = exact(&saved.load)?;
            demand(S::ZERO < self.tiny_load && self.tiny_load <= kind.closes_above, ROOM)?;
        } else {
            let items = saved.load.to_u64().unwrap_or(0);
            demand(0 < items && items < kind.items, ROOM)?;
            missing = kind.items - items;
        }
        if self.layout.is_large(mode) {
            self.modes[mode].declared.push(slot);
            return Ok(());
        }
        demand(self.open[class].slot.is_none(), "a small or tiny class has one open container")?;
        self.open[class] = Open { slot: Some(slot), kind: at, missing };
        Ok(())
    }

    fn restore_reserved(&mut self, reserved: &[Lone]) -> Result<(), StateError> {
        demand(reserved.is_sorted_by_key(|lone| lone.bin), "the reserved items are in order")?;
        for Lone { bin, size, answering } in reserved {
            let size: S = exact(size)?;
            let has_class = self.reserves.covers(&size) && size > self.layout.half;
            demand(has_class, "a reserved item has a reserve class")?;
            demand(!answering, HAS_MODE)?;
            self.keep_reserved(self.ledger.capacity.minus(&size), BinId(*bin));
        }
        Ok(())
    }

    fn restore_lone(&mut self, lone: &[Lone], lent: Vec<(S, BinId)>) -> Result<(), StateError> {
        let capacity = self.ledger.capacity.clone();
        let mut singles = Vec::from_iter(lent.into_iter().map(Single::plain));
        for &Lone { bin, ref size, answering } in lone {
            let size: S = exact(size)?;
            demand(self.layout.third < size && size <= capacity, "a lone item is large or huge")?;
            singles.push(Single { room: capacity.minus(&size), bin: BinId(bin), answering });
        }
        singles.sort_by_key(|single| single.bin);
        for Single { room, bin, answering } in singles {
            let class = self.layout.classes.position(&capacity.minus(&room));
            let modes = self.layout.modes_of.get(class);
            demand(!answering || modes.is_some_and(|modes| modes.len() > 1), HAS_MODE)?;
            match modes {
                Some(large) => self.keep_temporary(large.start + usize::from(answering), room, bin),
                None => _ = self.keep_lone_huge(room, bin),
            }
        }
        Ok(())
    }
}
