//! Finding the delimiter of a table.

use super::{
    Verdict,
    head::{Head, is_sizes},
};
use crate::{
    measure::is_size,
    read::rows::{Row, delimited},
};

/// In rising order of preference: a comma is the likeliest to be part of a cell.
const DELIMITERS: [u8; 4] = [b',', b'|', b';', b'\t'];

/// The first rows under one delimiter.
pub(super) struct Split {
    pub delimiter: u8,
    pub rows: Vec<Row>,
    /// In how many rows a size stands beside other cells.
    pub apart: usize,
}

impl Split {
    pub fn at(delimiter: u8, head: &Head<'_>) -> Self {
        let rows = delimited::sample(head.bytes, delimiter);
        let apart = rows.iter().filter(|row| row.len() > 1 && row.cells().any(is_size)).count();
        Self { delimiter, rows, apart }
    }

    /// The delimiter that sets a size apart in most rows, or else a semicolon for a single column.
    pub fn likeliest(head: &Head<'_>) -> Self {
        let single = Self::at(b';', head);
        let present = DELIMITERS.into_iter().filter(|delimiter| head.bytes.contains(delimiter));
        let best = present
            .map(|delimiter| Self::at(delimiter, head))
            .max_by_key(|split| (split.apart, split.count(|row| row.len() > 1)));
        let Some(best) = best.filter(|best| !best.is_one_column()) else { return single };
        let is_alone =
            |row: &Row| row.len() == 1 && is_sizes(row.cell(0)) && !row.cell(0).contains('\t');
        let (apart, alone) = (best.apart, single.count(is_alone));
        // Rows like "0,5" are one column if a header of one name says so.
        let has_decimal_commas = best.delimiter == b','
            && apart <= alone
            && best.rows.iter().all(|row| row.len() == 1 || row.cells().any(is_size))
            && !is_size(head.lines[0]);
        if apart < alone || has_decimal_commas { single } else { best }
    }

    pub fn table(&self) -> Verdict {
        Verdict::Table(self.delimiter, self.rows.clone())
    }

    fn count(&self, is_so: impl Fn(&Row) -> bool) -> usize {
        self.rows.iter().filter(|row| is_so(row)).count()
    }

    pub fn is_one_column(&self) -> bool {
        self.rows.iter().all(|row| row.len() == 1)
    }
}
