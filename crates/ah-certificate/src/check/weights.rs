//! A scenario's weight function (paper, section 4.3) and its two knapsacks (section 4.4).

use std::ops::Add;

use ah_core::{Fraction, parameters::ReserveSpec};
use dashu_int::IBig;

use super::{
    classes::{Classes, Container, Mode},
    cover::Ends,
    excess,
    guard::Heuristic,
    knapsack::Knapsack,
    number::{Q, exact},
    search::Item,
    tickets::Prices,
    verdict::{Flaw, demand},
};
use crate::ScenarioProof;

/// The weights of one scenario.
pub(super) struct Weights<'a> {
    ends: Ends<'a>,
    w: &'a Q,
    prices: Prices<'a>,
    /// In the order of [`Classes::modes`]. An item weighs as in the heaviest mode of its class.
    modes: Vec<ModeWeights<'a>>,
    /// The settled reserve classes: those whose unreserved items are all matched.
    settled: Vec<Settled<'a>>,
    /// f: where the settled classes end, or 1/2. A huge item above it weighs w below a, and else 1.
    unsettled: &'a Fraction,
    /// The capacity that is left in a bin beside such a huge item of weight 1.
    beside_huge: Fraction,
}

/// How the items of a mode are weighed. Each weight includes the mode's fee.
enum ModeWeights<'a> {
    Amortized(Amortized<'a>),
    /// The class is large and holds [x, y).
    Threshold {
        mode: &'a Mode,
        u: Q,
        v: Q,
    },
}

/// The required weight of a mode's containers, spread over its items.
struct Amortized<'a> {
    mode: &'a Mode,
    /// rᵢ, for each container type, and κ.
    required: Vec<Q>,
    fee: Q,
    /// ω′: the weight of an item. For the tiny class it is ρ′, the weight of a unit of size.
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
    fn of(&self, mode: &Mode, container: &Container) -> &Q {
        let (Ends { x, s, t, .. }, point) = (self.ends, &container.point);
        match (container.is_positive, mode.is_large()) {
            (true, _) if point >= t => self.w,
            (false, true) if point <= x => &self.large_partner,
            (false, false) if point <= s => &self.small_partner,
            _ => const { &Q::ONE },
        }
    }

    /// Spreads what the mode's containers require, and their fees, over its items. Neighbouring
    /// scenarios often require the same, and then the weights `before` are used again.
    fn spread<'a>(&self, mode: &'a Mode, fee: Q, before: Option<ModeWeights<'a>>) -> Amortized<'a> {
        let required = mode.containers.iter().map(|container| self.of(mode, container));
        if let Some(ModeWeights::Amortized(same)) = before
            && same.fee == fee
            && required.clone().eq(&same.required)
        {
            return same;
        }
        let required: Vec<_> = required.cloned().collect();
        // Each large item picks its mode, and any other class picks once for a container.
        let with_fees = |(container, r): (&Container, &Q)| match mode.is_large() {
            _ if fee.is_zero() => r.clone(),
            true => r + &fee * exact(&container.content),
            false => r + &fee,
        };
        let priced: Vec<_> = mode.containers.iter().zip(&required).map(with_fees).collect();
        let parts = mode.containers.iter().zip(&priced).map(|(c, r)| exact(&c.share) * r);
        let mut weight = parts.reduce(Q::add).unwrap_or_default() / exact(&mode.mean_content);
        if mode.is_tiny() {
            weight = weight.canonicalize().relax();
        }
        let term = excess::amortized(mode, &priced, &weight, &fee);
        Amortized { mode, required, fee, weight, term }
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
        let prices = Prices::new(row)?;
        let mut before = before.into_iter().flat_map(|before| before.modes);
        let mut modes = Vec::with_capacity(classes.modes.len());
        for mode in &classes.modes {
            let weights = requirements.spread(mode, prices.fee(&mode.trade), before.next());
            demand(!mode.is_tiny() || weights.weight <= Q::from(2), "ρ ≤ 2")?;
            modes.push(ModeWeights::Amortized(weights));
        }

        demand(row.u.is_some() == row.v.is_some(), "u and v are given together")?;
        let mut answering = row.answering.as_ref().map(|(u, v)| (u, v));
        if let Some(plain) = row.u.as_ref().zip(row.v.as_ref()) {
            // The classes reach up to 1/2, which is above x.
            let first = classes.modes.partition_point(|mode| mode.upper <= *ends.x);
            let own = classes.modes[first..].iter().take_while(|mode| mode.lower <= *ends.x);
            for (mode, weights) in own.zip(&mut modes[first..]) {
                demand(
                    mode.is_large() && *ends.y <= mode.upper,
                    "with u and v, [x, y) lies in one large class",
                )?;
                let (u, v) = answering.take_if(|_| mode.is_answering).unwrap_or(plain);
                let (u, v, fee) = (exact(u), exact(v), prices.fee(&mode.trade));
                check_threshold(exact(&mode.paired), u, v, w, z)?;
                *weights = ModeWeights::Threshold { mode, u: u + &fee, v: v + fee };
            }
        }
        demand(answering.is_none(), "`answering` is for a threshold class of two modes")?;

        // An item up to 1 − t is below b, and one up to 1 − y is below a.
        let [below_b, below_a] = [ends.t, ends.y].map(|end| Fraction::ONE - end);
        let settled = classes.reserves.iter().take_while(|class| class.upper <= below_b);
        let settled = Vec::from_iter(settled.map(|class| Settled {
            class,
            reserved: if class.upper <= below_a { z } else { const { &Q::ONE } },
        }));
        let unsettled = settled.last().map_or(const { &Fraction::HALF }, |last| &last.class.upper);
        let beside_huge = (Fraction::ONE - unsettled).min(ends.y.clone());
        Ok(Self { ends, w, prices, modes, settled, unsettled, beside_huge })
    }

    /// The constant of this scenario: the sum of the terms of all modes, and that of the counters.
    pub fn constant(&self) -> Q {
        let modes = self.modes.iter().map(|weights| match weights {
            ModeWeights::Threshold { mode, .. } => excess::threshold(mode),
            ModeWeights::Amortized(weights) => weights.term.clone(),
        });
        let settled = self.settled.iter().map(|class| excess::settled(self.w, class.reserved));
        excess::total(modes.chain(settled).chain([excess::steps(self.prices.left_over().clone())]))
    }

    /// The knapsack of a bin in which the algorithm holds a huge item above f and of size at least
    /// a, and that of any other bin.
    ///
    /// Each item is shrunk to the infimum size of its weight, so together they stay strictly below
    /// the capacity. Sand weighs ρ per unit, or if that is more 1/f under the guard, and otherwise 0.
    pub fn knapsacks<'b>(&'b self, heuristic: &Heuristic<'b>) -> [Knapsack<'b>; 2] {
        let sands = self.modes.iter().map_while(|weights| match weights {
            ModeWeights::Amortized(tiny) if tiny.mode.is_tiny() => Some(&tiny.weight),
            _ => None,
        });
        let density = sands.clone().fold(&heuristic.density, Ord::max);
        let item = |size: &'b Q, weight: &Q| Item { size, gain: weight - density * size };
        let (mut items, mut only_without_huge) = (Vec::new(), Vec::new());
        for weights in &self.modes[sands.count()..] {
            match weights {
                ModeWeights::Amortized(Amortized { mode, weight, .. }) => {
                    items.push(item(exact(&mode.lower), weight));
                }
                ModeWeights::Threshold { mode, u, v } => {
                    items.push(item(exact(&mode.lower), u));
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
