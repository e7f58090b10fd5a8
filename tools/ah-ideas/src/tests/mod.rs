//! Tests of the whole: a model against the exact checker, and against its packer.

mod audit;
mod certificate;

use crate::{
    design::Idea,
    grid::Grid,
    simulated,
    tickets::{HUGE, LARGE, SMALL, enlist},
    tune::tune,
};

/// Few classes, so that a search takes a moment.
const ROUGH: Grid = Grid { smallest: 9, parts: 1 };

#[test]
fn a_tuned_model_is_nearly_attained_and_a_lower_claim_is_caught() {
    let mut analysis = tune(ROUGH.design(None, false)).unwrap();
    let bound = analysis.bound();
    // No online algorithm is below the first figure, and the untuned shares are far above the second.
    assert!((1.54278..1.6).contains(&bound), "{bound}");
    let worst = simulated(&analysis, 40_000).unwrap().into_iter().flatten().fold(0.0, f64::max);
    assert!(worst > bound - 0.001, "{worst} against {bound}");

    analysis.verdicts.iter_mut().for_each(|verdict| verdict.bound -= 0.002);
    assert!(simulated(&analysis, 40_000).is_err());
}

#[test]
fn bins_never_outnumber_the_weight_of_the_items() {
    let slots = [[0.346, 0.146], [0.35, 0.3]].map(|rooms| Idea::Slots { rooms });
    let ideas = [Idea::ExactSizes, Idea::TwoStates, Idea::Steps].into_iter().chain(slots);
    for idea in ideas.map(Some).chain([None]) {
        for has_reserves in [false, true] {
            audit::run(ROUGH.design(idea, has_reserves));
        }
    }
}

#[test]
fn with_tickets_bins_never_outnumber_the_priced_weight() {
    let mut design = ROUGH.design(None, true);
    let second_pair = [(2, (0.0, 0.2)), (3, (0.2, SMALL.1))];
    for sides in [&[(0, SMALL), (1, LARGE)][..], &[(1, HUGE)], &second_pair] {
        sides.iter().for_each(|&(counter, sizes)| enlist(&mut design, counter, sizes));
        audit::run(design.clone());
    }
}
