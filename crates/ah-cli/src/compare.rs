//! `ah compare`.

use std::time::{Duration, Instant};

use ah_core::{Algorithm, Total, lower_bound::martello_toth};
use ah_job::{Method, count_bins};
use anyhow::Result;
use serde_json::json;

use crate::{
    choice::Settings,
    guarantee,
    input::{self, Loaded, with_sizes},
    output::{self, Style, progress},
    text::{columns, labelled},
};

const GUARDED: [Algorithm; 3] = [Algorithm::BestFit, Algorithm::SumOfSquares, Algorithm::Adaptive];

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
    instances: usize,
    items: u64,
    size: u64,
    l2: u64,
    /// What the file states, if it does for all.
    best_known: Option<u64>,
}

/// How far `bins` is above a positive `bound`.
pub fn excess(bins: u64, bound: u64) -> String {
    format!("{:.2}%", 100.0 * (bins as f64 / bound as f64 - 1.0))
}

pub fn run(args: &Args) -> Result<()> {
    let plain = Algorithm::ALL.iter().map(|&algorithm| (algorithm, false));
    let choices = plain.chain(GUARDED.map(|algorithm| (algorithm, true)));
    let set = args.settings.parameters()?;
    let methods = choices.map(|(algorithm, guard)| {
        let mut options = args.settings.options(algorithm);
        options.guard = guard;
        (options.fill, options.slack) =
            (options.fill.filter(|_| guard), options.slack.filter(|_| guard));
        let method = Method::new(&options)?;
        let set = set.clone().filter(|_| method.parameters_name().is_some());
        set.into_iter().try_fold(method, Method::with_parameters)
    });
    let (methods, instances) = (methods.collect::<Result<Vec<_>, _>>()?, args.input.load()?);
    let (bar, mut runs) = (progress("comparing", Some(methods.len() as u64)), Vec::new());
    for method in methods {
        bar.set_message(guarantee::name(&method));
        let (start, mut bins) = (Instant::now(), 0);
        for loaded in &instances {
            bins += count_bins(&loaded.sizes.pack(&method, || false)?);
        }
        runs.push(Run { time: start.elapsed(), method, bins });
        bar.inc(1);
    }
    let bounds = bounds(&instances)?;
    drop(bar);
    output::write(
        None,
        if args.format == Style::Json { to_json(&bounds, &runs) } else { to_table(&bounds, &runs) },
    )
}

fn bounds(instances: &[Loaded]) -> Result<Bounds> {
    let stated = instances
        .iter()
        .try_fold(0_u64, |sum, loaded| sum.checked_add(loaded.instance.best_known?));
    let mut bounds = Bounds { best_known: stated.filter(|&best| best > 0), ..Bounds::default() };
    for loaded in instances {
        bounds.instances += 1;
        with_sizes!(loaded.sizes, |capacity, sizes| {
            let mut total = Total::default();
            sizes.iter().for_each(|size| total.add(size));
            bounds.items += sizes.len() as u64;
            bounds.size += total.size_bound(capacity);
            bounds.l2 += martello_toth(capacity, sizes)?;
        });
    }
    Ok(bounds)
}

fn to_table(bounds: &Bounds, runs: &[Run]) -> String {
    let is_optimum = bounds.best_known == Some(bounds.l2);
    let stated = bounds.best_known.map(|best| {
        (if is_optimum { "optimum" } else { "best known" }, format!("{best} (stated by the file)"))
    });
    let facts = [("items", bounds.items), ("size bound", bounds.size), ("L2 bound", bounds.l2)];
    let facts =
        labelled(facts.map(|(label, count)| (label, count.to_string())).into_iter().chain(stated));
    let titles = [
        "algorithm",
        "bins",
        "excess",
        if is_optimum { "bins/OPT" } else { "bins/L2" },
        "time",
        "proved ratio",
    ];
    let rows = runs.iter().map(|run| {
        let or_dash = |text| if bounds.l2 > 0 { text } else { "-".into() };
        let offline = if run.method.setup().algorithm().is_online() { "" } else { " (offline)" };
        vec![
            guarantee::name(&run.method),
            run.bins.to_string(),
            or_dash(excess(run.bins, bounds.l2)),
            or_dash(format!("{:.4}", run.bins as f64 / bounds.l2 as f64)),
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
    let runs = runs.iter().map(|run| {
        json!({
            "algorithm": run.method.setup().algorithm().name(),
            "guarded": run.method.setup().guard().is_some(),
            "bins": run.bins,
            "seconds": run.time.as_secs_f64(),
            "guarantee": guarantee::json(&run.method, bounds.instances),
        })
    });
    let report = json!({
        "items": bounds.items,
        "lower_bound": bounds.size,
        "l2": bounds.l2,
        "best_known": bounds.best_known,
        "algorithms": runs.collect::<Vec<_>>(),
    });
    format!("{report}\n")
}
