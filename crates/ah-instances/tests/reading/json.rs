//! The shapes of JSON.

use ah_instances::{MAX_RECORD_BYTES, Options, Reader};

use crate::check;

#[test]
fn an_object_may_hold_the_items_and_their_capacity() {
    check(&[
        (r#"{"capacity": 10, "items": [6, "1/2"]}"#, "", "10: 6 1/2"),
        (r#"{"Items": [{"length": 6, "qty": 2}], "name": "a", "Capacity": 10}"#, "", "10: 6 6"),
        (r#"{"bin_capacity": "6 m", "weights": ["50 cm"]}"#, "", "6: 1/2"),
        (r#"{"capacity": "6 m", "items": ["50 cm"]}"#, "capacity=1mm", "6000: 500"),
        (r#"{"capacity": 10, "boxes": [6]}"#, "", "10: 6"),
        (r#"{"capacity": 10, "items": {"a": 6, "b": 5}}"#, "", "10: 6 5"),
        (r#"{"capacity": 10, "items": [{"w": 6, "h": 5}]}"#, "column=h", "10: 5"),
        (r#"{"capacity": 10, "items": []}"#, "", "10:"),
        (r#"{"items": [6, 5]}"#, "", "6 5"),
        (r#"{"capacity": 10, "kerf": 1, "items": [6]}"#, "", "10: 6 ~\"kerf\""),
        (r#"{"capacity": 0, "items": [6]}"#, "", "!no positive size"),
        (r#"{"capacity": 9, "items": [6]"#, "", "!invalid JSON"),
        (r#"{"capacity": 9, "items": [6]} {"capacity": 9, "items": [6]}"#, "", "!several columns"),
    ]);
}

#[test]
fn a_job_past_the_limit_on_a_value_is_streamed() {
    let items = format!("1,{}", " ".repeat(1 << 16)).repeat(MAX_RECORD_BYTES / (1 << 16) + 9) + "1";
    let sizes = vec!["1"; 266].join(" ");
    let late = format!("{{\"items\": [{items}], \"capacity\": 9}}");
    check(&[
        (&format!("{{\"capacity\": 9, \"items\": [{items}]}}"), "", &format!("9: {sizes}")),
        (&late, "", "!the capacity must come before"),
        (&late, "capacity=9", &sizes),
    ]);
}

#[test]
fn an_object_may_map_names_to_sizes() {
    check(&[
        (r#"{"apple": 6, "2024": "1/2", "size.txt": 4}"#, "", "6 1/2 4"),
        (r#"{"1": 6, "2": 5}"#, "", "6 5"),
        (r#"{"a": "1 GB", "b": "5 MB"}"#, "capacity=1MB", "1000 5"),
        (r#"{"a": {"size": 6, "qty": 2}, "b": {"size": 5}}"#, "", "6 6 5"),
        (r#"{"w": 6, "note": null}"#, "", "6 ~json-map"),
        (r#"{"at": "10:30", "note": "x", "w": 6}"#, "", "6"),
        ("{\"a\": 6, \"c\": 5,\n\"b\": null}", "", "!line 2: size \"null\""),
        (r#"{"a": 6, "b": 5}"#, "column=b", "5"),
        (r#"{"a": 6, "b": 5} {"a": 6, "b": 5}"#, "", "!several columns"),
        (r#"{"apple": 6, "mass": 5}"#, "", "5 ~json-map"),
        (r#"{"apple": 6, "mass": 5}"#, "format=json-map", "6 5"),
        (r#"{"capacity": 9, "a": 6, "b": 5}"#, "", "!a capacity stands among the names"),
    ]);
}

#[test]
fn the_length_of_a_list_is_a_size() {
    check(&[
        (
            r#"{"input_ids": [1, 2, 3], "attention_mask": [1, 1, 1], "rank": 9}"#,
            "format=jsonl",
            "3 ~matter: \"rank\";",
        ),
        (r#"{"tokens": ["a,b", "]"]} {"tokens": [ ]}"#, "", "2 0"),
        (r#"{"ids": [{"a": 1, "b": 2}]} {"ids": [1, 2]}"#, "", "1 2 ~length of the list"),
        (r#"{"input_ids": [1, 2], "length": 7}"#, "", "7"),
        (r#"{"size": 7, "items": [1, 2]} {"size": 5, "items": []}"#, "", "7 5"),
        (r#"{"value": 7, "tags": [1, 2]}"#, "format=jsonl", "7"),
        (r#"{"a": [1], "b": [1, 2]}"#, "column=b", "2"),
        (r#"{"input_ids": [[1, 2, 3]]}"#, "", "!size \"[[1, 2, 3]]\""),
        ("{\"size\": 1}\n{\"size\": 1}\n{\"size\": [1, 2]}", "", "!line 3: size"),
        ("[1, [2, 3]]", "", "!size \"[2, 3]\""),
    ]);
}

#[test]
fn odd_names_do_not_end_the_run() {
    check(&[(b"[{\"name\": \"\xe1\xe0\", \"size\": 6}]", "", "6 ~--encoding")]);
    let text = r#"{"n\ud800": "caf\udce9 \ud83d\ude00", "size": 6}"#;
    let mut reader = Reader::new(text.as_bytes(), &Options::default()).unwrap();
    assert_eq!(reader.next_item().unwrap().unwrap().to_string(), "6");
    assert_eq!(reader.row().unwrap(), ["caf\u{fffd} 😀", "6"]);
    assert_eq!(reader.object(), Some(text));
}

#[test]
fn an_object_that_is_handed_out_is_valid_json() {
    let places = [
        r#"{"size": 1, "a@": 2}"#,
        r#"{"size": 1, "a": "@"}"#,
        r#"{"size": 1, "\"é@": {"b": ["c"]}}"#,
        r#"{"size": 1, "a": [{"@": 2}]}"#,
        r#"{"size": 1, "a": {"b": ["@"]}}"#,
        r#"{"size": 1,@"a": 2@}"#,
        r#"{"x@": {"size": 1}, "y": {"size": 1, "@": 2}}"#,
    ];
    let escapes = [r"\x", r"\u12", r"\ud800", r"\ud800\x", r"\ud800\u12", "\\\t", "\\ud800\t"];
    let (controls, mut handed_out) = ((1..32).map(|code| char::from(code).to_string()), 0);
    for odd in controls.chain(escapes.map(String::from)) {
        for text in places.map(|place| place.replace('@', &odd)) {
            let Ok(mut reader) = Reader::new(text.as_bytes(), &Options::default()) else {
                continue;
            };
            while let Ok(Some(_)) = reader.next_item() {
                let object = reader.object().unwrap();
                assert!(serde_json::from_str::<serde::de::IgnoredAny>(object).is_ok(), "{object}");
                handed_out += 1;
            }
        }
    }
    assert!(handed_out > 4 * 31, "{handed_out}");
    let mut reader =
        Reader::new(&b"{\"a\tb\":\t\"c\", \"size\": 6}"[..], &Options::default()).unwrap();
    assert_eq!(reader.next_item().unwrap().unwrap().to_string(), "6");
    assert_eq!(reader.object(), Some("{\"a\\u0009b\":\t\"c\", \"size\": 6}"));
}
