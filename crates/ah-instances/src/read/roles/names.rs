//! What the name of a column or a field says about it.

use crate::Unit;

const SIZES: &str = "size sizes weight weights length lengths len volume mass duration kg bytes \
    tokens größe grösse groesse länge laenge gewicht dauer taille longueur poids durée tamaño \
    longitud peso lunghezza";
/// Lists whose length is what people pack.
const SEQUENCES: [&str; 2] = ["input ids", "token ids"];
/// After a word of size, these make it something else, as in "weight unit".
const QUALIFIERS: &str = "unit units uom type class category group code name label date einheit";
const PRICES: &str = "per price cost";
const QUANTITIES: &str = "qty quantity quantities pcs demand anzahl menge stück stueck stückzahl \
    stk quantité quantite qté qte cantidad quantità";
/// These count pieces only alone: "word count" does not.
const COUNTS: &str = "count counts pieces copies";
const BESIDE_COUNTS: &str = "piece part item no number num of";
/// These may count pieces, or anything else.
const DOUBTFUL_COUNTS: &str = "amount number num n times repeat repeats replicas multiplicity";
const LABELS: &str = "number row item instance bin pos unnamed";
/// These make a label of any name that ends with them, as in "order id".
const LABEL_ENDINGS: &str = "id index idx no nr date datum timestamp";
const HEADINGS: &str = "name label title description part file path value width height depth";
/// What people call a piece by, the best first.
const NAMINGS: &str = "path name filename part piece label title mark file key item test \
    description bezeichnung teil nom nombre";
const IDENTIFIERS: &str = "name label title mark part path key ref serial uuid ean isbn inode";
const TOTALS: [&str; 9] =
    ["total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "insgesamt", "totale"];

pub(in crate::read) fn same(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}

/// The words of a name in lower case, whether it is written `file size`, `file_size` or `fileSize`.
pub(super) fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for sign in name.chars().take(200) {
        if last.is_lowercase() && sign.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if sign.is_alphabetic() { sign } else { ' ' });
        last = sign;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

fn is_one_of(list: &str, name: &str) -> bool {
    matches!(&words(name)[..], [word] if is_in(list, word))
}

fn has_one_of(list: &str, name: &str) -> bool {
    words(name).iter().any(|word| is_in(list, word))
}

fn ends_with_one_of(list: &str, name: &str) -> bool {
    words(name).last().is_some_and(|word| is_in(list, word))
}

pub(in crate::read) fn says_size(name: &str) -> bool {
    let is_other = ends_with_one_of(QUALIFIERS, name) || has_one_of(PRICES, name) || is_label(name);
    (has_one_of(SIZES, name) && !is_other)
        || SEQUENCES.contains(&words(name).join(" ").as_str())
        || bare_unit(name).is_some()
}

/// Whether the name says size by a word, and not only by a unit.
pub(in crate::read) fn has_size_word(name: &str) -> bool {
    has_one_of(SIZES, name) && says_size(name)
}

/// Whether the name is one word of size and nothing else.
pub(in crate::read) fn is_size_word(name: &str) -> bool {
    is_in(SIZES, &name.trim().to_lowercase())
}

/// Whether a cell with this text is surely the header of a size column, and no bad size.
pub(in crate::read) fn is_usual_for_size(name: &str) -> bool {
    has_one_of(SIZES, name) || has_one_of("value", name) || says_size(name)
}

pub(in crate::read) fn says_quantity(name: &str) -> bool {
    let is_count = has_one_of(COUNTS, name)
        && words(name).iter().all(|word| is_in(COUNTS, word) || is_in(BESIDE_COUNTS, word));
    let is_other = ends_with_one_of(QUALIFIERS, name) || has_one_of(PRICES, name);
    is_count || (has_one_of(QUANTITIES, name) && !is_other && !has_one_of(SIZES, name))
}

pub(in crate::read) fn may_say_quantity(name: &str) -> bool {
    is_one_of(DOUBTFUL_COUNTS, name)
}

/// Whether the column numbers or dates the rows. pandas gives its index no name.
pub(in crate::read) fn is_label(name: &str) -> bool {
    let name = name.trim();
    let is_id = is_one_of(LABELS, name) || ends_with_one_of(LABEL_ENDINGS, name);
    name.is_empty() || name.ends_with('#') || name == "new_bin" || is_id
}

/// Whether the name ends like "order id".
pub(in crate::read) fn is_id(name: &str) -> bool {
    ends_with_one_of("id no nr pos sku code", name)
}

/// Whether numbers under this name tell rows apart, and measure nothing.
pub(in crate::read) fn is_identifier(name: &str) -> bool {
    let is_unnamed = name.trim().is_empty() || is_one_of("unnamed", name);
    let is_numbered = words(name).len() > 1 && ends_with_one_of("number", name);
    (is_label(name) && !is_unnamed)
        || is_id(name)
        || is_numbered
        || ends_with_one_of(IDENTIFIERS, name)
}

pub(in crate::read) fn is_setting(name: &str) -> bool {
    name.trim_end().ends_with([':', '=']) || has_one_of("kerf stock blade capacity units", name)
}

pub(in crate::read) fn may_number_or_count(name: &str) -> bool {
    name.trim() == "#" || is_one_of("no nr number", name)
}

pub(in crate::read) fn says_unit(name: &str) -> bool {
    has_one_of("unit units uom einheit unité unidad unità", &name.replace("UoM", "uom"))
        && !has_one_of(PRICES, name)
}

/// Whether all words of a name are in a longer one, as "weight" is in "weight unit".
pub(in crate::read) fn is_part_of(name: &str, longer: &str) -> bool {
    let (own, longer) = (words(name), words(longer));
    !own.is_empty() && own.iter().all(|word| longer.contains(word))
}

/// How well a column of this name tells people which piece a row is. Less is better.
pub(in crate::read) fn naming(name: &str) -> Option<usize> {
    let last = words(name).pop()?;
    NAMINGS.split(' ').position(|word| word == last)
}

/// Whether the name is one that columns have, and items do not.
pub(in crate::read) fn is_heading(name: &str) -> bool {
    let name = name.trim().to_lowercase();
    [SIZES, QUANTITIES, COUNTS, LABELS, LABEL_ENDINGS, HEADINGS]
        .iter()
        .any(|list| is_in(list, &name))
}

/// The unit of a column that is named by its unit alone. `h` and `min` say too little.
fn bare_unit(name: &str) -> Option<Unit> {
    let name = name.trim();
    let is_clear = name.len() > 1 && !is_one_of("in min second day days", name);
    Unit::named(name).filter(|_| is_clear && name.starts_with(char::is_alphabetic))
}

/// The unit in a name such as `kg`, `Width (mm)`, `length_m` or `sizeMB`.
pub(in crate::read) fn unit(name: &str) -> Option<Unit> {
    let name = name.trim();
    let in_brackets = || name.strip_suffix([')', ']'])?.rsplit_once(['(', '[']).map(|pair| pair.1);
    let last_word = || name.rsplit_once([' ', '_', '-', '/']).map(|pair| pair.1);
    let last_hump = || name.find(char::is_uppercase).filter(|&at| at > 0).map(|at| &name[at..]);
    let ending = || last_word().or_else(last_hump).filter(|_| !has_one_of(PRICES, name));
    let at_end = |word| bare_unit(word).or_else(|| Unit::named(word).filter(|_| says_size(name)));
    bare_unit(name).or_else(|| Unit::named(in_brackets()?.trim())).or_else(|| at_end(ending()?))
}

/// Whether a cell marks a row of sums.
#[inline]
pub(in crate::read) fn marks_total(cell: &[u8]) -> bool {
    let cell = cell.trim_ascii();
    let word = cell.strip_suffix(b":").unwrap_or(cell).trim_ascii_end();
    // This runs on every cell, and most fail on their last letter.
    word.last().is_some_and(u8::is_ascii_alphabetic)
        && TOTALS.iter().any(|total| word.eq_ignore_ascii_case(total.as_bytes()))
}

/// Whether the word follows a number of pieces, as `pcs` does.
pub(in crate::read) fn is_word_for_pieces(word: &str) -> bool {
    let word = word.trim_matches('.').to_lowercase();
    is_in(QUANTITIES, &word) || is_in("pc piece pieces ea", &word)
}

/// The number in a quantity such as `4 pcs`, `4x` or `×4`.
pub(in crate::read) fn without_pieces(quantity: &str) -> &str {
    let number = quantity.trim_end_matches(|sign: char| sign.is_alphabetic() || sign == '.');
    let counts = number.len() < quantity.len() && is_word_for_pieces(&quantity[number.len()..]);
    (if counts { number } else { quantity }).trim_matches(['x', 'X', '×', ' '])
}

/// Whether the text is such a quantity, and not the number alone.
pub(in crate::read) fn is_marked_count(text: &str) -> bool {
    let number = without_pieces(text);
    number.len() < text.trim().len() && number.parse::<u64>().is_ok()
}
