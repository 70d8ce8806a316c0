//! The master's side of the default search: which task each start runs.

use std::collections::VecDeque;

use super::compression::Compression;
use super::construction::{BeamTrial, Sampling};
use super::dominant_first::Preplacement;
use super::evaluator::Rollout;
use super::incumbent::{Elite, fits};
use super::proof_queue::ProofQueue;
use super::reinsert::Shrinking;
use super::{Feedback, Plan, Task, TaskResult, VolumeJob};
use crate::capabilities::ANNEALING;
use crate::model::Arrangement;
use crate::multistart::Planner;
use crate::objective::halving::{Halving, work_on_rung};
use crate::objective::pool::Pool;
use crate::objective::round_robin::{RoundRobin, work_of_start};
use crate::objective::{Account, Accountable};
use crate::params::reinsertion::MOST_BOXES;
use crate::params::volume::*;
use crate::params::{Switch, Tuning};
use crate::strategy::block_beam::{Beam, BeamParams};
use crate::strategy::{contour, separation};

impl TaskResult {
    fn strategy(&self) -> &'static str {
        match self {
            Self::Proved(_) => "branch and bound",
            Self::Sampled(_) => "greedy block building",
            Self::Built(_) => "block-building beam search",
            Self::Compressed(_) => "guided local search",
            Self::Preplaced(_) => "block building around the dominant boxes",
            Self::Annealed => "annealing",
            Self::Reinserted(_) => "reinsertion",
            Self::ContourFilled(_) => "contour beam search",
        }
    }
}

impl Accountable for VolumeJob<'_> {
    fn account(&self, plan: &Plan, Feedback { task, record }: &Feedback) -> Account {
        let own = match task {
            TaskResult::Sampled(Some(sample)) => &sample.1.elite,
            TaskResult::Built(trial) => &trial.best.elite,
            TaskResult::Compressed(elite) | TaskResult::ContourFilled(elite) => elite,
            _ => &None,
        };
        let strategy = if matches!(plan.task, Task::Island) { "island" } else { task.strategy() };
        Account { strategy, score: record.iter().chain(own).map(|elite| elite.volume).reduce(f64::min), descent: None }
    }
}

pub(crate) struct VolumePlanner {
    bound: f64,
    /// The volume of a full container near a cube. With gaps the bound can lie far under it.
    full_volume: f64,
    record: f64,
    /// The volume that building seems able to reach.
    target: f64,
    proofs: ProofQueue,
    halving: Halving<BeamParams>,
    /// Beam searches under way.
    paused: VecDeque<Box<BeamTrial>>,
    packings: Pool<Compression>,
    /// Loads that left boxes out or were off balance.
    near_misses: Pool<Compression>,
    preplacements: Pool<Box<Preplacement>>,
    /// The best that any has promised.
    preplaced_estimate: f64,
    new_preplacements_owed: f64,
    follows_owed: f64,
    /// The general searches under way, and the best packing for them.
    shrinkings: VecDeque<Box<Shrinking>>,
    best: Option<Arrangement>,
    round_robin: RoundRobin<8>,
    can_compress: bool,
    can_anneal: bool,
    has_contour: bool,
    has_dominant: bool,
    tuning: Tuning,
    /// The boxes, and about how many lie along a side.
    count: usize,
    row: f64,
    results: u64,
    /// The results that had come when a heuristic last set the record.
    results_at_record: u64,
    work: u64,
    work_factor: u64,
}

impl VolumePlanner {
    pub(super) fn new(job: &VolumeJob<'_>) -> Self {
        let (model, grid, bound) = (&job.model, &job.grid, job.bound);
        let full_volume = grid.true_volume(&grid.even_sides(grid.content)).max(bound);
        Self {
            bound,
            full_volume,
            record: f64::INFINITY,
            target: full_volume / (FIRST_FILL - FILL_LOSS * model.dim.saturating_sub(3) as f64),
            proofs: ProofQueue::new(model),
            halving: Halving::default(),
            paused: VecDeque::new(),
            packings: Pool::default(),
            near_misses: Pool::default(),
            preplacements: Pool::default(),
            preplaced_estimate: f64::INFINITY,
            new_preplacements_owed: 0.0,
            follows_owed: 0.0,
            shrinkings: VecDeque::new(),
            best: None,
            round_robin: RoundRobin::new([0.5, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]),
            can_compress: separation::applies(grid),
            can_anneal: !model.max_sides[..model.dim].contains(&f64::INFINITY)
                && model.count() <= MOST_BOXES
                && ANNEALING.takes(grid.rules),
            has_contour: contour::applies(grid) && grid.tuning.allows(Switch::Contour),
            has_dominant: job.dominant.is_some(),
            tuning: grid.tuning,
            count: model.count(),
            row: (model.count() as f64).powf(1.0 / model.dim as f64),
            results: 0,
            results_at_record: 0,
            work: 0,
            work_factor: 1,
        }
    }

    pub(super) fn for_island(self, record: f64) -> Self {
        Self { record, proofs: ProofQueue::none(), ..self }
    }

    pub(super) fn note_record(&mut self, mut elite: Elite) {
        if elite.volume < self.record {
            self.best = elite.places.take();
        }
        self.record = self.record.min(elite.volume);
        self.keep(elite);
    }

    /// A flat container saves gaps, so the record may pass the full volume.
    fn attainable(&self) -> f64 {
        self.full_volume.min(0.98 * self.record).max(self.bound)
    }

    fn waste(&self) -> f64 {
        (1.0 - self.attainable() / self.record).clamp(LEAST_WASTE, 0.3)
    }

    fn keep(&mut self, Elite { volume, draft, .. }: Elite) {
        if let Some(draft) = draft {
            self.packings.offer(draft.sides.clone(), Compression { draft, volume }, volume);
        }
    }

    /// The share of the run that has passed since a heuristic last set the record.
    fn stall(&self) -> f64 {
        (self.results - self.results_at_record) as f64 / self.results.max(1) as f64
    }

    /// Per strategy, its share of the next starts.
    fn shares(&self) -> [(Switch, f64); 8] {
        let (stall, only_if) = (self.stall(), |is_ready: bool, share: f64| if is_ready { share } else { 0.0 });
        let few_boxes = PROOF_SHARE * PROOF_FADING.powi(self.count.saturating_sub(8) as i32);
        let short_row = 1.0 / (1.0 + (self.row / SHORT_ROW).powi(SHORT_ROW_STEEPNESS));
        let proof = (few_boxes * (1.0 + PROOF_GROWTH * stall * stall)).max(short_row * (0.5 + stall));
        let local = (1.0 / (1.0 + (self.row / EVEN_ROW).powi(3))).max(0.1);
        let repair = local * if self.record.is_finite() { REPAIR_SHARE } else { 1.0 };
        let (estimate, [level, least]) = (self.preplaced_estimate, DOMINANT_FIRST_SHARES);
        let behind = only_if(estimate.is_finite(), (estimate / self.record - 1.0).max(0.0)) / self.waste();
        let dominant = (level / (1.0 + (behind / DOMINANT_FIRST_LEEWAY).powi(2))).max(least);
        let small = 1.0 / (1.0 + (self.count as f64 / SMALL_LOADS[usize::from(self.record.is_infinite())]).powi(4));
        let general = match self.record.is_finite() {
            true => only_if(!self.can_compress, REINSERTION_SHARES[0] * local * small),
            false => REINSERTION_SHARES[1 + usize::from(!self.can_compress)] * local * small,
        };
        [
            (Switch::BlockBuilding, 1.0 - local),
            (Switch::BranchAndBound, only_if(self.proofs.is_ready(), proof)),
            (Switch::Compression, only_if(!self.packings.is_empty(), local * (1.0 - REPAIR_SHARE))),
            (Switch::Repair, only_if(!self.near_misses.is_empty(), repair)),
            (Switch::Contour, only_if(self.has_contour, CONTOUR_SHARE)),
            (Switch::DominantFirst, only_if(self.has_dominant, dominant)),
            (Switch::Reinsertion, only_if(self.count <= MOST_BOXES, general)),
            (
                Switch::FitAnnealing,
                only_if(
                    self.can_anneal && !self.can_compress && self.record.is_infinite(),
                    ANNEALING_SHARE * local * small,
                ),
            ),
        ]
    }

    fn task(&mut self, work: u64, lag: u64) -> Task {
        let visit_scale = (FEW_BOXES / self.count as f64).clamp(LEAST_VISIT_SCALE, 1.0);
        let scale = self.waste() * visit_scale * (USUAL_LAG as f64 / lag as f64).powf(LAG_POWER);
        let task = match self.round_robin.next(&self.tuning, self.shares()) {
            Switch::BranchAndBound => self.proofs.take().map(Task::Prove),
            Switch::Reinsertion => {
                let mut shrinking = self.shrinkings.pop_front().unwrap_or_default();
                shrinking.best.clone_from(&self.best);
                Some(Task::Reinsert(shrinking))
            }
            Switch::FitAnnealing => Some(Task::Anneal),
            Switch::Contour => Some(Task::Contour),
            Switch::DominantFirst => {
                self.new_preplacements_owed = self.new_preplacements_owed.fract() + NEW_PREPLACEMENT_SHARE;
                let draw = || self.preplacements.draw(PREPLACEMENT_VISIT_PENALTY * scale);
                Some(Task::DominantFirst((self.new_preplacements_owed < 1.0).then(draw).flatten()))
            }
            Switch::Compression => self.packings.draw(COMPRESSION_VISIT_PENALTY * scale).map(Task::Compression),
            Switch::Repair => self.near_misses.draw(REPAIR_VISIT_PENALTY * scale).map(Task::Compression),
            _ => None,
        };
        task.unwrap_or_else(|| self.block_building(work, BUILD_VISIT_PENALTY * scale))
    }

    fn block_building(&mut self, work: u64, visit_penalty: f64) -> Task {
        if let Some(trial) = self.paused.pop_front() {
            Task::Build(trial)
        } else if let Some((rung, params)) = self.halving.promote(visit_penalty, &self.tuning) {
            let (beam, target) = (Beam::bushy(work_on_rung(rung, work)), Some(self.target));
            Task::Build(Box::new(BeamTrial { rung, params, beam, target, best: Rollout::default() }))
        } else {
            self.follows_owed = self.follows_owed.fract() + FOLLOW_SHARE;
            let lead = if self.follows_owed >= 1.0 { self.halving.leads.draw(visit_penalty) } else { None };
            Task::Sample(Box::new(Sampling { lead, target: self.target, is_first: self.halving.leads.is_empty() }))
        }
    }

    fn note_rollout(&mut self, rung: usize, params: &BeamParams, rollout: Rollout) {
        let Rollout { room, draft, .. } = rollout;
        let estimate = rollout.elite.as_ref().map_or(rollout.estimate, |elite| elite.volume.min(rollout.estimate));
        // A load that fitted gives no sign of how much less would have done.
        let is_solved = fits(estimate, room);
        let hoped = if is_solved { estimate - 0.3 * (estimate - self.attainable()) } else { estimate };
        // One poor load says little, unless the record is as far off.
        let rise = (estimate.min(self.record) / self.target).powf(TARGET_RISE).max(1.0 + TARGET_RISE * self.waste());
        self.target = hoped.min(self.target * rise);
        self.halving.enter(rung, estimate, &params.sides, params);
        rollout.elite.into_iter().for_each(|elite| self.keep(elite));
        if let Some(draft) = draft.filter(|_| !is_solved) {
            let volume = room + REPAIR_AIM * (estimate - room);
            self.near_misses.offer(draft.sides.clone(), Compression { draft, volume }, estimate);
        }
    }
}

impl Planner<VolumeJob<'_>> for VolumePlanner {
    const STEERS: bool = true;

    fn set_work_factor(&mut self, factor: u64) {
        self.work_factor = factor;
    }

    fn plan(&mut self, index: u64) -> Plan {
        self.work = self.work.max(work_of_start(index, self.results));
        let lag = (index + 1 - self.results).max(USUAL_LAG);
        let (task, work) = if self.results == 0 && index >= FIRST_ISLAND && self.tuning.allows(Switch::Islands) {
            (Task::Island, ISLAND_WORK * self.work_factor)
        } else {
            let growth = (1 + (self.results - self.results_at_record) / (LAGS_PER_GROWTH * lag)).min(MOST_GROWTH);
            let work = self.work * self.work_factor * if self.has_contour { growth } else { 1 };
            (self.task(work, lag), work)
        };
        Plan { task, work, record: self.record, attainable: self.attainable(), stall: self.stall() }
    }

    fn learn(&mut self, Feedback { task, record }: Feedback) {
        self.results += 1;
        if let Some(elite) = record {
            if elite.volume < self.record {
                log::info!("the record {} was found by {}", elite.volume, task.strategy());
                if !matches!(task, TaskResult::Proved(_)) {
                    self.results_at_record = self.results;
                }
            }
            self.note_record(elite);
        }
        match task {
            TaskResult::Proved(part) => self.bound = self.bound.max(self.proofs.give_back(part).unwrap_or(0.0)),
            TaskResult::Sampled(None) => self.target = self.record.min(2.0 * self.target),
            TaskResult::Sampled(Some(found)) => self.note_rollout(0, &found.0, found.1),
            TaskResult::Built(built) if built.beam.is_done => self.note_rollout(built.rung, &built.params, built.best),
            TaskResult::Built(trial) => self.paused.push_back(trial),
            TaskResult::Reinserted(shrinking) => self.shrinkings.push_back(shrinking),
            TaskResult::Preplaced(None) | TaskResult::Annealed => {}
            TaskResult::Preplaced(Some(preplaced)) => {
                let (sides, estimate) = (preplaced.draft.sides.clone(), preplaced.estimate);
                self.preplaced_estimate = self.preplaced_estimate.min(estimate);
                self.preplacements.offer(sides, preplaced, estimate);
            }
            TaskResult::Compressed(elite) | TaskResult::ContourFilled(elite) => {
                elite.into_iter().for_each(|elite| self.keep(elite))
            }
        }
    }

    fn lower_bound(&self) -> f64 {
        self.bound
    }
}
