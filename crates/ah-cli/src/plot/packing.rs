//! A plan as a picture: a bar for each pattern.

use std::path::Path;

use anyhow::Result;
use plotters::style::RGBColor;

use super::page::{Mark, Page};
use crate::{
    choice::Choice,
    guarantee, input, pack,
    plan::{Label, Pattern, Plan, Section},
    text::counted,
};

/// Light enough for black letters. Pieces take them in turn, in the order of the input.
const TINTS: [RGBColor; 6] = [
    RGBColor(158, 202, 235),
    RGBColor(245, 196, 120),
    RGBColor(150, 214, 190),
    RGBColor(228, 180, 208),
    RGBColor(243, 235, 150),
    RGBColor(238, 168, 135),
];
/// A caption names so many kinds of piece at most.
const MOST_NAMED: usize = 12;

/// The patterns of a packing, with their pieces, repeats and offcuts
#[derive(clap::Args)]
pub struct Args {
    /// Which instance of the file, counted from 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    instance: usize,
    /// Draw at most this many patterns, the most used ones
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..=1000))]
    bins: u64,
    #[command(flatten)]
    input: input::Args,
    #[command(flatten)]
    choice: Choice,
}

pub fn draw(args: &Args, output: Option<&Path>) -> Result<String> {
    args.input.keep_from(output)?;
    let method = args.choice.method(None)?;
    method.parameters_name().map_or(Ok(()), |set| crate::output::keep_set_from(set, output))?;
    let (plan, name) = pack::plan(&args.input, &method, args.instance)?;
    let bins: u64 = plan.sections.iter().map(Section::bins).sum();
    let all: Vec<_> = plan.sections.iter().flat_map(|section| &section.patterns).collect();
    let mut most_used = Vec::from_iter(0..all.len());
    most_used.sort_by_key(|&at| std::cmp::Reverse(all[at].repeats));
    let rest = most_used.split_off(all.len().min(args.bins as usize));
    most_used.sort_unstable();

    let mut page = Page::default();
    let source = name.clone().unwrap_or_else(|| args.input.name());
    page.title(&format!("{} on {source}: {bins} bins", guarantee::name(&method)));
    page.note(&format!("{}, capacity {}", counted(all.len() as u64, "pattern"), plan.stock));
    if !rest.is_empty() {
        let (more, bins) = (rest.len() as u64, rest.iter().map(|&at| all[at].repeats).sum());
        let (more, bins) = (counted(more, "pattern"), counted(bins, "bin"));
        page.note(&format!("Not shown: {more} for {bins}. `ah pack --format plan` has all."));
    }
    let mut first = 0;
    for section in &plan.sections {
        let shown =
            (first..).zip(&section.patterns).filter(|it| most_used.binary_search(&it.0).is_ok());
        let mut heading = section.title.as_ref().filter(|&title| Some(title) != name.as_ref());
        for (at, pattern) in shown {
            if let Some(title) = heading.take() {
                page.heading(&format!("{title}: {}", counted(section.bins(), "bin")));
            }
            draw_pattern(&mut page, at + 1, pattern, section, &plan);
        }
        first += section.patterns.len();
    }
    let left_out: u64 = plan.sections.iter().flat_map(|it| &it.left_out).map(|it| it.1).sum();
    if left_out > 0 {
        page.heading(&format!("Left out: {}", counted(left_out, "piece")));
    }
    page.svg()
}

fn draw_pattern(page: &mut Page, number: usize, pattern: &Pattern, section: &Section, plan: &Plan) {
    let (bins, offcut) = (counted(pattern.repeats, "bin"), plan.notation.write(&pattern.offcut));
    let marks = pattern.pieces.iter().map(|&(at, count)| {
        let piece = &section.pieces[at];
        let share = (&piece.size / &section.capacity).to_f64();
        let lines = [&piece.label.name[..], &piece.label.size];
        Mark { share, count, tint: TINTS[at % TINTS.len()], lines }
    });
    let sides = [format!("#{number}"), bins, "offcut".into(), offcut];
    if page.bar(&sides, marks) {
        return;
    }
    let named = pattern.pieces.iter().take(MOST_NAMED).map(|&(at, count)| {
        let Label { name, size } = &section.pieces[at].label;
        format!("{count} × {size} {name}").trim_end().to_owned()
    });
    let others: u64 = pattern.pieces.iter().skip(MOST_NAMED).map(|piece| piece.1).sum();
    let others = (others > 0).then(|| format!("and {others} more"));
    page.caption(&Vec::from_iter(named.chain(others)).join(", "));
}
