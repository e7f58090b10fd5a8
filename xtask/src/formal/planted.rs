//! A copy of the packer with bugs in it, each of which the judge must catch.
//!
//! The copy is built once, and an environment variable switches one bug on.

use std::{
    env::consts::EXE_SUFFIX,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Result, ensure};

use crate::workspace::{cargo, files_under, read, root, run, write_if_changed};

const SWITCH: &str = "AH_PLANTED_BUG";
const PACKER: &str = "crates/ah-core/src/advanced/mod.rs";
const RESERVES: &str = "crates/ah-core/src/advanced/reserves.rs";
const TICKETS: &str = "crates/ah-core/src/advanced/tickets.rs";
const BUDGET: &str = "crates/ah-core/src/guard/budget.rs";
const GUARD: &str = "crates/ah-core/src/guard/fallback.rs";

/// An expression that stands once in a file, and a wrong one for its place.
pub struct Bug {
    pub effect: &'static str,
    file: &'static str,
    right: &'static str,
    wrong: &'static str,
}

pub const BUGS: &[Bug] = &[
    Bug {
        effect: "a type 2 container comes one too early",
        file: PACKER,
        right: "made + 1",
        wrong: "made",
    },
    Bug {
        effect: "a type 2 container passes over a negative bin",
        file: PACKER,
        right: "self.negative.take_fixed(self.layout.kinds[kind].partner_rank)",
        wrong: "None",
    },
    Bug {
        effect: "the second largest temporary container becomes type 2",
        file: PACKER,
        right: "temporaries.take(&least_room, capacity)",
        wrong: "let (room, bin) = temporaries.take(&least_room, capacity)?;
            if state.temporary == 0 { return Some(bin); }
            let second = temporaries.take(&least_room, capacity);
            temporaries.insert(room, bin);
            second",
    },
    Bug {
        effect: "a small container takes one item too many",
        file: PACKER,
        right: "self.layout.kinds[kind].items",
        wrong: "self.layout.kinds[kind].items + 1",
    },
    Bug {
        effect: "a tiny container closes on its limit, not above it",
        file: PACKER,
        right: "self.tiny_load > self.layout.kinds[self.open[0].kind].closes_above",
        wrong: "self.tiny_load >= self.layout.kinds[self.open[0].kind].closes_above",
    },
    Bug {
        effect: "an item is reserved one too early",
        file: RESERVES,
        right: "counts.reserved + 1",
        wrong: "counts.reserved",
    },
    Bug {
        effect: "a reserved item joins a small container",
        file: PACKER,
        right: "self.reserved_item(&size)",
        wrong: "self.match_huge(&size).unwrap_or_else(|| self.reserved_item(&size))",
    },
    Bug {
        effect: "a single large item passes over a reserved one",
        file: PACKER,
        right: "self.reserves.take(&size, capacity)",
        wrong: "None",
    },
    Bug {
        effect: "a class answers only above D, not on it",
        file: TICKETS,
        right: "parameters.spec().trigger().into()",
        wrong: "i128::from(parameters.spec().trigger()) + 1",
    },
    Bug {
        effect: "a class answers the counter of its own side",
        file: TICKETS,
        right: "side.other().index()",
        wrong: "side.index()",
    },
    Bug {
        effect: "an answer takes no tickets",
        file: TICKETS,
        right: "self.counters[counter.index()] += i128::from(change)",
        wrong: "self.counters[counter.index()] += i128::from(change.max(0))",
    },
    Bug {
        effect: "an answer takes from the counter of its own side",
        file: TICKETS,
        right: "self.changes[mode]",
        wrong: "(side, self.changes[mode].1)",
    },
    Bug {
        effect: "a large item completes a declared container of either mode, without a pick",
        file: PACKER,
        right: "self.tickets.pick(Side::B, &self.layout.modes_of[class])",
        wrong: "let modes = &self.layout.modes_of[class];
            let declared = modes.clone().find(|&mode| !self.modes[mode].declared.is_empty());
            declared.unwrap_or_else(|| self.tickets.pick(Side::B, modes))",
    },
    Bug {
        effect: "a small class picks for each item, not for each container",
        file: PACKER,
        right: "&mut self.open[class]",
        wrong: "if self.open[class].slot.is_some() {
                self.tickets.pick(Side::A, &self.layout.modes_of[class]);
            }
            &mut self.open[class]",
    },
    Bug {
        effect: "an item earns the credit of the next threshold",
        file: BUDGET,
        right: "self.thresholds.position(size)",
        wrong: "(self.thresholds.position(size) + 1).min(self.extras.len() - 1)",
    },
    Bug {
        effect: "the slack recovers at every even count",
        file: BUDGET,
        right: "diverted.is_power_of_two()",
        wrong: "diverted == 1 || diverted % 2 == 0",
    },
    Bug {
        effect: "Advanced Harmonic keeps a bin that the heuristic has claimed",
        file: GUARD,
        right: "self.advanced.withdraw_huge(&room, bin)",
        wrong: "",
    },
];

/// Builds `ah-trace` on the faulty copy, in a workspace of its own, and returns the program.
pub fn build() -> Result<PathBuf> {
    let folder = root().join("target/formal/planted");
    for package in ["crates/ah-core", "tools/ah-testkit", "tools/ah-trace"] {
        for file in files_under(&root().join(package))? {
            let file = format!("{package}/{file}");
            if !file.contains("/tests/") {
                write_if_changed(&folder.join(&file), &with_bugs(&file)?)?;
            }
        }
    }
    let manifest = read(&root().join("Cargo.toml"))?.replace(", \"xtask\"]", "]");
    write_if_changed(&folder.join("Cargo.toml"), &manifest)?;
    write_if_changed(&folder.join("Cargo.lock"), &read(&root().join("Cargo.lock"))?)?;
    run(cargo("build --quiet --offline --package ah-trace --target-dir target")
        .current_dir(&folder)
        .env("CARGO_PROFILE_DEV_OPT_LEVEL", "0")
        .env("RUSTFLAGS", "--cap-lints=allow"))?;
    Ok(folder.join(format!("target/debug/ah-trace{EXE_SUFFIX}")))
}

/// The faulty program with one bug at work.
pub fn switched_on(program: &Path, bug: &Bug) -> Command {
    let mut command = Command::new(program);
    command.env(SWITCH, bug.effect);
    command
}

fn with_bugs(file: &str) -> Result<String> {
    let mut text = read(&root().join(file))?;
    for Bug { effect, right, wrong, .. } in BUGS.iter().filter(|bug| bug.file == file) {
        ensure!(
            text.matches(right).count() == 1,
            "`{right}` no longer stands once in {file}: update xtask/src/formal/planted.rs"
        );
        let is_on = format!("std::env::var({SWITCH:?}).is_ok_and(|bug| bug == {effect:?})");
        text = text.replace(right, &format!("(if {is_on} {{ {wrong} }} else {{ {right} }})"));
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bug_has_its_place_in_the_source() {
        for bug in BUGS {
            assert!(with_bugs(bug.file).unwrap().contains(bug.effect));
        }
    }
}
