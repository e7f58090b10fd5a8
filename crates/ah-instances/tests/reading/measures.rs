//! Units, mixed numbers and clock times.

use std::iter;

use ah_instances::{Measure, Options, Reader};

use crate::check;

#[test]
fn every_measure_is_exact() {
    for (size, capacity, value) in [
        ("1450 mm", "6m", "29/20"),
        ("1450MM", "1cm", "145"),
        ("1.2e3mm", "1 metre", "6/5"),
        ("1'200 mm", "1m", "6/5"),
        ("1 in", "1mm", "127/5"),
        ("7' 8 5/8\"", "1in", "741/8"),
        ("7'-8⅝″", "1in", "741/8"),
        ("7 ft. 8 in.", "1in", "92"),
        ("7'8''", "16'", "23/3"),
        ("1 yd", "7' 8\"", "36"),
        ("5 lb 4 oz", "1lb", "21/4"),
        ("1 lb", "1kg", "45359237/100000000"),
        ("2 t", "1 g", "2000000"),
        ("3 kB", "1B", "3000"),
        ("3 MiB", "1 kb", "393216/125"),
        ("1.5G", "1M", "1536"),
        ("2Gi", "1G", "2"),
        ("3:45", "1s", "225"),
        ("1:10:00", "1min", "70"),
        ("0:01.25", "1ms", "1250"),
        ("1h30m", "20:00", "5400"),
        ("90 Minutes", "1h", "3/2"),
        ("48-1/2", "96", "97/2"),
        ("48½", "96", "97/2"),
        ("48 ½", "96", "97/2"),
        ("¾", "96", "3/4"),
        ("-2 kg", "1kg", "-2"),
    ] {
        let (settings, quoted) = (format!("capacity={capacity}"), size.replace('"', "\\\""));
        for text in [
            format!("{size}\n"),
            format!("length\n{size}\n"),
            format!("part,length\na,{size}\n"),
            format!("part\tlength\na\t{size}\n"),
            format!("[\"{quoted}\"]"),
        ] {
            check(&[(text, &settings[..], value)]);
        }
    }
}

#[test]
fn what_is_no_measure_is_refused() {
    for text in
        ["7' 8", "8\" 7'", "3:5", "3:60", "1:2:3:4", "1 3/2", "5 mi", "5 Mb", "2 m 3 kg", "1h-"]
    {
        assert!(text.parse::<Measure>().is_err(), "{text}");
    }
    assert!("5 ells".parse::<Measure>().unwrap_err().to_string().contains("\"ells\" is not known"));
    assert!("1,500 m".parse::<Measure>().unwrap_err().to_string().contains("comma"));
}

#[test]
fn a_measure_is_shown_in_its_own_unit() {
    for (text, shown) in [
        ("4.7GB", "4.7 GB"),
        ("1/3 h", "1/3 h"),
        ("7' 6\"", "90 in"),
        ("80:00", "1:20:00"),
        ("0.5", "1/2"),
    ] {
        assert_eq!(text.parse::<Measure>().unwrap().to_string(), shown);
    }
}

#[test]
fn a_bare_capacity_takes_the_only_unit_and_nothing_else_is_guessed() {
    check(&[
        ("5 mm\n0\n6 millimetres\n", "capacity=10", "5 0 6"),
        ("length (mm)\n5\n6 mm\n", "capacity=10", "5 6"),
        (
            "5 mm\n6 cm\n",
            "capacity=10",
            "!line 2: size \"6 cm\": the sizes have more than one unit",
        ),
        ("7' 8\"\n", "capacity=96", "!more than one unit"),
        ("5 mm\n6 kg\n", "capacity=1m", "!\"6 kg\" is a mass, which does not mix with a length"),
        ("900M\n", "capacity=6m", "!does not mix"),
        ("5 mm\n6\n", "capacity=10", "!line 2: size \"6\" has no unit"),
        ("5\n6\n7 mm\n", "capacity=10", "!line 3: size \"7 mm\": it has a unit"),
        ("5\n6\n", "capacity=1m", "!--unit"),
        ("5\n6 cm\n", "capacity=1m;unit=mm", "1/200 3/50"),
        ("1,5 m\n2,5 m\n", "capacity=6m", "!--decimal comma"),
        ("1,5 m\n7' 0,5\"\n", "capacity=1mm;decimal=,", "1500 21463/10"),
    ]);
}

#[test]
fn in_a_list_white_space_is_inside_a_size_only_where_that_is_clear() {
    check(&[
        ("48 1/2\n30\n 47 3/4 # oak\n", "capacity=96", "97/2 30 191/4 ~line 1: \"48 1/2\""),
        ("48 1/2, 47 3/4; 30", "capacity=96", "97/2 191/4 30 ~mixed numbers"),
        ("1 1/2\n", "capacity=1", "1 1/2"),
        ("1 1/2\n", "", "1 1/2"),
        ("1 1/2\n", "capacity=2", "3/2 ~mixed numbers"),
        ("1 1/2\n", "capacity=2;format=list;delimiter= ", "1 1/2"),
        ("48 1/2\n30 17\n", "capacity=96", "48 1/2 30 17 ~two sizes"),
        ("48 1/2\n96 1/2\n", "capacity=96", "!\"96 1/2\" is one size or several"),
        ("48 1/2\n120 1/2\n", "capacity=96", "97/2 241/2 ~mixed numbers"),
        ("5 mm 6mm, 7 cm;8 mm", "capacity=1mm", "5 6 70 8"),
        ("1 200 mm\n", "capacity=1mm", "1200"),
        ("7' 8\", 5' 3\"", "capacity=1in", "92 63"),
        ("7' 8\" 5' 3\"", "capacity=1in", "!is one size or several"),
        ("\"1,2,3\"", "format=list", "1 2 3"),
    ]);
    let late = "0\n".repeat(40_000) + "48 1/2\n";
    assert!(crate::notes(late.as_bytes(), "capacity=96").starts_with("line 40001: \"48 1/2\""));
    check(&[(b"48 \xbd\n47\xbe\n", "capacity=96", "97/2 191/4")]);
}

#[test]
fn metric_measures_may_have_parts_and_m_may_be_minutes() {
    check(&[
        ("2m 40cm\n1m80cm\n3 m 5 cm 5 mm\n", "capacity=1cm", "240 180 611/2"),
        ("part,weight\na,1 kg 250 g\n", "capacity=1g", "1250"),
        ("2m 40cm rail\n1yd 2ft post\n", "capacity=1mm", "2400 1524"),
        ("2m 140cm\n", "capacity=1cm", "200 140"),
        ("2G 40M\n", "capacity=1M", "2048 40"),
        ("1m 80cm\n50cm 2m\n", "capacity=1cm", "180 50 200 ~line 1: \"1m 80cm\""),
        ("1m 80cm 2m\n", "capacity=1cm", "!one size or several"),
        ("5m\n1m30s\n30s\n", "capacity=15min", "5 3/2 1/2"),
        ("duration (m)\n5\n", "capacity=1h", "1/12"),
        ("5 metres\n", "capacity=15min", "!does not mix"),
    ]);
}

#[test]
fn what_contradicts_a_decision_names_both_lines() {
    let far = |first: &str, last: &str| format!("size\n{first}\n{}{last}\n", "0\n".repeat(1200));
    for (text, error, other) in [
        (far("1.234", "2,5"), "line 1203: \"2,5\" has another decimal mark", 2),
        (far("2,5", "0.5"), "line 1203: \"0.5\" has another decimal mark", 2),
        ("a;0.5\nb;1\nc;1.234,5\n".into(), "line 3: \"1.234,5\" has another decimal mark", 1),
        ("size;qty\n0,5;1\n1;2.0\n".into(), "line 3: \"2.0\" has another decimal mark", 2),
        (far("5 mm", "6 cm"), "line 1203: size \"6 cm\": the sizes have more than one", 2),
        (far("5 mm", "6"), "line 1203: size \"6\" has no unit", 2),
        (far("5", "6 kg"), "line 1203: size \"6 kg\": it has a unit", 2),
        ("\n5 mm\n6 kg\n".into(), "line 3: size \"6 kg\" is a mass", 2),
        ("a,size\nb,1\nc,1,2\nd,1\n".into(), "line 3: the row has 3 fields", 1),
    ] {
        let mut reader = Reader::new(text.as_bytes(), &Options::default()).unwrap();
        let found = iter::from_fn(|| reader.next_item().transpose()).find_map(Result::err);
        let found = found.unwrap().to_string();
        assert!(found.starts_with(error) && found.contains(&format!("line {other})")), "{found}");
    }
}
