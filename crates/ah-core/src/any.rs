//! One packer type for every online algorithm.

use crate::{
    AdvancedHarmonic, BinId, Fraction, PackError, Packer, Placement, Setup, Size, State,
    StateError,
    algorithm::{AnyRule, Given},
    caps::Caps,
    guard::{Borrowing, Fallback},
    packer::Ledger,
    rule::{Rule, Saved, Saving},
    state::{Body, OpenBin, Packing, SavedBin, Settings},
};

/// Packing this many items takes about as long as a load from main memory.
const AHEAD: usize = 6;

/// The packer that a [`Setup`] builds.
#[derive(Clone, Debug)]
pub struct AnyPacker<S> {
    engine: Engine<S>,
    pub(crate) setup: Box<Setup>,
    /// The capacity in the unit of states. A [`MixedPacker`](crate::MixedPacker) may count in a finer one.
    users_capacity: Box<Fraction>,
}

#[derive(Clone, Debug)]
enum Engine<S> {
    Advanced(Box<AdvancedHarmonic<S>>),
    Plain(AnyRule<S>, Ledger<S>),
    Capped(AnyRule<S>, Box<Caps<S>>),
    Guarded(AnyRule<S>, Box<Fallback<S>>),
}

impl<S: Size> AnyPacker<S> {
    /// A packer in this state, or a new one.
    pub(crate) fn start(
        setup: &Setup,
        capacity: S,
        users_capacity: &Fraction,
        state: Option<State>,
    ) -> Result<Self, PackError> {
        let ledger = Ledger::new(capacity.clone())?;
        setup.check()?;
        let algorithm = setup.algorithm();
        if !algorithm.is_online() {
            return Err(PackError::Offline(algorithm.name()));
        }
        let advanced = || AdvancedHarmonic::new(&setup.parameters_or_default(), capacity.clone());
        let engine = match (
            AnyRule::new(Given { setup, capacity: &capacity, users_capacity }),
            setup.guard(),
        ) {
            (None, _) => Engine::Advanced(advanced()?.into()),
            (Some(rule), Some(guard)) => {
                let keeps = algorithm.facts().keeps_its_bins;
                let loans = if keeps { Borrowing::ForGood } else { Borrowing::ForAWhile };
                let credits = guard.credits(setup.bound().as_ref());
                Engine::Guarded(rule, Fallback::new(advanced()?, guard, &credits, loans).into())
            }
            (Some(rule), None) if setup.is_capped() => {
                Engine::Capped(rule, Caps::new(ledger, setup).into())
            }
            (Some(rule), None) => Engine::Plain(rule, ledger),
        };
        let (setup, users_capacity) = (setup.clone().into(), users_capacity.clone().into());
        let mut packer = Self { engine, setup, users_capacity };
        state.map(|state| packer.restore(state)).transpose()?;
        Ok(packer)
    }

    /// How many items the heuristic could not pay for, so that the guard gave them to Advanced Harmonic.
    pub fn diverted(&self) -> u64 {
        match &self.engine {
            Engine::Guarded(_, fallback) => fallback.diverted,
            _ => 0,
        }
    }

    /// Revises the number of [`Setup::with_expected_items`]. It still counts from the stream's start.
    pub fn expect_items(&mut self, items: u64) {
        self.setup.expected_items = Some(items);
        if let Engine::Plain(rule, _) | Engine::Capped(rule, _) | Engine::Guarded(rule, _) =
            &mut self.engine
            && let AnyRule::Adaptive(rule) = rule
        {
            rule.expect_items(items);
        }
    }

    /// The state from which [`Setup::resume`] goes on.
    pub fn state(&self) -> State {
        let Ledger { opened, last, .. } = *self.ledger();
        let mut packing = Packing { opened, last: last.map(|bin| bin.0), ..Packing::default() };
        match &self.engine {
            Engine::Advanced(packer) => packing.advanced = packer.save(|_| false),
            Engine::Plain(rule, _) => (packing.memory, packing.open) = (rule.memory(), saved(rule)),
            Engine::Capped(rule, caps) => {
                (packing.memory, packing.open) = (rule.memory(), caps.save());
            }
            Engine::Guarded(rule, fallback) => {
                (packing.memory, packing.open) = (rule.memory(), saved(rule));
                fallback.save(&mut packing);
            }
        }
        packing.scale(&(&*self.users_capacity / self.capacity().to_fraction()));
        let settings = Settings::new(&self.setup, &self.users_capacity);
        State(Body { settings, packing, note: String::new() })
    }

    /// Adds the bin of each size to `bins`. The fastest packers each get a loop of their own.
    pub(crate) fn pack_each(
        &mut self,
        sizes: &[S],
        bins: &mut Vec<BinId>,
    ) -> Result<(), PackError> {
        match &mut self.engine {
            Engine::Advanced(packer) => each(sizes, bins, |size, coming| {
                packer.prefetch(coming);
                packer.pack(size)
            }),
            Engine::Plain(AnyRule::BestFit(rule), ledger) => {
                each(sizes, bins, |size, _| ledger.pack(size, rule))
            }
            Engine::Plain(AnyRule::FirstFit(rule), ledger) => {
                each(sizes, bins, |size, _| ledger.pack(size, rule))
            }
            Engine::Guarded(AnyRule::BestFit(rule), guard) => {
                each(sizes, bins, |size, _| guard.pack(size, rule))
            }
            _ => each(sizes, bins, |size, _| self.pack(size)),
        }
    }

    /// Brings a new packer to a saved state.
    fn restore(&mut self, state: State) -> Result<(), StateError> {
        let (Body { settings, mut packing, .. }, capacity) = (state.0, self.capacity().clone());
        settings.must_equal(&Settings::new(&self.setup, &self.users_capacity))?;
        packing.check()?;
        packing.scale(&(capacity.to_fraction() / &*self.users_capacity));
        let saved = |bins| Saved { bins, memory: &packing.memory, capacity: &capacity };
        let ledger = match &mut self.engine {
            Engine::Advanced(packer) => {
                packer.restore(&packing.advanced, Vec::new())?;
                &mut packer.ledger
            }
            Engine::Plain(rule, ledger) => {
                let bins = packing.open.iter().map(|saved| saved.restore(&capacity));
                rule.restore(saved(bins.collect::<Result<_, _>>()?))?;
                ledger
            }
            Engine::Capped(rule, caps) => {
                rule.restore(saved(caps.restore(&packing)?))?;
                &mut caps.ledger
            }
            Engine::Guarded(rule, fallback) => {
                rule.restore(saved(fallback.restore(&packing)?))?;
                &mut fallback.advanced.ledger
            }
        };
        (ledger.opened, ledger.last) = (packing.opened, packing.last.map(BinId));
        Ok(())
    }

    fn ledger(&self) -> &Ledger<S> {
        match &self.engine {
            Engine::Advanced(packer) => &packer.ledger,
            Engine::Plain(_, ledger) => ledger,
            Engine::Capped(_, caps) => &caps.ledger,
            Engine::Guarded(_, fallback) => &fallback.advanced.ledger,
        }
    }
}

/// A rule's bins, oldest first.
fn saved<S: Size>(rule: &AnyRule<S>) -> Vec<SavedBin> {
    let mut open: Vec<_> = rule.bins().into_iter().map(OpenBin::save).collect();
    open.sort_unstable_by_key(|open| open.bin);
    open
}

/// `pack` gets each size, and one that comes [`AHEAD`] items later.
#[inline(never)]
fn each<S: Size>(
    sizes: &[S],
    bins: &mut Vec<BinId>,
    mut pack: impl FnMut(S, &S) -> Result<Placement, PackError>,
) -> Result<(), PackError> {
    bins.reserve(sizes.len());
    for (at, size) in sizes.iter().enumerate() {
        bins.push(pack(size.clone(), sizes.get(at + AHEAD).unwrap_or(size))?.bin);
    }
    Ok(())
}

impl<S: Size> Packer<S> for AnyPacker<S> {
    #[inline(always)]
    fn pack(&mut self, size: S) -> Result<Placement, PackError> {
        match &mut self.engine {
            Engine::Advanced(packer) => packer.pack(size),
            Engine::Plain(rule, ledger) => ledger.pack(size, rule),
            Engine::Capped(rule, caps) => caps.pack(size, rule),
            Engine::Guarded(rule, fallback) => fallback.pack(size, rule),
        }
    }

    fn bins(&self) -> u64 {
        self.ledger().bins()
    }

    fn capacity(&self) -> &S {
        &self.ledger().capacity
    }
}
