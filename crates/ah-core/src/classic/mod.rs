//! The online algorithms other than Advanced Harmonic.

mod best_fit;
mod first_fit;
mod harmonic;
mod next_fit;
mod sum_of_squares;
mod worst_fit;

use best_fit::BestFit;
use first_fit::{FirstFit, RefinedFirstFit};
use harmonic::{SuperHarmonic, Table};
use next_fit::NextFit;
use sum_of_squares::SumOfSquares;
use worst_fit::WorstFit;

use crate::{
    Algorithm, BinId, PackError, Placement, Setup, Size, StateError,
    adaptive::Adaptive,
    rule::{Rule, Saving, Supply},
    state::{Memory, OpenBin},
};

#[derive(Clone, Debug)]
pub(crate) enum Classic<S> {
    NextFit(NextFit<S>),
    FirstFit(FirstFit<S>),
    RefinedFirstFit(Box<RefinedFirstFit<S>>),
    BestFit(BestFit<S>),
    WorstFit(WorstFit<S>),
    Harmonic(Box<SuperHarmonic<S>>),
    SumOfSquares(SumOfSquares<S>),
    Adaptive(Box<Adaptive<S>>),
}

impl<S: Size> Classic<S> {
    /// The rule of a setup, or `None` for Advanced Harmonic.
    pub fn new(setup: &Setup, capacity: &S) -> Result<Option<Self>, PackError> {
        let harmonic = |table| Self::Harmonic(SuperHarmonic::new(&table, capacity).into());
        Ok(Some(match setup.algorithm() {
            Algorithm::AdvancedHarmonic => return Ok(None),
            Algorithm::NextFit => Self::NextFit(NextFit::default()),
            Algorithm::FirstFit => Self::FirstFit(FirstFit::new(capacity)),
            Algorithm::RefinedFirstFit => {
                Self::RefinedFirstFit(RefinedFirstFit::new(capacity).into())
            }
            Algorithm::BestFit => Self::BestFit(BestFit::new(capacity)),
            Algorithm::WorstFit => Self::WorstFit(WorstFit::among_emptiest(1)),
            Algorithm::AlmostWorstFit => Self::WorstFit(WorstFit::among_emptiest(2)),
            Algorithm::Harmonic => harmonic(Table::plain(setup.harmonic_classes)),
            Algorithm::RefinedHarmonic => harmonic(Table::refined()),
            Algorithm::ModifiedHarmonic => harmonic(Table::modified()),
            Algorithm::HarmonicPlusPlus => harmonic(Table::plus_plus()),
            Algorithm::SumOfSquares => Self::SumOfSquares(SumOfSquares::new(capacity)),
            Algorithm::Adaptive => Self::Adaptive(Adaptive::new(setup).into()),
            offline @ (Algorithm::NextFitDecreasing
            | Algorithm::FirstFitDecreasing
            | Algorithm::BestFitDecreasing) => return Err(PackError::Offline(offline.name())),
        }))
    }

    /// Whether it holds on to every bin that has any room.
    pub fn keeps_its_bins(&self) -> bool {
        !matches!(self, Self::NextFit(_) | Self::RefinedFirstFit(_) | Self::Harmonic(_))
    }
}

/// Evaluates an expression with the rule inside a [`Classic`], whichever it is.
macro_rules! with_rule {
    ($classic:expr, |$rule:ident| $body:expr) => {
        match $classic {
            Classic::NextFit($rule) => $body,
            Classic::FirstFit($rule) => $body,
            Classic::RefinedFirstFit($rule) => $body,
            Classic::BestFit($rule) => $body,
            Classic::WorstFit($rule) => $body,
            Classic::Harmonic($rule) => $body,
            Classic::SumOfSquares($rule) => $body,
            Classic::Adaptive($rule) => $body,
        }
    };
}

impl<S: Size> Rule<S> for Classic<S> {
    #[inline(always)]
    fn place<B: Supply<S>>(&mut self, size: &S, supply: &mut B) -> Result<Placement, B::Denial> {
        with_rule!(self, |rule| rule.place(size, supply))
    }

    fn forget(&mut self, room: &S, bin: BinId, capacity: &S) {
        with_rule!(self, |rule| rule.forget(room, bin, capacity));
    }

    fn bins(&self) -> Vec<OpenBin<S>> {
        with_rule!(self, |rule| rule.bins())
    }
}

impl<S: Size> Saving<S> for Classic<S> {
    fn memory(&self) -> Memory {
        with_rule!(self, |rule| rule.memory())
    }

    fn restore(
        &mut self,
        bins: Vec<OpenBin<S>>,
        memory: &Memory,
        capacity: &S,
    ) -> Result<(), StateError> {
        with_rule!(self, |rule| rule.restore(bins, memory, capacity))
    }
}
