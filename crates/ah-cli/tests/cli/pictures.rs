//! `ah plot`.

use crate::ah;

/// The texts of a well-formed SVG, and how many shapes it has.
fn read(svg: &str) -> (String, usize) {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.is_text()).filter_map(|node| node.text());
    (
        texts.collect(),
        document
            .descendants()
            .filter(|node| node.has_tag_name("rect") || node.has_tag_name("polyline"))
            .count(),
    )
}

#[test]
fn a_packing_shows_each_item_and_keeps_names_as_text() {
    let draw = |count: usize| {
        read(
            &ah(
                "plot packing -a next-fit",
                &format!("1\n<script>&\"\x07\n10 {count} 0\n{}", "3\n".repeat(count)),
            )
            .ok(),
        )
    };
    let (text, shapes) = draw(2);
    assert!(text.contains("next-fit on <script>&\" : 1 bins"), "{text}");
    assert_eq!(draw(3).1, shapes + 2);
    assert!(draw(0).0.contains("0 bins") && draw(3000).0.contains("1000 bins\n\n\n1 pattern"));
}

#[test]
fn a_packing_shows_the_plan_and_tells_what_it_leaves_out() {
    let rows = "part,wood,size,qty\n<b>,oak,6 m,5\npeg,oak,2 cm,1\nrail,ash,4 m,1\n";
    let draw = |options| read(&ah(&format!("plot packing -c 7m -a fewest {options}"), rows).ok()).0;
    let text = draw("--group-by wood");
    for part in ["wood oak: 5 bins", "4 bins", "<b>", "6 m", "100 cm", "1 × 2 cm peg", "rail"] {
        assert!(text.contains(part), "{part}: {text}");
    }
    let text = draw("--bins 1");
    assert!(text.contains("Not shown: 2 patterns for 2 bins") && !text.contains("rail"), "{text}");
    ah("plot packing --instance 2", "1\n").fails(2, "there is no instance 2: the input has 1");
}

#[test]
fn no_text_of_a_packing_leaves_the_picture() {
    let name = "W".repeat(400);
    let svg =
        ah("plot packing", &format!("1\n{name}\n1000 30 0\n{}", "7\n11\n13\n".repeat(10))).ok();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let number =
        |node: roxmltree::Node<'_, '_>, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
    for node in document.descendants().filter(|node| node.has_tag_name("text")) {
        // A letter of a fixed pitch is 0.6 of its size wide.
        let width =
            0.61 * number(node, "font-size") * node.text().unwrap().trim().chars().count() as f64;
        assert_eq!(node.attribute("font-family"), Some("monospace"));
        assert!(number(node, "x") + width <= number(document.root_element(), "width"));
    }
    assert_eq!(read(&svg).0.matches('W').count(), 400);
}

#[test]
fn bounds_name_their_certificates() {
    assert!(read(&ah("plot bounds", "").ok()).0.contains("paper: 1.578290"));
}

#[cfg(feature = "gmp")]
#[test]
fn weights_name_their_scenario() {
    assert!(read(&ah("plot weights --scenario 0.34", "").ok()).0.contains("[17/50, 653/1920)"));
}
