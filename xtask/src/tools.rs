//! Installing the programs that the tasks need.

use std::process::{Command, Stdio};

use anyhow::{Result, bail};

use crate::workspace::run;

/// What a task needs of the system.
struct Needs {
    purpose: &'static str,
    /// Each program, and the package that has it.
    programs: &'static [(&'static str, &'static str)],
    /// Each package manager that has those packages, and its words to install without asking.
    managers: &'static [(&'static str, &'static str)],
    /// What to do on any other system.
    elsewhere: &'static str,
}

const GMP: Needs = Needs {
    purpose: "building GMP",
    programs: &[("m4", "m4"), ("make", "make"), ("cc", "gcc"), ("cmp", "diffutils")],
    managers: &[
        ("apt-get", "install -y"),
        ("dnf", "install -y"),
        ("zypper", "install -y"),
        ("pacman", "-S --noconfirm"),
        ("apk", "add"),
    ],
    elsewhere: "on macOS: xcode-select --install",
};

/// The extracted judge needs no OCaml library but the standard one.
const COQ: Needs = Needs {
    purpose: "the formal proof",
    programs: &[("coqc", "coq"), ("ocamlopt", "ocaml"), ("make", "make")],
    managers: &[("apt-get", "install -y --no-install-recommends")],
    elsewhere: "with opam: opam install coq.8.16.1",
};

const PYTHON: Needs = Needs {
    purpose: "the Python package",
    programs: &[("python3", "python3")],
    managers: &[("apt-get", "install -y")],
    elsewhere: "any Python from 3.10 on will do, as python3 and with its module venv",
};

const RECIPES: Needs = Needs {
    purpose: "testing the recipes in the docs",
    programs: &[("jq", "jq"), ("tar", "tar")],
    managers: GMP.managers,
    elsewhere: "on macOS: brew install jq",
};

pub fn ensure_recipes_can_run() -> Result<()> {
    ensure(&RECIPES)
}

pub fn ensure_gmp_can_build() -> Result<()> {
    ensure(&GMP)
}

pub fn ensure_coq() -> Result<()> {
    ensure(&COQ)
}

/// Debian's Python makes environments only with a further package.
pub fn ensure_python() -> Result<()> {
    ensure(&PYTHON)?;
    let probe = Command::new("python3").args(["-c", "import ensurepip, venv"]).output()?;
    if probe.status.success() { Ok(()) } else { install(&PYTHON, &["python3-venv"]) }
}

fn ensure(needs: &Needs) -> Result<()> {
    let missing = needs.programs.iter().filter(|tool| !exists(tool.0)).map(|tool| tool.1);
    install(needs, &missing.collect::<Vec<_>>())
}

/// Installs what is missing if this user is root, and otherwise gives the command that does.
fn install(Needs { purpose, managers, elsewhere, .. }: &Needs, missing: &[&str]) -> Result<()> {
    if missing.is_empty() {
        return Ok(());
    }
    let packages = missing.join(" ");
    let Some((manager, install)) = managers.iter().find(|manager| exists(manager.0)) else {
        bail!("{purpose} needs these packages: {packages} ({elsewhere})");
    };
    if !Command::new("id").arg("-u").output().is_ok_and(|user| user.stdout == b"0\n") {
        bail!(
            "{purpose} needs more tools. Install them with:\n\n    sudo {manager} {install} {packages}\n"
        );
    }
    // A new Debian system has no package lists. If refreshing them fails, the old ones may still do.
    if *manager == "apt-get"
        && let Err(error) = run(Command::new(manager).arg("update"))
    {
        eprintln!("warning: {error}");
    }
    run(Command::new(manager)
        .args(install.split(' '))
        .args(missing)
        .env("DEBIAN_FRONTEND", "noninteractive"))
}

fn exists(program: &str) -> bool {
    Command::new(program)
        .arg("--version")
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
        .is_ok()
}
