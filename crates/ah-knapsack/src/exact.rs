//! Branch and bound in integers on a common denominator.

use rug::{Assign, Complete, Integer, Rational};

use crate::{
    Knapsack, KnapsackError, Solution,
    walk::{Bin, walk},
};

struct Scaled {
    index: usize,
    size: Integer,
    gain: Integer,
}

/// Solves the knapsack over the items with these indices.
pub(crate) fn solve(knapsack: &Knapsack<'_>, indices: &[usize]) -> Result<Solution, KnapsackError> {
    let useful = useful_items(knapsack, indices);
    let size_unit =
        common_denominator(useful.iter().map(|item| item.1).chain([&knapsack.capacity]));
    let gain_unit = common_denominator(useful.iter().map(|item| &item.2));
    let mut items: Vec<_> = useful
        .iter()
        .map(|(index, size, gain)| Scaled {
            index: *index,
            size: scale(size, &size_unit),
            gain: scale(gain, &gain_unit),
        })
        .collect();
    items.sort_by(|a, b| (&b.gain * &a.size).complete().cmp(&(&a.gain * &b.size).complete()));

    let mut bin = ExactBin {
        items: &items,
        // Among integers, strictly below the capacity is at most one less.
        room: scale(&knapsack.capacity, &size_unit) - 1,
        gain: Integer::new(),
        counts: vec![Integer::new(); items.len()],
        best_gain: Integer::new(),
        best_counts: Vec::new(),
    };
    if !walk(&mut bin, items.len(), knapsack.step_limit) {
        return Err(KnapsackError::StepLimit(knapsack.step_limit));
    }
    let taken = items.iter().map(|item| item.index).zip(bin.best_counts);
    let mut counts: Vec<_> = taken.filter(|(_, count)| !count.is_zero()).collect();
    counts.sort();
    let sand = (&knapsack.sand_density * &knapsack.capacity).complete();
    Ok(Solution { weight: sand + Rational::from((bin.best_gain, gain_unit)), counts })
}

/// (index, size, gain) of the items that fit and gain more than sand and than every smaller item.
fn useful_items<'a>(
    knapsack: &Knapsack<'a>,
    indices: &[usize],
) -> Vec<(usize, &'a Rational, Rational)> {
    let mut fitting: Vec<_> = indices.iter().map(|&index| (index, knapsack.items[index])).collect();
    fitting.retain(|(_, item)| item.size < knapsack.capacity);
    fitting.sort_by_key(|(_, item)| &item.size);
    let mut useful: Vec<(usize, &Rational, Rational)> = Vec::with_capacity(fitting.len());
    for (index, item) in fitting {
        let mut weight = item.base.clone();
        for (variable, slope) in &item.slopes {
            if let Some(value) = knapsack.variables.get(variable) {
                weight += (slope * value).complete();
            }
        }
        let gain = weight - (&knapsack.sand_density * &item.size).complete();
        if useful.last().map_or(gain.cmp0().is_gt(), |smaller| gain > smaller.2) {
            useful.push((index, &item.size, gain));
        }
    }
    useful
}

fn common_denominator<'a>(numbers: impl Iterator<Item = &'a Rational>) -> Integer {
    numbers.fold(Integer::from(1), |common, number| common.lcm(number.denom()))
}

fn scale(number: &Rational, unit: &Integer) -> Integer {
    unit.div_exact_ref(number.denom()).complete() * number.numer()
}

struct ExactBin<'a> {
    items: &'a [Scaled],
    room: Integer,
    gain: Integer,
    counts: Vec<Integer>,
    best_gain: Integer,
    best_counts: Vec<Integer>,
}

impl Bin for ExactBin<'_> {
    fn fill(&mut self, item: usize) -> bool {
        let (Scaled { size, gain, .. }, count) = (&self.items[item], &mut self.counts[item]);
        if *size > self.room {
            return false;
        }
        count.assign(&self.room / size);
        self.room -= &*count * size;
        self.gain += &*count * gain;
        true
    }

    fn remove_one(&mut self, item: usize) -> bool {
        self.room += &self.items[item].size;
        self.gain -= &self.items[item].gain;
        self.counts[item] -= 1;
        !self.counts[item].is_zero()
    }

    fn remove_all(&mut self, item: usize) {
        self.room += &self.counts[item] * &self.items[item].size;
        self.gain -= &self.counts[item] * &self.items[item].gain;
        self.counts[item].assign(0);
    }

    fn is_promising(&self, item: usize) -> bool {
        self.items.get(item).is_some_and(|item| {
            let shortfall = (&self.best_gain - &self.gain).complete() * &item.size;
            (shortfall - &item.gain * &self.room).cmp0().is_lt()
        })
    }

    fn visit(&mut self) {
        if self.gain > self.best_gain {
            self.best_gain.assign(&self.gain);
            self.best_counts.clone_from(&self.counts);
        }
    }
}
