//! Integers go through the packer in batches, on a second thread while the first parses on.

use std::{
    cell::RefCell,
    mem,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        mpsc::{self, Receiver, Sender},
    },
    thread,
};

use ah_core::{BinId, MixedPacker, PackError};
use anyhow::{Context, Result};

use super::Answers;
use crate::memory;

/// So many items are worth waking a thread for.
const BATCH: usize = 1 << 14;
/// The parser runs no more batches ahead of the answers.
const MOST_AWAY: usize = 3;
/// The address space that an allocator may want for a thread.
const THREAD_BYTES: u64 = 256 << 20;

pub(super) struct Conveyor<'a> {
    packer: Arc<Mutex<MixedPacker>>,
    answers: &'a RefCell<Answers>,
    /// The newest items, which are not yet on their way.
    batch: Batch,
    /// It is started for the first full batch, and stays `None` if that fails.
    thread: Option<PackingThread>,
    has_tried_thread: bool,
    /// The batches that the thread has, or has sent back unread.
    away: usize,
}

#[derive(Default)]
struct Batch {
    sizes: Vec<u64>,
    bins: Vec<BinId>,
}

/// The ends of its channels. It stops when they are dropped.
struct PackingThread {
    unpacked: Sender<Batch>,
    packed: Receiver<Result<Batch, PackError>>,
}

impl<'a> Conveyor<'a> {
    pub fn new(packer: MixedPacker, answers: &'a RefCell<Answers>) -> Self {
        let (packer, batch) = (Arc::new(Mutex::new(packer)), Batch::default());
        Self { packer, answers, batch, thread: None, has_tried_thread: false, away: 0 }
    }

    /// Takes items, which are answered in order, and by the next [`Conveyor::settle`] at the latest.
    #[inline]
    pub fn add(&mut self, sizes: &[u64]) -> Result<()> {
        self.batch.sizes.extend_from_slice(sizes);
        if self.batch.sizes.len() < BATCH { Ok(()) } else { self.send() }
    }

    /// Packs and answers all items so far, and lends the packer.
    #[inline]
    pub fn settle(&mut self) -> Result<MutexGuard<'_, MixedPacker>> {
        while self.away > 0 {
            self.receive()?;
        }
        if !self.batch.sizes.is_empty() {
            let batch = mem::take(&mut self.batch).pack(&self.packer)?;
            self.batch = self.answer(batch)?;
        }
        Ok(lock(&self.packer))
    }

    fn send(&mut self) -> Result<()> {
        if !mem::replace(&mut self.has_tried_thread, true) {
            self.thread = PackingThread::start(self.packer.clone());
        }
        let Some(thread) = &self.thread else { return self.settle().map(drop) };
        thread.unpacked.send(mem::take(&mut self.batch)).ok().context(GONE)?;
        self.away += 1;
        if self.away == MOST_AWAY {
            self.batch = self.receive()?;
        }
        Ok(())
    }

    /// Answers the oldest batch that is away, and returns it empty.
    fn receive(&mut self) -> Result<Batch> {
        self.away -= 1;
        let packed = self.thread.as_ref().and_then(|thread| thread.packed.recv().ok());
        self.answer(packed.context(GONE)??)
    }

    fn answer(&self, mut batch: Batch) -> Result<Batch> {
        self.answers.borrow_mut().write_batch(&batch.bins)?;
        batch.sizes.clear();
        batch.bins.clear();
        Ok(batch)
    }
}

const GONE: &str = "the packing thread has stopped";

fn lock(packer: &Mutex<MixedPacker>) -> MutexGuard<'_, MixedPacker> {
    packer.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Batch {
    fn pack(mut self, packer: &Mutex<MixedPacker>) -> Result<Self, PackError> {
        lock(packer).pack_integers(&self.sizes, &mut self.bins)?;
        Ok(self)
    }
}

impl PackingThread {
    /// `None` if there is no second core, or no memory or thread to be had.
    fn start(packer: Arc<Mutex<MixedPacker>>) -> Option<Self> {
        if thread::available_parallelism().ok()?.get() == 1 || !memory::can_hold(THREAD_BYTES) {
            return None;
        }
        let ((unpacked, to_pack), (done, packed)) = (mpsc::channel::<Batch>(), mpsc::channel());
        let work = move || to_pack.iter().all(|batch| done.send(batch.pack(&packer)).is_ok());
        thread::Builder::new().spawn(work).ok()?;
        Some(Self { unpacked, packed })
    }
}
