//! A measure on the command line, which a plan repeats as it was typed.

use std::str::FromStr;

use ah_instances::{Measure, ParseMeasureError};

#[derive(Clone)]
pub struct Given {
    pub measure: Measure,
    pub text: String,
}

impl FromStr for Given {
    type Err = ParseMeasureError;

    fn from_str(text: &str) -> Result<Self, ParseMeasureError> {
        Ok(Self { measure: text.parse()?, text: text.trim().into() })
    }
}
