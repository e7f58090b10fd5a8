//! The checks can fail: Coq gets false certificates, and the audit gets proofs with holes.

use ah_certificate::{Certificate, Refusal, ScenarioProof, check};
use ah_core::{Fraction, parameters::Side};
use anyhow::{Context, Result, bail, ensure};

use super::{Instance, Project, audit};
use crate::workspace::{output_of, root};

/// A fault, and the function that makes it.
type Damage = (&'static str, fn(&mut Instance) -> Result<()>);

/// These bypass the Rust checker, which would refuse them first.
pub const DAMAGES: &[Damage] = &[
    ("its claim lowered in the last place", lower_claim),
    ("its constant halved", halve_constant),
    ("a share changed in a heaviest bin's class", change_share),
    ("a scenario dropped", drop_scenario),
];

/// The same for a certificate with reserves.
pub const RESERVE_DAMAGES: &[Damage] = &[
    ("a reserve scenario dropped", drop_reserve_scenario),
    ("a reserve share changed", change_reserve_share),
];

/// The same for a certificate with tickets.
const TICKET_DAMAGES: &[Damage] = &[
    ("an amount changed in a heaviest bin's class", change_amount),
    ("a positive price on the counter that is not low", swap_low_counters),
    ("a scenario for a low A dropped", |instance| drop_scenario_of(instance, Side::A)),
    ("a scenario for a low B dropped", |instance| drop_scenario_of(instance, Side::B)),
];

/// A small certificate with tickets, which Coq accepts and refuses in a moment.
const SMALL_WITH_TICKETS: &str = "crates/ah-certificate/tests/fixtures/version-4.ron";

/// Coq compiles each of these.
const HOLES: [(&str, &str); 3] = [
    ("an admitted proof", "Theorem hole : False.\nAdmitted.\n"),
    ("an axiom", "Axiom absurd : False.\nTheorem hole : False.\nProof. exact absurd. Qed.\n"),
    (
        "an unchecked recursion",
        "Unset Guard Checking.\nFixpoint loop (n : nat) : False := loop n.\n\
         Theorem hole : False.\nProof. exact (loop 0). Qed.\n",
    ),
];

pub fn expect_damage_refused(
    project: &Project,
    instance: &Instance,
    damages: &[Damage],
) -> Result<()> {
    for (fault, damage) in damages {
        let what = format!("{} with {fault}", instance.place);
        let mut damaged = instance.clone();
        damage(&mut damaged).context(what.clone())?;
        match output_of(&mut project.scratch("scratch/Damaged", &damaged.source()?)?) {
            Ok(_) => bail!("Coq accepts {what}"),
            // Coq names the equation that it could not compute. Any other error shows nothing.
            Err(error) if error.to_string().contains("\"check bits data") => {}
            Err(error) => return Err(error.context(what)),
        }
        println!("Coq refuses {what}.");
    }
    Ok(())
}

/// Coq accepts the small certificate with tickets, and refuses each damage to it.
pub fn expect_tickets_checked(project: &Project) -> Result<()> {
    let small = Instance::read(&root().join(SMALL_WITH_TICKETS), "SmallWithTickets".into())?;
    output_of(&mut project.scratch(&format!("scratch/{}", small.name), &small.source()?)?)
        .with_context(|| format!("Coq refuses {} undamaged", small.place))?;
    expect_damage_refused(project, &small, TICKET_DAMAGES)
}

pub fn expect_holes_found(project: &Project) -> Result<()> {
    for (hole, text) in HOLES {
        let module = ["scratch/Holed".to_owned()];
        output_of(&mut project.scratch(&module[0], text)?)?;
        let says = |error: Option<anyhow::Error>, words| {
            error.is_some_and(|error| error.to_string().starts_with(words))
        };
        ensure!(
            says(audit::closed_theorems(project, &module).err(), "a final theorem rests")
                && says(audit::refuse_holes(project, &module).err(), "the proof has a hole"),
            "the audit misses {hole}"
        );
        println!("The audit refuses {hole}.");
    }
    Ok(())
}

fn lower_claim(instance: &mut Instance) -> Result<()> {
    instance.certificate.claim = &instance.certificate.claim - Instance::step();
    Ok(())
}

fn halve_constant(instance: &mut Instance) -> Result<()> {
    instance.constant = (&instance.constant * Fraction::HALF).floor();
    Ok(())
}

/// Moves a tenth of a share to another type, in each mode. The shares still sum to 1, and the constant is given
/// room, so that it is the weights that fail.
fn change_share(instance: &mut Instance) -> Result<()> {
    let Certificate { parameters, scenarios, .. } = &mut instance.certificate;
    let mut items = heaviest_first(scenarios).flat_map(|scenario| &scenario.heaviest.items);
    let class = items.find_map(|item| {
        let mut classes = parameters.classes.iter();
        classes.position(|class| class.lower == item.above && class.containers.len() > 1)
    });
    let class = class.context("no heaviest bin has a class of two types")?;
    let class = &mut parameters.classes[class];
    let answering = class.tickets.as_mut().map(|tickets| &mut tickets.answering);
    for containers in answering.into_iter().chain([&mut class.containers]) {
        if let [first, .., last] = &mut containers[..] {
            let moved = &last.share / Fraction::from(10);
            (first.share, last.share) = (&first.share + &moved, &last.share - &moved);
        }
    }
    instance.constant = &instance.constant * Fraction::from(10);
    Ok(())
}

fn drop_scenario(instance: &mut Instance) -> Result<()> {
    let scenarios = &mut instance.certificate.scenarios;
    scenarios.remove(scenarios.len() / 2);
    Ok(())
}

/// Reserve scenarios may overlap, so this drops the first that the Rust checker cannot do without.
fn drop_reserve_scenario(instance: &mut Instance) -> Result<()> {
    let without = |place| {
        let mut certificate = instance.certificate.clone();
        certificate.reserve_scenarios.remove(place);
        certificate
    };
    let mut damaged = (0..instance.certificate.reserve_scenarios.len()).map(without);
    let uncovered = damaged
        .find(|certificate| matches!(fault_of(certificate), Some(Refusal::ReserveCover { .. })));
    instance.certificate = uncovered.context("no reserve scenario is needed")?;
    Ok(())
}

/// Reserves every item of the lowest reserve class. They then weigh 1 where they may be unmatched.
fn change_reserve_share(instance: &mut Instance) -> Result<()> {
    let lowest = instance.certificate.parameters.reserves.first_mut().context("no reserves")?;
    lowest.share = Fraction::ONE;
    Ok(())
}

/// Sets an amount to 0 for which a heaviest bin's item has a negative fee, so that it weighs more.
/// The constant is given room, so that it is the weights that fail.
fn change_amount(instance: &mut Instance) -> Result<()> {
    let Certificate { parameters, scenarios, .. } = &mut instance.certificate;
    let favoured = heaviest_first(scenarios).find_map(|scenario| {
        let prices = scenario.prices.as_ref().map(|(a, b)| [a, b])?;
        scenario.heaviest.items.iter().find_map(|item| {
            let class = parameters.classes.iter().position(|class| class.lower == item.above)?;
            let mode = parameters.classes[class].modes().position(|mode| {
                let price = prices[mode.counter.index()];
                mode.change != 0 && price.cmp(&Fraction::ZERO) == mode.change.cmp(&0)
            })?;
            Some((class, mode))
        })
    });
    let (class, mode) = favoured.context("no heaviest bin has an item with a negative fee")?;
    if let Some(tickets) = &mut parameters.classes[class].tickets {
        *[&mut tickets.adds, &mut tickets.takes][mode] = 0;
    }
    instance.constant = &instance.constant * Fraction::from(10);
    Ok(())
}

/// Gives the scenarios for a low A to a low B, and the other way round. They still cover every run,
/// and no weight and no term of Ψ changes. So only the sign of a price can be refused.
fn swap_low_counters(instance: &mut Instance) -> Result<()> {
    let Certificate { scenarios, reserve_scenarios, .. } = &mut instance.certificate;
    let mut prices = scenarios.iter().flat_map(|scenario| &scenario.prices);
    ensure!(prices.any(|(a, b)| *a.max(b) > Fraction::ZERO), "no price is positive");
    for scenario in scenarios.iter_mut().chain(reserve_scenarios) {
        scenario.low = scenario.low.map(Side::other);
    }
    Ok(())
}

/// The scenarios of the other side still cover the values that this one had.
fn drop_scenario_of(instance: &mut Instance, low: Side) -> Result<()> {
    let scenarios = &mut instance.certificate.scenarios;
    let own = Vec::from_iter((0..scenarios.len()).filter(|&n| scenarios[n].low == Some(low)));
    scenarios.remove(*own.get(own.len() / 2).context("no scenario has that condition")?);
    Ok(())
}

fn heaviest_first(scenarios: &[ScenarioProof]) -> impl Iterator<Item = &ScenarioProof> {
    let mut scenarios = Vec::from_iter(scenarios);
    scenarios.sort_by(|a, b| b.bound.cmp(&a.bound));
    scenarios.into_iter()
}

/// Why the Rust checker refuses a certificate, whichever counter is low.
fn fault_of(certificate: &Certificate) -> Option<Refusal> {
    match check(certificate).err()? {
        Refusal::WhereLow { refusal, .. } => Some(*refusal),
        refusal => Some(refusal),
    }
}
