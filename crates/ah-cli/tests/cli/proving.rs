//! `ah prove`, `ah weights`, `ah audit`, `ah tune` and `ah generate worst-case`.

use std::fs;

use serde_json::json;

use crate::{ah, ah_in, root};

#[test]
fn prove_writes_the_published_certificate() {
    let certificate = ah("prove -p certificates/inputs/paper.parameters.ron -w certificates/inputs/paper.weights.ron -o -", "").ok();
    assert_eq!(certificate, fs::read_to_string(root().join("certificates/paper.ron")).unwrap());
    assert!(ah("prove -p examples/harmonic-12.ron", "").ok().contains("391/231"));
    assert!(ah("prove -w paper --fill 9/10", "").ok().contains("5807936623/3623878656"));
    ah("prove -w -", r#"{"scenarios": [{"x": 0, "y": "1/2", "w": 1}]}"#)
        .fails(1, "scenario [1/3, 1067/3200): u and v are needed");
    ah("prove -w -", r#"{"scenarios": []}"#).fails(2, "must cover [0, 1/2)");
    ah("prove --fill 2", "").fails(2, "not in (0, 1]");
}

#[test]
fn prove_keeps_a_certificates_cuts_and_finds_its_credits() {
    for set in ["guard-2026", "certificates/guard-2026.ron"] {
        let summary = ah(&format!("prove -p {set} --fill 9/10"), "").ok();
        assert!(summary.contains("≤ 1.5921976190") && summary.contains("Ψ ≤ 82"), "{summary}");
        assert!(summary.contains("21/1000 above 1/4, 9/250 above 1/3, 241/1000 above 1/2"));
    }
}

#[test]
fn prove_takes_credits_as_given() {
    let prove =
        |credits: &str| ah(&format!("prove -p guard --fill 9/10 -o - --credits {credits}"), "");
    let verify = |credits| ah("verify - -f json", &prove(credits).ok()).json();
    assert_eq!(verify("none")["credits"], json!([]));
    let report = verify("1/2:0.5,1/3:0");
    assert_eq!(
        report["credits"],
        json!([{"above": "1/3", "extra": "0"}, {"above": "1/2", "extra": "1/2"}])
    );
    assert_ne!(report["bound"], verify("none")["bound"]);
    prove("1/2").fails(2, "THRESHOLD:EXTRA");
    prove("1/2:much").fails(2, "\"much\": not a number");
    prove("1/2:1,0.5:1").fails(2, "the thresholds rise strictly");
    ah("prove --credits 1/2:1", "").fails(2, "--fill");
    ah("tune --reserves --fill 9/10 -o -", "").fails(2, "cannot be used with");
    ah("tune --credits 1/2:1 -o -", "").fails(2, "they need a fill");
}

#[test]
fn weights_come_in_four_formats() {
    for format in ["table", "csv", "json", "latex"] {
        let text = ah(&format!("weights --scenario 17/50 --format {format}"), "").ok();
        assert!(
            text.contains("1936246260875168533/1983131948414926848")
                && text.contains("4945169/8388608"),
            "{format}"
        );
    }
    assert_eq!(ah("weights --all --format json", "").ok().lines().count(), 402);
    ah("weights --scenario 0.5", "").fails(2, "not in [0, 1/2)");
}

#[test]
fn audit_names_the_scenario() {
    let report = ah("audit --format json", &"0.26\n".repeat(200_000)).json();
    assert_eq!([&report["a"], &report["x"], &report["y"]], ["271/320", "49/320", "1/6"]);
    assert_eq!(report["valid"], true);
}

#[test]
fn audit_gives_each_class_its_term() {
    // One item in a container for three: it requires 1, weighs 1/3, and so reaches the term 2/3.
    let audit = "audit -p examples/harmonic-12.ron";
    assert_eq!(
        ah(&format!("{audit} -f json"), "0.3").json()["classes"],
        json!([{"lower": "1/4", "upper": "1/3", "excess": "2/3", "bound": "666667/1000000"}])
    );
    assert!(ah(audit, "0.3").ok().contains("class (1/4, 1/3] has the excess 0.667"));
}

#[test]
fn tune_keeps_the_credits_of_its_start() {
    let credits = |certificate: &str| ah("verify - -f json", certificate).json()["credits"].clone();
    let start = ah("prove -p guard-2026 --fill 9/10 --credits 2/5:1/2 -o -", "").ok();
    assert_eq!(credits(&ah("tune --time 0 -p - -o -", &start).ok()), credits(&start));
    let freed = credits(&ah("tune --time 0 -p - --credits none -o -", &start).ok());
    assert_eq!(freed[2], json!({"above": "1/2", "extra": "241/1000"}));
}

#[test]
fn tune_caps_the_cost_of_runs() {
    let folder = tempfile::tempdir().unwrap();
    let tune =
        |options: &str| ah_in(folder.path(), &format!("tune -t 0 -o mine.ron {options}"), "");
    let bins = |size: &str| {
        let arguments = "pack -c 2048 -a best-fit --guard -p mine.ron -f json";
        ah_in(folder.path(), arguments, &size.repeat(30_000)).json()["bins"].as_u64().unwrap()
    };
    // Best Fit takes 10,000 bins for the first size, and 15,000 for the second.
    tune("-p guard-2026").ok();
    assert!(bins("513\n") > 12_000 && bins("683\n") > 17_000);
    tune("-p guard-2026 --run-cost 1/3:0.05,1/2:0.1").ok();
    assert!(bins("513\n") <= 10_500 && (16_000..=16_500).contains(&bins("683\n")));

    tune("-p paper --run-cost 1/3:0.1").fails(2, "needs a fill");
    tune("-p guard --run-cost 0.1").fails(2, "SIZE:COST");
    tune("-p guard --run-cost 513:0.1").fails(2, "must be in (0, 1]");
    tune("-p guard --run-cost 1/3:-1").fails(2, "must not be negative");
}

#[test]
fn a_worst_case_states_its_optimum() {
    let input = ah("generate worst-case -p examples/harmonic-12.ron -n 1000", "").ok();
    let report = ah("pack -p examples/harmonic-12.ron -f json", &input).json();
    assert_eq!(report["lower_bound"], 1000);
    assert!((1685..1700).contains(&report["bins"].as_u64().unwrap()), "{report}");
}

#[test]
fn tune_leaves_a_certificate_when_time_runs_out() {
    let folder = tempfile::tempdir().unwrap();
    ah_in(folder.path(), "tune --time 0 --fill 9/10 --output mine.ron", "").ok();
    ah_in(folder.path(), "tune --time 0 --parameters mine.ron --output mine.ron", "").ok();
    assert_eq!(ah_in(folder.path(), "verify mine.ron -f json", "").json()["fill"], "9/10");
    ah_in(folder.path(), "tune --output no/such/folder.ron", "").fails(2, "cannot write");
}

#[cfg(unix)]
#[test]
fn tune_leaves_a_certificate_on_ctrl_c() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = crate::command(folder.path(), "tune --output mine.ron").spawn().unwrap();
    while !folder.path().join("mine.ron").exists() {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(ah_in(folder.path(), "verify mine.ron -f json", "").json()["valid"], true);
}

/// `docs/paper.md` says where the files come from; `AH_DATA` names their folder.
#[test]
#[ignore = "needs the public files"]
fn the_shares_of_two_earlier_algorithms_give_their_published_ratios() {
    let folder = std::env::var("AH_DATA").expect("AH_DATA names the folder of the files");
    // Published: 1.58880 and 1.5813.
    for (name, bound) in [
        ("harmonic-plus-plus", "322034133503173249/202691153250000000"),
        ("son-of-harmonic", "15813/10000"),
    ] {
        let certificate =
            ah_in(folder.as_ref(), &format!("prove -p heydrich/{name}.json -o -"), "");
        assert_eq!(ah("verify - -f json", &certificate.ok()).json()["bound"], bound, "{name}");
    }
}

#[test]
fn a_table_of_weights_never_replaces_its_sources() {
    let folder = tempfile::tempdir().unwrap();
    let (file, text) = (folder.path().join("mine.ron"), "(to be kept)");
    std::fs::write(&file, text).unwrap();
    for option in ["--parameters", "--weights"] {
        let arguments = format!("weights --all {option} mine.ron -o mine.ron");
        crate::ah_in(folder.path(), &arguments, "").fails(2, "would overwrite mine.ron");
    }
    assert_eq!(std::fs::read_to_string(file).unwrap(), text);
}
