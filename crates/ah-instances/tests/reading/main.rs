//! Files as people save them.

mod account;
mod columns;
#[cfg(feature = "gzip")]
mod compressed;
mod json;
mod labels;
mod layouts;
mod measures;
mod quick;
mod random;
#[cfg(feature = "workbooks")]
mod workbooks;

use std::{cell::Cell, io::Read};

use ah_instances::{DecimalMark, Format, MAX_RECORD_BYTES, Options, Reader};

/// The sizes, with "|" before each further instance, or the error.
fn read_with(input: impl Read, change: impl FnOnce(&mut Options)) -> String {
    let mut options = Options::default();
    change(&mut options);
    let all = Reader::new(input, &options).and_then(|mut reader| {
        let mut instances = Vec::new();
        while let Some(instance) = reader.next_instance()? {
            let mut words =
                Vec::from_iter(instance.capacity.map(|capacity| format!("{capacity}:")));
            while let Some(size) = reader.next_item()?.filter(|_| words.len() < 1000) {
                drop((reader.row(), reader.size_text()));
                words.push(size.to_string());
            }
            instances.push(words.join(" "));
        }
        Ok(instances.join(" | "))
    });
    all.unwrap_or_else(|error| error.message(flag))
}

/// An option as a command would call it.
fn flag(field: &str, value: Option<&str>) -> String {
    let value = value.map(|value| format!(" {value}")).unwrap_or_default();
    format!("--{}{value}", field.trim_end_matches("_mark"))
}

fn read(text: &str) -> String {
    read_with(text.as_bytes(), |_| {})
}

/// Sets options from a text such as `capacity=6m;column=2`.
fn set(options: &mut Options, settings: &str) {
    for (name, value) in settings.split(';').filter_map(|setting| setting.split_once('=')) {
        match name {
            "capacity" => options.capacity = Some(value.parse().unwrap()),
            "unit" => options.unit = Some(value.parse().unwrap()),
            "column" => options.column = Some(value.into()),
            "quantity" => options.quantity = Some(value.into()),
            "label" => options.labels.push(value.into()),
            "sheet" => options.sheet = Some(value.into()),
            "delimiter" => options.delimiter = value.bytes().next(),
            "decimal" => options.decimal_mark = Some(DecimalMark::Comma),
            "format" => options.format = Format::ALL.iter().copied().find(|it| it.name() == value),
            _ => panic!("no option {name}"),
        }
    }
}

/// The notes of a whole reading, a line each.
fn notes(input: &[u8], settings: &str) -> String {
    let mut options = Options::default();
    set(&mut options, settings);
    let mut reader = Reader::new(input, &options).unwrap();
    while reader.next_instance().unwrap().is_some() {}
    reader.notes().iter().map(|note| note.message(flag) + "\n").collect()
}

/// Each input under its settings gives these sizes, or an error with the text after `!`.
/// After the sizes, `~` and a text demand a note with that text. Otherwise there must be none.
#[track_caller]
fn check<T: AsRef<[u8]>>(cases: &[(T, &str, &str)]) {
    let faults = cases.iter().filter_map(|(input, settings, expected)| {
        let input = input.as_ref();
        let mut found = read_with(input, |options| set(options, settings));
        let (sizes, note) = expected.split_once(" ~").unwrap_or((expected, ""));
        let is_right = match expected.strip_prefix('!') {
            Some(error) => found.starts_with("line ") && found.contains(error),
            None if found != sizes => false,
            None => {
                found = notes(input, settings);
                found.contains(note) && found.is_empty() == note.is_empty()
            }
        };
        let text = String::from_utf8_lossy(&input[..input.len().min(200)]);
        (!is_right).then(|| format!("{text:?} with {settings:?}: {found:?}, not {expected:?}\n"))
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty(), "{faults}");
}

const SAME: [&str; 28] = [
    "0.5 # first\n0.25 # second\n1\n",
    "id size\n1 0.5\n2 0.25\n3 1\n",
    "a,0.5\nb,0.25,fragile\nc,1,x\n",
    "5e-1,\n0.25,\n1,\n",
    "0.5\n0.25\n1\n",
    "0.5 1/4 1",
    "0.5, 0.25, 1\n",
    "0.5,0.25,1",
    "0.5;0.25;1;\n",
    "# my sizes\n\n5e-1\n  .25 # a quarter\n\n+1\n\x1a",
    "My sizes\n0.5 0.25\n1\n",
    "\"0.5\"\n\"0.25\"\n\"1\"\n",
    "size\n0.5\n0.25\n1\n",
    "Größe\n0,5\n0,25\n1\n",
    "Sizes of March\n\nkg\n0,5\n0,25\n1,0\n",
    "a,0.5\nb,0.25\nc,1\n",
    "Name,SIZE\n\"a, b\",0.5\n,\n\"c\nd\", 0.25 \n\ne,1",
    "Stock list,,\n,,\nname,mass,note\na,0.5,\nb,0.25,x;y\nc,1\n",
    "Stock list 2024\nname,mass\na,0.5\nb,0.25\nc,1\n",
    "Year,2024\nname,size\na,0.5\nb,0.25\nc,1\n",
    "sep=;\nname;Größe\nä;0,5\nb;0,25\nc;1\n",
    "name\tmass\na, b\t0,5\nb\t0,25\nc\t1\n",
    "id|size\n1|0.5\n2|0.25\n3|1\n",
    ",size\n0,\"0,5\"\n1,\"0,25\"\n2,1\n",
    "[0.5, \"1/4\",\n 1]\n",
    "[{\"name\": \"]\\\"\", \"kg\": 0.5}, {\"KG\": 0.25, \"name\": [1]}, {\"kg\": 1}]",
    "{\"id\": 7, \"size\": 0.5}\n\n{\"id\": 8, \"size\": \"0.25\"}\n{\"id\": 9, \"size\": 1}\n",
    "{\"mass\": \"0,5\"}\n{\"mass\": \"0,25\"}\n{\"mass\": \"1\"}",
];

#[test]
fn every_layout_in_every_encoding_gives_the_same_sizes() {
    for text in SAME {
        for text in [text.to_owned(), text.replace('\n', "\r\n"), text.replace('\n', "\r")] {
            let marked = format!("\u{feff}{text}");
            let little =
                |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
            let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
            let legacy = encoding_rs::WINDOWS_1252.encode(&text).0.into_owned();
            for bytes in [
                text.clone().into_bytes(),
                little(&text),
                little(&marked),
                marked.clone().into_bytes(),
                big,
                legacy,
            ] {
                assert_eq!(read_with(&bytes[..], |_| {}), "1/2 1/4 1", "{text:?}");
            }
        }
    }
}

#[test]
fn benchmark_layouts_carry_their_capacity() {
    assert_eq!(read("2\n one \n 10.0 2 1\n3.5\n6.5\n two\n 7 1 1\n4\n"), "10: 7/2 13/2 | 7: 4");
    assert_eq!(read("1\n only\n 10 1 1\n4\n"), "10: 4");
    assert_eq!(read("3\r\n10\r\n7\r\n7\r\n2\r\n"), "10: 7 7 2");
    assert_eq!(read("3\n10\n7\t2\n5\t0\n2\t1\n"), "10: 7 7 2");
    assert_eq!(
        read_with(&b"3\n10\n7\n7\n2\n"[..], |options| options.capacity_given = true),
        "3 10 7 7 2"
    );
    assert_eq!(read("1\n1\n1\n"), "1 1 1");
    assert_eq!(read("1,\n1,\n"), "1 1");
}

#[test]
fn no_items_is_no_error() {
    for text in
        ["", "\n\n", "\u{feff}", "size\n", "name,mass\n", "[]", "[ ]\n", "# nothing\n", ",,\n"]
    {
        assert_eq!(read(text), "", "{text:?}");
    }
}

#[test]
fn what_is_ambiguous_names_its_option() {
    let mark = |mark| move |options: &mut Options| options.decimal_mark = Some(mark);
    for text in ["1,234\n", "size\n1,234\n", "a;1,234\n", "a,\"1,234\"\n"] {
        assert!(read(text).contains("--decimal"), "{text:?}: {}", read(text));
        assert_eq!(read_with(text.as_bytes(), mark(DecimalMark::Point)), "1234");
        assert_eq!(read_with(text.as_bytes(), mark(DecimalMark::Comma)), "617/500");
    }
    assert!(read("a;1.234\n").contains("--decimal"));
    assert!(read_with(&b"size\n0,5\n"[..], mark(DecimalMark::Point)).contains("not a number"));
    assert!(
        read_with(&b"10,20\n30,40\n"[..], mark(DecimalMark::Point)).contains("several columns")
    );
    let as_list = |options: &mut Options| {
        (options.format, options.delimiter) = (Some(Format::List), Some(b','))
    };
    assert_eq!(read_with(&b"100,200,300\n"[..], as_list), "100 200 300");
    assert_eq!(
        read_with(&b"1 200\n2 500\n"[..], |options| options.column = Some("1".into())),
        "1200 2500"
    );
    assert!(read("1\n0,5\n").starts_with("line 2: \"0,5\" can be read in more than one way"));
    assert_eq!(read("a;1.234\nb;0,5\nc;1 000\n"), "1234 1/2 1000");
    assert_eq!(read("a,\"1,234\"\nb,\"1,000.5\"\n"), "1234 2001/2");
    for text in
        ["width,height\n3,4\n", "size,weight\n3,4\n", "{\"width\": 3, \"height\": 4}", "x,3,4\n"]
    {
        assert!(read(text).contains("several columns hold numbers"), "{text:?}");
    }
    for (text, column) in [
        ("w,Height\n3,4\n", " HEIGHT"),
        ("3,4\n", "2"),
        ("{\"w\": 3, \"h\": 4}", "h"),
        ("2024,h\n3,4\n", "h"),
    ] {
        assert_eq!(read_with(text.as_bytes(), |options| options.column = Some(column.into())), "4");
    }
    let unknown = read_with(&b"w,h\n3,4\n"[..], |options| options.column = Some("d".into()));
    assert_eq!(unknown, "line 1: there is no column \"d\"; the columns are \"w\", \"h\"");
}

#[test]
fn by_itself_the_library_names_fields_and_no_flags() {
    let error = Reader::new(&b"<w>,h\n3,4\n"[..], &Options::default()).err().unwrap();
    let expected =
        "line 1: several columns hold numbers (\"<w>\", \"h\"); choose one with `column`";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn no_bad_row_is_passed_over() {
    for (text, error) in [
        ("0.5\r\n\r\nabc\r\n", "line 3: size \"abc\": not a number"),
        ("abc\n", "line 1: size \"abc\""),
        ("NaN\n0.5\n", "line 1: size \"NaN\""),
        ("12xy\n0.5\n", "line 1: size \"12xy\""),
        ("0.5\n#N/A\n", "line 2: size \"#N/A\""),
        ("size\noops\n0.5\n", "line 2: size \"oops\""),
        ("name,mass\r\n\r\na,oops\r\nb,1\r\nc,1\r\n", "line 3: size \"oops\""),
        ("name,mass\n\"a\nb\",1\nc,\n", "line 4: size \"\""),
        ("a,\nb,1\nc,1\n", "line 1: size \"\""),
        ("name,mass\na,1\nb,0,5\nc,1\n", "line 3: the row has 3 fields"),
        ("mass,name\n1,a\n1,\"b\n1,c\n", "line 3: a quotation mark is never closed"),
        ("[0.5,\nnull]", "line 2: size \"null\""),
        ("[NaN, 0.5, 1]", "line 1: size \"NaN\""),
        ("// sizes\n[1, 0.5, 1]\n", "line 1: invalid JSON"),
        ("apple 3\npear 4\n", "line 1: found no column"),
        ("{\"w\": 1, \"boxes\": [1]}", "line 1: the field \"boxes\" is a list"),
        ("id,weight\n1,12 stone\n", "line 2: size \"12 stone\""),
        ("{\"id\": 1, \"w\": null}", "line 1: found no column"),
        ("a,1\nb,1\nname,size\nc,1\n", "line 3: size \"size\""),
        ("w h\n40 3\n30 2\n", "line 1: several columns"),
        ("[0.5, 0.25", "line 1: invalid JSON: expected `,` or `]`"),
        ("[0.5,]", "line 1: invalid JSON: expected a value"),
        ("[0.5] 1", "line 1: invalid JSON: expected nothing after"),
        ("{\"kg\": 1}\n{\"g\": 1}", "line 2: size \"\""),
        ("3\n10\n7\n7\n", "line 4: expected more sizes"),
        ("2\n10\n7\n7\n7\n", "line 5: expected nothing after the announced sizes"),
        ("2\n a\n 10 1 1\n4\n", "line 4: expected the name of an instance"),
        ("1\n a\n 0 1 1\n4\n", "line 3: expected a positive capacity"),
        ("\x28\x7f\x2f\x00", "line 1: this is no text file"),
    ] {
        assert!(read(text).starts_with(error), "{text:?}: {}", read(text));
    }
}

#[test]
fn past_a_limit_the_refusal_is_clear() {
    let long = "1".repeat(MAX_RECORD_BYTES + 2);
    for (text, error) in [
        (format!("0.{}", &long[..5000]), "too long"),
        ("1e999999999\n".into(), "too long"),
        (format!("0.5\n{long}{long}{long}"), "line 2: a row or value is longer than the limit"),
        (format!("a,1\n\"{long}"), "line 2: a row or value is longer than the limit"),
        ("[".repeat(100_000), "nest deeper than the limit"),
        ("1\n10\n5 1000000001\n".into(), "a demand of 1000000001 is above the limit"),
    ] {
        assert!(read(&text).contains(error), "{}", read(&text));
    }
}

/// Gives out one line per read, and counts them.
struct Pipe<'a, T>(&'a [T], &'a Cell<usize>);

impl<T: AsRef<[u8]>> Read for Pipe<'_, T> {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        let line = self.1.replace(self.1.get() + 1);
        self.0.get(line).map_or(&[][..], T::as_ref).read(out)
    }
}

#[test]
fn a_live_pipe_is_not_read_ahead() {
    let streams: [(&[&str], usize); 11] = [
        (&["1\n", "0.5\n", "1\n"], 0),
        (&["0.5\r\n", "1/3\r\n", "1\r\n"], 0),
        (&["name,mass\n", "a,1\n", "b,1\n"], 1),
        (&["a;1\r\n", "b;1\r\n"], 0),
        (&["{\"size\": 1}", "\n{\"size\": 1}"], 0),
        (&["[1,", "1,", "1]"], 0),
        (&["{\"input_ids\": [7]}\n", "{\"input_ids\": [8]}\n"], 0),
        (&["{\"size\": 1, \"rank\": 2}\n", "{\"size\": 1, \"rank\": 3}\n"], 0),
        (&["1 a b\n", "1 c\n"], 0),
        (&["1\t\"a\"\n", "1\tb\n"], 0),
        (&["1 kg\n", "1 kg\n"], 0),
    ];
    for (lines, skipped) in streams {
        let reads = Cell::new(0);
        let mut reader = Reader::new(Pipe(lines, &reads), &Options::default()).unwrap();
        reader.next_instance().unwrap();
        for line in skipped..lines.len() {
            assert!(reader.next_item().unwrap().is_some());
            assert_eq!(reads.get(), line + 1, "{lines:?}");
        }
    }
}

#[test]
fn no_encoding_waits_past_a_short_first_line() {
    let labels = "utf-8 latin1 windows-1251 shift_jis euc-jp iso-2022-jp gb18030 big5 euc-kr \
        utf-16le utf-16be";
    for (label, first) in
        labels.split(' ').flat_map(|it| ["1\n", "1\r", "1\r\n", ".5\n"].map(|first| (it, first)))
    {
        let lines = [first, "1\n", "1\n"].map(|line| match label {
            "utf-16le" => line.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            "utf-16be" => line.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => Vec::from(line),
        });
        let (reads, mut options) = (Cell::new(0), Options::default());
        options.encoding = Some(label.into());
        let mut reader = Reader::new(Pipe(&lines, &reads), &options).unwrap();
        for line in 1..=3 {
            assert!(reader.next_item().unwrap().is_some());
            assert_eq!(reads.get(), line, "{first:?} in {label}");
        }
        assert!(reader.next_item().unwrap().is_none());
    }
}
