//! Rough logarithms and powers. Unlike those of the standard library, they are the same everywhere.

/// Between two powers of two, each is a parabola with this bulge. The error stays below 1%.
const BULGE: f32 = 0.3431;
const MANTISSA_BITS: u32 = 23;
const BIAS: i32 = 127;

/// For a positive, normal number.
pub(super) fn log2(number: f32) -> f32 {
    let bits = number.to_bits();
    let part = (bits % (1 << MANTISSA_BITS)) as f32 / (1 << MANTISSA_BITS) as f32;
    ((bits >> MANTISSA_BITS) as i32 - BIAS) as f32 + part + BULGE * part * (1.0 - part)
}

/// The exponent is held within ±40.
pub(super) fn exp2(exponent: f32) -> f32 {
    let biased = exponent.clamp(-40.0, 40.0) + BIAS as f32;
    let whole = biased as u32;
    let part = biased - whole as f32;
    f32::from_bits(whole << MANTISSA_BITS) * (1.0 + part - BULGE * part * (1.0 - part))
}

pub(super) fn power(base: f32, exponent: f32) -> f32 {
    exp2(exponent * log2(base))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_are_close_to_the_true_functions() {
        for exponent in (-3000..=3000).map(|hundredths| hundredths as f32 / 100.0) {
            assert!((exp2(exponent) / exponent.exp2() - 1.0).abs() < 0.01, "{exponent}");
            assert!((log2(exponent.exp2()) - exponent).abs() < 0.01, "{exponent}");
        }
    }
}
