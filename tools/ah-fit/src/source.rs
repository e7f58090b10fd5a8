//! A model as the Rust source that `ah-core` holds.

use std::fmt::Write;

use ah_core::fitting::{Model, Network};
use anyhow::{Context, Result, ensure};

const HEAD: &str = "\
//! The fitted model. `cargo xtask fit-adaptive` writes this file.

use super::{Model, Network};

/// The model that `adaptive` packs with.
#[allow(clippy::approx_constant, reason = \"a weight may resemble one by chance\")]
#[rustfmt::skip]
pub static MODEL: Model = Model {
    knobs: [
";

/// The weights are rounded to three places.
pub fn source(model: &Model) -> Result<String> {
    let mut text = String::from(HEAD);
    for weights in &model.knobs {
        write_rows(&mut text, "", weights)?;
    }
    writeln!(text, "    ],\n    networks: Some([")?;
    for network in model.networks.as_ref().context("the model has no networks")? {
        let Network { context, features, hidden, bias, output } = network;
        writeln!(text, "      Network {{")?;
        write_rows(&mut text, "context: ", context)?;
        write_rows(&mut text, "features: ", features)?;
        write_rows(&mut text, "hidden: ", hidden)?;
        writeln!(
            text,
            "        bias: {},\n        output: {},\n      }},",
            row(bias)?,
            row(output)?
        )?;
    }
    Ok(text + "    ]),\n};\n")
}

fn write_rows<const N: usize>(text: &mut String, label: &str, rows: &[[f32; N]]) -> Result<()> {
    writeln!(text, "        {label}[")?;
    for weights in rows {
        writeln!(text, "            {},", row(weights)?)?;
    }
    Ok(writeln!(text, "        ],")?)
}

fn row(weights: &[f32]) -> Result<String> {
    ensure!(weights.iter().all(|weight| weight.is_finite()), "the fit has diverged");
    let weights: Vec<_> = weights.iter().map(|weight| format!("{weight:6.3}")).collect();
    Ok(format!("[{}]", weights.join(", ")))
}
