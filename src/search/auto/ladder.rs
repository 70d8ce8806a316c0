//! Successive halving over styles: the best of each rung climb to the next, where a search gets more work.

use std::collections::VecDeque;

use super::beam::{Beam, Style};

/// How many styles reach a rung for each that climbs on.
const SCOUTS_PER_CLIMB: f32 = 1.5;
const BEAMS_PER_CLIMB: f32 = 2.5;

const RUNG_ROOM: usize = 16;
const MOST_RUNGS: usize = 10;
const LEADS: usize = 4;

#[derive(Default)]
struct Rung {
    /// The styles that have not climbed yet, most promising first.
    waiting: Vec<(f64, Style)>,
    arrived: u64,
    climbed: u64,
}

#[derive(Default)]
pub(super) struct Ladder {
    /// The scouts' finds are on the first.
    rungs: [Rung; MOST_RUNGS],
    /// The most promising styles of any rung.
    leads: Vec<(f64, Style)>,
    /// Searches under way, each with its rung.
    pub paused: VecDeque<(usize, Box<Beam>)>,
}

fn insert(list: &mut Vec<(f64, Style)>, promise: f64, style: &Style, room: usize) {
    list.insert(list.partition_point(|entry| entry.0 <= promise), (promise, style.clone()));
    list.truncate(room);
}

impl Ladder {
    pub fn enter(&mut self, rung: usize, promise: f64, style: &Style) {
        insert(&mut self.rungs[rung].waiting, promise, style, RUNG_ROOM);
        self.rungs[rung].arrived += 1;
        // Old leads fade, or one lucky style would lead for ever.
        self.leads.iter_mut().for_each(|lead| lead.0 *= 1.0 + 1e-5);
        insert(&mut self.leads, promise, style, LEADS);
    }

    pub fn leads(&self) -> Vec<Style> {
        self.leads.iter().map(|lead| lead.1.clone()).collect()
    }

    /// The highest style that has earned the next rung, and that rung.
    pub fn promote(&mut self) -> Option<(usize, Style)> {
        let has_earned = |(number, rung): &(usize, &mut Rung)| {
            let share = if *number == 0 { SCOUTS_PER_CLIMB } else { BEAMS_PER_CLIMB };
            rung.arrived as f32 >= share * (rung.climbed + 1) as f32 && !rung.waiting.is_empty()
        };
        let (number, rung) = self.rungs[..MOST_RUNGS - 1].iter_mut().enumerate().rev().find(has_earned)?;
        rung.climbed += 1;
        Some((number + 1, rung.waiting.remove(0).1))
    }
}
