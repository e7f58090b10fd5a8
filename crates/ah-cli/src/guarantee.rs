//! A method's name and guarantee, in the command's words.

use ah_core::Guarantee;
use ah_job::Method;

use crate::text::printable;

pub fn name(method: &Method) -> String {
    let guarded = if method.setup().guard().is_some() { "guarded " } else { "" };
    format!("{guarded}{}", method.setup().algorithm())
}

/// The guarantee for an input of so many instances, or how to get one.
pub fn statement(method: &Method, instances: usize) -> String {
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
        holds if holds.ratio().is_some() && instances > 1 => {
            format!("{holds}, for each instance by itself")
        }
        guarantee => guarantee.to_string(),
    }
}

pub fn json(method: &Method, instances: usize) -> serde_json::Value {
    let guarantee = method.guarantee();
    serde_json::json!({
        "ratio": guarantee.ratio(),
        "constant": guarantee.constant(),
        "statement": statement(method, instances),
    })
}
