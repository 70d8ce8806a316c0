//! Successive halving over params: the best of each rung climb to the next, where a search gets more work.

use std::collections::VecDeque;

use super::pool::Pool;
use crate::strategy::block_beam::{Beam, BeamParams};

/// How many styles reach a rung for each that climbs on.
const SAMPLES_PER_CLIMB: f32 = 1.5;
const BEAMS_PER_CLIMB: f32 = 2.5;
const MOST_RUNGS: usize = 10;

#[derive(Default)]
struct Rung {
    params: Pool<BeamParams>,
    arrived: u64,
    climbed: u64,
}

#[derive(Default)]
pub(crate) struct Halving {
    /// The scouts' finds are on the first.
    rungs: [Rung; MOST_RUNGS],
    /// The styles of all rungs, for scouts to vary.
    pub leads: Pool<BeamParams>,
    /// Searches under way, each with its rung.
    pub paused: VecDeque<(usize, Box<Beam>)>,
}

impl Halving {
    pub fn enter(&mut self, rung: usize, estimate: f64, params: &BeamParams) {
        for pool in [&mut self.rungs[rung].params, &mut self.leads] {
            pool.offer(params.sides.clone(), params.clone(), estimate);
        }
        self.rungs[rung].arrived += 1;
    }

    /// A params from the highest rung that has earned a climb, and the rung that it climbs to.
    pub fn promote(&mut self, visit_penalty: f64) -> Option<(usize, BeamParams)> {
        let has_earned = |(number, rung): &(usize, &mut Rung)| {
            let share = if *number == 0 { SAMPLES_PER_CLIMB } else { BEAMS_PER_CLIMB };
            rung.arrived as f32 >= share * (rung.climbed + 1) as f32
        };
        let (number, rung) = self.rungs[..MOST_RUNGS - 1].iter_mut().enumerate().rev().find(has_earned)?;
        rung.climbed += 1;
        Some((number + 1, rung.params.draw(visit_penalty)?))
    }
}
