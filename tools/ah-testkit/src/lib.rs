//! Seeded random parameter sets and inputs for the workspace's tests.

use std::{collections::BTreeSet, fs, path::Path};

use ah_core::{
    Fraction, ParameterSpec, Parameters,
    parameters::{ClassSpec, ReserveSpec, TinySpec},
};
use proptest::test_runner::{Config, RngSeed};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Every boundary and tiny volume of a random set is a multiple of 1/`GRID`.
pub const GRID: u64 = 240;

/// The configuration of a property test that runs the same cases every time.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2018), failure_persistence: None, ..Config::default() }
}

/// The number that a literal spells.
pub fn number(text: &str) -> Fraction {
    text.parse().expect("a number")
}

/// A file of the repository, by its path from the root.
pub fn repository_file(path: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path);
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// A small set with tickets and a reserve class, in which D = 3 and only (2/5, 1/2] has one mode.
/// Its negative containers fit beside pairs of large items. A fixture of a state depends on it.
pub fn small_ticket_set() -> Parameters {
    let split = |first, share: &str, second| {
        [(first, number(share)), (second, Fraction::ONE - number(share))]
    };
    let class = |lower, upper, plain| ClassSpec::new(number(lower), number(upper), plain);
    let classes = vec![
        class("2/5", "1/2", split(1, "1/5", 2)),
        class("7/20", "2/5", split(1, "1/2", 2)).with_tickets((1, 2), split(1, "1/4", 2)),
        class("1/3", "7/20", split(1, "1/3", 2)).with_tickets((2, 1), split(1, "1/2", 2)),
        class("1/5", "1/3", split(1, "1/4", 3)).with_tickets((3, 2), split(1, "1/2", 2)),
        class("1/10", "1/5", split(1, "1/2", 5)).with_tickets((2, 3), split(1, "2/3", 4)),
    ];
    let halves = |volume| [(number(volume), Fraction::HALF), (Fraction::ONE, Fraction::HALF)];
    let tiny = TinySpec::new(number("1/10"), halves("1/4")).with_tickets((3, 1), halves("1/5"));
    let reserve = ReserveSpec::new(Fraction::HALF, number("3/5"), Fraction::HALF);
    let spec = ParameterSpec::new("tickets", classes, tiny).with_reserves(vec![reserve]);
    Parameters::new(spec).expect("a valid set")
}

/// Sizes for [`small_ticket_set`] in bins of [`GRID`]. Few are huge and many are equal, so that
/// temporary containers of both modes pile up and tie.
pub fn crowded_sizes(seed: u64, count: usize) -> Vec<u64> {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let sizes = [9, 20, 30, 40, 60, 81, 81, 82, 82, 84, 85, 85, 96, 100];
    let huge = rng.random_range(0.0..0.15);
    let mut size = || match rng.random_bool(huge) {
        true => rng.random_range(140..=160),
        false => sizes[rng.random_range(0..sizes.len())],
    };
    (0..count).map(|_| size()).collect()
}

/// A valid set of a few classes, with ρ ≤ 2 for any w. Some shares are 40 digits long.
pub fn random_parameters(seed: u64) -> Parameters {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let tiny_upper = if rng.random_bool(0.05) { GRID / 3 } else { rng.random_range(6..=30) };
    let mut edges = BTreeSet::from([tiny_upper, GRID / 3, GRID / 2]);
    edges.extend((0..rng.random_range(0..4)).map(|_| rng.random_range(GRID / 3..GRID / 2)));
    edges.extend((0..rng.random_range(0..7)).map(|_| rng.random_range(tiny_upper..=GRID / 3)));

    let classes = edges.iter().zip(edges.iter().skip(1)).map(|(&lower, &upper)| {
        ClassSpec::new(on_grid(lower), on_grid(upper), random_containers(rng, &on_grid(upper)))
    });
    let classes = classes.collect();
    let tiny_upper = on_grid(tiny_upper);
    let tiny = TinySpec::new(tiny_upper.clone(), random_tiny_containers(rng, &tiny_upper));
    Parameters::new(ParameterSpec::new("random", classes, tiny)).expect("a valid set")
}

/// The set of [`random_parameters`] with one to four reserve classes. Some shares are 0 or 1.
pub fn random_parameters_with_reserves(seed: u64) -> Parameters {
    let rng = &mut ChaCha8Rng::seed_from_u64(!seed);
    let top = if rng.random_bool(0.2) { GRID } else { 2 * GRID / 3 };
    let mut edges = BTreeSet::from([GRID / 2]);
    edges.extend((0..rng.random_range(1..5)).map(|_| rng.random_range(GRID / 2 + 1..=top)));
    let reserves = edges.iter().zip(edges.iter().skip(1)).map(|(&lower, &upper)| {
        let share = match rng.random_range(0..10) {
            0 => Fraction::ZERO,
            1 => Fraction::ONE,
            _ => random_shares(rng, 2).swap_remove(0),
        };
        ReserveSpec::new(on_grid(lower), on_grid(upper), share)
    });
    let spec = random_parameters(seed).spec().clone().with_reserves(reserves.collect());
    Parameters::new(spec).expect("a valid set")
}

/// The set of [`random_parameters`], half of the time with its reserves, in which most classes and
/// at least one have a second mode. Some amounts are 0, and some `u32::MAX`.
///
/// The amounts are near D, so that short runs switch modes often. Each tiny mode has a mean
/// content of at least 1/2.
pub fn random_parameters_with_tickets(seed: u64) -> Parameters {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(1);
    let set = if rng.random() { random_parameters } else { random_parameters_with_reserves };
    let mut spec = set(seed).spec().clone();
    let most = if rng.random_bool(0.25) { u32::MAX } else { rng.random_range(1..=8) };
    while !spec.has_tickets() {
        for class in &mut spec.classes {
            if rng.random_bool(0.8) {
                let answering = random_containers(rng, &class.upper);
                *class = class.clone().with_tickets(random_amounts(rng, most), answering);
            }
        }
        if rng.random_bool(0.8) {
            let answering = random_tiny_containers(rng, &spec.tiny.upper);
            spec.tiny = spec.tiny.with_tickets(random_amounts(rng, most), answering);
        }
    }
    Parameters::new(spec).expect("a valid set")
}

fn random_amounts(rng: &mut ChaCha8Rng, most: u32) -> (u32, u32) {
    let mut amount = || match rng.random_range(0..10) {
        0 => 0,
        1..4 => most,
        _ => rng.random_range(1..=most),
    };
    (amount(), amount())
}

/// The (items, share) of a mode of the class that ends at `upper`.
fn random_containers(rng: &mut ChaCha8Rng, upper: &Fraction) -> Vec<(u64, Fraction)> {
    let most = GRID / grid_point(upper);
    let mut kinds = BTreeSet::from([if most == 2 { 2 } else { rng.random_range(1..=most) }]);
    kinds.extend((0..rng.random_range(0..4)).map(|_| rng.random_range(1..=most)));
    let shares = random_shares(rng, kinds.len());
    kinds.into_iter().zip(shares).collect()
}

/// The (volume, share) of a tiny mode whose mean content is at least 1/2.
fn random_tiny_containers(rng: &mut ChaCha8Rng, upper: &Fraction) -> Vec<(Fraction, Fraction)> {
    let least = grid_point(upper);
    loop {
        let volumes: BTreeSet<_> =
            (0..rng.random_range(1..4)).map(|_| rng.random_range(least..=GRID)).collect();
        let shares = random_shares(rng, volumes.len());
        let containers: Vec<_> = volumes.into_iter().map(on_grid).zip(shares).collect();
        let content = containers.iter().map(|(volume, share)| (volume - upper) * share);
        if content.sum::<Fraction>() >= Fraction::HALF {
            return containers;
        }
    }
}

fn grid_point(boundary: &Fraction) -> u64 {
    (boundary * Fraction::from(GRID)).to_u64().expect("a point of the grid")
}

fn on_grid(point: u64) -> Fraction {
    Fraction::from(point) / Fraction::from(GRID)
}

fn random_shares(rng: &mut ChaCha8Rng, count: usize) -> Vec<Fraction> {
    let hair = if rng.random_bool(0.3) { number("1e-40") } else { Fraction::ZERO };
    let mut part =
        || Fraction::from(rng.random_range(1..=5)) + &hair * Fraction::from(rng.random_range(0..3));
    let parts: Vec<_> = (0..count).map(|_| part()).collect();
    let total: Fraction = parts.iter().sum();
    parts.iter().map(|part| part / &total).collect()
}

/// Sizes from 0 to `capacity`, in runs from a few narrow ranges, many on or beside a grid point.
pub fn random_sizes(seed: u64, capacity: u64, count: usize) -> Vec<u64> {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let zones = [(0, 30), (6, 80), (6, 80), (78, 100), (78, 100), (78, 121), (119, 165), (0, 240)];
    let ranges: Vec<_> = (0..rng.random_range(2..7))
        .map(|_| {
            let (low, high) = zones[rng.random_range(0..zones.len())];
            let start = rng.random_range(low..=high);
            start..=(start + rng.random_range(0..12)).min(GRID)
        })
        .collect();
    let (stay, mut range) = (rng.random_range(0.3..0.95), &ranges[0]);
    let mut size = || {
        if !rng.random_bool(stay) {
            range = &ranges[rng.random_range(0..ranges.len())];
        }
        let point = u128::from(rng.random_range(range.clone())) * u128::from(capacity);
        let point = (point / u128::from(GRID)) as u64;
        point.saturating_add_signed(rng.random_range(-1..=1)).min(capacity)
    };
    (0..count).map(|_| size()).collect()
}

/// Mostly sizes near a third of `capacity`, two of which leave a bin below 3/4, and between them sizes
/// on or beside the thresholds of Five Thirds.
pub fn low_pairs(seed: u64, capacity: u64, count: usize) -> Vec<u64> {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let (others, spread) = (rng.random_range(0.0..0.5), rng.random_range(0..10));
    let marks = [2, 20, 36, 60, 90, 96, 120, 130, 144, 150, 160, 180];
    let marks: Vec<_> = (0..4).map(|_| marks[rng.random_range(0..marks.len())]).collect();
    let mut size = || {
        let point: u128 = if rng.random_bool(others) {
            marks[rng.random_range(0..marks.len())]
        } else {
            rng.random_range(82 - spread / 2..=82 + spread)
        };
        let point = (point * u128::from(capacity) / u128::from(GRID)) as u64;
        point.saturating_add_signed(rng.random_range(-1..=1)).clamp(1, capacity)
    };
    (0..count).map(|_| size()).collect()
}

/// Sizes drawn evenly from a range, the same every time.
pub fn uniform_sizes(range: std::ops::RangeInclusive<u64>, count: usize) -> Vec<u64> {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    (0..count).map(|_| rng.random_range(range.clone())).collect()
}
