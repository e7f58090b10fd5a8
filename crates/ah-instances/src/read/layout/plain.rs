//! Telling a plain list, and a listing of sizes and names, from a table.

use super::{
    Verdict,
    head::{Head, is_run, is_sizes, words},
    split::Split,
    typed,
};
use crate::{
    measure::{is_clock, is_missing_number, is_number, is_size, is_size_with},
    read::{
        Cause, Format, Note, SAMPLE_ROWS,
        error::excerpt,
        roles::names,
        rows::{lines::Cut, listing},
    },
};

/// A listing if most lines are a size and a name, and no delimiter explains as many.
pub(in crate::read) fn listing(head: &Head<'_>) -> Option<Verdict> {
    let (lines, split) = (&head.lines[..head.lines.len().min(SAMPLE_ROWS)], head.split());
    let entries: Vec<_> = lines.iter().copied().filter(|line| is_entry(line)).collect();
    let has_header = words(lines[0]).next().is_some_and(names::says_size);
    let (apart, others) = (split.apart, lines.len() - entries.len());
    // A title may begin with a number, and so may the rows. Commas are common in names and sizes.
    let explained = if split.delimiter == b',' { apart + others } else { 2 * apart };
    if head.is_delimited()
        || entries.len() + usize::from(has_header) <= others
        || (apart > 0 && entries.len() <= explained)
    {
        return None;
    }
    // In `4 1450 rail` the name is none: each line has further numbers in the same places.
    let numbers =
        |line: &str| words(listing::split(line, true).1).map(is_number).collect::<Vec<_>>();
    let columns = entries.iter().map(|line| numbers(line)).reduce(|common, own| {
        common.into_iter().zip(own).map(|(so_far, here)| so_far && here).collect()
    })?;
    let is_even = entries.iter().all(|line| numbers(line).len() == columns.len());
    let is_table = columns[0] || (is_even && entries.len() > 1 && columns.contains(&true));
    Some(match is_table {
        true => typed::as_aligned(head).unwrap_or_else(|| Split::at(b' ', head).table()),
        false => Verdict::Lines(Cut::listing(lines), 0),
    })
}

fn is_entry(line: &str) -> bool {
    line.contains([' ', '\t']) && !is_sizes(line) && {
        let (size, name) = listing::split(line, true);
        let is_name = !name.is_empty() && !name.starts_with(['#', ',', ';']);
        let is_number_too = |word: &str| is_missing_number(word) || is_size(word);
        let mut rest =
            words(name).flat_map(|word| word.split([',', ';'])).filter(|it| !it.is_empty());
        is_size(size) && is_name && !rest.all(is_number_too)
    }
}

pub(in crate::read) fn decimal_commas(head: &Head<'_>) -> Option<Verdict> {
    let first = head.lines[0];
    // ",0" is the header that pandas gives a series, and "10:30,55" is a time beside a size.
    let may_have_one = first != ",0"
        && !is_clock(first)
        && words(first).next().is_some_and(|word| word.trim_end_matches(',').contains(','));
    let is_doubtful = may_have_one && !head.has_columns() && head.split().delimiter == b',';
    match head.options.decimal_mark {
        _ if !is_doubtful || !head.lines.iter().all(|line| is_size(line)) => None,
        None => Some(Verdict::Refused(Cause::AmbiguousComma(excerpt(first)))),
        mark => is_size_with(first, mark).then(|| as_list(head, 0)),
    }
}

pub(in crate::read) fn list(head: &Head<'_>) -> Option<Verdict> {
    let (all, first, split) = (&head.lines[..], head.lines[0], head.split());
    let titles = all.iter().take_while(|line| !is_run(line)).count();
    let holds_several =
        |line: &&str| words(line).nth(1).is_some() && is_run(line) && !is_size(line);
    let is_titled = titles == 1 && all[1..].iter().any(holds_several);
    match titles {
        _ if head.has_columns() => None,
        // One row of numbers is a list, unless another row follows.
        0 if all.len() == 1 && split.rows[0].filled() > 1 => {
            Some(if head.is_final { as_list(head, 0) } else { Verdict::Wait })
        }
        _ if !split.is_one_column() => None,
        // As many names as numbers on every line make a table.
        _ if is_titled && all.iter().all(|line| words(line).count() == words(first).count()) => {
            Some(Split::at(b' ', head).table())
        }
        0 | 1 if (titles == 0 || is_titled) && !first.starts_with('"') => {
            Some(as_list(head, titles))
        }
        // With nothing below it, a lone word is a bad size unless it names one.
        _ => (all.len() == 1 && !names::is_usual_for_size(first) && !first.contains("  "))
            .then(|| as_list(head, 0)),
    }
}

/// A list, with a note if its spaces may as well group thousands or set columns apart.
fn as_list(head: &Head<'_>, titles: usize) -> Verdict {
    let all = &head.lines[..];
    let count = |line: &str| words(line).filter(|word| is_size(word)).count();
    let doubt = match &all[titles..] {
        [] | [_] => None,
        _ if all.iter().all(|line| is_number(line)) => {
            all.iter().find(|line| line.contains(' ')).map(|line| Note::Spaced(excerpt(line)))
        }
        rows @ [first, ..] => {
            let are_even = count(first) > 1 && rows.iter().all(|line| count(line) == count(first));
            (are_even && !rows.iter().all(|line| is_size(line)))
                .then(|| Note::Columns(count(first)))
        }
    };
    Verdict::Numbers(Format::List, titles, doubt)
}
