//! The searches. A module uses only those in the groups above its own.

// Axis `k` indexes several arrays at once, as in the formulas.
#![allow(clippy::needless_range_loop)]

/// An assertion that a release leaves out.
macro_rules! self_check {
    ($($arguments:tt)*) => {
        if cfg!(self_checks) {
            assert!($($arguments)*);
        }
    };
}

use boxpack_optim::{base, multistart, ralg, simplex};
use boxpack_problem::{geometry, model, rule, verify};

mod params;

mod canonical;
mod capabilities;
mod constraints;
mod cost;
mod draft;
mod grid;
mod links;

mod finish;

mod strategy;

mod objective;

mod round;

pub mod arrange;
pub mod options;
pub mod solution;
pub mod solve;
mod watcher;

pub use strategy::annealing::MOST_BOXES as MAX_LAYOUT_BOXES;
pub use strategy::penalty::MAX_VARIABLES as MAX_PAPER_VARIABLES;
