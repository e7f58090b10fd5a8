//! The region that reserve scenarios must cover, in cells between the cuts of the ordinary scenarios.

use std::{collections::BTreeMap, ops::Range};

use ah_certificate::WeightRow;
use ah_core::{Fraction, parameters::Side};
use ah_weights::{Analysis, Scenario, to_rational};
use rug::{Complete, Rational};

use crate::rows::serves;

/// The cell (i, k) has 1 − a in the ordinary scenario i, its *row*, and 1 − b in the scenario k, its
/// *column*. It must be covered if k < i and a can be a reserved size.
pub(crate) struct Grid<'a> {
    analysis: &'a Analysis,
    /// The counter that is low in all its scenarios.
    low: Option<Side>,
    /// Ascending from 0 to 1/2.
    cuts: Vec<Rational>,
    /// Those with y > 1 − h.
    rows: Range<usize>,
}

/// A rectangle of cells. Each of its rows and columns has a cell that must be covered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    rows: Range<usize>,
    columns: Range<usize>,
}

impl<'a> Grid<'a> {
    /// `ordinary` are the scenarios of the analysis, ascending. Only those with this `low` count.
    pub fn new<'s>(
        analysis: &'a Analysis,
        low: Option<Side>,
        ordinary: impl IntoIterator<Item = &'s Scenario<'s>>,
    ) -> Self {
        let ends = ordinary
            .into_iter()
            .filter(|scenario| scenario.low() == low)
            .map(|scenario| scenario.y().clone());
        let cuts: Vec<_> = [Rational::new()].into_iter().chain(ends).collect();
        let all = cuts.len() - 1;
        let first = analysis.reserves().last().map_or(all, |highest| {
            let least_room = (Rational::ONE - highest.upper()).complete();
            cuts.partition_point(|cut| *cut < least_room)
        });
        Self { analysis, low, cuts, rows: first..all }
    }

    /// The block as a scenario without a threshold class.
    pub fn scenario(&self, block: &Block) -> Scenario<'a> {
        let ends =
            |cells: &Range<usize>| self.cuts[cells.start].clone()..self.cuts[cells.end].clone();
        self.analysis
            .reserve_scenario(ends(&block.rows), ends(&block.columns))
            .expect("a block has a cell, and the cuts rise from 0 to 1/2")
            .where_low(self.low)
    }

    /// Blocks that cover the region: those nearest to the boxes of these rows, and one for each gap.
    pub fn cover_from(&self, rows: &[WeightRow]) -> Vec<Block> {
        let mut blocks: Vec<_> = rows
            .iter()
            .filter(|row| serves(row, self.low))
            .filter_map(|row| self.nearest(row))
            .collect();
        blocks.sort_by_key(Block::order);
        blocks.dedup();
        let scenarios: Vec<_> = blocks.iter().map(|block| self.scenario(block)).collect();
        blocks.extend(self.gaps(&scenarios));
        blocks
    }

    /// The box of a row of weights with each end moved to the nearest cut, unless nothing is left.
    fn nearest(&self, row: &WeightRow) -> Option<Block> {
        let nearest = |end: &Fraction| {
            let end = to_rational(end);
            let above = self.first_cut_from(&end).clamp(1, self.cuts.len() - 1);
            let middle = (&self.cuts[above - 1] + &self.cuts[above]).complete() / 2_u8;
            above - usize::from(end < middle)
        };
        Block::new(
            nearest(&row.x).max(self.rows.start)..nearest(&row.y),
            nearest(row.s.as_ref()?)..nearest(row.t.as_ref()?),
        )
    }

    /// Blocks for the cells that these reserve scenarios leave uncovered, in whole or in part.
    pub fn gaps<'s>(&self, boxes: impl IntoIterator<Item = &'s Scenario<'s>>) -> Vec<Block> {
        let whole_rows = |scenario: &Scenario<'_>| {
            self.first_cut_from(scenario.x())..self.last_cut_up_to(scenario.y())
        };
        let boxes = boxes.into_iter().filter(|scenario| scenario.low() == self.low);
        let mut boxes: Vec<_> = boxes.map(|b| (whole_rows(b), b.s()..b.t())).collect();
        boxes.sort_by_key(|(_, s_to_t)| s_to_t.start);

        // The rows of each gap. One that goes on in the next row grows.
        let mut found = BTreeMap::<_, Vec<Range<usize>>>::new();
        for row in self.rows.clone() {
            let over = boxes.iter().filter(|(rows, _)| rows.contains(&row)).map(|(_, ends)| ends);
            for columns in self.gaps_in(row, over) {
                let runs = found.entry((columns.start, columns.end)).or_default();
                match runs.last_mut() {
                    Some(rows) if rows.end == row => rows.end += 1,
                    _ => runs.push(row..row + 1),
                }
            }
        }
        let blocks = found.into_iter().flat_map(|((start, end), runs)| {
            runs.into_iter().filter_map(move |rows| Block::new(rows, start..end))
        });
        blocks.collect()
    }

    /// The columns of a row that the ranges, by rising start, leave uncovered. The last gap has no end.
    fn gaps_in<'r>(
        &self,
        row: usize,
        ranges: impl Iterator<Item = &'r Range<&'r Rational>>,
    ) -> Vec<Range<usize>> {
        let mut gaps: Vec<Range<usize>> = Vec::new();
        let mut add = |start, end| match gaps.last_mut() {
            Some(last) if last.end >= start => last.end = end,
            _ => gaps.push(start..end),
        };
        let mut reached = &self.cuts[0];
        for range in ranges.take_while(|range| *range.start < self.cuts[row]) {
            if range.start > reached {
                add(self.last_cut_up_to(reached), self.first_cut_from(range.start));
            }
            reached = reached.max(range.end);
        }
        if *reached < self.cuts[row] {
            add(self.last_cut_up_to(reached), usize::MAX);
        }
        gaps
    }

    fn first_cut_from(&self, point: &Rational) -> usize {
        self.cuts.partition_point(|cut| cut < point)
    }

    fn last_cut_up_to(&self, point: &Rational) -> usize {
        self.cuts.partition_point(|cut| cut <= point) - 1
    }
}

impl Block {
    /// The least block around those of these cells whose column is below their row, if there are any.
    fn new(rows: Range<usize>, columns: Range<usize>) -> Option<Self> {
        let rows = rows.start.max(columns.start + 1)..rows.end;
        let columns = columns.start..columns.end.min(rows.end.checked_sub(1)?);
        (!rows.is_empty() && !columns.is_empty()).then_some(Self { rows, columns })
    }

    /// Its halves along s, and those along x. A single cell has neither.
    pub fn halvings(&self) -> Vec<[Self; 2]> {
        let halves = |cells: &Range<usize>| {
            let middle = cells.start.midpoint(cells.end);
            [cells.start..middle, middle..cells.end]
        };
        let along_s = halves(&self.columns).map(|columns| Self::new(self.rows.clone(), columns));
        let along_x = halves(&self.rows).map(|rows| Self::new(rows, self.columns.clone()));
        [along_s, along_x].into_iter().filter_map(|[low, high]| Some([low?, high?])).collect()
    }

    /// By s, and then by x.
    pub fn order(&self) -> [usize; 4] {
        [self.columns.start, self.rows.start, self.columns.end, self.rows.end]
    }
}
