//! A parameter set as the search changes it.

use std::collections::BTreeSet;

use ah_certificate::WeightRow;
use ah_core::{
    Fraction, ParameterSpec, Parameters,
    parameters::{ClassSpec, ReserveSpec, TinySpec},
};

use crate::tickets;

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
    /// The plain one, and with tickets the answering one.
    pub modes: Vec<Mode>,
}

#[derive(Clone, Debug)]
pub(crate) struct Mode {
    /// By rising volume. In a large class there are always both.
    pub kinds: Vec<Kind>,
    /// The tickets that it adds or takes, in units of D, for an item or a unit of tiny load. So no
    /// weight depends on a product of this and a portion.
    pub amount: f64,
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

    /// The size of an item, or 1 for the tiny class, which counts by load.
    pub fn unit(&self) -> f64 {
        if self.is_tiny() { 1.0 } else { self.upper.to_f64() }
    }

    /// The containers per item of a mode, or in the tiny class per unit of load.
    pub fn containers(&self, mode: &Mode) -> f64 {
        mode.kinds.iter().map(|kind| kind.portion / self.content(&kind.volume).to_f64()).sum()
    }

    /// How many items pay one amount together, or how much load.
    pub fn per_pick(&self, mode: &Mode) -> f64 {
        if self.is_large() { 1.0 } else { self.containers(mode).recip() }
    }

    /// A small or large class on other boundaries. Each kind keeps its number of items, or as many as fit.
    pub fn moved_to(&self, lower: &Fraction, upper: &Fraction) -> Self {
        let moved = |mode: &Mode| {
            let amount = mode.amount * if self.is_tiny() { upper.to_f64() } else { 1.0 };
            let mut moved = Mode { kinds: Vec::new(), amount };
            for kind in &mode.kinds {
                let items =
                    (&kind.volume / if self.is_tiny() { upper } else { &self.upper }).floor();
                moved.offer(
                    items.min((Fraction::ONE / upper).floor()).max(Fraction::ONE) * upper,
                    kind.portion,
                );
            }
            moved
        };
        let modes = self.modes.iter().map(moved).collect();
        Self { lower: lower.clone(), upper: upper.clone(), modes }
    }

    /// Each mode comes as its (volume, share) pairs, and the amount of a pick in units of D.
    fn new(
        lower: &Fraction,
        upper: &Fraction,
        modes: impl Iterator<Item = (Vec<(Fraction, f64)>, f64)>,
    ) -> Self {
        let mut class = Self { lower: lower.clone(), upper: upper.clone(), modes: Vec::new() };
        for (shares, amount) in modes {
            let mut mode = Mode { kinds: class.kinds(shares.into_iter()), amount };
            if class.is_large() {
                mode.offer(upper.clone(), 0.0);
            }
            mode.amount /= class.per_pick(&mode);
            class.modes.push(mode);
        }
        class
    }

    fn kinds(&self, shares: impl Iterator<Item = (Fraction, f64)>) -> Vec<Kind> {
        let kinds = shares.map(|(volume, share)| Kind {
            portion: share * self.content(&volume).to_f64(),
            volume,
        });
        // A tiny container that closes at once carries no load, and the search has no use for it.
        let mut kinds = Vec::from_iter(kinds.filter(|k| self.content(&k.volume) > Fraction::ZERO));
        let total: f64 = kinds.iter().map(|kind| kind.portion).sum();
        kinds.iter_mut().for_each(|kind| kind.portion /= total);
        kinds
    }

    /// Rounds the shares of a mode to the grid, and returns the positive ones with their volumes.
    fn round(&mut self, mode: usize) -> Vec<(Fraction, Fraction)> {
        let kinds = &self.modes[mode].kinds;
        let containers: Vec<_> = kinds
            .iter()
            .map(|kind| kind.portion.max(0.0) / self.content(&kind.volume).to_f64())
            .collect();
        let (total, mut sum, mut reached) = (containers.iter().sum::<f64>(), 0.0, 0);
        let mut units = Vec::new();
        for (kind, containers) in kinds.iter().zip(&containers) {
            sum += containers;
            // The last kind of a large class, that of two items, keeps a share.
            let most = if self.is_large() && units.is_empty() { GRID - 1 } else { GRID };
            let next = ((sum / total * GRID as f64).round() as u64).clamp(reached, most);
            units.push((kind.volume.clone(), next - std::mem::replace(&mut reached, next)));
        }
        self.modes[mode].kinds =
            self.kinds(units.iter().map(|(volume, units)| (volume.clone(), *units as f64)));
        let used = units.into_iter().filter(|unit| unit.1 > 0);
        used.map(|(volume, units)| (volume, Fraction::from(units) / Fraction::from(GRID))).collect()
    }
}

impl Mode {
    /// Adds to the portion of the kind of this volume, and offers it if it is new.
    pub fn offer(&mut self, volume: Fraction, portion: f64) {
        match self.kinds.binary_search_by(|kind| kind.volume.cmp(&volume)) {
            Ok(at) => self.kinds[at].portion += portion,
            Err(at) => self.kinds.insert(at, Kind { volume, portion }),
        }
    }
}

impl Design {
    pub fn new(parameters: &Parameters, cuts: impl IntoIterator<Item = Fraction>) -> Self {
        let (tiny, trigger) = (parameters.tiny(), parameters.spec().trigger() as f64);
        let amount = |change: i64| change.abs() as f64 / trigger;
        let modes = tiny.modes().map(|mode| {
            let shares = mode.containers.iter().map(|c| (c.volume.clone(), c.share.to_f64()));
            (shares.collect(), amount(mode.change))
        });
        let mut classes = vec![Class::new(&Fraction::ZERO, &tiny.upper, modes)];
        classes.extend(parameters.classes().iter().rev().map(|class| {
            let modes = class.modes().map(|mode| {
                let shares =
                    mode.containers.iter().map(|c| (class.volume(c.items), c.share.to_f64()));
                (shares.collect(), amount(mode.change))
            });
            Class::new(&class.lower, &class.upper, modes)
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
            let kinds = class.modes.iter().flat_map(|mode| &mode.kinds);
            kinds.map(Kind::switch).chain([class.lower.clone(), class.upper.clone()])
        });
        let rooms = self.reserves.iter().map(|class| Fraction::ONE - &class.upper);
        own.chain(rooms).chain(self.cuts.iter().cloned()).collect()
    }

    /// Rounds to short shares and whole amounts, and returns the set that this then is.
    pub fn round(&mut self, name: &str) -> Option<Parameters> {
        let of_class =
            |class: &mut Class| (0..class.modes.len()).map(|at| class.round(at)).collect();
        let shares: Vec<Vec<_>> = self.classes.iter_mut().map(of_class).collect();
        let amounts = tickets::round(&mut self.classes);
        let mut all =
            self.classes.iter().zip(shares).zip(amounts).map(|((class, mut shares), amounts)| {
                let tickets = amounts.get(1).map(|&takes| ((amounts[0], takes), shares.remove(1)));
                (class, shares.remove(0), tickets)
            });
        let (tiny, plain, tickets) = all.next()?;
        let mut tiny = TinySpec::new(tiny.upper.clone(), plain);
        if let Some((amounts, answering)) = tickets {
            tiny = tiny.with_tickets(amounts, answering);
        }
        let classes = all.map(|(class, plain, tickets)| {
            let counted = |shares: Vec<(Fraction, Fraction)>| {
                shares
                    .into_iter()
                    .filter_map(|(volume, share)| Some((class.content(&volume).to_u64()?, share)))
            };
            let spec = ClassSpec::new(class.lower.clone(), class.upper.clone(), counted(plain));
            match tickets {
                Some((amounts, answering)) => spec.with_tickets(amounts, counted(answering)),
                None => spec,
            }
        });
        let spec = ParameterSpec::new(name, classes.collect(), tiny);
        Parameters::new(spec.with_reserves(self.reserves.clone())).ok()
    }
}
