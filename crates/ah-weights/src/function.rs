//! A valid weight function: the weight of an item of every size.

use std::fmt;

use rug::{Complete, Rational};

use crate::{Class, HALF, ReserveClass, Scenario, Variables};

/// The weights of one scenario, for values that meet its constraints.
#[derive(Clone, Debug)]
pub struct WeightFunction<'a> {
    pub(crate) scenario: &'a Scenario<'a>,
    pub(crate) variables: Variables,
    pub(crate) sand_density: Rational,
}

/// An end of a range of sizes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum End {
    /// A class boundary.
    At(Rational),
    /// The size 1 − a.
    OneMinusA,
    /// The size a.
    A,
}

impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::At(size) => size.fmt(f),
            Self::OneMinusA => f.write_str("1-a"),
            Self::A => f.write_str("a"),
        }
    }
}

/// Sizes of one weight. A piece includes its upper end, except that a belongs to the piece above it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// The lower end.
    pub lower: End,
    /// The upper end.
    pub upper: End,
    /// The weight of each item.
    pub weight: Rational,
}

impl WeightFunction<'_> {
    /// The scenario.
    pub fn scenario(&self) -> &Scenario<'_> {
        self.scenario
    }

    /// w, z if it is lower, u and v if the scenario has them, and the prices.
    pub fn variables(&self) -> &Variables {
        &self.variables
    }

    /// The weight of tiny items per unit of size, ρ. With tickets it is that of the heavier mode, or 0.
    pub fn sand_density(&self) -> &Rational {
        &self.sand_density
    }

    /// The weights of all items that are not tiny, class by class from the smallest up.
    ///
    /// A reserve scenario may have runs with a inside a settled class. Pieces then overlap, and
    /// the first that holds a size gives its weight.
    pub fn pieces(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut add = |lower, upper, weight| pieces.push(Piece { lower, upper, weight });
        for (index, class) in self.scenario.analysis.classes().iter().enumerate().rev() {
            let (lower, upper) = (End::At(class.lower().clone()), End::At(class.upper().clone()));
            if let Some([u, v]) = self.threshold(index) {
                add(lower, End::OneMinusA, u);
                add(End::OneMinusA, upper, v);
            } else {
                add(lower, upper, self.basic_weight(class));
            }
        }
        for class in self.scenario.settled() {
            let (lower, upper) = (End::At(class.lower().clone()), End::At(class.upper().clone()));
            add(lower, upper, self.settled_weight(class));
        }
        let mut heavy = End::At(self.scenario.settled_end().clone());
        if (self.scenario.settled_end() + self.scenario.x()).complete() < 1 {
            add(std::mem::replace(&mut heavy, End::A), End::A, self.variables.w.clone());
        }
        add(heavy, End::At(1.into()), 1.into());
        pieces
    }

    /// The weight of an item of `size` in [0, 1], in a run whose least unmatched positive volume is `a`.
    pub fn weight(&self, size: &Rational, a: &Rational) -> Rational {
        if *size > *HALF {
            let settled = self.scenario.settled();
            return match settled.get(settled.partition_point(|class| class.upper() < size)) {
                Some(class) => self.settled_weight(class),
                None if size < a => self.variables.w.clone(),
                None => 1.into(),
            };
        }
        let classes = self.scenario.analysis.classes();
        let index = classes.partition_point(|class| class.lower() >= size);
        match (classes.get(index), self.threshold(index)) {
            (None, _) => (size * &self.sand_density).complete(),
            (_, Some([u, _])) if (size + a).complete() <= 1 => u,
            (_, Some([_, v])) => v,
            (Some(class), None) => self.basic_weight(class),
        }
    }

    /// q: the required weight of a reserved item of a settled class.
    pub fn reserved_weight(&self, class: &ReserveClass) -> &Rational {
        if class.is_matched_in(self.scenario) { self.variables.z() } else { Rational::ONE }
    }

    fn settled_weight(&self, class: &ReserveClass) -> Rational {
        class.formula(class.is_matched_in(self.scenario)).at(&self.variables)
    }

    /// The weights up to 1 − a and above it, if this is the threshold class.
    fn threshold(&self, class: usize) -> Option<[Rational; 2]> {
        self.scenario.threshold_class().filter(|&threshold| threshold == class)?;
        let priced = self.scenario.threshold_modes().enumerate().filter_map(|(index, mode)| {
            let ((u, v), fee) =
                (self.variables.threshold_of(index)?, mode.fee().at(&self.variables));
            Some([fee.clone() + u, fee + v])
        });
        priced.reduce(|[u, v], [other_u, other_v]| [u.max(other_u), v.max(other_v)])
    }

    fn basic_weight(&self, class: &Class) -> Rational {
        let weights = class.modes().map(|mode| mode.formula_in(self.scenario).at(&self.variables));
        weights.max().unwrap_or_default()
    }
}
