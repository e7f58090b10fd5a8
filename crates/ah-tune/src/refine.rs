//! Adding structure where the dual values point: container types, boundaries, cuts, a lower t_M.
//!
//! The duals are a mixture of bins that no choice of shares makes lighter. A change is worth about
//! what it takes off the weight of that mixture.

use ah_core::Fraction;
use dashu_ratio::RBig;

use crate::{
    design::{Class, Design},
    model::{Model, Role},
    step::Remembered,
};

/// A class is tried for a split at this many points.
const SPLIT_POINTS: u32 = 16;
/// No more kinds than this are on offer in one mode.
const MOST_KINDS: usize = 12;

/// A round makes this many changes at most.
const MOST_CHANGES: usize = 60;
/// No kind of more items than this is offered.
const MOST_ITEMS: u64 = 2000;

enum Change {
    Offer {
        class: usize,
        mode: usize,
        volume: Fraction,
    },
    /// The lower part is offered a kind of so many items in each mode.
    Split {
        class: usize,
        at: Fraction,
        offers: Vec<Option<u64>>,
    },
    Cut(Fraction),
    LowerTiny,
}

/// Makes the best changes that promise more than `least_gain`. t_M stays at least 1/`smallest`.
pub(crate) fn refine(
    design: &mut Design,
    model: &Model,
    bins: &[Remembered],
    least_gain: f64,
    smallest: u64,
) {
    let prices = Prices::new(model, bins);
    let mut changes = prices.threshold_changes(design);
    for (index, class) in design.classes.iter().enumerate() {
        changes.extend(if class.is_tiny() {
            prices.tiny_changes(design)
        } else {
            prices.class_changes(index, class)
        });
    }
    changes.retain(|change| change.0 > least_gain);
    changes.sort_by(|a, b| b.0.total_cmp(&a.0));
    changes.truncate(MOST_CHANGES);

    // Offers go first, while the indices hold. Then each class is split once at most, from the top down.
    let order = |change: &Change| match change {
        Change::Offer { .. } | Change::Cut(_) => 0,
        Change::Split { class, .. } => usize::MAX - class,
        Change::LowerTiny => usize::MAX,
    };
    changes.sort_by_key(|change| order(&change.1));
    changes.dedup_by(|a, b| order(&a.1) > 0 && order(&a.1) == order(&b.1));

    for (_, change) in changes {
        match change {
            Change::Offer { class, mode, volume } => {
                design.classes[class].modes[mode].offer(volume, 0.0)
            }
            Change::Cut(at) => drop(design.cuts.insert(at)),
            Change::Split { class, at, offers } => {
                let whole = &mut design.classes[class];
                let mut below = whole.moved_to(&whole.lower, &at);
                for (mode, offer) in below.modes.iter_mut().zip(offers) {
                    offer
                        .into_iter()
                        .for_each(|items| mode.offer(&at * Fraction::from(items), 0.0));
                }
                whole.lower = at;
                design.classes.insert(class, below);
            }
            Change::LowerTiny => lower_tiny(design, smallest),
        }
    }
}

/// Lowers t_M by about a twelfth, in steps of one harmonic class.
fn lower_tiny(design: &mut Design, smallest: u64) {
    let goal = &design.classes[0].upper * Fraction::from(11) / Fraction::from(12);
    while design.classes[0].upper > goal {
        let tiny = &mut design.classes[0];
        let lower = next_harmonic(&tiny.upper);
        if &lower * Fraction::from(smallest) < Fraction::ONE {
            break;
        }
        let class = tiny.moved_to(&lower, &tiny.upper);
        tiny.upper = lower;
        design.classes.insert(1, class);
    }
}

fn next_harmonic(size: &Fraction) -> Fraction {
    Fraction::ONE / ((Fraction::ONE / size).floor() + Fraction::ONE)
}

/// The simplest fraction near the point that lies `part` of the way from `low` to `high`.
fn between(low: &Fraction, high: &Fraction, part: u32, parts: u32) -> Fraction {
    let point = |halves: u32| {
        low + (high - low) * Fraction::from(u64::from(halves))
            / Fraction::from(u64::from(2 * parts))
    };
    RBig::simplest_in(point(2 * part - 1).as_rbig().clone(), point(2 * part + 1).as_rbig().clone())
        .into()
}

/// For (key, value) pairs: the sum of the values whose key is at most a given one.
fn running_sums(pairs: impl Iterator<Item = (f64, f64)>) -> Box<dyn Fn(f64) -> f64> {
    let mut pairs = Vec::from_iter(pairs.chain([(f64::NEG_INFINITY, 0.0)]));
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    for at in 1..pairs.len() {
        pairs[at].1 += pairs[at - 1].1;
    }
    Box::new(move |key| pairs[pairs.partition_point(|pair| pair.0 <= key + 1e-14) - 1].1)
}

/// How much of each class the mixture holds in each scenario.
struct Prices<'a> {
    model: &'a Model,
    /// By class, mode and scenario. The tiny class counts by size.
    mass: Vec<Vec<Vec<f64>>>,
    /// By scenario: the bins with a huge item of size a, the items of weight u, and those of weight v.
    threshold: Vec<[f64; 3]>,
}

impl<'a> Prices<'a> {
    fn new(model: &'a Model, bins: &[Remembered]) -> Self {
        let count = model.scenarios.len();
        let mut prices = Self {
            model,
            mass: model.classes.iter().map(|c| vec![vec![0.0; count]; c.modes.len()]).collect(),
            threshold: vec![[0.0; 3]; count],
        };
        for bin in bins {
            let at = model.scenario_at(bin.ending);
            let scenario = &model.scenarios[at];
            let Some(pattern) = model.pattern(&bin.contents, scenario) else { continue };
            if model.classes[0].weight(scenario) >= model.least_density {
                prices.add(bin, 0, at, model.sand(&pattern, scenario));
            }
            prices.threshold[at][0] += if pattern.huge { bin.dual } else { 0.0 };
            for role in pattern.items {
                match role {
                    Role::Class(class) if model.threshold(scenario) == Some(class) => {
                        prices.threshold[at][1] += bin.dual
                    }
                    Role::Class(class) => prices.add(bin, class, at, 1.0),
                    Role::V => prices.threshold[at][2] += bin.dual,
                    Role::W | Role::Reserve(_) | Role::Credited(_) => {}
                }
            }
        }
        prices
    }

    /// Adds so many items of a class from a bin, shared out between its modes.
    fn add(&mut self, bin: &Remembered, class: usize, at: usize, count: f64) {
        let own = bin.answering.iter().find(|(size, _)| self.model.class_at(*size) == class);
        let answering = own.filter(|_| self.mass[class].len() > 1).map_or(0.0, |own| own.1);
        for (mass, part) in self.mass[class].iter_mut().zip([1.0 - answering, answering]) {
            mass[at] += bin.dual * count * part;
        }
    }

    /// The required weight of a container of a given volume, summed over the mass of a mode.
    fn cost(&self, class: usize, mode: usize) -> impl Fn(f64) -> f64 {
        let is_large = self.model.classes[class].lower >= 1.0 / 3.0;
        let masses = self.model.scenarios.iter().zip(&self.mass[class][mode]);
        // A negative container saves in the scenarios from its volume on, and a positive one in
        // those that end within its room.
        let negative = running_sums(masses.clone().map(|(scenario, mass)| {
            if is_large {
                (-scenario.x, mass * scenario.z())
            } else {
                (-scenario.s, mass * scenario.w)
            }
        }));
        let positive =
            running_sums(masses.map(|(scenario, mass)| (scenario.t, mass * (1.0 - scenario.w))));
        let all: f64 = self.mass[class][mode].iter().sum();
        move |volume: f64| {
            all - if volume > 0.5 { positive(1.0 - volume) } else { negative(-volume) }
        }
    }

    fn class_changes(&self, index: usize, class: &Class) -> Vec<(f64, Change)> {
        let (floats, modes) = (&self.model.classes[index], 0..class.modes.len());
        let costs: Vec<_> = modes.clone().map(|mode| self.cost(index, mode)).collect();
        let as_now = |mode: usize, upper: f64| {
            let kinds = floats.modes[mode].kinds.iter();
            kinds.map(|k| k.portion * k.per_item * costs[mode](upper / k.per_item)).sum::<f64>()
        };
        // The best single kind for a class with this upper end, as (cost per item, items).
        let cheapest = |mode: usize, upper: f64| {
            let kinds = (1..=((1.0 / upper + 1e-9) as u64).min(MOST_ITEMS))
                .map(|items| (costs[mode](upper * items as f64) / items as f64, items));
            kinds
                .filter(|_| !class.is_large() && class.modes[mode].kinds.len() < MOST_KINDS)
                .min_by(|a, b| a.0.total_cmp(&b.0))
        };
        let (upper, mut changes, mut present) = (class.upper.to_f64(), Vec::new(), 0.0);
        for mode in modes.clone() {
            let now = as_now(mode, upper);
            let best = cheapest(mode, upper).inspect(|&(cost, items)| {
                let volume = &class.upper * Fraction::from(items);
                let is_new = class.modes[mode].kinds.iter().all(|kind| kind.volume != volume);
                if volume <= Fraction::ONE && is_new {
                    changes.push((now - cost, Change::Offer { class: index, mode, volume }));
                }
            });
            present += best.map_or(now, |best| best.0.min(now));
        }

        // The lower part gains by its smaller volumes, but only until the upper part takes its place in the bins.
        let mass: f64 = self.mass[index].iter().flatten().sum();
        let splits = (1..SPLIT_POINTS).map(|part| {
            let at = between(&class.lower, &class.upper, part, SPLIT_POINTS);
            let (upper, mut gain) = (at.to_f64(), present);
            let offer = |mode| {
                let best = cheapest(mode, upper);
                gain -= best.map_or(as_now(mode, upper), |best| best.0);
                best.map(|best| best.1)
                    .filter(|&items| &at * Fraction::from(items) <= Fraction::ONE)
            };
            let offers = modes.clone().map(offer).collect();
            (gain.min(mass * (upper - floats.lower)), Change::Split { class: index, at, offers })
        });
        changes.extend(splits.max_by(|a, b| a.0.total_cmp(&b.0)));
        changes
    }

    fn tiny_changes(&self, design: &Design) -> Vec<(f64, Change)> {
        let (tiny, mut changes, mut per_step) = (&design.classes[0], Vec::new(), 0.0);
        let volumes = design.points().into_iter().flat_map(|point| [Fraction::ONE - &point, point]);
        let volumes: Vec<_> = volumes.filter(|volume| *volume > tiny.upper).collect();
        for (mode, own) in tiny.modes.iter().enumerate() {
            let (cost, kinds) = (self.cost(0, mode), &self.model.classes[0].modes[mode].kinds);
            let present: f64 =
                kinds.iter().map(|kind| kind.portion * kind.per_item * cost(kind.volume)).sum();
            let offers = volumes.iter().map(|volume| {
                (present - cost(volume.to_f64()) / tiny.content(volume).to_f64(), volume.clone())
            });
            let best = offers.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| {
                kinds.len() < MOST_KINDS && own.kinds.iter().all(|kind| kind.volume != best.1)
            });
            changes.extend(
                best.map(|(gain, volume)| (gain, Change::Offer { class: 0, mode, volume })),
            );
            per_step += present * tiny.containers(own);
        }
        changes.push((
            per_step * (&tiny.upper - next_harmonic(&tiny.upper)).to_f64(),
            Change::LowerTiny,
        ));
        changes
    }

    /// Changes for the scenarios with a threshold class. A cut leaves less sand beside the huge item,
    /// and makes the items of weight v larger. A split at x makes those of weight u larger.
    fn threshold_changes(&self, design: &Design) -> Vec<(f64, Change)> {
        let (points, mut changes) = (Vec::from_iter(design.points()), Vec::new());
        let ordinary = self.model.partitions().flat_map(|all| all.iter().zip(points.windows(2)));
        for ((scenario, ends), [huge, u, v]) in ordinary.zip(&self.threshold) {
            let Some(class) = self.model.threshold(scenario) else { continue };
            let width = scenario.y - scenario.x;
            let at = between(&ends[0], &ends[1], 4, 8);
            changes.push((huge.min(*v) * width / 2.0, Change::Cut(at.clone())));
            changes.push((
                u * (scenario.x - self.model.classes[class].lower),
                Change::Split { class, at: ends[0].clone(), offers: Vec::new() },
            ));
            // Halving a wide scenario pays only once the shares have followed, which no dual shows.
            changes.push((
                (huge + u + v) * width * width,
                Change::Split { class, at, offers: Vec::new() },
            ));
        }
        changes
    }
}
