//! The packers against the `seqpacker` crate, and against themselves on longer inputs.

use std::{fs, hint::black_box, path::Path};

use ah_core::{Algorithm, GuardSettings, Packer, Setup};
use ah_instances::generate::Generated;
use anyhow::{Result, ensure};
use seqpacker::{PackStrategy, StreamPacker, StreamStrategy};

use crate::timing::{RATIO_COLUMNS, ah, race, ratio_row, slowdown_row, table};

const ITEMS: u64 = 1_000_000;
const RUNS: u32 = 5;

pub fn workload(name: &str, items: u64) -> Result<(u64, Vec<u64>)> {
    const WIDE: u64 = 1_000_000_000_000_000_000;
    let generated = match name {
        "A" => Generated::uniform(1..=1_000_000, 1_000_000, items, 1),
        "B" => Generated::uniform(20..=100, 150, items, 1),
        "capacity 10¹⁸" => Generated::uniform(1..=WIDE, WIDE, items, 1),
        _ => Generated::rising_batches(&[43, 7, 3, 2], items / 4),
    }?;
    Ok((generated.capacity(), generated.collect()))
}

/// Each with the strategy of seqpacker that it is measured against.
fn setups() -> [(&'static str, Setup, PackStrategy); 4] {
    [
        ("AH", Setup::new(Algorithm::AdvancedHarmonic), PackStrategy::BestFit),
        ("Best Fit", Setup::new(Algorithm::BestFit), PackStrategy::BestFit),
        ("First Fit", Setup::new(Algorithm::FirstFit), PackStrategy::FirstFit),
        (
            "guarded Best Fit",
            Setup::new(Algorithm::BestFit).guarded(GuardSettings::default()),
            PackStrategy::BestFit,
        ),
    ]
}

/// Both sides start from sizes in memory, build their packer, and end with every item's bin.
pub fn against_seqpacker(folder: &Path) -> Result<()> {
    table(&RATIO_COLUMNS);
    for name in ["A", "B"] {
        let (capacity, sizes) = workload(name, ITEMS)?;
        let lengths: Vec<_> = sizes.iter().map(|&size| size as usize).collect();
        let peer = |strategy| {
            seqpacker::Packer::new(capacity as usize).with_strategy(strategy).pack_lengths(&lengths)
        };
        for (label, setup, strategy) in setups() {
            if matches!(label, "Best Fit" | "First Fit") {
                let bins =
                    setup.pack_all(capacity, &sizes)?.into_iter().max().map(|last| last.0 + 1);
                ensure!(
                    bins == Some(peer(strategy)?.packs.len() as u64),
                    "{label} on {name}: the two sides disagree"
                );
            }
            let seconds =
                race(RUNS, || Ok(setup.pack_all(capacity, &sizes)?), || Ok(peer(strategy)?))?;
            ratio_row(
                &format!("{label}, {name}"),
                &format!("seqpacker {strategy:?}"),
                seconds,
                if strategy == PackStrategy::FirstFit { 6.0 } else { 8.0 },
            );
        }

        let [adaptive, best_fit] = [Algorithm::Adaptive, Algorithm::BestFit].map(Setup::new);
        let seconds = race(
            2,
            || Ok(adaptive.pack_all(capacity, &sizes)?),
            || Ok(best_fit.pack_all(capacity, &sizes)?),
        )?;
        slowdown_row(&format!("`adaptive`, {name}"), "our Best Fit", seconds, 15.0);

        let [five_thirds, first_fit] = [Algorithm::FiveThirds, Algorithm::FirstFit].map(Setup::new);
        let seconds = race(
            RUNS,
            || Ok(five_thirds.pack_all(capacity, &sizes)?),
            || Ok(first_fit.pack_all(capacity, &sizes)?),
        )?;
        slowdown_row(&format!("`five-thirds`, {name}"), "our First Fit", seconds, 2.0);

        let ours = || stream(&Setup::new(Algorithm::AdvancedHarmonic), capacity, &sizes);
        let seconds = race(RUNS, ours, || {
            let mut packer = StreamPacker::new(capacity as usize, StreamStrategy::Harmonic);
            lengths
                .iter()
                .try_for_each(|&length| packer.add(length).map(|closed| drop(black_box(closed))))?;
            Ok(packer.finish())
        })?;
        ratio_row(
            &format!("AH item by item, {name}"),
            "seqpacker streaming Harmonic",
            seconds,
            2.0,
        );

        fs::write(
            folder.join("sizes.txt"),
            sizes.iter().map(|size| format!("{size}\n")).collect::<String>(),
        )?;

        for algorithm in [Algorithm::AdvancedHarmonic, Algorithm::BestFit] {
            let arguments = format!(
                "pack sizes.txt --format json --capacity {capacity} --algorithm {algorithm}"
            );
            let seconds =
                race(RUNS, || ah(folder, &arguments), || Ok(peer(PackStrategy::BestFit)?))?;
            ratio_row(&format!("`ah pack` {algorithm}, {name}"), "seqpacker BestFit", seconds, 5.0);
        }
    }
    Ok(())
}

fn stream(setup: &Setup, capacity: u64, sizes: &[u64]) -> Result<u64> {
    let mut packer = setup.build(capacity)?;
    for &size in sizes {
        black_box(packer.pack(size)?);
    }
    Ok(packer.bins())
}

/// The time per item on an input ten times as long. The short input runs ten times in a row, or its
/// best time would catch quiet moments of the machine that a long run cannot.
pub fn growth() -> Result<()> {
    table(&["algorithm", "input", "ns per item at 10⁶", "at 10⁷", "growth (target 1.5× at most)"]);
    for name in ["A", "B", "capacity 10¹⁸", "rising batches"] {
        let inputs = [workload(name, ITEMS)?, workload(name, 10 * ITEMS)?];
        for (label, setup, _) in setups() {
            let run = |(capacity, sizes): &(u64, Vec<u64>)| stream(&setup, *capacity, sizes);
            let ten_short = || (0..10).map(|_| run(&inputs[0])).sum::<Result<u64>>();
            let [short, long] =
                race(2, ten_short, || run(&inputs[1]))?.map(|seconds| 1e8 * seconds / ITEMS as f64);
            let verdict = if long > 1.5 * short { " (missed)" } else { "" };
            println!(
                "| {label} | {name} | {short:.1} | {long:.1} | {:.2}×{verdict} |",
                long / short
            );
        }
    }
    Ok(())
}
