//! Which column holds what, and what the reader remarks on in a table.

use crate::check;

#[test]
fn the_winner_is_alone_or_of_the_capacitys_kind_or_named_like_a_size() {
    check(&[
        ("id,w\n1,5\n", "", "5 ~name of the size column"),
        ("order_id,Date,kg\n7,20240115,5\n", "", "5"),
        (",tokens\n0,600\n1,500\n", "", "600 500"),
        ("Unnamed: 0,Part no.,size\n0,17,600\n", "", "600"),
        ("disc,fileSize\n1,5\n", "", "5"),
        (
            "item,weight,value,weight unit,price per kg\na,5,9,kg,3\n",
            "",
            "5 ~\"value\", \"price per kg\"",
        ),
        ("length,weight\n2 m,5 kg\n", "capacity=30kg", "5 ~\"length\""),
        ("length (m),weight_kg\n2,5\n", "capacity=300cm", "200 ~\"weight_kg\""),
        ("length,width\n2 m,5 cm\n", "capacity=6m", "2 ~\"width\""),
        ("length,weight\n2 m,5 kg\n", "capacity=30", "!(\"length\", \"weight\")"),
        ("a,b,c\n1,x,2\n", "", "!(\"a\", \"c\")"),
        ("name,count\na,5\n", "", "5 ~name of the size column"),
        ("length,width\n1450,5 cm\n", "capacity=6m", "1/20 ~\"length\" is not used"),
        ("{\"sku\": \"0012\", \"w\": 5}\n{\"sku\": \"0013\", \"w\": 6}", "", "5 6 ~\"sku\" is not"),
    ]);
}

#[test]
fn an_unreadable_size_is_no_reason_to_pack_another_column() {
    check(&[
        ("part,length,qty\nrail,1450 ells,4\n", "", "!line 2: size \"1450 ells\""),
        ("part,length,rank\nrail,tbd,4\npost,?,3\n", "", "!line 2: size \"tbd\""),
        ("part,length,rank\nrail,,4\n", "", "!line 2: size \"\""),
        ("length,width\ntbd,5 cm\n", "capacity=6m", "!line 2: size \"tbd\""),
        ("{\"size\": null, \"priority\": 2}", "", "!line 1: size \"null\""),
        ("{\"priority\": 2}\n{\"size\": 7, \"priority\": 1}", "", "!line 1: size \"\""),
        ("part,cut\nrail,12 ells\n", "", "!the unit \"ells\" is not known"),
        ("part,cut,kg\nrail,12 ells,4\n", "", "4 ~unknown unit \"ells\""),
        ("12 stone\n9 stone\n", "", "12 9 ~unknown unit \"stone\""),
    ]);
}

#[test]
fn dates_never_compete_and_clock_times_only_with_a_reason() {
    for date in ["2024-01-15", "15.01.2024", "1/15/24", "15 Jan", "2024-01-15T10:00:00"] {
        check(&[(format!("due,kg\n{date},5\n"), "", "5")]);
        check(&[(format!("size,w\n{date},5\n"), "", "5 ~\"size\" is not used")]);
    }
    check(&[
        ("start,w\n9:30,5\n", "capacity=10", "5 ~name of the size column"),
        ("10:30,55\n10:45,6\n", "capacity=100", "55 6"),
        ("disc,time\n1,3:45\n", "capacity=20:00", "225 ~name of the size column"),
        ("disc,length\n1,3:45\n", "capacity=1h", "1/16"),
        ("start,duration\n9:30,3:45\n", "capacity=20:00", "225"),
        ("disc,length\n1,3:45\n", "capacity=80", "!--capacity 80min"),
    ]);
}

#[test]
fn quantities_repeat_their_row() {
    for name in ["qty", "Quantity", "PCS", "count", "demand", "Order Qty.", "Anzahl", "piece_count"]
    {
        check(&[(format!("{name},size\n2,5\n0,x\n1,6\n"), "", "5 5 6")]);
    }
    check(&[
        ("size qty\n40 2\n30 1\n", "", "40 40 30"),
        ("size;qty\n5;2 pcs\n6;2,0\n7;1x\n", "", "5 5 6 6 7"),
        ("size,qty\n5,2\n", "column=size", "5 ~\"qty\" is not used"),
        ("size,qty\n5,2\n", "column=size;quantity=QTY", "5 5"),
        ("rail,1450,2\n", "quantity=3", "1450 1450"),
        ("rail,1450 mm,2\n", "capacity=6m", "29/20 ~column 3 is not used"),
        ("size,amount\n5,2\n", "", "5 ~--quantity"),
        ("size,word count\n5,2\n", "", "5 ~\"word count\""),
        ("[{\"size\": 5}, {\"size\": 6, \"qty\": 2}]", "", "5 6 6"),
        ("size,qty\n5,1\nend,\n", "", "!line 3: size \"end\""),
        ("X,COPIES,NESTING_LENGTH\n5,2,-4\n", "", "5 5 ~NESTING_LENGTH"),
        ("size,qty,pcs\n5,2,3\n", "", "!choose one with --quantity"),
        ("size,qty\n5,2\n", "column=1;quantity=size", "!both"),
        ("5\n6\n", "format=list;quantity=2", "!--quantity has no meaning"),
        ("size;qty\n5;1.000\n", "", "!--decimal"),
    ]);
    for bad in ["1.5", "-1", "", "some", "2 kg", "1000000001"] {
        check(&[(format!("size,qty\n5,1\n6,{bad}\n"), "", "!line 3: quantity")]);
    }
    let late = "{\"size\": 0}\n".repeat(1000) + "{\"size\": 1, \"qty\": 2}";
    check(&[(late, "", "!line 1001: the first objects lack the field \"qty\"")]);
}

#[test]
fn a_size_and_a_name_make_a_line() {
    check(&[
        ("7000 ./annual report.pdf\n4500 ./b,1;2.iso\n30 2020 trip/\"c\n", "", "7000 4500 30"),
        (
            "  12 a.txt\n 700 100m dash.mp4\n   5 in progress\n 717 total\n",
            "",
            "12 700 5 717 ~line 4",
        ),
        ("1,5G ./a\n900M ./b\n512 ./c\n0 ./d\n", "capacity=1M", "1536 900 1/2048 0"),
        ("12 GB films\n500 MB music\n", "capacity=1GB", "12 1/2"),
        ("48 1/2 shelf\n30 door\n", "", "97/2 30"),
        ("size name\n5 a b\n6 c\n", "", "5 6"),
        ("5 a\n6 b\nx c\n", "", "!line 3: size \"x\""),
        ("2 inch pipe,5\n3 inch pipe,6\n", "", "5 6"),
        ("4 1450 rail\n3 2200 post\n", "", "!several columns"),
        ("700 2019\n800 2020\n", "format=listing", "700 800"),
        ("2024 stock\nsize\tname\n5\ta\n6\tb\n", "", "5 6 ~as a title"),
        ("2024 stock\npart,size\n2 inch pipe,5\n3 inch pipe,6\n", "", "5 6 ~as a title"),
        ("0.5 NaN\n", "", "!size \"NaN\""),
    ]);
}

#[test]
fn doubtful_rows_are_named() {
    check(&[
        ("a,b,size\nx,y,5\n,TOTAL:,5\n", "", "5 5 ~line 3 looks like a total"),
        ("{\"a\": 2, \"b\": 3, \"total\": 5}", "", "2 3 5 ~looks like a total"),
        ("title,size\nTotal Recall,5\n", "", "5"),
        ("m,length\noak,60\n\",50\n\",40\n", "", "60 40 ~line 3: a quoted cell"),
        ("m\tlength\n\"a\t50\n12\"\t40\n", "", "40 ~line 2: a quoted cell"),
        ("m,length\n\"oak,\nplaned\",60\n", "", "60"),
        ("2023,2024\n5,6\n7,8\n", "column=2", "2024 6 8 ~header of numbers"),
        ("0,1\n5,9\n7,8\n", "column=2", "1 9 8 ~header of numbers"),
        ("name,2024\na,6\nb,8\n", "", "2024 6 8 ~header of numbers"),
        ("2023,2024\n5,6\n7,8\n", "column=2024", "6 8"),
        (",0\n0,600\n1,500\n", "", "600 500 ~name of the size column"),
        ("1,2\n2,3\n3,9\n", "column=2", "2 3 9"),
        ("Year,2024\nname,length\na,5\n", "", "5 ~as a title"),
    ]);
}

#[test]
fn between_tabs_a_point_may_group_and_a_quote_may_be_text() {
    check(&[
        ("a\t1.250\nb\t980\n", "", "!--decimal"),
        ("a\t1.250 kg\n", "", "!--decimal"),
        ("a\t1.250\nb\t980\n", "decimal=,", "1250 980"),
        ("a\t1.250\nb\t0.5\n", "", "5/4 1/2"),
        ("\"Big box\t5\n\"Small\" box\t6\n", "", "5 6"),
        ("\"a\tb\nc\"\t\"14\"\"\"\nd\t12\"\n", "", "14 12"),
    ]);
}
