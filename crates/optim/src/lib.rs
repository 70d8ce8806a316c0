//! The r-algorithm and the Master-Slave multistart. This crate knows neither boxes nor MPI.

// An index serves several arrays at once, as in the formulas.
#![allow(clippy::needless_range_loop)]

pub mod base;
pub mod minimize;
pub mod multistart;
pub mod ralg;
pub mod simplex;
