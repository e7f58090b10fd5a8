//! What each crate must never depend on, held on `cargo metadata`.

use std::{collections::BTreeSet, process::Command};

use serde_json::Value;

/// The crates that `name` needs without optional features: its own, and those of workspace crates below it.
fn needs(packages: &[Value], name: &str) -> BTreeSet<String> {
    let package = packages.iter().find(|package| package["name"] == name);
    let listed =
        package.into_iter().flat_map(|package| package["dependencies"].as_array().unwrap());
    let direct =
        listed.filter(|dependency| dependency["kind"] != "dev" && dependency["optional"] == false);
    let names = direct.map(|dependency| dependency["name"].as_str().unwrap());
    names.flat_map(|name| needs(packages, name).into_iter().chain([name.to_owned()])).collect()
}

#[test]
fn each_crate_keeps_to_its_side() {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--format-version=1"])
        .output()
        .unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    for (name, of_the_workspace, links_gmp) in [
        ("ah-core", "", false),
        ("ah-knapsack", "", true),
        ("ah-weights", "ah-core", true),
        ("ah-certificate", "ah-core", false),
        ("ah-fewest", "ah-core", false),
        ("ah-instances", "ah-core", false),
        ("ah-cli", "ah-certificate ah-core ah-fewest ah-instances ah-job", false),
        ("ah-job", "ah-certificate ah-core ah-fewest", false),
        ("ah-python", "ah-certificate ah-core ah-fewest ah-job", false),
        ("xtask", "ah-certificate ah-core", false),
    ] {
        let needs = needs(packages, name);
        let ours: Vec<_> =
            needs.iter().map(String::as_str).filter(|need| need.starts_with("ah-")).collect();
        assert_eq!(ours.join(" "), of_the_workspace, "{name}");
        assert_eq!(needs.contains("rug") || needs.contains("gmp-mpfr-sys"), links_gmp, "{name}");
    }
}
