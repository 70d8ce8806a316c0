//! The master's side: it deals the starts among the strategies, and keeps the walks between their legs.

use std::collections::VecDeque;

use super::boxed::BoxSearch;
use super::cargo::{Cargo, Packed};
use super::walk::{Strategy, Walk};
use super::{Feedback, Found, Plan, RoundJob, Task};
use crate::model::{Objective, ROUNDING, SLACK};
use crate::multistart::Planner;
use crate::objective::round_robin::{RoundRobin, work_of_start};
use crate::params::round::*;
use crate::params::{Switch, Tuning};

const STRATEGIES: [(Strategy, Switch); 5] = [
    (Strategy::Hopping, Switch::Hopping),
    (Strategy::Nesting, Switch::Nesting),
    (Strategy::Exchange, Switch::Exchange),
    (Strategy::Rows, Switch::Shelves),
    (Strategy::BoundingBoxes, Switch::BoundingBoxes),
];

pub(crate) struct RoundPlanner<P> {
    objective: Objective,
    tuning: Tuning,
    count: u64,
    /// Per strategy, whether it can work on this problem, and the starts that it has had.
    is_able: [bool; 5],
    dealt: [u64; 5],
    round_robin: RoundRobin<5>,
    record: (f64, Vec<Packed>),
    leader: Strategy,
    walks: Vec<Walk>,
    /// The strategies of the starts under way, oldest first.
    open: VecDeque<Strategy>,
    work_factor: u64,
    /// The planner for the bounding boxes, and its own record.
    boxed: Option<(P, f64)>,
    bound: f64,
    rounding: f64,
    /// The greatest value whose score meets the bound, and the starts since the record's does.
    tie: (f64, u64),
}

impl<P> RoundPlanner<P> {
    /// Values up to `tie` over the `bound` have the same score.
    pub(super) fn new(
        cargo: &Cargo<'_>,
        [bound, tie]: [f64; 2],
        first: Option<(Found, Strategy)>,
        boxed: Option<(P, f64)>,
    ) -> Self {
        let (model, has_choice) = (cargo.model, cargo.has_choice());
        let (record, leader) = first.map_or(((f64::INFINITY, Vec::new()), Strategy::Nesting), |(found, leader)| {
            ((found.value, found.loads), leader)
        });
        let sides = model.containers.first().map_or(0.0, |own| own.sides[..model.dim].iter().sum::<f64>());
        Self {
            objective: model.objective,
            tuning: cargo.tuning,
            count: model.count() as u64,
            is_able: [
                !has_choice && cargo.can_relax(model.count()),
                true,
                has_choice && !cargo.has_support(),
                true,
                boxed.is_some(),
            ],
            dealt: [0; 5],
            round_robin: RoundRobin::new(HEAD_STARTS),
            record,
            leader,
            walks: Vec::new(),
            open: VecDeque::new(),
            work_factor: 1,
            boxed,
            bound,
            rounding: if model.objective == Objective::Links {
                SLACK * sides * model.links.iter().map(|link| link.2).sum::<f64>()
            } else {
                0.0
            },
            tie: (bound + tie, 0),
        }
    }

    /// The one that has come farthest, or a new one.
    fn walk(&mut self, strategy: Strategy) -> Walk {
        let waiting = (0..self.walks.len()).filter(|&at| self.walks[at].strategy == strategy);
        if let Some(at) = waiting.max_by_key(|&at| self.walks[at].legs[0]) {
            return self.walks.swap_remove(at);
        }
        // The lag is about twice the workers.
        let legs = 1.0 + WALK_LENGTH * self.dealt[strategy as usize] as f64 / self.open.len().div_ceil(2) as f64;
        let loads = if strategy == Strategy::Rows { Vec::new() } else { self.record.1.clone() };
        Walk { strategy, legs: [0, legs as u32], loads, soft: None, goal: f64::NEG_INFINITY }
    }
}

impl<B: BoxSearch> Planner<RoundJob<'_, B>> for RoundPlanner<B::Planner> {
    const STEERS: bool = true;

    fn set_work_factor(&mut self, factor: u64) {
        self.work_factor = factor;
    }

    fn plan(&mut self, index: u64) -> Plan<B::Plan> {
        // In a layout, all but hopping only seek a packing to begin from.
        let is_layout = matches!(self.objective, Objective::Clearance | Objective::Links | Objective::Cost)
            && self.record.0.is_finite();
        let are_boxes_done = self.boxed.as_ref().is_none_or(|(planner, record)| {
            *record <= planner.lower_bound() + 1e3 * ROUNDING * record.abs().min(f64::MAX)
        });
        let shares = std::array::from_fn(|at| {
            let (strategy, switch) = STRATEGIES[at];
            let is_idle = match strategy {
                Strategy::Nesting => is_layout,
                Strategy::BoundingBoxes => is_layout || are_boxes_done,
                _ => false,
            };
            (
                switch,
                if self.is_able[at] && !is_idle {
                    SHARES[at] * if strategy == self.leader { LEAD } else { 1.0 }
                } else {
                    0.0
                },
            )
        });
        let switch = self.round_robin.next(&self.tuning, shares);
        let at = (0..5).find(|&at| STRATEGIES[at].1 == switch && shares[at].1 > 0.0).unwrap_or(Strategy::Rows as usize);
        let (strategy, settled) = (STRATEGIES[at].0, index - self.open.len() as u64);
        self.open.push_back(strategy);
        self.dealt[at] += 1;
        let task = match &mut self.boxed {
            Some((planner, record)) if strategy == Strategy::BoundingBoxes => {
                planner.set_work_factor(self.work_factor);
                Task::Boxes(planner.plan(self.dealt[at] - 1), *record)
            }
            _ => Task::Walk(self.walk(strategy)),
        };
        Plan {
            task,
            work: (work_of_start(index, settled) / 2).max(WORK_PER_PIECE * self.count) * self.work_factor,
            record: self.record.0,
        }
    }

    fn learn(&mut self, Feedback { found, walk, boxed }: Feedback<B::Feedback>) {
        let strategy = self.open.pop_front().unwrap_or(self.leader);
        if let Some(found) = found.filter(|found| found.value < self.record.0) {
            (self.record, self.leader) = ((found.value, found.loads), strategy);
        }
        if let (Some((planner, record)), Some((feedback, value))) = (&mut self.boxed, boxed) {
            planner.learn(feedback);
            *record = record.min(value);
        }
        self.walks.extend(walk);
        self.walks.retain(|walk| walk.legs[0] < walk.legs[1] && walk.goal < self.record.0);
        self.tie.1 += u64::from(self.record.0 <= self.tie.0);
    }

    fn lower_bound(&self) -> f64 {
        if self.tie.1 > STARTS_FOR_TIE && self.bound.is_finite() { self.record.0 } else { self.bound }
    }

    fn rounding(&self) -> f64 {
        self.rounding
    }
}
