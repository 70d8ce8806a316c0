//! Shor's r-algorithm in the `ralgb5` form: minimises a nonsmooth function from its subgradients.

mod metric;
mod minimizer;
mod params;
mod pass;
#[cfg(test)]
mod tests;
mod vector;
mod walk;

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};

pub(crate) use minimizer::Minimizer;
pub(crate) use params::Params;
pub(crate) use vector::Padded;

/// The most variables; their matrix takes 800 MB.
pub(crate) const MAX_VARIABLES: usize = 10_000;

/// Checks a number of variables before anything of that size is read or allocated.
pub(crate) fn check_variables(n: i64) -> Result<usize> {
    let message = || format!("the number of variables is {n}; it must be from 1 to {MAX_VARIABLES}");
    if n < 1 {
        Err(Error::argument(message()))
    } else if n > MAX_VARIABLES as i64 {
        Err(Error::too_large(format!("{}, since the r-algorithm keeps an n-by-n matrix", message())))
    } else {
        Ok(n as usize)
    }
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Stop {
    /// A subgradient was zero or shorter than `epsg`.
    SmallGradient = 2,
    /// One line search moved less than `epsx`.
    SmallStep = 3,
    IterationLimit = 4,
    /// One line search took over 500 steps, yet the function does not fall without end along it.
    LongLineSearch = 5,
    /// The function asked to stop.
    Stopped = 6,
    /// The value was NaN or plus infinity, or the subgradient was not finite.
    NotFinite = 7,
    /// The value was minus infinity, or kept falling as far as it was followed.
    Unbounded = 8,
}

impl Stop {
    /// `ralgb5`'s `istop`, continued past 5.
    pub const fn code(self) -> i32 {
        self as i32
    }
}

/// The outcome of one run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Report {
    /// The least finite value seen; infinite if there was none.
    pub f: f64,
    pub itn: i32,
    pub ncalls: i64,
    pub stop: Stop,
}
