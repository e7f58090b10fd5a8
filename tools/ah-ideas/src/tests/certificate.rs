//! Without an idea, the model is the analysis that the exact checker does.

use ah_certificate::{Certificate, ScenarioProof, ah_core::Fraction};

use crate::{
    design::{Class, Design, Kind},
    model::{Case, Effort, Scenario, scenario},
};

#[test]
fn the_model_gives_each_bound_of_the_papers_certificate() {
    let certificate = Certificate::builtin("paper").unwrap();
    let design = design(&certificate);
    let mut slacks = [f64::INFINITY; 3];
    for proof in &certificate.scenarios {
        let scenario = reproduce(&design, proof).unwrap();
        for (slack, condition) in slacks.iter_mut().zip(&scenario.conditions) {
            *slack = slack.min(condition.value(scenario.point(&design.shares)));
        }
    }
    // The paper's weights meet each of the constraints (1) to (3) somewhere with only 10⁻⁶ to spare.
    assert!(slacks.iter().all(|&slack| (slack - 1e-6).abs() < 1e-7), "{slacks:?}");
}

#[test]
fn the_model_gives_the_bounds_of_a_certificate_with_reserves() {
    let text = include_str!("../../../../crates/ah-certificate/tests/fixtures/version-3.ron");
    let certificate: Certificate = text.parse().unwrap();
    let design = design(&certificate);
    for proofs in [&certificate.scenarios, &certificate.reserve_scenarios] {
        let reproduced = proofs.iter().filter_map(|proof| reproduce(&design, proof)).count();
        assert!(2 * reproduced > proofs.len(), "{reproduced} of {}", proofs.len());
    }
}

/// Asserts that the model finds the proof's weights sound, and the same heaviest weight with them.
/// A proof may choose whether to have a threshold class: `None` if the model chooses otherwise.
fn reproduce(design: &Design, proof: &ScenarioProof) -> Option<Scenario> {
    let (s, t) = (proof.s.as_ref().unwrap_or(&proof.x), proof.t.as_ref().unwrap_or(&proof.y));
    let [x, y, s, t] = [&proof.x, &proof.y, s, t].map(Fraction::to_f64);
    let mut scenario = scenario(design, Case { x, y, s, t, busier: 0, high: 0 });
    let z = (!design.reserves.is_empty()).then(|| proof.z.as_ref().unwrap_or(&proof.w));
    let weights = [Some(&proof.w), z, proof.u.as_ref(), proof.v.as_ref()];
    let weights: Vec<_> = weights.into_iter().flatten().map(Fraction::to_f64).collect();
    if weights.len() != scenario.weights.len() {
        return None;
    }
    scenario.weights = weights;
    let (point, proved) = (scenario.point(&design.shares), proof.bound.to_f64());
    assert!(scenario.conditions.iter().all(|condition| condition.value(point) > -1e-12));
    let (weight, bin) = &scenario.heavy_bins(point, proved - 1e-6, Effort::Exhaustive)[0];
    assert!((weight - proved).abs() < 1e-9, "{weight} against {proved} in {:?}", scenario.case);
    assert!((scenario.weight(bin).value(point) - proved).abs() < 1e-9);
    Some(scenario)
}

fn design(certificate: &Certificate) -> Design {
    let mut design = Design { huge: vec![0.5], ..Design::default() };
    for reserve in &certificate.parameters.reserves {
        design.reserve(reserve.share.to_f64());
        design.huge.push(reserve.upper.to_f64());
    }
    let tiny = &certificate.parameters.tiny;
    let upper = tiny.upper.to_f64();
    let types = tiny.containers.iter().map(|container| {
        let volume = container.volume.to_f64();
        (volume, volume - upper, container.share.to_f64())
    });
    add_class(&mut design, 0.0, upper, types.collect());
    for class in certificate.parameters.classes.iter().rev() {
        let counts = match class.is_large() {
            true => vec![1, 2],
            false => class.containers.iter().map(|container| container.items).collect(),
        };
        let types = counts
            .into_iter()
            .map(|items| (class.volume(items).to_f64(), items as f64, class.share(items).to_f64()));
        add_class(&mut design, class.lower.to_f64(), class.upper.to_f64(), types.collect());
    }
    design
}

/// A type is its volume, what it holds, and its share of the class's containers.
fn add_class(design: &mut Design, lower: f64, upper: f64, types: Vec<(f64, f64, f64)>) {
    let mean: f64 = types.iter().map(|(_, holds, share)| holds * share).sum();
    let kind = |(volume, holds, share): (f64, f64, f64)| {
        let share = design.share(holds * share / mean);
        Kind { volume, holds, slot: None, share }
    };
    let kinds = types.into_iter().map(kind).collect();
    design.classes.push(Class::new(lower, upper, kinds));
}
