//! The master's side of the default search: which task each start runs.

use std::collections::VecDeque;

use super::building::{Building, Sampling};
use super::evaluator::Rollout;
use super::incumbent::{Elite, fits};
use super::squeeze::Squeeze;
use super::{Feedback, Plan, Task, TaskResult, VolumeJob};
use crate::model::Model;
use crate::model::grid::Grid;
use crate::multistart::Planner;
use crate::objective::halving::Halving;
use crate::objective::pool::Pool;
use crate::objective::rota::{Rota, work_of_start};
use crate::strategy::block_beam::{Beam, BeamParams};
use crate::strategy::branch_bound::Proof;
use crate::strategy::skyline;

/// The starts that go to a proof for each heuristic one: up to 8 boxes, and the factor for each box more.
const PROOF_SHARE: f64 = 2.0;
const PROOF_FADING: f64 = 0.45;
/// With this many boxes along a side, a proof keeps a share of a half. It falls steeply with more, since pairs can then
/// be parted in many ways. It is halved by a fresh record, and triples from there while the heuristics stall.
const SHORT_ROW: f64 = 2.3;
const SHORT_ROW_STEEPNESS: i32 = 8;
/// With this many boxes along a side, building and squeezing get equal shares. With more, building gets more.
const EVEN_ROW: f64 = 3.7;
/// The starts that go to tiling, where it applies, for each that builds or squeezes.
const TILE_SHARE: f64 = 1.2;
/// The share of the squeezes that repair a load, and of the samplings that follow a lead.
const REPAIR_SHARE: f64 = 0.5;
const FOLLOW_SHARE: f64 = 0.4;
/// A beam's work on the first rung, in starts, and its growth from rung to rung.
const FIRST_BUDGET: f64 = 1.0;
const BUDGET_GROWTH: f64 = 3.0;
/// Where a repair aims, from the room of its load to that load's estimate.
const REPAIR_AIM: f64 = 0.5;
/// As shares of the waste, how much a shape is marked up each time it is drawn.
const SQUEEZE_VISIT_PENALTY: f64 = 0.02;
const REPAIR_VISIT_PENALTY: f64 = 0.1;
const BUILD_VISIT_PENALTY: f64 = 0.2;
/// The waste that the visit penalty is reckoned from is never less.
const LEAST_WASTE: f64 = 0.03;
/// The fill that building first tries: in up to three dimensions, and what it loses by each more.
const FIRST_FILL: f64 = 0.88;
const FILL_LOSS: f64 = 0.14;
/// How far the target gives way to one load that falls short of it.
const TARGET_RISE: f64 = 0.2;

#[derive(Clone, Copy, PartialEq)]
enum Strategy {
    Build,
    Prove,
    Squeeze,
    Repair,
    Tile,
}

const STRATEGIES: [Strategy; 5] =
    [Strategy::Build, Strategy::Prove, Strategy::Squeeze, Strategy::Repair, Strategy::Tile];

impl TaskResult {
    fn strategy(&self) -> &'static str {
        match self {
            Self::Proved(_) => "branch and bound",
            Self::Sampled(_) => "greedy block building",
            Self::Built(_) => "block-building beam search",
            Self::Squeezed(_) => "guided local search",
            Self::Tiled(_) => "skyline beam search",
        }
    }
}

pub(crate) struct VolumePlanner {
    bound: f64,
    /// The volume of a full container near a cube. With gaps the bound can lie far under it.
    full_volume: f64,
    record: f64,
    /// The volume that building seems able to reach.
    target: f64,
    /// `None` while it is out on a start, and where there are too many boxes.
    proof: Option<Proof>,
    halving: Halving<BeamParams>,
    /// Beam searches under way.
    paused: VecDeque<Box<Building>>,
    packings: Pool<Squeeze>,
    /// Loads that left boxes out or were off balance.
    near_misses: Pool<Squeeze>,
    /// Per strategy, its share of the starts.
    shares: [f64; 5],
    short_row_share: f64,
    rota: Rota<5>,
    follows_owed: f64,
    results: u64,
    /// The results that had come when a heuristic last set the record.
    results_at_record: u64,
    work: u64,
    work_factor: u64,
}

impl VolumePlanner {
    pub(crate) fn new(model: &Model, grid: &Grid, bound: f64) -> Self {
        let row = (model.count() as f64).powf(1.0 / model.dim as f64);
        let proving = PROOF_SHARE * PROOF_FADING.powi(model.count().saturating_sub(8) as i32);
        let squeezing = (1.0 / (1.0 + (row / EVEN_ROW).powi(3))).max(0.1);
        let tiling = if skyline::applies(grid) { TILE_SHARE } else { 0.0 };
        let full_volume = grid.true_volume(&grid.even_sides(grid.content)).max(bound);
        Self {
            bound,
            full_volume,
            record: f64::INFINITY,
            target: full_volume / (FIRST_FILL - FILL_LOSS * model.dim.saturating_sub(3) as f64),
            proof: Proof::begin(model),
            halving: Halving::default(),
            paused: VecDeque::new(),
            packings: Pool::default(),
            near_misses: Pool::default(),
            shares: [1.0 - squeezing, proving, squeezing * (1.0 - REPAIR_SHARE), squeezing * REPAIR_SHARE, tiling],
            short_row_share: 1.0 / (1.0 + (row / SHORT_ROW).powi(SHORT_ROW_STEEPNESS)),
            rota: Rota::new([0.5, 1.0, 0.0, 0.0, 0.0]),
            follows_owed: 0.0,
            results: 0,
            results_at_record: 0,
            work: 0,
            work_factor: 1,
        }
    }

    pub(super) fn note_record(&mut self, elite: Elite) {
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

    fn keep(&mut self, Elite { volume, draft }: Elite) {
        if let Some(draft) = draft {
            self.packings.offer(draft.sides.clone(), Squeeze { draft, volume }, volume);
        }
    }

    /// Deals the starts among the strategies that have something to do, each its share.
    fn choose_strategy(&mut self) -> Strategy {
        let is_ready = [true, self.proof.is_some(), !self.packings.is_empty(), !self.near_misses.is_empty(), true];
        let stalled = (self.results - self.results_at_record) as f64 / self.results.max(1) as f64;
        let mut shares = self.shares;
        shares[Strategy::Prove as usize] = shares[Strategy::Prove as usize].max(self.short_row_share * (0.5 + stalled));
        STRATEGIES[self.rota.next(std::array::from_fn(|at| if is_ready[at] { shares[at] } else { 0.0 }))]
    }

    fn building(&mut self, work: u64) -> Task {
        let visit_penalty = BUILD_VISIT_PENALTY * self.waste();
        if let Some(building) = self.paused.pop_front() {
            Task::Build(building)
        } else if let Some((rung, params)) = self.halving.promote(visit_penalty) {
            let budget = (work as f64 * FIRST_BUDGET * BUDGET_GROWTH.powi(rung as i32 - 1)) as u64;
            let (beam, target) = (Beam::new(budget), Some(self.target));
            Task::Build(Box::new(Building { rung, params, beam, target, best: Rollout::default() }))
        } else {
            self.follows_owed = self.follows_owed.fract() + FOLLOW_SHARE;
            let lead = if self.follows_owed >= 1.0 { self.halving.leads.draw(visit_penalty) } else { None };
            Task::Sample(Sampling { lead, target: self.target })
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
            self.near_misses.offer(draft.sides.clone(), Squeeze { draft, volume }, estimate);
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
        let (work, waste) = (self.work * self.work_factor, self.waste());
        let task = match self.choose_strategy() {
            Strategy::Prove => self.proof.take().map(Task::Prove),
            Strategy::Build => None,
            Strategy::Tile => Some(Task::Tile),
            Strategy::Squeeze => self.packings.draw(SQUEEZE_VISIT_PENALTY * waste).map(Task::Squeeze),
            Strategy::Repair => self.near_misses.draw(REPAIR_VISIT_PENALTY * waste).map(Task::Squeeze),
        };
        Plan {
            task: task.unwrap_or_else(|| self.building(work)),
            work,
            record: self.record,
            attainable: self.attainable(),
        }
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
            TaskResult::Proved(proof) => match proof.lower_bound() {
                Some(bound) => self.bound = self.bound.max(bound),
                None => self.proof = Some(proof),
            },
            TaskResult::Sampled(None) => self.target = self.record.min(2.0 * self.target),
            TaskResult::Sampled(Some(found)) => self.note_rollout(0, &found.0, found.1),
            TaskResult::Built(built) if built.beam.is_done => self.note_rollout(built.rung, &built.params, built.best),
            TaskResult::Built(building) => self.paused.push_back(building),
            TaskResult::Squeezed(elite) | TaskResult::Tiled(elite) => {
                elite.into_iter().for_each(|elite| self.keep(elite))
            }
        }
    }

    fn lower_bound(&self) -> f64 {
        self.bound
    }
}
