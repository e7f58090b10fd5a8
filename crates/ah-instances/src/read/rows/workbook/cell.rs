//! A workbook's cell as the text that it stands for.

use calamine::{Data, ExcelDateTime};

use crate::{Unit, read::rows::Form};

const MILLISECONDS_A_DAY: f64 = 86_400_000.0;

#[derive(Clone)]
pub(super) struct Cell {
    pub row: u32,
    pub column: u32,
    pub text: String,
    pub form: Form,
}

impl Cell {
    /// `None` if it is blank. A number is shown with this unit.
    pub fn new((row, column): (u32, u32), value: &Data, unit: Option<Unit>) -> Option<Self> {
        let with_unit = |number: String| match unit {
            Some(unit) => format!("{number} {unit}"),
            None => number,
        };
        let (text, form) = match value {
            Data::Int(number) => (with_unit(number.to_string()), Form::Literal),
            Data::Float(number) => (with_unit(decimal(*number)), Form::Literal),
            Data::DateTime(moment) => (date_or_time(moment), Form::Literal),
            Data::DurationIso(text) => (duration(text).unwrap_or(text.clone()), Form::Literal),
            other => (other.to_string(), Form::Text),
        };
        (!text.trim().is_empty()).then_some(Self { row, column, text, form })
    }

    /// A formula without a saved result.
    pub fn unsaved((row, column): (u32, u32)) -> Self {
        Self { row, column, text: "=?".into(), form: Form::Unsaved }
    }
}

/// The number as a spreadsheet shows it in full, to 15 digits. So 0.1 + 0.2 is 0.3.
fn decimal(number: f64) -> String {
    let shown = format!("{number:.14e}").parse().unwrap_or(number);
    (if number.fract() == 0.0 { number } else { shown }).to_string()
}

/// The unit in a number format such as `0.0 "kg"`, `General" mm"` or `0\ \m\m_)`.
pub(super) fn unit_of(format: &str) -> Option<Unit> {
    let positive = format.split(';').next()?;
    let after_digits = positive.rfind(['0', '#', '?']).map(|last| last + 1);
    let after_general = || Some(positive.to_ascii_lowercase().find("general")? + "general".len());
    // `_)` leaves room for a bracket.
    let shown = positive[after_digits.or_else(after_general)?..].split('_').next()?;
    let text = shown.replace("\\\"", "″").replace(['"', '\\'], "");
    Unit::named(text.trim())
}

fn date_or_time(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    // A time without a date is within the first day. The last day of a spreadsheet is in 9999.
    if moment.is_duration() || !(1.0..2_958_466.0).contains(&days) {
        return clock(days * MILLISECONDS_A_DAY);
    }
    let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
    let time = format!(" {hour:02}:{minute:02}:{second:02}");
    format!("{year:04}-{month:02}-{day:02}{}", if days.fract() == 0.0 { "" } else { &time })
}

/// `PT1H10M00S`, as OpenDocument writes times.
fn duration(text: &str) -> Option<String> {
    let (days, time) = text.strip_prefix('P')?.split_once('T')?;
    let mut milliseconds = 0.0;
    for part in days.split_inclusive('D').chain(time.split_inclusive(['H', 'M', 'S'])) {
        let factors = [('D', MILLISECONDS_A_DAY), ('H', 3.6e6), ('M', 6e4), ('S', 1e3)];
        let in_unit =
            |&(sign, factor)| Some(part.strip_suffix::<char>(sign)?.parse::<f64>().ok()? * factor);
        milliseconds += factors.iter().find_map(in_unit)?;
    }
    Some(clock(milliseconds))
}

/// `h:mm:ss`, to the millisecond, which is the finest that a spreadsheet shows.
fn clock(milliseconds: f64) -> String {
    let (sign, all) =
        (if milliseconds < 0.0 { "-" } else { "" }, milliseconds.abs().round() as u64);
    let (seconds, rest) = (all / 1000, all % 1000);
    let decimals = if rest == 0 { String::new() } else { format!(".{rest:03}") };
    format!("{sign}{}:{:02}:{:02}{decimals}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
