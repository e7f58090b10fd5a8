//! Format version 3: reserves, on a certificate that is small enough to check by hand.

use ah_certificate::{Certificate, ReadError, check, read_weights};
use ah_testkit::number;

/// Harmonic-3 has ρ = 3/2, and no item of its own gains over sand. In the reserve scenario the class
/// is settled but its reserved items may be alone, so an item above 1/2 weighs 9/10.
const TEXT: &str = r#"(
  version: 3,
  algorithm: "advanced-harmonic",
  claim: "7/4",
  parameters: (
    classes: [(lower: "1/3", upper: "1/2", containers: [(items: 2, share: "1")])],
    tiny: (upper: "1/3", containers: [(volume: "1", share: "1")]),
    reserves: [(lower: "1/2", upper: "3/5", share: "9/10")],
  ),
  scenarios: [
    (x: "0", y: "1/3", w: "1/2", z: "1/4", bound: "3/2", heaviest: (huge: true, items: [])),
    (x: "1/3", y: "2/5", w: "0", u: "1/2", v: "1/2", bound: "8/5", heaviest: (huge: true, items: [])),
    (x: "2/5", y: "1/2", w: "0", u: "1/2", v: "1/2", bound: "7/4", heaviest: (huge: true, items: [])),
  ],
  reserve_scenarios: [
    (x: "2/5", y: "1/2", s: "0", t: "2/5", w: "0", bound: "33/20",
     heaviest: (huge: false, items: [(above: "1/2", count: 1)])),
  ],
)"#;

#[test]
fn a_certificate_with_reserves_is_checked_and_written_back_whole() {
    let certificate: Certificate = TEXT.parse().unwrap();
    let theorem = check(&certificate).unwrap();
    assert_eq!((theorem.bound, theorem.additive_constant), (number("7/4"), number("11")));
    assert_eq!((certificate.version(), theorem.scenarios), (3, 4));
    assert_eq!(certificate.to_string().parse().as_ref(), Ok(&certificate));
    assert_eq!(read_weights(TEXT).unwrap().reserve_scenarios[0].t, Some(number("2/5")));
}

#[test]
fn a_settled_class_adds_its_term_to_the_constant() {
    // w − z = 1/4 beside the 1 of the tiny class and the 10 of the threshold class.
    let text = TEXT.replace(r#"y: "2/5", w: "0""#, r#"y: "2/5", w: "1/2", z: "1/4""#);
    assert_eq!(check(&text.parse().unwrap()).unwrap().additive_constant, number("11.25"));
}

#[test]
fn each_fault_is_named() {
    for (from, to, message) in [
        (r#"share: "9/10""#, r#"share: "91/100""#, "[2/5, 1/2) × [0, 2/5): some bin weighs more"),
        (r#"share: "9/10""#, r#"share: "11/10""#, "the reserved share is in [0, 1]"),
        (r#"(lower: "1/2""#, r#"(lower: "0.51""#, "follow each other from 1/2 up"),
        (r#"upper: "3/5""#, r#"upper: "7/5""#, "ends at 1 at most"),
        (r#"upper: "3/5""#, r#"upper: "0.61""#, "the point 39/100 of V′"),
        (r#"upper: "3/5""#, r#"upper: "2/3""#, "1 − a in [1/3, 2/5) together with 1 − b = 0"),
        (r#"s: "0""#, r#"s: "1/9""#, "1 − a in [2/5, 1/2) together with 1 − b = 0"),
        (r#"t: "2/5""#, r#"t: "1/3""#, "together with 1 − b = 1/3"),
        (r#"y: "1/2", s"#, r#"y: "0.49", s"#, "together with 1 − b = 0"),
        (r#"t: "2/5""#, r#"t: "0.41""#, "some bin weighs more"),
        (r#"t: "2/5""#, r#"t: "0.51""#, "0 ≤ s < t ≤ 1/2"),
        (r#"s: "0", "#, "", "a reserve scenario has s and t"),
        (r#"z: "1/4""#, r#"z: "0.51""#, "0 ≤ z ≤ w"),
        (r#"z: "1/4""#, r#"s: "0", t: "1/3""#, "only a reserve scenario has s and t"),
        (r#"s: "0""#, r#"u: "1/2", s: "0""#, "u and v are given together"),
        (
            r#"x: "2/5", y: "1/2", s"#,
            r#"x: "0", y: "1/2", u: 1, v: 1, s"#,
            "lies in one large class",
        ),
        (r#"claim:"#, r#"fill: "9/10", claim:"#, "with a fill cannot have reserves"),
    ] {
        assert_eq!(TEXT.matches(from).count(), 1, "{from}");
        let refusal = check(&TEXT.replace(from, to).parse().unwrap()).unwrap_err().to_string();
        assert!(refusal.contains(message), "{to}: {refusal}");
    }
}

#[test]
fn an_earlier_version_has_no_reserves() {
    let text = TEXT.replace("version: 3", "version: 2");
    assert_eq!(text.parse::<Certificate>(), Err(ReadError::NeedsVersion3));
}
