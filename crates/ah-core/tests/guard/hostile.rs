//! The facts that the guard's proof rests on, after every item, under bad heuristics.

use std::collections::{BTreeMap, BTreeSet};

use ah_core::{
    AdvancedHarmonic, Algorithm, BinId, Bound, Credit, Fraction, Guard, GuardSettings, Heuristic,
    Packer, Parameters, Setup,
};
use ah_testkit::{
    number, random_parameters, random_parameters_with_reserves, random_parameters_with_tickets,
    random_sizes, seeded,
};
use proptest::prelude::*;

use crate::careless::{Careless, HABITS};

/// The two sides of a run, as the proof has them.
struct Sides {
    capacity: u64,
    settings: GuardSettings,
    credits: Vec<Credit>,
    /// The heuristic's bins, and the credit of their items.
    own: BTreeSet<BinId>,
    credit: Fraction,
    /// The items that Advanced Harmonic keeps, in order.
    kept: Vec<(u64, BinId)>,
    diverted: u64,
}

impl Sides {
    fn credit_of(&self, size: u64) -> Fraction {
        let size = Fraction::new(size, self.capacity).unwrap();
        let extra = self.credits.iter().rfind(|credit| credit.above < size);
        size / self.settings.fill() + extra.map_or(Fraction::ZERO, |credit| credit.extra.clone())
    }

    /// How many more bins the heuristic may have.
    fn spare(&self) -> Fraction {
        let digits = u64::from(u64::BITS - self.diverted.leading_zeros());
        Fraction::from(self.settings.slack() + 4 * digits) + &self.credit
            - Fraction::from(self.own.len() as u64)
    }

    /// The items that the heuristic gains with a bin of Advanced Harmonic's.
    fn credit_in(&self, bin: Option<BinId>) -> Fraction {
        self.kept.iter().filter(|item| Some(item.1) == bin).map(|item| self.credit_of(item.0)).sum()
    }

    /// Advanced Harmonic alone, without reserves and on the items that it keeps, makes the same bins.
    fn assert_legal_run(&self, parameters: &Parameters) -> u64 {
        let spec = parameters.spec().clone().with_reserves(Vec::new());
        let mut alone = AdvancedHarmonic::new(&spec.try_into().unwrap(), self.capacity).unwrap();
        let mut numbers = BTreeMap::new();
        for (size, bin) in &self.kept {
            let next = BinId(numbers.len() as u64);
            assert_eq!(alone.pack(*size).unwrap().bin, *numbers.entry(bin).or_insert(next));
        }
        alone.bins()
    }
}

/// Follows a run, and returns the kinds of move in it.
fn follow(
    parameters: &Parameters,
    seed: u64,
    capacity: u64,
    careless: Careless,
    settings: &GuardSettings,
) -> BTreeSet<&'static str> {
    let bound = bound(seed);
    let mut sides = Sides {
        capacity,
        settings: settings.clone(),
        credits: bound.credits.clone(),
        own: BTreeSet::new(),
        credit: Fraction::ZERO,
        kept: Vec::new(),
        diverted: 0,
    };
    let mut guard =
        Guard::with_bound(careless, settings, parameters, Some(bound), capacity).unwrap();
    let (mut rooms, mut finished, mut moves) = (BTreeMap::new(), BTreeSet::new(), BTreeSet::new());
    for size in random_sizes(seed, capacity, 150).into_iter().filter(|&size| size > 0) {
        let before = guard.heuristic();
        let (proposal, commits, known) = (before.propose(&size), before.commits, before.bins.len());
        let is_lone_huge = proposal.is_none() && before.takes_loans() && size > capacity / 2;
        let earned = sides.credit_of(size) + sides.credit_in(proposal);
        let placement = guard.pack(size).unwrap();
        let (bin, is_committed) = (placement.bin, guard.heuristic().commits > commits);
        let is_new = !rooms.contains_key(&bin);

        moves.insert(if is_lone_huge {
            assert_eq!(is_committed, is_new, "exactly a new bin is lent");
            sides.kept.push((size, bin));
            if is_new { "lent" } else { "matched" }
        } else if is_committed {
            assert!(proposal.map_or(is_new, |proposal| proposal == bin));
            sides.credit = &sides.credit + earned;
            sides.kept.retain(|item| item.1 != bin);
            if sides.own.insert(bin) && !is_new { "claimed" } else { "followed" }
        } else {
            assert!(proposal.is_none_or(|bin| !sides.own.contains(&bin)));
            assert!(sides.spare() + earned < number("1.000000001"), "only the budget denies");
            sides.diverted += 1;
            sides.kept.push((size, bin));
            assert!(!guard.heuristic().bins.contains_key(&bin), "a matched bin is taken back");
            match proposal {
                _ if guard.heuristic().bins.len() < known => "recalled",
                Some(_) => "claim denied",
                None => "diverted",
            }
        });
        let room = rooms.entry(bin).or_insert(capacity);
        *room = room.checked_sub(size).expect("no bin is overfull");
        assert!(
            !finished.contains(&bin) && placement.all_finished().all(|bin| finished.insert(bin))
        );
        assert!(sides.spare() >= Fraction::ZERO);
        assert_eq!(guard.diverted(), sides.diverted);
        assert_eq!(guard.bins(), sides.own.len() as u64 + sides.assert_legal_run(parameters));
    }
    moves
}

/// The guard takes credits on trust, so any will do here.
fn bound(seed: u64) -> Bound {
    let credits =
        [("1/4", "1/50"), ("1/3", "1/7"), ("1/2", "1/10")].into_iter().skip(seed as usize % 4);
    let credits = credits.map(|(above, extra)| Credit::new(number(above), number(extra)));
    Bound::new(number("2"), Fraction::ZERO).guarded(number("1/2"), credits.collect())
}

fn settings() -> impl Strategy<Value = GuardSettings> {
    let fills = vec![
        "1",
        "9/10",
        "1/2",
        "0.75000000000000000000000000000001",
        "0.7499999999999999999999999999",
    ];
    (prop::sample::select(fills), 0..6_u64)
        .prop_map(|(fill, slack)| GuardSettings::new(number(fill), slack).unwrap())
}

fn capacities() -> impl Strategy<Value = u64> {
    prop_oneof![1..50_u64, Just(240), 1..u64::MAX]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_budget_holds_and_the_rest_is_a_run_of_advanced_harmonic(
        seed: u64,
        capacity in capacities(),
        habit in 0..HABITS.len(),
        takes_loans in prop::bool::weighted(0.8),
        keeps in prop_oneof![Just(usize::MAX), 0..8_usize],
        settings in settings(),
    ) {
        for set in [random_parameters(seed), random_parameters_with_tickets(seed)] {
            follow(&set, seed, capacity, Careless::new(capacity, habit, takes_loans, keeps), &settings);
        }
    }

    #[test]
    fn the_guard_runs_a_set_without_its_reserves(seed: u64, settings in settings()) {
        let sets = [random_parameters(seed), random_parameters_with_reserves(seed)];
        let bins = |packer: &mut dyn Packer<u64>| -> Vec<_> {
            random_sizes(seed, 240, 300).into_iter().map(|size| packer.pack(size)).collect()
        };
        let [plain, reserving] = sets.map(|set| {
            let mut users = Guard::new(Careless::new(240, 1, true, 9), &settings, &set, 240).unwrap();
            let setup = Setup::new(Algorithm::NextFit).with_parameters(set).guarded(settings.clone());
            (bins(&mut users), bins(&mut setup.build(240).unwrap()))
        });
        prop_assert_eq!(plain, reserving);
    }

    #[test]
    fn the_builtin_best_fit_is_guarded_like_a_users(seed: u64, capacity in capacities(), settings in settings()) {
        for parameters in [random_parameters(seed), random_parameters_with_tickets(seed)] {
            let careless = Careless::new(capacity, 0, true, usize::MAX);
            let mut users = Guard::with_bound(careless, &settings, &parameters, Some(bound(seed)), capacity).unwrap();
            let setup = Setup::new(Algorithm::BestFit).with_bound(parameters, bound(seed));
            let mut builtin = setup.guarded(settings.clone()).build(capacity).unwrap();
            for size in random_sizes(seed, capacity, 600) {
                prop_assert_eq!(builtin.pack(size), users.pack(size));
            }
        }
    }
}

#[test]
fn the_bad_heuristics_reach_every_move() {
    let settings = GuardSettings::new(Fraction::ONE, 0).unwrap();
    for set in [random_parameters, random_parameters_with_tickets] {
        let run = |seed| {
            let careless = Careless::new(240, seed as usize % HABITS.len(), true, 99);
            follow(&set(seed), seed, 240, careless, &settings)
        };
        let moves: BTreeSet<_> = (0..40).flat_map(run).collect();
        assert_eq!(moves.len(), 7, "{moves:?}");
    }
}
