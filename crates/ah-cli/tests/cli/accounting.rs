//! Files from cutting, disk and test tools, in which no number may go unexplained.

use std::fs;

use serde_json::Value;

use crate::{ah, ah_in, root};

/// A case gives the bins of its plain list, with any word in `warning_names`; or it is refused with
/// the word in `refusal_names`. The word in `names` is in a warning or in a refusal.
#[test]
fn each_file_is_read_rightly_or_its_doubt_is_named() {
    let folder = root().join("crates/ah-cli/tests/fixtures/accounted");
    let cases: Vec<Value> =
        serde_json::from_slice(&fs::read(folder.join("cases.json")).unwrap()).unwrap();
    assert_eq!(cases.len(), 28);
    for case in cases {
        let text = |field: &str| case[field].as_str();
        let [file, options] = ["file", "options"].map(|field| text(field).unwrap());
        let run =
            ah_in(&folder, format!("pack -a first-fit -f bins {file} {options}").trim_end(), "");
        // The name of the file is in every message, and may have the word.
        let said = run.err.replace(file, "");
        if let Some(word) = text("refusal_names") {
            assert!(run.status == 2 && said.contains(word), "{case}: {said}");
        } else if !text("names").is_some_and(|word| said.contains(word)) {
            let (sizes, capacity) = text("sizes").zip(text("capacity")).expect(&said);
            let plain =
                ah(&format!("pack -a first-fit -f bins -c {capacity}"), &sizes.replace(' ', "\n"));
            let is_told = text("warning_names").map_or(said.is_empty(), |word| said.contains(word));
            assert!(is_told, "{case}: {said}");
            assert_eq!(run.ok(), plain.ok(), "{case}");
        }
    }
}

#[test]
fn each_new_layout_is_written_back_with_a_name_for_each_cell() {
    for (input, output) in [
        ("2 @ 6 legs\n", "size,quantity,name,bin\n6,2,legs,0\n6,2,legs,1\n"),
        ("Part      Length\ntop rail  6\n", "Part,Length,bin\ntop rail,6,0\n"),
        ("| a | size |\n|---|---|\n| =b | 6 |\n", "a,size,bin\n'=b,6,0\n"),
        ("[[\"a\", 6]]", "column 1,column 2,bin\na,6,0\n"),
    ] {
        assert_eq!(ah("pack -c 10 -a first-fit -f csv", input).ok(), output);
    }
}
