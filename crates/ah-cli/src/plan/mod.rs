//! A packing as people work from it: each distinct bin once, with how often it is used.

mod draft;
mod text;

use ah_core::Fraction;
use ah_instances::Notation;
pub use draft::Draft;

use crate::input::About;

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
    /// `--capacity` and the padding, as they were typed.
    capacity: Option<String>,
    padding: String,
}

impl Plan {
    pub fn new(sections: Vec<Section>, about: &About) -> Self {
        let [capacity, gap, step] = &about.typed;
        let sizes = sections.iter().flat_map(|it| &it.pieces).map(|piece| &piece.label.size);
        let examples = sizes.chain(about.typed.iter().flatten()).map(String::as_str);
        let gap = gap.iter().map(|gap| format!(", gap {gap}"));
        let step = step.iter().map(|step| format!(", sizes rounded up to multiples of {step}"));
        Self {
            notation: Notation::new(about.unit, examples),
            capacity: capacity.clone(),
            padding: gap.chain(step).collect(),
            sections,
        }
    }

    /// The size of the bins, and the padding.
    pub fn stock(&self) -> String {
        let of_file = match &self.sections[..] {
            [first, rest @ ..] if rest.iter().all(|it| it.stated == first.stated) => {
                self.notation.write(&first.stated)
            }
            _ => "as in the file".into(),
        };
        format!("{}{}", self.capacity.as_ref().unwrap_or(&of_file), self.padding)
    }
}

impl Section {
    pub fn bins(&self) -> u64 {
        self.patterns.iter().map(|pattern| pattern.repeats).sum()
    }
}
