//! Inputs that are held in memory, as offline algorithms and reports need them.

use ah_instances::Instance;
use ah_job::{Number, Sizes};
use anyhow::{Result, ensure};

use super::{Args, Items, Part};
use crate::memory;

/// The most memory that an integer and a fraction take while any algorithm packs them.
const BYTES_AN_INTEGER: u64 = 192;
const BYTES_A_FRACTION: u64 = 640;
/// The same for the counts and the name of a group.
const BYTES_A_GROUP: u64 = 4096;

/// A whole instance, or one of its groups under the name of that.
pub struct Loaded {
    pub instance: Instance,
    pub sizes: Sizes,
}

/// Evaluates an expression with the scaled capacity and sizes of [`Sizes`], whichever their type.
macro_rules! with_sizes {
    ($sizes:expr, |$capacity:ident, $items:ident| $body:expr) => {
        match $sizes.scaled() {
            ah_job::Scaled::Integers($capacity, $items) => $body,
            ah_job::Scaled::Fractions($capacity, $items) => $body,
        }
    };
}
pub(crate) use with_sizes;

/// The memory that the items so far will take, so that too many are refused before they are held.
#[derive(Default)]
pub struct Held {
    items: u64,
    further_bytes: u64,
    has_fractions: bool,
    /// How many bytes are known to be at hand.
    granted: u64,
}

impl Held {
    /// Counts items with these further bytes each, and looks ahead to the rest of their row.
    pub fn add(&mut self, part: &Part, bytes: usize, items: &Items<'_>) -> Result<()> {
        self.has_fractions |= matches!(part, Part::Pieces(Some(Number::Other(_)), _))
            || items.intake.capacity().to_u64().is_none();
        self.items += part.len() as u64;
        self.further_bytes += (part.len() * bytes) as u64;
        let count = self.items + items.reader.repeats();
        let each = if self.has_fractions { BYTES_A_FRACTION } else { BYTES_AN_INTEGER };
        let needed =
            count * each + self.further_bytes + items.grouping.groups.len() as u64 * BYTES_A_GROUP;
        if needed > self.granted.max(memory::SURELY_AT_HAND) {
            self.granted = needed + needed / 8;
            ensure!(
                memory::can_hold(self.granted),
                "{}: {count} items need about {} MB of memory, which is not at hand; \
                 `ah pack` with an online algorithm does not hold them",
                items.place(),
                needed / 1_000_000
            );
        }
        Ok(())
    }
}

impl Args {
    /// Reads everything into memory.
    pub fn load(&self) -> Result<Vec<Loaded>> {
        let (mut items, mut held, mut all) =
            (self.items(self.open()?)?, Held::default(), Vec::new());
        while let Some(instance) = items.next_instance()? {
            let empty = Sizes::new(items.intake.capacity());
            let mut groups = vec![empty.clone(); items.grouping.groups.len()];
            while let Some(part) = items.next_part(false)? {
                held.add(&part, 0, &items)?;
                groups.resize_with(items.grouping.groups.len(), || empty.clone());
                let sizes = &mut groups[items.grouping.current];
                part.sizes().flatten().for_each(|size| sizes.push(&size));
            }
            for (sizes, group) in groups.into_iter().zip(&items.grouping.groups) {
                let mut instance = instance.clone();
                if self.is_grouped() {
                    instance.name = group.title(instance.name.as_deref());
                }
                all.push(Loaded { instance, sizes });
            }
        }
        Ok(all)
    }
}
