//! Packs boxes into the smallest container.

mod error;
mod ffi;
mod memory;
mod model;
mod ralg;
mod search;

pub use error::Error;
pub use model::{MAX_BOXES, MAX_DIM, Packing, Problem, Turns, Verdict, verify};
