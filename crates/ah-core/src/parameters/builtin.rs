//! The parameter sets that ship with the crate.
//!
//! `cargo xtask regen-certificates` writes two files for each into `builtin/`. A line of the table
//! is a class: its upper boundary, then its containers as `items:share`. Then comes the tiny class,
//! with `volume:share`. A class of two modes goes on after ` | ` with its amounts c and d, and the
//! answering containers. After a blank line a set may have its reserve classes, as 1/2 and then each
//! `upper:share`. The bound has a line each for R and Ψ. For the guard a third line holds the fill,
//! then the credits as `above:extra`.

use std::{str::FromStr, sync::OnceLock};

use super::{ClassSpec, ParameterSpec, Parameters, ReserveSpec, TinySpec};
use crate::{Bound, Credit, Fraction, State};

/// A set as text, and as it is parsed on first use.
struct Set {
    permanent_name: &'static str,
    table: &'static str,
    bound: &'static str,
    parsed: OnceLock<Option<(Parameters, Bound)>>,
}

macro_rules! set {
    ($name:literal) => {
        Set {
            permanent_name: $name,
            table: include_str!(concat!("../../builtin/", $name, ".txt")),
            bound: include_str!(concat!("../../builtin/", $name, ".bound.txt")),
            parsed: OnceLock::new(),
        }
    };
}

static SETS: [Set; 7] = [
    set!("paper"),
    set!("record-2026"),
    set!("record-2026b"),
    set!("record-2026c"),
    set!("guard-2026"),
    set!("guard-2026b"),
    set!("plain-2026"),
];

/// The names that move on when a better set ships, and what they have stood for, the present set first.
const MOVING: &[(&str, &[&str])] = &[
    ("record", &["record-2026c", "record-2026b", "record-2026"]),
    ("guard", &["guard-2026b", "guard-2026"]),
];

impl Parameters {
    /// The paper's set (appendix A), with ratio 1.57829.
    pub fn paper() -> Self {
        Self::shipped("paper")
    }

    /// The set with the lowest ratio that ships with this release. To resume a state that an earlier
    /// release saved with it, see [`Parameters::former`].
    pub fn record() -> Self {
        Self::shipped("record")
    }

    /// The set that this release has tuned for the guard's default fill, and the guard's default set. To
    /// resume a state that an earlier release saved with it, see [`Parameters::former`].
    pub fn guard() -> Self {
        Self::shipped("guard")
    }

    fn shipped(name: &str) -> Self {
        Self::builtin(name).expect("a test loads every built-in set")
    }

    /// The permanent name that `record` or `guard` stands for. Any other name is returned as it is.
    pub fn permanent_name(name: &str) -> &str {
        MOVING.iter().find(|moving| moving.0 == name).map_or(name, |moving| moving.1[0])
    }

    /// The built-in set of this name.
    pub fn builtin(name: &str) -> Option<Self> {
        let set = SETS.iter().find(|set| set.permanent_name == Self::permanent_name(name))?;
        Some(set.parsed()?.0.clone())
    }

    /// The set that `record` or `guard` stood for when a state was saved, if the name has moved on
    /// since. A stream cannot change its set, so the state needs this one, and has its guarantee.
    pub fn former(name: &str, state: &State) -> Option<Self> {
        let (_, sets) = MOVING.iter().find(|moving| moving.0 == name)?;
        let mut former = sets[1..].iter().filter_map(|name| Self::builtin(name));
        former.find(|set| state.0.settings.has_parameters(set))
    }

    /// What the certificate of a built-in set proves, if one has these classes. Names do not count.
    ///
    /// ```
    /// let bound = ah_core::Parameters::paper().builtin_bound().unwrap();
    /// assert_eq!(bound.ratio.decimal_up(8), "1.57828956");
    /// ```
    pub fn builtin_bound(&self) -> Option<Bound> {
        // Counting lines spares parsing the sets that cannot be meant.
        let alike = SETS.iter().filter(|set| {
            set.table.lines().take_while(|line| !line.is_empty()).count()
                == self.classes().len() + 1
        });
        let (_, bound) = alike.filter_map(Set::parsed).find(|(other, _)| self.packs_like(other))?;
        Some(bound.clone())
    }

    /// The names that [`Parameters::builtin`] knows.
    pub fn builtin_names() -> impl Iterator<Item = &'static str> {
        SETS.iter().map(|set| set.permanent_name).chain(MOVING.iter().map(|moving| moving.0))
    }
}

impl Set {
    fn parsed(&self) -> Option<&(Parameters, Bound)> {
        let parse = || {
            let parameters = Parameters::new(read_table(self.permanent_name, self.table)?).ok()?;
            Some((parameters, read_bound(self.bound)?))
        };
        self.parsed.get_or_init(parse).as_ref()
    }
}

fn read_bound(text: &str) -> Option<Bound> {
    let mut lines = text.lines();
    let alone = Bound::new(lines.next()?.parse().ok()?, lines.next()?.parse().ok()?);
    let Some(line) = lines.next() else { return Some(alone) };
    let (fill, credits) = read_row(line)?;
    let credits = credits.into_iter().map(|(above, extra)| Credit::new(above, extra));
    Some(alone.guarded(fill, credits.collect()))
}

fn read_table(name: &str, table: &str) -> Option<ParameterSpec> {
    let (table, reserves) = table.split_once("\n\n").unwrap_or((table, "1/2"));
    let mut lines = table.lines().rev();
    let tiny = read_tiny(lines.next()?)?;
    let mut classes = Vec::<ClassSpec>::new();
    for line in lines {
        let lower = classes.last().map_or(&tiny.upper, |below| &below.upper);
        classes.push(read_class(lower.clone(), line)?);
    }
    let (mut lower, reserves) = read_row::<Fraction, Fraction>(reserves.trim_end())?;
    let reserves = reserves.into_iter().map(|(upper, share)| {
        ReserveSpec::new(std::mem::replace(&mut lower, upper.clone()), upper, share)
    });
    Some(ParameterSpec::new(name, classes, tiny).with_reserves(reserves.collect()))
}

fn read_tiny(line: &str) -> Option<TinySpec> {
    let mut modes = line.split(" | ");
    let (upper, containers) = read_row(modes.next()?)?;
    let tiny = TinySpec::new(upper, containers);
    let Some(second) = modes.next() else { return Some(tiny) };
    let (adds, rest) = second.split_once(' ')?;
    let (takes, answering) = read_row(rest)?;
    Some(tiny.with_tickets((adds.parse().ok()?, takes), answering))
}

fn read_class(lower: Fraction, line: &str) -> Option<ClassSpec> {
    let mut modes = line.split(" | ");
    let (upper, containers) = read_row(modes.next()?)?;
    let class = ClassSpec::new(lower, upper, containers);
    let Some(second) = modes.next() else { return Some(class) };
    let (adds, rest) = second.split_once(' ')?;
    let (takes, answering) = read_row(rest)?;
    Some(class.with_tickets((adds.parse().ok()?, takes), answering))
}

/// A number, and the pairs after it.
fn read_row<Head: FromStr, Key: FromStr>(line: &str) -> Option<(Head, Vec<(Key, Fraction)>)> {
    let mut words = line.split(' ');
    let first = words.next()?.parse().ok()?;
    let pairs = words.map(|pair| {
        let (left, right) = pair.split_once(':')?;
        Some((left.parse().ok()?, right.parse().ok()?))
    });
    Some((first, pairs.collect::<Option<_>>()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `cargo xtask regen-certificates` is held to the same file.
    #[test]
    fn a_table_carries_tickets() {
        let table = ah_testkit::repository_file("crates/ah-core/tests/fixtures/tickets.txt");
        let read = Parameters::new(read_table("tickets", &table).unwrap()).unwrap();
        // The test kit links another copy of this crate, so the two sets differ in type.
        assert_eq!(format!("{read:?}"), format!("{:?}", ah_testkit::small_ticket_set()));
    }
}
