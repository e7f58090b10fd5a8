//! `ah audit`.

use ah_prove::{Audit, AuditError, ClassExcess, Lemma, audit};
use anyhow::Result;
use serde_json::json;

use super::{judge, scenario_name, weights_for};
use crate::{
    Unproved,
    input::{self, with_sizes},
    output::{self, Style, progress},
    sets::Set,
    text::{labelled, printable},
};

/// Pack with Advanced Harmonic, and hold the run to the proof
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  yes 0.26 | head -n 200000 | ah audit\n  ah generate worst-case | ah audit"
)]
pub struct Args {
    /// A parameter file, a certificate, or paper, record or guard
    #[arg(short, long, value_name = "P", default_value = "paper")]
    parameters: String,
    /// A weight file [default: the set's certificate, or the best weights]
    #[arg(short, long, value_name = "W")]
    weights: Option<String>,
    /// What to print; JSON is a line per instance
    #[arg(short, long, default_value = "summary")]
    format: Style,
    #[command(flatten)]
    input: input::Args,
}

pub fn run(args: &Args) -> Result<()> {
    let set = Set::load(&args.parameters)?;
    let (weights, instances) = (weights_for(&set, args.weights.as_deref())?, args.input.load()?);
    let (mut reports, mut holds) = (Vec::new(), true);
    for loaded in progress("auditing", Some(instances.len() as u64)).wrap_iter(instances.iter()) {
        let found = match with_sizes!(loaded.sizes, |capacity, sizes| audit(
            &set.parameters,
            &weights,
            capacity,
            sizes
        )) {
            Err(AuditError::Weights(error)) => return Err(judge(error)),
            found => found?,
        };
        holds &= found.broken.is_empty();
        let name = loaded.instance.name.as_deref();
        reports.push(if args.format == Style::Json {
            to_json(name, &found)
        } else {
            for_people(name, &found, !set.parameters.reserves().is_empty())
        });
    }
    let written =
        output::write(None, reports.join(if args.format == Style::Json { "" } else { "\n" }));
    if holds { written } else { Err(Unproved("the run breaks a lemma of the proof".into()).into()) }
}

fn for_people(name: Option<&str>, found: &Audit, has_reserves: bool) -> String {
    let Audit { a, b, scenario: (x, y), reserve_scenario, tickets, low, .. } = found;
    let scenario = scenario_name((x, y), reserve_scenario.as_ref().map(|(s, t)| (s, t)), *low);
    let and_b = if has_reserves { format!(" and b = {b}") } else { String::new() };
    let facts = [
        ("scenario", format!("{scenario}, since a = {a}{and_b}")),
        ("bins", found.bins.to_string()),
        ("weight", format!("W = {:.3}", found.weight.to_f64())),
        ("constant", format!("Ψ ≤ {}", found.additive_constant.ceil())),
    ];
    let tightest = found.classes.iter().min_by_key(|class| &class.bound - &class.excess);
    let counters = low.map(|_| ("tickets", format!("A = {} and B = {}", tickets[0], tickets[1])));
    let facts = facts
        .into_iter()
        .chain(counters)
        .chain(tightest.map(|class| ("tightest", describe(class))));
    let lemmas = Lemma::ALL.iter().filter(|lemma| has_reserves || !lemma.is_about_reserves());
    let lemmas = lemmas.filter(|&&lemma| low.is_some() || lemma != Lemma::Tickets);
    let lemmas = lemmas.map(|lemma| {
        (if found.broken.contains(lemma) { "BROKEN" } else { "holds" }, lemma.to_string())
    });
    labelled(name.map(|name| ("instance", printable(name))).into_iter().chain(facts).chain(lemmas))
}

fn describe(ClassExcess { lower, upper, excess, bound, .. }: &ClassExcess) -> String {
    let (excess, bound) = (excess.decimal_up(3), bound.decimal_up(3));
    format!("class ({lower}, {upper}] has the excess {excess}, and its term of Ψ is {bound}")
}

fn to_json(name: Option<&str>, found: &Audit) -> String {
    let classes = found.classes.iter().map(|ClassExcess { lower, upper, excess, bound, .. }| {
        json!({ "lower": lower, "upper": upper, "excess": excess, "bound": bound })
    });
    let (s, t) = found.reserve_scenario.clone().unzip();
    let report = json!({
        "name": name,
        "valid": found.broken.is_empty(),
        "a": found.a,
        "b": found.b,
        "x": found.scenario.0,
        "y": found.scenario.1,
        "s": s,
        "t": t,
        "low": found.low,
        "tickets": found.tickets.map(|counter| counter.to_string()),
        "bins": found.bins,
        "weight": found.weight,
        "additive_constant": found.additive_constant,
        "classes": classes.collect::<Vec<_>>(),
        "broken": found.broken.iter().map(Lemma::to_string).collect::<Vec<_>>(),
    });
    format!("{report}\n")
}
