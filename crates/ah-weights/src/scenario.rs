//! One scenario: what is surely matched in it, and which values are valid.

use std::{fmt, ops::Range};

use ah_core::parameters::Side;
use rug::{Complete, Rational};

use crate::{
    Affine, Analysis, Class, Constraint, HALF, ReserveClass, Rule, Variables, WeightError,
    WeightFunction, class::Role, tickets,
};

/// The runs for which 1 − a lies in [x, y) and 1 − b in [s, t), and perhaps only those in which one
/// counter of tickets ends low.
///
/// An *ordinary* scenario has one range for both, with no point of V′ inside. A *reserve* scenario
/// is any box.
#[derive(Clone, Debug)]
pub struct Scenario<'a> {
    pub(crate) analysis: &'a Analysis,
    x_to_y: Range<Rational>,
    /// Only in a reserve scenario.
    s_to_t: Option<Range<Rational>>,
    /// 1 − y.
    pub(crate) below_a: Rational,
    /// By [`Role`], the index in V′ of the last point below t, up to s, and up to x.
    points: [usize; 3],
    settled: usize,
    threshold: Option<usize>,
    low: Option<Side>,
}

impl<'a> Scenario<'a> {
    pub(crate) fn ordinary(analysis: &'a Analysis, x_to_y: Range<Rational>) -> Self {
        let points = [last_point_up_to(analysis, &x_to_y.start); 3];
        let below_a = (Rational::ONE - &x_to_y.end).complete();
        let settled = analysis.reserves().partition_point(|class| *class.upper() <= below_a);
        let threshold = large_class_around(analysis, &x_to_y);
        Self { analysis, x_to_y, s_to_t: None, below_a, points, settled, threshold, low: None }
    }

    pub(crate) fn boxed(
        analysis: &'a Analysis,
        x_to_y: Range<Rational>,
        s_to_t: Range<Rational>,
    ) -> Self {
        let points = [
            analysis.points.partition_point(|point| *point < s_to_t.end) - 1,
            last_point_up_to(analysis, &s_to_t.start),
            last_point_up_to(analysis, &x_to_y.start),
        ];
        let [below_a, below_b] =
            [&x_to_y, &s_to_t].map(|ends| (Rational::ONE - &ends.end).complete());
        let settled = analysis.reserves().partition_point(|class| *class.upper() <= below_b);
        Self {
            analysis,
            x_to_y,
            s_to_t: Some(s_to_t),
            below_a,
            points,
            settled,
            threshold: None,
            low: None,
        }
    }

    /// The same scenario with u and v, if [x, y) lies within one large class.
    pub fn with_threshold_class(&self) -> Option<Self> {
        let threshold = Some(large_class_around(self.analysis, &self.x_to_y)?);
        Some(Self { threshold, ..self.clone() })
    }

    /// The same ranges, for the runs in which this counter ends below D. Its price may then be positive.
    #[must_use]
    pub fn where_low(self, low: Option<Side>) -> Self {
        Self { low, ..self }
    }

    /// The counter that is known to end low.
    pub fn low(&self) -> Option<Side> {
        self.low
    }

    /// The lower end for 1 − a, which belongs to the scenario.
    pub fn x(&self) -> &Rational {
        &self.x_to_y.start
    }

    /// The upper end, which does not.
    pub fn y(&self) -> &Rational {
        &self.x_to_y.end
    }

    /// The lower end for 1 − b. It is x in an ordinary scenario.
    pub fn s(&self) -> &Rational {
        &self.s_to_t.as_ref().unwrap_or(&self.x_to_y).start
    }

    /// The upper end for 1 − b. It is y in an ordinary scenario.
    pub fn t(&self) -> &Rational {
        &self.s_to_t.as_ref().unwrap_or(&self.x_to_y).end
    }

    /// Whether it is no reserve scenario.
    pub fn is_ordinary(&self) -> bool {
        self.s_to_t.is_none()
    }

    /// Whether it has the runs with these values of 1 − a and 1 − b.
    pub fn holds(&self, one_minus_a: &Rational, one_minus_b: &Rational) -> bool {
        self.x_to_y.contains(one_minus_a) && (self.s()..self.t()).contains(&one_minus_b)
    }

    /// The index of the large class whose items weigh u and v. An ordinary scenario has one if x ≥ 1/3.
    pub fn threshold_class(&self) -> Option<usize> {
        self.threshold
    }

    /// The reserve classes whose unreserved items are surely matched, rising from 1/2.
    pub fn settled(&self) -> &'a [ReserveClass] {
        &self.analysis.reserves()[..self.settled]
    }

    /// f: the upper end of the settled classes, or 1/2. Above it a huge item weighs w or 1.
    pub fn settled_end(&self) -> &'a Rational {
        self.settled().last().map_or(&HALF, ReserveClass::upper)
    }

    /// The weight of tiny items per unit of size, ρ, in the plain mode and without its fee.
    pub fn sand_density(&self) -> &'a Affine {
        &self.analysis.tiny().formula_in(self).affine
    }

    /// The containers of this role have passed the switches up to this index in V′.
    #[inline]
    pub(crate) fn point(&self, role: Role) -> usize {
        self.points[role as usize]
    }

    /// The modes of the threshold class, if there is one.
    pub fn threshold_modes(&self) -> impl Iterator<Item = &'a Class> + use<'a> {
        let classes = self.analysis.classes();
        self.threshold.into_iter().flat_map(|class| classes[class].modes())
    }

    /// The three constraints that give the bins of a large threshold class enough weight.
    pub fn constraints(&self) -> Vec<Constraint> {
        self.constraints_of(0)
    }

    /// The same for the u and v of the mode with this index.
    pub fn constraints_of(&self, mode: usize) -> Vec<Constraint> {
        let paired = self.threshold_modes().nth(mode).and_then(|mode| mode.paired_share.as_ref());
        let Some(two) = paired else { return Vec::new() };
        let one = (Rational::ONE - two).complete();
        let constraint = |rule, coefficients, least| Constraint {
            rule,
            coefficients,
            per_discount: Rational::new(),
            least,
        };
        let mut singles =
            constraint(Rule::MatchedSingles, [one.clone(), two.clone() + 1, 0.into()], 1.into());
        if !self.analysis.reserves().is_empty() {
            singles.per_discount -= &one;
        }
        vec![
            singles,
            constraint(Rule::BiggerPairs, [0.into(), two.clone(), 1.into()], 1.into()),
            constraint(Rule::MatchedPairs, [-two.clone(), two.clone() * 2, one.clone()], one),
        ]
    }

    /// The weight function for these values.
    ///
    /// # Errors
    /// The values break a rule, so that the items might weigh less than the bins.
    pub fn weight_function(
        &self,
        mut variables: Variables,
    ) -> Result<WeightFunction<'_>, WeightError> {
        let Variables { w, z, threshold, answering, prices } = &mut variables;
        demand(*w >= 0 && *w <= 1, Rule::RangeOfW)?;
        demand(z.as_ref().is_none_or(|z| *z >= 0 && z <= w), Rule::RangeOfZ)?;
        z.take_if(|z| z == w || self.analysis.reserves().is_empty());
        threshold.take_if(|_| self.threshold.is_none());
        answering
            .take_if(|own| self.threshold_modes().count() < 2 || Some(&*own) == threshold.as_ref());
        if !self.analysis.has_tickets {
            *prices = Default::default();
        }
        let [are_in_range, have_signs] = tickets::are_valid(prices, self.low);
        demand(are_in_range, Rule::RangeOfPrices)?;
        demand(have_signs, Rule::SignOfPrices)?;
        for mode in 0..self.threshold_modes().count() {
            self.check_threshold(&variables, mode)?;
        }
        let densities =
            self.analysis.tiny().modes().map(|mode| mode.formula_in(self).at(&variables));
        let sand_density = densities.fold(Rational::new(), Ord::max);
        demand(sand_density <= 2, Rule::SandDensity)?;
        Ok(WeightFunction { scenario: self, variables, sand_density })
    }

    fn check_threshold(&self, variables: &Variables, mode: usize) -> Result<(), WeightError> {
        let broken = if mode == 0 { WeightError::Broken } else { WeightError::BrokenInAnswering };
        let demand = |holds, rule| if holds { Ok(()) } else { Err(broken(rule)) };
        let (u, v) = variables.threshold_of(mode).ok_or(WeightError::MissingThreshold)?;
        demand(*u >= 0 && u <= v && *v <= 1, Rule::OrderOfUAndV)?;
        for Constraint { mut rule, coefficients, per_discount, mut least } in
            self.constraints_of(mode)
        {
            if variables.z.is_some() && !per_discount.is_zero() {
                least -= per_discount * variables.discount();
                rule = Rule::DiscountedSingles;
            }
            let terms =
                coefficients.into_iter().zip([&variables.w, u, v]).map(|(c, value)| c * value);
            demand(terms.sum::<Rational>() >= least, rule)?;
        }
        Ok(())
    }
}

fn demand(holds: bool, rule: Rule) -> Result<(), WeightError> {
    if holds { Ok(()) } else { Err(WeightError::Broken(rule)) }
}

fn last_point_up_to(analysis: &Analysis, end: &Rational) -> usize {
    analysis.points.partition_point(|point| point <= end) - 1
}

fn large_class_around(analysis: &Analysis, ends: &Range<Rational>) -> Option<usize> {
    let index = analysis.classes().partition_point(|class| *class.lower() > ends.start);
    let class = analysis.classes().get(index)?;
    (class.paired_share.is_some() && ends.end <= *class.upper()).then_some(index)
}

impl fmt::Display for Scenario<'_> {
    /// `[x, y)`, and for a reserve scenario `[x, y) × [s, t)`. Then comes any low counter.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}, {})", self.x(), self.y())?;
        self.s_to_t.iter().try_for_each(|ends| write!(f, " × [{}, {})", ends.start, ends.end))?;
        self.low.iter().try_for_each(|low| write!(f, " with {low} low"))
    }
}
