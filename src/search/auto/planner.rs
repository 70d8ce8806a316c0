//! The master's side of the default search: which errand each start runs.

use super::beam::{Attempt, Beam, Scout, Style};
use super::exact::Proof;
use super::grid::Grid;
use super::harvest::fits;
use super::ladder::Ladder;
use super::overlap::Squeeze;
use super::pool::Pool;
use super::{AutoJob, Elite, Errand, Feedback, Plan, Return, shapes, skyline};
use crate::model::Model;
use crate::multistart::Planner;

/// The work of a start, about 25 ms. The first ones are shorter, for the sake of easy problems.
const FULL_WORK: u64 = 6_000_000;
const FIRST_WORK: u64 = 200_000;
/// The starts that go to a proof for each heuristic one: up to 8 boxes, and the factor for each box more.
const PROOF_SHARE: f64 = 2.0;
const PROOF_FADING: f64 = 0.45;
/// With fewer boxes than this along a side, most pairs can be parted in few ways, and a proof keeps this share.
const SHORT_ROW: f64 = 2.3;
const SHORT_ROW_SHARE: f64 = 0.5;
/// With this many boxes along a side, building and squeezing get equal shares. With more, building gets more.
const EVEN_ROW: f64 = 3.7;
/// The starts that go to tiling, where it applies, for each that builds or squeezes.
const TILE_SHARE: f64 = 1.2;
/// The share of the squeezes that repair a load, and of the scouts that follow a lead.
const REPAIR_SHARE: f64 = 0.5;
const FOLLOW_SHARE: f64 = 0.4;
/// A beam's work on the first rung, in starts, and its growth from rung to rung.
const FIRST_BUDGET: f64 = 1.0;
const BUDGET_GROWTH: f64 = 3.0;
/// Where a repair aims, from the room of its load to that load's promise.
const REPAIR_AIM: f64 = 0.5;
/// As shares of the waste, how much a shape is marked up each time it is drawn.
const SQUEEZE_WEAR: f64 = 0.02;
const REPAIR_WEAR: f64 = 0.1;
const BUILD_WEAR: f64 = 0.2;
/// The waste that the wear is reckoned from is never less.
const LEAST_WASTE: f64 = 0.03;
/// The fill that building first tries: in up to three dimensions, and what it loses by each more.
const FIRST_FILL: f64 = 0.88;
const FILL_LOSS: f64 = 0.14;
/// How far the hope gives way to one load that falls short of it.
const HOPE_RISE: f64 = 0.2;

#[derive(Clone, Copy, PartialEq)]
enum Strategy {
    Prove,
    Build,
    Squeeze,
    Repair,
    Tile,
}

const STRATEGIES: [Strategy; 5] =
    [Strategy::Build, Strategy::Prove, Strategy::Squeeze, Strategy::Repair, Strategy::Tile];

pub(crate) struct AutoPlanner {
    bound: f64,
    /// The volume of a full container near a cube. With gaps the bound can lie far under it.
    full_volume: f64,
    record: f64,
    /// The volume that building seems able to reach.
    hope: f64,
    /// `None` while it is out on a start, and where there are too many boxes.
    proof: Option<Proof>,
    ladder: Ladder,
    packings: Pool<Squeeze>,
    /// Loads that left boxes out or were off balance.
    near_misses: Pool<Squeeze>,
    /// Per strategy, its share of the starts, and how many it is owed.
    shares: [f64; 5],
    owed: [f64; 5],
    follows_owed: f64,
    lessons: u64,
    work: u64,
    work_factor: u64,
}

impl AutoPlanner {
    pub(super) fn new(model: &Model, grid: &Grid, bound: f64) -> Self {
        let row = (model.count() as f64).powf(1.0 / model.dim as f64);
        let proving = PROOF_SHARE * PROOF_FADING.powi(model.count().saturating_sub(8) as i32);
        let proving = if row < SHORT_ROW { proving.max(SHORT_ROW_SHARE) } else { proving };
        let squeezing = (1.0 / (1.0 + (row / EVEN_ROW).powi(3))).max(0.1);
        let tiling = if skyline::applies(grid) { TILE_SHARE } else { 0.0 };
        let full_volume = grid.true_volume(&shapes::even(grid, grid.content)).max(bound);
        Self {
            bound,
            full_volume,
            record: f64::INFINITY,
            hope: full_volume / (FIRST_FILL - FILL_LOSS * model.dim.saturating_sub(3) as f64),
            proof: Proof::begin(model),
            ladder: Ladder::default(),
            packings: Pool::default(),
            near_misses: Pool::default(),
            shares: [proving, 1.0 - squeezing, squeezing * (1.0 - REPAIR_SHARE), squeezing * REPAIR_SHARE, tiling],
            owed: [1.0, 0.5, 0.0, 0.0, 0.0],
            follows_owed: 0.0,
            lessons: 0,
            work: FIRST_WORK,
            work_factor: 1,
        }
    }

    pub(super) fn note_record(&mut self, elite: Elite) {
        self.record = self.record.min(elite.volume);
        self.keep(elite);
    }

    /// A flat container saves gaps, so the record may pass the full volume.
    fn floor(&self) -> f64 {
        self.full_volume.min(0.98 * self.record).max(self.bound)
    }

    fn waste(&self) -> f64 {
        (1.0 - self.floor() / self.record).clamp(LEAST_WASTE, 0.3)
    }

    fn keep(&mut self, Elite { volume, draft }: Elite) {
        if let Some(draft) = draft {
            self.packings.offer(draft.sides.clone(), Squeeze { draft, volume }, volume);
        }
    }

    /// Deals the starts among the strategies that have something to do, each its share.
    fn choose_strategy(&mut self) -> Strategy {
        let is_ready = [
            self.proof.is_some(),
            true,
            !self.packings.is_empty(),
            !self.near_misses.is_empty(),
            self.shares[Strategy::Tile as usize] > 0.0,
        ];
        let (mut chosen, mut total) = (Strategy::Build, 0.0);
        for strategy in STRATEGIES.into_iter().filter(|&strategy| is_ready[strategy as usize]) {
            self.owed[strategy as usize] += self.shares[strategy as usize];
            total += self.shares[strategy as usize];
            if self.owed[strategy as usize] > self.owed[chosen as usize] {
                chosen = strategy;
            }
        }
        self.owed[chosen as usize] -= total;
        chosen
    }

    fn building(&mut self, work: u64) -> Errand {
        let wear = BUILD_WEAR * self.waste();
        if let Some((rung, beam)) = self.ladder.paused.pop_front() {
            Errand::Build { rung, beam }
        } else if let Some((rung, style)) = self.ladder.promote(wear) {
            let budget = (work as f64 * FIRST_BUDGET * BUDGET_GROWTH.powi(rung as i32 - 1)) as u64;
            Errand::Build { rung, beam: Box::new(Beam::new(style, budget, self.hope)) }
        } else {
            self.follows_owed = self.follows_owed.fract() + FOLLOW_SHARE;
            let lead = if self.follows_owed >= 1.0 { self.ladder.leads.draw(wear) } else { None };
            Errand::Scout(Scout { lead, hope: self.hope })
        }
    }

    fn note_attempt(&mut self, rung: usize, style: &Style, attempt: Attempt) {
        let Attempt { room, draft, .. } = attempt;
        let promise = attempt.elite.as_ref().map_or(attempt.promise, |elite| elite.volume.min(attempt.promise));
        // A load that fitted gives no sign of how much less would have done.
        let is_solved = fits(promise, room);
        let hoped = if is_solved { promise - 0.3 * (promise - self.floor()) } else { promise };
        // One poor load says little, unless the record is as far off.
        let rise = (promise.min(self.record) / self.hope).powf(HOPE_RISE).max(1.0 + HOPE_RISE * self.waste());
        self.hope = hoped.min(self.hope * rise);
        self.ladder.enter(rung, promise, style);
        attempt.elite.into_iter().for_each(|elite| self.keep(elite));
        if let Some(draft) = draft.filter(|_| !is_solved) {
            let volume = room + REPAIR_AIM * (promise - room);
            self.near_misses.offer(draft.sides.clone(), Squeeze { draft, volume }, promise);
        }
    }
}

impl Planner<AutoJob<'_>> for AutoPlanner {
    const STEERS: bool = true;

    fn set_work_factor(&mut self, factor: u64) {
        self.work_factor = factor;
    }

    fn plan(&mut self, index: u64) -> Plan {
        // The lag is about twice the workers, so the short starts last as long on any number of them.
        let workers = (index + 1 - self.lessons).div_ceil(2);
        self.work = FIRST_WORK.saturating_mul(1 + (index - index % 2) / workers).clamp(self.work, FULL_WORK);
        let (work, waste) = (self.work * self.work_factor, self.waste());
        let errand = match self.choose_strategy() {
            Strategy::Prove => self.proof.take().map(Errand::Prove),
            Strategy::Build => None,
            Strategy::Tile => Some(Errand::Tile),
            Strategy::Squeeze => self.packings.draw(SQUEEZE_WEAR * waste).map(Errand::Squeeze),
            Strategy::Repair => self.near_misses.draw(REPAIR_WEAR * waste).map(Errand::Squeeze),
        };
        Plan { errand: errand.unwrap_or_else(|| self.building(work)), work, record: self.record, floor: self.floor() }
    }

    fn learn(&mut self, Feedback { errand, record }: Feedback) {
        self.lessons += 1;
        record.into_iter().for_each(|elite| self.note_record(elite));
        match errand {
            Return::Proved(proof) => match proof.lower_bound() {
                Some(bound) => self.bound = self.bound.max(bound),
                None => self.proof = Some(proof),
            },
            Return::Scouted(None) => self.hope = self.record.min(2.0 * self.hope),
            Return::Scouted(Some(found)) => self.note_attempt(0, &found.0, found.1),
            Return::Built { rung, beam } if beam.is_done => self.note_attempt(rung, &beam.style, beam.best),
            Return::Built { rung, beam } => self.ladder.paused.push_back((rung, beam)),
            Return::Packed(elite) => elite.into_iter().for_each(|elite| self.keep(elite)),
        }
    }

    fn lower_bound(&self) -> f64 {
        self.bound
    }
}
