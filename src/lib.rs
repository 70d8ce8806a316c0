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

mod conditions;
// Its exports would make the unit tests link the whole library once more.
#[cfg(not(test))]
mod ffi;
pub mod files;
#[cfg(feature = "mpi")]
mod link;
mod multistart;
mod solve;

use boxpack_optim::base;
use boxpack_problem::model;

pub use boxpack_files::result::survey;
pub use boxpack_optim::base::error::Error;
pub use boxpack_optim::minimize::{minimize, ralg};
pub use boxpack_optim::ralg::{Params as RalgParams, Report as RalgReport, Stop as RalgStop};
pub use boxpack_problem::model::{MAX_BOXES, MAX_CONTAINER_TYPES, MAX_DIM, Objective, Packing, Problem, Turns};
pub use boxpack_problem::rule::support::Bearing;
pub use boxpack_problem::survey::{AxleLoads, Survey};
pub use boxpack_problem::verify::{Verdict, verify};
pub use boxpack_search::arrange::Poses;
pub use boxpack_search::options::{Method, Options};
pub use boxpack_search::solution::{Provenance, Solution, StartReport, Status, StopReason};
pub use conditions::{Conditions, check_subgradient, minimize_with};
#[cfg(feature = "mpi")]
pub use link::MpiLink;
pub use multistart::{Multistart, MultistartReport};
#[cfg(feature = "mpi")]
pub use solve::{arrange, arrange_constrained, solve};
pub use solve::{arrange_constrained_local, arrange_local, solve_local};
