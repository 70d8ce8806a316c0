//! Blocks made of two others that fit snugly face to face. A guillotine cut is undone this way.

use std::collections::{BTreeMap, BTreeSet};

use super::blocks::{Block, Recipe};
use crate::base::budget::Budget;
use crate::grid::Grid;
use crate::model::Rule;
use crate::params::block_beam::*;

/// The needs of both blocks together, if there are boxes enough.
fn joint_needs(grid: &Grid, first: &[(u32, u32)], second: &[(u32, u32)]) -> Option<Vec<(u32, u32)>> {
    let mut needs: Vec<(u32, u32)> = [first, second].concat();
    needs.sort_unstable();
    needs.dedup_by(|later, earlier| {
        earlier.1 += if later.0 == earlier.0 { later.1 } else { 0 };
        later.0 == earlier.0
    });
    needs.iter().all(|&(item, count)| count as usize <= grid.types[item as usize].boxes.len()).then_some(needs)
}

/// The flat top of `second` joined to `first` along `axis`. `None` if the two would not stand, or not be level.
fn joint_top<const D: usize>(grid: &Grid, first: &Block<D>, second: &Block<D>, axis: usize) -> Option<[f32; D]> {
    let (up, floor_axes) = (grid.dim - 1, || 0..grid.dim - 1);
    if !grid.rules.has(Rule::Support) {
        Some(first.flat_top)
    } else if axis == up {
        let is_plain = [Rule::MaxLoad, Rule::Reach].iter().all(|&rule| !grid.rules.has(rule)) && !grid.has_pile_rules();
        (is_plain && floor_axes().all(|k| grid.seam(k) == 0.0 && second.size[k] <= first.flat_top[k]))
            .then_some(second.flat_top)
    } else {
        (first.size[up] == second.size[up]).then(|| {
            std::array::from_fn(|k| match k == axis {
                true if first.flat_top[k] == first.size[k] => first.size[k] + second.flat_top[k],
                true => first.flat_top[k],
                false => first.flat_top[k].min(second.flat_top[k]),
            })
        })
    }
}

/// Joins blocks face to face, again and again, until no new one comes or the catalog is full.
pub(crate) fn add_pairs<const D: usize>(
    blocks: &mut Vec<Block<D>>,
    grid: &Grid,
    snugness: f32,
    budget: &mut Budget<'_>,
) {
    // Edges that were rounded no longer add up exactly.
    let snugness = if grid.is_exact() { snugness } else { snugness.min(0.9999) };
    let room = blocks.len() + MOST_PAIRS;
    let mut known: BTreeSet<_> =
        blocks.iter().map(|block| (block.size.map(f32::to_bits), block.needs.clone())).collect();
    // Per axis, the blocks seen so far by their edge on the next axis. Positive floats sort like their bits.
    let mut by_face: [BTreeMap<u32, Vec<u32>>; D] = std::array::from_fn(|_| BTreeMap::new());
    let (mut next, mut tries) = (0, 0);
    while next < blocks.len() && blocks.len() < room && tries < MOST_TRIES && !budget.poll() {
        let can_join = !blocks[next].needs_positioning;
        for axis in (0..grid.dim).filter(|_| can_join) {
            let edge = blocks[next].size[(axis + 1) % D];
            by_face[axis].entry(edge.to_bits()).or_default().push(next as u32);
            let alike = by_face[axis].range((edge * snugness).to_bits()..=(edge / snugness).to_bits());
            for &other in alike.flat_map(|entry| entry.1) {
                tries += 1;
                let (first, second) = (&blocks[next], &blocks[other as usize]);
                let size: [f32; D] = std::array::from_fn(|k| match k == axis {
                    true => first.size[k] + second.size[k],
                    false => first.size[k].max(second.size[k]),
                });
                let content = first.content + second.content;
                if content >= snugness * size.iter().product::<f32>() * (1.0 - 1e-6)
                    && (0..D).all(|k| size[k] <= grid.most[k])
                    && (first.stage, first.stack_group) == (second.stage, second.stack_group)
                    && let Some((flat_top, [lower, upper])) = [[next, other as usize], [other as usize, next]]
                        .into_iter()
                        .find_map(|[a, b]| Some((joint_top(grid, &blocks[a], &blocks[b], axis)?, [a, b])))
                    && let Some(needs) = joint_needs(grid, &first.needs, &second.needs)
                    && known.insert((size.map(f32::to_bits), needs.clone()))
                {
                    let (first, second) = (&blocks[lower], &blocks[upper]);
                    let shift = |k: usize| if k == axis { first.size[k] } else { 0.0 };
                    blocks.push(Block {
                        size,
                        edges: std::array::from_fn(|k| first.edges[k].max(second.edges[k])),
                        content,
                        profit: first.profit + second.profit,
                        weight: first.weight + second.weight,
                        share: first.share + second.share,
                        squared_shares: first.squared_shares + second.squared_shares,
                        moment: (first.moment + second.moment).moved(second.share, shift),
                        boxes: first.boxes + second.boxes,
                        needs,
                        flat_top,
                        is_tiered: axis == grid.dim - 1 || first.is_tiered || second.is_tiered,
                        stage: first.stage,
                        stack_group: first.stack_group,
                        layers: if axis == grid.dim - 1 {
                            first.layers + second.layers
                        } else {
                            first.layers.max(second.layers)
                        },
                        needs_positioning: false,
                        recipe: Recipe::Pair { first: lower as u32, second: upper as u32, axis },
                    });
                }
            }
        }
        next += 1;
    }
}
