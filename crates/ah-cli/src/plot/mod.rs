//! `ah plot`.

mod bounds;
mod packing;
mod page;
#[cfg(feature = "gmp")]
mod weights;

use std::{ops::Range, path::PathBuf};

use ah_core::{Fraction, parameters::Side};
use anyhow::Result;
use plotters::{coord::types::RangedCoordf64, prelude::*};

use crate::{output, text::printable};

const EXAMPLES: &str = "\
Examples:
  ah plot packing --capacity 30 examples/parcels.csv --output packing.svg
  ah plot weights --scenario 0.34 --output weights.svg
  ah plot bounds paper record --output bounds.svg";

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(230, 159, 0),
    RGBColor(204, 121, 167),
];
const FONT: &str = "sans-serif";

/// Draw a picture as SVG
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, subcommand_value_name = "KIND", subcommand_help_heading = "Kinds")]
pub struct Args {
    #[command(subcommand)]
    kind: Kind,
    /// Write to this file, whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(clap::Subcommand)]
enum Kind {
    Packing(Box<packing::Args>),
    /// A scenario's weight function
    Weights {
        /// The scenario that holds 1 − a = X
        #[arg(short, long, value_name = "X")]
        scenario: Fraction,
        /// With reserves, the scenario that also holds 1 − b = S, for 0 ≤ S ≤ X [default: X]
        #[arg(long, value_name = "S")]
        unreserved: Option<Fraction>,
        /// With tickets, the scenario in which this counter ends low: A or B [default: A]
        #[arg(long, value_name = "SIDE", value_parser = crate::sets::side)]
        low: Option<Side>,
        /// A parameter file, a certificate, or paper, record or guard
        #[arg(short, long, value_name = "P", default_value = "paper")]
        parameters: String,
        /// A weight file [default: the set's certificate, or the best weights]
        #[arg(short, long, value_name = "W")]
        weights: Option<String>,
    },
    /// The bound of every scenario of some certificates
    Bounds {
        /// Files or built-in names
        #[arg(value_name = "CERT", default_values = ["paper", "record"])]
        certificates: Vec<String>,
    },
}

pub fn run(args: &Args) -> Result<()> {
    let sources: Vec<_> = match &args.kind {
        Kind::Packing(_) => Vec::new(),
        Kind::Weights { parameters, weights, .. } => weights.iter().chain([parameters]).collect(),
        Kind::Bounds { certificates } => certificates.iter().collect(),
    };
    sources.iter().try_for_each(|source| output::keep_set_from(source, args.output.as_deref()))?;
    let svg = match &args.kind {
        Kind::Packing(packing) => packing::draw(packing, args.output.as_deref())?,
        #[cfg(feature = "gmp")]
        Kind::Weights { scenario, unreserved, low, parameters, weights } => {
            let point = crate::proving::weights::Point(scenario, unreserved.as_ref(), *low);
            weights::draw(parameters, weights.as_deref(), point)?
        }
        #[cfg(not(feature = "gmp"))]
        Kind::Weights { .. } => crate::needs_gmp()?,
        Kind::Bounds { certificates } => bounds::draw(certificates)?,
    };
    output::write(args.output.as_deref(), svg)
}

type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// An axis: its title, its range, and the decimals of its labels.
struct Axis(&'static str, Range<f64>, usize);

/// Draws the frame that the charts share, with a row of (label, colour) under the title.
fn picture(
    title: &str,
    legend: &[(String, RGBColor)],
    x: Axis,
    y: Axis,
    draw: impl FnOnce(&mut Chart<'_, '_>) -> Result<()>,
) -> Result<String> {
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (960, 480)).into_drawing_area();
        area.fill(&WHITE)?;
        area.draw(&Text::new(printable(title), (84, 14), (FONT, 24)))?;
        let mut left = 84;
        for (label, colour) in legend {
            area.draw(&Rectangle::new([(left, 48), (left + 14, 62)], colour.filled()))?;
            area.draw(&Text::new(printable(label), (left + 20, 49), (FONT, 18)))?;
            left += 50 + 8 * label.chars().count().min(200) as i32;
        }
        let mut chart = ChartBuilder::on(&area)
            .margin(14)
            .margin_top(76)
            .margin_right(28)
            .x_label_area_size(48)
            .y_label_area_size(70)
            .build_cartesian_2d(x.1, y.1)?;
        // Where labels are whole numbers, a mark between two gets none.
        let label = |places: usize| {
            move |value: &f64| {
                if places == 0 && value.fract() != 0.0 {
                    String::new()
                } else {
                    format!("{value:.places$}")
                }
            }
        };
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(RGBColor(230, 230, 230))
            .label_style((FONT, 16))
            .axis_desc_style((FONT, 18))
            .x_desc(x.0)
            .y_desc(y.0)
            .x_label_formatter(&label(x.2))
            .y_label_formatter(&label(y.2))
            .draw()?;
        draw(&mut chart)?;
        area.present()?;
    }
    Ok(svg)
}
