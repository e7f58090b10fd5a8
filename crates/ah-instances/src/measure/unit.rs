//! The units that sizes can have, and their exact ratios.

use std::{collections::HashMap, fmt, str::FromStr, sync::LazyLock};

use ah_core::Fraction;

use super::ParseMeasureError;

/// A unit of length, mass, data or time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit {
    symbol: &'static str,
    kind: Kind,
    /// In micrometres, nanograms, bytes or milliseconds.
    factor: u64,
    writing: Writing,
}

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Length,
    Mass,
    Data,
    Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Writing {
    Alone,
    /// The one letter of `du -h`, which gives bytes no letter at all.
    Letter,
    /// The last of several parts, as in `7' 8"` and `3:45`.
    InParts,
}

const fn unit(symbol: &'static str, kind: Kind, factor: u64) -> Unit {
    Unit { symbol, kind, factor, writing: Writing::Alone }
}

const fn letter(symbol: &'static str, power: u32) -> Unit {
    Unit { symbol, kind: Kind::Data, factor: 1 << power, writing: Writing::Letter }
}

pub(super) const INCH: Unit = unit("in", Kind::Length, 25_400);
const FOOT: Unit = unit("ft", Kind::Length, 12 * INCH.factor);
const OUNCE: Unit = unit("oz", Kind::Mass, 28_349_523_125);
const POUND: Unit = unit("lb", Kind::Mass, 16 * OUNCE.factor);
const SECOND: Unit = unit("s", Kind::Time, 1000);

/// Each unit with its other spellings. One that begins with `*` may have an s at its end.
const UNITS: [(Unit, &str); 35] = [
    (unit("mm", Kind::Length, 1000), "*millimetre *millimeter"),
    (unit("cm", Kind::Length, 10_000), "*centimetre *centimeter"),
    (unit("dm", Kind::Length, 100_000), ""),
    (unit("m", Kind::Length, 1_000_000), "*metre *meter"),
    (unit("km", Kind::Length, 1_000_000_000), "*kilometre *kilometer"),
    (INCH, "inch inches \" ″ ” ''"),
    (FOOT, "foot feet ' ′ ’"),
    (unit("yd", Kind::Length, 3 * FOOT.factor), "*yard"),
    (unit("mg", Kind::Mass, 1_000_000), "*milligram"),
    (unit("g", Kind::Mass, 1_000_000_000), "*gram"),
    (unit("kg", Kind::Mass, 1_000_000_000_000), "kgs *kilo *kilogram"),
    (unit("t", Kind::Mass, 1_000_000_000_000_000), "*tonne"),
    (OUNCE, "*ounce"),
    (POUND, "lbs *pound"),
    (Unit::BYTE, "*byte"),
    (unit("kB", Kind::Data, 1000), "*kilobyte"),
    (unit("MB", Kind::Data, 1_000_000), "*megabyte"),
    (unit("GB", Kind::Data, 1_000_000_000), "*gigabyte"),
    (unit("TB", Kind::Data, 1_000_000_000_000), "*terabyte"),
    (unit("PB", Kind::Data, 1_000_000_000_000_000), "*petabyte"),
    (unit("KiB", Kind::Data, 1 << 10), "Ki"),
    (unit("MiB", Kind::Data, 1 << 20), "Mi"),
    (unit("GiB", Kind::Data, 1 << 30), "Gi"),
    (unit("TiB", Kind::Data, 1 << 40), "Ti"),
    (unit("PiB", Kind::Data, 1 << 50), "Pi"),
    (letter("K", 10), ""),
    (letter("M", 20), ""),
    (letter("G", 30), ""),
    (letter("T", 40), ""),
    (letter("P", 50), ""),
    (unit("ms", Kind::Time, 1), "*millisecond"),
    (SECOND, "S *sec *second"),
    (Unit::MINUTE, "mins *minute"),
    (unit("h", Kind::Time, 3_600_000), "H *hr *hour"),
    (unit("days", Kind::Time, 86_400_000), "day"),
];

/// Other units, which a change of letter case would turn into ours: miles and bits.
const LOOKALIKES: [&str; 6] = ["mi", "Kb", "Mb", "Gb", "Tb", "Pb"];

/// Each spelling in [`UNITS`], as [`folded`] gives it.
static BY_NAME: LazyLock<HashMap<String, Unit>> = LazyLock::new(|| {
    let mut all = HashMap::new();
    for (unit, others) in UNITS {
        for name in others.split_whitespace().chain([unit.symbol]) {
            all.extend(name.strip_prefix('*').map(|word| (format!("{word}s"), unit)));
            all.insert(folded(name.trim_start_matches('*')), unit);
        }
    }
    all
});
/// No spelling has more bytes than "milliseconds".
const LONGEST_NAME: usize = 12;

fn folded(name: &str) -> String {
    if name.len() > 1 { name.to_ascii_lowercase() } else { name.into() }
}

impl Unit {
    pub(crate) const BYTE: Self = unit("B", Kind::Data, 1);
    pub(crate) const MINUTE: Self = unit("min", Kind::Time, 60_000);
    pub(super) const CLOCK: Self = SECOND.in_parts();

    /// Its usual symbol, such as `mm`.
    pub fn symbol(self) -> &'static str {
        self.symbol
    }

    /// Letter case matters only where it tells units apart, as in `m` and `M`.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = name.strip_suffix('.').unwrap_or(name);
        let may_be_one = name.len() <= LONGEST_NAME && !LOOKALIKES.contains(&name);
        let by_symbol = UNITS.iter().map(|entry| entry.0).find(|unit| unit.symbol == name);
        by_symbol.or_else(|| may_be_one.then(|| BY_NAME.get(&folded(name)).copied())?)
    }

    pub(super) fn factor(self) -> u64 {
        self.factor
    }

    pub(crate) fn kind(self) -> Kind {
        self.kind
    }

    /// Whether a number in this unit needs no converting for the other, and neither has parts.
    pub(crate) fn is_same(self, other: Self) -> bool {
        (self.kind, self.factor) == (other.kind, other.factor)
            && !self.has_parts()
            && !other.has_parts()
    }

    pub(crate) fn has_parts(self) -> bool {
        self.writing == Writing::InParts
    }

    pub(crate) fn is_letter_of_du(self) -> bool {
        self.writing == Writing::Letter
    }

    pub(super) const fn in_parts(self) -> Self {
        Self { writing: Writing::InParts, ..self }
    }

    /// Whether one measure can have a part in this unit, and then this many of the next.
    /// `2m 40cm` is one length, but `2m 140cm` and `2G 40M` are rather two sizes.
    pub(super) fn leads(self, next: Self, value: &Fraction) -> bool {
        let is_metric = |unit: Self| unit.factor == 10_u64.pow(unit.factor.ilog10());
        let is_less = || next.convert(value.clone(), self).is_some_and(|it| it < Fraction::ONE);
        let is_usual =
            self.kind == Kind::Time || [(FOOT, INCH), (POUND, OUNCE)].contains(&(self, next));
        self.kind == next.kind
            && self.kind != Kind::Data
            && self.factor > next.factor
            && (is_usual || (is_metric(self) == is_metric(next) && is_less()))
    }

    /// This many of this unit in the other, if they are of one kind.
    pub(crate) fn convert(self, value: Fraction, other: Self) -> Option<Fraction> {
        match (self.kind == other.kind, self.factor == other.factor) {
            (false, _) => None,
            (true, true) => Some(value),
            (true, false) => Some(value * Fraction::new(self.factor, other.factor)?),
        }
    }
}

impl FromStr for Unit {
    type Err = ParseMeasureError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::named(name.trim()).ok_or_else(|| ParseMeasureError::Unit(name.into()))
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.symbol)
    }
}

impl Kind {
    pub fn described(self) -> &'static str {
        match self {
            Self::Length => "a length",
            Self::Mass => "a mass",
            Self::Data => "an amount of data",
            Self::Time => "a time",
        }
    }
}
