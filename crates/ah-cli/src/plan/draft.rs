//! Gathering placements into patterns. Only the open bins and the distinct patterns are held.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, HashMap},
};

use ah_core::{Fraction, Placement, Total};
use ah_job::{Intake, Method, Number, Waiting};

use super::{Label, Pattern, Piece, Section};

/// Places in the list of pieces, with their counts.
type Contents = Vec<(usize, u64)>;

/// A [`Section`] in the making.
pub struct Draft {
    title: Option<String>,
    intake: Intake,
    pieces: Vec<Piece>,
    places: HashMap<(Label, Fraction), usize>,
    waiting: Waiting<Contents>,
    repeats: HashMap<Contents, u64>,
    left_out: BTreeMap<Label, u64>,
}

impl Draft {
    pub fn new(title: Option<String>, method: &Method, intake: &Intake) -> Self {
        Self {
            title,
            intake: intake.clone(),
            pieces: Vec::new(),
            places: HashMap::new(),
            waiting: Waiting::new(method),
            repeats: HashMap::new(),
            left_out: BTreeMap::new(),
        }
    }

    /// Adds an item with its padded size, or one that was left out.
    pub fn add(&mut self, label: &Label, placed: Option<(&Number, Placement)>) {
        let Some((size, placement)) = placed else {
            return *self.left_out.entry(label.clone()).or_default() += 1;
        };
        let (mut key, size) = (label.clone(), size.to_fraction());
        // 0.5 and 1/2 are one piece. Only rounding gives different pieces the same size.
        if self.intake.padding().multiple().is_none() {
            key.size.clear();
        }
        let place = *self.places.entry((key, size.clone())).or_insert_with(|| {
            self.pieces.push(Piece { label: label.clone(), size });
            self.pieces.len() - 1
        });
        self.waiting.add(placement, |contents| match contents.last_mut() {
            Some((last, count)) if *last == place => *count += 1,
            _ => contents.push((place, 1)),
        });
        self.count_finished();
    }

    fn count_finished(&mut self) {
        while let Some((_, mut contents)) = self.waiting.pop() {
            contents.sort_unstable_by_key(|&(place, _)| (Reverse(&self.pieces[place].size), place));
            let runs = contents.chunk_by(|a, b| a.0 == b.0);
            let merged = runs.map(|run| (run[0].0, run.iter().map(|same| same.1).sum()));
            *self.repeats.entry(merged.collect()).or_default() += 1;
        }
    }

    pub fn finish(mut self) -> Section {
        self.waiting.end();
        self.count_finished();
        let (stated, pieces) = (self.intake.stated(), self.pieces);
        let pattern = |(contents, repeats): (Contents, u64)| {
            let mut load = Total::default();
            contents.iter().for_each(|&(at, n)| load.add(&(&pieces[at].size * Fraction::from(n))));
            let offcut = (&stated - load.value()).max(Fraction::ZERO);
            Pattern { repeats, pieces: contents, offcut }
        };
        let mut patterns: Vec<_> = self.repeats.into_iter().map(pattern).collect();
        patterns.sort_by_cached_key(|pattern| {
            let order = |&(at, count): &(usize, u64)| (Reverse((&pieces[at].size, count)), at);
            (Reverse(pattern.repeats), Vec::from_iter(pattern.pieces.iter().map(order)))
        });
        let (capacity, left_out) = (self.intake.capacity().clone(), Vec::from_iter(self.left_out));
        Section { title: self.title, stated, capacity, pieces, patterns, left_out }
    }
}
