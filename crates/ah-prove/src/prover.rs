//! Running every scenario, in parallel, and joining the results.

use std::sync::atomic::{AtomicUsize, Ordering};

use ah_certificate::{Certificate, ScenarioProof, WeightRow, Weights};
use ah_core::{Credit, Fraction, Parameters};
use ah_weights::{Analysis, Scenario, Variables, to_fraction, to_rational};
use rayon::prelude::*;
use rug::Rational;

use crate::{
    ProveError, Reweigh, assign_reserve_weights,
    bins::Knapsacks,
    credits::{self, Search},
    error::weight_function,
    find::{CHAIN, Solution, optimum},
    reserves::{self, Grid},
    rows::{assign_all, to_row},
};

type Progress = Box<dyn Fn(usize, usize) + Send + Sync>;

/// Proves bounds for one parameter set. Its results do not depend on the number of threads.
pub struct Prover {
    given: Parameters,
    /// The set that is proved: the given one, without its reserves if there is a fill.
    parameters: Parameters,
    pub(crate) analysis: Analysis,
    fill: Option<Fraction>,
    credits: Vec<Credit>,
    progress: Option<Progress>,
}

impl Prover {
    /// A prover for Advanced Harmonic with these parameters.
    pub fn new(parameters: &Parameters) -> Self {
        Self {
            given: parameters.clone(),
            parameters: parameters.clone(),
            analysis: Analysis::new(parameters),
            fill: None,
            credits: Vec::new(),
            progress: None,
        }
    }

    /// Proves the bound of the guard at this fill instead, which runs the set without its reserves.
    /// With `None` the bound is that of Advanced Harmonic alone.
    ///
    /// # Errors
    /// The fill is not in (0, 1], or it is `None` and there are credits.
    pub fn with_fill(mut self, fill: Option<Fraction>) -> Result<Self, ProveError> {
        credits::validate(fill.as_ref(), &self.credits)?;
        let parameters =
            if fill.is_some() { self.given.without_reserves() } else { self.given.clone() };
        if parameters.reserves() != self.parameters.reserves() {
            self.analysis = Analysis::new(&parameters);
        }
        Ok(Self { parameters, fill, ..self })
    }

    /// Lets the guard credit large items with more than their volume. Set the fill first.
    ///
    /// # Errors
    /// There is no fill, or the credits break a rule of the certificate format.
    pub fn with_credits(self, credits: Vec<Credit>) -> Result<Self, ProveError> {
        credits::validate(self.fill.as_ref(), &credits)?;
        Ok(Self { credits, ..self })
    }

    /// Calls `report(done, all)` after each scenario, from any thread.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Box::new(report)), ..self }
    }

    /// Solves both knapsacks of every scenario under the given weights. Reserve scenarios that they
    /// lack are [found](Prover::complete).
    ///
    /// # Errors
    /// The weights do not cover the ordinary scenarios or break a constraint, or a search passes its limit.
    pub fn prove(&self, weights: &Weights) -> Result<Certificate, ProveError> {
        self.prove_crediting(&self.credits, weights)
    }

    /// [`Prover::prove`], with the credits raised as far as that does not raise the ratio.
    ///
    /// It starts from the prover's credits, or else from extras of 0 above 1/4, 1/3 and 1/2. The
    /// extras rise in thousandths of a bin, by one bin at most. Without a fill there are none.
    ///
    /// # Errors
    /// As for [`Prover::prove`].
    pub fn prove_with_largest_credits(
        &self,
        weights: &Weights,
        reweigh: Reweigh,
    ) -> Result<Certificate, ProveError> {
        let Some(fill) = &self.fill else { return self.prove(weights) };
        let (credits, weights) =
            Search::new(&self.analysis, fill, &self.credits, weights, reweigh)?.run()?;
        self.prove_crediting(&credits, &weights)
    }

    fn prove_crediting(
        &self,
        credits: &[Credit],
        weights: &Weights,
    ) -> Result<Certificate, ProveError> {
        let knapsacks = Knapsacks::new(&self.analysis, self.fill.as_ref(), credits);
        let proofs = self.each(&self.assign(weights)?, |(scenario, variables), _| {
            prove_scenario(&knapsacks, scenario, variables.clone())
        })?;
        let claim = proofs.iter().map(|proof| &proof.bound).max().cloned().unwrap_or_default();
        let (ordinary, reserve) = proofs.into_iter().partition(|proof| proof.s.is_none());
        let mut certificate =
            Certificate::new(claim, self.fill.clone(), self.parameters.spec().clone(), ordinary);
        (certificate.credits, certificate.reserve_scenarios) = (credits.to_vec(), reserve);
        Ok(certificate)
    }

    /// The constant Ψ that the checker derives from a certificate with these weights.
    ///
    /// # Errors
    /// The weights do not cover the ordinary scenarios, or break a constraint.
    pub fn additive_constant(&self, weights: &Weights) -> Result<Fraction, ProveError> {
        let assigned = self.assign(weights)?;
        let functions = assigned.iter().map(|(s, variables)| weight_function(s, variables.clone()));
        let functions = functions.collect::<Result<Vec<_>, _>>()?;
        Ok(to_fraction(&self.analysis.additive_constant(&functions)))
    }

    /// Short values whose bound is within 10⁻⁹ of the best, for each scenario of V′ after it is cut
    /// at `cuts`. A set with reserves also gets few reserve scenarios, whose ends are among those cuts.
    ///
    /// # Errors
    /// Some scenario has no valid weights, or a search passes its limit.
    pub fn find_weights(&self, cuts: &[Fraction]) -> Result<Weights, ProveError> {
        self.find_weights_from(cuts, &[], &Fraction::ZERO)
    }

    /// [`Prover::find_weights`], starting from the reserve scenarios `boxes` of a similar set.
    ///
    /// Their ends move to the nearest cuts, and gaps get new boxes. A box is halved while it sets
    /// the ratio, and also if it is within `margin` of that and halving lowers it by a tenth of the margin.
    ///
    /// # Errors
    /// As for [`Prover::find_weights`].
    pub fn find_weights_from(
        &self,
        cuts: &[Fraction],
        boxes: &[WeightRow],
        margin: &Fraction,
    ) -> Result<Weights, ProveError> {
        let knapsacks = &self.knapsacks();
        let scenarios = self.analysis.scenarios_cut_at(cuts.iter().map(to_rational));
        let lows = self.analysis.lows();
        let split =
            lows.iter().flat_map(|&low| scenarios.iter().map(move |s| s.clone().where_low(low)));
        let scenarios: Vec<_> = split.collect();
        let found = self.each(&scenarios, |scenario, before: Option<&Solution>| {
            optimum(knapsacks, scenario, before)?.shortened(knapsacks, scenario, None)
        })?;
        let rows = scenarios.iter().zip(&found).map(|(s, best)| to_row(s, &best.variables));
        let mut weights = Weights::new(rows.collect());
        let level = found.into_iter().map(|best| best.bound).max().unwrap_or_default();
        let margin = to_rational(margin).max(Rational::new());
        for &low in lows {
            let grid = &Grid::new(&self.analysis, low, &scenarios);
            let (level, margin) = (level.clone(), margin.clone());
            let search = reserves::Search { knapsacks, grid, level, margin };
            weights.reserve_scenarios.extend(search.run(grid.cover_from(boxes))?);
        }
        Ok(weights)
    }

    /// The weights, with the best reserve scenarios for the runs that they leave uncovered.
    ///
    /// # Errors
    /// The weights do not cover the ordinary scenarios, or a row is malformed, or a new scenario
    /// has no valid weights.
    pub fn complete(&self, weights: &Weights) -> Result<Weights, ProveError> {
        let mut complete = weights.clone();
        complete.reserve_scenarios.extend(self.lacking(&assign_all(&self.analysis, weights)?)?);
        Ok(complete)
    }

    /// Every scenario of a proof with these weights, the ordinary ones first.
    pub(crate) fn assign(
        &self,
        weights: &Weights,
    ) -> Result<Vec<(Scenario<'_>, Variables)>, ProveError> {
        let mut assigned = assign_all(&self.analysis, weights)?;
        let mut found = Weights::new(Vec::new());
        found.reserve_scenarios = self.lacking(&assigned)?;
        assigned.extend(assign_reserve_weights(&self.analysis, &found)?);
        Ok(assigned)
    }

    fn lacking(&self, given: &[(Scenario<'_>, Variables)]) -> Result<Vec<WeightRow>, ProveError> {
        if self.analysis.reserves().is_empty() {
            return Ok(Vec::new());
        }
        let (ordinary, boxes): (Vec<_>, Vec<_>) =
            given.iter().map(|(scenario, _)| scenario).partition(|scenario| scenario.is_ordinary());
        let (knapsacks, mut level, mut found) = (&self.knapsacks(), None, Vec::new());
        for &low in self.analysis.lows() {
            let grid = &Grid::new(&self.analysis, low, ordinary.iter().copied());
            let gaps = grid.gaps(boxes.iter().copied());
            if gaps.is_empty() {
                continue;
            }
            // Values that are not valid are refused where they are used.
            let bounds =
                given.par_iter().filter_map(|(s, variables)| knapsacks.bound(s, variables).ok());
            let level = level.get_or_insert_with(|| bounds.max().unwrap_or_default()).clone();
            let search = reserves::Search { knapsacks, grid, level, margin: Rational::new() };
            found.extend(search.run(gaps)?);
        }
        Ok(found)
    }

    fn knapsacks(&self) -> Knapsacks<'_> {
        Knapsacks::new(&self.analysis, self.fill.as_ref(), &self.credits)
    }

    /// The results in order, or the error of the first task that fails. Tasks after that are skipped.
    /// Within a [`CHAIN`], each task gets the result of the one before.
    fn each<T: Sync, R: Send>(
        &self,
        tasks: &[T],
        run: impl Fn(&T, Option<&R>) -> Result<R, ProveError> + Sync,
    ) -> Result<Vec<R>, ProveError> {
        let (done, first_failure) = (AtomicUsize::new(0), AtomicUsize::new(usize::MAX));
        let chains = tasks.par_chunks(CHAIN).enumerate().map(|(index, chain)| {
            let mut results = Vec::with_capacity(chain.len());
            for task in chain.iter().take_while(|_| index < first_failure.load(Ordering::Relaxed)) {
                let note_failure = |_: &_| _ = first_failure.fetch_min(index, Ordering::Relaxed);
                results.push(run(task, results.last()).inspect_err(note_failure)?);
                if let Some(report) = &self.progress {
                    report(done.fetch_add(1, Ordering::Relaxed) + 1, tasks.len());
                }
            }
            Ok(results)
        });
        let chains = chains.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>, _>>()?;
        Ok(chains.into_iter().flatten().collect())
    }
}

fn prove_scenario(
    knapsacks: &Knapsacks<'_>,
    scenario: &Scenario<'_>,
    variables: Variables,
) -> Result<ScenarioProof, ProveError> {
    let function = weight_function(scenario, variables)?;
    let [beside_huge, without_huge] = knapsacks.solve(&function)?;
    let heaviest =
        if beside_huge.weight >= without_huge.weight { beside_huge } else { without_huge };
    let bin = heaviest
        .pattern
        .to_bin()
        .ok_or_else(|| ProveError::TooManyItems { scenario: scenario.to_string() })?;
    Ok(ScenarioProof::new(
        to_row(scenario, function.variables()),
        to_fraction(&heaviest.weight),
        bin,
    ))
}
