//! A parameter set as the search changes it.

use std::collections::BTreeSet;

use ah_certificate::WeightRow;
use ah_core::{
    Fraction, ParameterSpec, Parameters,
    parameters::{ClassSpec, ReserveSpec, TinySpec},
};

/// Shares are multiples of 1/`GRID`. Rounding to it costs a few 10⁻⁷ of the ratio.
pub(crate) const GRID: u64 = 1_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Design {
    /// From the tiny class up.
    pub classes: Vec<Class>,
    /// Scenario cuts beyond those that the classes bring.
    pub cuts: BTreeSet<Fraction>,
    /// The reserve classes, from size 1/2 up.
    pub reserves: Vec<ReserveSpec>,
    /// The reserve scenarios of the last proof, from which the next one starts.
    pub boxes: Vec<WeightRow>,
}

#[derive(Clone, Debug)]
pub(crate) struct Class {
    pub lower: Fraction,
    pub upper: Fraction,
    /// By rising volume. A large class always has both of its kinds.
    pub kinds: Vec<Kind>,
}

/// A container type, in use or only on offer.
#[derive(Clone, Debug)]
pub(crate) struct Kind {
    pub volume: Fraction,
    /// The part of the class's items that go into such containers. Weights are linear in it.
    pub portion: f64,
}

impl Kind {
    /// The value of 1 − a at which the weight that such a container requires changes.
    pub fn switch(&self) -> Fraction {
        (Fraction::ONE - &self.volume).min(self.volume.clone())
    }
}

impl Class {
    pub fn is_tiny(&self) -> bool {
        self.lower == Fraction::ZERO
    }

    pub fn is_large(&self) -> bool {
        self.lower >= Fraction::THIRD
    }

    /// The items of a container of this volume, or its least load if they are tiny.
    pub fn content(&self, volume: &Fraction) -> Fraction {
        if self.is_tiny() { volume - &self.upper } else { volume / &self.upper }
    }

    /// Adds to the portion of the kind of this volume, and offers it if it is new.
    pub fn offer(&mut self, volume: Fraction, portion: f64) {
        match self.kinds.binary_search_by(|kind| kind.volume.cmp(&volume)) {
            Ok(at) => self.kinds[at].portion += portion,
            Err(at) => self.kinds.insert(at, Kind { volume, portion }),
        }
    }

    /// A small or large class on other boundaries. Each kind keeps its number of items, or as many as fit.
    pub fn moved_to(&self, lower: &Fraction, upper: &Fraction) -> Self {
        let mut class = Self { lower: lower.clone(), upper: upper.clone(), kinds: Vec::new() };
        for kind in &self.kinds {
            let items = (&kind.volume / if self.is_tiny() { upper } else { &self.upper }).floor();
            class.offer(
                items.min((Fraction::ONE / upper).floor()).max(Fraction::ONE) * upper,
                kind.portion,
            );
        }
        class
    }

    fn new(
        lower: Fraction,
        upper: Fraction,
        shares: impl Iterator<Item = (Fraction, f64)>,
    ) -> Self {
        let mut class = Self { lower, upper, kinds: Vec::new() };
        class.set_shares(shares);
        if class.is_large() {
            class.offer(class.upper.clone(), 0.0);
        }
        class
    }

    fn set_shares(&mut self, shares: impl Iterator<Item = (Fraction, f64)>) {
        let kinds = shares.map(|(volume, share)| Kind {
            portion: share * self.content(&volume).to_f64(),
            volume,
        });
        // A tiny container that closes at once carries no load, and the search has no use for it.
        self.kinds = kinds.filter(|kind| self.content(&kind.volume) > Fraction::ZERO).collect();
        let total: f64 = self.kinds.iter().map(|kind| kind.portion).sum();
        self.kinds.iter_mut().for_each(|kind| kind.portion /= total);
    }

    /// Rounds the shares to the grid, and returns the positive ones with their volumes.
    fn round(&mut self) -> Vec<(Fraction, Fraction)> {
        let containers: Vec<_> = self
            .kinds
            .iter()
            .map(|kind| kind.portion.max(0.0) / self.content(&kind.volume).to_f64())
            .collect();
        let (total, mut sum, mut reached) = (containers.iter().sum::<f64>(), 0.0, 0);
        let mut units = Vec::new();
        for (kind, containers) in self.kinds.iter().zip(&containers) {
            sum += containers;
            // The last kind of a large class, that of two items, keeps a share.
            let most = if self.is_large() && units.is_empty() { GRID - 1 } else { GRID };
            let next = ((sum / total * GRID as f64).round() as u64).clamp(reached, most);
            units.push((kind.volume.clone(), next - std::mem::replace(&mut reached, next)));
        }
        self.set_shares(units.iter().map(|(volume, units)| (volume.clone(), *units as f64)));
        let used = units.into_iter().filter(|unit| unit.1 > 0);
        used.map(|(volume, units)| (volume, Fraction::from(units) / Fraction::from(GRID))).collect()
    }
}

impl Design {
    pub fn new(parameters: &Parameters, cuts: impl IntoIterator<Item = Fraction>) -> Self {
        let tiny = parameters.tiny();
        let shares = tiny.containers.iter().map(|c| (c.volume.clone(), c.share.to_f64()));
        let mut classes = vec![Class::new(Fraction::ZERO, tiny.upper.clone(), shares)];
        classes.extend(parameters.classes().iter().rev().map(|class| {
            let shares = class.containers.iter().map(|c| (class.volume(c.items), c.share.to_f64()));
            Class::new(class.lower.clone(), class.upper.clone(), shares)
        }));
        let reserves = parameters.reserves().to_vec();
        let mut design = Self { classes, cuts: BTreeSet::new(), reserves, boxes: Vec::new() };
        let own = design.points();
        design.cuts = cuts.into_iter().filter(|cut| !own.contains(cut)).collect();
        design
    }

    /// All ends of scenarios, with those of the kinds that are only on offer.
    pub fn points(&self) -> BTreeSet<Fraction> {
        let own = self.classes.iter().flat_map(|class| {
            class.kinds.iter().map(Kind::switch).chain([class.lower.clone(), class.upper.clone()])
        });
        let rooms = self.reserves.iter().map(|class| Fraction::ONE - &class.upper);
        own.chain(rooms).chain(self.cuts.iter().cloned()).collect()
    }

    /// Rounds to short shares, and returns the set that this then is.
    pub fn round(&mut self, name: &str) -> Option<Parameters> {
        let (tiny, others) = self.classes.split_first_mut()?;
        let tiny = TinySpec::new(tiny.upper.clone(), tiny.round());
        let classes = others.iter_mut().map(|class| {
            let shares = class
                .round()
                .into_iter()
                .filter_map(|(volume, share)| Some((class.content(&volume).to_u64()?, share)));
            ClassSpec::new(class.lower.clone(), class.upper.clone(), shares)
        });
        let spec = ParameterSpec::new(name, classes.collect(), tiny);
        Parameters::new(spec.with_reserves(self.reserves.clone())).ok()
    }
}
