//! The searches, through the Rust interface, on seeded random problems and on known answers.

mod asked;
mod behaviour;
mod brute_force;
mod fixed_height;
mod keys;
mod known;
mod loading;
mod loading_brute_force;
mod monotony;
mod plans;
mod planted;
mod properties;
mod round;
mod sample;
mod shapes;
mod shipment;
mod statics;
mod terms;
mod vehicle;
