//! The fast paths, held against reading item by item.

use std::{cell::Cell, io::Read};

use ah_instances::{Cause, Options, Reader, ah_core::Fraction};
use ah_testkit::seeded;
use proptest::{prelude::*, sample::select};

use crate::set;

/// The start, a row, what stands between rows, and the end. S is a size, Q a quantity and N a name.
const LAYOUTS: &[[&str; 4]] = &[
    ["", "S", "\n", "\n"],
    ["", "S S", "\n", ""],
    ["", "S", " ; ", "\n"],
    ["12\n2000\n", "S", "\n", "\n"],
    ["12\n2000\n", "S Q", "\n", "\n"],
    ["1\n a\n 2000 12 1\n", "S", "\n", "\n"],
    ["size\n", "S", "\n", "\n"],
    ["name,size\n", "N,S", "\n", "\n"],
    ["", "S;N", "\n\n", ""],
    ["size;qty;name\n", "S;Q;\"N\"", "\n", "\n"],
    ["size,unit,name\n", "S,kg,N", "\n", "\n"],
    ["", r#"{"size": S, "unit": "kg"}"#, "\n", "\n"],
    ["size;unit\n1;kg\n1;g\n", "S;kg", "\n", "\n"],
    ["name\tsize\tqty\n", "N\t\"S\"\tQ", "\n", "\n"],
    ["", r#"{"id": Q, "name": "N", "size": S}"#, "\n", "\n"],
    ["", r#"{"size":S,"qty":Q,"x":null}"#, "\n", ""],
    ["[", "{\n \"size\": S,\n \"N\": true\n}", ",\n", "]"],
    ["{\"items\": [", "S", ", ", "]}"],
];
const ODD_SIZES: &str = "1.234|1,234|0,5|007|1.|.5|1e2|-1|1/2|48 1/2|5 kg|300 kg|1.2.3||x|0|2.50|\
    12.000|18446744073709551616|0.00000000000000000001|1 200| 7";
const NAMES: &str = "a|b c|é|Total| sum: |a,b|a;b|a\tb|\"|\"\"|\\\"|\\u00e9|Total\\n|\\x|a\nb|";

fn row() -> impl Strategy<Value = [String; 3]> {
    let one_of = |all: &'static str| select(Vec::from_iter(all.split('|'))).prop_map(String::from);
    let size = prop_oneof![
        3 => (0..3000_u32).prop_map(|size| size.to_string()),
        8 => (0..12, 0..1000, 1..5_usize).prop_map(|(a, b, places)| format!("{a}M{b:0places$}")),
        1 => one_of(ODD_SIZES),
    ];
    let quantity = prop_oneof![20 => one_of("1|2|11"), 1 => one_of("0|02|2.0|x||1.000")];
    (size, quantity, prop_oneof![4 => one_of("a"), 1 => one_of(NAMES)]).prop_map(Into::into)
}

/// Gives out so many bytes at a time, and counts the calls.
struct Chunks<'a>(&'a [u8], usize, &'a Cell<usize>);

impl Read for Chunks<'_> {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        self.2.set(self.2.get() + 1);
        self.0.read(&mut out[..self.1])
    }
}

/// Each size or error, with the reader's state after it where that is known; and how many came fast.
fn trace(
    (bytes, chunk): (&[u8], usize),
    settings: &str,
    (places, most, batch): (u8, u64, usize),
) -> (Vec<(String, Option<String>)>, usize) {
    let (mut options, reads) = (Options::default(), Cell::new(0));
    set(&mut options, settings);
    let (mut steps, mut fast, mut sizes) = (Vec::new(), 0, vec![0; batch]);
    let Ok(mut reader) = Reader::new(Chunks(bytes, chunk, &reads), &options) else {
        return (steps, fast);
    };
    let state = |it: &Reader<'_>| {
        let row = it.size_column().map(|_| it.row().ok());
        Some(format!("{:?}", (it.line(), it.repeats(), it.notes(), row, it.object())))
    };
    let mut goes_on = reader.next_instance().is_ok();
    while goes_on && steps.len() < 5000 {
        let before = reads.get();
        let count = reader.next_decimals(places, most, &mut sizes);
        assert_eq!(reads.get(), before);
        for (at, &size) in sizes[..count].iter().enumerate() {
            assert!(size <= most);
            let size = Fraction::new(size, 10_u64.pow(places.into())).unwrap();
            steps.push((size.to_string(), state(&reader).filter(|_| at + 1 == count)));
        }
        fast += count;
        let (step, more) = match reader.next_item() {
            Ok(size) => (size.as_ref().map_or("end".into(), ToString::to_string), size.is_some()),
            Err(error) => (error.to_string(), matches!(*error.cause, Cause::Size { .. })),
        };
        steps.push((step, state(&reader)));
        goes_on = more;
    }
    (steps, fast)
}

fn text([start, row, between, end]: [&str; 4], rows: &[[String; 3]], mark: &str) -> String {
    let fill = |[size, quantity, name]: &[String; 3]| {
        row.replace('S', &size.replace('M', mark)).replace('Q', quantity).replace('N', name)
    };
    format!("{start}{}{end}", rows.iter().map(fill).collect::<Vec<_>>().join(between))
}

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn decimals_come_with_the_values_lines_notes_and_errors_of_single_items(
        layout in select(LAYOUTS),
        rows in prop::collection::vec(row(), 12),
        (mark, line_end) in (select(vec![".", ".", ","]), select(vec!["\n", "\n", "\r\n", "\r"])),
        damage in prop::option::weighted(0.2, (any::<prop::sample::Index>(), select(b"\n\t \",}\xe9\x1a".to_vec()))),
        chunk in select(vec![7, 60, 4000, 4000]),
        settings in select(vec!["", "", "capacity=100", "decimal=,", "unit=kg", "capacity=9kg;unit=g", "format=list"]),
        (places, most, batch) in (0..5_u8, select(vec![5000, u64::MAX]), 1..30_usize),
    ) {
        let mut bytes = text(layout, &rows, mark).replace('\n', line_end).into_bytes();
        if let Some((at, byte)) = damage {
            bytes.insert(at.index(bytes.len()), byte);
        }
        let (slow, _) = trace((&bytes, chunk), settings, (0, 0, 0));
        let (fast, _) = trace((&bytes, chunk), settings, (places, most, batch));
        for (fast, slow) in fast.iter().zip(&slow) {
            prop_assert!(fast.0 == slow.0 && (fast.1.is_none() || fast.1 == slow.1), "{fast:?}, not {slow:?}");
        }
        prop_assert_eq!(fast.len().min(5000), slow.len());
    }
}

#[test]
fn every_plain_layout_takes_the_fast_path() {
    let rows = vec![["0M137", "3", "é"].map(String::from); 12];
    for &layout in LAYOUTS {
        let input = text(layout, &rows, ".");
        let settings = match layout {
            ["12\n2000\n", "S", ..] => "format=bpp",
            ["12\n2000\n", ..] => "format=csp",
            ["size;unit\n1;kg\n1;g\n", ..] => "capacity=9kg",
            _ => "",
        };
        let (steps, fast) = trace((input.as_bytes(), 4000), settings, (3, 1000, 100));
        assert!(steps.len() > 12 && 2 * fast > steps.len(), "{layout:?}: {fast} of {steps:?}");
    }
}
