//! What every other folder stands on: errors, memory, cores, logging, random streams, work budgets and SIMD.

pub mod budget;
pub mod cores;
pub mod error;
pub mod logging;
pub mod memory;
pub mod random;
pub mod simd;

/// Called now and then during long work, which ends early once it returns `true`.
pub type Interrupt<'a> = &'a mut dyn FnMut() -> bool;
