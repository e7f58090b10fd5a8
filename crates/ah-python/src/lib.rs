//! `advanced_harmonic._native`. It converts values and leaves every decision to the libraries.
//!
//! The public names and their docstrings are in `python/advanced_harmonic`.

mod background;
mod certificates;
mod epochs;
mod error;
mod grouper;
mod notice;
mod number;
mod packer;
mod packing;
mod settings;
mod sizes;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        certificates::{ParameterSet, read_source, verify},
        epochs::Epochs,
        grouper::Grouper,
        number::shortest_float32,
        packer::Packer,
        packing::{Packing, pack},
        settings::{Settings, algorithms},
        sizes::Sizes,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
