//! Holds a model to a packer with the changed rules, on the inputs that the model finds hardest.

mod bins;
mod counters;
mod input;
pub mod packer;

use self::{
    input::{Input, ORDERS, Order},
    packer::Packer,
};
use crate::{
    model::{Bin, Scenario},
    tune::{Analysis, Verdict},
};

/// The size of a bin.
pub const CAPACITY: u64 = 1_000_000_000_000;
/// So many of the heaviest scenarios are tried, on inputs that are so many times shorter.
const TRIED: usize = 10;
const SHORTER: u32 = 40;

/// A size as a whole number. It is rounded down, so that what fits a bin still does.
pub const fn units(size: f64) -> u64 {
    (size * CAPACITY as f64) as u64
}

/// The kinds of hard input, which pull the shares in different directions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    NoHuge,
    /// With huge items, and 1 − a below 0.4.
    NearThird,
    /// With huge items, and 1 − a from 0.4 on.
    NearHalf,
}

impl Family {
    pub const ALL: [Self; 3] = [Self::NoHuge, Self::NearThird, Self::NearHalf];

    fn of(scenario: &Scenario, verdict: &Verdict) -> Self {
        let is_huge = |&index: &usize| scenario.items[index].lower >= 0.5;
        let has_huge = |bin: &Bin| bin.lone.is_some() || bin.items.iter().any(is_huge);
        match verdict.mixture.iter().any(|(bin, dual)| has_huge(bin) && *dual > 0.01) {
            false => Self::NoHuge,
            true if scenario.case.x < 0.4 => Self::NearThird,
            true => Self::NearHalf,
        }
    }
}

/// The highest ratio of bins to the optimum, over the mixtures of the family's heaviest scenarios.
/// `None` if there is no such input.
pub fn worst_ratio(analysis: &Analysis, family: Family, optimum: u32) -> Option<f64> {
    let mut tried: Vec<_> = analysis.scenarios.iter().zip(&analysis.verdicts).collect();
    tried.retain(|(scenario, verdict)| Family::of(scenario, verdict) == family);
    tried.sort_by(|a, b| b.1.bound.total_cmp(&a.1.bound));
    tried.truncate(TRIED);
    let ratio = |(index, is_roomy, order): (usize, bool, Order), optimum| {
        let (scenario, verdict) = tried[index];
        let input = Input::new(scenario, &verdict.mixture, is_roomy, optimum);
        let mut packer = Packer::new(&analysis.design);
        input.send(order, &mut packer);
        // Where most bins had to be left out, the additive constant would swell the ratio.
        let is_long = 2 * input.optimum > u64::from(optimum);
        is_long.then(|| packer.bins.count as f64 / input.optimum as f64)
    };
    let trials = (0..tried.len()).flat_map(|index| {
        ORDERS.into_iter().flat_map(move |order| [(index, false, order), (index, true, order)])
    });
    let rated = trials.filter_map(|trial| Some((ratio(trial, optimum / SHORTER)?, trial)));
    let (_, hardest) = rated.max_by(|a, b| a.0.total_cmp(&b.0))?;
    ratio(hardest, optimum)
}
