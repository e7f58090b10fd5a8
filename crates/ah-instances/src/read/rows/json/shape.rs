//! Telling what a JSON object at the start of an input is: a job, a map of names, or one item.

use ah_core::Fraction;

use super::{
    field::{self, Field},
    scan::{Nesting, next_sign, value_end},
};
use crate::{
    measure::{Measure, is_missing_number, is_size},
    read::{
        Cause, Note, Options, ReadError,
        error::excerpt,
        note::Notes,
        roles::names,
        rows::Form,
        source::{Source, decode, ends_line},
    },
};

const ITEMS: [&str; 9] =
    ["items", "sizes", "weights", "lengths", "pieces", "parts", "cuts", "data", "records"];
const CAPACITIES: [&str; 8] = [
    "capacity",
    "bincapacity",
    "binsize",
    "stocklength",
    "maxweight",
    "maxlength",
    "maxsize",
    "cap",
];
/// No more fields than this are looked at.
const MOST_FIELDS: usize = 10_000;

pub(super) enum Shape {
    /// The first of values that are each an item.
    Item,
    /// Its keys are names, and its values their sizes.
    Map,
    /// The items begin this far ahead, beside a capacity or none.
    Job { start: usize, capacity: Option<Measure> },
}

/// The fields of the object ahead, as far as the limits let one look.
struct Outline {
    /// Each with the distance to its value. Of an array or an object only the bracket is kept.
    fields: Vec<(Field, usize)>,
    /// Those that are lists of objects or of arrays, and whether the first in each names a size.
    tables: Vec<(usize, bool)>,
    /// The distance to the end of the object, unless that is past the limits.
    end: Option<usize>,
}

fn squeezed(name: &str) -> String {
    name.replace(['_', '-', ' '], "").to_lowercase()
}

pub(super) fn names_capacity(name: &str) -> bool {
    CAPACITIES.contains(&squeezed(name).as_str())
}

fn opens(field: &Field, bracket: &str) -> bool {
    field.form == Form::Literal && field.text == bracket
}

fn is_nested(field: &Field) -> bool {
    opens(field, "[") || opens(field, "{")
}

/// It waits for a second value only where the first cannot be answered without.
pub(super) fn find(
    source: &mut Source<'_>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Shape, ReadError> {
    let (line, wanted) = (source.line, options.column.as_deref());
    // The reading of a malformed object says what is wrong with it.
    let Some(outline) = Outline::of(source)? else { return Ok(Shape::Item) };
    if wanted.is_some_and(|wanted| outline.has(|field| names::same(&field.name, wanted))) {
        return Ok(Shape::Item);
    }
    let (items, is_map) = (outline.items(), outline.may_be_map(wanted));
    let doubtful = outline.doubtful_list().filter(|_| wanted.is_none());
    if (items.is_none() && !is_map && doubtful.is_none()) || !outline.is_alone(source)? {
        return Ok(Shape::Item);
    }
    let shape = match (items, doubtful) {
        (Some(start), _) => outline.job(start, notes),
        (None, Some(list)) => Err(Cause::NestedList(excerpt(&list.name))),
        _ if outline.capacity().is_none() => Ok(Shape::Map),
        _ => Err(Cause::Json(
            "a capacity stands among the names; put those in an object \"items\"".into(),
        )),
    };
    shape.map_err(|cause| cause.at(line))
}

/// Whether the array ahead ends with its line, and another has arrived below it.
pub(super) fn has_array_on_each_line(source: &Source<'_>) -> bool {
    let Some(end) = source.ahead().iter().position(|&byte| ends_line(byte)) else { return false };
    let (line, rest) = source.ahead().split_at(end);
    let mut nesting = Nesting::default();
    line.iter().for_each(|&byte| nesting.pass(byte));
    nesting.depth == 0 && rest.trim_ascii_start().starts_with(b"[")
}

fn read_capacity(field: &Field) -> Result<Measure, Cause> {
    let capacity = field.text.parse::<Measure>().ok();
    capacity.filter(|capacity| capacity.value > Fraction::ZERO).ok_or_else(|| {
        Cause::Json(format!("the capacity {:?} is no positive size", excerpt(&field.text)))
    })
}

impl Outline {
    /// `None` if the object is malformed.
    fn of(source: &mut Source<'_>) -> Result<Option<Self>, ReadError> {
        let mut outline = Self { fields: Vec::new(), tables: Vec::new(), end: None };
        match outline.walk(source) {
            Ok(is_sound) => Ok(is_sound.then_some(outline)),
            Err(error) if matches!(*error.cause, Cause::TooLong) => Ok(Some(outline)),
            Err(error) => Err(error),
        }
    }

    fn walk(&mut self, source: &mut Source<'_>) -> Result<bool, ReadError> {
        let mut at = 1;
        while self.fields.len() < MOST_FIELDS {
            let key = next_sign(source, at)?.0;
            let key_end = value_end(source, key)?;
            let name = field::string(&decode(&source.ahead()[key..key_end]));
            let (Ok(name), (colon, Some(b':'))) = (name, next_sign(source, key_end)?) else {
                return Ok(false);
            };
            let (start, first) = next_sign(source, colon + 1)?;
            let is_nested = matches!(first, Some(b'[' | b'{'));
            let kept = if is_nested { start + 1 } else { value_end(source, start)? };
            let Ok(field) = Field::new(name, &decode(&source.ahead()[start..kept])) else {
                return Ok(false);
            };
            self.fields.push((field, start));
            if first == Some(b'[')
                && let (row, Some(b'{' | b'[')) = next_sign(source, start + 1)?
            {
                let (end, mut fields) = (value_end(source, row)?, Vec::new());
                let text = decode(&source.ahead()[row..end]);
                let is_object =
                    text.starts_with('{') && field::read_fields(&text, &mut fields).is_ok();
                self.tables
                    .push((start, is_object && fields.iter().any(|it| names::says_size(&it.name))));
            }
            let end = value_end(source, start)?;
            match next_sign(source, end)? {
                (comma, Some(b',')) => at = comma + 1,
                (last, sign) => {
                    self.end = Some(last + 1);
                    return Ok(sign == Some(b'}'));
                }
            }
        }
        Ok(true)
    }

    fn fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().map(|pair| &pair.0)
    }

    fn has(&self, is_so: impl Fn(&Field) -> bool) -> bool {
        self.fields().any(is_so)
    }

    fn count(&self, is_so: impl Fn(&Field) -> bool) -> usize {
        self.fields().filter(|field| is_so(field)).count()
    }

    /// Whether no value follows. An object past the limits could not be one item anyway.
    fn is_alone(&self, source: &mut Source<'_>) -> Result<bool, ReadError> {
        self.end.map_or(Ok(true), |end| Ok(next_sign(source, end)?.1.is_none()))
    }

    fn capacity(&self) -> Option<&Field> {
        let is_stated = |field: &Field| !is_nested(field) && field.text != "null";
        self.fields().find(|field| names_capacity(&field.name) && is_stated(field))
    }

    /// The distance to the field that is named like the items, or to the only list beside a capacity,
    /// or to the only list of rows. That is none if the object has a size and the rows do not.
    fn items(&self) -> Option<usize> {
        let nested = || self.fields.iter().filter(|pair| is_nested(&pair.0));
        let named = ITEMS.iter().find_map(|name| nested().find(|it| squeezed(&it.0.name) == *name));
        let lists: Vec<_> = nested().filter(|pair| opens(&pair.0, "[")).collect();
        let is_size = |field: &Field| names::says_size(&field.name) && !names_capacity(&field.name);
        let items = match (self.capacity(), &lists[..]) {
            (None, _) => named.filter(|_| !self.has(|field| is_size(field) && !is_nested(field))),
            (Some(_), &[only]) if !self.has(is_size) => named.or(Some(only)),
            _ => named,
        };
        let has_own_size =
            self.has(|field| names::is_usual_for_size(&field.name) && !names_capacity(&field.name));
        let table = match self.tables[..] {
            [(start, has_size)] => (has_size || !has_own_size).then_some(start),
            _ => None,
        };
        items.map(|pair| pair.1).or(table)
    }

    fn job(&self, start: usize, notes: &mut Notes) -> Result<Shape, Cause> {
        let may_matter = |field: &Field| {
            let is_number = is_size(&field.text) && !names::is_label(&field.name);
            (is_number && !names_capacity(&field.name)) || field.name.starts_with("unit")
        };
        let is_other_table = |at| at != start && self.tables.iter().any(|table| table.0 == at);
        for (unused, _) in
            self.fields.iter().filter(|(field, at)| may_matter(field) || is_other_table(*at))
        {
            notes.add_unless_many(Note::UnusedField(excerpt(&unused.name)));
        }
        Ok(Shape::Job { start, capacity: self.capacity().map(read_capacity).transpose()? })
    }

    /// A list that may hold the items, or be one item by its length.
    fn doubtful_list(&self) -> Option<&Field> {
        let list = self.fields().find(|field| opens(field, "["));
        list.filter(|_| !self.has(|field| names::is_usual_for_size(&field.name)))
    }

    /// Whether all values are objects, or most are sizes under keys that columns do not have.
    fn may_be_map(&self, wanted: Option<&str>) -> bool {
        let all = self.fields.len();
        let sizes = self.count(|field| is_size(&field.text));
        let texts = all - sizes - self.count(|field| is_missing_number(&field.text));
        let headings = self.count(|field| names::is_heading(&field.name));
        let holds_sizes = wanted.is_none() && sizes > 1 && 4 * texts <= all && 4 * headings < all;
        holds_sizes || (all > 0 && self.count(|field| opens(field, "{")) == all)
    }
}
