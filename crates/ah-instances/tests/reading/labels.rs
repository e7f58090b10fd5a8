//! What a caller needs to group pieces and to show them to people.

use ah_instances::{Options, Reader};

use crate::{check, set};

fn at_first_item<'a>(text: &'a str, settings: &str) -> Reader<'a> {
    let mut options = Options::default();
    set(&mut options, settings);
    let mut reader = Reader::new(text.as_bytes(), &options).unwrap();
    reader.next_instance().unwrap();
    reader.next_item().unwrap().unwrap();
    reader
}

#[test]
fn a_label_has_no_other_role_and_no_note() {
    check(&[
        ("size,length,count\n12,5,2\n", "label=SIZE;label=3", "5"),
        ("size,wood\n5,oak\n", "label=kind", "!the columns are \"size\", \"wood\""),
        ("5\n6\n", "label=kind", "!there is no column \"kind\""),
        ("5\n6\n", "label=kind;format=list", "!there is no column \"kind\""),
    ]);
    let late = "{\"size\": 5, \"a\": 1}\n{\"size\": 6, \"wood\": \"oak\"}";
    assert_eq!(at_first_item(late, "label=wood;label=a").label_columns(), [2, 1]);
}

#[test]
fn a_piece_is_named_by_its_best_column() {
    for (text, settings, column) in [
        ("id,wood,Part name,size\n1,oak,leg,5\n", "", Some(2)),
        ("id,wood,size\n1,oak,5\n", "", Some(1)),
        ("id,wood,size\n1,oak,5\n", "label=wood", Some(0)),
        ("5 a.txt\n", "", Some(1)),
        ("{\"a\": 5, \"b\": 6}", "", Some(0)),
        ("date,size,qty\n2024-01-15,5,1\n", "", None),
        ("5\n", "", None),
    ] {
        assert_eq!(at_first_item(text, settings).name_column(), column, "{text}");
    }
}

#[test]
fn a_size_is_shown_as_written_and_with_its_unit() {
    for (text, settings, shown) in [
        ("7' 4 5/8\"\n", "capacity=16ft", "7' 4 5/8\""),
        ("4.40\n", "capacity=1TB;unit=GB", "4.40 GB"),
        ("part;length (m)\na;1,45\n", "capacity=6000mm", "1,45 m"),
        ("{\"tokens\": [7, 8]}", "", "2"),
    ] {
        assert_eq!(at_first_item(text, settings).size_with_unit(), shown);
    }
}
