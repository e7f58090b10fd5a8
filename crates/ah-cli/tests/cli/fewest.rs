//! `--algorithm fewest`, and `ah compare` against it.

use std::fs;

use ah_core::Fraction;
use serde_json::Value;

use crate::{ah, ah_in};

/// Best Fit Decreasing takes three bins of 10.
const SMALL: &str = "5\n4\n4\n3\n2\n2\n";
/// Gilmore and Gomory's bound is 453, and the total size needs 416 bins of 100.
const ORDER: &str = "size,qty\n45,97\n36,610\n31,395\n14,211\n";

fn number(value: &Value) -> Fraction {
    value.as_str().unwrap().parse().unwrap()
}

/// The weight of the heaviest way to fill this room with at most so many of these items.
fn heaviest(weights: &[Value], room: &Fraction, items: u64) -> u64 {
    let Some((first, rest)) = weights.split_first() else { return 0 };
    let counts = 0..=items.min(first["count"].as_u64().unwrap());
    let rooms = counts.map(|count| (count, room - number(&first["size"]) * Fraction::from(count)));
    let weight = |(count, room): (u64, Fraction)| {
        count * first["weight"].as_u64().unwrap() + heaviest(rest, &room, items - count)
    };
    rooms.take_while(|it| it.1 >= Fraction::ZERO).map(weight).max().unwrap()
}

#[test]
fn the_printed_weights_prove_the_printed_bound() {
    let thirds = "size,qty\n1/3,7\n2/7,9\n0.45,11\n0,2\n";
    for (options, input, capacity, most) in [
        ("-c 100", ORDER, "100", 99),
        ("-c 100 --gap 0.5 --round-up 4", ORDER, "100.5", 99),
        ("-c 100 --max-items 3", ORDER, "100", 3),
        ("--gap 1/90", thirds, "91/90", 99),
    ] {
        let report = ah(&format!("pack -a fewest -f json {options}"), input).json();
        let proof = &report["instances"][0]["proof"];
        let (weights, bin) = (proof["weights"].as_array().unwrap(), &proof["heaviest_bin"]);
        let sum = |of: fn(&Value) -> u64| -> u64 {
            weights.iter().map(|it| it["count"].as_u64().unwrap() * of(it)).sum()
        };
        assert_eq!(number(&proof["capacity"]), capacity.parse().unwrap());
        assert_eq!(report["items"], sum(|_| 1));
        assert!(heaviest(weights, &number(&proof["capacity"]), most) <= bin.as_u64().unwrap());
        let bound = sum(|it| it["weight"].as_u64().unwrap()).div_ceil(bin.as_u64().unwrap());
        assert_eq!([&report["lower_bound"], &report["bins"]], [bound; 2], "{options}");
        assert!(report["optimal"] == true && report["algorithm"] == "fewest");
    }
}

#[test]
fn it_says_optimal_and_refuses_what_is_for_streams() {
    assert!(ah("pack -c 10 -a fewest", SMALL).ok().contains("2 (the packing is optimal)"));
    assert_eq!(ah("pack -c 10 -a fewest --time 30 -f json", SMALL).json()["bins"], 2);
    let hasty = ah("pack -c 10 -a best-fit-decreasing -f json", SMALL).json();
    assert!(hasty["bins"] == 3 && hasty["optimal"] == false);
    for (options, cause) in [
        ("-a fewest --guard", "fewest is offline"),
        ("-a fewest --state s", "fewest is offline"),
        ("-a fewest --open-bins 2", "fewest takes no cap on open bins"),
        ("-a fewest --time=-1", "negative"),
        ("-a best-fit --time 1", "--time needs --algorithm fewest"),
    ] {
        ah(&format!("pack {options}"), "1\n").fails(2, cause);
    }
}

#[test]
fn a_poor_packing_of_a_file_names_fewest() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("order"), ORDER).unwrap();
    let names = |options: &str| {
        ah_in(folder.path(), &format!("pack -c 100 {options}"), ORDER).ok().contains("m fewest")
    };
    assert!(names("order -a best-fit-decreasing") && names("order"));
    assert!(!names("-a best-fit") && !names("order -a fewest") && !names("order --state s"));
}

#[test]
fn compare_measures_against_the_optimum_and_names_the_best_online() {
    let report = ah("compare -c 100 -f json", ORDER).json();
    assert_eq!(
        [&report["lower_bound"], &report["proved_bound"], &report["optimum"]],
        [416, 453, 453]
    );
    let runs = report["algorithms"].as_array().unwrap().iter();
    let is_online = |name: &str| name != "fewest" && !name.ends_with("decreasing");
    let online = runs.filter(|run| is_online(run["algorithm"].as_str().unwrap()));
    assert_eq!(
        report["best_online"]["bins"].as_u64(),
        online.map(|run| run["bins"].as_u64()).min().unwrap()
    );
    let table = ah("compare -c 100", ORDER).ok();
    assert!(
        table.contains("optimum      453\nbest online") && table.contains("bins/OPT"),
        "{table}"
    );
    let hasty = ah("compare -c 100 --time 0", ORDER).ok();
    assert!(hasty.contains("proved bound") && hasty.contains("bins/bound"), "{hasty}");
}

/// Items that fill their bins exactly in threes, among sizes so fine that no search finds them soon.
#[cfg(unix)]
#[test]
fn a_signal_keeps_the_best_packing_so_far() {
    use std::io::{BufRead, BufReader};

    let sizes: Vec<u64> = (1..=600_u64)
        .flat_map(|at| {
            let [a, b] =
                [7919, 104_729].map(|prime| 250_000_001 + at * at * at * prime % 120_000_000);
            [a, b, 1_000_000_000 - a - b]
        })
        .collect();
    let folder = tempfile::tempdir().unwrap();
    let list: String = sizes.iter().map(|size| format!("{size}\n")).collect();
    // The first instance is answered before the second is searched, and its answers fill the buffer.
    let easy = "1\n".repeat(40_000);
    let file = format!("2\na\n1 40000 0\n{easy}b\n1000000000 1800 0\n{list}");
    fs::write(folder.path().join("in"), file).unwrap();
    let mut child =
        crate::command(folder.path(), "pack in -a fewest --time 9999 -f bins").spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "0");
    crate::keeping::signal(&child, "INT");
    let mut loads = vec![0; sizes.len()];
    lines
        .skip(39_999)
        .zip(&sizes)
        .for_each(|(bin, size)| loads[bin.parse::<usize>().unwrap()] += size);
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success()
            && String::from_utf8_lossy(&output.stderr).contains("best packing so far")
    );
    assert!(loads.iter().all(|&load| load <= 1_000_000_000));
    assert_eq!(loads.iter().sum::<u64>(), 600_000_000_000);
}
