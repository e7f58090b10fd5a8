//! A run as words, which `formal/judge/main.ml` reads.
//!
//! ```text
//! run   = GROUP LABEL list(mode) list(reserve) (alone | guarded)
//! mode  = LOWER UPPER plan ("only" | "plain" ADDS | "answering" TAKES)
//! plan  = "large" α₂ | "small" list(ITEMS SHARE) | "tiny" list(VOLUME SHARE)
//! reserve = LOWER UPPER SHARE
//! alone = "alone" list(SIZE BIN)
//! guarded = "guarded" RATE SLACK list(THRESHOLD EXTRA) BORROWS list(SIZE BIN COUNTED)
//! ```
//!
//! A list starts with its length. Sizes are fractions of a bin, and fractions are written `p/q`.

use std::fmt::{self, Display, Formatter};

use ah_core::{
    Fraction,
    parameters::{ClassSpec, Mode, ReserveSpec, TinySpec},
};

use crate::runs::{Guarding, Move, Run};

impl Display for Run {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { numbers, label, parameters, guard, moves } = self;
        let prefix = if guard.is_some() { "guard-" } else { "" };
        writeln!(f, "{prefix}{numbers} {label}")?;

        let modes = parameters.classes().iter().flat_map(listed_modes);
        writeln!(f, "{}", list(modes.chain(tiny_modes(parameters.tiny()))))?;
        writeln!(f, "{}", list(parameters.reserves().iter().map(reserve)))?;

        let answer = |m: &Move| format!("{} {}", exact(&m.size), m.bin);
        let Some(Guarding { settings, credits, borrows }) = guard else {
            return writeln!(f, "alone {}", list(moves.iter().map(answer)));
        };
        writeln!(
            f,
            "guarded {} {} {borrows} {}",
            pair(&(Fraction::ONE / settings.fill()), &settings.slack().into()),
            list(credits.iter().map(|credit| pair(&credit.above, &credit.extra))),
            list(moves.iter().map(|m| format!("{} {}", answer(m), m.counted)))
        )
    }
}

fn listed_modes(class: &ClassSpec) -> Vec<String> {
    modes(&pair(&class.lower, &class.upper), class.modes().collect(), |types| {
        if class.is_large() {
            let paired = types.iter().find(|c| c.items == 2);
            return format!("large {}", exact(paired.map_or(&Fraction::ZERO, |c| &c.share)));
        }
        format!("small {}", list(types.iter().map(|c| format!("{} {}", c.items, exact(&c.share)))))
    })
}

fn tiny_modes(tiny: &TinySpec) -> Vec<String> {
    modes(&pair(&Fraction::ZERO, &tiny.upper), tiny.modes().collect(), |types| {
        format!("tiny {}", list(types.iter().map(|c| pair(&c.volume, &c.share))))
    })
}

/// The only mode of the class with this range, or its plain and its answering one.
fn modes<C>(range: &str, modes: Vec<Mode<'_, C>>, plan: impl Fn(&[C]) -> String) -> Vec<String> {
    let write = |(mode, role): (&Mode<'_, C>, _)| match modes.len() {
        1 => format!("{range} {} only", plan(mode.containers)),
        _ => format!("{range} {} {role} {}", plan(mode.containers), mode.change.unsigned_abs()),
    };
    modes.iter().zip(["plain", "answering"]).map(write).collect()
}

fn reserve(class: &ReserveSpec) -> String {
    format!("{} {}", pair(&class.lower, &class.upper), exact(&class.share))
}

fn exact(number: &Fraction) -> String {
    format!("{}/{}", number.as_rbig().numerator(), number.as_rbig().denominator())
}

fn pair(first: &Fraction, second: &Fraction) -> String {
    format!("{} {}", exact(first), exact(second))
}

fn list(elements: impl Iterator<Item = String>) -> String {
    let elements: Vec<_> = elements.collect();
    format!("{} {}", elements.len(), elements.join(" "))
}
