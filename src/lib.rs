//! Packs boxes into the smallest container or into given ones, keeping gaps, balance and support.
//!
//! The main interface is the C one, `include/boxpack.h`. From Rust:
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! let mut problem = boxpack::Problem::new(2, &[3.0, 1.0, 1.0, 2.0, 2.0, 2.0])?;
//! problem.set_balance(&[1e-6, 1e-6])?;
//! let solution = boxpack::solve_local(&problem, &Default::default(), |_| ControlFlow::Continue(()))?;
//! assert_eq!(solution.status(), boxpack::Status::Optimal);
//! assert_eq!(solution.packing().unwrap().sides(), [3.0, 3.0]);
//! # Ok::<(), boxpack::Error>(())
//! ```

#![warn(missing_docs)]
#![cfg_attr(test, allow(dead_code, unused_imports))]
// Axis `k` indexes several arrays at once, as in the formulas.
#![allow(clippy::needless_range_loop)]

mod arrange;
mod base;
mod constraint;
// Its exports would make the unit tests compile the whole library once more.
#[cfg(not(test))]
mod ffi;
mod finish;
#[cfg(not(test))]
#[doc(hidden)]
pub mod front_end;
mod minimize;
mod model;
mod multistart;
mod objective;
mod options;
mod ralg;
mod solution;
mod solve;
mod strategy;

#[cfg(feature = "mpi")]
pub use arrange::arrange;
pub use arrange::arrange_local;
pub use base::error::Error;
pub use constraint::{Bearing, Verdict, verify};
pub use minimize::{Multistart, MultistartReport, minimize, ralg};
pub use model::{MAX_BOXES, MAX_CONTAINER_TYPES, MAX_DIM, Objective, Packing, Problem, Turns};
pub use options::{Method, Options};
pub use ralg::{Params as RalgParams, Report as RalgReport, Stop as RalgStop};
pub use solution::{Solution, Status, StopReason};
#[cfg(feature = "mpi")]
pub use solve::solve;
pub use solve::solve_local;
