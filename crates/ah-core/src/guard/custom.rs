//! The guard over a heuristic of the user's, which is not trusted.

use std::collections::HashMap;

use super::{Borrowing, Fallback, GuardSettings, name::Name};
use crate::{
    AdvancedHarmonic, BinId, Bound, Guarantee, PackError, Packer, Parameters, Placement, Size,
    rule::{Rule, Supply},
    state::OpenBin,
};

/// An online heuristic that can say where it would put an item before it commits.
/// It sees only sizes in (0, capacity].
pub trait Heuristic<S: Size> {
    /// One of its own bins, or `None` for a new one.
    fn propose(&self, size: &S) -> Option<BinId>;

    /// The item has gone where it was proposed. A new bin's number is chosen by the guard.
    /// Returns a bin that the heuristic will never name again, if there is one, so that it is forgotten.
    fn commit(&mut self, size: &S, bin: BinId) -> Option<BinId>;

    /// Whether it borrows the bins of items above half the capacity, which is asked once.
    ///
    /// Such a bin is then Advanced Harmonic's, and costs the heuristic nothing until it adds an item.
    /// That spares it on input that no packing fills well. It must implement [`Heuristic::forget`].
    fn takes_loans(&self) -> bool {
        false
    }

    /// Advanced Harmonic has used a borrowed bin, and the guard will refuse it from now on.
    fn forget(&mut self, _bin: BinId) {}
}

/// Follows a heuristic, unless it wants a bin that its [`GuardSettings`] forbid. That item goes
/// to Advanced Harmonic instead, and the heuristic never sees it.
///
/// Whatever the heuristic does, bins ≤ R · OPT + Ψ + K + 256, with R and Ψ from a certificate for
/// this fill.
///
/// ```
/// use ah_core::{BinId, Guard, GuardSettings, Heuristic, Packer, Parameters};
///
/// struct AlwaysNew;
/// impl Heuristic<u64> for AlwaysNew {
///     fn propose(&self, _: &u64) -> Option<BinId> { None }
///     fn commit(&mut self, _: &u64, bin: BinId) -> Option<BinId> { Some(bin) }
/// }
///
/// let mut guard = Guard::new(AlwaysNew, &GuardSettings::default(), &Parameters::guard(), 100)?;
/// for _ in 0..10_000 {
///     guard.pack(10)?;
/// }
/// assert!(guard.bins() < 1_600); // alone it takes 10,000
/// # Ok::<(), ah_core::PackError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Guard<S, H> {
    watched: Watched<S, H>,
    fallback: Fallback<S>,
    guarantee: Guarantee,
}

/// A heuristic as a rule.
#[derive(Clone, Debug)]
struct Watched<S, H> {
    heuristic: H,
    /// The free room of its unfinished bins, which it is not trusted to know, and their names.
    bins: HashMap<BinId, (S, BinId)>,
    /// The room and name of the bin that it has proposed for the present item, if that is not new.
    proposal: Option<(S, BinId)>,
}

impl<S: Size, H: Heuristic<S>> Guard<S, H> {
    /// Guards a heuristic that has no bins yet. A built-in parameter set brings its credits, and
    /// any set runs without its reserves.
    ///
    /// # Errors
    /// The capacity is not positive.
    pub fn new(
        heuristic: H,
        settings: &GuardSettings,
        parameters: &Parameters,
        capacity: S,
    ) -> Result<Self, PackError> {
        Self::with_bound(heuristic, settings, parameters, parameters.builtin_bound(), capacity)
    }

    /// The same with the credits and the guarantee of a certificate for these parameters.
    ///
    /// # Errors
    /// The capacity is not positive.
    pub fn with_bound(
        heuristic: H,
        settings: &GuardSettings,
        parameters: &Parameters,
        bound: Option<Bound>,
        capacity: S,
    ) -> Result<Self, PackError> {
        let advanced = AdvancedHarmonic::new(&parameters.without_reserves(), capacity)?;
        let loans = if heuristic.takes_loans() { Borrowing::ForAWhile } else { Borrowing::Never };
        Ok(Self {
            watched: Watched { heuristic, bins: HashMap::new(), proposal: None },
            fallback: Fallback::new(advanced, settings, &settings.credits(bound.as_ref()), loans),
            guarantee: Guarantee::certified(bound, Some(settings)),
        })
    }

    /// The heuristic.
    pub fn heuristic(&self) -> &H {
        &self.watched.heuristic
    }

    /// How many items the heuristic could not pay for, so that they went to Advanced Harmonic.
    pub fn diverted(&self) -> u64 {
        self.fallback.diverted
    }

    /// Its worst case.
    pub fn guarantee(&self) -> &Guarantee {
        &self.guarantee
    }
}

impl<S: Size, H: Heuristic<S>> Packer<S> for Guard<S, H> {
    /// Besides the errors of any packer, a proposal of an unknown or overfull bin is an error.
    fn pack(&mut self, size: S) -> Result<Placement, PackError> {
        if self.fallback.advanced.ledger.is_ordinary(&size) {
            self.watched.ask(&size)?;
        }
        self.fallback.pack(size, &mut self.watched)
    }

    fn bins(&self) -> u64 {
        self.fallback.advanced.bins()
    }

    fn capacity(&self) -> &S {
        self.fallback.capacity()
    }
}

impl<S: Size, H: Heuristic<S>> Watched<S, H> {
    fn ask(&mut self, size: &S) -> Result<(), PackError> {
        let proposal = self.heuristic.propose(size).map(|bin| match self.bins.get(&bin) {
            Some(known) if *size <= known.0 => Ok(known.clone()),
            Some(_) => Err(PackError::OverfullBin(bin)),
            None => Err(PackError::UnknownBin(bin)),
        });
        self.proposal = proposal.transpose()?;
        Ok(())
    }
}

impl<S: Size, H: Heuristic<S>> Rule<S> for Watched<S, H> {
    fn place<B: Supply<S>>(&mut self, size: &S, supply: &mut B) -> Result<Placement, B::Denial> {
        let (room, name) =
            supply.grant(self.proposal.as_ref().map(|(room, name)| (room, *name)), size)?;
        let (bin, full) = (Name(name).bin(), room == S::ZERO);
        self.bins.insert(bin, (room, name));
        let given_up = self.heuristic.commit(size, bin).filter(|bin| self.bins.contains_key(bin));
        let finished = given_up.or(full.then_some(bin)).and_then(|bin| self.bins.remove(&bin));
        Ok(Placement::finishing(name, finished.map(|(_, name)| name)))
    }

    fn forget(&mut self, _: &S, name: BinId, _: &S) {
        self.bins.remove(&Name(name).bin());
        self.heuristic.forget(Name(name).bin());
    }

    fn bins(&self) -> Vec<OpenBin<S>> {
        self.bins.values().cloned().map(OpenBin::plain).collect()
    }
}
