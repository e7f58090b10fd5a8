//! Advanced Harmonic as the paper and `docs/proof.md` word it: fractions, no index, and nothing forgotten.

use std::collections::BTreeSet;

use ah_core::{Fraction, Parameters, parameters::ReserveSpec};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Huge,
    Reserved,
    RegularOne,
    TemporaryOne,
    DeclaredTwo,
    RegularTwo,
    /// The index of a small or tiny container's type in the parameters.
    Listed(usize),
}

#[derive(Clone, Debug)]
pub struct Container {
    pub bin: usize,
    /// The index in the parameters; one past the end for tiny items, two for huge ones.
    pub class: usize,
    /// 0 for the plain mode and 1 for the answering one.
    pub mode: usize,
    pub kind: Type,
    pub volume: Fraction,
    pub items: Vec<Fraction>,
    pub matched: bool,
    /// When it began to wait with this volume.
    since: usize,
}

impl Container {
    pub fn is_positive(&self) -> bool {
        self.volume > Fraction::HALF
    }

    /// Whether a negative container of any class may join it.
    pub fn is_unreserved(&self) -> bool {
        self.is_positive() && self.kind != Type::Reserved
    }

    pub fn is_type_2(&self) -> bool {
        matches!(self.kind, Type::DeclaredTwo | Type::RegularTwo)
    }
}

pub struct Twin {
    pub parameters: Parameters,
    pub containers: Vec<Container>,
    pub bins: usize,
    /// The counters A and B.
    pub tickets: [u128; 2],
    /// The rules that have been applied.
    pub rules: BTreeSet<&'static str>,
    clock: usize,
}

/// A class and one of its modes.
pub type Mode = (usize, usize);

pub const RULES: usize = 19;

/// The further cases that a set with tickets has: each side picks either mode, and a negative
/// container declares an answering one.
pub const TICKET_RULES: usize = 5;

pub fn count(n: usize) -> Fraction {
    Fraction::from(n as u64)
}

impl Twin {
    pub fn new(parameters: &Parameters) -> Self {
        let parameters = parameters.clone();
        Self {
            parameters,
            containers: Vec::new(),
            bins: 0,
            tickets: [0; 2],
            rules: BTreeSet::new(),
            clock: 0,
        }
    }

    /// The bin of an item of positive size, given as a fraction of a bin.
    pub fn pack(&mut self, size: Fraction) -> usize {
        self.clock += 1;
        let classes = self.parameters.classes();
        let class = classes.iter().position(|class| size > class.lower).unwrap_or(classes.len());
        let (rule, container) = if size > Fraction::HALF {
            self.huge(&size)
        } else if size > Fraction::THIRD {
            self.large(class, &size)
        } else {
            self.small_or_tiny(class)
        };
        self.rules.insert(rule);
        self.containers[container].items.push(size);
        self.containers[container].bin
    }

    fn huge(&mut self, size: &Fraction) -> (&'static str, usize) {
        let mode = (self.parameters.classes().len() + 1, 0);
        if self.is_reserved(size) {
            let partner = self.best_fit(size, |c| c.kind == Type::TemporaryOne);
            let rule =
                if partner.is_some() { "reserved joins temporary" } else { "reserved opens" };
            return (rule, self.create(mode, Type::Reserved, size, partner));
        }
        let partner = self.best_fit(size, |c| !c.is_positive());
        let rule = match partner.map(|p| self.containers[p].kind) {
            Some(Type::TemporaryOne) => "huge joins temporary",
            Some(_) => "huge joins fixed",
            None => "huge opens",
        };
        (rule, self.create(mode, Type::Huge, size, partner))
    }

    fn is_reserved(&self, size: &Fraction) -> bool {
        self.parameters.reserves().iter().find(|class| *size <= class.upper).is_some_and(|class| {
            let (items, reserved) = self.count_reserve(class);
            count(reserved + 1) <= &class.share * count(items + 1)
        })
    }

    /// The items of a reserve class, and how many of them are reserved.
    pub fn count_reserve(&self, class: &ReserveSpec) -> (usize, usize) {
        let huge = self.of_mode((self.parameters.classes().len() + 1, 0));
        let own: Vec<_> =
            huge.filter(|c| class.lower < c.volume && c.volume <= class.upper).collect();
        (own.len(), own.iter().filter(|c| c.kind == Type::Reserved).count())
    }

    /// The amounts (c, d) of a class of two modes.
    pub fn amounts(&self, class: usize) -> Option<(u128, u128)> {
        let (adds, takes) = match self.parameters.classes().get(class) {
            Some(class) => class.tickets.as_ref().map(|t| (t.adds, t.takes))?,
            None => self.parameters.tiny().tickets.as_ref().map(|t| (t.adds, t.takes))?,
        };
        Some((adds.into(), takes.into()))
    }

    /// D.
    pub fn trigger(&self) -> u128 {
        let amounts = (0..=self.parameters.classes().len()).filter_map(|class| self.amounts(class));
        amounts.flat_map(|(adds, takes)| [adds, takes]).fold(1, u128::max)
    }

    /// The mode that a class picks, where `own` is 0 for side A and 1 for side B.
    fn pick(&mut self, class: usize, own: usize) -> Mode {
        let Some((adds, takes)) = self.amounts(class) else { return (class, 0) };
        if self.tickets[1 - own] >= self.trigger() {
            self.rules.insert(["A answers", "B answers"][own]);
            self.tickets[1 - own] -= takes;
            (class, 1)
        } else {
            self.rules.insert(["A is plain", "B is plain"][own]);
            self.tickets[own] += adds;
            (class, 0)
        }
    }

    fn large(&mut self, class: usize, size: &Fraction) -> (&'static str, usize) {
        let mode = self.pick(class, 1);
        let declared = |c: &Container| (c.class, c.mode) == mode && c.kind == Type::DeclaredTwo;
        let all = 0..self.containers.len();
        if let Some(at) =
            all.filter(|&c| declared(&self.containers[c])).max_by_key(|&c| self.containers[c].since)
        {
            self.containers[at].kind = Type::RegularTwo;
            return ("large completes declared", at);
        }
        if !self.lacks_type_2(mode) {
            if let Some(p) = self.best_fit(size, |c| c.kind == Type::Reserved) {
                return (
                    "large joins reserved",
                    self.create(mode, Type::RegularOne, size, Some(p)),
                );
            }
            return match self.best_fit(size, Container::is_positive) {
                Some(p) => {
                    ("large joins positive", self.create(mode, Type::RegularOne, size, Some(p)))
                }
                None => ("large is temporary", self.create(mode, Type::TemporaryOne, size, None)),
            };
        }
        let volume = self.parameters.classes()[class].volume(2);
        if let Some(p) = self.best_fit(&volume, |c| !c.is_positive()) {
            (
                "large declares beside negative",
                self.create(mode, Type::DeclaredTwo, &volume, Some(p)),
            )
        } else if let Some(at) = self.largest_temporary(mode) {
            self.retype(at, Type::RegularTwo);
            ("large joins temporary", at)
        } else {
            ("large declares alone", self.create(mode, Type::DeclaredTwo, &volume, None))
        }
    }

    fn small_or_tiny(&mut self, class: usize) -> (&'static str, usize) {
        if let Some(at) = self.containers.iter().position(|c| c.class == class && self.is_open(c)) {
            return ("open container", at);
        }
        let mode = self.pick(class, 0);
        let all = count(self.of_mode(mode).count());
        let types = self.types(mode);
        let due = |&i: &usize| {
            count(self.of_mode(mode).filter(|c| c.kind == Type::Listed(i)).count())
                <= (&types[i].1 * &all).floor()
        };
        let index = (0..types.len()).find(due).unwrap();
        let volume = &types[index].0;
        let (rule, partner) = if *volume > Fraction::HALF {
            if let Some(p) =
                self.best_fit(volume, |c| !c.is_positive() && c.kind != Type::TemporaryOne)
            {
                ("positive joins fixed", Some(p))
            } else if let Some(p) = self.best_fit(volume, |c| c.kind == Type::TemporaryOne) {
                ("positive joins temporary", Some(p))
            } else {
                ("positive opens", None)
            }
        } else if let Some(p) = self.best_fit(volume, Container::is_unreserved) {
            ("negative joins positive", Some(p))
        } else if let Some(p) = self.declarable(volume) {
            self.retype(p, Type::DeclaredTwo);
            self.rules
                .extend((self.containers[p].mode == 1).then_some("an answering one is declared"));
            ("negative declares temporary", Some(p))
        } else {
            ("negative opens", None)
        };
        (rule, self.create(mode, Type::Listed(index), volume, partner))
    }

    fn declarable(&self, volume: &Fraction) -> Option<usize> {
        let classes = self.parameters.classes().iter().enumerate().rev();
        classes
            .filter(|(_, class)| class.is_large() && class.volume(2) + volume <= Fraction::ONE)
            .flat_map(|(class, _)| self.modes(class))
            .filter(|&mode| self.lacks_type_2(mode))
            .find_map(|mode| self.largest_temporary(mode))
    }

    fn lacks_type_2(&self, mode: Mode) -> bool {
        let quota = self.share_of_pairs(mode) * count(self.of_mode(mode).count());
        count(self.of_mode(mode).filter(|c| c.is_type_2()).count()) < quota.floor()
    }

    /// α₂ of a large mode.
    pub fn share_of_pairs(&self, mode: Mode) -> Fraction {
        self.types(mode).pop().unwrap().1
    }

    fn largest_temporary(&self, mode: Mode) -> Option<usize> {
        self.best_fit(&Fraction::ZERO, |c| {
            (c.class, c.mode) == mode && c.kind == Type::TemporaryOne
        })
    }

    /// The unmatched container of largest volume that fits, with the packer's documented ties.
    fn best_fit(&self, volume: &Fraction, wanted: impl Fn(&Container) -> bool) -> Option<usize> {
        let room = Fraction::ONE - volume;
        let fitting = self
            .containers
            .iter()
            .enumerate()
            .filter(|(_, c)| !c.matched && wanted(c) && c.volume <= room);
        let best = fitting.max_by_key(|(_, c)| {
            let single = matches!(c.kind, Type::Huge | Type::TemporaryOne);
            (&c.volume, single, c.since)
        });
        best.map(|(at, _)| at)
    }

    fn retype(&mut self, at: usize, kind: Type) {
        let container = &mut self.containers[at];
        container.volume = self.parameters.classes()[container.class].volume(2);
        (container.kind, container.since) = (kind, self.clock);
    }

    fn create(
        &mut self,
        (class, mode): Mode,
        kind: Type,
        volume: &Fraction,
        partner: Option<usize>,
    ) -> usize {
        let mut bin = self.bins;
        match partner.map(|p| &mut self.containers[p]) {
            Some(partner) => {
                (bin, partner.matched) = (partner.bin, true);
                if partner.kind == Type::TemporaryOne {
                    partner.kind = Type::RegularOne;
                }
            }
            None => self.bins += 1,
        }
        let (volume, matched) = (volume.clone(), partner.is_some());
        self.containers.push(Container {
            bin,
            class,
            mode,
            kind,
            volume,
            items: Vec::new(),
            matched,
            since: self.clock,
        });
        self.containers.len() - 1
    }

    pub fn modes(&self, class: usize) -> impl Iterator<Item = Mode> {
        (0..=usize::from(self.amounts(class).is_some())).map(move |mode| (class, mode))
    }

    pub fn of_mode(&self, mode: Mode) -> impl Iterator<Item = &Container> {
        self.containers.iter().filter(move |c| (c.class, c.mode) == mode)
    }

    /// The volume and share of each type of a mode.
    pub fn types(&self, (class, mode): Mode) -> Vec<(Fraction, Fraction)> {
        match self.parameters.classes().get(class) {
            Some(class) => {
                let types = class.modes().nth(mode).unwrap().containers;
                types.iter().map(|c| (class.volume(c.items), c.share.clone())).collect()
            }
            None => {
                let types = self.parameters.tiny().modes().nth(mode).unwrap().containers;
                types.iter().map(|c| (c.volume.clone(), c.share.clone())).collect()
            }
        }
    }

    pub fn is_open(&self, container: &Container) -> bool {
        match (container.kind, self.parameters.classes().get(container.class)) {
            (Type::Listed(i), Some(class)) => {
                let types = class.modes().nth(container.mode).unwrap().containers;
                (container.items.len() as u64) < types[i].items
            }
            (Type::Listed(_), None) => {
                container.items.iter().sum::<Fraction>()
                    <= &container.volume - &self.parameters.tiny().upper
            }
            (kind, _) => matches!(kind, Type::DeclaredTwo | Type::TemporaryOne),
        }
    }

    /// Whether no rule can ever add an item to the bin.
    pub fn is_finished(&self, bin: usize) -> bool {
        let can_match = |c: &Container| {
            let room = Fraction::ONE - &c.volume;
            if !c.is_positive() {
                return room > Fraction::HALF;
            }
            let modes = (0..=self.parameters.classes().len()).flat_map(|class| self.modes(class));
            let mut types = modes.flat_map(|mode| self.types(mode));
            room > Fraction::THIRD || (c.is_unreserved() && types.any(|(volume, _)| volume <= room))
        };
        self.containers
            .iter()
            .filter(|c| c.bin == bin)
            .all(|c| !self.is_open(c) && (c.matched || !can_match(c)))
    }

    /// The least volume of an unmatched container of some kind.
    pub fn least_unmatched(&self, wanted: impl Fn(&Container) -> bool) -> Option<Fraction> {
        let unmatched = self.containers.iter().filter(|c| !c.matched && wanted(c));
        unmatched.map(|c| &c.volume).min().cloned()
    }
}
