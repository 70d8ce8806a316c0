//! The penalty on pairs that overlap. Only near pairs are listed (Verlet, 1967), and they are measured eight at a time.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::function::{Power, Sums};
use crate::base::simd::{BLOCK, Block};

/// How far two centres must be apart: outside a rectangle grown by a radius, or by a height.
#[derive(Clone, Copy)]
pub(super) struct Barrier {
    pub core: [f64; 2],
    pub radius: f64,
    pub height: f64,
    /// Whether the clearance widens it.
    pub widens: bool,
}

#[derive(Clone, Default)]
struct Group {
    /// Where the coordinates of the two bodies begin.
    first: [u32; BLOCK],
    second: [u32; BLOCK],
    core: [Block; 2],
    radius: Block,
    height: Block,
    widening: Block,
}

#[derive(Default)]
pub(super) struct Pairs {
    groups: Vec<Group>,
    pub count: usize,
}

/// Unlike `f64::max`, it is one instruction.
#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn lanes(of: impl Fn(usize) -> f64) -> Block {
    let mut block = [0.0; BLOCK];
    for lane in 0..BLOCK {
        block[lane] = of(lane);
    }
    block
}

impl Pairs {
    pub const BYTES: usize = size_of::<Group>() / BLOCK;

    pub fn clear(&mut self) {
        self.groups.clear();
        self.count = 0;
    }

    #[inline]
    pub fn push(&mut self, [first, second]: [usize; 2], barrier: Barrier) {
        let lane = self.count % BLOCK;
        if lane == 0 {
            // The idle lanes never overlap.
            self.groups.push(Group { height: [-1e100; BLOCK], ..Group::default() });
        }
        let group = &mut self.groups[self.count / BLOCK];
        (group.first[lane], group.second[lane]) = (first as u32, second as u32);
        (group.core[0][lane], group.core[1][lane]) = (barrier.core[0], barrier.core[1]);
        (group.radius[lane], group.height[lane]) = (barrier.radius, barrier.height);
        group.widening[lane] = f64::from(barrier.widens);
        self.count += 1;
    }

    /// Adds the penalties, and their slopes in the coordinates `at`.
    #[simd]
    pub fn add<S: Simd, const DIM: usize>(
        &self,
        _simd: S,
        (at, clearance): (&[f64], f64),
        power: Power,
        slopes: &mut [f64],
        sums: &mut Sums,
    ) {
        let (mut values, mut deepest, mut widening) = ([0.0; BLOCK], [0.0; BLOCK], [0.0; BLOCK]);
        for group in &self.groups {
            let mut way = [[0.0; BLOCK]; 3];
            for lane in 0..BLOCK {
                let (first, second) =
                    (&at[group.first[lane] as usize..][..DIM], &at[group.second[lane] as usize..][..DIM]);
                (0..DIM).for_each(|k| way[k][lane] = first[k] - second[k]);
            }
            let x = lanes(|lane| way[0][lane].abs() - group.core[0][lane]);
            let y = lanes(|lane| way[1][lane].abs() - group.core[1][lane]);
            let length = lanes(|lane| (x[lane] * x[lane] + y[lane] * y[lane]).sqrt());
            // Positive off a rounded corner.
            let corner = lanes(|lane| -greater(greater(-x[lane], -y[lane]), -group.radius[lane]));
            let planar = lanes(|lane| {
                group.radius[lane] - if corner[lane] > 0.0 { length[lane] } else { greater(x[lane], y[lane]) }
            });
            let vertical = lanes(|lane| group.height[lane] - way[2][lane].abs());
            let depth =
                lanes(|lane| greater(clearance * group.widening[lane] - greater(-planar[lane], -vertical[lane]), 0.0));
            let mut overlapping = (0..BLOCK).fold(0_u32, |bits, lane| bits | u32::from(depth[lane] > 0.0) << lane);
            if overlapping == 0 {
                continue;
            }
            let force = lanes(|lane| if depth[lane] > 0.0 { power.slope(depth[lane]) } else { 0.0 });
            let lift = lanes(|lane| if vertical[lane] < planar[lane] { force[lane] } else { 0.0 });
            let push = lanes(|lane| force[lane] - lift[lane]);
            let per_length = lanes(|lane| push[lane] / length[lane]);
            let along = lanes(|lane| if x[lane] > y[lane] { push[lane] } else { 0.0 });
            let forces = [
                lanes(|lane| {
                    if corner[lane] > 0.0 { per_length[lane] * x[lane] } else { along[lane] }.copysign(way[0][lane])
                }),
                lanes(|lane| {
                    if corner[lane] > 0.0 { per_length[lane] * y[lane] } else { push[lane] - along[lane] }
                        .copysign(way[1][lane])
                }),
                lanes(|lane| lift[lane].copysign(way[2][lane])),
            ];
            values = lanes(|lane| values[lane] + power.value(depth[lane]));
            deepest = lanes(|lane| greater(deepest[lane], depth[lane]));
            widening = lanes(|lane| widening[lane] + force[lane] * group.widening[lane]);
            while overlapping != 0 {
                let lane = overlapping.trailing_zeros() as usize % BLOCK;
                overlapping &= overlapping - 1;
                let first = &mut slopes[group.first[lane] as usize..][..DIM];
                (0..DIM).for_each(|k| first[k] -= forces[k][lane]);
                let second = &mut slopes[group.second[lane] as usize..][..DIM];
                (0..DIM).for_each(|k| second[k] += forces[k][lane]);
            }
        }
        sums.value += values.iter().sum::<f64>();
        sums.deepest = deepest.into_iter().fold(sums.deepest, greater);
        sums.by_clearance += widening.iter().sum::<f64>();
    }
}
