//! The solver, held to slow twins that share no code with it.

mod api;
mod case;
mod packings;
mod twins;
mod weights;
