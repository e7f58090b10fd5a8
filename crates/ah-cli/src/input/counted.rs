//! Counting an input's items before they are packed, for `--expect all`.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom},
};

use ah_core::Fraction;
use anyhow::{Context, Result};

use super::Args;

impl Args {
    /// The input, and how many items of positive size each instance packs. A pipe is first copied to
    /// a nameless file.
    pub fn counted(&self) -> Result<(File, Vec<u64>)> {
        let mut file = self.open()?;
        if !file.metadata()?.is_file() {
            file =
                spooled(file).with_context(|| format!("cannot keep a copy of {}", self.name()))?;
        }
        let start = file.stream_position()?;
        let counts = self.count(&file)?;
        file.seek(SeekFrom::Start(start))?;
        Ok((file, counts))
    }

    fn count(&self, file: &File) -> Result<Vec<u64>> {
        let (mut items, mut counts, mut buffer) = (self.read(file, true)?, Vec::new(), [0; 1024]);
        while items.next_instance()?.is_some() {
            let mut count = 0;
            while let Some(item) = items.next_item()? {
                count += u64::from(item.is_some_and(|size| size.to_fraction() > Fraction::ZERO));
                let integers = items.next_integers(&mut buffer);
                count += integers.iter().filter(|&&size| size > 0).count() as u64;
            }
            counts.push(count);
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
