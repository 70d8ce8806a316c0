//! The master's side of the default search: which errand each start runs.

use super::beam::{Attempt, Beam, Scout, Style};
use super::exact::Proof;
use super::ladder::Ladder;
use super::overlap::{self, Squeeze};
use super::pool::Pool;
use super::{AutoJob, Elite, Errand, Lesson, Plan, Return};
use crate::model::Model;
use crate::multistart::Planner;

/// The share of the heuristic starts that squeeze.
const SQUEEZE_SHARE: f64 = 0.5;
/// A beam's work on the first rung, in starts, and its growth from rung to rung.
const FIRST_BUDGET: f64 = 1.0;
const BUDGET_GROWTH: f64 = 3.0;
const LEAST_BOLDNESS: f64 = 0.02;
/// Between the room of a load that fell short and its promise: how it is rated, and where its repair aims.
const REPAIR_RATING: f64 = 0.5;
const REPAIR_AIM: f64 = 0.5;
/// As a share of the waste, how much a layout is marked up each time it is squeezed.
const WEAR: f64 = 0.02;

/// The work of a start, about 25 ms. The first ones are shorter, for the sake of easy problems.
const FULL_WORK: u64 = 6_000_000;
const FIRST_WORK: u64 = 200_000;

#[derive(Clone, Copy)]
enum Strategy {
    Prove,
    Build,
    Squeeze,
}

pub(crate) struct AutoPlanner {
    count: usize,
    bound: f64,
    record: f64,
    /// `None` while it is out on a start, and where there are too many boxes.
    proof: Option<Proof>,
    ladder: Ladder,
    pool: Pool,
    /// How far under the record building aims, as a share of the way to the bound.
    boldness: f64,
    /// Per strategy, its share of the starts, and how many it is owed.
    shares: [f64; 3],
    owed: [f64; 3],
    stretch: u64,
}

impl AutoPlanner {
    pub(super) fn new(model: &Model, bound: f64) -> Self {
        let count = model.count();
        let proving = match count {
            0..=7 => 2.0,
            8 => 0.5,
            9 => 0.1,
            _ => 0.02,
        };
        let squeezing = if count > overlap::MOST_BOXES { 0.0 } else { SQUEEZE_SHARE };
        Self {
            count,
            bound,
            record: f64::INFINITY,
            proof: Proof::begin(model),
            ladder: Ladder::default(),
            pool: Pool::default(),
            boldness: 0.6,
            shares: [proving, 1.0 - squeezing, squeezing],
            owed: [1.0, 0.5, 0.0],
            stretch: 1,
        }
    }

    pub(super) fn note_record(&mut self, elite: Elite) {
        self.record = self.record.min(elite.volume);
        self.keep(elite);
    }

    fn waste(&self) -> f64 {
        1.0 - self.bound / self.record
    }

    fn keep(&mut self, Elite { volume, draft }: Elite) {
        if !draft.lows.is_empty() {
            self.pool.offer(Squeeze { draft, volume }, volume);
        }
    }

    fn choose_strategy(&mut self) -> Strategy {
        let is_ready = [self.proof.is_some(), true, !self.pool.is_empty()];
        let mut chosen = Strategy::Build;
        let mut total = 0.0;
        for strategy in
            [Strategy::Prove, Strategy::Build, Strategy::Squeeze].into_iter().filter(|&s| is_ready[s as usize])
        {
            self.owed[strategy as usize] += self.shares[strategy as usize];
            total += self.shares[strategy as usize];
        }
        for strategy in [Strategy::Prove, Strategy::Squeeze].into_iter().filter(|&s| is_ready[s as usize]) {
            if self.owed[strategy as usize] > self.owed[chosen as usize] {
                chosen = strategy;
            }
        }
        self.owed[chosen as usize] -= total;
        chosen
    }

    fn building(&mut self, work: u64) -> Errand {
        if let Some((rung, beam)) = self.ladder.paused.pop_front() {
            Errand::Build { rung, beam }
        } else if let Some((rung, style)) = self.ladder.promote() {
            let budget = (work as f64 * FIRST_BUDGET * BUDGET_GROWTH.powi(rung as i32 - 1)) as u64;
            Errand::Build { rung, beam: Box::new(Beam::new(style, budget, self.boldness)) }
        } else {
            Errand::Scout(Scout { leads: self.ladder.leads(), boldness: self.boldness })
        }
    }

    fn note_attempt(&mut self, rung: usize, style: &Style, attempt: Attempt, has_improved: bool) {
        self.boldness = (self.boldness * if has_improved { 1.5 } else { 0.7 }).clamp(LEAST_BOLDNESS, 0.6);
        let promise = attempt.elite.as_ref().map_or(attempt.promise, |elite| elite.volume.min(attempt.promise));
        self.ladder.enter(rung, promise, style);
        match attempt.elite {
            Some(elite) if elite.volume <= attempt.promise => self.keep(elite),
            _ if attempt.draft.lows.is_empty() || self.count > overlap::MOST_BOXES => {}
            _ => {
                let volume = attempt.room + REPAIR_AIM * (attempt.promise - attempt.room);
                self.pool.offer(
                    Squeeze { draft: attempt.draft, volume },
                    attempt.room + REPAIR_RATING * (attempt.promise - attempt.room),
                );
            }
        }
    }
}

impl Planner<AutoJob<'_>> for AutoPlanner {
    const STEERS: bool = true;

    fn stretch(&mut self, factor: u64) {
        self.stretch = factor;
    }

    fn plan(&mut self, index: u64) -> Plan {
        let work = FIRST_WORK.saturating_mul(1 + index / 2).min(FULL_WORK) * self.stretch;
        let errand = match self.choose_strategy() {
            Strategy::Prove => self.proof.take().map(Errand::Prove),
            Strategy::Build => None,
            Strategy::Squeeze => self.pool.draw(WEAR * self.waste()).map(Errand::Squeeze),
        };
        Plan { errand: errand.unwrap_or_else(|| self.building(work)), work, record: self.record }
    }

    fn learn(&mut self, Lesson { errand, record }: Lesson) {
        let has_improved = record.is_some();
        record.into_iter().for_each(|elite| self.note_record(elite));
        match errand {
            Return::Proved(proof) => match proof.lower_bound() {
                Some(bound) => self.bound = self.bound.max(bound),
                None => self.proof = Some(proof),
            },
            Return::Scouted(None) => self.boldness = (self.boldness * 0.5).max(1e-9),
            Return::Scouted(Some(found)) => self.note_attempt(0, &found.0, found.1, has_improved),
            Return::Built { rung, beam } if beam.is_done => {
                self.note_attempt(rung, &beam.style, beam.best, has_improved)
            }
            Return::Built { rung, beam } => self.ladder.paused.push_back((rung, beam)),
            Return::Squeezed(elite) => elite.into_iter().for_each(|elite| self.keep(elite)),
        }
    }

    fn lower_bound(&self) -> f64 {
        self.bound
    }
}
