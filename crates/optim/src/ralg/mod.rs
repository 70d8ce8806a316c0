//! Shor's r-algorithm, which minimises a nonsmooth function from its subgradients: in Stetsyuk's `ralgb5` form, and
//! in a form that needs no tuning.

mod adaptive;
mod iterate;
mod large;
mod line_search;
mod low_rank;
mod metric;
mod minimizer;
mod params;
mod pass;
mod ralgb5;
mod staircase;
mod team;
#[cfg(test)]
mod tests;
mod triangle;
mod vector;

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, ErrorKind, Result};

pub use minimizer::{Form, Hooks, Minimizer};
pub use params::Params;
pub use vector::Padded;

/// The most variables; their matrix takes 420 MB.
pub const MAX_VARIABLES: usize = 10_000;

/// Checks a number of variables before anything of that size is read or allocated.
pub fn check_variables(n: i64) -> Result<usize> {
    let message = || format!("the number of variables is {n}; it must be from 1 to {MAX_VARIABLES}");
    if n < 1 {
        Err(Error::argument(message()))
    } else if n > MAX_VARIABLES as i64 {
        Err(Error::too_large(format!("{}, since the r-algorithm keeps an n-by-n matrix", message())))
    } else {
        Ok(n as usize)
    }
}

/// Why a run of the r-algorithm ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stop {
    /// A subgradient was zero or shorter than `epsg`.
    SmallGradient = 2,
    /// The steps fell under `epsx`. This is the usual end.
    SmallStep = 3,
    /// `maxitn` iterations were made.
    IterationLimit = 4,
    /// A line search found no end, yet the function is not unbounded along it.
    LongLineSearch = 5,
    /// A callback asked to stop.
    Stopped = 6,
    /// The value was NaN or plus infinity, or the subgradient was not finite.
    NotFinite = 7,
    /// The value was minus infinity, or kept falling as far as it was followed.
    Unbounded = 8,
    /// The value was at or under the target.
    Target = 9,
    /// The function was called as often as the conditions allow.
    CallLimit = 10,
    /// The conditions' time has passed.
    TimeLimit = 11,
    /// The violation of the constraints has a local minimum that is over the tolerance.
    Infeasible = 12,
    /// The descent makes no progress at a point that is no minimum. Most often a subgradient is wrong.
    Stalled = 13,
}

impl Stop {
    /// `ralgb5`'s `istop`, continued past 5; 0 while the run goes on.
    #[doc(hidden)]
    pub const fn code(stop: Option<Self>) -> i32 {
        match stop {
            Some(stop) => stop as i32,
            None => 0,
        }
    }
}

/// How a run of the r-algorithm went.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The value at the best point; infinite if no finite one was seen.
    pub f: f64,
    /// The iterations, an unfinished last one included.
    pub itn: i32,
    /// The calls of the function.
    pub ncalls: i64,
    /// Why the run ended. Only a progress callback sees `None`.
    pub stop: Option<Stop>,
    /// The most by which the best point misses a constraint.
    #[serde(default)]
    pub violation: f64,
}

impl Report {
    /// Whether the run converged or reached its target, at a point that keeps the constraints.
    pub fn success(&self) -> bool {
        matches!(self.stop, Some(Stop::SmallGradient | Stop::SmallStep | Stop::Target))
    }

    /// The error that the run's end stands for, if any.
    #[doc(hidden)]
    pub fn check(&self) -> Result<()> {
        let Self { f, itn, ncalls, stop, violation } = self;
        let (kind, message) = match stop {
            Some(Stop::NotFinite) => (
                ErrorKind::NotFinite,
                format!(
                    "call {ncalls} of the function, in iteration {itn}, left NaN or infinity in f or g; it must \
                     write a finite f and all n entries of g, and any constraints must be finite too"
                ),
            ),
            Some(Stop::Unbounded) => (
                ErrorKind::Unbounded,
                format!(
                    "the function is unbounded below: it was still falling past {f:e} at call {ncalls}, in \
                     iteration {itn}; if it penalises constraints, raise the penalty"
                ),
            ),
            Some(Stop::Infeasible) => (
                ErrorKind::Infeasible,
                format!(
                    "the constraints are infeasible near the point reached, which misses one by {violation:.3e}; \
                     unless they are convex, another start may meet them"
                ),
            ),
            _ => return Ok(()),
        };
        Err(Error::new(kind, message))
    }
}
