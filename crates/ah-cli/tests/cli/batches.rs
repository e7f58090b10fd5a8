//! `ah pack` on inputs that are long enough for its second thread.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    thread,
};

use ah_core::{Algorithm, Setup};

use crate::{ah_in, command, root};

const CAPACITY: u64 = 1000;

fn sizes(count: u64) -> Vec<u64> {
    (0..count).map(|at| at * at * 7919 % 997).collect()
}

fn lines<T: ToString>(values: &[T]) -> String {
    values.iter().map(|value| value.to_string() + "\n").collect()
}

fn bins(sizes: &[u64]) -> Vec<String> {
    let bins = Setup::new(Algorithm::BestFit).pack_all(CAPACITY, sizes).unwrap();
    bins.iter().map(ToString::to_string).collect()
}

#[test]
fn all_items_before_an_error_are_answered_in_order() {
    let (folder, sizes) = (tempfile::tempdir().unwrap(), sizes(150_000));
    let (before, after) = sizes.split_at(100_001);
    let text = format!("{}1001\n{}", lines(before), lines(after));
    let mut answers = bins(&sizes);
    answers.insert(before.len(), "-".into());
    for (name, header, line) in [("list", "", 100_002), ("table", "size\n", 100_003)] {
        fs::write(folder.path().join(name), format!("{header}{text}")).unwrap();
        let arguments = format!("pack {name} -c {CAPACITY} -a best-fit -f bins");
        let stopped = ah_in(folder.path(), &arguments, "");
        assert!(stopped.out == lines(&answers[..before.len()]), "{name}");
        stopped.fails(2, &format!("line {line}: size 1001 exceeds"));
        let skipping = ah_in(folder.path(), &format!("{arguments} --oversize skip"), "");
        assert!(skipping.ok() == lines(&answers), "{name}");
    }
}

#[test]
fn a_pipe_that_stays_open_gets_all_answers_to_a_burst() {
    let sizes = sizes(150_000);
    let arguments = format!("pack -c {CAPACITY} -a best-fit -f bins");
    let mut child = command(root(), &arguments).spawn().unwrap();
    let (mut stdin, text) = (child.stdin.take().unwrap(), lines(&sizes));
    let writer = thread::spawn(move || stdin.write_all(text.as_bytes()).map(|()| stdin));
    let answers = BufReader::new(child.stdout.take().unwrap()).lines().take(sizes.len());
    assert!(answers.map(Result::unwrap).eq(bins(&sizes)));
    drop(writer.join().unwrap().unwrap());
    assert!(child.wait().unwrap().success());
}
