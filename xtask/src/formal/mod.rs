//! `cargo xtask formal`: the proof in Coq. `docs/formal.md` says what it shows.

mod audit;
mod faults;
mod five_thirds;
mod instance;
mod link;
mod planted;
mod project;

use std::path::PathBuf;

use anyhow::Result;
use instance::Instance;
use project::Project;

use crate::{
    tools,
    workspace::{names_in, root},
};

/// The modules whose theorems are the results for the repository.
const CONCLUSIONS: [&str; 8] = [
    "Checked",
    "Shipped",
    "five_thirds/AbsoluteRatio",
    "proof/LowerBound",
    "BothSides",
    "proof/Following",
    "judge/Judge",
    "judge/ExtractFiveThirds",
];

/// A small certificate with reserves, which Coq accepts and refuses in a moment.
const SMALL_WITH_RESERVES: &str = "crates/ah-certificate/tests/fixtures/version-3.ron";

/// Proves the given certificates, or with none the shipped ones and all else.
pub fn formal(given: &[PathBuf], thorough: bool) -> Result<()> {
    let given = given.iter().zip(1..).map(|(path, n)| Instance::read(path, format!("Given{n}")));
    let given = given.collect::<Result<Vec<_>>>()?;
    let shipped = shipped()?;
    let small = Instance::read(&root().join(SMALL_WITH_RESERVES), "SmallWithReserves".into())?;
    tools::ensure_coq()?;
    let project = Project::lay_out(shipped.iter().chain(&given).chain([&small]))?;
    if !given.is_empty() {
        return prove(&project, &given, &[], thorough);
    }

    project.make(project.written_modules())?;
    audit::refuse_holes(&project, project.written_modules())?;
    faults::expect_holes_found(&project)?;
    let quickest = shipped.iter().min_by_key(|instance| instance.certificate.scenarios.len());
    for instance in if thorough { Vec::from_iter(&shipped) } else { Vec::from_iter(quickest) } {
        faults::expect_damage_refused(&project, instance, faults::DAMAGES)?;
        if instance.has_reserves() {
            faults::expect_damage_refused(&project, instance, faults::RESERVE_DAMAGES)?;
        }
    }
    project.make(&[small.module()])?;
    faults::expect_damage_refused(&project, &small, faults::RESERVE_DAMAGES)?;
    faults::expect_tickets_checked(&project)?;
    link::follow_the_packer(&project)?;
    five_thirds::run_beside_the_packer(&project)?;
    prove(&project, &shipped, &CONCLUSIONS, thorough)
}

/// Shows that the theorems of these instances and further modules hold, and assume nothing.
fn prove(project: &Project, instances: &[Instance], further: &[&str], again: bool) -> Result<()> {
    let further = further.iter().map(|module| module.to_string());
    let modules: Vec<_> = instances.iter().map(Instance::module).chain(further).collect();
    project.make(&modules)?;
    println!("\n{}", audit::closed_theorems(project, &modules)?);
    if again {
        audit::check_again(project, &modules)?;
    }
    instances.iter().for_each(|instance| println!("{}", instance.summary()));
    Ok(())
}

/// Every file of `certificates/`. That of `record-2026` becomes the module `Record2026Certificate`.
fn shipped() -> Result<Vec<Instance>> {
    let folder = root().join("certificates");
    let read = |name: &String| {
        let mut letters = name.chars().filter(char::is_ascii_alphanumeric);
        let first = letters.next().unwrap_or_default().to_ascii_uppercase();
        let module = format!("{first}{}Certificate", String::from_iter(letters));
        Instance::read(&folder.join(format!("{name}.ron")), module)
    };
    names_in(&folder, ".ron")?.iter().map(read).collect()
}
