//! Reading certificates, parameter sets and weights from text, within stated limits.

use std::{borrow::Cow, str::FromStr};

use ah_core::{ParameterSpec, parameters::ClassSpec};
use ron::{Options, extensions::Extensions};
use serde::de::DeserializeOwned;

use crate::{
    Certificate, MAX_CLASSES, MAX_FILE_BYTES, MAX_TYPES, ReadError, Weights, version::File,
};

impl FromStr for Certificate {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let certificate = Self::try_from(parse::<File>(text)?)?;
        hold_limits(&certificate.parameters)?;
        Ok(certificate)
    }
}

/// Reads a parameter set from RON or JSON, or out of a certificate.
///
/// # Errors
/// The text is neither, or passes a limit. Whether the set is valid is not tested here.
pub fn read_parameters(text: &str) -> Result<ParameterSpec, ReadError> {
    let parameters = parse_or_extract(text, |certificate| certificate.parameters)?;
    hold_limits(&parameters)?;
    Ok(parameters)
}

/// Reads weights from RON or JSON, or out of a certificate.
///
/// # Errors
/// The text is neither, or passes a limit.
pub fn read_weights(text: &str) -> Result<Weights, ReadError> {
    parse_or_extract(text, |certificate| certificate.weights())
}

/// Reads the text as a `T`, or else as a certificate from which `extract` takes the `T`. If both
/// fail, it reports the error that lies further into the text: the file was meant to be of that kind.
fn parse_or_extract<T: DeserializeOwned>(
    text: &str,
    extract: fn(Certificate) -> T,
) -> Result<T, ReadError> {
    let reach = |error: &ReadError| match error {
        ReadError::Syntax { line, column, .. } => (*line, *column),
        _ => (usize::MAX, 0),
    };
    parse(text).or_else(|plain| {
        text.parse().map(extract).map_err(|whole| std::cmp::max_by_key(whole, plain, reach))
    })
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, ReadError> {
    if text.len() > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    let text = text.trim_start_matches('\u{feff}');
    // Where lines end with CR alone, a comment would never end.
    let text: &str =
        &if text.contains('\n') { Cow::from(text) } else { text.replace('\r', "\n").into() };
    if text.trim_start().starts_with('{') {
        serde_json::from_str(text).map_err(|error| {
            let (line, column) = (error.line(), error.column());
            let cause = error.to_string().replace(&format!(" at line {line} column {column}"), "");
            syntax(line, column, &cause)
        })
    } else {
        let place = |error: ron::error::SpannedError| {
            syntax(error.span.end.line, error.span.end.col, &error.code.to_string())
        };
        // The extension lets a file leave out `Some(…)`.
        let options = Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        options.from_str(text).map_err(place)
    }
}

/// The cause is cut short, because the parsers quote what they found, which may be most of the file.
fn syntax(line: usize, column: usize, cause: &str) -> ReadError {
    ReadError::Syntax { line, column, cause: cause.chars().take(300).collect() }
}

fn hold_limits(parameters: &ParameterSpec) -> Result<(), ReadError> {
    let listed = parameters.classes.iter().flat_map(ClassSpec::modes).map(|m| m.containers.len());
    let types = listed.chain(parameters.tiny.modes().map(|mode| mode.containers.len()));
    let classes = parameters.classes.len() + parameters.reserves.len();
    match (classes, types.fold(0, usize::max)) {
        (classes, _) if classes > MAX_CLASSES => Err(ReadError::TooManyClasses(classes)),
        (_, types) if types > MAX_TYPES => Err(ReadError::TooManyTypes(types)),
        _ => Ok(()),
    }
}
