//! The prover and the checker against a baseline, and on larger parameter sets.

use std::{ffi::OsString, fs, path::Path, process::Command};

use ah_certificate::Certificate;
use ah_core::{Fraction, ParameterSpec};
use anyhow::{Context, Result, ensure};

use crate::timing::{RATIO_COLUMNS, ah, fastest, output, ratio_row, table};

const RUNS: u32 = 15;
const PROVE: &str = "prove --parameters parameters.json --weights weights.json --output proved.ron";

fn builtin(name: &str) -> Result<Certificate> {
    Certificate::builtin(name).context("no such certificate")
}

fn write_inputs(folder: &Path, certificate: &Certificate) -> Result<()> {
    fs::write(folder.join("parameters.json"), serde_json::to_string(&certificate.parameters)?)?;
    Ok(fs::write(folder.join("weights.json"), serde_json::to_string(&certificate.weights())?)?)
}

/// Our seconds for the paper's set against a baseline's. All are whole processes, from the same files.
pub fn against_baseline(
    folder: &Path,
    baseline: Option<OsString>,
    [proving, checking]: [f64; 2],
) -> Result<()> {
    let Some(baseline) = baseline else {
        println!(
            "\nNo baseline prover was given (--baseline), so proofs are timed only against each other."
        );
        return Ok(());
    };
    let paper = builtin("paper")?;
    write_inputs(folder, &paper)?;
    let theirs = fastest(3, || {
        let printed = output(
            Command::new(&baseline).current_dir(folder).args(["parameters.json", "weights.json"]),
        )?;
        ensure!(
            printed.contains(&paper.claim.to_string()),
            "the baseline does not print the paper's bound"
        );
        Ok(())
    })?;
    table(&RATIO_COLUMNS);
    ratio_row("`ah prove`, the paper's weights", "baseline prover", [proving, theirs], 200.0);
    ratio_row("`ah verify`, the paper's certificate", "baseline prover", [checking, theirs], 30.0);
    Ok(())
}

/// Every class cut into ten equal parts with the same shares.
fn tenfold(parameters: &ParameterSpec) -> ParameterSpec {
    let mut finer = parameters.clone();
    finer.classes.clear();
    for class in &parameters.classes {
        let point = |tenths: u64| {
            &class.lower
                + (&class.upper - &class.lower) * Fraction::from(tenths) / Fraction::from(10)
        };
        for tenths in (0..10).rev() {
            let mut part = class.clone();
            (part.lower, part.upper) = (point(tenths), point(tenths + 1));
            finer.classes.push(part);
        }
    }
    finer
}

/// Returns the seconds that proving and checking the paper's set take.
pub fn growth(folder: &Path) -> Result<[f64; 2]> {
    table(&[
        "set",
        "classes",
        "scenarios",
        "`ah prove`, ms",
        "ns per class and scenario",
        "finding the weights too, ms",
        "`ah verify`, ms",
    ]);
    let paper = builtin("paper")?;
    let mut finer = paper.clone();
    finer.parameters = tenfold(&paper.parameters);
    let mut seconds = Vec::new();
    for (name, certificate) in [
        ("paper", paper),
        ("record-2026b", builtin("record-2026b")?),
        ("paper, each class cut in ten", finer),
    ] {
        write_inputs(folder, &certificate)?;
        let proving = fastest(RUNS, || ah(folder, PROVE))?;
        let finding = fastest(1, || ah(folder, "prove --parameters parameters.json"))?;
        let checking =
            fastest(if name == "paper" { RUNS } else { 2 }, || ah(folder, "verify proved.ron"))?;
        seconds.push([proving, checking]);
        let proved: Certificate = fs::read_to_string(folder.join("proved.ron"))?.parse()?;
        let (classes, scenarios) = (proved.parameters.classes.len(), proved.scenarios.len());
        let each = 1e9 * proving / (classes * scenarios) as f64;
        println!(
            "| {name} | {classes} | {scenarios} | {:.1} | {each:.0} | {:.0} | {:.0} |",
            1e3 * proving,
            1e3 * finding,
            1e3 * checking
        );
    }
    Ok(seconds[0])
}
