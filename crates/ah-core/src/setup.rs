//! Choosing an algorithm and its settings, and building packers from the choice.

use std::collections::BTreeMap;

use crate::{
    Algorithm, AnyPacker, BinId, Bound, Cap, GuardSettings, PackError, Packer, Parameters, Size,
    State,
};

/// An algorithm with its settings.
///
/// ```
/// use ah_core::{Algorithm, GuardSettings, Packer, Setup};
///
/// let setup = Setup::new(Algorithm::BestFit).guarded(GuardSettings::default());
/// let mut packer = setup.build(10_u64)?;
/// let bins = [6, 7, 3, 4].map(|size| packer.pack(size).unwrap().bin.0);
/// assert_eq!(bins, [0, 1, 1, 0]);
/// # Ok::<(), ah_core::PackError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Setup {
    algorithm: Algorithm,
    parameters: Option<Parameters>,
    /// What a certificate of the user's proves about `parameters`.
    bound: Option<Bound>,
    pub(crate) harmonic_classes: u32,
    guard: Option<GuardSettings>,
    pub(crate) caps: BTreeMap<Cap, u64>,
    pub(crate) expected_items: Option<u64>,
}

impl Setup {
    /// The largest k of Harmonic-k.
    pub const MAX_HARMONIC_CLASSES: u32 = 10_000;

    /// The algorithm without the guard.
    pub fn new(algorithm: Algorithm) -> Self {
        Self {
            algorithm,
            parameters: None,
            bound: None,
            harmonic_classes: 12,
            guard: None,
            caps: BTreeMap::new(),
            expected_items: None,
        }
    }

    /// Sets the parameters of Advanced Harmonic. The default is `paper`, and under the guard `guard`.
    /// A built-in set brings its guarantee and its credits. The guard runs a set without its reserves.
    #[must_use]
    pub fn with_parameters(self, parameters: Parameters) -> Self {
        Self { parameters: Some(parameters), bound: None, ..self }
    }

    /// Sets the parameters together with what a checked certificate proves about them. The guarantee
    /// and the guard's credits are then those of the bound.
    #[must_use]
    pub fn with_bound(self, parameters: Parameters, bound: Bound) -> Self {
        Self { parameters: Some(parameters), bound: Some(bound), ..self }
    }

    /// Sets the k of Harmonic-k. The default is 12.
    #[must_use]
    pub fn with_harmonic_classes(self, harmonic_classes: u32) -> Self {
        Self { harmonic_classes, ..self }
    }

    /// Puts the algorithm under the [`Guard`](crate::Guard). Advanced Harmonic needs none, so for it
    /// this changes nothing.
    #[must_use]
    pub fn guarded(self, settings: GuardSettings) -> Self {
        Self { guard: (self.algorithm != Algorithm::AdvancedHarmonic).then_some(settings), ..self }
    }

    /// Sets a cap. It is for the algorithms that [take](Algorithm::takes) it, without the guard.
    #[must_use]
    pub fn with_cap(mut self, cap: Cap, most: u64) -> Self {
        self.caps.insert(cap, most);
        self
    }

    /// [`Setup::with_cap`] for [`Cap::OpenBins`].
    #[must_use]
    pub fn with_open_bins(self, open_bins: u64) -> Self {
        self.with_cap(Cap::OpenBins, open_bins)
    }

    /// [`Setup::with_cap`] for [`Cap::MaxItems`].
    #[must_use]
    pub fn with_max_items(self, max_items: u64) -> Self {
        self.with_cap(Cap::MaxItems, max_items)
    }

    /// Tells `adaptive` how many items of positive size the whole stream has. A wrong number costs no
    /// guarantee, and a state may be resumed with another.
    #[must_use]
    pub fn with_expected_items(self, items: u64) -> Self {
        Self { expected_items: Some(items), ..self }
    }

    /// The algorithm.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// The guard's settings, if it takes part.
    pub fn guard(&self) -> Option<&GuardSettings> {
        self.guard.as_ref()
    }

    /// The parameters of Advanced Harmonic, if it takes part.
    pub fn parameters(&self) -> Option<Parameters> {
        let takes_part = self.guard.is_some() || self.algorithm == Algorithm::AdvancedHarmonic;
        takes_part.then(|| self.parameters_or_default())
    }

    /// The value of a cap, if it is set.
    pub fn cap(&self, cap: Cap) -> Option<u64> {
        self.caps.get(&cap).copied()
    }

    /// Whether any cap is set.
    pub fn is_capped(&self) -> bool {
        !self.caps.is_empty()
    }

    /// The cap on open bins.
    pub fn open_bins(&self) -> Option<u64> {
        self.cap(Cap::OpenBins)
    }

    /// The cap on the items in a bin.
    pub fn max_items(&self) -> Option<u64> {
        self.cap(Cap::MaxItems)
    }

    /// The number of items that it was told to expect.
    pub fn expected_items(&self) -> Option<u64> {
        self.expected_items
    }

    /// Checks that the settings are in range and go together, as building a packer does.
    ///
    /// # Errors
    /// The first setting that does not.
    pub fn check(&self) -> Result<(), PackError> {
        let (algorithm, classes) = (self.algorithm, self.harmonic_classes);
        if algorithm == Algorithm::Harmonic && !(2..=Self::MAX_HARMONIC_CLASSES).contains(&classes)
        {
            return Err(PackError::HarmonicClasses(classes));
        }
        if self.guard.is_some() && !algorithm.is_online() {
            return Err(PackError::Offline(algorithm.name()));
        }
        if self.caps.values().any(|&most| most == 0) {
            return Err(PackError::ZeroCap);
        }
        let refused = self.caps.keys().find(|&&cap| self.guard.is_some() || !algorithm.takes(cap));
        refused.map_or(Ok(()), |cap| Err(cap.refused_by(self)))
    }

    /// A packer for bins of size `capacity`.
    ///
    /// # Errors
    /// The capacity is not positive, [`Setup::check`] fails, or the algorithm is offline.
    pub fn build<S: Size>(&self, capacity: S) -> Result<AnyPacker<S>, PackError> {
        AnyPacker::start(self, capacity.clone(), &capacity.to_fraction(), None)
    }

    /// A packer that goes on from a saved state, with the placements of one that had never stopped.
    ///
    /// # Errors
    /// As for [`Setup::build`], or the state is damaged or for other settings.
    pub fn resume<S: Size>(&self, capacity: S, state: &State) -> Result<AnyPacker<S>, PackError> {
        AnyPacker::start(self, capacity.clone(), &capacity.to_fraction(), Some(state.clone()))
    }

    /// The bin of every item, with an online or an offline algorithm.
    ///
    /// # Errors
    /// As for [`Setup::build`] and [`Packer::pack`]. An offline algorithm cannot be guarded.
    pub fn pack_all<S: Size>(&self, capacity: S, sizes: &[S]) -> Result<Vec<BinId>, PackError> {
        let Some(online) = self.algorithm.facts().after_sorting else {
            let mut bins = Vec::new();
            return self.build(capacity)?.pack_each(sizes, &mut bins).map(|()| bins);
        };
        self.check()?;
        let mut order: Vec<_> = sizes.iter().zip(0..).collect();
        order.sort_by(|a, b| b.0.cmp(a.0));
        let mut packer = Self { algorithm: online, ..self.clone() }.build(capacity)?;
        let mut bins = vec![BinId(0); sizes.len()];
        for (size, index) in order {
            bins[index] = packer.pack(size.clone())?.bin;
        }
        Ok(bins)
    }

    pub(crate) fn parameters_or_default(&self) -> Parameters {
        let given = self.parameters.as_ref();
        match self.guard {
            Some(_) => given.map_or_else(Parameters::guard, Parameters::without_reserves),
            None => given.cloned().unwrap_or_else(Parameters::paper),
        }
    }

    /// What is proved about the parameters in use.
    pub(crate) fn bound(&self) -> Option<Bound> {
        self.bound.clone().or_else(|| self.parameters()?.builtin_bound())
    }
}
