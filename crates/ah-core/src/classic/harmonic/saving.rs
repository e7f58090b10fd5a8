//! Saving and restoring Super Harmonic.

use super::{BLUE, Bin, RED, SuperHarmonic};
use crate::{
    Fraction, Size, StateError,
    rule::{Saved, Saving},
    state::{Memory, Role, demand, is_count},
};

impl<S: Size> Saving<S> for SuperHarmonic<S> {
    fn memory(&self) -> Memory {
        Memory::Colours(self.types.iter().map(|of| of.items).collect())
    }

    fn restore(&mut self, saved: Saved<S>) -> Result<(), StateError> {
        let Saved { bins, memory, capacity } = saved;
        let counts = if let Memory::Colours(counts) = memory { &counts[..] } else { &[] };
        let is_whole = counts.len() == self.types.len();
        demand(is_whole && counts.as_flattened().iter().all(is_count), "each type has its counts")?;
        self.types.iter_mut().zip(counts).for_each(|(of, counts)| of.items = *counts);
        let mut tiny = Vec::new();
        for open in bins {
            match open.role {
                Role::Groups { blue, red } => {
                    let bin = Bin { name: open.bin, room: open.room, groups: [blue, red] };
                    self.restore_bin(bin)?;
                }
                _ => tiny.push(open),
            }
        }
        self.tiny.restore(Saved { bins: tiny, memory, capacity })
    }
}

impl<S: Size> SuperHarmonic<S> {
    fn restore_bin(&mut self, bin: Bin<S>) -> Result<(), StateError> {
        let mut spare = bin.room.to_fraction();
        for colour in [BLUE, RED] {
            let Some(group) = bin.groups[colour] else { continue };
            let of =
                self.types.get_mut(group.of).filter(|of| group.missing < of.shapes[colour].items);
            let Some(of) = of else { return demand(false, "a group has a type, and an item") };
            if group.missing > 0 {
                let other = of.open[colour].replace(self.bins.vacant_key());
                demand(other.is_none(), "a type has one unfinished group of each colour")?;
            }
            let upper = self.uppers.rungs()[group.of + 1].to_fraction();
            spare = spare - upper * Fraction::from(u64::from(group.missing));
        }
        let partner = self.waits_with(&bin).map_or(S::ZERO, |(_, shape)| shape.leaves.clone());
        demand(partner.to_fraction() <= spare, "a bin has room for all that may still join it")?;
        demand(!self.is_finished(&bin), "an open bin can take an item")?;
        self.add_bin(bin);
        Ok(())
    }
}
