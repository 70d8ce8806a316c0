//! The parameters of the r-algorithm, under `ralgb5`'s names.

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};

/// Far past any useful `alpha` or `q2`, and small enough that no one step can overflow.
const GREATEST_FACTOR: f64 = 1000.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Params {
    /// How much each iteration dilates the space.
    pub alpha: f64,
    /// The first step.
    pub h0: f64,
    /// Scales the step after a line search of one step.
    pub q1: f64,
    /// Scales the step after every `nh` steps of a line search.
    pub q2: f64,
    pub nh: i32,
    pub epsg: f64,
    pub epsx: f64,
    pub maxitn: i32,
}

impl Default for Params {
    fn default() -> Self {
        Self { alpha: 2.0, h0: 1.0, q1: 1.0, q2: 1.1, nh: 3, epsg: 1e-12, epsx: 1e-6, maxitn: 20_000 }
    }
}

impl Params {
    pub fn validate(&self) -> Result<()> {
        let Self { alpha, h0, q1, q2, nh, epsg, epsx, maxitn } = *self;
        let tolerances = 0.0..f64::INFINITY;
        require("alpha", alpha, alpha > 1.0 && alpha <= GREATEST_FACTOR, "above 1 and at most 1000; 2 to 4 is usual")?;
        require("h0", h0, h0 > 0.0 && h0.is_finite(), "positive and finite")?;
        require("q1", q1, q1 > 0.0 && q1 <= 1.0, "above 0 and at most 1; 0.8 to 1 is usual")?;
        require("q2", q2, (1.0..=GREATEST_FACTOR).contains(&q2), "from 1 to 1000; 1.1 to 1.2 is usual")?;
        require("nh", nh, nh >= 1, "1 or more; 2 or 3 is usual")?;
        require("epsg", epsg, tolerances.contains(&epsg), "finite and not negative")?;
        require("epsx", epsx, tolerances.contains(&epsx), "finite and not negative")?;
        require("maxitn", maxitn, maxitn >= 1, "1 or more")
    }
}

fn require(name: &str, value: impl std::fmt::Debug, holds: bool, range: &str) -> Result<()> {
    if holds {
        return Ok(());
    }
    Err(Error::argument(format!("the r-algorithm's {name} is {value:?}; it must be {range}")))
}
