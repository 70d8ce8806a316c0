//! A cost of the boxes' places in one container: the objective `links`, and a caller's own cost.
//!
//! Annealing chooses the turns and the relations, and the r-algorithm the places.

mod planner;

use serde::{Deserialize, Serialize};

use super::fit::{Fitter, first_packing};
use super::{verified, volume};
use crate::base::budget::Budget;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::random::Stream;
use crate::base::{Interrupt, memory};
use crate::capabilities::ANNEALING;
use crate::cost::{Cost, Evaluator, Halt};
use crate::finish::polish::{self, Priced, parted, polish, priced, restored};
use crate::model::{Arrangement, Model, Rules, Stowage};
use crate::multistart::{Initial, Job, Start, StartResult};
use crate::params::layout::*;
use crate::params::{Switch, Tuning, reinsertion};
use crate::strategy::annealing::{self, Annealer, Schedule};
use crate::strategy::reinsertion::Reinsertion;
use planner::LayoutPlanner;

/// After this many calls without one finite value, a start gives the cost up.
const MOST_FRUITLESS_CALLS: u64 = 1000;

/// What one start does.
#[derive(Clone, Debug, Serialize, Deserialize)]
enum Task {
    /// Seeks any packing, by one start of the search for the least volume.
    Fit(volume::Plan),
    /// Anneals from a packing, or from boxes scattered at random.
    Anneal(Option<Arrangement>, Schedule),
    /// The same without gravity, where boxes find their neighbours far sooner. The general search then sets them down.
    AnnealAfloat(Option<Arrangement>, Schedule),
    /// The same by the general search, which never leaves what the rules allow. It ignores the stiffness.
    Reinsert(Option<Arrangement>, Schedule),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Plan {
    task: Task,
    /// The least cost that the planner knew of.
    record: f64,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Feedback {
    found: Option<Priced>,
    fit: Option<volume::Feedback>,
    /// Whether annealing has ended with boxes in each other that could not be parted.
    is_jammed: bool,
}

pub(crate) struct LayoutJob<'a, C> {
    original: &'a Model,
    /// The same with the sides of its container fixed.
    model: Model,
    tuning: Tuning,
    cost: C,
}

/// Refuses a problem that is too large for this search.
pub(crate) fn check(model: &Model) -> Result<()> {
    let (count, most, objective) = (model.count(), annealing::MOST_BOXES, model.objective);
    if count <= most {
        return Ok(());
    }
    Err(Error::too_large(format!("the problem has {count} boxes; the objective {objective} takes at most {most}")))
}

impl<'a, C: Cost> LayoutJob<'a, C> {
    pub fn new(original: &'a Model, tuning: Tuning, cost: C) -> Result<Self> {
        check(original)?;
        ANNEALING.require(Rules::of(original))?;
        memory::ensure_room(4 * original.bytes(), "the search")?;
        let mut model = original.in_only_container();
        if cost.sees_turns() {
            // The searches tell flips apart wherever a model lists offsets.
            model.boxes.offsets.resize(model.boxes.sizes.len(), 0.0);
        }
        Ok(Self { original, model, tuning, cost })
    }

    /// Takes `start`, or else makes a first packing if that is quick. No cost is under `bound`.
    pub fn open(
        &self,
        start: Option<&Stowage>,
        bound: f64,
        interrupt: Interrupt,
    ) -> Result<Initial<LayoutPlanner, Stowage>> {
        let first = match start {
            Some(start) => Some(start.arrangement()),
            None => first_packing(&self.model, self.tuning, interrupt)?,
        };
        let mut cost = Evaluator::new(&self.cost, interrupt);
        let found = first.map(|places| priced(places, &mut cost)).filter(|found| self.is_of_use(found));
        failure(&cost, "on the first packing").map_or(Ok(()), Err)?;
        let known = found.as_ref().filter(|found| found.0.is_finite()).map(|found| self.verified(found)).transpose()?;
        Ok(Initial { planner: LayoutPlanner::new(&self.model, self.tuning, bound, found)?, known })
    }

    fn verified(&self, (value, places): &Priced) -> Result<(f64, Stowage)> {
        Ok((*value, verified(self.original, places.clone().into())?))
    }

    /// A packing that only breaks a caller's constraint is no result, but one to go on from.
    fn is_of_use(&self, found: &Priced) -> bool {
        found.0.is_finite() || self.cost.constraints() > 0
    }

    /// Polishing takes the square of the boxes' number, so with many it waits until annealing takes as long.
    fn polish(&self, places: Arrangement, plan: &Plan, cost: &mut Evaluator<'_>) -> Result<Priced> {
        let count = self.model.count();
        let sweeps = match &plan.task {
            Task::Anneal(_, schedule) | Task::AnnealAfloat(_, schedule) | Task::Reinsert(_, schedule) => {
                schedule.sweeps
            }
            Task::Fit(_) => 0,
        };
        match sweeps / count {
            _ if !self.tuning.allows(Switch::Polish) => Ok(priced(places, cost)),
            per_box if count <= FEW_BOXES || per_box >= POLISH_SWEEPS[1] => {
                polish(&self.model, places, plan.record, cost)
            }
            per_box if per_box >= POLISH_SWEEPS[0] || !cost.constraints.is_empty() => {
                polish(&self.model, places, f64::NEG_INFINITY, cost)
            }
            _ => Ok(priced(places, cost)),
        }
    }

    fn anneal(
        &self,
        from: Option<Arrangement>,
        mut schedule: Schedule,
        cost: &mut Evaluator<'_>,
        (stream, is_jammed): (&mut Stream, &mut bool),
    ) -> Option<Arrangement> {
        let work = WORK_OF_MOVE * schedule.sweeps * self.model.count() / LEGALIZING_SHARE;
        let mut annealer =
            Annealer::new(&self.model, from.unwrap_or_else(|| annealing::scattered(&self.model, stream)));
        let repair = Schedule { sweeps: schedule.sweeps.div_ceil(REPAIR_SHARE), begin: REPAIR_BEGIN, ..schedule };
        for _ in 0..=REPAIRS {
            annealer.anneal(schedule, cost, stream)?;
            if let Some(places) = restored(&self.model, annealer.places()) {
                return Some(places);
            }
            schedule = Schedule { stiffness: 2.0 * schedule.stiffness, ..repair };
        }
        let parted = parted(&self.model, annealer.places());
        *is_jammed = parted.is_none();
        self.legalize(parted.as_ref().unwrap_or(annealer.places()), work, cost, stream)
    }

    fn anneal_afloat(
        &self,
        from: Option<Arrangement>,
        schedule: Schedule,
        cost: &mut Evaluator<'_>,
        stream: &mut Stream,
    ) -> Option<Arrangement> {
        let mut afloat = Model { support: 0.0, ..self.model.clone() };
        afloat.boxes.max_loads.clear();
        let mut annealer = Annealer::new(&afloat, from.unwrap_or_else(|| annealing::scattered(&afloat, stream)));
        annealer.anneal(schedule, cost, stream)?;
        self.legalize(annealer.places(), WORK_OF_MOVE * schedule.sweeps * afloat.count(), cost, stream)
    }

    /// A packing near a `rough` layout, by so much `work` of the general search.
    fn legalize(
        &self,
        rough: &Arrangement,
        work: usize,
        cost: &mut Evaluator<'_>,
        stream: &mut Stream,
    ) -> Option<Arrangement> {
        (self.model.count() <= reinsertion::MOST_BOXES && self.tuning.allows(Switch::Reinsertion)).then_some(())?;
        let mut search = Reinsertion::new(&self.model, vec![self.model.container(self.model.max_sides)]);
        search.begin_near(&self.model, (rough, f64::INFINITY), stream, &mut Budget::new(u64::MAX, &mut || cost.poll()));
        search.arrange(&self.model, (cost, LEGALIZING_TEMPERATURE), stream, work as u64)
    }

    fn reinsert(
        &self,
        from: Option<&Arrangement>,
        schedule: Schedule,
        cost: &mut Evaluator<'_>,
        stream: &mut Stream,
    ) -> Option<Arrangement> {
        let (model, boxes) = (&self.model, Vec::from_iter(0..self.model.count()));
        let mut search = Reinsertion::new(model, vec![self.model.container(self.model.max_sides)]);
        from.iter().for_each(|places| search.begin_with(model, 0, &boxes, places));
        let temperature = REINSERTION_TEMPERATURE * schedule.temperature * (1.0 - schedule.begin).powi(2);
        search.arrange(model, (cost, temperature), stream, (WORK_OF_MOVE * schedule.sweeps * boxes.len()) as u64)
    }
}

/// The error that the calls of a cost have come to, if any.
pub(crate) fn failure(cost: &Evaluator<'_>, when: &str) -> Option<Error> {
    let (kind, message) = match cost.halt {
        Some(Halt::Failed) => (ErrorKind::Callback, format!("the cost function failed {when}")),
        Some(Halt::Unbounded) => {
            (ErrorKind::Unbounded, format!("the cost is unbounded below: it was minus infinity {when}"))
        }
        _ => return None,
    };
    Some(Error::new(kind, message))
}

/// The error of a cost that has never been finite, once it is not worth more calls.
pub(crate) fn fruitless(cost: &Evaluator<'_>, record: f64, model: &Model) -> Option<Error> {
    let has_one_layout = || (0..model.count()).all(|i| model.is_wholly_fixed(i) && !model.orientations(i).can_turn());
    let is_hopeless = cost.other_calls >= MOST_FRUITLESS_CALLS || cost.other_calls > 0 && has_one_layout();
    (record.is_infinite() && cost.finite_calls == 0 && is_hopeless).then(|| {
        let message = format!(
            "the cost function gave NaN or infinity in each of {} calls; it must write a finite f and all entries of {}",
            cost.other_calls,
            if cost.constraints.is_empty() { "g" } else { "c, with finite subgradients" }
        );
        Error::new(ErrorKind::NotFinite, message)
    })
}

impl<C: Cost> Job for LayoutJob<'_, C> {
    type Plan = Plan;
    type Feedback = Feedback;
    type Point = Stowage;
    type Tools = Fitter;

    fn tools(&self) -> Result<Fitter> {
        Ok(Fitter::new(1, self.tuning))
    }

    fn run(&self, fitter: &mut Fitter, plan: &Plan, mut start: Start<'_>) -> Result<StartResult<Self>> {
        let for_constraints = 8 * self.cost.constraints() * self.model.boxes.sizes.len();
        memory::ensure_room(annealing::bytes(&self.model) + polish::bytes(&self.model) + for_constraints, "a start")?;
        let mut cost = Evaluator::new(&self.cost, start.interrupt);
        let mut is_jammed = false;
        let (fit, places) = match &plan.task {
            Task::Fit(plan) => {
                let own = Start { stream: start.stream, interrupt: &mut || cost.poll(), ..start };
                fitter.run(0, || self.model.clone(), plan, own).map(|(fit, places)| (Some(fit), places))?
            }
            Task::Anneal(from, schedule) => {
                (None, self.anneal(from.clone(), *schedule, &mut cost, (&mut start.stream, &mut is_jammed)))
            }
            Task::AnnealAfloat(from, schedule) => {
                (None, self.anneal_afloat(from.clone(), *schedule, &mut cost, &mut start.stream))
            }
            Task::Reinsert(from, schedule) => {
                (None, self.reinsert(from.as_ref(), *schedule, &mut cost, &mut start.stream))
            }
        };
        let found = places.map(|places| self.polish(places, plan, &mut cost)).transpose()?;
        let found = found.filter(|found| self.is_of_use(found));
        let best = found.as_ref().filter(|found| found.0 < start.to_beat).map(|found| self.verified(found));
        let failure = failure(&cost, &format!("in start {}", start.index));
        let failure = failure.or_else(|| fruitless(&cost, plan.record, &self.model));
        Ok(StartResult { best: best.transpose()?, feedback: Feedback { found, fit, is_jammed }, failure })
    }
}
