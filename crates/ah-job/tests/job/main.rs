//! Jobs against the plain packers of `ah-core`, and across saved states.

mod batches;
mod decimals;
mod epochs;
mod notes;

use ah_core::{Algorithm, Cap, Padding};
use ah_job::{Intake, Job, Method, Options};

fn job(algorithm: Algorithm, caps: &[(Cap, u64)], capacity: &str, padding: Padding) -> Job {
    let mut options = Options::new(algorithm);
    options.caps = caps.into();
    let intake = Intake::new(capacity.parse().unwrap(), padding).unwrap();
    Job::new(Method::new(&options).unwrap(), intake)
}
