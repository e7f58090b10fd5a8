//! Packing item by item, and saving a packer with what its sizes mean.

use ah_core::{Amount, Fraction, MixedPacker, Packer as _, Placement, State, StateError};
use pyo3::prelude::*;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{
    error::{at_item, value_error},
    number::Number,
    settings::Settings,
};

#[pyclass(module = "advanced_harmonic._native")]
pub struct Packer {
    pub settings: Settings,
    packer: MixedPacker,
    /// How many items it has packed or left out.
    #[pyo3(get)]
    pub items: u64,
    /// How many of them `adaptive` has seen. It is kept up only for an input with a length.
    seen: u64,
}

/// What is kept in the note of a [`State`], where its checksum covers it.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Note<T> {
    items: u64,
    gap: Option<Fraction>,
    round_up: Option<Fraction>,
    groups: T,
}

#[pymethods]
impl Packer {
    #[new]
    #[pyo3(signature = (settings, state = None))]
    pub fn new(settings: &Settings, state: Option<&str>) -> PyResult<Self> {
        if let Some(state) = state {
            return Self::resume(settings, state).map(|(packer, ())| packer);
        }
        let packer =
            MixedPacker::new(&settings.setup, settings.capacity.clone()).map_err(value_error)?;
        Ok(Self { settings: settings.clone(), packer, items: 0, seen: 0 })
    }

    fn pack(slf: &Bound<'_, Self>, size: &Bound<'_, PyAny>) -> PyResult<Option<u64>> {
        Ok(Self::read_and_place(slf, size)?.map(|placement| placement.bin.0))
    }

    /// The item's bin, and the bins that it finished.
    fn place(slf: &Bound<'_, Self>, size: &Bound<'_, PyAny>) -> PyResult<(Option<u64>, Vec<u64>)> {
        let placement = Self::read_and_place(slf, size)?;
        let finished = placement.iter().flat_map(Placement::all_finished).map(|bin| bin.0);
        Ok((placement.map(|placement| placement.bin.0), finished.collect()))
    }

    #[getter]
    fn bins(&self) -> u64 {
        self.packer.bins()
    }

    fn state(&self) -> PyResult<String> {
        self.save(())
    }
}

impl Packer {
    /// Reading a size may run Python code and so other threads. The packer is borrowed only after it.
    fn read_and_place(
        slf: &Bound<'_, Self>,
        size: &Bound<'_, PyAny>,
    ) -> PyResult<Option<Placement>> {
        let (size, mut this) = (Number::read(size), slf.try_borrow_mut()?);
        size.and_then(|size| this.take(&size)).map_err(|error| at_item(slf.py(), this.items, error))
    }

    /// Places an item, or leaves it out if it is oversize. After an error nothing has changed.
    #[inline]
    pub fn take(&mut self, size: &Number) -> PyResult<Option<Placement>> {
        let size = self.settings.admit(size)?;
        if let (Some(length), Some(size)) = (self.settings.length, &size) {
            self.revise_expectation(length, size);
        }
        let placement = size.map(|size| self.packer.pack_amount(&size));
        let placement = placement.transpose().map_err(value_error)?;
        self.items += 1;
        Ok(placement)
    }

    /// `adaptive` sees no zero and no item that is left out. The rest of the input cannot be read
    /// ahead, so it is taken to have the same share of those.
    fn revise_expectation(&mut self, length: u64, size: &Amount) {
        if size.to_fraction() > Fraction::ZERO {
            self.seen += 1;
            let expected = u128::from(length) * u128::from(self.seen) / u128::from(self.items + 1);
            self.packer.expect_items(expected.try_into().unwrap_or(u64::MAX));
        }
    }

    pub fn save(&self, groups: impl Serialize) -> PyResult<String> {
        let padding = &self.settings.padding;
        let note = Note {
            items: self.items,
            gap: padding.gap().cloned(),
            round_up: padding.multiple().cloned(),
            groups,
        };
        let note = serde_json::to_string(&note).map_err(value_error)?;
        Ok(self.packer.state().with_note(note).to_string())
    }

    pub fn resume<T: DeserializeOwned>(settings: &Settings, text: &str) -> PyResult<(Self, T)> {
        let state: State = text.parse().map_err(value_error)?;
        let note: Note<T> = serde_json::from_str(state.note())
            .map_err(|_| value_error("the state was saved by another class or program"))?;
        same("gap", note.gap.as_ref(), settings.padding.gap())?;
        same("round_up", note.round_up.as_ref(), settings.padding.multiple())?;
        if note.items >= 1 << 60 {
            return Err(value_error(StateError::Inconsistent(
                "the counts are those of some input",
            )));
        }
        let packer = MixedPacker::resume(&settings.setup, settings.capacity.clone(), &state)
            .map_err(value_error)?;
        let seen = state.items_seen().unwrap_or(0);
        Ok((Self { settings: settings.clone(), packer, items: note.items, seen }, note.groups))
    }
}

fn same(setting: &'static str, saved: Option<&Fraction>, given: Option<&Fraction>) -> PyResult<()> {
    if saved == given {
        return Ok(());
    }
    let values = [saved, given]
        .map(|value| value.map_or("none".into(), |value| Number::from(value.clone()).to_string()));
    Err(value_error(StateError::Setting { setting, values: values.into() }))
}
