//! `ah prove`.

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use ah_certificate::Certificate;
use ah_core::{Credit, Fraction};
use ah_prove::{Prover, Reweigh};
use anyhow::{Context, Result};

use super::{credits::Credits, cuts, judge, load_weights, note_changes, prover, scenario_name};
use crate::{
    output::{self, Output, tell},
    sets::Set,
    text::labelled,
};

const EXAMPLES: &str = "\
Examples:
  ah prove --parameters examples/harmonic-12.ron --output harmonic.ron
  ah prove --parameters paper --weights certificates/inputs/paper.weights.ron
  ah prove --parameters plain-2026 --fill 19/20 --output mine.ron
  ah prove --parameters guard --fill 9/10 --credits 1/3:1/20,1/2:1/4";

/// Prove a worst-case ratio for a parameter set
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A parameter file, a certificate, or paper, record or guard; a certificate's cuts and reserve scenarios are kept
    #[arg(short, long, value_name = "P", default_value = "paper")]
    parameters: String,
    /// A weight file, a certificate or a built-in name [default: find the best weights]
    #[arg(short, long, value_name = "W")]
    weights: Option<String>,
    /// Prove the bound of the guard at this fill, which runs the set without its reserves
    #[arg(long, value_name = "F")]
    fill: Option<Fraction>,
    /// The guard's credits, as THRESHOLD:EXTRA,... or none [default: the largest that leave the bound as it is]
    #[arg(long, value_name = "LIST", requires = "fill")]
    credits: Option<Credits>,
    /// Write the certificate here; - prints it instead of the summary
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let set = Set::load(&args.parameters)?;
    let file = args.output.as_deref().map(|path| Output::open(Some(path))).transpose()?;
    let credits = args.credits.clone().map_or_else(Vec::new, |given| given.0);
    let prover = prover(&set, args.fill.clone())?.with_credits(credits)?;
    let (weights, reweigh) = match &args.weights {
        Some(source) => (load_weights(source)?, Reweigh::Never),
        None => {
            let own = set.certificate();
            let boxes = own.as_ref().map(|own| own.weights().reserve_scenarios).unwrap_or_default();
            let found = prover.find_weights_from(&cuts(own.as_ref()), &boxes, &Fraction::ZERO);
            (found.map_err(judge)?, Reweigh::AsNeeded)
        }
    };
    let certificate = match args.credits {
        Some(_) => prover.prove(&weights),
        None => prover.prove_with_largest_credits(&weights, reweigh),
    };
    let certificate = certificate
        .map_err(judge)
        .with_context(|| args.weights.clone().unwrap_or(set.source.clone()))?;
    let has_reserves = !certificate.parameters.reserves.is_empty();
    if !has_reserves && !set.parameters.reserves().is_empty() {
        tell(
            "note",
            format_args!(
                "the guard reserves nothing, so this is about {} without its reserves",
                set.source
            ),
        );
    } else if let Some(source) = &args.weights {
        note_changes(
            source,
            &weights,
            &certificate.parameters,
            certificate.reserve_scenarios.len(),
        );
    }
    summarize_after(&certificate, prover, args.output.as_deref(), || {
        let Some(mut file) = file else { return Ok(()) };
        write!(file, "{certificate}")?;
        file.finish()
    })
}

/// Prints what a certificate claims, unless the certificate itself went to standard output.
pub fn summarize(certificate: &Certificate, prover: Prover, path: Option<&Path>) -> Result<()> {
    summarize_after(certificate, prover, path, || Ok(()))
}

/// The constant takes about as long as writing the certificate, so it is derived meanwhile.
fn summarize_after(
    certificate: &Certificate,
    prover: Prover,
    path: Option<&Path>,
    write: impl FnOnce() -> Result<()>,
) -> Result<()> {
    if path == Some(Path::new("-")) {
        return write();
    }
    let mut constant = Ok(Fraction::ZERO);
    rayon::in_place_scope(|scope| {
        scope.spawn(|_| constant = prover.additive_constant(&certificate.weights()));
        write()
    })?;
    // Its progress bar goes with it.
    drop(prover);
    output::write(None, summary(certificate, &constant?, path))
}

fn summary(certificate: &Certificate, constant: &Fraction, path: Option<&Path>) -> String {
    let Certificate { claim, fill, credits, parameters, scenarios, reserve_scenarios, .. } =
        certificate;
    let credits: Vec<_> = credits.iter().map(Credit::to_string).collect();
    let rows = [
        Some(("bound", format!("{claim} ≤ {}", claim.decimal_up(10)))),
        certificate.all_scenarios().find(|scenario| scenario.bound == *claim).map(|worst| {
            (
                "attained in",
                scenario_name(
                    (&worst.x, &worst.y),
                    worst.s.as_ref().zip(worst.t.as_ref()),
                    worst.low,
                ),
            )
        }),
        fill.as_ref().map(|fill| ("fill", fill.to_string())),
        (!credits.is_empty()).then(|| ("credits", credits.join(", "))),
        Some(("constant", format!("Ψ ≤ {}", constant.ceil()))),
        Some(("classes", format!("{} large and small", parameters.classes.len()))),
        parameters.has_tickets().then(|| {
            let listed = parameters.classes.iter().filter(|class| class.tickets.is_some()).count();
            let classes = listed + usize::from(parameters.tiny.tickets.is_some());
            (
                "tickets",
                format!("{classes} classes have two modes, and D = {}", parameters.trigger()),
            )
        }),
        Some(("scenarios", scenarios.len().to_string())),
        (!parameters.reserves.is_empty()).then(|| {
            let (classes, boxes) = (parameters.reserves.len(), reserve_scenarios.len());
            ("reserves", format!("{classes} classes, with {boxes} further scenarios"))
        }),
        path.map(|path| ("check it with", format!("ah verify {}", path.display()))),
    ];
    labelled(rows.into_iter().flatten())
}
