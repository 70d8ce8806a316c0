//! Packs boxes into the smallest container.

mod error;
mod ffi;
mod memory;
mod model;

pub use error::Error;
pub use model::{MAX_BOXES, MAX_DIM, Packing, Problem, Turns, Verdict, verify};
