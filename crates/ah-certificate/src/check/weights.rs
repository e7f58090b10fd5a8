//! A scenario's weight function (paper, section 4.3) and its two knapsacks (section 4.4).

use std::ops::Add;

use ah_core::{Fraction, parameters::ReserveSpec};
use dashu_int::IBig;

use super::{
    classes::{Class, Classes, Container},
    cover::Ends,
    excess,
    guard::Heuristic,
    knapsack::Knapsack,
    number::{Q, exact},
    search::Item,
    verdict::Flaw,
};
use crate::ScenarioProof;

/// The weights of one scenario.
pub(super) struct Weights<'a> {
    ends: Ends<'a>,
    w: &'a Q,
    /// In the order of [`Classes::listed`].
    listed: Vec<ClassWeights<'a>>,
    tiny: Amortized<'a>,
    /// The settled reserve classes: those whose unreserved items are all matched.
    settled: Vec<Settled<'a>>,
    /// f: where the settled classes end, or 1/2. A huge item above it weighs w below a, and else 1.
    unsettled: &'a Fraction,
    /// The capacity that is left in a bin beside such a huge item of weight 1.
    beside_huge: Fraction,
}

/// How the items of a small or large class are weighed.
enum ClassWeights<'a> {
    Amortized(Amortized<'a>),
    /// The class is large and holds [x, y).
    Threshold {
        class: &'a Class,
        u: &'a Q,
        v: &'a Q,
    },
}

/// The required weight of a class's containers, spread over its items.
struct Amortized<'a> {
    class: &'a Class,
    /// rᵢ, for each container type.
    required: Vec<Q>,
    /// ω: the weight of an item. For the tiny class it is ρ, the weight of a unit of size.
    weight: Q,
    /// Its term of Ψ, in steps.
    term: IBig,
}

struct Settled<'a> {
    class: &'a ReserveSpec,
    /// q: the required weight of a reserved item.
    reserved: &'a Q,
}

/// What the containers of a scenario require.
struct Requirements<'a> {
    ends: Ends<'a>,
    w: &'a Q,
    /// What a matched negative container requires: 1 − w, or 1 − z if it is a single large item.
    small_partner: Q,
    large_partner: Q,
}

impl Requirements<'_> {
    /// A container that is surely matched shares the weight 1 with its partner. Any other may be
    /// alone in its bin. A single large item fits beside any positive container that leaves it
    /// room, and the other negative containers only beside those that are not reserved.
    fn of(&self, class: &Class, container: &Container) -> &Q {
        let (Ends { x, s, t, .. }, point) = (self.ends, &container.point);
        match (container.is_positive, class.is_large()) {
            (true, _) if point >= t => self.w,
            (false, true) if point <= x => &self.large_partner,
            (false, false) if point <= s => &self.small_partner,
            _ => const { &Q::ONE },
        }
    }

    /// Spreads what the class's containers require over its items. Neighbouring scenarios often
    /// require the same, and then the weights `before` are used again.
    fn spread<'a>(&self, class: &'a Class, before: Option<Amortized<'a>>) -> Amortized<'a> {
        let required = class.containers.iter().map(|container| self.of(class, container));
        if let Some(same) = before.filter(|before| required.clone().eq(&before.required)) {
            return same;
        }
        let required: Vec<_> = required.cloned().collect();
        let parts = class.containers.iter().zip(&required).map(|(c, r)| exact(&c.share) * r);
        let mut weight = parts.reduce(Q::add).unwrap_or_default() / exact(&class.mean_content);
        if class.is_tiny() {
            weight = weight.canonicalize().relax();
        }
        Amortized { class, term: excess::amortized(class, &required, &weight), required, weight }
    }
}

impl<'a> Weights<'a> {
    /// Derives the weights, and tests the conditions on them. `before` are those of any other
    /// scenario of these classes, and only save time.
    pub fn new(
        row: &'a ScenarioProof,
        ends: Ends<'a>,
        classes: &'a Classes,
        before: Option<Self>,
    ) -> Result<Self, Flaw> {
        let (w, z) = (exact(&row.w), exact(row.z.as_ref().unwrap_or(&row.w)));
        demand(Q::ZERO <= *w && *w <= Q::ONE, "0 ≤ w ≤ 1")?;
        demand(Q::ZERO <= *z && z <= w, "0 ≤ z ≤ w")?;
        let requirements =
            Requirements { ends, w, small_partner: Q::ONE - w, large_partner: Q::ONE - z };
        let (tiny, listed) = before.map(|before| (before.tiny, before.listed)).unzip();
        let tiny = requirements.spread(&classes.tiny, tiny);
        demand(tiny.weight <= Q::from(2), "ρ ≤ 2")?;

        let mut before = listed.into_iter().flatten().map(|weights| match weights {
            ClassWeights::Amortized(weights) => Some(weights),
            ClassWeights::Threshold { .. } => None,
        });
        let spread = |class| requirements.spread(class, before.next().flatten());
        let mut listed: Vec<_> =
            classes.listed.iter().map(spread).map(ClassWeights::Amortized).collect();
        demand(row.u.is_some() == row.v.is_some(), "u and v are given together")?;
        if let (Some(u), Some(v)) = (&row.u, &row.v) {
            // The classes reach up to 1/2, which is above x.
            let at = classes.listed.partition_point(|class| class.upper <= *ends.x);
            let (class, u, v) = (&classes.listed[at], exact(u), exact(v));
            demand(
                class.is_large() && class.lower <= *ends.x && *ends.y <= class.upper,
                "with u and v, [x, y) lies in one large class",
            )?;
            check_threshold(exact(&class.paired), u, v, w, z)?;
            listed[at] = ClassWeights::Threshold { class, u, v };
        }

        // An item up to 1 − t is below b, and one up to 1 − y is below a.
        let [below_b, below_a] = [ends.t, ends.y].map(|end| Fraction::ONE - end);
        let settled = classes.reserves.iter().take_while(|class| class.upper <= below_b);
        let settled = Vec::from_iter(settled.map(|class| Settled {
            class,
            reserved: if class.upper <= below_a { z } else { const { &Q::ONE } },
        }));
        let unsettled = settled.last().map_or(const { &Fraction::HALF }, |last| &last.class.upper);
        let beside_huge = (Fraction::ONE - unsettled).min(ends.y.clone());
        Ok(Self { ends, w, listed, tiny, settled, unsettled, beside_huge })
    }

    /// The constant of this scenario: the sum of the terms of all classes.
    pub fn constant(&self) -> Q {
        let listed = self.listed.iter().map(|weights| match weights {
            ClassWeights::Threshold { class, .. } => excess::threshold(class),
            ClassWeights::Amortized(weights) => weights.term.clone(),
        });
        let settled = self.settled.iter().map(|class| excess::settled(self.w, class.reserved));
        excess::total(listed.chain(settled).chain([self.tiny.term.clone()]))
    }

    /// The knapsack of a bin in which the algorithm holds a huge item above f and of size at least
    /// a, and that of any other bin.
    ///
    /// Each item is shrunk to the infimum size of its weight, so together they stay strictly below
    /// the capacity. Sand weighs ρ per unit, or 1/f under the guard if that is more.
    pub fn knapsacks<'b>(&'b self, heuristic: &Heuristic<'b>) -> [Knapsack<'b>; 2] {
        let density = (&self.tiny.weight).max(&heuristic.density);
        let item = |size: &'b Q, weight: &Q| Item { size, gain: weight - density * size };
        let (mut items, mut only_without_huge) = (Vec::new(), Vec::new());
        for weights in &self.listed {
            match weights {
                ClassWeights::Amortized(Amortized { class, weight, .. }) => {
                    items.push(item(exact(&class.lower), weight));
                }
                ClassWeights::Threshold { class, u, v } => {
                    items.push(item(exact(&class.lower), u));
                    // An item of weight v is above 1 − a ≥ x, so it does not fit beside one of size a.
                    only_without_huge.push(item(exact(self.ends.x), v));
                }
            }
        }
        items.extend(heuristic.items.iter().map(|(size, weight)| item(size, weight)));
        for Settled { class, reserved } in &self.settled {
            let weight = self.w + exact(&class.share) * (*reserved - self.w);
            only_without_huge.push(item(exact(&class.lower), &weight));
        }
        // A huge item above f and below a.
        only_without_huge.push(item(exact(self.unsettled), self.w));

        let beside_huge = Knapsack::new(Q::ONE, exact(&self.beside_huge), density, items.clone());
        items.extend(only_without_huge);
        [beside_huge, Knapsack::new(Q::ZERO, const { &Q::ONE }, density, items)]
    }
}

/// The constraints under which the bins of a large threshold class weigh 1 each, on average.
fn check_threshold(paired: &Q, u: &Q, v: &Q, w: &Q, z: &Q) -> Result<(), Flaw> {
    let single = Q::ONE - paired;
    let first =
        if z == w { "u·(1 + α₂) + w·α₁ ≥ 1" } else { "u·(1 + α₂) + z·α₁ ≥ 1" };
    demand(Q::ZERO <= *u && u <= v && *v <= Q::ONE, "0 ≤ u ≤ v ≤ 1")?;
    demand(u * (Q::ONE + paired) + z * &single >= Q::ONE, first)?;
    demand(u * paired + v >= Q::ONE, "u·α₂ + v ≥ 1")?;
    demand(v * single + (u + u + Q::ONE - w) * paired >= Q::ONE, "v·α₁ + 2·u·α₂ + (1 − w)·α₂ ≥ 1")
}

fn demand(holds: bool, rule: &'static str) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(Flaw::Constraint(rule)) }
}
