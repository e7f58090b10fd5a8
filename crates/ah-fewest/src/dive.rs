//! From the linear program to a packing: fix the patterns that it uses most, and solve it again for
//! the items that are left.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::{
    best_fit::best_fit_decreasing,
    instance::Instance,
    knapsack::Knapsack,
    meter::Meter,
    packing::{Bin, Packing, Stock},
    relaxation::{Limits, Relaxation},
    simplex::Trouble,
};

/// How many choices a level tries, at most.
const TRIES: usize = 4;

/// Up to this much is added at random to a pattern's use, so that no two dives are alike.
const NOISE: f64 = 0.2;

/// What all dives share.
pub(crate) struct Tools<'m> {
    pub knapsack: Knapsack,
    pub random: ChaCha8Rng,
    pub meter: Meter<'m>,
}

/// One level of a dive: the items that are left, and their solved program.
#[derive(Clone)]
pub(crate) struct Dive<'a> {
    instance: &'a Instance,
    relaxation: Relaxation<'a>,
    stock: Stock,
    /// The bins that are fixed, and those that the program expects in all.
    fixed: u64,
    expected: u64,
}

impl<'a> Dive<'a> {
    /// Starts from a solved program that needs `expected` bins.
    pub fn new(instance: &'a Instance, relaxation: Relaxation<'a>, expected: u64) -> Self {
        Self { instance, relaxation, stock: Stock::new(&instance.counts), fixed: 0, expected }
    }

    /// Looks for a packing of at most `most` bins, and leaves the best that it finds in `found`.
    /// At each level, Best Fit Decreasing finishes what is fixed so far.
    pub fn run(
        mut self,
        mut most: u64,
        deadline: u64,
        found: &mut Option<Packing>,
        tools: &mut Tools,
    ) -> Result<(), Trouble> {
        let mut packing = Packing::default();
        while self.expected <= most {
            let Some((next, bins)) = self.descend(deadline, tools)? else { break };
            self = next;
            packing.0.extend(bins.0);
            let counts = self.stock.counts(self.instance.kinds());
            let (rest, work) = best_fit_decreasing(self.instance, &counts);
            let bins = self.fixed + rest.bins();
            if bins <= most {
                *found = Some(Packing([&packing.0[..], &rest.0].concat()));
                most = bins - 1;
            }
            tools.meter.spend(work)?;
        }
        Ok(())
    }

    /// The next level, and the bins fixed on the way. If a choice raises the bins expected, a few others
    /// are tried first.
    fn descend(
        &self,
        deadline: u64,
        tools: &mut Tools,
    ) -> Result<Option<(Self, Packing)>, Trouble> {
        let is_late = tools.meter.work() > deadline;
        let choices = choices(self.relaxation.uses(), is_late, &mut tools.random);
        let tries = if is_late { 1 } else { TRIES };
        let mut best: Option<(Self, Packing)> = None;
        for choice in choices.into_iter().take(tries) {
            let (mut next, mut bins) = (self.clone(), Packing::default());
            choice.iter().for_each(|(bin, repeats)| next.stock.deal(bin, *repeats, &mut bins));
            if bins.0.is_empty() {
                continue;
            }
            next.fixed += bins.bins();
            next.relaxation.lower_counts(next.stock.counts(self.instance.kinds()));
            let now = tools.meter.work();
            let limits =
                Limits { bins: u64::MAX, deadline: now + deadline.saturating_sub(now) / 8 };
            let rest = next.relaxation.solve(limits, &mut tools.knapsack, &mut tools.meter)?;
            next.expected = next.fixed.saturating_add(rest);
            if next.expected <= self.expected {
                return Ok(Some((next, bins)));
            }
            if best.as_ref().is_none_or(|(best, _)| next.expected < best.expected) {
                best = Some((next, bins));
            }
        }
        Ok(best)
    }
}

/// What could be fixed next, the most promising first: all whole uses of patterns at once, and then one
/// use of a single pattern. When it is late, a use from 0.6 up counts as whole.
fn choices(
    mut uses: Vec<(Bin, f64)>,
    is_late: bool,
    random: &mut ChaCha8Rng,
) -> Vec<Vec<(Bin, u64)>> {
    let lift = if is_late { 0.4 } else { 1e-4 };
    let whole = uses.iter().map(|(bin, amount)| (bin, (amount + lift) as u64));
    let whole: Vec<_> = whole.filter(|used| used.1 > 0).map(|(bin, n)| (bin.clone(), n)).collect();
    uses.iter_mut().for_each(|(_, amount)| *amount += NOISE * random.random::<f64>());
    uses.sort_by(|a, b| b.1.total_cmp(&a.1));
    let singles = uses.into_iter().map(|(bin, _)| vec![(bin, 1)]);
    (!whole.is_empty()).then_some(whole).into_iter().chain(singles).collect()
}
