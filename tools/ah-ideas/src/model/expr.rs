//! Sums of products of at most two variables. Each weight of an item is one.

use std::{
    iter::Sum,
    ops::{Add, Mul, Sub},
};

/// A factor of a product.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Var {
    One,
    /// A share of the design.
    Share(usize),
    /// A weight of the scenario, such as w or u.
    Weight(usize),
}

/// A value for each variable.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub shares: &'a [f64],
    pub weights: &'a [f64],
}

impl Point<'_> {
    fn get(self, var: Var) -> f64 {
        match var {
            Var::One => 1.0,
            Var::Share(index) => self.shares[index],
            Var::Weight(index) => self.weights[index],
        }
    }
}

/// The terms, each a number times two variables. The default is 0.
#[derive(Clone, Debug, Default)]
pub struct Expr(Vec<(f64, Var, Var)>);

impl Expr {
    pub fn value(&self, point: Point) -> f64 {
        self.0.iter().map(|&(number, a, b)| number * point.get(a) * point.get(b)).sum()
    }

    /// The gradient. A variable may occur several times, and its slopes then add up.
    pub fn slopes(&self, point: Point) -> impl Iterator<Item = (Var, f64)> {
        self.0.iter().flat_map(move |&(number, a, b)| {
            [(a, number * point.get(b)), (b, number * point.get(a))]
        })
    }
}

impl From<Var> for Expr {
    fn from(var: Var) -> Self {
        Self(vec![(1.0, var, Var::One)])
    }
}

impl<T: Into<Self>> Add<T> for Expr {
    type Output = Self;
    fn add(mut self, other: T) -> Self {
        self.0.extend(other.into().0);
        self
    }
}

impl<T: Into<Self>> Sub<T> for Expr {
    type Output = Self;
    fn sub(self, other: T) -> Self {
        self.add(other.into().mul(-1.0))
    }
}

impl Mul<f64> for Expr {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0.into_iter().map(|(number, a, b)| (number * factor, a, b)).collect())
    }
}

impl Mul<Var> for Expr {
    type Output = Self;
    fn mul(self, var: Var) -> Self {
        assert!(self.0.iter().all(|term| term.2 == Var::One), "a product of three variables");
        Self(self.0.into_iter().map(|(number, a, _)| (number, a, var)).collect())
    }
}

impl<T: Into<Expr>> Add<T> for Var {
    type Output = Expr;
    fn add(self, other: T) -> Expr {
        Expr::from(self) + other
    }
}

impl<T: Into<Expr>> Sub<T> for Var {
    type Output = Expr;
    fn sub(self, other: T) -> Expr {
        Expr::from(self) - other
    }
}

impl Sum for Expr {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}
