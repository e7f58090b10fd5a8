//! Loading parameter sets and certificates, by file or by built-in name.

use std::{fs::File, io::Read, path::Path};

use ah_certificate::{Certificate, CheckedSet, MAX_FILE_BYTES, SetError, read_parameters};
use ah_core::Parameters;
use anyhow::{Context, Result, bail};

use crate::{Unproved, output::tell};

/// What `--parameters` names, for packing. A built-in name goes before a file of that name, which
/// `./` reaches.
pub fn load_checked(source: &str) -> Result<CheckedSet> {
    if let Some(parameters) = Parameters::builtin(source) {
        return Ok(parameters.into());
    }
    let set = match CheckedSet::read(&read_text(source)?) {
        Err(SetError::Refused(refusal)) => {
            bail!(Unproved(format!("the certificate {source} is refused: {refusal}")))
        }
        read => read.context(source.to_owned())?,
    };
    if let Some(refusal) = &set.unchecked {
        tell("warning", format_args!("the certificate {source} is not checked: {refusal}"));
    }
    Ok(set)
}

/// What `--parameters` names, for proving.
#[cfg(feature = "gmp")]
pub struct Set {
    pub source: String,
    pub parameters: Parameters,
    /// The certificate that the file is, not yet checked.
    from_file: Option<Certificate>,
}

#[cfg(feature = "gmp")]
impl Set {
    pub fn load(source: &str) -> Result<Self> {
        if let Some(parameters) = Parameters::builtin(source) {
            return Ok(Self { source: source.into(), parameters, from_file: None });
        }
        let (spec, from_file) =
            ah_certificate::read_set(&read_text(source)?).context(source.to_owned())?;
        let parameters = Parameters::new(spec).context(source.to_owned())?;
        Ok(Self { source: source.into(), parameters, from_file })
    }

    /// The certificate that came with the set, or else the built-in one of an equal set.
    pub fn certificate(&self) -> Option<Certificate> {
        let is_equal = |other: Parameters| other.packs_like(&self.parameters);
        let equal = || {
            Certificate::builtin_names()
                .find(|name| Parameters::builtin(name).is_some_and(is_equal))
        };
        self.from_file
            .clone()
            .or_else(|| Certificate::builtin(&self.source))
            .or_else(|| Certificate::builtin(equal()?))
    }
}

pub fn load_certificate(source: &str) -> Result<Certificate> {
    if let Some(certificate) = Certificate::builtin(source) {
        return Ok(certificate);
    }
    let text = read_text(source)?;
    match text.parse() {
        Err(_) if read_parameters(&text).is_ok() => {
            bail!("{source} is a parameter set; `ah prove` makes a certificate of it")
        }
        parsed => parsed.context(source.to_owned()),
    }
}

/// A file, or standard input for `-`, in the encoding that its byte-order mark names.
pub fn read_text(source: &str) -> Result<String> {
    let input: Box<dyn Read> = match source {
        "-" => Box::new(std::io::stdin()),
        _ if !Path::new(source).exists() => {
            let names = Parameters::builtin_names().collect::<Vec<_>>().join(", ");
            bail!("{source}: no such file, and no built-in name ({names})")
        }
        _ => Box::new(File::open(source).with_context(|| format!("cannot open {source}"))?),
    };
    let mut bytes = Vec::new();
    input
        .take(MAX_FILE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .with_context(|| format!("cannot read {source}"))?;
    let unmarked = match bytes[..] {
        [1..=255, 0, ..] => encoding_rs::UTF_16LE,
        [0, 1..=255, ..] => encoding_rs::UTF_16BE,
        _ if str::from_utf8(&bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    Ok(unmarked.decode(&bytes).0.into_owned())
}
