//! What a caller can tell the reader instead of leaving it to detection.

use std::fmt;

use crate::{Measure, Unit};

/// The layout of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Sizes separated by white space, commas or semicolons.
    List,
    /// A table with any of the usual delimiters.
    Csv,
    /// A table separated by tabs.
    Tsv,
    /// A JSON array of numbers, strings or objects, alone or as the `items` of an object.
    Json,
    /// Such values one after another.
    JsonLines,
    /// The number of instances; then for each a name, `capacity n best`, and n sizes.
    OrLibrary,
    /// BPPLIB: n, the capacity, and n sizes.
    Bpp,
    /// BPPLIB: the number of rows, the capacity, and rows of `size demand`.
    Csp,
    /// Lines of a size, white space and a name.
    Listing,
    /// A JSON object that maps names to sizes.
    JsonMap,
    /// An `.xlsx` or `.ods` file. It needs the feature `workbooks`.
    Workbook,
    /// VPSolver: the dimension 1, the capacity, the number of rows, and rows of `size demand`.
    Vbp,
    /// A table whose columns are lined up with spaces.
    Aligned,
    /// A table with bars between its cells and a rule below its header.
    Markdown,
    /// Sizes with their counts, such as `4 @ 30"` and `800 x3`.
    Counted,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::List,
        Self::Csv,
        Self::Tsv,
        Self::Json,
        Self::JsonLines,
        Self::OrLibrary,
        Self::Bpp,
        Self::Csp,
        Self::Listing,
        Self::JsonMap,
        Self::Workbook,
        Self::Vbp,
        Self::Aligned,
        Self::Markdown,
        Self::Counted,
    ];

    /// Its short name.
    pub fn name(self) -> &'static str {
        match self {
            Self::List => "list",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Json => "json",
            Self::JsonLines => "jsonl",
            Self::OrLibrary => "orlib",
            Self::Bpp => "bpp",
            Self::Csp => "csp",
            Self::Listing => "listing",
            Self::JsonMap => "json-map",
            Self::Workbook => "workbook",
            Self::Vbp => "vbp",
            Self::Aligned => "aligned",
            Self::Markdown => "markdown",
            Self::Counted => "counted",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The sign before the decimals. The other sign then groups thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// Settings for a [`Reader`](crate::Reader). By default everything is detected.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The layout.
    pub format: Option<Format>,
    /// The name of the size column or JSON field in any letter case, or its position from 1.
    /// With it, only a column that `quantity` names repeats the rows.
    pub column: Option<String>,
    /// Likewise the column that says how many items each row stands for.
    pub quantity: Option<String>,
    /// Likewise columns that the caller uses as labels. No role is guessed for them, and no note made.
    pub labels: Vec<String>,
    /// Likewise the sheet of a workbook.
    pub sheet: Option<String>,
    /// A table's delimiter.
    pub delimiter: Option<u8>,
    /// Settles numbers such as `1,234`.
    pub decimal_mark: Option<DecimalMark>,
    /// A WHATWG encoding label, such as `shift_jis`. A byte-order mark overrides it.
    pub encoding: Option<String>,
    /// Whether the caller has a capacity of its own. Bare numbers are then never read as BPPLIB.
    pub capacity_given: bool,
    /// That capacity, which implies `capacity_given`. If it has a unit, all sizes come in that unit.
    pub capacity: Option<Measure>,
    /// The unit of sizes that are written without one.
    pub unit: Option<Unit>,
}

impl Options {
    pub(super) fn has_capacity(&self) -> bool {
        self.capacity_given || self.capacity.is_some()
    }

    /// Whether the caller has looked at the columns, and needs no note on the others.
    pub(super) fn names_roles(&self) -> bool {
        self.column.is_some() || self.quantity.is_some()
    }

    /// Every column that is asked for.
    pub(super) fn columns(&self) -> impl Iterator<Item = &String> {
        self.column.iter().chain(&self.quantity).chain(&self.labels)
    }

    pub(super) fn capacity_unit(&self) -> Option<Unit> {
        self.capacity.as_ref()?.unit
    }
}
