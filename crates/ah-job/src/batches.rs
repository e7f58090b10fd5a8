//! An iterator over the bins of an iterator.

use std::collections::BTreeMap;

use crate::{Error, Grouper, Job, Number, Saved, Stream};

/// Yields each object once, in a group with the others of its bin, as soon as the bin is finished.
///
/// An error ends it. The object that caused the error is next in line in the saved state.
pub struct Batches<I: Iterator, F> {
    grouper: Grouper<I::Item>,
    source: I,
    size_of: F,
    has_failed: bool,
}

impl Job {
    /// Groups objects, whose sizes `size_of` gives. Without a cap on open bins, a bin that is not
    /// quite full may wait until the end.
    ///
    /// # Errors
    /// The algorithm is offline.
    pub fn batches<I: IntoIterator, F: FnMut(&I::Item) -> Number>(
        &self,
        source: I,
        size_of: F,
    ) -> Result<Batches<I::IntoIter, F>, Error> {
        let (source, mut grouper) = (source.into_iter(), Grouper::new(Stream::new(self.clone())?));
        grouper.expect_length(length_of(&source));
        Ok(Batches { grouper, source, size_of, has_failed: false })
    }
}

impl<I: Iterator, F: FnMut(&I::Item) -> Number> Batches<I, F> {
    /// The state from which exactly the remaining groups follow.
    pub fn save(&self) -> Saved {
        self.grouper.save()
    }

    /// Brings new batches to a state, by reading their source up to the saved position.
    ///
    /// # Errors
    /// The state is damaged or for another job, or the source is not the same.
    pub fn resume(self, saved: &Saved) -> Result<Self, Error> {
        let Self { grouper, mut source, mut size_of, .. } = self;
        let (job, whole_length) = (grouper.stream().job().clone(), length_of(&source));
        let fetch = |position, indexes: &[u64]| {
            let mut found: BTreeMap<_, _> = indexes.iter().map(|&index| (index, None)).collect();
            for length in 0..position {
                let object = source.next().ok_or(Error::ShortSource { position, length })?;
                found.entry(length).and_modify(|place| *place = Some(object));
            }
            Ok(indexes.iter().filter_map(|index| found.remove(index)?).collect())
        };
        let measure = |_, object: &I::Item| Ok::<_, Error>(size_of(object));
        let mut grouper = Grouper::resume(job, saved, fetch, measure)?;
        grouper.expect_length(whole_length);
        Ok(Self { grouper, source, size_of, has_failed: false })
    }
}

fn length_of(source: &impl Iterator) -> Option<u64> {
    let (least, most) = source.size_hint();
    (most == Some(least)).then_some(least as u64)
}

impl<I: Iterator, F: FnMut(&I::Item) -> Number> Iterator for Batches<I, F> {
    type Item = Result<Vec<I::Item>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.grouper.pop() {
                None if !self.grouper.is_ended() && !self.has_failed => {}
                group => return group.map(Ok),
            }
            match self.grouper.pending().map(&mut self.size_of) {
                None => self.grouper.offer(self.source.next()),
                Some(size) => {
                    if let Err(error) = self.grouper.place(size) {
                        self.has_failed = true;
                        return Some(Err(error));
                    }
                }
            }
        }
    }
}
