//! Whether white space in a list separates two sizes, or stands inside one as in `48 1/2` and `6 m`.
//!
//! A *phrase* is what stands between line ends, commas and semicolons.

use ah_core::Fraction;

use crate::{
    measure::{Measure, Unit, is_size, mixed_parts},
    read::{Cause, Note, error::excerpt, note::Notes},
};

/// No size with white space in it is longer.
pub(super) const LONGEST_PHRASE: usize = 100;

/// How a list reads `48 1/2`.
#[derive(Clone, Debug, Default)]
pub(super) struct Spaces {
    /// What a mixed number must fit. Without it, none is read.
    capacity: Option<Fraction>,
    /// Whether some phrase has held several sizes.
    has_seen_several: bool,
    /// Whether a phrase like a mixed number is known to come, and is worth a note.
    expects_mixed: bool,
    has_read_mixed: bool,
    /// The first phrase that fits the capacity only as two sizes.
    unfit: Option<String>,
    has_noted_split: bool,
    has_noted_parts: bool,
}

impl Spaces {
    pub fn new(capacity: Option<Fraction>) -> Self {
        Self { capacity, ..Self::default() }
    }

    /// Takes over what a trial on the first lines has found.
    pub fn learn(&mut self, trial: &Self) {
        self.has_seen_several = trial.has_seen_several;
        self.expects_mixed = trial.has_read_mixed || trial.has_noted_split;
    }

    /// Whether an integer needs no second look when another number follows it on the line.
    #[inline]
    pub fn separate_numbers(&self) -> bool {
        self.capacity.is_none() || (self.splits_mixed() && !self.expects_mixed)
    }

    fn splits_mixed(&self) -> bool {
        self.has_seen_several && !self.has_read_mixed
    }

    /// The length of the first size in the rest of a phrase, whose first word has this length.
    pub fn first_size(
        &mut self,
        phrase: &str,
        word: usize,
        is_whole_phrase: bool,
        line: u64,
        notes: &mut Notes,
    ) -> Result<usize, Cause> {
        if is_whole_phrase && self.is_one_size(phrase, line, notes)? {
            return Ok(phrase.len());
        }
        let ends: Vec<_> = word_ends(phrase).filter(|&end| end > word).take(4).collect();
        let has_unit = |end: &usize| Unit::named(phrase[word..*end].trim()).is_some();
        let size = ends.first().copied().filter(has_unit).unwrap_or(word);
        let is_with_unit = !phrase[..size].ends_with(|sign: char| sign.is_ascii_digit());
        // `1h 30min 2h` may be two sizes or three.
        let may_go_on = |&&end: &&usize| end > size && is_with_unit && has_parts(&phrase[..end]);
        match ends.iter().find(may_go_on) {
            Some(&end) => Err(Cause::AmbiguousSpace(excerpt(&phrase[..end]))),
            None => Ok(size),
        }
    }

    fn is_one_size(&mut self, phrase: &str, line: u64, notes: &mut Notes) -> Result<bool, Cause> {
        let (Some((whole, part)), Some(capacity)) = (mixed_parts(phrase), &self.capacity) else {
            // `1 200` is two sizes, though spaces may group thousands elsewhere.
            let is_bare = phrase.ends_with(|sign: char| sign.is_ascii_digit());
            let is_one = !is_bare && is_size(phrase);
            self.has_seen_several |= !is_one;
            if is_one && self.has_seen_several && !self.has_noted_parts && is_in_two(phrase) {
                self.has_noted_parts = true;
                notes.add(Note::Parts { line, text: excerpt(phrase) });
            }
            return Ok(is_one);
        };
        let text = || excerpt(phrase);
        let fits_only_apart = whole <= *capacity && &whole + part > *capacity;
        if whole == Fraction::ZERO {
            self.has_seen_several = true;
            return Ok(false);
        } else if self.splits_mixed() {
            if !fits_only_apart && !std::mem::replace(&mut self.has_noted_split, true) {
                notes.add(Note::SplitNumber { line, text: text() });
            }
            return Ok(false);
        } else if fits_only_apart {
            self.unfit.get_or_insert_with(text);
        } else if !std::mem::replace(&mut self.has_read_mixed, true) {
            notes.add(Note::MixedNumber { line, text: text() });
        }
        match self.unfit.clone().filter(|_| self.has_read_mixed) {
            Some(unfit) => Err(Cause::AmbiguousSpace(unfit)),
            None => Ok(!fits_only_apart),
        }
    }
}

/// Whether a size could be two, as `2m 40cm` could.
fn is_in_two(size: &str) -> bool {
    has_parts(size) && word_ends(size).any(|end| is_size(&size[..end]) && is_size(&size[end..]))
}

fn has_parts(text: &str) -> bool {
    Measure::guess(text).and_then(|measure| measure.unit).is_some_and(Unit::has_parts)
}

fn word_ends(text: &str) -> impl Iterator<Item = usize> {
    let is_gap = |at: usize| text.as_bytes().get(at).is_none_or(u8::is_ascii_whitespace);
    (1..=text.len()).filter(move |&at| is_gap(at) && !is_gap(at - 1))
}
