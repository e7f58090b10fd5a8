//! The counts on public benchmark files, which are not part of the repository.
//! `docs/algorithms.md` says where they come from; `AH_DATA` names their folder.

use std::path::Path;

use crate::ah_in;

const AZURE: &str = "azure/AzureLLMInferenceTrace_code.csv --column ContextTokens --capacity 8192";
const WEIBULL: &str = "funsearch/weibull5k.txt";
const ADAPTIVE: [&str; 2] = ["adaptive --guard", "adaptive --guard --expect all"];

fn folder() -> String {
    std::env::var("AH_DATA").expect("AH_DATA names the folder of the files")
}

fn run(arguments: &str) -> serde_json::Value {
    ah_in(Path::new(&folder()), &format!("{arguments} --format json"), "").json()
}

fn bins(file: &str, algorithm: &str) -> u64 {
    run(&format!("pack {file} --algorithm {algorithm}"))["bins"].as_u64().unwrap()
}

#[test]
#[ignore = "needs the public files"]
fn the_classics_give_the_known_counts() {
    for (file, size_bound, counts) in [
        ("orlib/binpack1.txt", 981, [1279, 1044, 1038]),
        ("orlib/binpack2.txt", 2031, [2669, 2162, 2154]),
        ("orlib/binpack3.txt", 4024, [5300, 4255, 4240]),
        ("orlib/binpack5.txt", 400, [400; 3]),
        ("orlib/binpack6.txt", 800, [800; 3]),
        (WEIBULL, 9939, [12806, 10359, 10335]),
        (AZURE, 2205, [2797, 2220, 2214]),
    ] {
        assert_eq!(run(&format!("pack {file}"))["lower_bound"], size_bound, "{file}");
        assert_eq!(
            ["next-fit", "first-fit", "best-fit"].map(|algorithm| bins(file, algorithm)),
            counts,
            "{file}"
        );
    }
}

#[test]
#[ignore = "needs the public files"]
fn five_thirds_takes_the_bins_of_first_fit() {
    let counts = [1, 2, 3].map(|set| bins(&format!("orlib/binpack{set}.txt"), "five-thirds"));
    assert_eq!(counts, [1044, 2162, 4255]);
}

#[test]
#[ignore = "needs the public files"]
fn both_bpplib_layouts_agree_and_bracket_the_optimum() {
    for (name, optimum) in [("N1C1W1_A", 25), ("Hard28_BPP14", 62), ("Waescher_TEST0022", 15)] {
        let [plain, demands] = ["bpp", "csp"].map(|layout| format!("bpplib/{name}.{layout}.txt"));
        assert_eq!(run(&format!("pack {plain}")), run(&format!("pack {demands}")));
        assert!(run(&format!("compare {plain}"))["l2"].as_u64().unwrap() <= optimum);
        assert_eq!(bins(&plain, "first-fit-decreasing"), optimum, "{name}");
    }
}

#[test]
#[ignore = "needs the public files"]
fn the_guard_costs_nothing_on_ordinary_data() {
    for file in ["orlib/binpack1.txt", "orlib/binpack2.txt", "orlib/binpack3.txt", WEIBULL, AZURE] {
        assert_eq!(bins(file, "best-fit --guard"), bins(file, "best-fit"), "{file}");
        let better = bins(file, "best-fit").min(bins(file, "sum-of-squares"));
        assert!(1000 * bins(file, "adaptive --guard") <= 1005 * better, "{file}");
    }
    // FunSearch's published excess of 0.68% is 10,007 bins.
    assert!(
        bins(WEIBULL, "sum-of-squares --guard") < 10_007
            && bins(WEIBULL, "adaptive --guard") < 10_007
    );
}

#[test]
#[ignore = "needs the public files"]
fn adaptive_gives_the_documented_counts() {
    for (file, counts) in [
        ("orlib/binpack1.txt", [1027, 1008]),
        ("orlib/binpack2.txt", [2112, 2073]),
        ("orlib/binpack3.txt", [4147, 4075]),
        (WEIBULL, [9996, 9947]),
        (AZURE, [2214, 2214]),
    ] {
        assert_eq!(ADAPTIVE.map(|mode| bins(file, mode)), counts, "{file}");
    }
}

#[test]
#[ignore = "needs the public files"]
fn adaptive_keeps_up_with_best_fit_on_ordered_files() {
    for file in [
        "orlib/binpack5.txt",
        "orlib/binpack6.txt",
        "bpplib/N1C1W1_A.bpp.txt",
        "bpplib/Hard28_BPP14.bpp.txt",
        "bpplib/Waescher_TEST0022.bpp.txt",
    ] {
        assert_eq!(ADAPTIVE.map(|mode| bins(file, mode)), [bins(file, "best-fit"); 2], "{file}");
    }
}

#[test]
#[ignore = "needs the public files"]
fn the_guard_costs_nothing_on_the_sorted_trace() {
    let file = Path::new(&folder()).join("azure/AzureLLMInferenceTrace_code.csv");
    let text = std::fs::read_to_string(file).unwrap();
    let size = |line: &str| line.split(',').nth(1).unwrap().parse::<u64>().unwrap();
    let mut sizes: Vec<_> = text.lines().skip(1).map(size).collect();
    sizes.sort_by(|a, b| b.cmp(a));
    let list: String = sizes.iter().map(|size| format!("{size}\n")).collect();
    assert_eq!(crate::ah("pack -c 8192 -a best-fit --guard -f json", &list).json()["bins"], 2205);
}

#[test]
#[ignore = "needs the public files"]
fn few_open_bins_serve_the_trace() {
    let counts = [2, 8, 32, 128].map(|cap| bins(AZURE, &format!("best-fit --open-bins {cap}")));
    assert_eq!(counts, [2392, 2250, 2221, 2214]);
}

#[test]
#[ignore = "needs the public files"]
fn the_real_order_is_proved_with_no_column_named() {
    let report = run("pack packingsolver/2024-04-21_items.csv -c 6000 --gap 4 -a fewest");
    assert!(report["bins"] == 14_595 && report["optimal"] == true);
}
