//! A parameter set as plain, unchecked data. Sizes are fractions of a bin.

use serde::{Deserialize, Serialize};

use super::TicketSpec;
use crate::Fraction;

/// The size classes and their shares.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ParameterSpec {
    /// A label for people.
    #[serde(default)]
    pub name: String,
    /// The large classes, above 1/3, and the small ones.
    pub classes: Vec<ClassSpec>,
    /// The class of the smallest items.
    pub tiny: TinySpec,
    /// The classes of huge items in which a share is reserved. The paper's algorithm has none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reserves: Vec<ReserveSpec>,
}

/// The huge items of size in (`lower`, `upper`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ReserveSpec {
    /// The lower boundary.
    pub lower: Fraction,
    /// The upper boundary.
    pub upper: Fraction,
    /// The share p of its items that are *reserved*: they share a bin only with a single large item.
    pub share: Fraction,
}

/// The items of size in (`lower`, `upper`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ClassSpec {
    /// The lower boundary, tⱼ.
    pub lower: Fraction,
    /// The upper boundary, tⱼ₋₁.
    pub upper: Fraction,
    /// The container types in use.
    pub containers: Vec<ContainerSpec>,
    /// The amounts and the answering mode, if the class has one. The paper's algorithm has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tickets: Option<TicketSpec<ContainerSpec>>,
}

/// A container type of a large or small class.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ContainerSpec {
    /// How many items it takes, i.
    pub items: u64,
    /// Its share of the class's containers, αᵢⱼ.
    pub share: Fraction,
}

/// The items of size at most `upper`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TinySpec {
    /// The upper boundary, t_M.
    pub upper: Fraction,
    /// The container types in use.
    pub containers: Vec<TinyContainerSpec>,
    /// The amounts and the answering mode, if the class has one. The paper's algorithm has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tickets: Option<TicketSpec<TinyContainerSpec>>,
}

/// A container type of the tiny class.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TinyContainerSpec {
    /// The most that it holds, Aᵢ.
    pub volume: Fraction,
    /// Its share of the tiny containers.
    pub share: Fraction,
}

impl ParameterSpec {
    /// A set of these classes.
    pub fn new(name: impl Into<String>, classes: Vec<ClassSpec>, tiny: TinySpec) -> Self {
        Self { name: name.into(), classes, tiny, reserves: Vec::new() }
    }

    /// The same with these reserve classes.
    #[must_use]
    pub fn with_reserves(self, reserves: Vec<ReserveSpec>) -> Self {
        Self { reserves, ..self }
    }
}

impl ReserveSpec {
    /// A reserve class.
    pub fn new(lower: Fraction, upper: Fraction, share: Fraction) -> Self {
        Self { lower, upper, share }
    }
}

impl ClassSpec {
    /// A class with containers given as (items, share).
    pub fn new(
        lower: Fraction,
        upper: Fraction,
        containers: impl IntoIterator<Item = (u64, Fraction)>,
    ) -> Self {
        let containers =
            containers.into_iter().map(|(items, share)| ContainerSpec { items, share });
        Self { lower, upper, containers: containers.collect(), tickets: None }
    }

    /// The same with these amounts, and an answering mode whose containers are given as (items, share).
    #[must_use]
    pub fn with_tickets(
        self,
        (adds, takes): (u32, u32),
        answering: impl IntoIterator<Item = (u64, Fraction)>,
    ) -> Self {
        let answering = answering.into_iter().map(|(items, share)| ContainerSpec { items, share });
        Self { tickets: Some(TicketSpec { adds, takes, answering: answering.collect() }), ..self }
    }

    /// Whether its items are above 1/3.
    pub fn is_large(&self) -> bool {
        self.lower >= Fraction::THIRD
    }

    /// The share of the plain containers of `items` items, or 0 if there are none.
    pub fn share(&self, items: u64) -> Fraction {
        let container = self.containers.iter().find(|container| container.items == items);
        container.map_or(Fraction::ZERO, |container| container.share.clone())
    }

    /// The most that `items` items of the class can measure, Aᵢⱼ.
    pub fn volume(&self, items: u64) -> Fraction {
        &self.upper * Fraction::from(items)
    }
}

impl TinySpec {
    /// A tiny class with containers given as (volume, share).
    pub fn new(
        upper: Fraction,
        containers: impl IntoIterator<Item = (Fraction, Fraction)>,
    ) -> Self {
        let containers =
            containers.into_iter().map(|(volume, share)| TinyContainerSpec { volume, share });
        Self { upper, containers: containers.collect(), tickets: None }
    }

    /// The same with these amounts, and an answering mode whose containers are given as (volume, share).
    #[must_use]
    pub fn with_tickets(
        self,
        (adds, takes): (u32, u32),
        answering: impl IntoIterator<Item = (Fraction, Fraction)>,
    ) -> Self {
        let answering =
            answering.into_iter().map(|(volume, share)| TinyContainerSpec { volume, share });
        Self { tickets: Some(TicketSpec { adds, takes, answering: answering.collect() }), ..self }
    }
}
