//! Which column gives each row its unit.

use super::{Column, Content, Ref, column::is_capital, names};

/// The column that a column of units belongs to: the one that its name names; or else the nearest
/// before it that holds numbers, if that is a size too; or else the sizes.
pub(super) fn owner<'c>(units: Ref<'c>, size: Ref<'c>, all: &'c [Column<'c>]) -> Ref<'c> {
    let is_named = |other: &Ref<'c>| {
        other.at != units.at && other.has_any_size() && names::is_part_of(other.name, units.name)
    };
    let before = all[..units.at].iter().rfind(|other| other.has_any_size());
    all.iter().find(is_named).or(before.filter(|other| other.says_size)).unwrap_or(size)
}

/// Whether its cells are units beyond doubt, and agree with any in the name of the sizes.
pub(super) fn are_of(units: Ref<'_>, size: Ref<'_>) -> bool {
    let all: Vec<_> = units.units().collect();
    let agrees = names::unit(size.name).is_none_or(|own| all.iter().all(|it| it.1.is_same(own)));
    // "foot" may be a part, and "in" a direction.
    let is_symbol = |text: &str, symbol| text == symbol && text.len() > 1 && text != "in";
    let is_clear = all.iter().any(|(text, unit)| {
        is_symbol(text, unit.symbol()) || (units.at == size.at + 1 && !is_capital(text))
    });
    let is_meant = match names::says_unit(units.name) {
        true => 2 * all.len() >= units.cells.len(),
        false => {
            is_clear
                && !names::is_identifier(units.name)
                && all.is_sorted_by(|a, b| a.1.kind() == b.1.kind())
        }
    };
    agrees && is_meant && !size.is_mostly_of(Content::List)
}
