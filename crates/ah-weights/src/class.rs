//! A large, small or tiny class, and the weight of its items in each scenario.

use std::sync::OnceLock;

use ah_core::parameters::{ClassSpec, ContainerSpec, Mode, TinyContainerSpec, TinySpec};
use rug::{Complete, Rational};

use crate::{Affine, Formula, HALF, Scenario, tickets, to_rational};

/// A size class in one of its modes, with the few formulas that its weight takes over all scenarios.
/// The plain mode stands for the class, and [leads to the other](Class::modes).
///
/// A container's required weight changes once, at its *switch*: its volume or 1 − volume. Past that
/// point a negative one is surely matched, and a positive one may be unmatched. So at w = z = 0 an
/// item's weight depends only on the positive containers, and at w = z = 1 only on the negative ones.
#[derive(Clone, Debug)]
pub struct Class {
    lower: Rational,
    upper: Rational,
    /// α₂, if the class is large.
    pub(crate) paired_share: Option<Rational>,
    /// By rising volume. A large class has both types, even where α₁ = 0.
    pub(crate) kinds: Vec<Kind<Rational>>,
    at_zero: Steps,
    at_one: Steps,
    /// Whether a matched negative container requires 1 − z, and z may differ from w.
    has_z: bool,
    /// By the steps of `at_one`, then those of `at_zero`.
    formulas: Vec<OnceLock<Box<Formula>>>,
    forms: OnceLock<Vec<Affine>>,
    fee: Formula,
    /// How many items share a fee, or how much load if they are tiny.
    per_pick: Rational,
    answering: Option<Box<Class>>,
}

/// A container type, in exact numbers or as an estimate.
#[derive(Clone, Debug)]
pub(crate) struct Kind<T> {
    pub share: T,
    /// Its items, or its least load if it is tiny.
    pub content: T,
    pub role: Role,
    /// The index in V′ of the point where its required weight changes.
    pub switch: usize,
}

/// What a container can share a bin with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Positive,
    /// Small or tiny, and so never beside a reserved item.
    Negative,
    /// One large item.
    Single,
}

/// A weight that changes at some points of V′.
#[derive(Clone, Debug)]
struct Steps {
    /// The indices of the points, ascending.
    switches: Vec<usize>,
    /// Before the first switch, and after each.
    values: Vec<Rational>,
}

/// A mode before V′ is known.
pub(crate) struct Containers {
    lower: Rational,
    upper: Rational,
    paired_share: Option<Rational>,
    types: Vec<Container>,
    fee: Formula,
}

struct Container {
    /// The lesser of its volume and 1 − volume.
    switch: Rational,
    is_positive: bool,
    share: Rational,
    content: Rational,
}

impl Container {
    fn new(volume: Rational, share: Rational, content: Rational) -> Self {
        let is_positive = volume > *HALF;
        Self { switch: if is_positive { 1 - volume } else { volume }, is_positive, share, content }
    }
}

impl Containers {
    pub fn listed(class: &ClassSpec, mode: &Mode<'_, ContainerSpec>, trigger: u64) -> Self {
        let upper = to_rational(&class.upper);
        let container =
            |items: u64, share| Container::new(upper.clone() * items, share, items.into());
        let mut types: Vec<_> =
            mode.containers.iter().map(|c| container(c.items, to_rational(&c.share))).collect();
        if class.is_large() && types.len() == 1 {
            types.insert(0, container(1, Rational::new()));
        }
        let paired_share = class.is_large().then(|| types[1].share.clone());
        Self {
            lower: to_rational(&class.lower),
            upper,
            paired_share,
            types,
            fee: tickets::fee(mode, trigger),
        }
    }

    pub fn tiny(tiny: &TinySpec, mode: &Mode<'_, TinyContainerSpec>, trigger: u64) -> Self {
        let types = mode.containers.iter().map(|c| {
            let least_load = to_rational(&(&c.volume - &tiny.upper));
            Container::new(to_rational(&c.volume), to_rational(&c.share), least_load)
        });
        let upper = to_rational(&tiny.upper);
        Self {
            lower: Rational::new(),
            upper,
            paired_share: None,
            types: types.collect(),
            fee: tickets::fee(mode, trigger),
        }
    }

    /// Its part of V′.
    pub fn points(&self) -> impl Iterator<Item = Rational> {
        self.types.iter().map(|container| &container.switch).chain([&self.upper]).cloned()
    }
}

impl Class {
    /// The first of these modes, with the next as its answering one.
    pub(crate) fn new(
        modes: &mut impl Iterator<Item = Containers>,
        points: &[Rational],
        has_reserves: bool,
    ) -> Option<Self> {
        let Containers { lower, upper, paired_share, types, fee } = modes.next()?;
        let answering = Self::new(modes, points, has_reserves).map(Box::new);
        let negative = if paired_share.is_some() { Role::Single } else { Role::Negative };
        let kind = |Container { switch, is_positive, share, content }| Kind {
            share,
            content,
            role: if is_positive { Role::Positive } else { negative },
            switch: points.partition_point(|point| *point < switch),
        };
        let kinds: Vec<_> = types.into_iter().map(kind).collect();
        let content = kinds.iter().map(|k| (&k.share * &k.content).complete()).sum();
        let (at_zero, at_one) = steps(&kinds, &content);
        let per_pick = if paired_share.is_some() { 1.into() } else { content };
        let formulas = vec![OnceLock::new(); at_zero.values.len() * at_one.values.len()];
        let (has_z, forms) = (has_reserves && paired_share.is_some(), OnceLock::new());
        Some(Self {
            lower,
            upper,
            paired_share,
            kinds,
            at_zero,
            at_one,
            has_z,
            formulas,
            forms,
            fee,
            per_pick,
            answering,
        })
    }

    /// This mode, and then the answering one if there is one. An item weighs as in the heaviest.
    pub fn modes(&self) -> impl Iterator<Item = &Self> + Clone {
        [self].into_iter().chain(self.answering.as_deref())
    }

    /// κ: what a pick of this mode adds to the weight. A large class picks for each item, and any
    /// other for each container.
    pub fn fee(&self) -> &Formula {
        &self.fee
    }

    /// The lower boundary, which no item of the class attains.
    pub fn lower(&self) -> &Rational {
        &self.lower
    }

    /// The upper boundary.
    pub fn upper(&self) -> &Rational {
        &self.upper
    }

    /// An item's weight, ωⱼ with its part of the fee, in a scenario of the same [`Analysis`](crate::Analysis), unless this is
    /// its [`Scenario::threshold_class`].
    pub fn formula_in(&self, scenario: &Scenario<'_>) -> &Formula {
        let (index, width) = (self.formula_index(scenario), self.at_zero.values.len());
        self.formulas[index].get_or_init(|| {
            let (matched, unmatched) = (index / width, index % width);
            let single = || (&self.at_one.values[0] - &self.at_one.values[1]).complete();
            let per_discount = (self.has_z && matched > 0).then(single);
            let per_price =
                self.fee.per_price.clone().map(|(side, fee)| (side, fee / &self.per_pick));
            Box::new(Formula { affine: self.affine(matched, unmatched), per_discount, per_price })
        })
    }

    /// A number below [`Class::formula_count`]. Scenarios that agree in it have the same formula.
    #[inline]
    pub fn formula_index(&self, scenario: &Scenario<'_>) -> usize {
        let negative = if self.paired_share.is_some() { Role::Single } else { Role::Negative };
        self.at_one.passed(scenario.point(negative)) * self.at_zero.values.len()
            + self.at_zero.passed(scenario.point(Role::Positive))
    }

    /// How many formulas the class can have.
    pub fn formula_count(&self) -> usize {
        self.formulas.len()
    }

    /// The forms of an item's weight as x rises, in ordinary scenarios with z = w and no prices.
    pub fn forms(&self) -> &[Affine] {
        self.forms.get_or_init(|| {
            let mut switches = [&self.at_one.switches[..], &self.at_zero.switches].concat();
            switches.sort_unstable();
            let after = |point| self.affine(self.at_one.passed(point), self.at_zero.passed(point));
            [self.affine(0, 0)].into_iter().chain(switches.into_iter().map(after)).collect()
        })
    }

    /// Which of the [`Class::forms`] holds in an ordinary scenario of the same
    /// [`Analysis`](crate::Analysis), unless this is its [`Scenario::threshold_class`].
    pub fn form_in(&self, scenario: &Scenario<'_>) -> usize {
        let point = scenario.point(Role::Single);
        self.at_one.passed(point) + self.at_zero.passed(point)
    }

    /// The weight if so many negative types are surely matched, and so many positive ones are not.
    fn affine(&self, matched: usize, unmatched: usize) -> Affine {
        let base = self.at_zero.values[unmatched].clone();
        Affine { slope: (&self.at_one.values[matched] - &base).complete(), base }
    }
}

/// The weight Σ α·r / Σ α·content at w = 0 and at w = 1.
fn steps(kinds: &[Kind<Rational>], content: &Rational) -> (Steps, Steps) {
    let mut used: Vec<_> = kinds.iter().filter(|kind| !kind.share.is_zero()).collect();
    used.sort_by_key(|kind| kind.switch);
    let (positive, negative): (Vec<_>, Vec<_>) =
        used.into_iter().partition(|kind| kind.role == Role::Positive);
    // The shares of the containers that require 1. The others require nothing.
    let walk =
        |kinds: &[&Kind<Rational>], mut shares: Rational, step: fn(&mut Rational, &Rational)| {
            let mut values = vec![(&shares / content).complete()];
            for kind in kinds {
                step(&mut shares, &kind.share);
                values.push((&shares / content).complete());
            }
            Steps { switches: kinds.iter().map(|kind| kind.switch).collect(), values }
        };
    let negative_shares = negative.iter().map(|kind| &kind.share).sum();
    (
        walk(&positive, negative_shares, |shares, share| *shares += share),
        walk(&negative, 1.into(), |shares, share| *shares -= share),
    )
}

impl Steps {
    #[inline]
    fn passed(&self, point: usize) -> usize {
        self.switches.iter().take_while(|&&switch| switch <= point).count()
    }
}
