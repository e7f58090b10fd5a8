//! The commands on a set with reserves.

use std::fs;

use serde_json::{Value, json};

use crate::{ah, root};

const SET: &str = "crates/ah-certificate/tests/fixtures/version-3.ron";

fn with_set(arguments: &str, input: &str) -> crate::Run {
    ah(&format!("{arguments} -p {SET}"), input)
}

fn verified() -> Value {
    ah(&format!("verify {SET} -f json"), "").json()
}

#[test]
fn a_certificate_is_proved_again_from_any_part_of_it() {
    let (text, report) = (fs::read_to_string(root().join(SET)).unwrap(), verified());
    assert_eq!(report["version"], 3);
    assert_eq!(with_set(&format!("prove -o - -w {SET}"), "").ok(), text);
    assert_eq!(with_set("prove -o -", "").ok(), text);

    let mut ordinary = report["scenarios"].clone();
    for row in ordinary.as_array_mut().unwrap() {
        row.as_object_mut().unwrap().retain(|name, _| name != "bound" && name != "heaviest");
    }
    let run = with_set("prove -o - -w -", &json!({ "scenarios": ordinary }).to_string());
    assert!(run.err.contains("has 0 reserve scenarios"), "{}", run.err);
    assert_eq!(ah("verify - -f json", &run.ok()).json()["bound"], report["bound"]);

    let no_box = json!({ "scenarios": ordinary, "reserve_scenarios": [ordinary[0]] });
    for command in ["prove", "weights --all", "audit examples/sizes.txt"] {
        with_set(&format!("{command} -w -"), &no_box.to_string())
            .fails(2, "row 1 of `reserve_scenarios`");
    }
}

#[test]
fn the_guard_gets_no_guarantee_from_reserves() {
    assert!(with_set("pack", "1\n").ok().contains("on every input"));
    let run = with_set("pack -a best-fit --guard", "1\n");
    assert!(run.err.contains("without their reserves") && run.out.contains("none is certified"));

    let run = with_set("prove --fill 9/10 -o -", "");
    assert!(run.err.contains("without its reserves") && !run.out.contains("reserves:"));
    let packed = ah("pack examples/sizes.txt -a best-fit --guard -p -", &run.ok());
    assert!(packed.ok().contains("on every input"));
}

#[test]
fn weights_name_both_ranges_in_every_format() {
    let (report, all) = (verified(), with_set("weights --all -f json", "").ok());
    let lines: Vec<Value> = all.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let stated =
        ["scenarios", "reserve_scenarios"].map(|list| report[list].as_array().unwrap().clone());
    assert_eq!(lines.len(), stated.concat().len());
    for (line, row) in lines.iter().zip(stated.concat()) {
        assert!(["x", "y", "s", "t", "w", "u", "v"].iter().all(|name| line[name] == row[name]));
        assert_eq!(&line["z"], row.get("z").unwrap_or(&row["w"]));
    }

    let [x, y, s, t] = ["x", "y", "s", "t"].map(|end| stated[1][0][end].as_str().unwrap());
    let show = |command| with_set(&format!("{command} --scenario {x} --unreserved {s}"), "").ok();
    let name = format!("[{x}, {y}) × [{s}, {t})");
    assert!(show("weights").contains(&name) && show("plot weights").contains(&name));
    assert!(show("weights -f latex").contains(&name.replace('×', "\\times")));
    let csv = show("weights -f csv");
    assert!(csv.starts_with("x,y,lower,upper,kind,weight,decimal,s,t\n"));
    assert!(csv.lines().skip(1).all(|line| line.ends_with(&format!(",{s},{t}"))));
    assert!(ah(&format!("plot bounds {SET}"), "").ok().contains("reserve scenarios"));

    with_set("weights --scenario 0.3 --unreserved 0", "").fails(2, "in no reserve class");
    with_set("weights --scenario 0.3 --unreserved 0.4", "").fails(2, "not in [0, 3/10]");
}

#[test]
fn audit_finds_a_reserved_item_that_small_ones_pass_by() {
    let sizes = "0.55\n".repeat(100) + &"0.26\n".repeat(3000);
    let report = with_set("audit -f json", &sizes).json();
    assert_eq!((&report["valid"], &report["a"]), (&json!(true), &json!("11/20")));
    assert!(report["b"] != report["a"] && report["s"].is_string(), "{report}");
    assert_eq!(report["classes"][0]["lower"], "1/2");
    assert!(with_set("audit", &sizes).ok().contains("a = 11/20 and b = "));
}
