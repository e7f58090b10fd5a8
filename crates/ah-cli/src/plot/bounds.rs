//! The bound across scenarios.

use ah_certificate::{Certificate, ScenarioProof, check};
use ah_core::parameters::Side;
use anyhow::Result;
use plotters::prelude::*;

use super::{Axis, COLOURS, picture};
use crate::{Unproved, sets::load_certificate};

pub fn draw(sources: &[String]) -> Result<String> {
    let load = |source: &String| {
        let certificate = load_certificate(source)?;
        check(&certificate).map_err(|refusal| Unproved(format!("{source}: {refusal}")))?;
        Ok(certificate)
    };
    let certificates = sources.iter().map(load).collect::<Result<Vec<Certificate>>>()?;
    let labels = sources
        .iter()
        .zip(&certificates)
        .map(|(source, certificate)| format!("{source}: {}", certificate.claim.decimal_up(6)));
    let mut legend: Vec<_> = labels.zip(COLOURS.into_iter().cycle()).collect();
    if certificates.iter().any(|certificate| !certificate.reserve_scenarios.is_empty()) {
        legend.push(("pale: reserve scenarios".into(), RGBColor(200, 200, 200)));
    }
    let has_tickets = certificates.iter().any(|certificate| certificate.parameters.has_tickets());
    let thin = if has_tickets { " (thin: counter A is low)" } else { "" };
    let step = |s: &ScenarioProof| [&s.x, &s.y].map(|end| (end.to_f64(), s.bound.to_f64()));
    let bounds = certificates
        .iter()
        .flat_map(Certificate::all_scenarios)
        .map(|scenario| scenario.bound.to_f64().min(1e6));
    let (low, high) =
        bounds.fold((f64::MAX, 0.0_f64), |(low, high), bound| (low.min(bound), high.max(bound)));
    let margin = (0.06 * (high - low)).max(0.002);
    let x =
        Axis("1 − a: the largest room left beside an unmatched positive container", 0.0..0.5, 2);
    picture(
        &format!("The proved ratio is the highest bound of any scenario{thin}"),
        &legend,
        x,
        Axis("bound", low - margin..high + margin, 3),
        |chart| {
            for (certificate, (_, colour)) in certificates.iter().zip(&legend) {
                let pale = |scenario| PathElement::new(step(scenario), colour.mix(0.3));
                chart.draw_series(certificate.reserve_scenarios.iter().map(pale))?;
                for partition in certificate.scenarios.chunk_by(|a, b| a.y == b.x) {
                    let width = if partition[0].low == Some(Side::A) { 1 } else { 2 };
                    let steps = partition.iter().flat_map(step);
                    chart.draw_series(LineSeries::new(steps, colour.stroke_width(width)))?;
                }
            }
            Ok(())
        },
    )
}
