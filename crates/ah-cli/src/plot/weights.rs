//! A weight function.

use ah_weights::End;
use anyhow::Result;
use plotters::prelude::*;

use super::{Axis, COLOURS, picture};
use crate::proving::weights::{Point, each_function};

pub fn draw(parameters: &str, weights: Option<&str>, at: Point<'_>) -> Result<String> {
    let (mut svg, point) = (String::new(), at.0);
    each_function(parameters, weights, Some(at), |function, analysis| {
        let tiny = analysis.tiny().upper();
        let size = |end: &End| match end {
            End::At(size) => size.to_f64(),
            End::OneMinusA => point.to_f64(),
            End::A => (1.0 - point.to_f64()).max(function.scenario().settled_end().to_f64()),
        };
        let mut steps =
            vec![(0.0, 0.0), (tiny.to_f64(), tiny.to_f64() * function.sand_density().to_f64())];
        for piece in
            function.pieces().iter().filter(|piece| size(&piece.lower) < size(&piece.upper))
        {
            steps
                .extend([&piece.lower, &piece.upper].map(|end| (size(end), piece.weight.to_f64())));
        }
        let title = format!("Weights of {parameters} in scenario {}", function.scenario());
        let legend = [
            (format!("weight at 1 − a = {point}"), COLOURS[0]),
            ("weight = size".into(), RGBColor(170, 170, 170)),
        ];
        svg = picture(
            &title,
            &legend,
            Axis("item size", 0.0..1.0, 1),
            Axis("weight", 0.0..1.05, 1),
            |chart| {
                chart.draw_series(LineSeries::new([(0.0, 0.0), (1.0, 1.0)], legend[1].1))?;
                chart.draw_series(LineSeries::new(steps, COLOURS[0].stroke_width(2)))?;
                Ok(())
            },
        )?;
        Ok(())
    })?;
    Ok(svg)
}
