//! `ah adversary`.

use ah_core::{Algorithm, Fraction};
use serde_json::Value;

use crate::{ah, ah_in, root};

fn plays(options: &str) -> Vec<Value> {
    ah(&format!("adversary -f json {options}"), "").json()["plays"].as_array().unwrap().clone()
}

fn number(text: &Value) -> Fraction {
    text.as_str().unwrap().parse().unwrap()
}

#[test]
fn it_forces_both_floors_on_every_online_algorithm() {
    let plays = plays("--all -n 2000");
    let online = Algorithm::ALL.iter().filter(|algorithm| algorithm.is_online());
    assert_eq!(plays.len(), 4 * (online.clone().count() + 3));
    for algorithm in online {
        let own = plays.iter().filter(|play| play["algorithm"] == algorithm.name());
        let forces = |play: &Value, floor: &str| {
            play["floor"] == floor && number(&play["forced"]) >= floor.parse().unwrap()
        };
        assert!(own.clone().any(|play| forces(play, "10633/6903")), "{algorithm}");
        assert!(own.clone().any(|play| forces(play, "5/3") && play["items"].as_u64() <= Some(18)));
    }
}

#[test]
fn the_written_input_gives_the_same_bins() {
    for method in
        ["-p record", "-a five-thirds", "-a adaptive --guard", "-a best-fit --open-bins 2"]
    {
        let (plays, folder) = (plays(&format!("-n 2000 {method}")), tempfile::tempdir().unwrap());
        let run = |arguments: String| ah_in(folder.path(), &arguments, "");
        assert_eq!(run(format!("adversary -n 2000 -f orlib -o played {method}")).ok(), "");
        let packed = run(format!("pack played -f json {method}")).json();
        let packed = packed["instances"].as_array().unwrap();
        assert_eq!(packed.len(), plays.len());
        for (play, instance) in plays.iter().zip(packed) {
            for field in ["capacity", "items", "bins"] {
                assert_eq!(play[field], instance[field], "{method}: {field}");
            }
        }
    }
}

#[test]
fn fewest_confirms_the_optimum_after_every_batch() {
    for play in plays("-a next-fit -n 1") {
        let batches = play["batches"].as_array().unwrap();
        let mut order = String::from("size,qty\n");
        for batch in batches {
            order += &format!("{},{}\n", number(&batch["size"]), batches[0]["items"]);
            let arguments = format!("pack -a fewest -f json -c {}", number(&play["capacity"]));
            let report = ah(&arguments, &order).json();
            assert!(report["bins"] == batch["optimum"] && report["optimal"] == true, "{order}");
        }
    }
}

#[test]
fn a_forced_ratio_above_the_proved_one_is_explained() {
    let table = |options| ah(&format!("adversary --construction {options}"), "").ok();
    let short = table("zhang");
    assert!(short.contains("1.57829 * plus ") && short.contains(" of 624 bins"), "{short}");
    assert!(short.contains("plus a constant") && short.contains("short inputs only"));
    let long = table("balogh-bekesi-galambos -a first-fit");
    assert!(long.contains(" 1.54034 ") && !long.contains('*'), "{long}");
    assert!(plays("-a first-fit --construction YAO")[0]["beyond_ratio"].is_null());
}

#[test]
fn what_it_cannot_play_is_refused() {
    for (options, message) in [
        ("-a fewest", "fewest is offline"),
        ("-a first-fit-decreasing", "first-fit-decreasing is offline"),
        ("-a best-fit --max-items 3", "takes no --max-items"),
        ("--all -a best-fit", "cannot be used with"),
        ("--all --open-bins 2", "cannot be used with"),
        ("-n 0", "1..=10000000"),
        ("-n 10000001", "1..=10000000"),
        ("--construction brown", "van-vliet"),
    ] {
        ah(&format!("adversary {options}"), "").fails(2, message);
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy(root().join("certificates/guard.ron"), folder.path().join("mine.ron")).unwrap();
    for options in ["adversary", "adversary --all"] {
        ah_in(folder.path(), &format!("{options} -p mine.ron -o mine.ron"), "")
            .fails(2, "overwrite");
    }
}
