//! The lemmas on matching and on the numbers of containers.

use std::collections::BTreeSet;

use ah_core::{Census, ClassCensus, Fraction, Parameters};

use super::{
    Lemma,
    tally::ReserveTally,
    tickets::{keeps_tickets, modes, picks},
};

/// The lemmas of sections 4.1 and 5.1, and that on tickets, that fail, given the number of items of each large class.
pub(super) fn broken_counts(
    parameters: &Parameters,
    census: &Census,
    items: &[u64],
) -> BTreeSet<Lemma> {
    let mut broken = BTreeSet::new();
    let mut demand = |holds: bool, lemma| broken.extend((!holds).then_some(lemma));
    if let (Some(positive), Some(negative)) = (&census.least_unreserved, &census.least_negative) {
        demand(positive + negative > Fraction::ONE, Lemma::Matching);
    }
    for (j, (class, counted)) in parameters.classes().iter().zip(&census.classes).enumerate() {
        for (mode, counted) in class.modes().zip(modes(counted)) {
            if !class.is_large() {
                demand(
                    keeps_shares(counted, mode.containers.iter().map(|c| &c.share), 1),
                    Lemma::SmallShares,
                );
                continue;
            }
            let paired: Fraction =
                mode.containers.iter().filter(|c| c.items == 2).map(|c| &c.share).sum();
            let shares = [Fraction::ONE - &paired, paired];
            let has_due_pairs = Fraction::from(counted.containers[1]) <= &shares[1] * all(counted);
            demand(has_due_pairs && keeps_shares(counted, shares.iter(), 2), Lemma::LargeShares);
            demand(counted.declared <= 4, Lemma::Declared);
            let fits = |least: &Fraction| least + &class.upper <= Fraction::ONE;
            let is_passed_over = counted.temporary > 0 && census.least_positive.iter().any(fits);
            demand(!is_passed_over, Lemma::Matching);
        }
        let held = || modes(counted).map(|mode| picks(mode, true)).sum::<u64>();
        demand(!class.is_large() || held() == items[j], Lemma::LargeItems);
    }
    for (mode, counted) in
        parameters.tiny().modes().zip(census.classes.last().into_iter().flat_map(modes))
    {
        demand(
            keeps_shares(counted, mode.containers.iter().map(|c| &c.share), 1),
            Lemma::SmallShares,
        );
    }
    demand(keeps_tickets(parameters, census), Lemma::Tickets);
    broken
}

/// n: the containers of a mode.
fn all(mode: &ClassCensus) -> Fraction {
    mode.containers.iter().sum::<u64>().into()
}

/// Whether no type of a mode is more than `slack` containers ahead of its share.
fn keeps_shares<'a>(
    mode: &ClassCensus,
    shares: impl Iterator<Item = &'a Fraction>,
    slack: u64,
) -> bool {
    let is_within = |(made, share): (&u64, &Fraction)| {
        Fraction::from(made.saturating_sub(slack)) <= share * all(mode)
    };
    mode.containers.iter().zip(shares).all(is_within)
}

/// Whether the packer has reserved as many items of each class as the rule does.
pub(super) fn keeps_reserves(census: &Census, expected: &[ReserveTally]) -> bool {
    let counted = census.reserves.iter().map(|class| (class.items, class.reserved));
    counted.eq(expected.iter().map(|class| (class.items, class.reserved)))
}

#[cfg(test)]
mod tests {
    use ah_core::AdvancedHarmonic;

    use super::*;

    #[test]
    fn a_false_census_breaks_its_lemma() {
        let parameters = Parameters::paper();
        type Change = fn(&mut Census);
        let cases: [(Change, u64, Lemma); 6] = [
            (
                |c| {
                    (c.least_unreserved, c.least_negative) =
                        (Fraction::new(2, 3), Fraction::new(1, 3))
                },
                0,
                Lemma::Matching,
            ),
            (
                |c| (c.least_positive, c.classes[9].temporary) = (Fraction::new(51, 100), 1),
                0,
                Lemma::Matching,
            ),
            (|c| c.classes[0].containers[0] = 3, 3, Lemma::LargeShares),
            (|_| {}, 1, Lemma::LargeItems),
            (|c| (c.classes[0].containers[1], c.classes[0].declared) = (5, 5), 5, Lemma::Declared),
            (|c| c.classes[210].containers[0] = 2, 0, Lemma::SmallShares),
        ];
        for (change, first_class_items, lemma) in cases {
            let mut census = AdvancedHarmonic::new(&parameters, 1).unwrap().census();
            change(&mut census);
            let items = [&[first_class_items], &[0; 200][..]].concat();
            assert_eq!(broken_counts(&parameters, &census, &items), [lemma].into());
        }
    }
}
