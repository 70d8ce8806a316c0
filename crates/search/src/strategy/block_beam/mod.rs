//! Block-building beam search: fills a given container block by block, from its corners inwards.
//!
//! Blocks of boxes go into maximal spaces, and a partial load is worth what its greedy completion comes to
//! (Araya and Riff 2014). The rating of a block follows Araya, Guerrero and Nuñez (2017). It handles every rule.

mod blocks;
mod builder;
mod candidates;
mod catalog;
mod cuboids;
mod demand;
mod five_block;
mod forms;
mod layers;
mod load;
mod loader;
mod pairs;
mod params;
mod part;
mod positioning;
mod reflection;
mod request;
mod search;
mod shape;
mod spaces;
mod stacks;
mod stages;
mod steering;
#[cfg(test)]
mod tests;
mod weight_swaps;

use crate::params::block_beam::SNUGNESS;
use crate::strategy::Context;
use builder::Builder;
use catalog::Catalog;
pub(crate) use forms::{Form, Forms};
use load::Load;
pub(crate) use params::BeamParams;
pub(crate) use request::{Completion, Evaluator, Interior, Request, Selection};
pub(crate) use search::Beam;
pub(crate) use shape::Shape;

/// Answers requests on one model. It keeps the catalogs of blocks, each made when it is first wanted.
pub(crate) trait BlockLoader {
    /// Makes one greedy load and returns its estimate; infinite if the start is interrupted or fails.
    fn complete(&mut self, request: &Request<'_>, evaluator: &mut dyn Evaluator, context: &mut Context<'_, '_>) -> f64;

    /// Goes on with a search while the budget lasts. The request must be the same each time.
    fn advance(
        &mut self,
        beam: &mut Beam,
        request: &Request<'_>,
        evaluator: &mut dyn Evaluator,
        context: &mut Context<'_, '_>,
    );

    /// The sides of the smallest block of all boxes, if there is one.
    fn whole_block(&mut self, request: &Request<'_>, context: &mut Context<'_, '_>) -> Option<Vec<f32>>;
}

/// The search is compiled for four widths, and a problem takes the first that holds its axes.
pub(crate) fn block_loader(dim: usize) -> Box<dyn BlockLoader> {
    match dim {
        1 | 2 => Box::<Catalogs<2>>::default(),
        3 => Box::<Catalogs<3>>::default(),
        4 => Box::<Catalogs<4>>::default(),
        _ => Box::<Catalogs<8>>::default(),
    }
}

#[derive(Default)]
struct Catalogs<const D: usize> {
    by_form: [[Option<Catalog<D>>; SNUGNESS.len()]; Form::COUNT],
    /// Kept for its memory.
    load: Load<D>,
}

impl<const D: usize> Catalogs<D> {
    /// `None` if the start is interrupted or fails.
    fn get(&mut self, request: &Request<'_>, context: &mut Context<'_, '_>) -> Option<(&Catalog<D>, &mut Load<D>)> {
        let Request { grid, params, .. } = request;
        let catalog = &mut self.by_form[params.form.number()][params.catalog];
        if catalog.is_none() && context.failure.is_none() {
            context.reserve(Catalog::<D>::most_bytes(grid), "a catalog of blocks")?;
            *catalog = Catalog::new(context.model, grid, SNUGNESS[params.catalog], context.budget);
        }
        Some((catalog.as_ref()?, &mut self.load))
    }
}

impl<const D: usize> BlockLoader for Catalogs<D> {
    fn complete(&mut self, request: &Request<'_>, evaluator: &mut dyn Evaluator, context: &mut Context<'_, '_>) -> f64 {
        self.get(request, context).map_or(f64::INFINITY, |(catalog, load)| {
            let mut builder = Builder::new(context.model, catalog, request, evaluator);
            builder.empty(load);
            builder.complete(load, context)
        })
    }

    fn advance(
        &mut self,
        beam: &mut Beam,
        request: &Request<'_>,
        evaluator: &mut dyn Evaluator,
        context: &mut Context<'_, '_>,
    ) {
        if let Some((catalog, _)) = self.get(request, context) {
            beam.advance(&mut Builder::new(context.model, catalog, request, evaluator), context);
        }
    }

    fn whole_block(&mut self, request: &Request<'_>, context: &mut Context<'_, '_>) -> Option<Vec<f32>> {
        self.get(request, context)?.0.whole_block(context.grid)
    }
}
