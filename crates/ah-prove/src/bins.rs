//! The two knapsacks of a scenario (paper, section 4.4), and their heaviest bins.

use std::sync::OnceLock;

use ah_core::{Credit, Fraction};
use ah_knapsack::{Item, Knapsack};
use ah_weights::{
    Affine, Analysis, Class, Formula, ReserveClass, Scenario, Variables, WeightFunction,
    to_rational,
};
use rug::{Complete, Integer, Rational};

use crate::{
    ProveError,
    error::weight_function,
    pattern::{Pattern, Role},
};

/// The items that all scenarios share.
pub(crate) struct Knapsacks<'a> {
    pub analysis: &'a Analysis,
    /// For each mode of each class, an item for each formula of its weight that has been in use.
    listed: Vec<Vec<(&'a Class, Entries)>>,
    /// For each reserve class, its item where the reserved ones may wait, and where they are matched.
    settled: Vec<[Entry; 2]>,
    /// By the number of settled classes, an item between them and a.
    unsettled: Vec<Entry>,
    /// The least that sand weighs per unit of size: 1/f under the guard with fill f, and otherwise 0.
    least_density: Formula,
    /// For each credit, an item of the heuristic at its threshold.
    credited: Vec<Entry>,
}

/// An item with its weight.
struct Entry(Item, Formula);

type Entries = Vec<OnceLock<Box<Entry>>>;

/// The indices of the knapsacks' variables w and w − z, and of the first price.
const W: usize = 0;
const DISCOUNT: usize = 1;
const PRICES: usize = 2;

/// The optimum of one knapsack.
pub(crate) struct Heaviest {
    pub pattern: Pattern,
    pub weight: Rational,
}

impl<'a> Knapsacks<'a> {
    pub fn new(analysis: &'a Analysis, fill: Option<&Fraction>, credits: &[Credit]) -> Self {
        let unused =
            |mode: &'a Class| (mode, (0..mode.formula_count()).map(|_| OnceLock::new()).collect());
        let settled = |class: &ReserveClass| {
            [false, true].map(|matched| Entry::new(class.lower(), class.formula(matched).clone()))
        };
        let (half, w) = (Rational::from((1, 2)), Affine { base: 0.into(), slope: 1.into() });
        let ends = [&half].into_iter().chain(analysis.reserves().iter().map(ReserveClass::upper));
        let mut knapsacks = Self {
            analysis,
            listed: analysis
                .classes()
                .iter()
                .map(|class| class.modes().map(unused).collect())
                .collect(),
            settled: analysis.reserves().iter().map(settled).collect(),
            unsettled: ends.map(|end| Entry::new(end, w.clone().into())).collect(),
            least_density: constant(
                fill.map_or_else(Rational::new, |fill| to_rational(fill).recip()),
            ),
            credited: Vec::new(),
        };
        knapsacks.set_credits(credits);
        knapsacks
    }

    /// An item just above the threshold t weighs t/f + e, and sand covers the rest of a larger one.
    pub fn set_credits(&mut self, credits: &[Credit]) {
        let credited = credits.iter().map(|credit| {
            let size = to_rational(&credit.above);
            let base = to_rational(&credit.extra) + size.clone() * &self.least_density.affine.base;
            Entry::new(&size, constant(base))
        });
        self.credited = credited.collect();
    }

    pub fn has_tickets(&self) -> bool {
        self.analysis.lows().len() > 1
    }

    /// The weight of the scenario's heaviest bin under these values.
    pub fn bound(
        &self,
        scenario: &Scenario<'_>,
        variables: &Variables,
    ) -> Result<Rational, ProveError> {
        let function = weight_function(scenario, variables.clone())?;
        let [beside_huge, without_huge] = self.solve(&function)?;
        Ok(beside_huge.weight.max(without_huge.weight))
    }

    /// The heaviest bin with a huge item of size at least a, and the heaviest without.
    pub fn solve(&self, function: &WeightFunction<'_>) -> Result<[Heaviest; 2], ProveError> {
        let (scenario, variables) = (function.scenario(), function.variables());
        let threshold = threshold_items(function);

        // The heuristic's items, then the others by rising size. Those after the threshold class's u
        // never fit beside a.
        let mut items = Vec::with_capacity(2 * self.listed.len() + self.unsettled.len() + 8);
        let with_item = |role| Some((&self.entry(role, scenario)?.0, role));
        items.extend((0..self.credited.len()).map(Role::Credited).filter_map(with_item));
        let mut beside_huge = None;
        for (class, modes) in self.listed.iter().enumerate().rev() {
            if scenario.threshold_class() == Some(class) {
                beside_huge = Some(items.len() + modes.len());
                items.extend(threshold.iter().map(|(item, role)| (item, *role)));
            } else {
                let roles = (0..modes.len()).map(|mode| Role::Listed { class, mode });
                items.extend(roles.filter_map(with_item));
            }
        }
        let beside_huge = beside_huge.unwrap_or(items.len());
        let huge = (0..scenario.settled().len()).map(Role::Settled).chain([Role::Unsettled]);
        items.extend(huge.filter_map(with_item));

        let density = function.sand_density().max(&self.least_density.affine.base);
        let mut tiny = self.analysis.tiny().modes();
        let sand = tiny.position(|mode| mode.formula_in(scenario).at(variables) == *density);
        let solve = |huge: bool, items: &[(&Item, Role)]| {
            let capacity = self.capacity(huge, scenario);
            let knapsack = Knapsack::new(items.iter().map(|item| item.0), capacity);
            let solution = at(knapsack.with_sand(density), variables)
                .solve()
                .map_err(|cause| ProveError::Knapsack { scenario: scenario.to_string(), cause })?;
            let taken = solution
                .counts
                .into_iter()
                .map(|(at, count)| (items[at].0.size().clone(), items[at].1, count));
            let pattern = Pattern { huge, items: taken.collect(), sand };
            Ok(Heaviest { pattern, weight: solution.weight + u8::from(huge) })
        };
        Ok([solve(true, &items[..beside_huge])?, solve(false, &items)?])
    }

    /// What the items and the sand of a bin fill, if it has a `huge` item of weight 1 or not.
    pub fn capacity(&self, huge: bool, scenario: &Scenario<'_>) -> Rational {
        let beside_settled = || (Rational::ONE - scenario.settled_end()).complete();
        if huge { beside_settled().min(scenario.y().clone()) } else { 1.into() }
    }

    /// The weight of an item. In the threshold class that is its fee, and u or v comes on top.
    pub fn formula<'s>(&'s self, role: Role, scenario: &Scenario<'s>) -> Option<&'s Formula> {
        match role {
            Role::Threshold { mode, .. } => Some(scenario.threshold_modes().nth(mode)?.fee()),
            _ => Some(&self.entry(role, scenario)?.1),
        }
    }

    /// The density of a [`Pattern`]'s sand.
    pub fn sand(&self, mode: Option<usize>, scenario: &Scenario<'_>) -> &Formula {
        let mode = mode.and_then(|mode| self.analysis.tiny().modes().nth(mode));
        mode.map_or(&self.least_density, |mode| mode.formula_in(scenario))
    }

    /// A bin of another scenario, if this one has items in the same roles and they fit.
    pub fn moved_to(&self, bin: &Pattern, scenario: &Scenario<'_>) -> Option<Pattern> {
        let mut room = self.capacity(bin.huge, scenario);
        let moved = |(_, role, count): &(_, Role, Integer)| {
            let size = match *role {
                Role::Listed { class, .. } if scenario.threshold_class() == Some(class) => None,
                Role::Threshold { mode, is_above } => {
                    let lower = scenario.threshold_modes().nth(mode)?.lower();
                    Some(if is_above { scenario.x() } else { lower })
                }
                _ => Some(self.entry(*role, scenario)?.0.size()),
            }?;
            room -= (size * count).complete();
            Some((size.clone(), *role, count.clone()))
        };
        let items = bin.items.iter().map(moved).collect::<Option<_>>()?;
        (room > 0).then_some(Pattern { items, ..*bin })
    }

    /// The item in this role, if the scenario has one and other scenarios can share it.
    #[inline]
    fn entry(&self, role: Role, scenario: &Scenario<'_>) -> Option<&Entry> {
        Some(match role {
            Role::Credited(credit) => &self.credited[credit],
            Role::Listed { class, mode } => {
                let (mode, entries) = &self.listed[class][mode];
                let new = || Entry::new(mode.lower(), mode.formula_in(scenario).clone()).into();
                entries[mode.formula_index(scenario)].get_or_init(new)
            }
            Role::Threshold { .. } => return None,
            Role::Settled(class) => {
                let is_matched = scenario.settled().get(class)?.is_matched_in(scenario);
                &self.settled[class][usize::from(is_matched)]
            }
            Role::Unsettled => &self.unsettled[scenario.settled().len()],
        })
    }
}

/// The items of the threshold class: that of weight u in each mode, and then those of weight v.
fn threshold_items(function: &WeightFunction<'_>) -> Vec<(Item, Role)> {
    let (scenario, variables) = (function.scenario(), function.variables());
    let items = [false, true].into_iter().flat_map(|is_above| {
        scenario.threshold_modes().enumerate().filter_map(move |(mode, class)| {
            let ((u, v), fee) = (variables.threshold_of(mode)?, class.fee().at(variables));
            let (size, weight) = if is_above { (scenario.x(), v) } else { (class.lower(), u) };
            Some((Item::new(size, fee + weight), Role::Threshold { mode, is_above }))
        })
    });
    items.collect()
}

/// The knapsack with its variables set to these values.
fn at<'k>(knapsack: Knapsack<'k>, variables: &Variables) -> Knapsack<'k> {
    let prices = (PRICES..).zip(variables.prices.iter().cloned());
    let all =
        [(W, variables.w.clone()), (DISCOUNT, variables.discount())].into_iter().chain(prices);
    let used = all.filter(|(_, value)| !value.is_zero());
    used.fold(knapsack, |knapsack, (index, value)| knapsack.with_variable(index, value))
}

fn constant(base: Rational) -> Formula {
    Affine { base, slope: Rational::new() }.into()
}

impl Entry {
    fn new(size: &Rational, formula: Formula) -> Self {
        let discount = formula.per_discount.iter().map(|slope| (DISCOUNT, slope));
        let price = formula.per_price.iter().map(|(side, slope)| (PRICES + side.index(), slope));
        let item = Item::affine(size, &formula.affine.base, &formula.affine.slope);
        Self(discount.chain(price).fold(item, |item, (at, by)| item.with_slope(at, by)), formula)
    }
}
