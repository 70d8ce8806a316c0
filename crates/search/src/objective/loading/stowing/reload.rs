//! Loads one container or two anew by the beam search, under a false roof and with the dense boxes first.

use rand::RngExt;

use super::super::cargo::{Cargo, CargoContainer};
use super::super::evaluator::imbalances;
use super::{Stowed, StowingJob};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::random::{Stream, signed_unit};
use crate::draft::Draft;
use crate::finish::FINISH_WORK;
use crate::grid::Grid;
use crate::model::{ContainerType, Model, Objective};
use crate::objective::capacity;
use crate::params::stowing::*;
use crate::rule::loading_order::EASY_REACH;
use crate::strategy::Context;
use crate::strategy::block_beam::{
    Beam, BeamParams, BlockLoader, Completion, Evaluator, Forms, Interior, Request, Selection, Shape, block_loader,
};

#[derive(Clone)]
struct Style {
    beam: BeamParams,
    /// The power of its density by which a box is favoured.
    heaviness: f32,
}

/// A load on the grid: the item of each box, and their places.
#[derive(Default)]
struct Rough {
    items: Vec<u32>,
    draft: Draft,
    is_balanced: bool,
}

/// Keeps the load of one container that promises the best plan.
struct Estimator<'a> {
    container: &'a CargoContainer,
    counts: &'a [u32],
    /// The volume that it should take.
    goal: f64,
    most_changes: usize,
    least: f64,
    best: Rough,
}

impl Evaluator for Estimator<'_> {
    fn assess(&mut self, load: &Completion<'_>, context: &mut Context<'_, '_>) -> f64 {
        let (grid, sides, up) = (load.grid, &self.container.sides, load.grid.dim - 1);
        let (mut share, mut volume) = (0.0, 0.0);
        for ((item, count), left) in grid.types.iter().zip(self.counts).zip(load.left) {
            (share, volume) =
                (share + item.share * (count - left) as f32, volume + item.volume * (count - left) as f32);
        }
        context.budget.spend(self.counts.len() + 4 * load.blocks);
        if volume == 0.0 {
            return f64::MAX;
        }
        let by_volume = 0.5 + load.volume_moment[up] / volume / sides[up];
        let by_weight =
            if share > 0.0 { (load.moment[up] / share + grid.target_in(up, sides[up])) / sides[up] } else { by_volume };
        let off_center = |k: usize| f64::from(load.volume_moment[k] / volume / sides[k]);
        let end = |k: usize| f64::from(1.0 - (load.play)(k)[1] / sides[k]);
        let off: Vec<[f64; 2]> = imbalances(self.container, load, share).map(|own| own.map(f64::from)).collect();
        let imbalance: f64 = off.iter().map(|own| own[1]).sum();
        let lack = if load.is_full { 0.0 } else { (1.0 - f64::from(volume) / self.goal).max(0.0) };
        let estimate = (BY_WEIGHT * f64::from(by_weight) + (1.0 - BY_WEIGHT) * f64::from(by_volume)).max(0.0)
            + TOP * end(up).powi(2)
            + LENGTH * end(0)
            + if off[0][0] > 0.0 { BACK_GAP[0] + BACK_GAP[1] * off[0][0] } else { 0.0 }
            + FORWARD * (0.5 + off_center(0))
            + LOPSIDED * (1..up).map(|k| off_center(k).abs()).sum::<f64>()
            + CHANGES * (self.most_changes.min(load.blocks) as f64).ln_1p()
            + if imbalance > 0.0 || lack > 0.0 {
                LEFT_OUT[0] + LEFT_OUT[1] * lack + IMBALANCE * imbalance
            } else {
                0.0
            };
        if estimate < self.least {
            let (boxes, draft) = (load.contents)();
            context.budget.spend(2 * draft.lows.len());
            let items = boxes.iter().map(|&i| grid.type_of[i]).collect();
            (self.least, self.best) = (estimate, Rough { items, draft, is_balanced: imbalance < 1e-6 });
        }
        estimate
    }

    fn is_solved(&self) -> bool {
        false
    }
}

struct Reloading<'a> {
    job: &'a StowingJob,
    loads: &'a [Stowed],
    /// Its boxes are these of the job, and its containers those of the loads.
    cargo: &'a Cargo,
    boxes: &'a [usize],
    loader: Box<dyn BlockLoader>,
    /// Whether each kind is a stop of its own.
    is_by_kind: bool,
    /// The least estimate of a sample that has been priced, and the best loads.
    least_priced: f64,
    best: Option<(f64, Vec<Stowed>)>,
}

/// Makes each kind a stop of its own, within the true ones: the denser the earlier in, but for some chance.
fn order_kinds(model: &mut Model, stream: &mut Stream) {
    let (noise, boxes) = (3.0 * stream.random::<f64>(), Vec::from_iter(0..model.count()));
    let key = |kind: &[usize], stream: &mut Stream| {
        let density = model.weight(kind[0]) / model.volume(kind[0]);
        (model.stop(kind[0]).wrapping_sub(1), density.max(1e-300).ln() + noise * stream.random::<f64>())
    };
    let mut kinds: Vec<_> =
        boxes.chunk_by(|&i, &j| model.are_alike(i, j)).map(|kind| (key(kind, stream), kind)).collect();
    kinds.sort_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    model.boxes.stops = vec![0; model.count()];
    (1..).zip(kinds).for_each(|(stop, (_, kind))| kind.iter().for_each(|&i| model.boxes.stops[i] = stop));
}

/// The best new loads of the same boxes that the budget finds.
pub(super) fn reload(
    job: &StowingJob,
    loads: &[Stowed],
    stream: &mut Stream,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<Stowed>>> {
    let mut boxes: Vec<usize> = loads.iter().flat_map(|own| &own.load.boxes).copied().collect();
    boxes.sort_unstable();
    let listed = |own: &Stowed| ContainerType { count: 1, ..job.model.containers[own.load.container].clone() };
    let containers = loads.iter().map(listed).collect();
    let mut model = Model { objective: Objective::Containers, containers, ..job.model.subset(&boxes) };
    let kinds = capacity::kinds(&model).len();
    let is_by_kind = (2..=model.count() / LEAST_OF_KIND).contains(&kinds) && stream.random_bool(BY_KIND_SHARE);
    if is_by_kind {
        order_kinds(&mut model, stream);
    }
    let (cargo, loader) = (&Cargo::new(model, job.tuning), block_loader(job.model.dim));
    let mut context = Context::new(&cargo.model, &cargo.grid, stream, budget)?;
    let mut reloading =
        Reloading { job, loads, cargo, boxes: &boxes, loader, is_by_kind, least_priced: f64::INFINITY, best: None };
    reloading.run(&mut context);
    context.failure.map_or(Ok(reloading.best.map(|best| best.1)), Err)
}

impl Reloading<'_> {
    fn room(&self) -> f64 {
        self.cargo.containers.iter().map(|container| container.room).sum()
    }

    fn random_style(&self, grid: &Grid, stream: &mut Stream) -> Style {
        let ContainerType { sides, vehicle, .. } = &self.cargo.model.containers[0];
        let layering = stream.random_range(LAYERING[0]..LAYERING[1]).exp();
        let reach = Some(vehicle.reach).filter(|reach| reach.is_finite()).unwrap_or(EASY_REACH * sides[grid.dim - 1]);
        let shape = Shape {
            roof: (grid.content / self.room()) as f32 / stream.random_range(ROOF_FILLS[0]..ROOF_FILLS[1]),
            flatness: MOST_FLATNESS * stream.random::<f32>() * layering.min(1.0),
            depth: if layering < 1.0 && (self.is_by_kind || stream.random()) {
                grid.down(0, reach)
            } else {
                f32::INFINITY
            },
        };
        let beam = BeamParams::random(grid, self.cargo.containers[0].sides.clone(), &Forms::default(), stream);
        let beam = beam.without_pairs().in_part(grid, f32::INFINITY, stream).in_shape(shape, layering);
        Style { beam, heaviness: MOST_HEAVINESS * stream.random::<f32>().powi(2) }
    }

    fn run(&mut self, context: &mut Context<'_, '_>) {
        let (mut least, mut best) = (f64::INFINITY, None::<Style>);
        while context.budget.spend(1000) && context.budget.share_spent() < SAMPLING_SHARE && context.failure.is_none() {
            let style =
                match best.as_ref().filter(|_| context.stream.random_bool(2.0 * context.budget.share_spent().min(0.4)))
                {
                    Some(lead) => lead.varied(context.stream),
                    None => self.random_style(context.grid, context.stream),
                };
            let estimate = self.load(&style, 0, context);
            (least, best) = if estimate < least { (estimate, Some(style)) } else { (least, best) };
        }
        if let Some(style) = best.filter(|_| context.budget.is_left()) {
            let effort = context.budget.left() / self.loads.len() as u64;
            context.budget.allow_at_least(4 * effort);
            self.load(&style, effort, context);
        }
    }

    /// Fills one container after another, greedily or with so much `effort` each. Gives the estimate of all.
    fn load(&mut self, style: &Style, effort: u64, context: &mut Context<'_, '_>) -> f64 {
        let (cargo, mut counts) = (self.cargo, self.cargo.counts());
        let density = |item: usize| cargo.grid.types[item].share / cargo.grid.types[item].volume;
        let greatest = (0..counts.len()).map(density).fold(f32::MIN_POSITIVE, f32::max);
        let priority =
            Vec::from_iter((0..counts.len()).map(|item| (density(item) / greatest).powf(style.heaviness).max(1e-6)));
        let is_in_walls = self.is_by_kind && style.beam.shape.is_some_and(|shape| shape.depth.is_finite());
        let most_changes = if is_in_walls { counts.len() } else { usize::MAX };
        let (mut estimate, mut roughs, mut room) = (0.0, Vec::new(), self.room());
        for (number, (container, listed)) in cargo.containers.iter().zip(&cargo.model.containers).enumerate() {
            let ((volume, used), is_last) = (cargo.amounts(&cargo.grid, &counts), number + 1 == self.loads.len());
            let share = if is_last { 1.0 } else { container.room / room };
            let weight = used.weight() * if is_last { 1.0 + 1e-9 } else { share * OVERWEIGHT };
            let (with_axles, limits) =
                (cargo.with_axles(&cargo.grid, number, weight), listed.limits.with_payload(weight));
            let (grid, params) = (
                with_axles.as_ref().unwrap_or(&cargo.grid),
                &style.beam.varied(container.sides.clone(), 0.0, context.stream),
            );
            let selection = Some(Selection { counts: &counts, priority: &priority, limits });
            let request = Request { grid, params, interior: Interior::of(listed), selection };
            let mut estimator = Estimator {
                container,
                counts: &counts,
                goal: share * volume,
                most_changes,
                least: f64::MAX,
                best: Rough::default(),
            };
            match effort {
                0 => drop(self.loader.complete(&request, &mut estimator, context)),
                _ => self.loader.advance(&mut Beam::new(effort), &request, &mut estimator, context),
            }
            let Estimator { least, best, .. } = estimator;
            best.items.iter().for_each(|&item| counts[item as usize] -= 1);
            (estimate, room) = (estimate + least, room - container.room);
            roughs.push(best);
        }
        let is_whole = counts.iter().all(|&count| count == 0) && roughs.iter().all(|rough| rough.is_balanced);
        if is_whole
            && (effort > 0 || estimate < self.least_priced * NEAR_BEST)
            && self.price(&roughs, context).is_some()
        {
            self.least_priced = self.least_priced.min(estimate);
        }
        estimate
    }

    /// Finishes loads of all boxes, and keeps them if they are the best. `None` if they are not valid.
    fn price(&mut self, roughs: &[Rough], context: &mut Context<'_, '_>) -> Option<()> {
        let grid = &self.cargo.grid;
        let (mut unused, mut found) = (Vec::from_iter(grid.types.iter().map(|item| item.boxes.clone())), Vec::new());
        for (Rough { items, draft, .. }, Stowed { load, .. }) in roughs.iter().zip(self.loads) {
            context.budget.spend(2 * FINISH_WORK * draft.lows.len());
            let boxes =
                Vec::from_iter(items.iter().filter_map(|&item| unused[item as usize].next()).map(|i| self.boxes[i]));
            let layout = grid.layout_of(&self.job.model.in_container(&boxes, load.container), draft);
            found.push(self.job.stow(load.container, &boxes, layout, &mut || context.budget.poll())?);
        }
        let cost = found.iter().map(|own| own.cost).sum::<f64>();
        self.best = self.best.take().filter(|best| best.0 <= cost).or(Some((cost, found)));
        Some(())
    }
}

impl Style {
    fn varied(&self, stream: &mut Stream) -> Self {
        let mut beam = self.beam.varied(self.beam.sides.clone(), SPREAD, stream);
        if let Some(shape) = &mut beam.shape {
            shape.roof *= (ROOF_SPREAD * signed_unit(stream)).exp();
            shape.flatness *= (SPREAD * signed_unit(stream)).exp();
        }
        Self { beam, heaviness: self.heaviness * (SPREAD * signed_unit(stream)).exp() }
    }
}
