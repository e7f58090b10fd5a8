//! Plain decimals as whole numbers, which is all that the fast paths read.

use super::DecimalMark;

/// Which decimals a fast path may take, and in what unit it gives them.
#[derive(Clone, Copy)]
pub(super) struct Decimals {
    /// They are given in units of 10 to the minus this.
    pub places: u8,
    /// The largest in that unit.
    pub most: u64,
    /// The decimal mark. Until that is settled, only integers are plain.
    pub mark: Option<DecimalMark>,
}

/// The powers of ten that fit 64 bits.
const POWERS: [u64; 20] = {
    let (mut powers, mut at) = ([1; 20], 1);
    while at < powers.len() {
        powers[at] = 10 * powers[at - 1];
        at += 1;
    }
    powers
};

impl Decimals {
    /// The value of a text that is one plain decimal.
    #[inline]
    pub fn whole(self, text: &[u8]) -> Option<u64> {
        self.leading(text).filter(|&(_, length)| length == text.len()).map(|(value, _)| value)
    }

    /// The value and the length of the decimal that a text begins with.
    #[inline(always)]
    pub fn leading(self, text: &[u8]) -> Option<(u64, usize)> {
        let (mut digits, mut end, mut places) = (0, 0, 0);
        let whole = append_digits(text, &mut digits, &mut end);
        if let (Some(b'.'), Some(DecimalMark::Point)) | (Some(b','), Some(DecimalMark::Comma)) =
            (text.get(end), self.mark)
        {
            end += 1;
            places = Some(append_digits(text, &mut digits, &mut end)).filter(|&count| count > 0)?;
        }
        // Nineteen digits cannot have wrapped.
        let value = self.scaled(digits, places).filter(|_| whole > 0 && whole + places <= 19)?;
        Some((value, end))
    }

    /// The value of these digits, of which the last `places` follow the mark.
    #[inline]
    pub fn scaled(self, digits: u64, places: usize) -> Option<u64> {
        let power = *POWERS.get(places.abs_diff(self.places.into()))?;
        let value = match places <= self.places.into() {
            true => digits.checked_mul(power),
            false => digits.is_multiple_of(power).then(|| digits / power),
        };
        value.filter(|&value| value <= self.most)
    }

    /// About what a whole number that it gave stands for.
    pub fn value(self, whole: u64) -> f64 {
        whole as f64
            / POWERS
                .get(usize::from(self.places))
                .map_or_else(|| 10_f64.powi(self.places.into()), |&it| it as f64)
    }

    /// Fills `sizes` with repeats of the size in this text, takes them from `left`, and counts them.
    pub fn repeat(self, text: &str, left: &mut u64, sizes: &mut [u64]) -> usize {
        let Some(size) = self.whole(text.as_bytes()) else { return 0 };
        let count = sizes.len().min((*left).try_into().unwrap_or(usize::MAX));
        sizes[..count].fill(size);
        *left -= count as u64;
        count
    }
}

/// Appends the digits at `end` to `value`, moves `end` past them, and counts them.
#[inline]
fn append_digits(text: &[u8], value: &mut u64, end: &mut usize) -> usize {
    let start = *end;
    while let Some(digit @ 0..=9) = text.get(*end).map(|byte| byte.wrapping_sub(b'0')) {
        (*value, *end) = (value.wrapping_mul(10).wrapping_add(digit.into()), *end + 1);
    }
    *end - start
}
