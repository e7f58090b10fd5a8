//! `cargo xtask regen-certificates`.

use std::{fmt::Display, process::Stdio};

use ah_certificate::{Certificate, Theorem, check};
use ah_core::{
    Fraction, ParameterSpec,
    parameters::{ClassSpec, TicketSpec, TinySpec},
};
use anyhow::{Context, Result, ensure};

use crate::{
    tools,
    workspace::{cargo, names_in, read, root, write_whole},
};

/// Proves each certificate from `certificates/inputs/`, and writes it and its copies or compares them.
pub fn regenerate(only_compare: bool) -> Result<()> {
    tools::ensure_gmp_can_build()?;
    let mut stale = Vec::new();
    for name in names_in(&root().join("certificates/inputs"), ".parameters.ron")? {
        let text = prove(&name)?;
        let certificate: Certificate = text.parse()?;
        let theorem = check(&certificate).with_context(|| format!("the proof of {name}"))?;
        println!("{name}: proved {}", certificate.claim.decimal_up(8));
        let permanent = &certificate.parameters.name;
        for (path, content) in [
            (format!("certificates/{name}.ron"), &text),
            (format!("crates/ah-certificate/builtin/{permanent}.ron"), &text),
            (format!("crates/ah-core/builtin/{permanent}.txt"), &table(&certificate.parameters)),
            (format!("crates/ah-core/builtin/{permanent}.bound.txt"), &bound(&theorem)),
        ] {
            let file = root().join(&path);
            if read(&file).is_ok_and(|present| present == *content) {
                continue;
            } else if only_compare {
                stale.push(path);
            } else {
                write_whole(&file, content)?;
                println!("wrote {path}");
            }
        }
    }
    ensure!(
        stale.is_empty(),
        "not what the inputs give: {}\nRun `cargo xtask regen-certificates`.",
        stale.join(", ")
    );
    Ok(())
}

fn prove(name: &str) -> Result<String> {
    let input = |kind| root().join(format!("certificates/inputs/{name}.{kind}"));
    let mut command = cargo("run --quiet --locked --package ah-cli -- prove --output -");
    command
        .arg("--parameters")
        .arg(input("parameters.ron"))
        .arg("--weights")
        .arg(input("weights.ron"));
    for option in ["fill", "credits"] {
        if input(option).exists() {
            command.arg(format!("--{option}")).arg(read(&input(option))?.trim());
        }
    }
    let output = command.stderr(Stdio::inherit()).output().context("cannot start cargo")?;
    ensure!(output.status.success(), "proving {name} failed");
    Ok(String::from_utf8(output.stdout)?)
}

/// A parameter set in the layout of `ah-core`'s built-in tables.
fn table(parameters: &ParameterSpec) -> String {
    let ParameterSpec { classes, tiny, reserves, .. } = parameters;
    let mut text = String::new();
    for ClassSpec { upper, containers, tickets, .. } in classes {
        text += &class_line(upper, containers, tickets.as_ref(), |c| (c.items, c.share.clone()));
    }
    let TinySpec { upper, containers, tickets, .. } = tiny;
    text +=
        &class_line(upper, containers, tickets.as_ref(), |c| (c.volume.clone(), c.share.clone()));
    if !reserves.is_empty() {
        text += &line("\n1/2", reserves.iter().map(|c| (&c.upper, &c.share)));
    }
    text
}

/// `upper type:share …`, and for a second mode ` | adds takes type:share …`.
fn class_line<C, Type: Display>(
    upper: &Fraction,
    plain: &[C],
    tickets: Option<&TicketSpec<C>>,
    pair: impl Fn(&C) -> (Type, Fraction),
) -> String {
    let plain = line(upper, plain.iter().map(&pair));
    let Some(TicketSpec { adds, takes, answering, .. }) = tickets else { return plain };
    line(format!("{} | {adds} {takes}", plain.trim_end()), answering.iter().map(&pair))
}

/// A theorem in the layout of `ah-core`'s built-in bounds.
fn bound(theorem: &Theorem) -> String {
    let credits = theorem.credits.iter().map(|c| (&c.above, &c.extra));
    let guard = theorem.fill.as_ref().map_or(String::new(), |fill| line(fill, credits));
    format!("{}\n{}\n{guard}", theorem.bound, theorem.additive_constant)
}

/// A line of either layout: `head key:value key:value …`.
fn line(head: impl Display, pairs: impl Iterator<Item = (impl Display, impl Display)>) -> String {
    let pairs: String = pairs.map(|(key, value)| format!(" {key}:{value}")).collect();
    format!("{head}{pairs}\n")
}

#[cfg(test)]
mod tests {
    use ah_core::Parameters;
    use ah_testkit::{repository_file, small_ticket_set};

    use super::table;

    #[test]
    fn a_table_is_what_the_library_reads() {
        let fixture = repository_file("crates/ah-core/tests/fixtures/tickets.txt");
        assert_eq!(table(small_ticket_set().spec()), fixture);
        for name in Parameters::builtin_names().map(Parameters::permanent_name) {
            let file = repository_file(&format!("crates/ah-core/builtin/{name}.txt"));
            assert_eq!(table(Parameters::builtin(name).unwrap().spec()), file, "{name}");
        }
    }
}
