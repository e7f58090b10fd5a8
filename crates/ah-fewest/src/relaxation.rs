//! Gilmore and Gomory's linear program: the fewest bins, if a pattern may be used a fractional number
//! of times. It starts from a few patterns, and the knapsack adds those that the prices favour.

use crate::{
    instance::Instance,
    knapsack::{Knapsack, ONE},
    meter::Meter,
    packing::{Bin, Packing},
    proof::Proof,
    simplex::{Simplex, TOLERANCE, Trouble},
};

/// The program is solved well enough once its value is within this share of the way from the bound to
/// the next whole number. The rest of that slack is left for the dive.
const SLACK_SHARE: f64 = 0.5;

/// The share of the best proof in the knapsack's weights, and how it falls when no pattern is found.
const STEADINESS: f64 = 0.7;
const STEADINESS_STEP: f64 = 0.25;

#[derive(Clone)]
pub(crate) struct Relaxation<'a> {
    instance: &'a Instance,
    counts: Vec<u64>,
    /// How many of each kind a pattern may hold.
    most: Vec<u64>,
    simplex: Simplex,
    /// The best bound for the present counts.
    pub proof: Proof,
}

/// When to stop adding patterns, short of the optimum.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// A bound above this many bins settles the matter.
    pub bins: u64,
    /// The reading of the meter after which the patterns at hand must do.
    pub deadline: u64,
}

impl<'a> Relaxation<'a> {
    /// With `swaps`, an item may take the place of the next larger one. That keeps the prices in the
    /// order of the sizes and saves many rounds, but on rare inputs it weakens the bound.
    pub fn new(instance: &'a Instance, known: &Packing, swaps: bool) -> Self {
        let (counts, mut simplex) = (instance.counts.clone(), Simplex::default());
        let most = most_in_a_bin(instance, &counts);
        for kind in 0..instance.kinds() {
            // A bin for one item, and a way to be rid of a spare place.
            simplex.add_permanent(1.0, [(kind, 1.0)]);
            let next = (swaps && kind + 1 < instance.kinds()).then_some((kind + 1, 1.0));
            simplex.add_permanent(0.0, [(kind, -1.0)].into_iter().chain(next));
        }
        for (kind, &most) in most.iter().enumerate() {
            simplex.add_basic(1.0, column(&[(kind, most)]));
        }
        known.0.iter().for_each(|(bin, _)| simplex.add(1.0, column(bin)));
        simplex.set_demands(&counts);
        Self { instance, proof: Proof::quick(instance, &counts), counts, most, simplex }
    }

    /// Lowers the counts. Weights that were valid stay so, since bins only get fewer choices.
    pub fn lower_counts(&mut self, counts: Vec<u64>) {
        self.most = most_in_a_bin(self.instance, &counts);
        self.simplex.set_demands(&counts);
        self.simplex.ban_above(&self.most);
        let kept =
            Proof::new(std::mem::take(&mut self.proof.weights), self.proof.heaviest, &counts);
        let quick = Proof::quick(self.instance, &counts);
        self.proof = if quick.beats(&kept) { quick } else { kept };
        self.counts = counts;
    }

    /// Adds patterns, and tells how many bins the program then needs, rounded up.
    pub fn solve(
        &mut self,
        limits: Limits,
        knapsack: &mut Knapsack,
        meter: &mut Meter,
    ) -> Result<u64, Trouble> {
        let mut steadiness = STEADINESS;
        meter.spend(4 * self.simplex.pass_work())?;
        loop {
            self.simplex.optimise(meter)?;
            let prices = self.simplex.prices().iter().zip(&self.counts);
            let value: f64 = prices.map(|(price, &count)| price * count as f64).sum();
            loop {
                let (bound, proved) = (self.proof.bound(), self.proof.value());
                let is_close = value <= proved + SLACK_SHARE * (bound as f64 - proved) + 1e-6;
                // Rounding errors must not lift a whole value to the next number.
                let needed = bound.max((value * (1.0 - 1e-14) - 1e-5).ceil() as u64);
                if is_close || bound > limits.bins || meter.work() > limits.deadline {
                    return Ok(needed);
                }
                if self.add_patterns(steadiness, value, knapsack, meter)? {
                    break;
                }
                if steadiness == 0.0 {
                    return Ok(needed);
                }
                steadiness = (steadiness - STEADINESS_STEP).max(0.0);
            }
        }
    }

    /// The patterns that the program uses, and how often.
    pub fn uses(&self) -> Vec<(Bin, f64)> {
        let used = self.simplex.solution().filter(|&(_, amount)| amount > 1e-4);
        let piece = |&(kind, count): &(usize, f64)| (kind, count as u64);
        used.map(|(entries, amount)| (entries.iter().map(piece).collect(), amount)).collect()
    }

    /// Weighs the kinds, keeps the bound that this proves if it is the best yet, and tells whether a
    /// heavy bin was found that lowers the program's value.
    ///
    /// Prices swing from round to round, so the weights stay this close to the best proof's (Wentges).
    fn add_patterns(
        &mut self,
        steadiness: f64,
        value: f64,
        knapsack: &mut Knapsack,
        meter: &mut Meter,
    ) -> Result<bool, Trouble> {
        let prices = self.simplex.prices().to_vec();
        let weight = |kind: usize| {
            let proved = self.proof.weights[kind] as f64 / self.proof.heaviest as f64;
            let share = steadiness * proved + (1.0 - steadiness) * prices[kind];
            ((share * ONE as f64) as u64).min(2 * ONE / self.most[kind].max(1))
        };
        let weights: Vec<_> = (0..prices.len()).map(weight).collect();
        // The search passes over bins up to this weight, which costs the bound a thousandth of a bin at most.
        let threshold = ONE + (ONE as f64 * (1e-3 / value).min(TOLERANCE)) as u64;
        let (bins, heaviest) =
            knapsack.solve(self.instance, &self.most, &weights, threshold, meter)?;
        let proof = Proof::new(weights, heaviest, &self.counts);
        if proof.beats(&self.proof) {
            self.proof = proof;
        }
        let price = |bin: &Bin| column(bin).map(|(kind, count)| prices[kind] * count).sum::<f64>();
        let useful: Vec<_> = bins.iter().filter(|bin| price(bin) > 1.0 + 2.0 * TOLERANCE).collect();
        useful.iter().for_each(|bin| self.simplex.add(1.0, column(bin)));
        Ok(!useful.is_empty())
    }
}

fn most_in_a_bin(instance: &Instance, counts: &[u64]) -> Vec<u64> {
    counts.iter().zip(&instance.per_bin).map(|(&count, &per_bin)| count.min(per_bin)).collect()
}

fn column(bin: &[(usize, u64)]) -> impl Iterator<Item = (usize, f64)> {
    // A larger count might be rounded up, and come back as a pattern that does not fit.
    bin.iter().map(|&(kind, count)| (kind, count.min(1 << 53) as f64))
}
