//! `ah verify`.

use ah_certificate::{Certificate, Theorem, WORK_LIMIT, check_within};
use anyhow::{Result, bail};
use serde_json::json;

use crate::{
    Unproved,
    output::{self, Style, progress, tell},
    sets::load_certificate,
};

/// Check certificates with the independent checker
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ah verify\n  ah verify certificates/paper.ron --format json")]
pub struct Args {
    /// Files or built-in names [default: all built-in certificates]
    #[arg(value_name = "CERT")]
    certificates: Vec<String>,
    /// What to print; JSON is a line per certificate
    #[arg(short, long, default_value = "summary")]
    format: Style,
    /// Refuse a certificate that takes more work than this
    #[arg(long, value_name = "UNITS", default_value_t = WORK_LIMIT)]
    work_limit: u64,
}

pub fn run(args: &Args) -> Result<()> {
    let builtin = || Certificate::builtin_names().map(String::from).collect();
    let sources: Vec<String> =
        if args.certificates.is_empty() { builtin() } else { args.certificates.clone() };
    let (mut unread, mut refused, mut written) = (0, 0, Ok(()));
    for source in &sources {
        let bar = progress("checking", None).with_message(source.clone());
        if !bar.is_hidden() {
            bar.enable_steady_tick(std::time::Duration::from_millis(200));
        }
        let outcome = load_certificate(source)
            .map(|certificate| (check_within(&certificate, args.work_limit), certificate));
        drop(bar);
        let fail = |count: &mut usize, reason: String| {
            *count += 1;
            tell("refused", &reason);
            if args.format == Style::Json {
                format!("{}\n", json!({ "valid": false, "source": source, "error": reason }))
            } else {
                String::new()
            }
        };
        let report = match outcome {
            Ok((Ok(theorem), certificate)) if args.format == Style::Json => {
                to_json(source, &certificate, &theorem)
            }
            Ok((Ok(theorem), _)) => {
                format!("{source}: valid, {} scenarios\n{theorem}\n", theorem.scenarios)
            }
            Ok((Err(refusal), _)) => fail(&mut refused, format!("{source}: {refusal}")),
            Err(error) => fail(&mut unread, format!("{error:#}")),
        };
        // A closed pipe must not hide a refusal, so all certificates are checked regardless.
        written = written.and_then(|()| output::write(None, report));
    }
    match (unread, refused) {
        (0, 0) => written,
        (0, _) => {
            Err(Unproved(format!("{refused} of {} certificates refused", sources.len())).into())
        }
        _ => bail!("{unread} of {} certificates could not be read", sources.len()),
    }
}

fn to_json(source: &str, certificate: &Certificate, theorem: &Theorem) -> String {
    let report = json!({
        "valid": true,
        "source": source,
        "version": certificate.version(),
        "algorithm": certificate.algorithm().name(),
        "bound": certificate.claim,
        "additive_constant": theorem.additive_constant,
        "fill": certificate.fill,
        "credits": certificate.credits,
        "parameters": certificate.parameters,
        "scenarios": certificate.scenarios,
        "reserve_scenarios": certificate.reserve_scenarios,
    });
    format!("{report}\n")
}
