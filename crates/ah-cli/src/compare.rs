//! `ah compare`.

use std::time::{Duration, Instant};

use ah_core::{Total, lower_bound::martello_toth};
use ah_job::{Method, Strategy, count_bins};
use anyhow::Result;
use serde_json::json;

use crate::{
    choice::Settings,
    guarantee,
    input::{self, Loaded, with_sizes},
    output::{self, Style, progress},
    search,
    text::{columns, labelled},
};

/// Run every algorithm on one input
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  ah compare --capacity 30 examples/parcels.csv\n  ah generate batches | ah compare"
)]
pub struct Args {
    /// What to print
    #[arg(short, long, default_value = "summary")]
    format: Style,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    input: input::Args,
}

struct Run {
    method: Method,
    bins: u64,
    time: Duration,
}

/// Sums over the instances.
#[derive(Default)]
struct Bounds {
    each: Option<&'static str>,
    items: u64,
    size: u64,
    l2: u64,
    /// The best of these and of what `fewest` proves.
    proved: u64,
    /// What the file states, if it does for all.
    best_known: Option<u64>,
}

/// How far `bins` is above a positive `bound`.
pub fn excess(bins: u64, bound: u64) -> String {
    format!("{:.2}%", 100.0 * (bins as f64 / bound as f64 - 1.0))
}

pub fn run(args: &Args) -> Result<()> {
    let (methods, instances) = (args.settings.every_method()?, args.input.load()?);
    let (bar, mut runs) = (progress("comparing", Some(methods.len() as u64)), Vec::new());
    let mut proved = vec![0; instances.len()];
    for method in methods {
        bar.set_message(guarantee::name(&method));
        let (start, mut bins) = (Instant::now(), 0);
        if method.strategy() == Strategy::Fewest {
            // The search has a bar of its own.
            bar.finish_and_clear();
        }
        for (loaded, proved) in instances.iter().zip(&mut proved) {
            let placed = search::pack(&loaded.sizes, &method)?;
            bins += count_bins(&placed.bins);
            *proved = placed.proof.map_or(*proved, |proof| proof.lower_bound);
        }
        runs.push(Run { time: start.elapsed(), method, bins });
        bar.inc(1);
    }
    let each = guarantee::each(instances.len(), args.input.is_grouped());
    let bounds = Bounds { each, ..bounds(&instances, &proved)? };
    drop(bar);
    output::write(
        None,
        if args.format == Style::Json { to_json(&bounds, &runs) } else { to_table(&bounds, &runs) },
    )
}

fn bounds(instances: &[Loaded], proved: &[u64]) -> Result<Bounds> {
    let stated = instances
        .iter()
        .try_fold(0_u64, |sum, loaded| sum.checked_add(loaded.instance.best_known?));
    let mut bounds = Bounds { best_known: stated.filter(|&best| best > 0), ..Bounds::default() };
    for (loaded, &proved) in instances.iter().zip(proved) {
        with_sizes!(loaded.sizes, |capacity, sizes| {
            let mut total = Total::default();
            sizes.iter().for_each(|size| total.add(size));
            bounds.items += sizes.len() as u64;
            bounds.size += total.size_bound(capacity);
            let l2 = martello_toth(capacity, sizes)?;
            bounds.l2 += l2;
            bounds.proved += l2.max(proved);
        });
    }
    Ok(bounds)
}

impl Bounds {
    /// The proved bound, if a packing meets it, here or by the file's word.
    fn optimum(&self, runs: &[Run]) -> Option<u64> {
        let mut counts = runs.iter().map(|run| run.bins).chain(self.best_known);
        counts.any(|bins| bins == self.proved).then_some(self.proved)
    }
}

/// Of those with the fewest bins, the one with the best proved ratio.
fn best_online(runs: &[Run]) -> Option<&Run> {
    runs.iter().filter(|run| run.method.strategy().is_online()).min_by_key(|run| {
        let ratio = run.method.guarantee().ratio().cloned();
        (run.bins, ratio.is_none(), ratio)
    })
}

fn to_table(bounds: &Bounds, runs: &[Run]) -> String {
    let is_optimum = bounds.optimum(runs).is_some();
    let is_found = runs.iter().any(|run| run.bins == bounds.proved);
    let proved = (if is_found { "optimum" } else { "proved bound" }, bounds.proved);
    let stated = bounds.best_known.filter(|&best| !is_found || best != bounds.proved).map(|best| {
        (
            if is_optimum && !is_found { "optimum" } else { "best known" },
            format!("{best} (stated by the file)"),
        )
    });
    let online = best_online(runs).map(|run| {
        ("best online", format!("{}, with {} bins", guarantee::name(&run.method), run.bins))
    });
    let facts =
        [("items", bounds.items), ("size bound", bounds.size), ("L2 bound", bounds.l2), proved];
    let facts = facts.map(|(label, count)| (label, count.to_string()));
    let facts = labelled(facts.into_iter().chain(stated).chain(online));
    let titles = [
        "algorithm",
        "bins",
        "excess",
        if is_optimum { "bins/OPT" } else { "bins/bound" },
        "time",
        "proved ratio",
    ];
    let rows = runs.iter().map(|run| {
        let or_dash = |text| if bounds.proved > 0 { text } else { "-".into() };
        let offline = if run.method.strategy().is_online() { "" } else { " (offline)" };
        vec![
            guarantee::name(&run.method),
            run.bins.to_string(),
            or_dash(excess(run.bins, bounds.proved)),
            or_dash(format!("{:.4}", run.bins as f64 / bounds.proved as f64)),
            format!("{:.1} ms", 1e3 * run.time.as_secs_f64()),
            run.method
                .guarantee()
                .ratio()
                .map_or("-".into(), |ratio| ratio.decimal_up(5) + offline),
        ]
    });
    format!(
        "{facts}\n{}",
        columns(&[titles.map(String::from).into()].into_iter().chain(rows).collect::<Vec<_>>(), 1)
    )
}

fn to_json(bounds: &Bounds, runs: &[Run]) -> String {
    let entry = |run: &Run| {
        json!({
            "algorithm": run.method.strategy().name(),
            "guarded": run.method.setup().guard().is_some(),
            "bins": run.bins,
            "seconds": run.time.as_secs_f64(),
            "guarantee": guarantee::json(&run.method, bounds.each),
        })
    };
    let report = json!({
        "items": bounds.items,
        "lower_bound": bounds.size,
        "l2": bounds.l2,
        "best_known": bounds.best_known,
        "proved_bound": bounds.proved,
        "optimum": bounds.optimum(runs),
        "best_online": best_online(runs).map(entry),
        "algorithms": runs.iter().map(entry).collect::<Vec<_>>(),
    });
    format!("{report}\n")
}
