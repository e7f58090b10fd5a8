//! Parameter sets of Advanced Harmonic: size classes and the shares of their containers.
//!
//! A [`ParameterSpec`] is plain data, as a file holds it. A [`Parameters`] value is always valid.

mod builtin;
mod constant;
mod modes;
mod spec;
mod validate;

use std::sync::Arc;

pub use modes::{Mode, Side, TicketSpec};
pub use spec::{ClassSpec, ContainerSpec, ParameterSpec, ReserveSpec, TinyContainerSpec, TinySpec};
pub use validate::{ParameterError, Place};

/// A valid parameter set. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameters(Arc<ParameterSpec>);

impl Parameters {
    /// Checks a set. Classes and containers may come in any order.
    ///
    /// # Errors
    /// The first rule that the set breaks.
    pub fn new(mut spec: ParameterSpec) -> Result<Self, ParameterError> {
        spec.classes.sort_by(|a, b| b.upper.cmp(&a.upper));
        for class in &mut spec.classes {
            let answering = class.tickets.as_mut().map(|tickets| &mut tickets.answering);
            for containers in answering.into_iter().chain([&mut class.containers]) {
                containers.sort_by_key(|container| container.items);
            }
        }
        let answering = spec.tiny.tickets.as_mut().map(|tickets| &mut tickets.answering);
        for containers in answering.into_iter().chain([&mut spec.tiny.containers]) {
            containers.sort_by(|a, b| a.volume.cmp(&b.volume));
        }
        spec.reserves.sort_by(|a, b| a.lower.cmp(&b.lower));
        validate::validate(&spec)?;
        Ok(Self(Arc::new(spec)))
    }

    /// The set as plain data: classes from the largest down, containers and reserve classes from
    /// the smallest up.
    pub fn spec(&self) -> &ParameterSpec {
        &self.0
    }

    /// The large and small classes, from the largest down.
    pub fn classes(&self) -> &[ClassSpec] {
        &self.0.classes
    }

    /// The tiny class.
    pub fn tiny(&self) -> &TinySpec {
        &self.0.tiny
    }

    /// The reserve classes, from 1/2 up.
    pub fn reserves(&self) -> &[ReserveSpec] {
        &self.0.reserves
    }

    /// The set as the guard runs it. The guard takes huge items back, which would upset the
    /// counts of a reserve class. The tickets stay, since no huge item changes a counter.
    #[must_use]
    pub fn without_reserves(&self) -> Self {
        if self.reserves().is_empty() {
            return self.clone();
        }
        Self(Arc::new(self.spec().clone().with_reserves(Vec::new())))
    }

    /// Whether the two sets differ in their names at most.
    pub fn packs_like(&self, other: &Self) -> bool {
        (self.classes(), self.tiny(), self.reserves())
            == (other.classes(), other.tiny(), other.reserves())
    }
}

impl TryFrom<ParameterSpec> for Parameters {
    type Error = ParameterError;

    fn try_from(spec: ParameterSpec) -> Result<Self, ParameterError> {
        Self::new(spec)
    }
}
