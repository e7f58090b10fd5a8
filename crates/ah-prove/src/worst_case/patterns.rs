//! The heavy bins of a certificate in integer sizes, alone and in the mixtures that set its ratio.

use std::{cmp::Reverse, collections::BTreeSet};

use ah_certificate::{Certificate, ScenarioProof};
use ah_core::{Fraction, Parameters};
use ah_weights::{Analysis, Scenario, to_fraction};
use rayon::prelude::*;

use super::WorstCase;
use crate::{bins::Knapsacks, find::optimum, rows::assign_all};

/// Tiny items are at most this large, so that their containers close nearly as empty as they can.
const GRAIN: u64 = WorstCase::CAPACITY / 500;
/// A bin of more items than this takes too long to try.
const MOST_ITEMS: u64 = 2000;
/// The scenarios of highest bound whose mixtures are tried.
const BALANCED: usize = 64;
/// What the shares of a mixture sum to.
pub(super) const WHOLE: u64 = 1 << 24;

/// Equal items of one bin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Batch {
    pub size: u64,
    pub count: u64,
    /// Whether they are heaviest in the answering mode.
    pub answers: bool,
}

/// The items of one full bin.
pub(super) type Pattern = Vec<Batch>;
/// Bins, each with its share of the optimum.
pub(super) type Mixture = Vec<(Pattern, u64)>;

/// The source of a certificate's patterns.
pub(super) struct Patterns<'a> {
    certificate: &'a Certificate,
    parameters: &'a Parameters,
    grain: u64,
}

impl<'a> Patterns<'a> {
    pub fn new(certificate: &'a Certificate, parameters: &'a Parameters) -> Option<Self> {
        let grain = scaled(&parameters.tiny().upper)?.clamp(1, GRAIN);
        Some(Self { certificate, parameters, grain })
    }

    /// The heaviest bin of each scenario.
    pub fn heaviest(&self) -> BTreeSet<Pattern> {
        self.certificate.all_scenarios().filter_map(|scenario| self.stated(scenario)).collect()
    }

    /// Those of neighbouring scenarios where one has a huge item of size a and the other has not.
    pub fn neighbours(&self) -> BTreeSet<[Pattern; 2]> {
        let pairs = self.certificate.scenarios.windows(2);
        let unlike = pairs.filter(|pair| pair[0].heaviest.huge != pair[1].heaviest.huge);
        let without_huge_first = unlike.map(|pair| {
            if pair[0].heaviest.huge { [&pair[1], &pair[0]] } else { [&pair[0], &pair[1]] }
        });
        without_huge_first.filter_map(|[a, b]| Some([self.stated(a)?, self.stated(b)?])).collect()
    }

    /// For each of the highest scenarios, the mixture that no weights make lighter, and the size a.
    /// It has as many containers that are surely matched as it has partners for them.
    pub fn balanced(&self) -> BTreeSet<(Mixture, u64)> {
        let analysis = Analysis::new(self.parameters);
        let knapsacks = Knapsacks::new(&analysis, None, &[]);
        let assigned = assign_all(&analysis, &self.certificate.weights()).unwrap_or_default();
        let mut ranked: Vec<_> = assigned.iter().zip(self.certificate.all_scenarios()).collect();
        ranked.sort_by_key(|(_, proof)| Reverse(&proof.bound));
        ranked.truncate(BALANCED);
        ranked
            .into_par_iter()
            .filter_map(|((scenario, _), proof)| self.mixture(&knapsacks, scenario, proof))
            .collect()
    }

    fn mixture(
        &self,
        knapsacks: &Knapsacks<'_>,
        scenario: &Scenario<'_>,
        proof: &ScenarioProof,
    ) -> Option<(Mixture, u64)> {
        let (mut mixture, mut left) = (Mixture::new(), WHOLE);
        let bins = optimum(knapsacks, scenario, None).ok()?.bins;
        for (bin, share) in bins.into_iter().filter(|(_, share)| *share > 0) {
            let share = to_fraction(&(share * WHOLE)).floor().to_u64()?;
            let share = share.min(left);
            left -= share;
            let items = bin.items.iter().rev().map(|(size, role, count)| {
                Some((to_fraction(size), count.to_u64()?, role.answers()))
            });
            let items = items.collect::<Option<_>>()?;
            mixture.push((self.pattern(proof, bin.huge, items, bin.sand == Some(1))?, share));
        }
        mixture.first_mut()?.1 += left;
        Some((mixture, scaled(&self.least_heavy(proof))?.checked_add(1)?))
    }

    fn stated(&self, scenario: &ScenarioProof) -> Option<Pattern> {
        let items =
            scenario.heaviest.items.iter().map(|item| (item.above.clone(), item.count, false));
        self.pattern(scenario, scenario.heaviest.huge, items.collect(), false)
    }

    /// The infimum of the sizes that are at least a and above the settled classes.
    fn least_heavy(&self, scenario: &ScenarioProof) -> Fraction {
        let below_b = Fraction::ONE - scenario.t.as_ref().unwrap_or(&scenario.y);
        let ends = self.parameters.reserves().iter().map(|class| &class.upper);
        let settled = ends.filter(|&end| *end <= below_b).cloned();
        settled.fold(Fraction::ONE - &scenario.y, Ord::max).max(Fraction::HALF)
    }

    /// The bin with each item one unit above its infimum, filled to the brim. The items come as that
    /// infimum, their number, and whether they answer.
    fn pattern(
        &self,
        scenario: &ScenarioProof,
        has_huge: bool,
        items: Vec<(Fraction, u64, bool)>,
        sand_answers: bool,
    ) -> Option<Pattern> {
        let huge = has_huge.then(|| (self.least_heavy(scenario), 1, false));
        let (mut pattern, mut room) = (Pattern::new(), WorstCase::CAPACITY);
        for (above, count, answers) in huge.into_iter().chain(items) {
            let size = scaled(&above)?.checked_add(1)?;
            room = room.checked_sub(size.checked_mul(count)?)?;
            pattern.push(Batch { size, count, answers });
        }
        let sand = [(self.grain, room / self.grain), (room % self.grain, 1)];
        let sand = sand.into_iter().filter(|&(size, count)| size > 0 && count > 0);
        pattern.extend(sand.map(|(size, count)| Batch { size, count, answers: sand_answers }));
        (pattern.iter().map(|batch| batch.count).sum::<u64>() <= MOST_ITEMS).then_some(pattern)
    }
}

fn scaled(portion: &Fraction) -> Option<u64> {
    (portion * Fraction::from(WorstCase::CAPACITY)).floor().to_u64()
}
