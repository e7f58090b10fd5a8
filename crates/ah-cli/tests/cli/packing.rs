//! `ah pack`, `ah compare` and `ah generate`.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    sync::mpsc,
    time::Duration,
};

use ah_core::Algorithm;

use crate::{ah, ah_in, command, root};

fn bins(arguments: &str, input: &str) -> String {
    ah(&format!("pack --format bins {arguments}"), input).ok().trim_end().replace('\n', " ")
}

#[test]
fn no_size_passes_through_floating_point() {
    for algorithm in ["next-fit", "first-fit", "best-fit", "worst-fit", "best-fit-decreasing"] {
        assert_eq!(bins(&format!("-a {algorithm} --capacity 0.3"), "0.1\n0.2\n"), "0 0");
        assert_eq!(
            bins(&format!("-a {algorithm} --capacity 0.3"), "0.2\n0.10000000000000001\n"),
            "0 1"
        );
        assert_eq!(
            bins(&format!("-a {algorithm} --capacity 3"), "[1, \"4/3\", 5e-1, \"1/6\"]"),
            "0 0 0 0"
        );
    }
    for algorithm in Algorithm::ALL {
        assert_eq!(
            bins(&format!("-a {algorithm} --capacity 9007199254740992"), "9007199254740992\n1\n"),
            "0 1"
        );
        assert_eq!(bins(&format!("-a {algorithm} --capacity 1e30"), "1e30\n1\n"), "0 1");
    }
}

#[test]
fn zeros_join_the_bin_used_last_and_no_items_take_no_bins() {
    for algorithm in Algorithm::ALL {
        let expected = if algorithm.is_online() { "0 0 0 1 1" } else { "1 0 1 1 1" };
        assert_eq!(bins(&format!("-a {algorithm}"), "0\n1\n0\n1\n0.0\n"), expected);
        for (input, count) in [("0\n0\n", 1), ("", 0)] {
            assert_eq!(ah(&format!("pack -a {algorithm} -f json"), input).json()["bins"], count);
        }
    }
    assert!(ah("pack", "").ok().contains("bins         0"));
    assert!(ah("compare", "").ok().contains("next-fit"));
}

#[test]
fn a_bad_size_stops_the_run_or_is_skipped_and_reported() {
    for (size, fault) in [
        ("1.50", "size 1.50 exceeds the capacity 1"),
        ("-1", "size -1 is negative"),
        ("x", "size \"x\": not a number"),
    ] {
        let input = format!("0.6\n\n{size}\n0.7\n");
        ah("pack", &input).fails(2, &format!("standard input: line 3: {fault}"));
        let skipping = ah("pack --oversize skip --format bins", &input);
        assert!(skipping.err.contains(fault) && skipping.ok() == "0\n-\n1\n");
        let report = ah("pack --oversize skip --format json", &input).json();
        assert_eq!([&report["items"], &report["skipped"]], [2, 1]);
    }
    ah("pack --capacity 0", "").fails(2, "--capacity must be positive");
    ah("pack --fill 1/2", "").fails(2, "need --guard");
    ah("pack missing.csv", "").fails(2, "cannot open missing.csv");
}

#[test]
fn instances_are_packed_afresh_and_summed() {
    let input = "2\n =one\n 10 2 2\n6\n6\n two\n 8.0 1 1\n2.5\n";
    assert_eq!(bins("-", input), "0 1 0");
    let report = ah("pack -f json", input).json();
    assert_eq!([&report["items"], &report["bins"], &report["lower_bound"]], [3, 3, 3]);
    assert_eq!(
        ah("pack -f csv", input).ok(),
        "instance,size,bin\n'=one,6,0\n'=one,6,1\ntwo,2.5,0\n"
    );
    assert!(ah("pack --capacity 10", "2\n10\n6\n6\n").err.contains("--input-format bpp"));
}

#[test]
fn csv_returns_the_rows_as_they_were() {
    for (input, output) in [
        (
            "Name;Bin;Size\r\n\"a;b\";x;0,6\r\n;;\r\nc;y;2\r\n",
            "Name;Bin;Size;new_bin\n\"a;b\";x;0,6;0\nc;y;2;\n",
        ),
        ("a,0.6\nb,0.70\n", "a,0.6,0\nb,0.70,1\n"),
        ("name,size\n", "name,size,bin\n"),
        (
            "{\"@n\": \"=1+1\", \"size\": 0.6}\n{\"size\": 0.7}\n",
            "'@n,size,bin\n'=1+1,0.6,0\n,0.7,1\n",
        ),
    ] {
        for algorithm in ["advanced-harmonic", "first-fit"] {
            assert_eq!(
                ah(&format!("pack -f csv --oversize skip -a {algorithm}"), input).ok(),
                output
            );
        }
    }
    assert_eq!(
        ah("pack -f csv --oversize skip -a best-fit-decreasing", "a,0.6\nb,2\nc,0.7\n").ok(),
        "a,0.6,1\nb,2,\nc,0.7,0\n"
    );
}

#[test]
fn a_live_pipe_is_answered_item_by_item_and_a_closed_one_ends_quietly() {
    let mut child = command(root(), "pack --format bins").spawn().unwrap();
    let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, answers) = mpsc::channel();
    let reader = std::thread::spawn(move || {
        BufReader::new(stdout).lines().take(3).for_each(|line| sender.send(line.unwrap()).unwrap())
    });
    for (size, bin) in [("1", "0"), ("0.6", "1"), ("0.35", "1")] {
        writeln!(stdin, "{size}").unwrap();
        assert_eq!(answers.recv_timeout(Duration::from_secs(60)).unwrap(), bin);
    }
    reader.join().unwrap();
    while writeln!(stdin, "0.5").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn an_output_file_is_written_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, file) = (folder.path(), folder.path().join("out.csv"));
    fs::write(&file, "name,size\na,0.6\n").unwrap();
    ah_in(folder, "pack -f bins -o out.csv", &("0.5\n".repeat(100_000) + "2\n"))
        .fails(2, "line 100001");
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
    ah_in(folder, "pack out.csv -f csv -o out.csv", "").ok();
    assert_eq!(fs::read_to_string(file).unwrap(), "name,size,bin\na,0.6,0\n");
}

#[test]
fn the_guarantee_is_that_of_the_fill_and_parameters_in_use() {
    let claim = |name| ah_certificate::Certificate::builtin(name).unwrap().claim.decimal_up(8);
    for (arguments, guarantee) in [
        ("pack", "1.57828956 · OPT + 624".to_owned()),
        ("pack -p certificates/inputs/paper.parameters.ron", claim("paper")),
        ("pack -p record", claim("record")),
        ("pack -a best-fit", "17/10".to_owned()),
        ("pack -a best-fit --guard", claim("guard")),
        ("pack -a best-fit --guard --fill 0.95 -p certificates/guard.ron", claim("guard")),
        (
            "pack -a best-fit --guard --fill 0.8",
            "run `ah prove --parameters guard --fill 4/5".to_owned(),
        ),
        (
            "pack -a best-fit --guard -p paper",
            "run `ah prove --parameters paper --fill 9/10".to_owned(),
        ),
        ("pack -p examples/harmonic-12.ron", "none is certified".to_owned()),
    ] {
        assert!(ah(arguments, "0.5\n").ok().contains(&guarantee), "{arguments}");
    }
}

#[test]
fn rising_batches_separate_the_algorithms_and_the_guard_keeps_its_bound() {
    for divisors in ["43,7,3,2", "295,49,7,3,2"] {
        let report = ah(
            "compare -f json",
            &ah(&format!("generate batches -n 20000 --divisors {divisors}"), "").ok(),
        )
        .json();
        assert_eq!([&report["l2"], &report["best_known"]], [20_000, 20_000]);
        for run in report["algorithms"].as_array().unwrap() {
            let ratio = run["bins"].as_f64().unwrap() / 20_000.0;
            let range = match (run["algorithm"].as_str().unwrap(), run["guarded"] == true) {
                // The slack grows by 4 for each of the 17 binary digits of the number of items.
                (_, true) => 1.0..1.5981 + (64.0 + 4.0 * 17.0) / 20_000.0,
                ("best-fit", _) => 1.67..1.7,
                ("advanced-harmonic", _) => 1.57..1.5783,
                _ => continue,
            };
            assert!(range.contains(&ratio), "{divisors}: {run}");
        }
    }
}

#[test]
fn the_examples_and_generated_inputs_pack() {
    for (arguments, items) in [
        ("examples/sizes.txt", 6),
        ("examples/parcels.csv -c 30", 12),
        ("examples/requests.jsonl -c 8192", 5),
    ] {
        assert_eq!(ah(&format!("pack -f json {arguments}"), "").json()["items"], items);
    }
    for kind in ["uniform", "weibull"] {
        assert_eq!(
            ah("pack -f json", &ah(&format!("generate {kind} -n 77"), "").ok()).json()["items"],
            77
        );
    }
}
