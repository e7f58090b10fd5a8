//! The states of sets with tickets.

use ah_core::{
    Algorithm, Fraction, MixedPacker, PackError, Packer, ParameterSpec, Setup, StateError,
};
use ah_testkit::{GRID, crowded_sizes, number, seeded, small_ticket_set};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::states::{body, sealed, state_after};

fn setup_with(change: impl Fn(&mut ParameterSpec)) -> Setup {
    let mut spec = small_ticket_set().spec().clone();
    change(&mut spec);
    Setup::new(Algorithm::AdvancedHarmonic).with_parameters(spec.try_into().unwrap())
}

proptest! {
    #![proptest_config(seeded(20))]

    /// The sizes turn to tenths and then to sevenths, while containers of both modes are open.
    #[test]
    fn a_run_goes_on_across_states_and_types_of_size(seed: u64, every in 5..40_usize, turn in 0..150_usize) {
        let setup = setup_with(|_| {});
        let mut unbroken = setup.build(Fraction::from(GRID)).unwrap();
        let mut broken = MixedPacker::new(&setup, GRID.into()).unwrap();
        for (at, size) in crowded_sizes(seed, 300).into_iter().enumerate() {
            if at % every == 0 {
                let state = broken.state().to_string().parse().unwrap();
                broken = MixedPacker::resume(&setup, GRID.into(), &state).unwrap();
            }
            let less = if at == turn { "1/10" } else if at == 2 * turn { "1/7" } else { "0" };
            let size = Fraction::from(size) - number(less);
            prop_assert_eq!(broken.pack(size.clone()), unbroken.pack(size));
        }
        prop_assert_eq!(broken.state(), unbroken.state());
    }
}

#[test]
fn only_a_set_with_tickets_needs_version_3() {
    let without = setup_with(|spec| {
        spec.classes.iter_mut().for_each(|class| class.tickets = None);
        spec.tiny.tickets = None;
    });
    for (setup, version) in [(setup_with(|_| {}), 3), (without, 2)] {
        let text = state_after(&setup, GRID, &[]).to_string();
        assert!(text.contains(&format!("\"version\":{version},")), "{text}");
    }
}

#[test]
fn a_state_for_other_amounts_or_modes_is_refused() {
    let state = state_after(&setup_with(|_| {}), GRID, &[]);
    let changes: [fn(&mut ParameterSpec); 8] = [
        |s| s.classes[1].tickets.as_mut().unwrap().adds += 1,
        |s| s.classes[1].tickets.as_mut().unwrap().takes += 1,
        |s| s.classes[3].tickets.as_mut().unwrap().answering[1].items = 3,
        |s| s.classes[1].tickets = None,
        |s| s.tiny.tickets.as_mut().unwrap().adds = 0,
        |s| s.tiny.tickets.as_mut().unwrap().takes = 0,
        |s| s.tiny.tickets.as_mut().unwrap().answering[0].volume = number("1/6"),
        |s| s.tiny.tickets = None,
    ];
    for change in changes {
        let error = setup_with(change).resume(GRID, &state).unwrap_err();
        assert!(matches!(error, PackError::State(StateError::Setting { .. })), "{error}");
    }
}

#[test]
fn damaged_tickets_and_modes_are_refused() {
    let setup = setup_with(|_| {});
    // The tiny container brings A to 3, so the first 81 answers. The second is plain, and adds 2 to B.
    // The 30 starts a plain container, beside the 190.
    let sound = body(&state_after(&setup, GRID, &[9, 81, 81, 100, 190, 30, 190]));
    assert_eq!(sound["packing"]["advanced"]["tickets"], json!(["4", "2"]));
    assert!(setup.resume(GRID, &sealed(&sound).unwrap()).is_ok());

    type Change = fn(&mut Value);
    let cases: [(Change, &str); 15] = [
        (|a| a["tickets"][0] = "5".into(), "the tickets are what the counts give"),
        (|a| a["tickets"][1] = "-2".into(), "the tickets are what the counts give"),
        (|a| a["tickets"] = Value::Null, "the tickets are what the counts give"),
        (|a| a["classes"][3]["containers"][0] = 1.into(), "the tickets are what the counts give"),
        (
            |a| (a["classes"][1]["containers"][0], a["tickets"][1]) = (1.into(), "3".into()),
            "the lower counter",
        ),
        (
            |a| {
                a["classes"][4]["answering"]["containers"][0] = 1.into();
                a["tickets"][1] = "-1".into();
            },
            "the lower counter",
        ),
        (|a| a["classes"][1]["answering"] = Value::Null, "each mode has its counts"),
        (|a| a["classes"][0]["answering"] = a["classes"][0].clone(), "each mode has its counts"),
        (|a| a["classes"][1]["answering"] = a["classes"][1].clone(), "each mode has its counts"),
        (|a| a["classes"][1]["answering"]["containers"] = json!([0]), "each type has its count"),
        (|a| a["lone"][0]["answering"] = false.into(), "temporary containers of a mode"),
        (|a| a["lone"][1]["answering"] = true.into(), "temporary containers of a mode"),
        (|a| a["lone"][2]["answering"] = true.into(), "a class of two modes is answering"),
        (|a| a["lone"][3]["answering"] = true.into(), "a class of two modes is answering"),
        (
            |a| {
                let tiny = &mut a["classes"][5];
                tiny["answering"]["open"] = tiny.as_object_mut().unwrap().remove("open").unwrap();
            },
            "an open container is of a type",
        ),
    ];
    for (change, rule) in cases {
        let mut body = sound.clone();
        change(&mut body["packing"]["advanced"]);
        let error = setup.resume(GRID, &sealed(&body).unwrap()).unwrap_err().to_string();
        assert!(error.contains(rule), "{rule}: {error}");
    }
}

#[test]
fn a_counter_goes_past_64_bits() {
    let setup = setup_with(|spec| spec.classes[3].tickets.as_mut().unwrap().adds = u32::MAX);
    let mut body = body(&state_after(&setup, GRID, &[]));
    let (containers, amount) = (1_u64 << 58, u128::from(u32::MAX));
    let tickets = |picks: u64| json!([(u128::from(picks) * amount).to_string(), "0"]);
    let advanced = &mut body["packing"]["advanced"];
    advanced["classes"][3]["containers"] = json!([containers / 4, containers / 4 * 3]);
    advanced["tickets"] = tickets(containers);
    let mut packer = setup.resume(GRID, &sealed(&body).unwrap()).unwrap();
    packer.pack(60).unwrap();
    assert_eq!(
        self::body(&packer.state())["packing"]["advanced"]["tickets"],
        tickets(containers + 1)
    );
}
