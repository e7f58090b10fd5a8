//! The solver, held to slow twins that share no code with it.

mod api;
mod case;
mod five_thirds;
mod packings;
mod public;
mod searches;
mod twins;
mod weights;
