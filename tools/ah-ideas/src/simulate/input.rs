//! The input that a mixture of bins describes, and the orders in which it is sent.

use std::collections::BTreeMap;

use super::{CAPACITY, packer::Packer, units};
use crate::{
    design,
    model::{Bin, Scenario},
};

const NUDGE: u64 = units(design::NUDGE);
const GRAIN: u64 = units(design::GRAIN);

/// The items that are sent together, by rising size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    Small,
    Large,
    Huge,
    /// The huge items of size a.
    Lone,
}

/// A list of turns. The groups of one turn alternate, phase by phase.
pub type Order = &'static [&'static [Group]];

/// The orders that are tried.
pub const ORDERS: [Order; 9] = {
    use Group::{Huge, Large, Lone, Small};
    [
        &[&[Small], &[Large], &[Huge], &[Lone]],
        &[&[Small, Huge], &[Large], &[Lone]],
        &[&[Huge, Small], &[Large], &[Lone]],
        &[&[Huge], &[Small], &[Large], &[Lone]],
        &[&[Huge], &[Large], &[Small], &[Lone]],
        &[&[Large], &[Small, Huge], &[Lone]],
        &[&[Large], &[Huge, Small], &[Lone]],
        &[&[Small], &[Huge], &[Large], &[Lone]],
        &[&[Lone], &[Huge], &[Large], &[Small]],
    ]
};

/// Full bins, taken apart.
pub struct Input {
    /// How many bins there were.
    pub optimum: u64,
    /// The number of items of each group, phase and size.
    counts: BTreeMap<(Group, usize, u64), u64>,
    /// The sizes of the threshold class's items that weigh u and v.
    threshold: Option<(u64, u64)>,
}

impl Input {
    /// About `optimum` bins of the mixture. The room beside a lone item is the least that takes its
    /// companions, or with `is_roomy` the most that the scenario allows.
    pub fn new(scenario: &Scenario, mixture: &[(Bin, f64)], is_roomy: bool, optimum: u32) -> Self {
        let plain = |&index: &usize| units(scenario.items[index].lower) + NUDGE;
        let beside_lone = mixture.iter().filter(|(bin, dual)| bin.lone.is_some() && *dual > 1e-3);
        let loads = beside_lone.map(|(bin, _)| bin.items.iter().map(plain).sum());
        let least = loads.fold(units(scenario.case.x) + NUDGE, u64::max);
        let most_beside = |lone| units(scenario.room(Some(lone))) - 2 * NUDGE;
        let most = most_beside(0);
        let room = if is_roomy { most } else { least.min(most) };
        let stranded = room.max(least) + NUDGE;
        let item = |index: &usize| {
            let item = &scenario.items[*index];
            let size = if item.is_stranded { stranded } else { plain(index) };
            (group(size), item.phase, size)
        };
        let threshold = scenario.items.iter().position(|item| item.is_stranded);
        let threshold = threshold.map(|index| (plain(&(index - 1)), stranded));
        let mut input = Self { optimum: 0, counts: BTreeMap::new(), threshold };
        for (bin, dual) in mixture {
            let lone =
                bin.lone.map(|lone| (Group::Lone, 0, CAPACITY - room.min(most_beside(lone))));
            let items = bin.items.iter().map(item).chain(lone).collect();
            input.add(items, scenario.sands[bin.sand].phase, (dual * f64::from(optimum)) as u64);
        }
        input
    }

    /// Adds copies of a bin, filled up with sand of this phase, unless its items no longer fit.
    fn add(&mut self, items: Vec<(Group, usize, u64)>, phase: usize, copies: u64) {
        let Some(gap) = CAPACITY.checked_sub(items.iter().map(|item| item.2).sum()) else { return };
        self.optimum += copies;
        *self.counts.entry((Group::Small, phase, GRAIN)).or_default() += copies * (gap / GRAIN);
        for item in items {
            *self.counts.entry(item).or_default() += copies;
        }
    }

    pub fn send(&self, order: Order, packer: &mut Packer) {
        for turn in order {
            let place = |group| turn.iter().position(|&other| other == group);
            let mut batches: Vec<_> = (self.counts.iter())
                .filter_map(|(&(group, phase, size), &count)| {
                    Some((phase, place(group)?, size, count))
                })
                .collect();
            batches.sort_unstable();
            for (.., size, count) in batches {
                match self.threshold {
                    Some((matched, stranded)) if size == matched || size == stranded => {}
                    _ => packer.pack(size, count),
                }
            }
            if turn.contains(&Group::Large) {
                self.send_threshold_class(packer);
            }
        }
    }

    /// While both sizes last, the smaller one goes into pairs, so that the singles fit no lone item.
    fn send_threshold_class(&self, packer: &mut Packer) {
        let Some((matched, stranded)) = self.threshold else { return };
        let count = |size| self.counts.get(&(Group::Large, 0, size)).copied().unwrap_or(0);
        let mut stocks = [(stranded, count(stranded)), (matched, count(matched))];
        while stocks.iter().all(|(_, left)| *left > 0) {
            let (size, left) = &mut stocks[usize::from(packer.would_pair(matched))];
            packer.pack(*size, 1);
            *left -= 1;
        }
        for (size, left) in stocks {
            packer.pack(size, left);
        }
    }
}

fn group(size: u64) -> Group {
    match size {
        _ if size > CAPACITY / 2 => Group::Huge,
        _ if size > CAPACITY / 3 => Group::Large,
        _ => Group::Small,
    }
}
