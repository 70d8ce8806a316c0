//! The rules that a packing must keep.

mod verify;

pub use verify::{Verdict, verify};
