//! Which runs are judged, and making them.

use ah_core::{
    AdvancedHarmonic, Algorithm, AnyPacker, BinId, Bound, Credit, Fraction, Guard, GuardSettings,
    Packer, ParameterSpec, Parameters, Setup, Size,
    parameters::{ClassSpec, ReserveSpec, TinySpec},
};
use ah_testkit::{
    GRID, number, random_parameters, random_parameters_with_reserves,
    random_parameters_with_tickets, random_sizes,
};

use crate::heuristic::Wasteful;

const SEEDS: u64 = 266;

/// A run has so many stretches, each with its own ranges of sizes.
const STRETCHES: u64 = 3;

/// Capacities, each with the length of its runs. The judge adds long fractions slowly.
const SCALES: [(u64, usize); 7] = [
    (GRID, 200),
    (1000 * GRID, 150),
    (101, 200),
    (GRID, 200),
    (u64::MAX, 50),
    (GRID, 200),
    (7, 50),
];

/// The built-in heuristics that run under the guard.
const HEURISTICS: [Algorithm; 7] = [
    Algorithm::BestFit,
    Algorithm::NextFit,
    Algorithm::FirstFit,
    Algorithm::Harmonic,
    Algorithm::WorstFit,
    Algorithm::SumOfSquares,
    Algorithm::Adaptive,
];

/// What the judge is told of a run.
pub struct Run {
    /// The packer's type of size.
    pub numbers: &'static str,
    pub label: String,
    /// The set whose rules it must follow.
    pub parameters: Parameters,
    pub guard: Option<Guarding>,
    pub moves: Vec<Move>,
}

pub struct Guarding {
    pub settings: GuardSettings,
    pub credits: Vec<Credit>,
    /// Whether the heuristic borrows the bins of huge items.
    pub borrows: bool,
}

pub struct Move {
    /// As a fraction of a bin.
    pub size: Fraction,
    pub bin: BinId,
    /// Whether the guard's count of diverted items rose.
    pub counted: bool,
}

/// Each seed gives a run alone and one under the guard, in `u64` and on other items in fractions.
pub fn all() -> impl Iterator<Item = Run> {
    (0..SEEDS).flat_map(|n| {
        let whole = Input::new(2 * n, "u64", |size| size);
        let sevenths = |size| Fraction::from(size) / Fraction::from(7);
        let fractional = Input::new(2 * n + 1, "fractions", sevenths);
        [whole.alone(), fractional.alone(), whole.guarded(), fractional.guarded()]
    })
}

struct Input<S> {
    seed: u64,
    numbers: &'static str,
    parameters: Parameters,
    capacity: S,
    sizes: Vec<S>,
}

/// The choices take turns. Lists of coprime lengths meet in all combinations.
fn pick<T: Clone>(seed: u64, choices: &[T]) -> T {
    choices[(seed / 2) as usize % choices.len()].clone()
}

/// A set with many small negative and positive containers, tiny ones too. Random sets have few.
fn sociable() -> ParameterSpec {
    let class = |lower, upper, types| ClassSpec::new(number(lower), number(upper), counted(types));
    let classes = vec![
        class("3/8", "1/2", &[(1, "1/2"), (2, "1/2")]),
        class("1/3", "3/8", &[(1, "2/5"), (2, "3/5")]),
        class("1/5", "1/3", &[(1, "1/2"), (3, "1/2")]),
        class("1/8", "1/5", &[(1, "1/3"), (3, "2/3")]),
    ];
    let tiny = by_volume([("1/6", "1/3"), ("1/4", "1/3"), ("11/20", "1/3")]);
    ParameterSpec::new("sociable", classes, TinySpec::new(number("1/8"), tiny))
}

/// The same with two modes in each class. Their amounts are small, so that both take many turns.
fn sociable_with_tickets() -> ParameterSpec {
    let answering: [(_, &[_]); 4] = [
        ((1, 2), &[(1, "1/4"), (2, "3/4")]),
        ((2, 1), &[(1, "2/3"), (2, "1/3")]),
        ((3, 1), &[(1, "3/4"), (2, "1/4")]),
        ((2, 3), &[(2, "1/2"), (5, "1/2")]),
    ];
    let mut spec = sociable();
    for (class, (amounts, types)) in spec.classes.iter_mut().zip(answering) {
        *class = class.clone().with_tickets(amounts, counted(types));
    }
    spec.tiny = spec.tiny.with_tickets((2, 2), by_volume([("1/4", "2/3"), ("3/5", "1/3")]));
    spec
}

fn counted(types: &[(u64, &str)]) -> Vec<(u64, Fraction)> {
    types.iter().map(|(items, share)| (*items, number(share))).collect()
}

fn by_volume<const N: usize>(types: [(&str, &str); N]) -> [(Fraction, Fraction); N] {
    types.map(|(volume, share)| (number(volume), number(share)))
}

fn with_reserves(spec: ParameterSpec) -> ParameterSpec {
    let reserves = [["1/2", "3/5", "1/2"], ["3/5", "3/4", "2/7"]].map(|class| class.map(number));
    let reserves = reserves.map(|[lower, upper, share]| ReserveSpec::new(lower, upper, share));
    spec.with_reserves(reserves.into())
}

impl<S: Size> Input<S> {
    fn new(seed: u64, numbers: &'static str, convert: impl Fn(u64) -> S) -> Self {
        let valid = |spec| Parameters::new(spec).expect("a valid set");
        let parameters = match seed / 2 % 19 {
            0 => Parameters::paper(),
            1 => Parameters::record(),
            2 => Parameters::guard(),
            3 | 4 => valid(sociable()),
            5 => valid(with_reserves(sociable())),
            6..=8 => random_parameters_with_reserves(seed),
            9..=12 => random_parameters(seed),
            13 => valid(sociable_with_tickets()),
            14 => valid(with_reserves(sociable_with_tickets())),
            _ => random_parameters_with_tickets(seed),
        };
        let (capacity, items) = pick(seed, &SCALES);
        let stretch =
            |part| random_sizes(STRETCHES * seed + part, capacity, items / STRETCHES as usize);
        let sizes = (0..STRETCHES).flat_map(stretch).filter(|size| *size > 0);
        Self {
            seed,
            numbers,
            parameters,
            capacity: convert(capacity),
            sizes: sizes.map(convert).collect(),
        }
    }

    fn alone(&self) -> Run {
        let packer = AdvancedHarmonic::new(&self.parameters, self.capacity.clone());
        self.record("alone", None, packer.expect("a capacity"), |_| 0)
    }

    /// The slack is small, so that a short run exhausts it.
    fn guarded(&self) -> Run {
        let fill = number(pick(self.seed, &["9/10", "1", "1", "9/10", "20/21"]));
        let bound = self.bound(&fill);
        let settings = GuardSettings::new(fill, pick(self.seed, &[0, 1, 3])).expect("a fill");
        let guarding = |borrows| {
            Some(Guarding { settings: settings.clone(), credits: bound.credits.clone(), borrows })
        };
        let (parameters, capacity) = (&self.parameters, self.capacity.clone());
        match pick(self.seed, &Vec::from_iter(0..HEURISTICS.len() + 10)) {
            turn if turn < HEURISTICS.len() => {
                let setup = Setup::new(HEURISTICS[turn]).guarded(settings.clone());
                let packer = setup.with_bound(parameters.clone(), bound.clone()).build(capacity);
                let name = HEURISTICS[turn].name();
                self.record(name, guarding(true), packer.expect("a setup"), AnyPacker::diverted)
            }
            turn => {
                let borrows = turn % 2 == 0;
                let heuristic = Wasteful::new(&capacity, borrows);
                let bound = Some(bound.clone());
                let packer = Guard::with_bound(heuristic, &settings, parameters, bound, capacity);
                self.record(
                    "wasteful",
                    guarding(borrows),
                    packer.expect("a setup"),
                    Guard::diverted,
                )
            }
        }
    }

    /// A set without a bound of its own gets that of `guard`, whose R and Ψ no rule looks at. At the
    /// fill 1 the credits are left out, so that even a good heuristic is refused bins.
    fn bound(&self, fill: &Fraction) -> Bound {
        let own = self.parameters.builtin_bound().filter(|bound| bound.fill.is_some());
        let mut bound = own.or_else(|| Parameters::guard().builtin_bound()).expect("a bound");
        bound.credits.retain(|_| *fill < Fraction::ONE);
        bound
    }

    fn record<P: Packer<S>>(
        &self,
        name: &str,
        guard: Option<Guarding>,
        mut packer: P,
        diverted: impl Fn(&P) -> u64,
    ) -> Run {
        let moves = self.sizes.iter().map(|size| {
            let before = diverted(&packer);
            let bin = packer.pack(size.clone()).expect("the item fits a bin").bin;
            let size = size.to_fraction() / self.capacity.to_fraction();
            Move { size, bin, counted: diverted(&packer) > before }
        });
        // The guard is given the whole set, and must leave out the reserves itself.
        let parameters = match guard {
            Some(_) => self.parameters.without_reserves(),
            None => self.parameters.clone(),
        };
        Run {
            numbers: self.numbers,
            label: format!("{name}-{}", self.seed),
            parameters,
            guard,
            moves: moves.collect(),
        }
    }
}
