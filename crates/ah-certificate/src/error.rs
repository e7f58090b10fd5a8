//! Why a text cannot be read, and the limits on what is read.

/// The longest text that is read: 64 MiB.
pub const MAX_FILE_BYTES: usize = 64 << 20;
/// The most classes in a file.
pub const MAX_CLASSES: usize = 10_000;
/// The most container types of one class in a file.
pub const MAX_TYPES: usize = 128;

/// Why a text could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// It is not the RON or JSON that was expected.
    #[error("line {line}, column {column}: {cause}")]
    Syntax {
        /// Counted from 1.
        line: usize,
        /// Counted from 1.
        column: usize,
        /// The parser's words.
        cause: String,
    },
    /// It exceeds [`MAX_FILE_BYTES`].
    #[error("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    /// It has this many classes, which exceeds [`MAX_CLASSES`].
    #[error("{0} classes are more than the limit of {MAX_CLASSES}")]
    TooManyClasses(usize),
    /// A class has this many container types, which exceeds [`MAX_TYPES`].
    #[error("{0} container types in one class are more than the limit of {MAX_TYPES}")]
    TooManyTypes(usize),
    /// A certificate of format version 1 has this field, which came with version 2.
    #[error("the field `{0}` needs format version 2, but the file states version 1")]
    NotInVersion1(&'static str),
    /// A certificate of an earlier format version has a field that came with version 3.
    #[error("the fields `reserves`, `reserve_scenarios`, `s`, `t` and `z` need format version 3")]
    NeedsVersion3,
    /// A certificate of an earlier format version has a field that came with version 4.
    #[error("the fields `tickets`, `low`, `answering` and `prices` need format version 4")]
    NeedsVersion4,
    /// A certificate of format version 2 or later does not name its algorithm.
    #[error("format version 2 or later needs the field `algorithm`, such as \"advanced-harmonic\"")]
    NoAlgorithm,
}
