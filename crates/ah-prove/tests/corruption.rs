//! Certificates, corrupted mechanically, against the independent checker.

use ah_certificate::{Certificate, Flaw, ReadError, Refusal, check};
use ah_core::{Credit, Fraction, Parameters};
use ah_prove::{Prover, Reweigh};
use ah_testkit::{number, random_parameters};

fn small_certificate(seed: u64) -> Certificate {
    let prover = Prover::new(&random_parameters(seed))
        .with_fill((seed % 2 == 1).then(|| number("3/5")))
        .unwrap();
    prover
        .prove_with_largest_credits(&prover.find_weights(&[]).unwrap(), Reweigh::AsNeeded)
        .unwrap()
}

/// The refusal, or `None` for a certificate that the prover confirms to be true.
fn refusal(original: &Certificate, change: impl FnOnce(&mut Certificate)) -> Option<Refusal> {
    let mut changed = original.clone();
    change(&mut changed);
    check(&changed).err().or_else(|| {
        let parameters = Parameters::new(changed.parameters.clone()).unwrap();
        let proved = Prover::new(&parameters)
            .with_fill(changed.fill.clone())
            .unwrap()
            .with_credits(changed.credits.clone())
            .unwrap()
            .prove(&changed.weights())
            .unwrap();
        assert_eq!(proved.claim, changed.claim);
        assert!(
            proved
                .scenarios
                .iter()
                .map(|s| &s.bound)
                .eq(changed.scenarios.iter().map(|s| &s.bound))
        );
        None
    })
}

fn nudge(value: &mut Fraction, by: &Fraction) {
    *value = &*value + by;
}

fn nudges() -> [Fraction; 6] {
    ["1e-30", "-1e-30", "1/97", "-1/97", "3", "-3"].map(number)
}

fn corrupt_scenario(original: &Certificate, at: usize, by: &Fraction) {
    let scenario = &original.scenarios[at];
    let flaw = |change: &dyn Fn(&mut ah_certificate::ScenarioProof)| match refusal(original, |c| {
        change(&mut c.scenarios[at])
    })? {
        Refusal::Scenario { x, flaw, .. } if *x == scenario.x => Some(*flaw),
        other => panic!("the wrong place: {other}"),
    };
    let attained = Flaw::NotAttained(scenario.bound.clone());
    assert_eq!(
        flaw(&|s| nudge(&mut s.bound, by)),
        Some(if *by > Fraction::ZERO { attained } else { Flaw::HeavierBin })
    );
    assert!(matches!(
        refusal(original, |c| nudge(&mut c.scenarios[at].x, by)),
        Some(Refusal::Cover(_))
    ));
    assert!(matches!(
        refusal(original, |c| nudge(&mut c.scenarios[at].y, by)),
        Some(Refusal::Cover(_))
    ));
    for flaw in [
        flaw(&|s| nudge(&mut s.w, by)),
        flaw(&|s| nudge(s.u.get_or_insert_default(), by)),
        flaw(&|s| nudge(s.v.get_or_insert_default(), by)),
    ] {
        assert!(matches!(
            flaw,
            None | Some(Flaw::Constraint(_) | Flaw::HeavierBin | Flaw::NotAttained(_))
        ));
        assert!(by.floor() != *by || matches!(flaw, Some(Flaw::Constraint(_))));
    }
    let moved = flaw(&|s| s.heaviest.huge ^= true);
    assert!(matches!(
        moved,
        None | Some(Flaw::UnknownItem(_) | Flaw::BinOverfull(_) | Flaw::NotAttained(_))
    ));
    for item in 0..scenario.heaviest.items.len() {
        let resized = flaw(&|s| nudge(&mut s.heaviest.items[item].above, by));
        assert!(matches!(resized, Some(Flaw::UnknownItem(_) | Flaw::BinOrder)));
        assert!(matches!(flaw(&|s| s.heaviest.items[item].count += 1), Some(Flaw::BinOverfull(_))));
        assert!(matches!(
            flaw(&|s| s.heaviest.items[item].count = u64::MAX),
            Some(Flaw::BinOverfull(_))
        ));
        assert!(matches!(
            flaw(&|s| s.heaviest.items[item].count -= 1),
            Some(Flaw::NotAttained(_) | Flaw::BinOrder)
        ));
    }
}

fn corrupt_parameters(original: &Certificate, by: &Fraction) {
    let invalid = |change: &dyn Fn(&mut ah_core::ParameterSpec)| {
        let refusal = refusal(original, |c| change(&mut c.parameters));
        assert!(matches!(refusal, Some(Refusal::Parameters { .. })), "{refusal:?}");
    };
    // These can leave a valid set, which then has other cuts or other weights.
    let different = |change: &dyn Fn(&mut ah_core::ParameterSpec)| {
        let refusal = refusal(original, |c| change(&mut c.parameters));
        assert!(matches!(
            refusal,
            None | Some(
                Refusal::Parameters { .. } | Refusal::MissingCut(_) | Refusal::Scenario { .. }
            )
        ));
    };
    for (j, class) in original.parameters.classes.iter().enumerate() {
        invalid(&|p| nudge(&mut p.classes[j].lower, by));
        invalid(&|p| nudge(&mut p.classes[j].upper, by));
        invalid(&|p| drop(p.classes.remove(j)));
        for i in 0..class.containers.len() {
            invalid(&|p| nudge(&mut p.classes[j].containers[i].share, by));
            different(&|p| p.classes[j].containers[i].items += 1);
            different(&|p| p.classes[j].containers[i].items -= 1);
        }
    }
    invalid(&|p| nudge(&mut p.tiny.upper, by));
    for i in 0..original.parameters.tiny.containers.len() {
        invalid(&|p| nudge(&mut p.tiny.containers[i].share, by));
        different(&|p| nudge(&mut p.tiny.containers[i].volume, by));
    }
}

#[test]
fn every_field_nudged_is_refused_or_still_true() {
    for original in (0..6).map(small_certificate) {
        for by in &nudges() {
            assert!(matches!(
                refusal(&original, |c| nudge(&mut c.claim, by)),
                Some(Refusal::Claim { .. })
            ));
            let refused = refusal(&original, |c| nudge(c.fill.get_or_insert_default(), by));
            assert!(matches!(refused, None | Some(Refusal::Fill(_) | Refusal::Scenario { .. })));
            corrupt_parameters(&original, by);
            (0..original.scenarios.len()).for_each(|at| corrupt_scenario(&original, at, by));
        }
    }
}

#[test]
fn every_credit_nudged_is_refused_or_still_true() {
    let guard = Certificate::builtin("guard-2026").unwrap();
    for original in [1, 3, 5].map(small_certificate).iter().chain([&guard]) {
        for (at, by) in (0..3).flat_map(|at| nudges().map(|by| (at, by))) {
            for refused in [
                refusal(original, |c| nudge(&mut c.credits[at].above, &by)),
                refusal(original, |c| nudge(&mut c.credits[at].extra, &by)),
            ] {
                assert!(matches!(
                    refused,
                    None | Some(Refusal::Credits(_) | Refusal::Scenario { .. })
                ));
                assert!(by.floor() != by || refused.is_some());
            }
        }
        assert!(matches!(refusal(original, |c| c.credits.swap(0, 1)), Some(Refusal::Credits(_))));
        assert!(matches!(refusal(original, |c| c.fill = None), Some(Refusal::Credits(_))));
        let added =
            refusal(original, |c| c.credits.push(Credit::new(number("0.9"), c.claim.clone())));
        assert!(matches!(added, Some(Refusal::Scenario { flaw, .. }) if *flaw == Flaw::HeavierBin));
    }
    // The guard's credits are the largest in thousandths.
    for at in 0..3 {
        let raised = refusal(&guard, |c| nudge(&mut c.credits[at].extra, &number("0.001")));
        assert!(
            matches!(raised, Some(Refusal::Scenario { flaw, .. }) if *flaw == Flaw::HeavierBin)
        );
    }
}

#[test]
fn the_papers_certificate_is_as_tight() {
    let paper = Certificate::builtin("paper").unwrap();
    for at in [0, 238] {
        corrupt_scenario(&paper, at, &number("-1e-30"));
    }
}

#[test]
fn no_scenario_can_be_dropped_or_merged() {
    let original = small_certificate(0);
    for (at, scenario) in original.scenarios.iter().enumerate() {
        let start = Box::new(scenario.x.clone());
        assert_eq!(
            refusal(&original, |c| drop(c.scenarios.remove(at))),
            Some(Refusal::Cover(start.clone()))
        );
        if at > 0 {
            let merged = refusal(&original, |c| c.scenarios[at - 1].y = c.scenarios.remove(at).y);
            assert_eq!(merged, Some(Refusal::MissingCut(start)));
        }
    }
    assert_eq!(
        refusal(&original, |c| c.scenarios.clear()),
        Some(Refusal::Cover(Fraction::ZERO.into()))
    );
}

#[test]
fn a_file_cut_off_anywhere_is_refused() {
    let text = small_certificate(0).to_string();
    for end in 0..text.trim_end().len() {
        assert!(
            matches!(text[..end].parse::<Certificate>(), Err(ReadError::Syntax { .. })),
            "{end}"
        );
    }
}
