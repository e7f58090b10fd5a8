//! The course of the search: move the shares, remove structure, add structure, and again.

use ah_certificate::{Certificate, Refusal, check};
use ah_core::{Fraction, Parameters, parameters::ClassSpec};
use ah_prove::{ProveError, Reweigh};

use crate::{
    design::{Design, Kind},
    halt::Halt,
    objective::Objective,
    point::{Point, prove, prover},
    refine::refine,
    reserves, runs,
    settings::Tuner,
    simplify::simplify,
    step::{Remembered, propose},
    tickets,
};

/// A round works on the scenarios whose bounds are within its *depth* of the ratio. The depth starts at
/// `FIRST_DEPTH` and follows the gain per round. Once it is below `LAST_DEPTH` it starts over, which
/// gets the search off plateaus. The search ends when a whole such cycle gains no more.
const FIRST_DEPTH: f64 = 1e-3;
const LAST_DEPTH: f64 = 1e-5;
/// The largest change of a portion in one step.
const WIDEST: f64 = 0.1;
/// Bounds this close count as equal, and the simpler set wins.
const TIE: f64 = 3e-7;
/// The part of the time after which no round begins, so that the result can be tidied.
const GROWING_TIME: f64 = 0.85;

/// News from a running search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A checked certificate that is lower than the one before, or as low and simpler. Under the
    /// guard, the last may instead have higher credits.
    Improved(&'a Certificate),
    /// The round with this number, counted from 1, begins.
    Round(u32),
}

/// Why there is no certificate at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TuneError {
    /// The starting set has no proof.
    #[error(transparent)]
    Prove(#[from] ProveError),
    /// The checker refuses the proof of the starting set.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// There is a cap on runs, but no fill.
    #[error("a cap on the cost of runs is for the guard, and needs a fill")]
    RunCapWithoutFill,
    /// A class of the starting set passes a cap on runs even with its fullest container.
    #[error(
        "no shares of the class ({lower}, {upper}] keep the cap on runs; raise the cap, or start from a set with finer classes"
    )]
    RunCapUnmet {
        /// The class holds the sizes above this.
        lower: Fraction,
        /// Its largest size.
        upper: Fraction,
    },
}

struct Search<'a> {
    tuner: &'a Tuner,
    halt: Halt,
    report: &'a mut dyn FnMut(Event<'_>),
    point: Point,
    bins: Vec<Remembered>,
    /// The trust region: how far the next step may change a portion.
    radius: f64,
    best: Certificate,
    /// The lowest ratio reported. Ties are measured from it, so that a series of them cannot drift up.
    lowest: f64,
    /// The ratio at the start, which no reported set may pass.
    first: Fraction,
}

impl Tuner {
    /// Searches, and returns the last certificate that it reported.
    ///
    /// # Errors
    /// The fill or the credits are not valid, a cap on runs cannot be kept, or the starting set is beyond
    /// the limits of the prover or checker.
    pub fn run(&self, mut report: impl FnMut(Event<'_>)) -> Result<Certificate, TuneError> {
        let report = &mut report;
        let halt = Halt::new(self.time, self.stop.clone());
        let start =
            if self.fill.is_some() { self.start.without_reserves() } else { self.start.clone() };
        // The caps compute with the fill and the credits, so those are tested first.
        prover(self, &start)?;
        let start = runs::capped(self, start)?;
        let mut design = Design::new(&start, self.cuts.iter().cloned());
        let mut best = match prove(self, &start, &self.cuts, &[], 0.0) {
            Err(error @ ProveError::NoValidWeights { .. }) => {
                // Tiny containers that fill their bins always have ρ ≤ 3/2.
                for mode in &mut design.classes[0].modes {
                    mode.kinds = vec![Kind { volume: Fraction::ONE, portion: 1.0 }];
                }
                Point::new(self, design.clone(), 0.0).ok_or(error)?.certificate
            }
            proved => proved?,
        };
        best.parameters.name.clone_from(&self.name);
        check(&best)?;
        report(Event::Improved(&best));
        if self.adds_reserves && self.fill.is_none() && design.reserves.is_empty() {
            design.reserves = reserves::empty_classes();
        }
        if self.adds_tickets {
            tickets::add_modes(&mut design);
        }
        let Some(point) = Point::new(self, design, 0.0) else {
            return Ok(raise_credits(self, best, report));
        };
        let (lowest, first) = (best.claim.to_f64(), best.claim.clone());
        let mut search = Search {
            tuner: self,
            halt,
            report,
            point,
            bins: Vec::new(),
            radius: 0.01,
            best,
            lowest,
            first,
        };
        search.grow();
        search.tidy();
        Ok(raise_credits(self, search.best, search.report))
    }
}

/// The same set with the largest credits that its ratio allows, if those are higher.
fn raise_credits(
    tuner: &Tuner,
    best: Certificate,
    report: &mut dyn FnMut(Event<'_>),
) -> Certificate {
    let raised = || {
        best.fill.as_ref()?;
        let prover = prover(tuner, &Parameters::new(best.parameters.clone()).ok()?).ok()?;
        let raised = prover.prove_with_largest_credits(&best.weights(), Reweigh::AsNeeded).ok()?;
        (raised.credits != best.credits && check(&raised).is_ok()).then_some(raised)
    };
    raised().inspect(|raised| report(Event::Improved(raised))).unwrap_or(best)
}

impl Search<'_> {
    /// Runs the rounds, each of which adds structure and then moves the shares.
    fn grow(&mut self) {
        let (mut depth, mut cycle_start) = (FIRST_DEPTH, self.lowest);
        for round in 1..=self.tuner.rounds {
            if depth < LAST_DEPTH && self.lowest < cycle_start - LAST_DEPTH {
                (depth, cycle_start) = (FIRST_DEPTH, self.lowest);
            }
            if depth < LAST_DEPTH || self.halt.has_used(GROWING_TIME) {
                break;
            }
            (self.report)(Event::Round(round));
            let before = self.lowest;
            if round % 3 == 0 {
                self.simplify(depth, 0.003 * depth);
            }
            let mut design = self.point.design.clone();
            refine(&mut design, &self.point.model, &self.bins, 1e-3 * depth, self.tuner.smallest);
            self.move_to(design, depth);
            self.radius = self.radius.max(10.0 * depth);
            self.descend(depth, 1.0, 2);
            // A lower t_M first raises the ratio. The duals mean little until that is made good.
            if self.point.ratio() > before + depth / 2.0 {
                self.descend(depth, 1.0, 2);
            }
            depth = (0.8 * depth).max(2.0 * (before - self.lowest)).min(2.0 * FIRST_DEPTH);
        }
    }

    /// Now only the ratio counts, and all slack may be spent on a simpler set.
    fn tidy(&mut self) {
        for pressure in [0.1, 0.01] {
            self.descend(LAST_DEPTH, pressure, 3);
            self.simplify(0.0, TIE / 3.0);
        }
    }

    /// Moves the shares until `steps` steps have helped. One that does not help counts as half a step.
    fn descend(&mut self, depth: f64, pressure: f64, steps: u32) {
        let mut tries = 2 * steps;
        while tries > 0 && !self.halt.is_due() {
            let quality = self
                .step(Objective::new(&self.point.model, self.lowest - depth, pressure))
                .unwrap_or(0.0);
            if quality > 0.7 {
                self.radius = (2.0 * self.radius).min(WIDEST);
            } else if quality < 0.25 {
                self.radius /= 2.0;
            }
            tries = tries.saturating_sub(if quality > 0.0 { 2 } else { 1 });
        }
    }

    /// Moves if that helps, and returns the part of the expected gain that came true.
    fn step(&mut self, objective: Objective) -> Option<f64> {
        let proposal = propose(&self.point.model, &objective, self.radius, &self.bins, &self.halt)?;
        self.bins = proposal.bins;
        let mut design = self.point.design.clone();
        let modes = design.classes.iter_mut().flat_map(|class| &mut class.modes);
        for (mode, moved) in modes.zip(proposal.model.classes.iter().flat_map(|c| &c.modes)) {
            mode.amount = moved.amount;
            mode.kinds
                .iter_mut()
                .zip(&moved.kinds)
                .for_each(|(own, new)| own.portion = new.portion);
        }
        for (class, moved) in design.reserves.iter_mut().zip(&proposal.model.reserves) {
            class.share = reserves::rounded(moved.share);
        }
        let point = Point::new(self.tuner, design, 0.0)?;
        let present = objective.value(&self.point.model);
        let gain = present - objective.value(&point.model);
        if gain > 0.0 {
            self.settle(point);
        }
        // An expected gain below the rounding of the shares says nothing against the radius.
        Some(if present - proposal.expected < TIE {
            0.5
        } else {
            gain / (present - proposal.expected)
        })
    }

    fn simplify(&mut self, depth: f64, allowance: f64) {
        let mut design = self.point.design.clone();
        let floor = self.point.ratio() - depth;
        simplify(self.tuner, &mut design, &self.point.model, floor, allowance, &self.halt);
        self.move_to(design, depth);
    }

    fn move_to(&mut self, design: Design, margin: f64) {
        if !self.halt.is_due()
            && let Some(point) = Point::new(self.tuner, design, margin)
        {
            self.settle(point);
        }
    }

    /// Goes on from this point, and reports it if it is lower than the best, or as low and simpler.
    fn settle(&mut self, point: Point) {
        let size = |certificate: &Certificate| {
            let modes = certificate.parameters.classes.iter().flat_map(ClassSpec::modes);
            let types: usize = modes.map(|mode| mode.containers.len() + 1).sum();
            (types, certificate.all_scenarios().count())
        };
        let (ratio, new) = (point.ratio(), &point.certificate);
        let is_tie =
            ratio <= self.lowest + TIE && new.claim <= self.first && size(new) < size(&self.best);
        if (ratio < self.best.claim.to_f64() - TIE || is_tie) && check(new).is_ok() {
            (self.best, self.lowest) = (new.clone(), self.lowest.min(ratio));
            (self.report)(Event::Improved(&self.best));
        }
        self.point = point;
    }
}
