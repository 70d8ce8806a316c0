//! The greedy step: takes the space nearest a corner, and rates the blocks that fit it.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use fearless_simd_macros::simd;

use super::catalog::Catalog;
use super::cuboids::Cuboid;
use super::load::{Load, Placement};
use super::spaces::Hold;
use super::style::Taste;
use crate::model::Model;
use crate::search::auto::grid::Grid;
use crate::search::auto::lanes::{LANES, append, lane_of, load_at, splat};

/// Balance grows urgent as the boxes run out; this many more are counted as left.
const URGENCY_OFFSET: f32 = 3.0;
/// A strip is partly lost until it is wider than the thinnest box by this share.
const STRIP_RAMP: f32 = 0.12;
/// In mean edges, what any strip is taken to lose, so that an exact fit stands out.
const STRIP_TOLL: f32 = 0.06;
/// Keeps the logarithm of a bare block's cover within reason.
const COVER_FLOOR: f32 = 0.05;

/// The most blocks rated for one space: the largest that fit.
const MOST_RATED: usize = 1024;

/// The blocks that fit the space in hand.
struct Offers<const D: usize> {
    count: usize,
    size: [Vec<f32>; D],
    share: Vec<f32>,
    number: Vec<f32>,
    /// First its merit, then its rating.
    rating: Vec<f32>,
}

pub(super) struct Loader<'a, const D: usize> {
    pub model: &'a Model,
    pub grid: &'a Grid,
    pub catalog: &'a Catalog<D>,
    pub hold: Hold<D>,
    taste: Taste,
    offers: Offers<D>,
    /// Per axis, the solids that face the space's near end and its far end, seen from its corner.
    facing: [[Vec<Cuboid<D>>; 2]; D],
    near: Vec<u32>,
    pub work: usize,
}

/// The binary logarithm, to about 0.005.
#[inline(always)]
fn log2<S: Simd>(simd: S, x: f32x16<S>) -> f32x16<S> {
    let bits: u32x16<S> = x.to_bits();
    let linear: f32x16<S> = bits.to_float::<f32x16<S>>() * (1.0 / (1 << 23) as f32);
    let fraction = linear - linear.floor();
    linear - 127.0 + fraction * (splat(simd, 1.0) - fraction) * 0.346
}

impl<'a, const D: usize> Loader<'a, D> {
    pub fn new(model: &'a Model, grid: &'a Grid, catalog: &'a Catalog<D>, hold: Hold<D>, taste: Taste) -> Self {
        let column = || vec![1.0; MOST_RATED.min(catalog.blocks.len()) + 2 * LANES];
        let size = std::array::from_fn(|_| column());
        let offers = Offers { count: 0, size, share: column(), number: column(), rating: column() };
        let facing = std::array::from_fn(|_| Default::default());
        Self { model, grid, catalog, hold, taste, offers, facing, near: Vec::new(), work: 0 }
    }

    /// Lists the best `most` placements for the next space that takes any, best first.
    #[simd]
    pub fn choose<S: Simd>(&mut self, simd: S, load: &mut Load<D>, most: usize, chosen: &mut Vec<Placement<D>>) {
        chosen.clear();
        while load.boxes_left > 0
            && let Some((space, corner)) = load.spaces.next()
        {
            let mut used = space;
            for k in 0..D {
                let longest = self.catalog.longest[k];
                if corner >> k & 1 == 1 {
                    used.low[k] = used.low[k].max(used.high[k] - longest)
                } else {
                    used.high[k] = used.high[k].min(used.low[k] + longest)
                }
            }
            if let Some(solid) = load.solids.deepest_in(simd, &used) {
                if !self.any_fits(simd, load, &space.size()) {
                    self.work += load.spaces.discard(simd);
                    continue;
                }
                self.work +=
                    load.solids.chunks() + load.spaces.split(simd, &self.hold, &load.thinnest, &load.solids.get(solid));

                continue;
            }
            self.gather_offers(simd, load, &space.size());

            if self.offers.count > 0 {
                if self.offers.count > 1 {
                    self.gather_facing(simd, load, &space, corner);
                    self.rate(simd, load, &space, corner);
                }
                while chosen.len() < most
                    && let Some(block) = self.take_best(simd)
                {
                    chosen.extend(self.seat(load, block, &space, corner));
                }
                if !chosen.is_empty() {
                    return;
                }
            }
            self.work += load.spaces.discard(simd);
        }
    }

    #[inline(always)]
    fn any_fits<S: Simd>(&self, simd: S, load: &Load<D>, room: &[f32; D]) -> bool {
        for (shelf, merits) in self.catalog.shelves.iter().zip(&load.merits).skip(load.first_shelf).rev() {
            let mut fits = merits.load(simd).simd_gt(0.0);
            for k in 0..D {
                fits &= shelf.size[k].load(simd).simd_le(room[k]);
            }
            if fits.any_true() {
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn gather_offers<S: Simd>(&mut self, simd: S, load: &mut Load<D>, room: &[f32; D]) {
        let (offers, shelves) = (&mut self.offers, &self.catalog.shelves);
        while load.merits.get(load.first_shelf).is_some_and(|merits| merits.load(simd).simd_eq(0.0).all_true()) {
            load.first_shelf += 1;
        }
        let (mut count, mut scanned) = (0, 0);
        for (shelf, merits) in shelves.iter().zip(&load.merits).skip(load.first_shelf) {
            let merits = merits.load(simd);
            let mut fits = merits.simd_gt(0.0);
            for k in 0..D {
                fits &= shelf.size[k].load(simd).simd_le(room[k]);
            }
            scanned += 1;
            if fits.any_true() {
                for k in 0..D {
                    append(&mut offers.size[k], count, shelf.size[k].load(simd), fits);
                }
                append(&mut offers.share, count, shelf.share.load(simd), fits);
                append(&mut offers.number, count, shelf.number.load(simd), fits);
                append(&mut offers.rating, count, merits, fits);
                count += fits.to_bitmask().count_ones() as usize;
                scanned += 2;
                if count >= MOST_RATED {
                    break;
                }
            }
        }
        splat(simd, f32::NEG_INFINITY).store_slice(&mut offers.rating[count..count + LANES]);
        offers.count = count;
        self.work += 10 + scanned / 2;
    }

    #[inline(always)]
    fn reach(&self) -> [f32; D] {
        std::array::from_fn(|k| self.grid.mean_edge[k] * self.taste.cover_reach)
    }

    #[inline(always)]
    fn gather_facing<S: Simd>(&mut self, simd: S, load: &Load<D>, space: &Cuboid<D>, corner: u32) {
        let largest: [f32; D] = std::array::from_fn(|k| {
            let mut largest = splat(simd, 0.0);
            for at in (0..self.offers.count).step_by(LANES) {
                let is_offer = load_at(simd, &self.offers.rating, at).simd_gt(0.0);
                largest = largest.max(is_offer.select(load_at(simd, &self.offers.size[k], at), largest));
            }
            largest.reduce_max()
        });
        let mut used = *space;
        for k in 0..D {
            if corner >> k & 1 == 1 {
                used.low[k] = used.high[k] - largest[k]
            } else {
                used.high[k] = used.low[k] + largest[k]
            }
        }
        load.solids.find_touching(simd, &used.grown(&self.reach()), &mut self.near);
        self.facing.as_flattened_mut().iter_mut().for_each(Vec::clear);
        for &at in &self.near {
            let solid = load.solids.get(at as usize);
            let parting = solid.parting_axes(&used);
            if parting.is_power_of_two() {
                let mut seen = solid;
                for k in 0..D {
                    (seen.low[k], seen.high[k]) = match corner >> k & 1 == 1 {
                        true => (space.high[k] - solid.high[k], space.high[k] - solid.low[k]),
                        false => (solid.low[k] - space.low[k], solid.high[k] - space.low[k]),
                    };
                }
                let k = parting.trailing_zeros() as usize % D;
                self.facing[k][usize::from(seen.low[k] > 0.0)].push(seen);
            }
        }
        self.work += load.solids.chunks() / 2 + 3 * self.near.len();
    }

    /// A block rates high if it is large, has solids or walls close to most of its surface, ends flush with its
    /// neighbours, leaves no strip too thin for any box, and keeps the load in balance.
    #[inline(always)]
    fn rate<S: Simd>(&mut self, simd: S, load: &Load<D>, space: &Cuboid<D>, corner: u32) {
        let (zero, one, room, grid) = (splat(simd, 0.0), splat(simd, 1.0), space.size(), self.grid);
        let per_reach = self.reach().map(f32::recip);
        let per_flush: [f32; D] = std::array::from_fn(|k| 1.0 / (grid.mean_edge[k] * self.taste.flush_reach));
        let is_high = |k: usize| corner >> k & 1 == 1;
        let to_near_wall: [f32; D] =
            std::array::from_fn(|k| if is_high(k) { self.hold.sides[k] - space.high[k] } else { space.low[k] });
        let urgency = self.taste.balance * (grid.count() as f32).powi(2) / (load.boxes_left as f32 + URGENCY_OFFSET);
        for at in (0..self.offers.count).step_by(LANES) {
            let size: [f32x16<S>; D] = std::array::from_fn(|k| load_at(simd, &self.offers.size[k], at));
            let (mut covered, mut surface, mut flush, mut kept, mut tilt) = (zero, zero, zero, one, zero);
            let share = load_at(simd, &self.offers.share, at);
            for k in 0..D {
                let mut face = one;
                for a in 0..D {
                    if a != k {
                        face *= size[a];
                    }
                }
                let to_far_wall = splat(simd, self.hold.sides[k] - to_near_wall[k]) - size[k];
                let mut near = face * (1.0 - to_near_wall[k] * per_reach[k]).max(0.0);
                let mut far = face * (one - to_far_wall * per_reach[k]).max(zero);
                for solid in &self.facing[k][0] {
                    let (mut area, mut level) = (splat(simd, 1.0 + solid.high[k] * per_reach[k]), zero);
                    for a in 0..D {
                        if a != k {
                            area *= (size[a].min(solid.high[a]) - solid.low[a].max(0.0)).max(zero);
                            level += (one - (size[a] - solid.high[a]).abs() * per_flush[a]).max(zero);
                        }
                    }
                    near += area;
                    flush += area * level * grid.mean_edge[k];
                }
                for solid in &self.facing[k][1] {
                    let mut area = (one - (splat(simd, solid.low[k]) - size[k]) * per_reach[k]).max(zero);
                    for a in 0..D {
                        if a != k {
                            area *= (size[a].min(solid.high[a]) - solid.low[a].max(0.0)).max(zero);
                        }
                    }
                    far += area;
                }
                if k < grid.dim {
                    covered += (near.min(face) + far.min(face) * self.taste.far_cover) * grid.mean_edge[k];
                    surface += face * grid.mean_edge[k];
                }
                let strip = splat(simd, room[k]) - size[k];
                let useless = ((splat(simd, load.thinnest[k] * (1.0 + STRIP_RAMP)) - strip)
                    * (1.0 / (load.thinnest[k] * STRIP_RAMP)))
                    .max(zero)
                    .min(one);
                kept *= size[k]
                    / (size[k]
                        + strip * useless
                        + STRIP_TOLL * grid.mean_edge[k] * strip.simd_gt(0.0).select(one, zero));
                if grid.tolerance[k].is_finite() {
                    let arm = size[k] * 0.5 + (to_near_wall[k] - self.hold.sides[k] / 2.0);
                    let moment = share * if is_high(k) { -arm } else { arm };
                    let lean = (moment + load.moment[k]) * (1.0 / self.hold.sides[k]);
                    let own = moment * (1.0 / self.hold.sides[k]);
                    tilt += lean * lean - own * own;
                }
            }
            let merit = load_at(simd, &self.offers.rating, at);
            let per_surface = one / surface;
            let rating = log2(simd, merit)
                + log2(simd, covered * per_surface + COVER_FLOOR) * self.taste.cover
                + log2(simd, kept) * self.taste.thrift
                + flush * per_surface * self.taste.flushness
                + log2(simd, surface) * self.taste.surface
                - tilt * urgency;
            merit
                .simd_gt(0.0)
                .select(rating.max(-1e30), splat(simd, f32::NEG_INFINITY))
                .store_slice(&mut self.offers.rating[at..at + LANES]);
        }
        let facing: usize = self.facing.as_flattened().iter().map(Vec::len).sum();
        self.work += self.offers.count.div_ceil(LANES) * (20 + 2 * facing);
    }

    #[inline(always)]
    fn take_best<S: Simd>(&mut self, simd: S) -> Option<u32> {
        let (mut best, mut place_of) = (splat(simd, f32::NEG_INFINITY), splat(simd, 0.0));
        for at in (0..self.offers.count).step_by(LANES) {
            let rating = load_at(simd, &self.offers.rating, at);
            place_of = rating.simd_gt(best).select(splat(simd, at as f32), place_of);
            best = best.max(rating);
        }
        let highest = best.reduce_max();
        let lane = lane_of(best, highest);
        let at = place_of[lane] as usize + lane;
        self.offers.rating[at] = f32::NEG_INFINITY;
        (highest > f32::NEG_INFINITY).then(|| self.offers.number[at] as u32)
    }

    /// The block in the space's corner, or as near it as its own gaps allow.
    #[inline(always)]
    fn seat(&mut self, load: &Load<D>, number: u32, space: &Cuboid<D>, corner: u32) -> Option<Placement<D>> {
        let block = &self.catalog.blocks[number as usize];
        let low =
            std::array::from_fn(|k| if corner >> k & 1 == 1 { space.high[k] - block.size[k] } else { space.low[k] });
        let placement = Placement { block: number, corner, low };
        if block.is_fussy { self.seat_fussy(load, placement, space) } else { Some(placement) }
    }

    fn seat_fussy(&mut self, load: &Load<D>, mut placement: Placement<D>, space: &Cuboid<D>) -> Option<Placement<D>> {
        let (grid, block) = (self.grid, &self.catalog.blocks[placement.block as usize]);
        let kind = &grid.kinds[block.needs[0].0 as usize];
        for k in 0..grid.dim {
            let wall = grid.up(k, kind.extra_wall);
            let (low, high) = (space.low[k].max(wall), space.high[k].min(self.hold.sides[k] - wall) - block.size[k]);
            placement.low[k] = (low <= high).then(|| placement.low[k].clamp(low, high))?;
        }
        let solid = Cuboid { low: placement.low, high: std::array::from_fn(|k| placement.low[k] + block.size[k]) };
        for &(partner, gap) in self.model.gaps.partners(kind.boxes.start) {
            self.work += 2;
            if let Some(at) = load.placement_of(grid.kind_of[partner as usize]) {
                let extra = std::array::from_fn(|k| if k < grid.dim { grid.extra_gap(k, gap) } else { 0.0 });
                if load.solids.get(at).parting_axes(&solid.grown(&extra)) == 0 {
                    return None;
                }
            }
        }
        Some(placement)
    }
}
