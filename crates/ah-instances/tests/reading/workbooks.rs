//! `.xlsx` and `.ods`. The fixtures hold the same sheets, written by openpyxl and by odfpy.

use std::io::{Cursor, Read, Write};

use ah_instances::{MAX_WORKBOOK_BYTES, Options, Reader};
use ah_testkit::seeded;
use proptest::prelude::*;
use zip::{CompressionMethod, ZipArchive, ZipWriter, write::SimpleFileOptions};

use crate::{check, read_with};

const XLSX: &[u8] = include_bytes!("../fixtures/book.xlsx");
const ODS: &[u8] = include_bytes!("../fixtures/book.ods");
const CUTS: &str = "xl/worksheets/sheet2.xml";

/// The workbook with one part changed.
fn changed(book: &[u8], name: &str, change: impl FnOnce(String) -> String) -> Vec<u8> {
    let (mut old, mut text) = (ZipArchive::new(Cursor::new(book)).unwrap(), String::new());
    let mut new = ZipWriter::new(Cursor::new(Vec::new()));
    old.by_name(name).unwrap().read_to_string(&mut text).unwrap();
    let changed = old.index_for_name(name);
    for index in (0..old.len()).filter(|&index| Some(index) != changed) {
        new.raw_copy_file(old.by_index(index).unwrap()).unwrap();
    }
    let text = change(text);
    let quick = SimpleFileOptions::default().compression_level(Some(1));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    new.start_file(name, if text.len() > 1 << 20 { quick } else { stored }).unwrap();
    new.write_all(text.as_bytes()).unwrap();
    new.finish().unwrap().into_inner()
}

#[test]
fn a_sheet_reads_as_it_shows() {
    for book in [XLSX, ODS] {
        check(&[
            (book, "", "1/10 1/10 3/10 1/3 ~\"Cuts\" is read, and not \"Notes\", \"Tracks\";"),
            (book, "sheet=cuts;decimal=,", "1/10 1/10 3/10 1/3 ~line 1: \"Cut list\""),
            (book, "sheet=3;capacity=1s", "225 180003/2 ~matter: \"disc\";"),
            (book, "sheet=Empty", ""),
            (book, "sheet=Parts", "!the sheets are \"Notes\", \"Cuts\""),
            (&book[..book.len() / 2], "", "!cannot read the workbook"),
        ]);
        let mut reader = Reader::new(book, &Options::default()).unwrap();
        reader.next_item().unwrap();
        assert_eq!(reader.header().unwrap(), ["part", "length", "qty", "due"]);
        assert_eq!(reader.row().unwrap(), ["rail", "0.1", "2", "2024-03-01"]);
        assert_eq!(reader.line(), 4);
    }
    check(&[(XLSX, "sheet=Formats;column=w;capacity=1g", "1500 250")]);
    check(&[("1\n", "sheet=1", "!--sheet has no meaning")]);
}

/// A workbook whose second sheet has the header "length", "qty" and then these rows.
fn xlsx(rows: &str) -> Vec<u8> {
    let cell = |name| format!(r#"<c t="inlineStr"><is><t>{name}</t></is></c>"#);
    let header = format!("<row>{}{}</row>", cell("length"), cell("qty"));
    changed(XLSX, CUTS, |_| format!("<worksheet><sheetData>{header}{rows}</sheetData></worksheet>"))
}

/// Likewise, with the header "length". Its elements lack their prefix here.
fn ods(rows: &str) -> Vec<u8> {
    let header = r#"<row><cell office:value-type="string"><text:p>length</text:p></cell></row>"#;
    let rows = format!("{header}{rows}").replace("row>", "table:table-row>");
    let rows = rows.replace("<row", "<table:table-row").replace("cell", "table:table-cell");
    changed(ODS, "content.xml", |_| format!(r#"<table:table table:name="S">{rows}</table:table>"#))
}

#[test]
fn a_formula_needs_a_result_that_is_saved_and_fresh() {
    let (five, one) = ("<c><v>5</v></c>", "<c><v>1</v></c>");
    let saved = xlsx(&format!("<row><c><f>2+3</f><v>5</v></c>{one}</row>"));
    let with = |settings| {
        changed(&saved, "xl/workbook.xml", |it| it.replace("fullCalcOnLoad=\"1\"", settings))
    };
    for formula in
        ["<c><f>A1</f><v/></c>", "<c><f>A1</f></c>", r#"<c t="str"><f t="shared" si="0"/></c>"#]
    {
        check(&[
            (xlsx(&format!("<row>{formula}</row>")), "sheet=2", "!line 2: a formula has no"),
            (xlsx(&format!("<row>{formula}{one}</row>")), "", "!line 2: a formula has no"),
            (xlsx(&format!("<row>{five}{formula}</row>")), "sheet=2", "!line 2: a formula has no"),
        ]);
    }
    check(&[
        (with("fullCalcOnLoad=\"true\""), "sheet=2", "5 ~line 2: the workbook says"),
        (with("calcMode=\"manual\" calcOnSave=\"0\""), "sheet=2", "5 ~stale"),
        (with(""), "sheet=2", "5"),
        (xlsx(&format!("<row>{five}{one}</row>")), "sheet=2", "5"),
        (ods(r#"<row><cell table:formula="of:=2+3"/></row>"#), "", "!line 2: a formula has no"),
        (ods(r#"<row><cell table:formula="of:=2+3" office:value="5"/></row>"#), "", "5"),
    ]);
}

#[test]
fn hidden_rows_count_with_a_warning() {
    let cells = "<c><v>5</v></c><c><v>1</v></c>";
    let in_ods = r#"<row table:visibility="filter" table:number-rows-repeated="2"><cell office:value="5"/></row>"#;
    check(&[
        (
            xlsx(&format!(r#"<row>{cells}</row><row r="7" hidden="1">{cells}</row>"#)),
            "sheet=2",
            "5 5 ~line 7: hidden",
        ),
        (xlsx(&format!(r#"<row hidden="0">{cells}</row><row hidden="1"/>"#)), "sheet=2", "5"),
        (ods(in_ods), "", "5 5 ~line 2: hidden rows are read like the others (2 in all)"),
    ]);
}

#[test]
fn a_number_has_the_unit_that_it_is_shown_with() {
    for format in ["General&quot; kg&quot;", "GENERAL\\ \\k\\g", "0.0&quot;kg&quot;_)"] {
        let book = changed(XLSX, "xl/styles.xml", |xml| {
            let mut codes =
                xml.split("formatCode=\"").skip(1).filter_map(|rest| rest.split('"').next());
            xml.replace(codes.find(|code| code.contains("kg")).unwrap(), format)
        });
        check(&[(book, "sheet=Formats;column=w;capacity=1g", "1500 250")]);
    }
    let shown = r#"<row><cell office:value="1.25"><text:p>1,3 m</text:p></cell></row>"#;
    check(&[(ods(shown), "capacity=1cm", "125")]);
}

#[test]
fn what_cannot_be_read_in_full_is_refused_by_name() {
    let far = |rows, columns| {
        ods(&format!(
            r#"<row table:number-rows-repeated="{rows}"><cell/></row>
            <row><cell table:number-columns-repeated="{columns}"/><cell office:value="5"/></row>"#
        ))
    };
    let mut binary = ZipWriter::new(Cursor::new(Vec::new()));
    binary.start_file("xl/workbook.bin", SimpleFileOptions::default()).unwrap();
    let locked =
        |xml: String| xml.replace("/>", "><manifest:encryption-data/></manifest:file-entry>");
    check(&[
        (far(1_048_575, 1), "", "!1048576 rows"),
        (far(1, 16_384), "", "!16384 columns"),
        (binary.finish().unwrap().into_inner(), "", "!(.xlsb)"),
        (changed(ODS, "META-INF/manifest.xml", locked), "", "!a workbook with a password"),
    ]);
}

#[test]
fn a_small_file_cannot_unpack_to_any_size() {
    let in_ods =
        |old: &str, new: &str| changed(ODS, "content.xml", |xml| xml.replacen(old, new, 1));
    let row = |rows: u64, cell: &str| {
        let row = format!(
            "<table:table-row table:number-rows-repeated=\"{rows}\">{cell}</table:table-row>"
        );
        in_ods("<table:table-row>", &(row + "<table:table-row>"))
    };
    let wide = r#"<table:table-cell office:value="1" table:number-columns-repeated="90"/>"#;
    let long = r#"<table:table-cell office:value-type="string"><text:s text:c="30000"/></table:table-cell>"#;
    let spaces = " ".repeat(MAX_WORKBOOK_BYTES as usize);
    check(&[
        (row(1_000_000, wide), "", "!the limit of 10000000 cells"),
        (row(1_000_000, long), "", "!the limit of 256 MiB"),
        (changed(XLSX, CUTS, |xml| xml.replace("\"E7\"", "\"XFD1048576\"")), "", "!10000000 cells"),
        (changed(XLSX, CUTS, |xml| spaces + &xml), "", "!the limit of 256 MiB"),
    ]);
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_damage_gives_sizes_or_an_error(
        (book, part) in prop::sample::select(vec![(XLSX, CUTS), (XLSX, "xl/styles.xml"), (XLSX, "xl/workbook.xml"), (ODS, "content.xml")]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(vec!["", "0", "-", "e308", "4294967295", "ZZZZZZZ", "<", "\""])), 1..3),
    ) {
        let bytes = changed(book, part, |mut xml| {
            for (at, text) in edits {
                let digits: Vec<_> = xml.match_indices(|sign: char| sign.is_ascii_digit()).map(|found| found.0).collect();
                let at = digits[at.index(digits.len())];
                xml.replace_range(at..=at, text);
            }
            xml
        });
        let outcome = read_with(&bytes[..], |_| {});
        prop_assert!(outcome.starts_with("line ") || outcome.chars().all(|sign| "0123456789/- ".contains(sign)));
    }
}
