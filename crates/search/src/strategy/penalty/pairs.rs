//! F2, the sum over the pairs of their least overlap on any axis.
//!
//! Few pairs overlap. A vector sweep without branches marks those, a bit each, and only they are
//! measured one by one.

use std::hint::select_unpredictable;

use fearless_simd::prelude::*;

use super::PURPOSE;
use super::scaled::Scaled;
use crate::base::error::Result;
use crate::base::memory;
use crate::base::simd::{BLOCK, Block, Blockwise};
use crate::model::Model;
use crate::ralg::Padded;

/// The low and the high faces of a block of boxes, on each axis.
type Faces<const DIM: usize> = [[Block; 2]; DIM];

const WORD: usize = size_of::<u64>();

/// The pairs come in groups: one box against one block that holds later boxes.
pub(super) struct Pairs {
    count: usize,
    /// Per group, its box and its block.
    groups: Vec<[u16; 2]>,
    /// Per group, minus the gaps; infinite in the lanes that hold no later box.
    allowed: Padded,
    /// Per group, a bit for each pair that overlaps; padded to whole words.
    marks: Vec<u8>,
}

const _: () = assert!(super::MAX_VARIABLES <= u16::MAX as usize);

fn first_block_after(i: usize) -> usize {
    (i + 1) / BLOCK
}

impl Pairs {
    pub fn new(model: &Model, scaled: &Scaled) -> Result<Self> {
        let count = model.count();
        let all =
            (0..count - 1).flat_map(|i| (first_block_after(i)..count.div_ceil(BLOCK)).map(move |block| [i, block]));
        let number = all.clone().count();
        let mut groups = memory::with_capacity(number, PURPOSE)?;
        let mut allowed = Padded::zeros(number * BLOCK, PURPOSE)?;
        for ([i, block], allowed) in all.zip(allowed.blocks_mut()) {
            groups.push([i as u16, block as u16]);
            for (j, allowed) in (block * BLOCK..).zip(allowed) {
                *allowed = if i < j && j < count { -scaled.length(model.gaps.between(i, j, 0)) } else { f64::INFINITY };
            }
        }
        Ok(Self { count, groups, allowed, marks: memory::filled(0, number.next_multiple_of(WORD), PURPOSE)? })
    }

    /// Returns F2, and adds `penalty` times its subgradient to `slopes`, which go axis by axis.
    #[inline(always)]
    pub fn violation<S: Simd, const DIM: usize>(
        &mut self,
        simd: S,
        faces: &[Faces<DIM>],
        penalty: f64,
        slopes: &mut [f64],
    ) -> f64 {
        self.mark_overlaps(simd, faces);
        let (allowed, stride) = (self.allowed.values(), faces.len() * BLOCK);
        let mut total = 0.0;
        for (index, &word) in self.marks.as_chunks::<WORD>().0.iter().enumerate() {
            let mut bits = u64::from_le_bytes(word);
            while bits != 0 {
                let pair = index * WORD * BLOCK + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let [i, block] = self.groups[pair / BLOCK].map(usize::from);
                let j = block * BLOCK + pair % BLOCK;
                let (depth, axis, is_above) = least_depth(faces, i, j);
                total += depth - allowed[pair];
                let push = [penalty, -penalty][is_above];
                slopes[axis * stride + i] += push;
                slopes[axis * stride + j] -= push;
            }
        }
        total
    }

    #[inline(always)]
    fn mark_overlaps<S: Simd, const DIM: usize>(&mut self, simd: S, faces: &[Faces<DIM>]) {
        let (mut allowed, mut marks) = (self.allowed.blocks(), &mut self.marks[..]);
        for i in 0..self.count - 1 {
            let mut own = [[simd.splat(0.0); 2]; DIM];
            for (own, [low, high]) in own.iter_mut().zip(&faces[i / BLOCK]) {
                *own = [simd.splat(low[i % BLOCK]), simd.splat(high[i % BLOCK])];
            }
            let later = &faces[first_block_after(i)..];
            let (own_allowed, own_marks);
            (own_allowed, allowed) = allowed.split_at(later.len());
            (own_marks, marks) = marks.split_at_mut(later.len());
            for ((others, allowed), mark) in later.iter().zip(own_allowed).zip(own_marks) {
                let mut bits = 0;
                for part in 0..S::PARTS {
                    let mut depth = depth_on_axis(simd, own[0], &others[0], part);
                    for k in 1..DIM {
                        depth = depth.min(depth_on_axis(simd, own[k], &others[k], part));
                    }
                    bits |= (depth.simd_gt(simd.load(allowed, part)).to_bitmask() as u8) << (part * S::WIDTH);
                }
                *mark = bits;
            }
        }
    }
}

#[inline(always)]
fn depth_on_axis<S: Simd>(simd: S, own: [S::f64s; 2], [low, high]: &[Block; 2], part: usize) -> S::f64s {
    (own[1] - simd.load(low, part)).min(simd.load(high, part) - own[0])
}

/// The least overlap of two boxes, its axis, and 1 if box `i` is the higher one there.
#[inline(always)]
fn least_depth<const DIM: usize>(faces: &[Faces<DIM>], i: usize, j: usize) -> (f64, usize, usize) {
    let (mut least, mut way) = (f64::INFINITY, 0);
    for (axis, ([low_i, high_i], [low_j, high_j])) in faces[i / BLOCK].iter().zip(&faces[j / BLOCK]).enumerate() {
        let depths = [high_i[i % BLOCK] - low_j[j % BLOCK], high_j[j % BLOCK] - low_i[i % BLOCK]];
        for (is_above, depth) in depths.into_iter().enumerate() {
            way = select_unpredictable(depth < least, 2 * axis + is_above, way);
            least = if depth < least { depth } else { least };
        }
    }
    (least, way / 2, way % 2)
}
