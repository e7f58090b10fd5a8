//! Holds a model to its packer on random shares and inputs. Whatever sound weights the run's scenario
//! has, the items must weigh as much as the bins number, less a constant.

use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng as Random;

use crate::{
    design::{Design, GRAIN, Idea, NUDGE},
    model::{Case, Expr, Point, Scenario, scenarios},
    simulate::{CAPACITY, packer::Packer, units},
};

const RUNS: u32 = 150;
/// The additive constant that a run may use. A batch has up to 4,000 items.
const SLACK: f64 = 20.0;

pub fn run(mut design: Design) {
    let mut random = Random::seed_from_u64(1);
    let scenarios = scenarios(&design);
    for _ in 0..RUNS {
        shuffle_shares(&mut design, &mut random);
        let batches: Vec<_> = (0..6).map(|_| batch(&design, &mut random)).collect();
        let mut packer = Packer::new(&design);
        batches.iter().for_each(|&(size, count)| packer.pack(size, count));

        let b = packer.bins.positive.least().unwrap_or(CAPACITY);
        let a = packer.bins.reserved.least().unwrap_or(CAPACITY).min(b);
        let busier = usize::from(packer.slots[1] > packer.slots[0]);
        let holds =
            |from, to, volume| (units(1.0 - to) + 2..=units(1.0 - from) + 1).contains(&volume);
        let is_right = |case: Case| {
            holds(case.x, case.y, a)
                && holds(case.s, case.t, b)
                && (case.busier, case.high) == (busier, packer.counters.high())
        };
        let scenario = scenarios.iter().find(|scenario| is_right(scenario.case)).unwrap();
        let weighed = |&(size, count)| (weights(scenario, &design, size, a), count as f64);
        let items: Vec<_> = batches.iter().map(weighed).collect();
        let weight = least_weight(scenario, &design.shares, &items, &mut random);
        let (bins, idea, case) = (packer.bins.count, design.idea, scenario.case);
        assert!(bins as f64 <= weight + SLACK, "{bins} > {weight}: {idea:?} {case:?} {batches:?}");
    }
}

fn shuffle_shares(design: &mut Design, random: &mut Random) {
    let mut shares: Vec<f64> =
        design.shares.iter().map(|_| random.random_range(0.2..1.0)).collect();
    for kinds in design.vectors() {
        let sum: f64 = kinds.iter().map(|kind| shares[kind.share]).sum();
        kinds.iter().for_each(|kind| shares[kind.share] /= sum);
    }
    design.shares = shares;
}

/// A size and a count. The sizes above 1/3 are crowded, so that threshold classes occur.
fn batch(design: &Design, random: &mut Random) -> (u64, u64) {
    let small: Vec<_> = design.classes[1..].iter().filter(|class| !class.is_large()).collect();
    let small = small.choose(random).unwrap();
    let size = match random.random_range(0..9) {
        0 => return (units(GRAIN), random.random_range(0..1_000_000_000)),
        1 | 2 if design.idea == Some(Idea::ExactSizes) => small.lower + NUDGE,
        1 | 2 => random.random_range(small.lower..small.upper),
        3 | 4 => random.random_range(0.36..0.375),
        5 => random.random_range(1.0 / 3.0..0.5),
        6 => random.random_range(0.625..0.64),
        _ => random.random_range(0.5..0.75),
    };
    (units(size), random.random_range(0..4000))
}

/// An item of this size weighs the largest of these.
fn weights(scenario: &Scenario, design: &Design, size: u64, a: u64) -> Vec<Expr> {
    if size <= units(design.classes[0].upper) {
        let portion = size as f64 / CAPACITY as f64;
        return scenario.sands.iter().map(|sand| sand.weight.clone() * portion).collect();
    }
    if size >= a && size > units(scenario.settled) {
        let lones = scenario
            .lones
            .iter()
            .filter(|lone| (units(lone.lower) + 1..=units(lone.upper)).contains(&size));
        return lones.map(|lone| lone.weight.clone()).collect();
    }
    let items = scenario.items.iter().filter(|item| {
        let lower = if item.is_stranded { CAPACITY - a } else { units(item.lower) };
        lower < size && size <= units(item.upper)
    });
    items.map(|item| item.weight.clone()).collect()
}

/// Descends at random, from weights that are all 1, to sound ones that make these items light.
fn least_weight(
    scenario: &Scenario,
    shares: &[f64],
    items: &[(Vec<Expr>, f64)],
    random: &mut Random,
) -> f64 {
    let total = |weights: &[f64]| {
        let point = Point { shares, weights };
        let heaviest =
            |all: &[Expr]| all.iter().map(|one| one.value(point)).fold(f64::MIN, f64::max);
        let is_sound = scenario.conditions.iter().all(|condition| condition.value(point) >= 0.0);
        let total = || items.iter().map(|(all, count)| heaviest(all) * count).sum();
        if is_sound { total() } else { f64::INFINITY }
    };
    let mut weights = vec![1.0; scenario.weights.len()];
    let mut least = total(&weights);
    assert!(least.is_finite());
    for _ in 0..400 {
        let mut moved = weights.clone();
        let change = random.random_range(-1.0..1.0_f64).powi(3);
        for weight in moved.iter_mut().filter(|_| random.random()) {
            *weight = (*weight + change).clamp(0.0, 1.0);
        }
        moved[..scenario.steps].sort_by(f64::total_cmp);
        let weight = total(&moved);
        if weight <= least {
            (weights, least) = (moved, weight);
        }
    }
    least
}
