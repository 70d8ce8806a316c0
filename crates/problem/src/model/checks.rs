//! The ranges of single values.

use std::fmt::Display;

use super::{GREATEST_AMOUNT, LONGEST_LENGTH, MAX_BOXES, MAX_DIM, SHORTEST_LENGTH};
use crate::base::error::{Error, Result};

/// Checks the shape of a problem before any array of that shape is read.
pub fn count(dim: i64, count: i64) -> Result<()> {
    for (name, value, most) in [("the dimension", dim, MAX_DIM), ("the number of boxes", count, MAX_BOXES)] {
        let message = || format!("{name} is {value}; it must be from 1 to {most}");
        if value < 1 {
            return Err(Error::argument(message()));
        } else if value > most as i64 {
            return Err(Error::too_large(message()));
        }
    }
    Ok(())
}

pub(crate) fn slice(name: &str, found: usize, expected: usize) -> Result<()> {
    if found == expected {
        return Ok(());
    }
    Err(Error::argument(format!("{name} has {found} entries; it needs {expected}")))
}

pub(crate) fn distance(name: impl Display, value: f64) -> Result<()> {
    if (0.0..=LONGEST_LENGTH).contains(&value) {
        return Ok(());
    }
    Err(Error::argument(format!("{name} is {value:?}; it must be from 0 to {LONGEST_LENGTH:e}")))
}

pub(crate) fn length(name: impl Display, value: f64) -> Result<()> {
    if (SHORTEST_LENGTH..=LONGEST_LENGTH).contains(&value) {
        return Ok(());
    }
    Err(Error::argument(format!(
        "{name} is {value:?}; it must be positive, from {SHORTEST_LENGTH:e} to {LONGEST_LENGTH:e}"
    )))
}

pub(crate) fn amount(name: impl Display, value: f64) -> Result<()> {
    if (0.0..=GREATEST_AMOUNT).contains(&value) {
        return Ok(());
    }
    Err(Error::argument(format!("{name} is {value:?}; it must be from 0 to {GREATEST_AMOUNT:e}")))
}

pub(crate) fn limit(name: impl Display, value: f64) -> Result<()> {
    if value >= 0.0 {
        return Ok(());
    }
    Err(Error::argument(format!("{name} is {value:?}; it must be zero or more, or infinite for no limit")))
}
