//! Reading and checking files, and the limits on both.

use ah_certificate::{
    Certificate, Flaw, MAX_CLASSES, MAX_FILE_BYTES, MAX_TYPES, ReadError, Refusal, check,
    check_within, read_parameters, read_weights,
};
use ah_core::Parameters;
use ah_testkit::number;

const VERSION_1: &str = include_str!("fixtures/version-1.ron");

fn refusal(from: &str, to: &str) -> String {
    assert!(VERSION_1.contains(from));
    check(&VERSION_1.replace(from, to).parse().unwrap()).unwrap_err().to_string()
}

#[test]
fn a_file_of_version_1_opens_whole() {
    let certificate: Certificate = VERSION_1.parse().unwrap();
    let theorem = check(&certificate).unwrap();
    // In the second scenario: ρ·(1 − 1/3) for the tiny class, and 8 + 2/α₂ for the large one.
    assert_eq!((theorem.bound, theorem.additive_constant), (number("7/4"), number("11")));
    assert_eq!(certificate.to_string(), VERSION_1);
}

#[test]
fn a_guards_file_of_version_1_opens_whole() {
    let text = include_str!("fixtures/version-1-fill.ron");
    let certificate: Certificate = text.parse().unwrap();
    let theorem = check(&certificate).unwrap();
    assert_eq!((theorem.fill, theorem.credits), (Some(number("9/10")), vec![]));
    assert_eq!(certificate.to_string(), text);
}

#[test]
fn builtin_certificates_are_about_the_builtin_sets() {
    for name in Parameters::builtin_names() {
        assert_eq!(
            &Certificate::builtin(name).unwrap().parameters,
            Parameters::builtin(name).unwrap().spec()
        );
    }
}

#[test]
fn builtin_bounds_are_what_the_checker_derives() {
    for (name, most) in [
        ("paper", 800),
        ("record-2026", 1500),
        ("record-2026b", 2000),
        ("record-2026c", 4000),
        ("guard-2026", 120),
        ("guard-2026b", 60),
        ("plain-2026", 1500),
    ] {
        let mut certificate = Certificate::builtin(name).unwrap();
        let bound = check(&certificate).unwrap().to_bound();
        assert!(bound.constant <= most.into(), "{name}: {}", bound.constant);
        certificate.parameters.name = "renamed".into();
        assert_eq!(Parameters::new(certificate.parameters).unwrap().builtin_bound(), Some(bound));
    }
    assert_eq!(Certificate::builtin_names().count(), 7);
}

#[test]
fn each_condition_refuses() {
    let pairs = r#"(items: 2, share: "1")"#;
    for (from, to, reason) in [
        (pairs, r#"(items: 1, share: "1")"#, "a large class has α₂ > 0"),
        (pairs, r#"(items: 3, share: "1")"#, "each container holds an item and fits a bin"),
        (pairs, r#"(items: 1, share: "0"), (items: 2, share: "1")"#, "each share is positive"),
        (pairs, r#"(items: 2, share: "1/2"), (items: 2, share: "1/2")"#, "listed by rising volume"),
        (r#"u: "1/2""#, r#"u: "2/5""#, "u·(1 + α₂) + w·α₁ ≥ 1"),
        (r#"volume: "1""#, r#"volume: "1/3""#, "the largest tiny volume is above t_M"),
        (r#"volume: "1""#, r#"volume: "1/2""#, "ρ ≤ 2"),
        (r#""1/3""#, r#""1/4""#, "1/3 is a boundary"),
        (r#""1/3""#, r#""2/5""#, "1/3 is a boundary"),
        (r#"upper: "1/2""#, r#"upper: "2/5""#, "the first class ends at 1/2"),
        (r#"v: "1/2""#, r#"v: "2/5""#, "0 ≤ u ≤ v ≤ 1"),
        (r#"v: "1/2","#, "", "u and v are given exactly when x ≥ 1/3"),
        (r#"claim: "7/4","#, r#"claim: "7/4", fill: "0","#, "the fill 0 is not in (0, 1]"),
        (
            r#"claim: "7/4","#,
            r#"claim: "7/4", fill: "1/2","#,
            "some bin weighs more than the bound",
        ),
    ] {
        assert!(refusal(from, to).contains(reason), "{to}: {}", refusal(from, to));
    }
}

#[test]
fn the_constraints_on_unmatched_singles_refuse() {
    // Here α₂ is about 0.788.
    for (values, rule) in [
        (["0.6", "0.5", "0.6"], "u·α₂ + v ≥ 1"),
        (["0.95", "0.5", "0.61"], "v·α₁ + 2·u·α₂ + (1 − w)·α₂ ≥ 1"),
    ] {
        let mut certificate = Certificate::builtin("paper").unwrap();
        let (scenario, [w, u, v]) = (&mut certificate.scenarios[400], values.map(number));
        (scenario.w, scenario.u, scenario.v) = (w, Some(u), Some(v));
        assert!(
            matches!(check(&certificate), Err(Refusal::Scenario { flaw, .. }) if *flaw == Flaw::Constraint(rule))
        );
    }
}

#[test]
fn passing_the_work_limit_is_a_refusal() {
    let certificate: Certificate = VERSION_1.parse().unwrap();
    assert_eq!(check_within(&certificate, 1), Err(Refusal::TooLarge(1)));
    assert!(
        matches!(check_within(&certificate, 7), Err(Refusal::Scenario { flaw, .. }) if *flaw == Flaw::WorkLimit(7))
    );
    assert!(
        [1, 7].iter().all(|&limit| check_within(&certificate, limit).unwrap_err().is_work_limit())
    );
    for (from, to) in [("claim: \"7/4", "claim: \"1"), ("bound: \"3/2", "bound: \"1")] {
        assert!(!check(&VERSION_1.replace(from, to).parse().unwrap()).unwrap_err().is_work_limit());
    }
}

#[test]
fn parameters_and_weights_come_from_json_ron_or_a_certificate() {
    let certificate: Certificate = VERSION_1.parse().unwrap();
    let json = "\u{feff}".to_owned() + &serde_json::to_string(&certificate.parameters).unwrap();
    for text in [&json, &ron::to_string(&certificate.parameters).unwrap(), VERSION_1] {
        assert_eq!(read_parameters(text).as_ref(), Ok(&certificate.parameters));
    }
    for text in [&serde_json::to_string(&certificate.weights()).unwrap(), VERSION_1] {
        assert_eq!(read_weights(text), Ok(certificate.weights()));
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, start, cause) in [
        (
            VERSION_1.replace("version: 1", "version: 5, news: 0"),
            "line 3,",
            "format version 5 is unknown",
        ),
        (VERSION_1.replace("\"3/2\"", "\"3/0\""), "line 20,", "the denominator is zero"),
        (VERSION_1.replace("\"3/2\"", "1.5"), "line 20,", "an exact number in quotes"),
        ("{\n\"clases\": []}".to_owned(), "line 2,", "unknown field `clases`"),
        ("(clases: [])".to_owned(), "line 1,", "`classes`"),
        (format!("(version: 1, claim: {})", "(".repeat(100_000)), "line 1,", ""),
    ] {
        let error = read_parameters(&text).unwrap_err().to_string();
        assert!(error.starts_with(start) && error.contains(cause), "{error}");
    }
}

#[test]
fn files_past_a_limit_are_refused() {
    assert_eq!(read_parameters(&" ".repeat(MAX_FILE_BYTES + 1)), Err(ReadError::TooLarge));
    let repeat =
        |part: &str, times| read_parameters(&VERSION_1.replace(part, &vec![part; times].join(",")));
    let class = r#"(lower: "1/3", upper: "1/2", containers: [(items: 2, share: "1")])"#;
    assert_eq!(repeat(class, MAX_CLASSES + 1), Err(ReadError::TooManyClasses(MAX_CLASSES + 1)));
    assert_eq!(
        repeat(r#"(volume: "1", share: "1")"#, MAX_TYPES + 1),
        Err(ReadError::TooManyTypes(MAX_TYPES + 1))
    );
}
