//! The weights at the end of a run: what each class's containers require, and what its items bring.

use std::collections::BTreeSet;

use ah_core::{Census, ClassCensus, Fraction, Size};
use ah_weights::{Analysis, Class, WeightFunction, to_fraction, to_rational};
use rug::Rational;

use super::{
    Lemma,
    tickets::{modes, picks},
};

/// One class's part in Ψ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClassExcess {
    /// Its lower boundary, 0 for the tiny class.
    pub lower: Fraction,
    /// Its upper boundary.
    pub upper: Fraction,
    /// The required weight of its containers and the fees of its picks, less the weight of its items.
    pub excess: Fraction,
    /// Its term of Ψ in the run's scenario, which the proof says is at least the excess.
    pub bound: Fraction,
}

/// The weight of a run's items.
pub(super) struct ItemWeights {
    /// By class from the largest down, the tiny one last.
    classes: Vec<Rational>,
    /// By settled reserve class from 1/2 up, and last the huge items above those.
    huge: Vec<Rational>,
}

/// The two sides of bins ≤ W + Ψ.
pub(super) struct Balance {
    /// W.
    pub weight: Fraction,
    /// The classes that have a container.
    pub classes: Vec<ClassExcess>,
    /// What the tickets left over are worth, which is all fees with the sign changed, and its term of Ψ.
    left_over: (Fraction, Fraction),
}

impl ItemWeights {
    pub fn new<S: Size>(
        analysis: &Analysis,
        function: &WeightFunction<'_>,
        a: &Fraction,
        capacity: &S,
        sizes: &[S],
    ) -> Self {
        let (a, capacity) = (to_rational(a), to_rational(&capacity.to_fraction()));
        let (classes, settled) = (analysis.classes(), function.scenario().settled());
        let zeros = |count| vec![Rational::new(); count + 1];
        let mut weights = Self { classes: zeros(classes.len()), huge: zeros(settled.len()) };
        let mut sorted: Vec<_> = sizes.iter().collect();
        sorted.sort_unstable();
        for equal in sorted.chunk_by(|a, b| a == b) {
            let size = to_rational(&equal[0].to_fraction()) / &capacity;
            let sum = if size > *classes[0].upper() {
                &mut weights.huge[settled.partition_point(|class| *class.upper() < size)]
            } else {
                &mut weights.classes[classes.partition_point(|class| *class.lower() >= size)]
            };
            *sum += function.weight(&size, &a) * equal.len();
        }
        weights
    }
}

impl Balance {
    /// `matched` counts the containers of each large class that share their bin.
    pub fn new(
        analysis: &Analysis,
        function: &WeightFunction<'_>,
        items: &ItemWeights,
        census: &Census,
        matched: &[u64],
    ) -> Self {
        let all = analysis.classes().iter().chain([analysis.tiny()]);
        let mut bounds = function.excess_bounds();
        let reserve_bounds = bounds.split_off(analysis.classes().len() + 1);
        let mut classes = reserve_excesses(function, items, census, &reserve_bounds);
        let mut all_fees = Rational::new();
        for (index, (class, bound)) in all.zip(bounds).enumerate() {
            let counted = &census.classes[index];
            let containers: u64 = modes(counted).flat_map(|mode| &mode.containers).sum();
            let required: Rational = if function.scenario().threshold_class() == Some(index) {
                // Each container stands for its bin, less what its partner surely requires.
                let (w, z) = (&function.variables().w, function.variables().z());
                let regular =
                    |mode: &ClassCensus| Rational::from(mode.containers[0]) - mode.temporary;
                let singles: Rational = modes(counted).map(regular).sum();
                let pairs = matched[index] - singles.clone();
                containers - singles * z - pairs * (1 - w.clone())
            } else {
                let each = class.modes().flat_map(|mode| function.required_weights(mode));
                let counts = modes(counted).flat_map(|mode| &mode.containers);
                each.zip(counts).map(|(weight, &count)| weight * count).sum()
            };
            let fees = fees(function, class, counted);
            all_fees += &fees;
            classes.extend((containers > 0).then(|| ClassExcess {
                lower: to_fraction(class.lower()),
                upper: to_fraction(class.upper()),
                excess: to_fraction(&(required + fees - &items.classes[index])),
                bound: to_fraction(&bound),
            }));
        }
        let weight: Rational = items.classes.iter().chain(&items.huge).sum();
        let term = reserve_bounds.get(function.scenario().settled().len()).map(to_fraction);
        let left_over = (to_fraction(&-all_fees), term.unwrap_or_default());
        Self { weight: to_fraction(&weight), classes, left_over }
    }

    /// The statements on weight that fail for this many bins and this Ψ.
    pub fn broken(&self, bins: u64, constant: &Fraction) -> BTreeSet<Lemma> {
        let bins = Fraction::from(bins);
        let excess: Fraction = self.classes.iter().map(|class| &class.excess).sum();
        let lemmas = [
            (bins <= &self.weight + excess + &self.left_over.0, Lemma::Required),
            (self.left_over.0 <= self.left_over.1, Lemma::Excess),
            (self.classes.iter().all(|class| class.excess <= class.bound), Lemma::Excess),
            (bins <= &self.weight + constant, Lemma::Weight),
        ];
        lemmas.into_iter().filter(|(holds, _)| !holds).map(|(_, lemma)| lemma).collect()
    }
}

/// The fees of all picks of a class.
fn fees(function: &WeightFunction<'_>, class: &Class, counted: &ClassCensus) -> Rational {
    let is_large = class.lower().clone() * 3_u8 >= 1;
    let paid = class.modes().zip(modes(counted));
    paid.map(|(mode, counted)| mode.fee().at(function.variables()) * picks(counted, is_large)).sum()
}

/// The settled reserve classes that have an item, from the largest down.
fn reserve_excesses(
    function: &WeightFunction<'_>,
    items: &ItemWeights,
    census: &Census,
    bounds: &[Rational],
) -> Vec<ClassExcess> {
    let settled = function.scenario().settled().iter().zip(&census.reserves).enumerate();
    let used = settled.rev().filter(|(_, (_, counted))| counted.items > 0);
    used.map(|(index, (class, counted))| {
        let unreserved =
            (Rational::from(counted.items) - counted.reserved) * &function.variables().w;
        let required = unreserved + function.reserved_weight(class).clone() * counted.reserved;
        ClassExcess {
            lower: to_fraction(class.lower()),
            upper: to_fraction(class.upper()),
            excess: to_fraction(&(required - &items.huge[index])),
            bound: to_fraction(&bounds[index]),
        }
    })
    .collect()
}

#[cfg(test)]
mod tests {
    use ah_core::{AdvancedHarmonic, Packer, Parameters};
    use ah_weights::Variables;

    use super::*;

    /// What breaks if 30 items of one size have further bins, or further containers of the last type.
    fn broken(size: u64, more_bins: u64, more_containers: u64) -> Vec<Lemma> {
        let (parameters, sizes) = (Parameters::paper(), [size; 30]);
        let mut packer = AdvancedHarmonic::new(&parameters, 1000).unwrap();
        sizes.iter().for_each(|&size| assert!(packer.pack(size).is_ok()));
        let mut census = packer.census();
        let a = census.least_positive.clone().unwrap_or(Fraction::ONE);
        let used = census.classes.iter_mut().find(|class| class.containers.iter().any(|&n| n > 0));
        *used.unwrap().containers.last_mut().unwrap() += more_containers;

        let analysis = Analysis::new(&parameters);
        let (scenarios, gap) = (analysis.scenarios(), to_rational(&(Fraction::ONE - &a)));
        let scenario = scenarios.iter().find(|scenario| *scenario.y() > gap).unwrap();
        let function = scenario.weight_function(Variables::with_threshold(1, 1, 1)).unwrap();
        let items = ItemWeights::new(&analysis, &function, &a, &1000, &sizes);
        let balance = Balance::new(&analysis, &function, &items, &census, &[0; 210]);
        Vec::from_iter(balance.broken(packer.bins() + more_bins, &600.into()))
    }

    #[test]
    fn a_few_bins_or_containers_too_many_show_on_a_short_run() {
        for size in [10, 260, 340] {
            assert_eq!(broken(size, 0, 0), []);
            assert_eq!(broken(size, 1, 0), [Lemma::Required]);
            assert_eq!(broken(size, 4, 4), [Lemma::Excess]);
            assert_eq!(broken(size, 700, 700), [Lemma::Weight, Lemma::Excess]);
        }
    }
}
