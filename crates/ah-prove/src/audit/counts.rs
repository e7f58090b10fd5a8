//! The lemmas on matching and on the numbers of containers.

use std::collections::BTreeSet;

use ah_core::{Census, Fraction, Parameters};

use super::{Lemma, tally::ReserveTally};

/// The lemmas of sections 4.1 and 5.1 that fail, given the number of items of each large class.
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
    for (j, counted) in census.classes.iter().enumerate() {
        let all = Fraction::from(counted.containers.iter().sum::<u64>());
        let within = |made: u64, share: &Fraction, slack: u64| {
            Fraction::from(made.saturating_sub(slack)) <= share * &all
        };
        let shares: Vec<_> = match (parameters.classes().get(j), &counted.containers[..]) {
            (Some(class), &[ones, twos]) if class.is_large() => {
                demand(
                    within(twos, &class.share(2), 0) && within(ones, &class.share(1), 2),
                    Lemma::LargeShares,
                );
                demand(ones + 2 * twos == items[j] + counted.declared, Lemma::LargeItems);
                demand(counted.declared <= 4, Lemma::Declared);
                let fits = |least: &Fraction| least + &class.upper <= Fraction::ONE;
                let is_passed_over =
                    counted.temporary > 0 && census.least_positive.iter().any(fits);
                demand(!is_passed_over, Lemma::Matching);
                continue;
            }
            (Some(class), _) => class.containers.iter().map(|container| &container.share).collect(),
            (None, _) => {
                parameters.tiny().containers.iter().map(|container| &container.share).collect()
            }
        };
        demand(
            counted.containers.iter().zip(shares).all(|(&made, share)| within(made, share, 1)),
            Lemma::SmallShares,
        );
    }
    broken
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
