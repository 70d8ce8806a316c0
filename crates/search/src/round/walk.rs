//! A walk is one strategy's search from a beginning to an end, during which it cools. Each start makes one leg of it.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::cargo::{Cargo, Packed};
use super::nesting::{Nest, Rebuilding, Worths, enclosed};
use super::penalty::{Heat, Relaxation, Soft, scattered};
use super::record::Record;
use super::settle::{settled, trimmed};
use super::{bounds, first, goal};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::memory;
use crate::base::random::Stream;
use crate::model::{Objective, Rule};
use crate::params::round::*;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Strategy {
    Hopping,
    Nesting,
    Exchange,
    Rows,
    BoundingBoxes,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Walk {
    pub(super) strategy: Strategy,
    /// The legs that it has made, and all that it has.
    pub(super) legs: [u32; 2],
    /// At first those of the record, if there is one. Nothing overlaps in them.
    pub(super) loads: Vec<Packed>,
    pub(super) soft: Option<Soft>,
    /// The least value that it can reach.
    pub(super) goal: f64,
}

/// What a start works with.
pub(super) struct Leg<'s, 'b, 'r, 'e> {
    pub cargo: &'s Cargo<'s>,
    pub worths: &'s Worths,
    pub stream: Stream,
    pub budget: Budget<'b>,
    pub record: &'r mut Record<'s, 'e>,
}

impl Walk {
    /// The part of a walk's `range` that this leg has.
    fn heat(&self, range: [f64; 2]) -> Heat {
        Heat(
            [0, 1].map(|end| {
                range[0] * (range[1] / range[0]).powf(f64::from(self.legs[0] + end) / f64::from(self.legs[1]))
            }),
        )
    }
}

impl Leg<'_, '_, '_, '_> {
    /// Gives the walk back unless it is given up.
    pub fn advance(&mut self, mut walk: Walk) -> Result<Option<Walk>> {
        let model = self.cargo.model;
        memory::ensure_room(Record::BYTES_PER_PIECE * (model.count() + 100), "a start")?;
        if matches!(walk.strategy, Strategy::Hopping | Strategy::Exchange) {
            memory::ensure_room(
                Relaxation::bytes(model.count().min(MOST_RELAXED[0]), self.cargo.rules.has(Rule::Stop)),
                "a start",
            )?;
        }
        let strategy = walk.strategy;
        let goes_on = match strategy {
            Strategy::Hopping => self.hop(&mut walk)?,
            Strategy::Nesting | Strategy::Exchange if walk.legs[0] == 0 && !self.set_goal(&mut walk) => false,
            Strategy::Nesting => self.nest(&mut walk),
            Strategy::Exchange => self.exchange(&mut walk),
            Strategy::Rows | Strategy::BoundingBoxes => {
                while self.budget.spend(1000) {
                    let loads = self.rows(true);
                    self.offer_all_in(loads);
                }
                false
            }
        };
        walk.legs[0] += 1;
        Ok((goes_on && !self.budget.is_interrupted()).then_some(walk))
    }

    /// Boxes may stay out, and a single container may be off balance.
    pub fn rows(&mut self, is_random: bool) -> Vec<Packed> {
        let Self { cargo, worths, ref mut stream, ref mut budget, ref record } = *self;
        let (model, classes) = (cargo.model, if is_random { stream.random_range(1..=4) } else { 1 });
        let mut queue = first::queue(cargo, worths, classes, stream);
        budget.spend(100 * model.count());
        match model.objective {
            Objective::Value | Objective::Containers => {
                let counts = model.containers.iter().map(|own| own.count).collect();
                first::in_listed_containers(cargo, worths, (queue, counts), stream, budget)
            }
            Objective::Volume => {
                let proportions = if is_random { first::random_proportions(cargo, stream) } else { [1.0; 3] };
                let volume = first::content(cargo) * if is_random { 1.0 } else { SCATTERING_ROOM };
                vec![first::in_free_container(
                    cargo,
                    &queue,
                    (volume.min(0.95 * record.value), proportions),
                    stream,
                    budget,
                )]
            }
            _ => {
                // For the clearance, every gap is widened past the record's.
                let [known, most] = [
                    -record.value,
                    if model.objective == Objective::Clearance { bounds::most_clearance(model) } else { 0.0 },
                ];
                let wide = (is_random && known < most && known >= 0.0)
                    .then(|| model.widened(known + (most - known) * stream.random_range(-9.0..0.0_f64).exp()));
                let wide = wide.as_ref().and_then(|wide| Cargo::new(wide, cargo.tuning, false).ok());
                let mut nest = Nest::new(wide.as_ref().unwrap_or(cargo), 0, cargo.empty(0).sides);
                nest.fill(&mut queue, f64::INFINITY, stream, budget);
                vec![nest.packed()]
            }
        }
    }

    /// The same containers, filled in rows.
    fn refilled(&mut self, loads: &[Packed]) -> Vec<Packed> {
        let Self { cargo, worths, ref mut stream, ref mut budget, .. } = *self;
        let mut counts = vec![0; cargo.model.containers.len()];
        loads.iter().for_each(|load| counts[load.container] += 1);
        let queue = first::queue(cargo, worths, stream.random_range(1..=2), stream);
        let mut filled = first::in_listed_containers(cargo, worths, (queue, counts.clone()), stream, budget);
        filled.iter().for_each(|load| counts[load.container] -= 1);
        filled.extend(counts.iter().enumerate().flat_map(|(number, &count)| vec![cargo.empty(number); count]));
        filled
    }

    /// Offers loads that are not yet balanced, unless there is a choice of boxes.
    pub fn offer_all_in(&mut self, loads: Vec<Packed>) {
        let cargo = self.cargo;
        if self.budget.is_interrupted() || self.record.offer(loads.clone()) {
            return;
        }
        if let ([load], false) = (&loads[..], cargo.has_choice()) {
            let nest = Nest::of(cargo, load, &mut self.budget);
            let found = (nest.pieces.len() == load.pieces.len())
                .then(|| settled(&nest, &mut self.stream, &mut self.budget))
                .flatten();
            let fitted = || {
                let mut soft = cargo.can_relax(load.pieces.len()).then(|| Soft::of(load.clone()))?;
                let work = SETTLING_WORK * load.pieces.len().min(MOST_SETTLED) as u64;
                Relaxation::new(cargo, 0, None)
                    .fit(&mut soft, work, &mut self.stream, &mut self.budget)
                    .then_some(soft.packed)
            };
            let found = found.or_else(fitted);
            self.record.offer(Vec::from_iter(found));
        }
    }

    /// Tells whether there is a goal that would better the record.
    fn set_goal(&mut self, walk: &mut Walk) -> bool {
        let (cargo, has_record) = (self.cargo, self.record.value.is_finite());
        match cargo.model.objective {
            Objective::Volume if has_record => walk.loads = vec![goal::shrunk(cargo, &walk.loads[0], &mut self.stream)],
            Objective::Containers if has_record => {
                match goal::cheaper(cargo, self.record.scale, &walk.loads, &mut self.stream) {
                    Some(loads) if cargo.model.count() <= MOST_TRIED[0] && self.stream.random_bool(FRESH_SHARE) => {
                        walk.loads = self.refilled(&loads)
                    }
                    Some(loads) => walk.loads = loads,
                    None => return false,
                }
            }
            _ => {
                if !has_record || self.stream.random_bool(FRESH_SHARE) {
                    walk.loads = self.rows(true);
                }
                if cargo.has_choice() {
                    (0..self.stream.random_range(1..=4))
                        .for_each(|_| goal::add_container(cargo, &mut walk.loads, &mut self.stream));
                }
            }
        }
        walk.goal = self.record.least_value(&walk.loads);
        if walk.strategy == Strategy::Exchange {
            walk.loads = Rebuilding::new(cargo, self.worths, &walk.loads, &mut self.budget)
                .nests
                .iter()
                .map(Nest::packed)
                .collect();
        }
        walk.goal < self.record.value && !walk.loads.is_empty()
    }

    fn nest(&mut self, walk: &mut Walk) -> bool {
        let heat = walk.heat(NESTING_HEAT);
        let mut rebuilding = Rebuilding::new(self.cargo, self.worths, &walk.loads, &mut self.budget);
        let best = rebuilding.run(heat, &mut self.stream, &mut self.budget);
        walk.loads = rebuilding.nests.iter().map(Nest::packed).collect();
        self.offer_nests(best);
        !rebuilding.is_complete() || self.cargo.has_choice() && self.record.value > walk.goal
    }

    fn offer_nests(&mut self, nests: Vec<Nest<'_>>) {
        let mut loads = Vec::from_iter(nests.iter().map(Nest::packed));
        if self.budget.is_interrupted() || !self.record.may_gain(&loads) {
            return;
        }
        let Self { cargo, stream, budget, .. } = self;
        match cargo.model.objective {
            Objective::Volume => loads = vec![enclosed(cargo, loads.remove(0))],
            Objective::Value => loads = nests.into_iter().map(|nest| trimmed(nest, stream, budget).0).collect(),
            Objective::Containers => loads = nests.iter().map_while(|nest| settled(nest, stream, budget)).collect(),
            _ => {}
        }
        self.offer_all_in(loads);
    }

    /// Offers loads that may break a rule, after mending them.
    pub fn mend(&mut self, loads: Vec<Packed>) {
        if !self.budget.is_interrupted() && !self.record.offer(loads.clone()) {
            self.budget.allow_at_least(WORK_PER_PIECE * (self.cargo.model.count() as u64 + 1000));
            let mut rebuilding = Rebuilding::new(self.cargo, self.worths, &loads, &mut self.budget);
            let best = rebuilding.run(Heat([NESTING_HEAT[1]; 2]), &mut self.stream, &mut self.budget);
            self.offer_nests(best);
        }
    }

    /// In one of the containers. Only where there is no other does the overlap last from leg to leg.
    fn exchange(&mut self, walk: &mut Walk) -> bool {
        let (cargo, at) = (self.cargo, self.stream.random_range(0..walk.loads.len()));
        let is_alone = walk.loads.len() == 1;
        let [price, heat] = [PRICE, EXCHANGE_HEAT].map(|range| if is_alone { walk.heat(range) } else { Heat(range) });
        let mut soft = walk.soft.take().unwrap_or_else(|| Soft::of(walk.loads[at].clone()));
        if !cargo.can_relax(soft.packed.pieces.len()) {
            return false;
        }
        let mut pool = cargo.left_out(if is_alone { std::slice::from_ref(&soft.packed) } else { &walk.loads });
        let least = (self.worths, self.worths.of_load(&walk.loads[at]) - if pool.is_empty() { 1e-6 } else { 0.0 });
        let mut relaxation = Relaxation::new(cargo, soft.packed.container, None);
        if let Some(better) =
            relaxation.exchange((&mut soft, &mut pool), least, (price, heat), &mut self.stream, &mut self.budget)
        {
            walk.loads[at] = better;
            if !self.budget.is_interrupted() && !self.record.offer(walk.loads.clone()) && !is_alone {
                let nests = walk.loads.iter().map(|load| Nest::of(cargo, load, &mut self.budget)).collect();
                self.offer_nests(nests);
            }
        }
        walk.soft = is_alone.then_some(soft);
        true
    }

    /// All boxes in one container: scattered, or with support in piles.
    fn fresh(&mut self) -> Option<Packed> {
        let (cargo, model) = (self.cargo, self.cargo.model);
        if cargo.has_support() || model.count() > FEW_PIECES {
            let rows = self.rows(true);
            let mut rebuilding = Rebuilding::new(cargo, self.worths, &rows, &mut self.budget);
            rebuilding.run(Heat(NESTING_HEAT), &mut self.stream, &mut self.budget);
            if rebuilding.is_complete() || cargo.has_support() {
                return rebuilding.is_complete().then(|| rebuilding.nests[0].packed());
            }
        }
        let proportions = first::random_proportions(cargo, &mut self.stream);
        let sides = if model.objective == Objective::Volume {
            first::free_sides(cargo, first::content(cargo) * SCATTERING_ROOM, proportions)
        } else {
            cargo.empty(0).sides
        };
        Some(scattered(cargo, sides, &mut self.stream))
    }

    fn hop(&mut self, walk: &mut Walk) -> Result<bool> {
        let cargo = self.cargo;
        if walk.legs[0] == 0 {
            let known = walk.loads.pop();
            let is_fresh = known.is_none() || self.stream.random_bool(FRESH_SHARE);
            walk.soft = is_fresh.then(|| self.fresh()).flatten().or(known).map(Soft::of);
        }
        let heat = walk.heat(HOP_HEAT[usize::from(cargo.model.objective != Objective::Volume)]);
        let (Some(soft), Self { stream, budget, record, .. }) = (&mut walk.soft, self) else { return Ok(false) };
        if !record.value.is_finite() && Relaxation::new(cargo, 0, None).fit(soft, budget.left() / 2, stream, budget) {
            record.offer(vec![soft.packed.clone()]);
        }
        let mut relaxation = Relaxation::new(cargo, 0, record.cost.as_mut());
        let mut best = relaxation.hop(soft, (PRESSURE, heat), stream, budget);
        let is_polished = relaxation.is_worth_polishing(&best, record.value) && relaxation.polish(&mut best, budget)?;
        let packed = if is_polished { Some(best.packed) } else { relaxation.harden(best, PRESSURE, budget) };
        record.offer(Vec::from_iter(packed));
        Ok(true)
    }
}
