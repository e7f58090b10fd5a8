//! Nothing is lost: not the input, not a log, not a run to a signal or to a lack of memory.

use std::{
    fs,
    io::Write,
    os::unix::{fs::symlink, process::ExitStatusExt},
    path::Path,
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};

use crate::{Run, ah_in, command};

/// A shell command in this folder, in which `$AH` is the program.
pub fn shell(folder: &Path, script: &str) -> Run {
    let mut shell = Command::new("sh");
    shell.current_dir(folder).env("AH", env!("CARGO_BIN_EXE_ah")).args(["-c", script]);
    let output = shell.stdin(Stdio::null()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap_or(-1),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

pub fn signal(child: &Child, name: &str) {
    shell(Path::new("."), &format!("kill -{name} {}", child.id())).ok();
}

#[track_caller]
pub fn wait_until(mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(120), "it never came to pass");
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub fn files(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<_> = entries.map(|name| name.into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn the_input_is_overwritten_only_by_all_its_rows() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, file) = (folder.path(), folder.path().join("in"));
    let table = "name,size\na,0.6\n";
    fs::write(&file, table).unwrap();
    symlink("in", folder.join("soft")).unwrap();
    fs::hard_link(&file, folder.join("hard")).unwrap();
    for (content, script) in [
        (table, "$AH pack in -o in"),
        (table, "$AH pack in -f bins -o soft"),
        (table, "$AH pack soft -f json -o ./hard"),
        (table, "$AH pack -f groups -o in < in"),
        (table, "$AH pack in -f csv >> in"),
        (table, "$AH pack -f csv -o /dev/stdout < in >> in"),
        (table, "$AH plot bounds in -o in"),
        (table, "$AH plot packing in -o soft"),
        ("size,qty\n0.6,0\n", "$AH pack in -f csv -o in"),
        ("Stock list\nname,size\na,0.6\n", "$AH pack in -f csv -o in"),
        ("{\"capacity\": 9, \"items\": [1]}", "$AH pack in -f csv -o in"),
        (include_str!("../../../../examples/harmonic-12.ron"), "$AH pack -p in -o soft"),
    ] {
        fs::write(&file, content).unwrap();
        shell(folder, script).fails(2, "would overwrite");
        assert_eq!(fs::read_to_string(&file).unwrap(), content, "{script}");
        assert_eq!(files(folder), ["hard", "in", "soft"]);
    }
    fs::write(&file, table).unwrap();
    ah_in(folder, "pack in -f csv -o soft", "").ok();
    assert_eq!(fs::read_to_string(&file).unwrap(), "name,size,bin\na,0.6,0\n");
}

#[test]
fn a_stream_that_the_shell_opened_is_added_to() {
    let folder = tempfile::tempdir().unwrap();
    for redirection in ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/5 5>> log"] {
        let script = format!("echo old > log; echo 1 | $AH pack -f bins -o {redirection}; cat log");
        assert_eq!(shell(folder.path(), &script).ok(), "old\n0\n", "{redirection}");
    }
    let script = "ln -s target link; echo 1 | $AH pack -f bins -o link; cat target";
    assert_eq!(shell(folder.path(), script).ok(), "0\n");
}

#[test]
fn an_interrupt_leaves_no_temporary_file() {
    for (name, number) in [("TERM", 15), ("INT", 2), ("HUP", 1)] {
        let folder = tempfile::tempdir().unwrap();
        let mut child = command(folder.path(), "pack -f bins -o out").spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        writeln!(stdin, "0.5").unwrap();
        wait_until(|| !files(folder.path()).is_empty());
        signal(&child, name);
        // These tests may themselves run with a signal ignored, which the child inherits.
        if shell(folder.path(), &format!("kill -{name} $$")).status == 0 {
            signal(&child, "TERM");
            child.wait().unwrap();
        } else {
            assert_eq!(child.wait().unwrap().signal(), Some(number));
        }
        assert_eq!(files(folder.path()), [""; 0]);
    }
}

#[cfg(all(feature = "gmp", target_os = "linux"))]
#[test]
fn tuning_under_nohup_goes_on_after_a_hang_up() {
    let folder = tempfile::tempdir().unwrap();
    let mut nohup = Command::new("nohup");
    nohup
        .current_dir(&folder)
        .arg(env!("CARGO_BIN_EXE_ah"))
        .args(["tune", "-p", "guard", "-o", "out"]);
    let child =
        nohup.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    wait_until(|| folder.path().join("out").exists());
    // Had the hang-up counted, the second signal would end it at once with status 143.
    signal(&child, "HUP");
    signal(&child, "TERM");
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(files(folder.path()), ["out"]);
}

#[cfg(target_os = "linux")]
#[test]
fn what_cannot_be_held_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("csp"), "1\n10\n6 1000000000\n").unwrap();
    fs::write(folder.path().join("csv"), "size,qty\n0.6,1000000000\n").unwrap();
    for arguments in [
        "compare csp",
        "compare csv",
        "plot packing csp",
        "pack csv -a first-fit-decreasing -f csv",
        "pack csp -a first-fit",
        "pack csp -a best-fit -f groups",
    ] {
        shell(folder.path(), &format!("ulimit -v 300000; $AH {arguments}")).fails(2, "memory");
    }
    shell(folder.path(), "ulimit -v 300000; yes 0.5 | $AH compare").fails(2, "memory");
}

#[test]
fn a_run_does_not_read_its_own_output() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, file) = (folder.path(), folder.path().join("in"));
    fs::write(&file, "0.5\n").unwrap();
    for script in [
        "$AH pack -f bins < in >> in",
        "$AH pack - -f csv -o - < in >> in",
        "$AH pack in -f csv -o /dev/fd/5 5>> in",
    ] {
        shell(folder, &format!("ulimit -f 100; {script}")).fails(2, "would overwrite");
        assert_eq!(fs::read_to_string(&file).unwrap(), "0.5\n", "{script}");
    }
}

#[test]
fn a_table_replaces_its_input_only_if_nothing_is_lost() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, file) = (folder.path(), folder.path().join("in"));
    let run = |content: &[u8], options: &str| {
        fs::write(&file, content).unwrap();
        ah_in(folder, &format!("pack in -f csv -o in -c 10{options}"), "")
    };
    for (content, options) in [
        (&b"6\n# the short ones\n4\n"[..], ""),
        (b"6 # oak\n4\n", ""),
        (b"\xEF\xBB\xBFname,size\na,6\n", ""),
        (b"name,size\ncaf\xE9,6\n", ""),
        (b"name,size\n\x81\xFF,6\n", " --encoding shift_jis"),
        (b"\xFF\xFE6\0\n\0", ""),
        (b"6\t-intro.mp3\n4\t=b/c.mp3\n", " --input-format listing"),
        (b"name,size\n\"a\"b,6\n", ""),
    ] {
        run(content, options).fails(2, "would overwrite");
        assert_eq!((fs::read(&file).unwrap(), files(folder)), (content.into(), vec!["in".into()]));
    }
    for (content, expected) in [
        ("6\n4 3\n", "size,bin\n6,0\n4,1\n3,2\n"),
        ("name;size\r\n\"é; \"\"b\"\"\";6\r\n", "name;size;bin\n\"é; \"\"b\"\"\";6;0\n"),
    ] {
        run(content.as_bytes(), " -a harmonic").ok();
        assert_eq!(fs::read_to_string(&file).unwrap(), expected);
    }
}
