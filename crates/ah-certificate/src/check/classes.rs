//! The parameters: their validity, and the points V′ at which scenarios must be cut.

use ah_core::{Fraction, ParameterSpec, parameters::ReserveSpec};

use super::verdict::Refusal;

const ZERO: Fraction = Fraction::ZERO;
const ONE: Fraction = Fraction::ONE;

/// A valid parameter set.
pub(super) struct Classes {
    /// The small and large classes, from the smallest up.
    pub listed: Vec<Class>,
    pub tiny: Class,
    /// The reserve classes, from size 1/2 up.
    pub reserves: Vec<ReserveSpec>,
    /// V′: each boundary and each volume, or its complement, whichever is at most 1/2.
    pub points: Vec<Fraction>,
}

/// The items in (`lower`, `upper`].
pub(super) struct Class {
    pub lower: Fraction,
    pub upper: Fraction,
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
type Stated<'a> = (Fraction, Fraction, &'a Fraction);

impl Classes {
    pub fn new(parameters: &ParameterSpec) -> Result<Self, Refusal> {
        let tiny = &parameters.tiny;
        let stated =
            tiny.containers.iter().map(|c| (c.volume.clone(), &c.volume - &tiny.upper, &c.share));
        let tiny = Class::new(&ZERO, &tiny.upper, stated.collect())?;

        let mut listed: Vec<Class> = Vec::new();
        for class in parameters.classes.iter().rev() {
            let demand = |holds, rule| demand(holds, &class.lower, &class.upper, rule);
            demand(
                class.lower == listed.last().unwrap_or(&tiny).upper,
                "it starts where the next class in the list ends",
            )?;
            let stated = class
                .containers
                .iter()
                .map(|c| (&class.upper * Fraction::from(c.items), c.items.into(), &c.share));
            let mut class = Class::new(&class.lower, &class.upper, stated.collect())?;
            if class.is_large() {
                demand(class.paired > ZERO, "a large class has α₂ > 0")?;
                if class.containers.len() == 1 {
                    class.containers.insert(0, Container::new((class.upper.clone(), ONE, &ZERO)));
                }
            } else {
                demand(class.upper <= Fraction::THIRD, "1/3 is a boundary")?;
            }
            listed.push(class);
        }
        demand(tiny.upper <= Fraction::THIRD, &ZERO, &tiny.upper, "1/3 is a boundary")?;
        let top = listed.last().unwrap_or(&tiny);
        demand(top.upper == Fraction::HALF, &top.lower, &top.upper, "the first class ends at 1/2")?;

        let mut points = Vec::new();
        for class in listed.iter().chain([&tiny]) {
            points.push(class.upper.clone());
            points.extend(class.containers.iter().map(|c| c.point.clone()));
        }
        let reserves = parameters.reserves.clone();
        check_reserves(&reserves)?;
        points.extend(reserves.iter().map(|class| ONE - &class.upper));
        Ok(Self { listed, tiny, reserves, points })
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

impl Class {
    fn new(lower: &Fraction, upper: &Fraction, stated: Vec<Stated<'_>>) -> Result<Self, Refusal> {
        let demand = |holds, rule| demand(holds, lower, upper, rule);
        demand(lower < upper, "it is not empty")?;
        demand(
            stated.is_sorted_by(|a, b| a.0 < b.0),
            "its containers are listed by rising volume",
        )?;
        demand(
            stated.iter().all(|c| *upper <= c.0 && c.0 <= ONE),
            "each container holds an item and fits a bin",
        )?;
        demand(stated.iter().all(|c| *c.2 > ZERO), "each share is positive")?;
        demand(stated.iter().map(|c| c.2).sum::<Fraction>() == ONE, "the shares sum to 1")?;
        let mean_content: Fraction =
            stated.iter().map(|(_, content, share)| content * *share).sum();
        demand(mean_content > ZERO, "the largest tiny volume is above t_M")?;
        Ok(Self {
            lower: lower.clone(),
            upper: upper.clone(),
            paired: stated.iter().filter(|c| c.1 == Fraction::from(2)).map(|c| c.2).sum(),
            containers: stated.into_iter().map(Container::new).collect(),
            mean_content,
        })
    }

    pub fn is_tiny(&self) -> bool {
        self.lower == ZERO
    }

    pub fn is_large(&self) -> bool {
        self.lower >= Fraction::THIRD
    }
}

impl Container {
    fn new((volume, content, share): Stated<'_>) -> Self {
        let is_positive = volume > Fraction::HALF;
        let point = if is_positive { ONE - volume } else { volume };
        Self { is_positive, point, content, share: share.clone() }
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
