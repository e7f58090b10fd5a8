//! The heavy bins of a certificate in integer sizes, alone and in the mixtures that set its ratio.

use std::{cmp::Reverse, collections::BTreeSet};

use ah_certificate::{Bin, Certificate, ScenarioProof};
use ah_core::{Fraction, Parameters};
use ah_weights::{Analysis, Scenario, to_fraction};
use rayon::prelude::*;

use super::WorstCase;
use crate::{bins::Knapsacks, find::hardest_mixture, rows::assign_all};

/// Tiny items are at most this large, so that their containers close nearly as empty as they can.
const GRAIN: u64 = WorstCase::CAPACITY / 500;
/// A bin of more items than this takes too long to try.
const MOST_ITEMS: u64 = 2000;
/// The scenarios of highest bound whose mixtures are tried.
const BALANCED: usize = 64;
/// What the shares of a mixture sum to.
pub(super) const WHOLE: u64 = 1 << 24;

/// The (size, count) of the items of one full bin.
pub(super) type Pattern = Vec<(u64, u64)>;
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
        for (bin, share) in hardest_mixture(knapsacks, scenario).ok()? {
            let share = to_fraction(&(share * WHOLE)).floor().to_u64()?;
            left = left.checked_sub(share)?;
            mixture.push((self.pattern(proof, &bin.to_bin()?)?, share));
        }
        mixture.first_mut()?.1 += left;
        Some((mixture, scaled(&self.least_heavy(proof))?.checked_add(1)?))
    }

    fn stated(&self, scenario: &ScenarioProof) -> Option<Pattern> {
        self.pattern(scenario, &scenario.heaviest)
    }

    /// The infimum of the sizes that are at least a and above the settled classes.
    fn least_heavy(&self, scenario: &ScenarioProof) -> Fraction {
        let below_b = Fraction::ONE - scenario.t.as_ref().unwrap_or(&scenario.y);
        let ends = self.parameters.reserves().iter().map(|class| &class.upper);
        let settled = ends.filter(|&end| *end <= below_b).cloned();
        settled.fold(Fraction::ONE - &scenario.y, Ord::max).max(Fraction::HALF)
    }

    /// The bin with each item one unit above its infimum, filled to the brim.
    fn pattern(&self, scenario: &ScenarioProof, bin: &Bin) -> Option<Pattern> {
        let huge = bin.huge.then(|| (self.least_heavy(scenario), 1));
        let stated = bin.items.iter().map(|item| (item.above.clone(), item.count));
        let (mut pattern, mut room) = (Pattern::new(), WorstCase::CAPACITY);
        for (above, count) in huge.into_iter().chain(stated) {
            let size = scaled(&above)?.checked_add(1)?;
            room = room.checked_sub(size.checked_mul(count)?)?;
            pattern.push((size, count));
        }
        let sand = [(self.grain, room / self.grain), (room % self.grain, 1)];
        pattern.extend(sand.into_iter().filter(|&(size, count)| size > 0 && count > 0));
        (pattern.iter().map(|item| item.1).sum::<u64>() <= MOST_ITEMS).then_some(pattern)
    }
}

fn scaled(portion: &Fraction) -> Option<u64> {
    (portion * Fraction::from(WorstCase::CAPACITY)).floor().to_u64()
}
