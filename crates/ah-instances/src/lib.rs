//! Reads bin packing inputs as people save them, and generates test inputs.
//!
//! A [`Reader`] detects the layout, streams the items, and keeps every size exact.
//!
//! ```
//! use ah_instances::{Options, Reader};
//!
//! let file = "Cut list\r\npart;length;qty\r\nrail;1,45 m;2\r\npost;870 mm;1\r\n";
//! let mut options = Options::default();
//! options.capacity = Some("6000 mm".parse()?);
//! let mut reader = Reader::new(file.as_bytes(), &options)?;
//! let mut sizes = Vec::new();
//! while reader.next_instance()?.is_some() {
//!     while let Some(size) = reader.next_item()? {
//!         sizes.push(size.to_string());
//!     }
//! }
//! assert_eq!(sizes, ["1450", "1450", "870"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The [`adversary`] plays the known lower bounds against any packer.
//!
//! The feature `gzip` adds compressed inputs, and `workbooks` adds `.xlsx` and `.ods` files.

pub mod adversary;
pub mod generate;
mod measure;
mod read;

pub use ah_core;
pub use measure::{Measure, Notation, ParseMeasureError, Unit};
pub use read::{
    Cause, DecimalMark, Format, Instance, MAX_DEMAND, MAX_RECORD_BYTES, MAX_WORKBOOK_BYTES,
    MAX_WORKBOOK_CELLS, Note, Options, ReadError, Reader, Spelling,
};
