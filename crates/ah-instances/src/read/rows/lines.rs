//! Layouts that have no quoting, so that each line is cut into cells by itself.

use super::{
    Row, Rows, Sheet,
    aligned::Aligned,
    counted::Counted,
    listing::{self, Listing},
    markdown,
};
use crate::{
    measure::is_size,
    read::{
        Cause, Format, Note, Options, ReadError,
        error::excerpt,
        note::Notes,
        roles::names::marks_total,
        source::{Source, ends_line, is_blank, is_space},
    },
};

/// How a line is cut.
#[derive(Clone)]
pub(in crate::read) enum Cut {
    Listing(Listing),
    Counted(Counted),
    Aligned(Aligned),
    Markdown,
}

struct Lines<'a> {
    source: Source<'a>,
    cut: Cut,
}

pub(in crate::read) fn sheet<'a>(
    mut source: Source<'a>,
    cut: Cut,
    titles: usize,
    options: &Options,
    notes: &mut Notes,
) -> Result<Sheet<'a>, ReadError> {
    skip_titles(&mut source, titles, notes)?;
    let copy = Source::copy_of(source.whole_lines(), source.line);
    let sample = super::sample(&mut Lines { source: copy, cut: cut.clone() });
    let (format, names) = match &cut {
        Cut::Listing(_) => (Format::Listing, listing::names(&sample, options, notes)),
        Cut::Counted(counted) => (Format::Counted, Some(counted.names())),
        Cut::Aligned(_) => (Format::Aligned, None),
        Cut::Markdown => (Format::Markdown, None),
    };
    Ok(Sheet { names, ..Sheet::new(format, Box::new(Lines { source, cut }), sample) })
}

/// A line without its comment and the white space around it, unless nothing is left.
pub(in crate::read) fn content(line: &str) -> Option<&str> {
    let comment = line.contains('#').then(|| line.find(" # ")).flatten();
    let line = line[..comment.unwrap_or(line.len())].trim();
    (!is_blank(line) && !line.starts_with("# ")).then_some(line)
}

/// Whether the line only draws something, as `-----  ---`, `|:--|--:|` and a code fence do.
pub(super) fn is_rule(line: &str) -> bool {
    let is_drawn = |sign| "-=+|:` \t".contains(sign) || ('\u{2500}'..'\u{2580}').contains(&sign);
    line.chars().all(is_drawn) && line.contains(['-', '=', '`', '─', '━'])
}

/// Whether the line is the `total 48` that `ls -l` begins with.
pub(super) fn is_sum_of_ls(line: &str) -> bool {
    line.split_once(' ').is_some_and(|(word, sum)| marks_total(word.as_bytes()) && is_size(sum))
}

/// Consumes so many lines that are no comment, and the comments above them.
pub(in crate::read) fn skip_titles(
    source: &mut Source<'_>,
    mut count: usize,
    notes: &mut Notes,
) -> Result<(), ReadError> {
    while count > 0 && source.skip(is_space)?.is_some() {
        let (line, length) = (source.line, source.find(ends_line)?);
        let text = source.take(length);
        count -= usize::from(content(&text).is_some());
        if !is_rule(&text) && !is_sum_of_ls(&text) {
            notes.add_unless_many(Note::Title { line, text: excerpt(&text) });
        }
    }
    Ok(())
}

impl Cut {
    pub fn listing(lines: &[&str]) -> Self {
        Self::Listing(Listing::new(lines))
    }

    /// Fills an empty row, and tells whether the line holds one.
    #[inline]
    fn fill(&mut self, line: &str, row: &mut Row) -> Result<bool, Cause> {
        let trimmed = line.trim_ascii_start();
        match self {
            _ if is_blank(trimmed) || trimmed.starts_with("# ") => return Ok(false),
            Self::Listing(listing) => listing.fill(trimmed, row),
            Self::Counted(counted) => counted.fill(content(line).unwrap_or(line), row)?,
            _ if is_rule(line) => return Ok(false),
            Self::Aligned(aligned) => aligned.fill(line, row),
            Self::Markdown => markdown::fill(line, row),
        }
        Ok(!row.is_blank())
    }
}

impl Rows for Lines<'_> {
    fn next(&mut self, row: &mut Row) -> Result<bool, ReadError> {
        if let Cut::Counted(counted) = &mut self.cut
            && let Some(further) = counted.further()
        {
            *row = further;
            return Ok(true);
        }
        while self.source.skip(ends_line)?.is_some() {
            let length = self.source.find(ends_line)?;
            row.begin(self.source.line);
            let line = row.decode(&self.source.ahead()[..length]);
            let is_row = self.cut.fill(&line, row);
            self.source.consume(length);
            if is_row.map_err(|cause| cause.at(row.line))? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
