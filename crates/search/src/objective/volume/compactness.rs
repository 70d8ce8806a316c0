//! Of two containers of equal volume the more compact is the better. Ties are common only where the boxes fit exactly,
//! which ends the run with a proof. So after a proof, a few short starts seek the same volume under an aspect limit.

use std::borrow::Cow;

use super::VolumeJob;
use super::incumbent::Elite;
use crate::base::Interrupt;
use crate::base::error::Result;
use crate::base::random::stream;
use crate::model::{Model, ROUNDING, Stowage};
use crate::multistart::{Job, Planner, Start};
use crate::params::volume::*;
use crate::params::{Switch, Tuning};

/// A packing that is as small as `packing` and more compact, if one is found.
pub(crate) fn more_compact(
    model: &Model,
    packing: &Stowage,
    tuning: Tuning,
    interrupt: Interrupt,
) -> Result<Option<Stowage>> {
    let free_sides = (0..model.dim).filter(|&k| model.min_sides[k] < model.max_sides[k]).count();
    let applies = free_sides > 1 && model.max_aspect.is_infinite() && model.count() <= MOST_RESHAPED;
    let (volume, mut best) = (packing.volume() * (1.0 + ROUNDING), None::<Stowage>);
    while applies && tuning.allows(Switch::Compactness) {
        let max_aspect = best.as_ref().unwrap_or(packing).arrangement().aspect() * (1.0 - 1e-6);
        if max_aspect < 1.0 {
            break;
        }
        let job = VolumeJob::new(Cow::Owned(Model { max_aspect, ..model.clone() }), tuning)?;
        match job.find_within(volume, interrupt)? {
            Some(found) => best = Some(found),
            None => break,
        }
    }
    Ok(best)
}

impl VolumeJob<'_> {
    fn find_within(&self, volume: f64, interrupt: Interrupt) -> Result<Option<Stowage>> {
        let (mut planner, mut tools) = (self.planner(), self.tools()?);
        // The heuristics aim a little under the record.
        planner.note_record(Elite { volume: volume * (1.0 + 1e-4), draft: None, places: None });
        for index in 0..RESHAPING_STARTS {
            if planner.lower_bound() > volume || interrupt() {
                break;
            }
            let start = Start { index, stream: stream(0, index), to_beat: volume, interrupt: &mut *interrupt };
            let result = self.run(&mut tools, &planner.plan(index), start)?;
            result.failure.map_or(Ok(()), Err)?;
            if let Some((_, packing)) = result.best {
                return Ok(Some(packing));
            }
            planner.learn(result.feedback);
        }
        Ok(None)
    }
}
