//! `--gap` and `--round-up` in the unit of the sizes.

use ah_core::{Padding, PaddingError};
use ah_instances::Reader;
use anyhow::{Context, Result, anyhow};

use super::{Args, Given};

pub(super) fn read(args: &Args, reader: &Reader<'_>) -> Result<Padding> {
    let value = |option: &str, Given { measure, .. }: &Given| {
        reader.value_of(measure).with_context(|| match (measure.unit, reader.unit()) {
            (None, _) => format!(
                "{option} {measure} needs a unit, since the capacity and the sizes differ in theirs"
            ),
            (_, None) => format!(
                "{option} {measure} has a unit, but the sizes have none; name theirs with --unit"
            ),
            (_, Some(unit)) => format!("{option} {measure} does not mix with sizes in {unit}"),
        })
    };
    let gap = args.gap.as_ref().map(|gap| value("--gap", gap)).transpose()?;
    let multiple = args.round_up.as_ref().map(|step| value("--round-up", step)).transpose()?;
    Padding::new(gap, multiple).map_err(|error| match error {
        PaddingError::Gap => anyhow!("--gap must not be negative"),
        PaddingError::Multiple => anyhow!("--round-up must be positive"),
        other => other.into(),
    })
}
