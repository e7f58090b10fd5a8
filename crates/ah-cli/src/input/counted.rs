//! Counting an input's items before they are packed, for `--expect all`.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom},
};

use anyhow::{Context, Result};

use super::Args;

impl Args {
    /// The input, and how many items of positive size each group of each instance packs after
    /// the `known` ones. A pipe is first copied to a nameless file.
    pub fn counted(&self, known: u64) -> Result<(File, Vec<u64>)> {
        let mut file = self.open()?;
        if !file.metadata()?.is_file() {
            file =
                spooled(file).with_context(|| format!("cannot keep a copy of {}", self.name()))?;
        }
        let start = file.stream_position()?;
        let counts = self.count(&file, known)?;
        file.seek(SeekFrom::Start(start))?;
        Ok((file, counts))
    }

    fn count(&self, file: &File, known: u64) -> Result<Vec<u64>> {
        let (mut items, mut counts) = (self.read(file, true)?, Vec::new());
        while items.next_instance()?.is_some() {
            items.pass_over(known)?;
            let first = counts.len();
            counts.resize(first + items.grouping.groups.len(), 0);
            while let Some(part) = items.next_part(false)? {
                counts.resize(first + items.grouping.groups.len(), 0);
                let positive = part.sizes().flatten().filter(|size| !size.is_zero());
                counts[first + items.grouping.current] += positive.count() as u64;
            }
        }
        Ok(counts)
    }
}

fn spooled(mut pipe: File) -> io::Result<File> {
    let mut copy = tempfile::tempfile()?;
    io::copy(&mut pipe, &mut copy)?;
    copy.rewind()?;
    Ok(copy)
}
