//! The tables that make Super Harmonic into each member of its family. Sizes are fractions of a bin.

use crate::Fraction;

/// The items above the next smaller type, up to `upper`.
#[derive(Clone, Debug)]
pub(crate) struct Type {
    pub upper: Fraction,
    /// A blue group: its items, and the room that it leaves to a red one.
    pub blue: (u32, Fraction),
    /// A red group: its items, and the room that it needs.
    pub red: (u32, Fraction),
    /// The share of the items that are red.
    pub red_share: Fraction,
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// The items up to this size use Next Fit.
    pub tiny_upper: Fraction,
    /// From the smallest up.
    pub types: Vec<Type>,
}

/// The types of Harmonic++ that differ from Harmonic's, a line each: the upper boundary, the blue
/// group, and for some the red share and the red group. The numbers are Seiden's (*On the online bin
/// packing problem*, JACM 2002), as Heydrich and van Stee tabulate them in their ExtremeHarmonic.
const PLUS_PLUS: &str = include_str!("plus-plus.txt");

impl Type {
    /// All blue, `per_bin` to a bin of their own.
    fn plain(upper: Fraction, per_bin: u32) -> Self {
        let (blue, red) = ((per_bin, Fraction::ZERO), (0, Fraction::ONE));
        Self { upper, blue, red, red_share: Fraction::ZERO }
    }

    fn read(line: &str) -> Option<Self> {
        let mut words = line.split(' ');
        let upper = words.next()?.parse().ok()?;
        let blue = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
        let mut read = Self { blue, ..Self::plain(upper, 0) };
        if let Some(share) = words.next() {
            read.red_share = share.parse().ok()?;
            read.red = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
        }
        Some(read)
    }
}

impl Table {
    /// Harmonic-k of Lee and Lee, for k ≥ 2.
    pub fn plain(k: u32) -> Self {
        let types = (1..k).rev().map(|j| Type::plain(Fraction::constant(1, j), j));
        Self { tiny_upper: Fraction::constant(1, k), types: types.collect() }
    }

    /// The ratio of Harmonic-k. The heaviest bin has an item just above 1/(t + 1) for each t < k of
    /// 1, 2, 6, 42, …, and tiny items.
    pub fn plain_ratio(k: u64) -> Option<Fraction> {
        let (mut weight, mut t) = (Fraction::ZERO, 1_u64);
        while t < k {
            (weight, t) = (weight + Fraction::new(1, t)?, t.saturating_mul(t + 1));
        }
        Some(weight + Fraction::new(k, k.checked_sub(1)?)? * Fraction::new(1, t)?)
    }

    /// Refined Harmonic of Lee and Lee.
    pub fn refined() -> Self {
        Self::plain(20).with(around_gap(Fraction::constant(37, 96), Fraction::constant(1, 7)))
    }

    /// Modified Harmonic of Ramanan, Brown, Lee and Lee. Groups of smaller items fill the gap too.
    pub fn modified() -> Self {
        let (ratio, (p, q)) = (Fraction::constant, (265, 684));
        let shares = (6..=36).map(|j| (j, ratio(37 - j, 37 * (j + 1)))).chain([(3, ratio(1, 12))]);
        let smaller = shares.map(|(j, red_share)| Type {
            red: (j * p / q, ratio(p, q)),
            red_share,
            ..Type::plain(ratio(1, j), j)
        });
        Self::plain(38).with(smaller.chain(around_gap(ratio(p, q), ratio(1, 9))))
    }

    /// Seiden's Harmonic++.
    pub fn plus_plus() -> Self {
        let read = |line| Type::read(line).expect("a test reads the table");
        Self::plain(49).with(PLUS_PLUS.lines().map(read))
    }

    /// Adds types, each in the place of one with the same upper boundary.
    fn with(mut self, types: impl IntoIterator<Item = Type>) -> Self {
        self.types.splice(..0, types);
        self.types.sort_by(|a, b| a.upper.cmp(&b.upper));
        self.types.dedup_by(|later, first| later.upper == first.upper);
        self
    }
}

/// The items in (1/2, 1 − gap] leave the gap to this share of those in (1/3, gap].
fn around_gap(gap: Fraction, red_share: Fraction) -> [Type; 2] {
    [
        Type { blue: (1, gap.clone()), ..Type::plain(Fraction::ONE - &gap, 1) },
        Type { red: (1, gap.clone()), red_share, ..Type::plain(gap, 2) },
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_group_keeps_to_its_room() {
        for table in [Table::plain(2), Table::refined(), Table::modified(), Table::plus_plus()] {
            for Type { upper, blue, red, red_share } in table.types {
                let volume = |items: u32| &upper * Fraction::from(u64::from(items));
                assert!(blue.0 > 0 && volume(blue.0) + &blue.1 <= Fraction::ONE, "{upper}");
                assert!(volume(red.0) <= red.1 && (red.0 > 0) == (red_share > Fraction::ZERO));
            }
        }
        assert_eq!(Table::plus_plus().types.len(), 69);
    }
}
