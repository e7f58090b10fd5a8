//! What the fuzzer demands of the readers: no panic, errors that name a line, and the same sizes and
//! notes from the fast paths as from reading item by item.

use std::io::{Cursor, Write};

use ah_instances::{Cause, DecimalMark, Format, Options, Reader, ah_core::Fraction};
use zip::{CompressionMethod, ZipArchive, ZipWriter, write::SimpleFileOptions};

/// A quantity can ask for any number of items.
const MOST_ITEMS: usize = 300;

const XLSX: &[u8] = include_bytes!("../../../crates/ah-instances/tests/fixtures/book.xlsx");
const ODS: &[u8] = include_bytes!("../../../crates/ah-instances/tests/fixtures/book.ods");

/// Reads any file, and returns its sizes and errors. A last byte above 127 chooses the options.
pub fn file(bytes: &[u8]) -> Vec<String> {
    let (bytes, options) = match bytes {
        [rest @ .., choice @ 128..=255] => (rest, options(usize::from(choice - 128))),
        _ => (bytes, Options::default()),
    };
    let slow = read(bytes, &options, 0);
    assert_eq!(read(bytes, &options, 7), slow);
    slow.0
}

/// Reads a workbook in which these bytes are one part, since no change to a zip file would pass its
/// checksums. Their text says which part they are.
pub fn sheet(xml: &[u8]) -> Vec<String> {
    let has = |word: &str| xml.windows(word.len()).any(|window| window == word.as_bytes());
    let (book, name) = match () {
        () if has("table:") => (ODS, "content.xml"),
        () if has("<sheets") => (XLSX, "xl/workbook.xml"),
        () if has("<styleSheet") => (XLSX, "xl/styles.xml"),
        () => (XLSX, "xl/worksheets/sheet2.xml"),
    };
    let with_part = || {
        let (mut old, mut new) =
            (ZipArchive::new(Cursor::new(book))?, ZipWriter::new(Cursor::new(Vec::new())));
        let replaced = old.index_for_name(name);
        for index in (0..old.len()).filter(|&index| Some(index) != replaced) {
            new.raw_copy_file(old.by_index_raw(index)?)?;
        }
        new.start_file(
            name,
            SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
        )?;
        new.write_all(xml)?;
        new.finish()
    };
    read(with_part().expect("the fixture is sound").get_ref(), &Options::default(), 0).0
}

fn options(choice: usize) -> Options {
    let mut options = Options::default();
    options.format = (choice / 8).checked_sub(1).and_then(|at| Format::ALL.get(at)).copied();
    match choice % 8 {
        0 => options.capacity = "96".parse().ok(),
        1 => (options.capacity, options.unit) = ("6m".parse().ok(), "mm".parse().ok()),
        2 => {
            (options.capacity, options.decimal_mark) = ("1h".parse().ok(), Some(DecimalMark::Comma))
        }
        3 => options.column = Some("2".into()),
        4 => options.quantity = Some("1".into()),
        5 => options.labels = vec!["name".into()],
        6 => options.delimiter = Some(b' '),
        _ => options.encoding = Some("shift_jis".into()),
    }
    options
}

/// The sizes and errors; and the notes, if it has come to an end. Decimals come `batch` at a time.
fn read(bytes: &[u8], options: &Options, batch: usize) -> (Vec<String>, Vec<String>) {
    let mut reader = match Reader::new(bytes, options) {
        Ok(reader) => reader,
        Err(error) => return (vec![error.to_string()], Vec::new()),
    };
    let (mut steps, mut sizes) = (Vec::new(), vec![0; batch]);
    let mut goes_on = matches!(reader.next_instance(), Ok(Some(_)));
    while goes_on && steps.len() < MOST_ITEMS {
        let count = reader.next_decimals(2, u64::MAX, &mut sizes);
        steps.extend(
            sizes[..count]
                .iter()
                .filter_map(|&size| Fraction::new(size, 100))
                .map(|it| it.to_string()),
        );
        match reader.next_item() {
            Ok(Some(size)) => steps.push(size.to_string()),
            Ok(None) => goes_on = matches!(reader.next_instance(), Ok(Some(_))),
            Err(error) => {
                assert!(error.line > 0, "{error}");
                goes_on = matches!(*error.cause, Cause::Size { .. });
                steps.push(error.to_string());
            }
        }
        drop((reader.row(), reader.row_as_written(), reader.size_with_unit()));
    }
    steps.truncate(MOST_ITEMS);
    let notes = reader
        .notes()
        .iter()
        .filter(|_| steps.len() < MOST_ITEMS)
        .map(ToString::to_string)
        .collect();
    (steps, notes)
}

#[test]
fn both_targets_reach_the_items() {
    assert_eq!(file(b"a,b\n1,5\n2,6\n\x83"), ["5", "6"]);
    assert_eq!(
        sheet(b"<worksheet><sheetData><row><c><v>5</v></c></row></sheetData></worksheet>"),
        ["5"]
    );
    let cell = r#"<table:table-row><table:table-cell office:value="6"/></table:table-row>"#;
    assert_eq!(
        sheet(format!(r#"<table:table table:name="S">{cell}</table:table>"#).as_bytes()),
        ["6"]
    );
}
