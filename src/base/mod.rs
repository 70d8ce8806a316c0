//! What every other folder stands on: errors, memory, cores, logging, random streams, work budgets and SIMD.

pub(crate) mod budget;
pub(crate) mod cores;
pub(crate) mod error;
pub(crate) mod logging;
pub(crate) mod memory;
pub(crate) mod random;
pub(crate) mod simd;

/// Called now and then during long work, which ends early once it returns `true`.
pub(crate) type Interrupt<'a> = &'a mut dyn FnMut() -> bool;
