//! The maximal empty spaces among boxes (Lai and Chan, 1997). They tell at a glance which box suits a hole.

use super::super::cargo::{Piece, Triple};
use super::nest::Nest;
use super::places::Window;
use crate::params::round::{DENSE_FILL, RUIN_MARGIN};

/// Per axis, the low end and the high one.
pub(super) type Space = [[f64; 2]; 3];

#[derive(Default)]
pub(super) struct Spaces {
    pub list: Vec<Space>,
    parts: Vec<Space>,
    pub work: usize,
}

impl Spaces {
    /// Those in which a box may have its centre in the `window`.
    pub fn find(&mut self, nest: &Nest<'_>, near: &[usize], window: Window) {
        let (cargo, reach) = (
            nest.cargo,
            if nest.contents.volume < DENSE_FILL * nest.volume() {
                nest.cargo.longest_half
            } else {
                RUIN_MARGIN * nest.cargo.unit
            },
        );
        let mut all = [0, 1, 2].map(|k| {
            [-1.0, 1.0].map(|sign| sign * (nest.sides[k] / 2.0 - cargo.least_wall_gaps[k] + nest.container.overhang))
        });
        (0..2).for_each(|k| all[k] = [all[k][0].max(window[k][0] - reach), all[k][1].min(window[k][1] + reach)]);
        self.list.clear();
        self.list.push(all);
        nest.zones.iter().chain(near.iter().map(|&at| &nest.pieces[at])).for_each(|piece| self.remove(nest, piece));
    }

    /// Takes a piece out of them, with the common gaps.
    pub fn remove(&mut self, nest: &Nest<'_>, piece: &Piece) {
        let (cargo, Self { list, parts, work }) = (nest.cargo, self);
        let gap =
            |k: usize| if k < cargo.model.dim && piece.number != usize::MAX { cargo.model.gaps.common(k) } else { 0.0 };
        let own: Space = std::array::from_fn(|k| [piece.low(k) - gap(k), piece.high(k) + gap(k)]);
        parts.clear();
        *work += 2 + list.len();
        list.retain(|space| {
            let meets = (0..3).fold(true, |all, k| {
                all & (own[k][0] < space[k][1] - nest.rounding) & (space[k][0] + nest.rounding < own[k][1])
            });
            for k in 0..if meets { cargo.model.dim } else { 0 } {
                for ends in [[space[k][0], own[k][0]], [own[k][1], space[k][1]]] {
                    let mut part = *space;
                    part[k] = ends;
                    if ends[1] - ends[0] + nest.rounding >= cargo.shortest[k]
                        && centers(nest, &part, cargo.shortest).is_some()
                    {
                        parts.push(part);
                    }
                }
            }
            !meets
        });
        let holds = |outer: &Space, inner: &Space| {
            (0..3).fold(true, |all, k| all & (outer[k][0] <= inner[k][0]) & (inner[k][1] <= outer[k][1]))
        };
        for (at, part) in parts.iter().enumerate() {
            *work += 2 + list.len() / 2;
            if !list.iter().chain(&parts[at + 1..]).any(|other| holds(other, part)) {
                list.push(*part);
            }
        }
    }
}

/// Where a box of this size may have its centre in a space, if it fits there.
#[inline]
pub(super) fn centers(nest: &Nest<'_>, space: &Space, size: Triple) -> Option<Window> {
    let range = |k: usize| [space[k][0] + 0.5 * size[k], space[k][1] - 0.5 * size[k]];
    let window = [range(0), range(1)];
    let reach = |k: usize| window[k][0].max(-window[k][1]).max(0.0) + 0.5 * size[k];
    let fits = (0..3).fold(true, |all, k| all & (size[k] <= space[k][1] - space[k][0] + nest.rounding))
        && (!nest.container.shape.is_round()
            || reach(0) * reach(0) + reach(1) * reach(1) <= (0.5 * nest.sides[0] + nest.rounding).powi(2));
    fits.then_some(window)
}

/// The space as far as a round wall lets a box of this size move in it, along each axis from its innermost place.
#[inline]
pub(super) fn play(nest: &Nest<'_>, space: &Space, size: Triple) -> Triple {
    let mut play: Triple = std::array::from_fn(|k| space[k][1] - space[k][0] - size[k]);
    for k in 0..if nest.container.shape.is_round() { 2 } else { 0 } {
        let aside = (space[1 - k][0] + size[1 - k]).max(size[1 - k] - space[1 - k][1]).max(0.5 * size[1 - k]);
        let chord = (0.25 * nest.sides[0] * nest.sides[0] - aside * aside).max(0.0).sqrt();
        play[k] = space[k][1].min(chord) - space[k][0].max(-chord) - size[k];
    }
    play
}
