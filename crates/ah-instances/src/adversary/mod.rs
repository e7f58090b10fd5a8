//! The lower bounds of online bin packing, as opponents to play against any [`Packer`](ah_core::Packer).
//!
//! A [`Construction`] sends equal batches of rising sizes. A packer that is thrifty with the early
//! ones has no room for the later ones, so after some batch it has at least the construction's
//! [floor](Construction::floor) times the fewest bins.
//!
//! ```
//! use ah_core::{Algorithm, Setup};
//! use ah_instances::adversary::Construction;
//!
//! let construction = Construction::Zhang;
//! // Or a `Packer` of your own.
//! let mut packer = Setup::new(Algorithm::BestFit).build(construction.capacity())?;
//! let play = construction.play(&mut packer, 6)?;
//! assert_eq!((play.worst().bins, play.worst().optimum), (10, 6));
//! assert!(play.worst().ratio() >= construction.floor());
//! assert_eq!(play.sizes().count(), 18);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod construction;
mod floor;
mod play;

pub use construction::{Construction, UnknownConstruction};
pub use play::{Moment, Play, PlayError};
