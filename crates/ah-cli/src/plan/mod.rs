//! A packing as people work from it: each distinct bin once, with how often it is used.

mod draft;
mod text;

use ah_core::Fraction;
use ah_instances::Notation;
pub use draft::Draft;

use crate::{
    input::About,
    text::{common_capacity, padding},
};

/// What is cut, in the words of the input.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label {
    pub name: String,
    pub size: String,
}

pub struct Piece {
    pub label: Label,
    /// With its padding.
    pub size: Fraction,
}

/// Bins with the same pieces.
pub struct Pattern {
    pub repeats: u64,
    /// Places in [`Section::pieces`] with their counts, from the largest piece down.
    pub pieces: Vec<(usize, u64)>,
    /// The largest piece that would still fit, so a last gap is taken off.
    pub offcut: Fraction,
}

/// The plan for one instance, or for one of its groups.
pub struct Section {
    pub title: Option<String>,
    /// The size of a bin as it was stated, and with the gap that each piece also has.
    pub stated: Fraction,
    pub capacity: Fraction,
    pub pieces: Vec<Piece>,
    /// The most used first.
    pub patterns: Vec<Pattern>,
    pub left_out: Vec<(Label, u64)>,
}

pub struct Plan {
    pub sections: Vec<Section>,
    /// How offcuts are written.
    pub notation: Notation,
    /// The size of the bins and the padding, as they were typed.
    pub stock: String,
}

impl Plan {
    pub fn new(sections: Vec<Section>, about: &About) -> Self {
        let sizes = sections.iter().flat_map(|it| &it.pieces).map(|piece| &piece.label.size);
        let examples = sizes.chain(about.typed.iter().flatten()).map(String::as_str);
        let notation = Notation::new(about.unit, examples);
        let [capacity, gap, step] = about.typed.clone();
        let stated = sections.iter().map(|section| section.stated.clone());
        let capacity = capacity.unwrap_or_else(|| common_capacity(stated, |it| notation.write(it)));
        Self { stock: capacity + &padding(gap, step), notation, sections }
    }
}

impl Section {
    pub fn bins(&self) -> u64 {
        self.patterns.iter().map(|pattern| pattern.repeats).sum()
    }
}
