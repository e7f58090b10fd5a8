//! Parameter sets and certificates, by built-in name or from a file.

use std::{fs::File, io::Read, path::Path};

use ah_certificate::{
    Certificate, CheckedSet, MAX_FILE_BYTES, ReadError, Refusal, SetError, read_parameters,
    read_set,
};
use ah_core::Parameters;
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;

/// A built-in name, or the name and the text of a file.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the line above names both fields")]
pub struct Source {
    pub name: String,
    pub text: Option<String>,
}

/// A set to pack with. If it came in a certificate, that has been through the checker.
#[derive(Clone, Debug)]
pub struct ParameterSet {
    pub(crate) name: String,
    pub(crate) is_builtin: bool,
    pub(crate) checked: CheckedSet,
}

impl Source {
    /// The source of this name, if it is built in.
    pub fn builtin(name: &str) -> Option<Self> {
        let is_known = Parameters::builtin_names().any(|builtin| builtin == name);
        is_known.then(|| Self { name: name.into(), text: None })
    }

    /// Reads a file.
    ///
    /// # Errors
    /// It cannot be read, or is too large.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        match File::open(path) {
            Ok(file) => Self::read(name, file),
            Err(cause) => Err(Error::Unreadable { name, cause }),
        }
    }

    /// Reads a text in any Unicode encoding, or else in Windows-1252.
    ///
    /// # Errors
    /// As for [`Source::open`].
    pub fn read(name: String, input: impl Read) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        match input.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes) {
            Ok(length) if length > MAX_FILE_BYTES => {
                Err(Error::Set { name, cause: SetError::Read(ReadError::TooLarge).into() })
            }
            Ok(_) => Ok(Self { name, text: Some(decode(&bytes)) }),
            Err(cause) => Err(Error::Unreadable { name, cause }),
        }
    }

    /// Its parameter set.
    ///
    /// # Errors
    /// It holds no valid set, or it is a certificate that the checker refuses.
    pub fn parameters(&self) -> Result<ParameterSet, Error> {
        let checked = match &self.text {
            Some(text) => CheckedSet::read(text).map_err(|cause| self.fault(cause))?,
            None => Parameters::builtin(&self.name).ok_or_else(|| self.unknown())?.into(),
        };
        Ok(ParameterSet { name: self.name.clone(), is_builtin: self.text.is_none(), checked })
    }

    /// Its parameter set for proving, and the certificate that the file is, which is not checked.
    ///
    /// # Errors
    /// It holds no valid set.
    pub fn unchecked_parameters(&self) -> Result<(Parameters, Option<Certificate>), Error> {
        let Some(text) = &self.text else {
            return Ok((self.parameters()?.checked.parameters, None));
        };
        let (spec, certificate) = read_set(text).map_err(|cause| self.fault(cause.into()))?;
        Ok((Parameters::new(spec).map_err(|cause| self.fault(cause.into()))?, certificate))
    }

    /// Its certificate, which is not checked yet.
    ///
    /// # Errors
    /// It is no certificate.
    pub fn certificate(&self) -> Result<Certificate, Error> {
        let Some(text) = &self.text else {
            return Certificate::builtin(&self.name).ok_or_else(|| self.unknown());
        };
        text.parse().map_err(|cause| match read_parameters(text) {
            Ok(_) => Error::NoCertificate(self.name.clone()),
            Err(_) => self.fault(SetError::Read(cause)),
        })
    }

    fn fault(&self, cause: SetError) -> Error {
        Error::Set { name: self.name.clone(), cause: cause.into() }
    }

    fn unknown(&self) -> Error {
        Error::Unreadable { name: self.name.clone(), cause: std::io::ErrorKind::NotFound.into() }
    }
}

impl ParameterSet {
    /// Why the checker gave up, if it passed its work limit. The set then has no guarantee.
    pub fn unchecked(&self) -> Option<&Refusal> {
        self.checked.unchecked.as_ref()
    }

    /// The set itself.
    pub fn parameters(&self) -> &Parameters {
        &self.checked.parameters
    }
}

/// These files begin with a byte-order mark or with ASCII, so the first bytes show the encoding.
fn decode(bytes: &[u8]) -> String {
    let utf_32 = |code: fn([u8; 4]) -> u32| {
        let signs = bytes.as_chunks().0.iter().map(|&word| char::from_u32(code(word)));
        let signs = signs.map(|sign| sign.unwrap_or(char::REPLACEMENT_CHARACTER));
        signs.skip_while(|&sign| sign == '\u{feff}').collect()
    };
    let unless_marked = match bytes {
        [_, _, 0, 0, ..] => return utf_32(u32::from_le_bytes),
        [0, 0, ..] => return utf_32(u32::from_be_bytes),
        [_, 0, ..] => UTF_16LE,
        [0, _, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    unless_marked.decode(bytes).0.into_owned()
}
