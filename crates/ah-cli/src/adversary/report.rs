//! The three outputs of `ah adversary`.

use std::io::{self, Write};

use ah_core::Fraction;
use ah_instances::adversary::Moment;
use serde_json::json;

use super::Round;
use crate::{guarantee, text::columns};

const PLACES: u8 = 5;
const TITLES: [&str; 8] =
    ["construction", "algorithm", "items", "bins", "OPT", "floor", "forced", "proved ratio"];
const LEGEND: &str = "
floor: no online algorithm stays below it. forced: bins/OPT at the worst moment.
";
const ABOUT_CONSTANTS: &str = "\
*: a proof allows ratio · OPT bins plus a constant. The row says how much of that constant was used.
";

pub fn table(rounds: &[Round], out: &mut impl Write) -> io::Result<()> {
    let rows = [TITLES.map(String::from).into()].into_iter().chain(rounds.iter().map(row));
    write!(out, "{}{LEGEND}", columns(&Vec::from_iter(rows), 2))?;
    if rounds.iter().any(|round| round.beyond_ratio().is_some()) {
        write!(out, "{ABOUT_CONSTANTS}")?;
    }
    let absolute = rounds.iter().map(|round| round.construction).find(|it| it.is_absolute());
    absolute.map_or(Ok(()), |name| {
        writeln!(out, "{name}: its floor is for short inputs only, and says nothing of long ones.")
    })
}

fn row(round: &Round) -> Vec<String> {
    let worst = round.play.worst();
    vec![
        round.construction.to_string(),
        guarantee::name(round.method),
        worst.items.to_string(),
        worst.bins.to_string(),
        worst.optimum.to_string(),
        decimal_down(&round.construction.floor()),
        decimal_down(&worst.ratio()),
        proved(round),
    ]
}

/// Where the forced ratio is the higher, it says how much of the constant that takes.
fn proved(round: &Round) -> String {
    let guarantee = round.method.guarantee();
    let Some(ratio) = guarantee.ratio().map(|ratio| ratio.decimal_up(PLACES)) else {
        return "-".into();
    };
    let Some(beyond) = round.beyond_ratio() else { return ratio };
    let limit = guarantee.constant().map(|constant| format!(" of {}", constant.ceil()));
    format!("{ratio} * plus {}{} bins", beyond.decimal_up(1), limit.unwrap_or_default())
}

/// A lower bound must not be shown higher than it is.
fn decimal_down(number: &Fraction) -> String {
    let scale = Fraction::from(10_u64.pow(PLACES.into()));
    ((number * &scale).floor() / scale).decimal_up(PLACES)
}

pub fn json(rounds: &[Round], out: &mut impl Write) -> io::Result<()> {
    let batch = |moment: &Moment| {
        let Moment { size, items, bins, optimum, .. } = moment;
        json!({ "size": size.to_string(), "items": items, "bins": bins, "optimum": optimum })
    };
    let entry = |round: &Round| {
        let Round { construction, method, play } = round;
        json!({
            "construction": construction.name(),
            "absolute": construction.is_absolute(),
            "capacity": construction.capacity().to_string(),
            "algorithm": method.strategy().name(),
            "guarded": method.setup().guard().is_some(),
            "items": play.worst().items,
            "bins": play.worst().bins,
            "optimum": play.worst().optimum,
            "floor": construction.floor(),
            "forced": play.worst().ratio(),
            "guarantee": guarantee::json(method, None),
            "beyond_ratio": round.beyond_ratio(),
            "batches": Vec::from_iter(play.moments().iter().map(batch)),
        })
    };
    writeln!(out, "{}", json!({ "plays": Vec::from_iter(rounds.iter().map(entry)) }))
}

/// In the OR-Library layout, with an instance for each round.
pub fn inputs(rounds: &[Round], out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}", rounds.len())?;
    for Round { construction, method, play } in rounds {
        let (name, worst) = (guarantee::name(method).replace(' ', "-"), play.worst());
        writeln!(out, "{construction}-against-{name}")?;
        writeln!(out, "{} {} {}", construction.capacity(), worst.items, worst.optimum)?;
        play.sizes().try_for_each(|size| writeln!(out, "{size}"))?;
    }
    Ok(())
}
