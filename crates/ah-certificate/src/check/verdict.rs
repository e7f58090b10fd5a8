//! What the checker answers: a theorem, or the step that fails.

use std::fmt;

use ah_core::{Bound, Credit, Fraction, parameters::Side};

use crate::ScenarioProof;

/// The most credits in a certificate.
pub const MAX_CREDITS: usize = 16;

/// What a certificate proves. Only the checker makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Theorem {
    /// The ratio R.
    pub bound: Fraction,
    /// The constant Ψ, a multiple of 10⁻⁶.
    pub additive_constant: Fraction,
    /// The guard's fill, if the theorem is about the guarded packer.
    pub fill: Option<Fraction>,
    /// What the guard may credit for large items, by rising threshold.
    pub credits: Vec<Credit>,
    /// How many scenarios were checked, with the reserve scenarios.
    pub scenarios: usize,
}

impl Theorem {
    /// Its numbers, in the form that the packers of `ah-core` take.
    pub fn to_bound(&self) -> Bound {
        let alone = Bound::new(self.bound.clone(), self.additive_constant.clone());
        match &self.fill {
            Some(fill) => alone.guarded(fill.clone(), self.credits.clone()),
            None => alone,
        }
    }
}

impl fmt::Display for Theorem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.fill {
            None => writeln!(
                f,
                "On every input, Advanced Harmonic with these parameters uses at most R · OPT + Ψ bins, where"
            )?,
            Some(fill) => writeln!(
                f,
                "On every input, any heuristic under the guard with these parameters, fill {fill} and slack K \
                 uses at most R · OPT + Ψ + K + 256 bins, where"
            )?,
        }
        writeln!(f, "  R = {} ≤ {}", self.bound, self.bound.decimal_up(8))?;
        let constant = &self.additive_constant;
        write!(f, "  Ψ = {} ≤ {}", constant.decimal_up(6), constant.ceil())?;
        if !self.credits.is_empty() {
            let credits: Vec<_> = self.credits.iter().map(Credit::to_string).collect();
            write!(
                f,
                "\nAn item earns the credit of the highest threshold below its size: {}",
                credits.join(", ")
            )?;
        }
        Ok(())
    }
}

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum Refusal {
    #[error("class ({lower}, {upper}] breaks the rule that {rule}")]
    Parameters { lower: Box<Fraction>, upper: Box<Fraction>, rule: &'static str },
    #[error("the fill {0} is not in (0, 1]")]
    Fill(Box<Fraction>),
    #[error("the credits break the rule that {0}")]
    Credits(&'static str),
    #[error("{0} credits are more than the limit of {MAX_CREDITS}")]
    TooManyCredits(usize),
    #[error("the scenarios do not cover [0, 1/2) in order: they go wrong at {0}")]
    Cover(Box<Fraction>),
    #[error("the point {0} of V′ lies inside a scenario")]
    MissingCut(Box<Fraction>),
    #[error("scenario [{x}, {y}): {flaw}")]
    Scenario { x: Box<Fraction>, y: Box<Fraction>, flaw: Box<Flaw> },
    #[error("reserve scenario [{x}, {y}) × [{s}, {t}): {flaw}")]
    ReserveScenario {
        x: Box<Fraction>,
        y: Box<Fraction>,
        s: Box<Fraction>,
        t: Box<Fraction>,
        flaw: Box<Flaw>,
    },
    #[error("no reserve scenario holds all of 1 − a in [{x}, {y}) together with 1 − b = {s}")]
    ReserveCover { x: Box<Fraction>, y: Box<Fraction>, s: Box<Fraction> },
    #[error(
        "a certificate with a fill cannot have reserves, since the guard runs a set without them"
    )]
    GuardedReserves,
    #[error("the claim is {claim}, but the largest bound of a scenario is {largest}")]
    Claim { claim: Box<Fraction>, largest: Box<Fraction> },
    #[error("weighing every class in every scenario would pass the work limit of {0}")]
    TooLarge(u64),
    #[error("where counter {low} is low, {refusal}")]
    WhereLow { low: Side, refusal: Box<Refusal> },
    #[error("in its answering mode, {0}")]
    Answering(Box<Refusal>),
}

impl Refusal {
    /// Whether the checker only ran out of work. It has then found no fault, and proved nothing.
    pub fn is_work_limit(&self) -> bool {
        match self {
            Self::TooLarge(_) => true,
            Self::Scenario { flaw, .. } | Self::ReserveScenario { flaw, .. } => {
                matches!(**flaw, Flaw::WorkLimit(_))
            }
            Self::WhereLow { refusal, .. } => refusal.is_work_limit(),
            _ => false,
        }
    }

    /// The same about the scenarios with this condition, if there is one.
    pub(super) fn where_low(self, low: Option<Side>) -> Self {
        match low {
            Some(low) => Self::WhereLow { low, refusal: self.into() },
            None => self,
        }
    }
}

/// What fails in one scenario.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum Flaw {
    #[error("the condition \"{0}\" does not hold")]
    Constraint(&'static str),
    #[error("some bin weighs more than the bound")]
    HeavierBin,
    #[error("the stated bin must list its items by falling size, each at least once")]
    BinOrder,
    #[error("the stated bin has an item above {0}, which is no size of its knapsack")]
    UnknownItem(Fraction),
    #[error("the items of the stated bin measure {0}, which is not below its capacity")]
    BinOverfull(Fraction),
    #[error("the stated bin weighs {0}, which is not the bound")]
    NotAttained(Fraction),
    #[error("the search passed the work limit of {0}")]
    WorkLimit(u64),
}

impl Flaw {
    /// The refusal for this flaw, which names the scenario that has it.
    pub(super) fn in_scenario(self, row: &ScenarioProof) -> Refusal {
        let (x, y, flaw) = (row.x.clone().into(), row.y.clone().into(), self.into());
        match row.s.clone().zip(row.t.clone()) {
            Some((s, t)) => Refusal::ReserveScenario { x, y, s: s.into(), t: t.into(), flaw },
            None => Refusal::Scenario { x, y, flaw },
        }
        .where_low(row.low)
    }
}

pub(super) fn demand(holds: bool, rule: &'static str) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(Flaw::Constraint(rule)) }
}
