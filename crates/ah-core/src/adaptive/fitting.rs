//! `adaptive` with other weights, for `cargo xtask fit-adaptive`. It is no part of the stable interface.

use super::{Adaptive, costs::Costs};
pub use super::{
    Model,
    fitted::MODEL,
    knobs::{KNOBS, TRAITS, Weights},
    network::{Layer, Network, Response, WIDTH, weighted},
    shortlist::{CONTEXT, Candidate, FEATURES, MOST_CANDIDATES, Shelf, Shortlist},
};
use crate::{BinId, PackError, Setup, packer::Ledger};

/// The bin of each item. Of the setup, only the expected number of items counts.
///
/// # Errors
/// The capacity is zero, or a size is not in (0, capacity].
pub fn pack_all(
    model: &Model,
    setup: &Setup,
    capacity: u64,
    sizes: &[u64],
) -> Result<Vec<BinId>, PackError> {
    let (mut rule, mut ledger) = start(setup, capacity)?;
    let place = |size| {
        admit(size, &ledger)?;
        let Ok(placement) = rule.place_by(model, size, &mut ledger);
        Ok(placement.bin)
    };
    sizes.iter().map(place).collect()
}

/// Several packings of one stream, in which the caller picks from each shortlist.
///
/// They learn the same, so they share their forecasts, and have shortlists for the same items.
#[derive(Debug)]
pub struct Twins(Vec<(Adaptive<u64>, Ledger<u64>)>);

impl Twins {
    /// Of the setup, only the expected number of items counts.
    ///
    /// # Errors
    /// The capacity is zero.
    pub fn new(count: usize, setup: &Setup, capacity: u64) -> Result<Self, PackError> {
        Ok(Self(vec![start(setup, capacity)?; count]))
    }

    /// Places an item in each packing. The judge gets the packing's number and its shortlist, and
    /// answers with a place in that.
    ///
    /// # Errors
    /// The size is not in (0, capacity].
    pub fn place(
        &mut self,
        size: u64,
        weights: &[Weights; 2],
        judge: &mut dyn FnMut(usize, &Shortlist) -> usize,
    ) -> Result<(), PackError> {
        let mut known: Option<&Costs> = None;
        for (twin, (rule, ledger)) in self.0.iter_mut().enumerate() {
            admit(&size, ledger)?;
            let item = rule.learn(&size, &ledger.capacity);
            if let (None, Some(known)) = (&rule.costs, known) {
                rule.costs = Some(Costs::new(known.prices().clone(), &rule.levels));
            }
            let from = rule.choose(&item, weights, Some(|list: &Shortlist| judge(twin, list)));
            let Ok(_) = rule.put(&size, from, ledger);
            known = rule.costs.as_ref();
        }
        Ok(())
    }

    /// The bins that one packing has used.
    pub fn bins(&self, twin: usize) -> u64 {
        self.0[twin].1.bins()
    }
}

fn start(setup: &Setup, capacity: u64) -> Result<(Adaptive<u64>, Ledger<u64>), PackError> {
    Ok((Adaptive { open_bins: None, ..Adaptive::new(setup) }, Ledger::new(capacity)?))
}

fn admit(size: &u64, ledger: &Ledger<u64>) -> Result<(), PackError> {
    if ledger.is_ordinary(size) { Ok(()) } else { Err(PackError::refusing(size, &ledger.capacity)) }
}
