//! A point of the search: a design, rounded and proved exactly.

use ah_certificate::{Certificate, WeightRow};
use ah_core::{Fraction, Parameters};
use ah_prove::{ProveError, Prover};

use crate::{bins::raise_w, design::Design, model::Model, reserves, runs, settings::Tuner};

/// A design with its exact proof.
pub(crate) struct Point {
    pub design: Design,
    pub certificate: Certificate,
    pub model: Model,
}

impl Point {
    /// `None` if there is no proof, if a cap on runs cannot be kept, or if floating point cannot tell
    /// two scenarios apart.
    pub fn new(tuner: &Tuner, mut design: Design, margin: f64) -> Option<Self> {
        runs::enforce(tuner, &mut design);
        let (parameters, points) = (design.round(&tuner.name)?, Vec::from_iter(design.points()));
        runs::check(tuner, &parameters).ok()?;
        if !points.iter().map(Fraction::to_f64).is_sorted_by(|a, b| a < b) {
            return None;
        }
        let certificate = prove(tuner, &parameters, &points, &design.boxes, margin).ok()?;
        design.boxes = certificate.weights().reserve_scenarios;
        let mut model = Model::new(tuner, &design, &certificate);
        raise_w(&mut model);
        Some(Self { design, certificate, model })
    }

    pub fn ratio(&self) -> f64 {
        self.certificate.claim.to_f64()
    }
}

pub(crate) fn prover(tuner: &Tuner, parameters: &Parameters) -> Result<Prover, ProveError> {
    Prover::new(parameters).with_fill(tuner.fill.clone())?.with_credits(tuner.credits.clone())
}

/// The reserve scenarios start from `boxes`, and are cut finer where they come within `margin` of the ratio.
pub(crate) fn prove(
    tuner: &Tuner,
    parameters: &Parameters,
    cuts: &[Fraction],
    boxes: &[WeightRow],
    margin: f64,
) -> Result<Certificate, ProveError> {
    let prover = prover(tuner, parameters)?;
    prover.prove(&prover.find_weights_from(cuts, boxes, &reserves::rounded(margin))?)
}
