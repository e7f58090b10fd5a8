//! The search from many starting points, and cut short.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use ah_certificate::{check, read_parameters};
use ah_core::{Credit, Fraction, Parameters};
use ah_testkit::{
    number, random_parameters, random_parameters_with_reserves, random_parameters_with_tickets,
    repository_file,
};
use ah_tune::{Event, Tuner};

fn harmonic_12() -> Parameters {
    Parameters::new(read_parameters(&repository_file("examples/harmonic-12.ron")).unwrap()).unwrap()
}

/// The claims that a search reports, each checked.
fn claims(tuner: &Tuner) -> Vec<Fraction> {
    let mut claims = Vec::new();
    let best = tuner.run(|event| {
        if let Event::Improved(certificate) = event {
            claims.push(check(certificate).unwrap().bound);
        }
    });
    assert_eq!(Some(&best.unwrap().claim), claims.last());
    claims
}

#[test]
fn it_finds_the_structure_that_harmonic_lacks_and_repeats_itself() {
    let tuner = Tuner::new(&harmonic_12()).with_rounds(25).with_smallest(16);
    let found = claims(&tuner);
    assert_eq!(found[0], number("391/231"));
    assert!(
        found[found.len() - 1] < number("538/333"),
        "it should pass Modified Harmonic: {}",
        found[found.len() - 1].to_f64()
    );
    assert_eq!(claims(&tuner), found);
}

#[test]
fn it_improves_random_sets_with_and_without_the_guard() {
    for seed in 0..12 {
        let fill = (seed % 3 == 0).then(|| number("9/10"));
        let found = claims(&Tuner::new(&random_parameters(seed)).with_fill(fill).with_rounds(2));
        assert!(found[found.len() - 1] < found[0], "seed {seed}");
    }
}

#[test]
fn it_improves_random_sets_with_reserves() {
    for seed in 0..6 {
        let found = claims(&Tuner::new(&random_parameters_with_reserves(seed)).with_rounds(2));
        assert!(found[found.len() - 1] < found[0], "seed {seed}");
    }
}

#[test]
fn it_moves_the_reserved_shares_to_where_they_gain() {
    let start = Tuner::new(&harmonic_12()).with_rounds(30).with_smallest(16).run(|_| {}).unwrap();
    let tuner = Tuner::new(&Parameters::new(start.parameters).unwrap()).with_smallest(16);
    let run = |adds| tuner.clone().with_reserves(adds).with_rounds(6).run(|_| {}).unwrap();
    let (without, with) = (run(false), run(true));
    assert!(without.parameters.reserves.is_empty());
    assert!(with.parameters.reserves.iter().any(|class| class.share > Fraction::ZERO));
    assert!(with.claim < without.claim, "{} {}", with.claim.to_f64(), without.claim.to_f64());
}

#[test]
fn it_improves_random_sets_with_tickets_with_and_without_the_guard() {
    for seed in 0..6 {
        let tuner = Tuner::new(&random_parameters_with_tickets(seed)).with_rounds(2);
        let found = claims(&tuner.with_fill((seed % 3 == 0).then(|| number("9/10"))));
        assert!(found[found.len() - 1] < found[0], "seed {seed}");
    }
}

#[test]
fn it_parts_the_modes_where_tickets_gain() {
    let start = Tuner::new(&harmonic_12()).with_rounds(30).with_smallest(16).run(|_| {}).unwrap();
    let tuner = Tuner::new(&Parameters::new(start.parameters).unwrap()).with_smallest(16);
    let run = |adds| tuner.clone().with_tickets(adds).with_rounds(4).run(|_| {}).unwrap();
    let (without, with) = (run(false), run(true));
    assert!(!without.parameters.has_tickets());
    let mut classes = with.parameters.classes.iter();
    assert!(classes.any(|c| c.tickets.as_ref().is_some_and(|own| own.answering != c.containers)));
    assert!(with.claim < without.claim, "{} {}", with.claim.to_f64(), without.claim.to_f64());
}

#[test]
fn a_search_for_the_guard_drops_the_reserves() {
    let tuner = Tuner::new(&random_parameters_with_reserves(0)).with_reserves(true);
    let found = tuner.with_fill(Some(number("9/10"))).with_rounds(1).run(|_| {}).unwrap();
    assert!(found.parameters.reserves.is_empty() && check(&found).is_ok());
}

#[test]
fn it_tunes_for_given_credits_and_ends_by_raising_them() {
    let tuner = Tuner::new(&harmonic_12())
        .with_fill(Some(number("9/10")))
        .with_rounds(12)
        .with_smallest(16);
    let blind = tuner.run(|_| {}).unwrap();
    assert!(blind.credits.len() == 3 && blind.credits[2].extra > number("0.1"));

    // These would lift the ratio of the set that was tuned without them.
    let credits =
        vec![Credit::new(number("1/3"), number("0.09")), Credit::new(number("1/2"), number("0.2"))];
    let ratio_with_credits = |start: &Parameters| {
        let tuner = Tuner::new(start).with_fill(blind.fill.clone()).with_credits(credits.clone());
        claims(&tuner.with_time(Duration::ZERO)).remove(0)
    };
    let lifted = ratio_with_credits(&Parameters::new(blind.parameters.clone()).unwrap());
    let aware = tuner.with_credits(credits.clone()).run(|_| {}).unwrap();
    assert!(check(&aware).unwrap().bound < lifted, "{} {}", aware.claim.to_f64(), lifted.to_f64());
    assert_eq!(aware.credits.len(), 2);
    assert!(
        aware.credits.iter().zip(&credits).all(|(a, b)| a.above == b.above && a.extra >= b.extra)
    );
}

#[test]
fn a_set_without_valid_weights_is_repaired() {
    let mut thin = harmonic_12().spec().clone();
    thin.tiny.containers[0].volume = number("1/4");
    assert_eq!(
        claims(&Tuner::new(&Parameters::new(thin).unwrap()).with_time(Duration::ZERO)),
        [number("391/231")]
    );
}

#[test]
fn boundaries_too_close_for_floating_point_leave_the_set_as_it_is() {
    let mut spec = harmonic_12().spec().clone();
    spec.classes.insert(1, spec.classes[1].clone());
    let edge = Fraction::THIRD - number("1e-30");
    (spec.classes[1].lower, spec.classes[2].upper) = (edge.clone(), edge);
    assert_eq!(claims(&Tuner::new(&Parameters::new(spec).unwrap())), [number("391/231")]);
}

#[test]
fn it_stops_when_asked_and_can_go_on() {
    let stop = Arc::new(AtomicBool::new(false));
    let mut last_round = 0;
    let first = Tuner::new(&harmonic_12()).with_stop(stop.clone()).run(|event| {
        if let Event::Round(round) = event {
            last_round = round;
            stop.store(round == 3, Ordering::Relaxed);
        }
    });
    assert_eq!(last_round, 3);
    let first = first.unwrap();
    let cuts = first.scenarios.iter().map(|scenario| scenario.x.clone()).collect();
    let found = claims(
        &Tuner::new(&Parameters::new(first.parameters).unwrap()).with_cuts(cuts).with_rounds(2),
    );
    assert!(found[0] == first.claim && found[found.len() - 1] < first.claim);
}
