//! `ah verify`.

use std::fs;

use ah_core::Fraction;

use crate::{ah, root};

#[test]
fn the_builtin_certificates_prove_their_targets() {
    let lines = ah("verify --format json", "").ok();
    let reports: Vec<serde_json::Value> =
        lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(reports[0]["bound"], "10060574276093395247/6374352691333693440");
    assert_eq!(reports[0]["scenarios"].as_array().unwrap().len(), 402);
    assert_eq!(reports[0]["parameters"]["tiny"]["upper"], "1/43");
    let targets = [
        ("1.5758", None),
        ("1.570", None),
        ("1.5925", Some("9/10")),
        ("1.5981", Some("9/10")),
        ("1.5708", None),
        ("1.5576", None),
    ];
    for (report, (target, fill)) in reports[1..].iter().zip(targets) {
        assert!(
            report["bound"].as_str().unwrap().parse::<Fraction>().unwrap()
                <= target.parse().unwrap()
        );
        assert_eq!(report["fill"].as_str(), fill);
    }
    assert_eq!(reports.len(), 7);
    for (report, version) in reports.iter().zip([2, 2, 3, 2, 2, 2, 4]) {
        assert_eq!(
            (&report["version"], &report["algorithm"]),
            (&version.into(), &"advanced-harmonic".into())
        );
    }
    assert_eq!(reports[0]["additive_constant"], "311717751/500000");
    assert_eq!(reports[0]["credits"], serde_json::json!([]));
    assert_eq!(reports[3]["credits"][2]["above"], "1/2");
}

#[test]
fn only_a_whole_proof_exits_with_0() {
    let paper = fs::read_to_string(root().join("certificates/paper.ron")).unwrap();
    assert!(ah("verify -", &paper).ok().contains("≤ 1.57828956"));
    let boast = paper.replace("claim: \"1", "claim: \"");
    ah("verify paper -", &boast).fails(1, "the claim is");
    assert!(ah("verify - -f json", &boast).out.starts_with("{\"valid\":false"));
    ah("verify -", &paper[..paper.len() / 2]).fails(2, "line ");
    ah("verify paper --work-limit 10", "").fails(1, "work limit of 10");
    ah("verify nothing.ron", "").fails(2, "no such file");
}
