//! A method's name and guarantee, in the command's words.

use ah_core::Guarantee;
use ah_job::Method;

use crate::text::printable;

pub fn name(method: &Method) -> String {
    let guarded = if method.setup().guard().is_some() { "guarded " } else { "" };
    format!("{guarded}{}", method.strategy())
}

/// What is packed by itself, if there are several of them.
pub fn each(count: usize, is_grouped: bool) -> Option<&'static str> {
    (count > 1).then_some(if is_grouped { "group" } else { "instance" })
}

/// The guarantee, or how to get one. `each` names the parts of an input that has several.
pub fn statement(method: &Method, each: Option<&str>) -> String {
    let source = printable(method.parameters_name().unwrap_or_default());
    match method.guarantee() {
        Guarantee::Unguarded => "none without --guard".into(),
        _ if method.parameters().is_some_and(|set| set.unchecked().is_some()) => {
            format!("none: checking {source} passes the work limit; try `ah verify --work-limit`")
        }
        Guarantee::Uncertified => {
            let fill = method.setup().guard().map(|guard| format!(" --fill {}", guard.fill()));
            format!(
                "none is certified; run `ah prove --parameters {source}{} --output mine.ron` and pack with --parameters mine.ron",
                fill.unwrap_or_default()
            )
        }
        holds => match each.filter(|_| holds.ratio().is_some()) {
            Some(part) => format!("{holds}, for each {part} by itself"),
            None => holds.to_string(),
        },
    }
}

pub fn json(method: &Method, each: Option<&str>) -> serde_json::Value {
    let guarantee = method.guarantee();
    serde_json::json!({
        "ratio": guarantee.ratio(),
        "constant": guarantee.constant(),
        "statement": statement(method, each),
    })
}
