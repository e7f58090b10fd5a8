//! Finding few reserve scenarios whose bounds do not raise the ratio.
//!
//! A box has one set of weights for all its runs, so a wide one has a high bound. The search halves
//! the highest box until that is low enough, or is a single cell, which then sets the ratio.

mod grid;

use std::{cmp::Reverse, collections::BinaryHeap};

use ah_certificate::WeightRow;
use ah_weights::Scenario;
pub(crate) use grid::{Block, Grid};
use rayon::prelude::*;
use rug::{Complete, Rational};

use crate::{
    ProveError,
    bins::Knapsacks,
    find::{CHAIN, Solution, optimum, tolerance},
    rows::to_row,
};

/// A search for the reserve scenarios of one grid.
pub(crate) struct Search<'a> {
    pub knapsacks: &'a Knapsacks<'a>,
    pub grid: &'a Grid<'a>,
    /// A bound that costs nothing, since another scenario has it.
    pub level: Rational,
    /// How far below the level a box is still halved, if that lowers it by a tenth of this.
    pub margin: Rational,
}

/// A block with its best weights.
struct Weighed<'a> {
    block: Block,
    scenario: Scenario<'a>,
    optimum: Result<Solution, ProveError>,
}

/// A block without valid weights is above all others, since its parts may have some.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Height {
    Bound(Rational),
    Unbounded,
}

impl<'a> Search<'a> {
    /// Rows of weights for boxes that cover the blocks.
    pub fn run(mut self, blocks: Vec<Block>) -> Result<Vec<WeightRow>, ProveError> {
        let boxes = self.lower_the_highest(blocks);
        let mut boxes: Vec<_> = boxes.into_par_iter().flat_map(|b| self.make_room(b)).collect();
        boxes.sort_by_key(|weighed| weighed.block.order());
        let row = |Weighed { scenario, optimum, .. }| {
            let short = optimum?.shortened(self.knapsacks, &scenario, Some(&self.level))?;
            Ok(to_row(&scenario, &short.variables))
        };
        boxes.into_par_iter().map(row).collect::<Vec<_>>().into_iter().collect()
    }

    /// Boxes of which none is above the level, after that has risen to the highest single cell.
    fn lower_the_highest(&mut self, blocks: Vec<Block>) -> Vec<Weighed<'a>> {
        let chain = |blocks: &[Block]| {
            let mut boxes = Vec::new();
            blocks.iter().for_each(|block| boxes.push(self.weigh(block.clone(), boxes.last())));
            boxes
        };
        let mut boxes: Vec<_> = blocks.par_chunks(CHAIN).flat_map_iter(chain).collect();
        let entry = |(index, weighed): (usize, &Weighed<'_>)| (weighed.height(), Reverse(index));
        let mut highest: BinaryHeap<_> = boxes.iter().enumerate().map(entry).collect();
        let mut parents = vec![None; boxes.len()];
        while let Some((height, Reverse(index))) = highest.pop()
            && height.is_above(&self.level)
        {
            let Some(halves) = self.halve(&boxes[index]) else {
                match height {
                    Height::Bound(bound) => self.level = bound + tolerance(),
                    Height::Unbounded => return vec![boxes.swap_remove(index)],
                }
                break;
            };
            highest.extend((boxes.len()..).zip(&halves).map(entry));
            boxes.extend(halves);
            parents.extend([Some(index); 2]);
        }
        // A box that was halved stays whole if the level has since risen to it.
        let mut is_cut = Vec::with_capacity(boxes.len());
        let kept = boxes.into_iter().zip(parents).filter_map(|(weighed, parent)| {
            let is_needed = parent.is_none_or(|parent: usize| is_cut[parent]);
            let is_high = weighed.height().is_above(&self.level);
            is_cut.push(is_needed && is_high);
            (is_needed && !is_high).then_some(weighed)
        });
        kept.collect()
    }

    /// The box, or its parts if it is within the margin and halving clearly lowers it.
    fn make_room(&self, weighed: Weighed<'a>) -> Vec<Weighed<'a>> {
        if let Ok(Solution { bound, .. }) = &weighed.optimum
            && self.is_tight(&weighed)
            && let Some(halves) = self.halve(&weighed)
            && let lower = bound - self.margin.clone() / 10_u8
            && halves.iter().all(|half| !half.height().is_above(&lower))
        {
            return halves.into_iter().flat_map(|half| self.make_room(half)).collect();
        }
        vec![weighed]
    }

    fn is_tight(&self, weighed: &Weighed<'_>) -> bool {
        weighed.height().is_above(&(&self.level - &self.margin).complete())
    }

    /// The halves along x or s, whichever are lower.
    fn halve(&self, weighed: &Weighed<'_>) -> Option<[Weighed<'a>; 2]> {
        let weigh = |half| self.weigh(half, Some(weighed));
        let both =
            |[low, high]: [Block; 2]| <[_; 2]>::from(rayon::join(|| weigh(low), || weigh(high)));
        let halvings: Vec<_> = weighed.block.halvings().into_par_iter().map(both).collect();
        halvings.into_iter().min_by_key(|halves| {
            let [low, high] = halves.each_ref().map(Weighed::height);
            if low < high { (high, low) } else { (low, high) }
        })
    }

    /// With u and v where they are allowed. Only if the pairs of their class are surely matched can
    /// they do harm, and there they are the second choice.
    fn weigh(&self, block: Block, nearby: Option<&Weighed<'_>>) -> Weighed<'a> {
        let nearby = nearby.and_then(|nearby| nearby.optimum.as_ref().ok());
        let solve = |scenario| {
            let optimum = optimum(self.knapsacks, &scenario, nearby);
            Weighed { block: block.clone(), scenario, optimum }
        };
        let plain = self.grid.scenario(&block);
        let Some(with_threshold) = plain.with_threshold_class() else { return solve(plain) };
        if (plain.y().clone() * 2_u8) + plain.t() > 1 {
            return solve(with_threshold);
        }
        let plain = solve(plain);
        if !self.is_tight(&plain) {
            return plain;
        }
        std::cmp::min_by_key(plain, solve(with_threshold), Weighed::height)
    }
}

impl Weighed<'_> {
    fn height(&self) -> Height {
        self.optimum.as_ref().map_or(Height::Unbounded, |best| Height::Bound(best.bound.clone()))
    }
}

impl Height {
    fn is_above(&self, level: &Rational) -> bool {
        !matches!(self, Self::Bound(bound) if bound <= level)
    }
}
