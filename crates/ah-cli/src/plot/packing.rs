//! A packing, bin by bin.

use std::path::Path;

use ah_core::{Fraction, Size};
use anyhow::{Context, Result};
use plotters::prelude::*;

use super::{Axis, COLOURS, picture};
use crate::{
    choice::Choice,
    guarantee,
    input::{self, with_sizes},
};

/// The bins of a packing, with the items coloured by size
#[derive(clap::Args)]
pub struct Args {
    /// Which instance of the file, counted from 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    instance: usize,
    /// Draw at most this many bins, taken at even steps
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..=1000))]
    bins: u64,
    #[command(flatten)]
    input: input::Args,
    #[command(flatten)]
    choice: Choice,
}

pub fn draw(args: &Args, output: Option<&Path>) -> Result<String> {
    args.input.keep_from(output)?;
    let (method, instances) = (args.choice.method(None)?, args.input.load()?);
    method
        .parameters_name()
        .iter()
        .try_for_each(|source| crate::output::keep_set_from(source, output))?;
    let loaded = instances.get(args.instance.wrapping_sub(1));
    let loaded = loaded.with_context(|| {
        format!("there is no instance {}: the input has {}", args.instance, instances.len())
    })?;
    let bins = loaded.sizes.pack(&method, || false)?;
    let portions: Vec<Fraction> = with_sizes!(loaded.sizes, |capacity, sizes| {
        sizes.iter().map(|size| size.to_fraction() / capacity.to_fraction()).collect()
    });
    let used = ah_job::count_bins(&bins);
    let step = used.div_ceil(args.bins).max(1);

    let kinds = ["above 1/2", "above 1/3", "above 1/10", "smaller"];
    let edges = [Fraction::HALF, Fraction::THIRD, Fraction::ONE / Fraction::from(10)];
    // Each drawn bin's blocks as (kind, top). Items too thin to see join their like.
    let mut stacks: Vec<Vec<(usize, f64)>> = vec![Vec::new(); used.div_ceil(step) as usize];
    for (bin, portion) in bins.iter().zip(&portions).filter(|(bin, _)| bin.0 % step == 0) {
        let (stack, kind, height) = (
            &mut stacks[(bin.0 / step) as usize],
            edges.partition_point(|edge| edge >= portion),
            portion.to_f64(),
        );
        let top = stack.last().map_or(0.0, |block| block.1) + height;
        stack.pop_if(|block| block.0 == kind && height < 0.01);
        stack.push((kind, top));
    }

    let name = loaded.instance.name.clone().unwrap_or_else(|| args.input.name());
    let shown = if step > 1 { format!(" (1 in {step} shown)") } else { String::new() };
    let title = format!("{} on {name}: {used} bins{shown}", guarantee::name(&method));
    let legend: Vec<_> = kinds.map(String::from).into_iter().zip(COLOURS).collect();
    let half = step as f64 / 2.0;
    let x = Axis("bin", -half..(stacks.len().max(1) as u64 * step) as f64 - half, 0);
    picture(&title, &legend, x, Axis("share of the capacity", 0.0..1.0, 1), |chart| {
        for (at, stack) in stacks.iter().enumerate() {
            let (middle, mut bottom) = (at as f64 * step as f64, 0.0);
            for &(kind, top) in stack {
                let corners = [
                    (middle - 0.85 * half, std::mem::replace(&mut bottom, top)),
                    (middle + 0.85 * half, top),
                ];
                chart.draw_series([
                    Rectangle::new(corners, COLOURS[kind].filled()),
                    Rectangle::new(corners, WHITE),
                ])?;
            }
        }
        Ok(())
    })
}
