//! Successive halving over styles: the best of each rung climb to the next, where a search gets more work.

use std::collections::VecDeque;

use super::beam::{Beam, Style};
use super::pool::Pool;

/// How many styles reach a rung for each that climbs on.
const SCOUTS_PER_CLIMB: f32 = 1.5;
const BEAMS_PER_CLIMB: f32 = 2.5;
const MOST_RUNGS: usize = 10;

#[derive(Default)]
struct Rung {
    styles: Pool<Style>,
    arrived: u64,
    climbed: u64,
}

#[derive(Default)]
pub(super) struct Ladder {
    /// The scouts' finds are on the first.
    rungs: [Rung; MOST_RUNGS],
    /// The styles of all rungs, for scouts to vary.
    pub leads: Pool<Style>,
    /// Searches under way, each with its rung.
    pub paused: VecDeque<(usize, Box<Beam>)>,
}

impl Ladder {
    pub fn enter(&mut self, rung: usize, promise: f64, style: &Style) {
        for pool in [&mut self.rungs[rung].styles, &mut self.leads] {
            pool.offer(style.sides.clone(), style.clone(), promise);
        }
        self.rungs[rung].arrived += 1;
    }

    /// A style from the highest rung that has earned a climb, and the rung that it climbs to.
    pub fn promote(&mut self, wear: f64) -> Option<(usize, Style)> {
        let has_earned = |(number, rung): &(usize, &mut Rung)| {
            let share = if *number == 0 { SCOUTS_PER_CLIMB } else { BEAMS_PER_CLIMB };
            rung.arrived as f32 >= share * (rung.climbed + 1) as f32
        };
        let (number, rung) = self.rungs[..MOST_RUNGS - 1].iter_mut().enumerate().rev().find(has_earned)?;
        rung.climbed += 1;
        Some((number + 1, rung.styles.draw(wear)?))
    }
}
