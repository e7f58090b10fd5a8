//! The `ah` command as users run it.

mod accounting;
mod adversary;
mod batches;
mod fewest;
mod grouping;
mod guarantees;
#[cfg(unix)]
mod keeping;
mod packing;
mod pictures;
mod plans;
#[cfg(feature = "gmp")]
mod proving;
mod published;
mod reading;
#[cfg(feature = "gmp")]
mod reserves;
#[cfg(unix)]
mod retrying;
mod streaming;
#[cfg(feature = "gmp")]
mod tickets;
mod verifying;

use std::{
    io::Write,
    path::Path,
    process::{Command, Stdio},
};

struct Run {
    status: i32,
    out: String,
    err: String,
}

/// `ah` with these arguments, split at spaces, in this folder, with all three streams piped.
fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ah"));
    command.current_dir(folder).args(arguments.split(' '));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn ah_in(folder: &Path, arguments: &str, input: &str) -> Run {
    let mut child = command(folder, arguments).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_owned());
    // The command may end before it has read everything.
    std::thread::spawn(move || stdin.write_all(input.as_bytes()));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
}

fn ah(arguments: &str, input: &str) -> Run {
    ah_in(root(), arguments, input)
}

impl Run {
    #[track_caller]
    fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    #[track_caller]
    fn fails(self, status: i32, message: &str) {
        assert!(
            self.status == status && self.err.contains(message),
            "{}: {}",
            self.status,
            self.err
        );
    }
}

#[test]
fn help_has_examples_and_completions_know_the_options() {
    for name in ["pack", "compare", "adversary", "generate", "plot", "verify"] {
        assert!(ah(&format!("{name} --help"), "").ok().contains(&format!("\n  ah {name}")));
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(ah(&format!("completions {shell}"), "").ok().contains("input-format"));
    }
}

#[cfg(not(feature = "gmp"))]
#[test]
fn a_build_without_gmp_says_what_it_lacks() {
    ah("tune --output x.ron", "").fails(2, "built without it");
}
