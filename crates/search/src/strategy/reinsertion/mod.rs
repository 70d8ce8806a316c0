//! The general search: take a few neighbouring boxes out, and put them back one by one with those that were left out.
//!
//! It works in true lengths and learns all that is allowed from the rules themselves, so it takes any mix of them.
//! This is ruin and recreate (Schrimpf and others 2000). A box that stays out grows dearer until it pushes others
//! out, as in Christiaens and Vanden Berghe (2020).

mod centering;
mod legalize;
mod places;
mod recreate;
mod ruin;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::base::budget::Budget;
use crate::base::random::Stream;
use crate::cost::Evaluator;
use crate::finish::{FINISH_WORK, finish};
use crate::links::Links;
use crate::model::{Arrangement, ContainerType, Load, MAX_DIM, Model, PerAxis, Rules};
use crate::params::reinsertion::*;
use crate::rule::partial::{Partial, Placement};
use crate::verify::Verdict;
use centering::Centering;
use places::Finder;

/// Where a search stands. It can be put aside.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Reinsertion {
    pub containers: Vec<ContainerType>,
    /// Per container. Boxes that the rules refuse there count as left out.
    loads: Vec<Vec<Placement>>,
    /// Per box, what is lost by leaving it out, and what the search makes of that at present. Their mean is about 1.
    worths: Vec<f64>,
    prices: Vec<f64>,
    /// How many times its worth a price can rise.
    most_rise: f64,
    /// The price of a whole side's imbalance.
    stiffness: f64,
    /// The least worth that a valid packing has left out, or that counts as no gain.
    to_beat: f64,
    /// The least that it has come to with the boxes at their worths, and the steps since.
    least: f64,
    pub idle_steps: u64,
    /// The length of which places should be multiples.
    pub step: Option<f64>,
}

/// A search during one start.
struct Search<'a> {
    model: &'a Model,
    state: &'a mut Reinsertion,
    stream: &'a mut Stream,
    links: Option<&'a Links>,
    turns: Vec<Vec<PerAxis<f64>>>,
    /// Per box, from 0 for the first stop to 1 for the last, and a half if it has none.
    lateness: Vec<f64>,
    /// Per box, the longest chain of others that may be mounted on it.
    riders: Vec<f64>,
    loads: Vec<Partial<'a>>,
    centerings: Vec<Centering>,
    left: Vec<usize>,
    /// The containers that the present step changes, and how all was before it.
    changed: Vec<usize>,
    former_loads: Vec<Partial<'a>>,
    former_centerings: Vec<Centering>,
    former_left: Vec<usize>,
    finder: Finder,
}

impl Reinsertion {
    /// With all boxes outside, and all meant to go in.
    pub fn new(model: &Model, containers: Vec<ContainerType>) -> Self {
        let state = Self {
            loads: vec![Vec::new(); containers.len()],
            containers,
            worths: Vec::new(),
            prices: Vec::new(),
            most_rise: MOST_RISE,
            stiffness: FIRST_STIFFNESS,
            to_beat: f64::MIN_POSITIVE,
            least: f64::INFINITY,
            idle_steps: 0,
            step: None,
        };
        let volumes: Vec<f64> = (0..model.count()).map(|i| model.volume(i)).collect();
        let mean = volumes.iter().sum::<f64>() / volumes.len() as f64;
        state.with_worths(&volumes.iter().map(|volume| volume + LEAST_WORTH * mean).collect::<Vec<_>>())
    }

    fn with_worths(self, worths: &[f64]) -> Self {
        let mean = worths.iter().sum::<f64>() / worths.len() as f64;
        let worths: Vec<f64> = worths.iter().map(|worth| worth / mean).collect();
        Self { prices: worths.clone(), worths, ..self }
    }

    /// Boxes may stay out, at the loss of their positive `worths`.
    pub fn selecting(self, worths: &[f64]) -> Self {
        Self { most_rise: MOST_RISE_WITH_CHOICE, ..self.with_worths(worths) }
    }

    /// Lets a packing count that leaves out less than the present one.
    pub fn taking_any_gain(mut self, model: &Model) -> Self {
        let required =
            |boxes: &mut dyn Iterator<Item = usize>| boxes.filter(|&i| model.handling(i).is_required).count();
        if required(&mut self.loads.iter().flatten().map(|own| own.number)) < required(&mut (0..model.count())) {
            return Self { to_beat: f64::INFINITY, ..self };
        }
        let loaded: f64 = self.loads.iter().flatten().map(|placement| self.worths[placement.number]).sum();
        self.to_beat = (self.worths.iter().sum::<f64>() - loaded).max(self.to_beat);
        self
    }

    /// Puts `boxes` at their `places` into a container, but for those that stand out of it.
    pub fn begin_with(&mut self, model: &Model, container: usize, boxes: &[usize], places: &Arrangement) {
        let side =
            |k: usize| self.containers[container].sides[k] + model.extra_overhang(&self.containers[container], k);
        let is_within = |placement: &Placement| {
            (0..model.dim).all(|k| placement.high(k) + model.wall_gap(placement.number)[k] <= side(k) * (1.0 + 1e-10))
        };
        let placements = boxes.iter().enumerate().map(|(at, &number)| Placement::of(places, at, number));
        self.loads[container] = placements.filter(is_within).collect();
    }

    /// Searches until all boxes are in, the budget is spent, or `patience` steps in a row have gained nothing.
    /// Gives the loads of the best packing that counts, each with its container's place in the list.
    pub fn fill(
        &mut self,
        model: &Model,
        patience: u64,
        stream: &mut Stream,
        budget: &mut Budget<'_>,
    ) -> Option<Vec<Load>> {
        let (mut search, mut best) = (Search::new(model, self, None, stream), None);
        while search.state.to_beat > 0.0 && search.state.idle_steps < patience && budget.spend(search.take_work()) {
            let allowed = search.price() - TEMPERATURE * search.stream.random::<f64>().ln();
            let is_rebuilt = search.step(allowed, budget);
            if is_rebuilt {
                best = search.record(budget).or(best);
            }
            if !is_rebuilt || search.price() > allowed {
                search.undo();
            }
            search.reprice();
        }
        search.put_aside();
        best
    }

    /// Anneals the `cost` of all boxes in one container, from a `temperature` that is a share of the cost for each
    /// box. Gives the best packing that it meets.
    pub fn arrange(
        &mut self,
        model: &Model,
        (cost, temperature): (&mut Evaluator<'_>, f64),
        stream: &mut Stream,
        work: u64,
    ) -> Option<Arrangement> {
        let mut search = Search::new(model, self, cost.cost.links(), stream);
        let (mut best, mut slopes, mut spent) = (None::<(f64, Arrangement)>, vec![0.0; model.count() * model.dim], 0);
        let (mut present, mut scale) = (f64::INFINITY, 0.0);
        while spent < work && !cost.poll() {
            let cooling = COOLING.powf(spent as f64 / work as f64);
            let uphill = -search.stream.random::<f64>().ln();
            // Boxes outside come first, since only a whole layout has a cost.
            let (was_whole, lack) = (search.left.is_empty(), search.price());
            let allowed = if was_whole { 0.0 } else { lack + TEMPERATURE * uphill };
            let is_rebuilt = search.step(allowed, &mut Budget::new(work, &mut || cost.poll()));
            let mut is_taken = is_rebuilt && !was_whole && search.price() <= allowed;
            if is_rebuilt && search.left.is_empty() {
                let places = search.whole_layout();
                let value = cost.value(&places, &mut slopes);
                search.finder.work += cost.cost.work() * slopes.len();
                if present.is_finite() && value.is_finite() {
                    let step = (value - present).abs();
                    scale += SCALE_MEMORY * (step - scale);
                }
                let rise = value - present + scale * (search.price() - lack);
                is_taken = !was_whole || rise.is_nan() || rise <= temperature * cooling * scale * uphill;
                present = if is_taken { value } else { present };
                if search.imbalance() == 0.0 && best.as_ref().is_none_or(|best| value < best.0) {
                    search.finder.work += VERIFY_WORK * slopes.len();
                    best = Verdict::accepts(model, &places).then_some((value, places)).or(best);
                }
            }
            if !is_taken {
                search.undo();
            }
            search.reprice();
            spent += search.take_work() as u64;
        }
        best.map(|best| best.1)
    }
}

/// What verifying counts for, for each box and axis.
const VERIFY_WORK: usize = 40;

fn lateness(model: &Model) -> Vec<f64> {
    let mut stops: Vec<u32> = (0..model.count()).map(|i| model.stop(i)).filter(|&stop| stop > 0).collect();
    stops.sort_unstable();
    let rank = |stop: u32| stops.partition_point(|&other| other < stop) + stops.partition_point(|&other| other <= stop);
    let of_box = |i: usize| if model.stop(i) > 0 { rank(model.stop(i)) as f64 / (2 * stops.len()) as f64 } else { 0.5 };
    (0..model.count()).map(of_box).collect()
}

fn riders(model: &Model) -> Vec<f64> {
    let mut riders = vec![0.0_f64; model.count()];
    for i in model.mounting_order().unwrap_or_default().into_iter().rev() {
        model.owners(i).for_each(|owner| riders[owner] = riders[owner].max(riders[i] + 1.0));
    }
    riders
}

impl<'a> Search<'a> {
    fn new(model: &'a Model, state: &'a mut Reinsertion, links: Option<&'a Links>, stream: &'a mut Stream) -> Self {
        let rules = Rules::of(model);
        let empty = || state.containers.iter().map(|own| Partial::new(model, rules, own.clone())).collect::<Vec<_>>();
        let (mut loads, former_loads, mut is_left) = (empty(), empty(), vec![true; model.count()]);
        for (load, placements) in loads.iter_mut().zip(&mut state.loads) {
            placements.sort_by(|a, b| a.low[model.up()].total_cmp(&b.low[model.up()]));
            load.push_all(placements.iter().copied(), drop);
            load.placed().iter().for_each(|placement| is_left[placement.number] = false);
        }
        let longest: PerAxis<f64> = std::array::from_fn(|k| {
            state.containers.iter().map(|own| (own.sides[k] + 2.0 * own.overhang) * (1.0 + 1e-9)).fold(0.0, f64::max)
        });
        let mut search = Self {
            turns: (0..model.count())
                .map(|i| model.orientations(i).list(model.size(i), &longest, MOST_TURNS))
                .collect(),
            lateness: lateness(model),
            riders: riders(model),
            centerings: loads.iter().map(Centering::of).collect(),
            left: (0..model.count()).filter(|&i| is_left[i]).collect(),
            changed: Vec::new(),
            former_centerings: Vec::new(),
            former_left: Vec::new(),
            finder: Finder::default(),
            model,
            state,
            stream,
            links,
            loads,
            former_loads,
        };
        search.finder.preference.step = search.state.step;
        search.finder.work = 500 + 200 * model.count();
        search
    }

    fn put_aside(self) {
        self.state.loads = self.loads.iter().map(|load| load.placed().to_vec()).collect();
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.finder.work)
    }

    fn imbalance(&self) -> f64 {
        self.centerings.iter().map(|centering| centering.imbalance).sum()
    }

    fn lost(&self, prices: &[f64]) -> f64 {
        self.left.iter().fold(0.0, |sum, &i| sum + prices[i])
    }

    /// What the search makes of the boxes outside and of the imbalance.
    fn price(&self) -> f64 {
        self.lost(&self.state.prices) + self.state.stiffness * self.imbalance()
    }

    /// Tells whether it came to an end. It gives up once the boxes left out cost more than is `allowed`.
    fn step(&mut self, allowed: f64, budget: &mut Budget<'_>) -> bool {
        self.former_left.clone_from(&self.left);
        self.former_centerings.clone_from(&self.centerings);
        let ruin = self.ruin();
        let is_rebuilt = self.recreate(ruin, allowed, budget);
        for &at in self.changed.iter().filter(|_| is_rebuilt) {
            self.centerings[at] = Centering::of(&self.loads[at]);
        }
        self.finder.work += 100 + 2 * self.left.len();
        is_rebuilt
    }

    fn undo(&mut self) {
        self.changed.iter().for_each(|&at| std::mem::swap(&mut self.loads[at], &mut self.former_loads[at]));
        std::mem::swap(&mut self.left, &mut self.former_left);
        std::mem::swap(&mut self.centerings, &mut self.former_centerings);
    }

    fn reprice(&mut self) {
        let (imbalance, lost) = (self.imbalance(), self.lost(&self.state.worths));
        let Reinsertion { worths, prices, most_rise, stiffness, least, idle_steps, .. } = self.state;
        prices.iter_mut().zip(&*worths).for_each(|(price, worth)| *price -= PRICE_DECAY * (*price - worth));
        self.left.iter().for_each(|&i| prices[i] += PRICE_DECAY * (*most_rise - 1.0) * worths[i]);
        let factor = if imbalance > 0.0 { STIFFENING } else { STIFFENING.recip() };
        *stiffness = (*stiffness * factor).clamp(STIFFNESS[0], STIFFNESS[1]);
        let present = lost + FIRST_STIFFNESS * imbalance;
        (*least, *idle_steps) = if present < *least * (1.0 - 1e-3) { (present, 0) } else { (*least, *idle_steps + 1) };
    }

    /// The present loads, if they are valid and the best so far.
    fn record(&mut self, budget: &mut Budget<'_>) -> Option<Vec<Load>> {
        let (lost, imbalance) = (self.lost(&self.state.worths), self.imbalance());
        // The finish can slide single stacks, and so may balance what is nearly so.
        let is_near = imbalance == 0.0 || lost + FIRST_STIFFNESS * imbalance < self.state.least;
        if lost >= self.state.to_beat * (1.0 - 1e-9) || !is_near || self.left.iter().any(|&i| self.model.is_required(i))
        {
            return None;
        }
        let mut loads = Vec::new();
        for (container, load) in self.loads.iter().enumerate().filter(|(_, load)| !load.placed().is_empty()) {
            let boxes: Vec<usize> = load.placed().iter().map(|placement| placement.number).collect();
            let (model, centering) = (self.model.within(&boxes, &load.container), &self.centerings[container]);
            let places = load.arrangement(&centering.shift);
            let is_balanced = centering.imbalance == 0.0;
            budget.spend(places.centers.len() * if is_balanced { VERIFY_WORK } else { FINISH_WORK });
            let places = match is_balanced {
                true => Verdict::accepts(&model, &places).then_some(places)?,
                false => finish(&model, places.layout(), &mut || budget.poll())?,
            };
            loads.push(Load { container, boxes, places });
        }
        self.state.to_beat = lost;
        Some(loads)
    }

    /// The one load, which has all boxes, in the model's order.
    fn whole_layout(&self) -> Arrangement {
        let (load, shift): (_, &[f64; MAX_DIM]) = (&self.loads[0], &self.centerings[0].shift);
        let boxes = load.placed().iter().map(|placement| placement.number).collect();
        Load { container: 0, boxes, places: load.arrangement(shift) }.sorted().places
    }
}
