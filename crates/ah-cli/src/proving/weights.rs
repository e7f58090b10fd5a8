//! `ah weights`.

use std::{io::Write, path::PathBuf};

use ah_core::{Fraction, parameters::Side};
use ah_prove::{ProveError, assign_reserve_weights, assign_weights};
use ah_weights::{Analysis, End, Piece, WeightFunction, rug::Rational, to_rational};
use anyhow::{Context, Result, ensure};
use serde_json::json;

use super::{judge, weights_for};
use crate::{
    output::Output,
    sets::{Set, side},
    text::columns,
};

/// Print the weight function of a scenario
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  ah weights --scenario 0.34\n  ah weights --all --format csv --output weights.csv"
)]
#[command(group = clap::ArgGroup::new("which").required(true))]
pub struct Args {
    /// The scenario that holds 1 − a = X, for 0 ≤ X < 1/2
    #[arg(short, long, value_name = "X", group = "which", allow_negative_numbers = true)]
    scenario: Option<Fraction>,
    /// With reserves, the scenario that also holds 1 − b = S, for 0 ≤ S ≤ X [default: X]
    #[arg(long, value_name = "S", conflicts_with = "all", allow_negative_numbers = true)]
    unreserved: Option<Fraction>,
    /// With tickets, the scenario in which this counter ends low: A or B [default: A]
    #[arg(long, value_name = "SIDE", conflicts_with = "all", value_parser = side)]
    low: Option<Side>,
    /// Every scenario, and then every reserve scenario
    #[arg(long, group = "which")]
    all: bool,
    /// A parameter file, a certificate, or paper, record or guard
    #[arg(short, long, value_name = "P", default_value = "paper")]
    parameters: String,
    /// A weight file [default: the set's certificate, or the best weights]
    #[arg(short, long, value_name = "W")]
    weights: Option<String>,
    /// What to print
    #[arg(short, long, default_value = "table")]
    format: Format,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// For people; neighbours of equal weight are joined
    Table,
    /// A row per scenario and class
    Csv,
    /// A line per scenario
    Json,
    /// A longtable per scenario, joined like the table
    Latex,
}

/// The runs with 1 − a = X, with 1 − b = S or else X, and with this counter low or else A.
pub struct Point<'a>(pub &'a Fraction, pub Option<&'a Fraction>, pub Option<Side>);

impl Point<'_> {
    fn to_rationals(&self) -> Result<[Rational; 2]> {
        let (x, s) = (self.0, self.1.unwrap_or(self.0));
        ensure!(Fraction::ZERO <= *x && *x < Fraction::HALF, "--scenario {x} is not in [0, 1/2)");
        ensure!(Fraction::ZERO <= *s && s <= x, "--unreserved {s} is not in [0, {x}]");
        Ok([x, s].map(to_rational))
    }
}

/// Calls `show` with the weight function of the first scenario that holds `point`, or of all.
pub fn each_function(
    parameters: &str,
    weights: Option<&str>,
    point: Option<Point<'_>>,
    mut show: impl FnMut(&WeightFunction<'_>, &Analysis) -> Result<()>,
) -> Result<()> {
    let low = point.as_ref().and_then(|point| point.2).unwrap_or(Side::A);
    let point = point.as_ref().map(Point::to_rationals).transpose()?;
    let set = Set::load(parameters)?;
    let (analysis, weights) = (Analysis::new(&set.parameters), weights_for(&set, weights)?);
    let mut assigned = assign_weights(&analysis, &weights)?;
    assigned.extend(assign_reserve_weights(&analysis, &weights)?);
    if let Some([x, s]) = &point {
        assigned.retain(|(scenario, _)| scenario.low().is_none_or(|own| own == low));
        let holding = assigned.into_iter().find(|(scenario, _)| scenario.holds(x, s));
        assigned = vec![holding.with_context(|| {
            format!("no run has 1 − b = {s} below 1 − a = {x}, since this a is in no reserve class")
        })?];
    }
    for (scenario, variables) in assigned {
        let function = scenario
            .weight_function(variables)
            .map_err(|cause| judge(ProveError::weights(&scenario, cause)))?;
        show(&function, &analysis)?;
    }
    Ok(())
}

pub fn run(args: &Args) -> Result<()> {
    for source in args.weights.iter().chain([&args.parameters]) {
        crate::output::keep_set_from(source, args.output.as_deref())?;
    }
    let mut output = Output::open(args.output.as_deref())?;
    let render = match args.format {
        Format::Table => table,
        Format::Csv => csv,
        Format::Json => to_json,
        Format::Latex => latex,
    };
    let mut needs_header = args.format == Format::Csv;
    let point = args.scenario.as_ref().map(|x| Point(x, args.unreserved.as_ref(), args.low));
    each_function(&args.parameters, args.weights.as_deref(), point, |function, analysis| {
        if std::mem::take(&mut needs_header) {
            let s_and_t = if analysis.reserves().is_empty() { "" } else { ",s,t" };
            let low = function.scenario().low().map_or("", |_| ",low");
            writeln!(output, "x,y,lower,upper,kind,weight,decimal{s_and_t}{low}")?;
        }
        Ok(write!(output, "{}", render(function, analysis))?)
    })?;
    output.finish()
}

fn variables(function: &WeightFunction<'_>) -> Vec<(&'static str, String)> {
    let variables = function.variables();
    let threshold = variables.threshold.iter().flat_map(|(u, v)| [("u", u), ("v", v)]);
    let answering = variables.answering.iter().flat_map(|(u, v)| [("u_2", u), ("v_2", v)]);
    let prices = ["p_A", "p_B"].into_iter().zip(&variables.prices);
    [("w", &variables.w)]
        .into_iter()
        .chain(variables.z.iter().map(|z| ("z", z)))
        .chain(threshold)
        .chain(answering)
        .chain(prices.filter(|_| function.scenario().low().is_some()))
        .map(|(name, value)| (name, value.to_string()))
        .collect()
}

/// (interval, weight) of the tiny items and then of the pieces, with equal neighbours joined.
fn joined(function: &WeightFunction<'_>, analysis: &Analysis) -> Vec<(String, Rational)> {
    // Where a may lie in a settled class, it divides only the sizes above those classes.
    let (scenario, f) = (function.scenario(), function.scenario().settled_end());
    let may_hold_a = f.clone() + scenario.y() > 1;
    let interval = |equal: &[Piece]| {
        let (lower, upper) = (&equal[0].lower, &equal[equal.len() - 1].upper);
        let (open, close) =
            (if *lower == End::A { '[' } else { '(' }, if *upper == End::A { ')' } else { ']' });
        let above =
            if may_hold_a && *lower == End::A { format!(" ∩ ({f}, 1]") } else { String::new() };
        (format!("{open}{lower}, {upper}{close}{above}"), equal[0].weight.clone())
    };
    let joins = |a: &Piece, b: &Piece| a.weight == b.weight && !(may_hold_a && b.upper == End::A);
    [(format!("(0, {}]", analysis.tiny().upper()), function.sand_density().clone())]
        .into_iter()
        .chain(function.pieces().chunk_by(joins).map(interval))
        .collect()
}

fn table(function: &WeightFunction<'_>, analysis: &Analysis) -> String {
    let values: String =
        variables(function).iter().map(|(name, value)| format!(", {name} = {value}")).collect();
    let mut rows = vec![vec!["size".into(), "weight".into(), "exactly".into()]];
    for (at, (interval, weight)) in joined(function, analysis).into_iter().enumerate() {
        let unit = if at == 0 { " · size" } else { "" };
        rows.push(vec![
            interval,
            format!("{:.9}{unit}", weight.to_f64()),
            format!("{weight}{unit}"),
        ]);
    }
    format!("scenario {}{values}\n{}\n", function.scenario(), columns(&rows, 2))
}

fn csv(function: &WeightFunction<'_>, analysis: &Analysis) -> String {
    let (scenario, tiny) = (function.scenario(), analysis.tiny().upper());
    let (x, y) = (scenario.x(), scenario.y());
    let s_and_t = match (scenario.is_ordinary(), analysis.reserves()) {
        (true, []) => String::new(),
        (true, _) => ",,".into(),
        (false, _) => format!(",{},{}", scenario.s(), scenario.t()),
    };
    let low = scenario.low().map_or(String::new(), |low| format!(",{low}"));
    let row = |lower: &End, upper: &End, kind, weight: &Rational| {
        format!("{x},{y},{lower},{upper},{kind},{weight},{:.12}{s_and_t}{low}\n", weight.to_f64())
    };
    let sand = row(&End::At(0.into()), &End::At(tiny.clone()), "density", function.sand_density());
    sand + &function
        .pieces()
        .iter()
        .map(|piece| row(&piece.lower, &piece.upper, "item", &piece.weight))
        .collect::<String>()
}

fn to_json(function: &WeightFunction<'_>, analysis: &Analysis) -> String {
    let piece = |piece: Piece| json!({ "lower": piece.lower.to_string(), "upper": piece.upper.to_string(), "weight": piece.weight.to_string() });
    let (scenario, tiny) = (function.scenario(), analysis.tiny().upper());
    let [s, t] =
        [scenario.s(), scenario.t()].map(|end| (!scenario.is_ordinary()).then(|| end.to_string()));
    let mut report = json!({
        "x": scenario.x().to_string(),
        "y": scenario.y().to_string(),
        "s": s,
        "t": t,
        "low": scenario.low(),
        "w": null,
        "z": function.variables().z().to_string(),
        "u": null,
        "v": null,
    });
    for (name, value) in variables(function) {
        report[name] = value.into();
    }
    report["tiny"] =
        json!({ "upper": tiny.to_string(), "density": function.sand_density().to_string() });
    report["weights"] = function.pieces().into_iter().map(piece).collect();
    format!("{report}\n")
}

/// Only numbers go in, so nothing needs escaping.
fn latex(function: &WeightFunction<'_>, analysis: &Analysis) -> String {
    let values: String =
        variables(function).iter().map(|(name, value)| format!(", ${name} = {value}$")).collect();
    let mut text = format!(
        "\\begin{{longtable}}{{lll}}\n\\caption{{Scenario ${}${values}}} \\\\\n",
        function.scenario()
    );
    text += "size & weight & exactly \\\\ \\hline\n";
    for (at, (interval, weight)) in joined(function, analysis).into_iter().enumerate() {
        let unit = if at == 0 { " \\cdot \\mathrm{size}" } else { "" };
        text += &format!("${interval}$ & ${:.9}{unit}$ & ${weight}{unit}$ \\\\\n", weight.to_f64());
    }
    let text = text.replace(" with ", "\\mbox{ with }").replace(" low$", "\\mbox{ low}$");
    text.replace('×', "\\times").replace('∩', "\\cap") + "\\end{longtable}\n"
}
