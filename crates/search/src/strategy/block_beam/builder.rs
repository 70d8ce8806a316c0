//! Completes a partial load greedily.

use fearless_simd::Level;

use super::blocks::Placement;
use super::catalog::Catalog;
use super::load::Load;
use super::loader::Loader;
use super::request::{Completion, Evaluator, Request};
use crate::base::budget::Budget;
use crate::base::simd::at_best_level;
use crate::model::Model;
use crate::params::Switch;
use crate::strategy::Context;

pub(crate) struct Builder<'a, const D: usize> {
    loader: Loader<'a, D>,
    pub evaluator: &'a mut dyn Evaluator,
    level: Level,
    /// What every load begins with.
    pub first_placements: Vec<Placement<D>>,
    pub rates_singles: bool,
    chosen: Vec<Placement<D>>,
}

impl<'a, const D: usize> Builder<'a, D> {
    pub fn new(
        model: &'a Model,
        catalog: &'a Catalog<D>,
        request: &Request<'a>,
        evaluator: &'a mut dyn Evaluator,
    ) -> Self {
        let (loader, params) = (Loader::new(model, catalog, request), request.params);
        let in_the_middle = |block: u32| {
            let spare = |k: usize| loader.container.sides[k] - loader.catalog.blocks[block as usize].size[k];
            let centred = |k: usize| if loader.container.up == Some(k) { 0.0 } else { spare(k) / 2.0 };
            let low = std::array::from_fn(|k| loader.grid.floor(k, centred(k)));
            (0..D).all(|k| spare(k) >= 0.0).then_some(Placement { block, corner: 0, low })
        };
        let central_box = loader
            .catalog
            .central_box
            .filter(|_| params.has_central_box && request.selection.is_none())
            .and_then(in_the_middle);
        let mut first_placements: Vec<_> =
            central_box.filter(|_| loader.grid.tuning.allows(Switch::CentralBox)).into_iter().collect();
        if let Some((boxes, draft)) = &params.preplaced {
            let dim = loader.grid.dim;
            let places = draft.lows.chunks(dim).zip(draft.sizes.chunks(dim));
            first_placements.extend(boxes.iter().zip(places).filter_map(|(&i, (low, size))| {
                let block = catalog.single(loader.grid.type_of[i], size)?;
                Some(Placement { block, corner: 0, low: std::array::from_fn(|k| low.get(k).map_or(0.0, |&low| low)) })
            }));
        }
        let rates_singles = params.weights.single.is_some();
        Self { evaluator, loader, level: Level::new(), first_placements, rates_singles, chosen: Vec::new() }
    }

    pub fn empty(&mut self, load: &mut Load<D>) {
        self.loader.empty(load);
        self.first_placements.iter().for_each(|central_box| self.loader.place(load, central_box));
    }

    pub fn place(&mut self, load: &mut Load<D>, placement: &Placement<D>) {
        self.loader.place(load, placement);
    }

    /// The best `most` placements for the next space, best first. None if the start is interrupted.
    pub fn choose(&mut self, load: &mut Load<D>, most: usize, chosen: &mut Vec<Placement<D>>, budget: &mut Budget<'_>) {
        let mut is_known = false;
        while !is_known && !budget.is_interrupted() {
            is_known = at_best_level!(self.level, simd => self.loader.choose(simd, load, most, chosen));
            budget.spend(std::mem::take(&mut self.loader.work));
        }
        chosen.truncate(if budget.is_interrupted() { 0 } else { most });
    }

    /// Fills the load to the end, and returns its estimate; infinite if the start is interrupted.
    pub fn complete(&mut self, load: &mut Load<D>, context: &mut Context<'_, '_>) -> f64 {
        let mut chosen = std::mem::take(&mut self.chosen);
        loop {
            self.choose(load, 1, &mut chosen, context.budget);
            match chosen.first() {
                _ if context.budget.is_interrupted() => return f64::INFINITY,
                Some(placement) => self.place(load, placement),
                None => break,
            }
        }
        self.chosen = chosen;
        let Loader { model, grid, catalog, container, .. } = &self.loader;
        self_check!(load.is_consistent(model, grid, catalog, container), "the sums of a load have drifted");
        let beside_target = |k: usize| container.target[k] - grid.target_in(k, container.whole[k]);
        let completion = Completion {
            grid,
            left: &load.demand.left,
            is_full: load.demand.boxes == 0,
            blocks: load.placements.len(),
            profit: load.totals.profit,
            full_profit: catalog.profit,
            moment: &*load.totals.moment.moved(load.totals.share, beside_target),
            slide: &container.slide,
            volume_moment: &*load.totals.volume_moment,
            overhang: load.stacks.lack,
            play: &|k| load.play(catalog, container, k),
            contents: &|| load.contents(grid, catalog, container),
        };
        self.evaluator.assess(&completion, context)
    }
}
