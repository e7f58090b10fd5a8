//! The parameters: their validity, and the points V′ at which scenarios must be cut.

use ah_core::{
    Fraction, ParameterSpec,
    parameters::{ReserveSpec, Side, TicketSpec},
};

use super::{
    tickets::{Trade, Trigger},
    verdict::Refusal,
};

const ZERO: Fraction = Fraction::ZERO;
const ONE: Fraction = Fraction::ONE;

/// A valid parameter set.
pub(super) struct Classes {
    /// The modes of all classes up to 1/2, from the tiny one up.
    pub modes: Vec<Mode>,
    /// The reserve classes, from size 1/2 up.
    pub reserves: Vec<ReserveSpec>,
    /// V′: each boundary and each volume, or its complement, whichever is at most 1/2.
    pub points: Vec<Fraction>,
}

/// A mode of the class of the items in (`lower`, `upper`]. It counts like a class of its own.
pub(super) struct Mode {
    pub lower: Fraction,
    pub upper: Fraction,
    pub is_answering: bool,
    pub trade: Trade,
    /// α₂: the share of containers of two items.
    pub paired: Fraction,
    /// By rising volume. A large class has both types, even where α₁ = 0.
    pub containers: Vec<Container>,
    /// What a container holds on average: Σ αᵢ·content.
    pub mean_content: Fraction,
}

pub(super) struct Container {
    /// Whether its volume is above 1/2.
    pub is_positive: bool,
    /// Its point of V′: the volume, or 1 − volume if it is positive.
    pub point: Fraction,
    /// Its number of items i. For tiny items it is the least load Aᵢ − t_M of a closed container.
    pub content: Fraction,
    /// αᵢ: the part of the class's containers that are of this type.
    pub share: Fraction,
}

/// A container type as a file states it: (volume, content, share).
type Stated = (Fraction, Fraction, Fraction);

impl Classes {
    pub fn new(parameters: &ParameterSpec) -> Result<Self, Refusal> {
        let (tiny, trigger) = (&parameters.tiny, Trigger::new(parameters));
        let class = Class { lower: &ZERO, upper: &tiny.upper, trigger: &trigger };
        let mut modes = class.modes(&tiny.containers, tiny.tickets.as_ref(), |c| {
            (c.volume.clone(), &c.volume - &tiny.upper, c.share.clone())
        })?;
        let mut top = class;
        for spec in parameters.classes.iter().rev() {
            let class = Class { lower: &spec.lower, upper: &spec.upper, ..top };
            class.demand(
                class.lower == top.upper,
                "it starts where the next class in the list ends",
            )?;
            modes.extend(class.modes(&spec.containers, spec.tickets.as_ref(), |c| {
                (class.upper * Fraction::from(c.items), c.items.into(), c.share.clone())
            })?);
            top = class;
        }
        top.demand(*top.upper == Fraction::HALF, "the first class ends at 1/2")?;

        let mut points = Vec::new();
        for mode in &modes {
            points.push(mode.upper.clone());
            points.extend(mode.containers.iter().map(|c| c.point.clone()));
        }
        let reserves = parameters.reserves.clone();
        check_reserves(&reserves)?;
        points.extend(reserves.iter().map(|class| ONE - &class.upper));
        Ok(Self { modes, reserves, points })
    }
}

fn check_reserves(reserves: &[ReserveSpec]) -> Result<(), Refusal> {
    let mut reached = &Fraction::HALF;
    for ReserveSpec { lower, upper, share, .. } in reserves {
        let demand = |holds, rule| demand(holds, lower, upper, rule);
        demand(lower == reached, "the reserve classes follow each other from 1/2 up")?;
        demand(lower < upper && *upper <= ONE, "it is not empty, and ends at 1 at most")?;
        demand(ZERO <= *share && *share <= ONE, "the reserved share is in [0, 1]")?;
        reached = upper;
    }
    Ok(())
}

/// A class while its modes are tested.
#[derive(Clone, Copy)]
struct Class<'a> {
    lower: &'a Fraction,
    upper: &'a Fraction,
    trigger: &'a Trigger,
}

impl Class<'_> {
    /// The plain mode, and then the answering one if there is one.
    fn modes<C>(
        self,
        plain: &[C],
        tickets: Option<&TicketSpec<C>>,
        stated: impl Fn(&C) -> Stated,
    ) -> Result<Vec<Mode>, Refusal> {
        let side = if *self.lower >= Fraction::THIRD { Side::B } else { Side::A };
        let trade = self.trigger.plain(side, tickets.map_or(0, |tickets| tickets.adds));
        let mut modes = vec![self.mode(plain.iter().map(&stated).collect(), trade)?];
        if let Some(TicketSpec { takes, answering, .. }) = tickets {
            let trade = self.trigger.answering(side, *takes);
            let mode = self.mode(answering.iter().map(stated).collect(), trade);
            let mode = mode.map_err(|refusal| Refusal::Answering(refusal.into()))?;
            modes.push(Mode { is_answering: true, ..mode });
        }
        Ok(modes)
    }

    fn mode(self, mut stated: Vec<Stated>, trade: Trade) -> Result<Mode, Refusal> {
        let Self { lower, upper, .. } = self;
        self.demand(lower < upper, "it is not empty")?;
        self.demand(
            stated.is_sorted_by(|a, b| a.0 < b.0),
            "its containers are listed by rising volume",
        )?;
        self.demand(
            stated.iter().all(|c| *upper <= c.0 && c.0 <= ONE),
            "each container holds an item and fits a bin",
        )?;
        self.demand(stated.iter().all(|c| c.2 > ZERO), "each share is positive")?;
        self.demand(stated.iter().map(|c| &c.2).sum::<Fraction>() == ONE, "the shares sum to 1")?;
        let mean_content: Fraction = stated.iter().map(|(_, content, share)| content * share).sum();
        self.demand(mean_content > ZERO, "the largest tiny volume is above t_M")?;
        let paired = stated.iter().filter(|c| c.1 == Fraction::from(2)).map(|c| &c.2).sum();
        if *lower >= Fraction::THIRD {
            self.demand(paired > ZERO, "a large class has α₂ > 0")?;
            if stated.len() == 1 {
                stated.insert(0, (upper.clone(), ONE, ZERO));
            }
        } else {
            self.demand(*upper <= Fraction::THIRD, "1/3 is a boundary")?;
        }
        let (lower, upper) = (lower.clone(), upper.clone());
        let containers = stated.into_iter().map(Container::new).collect();
        Ok(Mode { lower, upper, is_answering: false, trade, paired, containers, mean_content })
    }

    fn demand(self, holds: bool, rule: &'static str) -> Result<(), Refusal> {
        demand(holds, self.lower, self.upper, rule)
    }
}

impl Mode {
    pub fn is_tiny(&self) -> bool {
        self.lower == ZERO
    }

    pub fn is_large(&self) -> bool {
        self.lower >= Fraction::THIRD
    }
}

impl Container {
    fn new((volume, content, share): Stated) -> Self {
        let is_positive = volume > Fraction::HALF;
        let point = if is_positive { ONE - volume } else { volume };
        Self { is_positive, point, content, share }
    }
}

fn demand(
    holds: bool,
    lower: &Fraction,
    upper: &Fraction,
    rule: &'static str,
) -> Result<(), Refusal> {
    if holds {
        Ok(())
    } else {
        Err(Refusal::Parameters { lower: lower.clone().into(), upper: upper.clone().into(), rule })
    }
}
