//! Format version 4: tickets, on a certificate that is small enough to check by hand.

use ah_certificate::{Certificate, ReadError, check, read_weights};
use ah_core::parameters::Side;
use ah_testkit::number;

/// Harmonic-3 with equal modes, and D = 2. At the prices of the first scenario sand weighs 3/2 − 1/4 in
/// both modes, and a large item 1/2 + 1/12 if it is plain and 1/2 + 1/6 if it answers.
const TEXT: &str = r#"(
  version: 4,
  algorithm: "advanced-harmonic",
  claim: "7/4",
  parameters: (
    classes: [(lower: "1/3", upper: "1/2", containers: [(items: 2, share: "1")],
               tickets: (adds: 1, takes: 2, answering: [(items: 2, share: "1/1")]))],
    tiny: (upper: "1/3", containers: [(volume: "1", share: "1")],
           tickets: (adds: 2, takes: 2, answering: [(volume: "1/1", share: "1")])),
  ),
  scenarios: [
    (x: "0", y: "1/3", low: A, w: "0", prices: ("1/6", "-1/6"), bound: "7/4",
     heaviest: (huge: false, items: [(above: "1/3", count: 2)])),
    (x: "0", y: "1/3", low: B, w: "0", bound: "3/2", heaviest: (huge: true, items: [])),
    (x: "1/3", y: "1/2", w: "0", u: "1/2", v: "1/2", bound: "7/4", heaviest: (huge: true, items: [])),
  ],
)"#;

#[test]
fn a_certificate_with_tickets_is_checked_and_written_back_whole() {
    let certificate: Certificate = TEXT.parse().unwrap();
    let theorem = check(&certificate).unwrap();
    // In the last scenario each tiny mode has the term 1, and each large one 10.
    assert_eq!((theorem.bound, theorem.additive_constant), (number("7/4"), number("22")));
    assert_eq!((certificate.version(), theorem.scenarios), (4, 3));
    assert_eq!(certificate.to_string().parse().as_ref(), Ok(&certificate));
    assert_eq!(read_weights(TEXT).unwrap().scenarios[1].low, Some(Side::B));
}

#[test]
fn a_file_of_version_4_opens_whole() {
    let text = include_str!("fixtures/version-4.ron");
    let certificate: Certificate = text.parse().unwrap();
    assert_eq!(check(&certificate).unwrap().bound, certificate.claim);
    assert_eq!(certificate.to_string(), text);
}

#[test]
fn each_fault_is_named() {
    let sign = "only a low counter has a positive price";
    for (from, to, message) in [
        ("adds: 1", "adds: 3", "counter A is low, scenario [0, 1/3): some bin weighs more"),
        ("adds: 2", "adds: 1", "counter A is low, scenario [0, 1/3): some bin weighs more"),
        ("adds: 1, takes: 2", "adds: 1, takes: 1", "weighs 19/12, which is not the bound"),
        (r#""-1/6""#, r#""1/6""#, sign),
        ("low: B,", r#"low: B, prices: ("1/1000", 0),"#, sign),
        (r#"u: "1/2""#, r#"prices: (0, "1/1000"), u: "1/2""#, sign),
        (r#""-1/6""#, r#""-7/6""#, "each price is in [−1, 1]"),
        (r#"("1/6""#, r#"("-1/2""#, "ρ ≤ 2"),
        ("low: B", "low: A", "where counter A is low, the scenarios do not cover"),
        (r#"y: "1/2", w"#, r#"y: "1/2", low: A, w"#, "B is low, the scenarios do not cover"),
        (r#"v: "1/2","#, r#"v: "1/2", answering: ("2/5", 1),"#, "u·(1 + α₂) + w·α₁ ≥ 1"),
        (r#"v: "1/2","#, r#"v: "1/2", answering: ("1/2", 1),"#, "some bin weighs more"),
        ("low: B,", "low: B, answering: (1, 1),", "for a threshold class of two modes"),
        (r#"share: "1/1""#, r#"share: "1/2""#, "answering mode, class (1/3, 1/2] breaks"),
        (r#"volume: "1/1""#, r#"volume: "9/10""#, "the point 1/10 of V′"),
    ] {
        assert_eq!(TEXT.matches(from).count(), 1, "{from}");
        let refusal = check(&TEXT.replace(from, to).parse().unwrap()).unwrap_err().to_string();
        assert!(refusal.contains(message), "{to}: {refusal}");
    }
}

#[test]
fn an_earlier_version_has_no_tickets() {
    let text = TEXT.replace("version: 4", "version: 3");
    assert_eq!(text.parse::<Certificate>(), Err(ReadError::NeedsVersion4));
}
