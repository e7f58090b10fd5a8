//! The rules that make a parameter set valid (paper, section 2). Each mode must be valid as a class by itself.

use std::fmt;

use super::{ClassSpec, Mode, ParameterSpec, ReserveSpec, TinySpec};
use crate::Fraction;

/// The class in which a rule is broken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// Its lower boundary, 0 for the tiny class.
    pub lower: Fraction,
    /// Its upper boundary.
    pub upper: Fraction,
    /// If the rule is broken in one of two modes: whether that is the answering one.
    pub answering: Option<bool>,
}

impl Place {
    fn new(lower: &Fraction, upper: &Fraction) -> Self {
        Self { lower: lower.clone(), upper: upper.clone(), answering: None }
    }

    /// The mode of this index, in a class that may have only one.
    fn mode(&self, index: usize, has_tickets: bool) -> Self {
        Self { answering: has_tickets.then_some(index > 0), ..self.clone() }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mode = match self.answering {
            None => "",
            Some(false) => " in plain mode",
            Some(true) => " in answering mode",
        };
        write!(f, "class ({}, {}]{mode}", self.lower, self.upper)
    }
}

/// Why a parameter set is not valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParameterError {
    /// The class does not end where the next larger one begins, which is given.
    #[error("{0} should end at {1}: classes must cover (0, 1/2] without gap or overlap")]
    Gap(Box<Place>, Fraction),
    /// The class holds no size.
    #[error("{0} is empty")]
    EmptyClass(Box<Place>),
    /// 1/3 lies inside a class.
    #[error("1/3 must be a class boundary")]
    ThirdIsNoBoundary,
    /// The share is zero or negative.
    #[error("{0}: share {1} is not positive (leave out a container type that is not used)")]
    ShareNotPositive(Box<Place>, Fraction),
    /// The shares have this sum.
    #[error("{0}: the shares sum to {1}, not 1")]
    ShareSum(Box<Place>, Fraction),
    /// Two container types have this volume.
    #[error("{0}: the container of volume {1} is listed twice")]
    RepeatedContainer(Box<Place>, Fraction),
    /// A container of this volume overfills a bin, or has no room for the class's largest item.
    #[error("{0}: a container of volume {1} must hold an item of the class and fit a bin")]
    Volume(Box<Place>, Fraction),
    /// A large class has α₂ = 0.
    #[error("{0} is large, so it needs a container of 2 items")]
    NoPairs(Box<Place>),
    /// Every tiny container closes after one item.
    #[error("{0}: the largest volume must be above the class's upper boundary")]
    TinyVolumesTooSmall(Box<Place>),
    /// The reserve class does not begin where the one below ends, which is given.
    #[error("reserve {0} should begin at {1}: reserve classes follow each other from 1/2 up")]
    ReserveGap(Box<Place>, Fraction),
    /// The reserve class reaches above a whole bin.
    #[error("reserve {0} must end at 1 at most")]
    ReserveTooHigh(Box<Place>),
    /// The reserve class has this share, which is not in [0, 1].
    #[error("reserve {0}: share {1} is not between 0 and 1")]
    ReserveShare(Box<Place>, Fraction),
}

/// Checks a set whose classes and containers are in order.
pub(super) fn validate(spec: &ParameterSpec) -> Result<(), ParameterError> {
    let mut edge = &Fraction::HALF;
    for class in &spec.classes {
        validate_class(class, edge)?;
        edge = &class.lower;
    }
    validate_tiny(&spec.tiny, edge)?;
    if !spec.classes.iter().any(|class| class.lower == Fraction::THIRD) {
        return Err(ParameterError::ThirdIsNoBoundary);
    }
    let mut edge = &Fraction::HALF;
    for reserve in &spec.reserves {
        validate_reserve(reserve, edge)?;
        edge = &reserve.upper;
    }
    Ok(())
}

fn validate_reserve(reserve: &ReserveSpec, edge: &Fraction) -> Result<(), ParameterError> {
    let ReserveSpec { lower, upper, share } = reserve;
    let here = Box::new(Place::new(lower, upper));
    if lower != edge {
        Err(ParameterError::ReserveGap(here, edge.clone()))
    } else if lower >= upper {
        Err(ParameterError::EmptyClass(here))
    } else if *upper > Fraction::ONE {
        Err(ParameterError::ReserveTooHigh(here))
    } else if *share < Fraction::ZERO || *share > Fraction::ONE {
        Err(ParameterError::ReserveShare(here, share.clone()))
    } else {
        Ok(())
    }
}

fn validate_class(class: &ClassSpec, edge: &Fraction) -> Result<(), ParameterError> {
    let place = Place::new(&class.lower, &class.upper);
    validate_boundaries(&place, edge)?;
    for (index, Mode { containers, .. }) in class.modes().enumerate() {
        let place = place.mode(index, class.tickets.is_some());
        validate_containers(&place, containers.iter().map(|c| (class.volume(c.items), &c.share)))?;
        if class.is_large() && containers.iter().all(|container| container.items != 2) {
            return Err(ParameterError::NoPairs(place.into()));
        }
    }
    Ok(())
}

fn validate_tiny(tiny: &TinySpec, edge: &Fraction) -> Result<(), ParameterError> {
    let place = Place::new(&Fraction::ZERO, &tiny.upper);
    validate_boundaries(&place, edge)?;
    for (index, Mode { containers, .. }) in tiny.modes().enumerate() {
        let place = place.mode(index, tiny.tickets.is_some());
        validate_containers(&place, containers.iter().map(|c| (c.volume.clone(), &c.share)))?;
        if containers.iter().all(|container| container.volume == tiny.upper) {
            return Err(ParameterError::TinyVolumesTooSmall(place.into()));
        }
    }
    Ok(())
}

fn validate_boundaries(place: &Place, edge: &Fraction) -> Result<(), ParameterError> {
    if place.upper != *edge {
        Err(ParameterError::Gap(place.clone().into(), edge.clone()))
    } else if place.lower >= place.upper {
        Err(ParameterError::EmptyClass(place.clone().into()))
    } else {
        Ok(())
    }
}

/// The rules for a mode of any class, with its containers as (volume, share).
fn validate_containers<'a>(
    place: &Place,
    containers: impl Iterator<Item = (Fraction, &'a Fraction)>,
) -> Result<(), ParameterError> {
    let here = || Box::new(place.clone());
    let (mut sum, mut previous) = (Fraction::ZERO, None);
    for (volume, share) in containers {
        if volume < place.upper || volume > Fraction::ONE {
            return Err(ParameterError::Volume(here(), volume));
        }
        if previous.as_ref() == Some(&volume) {
            return Err(ParameterError::RepeatedContainer(here(), volume));
        }
        if *share <= Fraction::ZERO {
            return Err(ParameterError::ShareNotPositive(here(), share.clone()));
        }
        (sum, previous) = (sum + share, Some(volume));
    }
    if sum == Fraction::ONE { Ok(()) } else { Err(ParameterError::ShareSum(here(), sum)) }
}
