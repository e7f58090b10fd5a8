//! `ah pack` on the same sizes in several layouts, and against another build of it.

use std::{fs, path::Path, process::Command};

use anyhow::{Result, ensure};

use crate::{
    packing::workload,
    timing::{RATIO_COLUMNS, our_program, output, race, slowdown_row, table},
};

const ITEMS: u64 = 2_000_000;
const RUNS: u32 = 5;

/// Shell commands on workload B, in which `$AH` is the program.
const INTEGERS: &str = r#""$AH" pack -c 150 -f json integers.txt"#;
const PIPED: &str = r#"cat integers.txt | "$AH" pack -c 150 -f json"#;
/// Each with its name, the command that it is held to, and how many times as long it may take.
const LAYOUTS: [(&str, &str, &str, f64); 4] = [
    ("decimals", r#""$AH" pack -c 0.15 -f json decimals.txt"#, INTEGERS, 3.0),
    ("decimals from a pipe", r#"cat decimals.txt | "$AH" pack -c 0.15 -f json"#, PIPED, 3.0),
    ("CSV", r#""$AH" pack -c 150 -f json table.csv"#, INTEGERS, 4.0),
    ("JSON Lines", r#""$AH" pack -c 150 -f json objects.jsonl"#, INTEGERS, 4.0),
];

fn write_inputs(folder: &Path) -> Result<()> {
    let write = |file, name, header: &str, line: fn(usize, u64) -> String| {
        let lines = workload(name, ITEMS)?.1.into_iter().enumerate();
        let text: String = lines.map(|(index, size)| line(index, size) + "\n").collect();
        anyhow::Ok(fs::write(folder.join(file), header.to_owned() + &text)?)
    };
    write("wide.txt", "A", "", |_, size| size.to_string())?;
    write("integers.txt", "B", "", |_, size| size.to_string())?;
    write("decimals.txt", "B", "", |_, size| format!("0.{size:03}"))?;
    write("table.csv", "B", "id,size\n", |index, size| format!("{index},{size}"))?;
    write("objects.jsonl", "B", "", |index, size| format!(r#"{{"id":{index},"size":{size}}}"#))
}

fn shell(folder: &Path, program: &Path, command: &str) -> Result<String> {
    output(Command::new("sh").args(["-c", command]).env("AH", program).current_dir(folder))
}

pub fn against_integers(folder: &Path) -> Result<()> {
    write_inputs(folder)?;
    table(&RATIO_COLUMNS);
    let ours = our_program()?;
    let run = |command| shell(folder, &ours, command);
    let bins = |command| {
        anyhow::Ok(serde_json::from_str::<serde_json::Value>(&run(command)?)?["bins"].as_u64())
    };
    for (name, command, plain, limit) in LAYOUTS {
        ensure!(bins(command)? == bins(plain)?, "{name}: the two sides disagree");
        let seconds = race(RUNS, || run(command), || run(plain))?;
        slowdown_row(
            &format!("`ah pack`, {name}"),
            "the same in a list of integers",
            seconds,
            limit,
        );
    }
    Ok(())
}

pub fn against_earlier(folder: &Path, earlier: &Path) -> Result<()> {
    write_inputs(folder)?;
    table(&RATIO_COLUMNS);
    let algorithms = ["advanced-harmonic", "best-fit", "best-fit --guard", "first-fit", "adaptive"];
    let packings = algorithms.iter().flat_map(|algorithm| {
        ["-c 1000000 wide.txt", "-c 150 integers.txt"]
            .map(|input| format!(r#""$AH" pack -f json -a {algorithm} {input}"#))
    });
    let others = [
        PIPED,
        r#""$AH" pack -c 150 -f bins integers.txt"#,
        r#""$AH" pack -c 150 -f csv table.csv"#,
        r#""$AH" pack -c 150 -f groups objects.jsonl"#,
        r#""$AH" pack -c 150 -a best-fit-decreasing integers.txt"#,
        r#""$AH" prove -p paper"#,
        r#""$AH" verify paper"#,
    ];
    let others = LAYOUTS.iter().map(|layout| layout.1).chain(others);
    let ours = our_program()?;
    for command in packings.chain(others.map(String::from)) {
        let run = |program| shell(folder, program, &command);
        let seconds = race(3, || run(&ours), || run(earlier))?;
        let label = command.replace(r#""$AH""#, "ah").replace('|', r"\|");
        slowdown_row(&format!("`{label}`"), "the earlier build", seconds, 1.1);
    }
    Ok(())
}
