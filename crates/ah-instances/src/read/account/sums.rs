//! Noticing a last row that is the sum of the others.

use ah_core::Amount;

use crate::read::Note;

/// Nobody sums more rows than this by hand, and past them the check costs nothing.
const MOST_ROWS: u64 = 10_000;
/// Floating point will do, since this only warns.
const TOLERANCE: f64 = 1e-10;

#[derive(Default)]
pub(in crate::read) struct Sums {
    /// How many rows there were, and how many of those before the last are not zero.
    rows: u64,
    terms: u64,
    /// Of the rows before the last: the sum of the sizes, that of all pieces, and their number.
    sizes: f64,
    total: f64,
    pieces: f64,
    /// The size and the quantity of the last row.
    last: (f64, f64),
}

impl Sums {
    #[inline]
    pub fn are_kept(&self) -> bool {
        self.rows < MOST_ROWS
    }

    #[inline]
    pub fn add(&mut self, size: impl FnOnce() -> f64, quantity: u64) {
        if self.are_kept() {
            self.push(size(), quantity as f64);
        }
    }

    #[inline(never)]
    fn push(&mut self, size: f64, quantity: f64) {
        let (size, quantity) = std::mem::replace(&mut self.last, (size, quantity));
        (self.rows, self.terms) = (self.rows + 1, self.terms + u64::from(size != 0.0));
        self.sizes += size;
        self.total += size * quantity;
        self.pieces += quantity;
    }

    #[inline]
    pub fn add_exact(&mut self, size: &Amount, quantity: u64) {
        let rounded = || match size {
            Amount::Integer(size) => *size as f64,
            other => other.to_fraction().to_f64(),
        };
        self.add(rounded, quantity);
    }

    /// The note on the last row, which is on this line. Sizes that share lines are no rows.
    pub fn note(&self, line: u64) -> Option<Note> {
        let (size, quantity) = self.last;
        let is_sum =
            [self.sizes, self.total].iter().any(|sum| (sum - size).abs() < TOLERANCE * size);
        let is_row = self.are_kept() && self.terms > 1 && line >= self.rows;
        (is_row && is_sum && (quantity == 1.0 || quantity == self.pieces))
            .then_some(Note::Sum { line })
    }
}
