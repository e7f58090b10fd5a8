//! The fast path of a list: plain decimals that are already in the buffer, many at a time.

use crate::read::decimals::Decimals;

/// What a scan has read: how many sizes, in how many bytes, after how many line ends.
#[derive(Default)]
pub(super) struct Scanned {
    pub count: usize,
    pub bytes: usize,
    pub lines: u64,
}

/// Reads decimals for as long as each is surely a whole size. That takes a line end after it, or
/// else another number if a line may hold `several`.
#[inline]
pub(super) fn scan(text: &[u8], decimals: Decimals, several: bool, sizes: &mut [u64]) -> Scanned {
    let mut scanned = Scanned::default();
    for size in sizes {
        let rest = &text[scanned.bytes..];
        let next = match short_line(rest) {
            Some((digits, bytes)) => decimals.scaled(digits, 0).map(|value| (value, bytes, 1)),
            None => any_decimal(rest, decimals, several),
        };
        let Some((value, bytes, lines)) = next else { break };
        *size = value;
        scanned.count += 1;
        scanned.bytes += bytes;
        scanned.lines += lines;
    }
    scanned
}

/// The usual case without a loop: a line feed, one to seven digits, and a line feed.
#[inline(always)]
fn short_line(text: &[u8]) -> Option<(u64, usize)> {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let [b'\n', line @ ..] = text.first_chunk::<9>()? else { return None };
    // Each digit becomes its value. Any other byte has its top bit set, or gets it from the sum.
    let values = u64::from_le_bytes(*line) ^ (EACH * u64::from(b'0'));
    let others = (values | values.wrapping_add(EACH * (0x80 - 10))) & (EACH * 0x80);
    let digits = others.trailing_zeros() as usize / 8;
    if digits == 0 || line.get(digits) != Some(&b'\n') {
        return None;
    }
    // Three steps join neighbours: digits to pairs, pairs to fours, fours to the number.
    let ones = values << (64 - 8 * digits);
    let pairs = ones.wrapping_mul(10).wrapping_add(ones >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = pairs.wrapping_mul(100).wrapping_add(pairs >> 16) & 0x0000_FFFF_0000_FFFF;
    Some((fours.wrapping_mul(10_000).wrapping_add(fours >> 32) & 0xFFFF_FFFF, 1 + digits))
}

#[inline]
fn any_decimal(text: &[u8], decimals: Decimals, several: bool) -> Option<(u64, usize, u64)> {
    let is_blank = |byte: u8| matches!(byte, b' ' | b'\t');
    let (mut start, mut lines) = (0, 0);
    loop {
        match text[start..] {
            [b'\r', b'\n', ..] => (start, lines) = (start + 2, lines + 1),
            [b'\n' | b'\r', ..] => (start, lines) = (start + 1, lines + 1),
            [b' ' | b'\t' | b';', ..] => start += 1,
            _ => break,
        }
    }
    let (value, length) = decimals.leading(&text[start..])?;
    let end = start + length;
    // `1.200 300 kg` may be one number in groups of three digits.
    let may_group = || {
        matches!(text[start..end], [.., b'.' | b',', _, _, _])
            && text[end + 1..].iter().take(3).all(u8::is_ascii_digit)
    };
    let is_whole = match text[end..].iter().find(|&&byte| !is_blank(byte))? {
        b'\n' | b'\r' | b';' => true,
        next => several && next.is_ascii_digit() && !may_group(),
    };
    is_whole.then_some((value, end, lines))
}
