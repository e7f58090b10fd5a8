//! Layouts that are typed by people, or printed for them.

use ah_instances::{Options, Reader};

use crate::check;

#[test]
fn a_count_may_stand_before_or_after_its_size() {
    for entry in [
        "2 @ 30",
        "2@30",
        "2x 30",
        "2× 30",
        "30 x2",
        "30 X2",
        "30 ×2",
        "30 *2",
        "30 2x",
        "2 pcs 30",
        "2 pcs. @ 30",
        "2 of 30",
        "30 2 pcs",
        "30 x 2 pcs",
        "30 (2)",
        "30 qty 2",
        "2 pieces at 30",
        "legs: 2 @ 30",
        "2 @ 30 2x4 legs",
        "top rail 30 x2",
        "30 x2 # oak",
        "30.0 x 2",
        "2 x 30.0",
    ] {
        check(&[(format!("{entry}\n{entry}\n7\n"), "capacity=99", "30 30 30 30 7")]);
    }
    check(&[
        ("2 @ 30 1/2\"\n1 @ 7' 8\"\n", "capacity=1in", "61/2 61/2 92"),
        ("2 x 80 cm\n1,5m x 2\n60cm×1\n", "capacity=1cm", "80 80 150 150 60"),
        ("2 @ 30\", 1 @ 45\"; 16\"\n", "capacity=96", "30 30 45 16"),
        ("Cut list\n\n7\n2x 30\n", "capacity=99", "7 30 30 ~as a title"),
        ("3 x 8\n", "quantity=1", "8 8 8"),
        ("3 x 2\n5x 1\n", "quantity=2", "3 3 1 1 1 1 1"),
        ("2 @ 30\nabc\n", "", "!line 2: size \"abc\""),
    ]);
}

#[test]
fn where_either_number_may_be_the_count_that_is_said() {
    for text in [
        "3 x 800\n",
        "3x800\n",
        "800*3\n",
        "800 @ 3\n",
        "3 x 800 rail\n2 x 600 post\n",
        "1x 5\n3 × 800\n",
    ] {
        check(&[(text, "capacity=900", "!either number may be the count")]);
    }
    for text in ["2 @ 30 1 @ 45\n", "1x 5\n800 3\n", "1x 5\n800 rail x3\n", "1x 5\n8mm x 6mm\n"] {
        check(&[(text, "capacity=900", "!more numbers than a size and a count")]);
    }
    check(&[
        ("8 rail\n6 post\n4 @ 30 slat\n", "", "8 6 4 ~line 3: \"@ 30 slat\" is read as a name"),
        ("9 x264\n3 notes\n", "", "9 3 ~\"x264\""),
        ("8 rail x3\n6 post\n5 leg\n", "", "8 6 5 ~\"rail x3\""),
        ("8 rail (3 pcs)\n6 post\n5 leg\n", "", "8 6 5 ~\"rail (3 pcs)\""),
        ("4 - 30\"\n2 - 45 1/2\"\n", "", "4 2 ~is read as a name"),
        ("8\tx86\n6\tx64\n", "", "8 6 ~matter: 2;"),
        ("8 top rail 3\n6 post 2\n", "", "8 6 ~\"top rail 3\""),
        ("8 3\n12 2\n6 4\n", "capacity=20", "8 3 12 2 6 4 ~each line has 2 numbers"),
        ("8 2\n12 1\n", "column=1;quantity=2", "8 8 12"),
    ]);
}

#[test]
fn what_only_looks_like_a_count_is_a_name() {
    check(&[
        ("type,length\n2x4,96\n2 x 6 stud,48\n", "", "96 48"),
        ("2 x 4 stud,96\n2 x 6 stud,48\n", "", "96 48"),
        ("Cut list\nsize;wood\n96;2 x 4 stud\n", "", "96 ~as a title"),
        ("3 of 5;96\n4 of 5;48\n", "", "96 48"),
        ("96,2x4\n48,2x6\n", "", "96 48"),
        ("96 2x4 stud\n48 2x6 stud\n", "", "96 48"),
        ("Lumber 2x4\nlength\n96\n48\n", "", "96 48 ~as a title"),
        ("7 x264.mkv\n8 xylophone\n9 @eaDir\n", "", "7 8 9"),
    ]);
}

const LS: &str = "total 12\n\
    -rw-r--r-- 1 pi pi 3000 Mar  4 09:34 a, b.mkv\n\
    -rw-r--r-- 1 pi pi  500 Mar 14  2023 c  d 2.mkv\n";
const S3: &str = "                           PRE old/\n\
    2024-01-15 10:30:00    2.5 MiB a b.mkv\n\
    2024-01-16 11:00:00  512 Bytes in c.mkv\n";
const CLAIMS: &str = "\
    NAME     VOLUME   CAPACITY   ACCESS MODES   AGE\n\
    data 0   pv-1     8Gi        RWO,ROX        old\n\
    logs              512Mi      RWO            new\n";
const DISKS: &str = "\
    Filesystem      Size  Used Avail Use% Mounted on\n\
    /dev/a           50G   20G   28G  42% /\n\
    /dev/b          100G   10G   90G  10% /my disk\n";

#[test]
fn columns_may_be_lined_up_with_spaces() {
    check(&[
        (LS, "column=5", "3000 500"),
        (LS, "", "!several columns hold numbers"),
        ("total 4\n-rw-r--r-- 1 u g 1,5K Mar 14 09:34 a\n", "column=5;capacity=1B", "1536"),
        ("2024-01-15 10:30:00   3000 a b\n2024-01-16 11:00:00    500 c\n", "", "3000 500"),
        (S3, "capacity=1KiB", "2560 1/2 ~\"PRE old/\""),
        (CLAIMS, "capacity=1Mi;column=capacity", "8192 512"),
        (DISKS, "column=used", "20 10"),
        ("Length  Qty\n800     2\n1200    1\n", "", "800 800 1200"),
        ("Length  Qty\n800     2\n1200    1\n", "column=length;quantity=qty", "800 800 1200"),
        ("Length Qty\n  800   2\n 1200   1\n", "", "800 800 1200"),
        ("Length (m)  Qty\n----------  ---\n       1,5    2\n", "capacity=1cm", "150 150"),
        ("Length  Part      Qty\n800     top rail  2\n600     leg       1\n", "", "800 800 600"),
        ("Length  Qty Part\n   800    2 top rail\n   600    1 leg\n", "", "800 800 600"),
        ("Part Length Qty\nleg 48 1/2 in 2\nrail 30 in 1\n", "", "97/2 97/2 30"),
        ("Job 17\nKerf:  3\n\nPart      Length\ntop rail  800\n", "", "800 ~\"Kerf:  3\""),
        ("top rail   800\nleg        600\n", "", "800 600"),
        ("apple 3\npear 4\n", "column=2", "3 4"),
        ("Part  Length\nleg   800\nrail  tbd\npost  600\nslat  500\n", "", "!line 3: size \"tbd\""),
        ("leg   800\nrail  tbd\npost  600\nslat  500\n", "", "!line 2: size \"tbd\""),
        ("part length\nleg 800\nend 700\nshelf 2 800\n", "", "!line 4: the row has 3 fields"),
    ]);
    let mut options = Options::default();
    options.column = Some("5".into());
    let mut reader = Reader::new(LS.as_bytes(), &options).unwrap();
    reader.next_item().unwrap();
    assert_eq!(reader.row().unwrap()[8], "a, b.mkv");
    assert_eq!(reader.header().unwrap().len(), 9);
}

#[test]
fn a_table_may_be_drawn_with_bars() {
    check(&[
        (
            "| Part | Length | Qty |\n|:--|--:|:-:|\n| a \\| b | **8** | 2 |\n| c | 5 | 1 |\n",
            "",
            "8 8 5",
        ),
        ("## Cuts\n\nPart | Length\n--- | ---\na | 8\n", "", "8 ~as a title"),
        ("```\n\x1b[32m| size | qty |\x1b[0m\n|-|-|\n| 8 | 2 |\n```\n", "", "8 8"),
        ("| # | size |\n|---|---|\n| 1 | 8 |\n", "", "8"),
        ("+------+\n| size |\n+------+\n|    8 |\n+------+\n", "", "8"),
        ("┌───┬──────┐\n│ a │ size │\n├───┼──────┤\n│ b │    8 │\n└───┴──────┘\n", "", "8"),
        ("| size |\n|---|\n| 8 |\n\nThat is all.\n", "", "!line 5: size"),
    ]);
}

#[test]
fn settings_may_stand_above_the_header() {
    for top in [
        "Stock length,2400\nKerf,0\n\n",
        "Units,mm\nStock,2400\nKerf,3\nTrim,10\n",
        "Setting,Value\nKerf,3\nTrim,10\n,\n",
    ] {
        check(&[(format!("{top}Length (mm),Qty\n12,2\n"), "", "12 12 ~as a title")]);
    }
    check(&[
        ("Kerf:;3\nTrim:;10\npart;length\na;12\n", "", "12 ~line 2: \"Trim: 10\""),
        ("Stock,2400\nKerf,3\npart,length\na,12\n", "", "12 ~line 2"),
        ("a,1\nb,3\nlength,part\n12,a\n", "", "12 ~line 2"),
        ("a,1\nb,3\ncut,qty\n12,2\n", "", "12 12 ~line 2"),
        ("Kerf,3,\nTrim,10,\npart,length,wood\na,12,oak\n", "", "12 ~line 2"),
        ("part,length\na,1\n\npart,length\nb,2\n", "", "!line 4: size \"length\""),
    ]);
}

#[test]
fn json_rows_may_be_arrays_and_their_list_may_have_any_name() {
    check(&[
        (r#"[["a", 4.5], ["b", 3]]"#, "", "9/2 3"),
        ("[\"a\", 4]\n[\"b\", 3]\n", "", "4 3"),
        (r#"[["size", "qty"], [4, 2]]"#, "", "4 4"),
        (r#"{"capacity": 9, "cuts": [[4, 2], [3, 1]]}"#, "column=1;quantity=2", "9: 4 4 3"),
        ("[[4],]", "", "!expected a value"),
        ("[[4, 2], [3, 1]]", "", "!several columns"),
        (r#"[["a", 4], ["b", 3], ["c", 1, 2]]"#, "", "!the row has 3 fields"),
        (r#"[["a", 4], ["b", 3], 5]"#, "", "!size \"\""),
        (r#"{"Contents": [{"Key": "a", "Size": 3}], "Prefix": ["x"]}"#, "", "3"),
        (r#"{"tests": [{"id": "a", "t": 3}]}"#, "column=t", "3"),
        (r#"{"total_size": 7, "files": [{"size": 3}, {"size": 4}]}"#, "", "3 4 ~\"total_size\""),
        (r#"{"size": 7, "tags": [{"k": "v"}]}"#, "", "7 ~as one item"),
        (r#"{"items": [{"size": 3}], "spares": [{"size": 4}]}"#, "", "3 ~\"spares\""),
        (r#"{"a": [{"size": 3}], "b": [{"size": 4}]}"#, "", "!is a list"),
    ]);
}

#[test]
fn vpsolver_is_read_in_one_dimension() {
    check(&[
        ("1\n100\n2\n50 2\n25 1\n", "", "100: 50 50 25"),
        ("1\n100\n1\n50 2\n", "capacity=100", "1 100 1 50 2 ~--format vbp"),
        ("1\n100\n1\n50 2\n", "capacity=60;format=vbp", "100: 50 50"),
        ("1\n100\n3\n50 2\n25 1\n", "", "!expected more sizes"),
        ("2\n100 80\n1\n50 40 2\n", "", "!expected the dimension 1"),
        ("2\n100 80\n1\n50 40 2\n", "capacity=100", "2 100 80 1 50 40 2 ~--format vbp"),
    ]);
}

#[test]
fn what_is_not_read_is_named() {
    for text in [
        "<?xml version=\"1.0\"?><a t=\"1\"/>",
        "<suite>\n<case time=\"4\"/>\n</suite>\n",
        "<!DOCTYPE html>\n<td>5</td>\n",
    ] {
        check(&[(text, "", "!this is XML")]);
    }
    let locked = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0";
    check(&[(locked, "", "!with a password"), (locked, "format=workbook", "!with a password")]);
    check(&[("<name>,<size>\n<a>,5\n", "", "5")]);
}
