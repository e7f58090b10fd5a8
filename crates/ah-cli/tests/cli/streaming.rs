//! `ah pack` on streams: groups, states, and what it is told to expect.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
};

use ah_core::Algorithm;
use serde_json::{Value, json};

use crate::{Run, ah, ah_in, command, root};

fn lines(run: Run) -> Vec<Value> {
    run.ok().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The bin of each item by the groups, in the form of `--format bins`.
fn assignment(groups: &[Value]) -> String {
    let of_group = |group: &Value| {
        let items = group["items"].as_array().unwrap().iter();
        items
            .map(|item| (item["index"].as_u64().unwrap(), group["bin"].clone()))
            .collect::<Vec<_>>()
    };
    let mut items: Vec<_> = groups.iter().flat_map(of_group).collect();
    items.sort_by_key(|item| item.0);
    assert!(items.iter().map(|item| item.0).eq(0..items.len() as u64));
    items.iter().map(|item| format!("{}\n", item.1)).collect()
}

/// Sizes up to 100 with zeros, full bins and a few fractions.
fn sizes() -> Vec<String> {
    let size = |at: u64| match at % 41 {
        7 => "100\n".into(),
        8 | 20 => "0\n".into(),
        30 if at > 150 => format!("{}/3\n", at % 200),
        _ => format!("{}\n", 1 + at * at * 7919 % 73),
    };
    (0..300).map(size).collect()
}

fn choices() -> Vec<String> {
    let plain = Algorithm::ALL.iter().map(|algorithm| format!("-a {algorithm}"));
    let others =
        ["best-fit --guard --slack 0", "adaptive --guard", "best-fit --open-bins 2 --max-items 3"];
    plain.chain(others.map(|choice| format!("-a {choice}"))).collect()
}

#[test]
fn groups_hold_each_item_once_in_the_bin_that_it_was_given() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in"), sizes().concat()).unwrap();
    for choice in choices() {
        let run =
            |format| ah_in(folder.path(), &format!("pack in -c 100 {choice} -f {format}"), "");
        let groups = lines(run("groups"));
        assert_eq!(assignment(&groups), run("bins").ok(), "{choice}");
        assert_eq!(run("json").json()["bins"], groups.len(), "{choice}");
    }
}

#[test]
fn a_group_has_its_load_and_its_rows() {
    let first = |options: &str, input: &str| {
        lines(ah(&format!("pack -a first-fit -f groups {options}"), input)).remove(0)
    };
    let item =
        |index: u64, size: &str, row: Value| json!({ "index": index, "size": size, "row": row });
    let row = json!({ "name": "a\"", "size": "40 cm" });
    assert_eq!(
        first("-c 1m --gap 1cm --oversize skip", "name,size\nx,2 m\na\",40 cm\na\",40 cm\n"),
        json!({ "bin": 0, "unit": "m", "load": "81/100", "items": [item(1, "2/5", row.clone()), item(2, "2/5", row)] })
    );
    for (input, row) in [
        ("a,2\n", json!(["a", "2"])),
        (
            "[{\n \"input_ids\": [7,\n 8], \"x\": \"a b\"}]",
            json!({ "input_ids": [7, 8], "x": "a b" }),
        ),
        ("{\"a\": {\"size\": 2}}", json!({ "name": "a", "size": 2 })),
    ] {
        assert_eq!(first("-c 9", input)["items"], json!([item(0, "2", row)]));
    }
    assert_eq!(
        first("-", "1\none\n9 1 1\n2\n"),
        json!({ "bin": 0, "instance": "one", "load": "2", "items": [{ "index": 0, "size": "2" }] })
    );
}

#[test]
fn a_finished_bin_goes_out_before_the_next_item_comes() {
    let mut child =
        command(root(), "pack -c 10 -a best-fit --open-bins 2 -f groups").spawn().unwrap();
    let (mut stdin, mut out) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (sizes, bin) in [("6\n4", 0), ("7\n8\n9", 2)] {
        writeln!(stdin, "{sizes}").unwrap();
        assert!(out.next().unwrap().unwrap().starts_with(&format!("{{\"bin\":{bin},")));
    }
    drop(stdin);
    assert_eq!((out.count(), child.wait().unwrap().code()), (2, Some(0)));
}

#[test]
fn runs_with_a_state_add_up_to_the_unbroken_run() {
    let (sizes, is_online) = (sizes(), |choice: &String| !choice.contains("decreasing"));
    for choice in choices().into_iter().filter(is_online) {
        let folder = tempfile::tempdir().unwrap();
        let run = |options: &str, sizes: &[String]| {
            ah_in(folder.path(), &format!("pack -c 100 {choice} {options}"), &sizes.concat())
        };
        let parts = [&sizes[..8], &[], &sizes[8..200], &sizes[200..]];
        let whole = run("-f bins", &sizes).ok();
        assert_eq!(
            parts.map(|part| run("-f bins --state a", part).ok()).concat(),
            whole,
            "{choice}"
        );
        let groups = parts.map(|part| lines(run("-f groups --state b", part))).concat();
        assert_eq!(assignment(&groups), whole, "{choice}");
        assert!(groups.iter().any(|group| group["open"] == true), "{choice}");
        assert_eq!(run("-f json --state a", &[]).json(), run("-f json", &sizes).json(), "{choice}");
    }
}

#[test]
fn a_state_that_does_not_match_is_refused_and_kept() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, file) = (folder.path(), folder.path().join("s"));
    let run =
        |options: &str, input: &str| ah_in(folder, &format!("pack --state s {options}"), input);
    run("-a best-fit -c 10", "6 mm\n").ok();
    let saved = fs::read_to_string(&file).unwrap();
    for (options, input, message) in [
        ("-a first-fit -c 10", "", "the algorithm best-fit"),
        ("-a best-fit -c 11", "", "the capacity 10"),
        ("-a best-fit -c 10", "6 cm\n", "sizes in mm, not cm"),
        ("-a best-fit -c 9 --gap 1", "", "--gap none, not 1"),
        ("-a best-fit -c 10", "1\n11\n", "s is as it was"),
        ("-a best-fit", "2\na\n10 1 1\n1\nb\n10 1 1\n1\n", "one instance"),
        ("-a best-fit-decreasing -c 10", "", "offline"),
        ("-a best-fit -c 10 -o ./s", "", "a file of its own"),
        ("-a best-fit -c 10 s", "", "a file of its own"),
    ] {
        run(options, input).fails(2, message);
        assert_eq!(fs::read_to_string(&file).unwrap(), saved);
    }
    for (text, message) in
        [(&saved[..saved.len() - 9], "damaged"), ("", "not a saved state"), ("a,1", "not a")]
    {
        fs::write(&file, text).unwrap();
        run("-a best-fit -c 10", "1\n").fails(2, message);
        assert_eq!(fs::read_to_string(&file).unwrap(), text);
    }
}

#[cfg(unix)]
#[test]
fn a_signal_saves_a_kill_keeps_the_old_state_and_a_second_process_is_refused() {
    use crate::keeping::{files, signal};
    let folder = tempfile::tempdir().unwrap();
    let (folder, arguments) = (folder.path(), "pack -a best-fit -c 10 -f bins --state s");
    for (name, status, bin) in
        [("INT", Some(130), "0"), ("KILL", None, "1"), ("TERM", Some(143), "1")]
    {
        let mut child = command(folder, arguments).spawn().unwrap();
        let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        // The last line has no end, so it may be the start of another number.
        write!(stdin, "6\n1").unwrap();
        assert_eq!(BufReader::new(stdout).lines().next().unwrap().unwrap(), bin);
        ah_in(folder, arguments, "1\n").fails(2, "another process is using this state");
        signal(&child, name);
        assert_eq!(child.wait().unwrap().code(), status);
    }
    assert_eq!(ah_in(folder, arguments, "4\n4\n4\n").ok(), "0\n1\n2\n");
    assert_eq!(files(folder), ["s"]);
}

#[test]
fn a_cap_on_items_raises_the_lower_bound() {
    let bound = |cap| {
        ah(&format!("pack -c 10 -a first-fit -f json --max-items {cap}"), "1\n1\n0\n9\n1\n").json()
    };
    assert_eq!([&bound(2)["lower_bound"], &bound(5)["lower_bound"]], [3, 2]);
}

#[test]
fn expect_all_counts_what_will_be_packed() {
    let sizes = ah("generate uniform --min 20 --max 100 -c 150 -n 120 -f list", "").ok() + "151\n";
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in"), &sizes).unwrap();
    let run = |options: &str, input: &str| {
        ah_in(folder.path(), &format!("pack -c 150 -a adaptive --oversize skip {options}"), input)
    };
    let told = run("in -f bins --expect 120", "").ok();
    assert_eq!(run("in -f bins --expect all", "").ok(), told);
    let piped = run("-f bins --expect all", &sizes);
    assert_eq!(piped.err.matches("skipped").count(), 1);
    assert_eq!(piped.ok(), told);
    for (options, input, counts) in [
        ("in --expect 7", "", &[7][..]),
        ("--expect all", "size,qty\n5,3\n200,2\n", &[3]),
        ("--expect all", "2\na\n9 2 1\n1\n1\nb\n9 1 1\n1\n", &[2, 1]),
        ("in --expect all --state s", "", &[120]),
        ("in --expect all --state s", "", &[240]),
        ("--expect all", "0\n5\n0\n0.0\n0/3\n2.5\n0\n", &[2]),
        ("--expect all", "size,qty\n0,4\n5,3\n", &[3]),
        ("--expect all --gap 1", "0\n5\n0\n", &[3]),
        ("--expect all --state z", "0\n5\n0\n", &[1]),
        ("--expect all --state z", "7\n0\n", &[2]),
    ] {
        let report = run(&format!("-f json {options}"), input).json();
        let instances = report["instances"].as_array().unwrap().iter();
        assert_eq!(
            instances.map(|it| &it["expected_items"]).collect::<Vec<_>>(),
            Vec::from_iter(counts.iter().copied())
        );
    }
    assert!(ah("pack --expect 5", "").err.contains("no use for --expect"));
}

#[test]
fn a_state_of_version_1_goes_on_with_its_counts() {
    let folder = tempfile::tempdir().unwrap();
    let fixture = crate::root().join("crates/ah-core/tests/fixtures/version-1-capped.state");
    std::fs::copy(fixture, folder.path().join("state")).unwrap();
    let arguments = "pack -c 240 -a best-fit --open-bins 4 --max-items 3 --state state -f json";
    let report = crate::ah_in(folder.path(), arguments, "100\n").json();
    assert_eq!([&report["items"], &report["bins"]], [151, 52]);
    assert_eq!(report["instances"][0]["total_size"], "10481");
}

#[test]
fn a_state_of_the_former_record_goes_on_with_its_own_set_and_guarantee() {
    let folder = tempfile::tempdir().unwrap();
    let resume = |name: &str| {
        let fixture = root().join("crates/ah-core/tests/fixtures/version-1-record.state");
        fs::copy(fixture, folder.path().join("s")).unwrap();
        ah_in(folder.path(), &format!("pack -c 240 -p {name} --state s"), "121\n81\n")
    };
    let moved = resume("record");
    assert!(moved.err.contains("goes on with record-2026,"), "{}", moved.err);
    let summary = moved.ok();
    assert!(summary.contains("1.5708"), "{summary}");
    assert_eq!(summary, resume("record-2026").ok());
    resume("record-2026b").fails(2, "saved with the parameters record-2026 ");
}

#[test]
fn a_state_of_the_former_guard_goes_on_with_its_own_set_and_guarantee() {
    // The fixture was saved with no `--parameters`, after 200 of these items. Some were diverted.
    let items = |count| "81\n".repeat(count);
    let pack = "pack -c 240 -a best-fit --guard --slack 0";
    let folder = tempfile::tempdir().unwrap();
    let resume = |options: &str| {
        let fixture = root().join("crates/ah-core/tests/fixtures/version-1-guard-2026.state");
        fs::copy(fixture, folder.path().join("s")).unwrap();
        ah_in(folder.path(), &format!("{pack} --state s {options}"), &items(2000))
    };
    for options in ["-f summary", "-p guard"] {
        let moved = resume(options);
        assert!(moved.err.contains("goes on with guard-2026, the former guard"), "{}", moved.err);
        let summary = moved.ok();
        assert!(summary.contains("1.59219762 · OPT + 338"), "{summary}");
        assert_eq!(summary, resume("-p guard-2026").ok());
    }
    let unbroken =
        |set| ah(&format!("{pack} -p {set} -f json"), &items(2200)).json()["bins"].clone();
    assert_eq!(resume("-f json").json()["bins"], unbroken("guard-2026"));
    assert_ne!(unbroken("guard"), unbroken("guard-2026"));
    resume("-p guard-2026b").fails(2, "saved with the parameters guard-2026 ");
}

#[test]
fn under_a_cap_a_full_bin_goes_out_at_once() {
    // The bad size ends the run before any further item could release the bin.
    let run = ah("pack -c 10 -a best-fit --open-bins 2 -f groups", "6\n4\nx\n");
    assert!(run.status == 2 && run.out.starts_with("{\"bin\":0,"), "{}", run.err);
}

#[test]
fn decimals_get_the_bins_of_the_same_fractions() {
    let thousandths = (0..6000_u64).map(|at| 1 + at * at * 7919 % 900);
    let decimals: String = thousandths.clone().map(|it| format!("0.{it:03}\n")).collect();
    let fractions: String = thousandths.map(|it| format!("{it}/1000\n")).collect();
    let paddings = ["-a best-fit --gap 0.0005", "-a first-fit --round-up 0.04 --gap 1/3"];
    for choice in choices().into_iter().chain(paddings.map(String::from)) {
        for format in ["bins", "json"] {
            let run = |sizes| ah(&format!("pack {choice} -f {format}"), sizes).ok();
            assert_eq!(run(&decimals), run(&fractions), "{choice}");
        }
    }
}
