//! The blocks that fit one space, and their ratings.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

use super::catalog::Catalog;
use super::cuboids::{Cuboid, Cuboids};
use super::demand::{Demand, Offer};
use super::params::SupportWeights;
use super::stacks::Pile;
use crate::base::simd::{LANES, append, lane_of, load_at, splat};
use crate::capabilities::FEW_RATED;
use crate::grid::Grid;
use crate::params::block_beam::*;
use crate::params::rating::FitnessWeights;

/// A space as seen from its corner, with what its rating depends on.
pub(crate) struct Site<'a, const D: usize> {
    pub space: &'a Cuboid<D>,
    pub sides: &'a [f32; D],
    pub reach: &'a [f32; D],
    pub thinnest: &'a [f32; D],
    /// The balance target.
    pub target: [f32; D],
    /// Per axis, the moment about that which the full load is heading for, and what each gain in its square costs a block.
    pub moment: [f32; D],
    pub steering: [f32; D],
    /// The share of the weight that is still to come into each unit of the empty volume.
    pub density: f32,
}

pub(crate) struct Candidates<const D: usize> {
    pub count: usize,
    most: usize,
    size: [Vec<f32>; D],
    share: Vec<f32>,
    number: Vec<f32>,
    /// First its fitness, then its rating. Minus infinity past the end, and once it is taken.
    rating: Vec<f32>,
    /// Per axis, the solids that face a block's near end and its far end, from the space's low corner.
    facing: [[Vec<Cuboid<D>>; 2]; D],
    near: Vec<u32>,
}

/// The binary logarithm, to about 0.005.
#[inline(always)]
fn log2<S: Simd>(simd: S, x: f32x16<S>) -> f32x16<S> {
    let bits: u32x16<S> = x.to_bits();
    let linear: f32x16<S> = bits.to_float::<f32x16<S>>() * (1.0 / (1 << 23) as f32);
    let fraction = linear - linear.floor();
    linear - 127.0 + fraction * (splat(simd, 1.0) - fraction) * 0.346
}

/// One at no distance, falling to nothing at the reach.
#[inline(always)]
fn nearness<S: Simd>(simd: S, distance: f32x16<S>, per_reach: f32) -> f32x16<S> {
    (splat(simd, 1.0) - distance * per_reach).max(0.0)
}

/// `scale` times the area across axis `k` that the blocks share with `solid`.
#[inline(always)]
fn shared_area<S: Simd, const D: usize>(
    size: &[f32x16<S>; D],
    solid: &Cuboid<D>,
    k: usize,
    scale: f32x16<S>,
) -> f32x16<S> {
    let mut area = scale;
    for a in 0..D {
        if a != k {
            area *= (size[a].min(solid.high[a]) - solid.low[a].max(0.0)).max(0.0);
        }
    }
    area
}

impl<const D: usize> Candidates<D> {
    pub fn new(grid: &Grid, catalog: &Catalog<D>, choice: usize) -> Self {
        let most = match FEW_RATED.takes(grid.rules) {
            true => (RATED_PER_TYPE * grid.types.len()).clamp(FEWEST_RATED, MOST_RATED),
            false => MOST_RATED,
        }
        .min(choice * MOST_RATED / AMPLE_CHOICE);
        let column = || vec![1.0; most.min(catalog.blocks.len()) + 2 * LANES];
        let (size, facing) = (std::array::from_fn(|_| column()), std::array::from_fn(|_| Default::default()));
        Self { count: 0, most, size, share: column(), number: column(), rating: column(), facing, near: Vec::new() }
    }

    /// Those that fit `room`, with no more than the `heaviest` share of the weight, and that the `pile` under it takes.
    /// Returns the work done.
    #[inline(always)]
    pub fn gather<S: Simd>(
        &mut self,
        simd: S,
        catalog: &Catalog<D>,
        demand: &Demand<D>,
        (offer, room): (Offer, &[f32; D]),
        (heaviest, pile): (f32, Option<Pile>),
    ) -> usize {
        let (mut count, mut work) = (0, 20);
        'offers: for offer in offer.with_exempt() {
            for number in demand.offered(catalog, offer, room) {
                let (batch, fitnesses) = (&catalog.batches[number], &demand.fitnesses[number]);
                let mut fits = batch.fitting(simd, fitnesses, room) & batch.share.load(simd).simd_le(heaviest);
                if let Some(stages) = catalog.stages.get(number) {
                    fits &= u32x16::load_array_ref(simd, stages).simd_eq(offer.stage);
                }
                if let Some(pile) = pile {
                    let [stack_groups, layers] = &catalog.piles[number];
                    fits &= u32x16::load_array_ref(simd, stack_groups).simd_eq(pile.stack_group)
                        & u32x16::load_array_ref(simd, layers).simd_le(pile.spare_layers);
                }
                work += 1;
                if fits.any_true() {
                    for k in 0..D {
                        append(simd, &mut self.size[k], count, batch.size[k].load(simd), fits);
                    }
                    append(simd, &mut self.share, count, batch.share.load(simd), fits);
                    append(simd, &mut self.number, count, batch.number.load(simd), fits);
                    append(simd, &mut self.rating, count, fitnesses.load(simd), fits);
                    count += fits.to_bitmask().count_ones() as usize;
                    work += 3;
                    if count >= self.most || work > MOST_GATHERING {
                        break 'offers;
                    }
                }
            }
        }
        splat(simd, f32::NEG_INFINITY).store_slice(&mut self.rating[count..count + LANES]);
        self.count = count;
        work / 2
    }

    /// Finds the solids next to `used`, the part of the space that blocks can take. Returns the work done.
    #[inline(always)]
    pub fn look_around<S: Simd>(&mut self, simd: S, solids: &Cuboids<D>, used: &Cuboid<D>, reach: &[f32; D]) -> usize {
        solids.find_touching(simd, &used.grown(reach), &mut self.near);
        self.facing.as_flattened_mut().iter_mut().for_each(Vec::clear);
        for &at in &self.near {
            let solid = solids.get(at as usize);
            let parting = solid.parting_axes(used);
            if parting.is_power_of_two() {
                let [low, high] = [solid.low, solid.high].map(|end| std::array::from_fn(|k| end[k] - used.low[k]));
                let k = parting.trailing_zeros() as usize % D;
                self.facing[k][usize::from(low[k] > 0.0)].push(Cuboid { low, high });
            }
        }
        solids.chunks() / 2 + 3 * self.near.len()
    }

    /// A block rates high if it is large, has solids or walls close to most of its surface, ends flush with its
    /// neighbours, leaves no strip too thin for any box, and keeps the load in balance. Returns the work done.
    #[inline(always)]
    pub fn rate<S: Simd>(&mut self, simd: S, grid: &Grid, weights: &FitnessWeights, site: &Site<'_, D>) -> usize {
        let (zero, one, Site { space, sides, thinnest, .. }) = (splat(simd, 0.0), splat(simd, 1.0), site);
        let per_reach = site.reach.map(f32::recip);
        let per_flush: [f32; D] = std::array::from_fn(|k| 1.0 / (grid.mean_edge[k] * weights.flush_reach));
        let per_box = 1.0 / grid.mean_edge[..D].iter().product::<f32>();
        for at in (0..self.count).step_by(LANES) {
            let (mut size, mut volume) = ([zero; D], one);
            for k in 0..D {
                size[k] = load_at(simd, &self.size[k], at);
                volume *= size[k];
            }
            let share = load_at(simd, &self.share, at) - volume * site.density;
            let (mut near_cover, mut far_cover, mut surface, mut flush) = (zero, zero, zero, zero);
            let (mut spoilt, mut thickness, mut imbalance) = (one, splat(simd, f32::INFINITY), zero);
            for k in 0..D {
                let mut face = one;
                for a in 0..D {
                    face *= if a == k { one } else { size[a] };
                }
                let mut near = face * (1.0 - space.low[k] * per_reach[k]).max(0.0);
                let mut far = face * nearness(simd, splat(simd, sides[k] - space.low[k]) - size[k], per_reach[k]);
                let mut level_area = zero;
                for solid in &self.facing[k][0] {
                    let (area, mut level) =
                        (shared_area(&size, solid, k, splat(simd, 1.0 + solid.high[k] * per_reach[k])), zero);
                    for a in 0..D {
                        if a != k {
                            level += nearness(simd, (size[a] - solid.high[a]).abs(), per_flush[a]);
                        }
                    }
                    (near, level_area) = (near + area, level_area + area * level);
                }
                for solid in &self.facing[k][1] {
                    far +=
                        shared_area(&size, solid, k, nearness(simd, splat(simd, solid.low[k]) - size[k], per_reach[k]));
                }
                // Areas count in mean edges, so that the axes' units do not matter.
                let weight = if k < grid.dim { grid.mean_edge[k] } else { 0.0 };
                (near_cover, far_cover) = (near_cover + near.min(face) * weight, far_cover + far.min(face) * weight);
                thickness = if k < grid.dim { thickness.min(size[k] * (1.0 / grid.mean_edge[k])) } else { thickness };
                (surface, flush) = (surface + face * weight, flush + level_area * weight);

                let strip = splat(simd, space.high[k] - space.low[k]) - size[k];
                let useless = nearness(simd, (strip - thinnest[k]).max(0.0), 1.0 / (thinnest[k] * STRIP_RAMP));
                let toll = strip.simd_gt(0.0).select(splat(simd, STRIP_TOLL * grid.mean_edge[k]), zero);
                spoilt *= size[k] + strip * useless + toll;
                let moment = (size[k] * 0.5 + (space.low[k] - site.target[k])) * share;
                imbalance += (moment + 2.0 * site.moment[k]) * moment * site.steering[k];
            }
            let (fitness, per_surface) = (load_at(simd, &self.rating, at), one / surface.max(1e-30));
            let covered = near_cover + far_cover * weights.far_cover;
            let mut rating = log2(simd, fitness)
                + log2(simd, covered * per_surface + COVER_FLOOR) * weights.cover
                + log2(simd, volume / spoilt.max(1e-30)) * weights.waste
                + log2(simd, surface) * weights.surface
                + flush * per_surface * weights.flushness
                - imbalance;
            if let Some(single) = &weights.single {
                let amounts = near_cover * single.near_cover + far_cover * single.far_cover + flush * single.flush
                    - spoilt * single.room;
                rating +=
                    amounts * per_box + log2(simd, fitness) * single.size - log2(simd, thickness) * single.thickness;
            }
            let rating = fitness.simd_gt(0.0).select(rating.max_precise(-1e30), splat(simd, f32::NEG_INFINITY));
            rating.store_slice(&mut self.rating[at..at + LANES]);
        }
        let facing: usize = self.facing.as_flattened().iter().map(Vec::len).sum();
        self.count.div_ceil(LANES) * (15 + 2 * facing)
    }

    /// Drops the blocks that lack their `support` on a platform. The others rate higher the more of their base rests,
    /// and the more of their sides touch solids whose tops are level with their own. Returns the work done.
    #[inline(always)]
    pub fn rate_support<S: Simd>(
        &mut self,
        simd: S,
        grid: &Grid,
        weights: &SupportWeights,
        support: Option<f32>,
    ) -> usize {
        let (zero, one, up) = (splat(simd, 0.0), splat(simd, 1.0), (grid.dim - 1) % D);
        for at in (0..self.count).step_by(LANES) {
            let (mut size, mut volume) = ([zero; D], one);
            for k in 0..D {
                size[k] = load_at(simd, &self.size[k], at);
                volume *= size[k];
            }
            let (mut rating, mut level) = (load_at(simd, &self.rating, at), zero);
            for k in 0..up {
                for (end, solids) in self.facing[k].iter().enumerate() {
                    for solid in solids {
                        let is_near = size[k].simd_ge(if end == 0 { 0.0 } else { solid.low[k] });
                        let is_level = size[up].simd_eq(solid.high[up]) & is_near;
                        level += shared_area(&size, solid, k, is_level.select(size[k], zero));
                    }
                }
            }
            rating += (level / volume).min(2.0) * weights.level;
            if let Some(support) = support {
                let mut resting = zero;
                for solid in &self.facing[up][0] {
                    if solid.high[up] == 0.0 {
                        resting += shared_area(&size, solid, up, size[up] / volume);
                    }
                }
                let stands = resting.simd_ge(support * 0.9999);
                rating =
                    stands.select(rating + (resting.min(1.0) - 1.0) * weights.resting, splat(simd, f32::NEG_INFINITY));
            }
            rating.store_slice(&mut self.rating[at..at + LANES]);
        }
        let facing: usize = self.facing.as_flattened().iter().map(Vec::len).sum();
        self.count.div_ceil(LANES) * (4 + facing)
    }

    /// The number of the best block that was not taken before.
    #[inline(always)]
    pub fn take_best<S: Simd>(&mut self, simd: S) -> Option<u32> {
        let (mut best, mut place_of) = (splat(simd, f32::NEG_INFINITY), splat(simd, 0.0));
        for at in (0..self.count).step_by(LANES) {
            let rating = load_at(simd, &self.rating, at);
            place_of = rating.simd_gt(best).select(splat(simd, at as f32), place_of);
            best = best.max(rating);
        }
        let highest = best.reduce_max();
        let lane = lane_of(best, highest);
        let at = place_of[lane] as usize + lane;
        self.rating[at] = f32::NEG_INFINITY;
        (highest > f32::NEG_INFINITY).then(|| self.number[at] as u32)
    }
}
