//! Checks on other people's benchmark files. They run when `AH_DATA` names their folder:
//! `AH_DATA=… cargo test -p ah-fewest --test solver -- --ignored`.

use std::{env, fs, path::Path};

use ah_core::Fraction;
use ah_fewest::Solution;
use ah_testkit::number;
use rand::{SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::{
    case::Case,
    twins::{check_packing, check_proof},
};

/// BPPLIB's sets that were made to defeat exact methods, or that are very large.
const HARD_SETS: [&str; 4] = ["Hard28", "AI", "ANI", "Irnich"];

fn read(path: &str) -> String {
    let path = Path::new(&env::var_os("AH_DATA").expect("AH_DATA is set")).join(path);
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// Solves a case, and checks both the packing and the proof.
fn checked(case: &Case<u64>) -> Solution<u64> {
    let solution = case.problem().solve();
    check_packing(case, &solution);
    check_proof(case, &solution);
    solution
}

/// Each sample of the hard sets or of the others: its name, its solution and its best known packing.
fn bpplib(is_hard: bool) -> Vec<(String, Solution<u64>, u64)> {
    let solve = |row: &str| {
        let [file, set, _, best] = row.split(',').collect::<Vec<_>>()[..] else { panic!("{row}") };
        (HARD_SETS.contains(&set) == is_hard).then(|| {
            let text = read(&format!("bpplib/sample/{file}"));
            let numbers: Vec<u64> = text.split_whitespace().map(|n| n.parse().unwrap()).collect();
            let demands = numbers[2..].chunks(2).map(|pair| (pair[0], pair[1]));
            let (solution, best) =
                (checked(&Case::new(numbers[1], demands)), best.parse().unwrap());
            assert!(solution.lower_bound() <= best, "{file}");
            (file.to_owned(), solution, best)
        })
    };
    read("bpplib/sample/bounds.csv").lines().skip(1).filter_map(solve).collect()
}

#[test]
#[ignore = "needs AH_DATA"]
fn a_real_order_is_proved_optimal() {
    let (text, saw_cut) = (read("packingsolver/2024-04-21_items.csv"), 4);
    let demands = text.lines().skip(1).map(|row| {
        let cell = |column| row.split(',').nth(column).unwrap().parse::<u64>().unwrap();
        (cell(1) + saw_cut, cell(2))
    });
    let solution = checked(&Case::new(6000 + saw_cut, demands));
    assert_eq!((solution.bins(), solution.lower_bound()), (14_595, 14_595));
}

#[test]
#[ignore = "needs AH_DATA"]
fn nearly_all_of_bpplib_is_solved_and_proved() {
    let results = bpplib(false);
    let solved = results.iter().filter(|(_, solution, best)| solution.bins() <= *best).count();
    let proved = results.iter().filter(|(_, solution, _)| solution.is_optimal()).count();
    assert_eq!(results.len(), 204);
    assert!(100 * solved >= 99 * results.len(), "{solved} are solved");
    assert!(100 * proved >= 97 * results.len(), "{proved} are proved");
}

#[test]
#[ignore = "needs AH_DATA"]
fn bpplibs_hard_sets_end_within_a_bin_of_the_best_known() {
    let results = bpplib(true);
    assert_eq!(results.len(), 18);
    for (file, solution, best) in results {
        assert!(solution.bins() <= best + 1, "{file}");
    }
}

#[test]
#[ignore = "needs AH_DATA"]
fn shuffled_or_library_files_get_their_best_known_counts() {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let tenths = |word: &str| (number(word) * Fraction::from(10)).to_u64().unwrap();
    for file in [1, 2, 3, 5, 6] {
        let text = read(&format!("orlib/binpack{file}.txt"));
        let mut words = text.split_whitespace();
        let mut word = || words.next().unwrap();
        let (instances, mut solved): (u64, u64) = (word().parse().unwrap(), 0);
        for _ in 0..instances {
            let (name, capacity) = (word(), tenths(word()));
            let (items, best): (u64, u64) = (word().parse().unwrap(), word().parse().unwrap());
            let mut demands: Vec<_> = (0..items).map(|_| (tenths(word()), 1)).collect();
            demands.shuffle(&mut random);
            let solution = checked(&Case::new(capacity, demands));
            assert!(solution.lower_bound() <= best, "{name}");
            solved += u64::from(solution.bins() <= best);
        }
        assert!(instances == 20 && solved >= 19, "binpack{file}: {solved} of {instances}");
    }
}
