//! States that a release wrote open whole.

use ah_core::{
    Algorithm, Fraction, GuardSettings, Packer, ParameterSpec, Parameters, Setup, State,
    parameters::{ClassSpec, ReserveSpec, TinySpec},
};
use ah_testkit::{number, repository_file, small_ticket_set};

use crate::caps::capped;

/// The files hold the first 150 of these, at capacity 240. In `2-adaptive` some are repeated instead.
fn size(index: u64) -> u64 {
    index * index * 37 % 151 + 1
}

fn advanced(set: Parameters) -> Setup {
    Setup::new(Algorithm::AdvancedHarmonic).with_parameters(set)
}

/// Harmonic-3, with half of the items up to 3/5 reserved.
fn reserving() -> Parameters {
    let one = || Fraction::ONE;
    let classes = vec![ClassSpec::new(Fraction::THIRD, Fraction::HALF, [(2, one())])];
    let spec =
        ParameterSpec::new("reserving", classes, TinySpec::new(Fraction::THIRD, [(one(), one())]));
    let reserve = ReserveSpec::new(Fraction::HALF, number("3/5"), Fraction::HALF);
    Parameters::new(spec.with_reserves(vec![reserve])).unwrap()
}

#[test]
fn a_state_of_each_version_opens_whole() {
    let set = || Parameters::builtin("guard-2026").unwrap();
    let record = || Parameters::builtin("record-2026").unwrap();
    let strict = GuardSettings::new(Fraction::ONE, 0).unwrap();
    // With whether its placements are fixed, as those of the guard and of `adaptive` are not.
    for (name, setup, is_fixed) in [
        ("1-advanced", advanced(set()), true),
        ("1-record", advanced(record()), true),
        ("1-harmonic", Setup::new(Algorithm::HarmonicPlusPlus), true),
        ("1-refined", Setup::new(Algorithm::RefinedFirstFit), true),
        ("1-capped", capped(Algorithm::BestFit, Some(4), Some(3)), true),
        ("1-guarded", Setup::new(Algorithm::BestFit).with_parameters(set()).guarded(strict), false),
        ("1-adaptive", Setup::new(Algorithm::Adaptive), false),
        ("2-reserves", advanced(reserving()), true),
        ("2-record-2026b", advanced(Parameters::builtin("record-2026b").unwrap()), true),
    ] {
        let text = repository_file(&format!("crates/ah-core/tests/fixtures/version-{name}.state"));
        let state: State = text.parse().unwrap();
        let mut resumed = setup.resume(240_u64, &state).unwrap();
        assert_eq!(resumed.state().with_note(state.note().into()).to_string(), text, "{name}");

        let mut unbroken = setup.build(240_u64).unwrap();
        (0..150).for_each(|index| _ = unbroken.pack(size(index)).unwrap());
        for size in (150..300).map(size) {
            let placements = [resumed.pack(size).unwrap(), unbroken.pack(size).unwrap()];
            assert!(!is_fixed || placements[0] == placements[1], "{name}");
        }
    }
}

#[test]
fn a_state_of_version_3_keeps_the_tickets_and_both_modes() {
    let setup = advanced(small_ticket_set());
    let mut unbroken = setup.build(240_u64).unwrap();
    for size in [9, 81, 81, 100, 190, 30, 190, 81, 81, 81, 60, 81, 60] {
        unbroken.pack(size).unwrap();
    }
    let text = repository_file("crates/ah-core/tests/fixtures/version-3-tickets.state");
    assert!(["\"version\":3", "\"answering\":true"].iter().all(|part| text.contains(part)));
    let mut resumed = setup.resume(240_u64, &text.parse().unwrap()).unwrap();
    assert_eq!(resumed.state().to_string(), text);
    (0..150).map(size).for_each(|size| assert_eq!(resumed.pack(size), unbroken.pack(size)));
}

#[test]
fn a_name_that_has_moved_on_still_finds_the_set_of_a_state() {
    let state = |name: &str, is_guarded: bool| {
        let algorithm = if is_guarded { Algorithm::BestFit } else { Algorithm::AdvancedHarmonic };
        let setup = Setup::new(algorithm).guarded(GuardSettings::default());
        setup.with_parameters(Parameters::builtin(name).unwrap()).build(9_u64).unwrap().state()
    };
    for is_guarded in [false, true] {
        let former = |name, saved| {
            Parameters::former(name, &state(saved, is_guarded)).map(|set| set.spec().name.clone())
        };
        assert_eq!(former("record", "record-2026").as_deref(), Some("record-2026"));
        assert_eq!(former("guard", "guard-2026").as_deref(), Some("guard-2026"));
        for (name, saved) in [
            ("guard", "guard"),
            ("record", "record"),
            ("record", "paper"),
            ("guard", "record-2026"),
            ("record-2026b", "record-2026"),
        ] {
            assert_eq!(former(name, saved), None, "{name}, {saved}");
        }
    }
}

#[test]
fn a_state_saved_under_the_name_record_resumes_wherever_that_has_moved() {
    for (fixture, name) in [("1-record", "record-2026"), ("2-record-2026b", "record-2026b")] {
        let path = format!("crates/ah-core/tests/fixtures/version-{fixture}.state");
        let state: State = repository_file(&path).parse().unwrap();
        let set = Parameters::former("record", &state).unwrap_or_else(Parameters::record);
        assert_eq!(set.spec().name, name);
        assert!(advanced(set).resume(240_u64, &state).is_ok());
    }
}

#[test]
fn a_state_of_version_2_keeps_what_adaptive_has_seen() {
    let text = repository_file("crates/ah-core/tests/fixtures/version-2-adaptive.state");
    assert!(["\"version\":2", "repeats", "lately"].iter().all(|part| text.contains(part)));
    let state: State = text.parse().unwrap();
    let mut resumed = Setup::new(Algorithm::Adaptive).resume(240_u64, &state).unwrap();
    assert_eq!(resumed.state().with_note(state.note().into()).to_string(), text);
    (150..300).for_each(|index| _ = resumed.pack(size(index)).unwrap());
    assert_eq!(resumed.state().items_seen(), Some(300));
}
