//! Caps on the cost of long runs, against runs of the packers themselves.

use std::time::Duration;

use ah_certificate::{Certificate, check, read_parameters};
use ah_core::{Algorithm, Fraction, GuardSettings, Packer, Parameters, Setup};
use ah_testkit::{number, repository_file};
use ah_tune::{Event, TuneError, Tuner};

fn parsed(text: &str) -> Parameters {
    Parameters::new(read_parameters(text).unwrap()).unwrap()
}

fn for_guard(start: &Parameters) -> Tuner {
    Tuner::new(start).with_fill(Some(number("9/10"))).with_smallest(16)
}

/// The most that the guard adds to Best Fit's bins, in thousandths, on a run just above the lower
/// boundary of a class up to 1/3. Best Fit does best there, and the guard the same in all of the class.
fn worst_cost(certificate: &Certificate) -> u64 {
    const CAPACITY: u64 = 1 << 40;
    let set = Parameters::new(certificate.parameters.clone()).unwrap();
    let guarded = Setup::new(Algorithm::BestFit)
        .guarded(GuardSettings::new(number("9/10"), 0).unwrap())
        .with_bound(set.clone(), check(certificate).unwrap().to_bound());
    let cost = |lower: &Fraction| {
        let size = (lower * Fraction::from(CAPACITY)).floor().to_u64().unwrap() + 1;
        let mut packer = guarded.build(CAPACITY).unwrap();
        // Best Fit would take 10,000 bins.
        (0..CAPACITY / size * 10_000).for_each(|_| _ = packer.pack(size).unwrap());
        packer.bins().saturating_sub(10_000) / 10
    };
    let lowers = set.classes().iter().map(|class| &class.lower);
    lowers
        .filter(|lower| (number("1/12")..Fraction::THIRD).contains(lower))
        .map(cost)
        .max()
        .unwrap()
}

#[test]
fn every_reported_set_keeps_the_cap_and_the_ratio_still_falls() {
    let start = Parameters::builtin("guard-2026").unwrap();
    let tuner = for_guard(&start).with_rounds(3);
    let free = tuner.run(|_| {}).unwrap();
    assert!(worst_cost(&free) > 150);

    let mut reported = Vec::new();
    let capped = tuner.with_run_cap(Fraction::THIRD, number("0.05")).run(|event| {
        if let Event::Improved(certificate) = event {
            reported.push((certificate.claim.clone(), worst_cost(certificate)));
        }
    });
    let claim = capped.unwrap().claim;
    assert!(free.claim < claim && claim < reported[0].0);
    // The cap is reached, since a lower cost would have a higher ratio.
    assert!(reported.iter().all(|(_, cost)| (40..=50).contains(cost)), "{reported:?}");
}

#[test]
fn a_cap_of_zero_leaves_only_full_containers_where_the_guard_diverts() {
    let start = parsed(&repository_file("examples/harmonic-12.ron"));
    let tuner = for_guard(&start).with_run_cap(Fraction::THIRD, Fraction::ZERO).with_rounds(12);
    let found = tuner.run(|_| {}).unwrap();
    assert_eq!(worst_cost(&found), 0);
    assert!(found.claim < number("1.65"), "{}", found.claim.to_f64());
}

#[test]
fn a_tiny_class_that_the_guard_diverts_is_capped_by_its_load() {
    let text = r#"(
        classes: [(lower: "1/3", upper: "1/2", containers: [(items: 2, share: "1")])],
        tiny: (upper: "1/3", containers: [(volume: "2/3", share: "1/2"), (volume: "1", share: "1/2")]),
    )"#;
    let tuner = for_guard(&parsed(text)).with_time(Duration::ZERO);
    let found = tuner.with_run_cap(Fraction::THIRD, Fraction::HALF).run(|_| {}).unwrap();
    // A container holds at least its volume less 1/3, so 1/2 on average at the start. Best Fit's
    // bins hold less than 9/10 where it cannot pay, and 3/2 times as many must hold 3/5.
    let containers = found.parameters.tiny.containers.iter();
    let load: Fraction = containers.map(|c| &c.share * (&c.volume - Fraction::THIRD)).sum();
    assert!((number("0.6")..number("0.6001")).contains(&load), "{load}");
}

#[test]
fn a_cap_that_cannot_be_kept_is_an_error() {
    let cap = |tuner: Tuner, cost| tuner.with_run_cap(Fraction::THIRD, number(cost)).run(|_| {});
    assert_eq!(cap(Tuner::new(&Parameters::paper()), "0.1"), Err(TuneError::RunCapWithoutFill));

    // Its items go three to a bin, where Best Fit puts up to four.
    let text = r#"(
        classes: [
            (lower: "1/3", upper: "1/2", containers: [(items: 2, share: "1")]),
            (lower: "1/5", upper: "1/3", containers: [(items: 3, share: "1")]),
        ],
        tiny: (upper: "1/5", containers: [(volume: "1", share: "1")]),
    )"#;
    let coarse = for_guard(&parsed(text));
    let unmet = TuneError::RunCapUnmet { lower: number("1/5"), upper: Fraction::THIRD };
    assert_eq!(cap(coarse.clone(), "0.33"), Err(unmet));
    assert!(cap(coarse.with_time(Duration::ZERO), "1/3").is_ok());
}
