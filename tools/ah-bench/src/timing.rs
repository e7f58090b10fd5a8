//! Timing two things side by side.

use std::{
    env,
    hint::black_box,
    path::{Path, PathBuf},
    process::Command,
    time::Instant,
};

use anyhow::{Result, ensure};

/// The least seconds that `run` takes in so many runs. Dropping its result is not counted.
pub fn fastest<T>(runs: u32, mut run: impl FnMut() -> Result<T>) -> Result<f64> {
    let mut least = f64::MAX;
    for _ in 0..runs {
        let start = Instant::now();
        let result = black_box(run()?);
        least = least.min(start.elapsed().as_secs_f64());
        drop(result);
    }
    Ok(least)
}

/// [`fastest`] for two things that take turns, so that a change in the machine's load meets both.
pub fn race<A, B>(
    runs: u32,
    mut first: impl FnMut() -> Result<A>,
    mut second: impl FnMut() -> Result<B>,
) -> Result<[f64; 2]> {
    (0..runs).try_fold([f64::MAX; 2], |[a, b], _| {
        Ok([a.min(fastest(2, &mut first)?), b.min(fastest(2, &mut second)?)])
    })
}

/// What a command prints, if it succeeds.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    ensure!(
        output.status.success(),
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8(output.stdout)?)
}

/// The `ah` that was built beside this program.
pub fn our_program() -> Result<PathBuf> {
    Ok(env::current_exe()?.with_file_name("ah"))
}

/// Runs our `ah`, with arguments that are split at spaces.
pub fn ah(folder: &Path, arguments: &str) -> Result<String> {
    output(Command::new(our_program()?).current_dir(folder).args(arguments.split(' ')))
}

/// Begins a Markdown table.
pub fn table(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// A row that says how many times faster we are.
pub fn ratio_row(ours: &str, theirs: &str, seconds: [f64; 2], target: f64) {
    let ratio = seconds[1] / seconds[0];
    row(ours, theirs, seconds, &format!("{ratio:.1}× | {target}×"), ratio < target);
}

/// A row that says how many times slower we are.
pub fn slowdown_row(ours: &str, theirs: &str, seconds: [f64; 2], limit: f64) {
    let ratio = seconds[0] / seconds[1];
    row(ours, theirs, seconds, &format!("{ratio:.2}× as long | {limit}× at most"), ratio > limit);
}

fn row(ours: &str, theirs: &str, seconds: [f64; 2], ratios: &str, is_missed: bool) {
    let [our_time, their_time] = seconds.map(|seconds| 1e3 * seconds);
    let verdict = if is_missed { " (missed)" } else { "" };
    println!("| {ours} | {our_time:.1} | {theirs} | {their_time:.1} | {ratios}{verdict} |");
}

pub const RATIO_COLUMNS: [&str; 6] = ["ours", "ms", "against", "ms", "ratio", "target"];
