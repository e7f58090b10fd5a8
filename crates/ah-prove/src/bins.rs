//! The two knapsacks of a scenario (paper, section 4.4), and their heaviest bins.

use std::sync::OnceLock;

use ah_certificate::Bin;
use ah_core::{Credit, Fraction};
use ah_knapsack::{Item, Knapsack};
use ah_weights::{
    Affine, Analysis, Class, Formula, ReserveClass, Scenario, Variables, WeightFunction,
    to_fraction, to_rational,
};
use rug::{Complete, Integer, Rational};

use crate::{ProveError, error::weight_function};

/// The items that all scenarios share.
pub(crate) struct Knapsacks<'a> {
    analysis: &'a Analysis,
    /// For each class, an item for each formula of its weight that has been in use.
    listed: Vec<Vec<OnceLock<Box<Entry>>>>,
    /// For each reserve class, its item where the reserved ones may wait, and where they are matched.
    settled: Vec<[Entry; 2]>,
    /// By the number of settled classes, an item between them and a.
    unsettled: Vec<Entry>,
    /// The least that sand weighs per unit of size: 1/f under the guard with fill f, and otherwise 0.
    pub least_density: Rational,
    /// For each credit, an item of the heuristic at its threshold.
    credited: Vec<Entry>,
}

/// An item with its weight.
struct Entry(Item, Formula);

/// How an item's weight follows from the variables.
#[derive(Clone, Copy)]
pub(crate) enum Weight<'a> {
    Basic(&'a Formula),
    U,
    V,
}

/// The optimum of one knapsack.
pub(crate) struct Heaviest<'a> {
    /// Whether it has a huge item of size at least a, above the settled classes.
    pub huge: bool,
    /// What the other items and the sand fill.
    pub capacity: Rational,
    /// Size, weight and number of copies.
    pub items: Vec<(Rational, Weight<'a>, Integer)>,
    pub weight: Rational,
}

impl<'a> Knapsacks<'a> {
    pub fn new(analysis: &'a Analysis, fill: Option<&Fraction>, credits: &[Credit]) -> Self {
        let unused = |class: &Class| (0..class.formula_count()).map(|_| OnceLock::new()).collect();
        let settled = |class: &ReserveClass| {
            [false, true].map(|matched| Entry::new(class.lower(), class.formula(matched).clone()))
        };
        let (half, w) = (Rational::from((1, 2)), Affine { base: 0.into(), slope: 1.into() });
        let ends = [&half].into_iter().chain(analysis.reserves().iter().map(ReserveClass::upper));
        let mut knapsacks = Self {
            analysis,
            listed: analysis.classes().iter().map(unused).collect(),
            settled: analysis.reserves().iter().map(settled).collect(),
            unsettled: ends.map(|end| Entry::new(end, w.clone().into())).collect(),
            least_density: fill.map_or_else(Rational::new, |fill| to_rational(fill).recip()),
            credited: Vec::new(),
        };
        knapsacks.set_credits(credits);
        knapsacks
    }

    /// An item just above the threshold t weighs t/f + e, and sand covers the rest of a larger one.
    pub fn set_credits(&mut self, credits: &[Credit]) {
        let credited = credits.iter().map(|credit| {
            let size = to_rational(&credit.above);
            let base = to_rational(&credit.extra) + size.clone() * &self.least_density;
            Entry::new(&size, Affine { base, slope: Rational::new() }.into())
        });
        self.credited = credited.collect();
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
    pub fn solve<'s>(
        &'s self,
        function: &WeightFunction<'_>,
    ) -> Result<[Heaviest<'s>; 2], ProveError> {
        let (scenario, variables) = (function.scenario(), function.variables());
        let classes = self.analysis.classes();
        let threshold = scenario.threshold_class().zip(variables.threshold.as_ref());
        let threshold = threshold
            .map(|(k, (u, v))| (k, Item::new(classes[k].lower(), u), Item::new(scenario.x(), v)));

        // The heuristic's items, then the others by rising size. Those after the threshold class's u
        // never fit beside a.
        let settled = scenario.settled();
        let mut items = Vec::with_capacity(self.credited.len() + classes.len() + settled.len() + 2);
        for entry in &self.credited {
            items.push(entry.parts());
        }
        let mut beside_huge = items.len() + classes.len();
        for (index, class) in classes.iter().enumerate().rev() {
            match &threshold {
                Some((k, u, v)) if *k == index => {
                    beside_huge = items.len() + 1;
                    items.extend([(u, Weight::U), (v, Weight::V)]);
                }
                _ => {
                    let new =
                        || Entry::new(class.lower(), class.formula_in(scenario).clone()).into();
                    let entry = &self.listed[index][class.formula_index(scenario)];
                    items.push(entry.get_or_init(new).parts());
                }
            }
        }
        for (class, entries) in settled.iter().zip(&self.settled) {
            items.push(entries[usize::from(class.is_matched_in(scenario))].parts());
        }
        items.push(self.unsettled[settled.len()].parts());

        let solve = |huge: bool, items: &[(&Item, Weight<'s>)], capacity: &Rational| {
            let mut knapsack = Knapsack::new(items.iter().map(|item| item.0), capacity)
                .with_sand(function.sand_density().max(&self.least_density))
                .at(&variables.w);
            if variables.z.is_some() {
                knapsack = knapsack.second_at(variables.discount());
            }
            let solution = knapsack
                .solve()
                .map_err(|cause| ProveError::Knapsack { scenario: scenario.to_string(), cause })?;
            let taken = solution
                .counts
                .into_iter()
                .map(|(at, count)| (items[at].0.size().clone(), items[at].1, count));
            Ok(Heaviest {
                huge,
                capacity: capacity.clone(),
                items: taken.collect(),
                weight: solution.weight + u8::from(huge),
            })
        };
        let beside_settled = (Rational::ONE - scenario.settled_end()).complete();
        Ok([
            solve(true, &items[..beside_huge], scenario.y().min(&beside_settled))?,
            solve(false, &items, Rational::ONE)?,
        ])
    }
}

impl Entry {
    fn new(size: &Rational, formula: Formula) -> Self {
        let item = Item::affine(size, &formula.affine.base, &formula.affine.slope);
        Self(formula.per_discount.iter().fold(item, Item::with_second_slope), formula)
    }

    fn parts(&self) -> (&Item, Weight<'_>) {
        (&self.0, Weight::Basic(&self.1))
    }
}

impl Heaviest<'_> {
    /// The bin as a certificate states it, unless a count is too large for that.
    pub fn to_bin(&self) -> Option<Bin> {
        let mut items: Vec<(Fraction, u64)> = Vec::with_capacity(self.items.len());
        let mut falling: Vec<_> = self.items.iter().collect();
        falling.sort_by(|a, b| b.0.cmp(&a.0));
        for (size, _, count) in falling {
            let (size, count) = (to_fraction(size), count.to_u64()?);
            match items.last_mut() {
                // An optimal bin mixes items of one size only if they weigh the same.
                Some(last) if last.0 == size => last.1 += count,
                _ => items.push((size, count)),
            }
        }
        Some(Bin::new(self.huge, items))
    }
}
