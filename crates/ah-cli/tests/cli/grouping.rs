//! `--group-by`.

use std::collections::{BTreeMap, BTreeSet};

use ah_job::Strategy;
use serde_json::{Value, json};

use crate::ah;

/// Rows of (wood, section, size), with zeros and full bins.
fn rows() -> Vec<(&'static str, u64, u64)> {
    let row = |at: u64| {
        (
            ["oak", "pine", "ash"][(at * at / 3 % 3) as usize],
            at % 2,
            (at * at * 37 % 121).saturating_sub(10).min(100),
        )
    };
    (0..300).map(row).collect()
}

fn table() -> String {
    let lines =
        rows().into_iter().map(|(wood, section, size)| format!("{wood},{section},{size}\n"));
    format!("wood,section,size\n{}", lines.collect::<String>())
}

#[test]
fn each_group_is_packed_as_it_is_alone_by_every_algorithm_and_in_every_format() {
    let more =
        ["best-fit --guard", "best-fit --open-bins 2 --max-items 3", "adaptive --expect all"];
    for algorithm in Strategy::all().map(Strategy::name).chain(more) {
        let pack = format!("pack -c 100 -a {algorithm}");
        let run =
            |format| ah(&format!("{pack} --group-by WOOD --group-by 2 -f {format}"), &table()).ok();
        let bins: Vec<u64> = run("bins").lines().map(|bin| bin.parse().unwrap()).collect();
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for ((wood, section, size), &bin) in rows().into_iter().zip(&bins) {
            groups.entry((wood, section)).or_default().push((size, bin));
        }
        let report: Value = serde_json::from_str(&run("json")).unwrap();
        let mut used = BTreeSet::new();
        for ((wood, section), items) in &groups {
            let own = BTreeSet::from_iter(items.iter().map(|item| item.1));
            let ranks = items.iter().map(|item| format!("{}\n", own.range(..item.1).count()));
            let alone: String = items.iter().map(|item| format!("{}\n", item.0)).collect();
            assert_eq!(
                ranks.collect::<String>(),
                ah(&format!("{pack} -f bins"), &alone).ok(),
                "{pack}"
            );
            let cells = json!({ "wood": wood, "section": section.to_string() });
            let entry =
                report["instances"].as_array().unwrap().iter().find(|it| it["group"] == cells);
            assert_eq!(entry.unwrap()["bins"], own.len());
            assert!(own.into_iter().all(|bin| used.insert(bin)), "{pack}: two groups share a bin");
        }
        assert!(used.iter().copied().eq(0..report["bins"].as_u64().unwrap()));

        let csv = run("csv");
        assert!(
            csv.lines()
                .skip(1)
                .map(|row| row.rsplit(',').next().unwrap().parse::<u64>().unwrap())
                .eq(bins.clone())
        );
        let lines = run("groups");
        assert_eq!(lines.lines().count(), used.len(), "{pack}");
        for line in lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
            for item in line["items"].as_array().unwrap() {
                assert_eq!(line["bin"], bins[item["index"].as_u64().unwrap() as usize]);
                assert_eq!(line["group"]["wood"], item["row"]["wood"]);
            }
        }
        let plan = run("plan");
        let repeats =
            plan.lines().filter_map(|line| line.strip_prefix("Pattern ")?.split(' ').nth(1));
        assert_eq!(repeats.map(|count| count.parse::<usize>().unwrap()).sum::<usize>(), used.len());
    }
}

#[test]
fn the_bound_and_the_guarantee_are_those_of_each_group() {
    let objects =
        r#"{"size":1,"wood":"oak"} {"note":"x","wood":"ash","size":1} {"wood":"oak","size":1}"#;
    let summary = ah("pack -c 10 --group-by wood", objects).ok();
    assert!(summary.contains("lower bound  2") && summary.contains("for each group by itself"));
    assert!(
        summary
            .ends_with("wood oak      2     1            1\nwood ash      1     1            1\n"),
        "{summary}"
    );
    assert_eq!(ah("compare -c 10 --group-by wood -f json", objects).json()["optimum"], 2);
    assert_eq!(ah("pack -c 10 --group-by wood -f json", "wood,size\n").json()["bins"], 0);
}

#[test]
fn doubtful_groups_are_named_and_wrong_options_refused() {
    let run = ah(
        "pack -c 10 --group-by wood -f bins",
        "wood,size\nred oak,1\nRed  Oak,1\n,1\n red oak ,1\n",
    );
    assert!(
        run.err.contains("line 3: \"wood Red  Oak\" is packed apart from \"wood red oak\""),
        "{}",
        run.err
    );
    assert!(run.err.contains("line 4: \"wood (blank)\""));
    assert_eq!(run.ok(), "0\n1\n2\n0\n");
    for slip in ["che\u{302}ne", "chêne.", "ｃhêne"] {
        let run = ah("pack -c 10 --group-by wood", &format!("wood,size\nchêne,1\n{slip},1\n"));
        assert!(run.err.contains("is packed apart"), "{slip}");
    }
    ah("pack -c 100 --group-by steel", &table()).fails(2, "steel");
    ah("pack -c 100 --group-by wood", "1\n2\n").fails(2, "there is no column \"wood\"");
    ah("pack -c 100 --group-by wood --state s", &table()).fails(2, "--group-by needs several");
}
