//! The blocks that a packing is built from: single boxes, arrays of equal ones, and snug pairs of blocks.

use std::collections::{BTreeMap, BTreeSet};

use rand::SeedableRng;
use rand::seq::SliceRandom;

use crate::model::Model;
use crate::multistart::Stream;
use crate::search::auto::grid::{Draft, Grid, Kind};
use crate::search::auto::lanes::{LANES, Line};

/// About how many blocks of either sort are made.
const MOST_ARRAYS: usize = 3000;
const MOST_PAIRS: usize = 3000;
/// A block's merit is its content, less by these powers if it uses up many boxes or has holes.
const CROWD_POWER: f32 = 0.2;
const FILL_POWER: f32 = 4.0;

/// The most orientations that a box is offered in.
const MOST_TURNS: usize = 24;

#[derive(Clone, Copy)]
enum Recipe<const D: usize> {
    Array { kind: u32, size: [f32; D], counts: [u32; D] },
    Pair { first: u32, second: u32, axis: usize },
}

#[derive(Clone)]
pub(super) struct Block<const D: usize> {
    pub size: [f32; D],
    /// The volume of its boxes.
    pub content: f32,
    pub share: f32,
    /// The sum of its boxes' shares times their centres, from its low corner.
    pub moment: [f32; D],
    pub boxes: u32,
    /// Kinds in ascending order, each with its number of boxes.
    pub needs: Vec<(u32, u32)>,
    /// Whether its one kind has a wall gap or pair gaps of its own.
    pub is_fussy: bool,
    recipe: Recipe<D>,
}

/// What is read of sixteen blocks to rate them.
#[derive(Clone, Copy)]
pub(super) struct Shelf<const D: usize> {
    pub size: [Line; D],
    pub share: Line,
    pub number: Line,
}

pub(super) struct Catalog<const D: usize> {
    pub blocks: Vec<Block<D>>,
    pub longest: [f32; D],
    /// The blocks, most content first. `Shelf::number` says which.
    pub shelves: Vec<Shelf<D>>,
    /// In the order of the shelves, how much each block is wanted for itself.
    pub merits: Vec<Line>,
    /// Per kind, how many boxes of it a block needs and that block's place on the shelves, in ascending order.
    pub uses: Vec<Vec<(u32, u32)>>,
    /// Per axis, the kinds with their shortest edge on it, in ascending order.
    pub by_edge: [Vec<(f32, u32)>; D],
}

/// The orientations of a kind that fit the side limits: all, or a sample of very many.
fn turns<const D: usize>(grid: &Grid, kind: &Kind) -> Vec<[f32; D]> {
    let mut size: [f32; D] = std::array::from_fn(|k| kind.size[k]);
    crate::search::auto::grid::match_ranks(&mut size[..kind.loose], &grid.most);
    let mut found = vec![size];
    let mut stream = Stream::seed_from_u64(0);
    let mut next = 0;
    while next < found.len() && found.len() < MOST_TURNS {
        let mut swaps: Vec<_> = (0..kind.loose).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
        swaps.shuffle(&mut stream);
        for (a, b) in swaps.into_iter().take(6) {
            let mut turned = found[next];
            turned.swap(a, b);
            if !found.contains(&turned) && (0..D).all(|k| turned[k] <= grid.most[k]) {
                found.push(turned);
            }
        }
        next += 1;
    }
    found
}

impl<const D: usize> Block<D> {
    fn array(model: &Model, grid: &Grid, kind: usize, size: [f32; D], counts: [u32; D]) -> Self {
        let (of, boxes) = (&grid.kinds[kind], counts.iter().product::<u32>());
        let (outer, share) = (std::array::from_fn(|k| size[k] * counts[k] as f32), of.share * boxes as f32);
        Self {
            size: outer,
            content: of.volume * boxes as f32,
            share,
            moment: outer.map(|edge| share * edge / 2.0),
            boxes,
            needs: vec![(kind as u32, boxes)],
            is_fussy: of.extra_wall > 0.0 || !model.gaps.partners(of.boxes.start).is_empty(),
            recipe: Recipe::Array { kind: kind as u32, size, counts },
        }
    }
}

/// Every way to write at most `most` as a product of counts, one per axis, until `room` are listed.
fn array_shapes<const D: usize>(most: u32, longest: [u32; D], room: usize) -> Vec<[u32; D]> {
    let mut shapes = vec![[1; D]];
    // Counts thin out as they grow, and the faster the less room there is.
    for thinning in [u32::MAX, 8, 4, 2, 1] {
        shapes = vec![[1; D]];
        for k in 0..D {
            for at in 0..shapes.len() {
                let (mut shape, others) = (shapes[at], shapes[at].iter().product::<u32>());
                loop {
                    shape[k] += 1 + (shape[k] / thinning).saturating_sub(1);
                    if shape[k] > longest[k].min(most / others) || shapes.len() > room {
                        break;
                    }
                    shapes.push(shape);
                }
            }
        }
        if shapes.len() <= room {
            break;
        }
    }
    shapes
}

impl<const D: usize> Catalog<D> {
    /// With `snugness`, pairs of blocks that fill at least that share of their hull are blocks too.
    pub fn new(model: &Model, grid: &Grid, snugness: Option<f32>) -> Self {
        let mut blocks = Vec::new();
        let mut by_edge: [Vec<(f32, u32)>; D] = std::array::from_fn(|_| Vec::new());
        let repeated = grid.kinds.iter().filter(|kind| kind.boxes.len() > 1).count();
        for (number, kind) in grid.kinds.iter().enumerate() {
            let turns = turns::<D>(grid, kind);
            for (k, edges) in by_edge.iter_mut().enumerate() {
                edges.push((turns.iter().map(|size| size[k]).fold(f32::INFINITY, f32::min), number as u32));
            }
            let room = MOST_ARRAYS / (repeated * turns.len()).max(1);
            for size in turns {
                let longest = std::array::from_fn(|k| (grid.most[k] / size[k]) as u32);
                let shapes = array_shapes(kind.boxes.len() as u32, longest, room);
                blocks.extend(shapes.into_iter().map(|counts| Block::array(model, grid, number, size, counts)));
            }
        }
        by_edge.iter_mut().for_each(|edges| edges.sort_by(|a, b| a.0.total_cmp(&b.0)));
        if let Some(snugness) = snugness {
            add_pairs(&mut blocks, grid, snugness);
        }
        let mut order: Vec<usize> = (0..blocks.len()).collect();
        order.sort_by(|&a, &b| blocks[b].content.total_cmp(&blocks[a].content));
        let empty = Shelf { size: [Line::filled(f32::INFINITY); D], share: Line::default(), number: Line::default() };
        let mut shelves = vec![empty; blocks.len().div_ceil(LANES)];
        let mut merits = vec![Line::default(); shelves.len()];
        let mut uses = vec![Vec::new(); grid.kinds.len()];
        for (place, &number) in order.iter().enumerate() {
            let (block, shelf, lane) = (&blocks[number], &mut shelves[place / LANES], place % LANES);
            (0..D).for_each(|k| shelf.size[k].0[lane] = block.size[k]);
            (shelf.share.0[lane], shelf.number.0[lane]) = (block.share, number as f32);
            let fill = block.content / block.size.iter().product::<f32>().max(block.content);
            merits[place / LANES].0[lane] =
                block.content * (block.boxes as f32).powf(-CROWD_POWER) * fill.powf(FILL_POWER);
            block.needs.iter().for_each(|&(kind, count)| uses[kind as usize].push((count, place as u32)));
        }
        uses.iter_mut().for_each(|uses| uses.sort_unstable());
        let longest = std::array::from_fn(|k| blocks.iter().map(|block| block.size[k]).fold(0.0, f32::max));
        Self { blocks, longest, shelves, merits, uses, by_edge }
    }

    /// The sides of the smallest block of all boxes, if there is one.
    pub fn whole_block(&self, grid: &Grid) -> Option<Vec<f32>> {
        let largest = self.shelves[0].number.0.iter().map(|&number| &self.blocks[number as usize]);
        let whole = largest.filter(|block| block.boxes as usize == grid.count());
        let sides = whole.map(|block| (0..grid.dim).map(|k| block.size[k].max(grid.least[k])).collect::<Vec<_>>());
        sides.min_by(|a, b| grid.true_volume(a).total_cmp(&grid.true_volume(b)))
    }

    /// Writes the boxes of a block into `draft`, mirrored on the axes in `corner`. `next_box` is per kind.
    pub fn unpack(&self, number: u32, low: [f32; D], corner: u32, next_box: &mut [usize], draft: &mut Draft) {
        let (block, dim) = (&self.blocks[number as usize], draft.sides.len());
        match block.recipe {
            Recipe::Array { kind, size, counts } => {
                for mut cell in 0..block.boxes {
                    let i = next_box[kind as usize];
                    next_box[kind as usize] += 1;
                    for k in 0..dim {
                        draft.lows[i * dim + k] = low[k] + size[k] * (cell % counts[k]) as f32;
                        draft.sizes[i * dim + k] = size[k];
                        cell /= counts[k];
                    }
                }
            }
            Recipe::Pair { first, second, axis } => {
                for (part, before) in [(first, 0.0), (second, self.blocks[first as usize].size[axis])] {
                    let low = std::array::from_fn(|k| {
                        let offset = if k == axis { before } else { 0.0 };
                        let mirrored = block.size[k] - offset - self.blocks[part as usize].size[k];
                        low[k] + if corner >> k & 1 == 1 { mirrored } else { offset }
                    });
                    self.unpack(part, low, corner, next_box, draft);
                }
            }
        }
    }
}

/// The needs of both blocks together, if there are boxes enough.
fn joint_needs(grid: &Grid, first: &[(u32, u32)], second: &[(u32, u32)]) -> Option<Vec<(u32, u32)>> {
    let mut needs: Vec<(u32, u32)> = [first, second].concat();
    needs.sort_unstable();
    needs.dedup_by(|later, earlier| {
        earlier.1 += if later.0 == earlier.0 { later.1 } else { 0 };
        later.0 == earlier.0
    });
    needs.iter().all(|&(kind, count)| count as usize <= grid.kinds[kind as usize].boxes.len()).then_some(needs)
}

/// Joins blocks face to face, again and again, until no new one comes or the catalog is full.
fn add_pairs<const D: usize>(blocks: &mut Vec<Block<D>>, grid: &Grid, snugness: f32) {
    let room = blocks.len() + MOST_PAIRS;
    let mut known: BTreeSet<_> =
        blocks.iter().map(|block| (block.size.map(f32::to_bits), block.needs.clone())).collect();
    // Per axis, the blocks seen so far by their edge on the next axis. Positive floats sort like their bits.
    let mut by_face: [BTreeMap<u32, Vec<u32>>; D] = std::array::from_fn(|_| BTreeMap::new());
    let (mut next, mut tries) = (0, 0);
    while next < blocks.len() && blocks.len() < room && tries < 200 * room {
        let first = blocks[next].clone();
        for axis in (0..grid.dim).filter(|_| !first.is_fussy) {
            let edge = first.size[(axis + 1) % D];
            by_face[axis].entry(edge.to_bits()).or_default().push(next as u32);
            let alike = by_face[axis].range((edge * snugness).to_bits()..=(edge / snugness).to_bits());
            for &other in alike.flat_map(|entry| entry.1) {
                tries += 1;
                let second = &blocks[other as usize];
                let size: [f32; D] = std::array::from_fn(|k| match k == axis {
                    true => first.size[k] + second.size[k],
                    false => first.size[k].max(second.size[k]),
                });
                let content = first.content + second.content;
                if content >= snugness * size.iter().product::<f32>() * (1.0 - 1e-6)
                    && (0..D).all(|k| size[k] <= grid.most[k])
                    && let Some(needs) = joint_needs(grid, &first.needs, &second.needs)
                    && known.insert((size.map(f32::to_bits), needs.clone()))
                {
                    let shift = |k: usize| if k == axis { first.size[k] * second.share } else { 0.0 };
                    blocks.push(Block {
                        size,
                        content,
                        share: first.share + second.share,
                        moment: std::array::from_fn(|k| first.moment[k] + second.moment[k] + shift(k)),
                        boxes: first.boxes + second.boxes,
                        needs,
                        is_fussy: false,
                        recipe: Recipe::Pair { first: next as u32, second: other, axis },
                    });
                }
            }
        }
        next += 1;
    }
}
