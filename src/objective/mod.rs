//! The search methods, as jobs for the multistart driver.

pub(crate) mod volume;

use crate::base::error::{Error, Result};
use crate::constraint::Verdict;
use crate::model::{Arrangement, Model};

/// The gate through which every packing leaves a search.
fn verified(model: &Model, packing: Arrangement) -> Result<(f64, Arrangement)> {
    match Verdict::of(model, &packing).fault {
        None => Ok((packing.volume(), packing)),
        Some(fault) => Err(Error::internal(format_args!("a finished packing is not valid ({fault})"))),
    }
}
