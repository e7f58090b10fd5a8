//! The reader's options as flags of the command, for the advice in its messages.

pub fn flag(field: &str, value: Option<&str>) -> String {
    let name = match field {
        "format" => "input-format",
        "decimal_mark" => "decimal",
        "labels" => "group-by",
        same => same,
    };
    value.map_or_else(|| format!("--{name}"), |value| format!("--{name} {value}"))
}
