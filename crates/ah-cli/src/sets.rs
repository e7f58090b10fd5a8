//! Loading parameter sets and certificates, by file or by built-in name.

use ah_certificate::{Certificate, SetError};
#[cfg(feature = "gmp")]
use ah_core::Parameters;
use ah_core::parameters::Side;
use ah_job::{Error, ParameterSet, Source};
use anyhow::{Context, Result, bail};

use crate::{Unproved, output::tell};

/// A built-in name goes before a file of that name, which `./` reaches. `-` is standard input.
pub fn open(name: &str) -> Result<Source> {
    Ok(match Source::builtin(name) {
        Some(source) => source,
        None if name == "-" => Source::read(name.into(), std::io::stdin())?,
        None => Source::open(name.as_ref())?,
    })
}

/// What `--parameters` names, for packing.
pub fn load_checked(name: &str) -> Result<ParameterSet> {
    let set = match open(name)?.parameters() {
        Err(Error::Set { ref cause, .. }) if let SetError::Refused(refusal) = &**cause => {
            bail!(Unproved(format!("the certificate {name} is refused: {refusal}")))
        }
        set => set?,
    };
    if let Some(refusal) = set.unchecked() {
        tell("warning", format_args!("the certificate {name} is not checked: {refusal}"));
    }
    Ok(set)
}

pub fn load_certificate(name: &str) -> Result<Certificate> {
    Ok(open(name)?.certificate()?)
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
        let (parameters, from_file) = open(source)?.unchecked_parameters()?;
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

/// The name of a counter of tickets, as an option gives it.
pub fn side(text: &str) -> Result<Side> {
    let named = Side::BOTH.into_iter().find(|side| side.to_string().eq_ignore_ascii_case(text));
    named.context("the counters are A and B")
}
