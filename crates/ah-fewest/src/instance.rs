//! A problem in whole numbers. A *kind* is the index of a size, counted from the largest.

use ah_core::Fraction;

/// The capacity, where the sizes have no common unit that a `u64` can count it in.
const GRID: u64 = 1 << 62;

#[derive(Clone)]
pub(crate) struct Instance {
    pub capacity: u64,
    /// Each kind's size. If these are rounded, then down: whatever truly fits also fits by length.
    pub lengths: Vec<u64>,
    pub counts: Vec<u64>,
    pub max_items: u64,
    /// How many items of each kind fit a bin, whatever its count.
    pub per_bin: Vec<u64>,
    /// The true numbers, if the lengths are rounded.
    pub unrounded: Option<Unrounded>,
}

#[derive(Clone)]
pub(crate) struct Unrounded {
    pub capacity: Fraction,
    pub sizes: Vec<Fraction>,
}

impl Instance {
    /// The sizes must fall, and lie between 0 and the capacity.
    pub fn new(capacity: Fraction, sizes: Vec<Fraction>, counts: Vec<u64>, max_items: u64) -> Self {
        let common = common_unit(&capacity, &sizes);
        let unit = common.clone().unwrap_or_else(|| &capacity / Fraction::from(GRID));
        let per_bin = sizes.iter().map(|size| times_in(size, &capacity).min(max_items));
        Self {
            capacity: times_in(&unit, &capacity),
            lengths: sizes.iter().map(|size| times_in(&unit, size)).collect(),
            counts,
            max_items,
            per_bin: per_bin.collect(),
            unrounded: common.is_none().then_some(Unrounded { capacity, sizes }),
        }
    }

    /// The instance with only these kinds, which must rise, and with these counts.
    pub fn select(&self, demands: &[(usize, u64)]) -> Self {
        let pick = |values: &[u64]| demands.iter().map(|&(kind, _)| values[kind]).collect();
        Self {
            capacity: self.capacity,
            lengths: pick(&self.lengths),
            counts: demands.iter().map(|&(_, count)| count).collect(),
            max_items: self.max_items,
            per_bin: pick(&self.per_bin),
            unrounded: self.unrounded.as_ref().map(|Unrounded { capacity, sizes }| Unrounded {
                capacity: capacity.clone(),
                sizes: demands.iter().map(|&(kind, _)| sizes[kind].clone()).collect(),
            }),
        }
    }

    pub fn kinds(&self) -> usize {
        self.lengths.len()
    }

    /// Whether a bin truly fits, given that its lengths do and leave `room`, and the work it took to tell.
    pub fn confirm(&self, bin: &[(usize, u64)], room: u64) -> (bool, usize) {
        match &self.unrounded {
            // Rounding took less than 1 from each item.
            Some(Unrounded { capacity, sizes }) if room < bin.iter().map(|piece| piece.1).sum() => {
                let (mut load, mut work) = (Fraction::ZERO, 0);
                for &(kind, count) in bin {
                    work += work_with(&load, &sizes[kind]);
                    load = load + &sizes[kind] * Fraction::from(count);
                }
                (load <= *capacity, work)
            }
            _ => (true, 0),
        }
    }
}

/// How often `part` goes into `whole`, or `u64::MAX` if that is less.
pub(crate) fn times_in(part: &Fraction, whole: &Fraction) -> u64 {
    if *part == Fraction::ZERO {
        return u64::MAX;
    }
    let (part, whole) = (part.as_rbig(), whole.as_rbig());
    let times = whole.numerator() * part.denominator() / (part.numerator() * whole.denominator());
    times.try_into().unwrap_or(u64::MAX)
}

/// About the work of a few operations on two fractions.
pub(crate) fn work_with(a: &Fraction, b: &Fraction) -> usize {
    let words = |number: &Fraction| {
        number.as_rbig().numerator().as_sign_words().1.len()
            + number.as_rbig().denominator().as_words().len()
    };
    500 + 20 * (words(a) + 4) * (words(b) + 4)
}

/// The largest number that divides every size, unless the capacity is too many times that.
fn common_unit(capacity: &Fraction, sizes: &[Fraction]) -> Option<Fraction> {
    let largest = sizes.first().filter(|&size| *size > Fraction::ZERO);
    sizes.iter().try_fold(largest.unwrap_or(capacity).clone(), |unit, size| {
        let finer = u64::try_from((size / &unit).as_rbig().denominator()).ok()?;
        let unit = unit / Fraction::from(finer);
        (times_in(&unit, capacity) < u64::MAX).then_some(unit)
    })
}
