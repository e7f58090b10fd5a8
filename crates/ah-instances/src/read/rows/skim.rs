//! The fast path of a table: the sizes of plain rows that are already in the buffer, many at a time.
//!
//! A row is plain if the slow path would give its size and remark on nothing. Any other ends the batch.

use crate::read::{
    MAX_DEMAND, MAX_RECORD_BYTES,
    account::Sums,
    decimals::Decimals,
    roles::{Roles, names::marks_total},
    source::{Source, ends_line},
};

/// How many bytes past a row are checked for UTF-8 with it.
const CHECKED_AHEAD: usize = 1024;

/// The sizes that one skim has found.
pub(in crate::read) struct Batch<'b> {
    pub decimals: Decimals,
    pub roles: &'b Roles,
    /// What the column of units says in a plain row.
    pub unit: &'b str,
    pub sums: &'b mut Sums,
    pub width: usize,
    pub sizes: &'b mut [u64],
    pub count: usize,
}

/// The cells of one row that have a role.
pub(super) struct Picked<'t> {
    /// Those of the size, the quantity and the unit. One that is lacking is past all others.
    columns: [usize; 3],
    size: &'t [u8],
    quantity: &'t [u8],
    unit: &'t [u8],
}

impl Batch<'_> {
    /// Takes the items of plain rows. `row` picks from the first row of a text, and gives its end.
    ///
    /// The last of these rows is not consumed: reading it in full leaves the reader as it should be.
    #[inline]
    pub(super) fn take(
        &mut self,
        source: &mut Source<'_>,
        mut row: impl for<'t> FnMut(&'t [u8], &mut Picked<'t>) -> Option<usize>,
    ) {
        let quantities = Decimals { places: 0, most: MAX_DEMAND, mark: None };
        let text = &source.ahead()[..source.ahead().len().min(MAX_RECORD_BYTES)];
        let (mut last, mut next, mut checked) = (0, 0, 0);
        let Roles { size, quantity, unit, .. } = *self.roles;
        let columns = [Some(size), quantity, unit].map(|at| at.unwrap_or(usize::MAX));
        let mut take_row = || {
            let mut picked = Picked { columns, size: b"", quantity: b"", unit: b"" };
            let end = next + row(&text[next..], &mut picked)?;
            if end > checked {
                // Rows are short, so those that follow are checked with this one.
                let ahead = &text[next..text.len().min(end + CHECKED_AHEAD)];
                checked = next + str::from_utf8(ahead).map_or_else(|it| it.valid_up_to(), str::len);
                (end <= checked).then_some(())?;
            }
            if unit.is_some() {
                let in_quotes =
                    picked.unit.strip_prefix(b"\"").and_then(|it| it.strip_suffix(b"\""));
                (in_quotes.unwrap_or(picked.unit) == self.unit.as_bytes()).then_some(())?;
            }
            let size = self.decimals.whole(picked.size)?;
            let times = quantity.map_or(Some(1), |_| quantities.whole(picked.quantity))? as usize;
            self.sizes[self.count..].get_mut(..times).filter(|_| times > 0)?.fill(size);
            self.sums.add(|| self.decimals.value(size), times as u64);
            (self.count, last, next) = (self.count + times, next, end);
            Some(())
        };
        while take_row().is_some() {}
        source.consume_many(last);
    }

    /// The same for rows between delimiters.
    pub(super) fn take_delimited(&mut self, source: &mut Source<'_>, delimiter: u8) {
        let width = if delimiter.is_ascii() && delimiter != b'"' { self.width } else { 0 };
        self.take(source, |text, picked| {
            let mut at = text.iter().position(|&byte| !ends_line(byte))?;
            for column in 0..width {
                let quotes = usize::from(*text.get(at)? == b'"');
                let (closing, rest) =
                    (if quotes > 0 { b'"' } else { delimiter }, &text[at + quotes..]);
                let length = rest.iter().position(|&byte| byte == closing || ends_line(byte))?;
                (quotes == 0 || rest[length] == b'"').then_some(())?;
                picked.offer(column, &rest[..length])?;
                at += length + 2 * quotes + 1;
                match *text.get(at - 1)? {
                    end if ends_line(end) => return Some(at),
                    end if end != delimiter => break,
                    _ => {}
                }
            }
            None
        });
    }
}

impl<'t> Picked<'t> {
    /// `None` if the cell is worth a remark.
    #[inline(always)]
    pub fn offer(&mut self, column: usize, cell: &'t [u8]) -> Option<()> {
        match self.columns {
            [size, ..] if size == column => self.size = cell,
            [_, quantity, _] if quantity == column => self.quantity = cell,
            [.., unit] if unit == column => self.unit = cell,
            _ if marks_total(cell) => return None,
            _ => {}
        }
        Some(())
    }
}
