//! The pairs of bounding boxes that meet.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use crate::base::simd::{BLOCK, Block, at_best_level, chosen_level};
use crate::geometry::box_tree::{BoxTree, ROOT};
use crate::params::round::MOST_COMPARED;

/// The low ends and the high ones on each axis, of eight boxes.
type Group = [[Block; 2]; 3];

#[derive(Default)]
pub(super) struct Near {
    groups: Vec<Group>,
    pub pairs: Vec<[u32; 2]>,
}

impl Near {
    /// Lists up to `most` pairs of the boxes with these centres and half sizes. Gives the work that it took.
    pub fn find(&mut self, dim: usize, centers: &[f64], halves: &[f64], most: usize) -> usize {
        let count = halves.len() / dim;
        let ends = |i: usize, k: usize| {
            [centers[i * dim + k] - halves[i * dim + k], centers[i * dim + k] + halves[i * dim + k]]
        };
        self.pairs.clear();
        if count > MOST_COMPARED {
            let tree =
                BoxTree::new(dim, &centers[..dim * count], &Vec::from_iter(halves.iter().map(|half| 2.0 * half)));
            for i in 0..count {
                let mut add =
                    |j: usize| self.pairs.extend((j > i && self.pairs.len() < most).then_some([i as u32, j as u32]));
                tree.visit_near(ROOT, &[0, 1, 2].map(|k| ends(i, k % dim)), &mut add);
            }
            return count * MOST_COMPARED / 16;
        }
        self.groups.clear();
        // The idle lanes meet nothing, and on an idle axis all meet.
        self.groups.resize(
            count.div_ceil(BLOCK),
            [[[f64::INFINITY; BLOCK]; 2], [[0.0; BLOCK]; 2], [[0.0; BLOCK], [1.0; BLOCK]]],
        );
        for i in 0..count {
            for k in 0..dim {
                let [low, high] = &mut self.groups[i / BLOCK][k];
                [low[i % BLOCK], high[i % BLOCK]] = ends(i, k);
            }
        }
        at_best_level!(chosen_level(), simd => self.compare_all(simd, count, most));
        count * (4 + count / 32)
    }

    #[simd]
    fn compare_all<S: Simd>(&mut self, _simd: S, count: usize, most: usize) {
        for i in 0..count {
            let (own, lane) = (&self.groups[i / BLOCK], i % BLOCK);
            let (low, high) = (
                [own[0][0][lane], own[1][0][lane], own[2][0][lane]],
                [own[0][1][lane], own[1][1][lane], own[2][1][lane]],
            );
            let mut later = u32::MAX << (lane + 1);
            for (at, group) in self.groups.iter().enumerate().skip(i / BLOCK) {
                let mut meeting = 0;
                for lane in 0..BLOCK {
                    let on_axis = |k: usize| (group[k][0][lane] < high[k]) & (low[k] < group[k][1][lane]);
                    meeting |= u32::from(on_axis(0) & on_axis(1) & on_axis(2)) << lane;
                }
                meeting &= std::mem::replace(&mut later, u32::MAX);
                while meeting != 0 && self.pairs.len() < most {
                    self.pairs.push([i as u32, (at * BLOCK) as u32 + meeting.trailing_zeros()]);
                    meeting &= meeting - 1;
                }
            }
        }
    }
}
