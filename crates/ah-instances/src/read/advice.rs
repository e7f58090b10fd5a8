//! Advice on the options that settle a doubt, in the words of whoever shows it.

/// Writes a field of [`Options`](crate::Options), with or without a value for it, as the user of a
/// program would give it. For `("decimal_mark", Some("comma"))` a command may write `--decimal comma`.
pub type Spelling = fn(field: &str, value: Option<&str>) -> String;

/// For callers that set the fields themselves.
pub(super) fn as_field(field: &str, value: Option<&str>) -> String {
    value.map_or_else(|| format!("`{field}`"), |value| format!("`{field}: {value}`"))
}

/// A fact, and then advice in which `<field>` and `<field=value>` stand for options.
pub(super) fn advised(mut fact: String, advice: Option<String>, spell: Spelling) -> String {
    let Some(advice) = advice else { return fact };
    fact += "; ";
    for (at, part) in advice.split(['<', '>']).enumerate() {
        fact += &match part.split_once('=') {
            _ if at % 2 == 0 => part.into(),
            Some((field, value)) => spell(field, Some(value)),
            None => spell(part, None),
        };
    }
    fact
}
