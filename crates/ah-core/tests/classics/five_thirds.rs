//! Five Thirds against a literal twin, on inputs that are built to be hard, and with damaged states.

use std::collections::BTreeSet;

use ah_core::{
    Algorithm, AnyPacker, BinId, Fraction, GuardSettings, PackError, Packer, Setup, Size, State,
    StateError,
};
use ah_testkit::{low_pairs, number, random_sizes, seeded};
use proptest::prelude::*;

use crate::{bins, capacities};

fn setup() -> Setup {
    Setup::new(Algorithm::FiveThirds)
}

#[derive(Default)]
struct Bin {
    items: Vec<u128>,
    is_special: bool,
    is_matched: bool,
}

impl Bin {
    fn level(&self) -> u128 {
        self.items.iter().sum()
    }

    fn lone_item(&self) -> Option<u128> {
        if let [item] = self.items[..] { Some(item) } else { None }
    }
}

/// The rules word for word. It keeps every item, and scans every bin.
#[derive(Default)]
struct Twin {
    capacity: u128,
    bins: Vec<Bin>,
    /// The branches that it has taken.
    seen: BTreeSet<&'static str>,
}

impl Twin {
    fn new(capacity: u64) -> Self {
        Self { capacity: capacity.into(), ..Self::default() }
    }

    fn pack(&mut self, item: u128) -> usize {
        let at =
            if self.is_large(item) { self.first_fit(item, |_| true) } else { self.small(item) };
        self.bins.resize_with(self.bins.len().max(at + 1), Bin::default);
        self.bins[at].items.push(item);
        if self.bins[at].is_special && self.is_large(item) {
            self.seen.insert("a large item joins a special one");
        }
        assert!(self.waiting().len() <= self.quota());
        at
    }

    fn small(&mut self, item: u128) -> usize {
        let chosen = self.first_fit(item, |bin| !bin.is_special);
        let lone = self.bins.get(chosen).and_then(Bin::lone_item);
        let other = lone.filter(|&other| {
            !self.is_large(other)
                && 4 * (item + other) < 3 * self.capacity
                && self.waiting().len() >= self.quota()
        });
        let Some(other) = other else { return chosen };
        self.seen.insert(["quota 2", "quota 3", "quota 4"][self.quota() - 2]);
        self.waiting().into_iter().for_each(|at| self.bins[at].is_matched = true);
        let is_host =
            |bin: &Bin| !bin.is_special && bin.lone_item().is_some_and(|it| self.is_large(it));
        let at = self.first_fit(item, is_host);
        let (special, branch) = match at < self.bins.len() {
            true => (at, "a special item joins a large one"),
            false if item < other => (at, "the new item is special"),
            false if item == other => (at, "a tie"),
            false => (chosen, "the old item is special"),
        };
        self.bins.resize_with(self.bins.len().max(at + 1), Bin::default);
        self.bins[special].is_special = true;
        self.seen.insert(branch);
        at
    }

    fn is_large(&self, item: u128) -> bool {
        2 * item > self.capacity
    }

    fn first_fit(&self, item: u128, may_take: impl Fn(&Bin) -> bool) -> usize {
        let takes = |bin: &Bin| bin.level() + item <= self.capacity && may_take(bin);
        self.bins.iter().position(takes).unwrap_or(self.bins.len())
    }

    fn waiting(&self) -> Vec<usize> {
        let is_low = |bin: &Bin| {
            !bin.is_special
                && bin.items.len() >= 2
                && bin.items.iter().all(|item| 5 * item <= 3 * self.capacity)
                && 4 * bin.level() < 3 * self.capacity
        };
        let waits = |&at: &usize| is_low(&self.bins[at]) && !self.bins[at].is_matched;
        (0..self.bins.len()).filter(waits).collect()
    }

    fn quota(&self) -> usize {
        match self.bins.iter().filter(|bin| bin.is_special).count() {
            0 => 3,
            1 => 2,
            _ => 4,
        }
    }

    fn is_finished(&self, at: usize) -> bool {
        let bin = &self.bins[at];
        bin.level() == self.capacity || (bin.is_special && bin.items.len() == 2)
    }
}

fn resumed<S: Size>(setup: &Setup, packer: &AnyPacker<S>) -> AnyPacker<S> {
    let state = packer.state().to_string().parse().unwrap();
    setup.resume(packer.capacity().clone(), &state).unwrap()
}

/// Runs the twin beside a packer in integers, and one in fractions that is often saved and resumed.
fn follow(capacity: u64, sizes: &[u64]) -> Twin {
    let (mut twin, mut narrow) = (Twin::new(capacity), setup().build(capacity).unwrap());
    let mut wide = setup().build(Fraction::ONE).unwrap();
    for (count, &size) in sizes.iter().filter(|&&size| size > 0).enumerate() {
        let (at, placement) = (twin.pack(size.into()), narrow.pack(size).unwrap());
        let bin = BinId(at as u64);
        assert_eq!(placement.bin, bin, "item {count} of {sizes:?}");
        assert_eq!(placement.finished(), twin.is_finished(at).then_some(bin));
        assert_eq!(wide.pack(Fraction::new(size, capacity).unwrap()), Ok(placement));
        if count % 7 == 0 {
            wide = resumed(&setup(), &wide);
        }
    }
    twin
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn it_matches_its_twin(seed: u64, capacity in capacities()) {
        follow(capacity, &random_sizes(seed, capacity, 200));
        follow(capacity, &low_pairs(seed, capacity, 200));
    }

    /// The guard denies bins and takes lent ones away, also while an item is being set aside.
    #[test]
    fn a_strict_guard_leaves_it_sound(seed: u64, capacity in capacities(), slack in 0..6_u64) {
        let setup = setup().guarded(GuardSettings::new(number("0.75"), slack).unwrap());
        let (mut unbroken, mut rooms) = (setup.build(capacity).unwrap(), Vec::new());
        let mut broken = unbroken.clone();
        for (count, size) in low_pairs(seed, capacity, 200).into_iter().enumerate() {
            let placement = unbroken.pack(size).unwrap();
            prop_assert_eq!(broken.pack(size), Ok(placement));
            rooms.resize(unbroken.bins() as usize, capacity);
            let room = &mut rooms[placement.bin.0 as usize];
            *room = room.checked_sub(size).expect("no bin is overfull");
            if count % 70 == 69 {
                broken = resumed(&setup, &broken);
            }
        }
    }
}

#[test]
fn the_random_inputs_take_every_branch() {
    let seen = (0..100).flat_map(|seed| follow(240, &low_pairs(seed, 240, 100)).seen);
    assert_eq!(BTreeSet::from_iter(seen).len(), 8);
}

#[test]
fn it_takes_16_bins_where_first_fit_takes_17_and_10_will_do() {
    // The optimum has 51 + 34 + 16, and 51 + 34 + 10 + 6.
    let sizes = [(6, 7), (10, 7), (16, 3), (34, 10), (51, 10)];
    let sizes = sizes.map(|(size, count)| vec![size; count]).concat();
    assert_eq!(bins(&Setup::new(Algorithm::FirstFit), 101, &sizes), 17);
    assert_eq!(bins(&setup(), 101, &sizes), 16);
    assert_eq!(bins(&Setup::new(Algorithm::FirstFitDecreasing), 101, &sizes), 10);
}

#[test]
fn zeros_change_no_other_placement() {
    let sizes = low_pairs(1, 240, 300);
    let padded = Vec::from_iter(sizes.iter().flat_map(|&size| [0, size]));
    let placed = setup().pack_all(240, &padded).unwrap();
    assert!(placed.into_iter().skip(1).step_by(2).eq(setup().pack_all(240, &sizes).unwrap()));
}

#[test]
fn it_takes_no_cap() {
    assert_eq!(setup().with_open_bins(9).check(), Err(PackError::OpenBins(Algorithm::FiveThirds)));
    assert_eq!(setup().with_max_items(9).check(), Err(PackError::MaxItems("five-thirds")));
}

/// After eleven items of 35, at capacity 100: bins 0 to 2 are matched, 3 and 5 wait, and 4 is special.
const SAVED: &str = include_str!("../fixtures/version-3-five-thirds.state");

#[test]
fn a_state_of_version_3_opens_whole() {
    let mut unbroken = setup().build(100_u64).unwrap();
    (0..11).for_each(|_| _ = unbroken.pack(35).unwrap());
    let mut packer = setup().resume(100_u64, &SAVED.parse().unwrap()).unwrap();
    assert_eq!([&packer, &unbroken].map(|packer| packer.state().to_string()), [SAVED; 2]);
    assert_eq!([35, 35, 60, 60].map(|size| packer.pack(size).unwrap().bin.0), [6, 7, 4, 6]);
}

#[test]
fn a_state_that_breaks_a_rule_is_refused() {
    let role = "a bin has the room that its role needs";
    for (from, to, rule) in [
        (r#""specials":1"#, r#""specials":3"#, "Five Thirds counts up to two special bins"),
        (r#""specials":1"#, r#""passed":1"#, "Five Thirds counts up to two special bins"),
        (r#""specials":1"#, r#""specials":0"#, "each special bin is counted"),
        (r#""30"}"#, r#""30","role":"waiting"}"#, "the waiting bins keep to the quota"),
        (r#""30"}"#, r#""0"}"#, role),
        (r#""30","role""#, r#""25","role""#, role),
        (r#""65""#, r#""49""#, role),
        (r#""special""#, r#"{"set":1}"#, role),
    ] {
        let body = SAVED.lines().nth(1).unwrap().replacen(from, to, 1);
        let crc32 = crc32fast::hash(body.as_bytes());
        let header = format!(r#"{{"format":"ah-state","version":3,"crc32":{crc32}}}"#);
        let state: State = format!("{header}\n{body}").parse().unwrap();
        let error = setup().resume(100_u64, &state).unwrap_err();
        assert_eq!(error, StateError::Inconsistent(rule).into(), "{to}");
    }
}
