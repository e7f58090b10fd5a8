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
/// No more kinds than this are on offer in one class.
const MOST_KINDS: usize = 12;

/// A round makes this many changes at most.
const MOST_CHANGES: usize = 60;
/// No kind of more items than this is offered.
const MOST_ITEMS: u64 = 2000;

enum Change {
    Offer { class: usize, volume: Fraction },
    Split { class: usize, at: Fraction, offer: Option<u64> },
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
            Change::Offer { class, volume } => design.classes[class].offer(volume, 0.0),
            Change::Cut(at) => drop(design.cuts.insert(at)),
            Change::Split { class, at, offer } => {
                let whole = &mut design.classes[class];
                let mut below = whole.moved_to(&whole.lower, &at);
                offer.into_iter().for_each(|items| below.offer(&at * Fraction::from(items), 0.0));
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
    /// By class, then by scenario. The tiny class counts by size.
    mass: Vec<Vec<f64>>,
    /// By scenario: the bins with a huge item of size a, the items of weight u, and those of weight v.
    threshold: Vec<[f64; 3]>,
}

impl<'a> Prices<'a> {
    fn new(model: &'a Model, bins: &[Remembered]) -> Self {
        let count = model.scenarios.len();
        let mut prices = Self {
            model,
            mass: vec![vec![0.0; count]; model.classes.len()],
            threshold: vec![[0.0; 3]; count],
        };
        for bin in bins {
            let at = model.scenario_at(bin.point);
            let scenario = &model.scenarios[at];
            let Some(pattern) = model.pattern(&bin.contents, scenario) else { continue };
            if model.classes[0].weight(scenario) >= model.least_density {
                prices.mass[0][at] += bin.dual * model.sand(&pattern, scenario);
            }
            prices.threshold[at][0] += if pattern.huge { bin.dual } else { 0.0 };
            for role in pattern.items {
                match role {
                    Role::Class(class) if model.threshold(scenario) == Some(class) => {
                        prices.threshold[at][1] += bin.dual
                    }
                    Role::Class(class) => prices.mass[class][at] += bin.dual,
                    Role::V => prices.threshold[at][2] += bin.dual,
                    Role::W | Role::Reserve(_) | Role::Credited(_) => {}
                }
            }
        }
        prices
    }

    /// The required weight of a container of a given volume, summed over the mass of a class.
    fn cost(&self, class: usize) -> impl Fn(f64) -> f64 {
        let is_large = self.model.classes[class].lower >= 1.0 / 3.0;
        let masses = self.model.scenarios.iter().zip(&self.mass[class]);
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
        let all: f64 = self.mass[class].iter().sum();
        move |volume: f64| {
            all - if volume > 0.5 { positive(1.0 - volume) } else { negative(-volume) }
        }
    }

    fn class_changes(&self, index: usize, class: &Class) -> Vec<(f64, Change)> {
        let (cost, floats) = (self.cost(index), &self.model.classes[index]);
        let as_now = |upper: f64| {
            floats
                .kinds
                .iter()
                .map(|kind| kind.portion * kind.per_item * cost(upper / kind.per_item))
                .sum::<f64>()
        };
        // The best single kind for a class with this upper end, as (cost per item, items).
        let cheapest = |upper: f64| {
            let kinds = (1..=((1.0 / upper + 1e-9) as u64).min(MOST_ITEMS))
                .map(|items| (cost(upper * items as f64) / items as f64, items));
            kinds
                .filter(|_| !class.is_large() && class.kinds.len() < MOST_KINDS)
                .min_by(|a, b| a.0.total_cmp(&b.0))
        };
        let (upper, mut changes) = (class.upper.to_f64(), Vec::new());
        let mut present = as_now(upper);
        if let Some((cost, items)) = cheapest(upper) {
            let volume = &class.upper * Fraction::from(items);
            if volume <= Fraction::ONE && class.kinds.iter().all(|kind| kind.volume != volume) {
                changes.push((present - cost, Change::Offer { class: index, volume }));
            }
            present = present.min(cost);
        }

        // The lower part gains by its smaller volumes, but only until the upper part takes its place in the bins.
        let mass: f64 = self.mass[index].iter().sum();
        let splits = (1..SPLIT_POINTS).map(|part| {
            let at = between(&class.lower, &class.upper, part, SPLIT_POINTS);
            let (upper, best) = (at.to_f64(), cheapest(at.to_f64()));
            let gain = present - best.map_or(as_now(upper), |best| best.0);
            let offer = best
                .map(|best| best.1)
                .filter(|&items| &at * Fraction::from(items) <= Fraction::ONE);
            (gain.min(mass * (upper - floats.lower)), Change::Split { class: index, at, offer })
        });
        changes.extend(splits.max_by(|a, b| a.0.total_cmp(&b.0)));
        changes
    }

    fn tiny_changes(&self, design: &Design) -> Vec<(f64, Change)> {
        let (cost, tiny, kinds) = (self.cost(0), &design.classes[0], &self.model.classes[0].kinds);
        let present: f64 =
            kinds.iter().map(|kind| kind.portion * kind.per_item * cost(kind.volume)).sum();
        let volumes = design
            .points()
            .into_iter()
            .flat_map(|point| [Fraction::ONE - &point, point])
            .filter(|volume| *volume > tiny.upper);
        let offers = volumes.map(|volume| {
            (present - cost(volume.to_f64()) / tiny.content(&volume).to_f64(), volume)
        });
        let best = offers.max_by(|a, b| a.0.total_cmp(&b.0));
        let best = best.filter(|best| {
            kinds.len() < MOST_KINDS && tiny.kinds.iter().all(|kind| kind.volume != best.1)
        });
        let mut changes =
            Vec::from_iter(best.map(|(gain, volume)| (gain, Change::Offer { class: 0, volume })));

        let per_load: f64 = kinds.iter().map(|kind| kind.portion * kind.per_item).sum();
        changes.push((
            present * per_load * (&tiny.upper - next_harmonic(&tiny.upper)).to_f64(),
            Change::LowerTiny,
        ));
        changes
    }

    /// Changes for the scenarios with a threshold class. A cut leaves less sand beside the huge item,
    /// and makes the items of weight v larger. A split at x makes those of weight u larger.
    fn threshold_changes(&self, design: &Design) -> Vec<(f64, Change)> {
        let (points, mut changes) = (Vec::from_iter(design.points()), Vec::new());
        for ((scenario, [huge, u, v]), ends) in
            self.model.partition().iter().zip(&self.threshold).zip(points.windows(2))
        {
            let Some(class) = self.model.threshold(scenario) else { continue };
            let width = scenario.y - scenario.x;
            let at = between(&ends[0], &ends[1], 4, 8);
            changes.push((huge.min(*v) * width / 2.0, Change::Cut(at.clone())));
            changes.push((
                u * (scenario.x - self.model.classes[class].lower),
                Change::Split { class, at: ends[0].clone(), offer: None },
            ));
            // Halving a wide scenario pays only once the shares have followed, which no dual shows.
            changes
                .push(((huge + u + v) * width * width, Change::Split { class, at, offer: None }));
        }
        changes
    }
}
