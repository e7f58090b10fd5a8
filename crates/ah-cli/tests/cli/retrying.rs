//! `--position`: however a run has ended, running it again gives the files of an unbroken run.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    ops::Range,
    os::unix::fs::MetadataExt,
    path::Path,
    thread,
    time::Instant,
};

use crate::{
    ah_in, command,
    keeping::{files, signal},
};

const PACK: &str = "pack -c 100 -a best-fit --oversize skip --state state";

/// These items of an endless stream. A few are too large.
fn items(range: Range<u64>) -> String {
    range.map(|at| format!("{}\n", 1 + at * at * 7919 % 103)).collect()
}

fn both(folder: &Path) -> [Vec<u8>; 2] {
    ["state", "out"].map(|name| fs::read(folder.join(name)).unwrap())
}

fn restore(folder: &Path, [state, out]: [&[u8]; 2]) {
    fs::write(folder.join("state"), state).unwrap();
    fs::write(folder.join("out"), out).unwrap();
}

#[test]
fn a_retry_after_a_kill_at_any_moment_ends_as_the_unbroken_run() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, arguments) = (folder.path(), format!("{PACK} in -f csv -o out --position 500"));
    ah_in(folder, &format!("{PACK} -f csv -o out"), &items(0..500)).ok();
    fs::write(folder.join("in"), items(500..3000)).unwrap();
    let (old, start) = (both(folder), Instant::now());
    ah_in(folder, &arguments, "").ok();
    let (new, time, mut killed) = (both(folder), start.elapsed(), 0);
    assert_ne!(old, new);
    for moment in 0..200 {
        restore(folder, [&old[0], &old[1]]);
        let mut child = command(folder, &arguments).spawn().unwrap();
        thread::sleep(time * moment / 180);
        child.kill().unwrap();
        killed += u32::from(child.wait().unwrap().code().is_none());
        ah_in(folder, &arguments, "").ok();
        assert!(both(folder) == new, "killed at moment {moment}");
        assert_eq!(files(folder), ["in", "out", "state"]);
    }
    assert!(killed > 0);
    // The moment between the two renames is too short to be sure of hitting it.
    restore(folder, [&old[0], &new[1]]);
    ah_in(folder, &arguments, "").ok();
    assert!(both(folder) == new);
}

#[test]
fn known_items_are_passed_over_a_gap_is_refused_and_a_repeat_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let run = |range: Range<u64>| {
        ah_in(folder, &format!("{PACK} -f bins -o out --position {}", range.start), &items(range))
    };
    let whole =
        ah_in(folder, "pack -c 100 -a best-fit --oversize skip -f bins", &items(0..90)).ok();
    run(1..30).fails(2, "the state has 0 items, so --position 1 would leave a gap");
    run(0..30).ok();
    let first = fs::read_to_string(folder.join("out")).unwrap();
    run(10..90).ok();
    assert_eq!(first + &fs::read_to_string(folder.join("out")).unwrap(), whole);

    let inodes = || ["state", "out"].map(|name| folder.join(name).metadata().unwrap().ino());
    let before = (inodes(), both(folder));
    for (range, status) in [(10..90, 0), (0..30, 0), (91..95, 2)] {
        assert_eq!(run(range).status, status);
        assert_eq!((inodes(), both(folder)), before);
    }
    ah_in(folder, "pack --position 0", "").fails(2, "--state");
}

#[test]
fn a_retry_keeps_the_answers_of_a_run_that_saved_part_of_its_input() {
    for format in ["bins", "csv", "json"] {
        let [broken, unbroken] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let arguments = format!("{PACK} -f {format} -o out --position 0");
        ah_in(unbroken.path(), &arguments, &items(0..90)).ok();
        for end in [20, 50, 90] {
            ah_in(broken.path(), &arguments, &items(0..end)).ok();
        }
        assert!(both(broken.path()) == both(unbroken.path()), "{format}");
        // A file that is no longer that run's is replaced as any other.
        fs::write(broken.path().join("out"), "other\n".repeat(200)).unwrap();
        ah_in(broken.path(), &arguments, &items(0..91)).ok();
        assert!(fs::read_to_string(broken.path().join("out")).unwrap().lines().count() <= 2);
    }
}

#[test]
fn after_a_signal_the_message_names_the_last_item_that_was_packed() {
    for (options, input, answers, line) in
        [("", "6\n7\n\n1", 2, 2), ("", "6\n7\n2 /", 2, 2), (" --column 2", "a,6\nb,7\nc,1", 2, 2)]
    {
        let folder = tempfile::tempdir().unwrap();
        let mut child =
            command(folder.path(), &format!("{PACK} -f bins{options}")).spawn().unwrap();
        let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        stdin.write_all(input.as_bytes()).unwrap();
        let mut lines = BufReader::new(stdout).lines();
        assert_eq!(lines.by_ref().take(answers).count(), answers);
        signal(&child, "TERM");
        let count = answers + lines.count();
        let message = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
        let line = line + count - answers;
        let expected = format!("after {count} items, the last from standard input: line {line};");
        assert!(message.contains(&expected), "{input:?}: {message}");
        assert!(message.contains(&format!("has the position {count}")), "{message}");
    }
}

#[test]
fn the_next_run_removes_what_a_kill_left_but_not_what_is_in_use() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let mut child = command(folder, "pack -f bins -o slow").spawn().unwrap();
    // More than a pipe holds, so the run has begun to read.
    child.stdin.as_mut().unwrap().write_all("1\n".repeat(100_000).as_bytes()).unwrap();
    ah_in(folder, "pack -o out", "1\n").ok();
    assert_eq!(files(folder).len(), 2);
    child.kill().unwrap();
    child.wait().unwrap();
    ah_in(folder, "pack -o out", "1\n").ok();
    assert_eq!(files(folder), ["out"]);
}
