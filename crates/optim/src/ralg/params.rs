//! The parameters of the r-algorithm, under `ralgb5`'s names.

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};

/// Far past any useful `alpha` or `q2`, and small enough that no one step can overflow.
const GREATEST_FACTOR: f64 = 1000.0;

/// The parameters of the r-algorithm, under `ralgb5`'s names. Take the default, then change what you need.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Params {
    /// How much each iteration dilates the space; 2 to 4 is usual. Default 2.
    pub alpha: f64,
    /// The first step; best near the distance to the minimum. Default 1.
    pub h0: f64,
    /// Scales the step after a line search of one step. Default 1.
    pub q1: f64,
    /// Scales the step after every `nh` steps of a line search. Default 1.1.
    pub q2: f64,
    /// See `q2`. Default 3.
    pub nh: i32,
    /// Stop at a subgradient shorter than this. Default 1e-12.
    pub epsg: f64,
    /// Stop at steps shorter than this. Default 1e-6.
    pub epsx: f64,
    /// The most iterations. Default 20,000.
    pub maxitn: i32,
    /// Stop at a value at or under this. Default minus infinity.
    pub target: f64,
    /// The most threads for the passes over the matrix, or 0 for every core. The result is the same. Default 1.
    pub threads: usize,
}

impl Default for Params {
    fn default() -> Self {
        let (target, threads) = (f64::NEG_INFINITY, 1);
        Self { alpha: 2.0, h0: 1.0, q1: 1.0, q2: 1.1, nh: 3, epsg: 1e-12, epsx: 1e-6, maxitn: 20_000, target, threads }
    }
}

impl Params {
    /// The parameters that `minimize` takes from this start when it is given none.
    pub fn for_minimize(start: &[f64]) -> Self {
        super::adaptive::defaults(start)
    }

    #[doc(hidden)]
    pub fn validate(&self) -> Result<()> {
        let Self { alpha, h0, q1, q2, nh, epsg, epsx, maxitn, target, .. } = *self;
        let tolerances = 0.0..f64::INFINITY;
        require("alpha", alpha, alpha > 1.0 && alpha <= GREATEST_FACTOR, "above 1 and at most 1000; 2 to 4 is usual")?;
        require("h0", h0, h0 > 0.0 && h0.is_finite(), "positive and finite")?;
        require("q1", q1, q1 > 0.0 && q1 <= 1.0, "above 0 and at most 1; 0.8 to 1 is usual")?;
        require("q2", q2, (1.0..=GREATEST_FACTOR).contains(&q2), "from 1 to 1000; 1.1 to 1.2 is usual")?;
        require("nh", nh, nh >= 1, "1 or more; 2 or 3 is usual")?;
        require("epsg", epsg, tolerances.contains(&epsg), "finite and not negative")?;
        require("epsx", epsx, tolerances.contains(&epsx), "finite and not negative")?;
        require("target", target, !target.is_nan(), "a number, or minus infinity for none")?;
        require("maxitn", maxitn, maxitn >= 1, "1 or more")
    }

    /// For runs from many starts, whose options hold the target and the threads.
    #[doc(hidden)]
    pub fn validate_for_starts(&self) -> Result<()> {
        self.validate()?;
        let Self { target, threads, .. } = *self;
        require("target", target, target == f64::NEG_INFINITY, "minus infinity here; set the options' target")?;
        require("threads", threads, threads == 1, "1 here; set the options' threads")
    }
}

fn require(name: &str, value: impl std::fmt::Debug, holds: bool, range: &str) -> Result<()> {
    if holds {
        return Ok(());
    }
    Err(Error::argument(format!("the r-algorithm's {name} is {value:?}; it must be {range}")))
}
