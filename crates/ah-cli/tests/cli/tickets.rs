//! The commands on a set with tickets.

use std::fs;

use serde_json::{Value, json};

use crate::{ah, root};

const SET: &str = "crates/ah-certificate/tests/fixtures/version-4.ron";

fn with_set(arguments: &str, input: &str) -> crate::Run {
    ah(&format!("{arguments} -p {SET}"), input)
}

#[test]
fn a_certificate_is_proved_again_from_its_weights_or_without_them() {
    let text = fs::read_to_string(root().join(SET)).unwrap();
    assert_eq!(with_set(&format!("prove -o - -w {SET}"), "").ok(), text);
    assert_eq!(with_set("prove -o -", "").ok(), text);
    assert!(with_set("prove", "").ok().contains("3 classes have two modes, and D = 5"));

    let row = json!({ "x": 0, "y": "1/2", "low": "A", "w": 1, "u": 1, "v": 1 });
    let half = json!({ "scenarios": [row] }).to_string();
    with_set("prove -w -", &half).fails(2, "where counter B is low");
    let without_tickets = ah("prove -p examples/harmonic-12.ron -w -", &half);
    assert!(without_tickets.err.contains("without tickets, the prices"), "{}", without_tickets.err);
}

#[test]
fn the_guard_keeps_the_tickets() {
    let proved = with_set("prove --fill 9/10 -o -", "").ok();
    assert!(proved.contains("tickets:") && !proved.contains("reserves:"));
    let packed = ah("pack examples/sizes.txt -a best-fit --guard -p -", &proved);
    assert!(packed.ok().contains("on every input"));
}

#[test]
fn weights_name_the_low_counter_and_the_prices_in_every_format() {
    let report = ah(&format!("verify {SET} -f json"), "").json();
    let all = with_set("weights --all -f json", "").ok();
    let lines: Vec<Value> = all.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let stated =
        ["scenarios", "reserve_scenarios"].map(|list| report[list].as_array().unwrap().clone());
    assert_eq!((lines.len(), &report["version"]), (stated.concat().len(), &json!(4)));
    for (line, row) in lines.iter().zip(stated.concat()) {
        assert!(["x", "y", "low", "w", "u", "v"].iter().all(|name| line[name] == row[name]));
        assert_eq!(
            json!([line["p_A"], line["p_B"]]),
            *row.get("prices").unwrap_or(&json!(["0", "0"]))
        );
    }

    let show = |command| with_set(&format!("{command} --scenario 0.35 --low B"), "").ok();
    let name = "[1/3, 2/5) with B low";
    assert!(show("weights").contains(name) && show("plot weights").contains(name));
    assert!(show("weights -f latex").contains(r"[1/3, 2/5)\mbox{ with }B\mbox{ low}$, $w"));
    let csv = show("weights -f csv");
    assert!(csv.starts_with("x,y,lower,upper,kind,weight,decimal,s,t,low\n"));
    assert!(csv.lines().skip(1).all(|line| line.ends_with(",,,B")));
    assert!(with_set("weights --scenario 0.35", "").ok().contains("with A low"));
    with_set("weights --scenario 0.35 --low C", "").fails(2, "the counters are A and B");
}

#[test]
fn audit_finds_the_counter_that_ends_low() {
    // Each of these large items adds 4, and finds no tickets to answer.
    let large = "0.35\n".repeat(100);
    let report = with_set("audit -f json", &large).json();
    assert_eq!((&report["valid"], &report["low"]), (&json!(true), &json!("A")));
    assert_eq!(report["tickets"], json!(["0", "400"]));
    let report = with_set("audit -f json", &(large.clone() + &"0.3\n".repeat(3000))).json();
    assert_eq!((&report["valid"], &report["low"]), (&json!(true), &json!("B")));
    assert!(with_set("audit", &large).ok().contains("A = 0 and B = 400"));
}
