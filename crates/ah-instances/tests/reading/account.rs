//! A reading is silent only if nothing in the input is left unexplained.

use ah_testkit::seeded;
use proptest::{prelude::*, sample::select};

use crate::{check, notes, read_with};

#[test]
fn a_column_that_is_no_label_is_named() {
    for (name, cells) in [
        ("No. of bars", ["4", "3", "8"]),
        ("No.", ["4", "3", "8"]),
        ("bars", ["2", "3", "4"]),
        ("bars", ["4", "-", "n/a"]),
        ("bars", ["x4", "x3", ""]),
        ("width", ["9 cm", "9 cm", "7 cm"]),
        ("Enabled", ["TRUE", "FALSE", "TRUE"]),
        ("cut?", ["y", "n", ""]),
        ("done", ["x", "", "x"]),
        ("per", ["m", "kg", "s"]),
    ] {
        let [a, b, c] = cells;
        let text = format!("length,{name}\n7,{a}\n5,{b}\n4,{c}\n");
        check(&[(&text, "", &format!("7 5 4 ~{name:?}")[..]), (&text, "column=length", "7 5 4")]);
    }
    check(&[
        ("length,\n7,4\n5,3\n", "", "7 5 ~matter: 2;"),
        ("length,qty,a,b\n7,1,2,no\n", "", "7 ~matter: \"a\", \"b\" (yes or no);"),
        ("length,qty,a,b\n7,1,2,no\n", "quantity=qty", "7"),
        ("{\"size\": 7}\n{\"size\": 5, \"bars\": 3}", "", "7 5 ~\"bars\""),
        ("{\"size\": 7}\n{\"size\": 5, \"id\": 3, \"a\": \"b\"}", "", "7 5"),
    ]);
}

#[test]
fn a_label_is_text_a_date_an_id_or_an_index() {
    for (name, cells) in [
        ("wood", ["oak", "ash", "7"]),
        ("due", ["2024-01-15", "2024-02-01", ""]),
        ("at", ["9:30", "10:45", "8:00"]),
        ("order id", ["17", "4", "4"]),
        ("Part number", ["17", "4", "4"]),
        ("Mark", ["B", "G", "M"]),
        ("part", ["foot", "yard", "foot"]),
        ("No.", ["10", "20", "25"]),
        ("seq", ["1", "2", "3"]),
    ] {
        let [a, b, c] = cells;
        check(&[
            (format!("{name},length\n{a},7\n{b},5\n{c},4\n"), "capacity=1mm;unit=mm", "7 5 4"),
            (format!("length,{name}\n7,{a}\n5,{b}\n4,{c}\n"), "capacity=1mm;unit=mm", "7 5 4"),
        ]);
    }
}

#[test]
fn a_column_of_units_gives_each_row_its_own() {
    for text in [
        "length,unit\n1.5,m\n90,cm\n",
        "UoM;length\nmetres;1,5\nCM;90\n",
        "length,qty,dim\n1.5,1,m\n90,1,cm\n",
        "a,1.5,m\nb,90,cm\n",
        "length,unit\n1.5,m\n90 cm,\n",
        "length,length unit,colour\n1.5,m,red\n90,cm,red\n",
        "{\"length\": 1.5, \"unit\": \"m\"}\n{\"length\": 90, \"unit\": \"cm\"}",
    ] {
        check(&[(text, "capacity=1cm", "150 90"), (text, "capacity=1cm;unit=mm", "150 90")]);
    }
    check(&[
        ("length,unit\n1.5,m\n90,cm\n", "capacity=200", "!more than one unit"),
        ("length,unit\n5,m\n3,ells\n", "capacity=6m", "!the unit \"ells\" is not known"),
        ("length,unit\n5,m\n3,\n", "capacity=6m", "!line 3: size \"3\" has no unit"),
        ("length (cm),unit\n5,m\n", "capacity=1cm", "5 ~\"unit\" (units)"),
        ("length,weight,unit\n5,2,kg\n", "capacity=1cm;unit=cm;column=length", "5"),
        ("length,unit\n5,pcs\n", "", "5"),
    ]);
}

#[test]
fn a_last_row_that_is_the_sum_of_the_others_is_named() {
    check(&[
        ("part,length\na,0.1\nb,0.2\n,0.3\n", "", "1/10 1/5 3/10 ~line 4 equals the sum"),
        ("length,qty\n4,2\n5,1\n13,1\n", "", "4 4 5 13 ~line 4 equals the sum"),
        ("length,qty\n4,1\n5,1\n9,2\n", "", "4 5 9 9 ~line 4 equals the sum"),
        ("4\n5\n6\n15\n", "capacity=20", "4 5 6 15 ~line 4 equals the sum"),
        ("length,qty\n4,2\n5,1\n9,2\n", "", "4 4 5 9 9"),
        ("length\n4\n0\n4\n", "", "4 0 4"),
        ("4 5 9\n", "", "4 5 9"),
    ]);
    let long = format!("size\n{}15000\n", "3\n".repeat(5000));
    assert!(notes(long.as_bytes(), "").starts_with("line 5002 equals the sum"));
}

#[test]
fn paths_that_contain_one_another_are_named() {
    check(&[
        ("4\tm/a/x\n5\tm/a\n", "", "4 5 ~line 2: \"m/a\" contains \"m/a/x\""),
        ("5 ./\n4 ./a b\n", "", "5 4 ~line 1: \"./\" contains"),
        ("path,size\nC:\\a,5\nC:\\a\\b\\c,4\n", "", "5 4 ~line 2"),
        ("4\tm/a\n5\tm/ab\n7\tm/a.txt\n", "", "4 5 7"),
    ]);
    let files: String = (0..2000).map(|at| format!("3\t./a/{at}.txt\n")).collect();
    assert!(notes((files + "7\t.\n").as_bytes(), "").starts_with("line 2001: \".\" contains"));
}

/// A table in each layout. The first row is the header.
fn laid_out(rows: &[Vec<String>], layout: &str) -> String {
    let lines = |cut: &dyn Fn(&Vec<String>) -> String| rows.iter().map(cut).collect::<Vec<_>>();
    let object = |row: &Vec<String>| {
        let value = |cell: &String| {
            if cell.parse::<f64>().is_ok() { cell.clone() } else { format!("{cell:?}") }
        };
        let fields =
            rows[0].iter().zip(row).map(|(name, cell)| format!("{name:?}: {}", value(cell)));
        format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
    };
    let mut lines = match layout {
        "json" => lines(&object).split_off(1),
        "aligned" => lines(&|row| row.iter().map(|cell| format!("{cell:30}")).collect()),
        "markdown" => lines(&|row| format!("| {} |", row.join(" | "))),
        delimiter => lines(&|row| row.join(delimiter)),
    };
    if layout == "markdown" {
        lines.insert(1, "|---|---|".into());
    }
    lines.join("\n") + "\n"
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_further_column_of_numbers_is_named_or_the_table_refused(
        letters in prop::collection::vec(select(Vec::from_iter('a'..='z')), 4..10),
        pattern in select(vec!["@", "@", "No. of @", "@ each", "Total @", "@ (mm)", "@_2", "@ weight"]),
        rows in prop::collection::vec((500..900_u32, 1..4_u32, 2..40_u32), 1..5),
        (decimals, has_quantity, place) in (select(vec!["", "", ".5"]), any::<bool>(), 0..3_usize),
        layout in select(vec![",", ";", "\t", "|", "json", "aligned", "markdown"]),
    ) {
        let name = pattern.replace('@', &String::from_iter(letters));
        let row = |cells: [String; 3]| cells[..2 + usize::from(has_quantity)].to_vec();
        let mut table = vec![row(["part", "length", "qty"].map(String::from))];
        table.extend(rows.iter().map(|it| row(["top rail".into(), it.0.to_string(), it.1.to_string()])));
        prop_assert_eq!(notes(laid_out(&table, layout).as_bytes(), ""), "");

        let further = rows.iter().map(|row| format!("{}{decimals}", row.2));
        for (row, cell) in table.iter_mut().zip([name.clone()].into_iter().chain(further)) {
            row.insert(place, cell);
        }
        let text = laid_out(&table, layout);
        let outcome = read_with(text.as_bytes(), |_| {});
        let said = if outcome.starts_with("line ") { outcome } else { notes(text.as_bytes(), "") };
        prop_assert!(said.contains(&format!("{name:?}")), "{text}{said}");
    }
}
