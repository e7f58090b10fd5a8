//! Noticing paths that contain one another, as those of `du` do.
//!
//! It remembers only the first rows. A folder is among those, or the outermost one comes last.

use std::collections::HashMap;

use crate::read::{Note, error::excerpt, rows::Row};

const SEPARATORS: [char; 2] = ['/', '\\'];
const MOST_FOLDERS: usize = 64;

/// Each folder above a path of the first rows, with that path.
pub(in crate::read) struct Paths {
    column: usize,
    inside: HashMap<String, String>,
}

impl Paths {
    pub fn new(column: usize, rows: &[Row]) -> Self {
        let mut inside = HashMap::new();
        for path in rows.iter().map(|row| row.cell(column).trim().trim_end_matches(SEPARATORS)) {
            for (end, _) in path.match_indices(SEPARATORS).take(MOST_FOLDERS) {
                if !inside.contains_key(&path[..end]) {
                    inside.insert(path[..end].into(), excerpt(path));
                }
            }
        }
        Self { column, inside }
    }

    /// The note on a row that is one of those folders.
    pub fn note(&self, row: &Row) -> Option<Note> {
        let path = Some(row.cell(self.column).trim()).filter(|path| !path.is_empty())?;
        let inner = self.inside.get(path.trim_end_matches(SEPARATORS))?.clone();
        Some(Note::NestedPaths { line: row.line, outer: excerpt(path), inner })
    }
}
