//! Successive halving over beam parameters: the best of each rung are promoted to the next, where a search gets
//! more work. It never waits for a rung to fill (Li and others 2020).

use super::pool::Pool;
use crate::params::starts::*;
use crate::params::{Switch, Tuning};

const MOST_RUNGS: usize = 10;

pub(crate) fn work_on_rung(rung: usize, work_of_start: u64) -> u64 {
    (work_of_start as f64 * BUDGET_GROWTH.powi(rung as i32 - 1)) as u64
}

struct Rung<P> {
    params: Pool<P>,
    arrived: u64,
    promoted: u64,
}

pub(crate) struct Halving<P> {
    /// The greedy samples are on the first.
    rungs: [Rung<P>; MOST_RUNGS],
    /// The parameters of all rungs, for samples to vary.
    pub leads: Pool<P>,
}

impl<P> Default for Halving<P> {
    fn default() -> Self {
        let rungs = std::array::from_fn(|_| Rung { params: Pool::default(), arrived: 0, promoted: 0 });
        Self { rungs, leads: Pool::default() }
    }
}

impl<P: Clone> Halving<P> {
    /// A rung keeps the best parameters of each `shape`.
    pub fn enter(&mut self, rung: usize, estimate: f64, shape: &[f32], params: &P) {
        for pool in [&mut self.rungs[rung].params, &mut self.leads] {
            pool.offer(shape.to_vec(), params.clone(), estimate);
        }
        self.rungs[rung].arrived += 1;
    }

    /// Parameters from the highest rung that has earned a promotion, and their new rung.
    pub fn promote(&mut self, visit_penalty: f64, tuning: &Tuning) -> Option<(usize, P)> {
        let has_earned = |(number, rung): &(usize, &mut Rung<P>)| {
            let share = if *number == 0 { SAMPLES_PER_PROMOTION } else { BEAMS_PER_PROMOTION };
            rung.arrived as f32 >= share * (rung.promoted + 1) as f32
        };
        let (number, rung) = self.rungs[..MOST_RUNGS - 1]
            .iter_mut()
            .enumerate()
            .rev()
            .find(has_earned)
            .filter(|_| tuning.allows(Switch::BeamSearch))?;
        rung.promoted += 1;
        Some((number + 1, rung.params.draw(visit_penalty)?))
    }
}
