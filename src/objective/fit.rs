//! Whether all boxes go into one given container: a run of the search for the least volume, within one start.

use std::borrow::Cow;

use rand::RngExt;

use super::volume::VolumeJob;
use crate::base::Interrupt;
use crate::base::error::Result;
use crate::base::random::{Stream, stream};
use crate::model::{Arrangement, Model};
use crate::multistart::{Initial, Job, Planner, Start};

pub(super) enum Fit {
    Found(Arrangement),
    /// It is proved that no packing exists.
    Impossible,
    Unknown,
}

impl Fit {
    pub fn packing(self) -> Option<Arrangement> {
        if let Self::Found(places) = self { Some(places) } else { None }
    }
}

/// Makes up to `starts` starts on `model`, whose sides are fixed. With none, it tries shelves alone.
pub(super) fn fit(model: &Model, starts: u64, random: &mut Stream, interrupt: Interrupt) -> Result<Fit> {
    let job = VolumeJob::new(Cow::Borrowed(model))?;
    let Initial { mut planner, known } = job.open(None, interrupt)?;
    if let Some((_, packing)) = known {
        return Ok(Fit::Found(packing.arrangement()));
    }
    let (seed, mut tools) = (random.random(), job.tools()?);
    for index in 0..starts {
        if planner.lower_bound() == f64::INFINITY || interrupt() {
            break;
        }
        let start = Start { index, stream: stream(seed, index), to_beat: f64::INFINITY, interrupt };
        let result = job.run(&mut tools, &planner.plan(index), start)?;
        result.failure.map_or(Ok(()), Err)?;
        match result.best {
            Some((_, packing)) => return Ok(Fit::Found(packing.arrangement())),
            None if interrupt() => break,
            None => planner.learn(result.feedback),
        }
    }
    Ok(if planner.lower_bound() == f64::INFINITY { Fit::Impossible } else { Fit::Unknown })
}
