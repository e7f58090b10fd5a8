//! The counts of a run, for people and as JSON.

use ah_core::{Algorithm, Cap};
use ah_instances::Instance;
use ah_job::{Intake, Job, Method, Tally};
use serde_json::json;

use crate::{
    guarantee,
    input::About,
    text::{labelled, printable},
};

/// A total with a longer denominator would take many seconds to reduce, and is not given.
const TOTAL_BITS: usize = 1 << 22;

/// An instance that has been packed.
pub(super) struct Packed {
    pub name: Option<String>,
    pub intake: Intake,
    pub tally: Tally,
    pub bins: u64,
    pub lower_bound: u64,
    pub diverted: u64,
    /// How many items the packer was told to expect.
    pub expected: Option<u64>,
}

impl Packed {
    pub fn new(Instance { name, .. }: Instance, job: &Job, tally: Tally, bins: u64) -> Self {
        let (intake, lower_bound) = (job.intake.clone(), tally.lower_bound(job));
        Self { name, intake, tally, bins, lower_bound, diverted: 0, expected: None }
    }
}

fn sum(all: &[Packed], count: impl Fn(&Packed) -> u64) -> u64 {
    all.iter().map(count).sum()
}

pub(super) fn for_people(all: &[Packed], method: &Method, about: &About) -> String {
    let (bins, bound) = (sum(all, |it| it.bins), sum(all, |it| it.lower_bound));
    let (skipped, diverted) = (sum(all, |it| it.tally.skipped()), sum(all, |it| it.diverted));
    let load: f64 =
        all.iter().map(|it| (it.tally.total().estimate() / it.intake.capacity()).to_f64()).sum();
    let excess = (bound > 0)
        .then(|| format!(" (the bins are {} above it)", crate::compare::excess(bins, bound)));
    let rows = [
        Some(("algorithm", algorithm(method))),
        Some(("input", input(all, about))),
        columns(about).map(|columns| ("columns", columns)),
        (all.len() != 1).then(|| ("instances", all.len().to_string())),
        Some(("items", sum(all, |it| it.tally.items()).to_string())),
        (skipped > 0).then(|| ("skipped", skipped.to_string())),
        method
            .setup()
            .guard()
            .map(|_| ("diverted", format!("{diverted} items to Advanced Harmonic"))),
        Some(("bins", bins.to_string())),
        Some(("lower bound", format!("{bound}{}", excess.unwrap_or_default()))),
        (bins > 0).then(|| ("fill", format!("{:.1}%", 100.0 * load / bins as f64))),
        Some(("guarantee", guarantee::statement(method, all.len()))),
        advice(method, bins, bound).map(|advice| ("note", advice.into())),
    ];
    labelled(rows.into_iter().flatten())
}

/// What to run for fewer bins, if Advanced Harmonic is more than a tenth above the lower bound.
fn advice(method: &Method, bins: u64, lower_bound: u64) -> Option<&'static str> {
    let is_far = bins > lower_bound.saturating_add((lower_bound / 10).max(1));
    (is_far && method.setup().algorithm() == Algorithm::AdvancedHarmonic).then_some(
        "Advanced Harmonic is built for the worst case; on ordinary input --algorithm adaptive --guard takes fewer bins",
    )
}

fn algorithm(method: &Method) -> String {
    let (mut text, setup) = (guarantee::name(method), method.setup());
    text.extend(method.parameters_name().map(|name| format!(", parameters {}", printable(name))));
    text.extend(
        setup.guard().map(|guard| format!(", fill {}, slack {}", guard.fill(), guard.slack())),
    );
    let cap = |&cap: &Cap| Some(format!(", at most {} {}", setup.cap(cap)?, cap.counts()));
    text.extend(Cap::ALL.iter().filter_map(cap));
    text
}

fn input(all: &[Packed], about: &About) -> String {
    let capacity = match all {
        [first, rest @ ..] if rest.iter().all(|it| it.intake.stated() == first.intake.stated()) => {
            about.shown(&first.intake.stated())
        }
        _ => "as in the file".into(),
    };
    let mut text = format!("{}, capacity {capacity}", about.format);
    text.extend(about.padding.gap().map(|gap| format!(", gap {}", about.shown(gap))));
    let step = about.padding.multiple().map(|step| about.shown(step));
    text.extend(step.map(|step| format!(", sizes rounded up to multiples of {step}")));
    text
}

fn columns(about: &About) -> Option<String> {
    let title = |at| {
        about
            .name(at)
            .map_or(format!("column {}", at + 1), |name| format!("\"{:.60}\"", printable(name)))
    };
    let mut text = format!("sizes from {}", title(about.size_column?));
    text.extend(about.quantity_column.map(|at| format!(", quantities from {}", title(at))));
    Some(text)
}

pub(super) fn json(all: &[Packed], method: &Method, about: &About) -> String {
    let (padding, setup) = (&about.padding, method.setup());
    let instance = |Packed { name, intake, tally, bins, lower_bound, expected, .. }: &Packed| {
        let total = tally.exact_total(TOTAL_BITS);
        json!({
            "name": name,
            "capacity": intake.stated(),
            "items": tally.items(),
            "total_size": total.map(|total| padding.without_gaps(total, tally.items())),
            "bins": bins,
            "lower_bound": lower_bound,
            "expected_items": expected,
        })
    };
    let column = |at: usize| about.name(at).map_or(json!(at + 1), |name| json!(name));
    let diverted = sum(all, |it| it.diverted);
    let mut report = json!({
        "algorithm": setup.algorithm().name(),
        "items": sum(all, |it| it.tally.items()),
        "skipped": sum(all, |it| it.tally.skipped()),
        "bins": sum(all, |it| it.bins),
        "lower_bound": sum(all, |it| it.lower_bound),
        "guard": setup.guard().map(|guard| json!({ "fill": guard.fill(), "slack": guard.slack(), "diverted": diverted })),
        "guarantee": guarantee::json(method, all.len()),
        "instances": all.iter().map(instance).collect::<Vec<_>>(),
        "size_column": about.size_column.map(column),
        "quantity_column": about.quantity_column.map(column),
        "unit": about.unit.map(|unit| unit.symbol()),
        "gap": padding.gap(),
        "round_up": padding.multiple(),
    });
    Cap::ALL.iter().for_each(|&cap| report[cap.name()] = json!(setup.cap(cap)));
    format!("{report}\n")
}
