//! Checking, packaging and timing the Python package, in environments under `target/python/`.

use std::{
    env::{self, consts},
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};

use crate::{
    tools,
    workspace::{cargo, names_in, read, root, run, write_whole},
};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Job {
    /// Run ruff, mypy, stubtest and pytest
    Check,
    /// Test it in torch, torchdata, datasets and Grain, which take about 6 GB
    Train,
    /// Install the wheel, the sdist and the last commit in fresh environments, and run the example
    Install,
    /// Time a release build beside seqpacker and lightbinpack
    Bench,
    /// Time a release build's pack_dataset beside TRL's
    BenchTrain,
}

const TRAINING: &str = "tests/training/requirements.txt";

pub fn python(job: Job) -> Result<()> {
    match job {
        Job::Check => check(),
        Job::Train => train(),
        Job::Install => install(),
        Job::Bench => bench("peers", "benches/requirements.txt"),
        Job::BenchTrain => bench("training", TRAINING),
    }
}

pub fn check() -> Result<()> {
    let checkers = Environment::with("tools", "requirements.txt")?;
    run(&mut checkers.python("-m ruff format --check"))?;
    run(&mut checkers.python("-m ruff check"))?;
    build_in_place()?;
    run(&mut checkers.python("-m mypy"))?;
    let sources = package().join("python");
    let stubtest = "-m mypy.stubtest --mypy-config-file pyproject.toml advanced_harmonic._native";
    run(checkers.python(stubtest).env("PYTHONPATH", &sources))?;
    let command = target().join(format!("debug/ah{}", consts::EXE_SUFFIX));
    run(checkers.python("-m pytest --quiet").env("PYTHONPATH", &sources).env("AH_COMMAND", command))
}

/// The libraries' own warnings are no errors here.
fn train() -> Result<()> {
    let libraries = Environment::with("training", TRAINING)?;
    build_in_place()?;
    let tests = "-m pytest --quiet -W default --disable-warnings crates/ah-python/tests/training";
    run(libraries.python(tests).env("PYTHONPATH", package().join("python")))
}

/// Puts the native module beside the Python sources, as `maturin develop` would. With the targets
/// of the workspace's tests cargo picks the same features as for them, and so builds nothing twice.
fn build_in_place() -> Result<()> {
    tools::ensure_gmp_can_build()?;
    run(&mut cargo("build --locked --workspace --lib --tests"))?;
    let library = format!("debug/{}ah_python{}", consts::DLL_PREFIX, consts::DLL_SUFFIX);
    let name = if cfg!(windows) { "_native.pyd" } else { "_native.abi3.so" };
    let module = package().join("python/advanced_harmonic").join(name);
    // A running Python may have the old file mapped, so that one is replaced and not written to.
    let partial = target().join("python").join(name);
    fs::copy(target().join(&library), &partial)
        .with_context(|| format!("cannot copy {library}"))?;
    let moved = fs::rename(&partial, &module).or_else(|_| fs::copy(&partial, &module).map(drop));
    moved.with_context(|| format!("cannot write {}", module.display()))
}

fn install() -> Result<()> {
    let (wheel, sdist) =
        (distribution("build --release --locked", ".whl")?, distribution("sdist", ".tar.gz")?);
    let repository = PathBuf::from(format!("git+file://{}", root().display()));
    for source in [wheel, sdist, repository] {
        let outside = tempfile::tempdir()?;
        let fresh = Environment::new(outside.path().join("environment"))?;
        run(fresh
            .python("-m pip install --quiet --no-cache-dir")
            .arg(source)
            .current_dir(&outside))?;
        fs::copy(root().join("examples/loader.py"), outside.path().join("loader.py"))?;
        run(fresh.python("loader.py checkpoint.json --steps 2").current_dir(&outside))?;
    }
    Ok(())
}

/// Runs the benchmark of this name, in the environment of the same.
fn bench(name: &str, requirements: &str) -> Result<()> {
    let wheel = distribution("build --release --locked", ".whl")?;
    let peers = Environment::with(name, requirements)?;
    run(peers.python("-m pip install --quiet --force-reinstall").arg(wheel))?;
    run(&mut peers.python(&format!("crates/ah-python/benches/{name}.py")))
}

/// The file that a maturin command makes.
fn distribution(command: &str, suffix: &str) -> Result<PathBuf> {
    let folder = target().join(format!("python/dist{suffix}"));
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    let builder = Environment::with("tools", "requirements.txt")?;
    run(builder.python(&format!("-m maturin {command} --out")).arg(&folder))?;
    let name = names_in(&folder, suffix)?.pop().context("maturin made no file")?;
    Ok(folder.join(name + suffix))
}

/// A virtual environment, by its folder.
struct Environment(PathBuf);

impl Environment {
    fn new(folder: PathBuf) -> Result<Self> {
        tools::ensure_python()?;
        run(Command::new("python3").args(["-m", "venv", "--clear"]).arg(&folder))?;
        Ok(Self(folder))
    }

    /// The environment of this name. It is made anew if it is broken or has other requirements.
    fn with(name: &str, requirements: &str) -> Result<Self> {
        let (folder, requirements) =
            (target().join("python").join(name), package().join(requirements));
        let (stamp, wanted) = (folder.join("requirements.txt"), read(&requirements)?);
        let kept = Self(folder);
        let works = || kept.python("-c pass").status().is_ok_and(|status| status.success());
        if read(&stamp).is_ok_and(|had| had == wanted) && works() {
            return Ok(kept);
        }
        let made = Self::new(kept.0)?;
        run(made.python("-m pip install --quiet --no-compile --requirement").arg(requirements))?;
        write_whole(&stamp, &wanted)?;
        Ok(made)
    }

    /// Its Python with these arguments, which are split at spaces.
    fn python(&self, arguments: &str) -> Command {
        let program = if cfg!(windows) { "Scripts/python" } else { "bin/python" };
        let mut command = Command::new(self.0.join(program));
        command.current_dir(root()).args(arguments.split(' ')).env_remove("PYTHONPATH");
        command.env("PIP_DISABLE_PIP_VERSION_CHECK", "1");
        command
    }
}

fn package() -> PathBuf {
    root().join("crates/ah-python")
}

fn target() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").as_ref().map_or(Path::new("target"), Path::new))
}
