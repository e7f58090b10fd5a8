//! Saving and resuming, and states that are damaged or for other settings.

use ah_core::{
    Algorithm, Bound, Credit, Fraction, GuardSettings, MixedPacker, PackError, Packer, Parameters,
    Setup, State, StateError,
};
use ah_testkit::{
    number, random_parameters, random_parameters_with_reserves, random_parameters_with_tickets,
    random_sizes, seeded,
};
use proptest::prelude::*;
use serde_json::Value;

use crate::{capacities, caps::capped};

/// Each online algorithm alone, under a guard that steps in early, and with the caps that it takes.
/// Then a set with tickets, alone and under the guard.
pub fn setups(seed: u64) -> impl Iterator<Item = Setup> {
    let online = Algorithm::ALL.iter().filter(|algorithm| algorithm.is_online());
    let all = online.flat_map(move |&algorithm| {
        let set = if seed.is_multiple_of(2) {
            random_parameters
        } else {
            random_parameters_with_reserves
        };
        let setup = Setup::new(algorithm).with_parameters(set(seed));
        [
            setup.clone().guarded(GuardSettings::new(number("0.95"), seed % 4).unwrap()),
            setup.clone().with_expected_items(seed % 500),
            setup,
            capped(algorithm, Some(1 + seed % 7), None),
            capped(algorithm, None, Some(1 + seed % 5)),
        ]
    });
    let with_tickets = [Algorithm::AdvancedHarmonic, Algorithm::BestFit, Algorithm::NextFit];
    let with_tickets = with_tickets.map(|algorithm| {
        let setup = Setup::new(algorithm).with_parameters(random_parameters_with_tickets(seed));
        setup.guarded(GuardSettings::new(Fraction::ONE, 0).unwrap())
    });
    all.filter(|setup| setup.check().is_ok()).chain(with_tickets)
}

pub fn state_after(setup: &Setup, capacity: u64, sizes: &[u64]) -> State {
    let mut packer = setup.build(capacity).unwrap();
    sizes.iter().for_each(|size| _ = packer.pack(*size).unwrap());
    packer.state()
}

/// A state with this body, and the right checksum.
pub fn sealed(body: &Value) -> Result<State, StateError> {
    let crc32 = crc32fast::hash(body.to_string().as_bytes());
    format!("{{\"format\":\"ah-state\",\"version\":1,\"crc32\":{crc32}}}\n{body}").parse()
}

pub fn body(state: &State) -> Value {
    serde_json::from_str(state.to_string().lines().nth(1).unwrap()).unwrap()
}

/// The JSON pointers of all values inside one.
fn places(value: &Value, at: &str) -> Vec<String> {
    let inner: Vec<_> = match value {
        Value::Array(values) => {
            values.iter().enumerate().map(|(key, value)| (key.to_string(), value)).collect()
        }
        Value::Object(values) => values.iter().map(|(key, value)| (key.clone(), value)).collect(),
        _ => Vec::new(),
    };
    inner
        .into_iter()
        .flat_map(|(key, value)| places(value, &format!("{at}/{key}")))
        .chain([at.into()])
        .collect()
}

fn tamper(value: &mut Value, how: u64) {
    let nearby = |old: u64| {
        [0, old.saturating_add(1), old.saturating_sub(1), how % 240, how, (1 << 60) - 1]
            [how as usize % 6]
    };
    match value {
        Value::Number(old) => *value = nearby(old.as_u64().unwrap_or(0)).into(),
        Value::String(old) => {
            *old = old.parse().map_or(format!("{}/240", how % 250), |old| nearby(old).to_string())
        }
        Value::Array(values) if !values.is_empty() => {
            let taken = values.remove(how as usize % values.len());
            values.extend(vec![taken; how as usize / 7 % 3]);
        }
        Value::Object(fields) if fields.contains_key("room") => {
            _ = fields.insert("lent".into(), how.is_multiple_of(2).into())
        }
        _ => {}
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn a_resumed_run_is_the_unbroken_one(
        seed: u64,
        capacity in capacities(),
        cuts in prop::collection::btree_set(0..400_usize, 4),
        turn in 0..1000_usize,
    ) {
        let sizes = random_sizes(seed, capacity, 400).into_iter().enumerate();
        let part = |at: usize| number(if at % 41 == 7 { "0" } else if at >= turn && at.is_multiple_of(3) { "6/7" } else { "1" });
        let sizes: Vec<_> = sizes.map(|(at, size)| Fraction::from(size) * part(at)).collect();
        for setup in setups(seed) {
            let mut unbroken = MixedPacker::new(&setup, capacity.into()).unwrap();
            let mut broken = unbroken.clone();
            for (at, size) in sizes.iter().enumerate() {
                if cuts.contains(&at) {
                    let state = broken.state().to_string().parse().unwrap();
                    broken = MixedPacker::resume(&setup, capacity.into(), &state).unwrap();
                }
                prop_assert_eq!(broken.pack(size.clone()), unbroken.pack(size.clone()), "{:?}", setup.algorithm());
            }
            prop_assert_eq!((broken.bins(), broken.diverted()), (unbroken.bins(), unbroken.diverted()));
            prop_assert_eq!(broken.state(), unbroken.state());
        }
    }

    /// The checksum is made to match, so only the packer's own checks stand in the way.
    #[test]
    fn no_state_makes_a_packer_panic_or_overfill(seed: u64, changes in prop::collection::vec(any::<(usize, u64)>(), 24)) {
        let sizes = random_sizes(seed, 240, 200);
        for setup in setups(seed) {
            let sound = body(&state_after(&setup, 240, &sizes[..80]));
            let places = places(&sound["packing"], "/packing");
            for changes in changes.chunks(2) {
                let mut body = sound.clone();
                for (place, how) in &changes[..1 + changes[0].0 % 2] {
                    body.pointer_mut(&places[place / 2 % places.len()]).into_iter().for_each(|value| tamper(value, *how));
                }
                let Ok(Ok(mut packer)) = sealed(&body).map(|state| setup.resume(240_u64, &state)) else { continue };
                let mut loads = stated_loads(&body["packing"], &setup);
                for size in &sizes {
                    let load = loads.entry(packer.pack(*size).unwrap().bin.0).or_default();
                    *load += size;
                    prop_assert!(*load <= 240, "{}", body);
                }
                packer.state();
            }
        }
    }
}

/// The loads that a state gives outright to the bins that its packer uses.
fn stated_loads(packing: &Value, setup: &Setup) -> std::collections::BTreeMap<u64, u64> {
    let read = |list: &Value, field: &str| -> Vec<(u64, u64)> {
        let read =
            |bin: &Value| Some((bin["bin"].as_u64()?, number(bin[field].as_str()?).to_u64()?));
        list.as_array().into_iter().flatten().filter_map(read).collect()
    };
    let open = read(&packing["open"], "room").into_iter().map(|(bin, room)| (bin, 240 - room));
    let lone = read(&packing["advanced"]["lone"], "size")
        .into_iter()
        .chain(read(&packing["advanced"]["reserved"], "size"))
        .filter(|_| setup.parameters().is_some());
    open.chain(lone).collect()
}

#[test]
fn a_damaged_text_is_refused() {
    let text = state_after(&Setup::new(Algorithm::BestFit), 10, &[6, 7])
        .with_note("row 2".into())
        .to_string();
    for kept in [text.clone(), format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
        assert_eq!(kept.parse::<State>().unwrap().note(), "row 2");
    }
    for end in 0..text.len() - 1 {
        assert!(text[..end].parse::<State>().is_err());
    }
    for (from, to, error) in [
        ("\"room\":\"4\"", "\"room\":\"5\"", StateError::Checksum),
        ("row 2", "row 3", StateError::Checksum),
        ("\"version\":1", "\"version\":4", StateError::Version(4)),
        ("ah-state", "other", StateError::NotAState),
    ] {
        assert_eq!(text.replace(from, to).parse::<State>(), Err(error));
    }
}

#[test]
fn a_state_for_other_settings_is_refused() {
    let guard = |fill, slack| {
        Setup::new(Algorithm::BestFit).guarded(GuardSettings::new(number(fill), slack).unwrap())
    };
    let state = state_after(&guard("0.9", 64), 10, &[6, 7]);
    let no_credits = Bound::new(number("2"), number("9")).guarded(number("0.9"), Vec::new());
    for (setup, capacity, message) in [
        (Setup::new(Algorithm::FirstFit), 10, "the algorithm best-fit, not first-fit"),
        (guard("0.9", 64), 11, "the capacity 10, not 11"),
        (Setup::new(Algorithm::BestFit), 10, "the guard on, not off"),
        (guard("1", 64), 10, "the fill 9/10, not 1"),
        (guard("0.9", 1), 10, "the slack 64, not 1"),
        (
            guard("0.9", 64).with_parameters(Parameters::paper()),
            10,
            "the parameters guard-2026b (checksum",
        ),
        (guard("0.9", 64).with_bound(Parameters::guard(), no_credits), 10, "above 1/2, not none"),
    ] {
        let error = setup.resume::<u64>(capacity, &state).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    let state = state_after(&capped(Algorithm::BestFit, Some(2), Some(3)), 10, &[6]);
    for (open_bins, max_items) in [(None, Some(3)), (Some(2), Some(4))] {
        let error =
            capped(Algorithm::BestFit, open_bins, max_items).resume(10_u64, &state).unwrap_err();
        assert!(matches!(error, PackError::State(StateError::Setting { .. })));
    }
}

/// Saves and resumes, and returns the length of the longest string in the state.
fn reload(setup: &Setup, packer: &MixedPacker) -> usize {
    let text = packer.state().to_string();
    let resumed = MixedPacker::resume(setup, packer.capacity().clone(), &text.parse().unwrap());
    assert_eq!(resumed.unwrap().state().to_string(), text, "{}", setup.algorithm());
    text.split('"').map(str::len).max().unwrap()
}

/// A number just above `base`, too long for a user to write.
fn long(base: &str) -> Fraction {
    let hair = number("1e-4000");
    number(base) + &hair * &hair * &hair
}

#[test]
fn a_sum_of_very_many_denominators_loads() {
    let is_prime = |n: &u64| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
    let primes = Vec::from_iter((1_000_000..).filter(is_prime).take(1700));
    for &algorithm in Algorithm::ALL.iter().filter(|algorithm| algorithm.is_online()) {
        let alone = Setup::new(algorithm);
        let guarded = alone.clone().guarded(GuardSettings::default());
        let setups = [alone.clone().with_max_items(2000), guarded, alone];
        for setup in setups.iter().filter(|setup| setup.check().is_ok()) {
            let mut packer = MixedPacker::new(setup, Fraction::ONE).unwrap();
            primes.iter().for_each(|&p| _ = packer.pack(Fraction::new(1, p).unwrap()).unwrap());
            assert!(reload(setup, &packer) > 4 * Fraction::MAX_DIGITS + 3, "{algorithm}");
        }
    }
}

#[test]
fn a_number_of_any_length_loads_in_every_field() {
    let mut spec = Parameters::builtin("record-2026b").unwrap().spec().clone();
    let tiny = spec.tiny.containers.iter_mut();
    tiny.for_each(|container| container.volume = &container.volume - long("0"));
    let advanced = Setup::new(Algorithm::AdvancedHarmonic);
    let mut packer = MixedPacker::new(&advanced, Fraction::ONE / long("0")).unwrap();
    packer.pack_decimal(1, 0).unwrap();
    assert!(reload(&advanced, &packer) > 12_000);

    let credits = vec![Credit::new(long("0.5"), long("0.01"))];
    let bound = Bound::new(number("2"), number("9")).guarded(number("0.9"), credits);
    let guarded = Setup::new(Algorithm::BestFit)
        .with_bound(Parameters::guard(), bound)
        .guarded(GuardSettings::new(long("0.9"), 1).unwrap());
    let reserving = advanced.clone().with_parameters(Parameters::new(spec).unwrap());
    for (setup, fields) in [
        (guarded, &["capacity", "fill", "above", "extra", "room"][..]),
        (reserving, &["size", "volume", "load"]),
    ] {
        let mut packer = MixedPacker::new(&setup, long("1")).unwrap();
        let sizes = ["0.001", "0.9", "0.51", "0.34"].map(long);
        sizes.into_iter().for_each(|size| _ = packer.pack(size).unwrap());
        reload(&setup, &packer);
        let body = body(&packer.state());
        let is_long = |place: &String| body.pointer(place).unwrap().to_string().len() > 20_000;
        let long_places = Vec::from_iter(places(&body, "").into_iter().filter(is_long));
        for field in fields {
            assert!(long_places.iter().any(|place| place.ends_with(field)), "{field}");
        }
    }
}

#[test]
fn a_short_text_gives_no_long_number() {
    let mut body = body(&state_after(&Setup::new(Algorithm::BestFit), 10, &[6]));
    for room in ["1e999999999", "1e-999999999", "1/0"] {
        body["packing"]["open"][0]["room"] = room.into();
        assert!(matches!(sealed(&body), Err(StateError::Syntax(_))));
    }
    let limited = serde_json::from_value::<Fraction>(long("1").to_string().into());
    assert!(limited.is_err() && long("1").to_string().parse::<Fraction>().is_err());
}
