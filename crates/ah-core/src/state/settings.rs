//! The settings that a state belongs to.

use std::{collections::BTreeMap, fmt::Display};

use serde::{Deserialize, Serialize};

use super::StateError;
use crate::{Algorithm, Cap, Credit, Fraction, Parameters, Setup};

/// Only those that bear on the algorithm are given.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Settings {
    algorithm: String,
    #[serde(deserialize_with = "Fraction::of_any_length")]
    pub capacity: Fraction,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    harmonic_classes: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    guard: Option<Guard>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    parameters: Option<Fingerprint>,
    /// A field for each cap that is set. Any unknown field lands here too, and is refused as no cap.
    #[serde(flatten)]
    caps: BTreeMap<Cap, u64>,
}

/// Its numbers are only compared, so they stay text, of any length.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Guard {
    fill: String,
    slack: u64,
    credits: Vec<SavedCredit>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedCredit {
    above: String,
    extra: String,
}

/// Tells a parameter set from others. Its name only serves messages.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Fingerprint {
    name: String,
    crc32: u32,
}

impl Fingerprint {
    /// The checksum is of every boundary, volume and share from the largest class down, and then of
    /// the reserve classes, each followed by a space. In a class of two modes, the containers of each
    /// follow the word `mode` and what a pick of it adds to a counter.
    fn new(parameters: &Parameters) -> Self {
        let mut sum = crc32fast::Hasher::new();
        let mut add = |word: &dyn Display| sum.update(format!("{word} ").as_bytes());
        for class in parameters.classes() {
            add(&class.upper);
            for mode in class.modes() {
                if class.tickets.is_some() {
                    add(&format_args!("mode {}", mode.change));
                }
                for container in mode.containers {
                    add(&class.volume(container.items));
                    add(&container.share);
                }
            }
        }
        let tiny = parameters.tiny();
        add(&tiny.upper);
        for mode in tiny.modes() {
            if tiny.tickets.is_some() {
                add(&format_args!("mode {}", mode.change));
            }
            for container in mode.containers {
                add(&container.volume);
                add(&container.share);
            }
        }
        for reserve in parameters.reserves() {
            add(&reserve.upper);
            add(&reserve.share);
        }
        Self { name: parameters.spec().name.clone(), crc32: sum.finalize() }
    }
}

impl Settings {
    pub fn new(setup: &Setup, capacity: &Fraction) -> Self {
        let save = |Credit { above, extra }| SavedCredit {
            above: above.to_string(),
            extra: extra.to_string(),
        };
        let guard = setup.guard().map(|guard| Guard {
            fill: guard.fill().to_string(),
            slack: guard.slack(),
            credits: guard.credits(setup.bound().as_ref()).into_iter().map(save).collect(),
        });
        Self {
            algorithm: setup.algorithm().name().into(),
            capacity: capacity.clone(),
            harmonic_classes: (setup.algorithm() == Algorithm::Harmonic)
                .then_some(setup.harmonic_classes),
            guard,
            parameters: setup.parameters().as_ref().map(Fingerprint::new),
            caps: setup.caps.clone(),
        }
    }

    /// Whether they were made from this set, alone or under the guard.
    pub fn has_parameters(&self, parameters: &Parameters) -> bool {
        let in_use = if self.guard.is_some() { &parameters.without_reserves() } else { parameters };
        self.parameters.as_ref().is_some_and(|set| set.crc32 == Fingerprint::new(in_use).crc32)
    }

    /// Names the first saved setting that differs from the `given` ones.
    pub fn must_equal(&self, given: &Self) -> Result<(), StateError> {
        let mut pairs = self.listed().zip(given.listed());
        let Some(((setting, saved), (_, other))) = pairs.find(|(saved, other)| saved != other)
        else {
            return Ok(());
        };
        let mut values = [saved, other].map(|value| value.unwrap_or("none".into()));
        if setting == PARAMETERS {
            for (value, settings) in values.iter_mut().zip([self, given]) {
                let name = settings.parameters.as_ref().map_or("", |set| &set.name);
                *value = format!("{name:.40} ({value})");
            }
        }
        let values =
            values.map(|value| value.chars().filter(|sign| !sign.is_control()).take(200).collect());
        Err(StateError::Setting { setting, values: values.into() })
    }

    fn listed(&self) -> impl Iterator<Item = (&'static str, Option<String>)> {
        let guard = self.guard.as_ref();
        let credit = |credit: &SavedCredit| format!("{} above {}", credit.extra, credit.above);
        let credits =
            guard.map(|guard| Vec::from_iter(guard.credits.iter().map(credit)).join(", "));
        let cap = |cap: &Cap| (cap.words().setting, self.caps.get(cap).map(u64::to_string));
        let others = [
            ("the algorithm", Some(self.algorithm.clone())),
            ("the capacity", Some(self.capacity.to_string())),
            ("the number of classes", self.harmonic_classes.map(|k| k.to_string())),
            ("the guard", Some(if guard.is_some() { "on" } else { "off" }.into())),
            ("the fill", guard.map(|guard| guard.fill.clone())),
            ("the slack", guard.map(|guard| guard.slack.to_string())),
            (PARAMETERS, self.parameters.as_ref().map(|set| format!("checksum {:08x}", set.crc32))),
            ("the credits", credits.filter(|credits| !credits.is_empty())),
        ];
        others.into_iter().chain(Cap::ALL.iter().map(cap))
    }
}

const PARAMETERS: &str = "the parameters";
