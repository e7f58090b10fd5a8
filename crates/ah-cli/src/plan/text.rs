//! `--format plan`: the plan as text to print.

use ah_core::{Fraction, Total};

use super::{Label, Plan, Section};
use crate::text::{columns, counted, printable};

/// A sum with a longer denominator is estimated, which shows as a rounded figure.
const EXACT_BITS: usize = 1 << 14;

impl Plan {
    /// All that comes before the totals. Patterns are numbered through the sections.
    pub fn patterns_as_text(&self) -> String {
        let (mut text, mut numbers) = (String::new(), 1..);
        for section in &self.sections {
            text.extend(section.title.as_ref().map(|title| format!("== {title} ==\n\n")));
            for (pattern, number) in section.patterns.iter().zip(&mut numbers) {
                let each = if pattern.repeats > 1 { " each" } else { "" };
                let (bins, offcut) =
                    (counted(pattern.repeats, "bin"), self.notation.write(&pattern.offcut));
                text += &format!("Pattern {number}: {bins}, offcut {offcut}{each}\n");
                text += &list(pattern.pieces.iter().map(|&(at, n)| (&section.pieces[at].label, n)));
            }
            if !section.left_out.is_empty() {
                text += "Left out\n";
                text += &list(section.left_out.iter().map(|(label, count)| (label, *count)));
            }
        }
        text
    }

    /// What the totals have beside the counts of a summary.
    pub fn totals(&self) -> [(&'static str, String); 2] {
        let patterns = || self.sections.iter().flat_map(|section: &Section| &section.patterns);
        let mut sum = Total::default();
        patterns().for_each(|it| sum.add(&(&it.offcut * Fraction::from(it.repeats))));
        let sum = sum.value_within(EXACT_BITS).unwrap_or_else(|| sum.estimate());
        [("patterns", patterns().count().to_string()), ("offcuts", self.notation.write(&sum))]
    }
}

fn list<'a>(pieces: impl Iterator<Item = (&'a Label, u64)>) -> String {
    let row = |(Label { name, size }, count): (&Label, u64)| {
        vec![format!("{count:6} ×"), printable(size), printable(name)]
    };
    columns(&Vec::from_iter(pieces.map(row)), 0) + "\n"
}
