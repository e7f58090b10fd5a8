//! The order in which things are tried, and the best packing and proof so far.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::{
    best_fit::best_fit_decreasing,
    dive::{Dive, Tools},
    groups::Groups,
    instance::Instance,
    knapsack::{Knapsack, MAX_KINDS},
    meter::{DEFAULT_WORK, Meter, Stopped},
    neighbourhood::Neighbourhood,
    packing::Packing,
    proof::Proof,
    relaxation::{Limits, Relaxation},
    sampling::sampled_bins,
    simplex::Trouble,
};

/// The first round takes up to this many kinds as they are. The limit doubles from the third round on.
const FIRST_KINDS: usize = 512;

/// The patterns of the smallest neighbourhood, and the kinds of the largest.
const FEW_PATTERNS: usize = 12;
const NEIGHBOURHOOD_KINDS: usize = 400;

pub(crate) fn run(instance: &Instance, meter: Meter) -> (Packing, Proof) {
    let (packing, work) = best_fit_decreasing(instance, &instance.counts);
    let tools = Tools { knapsack: Knapsack::new(), random: ChaCha8Rng::seed_from_u64(0), meter };
    let proof = Proof::quick(instance, &instance.counts);
    let mut search = Search { instance, packing, proof, tools };
    let (Ok(()) | Err(Stopped)) = search.improve(work);
    (search.packing, search.proof)
}

struct Search<'a, 'm> {
    instance: &'a Instance,
    packing: Packing,
    proof: Proof,
    tools: Tools<'m>,
}

impl Search<'_, '_> {
    /// Works in rounds. Each packs all items afresh, and then spends as much again on parts of the best
    /// packing. The dives are random, so each round is a new chance.
    fn improve(&mut self, work_so_far: usize) -> Result<(), Stopped> {
        if self.is_settled() {
            return Ok(());
        }
        self.tools.meter.spend(work_so_far)?;
        // The optimum may lie above every bound of this kind, so a small problem must give up by itself.
        let patience = self.packing.bins().clamp(4, 1000).pow(2);
        let (mut kinds, mut allowance) = (FIRST_KINDS, DEFAULT_WORK / 2);
        for round in 0..patience {
            let start = self.tools.meter.work();
            // If groups are needed anyway, coarse ones give a first answer soon.
            let kinds_now =
                if round == 0 && self.instance.kinds() > kinds { kinds / 2 } else { kinds };
            // Swaps can weaken the bound, so some rounds do without.
            let swaps = round % 4 != 1;
            shrug(self.attempt_all(kinds_now, allowance, swaps))?;
            let spent = self.tools.meter.work() - start;
            let mut step = 0_u64;
            while !self.is_settled() && self.tools.meter.work() - start < 2 * spent {
                step += 1;
                // A neighbourhood of twice the size comes a quarter as often.
                let patterns = FEW_PATTERNS << (step.trailing_zeros() / 2);
                shrug(self.repack_some(patterns, allowance / 8))?;
            }
            if self.is_settled() {
                break;
            }
            if round > 0 {
                kinds = MAX_KINDS.min(2 * kinds);
            }
            allowance = allowance.max(self.tools.meter.work());
        }
        Ok(())
    }

    /// Solves the program for all items, in at most `kinds` groups, and dives from it.
    fn attempt_all(&mut self, kinds: usize, allowance: u64, swaps: bool) -> Result<(), Trouble> {
        let (groups, start) = (Groups::new(self.instance, kinds), self.tools.meter.work());
        let rounded_up = groups.rounded_up();
        let limits = Limits { bins: self.packing.bins() - 1, deadline: start + allowance / 2 };
        let (relaxation, expected) = self.relax(&rounded_up, limits, swaps)?;
        let is_grouped = rounded_up.kinds() < self.instance.kinds();
        if !is_grouped {
            self.offer(relaxation.proof.clone());
        }
        let (dive, mut found) = (Dive::new(&rounded_up, relaxation, expected), None);
        let outcome = dive.run(self.packing.bins(), start + allowance, &mut found, &mut self.tools);
        if let Some(found) = found {
            self.packing = groups.packing(found);
        }
        outcome?;
        if is_grouped && !self.is_settled() {
            let rounded_down = groups.rounded_down();
            let limits = Limits { deadline: self.tools.meter.work() + allowance / 2, ..limits };
            let (relaxation, _) = self.relax(&rounded_down, limits, swaps)?;
            self.offer(groups.proof(&relaxation.proof));
        }
        Ok(())
    }

    /// Packs the items of some bins again. As many bins as before will do, for a change.
    fn repack_some(&mut self, patterns: usize, allowance: u64) -> Result<(), Trouble> {
        let Tools { random, meter, .. } = &mut self.tools;
        meter.spend(1000 + 100 * self.packing.0.len())?;
        let taken =
            Neighbourhood::new(&self.packing, &self.proof, patterns, NEIGHBOURHOOD_KINDS, random);
        if taken.bins() < 2 {
            return Ok(());
        }
        let (part, deadline) = (self.instance.select(&taken.demands), meter.work() + allowance);
        let limits = Limits { bins: taken.bins() - 1, deadline };
        let (relaxation, expected) = self.relax(&part, limits, true)?;
        if expected >= taken.bins() {
            return Ok(());
        }
        let (dive, mut found) = (Dive::new(&part, relaxation, expected), None);
        let outcome = dive.run(taken.bins(), deadline, &mut found, &mut self.tools);
        if let Some(found) = found {
            taken.replace(&mut self.packing, found);
        }
        outcome
    }

    /// The solved program of an instance, and the bins that it expects.
    fn relax<'a>(
        &mut self,
        instance: &'a Instance,
        limits: Limits,
        swaps: bool,
    ) -> Result<(Relaxation<'a>, u64), Trouble> {
        let Tools { knapsack, random, meter } = &mut self.tools;
        let (mut known, work) = best_fit_decreasing(instance, &instance.counts);
        meter.spend(work)?;
        known.0.extend(sampled_bins(instance, random, meter)?.0);
        let mut relaxation = Relaxation::new(instance, &known, swaps);
        let expected = relaxation.solve(limits, knapsack, meter)?;
        Ok((relaxation, expected))
    }

    fn offer(&mut self, proof: Proof) {
        if proof.beats(&self.proof) {
            self.proof = proof;
        }
    }

    /// Whether the packing meets the bound. The caller is told of both from now on.
    fn is_settled(&mut self) -> bool {
        let (bins, bound) = (self.packing.bins(), self.proof.bound());
        self.tools.meter.show(bins, bound);
        bins == bound
    }
}

/// An attempt that fails in floating point has only wasted its time.
fn shrug(outcome: Result<(), Trouble>) -> Result<(), Stopped> {
    match outcome {
        Err(Trouble::Stopped) => Err(Stopped),
        Ok(()) | Err(Trouble::Numerical) => Ok(()),
    }
}
