//! Recognising the layouts of OR-Library, BPPLIB and VPSolver, which begin with a count.

use super::{
    Verdict,
    head::{Head, words},
};
use crate::{
    measure::is_number,
    read::{Format, Note, SAMPLE_ROWS},
};

pub(in crate::read) fn counts(head: &Head<'_>) -> Option<Verdict> {
    let count = head.lines[0].parse::<u64>().ok().filter(|_| !head.has_columns())?;
    // Above the default capacity it is no size, so nobody waits for its bin.
    if count > 1 && !head.options.has_capacity() && head.lines.len() < 3 && !head.is_final {
        return Some(Verdict::Wait);
    }
    let [_, second, rest @ ..] = &head.lines[..] else { return None };
    let width = |line: &&str| words(line).count() as u64;
    let third = rest.first().map_or(0, width);
    if !is_number(second) && third == 3 && words(rest[0]).all(is_number) {
        return Some(Verdict::Numbers(Format::OrLibrary, 0, None));
    }
    let size = |line: &&str| words(line).next()?.parse::<u64>().ok();
    let (capacity, sizes) = (size(second)?, rest.iter().map(size).collect::<Option<Vec<_>>>()?);
    // VPSolver begins with the dimension, and has the count below the capacity.
    let is_vbp = width(second) == count
        && third == 1
        && rest.len() > 1
        && rest[1..].iter().all(|line| width(line) == count + 1);
    let (format, count, sizes) = match third {
        _ if is_vbp => (Format::Vbp, sizes[0], &sizes[1..]),
        _ if capacity <= 1 || width(second) > 1 => return None,
        2 => (Format::Csp, count, &sizes[..]),
        _ => (Format::Bpp, count, &sizes[..]),
    };
    if !head.options.has_capacity() {
        return (capacity > 1).then_some(Verdict::Numbers(format, 0, None));
    }
    let goes_on = sizes.len() >= SAMPLE_ROWS && count > sizes.len() as u64;
    let is_counted =
        sizes.len() as u64 == count || (goes_on && (is_vbp || sizes.is_sorted_by(|a, b| a >= b)));
    (is_counted && sizes.iter().all(|&size| size <= capacity)).then_some(Verdict::Numbers(
        Format::List,
        0,
        Some(Note::LooksLike(format)),
    ))
}
