//! The guarantee that `ah pack` prints is the one that holds for its options.

use std::fs;

use crate::{ah, root};

fn certificate(name: &str) -> String {
    fs::read_to_string(root().join(format!("certificates/{name}.ron"))).unwrap()
}

#[test]
fn the_constant_has_all_of_the_slack() {
    // Ψ is just below 53.
    assert!(ah("pack -a best-fit --guard", "1\n").ok().contains("1.59801578 · OPT + 373 on"));
    let former = ah("pack -a best-fit --guard -p guard-2026", "1\n").ok();
    assert!(former.contains("1.59219762 · OPT + 402 on"), "{former}");
    assert!(ah("pack -a adaptive --guard --slack 0", "1\n").ok().contains("OPT + 309 on"));
}

#[test]
fn the_guard_changes_nothing_for_advanced_harmonic() {
    let sizes = ah("generate uniform -n 3000", "").ok();
    for options in ["", " -p record", " -f bins", " -f json"] {
        let [alone, guarded] =
            ["pack", "pack --guard"].map(|pack| ah(&format!("{pack}{options}"), &sizes).ok());
        assert_eq!(guarded, alone);
    }
}

#[test]
fn five_thirds_has_no_constant_unless_it_is_guarded() {
    let guarantee =
        |options| ah(&format!("pack -f json -a {options}"), "1\n").json()["guarantee"].take();
    let alone = guarantee("five-thirds");
    assert!(alone["ratio"] == "5/3" && alone["constant"] == "0");
    assert_eq!(alone["statement"], "bins ≤ 5/3 · OPT on every input");
    assert_eq!(guarantee("five-thirds --guard"), guarantee("best-fit --guard"));
    assert!(guarantee("five-thirds --guard --fill 1/2")["ratio"].is_null());
}

#[test]
fn it_is_said_of_each_instance() {
    let [one, two] = ["1\n a\n 10 2 1\n 4\n 5\n", "2\n a\n 10 1 1\n 4\n b\n 10 1 1\n 5\n"];
    for command in ["pack", "pack -f json", "pack -a best-fit", "compare -f json"] {
        let says = |file| ah(command, file).ok().contains("for each instance");
        assert_eq!([one, two].map(says), [false, true], "{command}");
    }
}

#[test]
fn a_refused_certificate_packs_nothing() {
    let boast = certificate("guard").replace("claim: \"3", "claim: \"2");
    let invalid = certificate("guard").replacen("items: 2", "items: 3", 1);
    for command in ["pack -f bins", "pack -f bins -a best-fit --guard", "compare"] {
        for text in [&boast, &invalid] {
            let run = ah(&format!("{command} examples/sizes.txt -p -"), text);
            assert_eq!(run.out, "");
            run.fails(1, "is refused");
        }
    }
}

#[test]
fn a_certificate_past_the_work_limit_packs_without_a_guarantee() {
    let bound = format!("bound: \"1/{}\"", "7".repeat(4000));
    let text = certificate("record").replacen("bound: \"", &format!("{bound}, //"), 1);
    let run = ah("pack examples/sizes.txt -p -", &text);
    assert!(run.err.contains("work limit"), "{}", run.err);
    assert!(run.ok().contains("passes the work limit"));
}

#[test]
fn compare_reads_piped_parameters_once() {
    let table = ah("compare examples/sizes.txt -p -", &certificate("guard")).ok();
    assert_eq!(table.matches("1.59802").count(), 4, "{table}");
}

#[test]
fn only_a_certificate_with_credits_gives_them() {
    // Three to a bin fill it to 87%, which the credit above 1/4 makes up for.
    let sizes = "29\n".repeat(30_000);
    let diverts = |file| {
        let arguments = format!("pack -c 100 -a best-fit --guard -f json -p {file}");
        ah(&arguments, &sizes).json()["guard"]["diverted"] != 0
    };
    assert!(!diverts("certificates/guard.ron"));
    assert!(diverts("crates/ah-certificate/tests/fixtures/version-1-fill.ron"));
}

#[test]
fn caps_are_refused_or_change_the_guarantee() {
    ah("pack --open-bins 4", "1\n").fails(2, "below 1.691; use best-fit");
    ah("pack -a adaptive --guard --open-bins 4", "1\n").fails(2, "below 1.691");
    ah("pack -a best-fit --guard --max-items 4", "1\n").fails(2, "the guard takes no cap");
    assert!(ah("pack -a best-fit --open-bins 2", "1\n").ok().contains("17/10"));
    let report = ah("pack -a best-fit --max-items 2 -f json", "0.1\n0.1\n0.1\n").json();
    assert!(report["bins"] == 2 && report["guarantee"]["ratio"].is_null());
}

#[test]
fn a_poor_packing_by_advanced_harmonic_says_what_to_run() {
    let spread: String = (20..47).map(|size| format!("{size}\n")).collect();
    assert!(ah("pack -c 250", &spread).ok().contains("--algorithm adaptive --guard"));
    for (command, sizes) in [("pack -c 250 -a harmonic", &spread[..]), ("pack", "1\n1\n")] {
        assert!(!ah(command, sizes).ok().contains("takes fewer"));
    }
}
