//! Saving and restoring Advanced Harmonic.

use std::collections::BTreeMap;

use super::{AdvancedHarmonic, layout::Kind};
use crate::{
    BinId, Fraction, Size, StateError,
    state::{
        Containers, Lone, OpenContainer, SavedClass, SavedReserve, Unmatched, demand, exact,
        is_count,
    },
    store::Slot,
};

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
        let singles = sides.iter().flat_map(|(waiting, _)| waiting.singles.bins());
        let classes = self.census().classes.into_iter().zip((0..self.classes.len()).rev());
        let classes = classes.map(|(census, class)| SavedClass {
            containers: census.containers,
            open: self.open_containers(class),
        });
        let reserves = self.reserves.census().into_iter();
        Containers {
            classes: classes.collect(),
            unmatched: unmatched.collect(),
            lone: self.lone_items(singles.filter(|single| !lent(single.1))),
            reserves: reserves
                .map(|c| SavedReserve { items: c.items, reserved: c.reserved })
                .collect(),
            reserved: self.lone_items(self.reserves.waiting.bins()),
        }
    }

    /// The items that leave these rooms, by their bins.
    fn lone_items(&self, bins: impl IntoIterator<Item = (S, BinId)>) -> Vec<Lone> {
        let size = |room: S| self.ledger.capacity.minus(&room).to_fraction();
        let mut lone: Vec<_> =
            bins.into_iter().map(|(room, bin)| Lone { bin: bin.0, size: size(room) }).collect();
        lone.sort_by_key(|lone| lone.bin);
        lone
    }

    fn open_containers(&self, class: usize) -> Vec<OpenContainer> {
        let state = &self.classes[class];
        let saved = |slot: &Slot, kind: &Kind<S>, load: Fraction| OpenContainer {
            bin: self.unfinished.bin(*slot).0,
            volume: kind.volume.clone(),
            load,
        };
        let declared =
            state.declared.iter().map(|slot| saved(slot, self.layout.pair(class), Fraction::ONE));
        let open = state.open.iter().map(|slot| {
            let kind = &self.layout.kinds[state.kind];
            let items = || (kind.items - state.missing).into();
            saved(slot, kind, if class == 0 { self.tiny_load.to_fraction() } else { items() })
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
        demand(saved.classes.len() == self.classes.len(), "each class has its counts")?;
        let slots = self.restore_bins(saved)?;
        for (class, saved) in saved.classes.iter().rev().enumerate() {
            self.restore_counts(class, &saved.containers)?;
            for open in &saved.open {
                self.restore_open(class, open, slots[&open.bin])?;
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
        (self.layout.first_large..self.classes.len()).for_each(|class| self.review(class));
        Ok(())
    }

    /// Gives each bin of containers its holds.
    fn restore_bins(&mut self, saved: &Containers) -> Result<BTreeMap<u64, Slot>, StateError> {
        let mut bins = BTreeMap::<u64, Contents>::new();
        for open in saved.classes.iter().flat_map(|class| &class.open) {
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

    fn restore_counts(&mut self, class: usize, counts: &[u64]) -> Result<(), StateError> {
        let kinds = self.layout.kinds_of[class].clone();
        let singles = usize::from(class >= self.layout.first_large);
        let all = counts.iter().fold(0, |sum: u64, count| sum.saturating_add(*count));
        demand(counts.len() == singles + kinds.len() && is_count(&all), "each type has its count")?;
        self.made[kinds].copy_from_slice(&counts[singles..]);
        self.classes[class].containers = all;
        Ok(())
    }

    fn restore_open(
        &mut self,
        class: usize,
        open: &OpenContainer,
        slot: Slot,
    ) -> Result<(), StateError> {
        const ROOM: &str = "an open container has room for another item";
        let mut kinds = self.layout.kinds_of[class].clone();
        let Some(at) = kinds.find(|&kind| self.layout.kinds[kind].volume == open.volume) else {
            return demand(false, "an open container is of a type of its class");
        };
        let (kind, state) = (&self.layout.kinds[at], &mut self.classes[class]);
        if class == 0 {
            self.tiny_load = exact(&open.load)?;
            demand(S::ZERO < self.tiny_load && self.tiny_load <= kind.closes_above, ROOM)?;
        } else {
            let items = open.load.to_u64().unwrap_or(0);
            demand(0 < items && items < kind.items, ROOM)?;
            state.missing = kind.items - items;
        }
        if class >= self.layout.first_large {
            state.declared.push(slot);
            return Ok(());
        }
        state.kind = at;
        demand(state.open.replace(slot).is_none(), "a small or tiny class has one open container")
    }

    fn restore_reserved(&mut self, reserved: &[Lone]) -> Result<(), StateError> {
        demand(reserved.is_sorted_by_key(|lone| lone.bin), "the reserved items are in order")?;
        for Lone { bin, size } in reserved {
            let size: S = exact(size)?;
            let has_class = self.reserves.covers(&size)
                && self.layout.classes.position(&size) == self.classes.len();
            demand(has_class, "a reserved item has a reserve class")?;
            self.keep_reserved(self.ledger.capacity.minus(&size), BinId(*bin));
        }
        Ok(())
    }

    fn restore_lone(&mut self, lone: &[Lone], mut bins: Vec<(S, BinId)>) -> Result<(), StateError> {
        let capacity = self.ledger.capacity.clone();
        for Lone { bin, size } in lone {
            let size: S = exact(size)?;
            demand(self.layout.third < size && size <= capacity, "a lone item is large or huge")?;
            bins.push((capacity.minus(&size), BinId(*bin)));
        }
        bins.sort_by_key(|bin| bin.1);
        for (room, bin) in bins {
            match self.classes.get_mut(self.layout.classes.position(&capacity.minus(&room))) {
                Some(large) => {
                    large.temporary += 1;
                    self.negative.singles.insert(room, bin);
                }
                None => _ = self.keep_lone_huge(room, bin),
            }
        }
        Ok(())
    }
}
