//! A run as words, which `formal/judge/main.ml` reads.
//!
//! ```text
//! run   = GROUP LABEL list(class) list(reserve) (alone | guarded)
//! class = LOWER UPPER ("large" α₂ | "small" list(ITEMS SHARE) | "tiny" list(VOLUME SHARE))
//! reserve = LOWER UPPER SHARE
//! alone = "alone" list(SIZE BIN)
//! guarded = "guarded" RATE SLACK list(THRESHOLD EXTRA) BORROWS list(SIZE BIN COUNTED)
//! ```
//!
//! A list starts with its length. Sizes are fractions of a bin, and fractions are written `p/q`.

use std::fmt::{self, Display, Formatter};

use ah_core::{
    Fraction,
    parameters::{ClassSpec, ReserveSpec},
};

use crate::runs::{Guarding, Move, Run};

impl Display for Run {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { numbers, label, parameters, guard, moves } = self;
        let prefix = if guard.is_some() { "guard-" } else { "" };
        writeln!(f, "{prefix}{numbers} {label}")?;

        let tiny = parameters.tiny();
        let types = tiny.containers.iter().map(|c| pair(&c.volume, &c.share));
        let tiny = format!("{} tiny {}", pair(&Fraction::ZERO, &tiny.upper), list(types));
        writeln!(f, "{}", list(parameters.classes().iter().map(class).chain([tiny])))?;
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

fn class(class: &ClassSpec) -> String {
    let range = pair(&class.lower, &class.upper);
    if class.is_large() {
        return format!("{range} large {}", exact(&class.share(2)));
    }
    let types = class.containers.iter().map(|c| format!("{} {}", c.items, exact(&c.share)));
    format!("{range} small {}", list(types))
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
