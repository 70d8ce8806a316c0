//! The searches, through the Rust interface, on seeded random problems and on known answers.

mod behaviour;
mod brute_force;
mod known;
mod properties;
mod sample;
