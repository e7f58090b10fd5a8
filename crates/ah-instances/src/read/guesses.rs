//! Every guess about an input, in the order in which they are tried. The first answer holds.
//!
//! The tables of `docs/input.md` have the same lines.

use super::{
    layout::{self, Head, Verdict, benchmark, plain, start, typed},
    roles::{Rivals, Sample},
};

type Guess<Evidence, Answer> = fn(&Evidence) -> Option<Answer>;

/// What the first lines of a text are. If nothing answers, they are a table with a delimiter.
pub(super) const LAYOUT: [fn(&Head<'_>) -> Option<Verdict>; 13] = [
    start::foreign,        // XML, an old or locked workbook, or no text
    start::json,           // `[` or `{`
    start::named,          // the format that the caller names
    benchmark::counts,     // a count, and then a capacity
    typed::markdown,       // cells between bars, above a rule
    typed::counted,        // `4 @ 30"`, `800 x3`
    typed::wide,           // three or more names, with gaps between them
    plain::listing,        // a size and a name
    layout::without_data,  // no size yet: wait for more
    typed::headed,         // names above columns that spaces set apart
    plain::decimal_commas, // `0,5` on each line
    plain::list,           // nothing but sizes, or one word
    typed::headless,       // numbers in the same places, as from `ls -l`
];

/// Which row is the header. If nothing answers, there is none.
pub(super) fn header<'s>() -> [Guess<Sample<'s>, usize>; 6] {
    [
        Sample::below_settings,      // it names the size, below lines such as `Kerf,3`
        Sample::naming_the_size,     // it names the size, above all numbers
        Sample::below_a_number,      // it names the size, below one line such as `Year,2024`
        Sample::as_wide_as_the_data, // the first row of words that is no title
        Sample::above_one_column,    // the last word above a single column
        Sample::with_numbers_as_names, // it names the size beside years, or comes from pandas
    ]
}

/// Which of the competing columns holds the sizes. If nothing answers, that is an error.
pub(super) fn size<'c>() -> [Guess<Rivals<'c>, usize>; 4] {
    [
        Rivals::alone,         // the only one
        Rivals::of_kind,       // the only one with the capacity's kind of unit
        Rivals::named_of_kind, // the only one of those whose name says size
        Rivals::named,         // the only one whose name says size
    ]
}

/// The first answer.
pub(super) fn first<E, A>(guesses: &[Guess<E, A>], evidence: &E) -> Option<A> {
    guesses.iter().find_map(|guess| guess(evidence))
}
