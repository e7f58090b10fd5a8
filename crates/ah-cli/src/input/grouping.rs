//! `--group-by`: which rows may share a bin.

use std::{
    collections::{HashMap, hash_map::Entry},
    fmt,
};

use ah_instances::Reader;
use serde_json::Value;
use unicode_normalization::UnicodeNormalization;

use super::about::column_name;
use crate::text::printable;

/// The name of each column of `--group-by`, with the cell that a group's rows have there. Without
/// that option an instance is one group, and this is empty.
#[derive(Clone, Default)]
pub struct Group(Vec<(String, String)>);

impl Group {
    /// An object of the cells, if there are any.
    pub fn json(&self) -> Option<Value> {
        (!self.0.is_empty()).then(|| self.0.iter().cloned().collect())
    }

    /// With the name of its instance, for people.
    pub fn title(&self, instance: Option<&str>) -> Option<String> {
        let own = (!self.0.is_empty()).then(|| self.to_string());
        instance.map(printable).into_iter().chain(own).reduce(|name, own| format!("{name}, {own}"))
    }
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |(name, cell): &(String, String)| {
            printable(&format!("{name} {}", if cell.is_empty() { "(blank)" } else { cell }))
        };
        f.write_str(&self.0.iter().map(shown).collect::<Vec<_>>().join(", "))
    }
}

/// The groups of an instance, in the order of their first rows.
pub struct Grouping {
    pub groups: Vec<Group>,
    /// Which of them has the last row.
    pub current: usize,
    by_cells: HashMap<Vec<String>, usize>,
    /// The same by [`plain`] cells, which tells a slip of the pen.
    by_letters: HashMap<Vec<String>, usize>,
}

impl Grouping {
    pub fn new(reader: &Reader<'_>) -> Self {
        let groups = Vec::from_iter(reader.label_columns().is_empty().then(Group::default));
        Self { groups, current: 0, by_cells: HashMap::new(), by_letters: HashMap::new() }
    }

    /// Finds the group of the reader's last row. It returns a warning if that is new and looks
    /// like a mistake.
    pub fn follow(&mut self, reader: &Reader<'_>) -> Option<String> {
        let columns = reader.label_columns();
        let cells = columns.iter().map(|&at| reader.cell(at).trim().to_owned());
        let cells = match self.by_cells.entry(cells.collect()) {
            Entry::Occupied(known) => {
                self.current = *known.get();
                return None;
            }
            Entry::Vacant(new) => new.insert_entry(self.groups.len()).key().clone(),
        };
        self.current = self.groups.len();
        let letters = cells.iter().map(|cell| plain(cell));
        let like = *self.by_letters.entry(letters.collect()).or_insert(self.current);
        let has_blank = cells.iter().any(String::is_empty);
        let name = |&at: &usize| {
            column_name(reader.header(), at)
                .map_or_else(|| format!("column {}", at + 1), String::from)
        };
        self.groups.push(Group(columns.iter().map(name).zip(cells).collect()));
        let group = &self.groups[self.current];
        match like == self.current {
            false => Some(format!("\"{group}\" is packed apart from \"{}\"", self.groups[like])),
            true => has_blank.then(|| format!("\"{group}\" is packed as a group of its own")),
        }
    }
}

/// Without letter case, spaces, a last punctuation mark, and Unicode's several ways to write a letter.
fn plain(cell: &str) -> String {
    let letters = cell.trim_end_matches(['.', ',', ';']).nfkd().flat_map(char::to_lowercase);
    letters.filter(|letter| !letter.is_whitespace()).collect()
}
