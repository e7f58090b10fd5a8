//! The one rule for which column holds the sizes, and which the quantities and the units.

mod column;
pub(super) mod names;
mod top;
mod units;

pub(super) use column::{Column, Content};
pub(super) use top::{Sample, Top};

use super::{
    Cause, Note, Options, account, guesses,
    note::{Notes, listed},
    rows::{Form, Row},
};
use crate::measure::{Kind, Unit, is_meant_as_size};

pub(super) struct Roles {
    pub size: usize,
    pub quantity: Option<usize>,
    /// The column that gives each row its unit.
    pub unit: Option<usize>,
    /// The columns that the caller uses as labels.
    pub labels: Vec<usize>,
    /// The column that best names a piece.
    pub name: Option<usize>,
    /// Whether the size is the length of a list.
    pub counts_lists: bool,
    /// Whether a column named like a quantity would have been used.
    pub expects_quantity: bool,
}

/// The roles in a table with these first rows of data, for a capacity in this unit.
pub(super) fn assign(
    top: &Top,
    data: &[Row],
    options: &Options,
    unit: Option<Unit>,
    notes: &mut Notes,
) -> Result<Roles, Cause> {
    let columns = Column::all(top, data);
    let named_quantity =
        options.quantity.as_deref().map(|name| called(&columns, name)).transpose()?;
    let labels = options.labels.iter().map(|name| Ok(called(&columns, name)?.at));
    let labels = labels.collect::<Result<Vec<_>, Cause>>()?;
    let free: Vec<_> = columns.iter().filter(|column| !labels.contains(&column.at)).collect();
    let size = match &options.column {
        Some(name) => called(&columns, name)?,
        None => size_among(
            &those(&free, |other| !is(named_quantity, other)),
            data,
            unit.map(Unit::kind),
        )?,
    };
    if is(named_quantity, size) {
        return Err(Cause::SameColumn(size.title()));
    }
    let others = those(&free, |other| other.at != size.at);
    let expects_quantity = options.column.is_none();
    let quantity = match named_quantity {
        None if expects_quantity => quantity_among(&others)?,
        named => named,
    };
    let counts_lists = size.is_mostly_of(Content::List);
    if counts_lists && options.column.is_none() && !size.says_size {
        notes.add(Note::ListLength(size.title()));
    }
    if top.names.is_none() && top::looks_like_header(data, size.at) {
        notes.add(Note::NumericHeader { line: data[0].line });
    }
    let is_own = |column: Ref<'_>| units::owner(column, size, &columns).at == size.at;
    let unit = columns
        .iter()
        .find(|it| it.at != size.at && it.has_units() && units::are_of(it, size) && is_own(it));
    let rest = those(&others, |other| {
        !is(quantity, other) && !is(unit, other) && (!other.has_units() || is_own(other))
    });
    account::columns::remark(&rest, size, quantity.is_some(), options, notes);
    let (quantity, name) = (quantity.map(|it| it.at), name_among(&rest));
    Ok(Roles {
        size: size.at,
        quantity,
        unit: unit.map(|it| it.at),
        labels,
        name,
        counts_lists,
        expects_quantity,
    })
}

type Ref<'c> = &'c Column<'c>;

fn is(chosen: Option<Ref<'_>>, column: Ref<'_>) -> bool {
    chosen.is_some_and(|chosen| chosen.at == column.at)
}

fn those<'c>(columns: &[Ref<'c>], is_so: impl Fn(Ref<'c>) -> bool) -> Vec<Ref<'c>> {
    columns.iter().copied().filter(|column| is_so(column)).collect()
}

fn only<'c>(columns: &[Ref<'c>]) -> Option<Ref<'c>> {
    if let [only] = columns { Some(only) } else { None }
}

fn titles(columns: &[Ref<'_>]) -> String {
    listed(columns.iter().map(|column| column.title()))
}

/// The column that an option names, by its position from 1 or in any letter case.
fn called<'c>(columns: &'c [Column<'c>], wanted: &str) -> Result<Ref<'c>, Cause> {
    let all: Vec<_> = columns.iter().collect();
    let position = wanted.trim().parse::<usize>().ok();
    let by_position = position.and_then(|position| columns.get(position.checked_sub(1)?));
    match (by_position, &those(&all, |column| names::same(column.name, wanted))[..]) {
        (Some(column), _) | (_, &[column]) => Ok(column),
        (_, []) => Err(Cause::UnknownColumn { wanted: wanted.into(), present: titles(&all) }),
        (_, several) => Err(Cause::AmbiguousColumn(listed(several.iter().map(|it| it.at + 1)))),
    }
}

fn size_among<'c>(columns: &[Ref<'c>], data: &[Row], kind: Option<Kind>) -> Result<Ref<'c>, Cause> {
    match (columns, data) {
        // With nothing below it, a lone word is a bad size unless it names one.
        ([only], []) if !names::is_usual_for_size(only.name) => return Err(Cause::NoNumbers),
        ([only], _) => return Ok(only),
        _ => {}
    }
    let rivals = competitors(columns, kind);
    if rivals.is_empty() {
        // Let the first bad size speak for itself.
        let is_bad = |column: Ref<'_>, row: &Row| {
            row.form(column.at) == Form::Text && is_meant_as_size(row.cell(column.at))
        };
        let speaks = |column: Ref<'_>| {
            data.first().is_none_or(|row| !column.is_label && is_bad(column, row))
        };
        let unknown = || columns.iter().copied().find(|column| column.unknown_unit().is_some());
        return columns
            .iter()
            .copied()
            .find(|column| speaks(column))
            .or_else(unknown)
            .ok_or(Cause::NoNumbers);
    }
    let of_kind = those(&rivals, |column| kind.is_some_and(|kind| column.has_kind(kind)));
    let rivals = Rivals { all: rivals, of_kind };
    let winner = guesses::first(&guesses::size(), &rivals);
    let winner = rivals.all.iter().find(|column| Some(column.at) == winner);
    winner.copied().ok_or_else(|| Cause::AmbiguousColumn(titles(&rivals.all)))
}

/// The columns that could hold the sizes.
fn competitors<'c>(columns: &[Ref<'c>], kind: Option<Kind>) -> Vec<Ref<'c>> {
    let holds_sizes = |content| match content {
        Content::Clock => kind == Some(Kind::Time),
        Content::Date | Content::UnknownUnit | Content::Text | Content::Name => false,
        _ => true,
    };
    let rivals = those(columns, |column| {
        let is_excluded = column.is_label || column.is_mostly_of(Content::Date);
        !is_excluded && (column.says_size || column.is_mostly(holds_sizes))
    });
    // Each of these competes only where nothing else does.
    let is_quantity = |column: Ref<'_>| names::says_quantity(column.name);
    let is_usual = |column: Ref<'_>| names::is_usual_for_size(column.name);
    let is_code = |column: Ref<'_>| !is_usual(column) && column.is_mostly_of(Content::QuotedNumber);
    let has_usual = rivals.iter().any(|column| is_usual(column));
    let is_other_list =
        |column: Ref<'_>| has_usual && !is_usual(column) && column.is_mostly_of(Content::List);
    let is_negative = |column: Ref<'_>| {
        let mut cells = column.cells.iter();
        // Such as an overlap. Under a plain name like "Length (mm)" they are rather bad sizes.
        let is_qualified =
            names::words(column.name).len() > 1 && names::unit(column.name).is_none();
        is_qualified && cells.len() > 0 && cells.all(|cell| cell.0.starts_with('-'))
    };
    without(without(without(without(rivals, is_quantity), is_other_list), is_code), is_negative)
}

/// The columns that are not so, or all if all are.
fn without<'c>(columns: Vec<Ref<'c>>, is_so: impl Fn(Ref<'c>) -> bool) -> Vec<Ref<'c>> {
    let rest = those(&columns, |column| !is_so(column));
    if rest.is_empty() { columns } else { rest }
}

/// The competitors, and those of them with the capacity's kind of unit.
pub(super) struct Rivals<'c> {
    all: Vec<Ref<'c>>,
    of_kind: Vec<Ref<'c>>,
}

impl Rivals<'_> {
    pub fn alone(&self) -> Option<usize> {
        Some(only(&self.all)?.at)
    }

    /// A size that cannot be read may be of any kind, and is no reason to pack another column.
    pub fn of_kind(&self) -> Option<usize> {
        let is_unreadable = self.all.iter().any(|it| it.says_size && !it.has_any_size());
        Some(only(&self.of_kind).filter(|_| !is_unreadable)?.at)
    }

    pub fn named_of_kind(&self) -> Option<usize> {
        only_named(&self.of_kind)
    }

    pub fn named(&self) -> Option<usize> {
        only_named(&self.all)
    }
}

/// A stated length goes before the list that has it.
fn only_named(columns: &[Ref<'_>]) -> Option<usize> {
    let named = those(columns, |column| column.says_size);
    Some(only(&without(named, |column| column.is_mostly_of(Content::List)))?.at)
}

fn quantity_among<'c>(columns: &[Ref<'c>]) -> Result<Option<Ref<'c>>, Cause> {
    match &those(columns, |column| names::says_quantity(column.name))[..] {
        several @ [_, _, ..] => Err(Cause::AmbiguousQuantity(titles(several))),
        at_most_one => Ok(only(at_most_one)),
    }
}

/// Text under a name such as "part"; or else any column so named; or else any text; or else an id.
fn name_among(columns: &[Ref<'_>]) -> Option<usize> {
    let rank = |column: Ref<'_>| {
        let (naming, is_text) = (
            names::naming(column.name),
            column.is_mostly(|it| matches!(it, Content::Text | Content::Name))
                && !account::columns::is_switch(column),
        );
        let is_id = names::is_id(column.name) && column.is_mostly(|it| it != Content::Date);
        (naming.is_some() || is_text || is_id).then_some((
            naming.is_none(),
            !is_text,
            naming,
            !is_id,
            column.at,
        ))
    };
    columns.iter().filter_map(|column| rank(column)).min().map(|rank| rank.4)
}
