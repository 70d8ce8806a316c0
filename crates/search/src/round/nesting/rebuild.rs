//! Ruin and recreate (Schrimpf and others, 2000): some neighbours come out, and the gap is filled anew from all that
//! wait. The containers are given, and what stays out is to be worth as little as can be.

use rand::RngExt;

use super::super::cargo::{Cargo, Packed, Piece};
use super::super::penalty::Heat;
use super::nest::Nest;
use super::places::{EVERYWHERE, Finder, Preference, Window};
use super::spaces::{Space, Spaces, centers, play};
use super::worths::Worths;
use crate::base::budget::Budget;
use crate::base::random::Stream;
use crate::model::Rule;
use crate::params::round::*;

pub(in super::super) struct Rebuilding<'a> {
    cargo: &'a Cargo<'a>,
    worths: &'a Worths,
    pub nests: Vec<Nest<'a>>,
    /// The boxes that wait.
    pool: Vec<usize>,
    finder: Finder,
    spaces: Spaces,
}

/// A nest after its ruin.
struct Ruined<'a> {
    at: usize,
    nest: Nest<'a>,
    window: Window,
    near: Vec<usize>,
    preference: Preference,
    /// The volume that is still worth trying.
    room: f64,
}

impl<'a> Rebuilding<'a> {
    pub fn new(cargo: &'a Cargo<'a>, worths: &'a Worths, loads: &[Packed], budget: &mut Budget<'_>) -> Self {
        let mut nests = Vec::from_iter(loads.iter().map(|load| Nest::of(cargo, load, budget)));
        nests.iter_mut().for_each(|nest| drop(nest.remove_split_groups()));
        let pool = cargo.left_out(&Vec::from_iter(nests.iter().map(Nest::packed)));
        Self { cargo, worths, nests, pool, finder: Finder::default(), spaces: Spaces::default() }
    }

    pub fn is_complete(&self) -> bool {
        self.pool.is_empty()
    }

    /// A nest's worth, less about what it must give up to be balanced.
    fn rating(&self, nest: &Nest<'_>) -> f64 {
        let (worth, lack) =
            (self.worths.of_pieces(&nest.pieces), if self.cargo.has_choice() { nest.imbalance().1 } else { 0.0 });
        worth - IMBALANCE_WEIGHT * nest.pieces.len() as f64 * lack / nest.sides[0].max(nest.sides[1])
    }

    /// Goes on until no box waits and all is balanced, or the budget is spent. Gives the best nests that it has seen.
    pub fn run(&mut self, heat: Heat, stream: &mut Stream, budget: &mut Budget<'_>) -> Vec<Nest<'a>> {
        let mut ratings = Vec::from_iter(self.nests.iter().map(|nest| self.rating(nest)));
        let (mut best, mut is_stale, mut ahead) = (self.nests.clone(), vec![false; self.nests.len()], 0.0);
        let all = self.nests.iter().map(|nest| self.worths.of_pieces(&nest.pieces)).sum::<f64>()
            + self.pool.iter().map(|&i| self.worths.of(i)).sum::<f64>();
        let mut rating: f64 = ratings.iter().sum();
        while (!self.is_complete() || rating < all * (1.0 - 1e-9))
            && !self.nests.is_empty()
            && budget.spend(std::mem::take(&mut self.finder.work) + 20)
        {
            let (mut ruined, mut waiting) = (Vec::new(), Vec::new());
            let mut chosen = [(); 2].map(|()| stream.random_range(0..self.nests.len())).to_vec();
            chosen.truncate(if chosen[0] == chosen[1] { 1 } else { 2 });
            ruined.extend(chosen.into_iter().map(|at| self.ruin(at, &mut waiting, stream)));
            let offered = self.offer(stream);
            waiting.extend(&self.pool[offered..]);
            self.recreate(&mut ruined, &mut waiting, stream);
            let new = Vec::from_iter(ruined.iter().map(|own| self.rating(&own.nest)));
            let gain: f64 = ruined.iter().zip(&new).map(|(own, new)| new - ratings[own.at]).sum();
            if gain + heat.allowance(budget, stream) < 0.0 {
                continue;
            }
            self.pool.splice(offered.., waiting);
            for (Ruined { at, nest, .. }, new) in ruined.into_iter().zip(new) {
                (self.nests[at], ratings[at], is_stale[at]) = (nest, new, true);
            }
            (ahead, rating) = (ahead + gain, rating + gain);
            if ahead > 1e-9 || self.is_complete() && ahead >= -1e-9 {
                (0..best.len())
                    .filter(|&at| std::mem::take(&mut is_stale[at]))
                    .for_each(|at| best[at].clone_from(&self.nests[at]));
                ahead = 0.0;
            }
        }
        best
    }

    fn ruin(&mut self, at: usize, waiting: &mut Vec<usize>, stream: &mut Stream) -> Ruined<'a> {
        let (cargo, mut nest) = (self.cargo, self.nests[at].clone());
        let middle = nest.sides.map(|side| side * stream.random_range(-0.5..0.5));
        let stretch = [(); 3].map(|()| stream.random_range(1.0..RUIN_STRETCH));
        let distance = |piece: &Piece| {
            (0..cargo.model.dim).map(|k| (stretch[k] * (piece.center[k] - middle[k])).powi(2)).sum::<f64>()
        };
        let mut nearest = Vec::from_iter(nest.pieces.iter().map(distance).zip(0..));
        let count = stream.random_range(1..=MOST_RUINED).min(nearest.len());
        if count < nearest.len() {
            nearest.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
        }
        let mut chosen = vec![false; nearest.len()];
        nearest[..count].iter().for_each(|&(_, at)| {
            chosen[at] =
                !cargo.model.is_wholly_fixed(nest.pieces[at].number) || cargo.poses(nest.pieces[at].number).len() > 1
        });
        let mut removed = nest.remove(chosen);
        if cargo.rules.has(Rule::Group) && stream.random_bool(GROUP_RUIN_SHARE) {
            removed.extend(nest.remove_split_groups());
        }
        waiting.extend(removed.iter().map(|piece| piece.number));
        let window = match nest.pieces.len() <= FEW_RUINED {
            true => EVERYWHERE,
            false => [0, 1].map(|k| {
                let span = removed
                    .iter()
                    .fold([middle[k]; 2], |[low, high], piece| [low.min(piece.low(k)), high.max(piece.high(k))]);
                [span[0] - RUIN_MARGIN * cargo.unit, span[1] + RUIN_MARGIN * cargo.unit]
            }),
        };
        let reaches_far = cargo.rules.has(Rule::Stop) || cargo.rules.has(Rule::WayIn);
        let is_near = |piece: &Piece| {
            let reach = cargo.longest_half + cargo.widest_gaps[piece.number];
            (usize::from(reaches_far)..2)
                .all(|k| piece.high(k) + reach > window[k][0] && piece.low(k) - reach < window[k][1])
        };
        let near = (0..nest.pieces.len()).filter(|&at| is_near(&nest.pieces[at])).collect();
        let free = nest.volume() - nest.contents.volume;
        let freed: f64 = removed.iter().map(|piece| cargo.model.volume(piece.number)).sum();
        let usual = nest.contents.volume.max(freed) / nest.pieces.len().max(1) as f64;
        let room =
            if free > 0.5 * nest.volume() { free } else { freed + SPARE_ROOM * usual / (1.0 - stream.random::<f64>()) };
        self.finder.work += 6 * nest.pieces.len() * if cargo.has_support() { 3 } else { 1 };
        Ruined { at, preference: self.preference(&nest, middle, stream), nest, window, near, room }
    }

    /// With support, a load grows from the floor and the back wall. Otherwise it may grow from anywhere.
    fn preference(&self, nest: &Nest<'_>, middle: [f64; 3], stream: &mut Stream) -> Preference {
        let mut slope = [(); 3].map(|()| stream.random_range(-1.0..1.0_f64));
        if self.cargo.has_support() {
            (slope[0], slope[2]) = (slope[0].abs(), 2.0 * slope[2].abs());
        }
        let is_radial = !self.cargo.has_support() && stream.random_bool(RADIAL_SHARE);
        let from = if nest.container.shape.is_round() && stream.random() { [0.0; 2] } else { [middle[0], middle[1]] };
        let squareness = if self.cargo.has_support() { nest.sides[0] } else { 0.0 };
        Preference { slope, from, squareness, spread: if is_radial { 10.0 / self.cargo.unit } else { 0.0 } }
    }

    /// Moves some boxes, with the rest of their groups, to the end of the pool. Gives the place of the first.
    fn offer(&mut self, stream: &mut Stream) -> usize {
        let (model, mut first) = (self.cargo.model, self.pool.len());
        let least = first.saturating_sub(MOST_OFFERED);
        while first > least {
            first -= 1;
            self.pool.swap(stream.random_range(0..=first), first);
            let own = model.handling(self.pool[first]);
            for at in (0..first).rev().filter(|_| own.group_size > 1) {
                if model.handling(self.pool[at]).group == own.group {
                    first -= 1;
                    self.pool.swap(at, first);
                }
            }
            self.finder.work += if own.group_size > 1 { first } else { 2 };
        }
        first
    }

    /// Among boxes alone, each space gets the box that is dearest and leaves the least strips that no other can use.
    fn fill_spaces(
        &mut self,
        own: &mut Ruined<'a>,
        loose: &mut Vec<usize>,
        (noise, measure): (f64, usize),
        stream: &mut Stream,
    ) {
        let (cargo, model, Self { spaces, finder, worths, .. }) = (self.cargo, self.cargo.model, self);
        let rate = |&i: &usize| {
            worths.of(i) / [1.0, model.volume(i), model.weight(i)][measure].max(f64::MIN_POSITIVE)
                * (1.0 + noise * stream.random::<f64>())
        };
        let mut priorities = Vec::from_iter(loose.iter().map(rate));
        spaces.find(&own.nest, &own.near, own.window);
        let waste_weight = stream.random_range(WASTE_WEIGHT);
        loop {
            let slope = own.preference.slope;
            let rank =
                |space: &Space| (0..3).map(|k| (slope[k] * space[k][0]).min(slope[k] * space[k][1])).sum::<f64>();
            let Some(first) =
                (0..spaces.list.len()).min_by(|&a, &b| rank(&spaces.list[a]).total_cmp(&rank(&spaces.list[b])))
            else {
                break;
            };
            let (space, mut best) = (spaces.list[first], (0.0, None));
            for (at, &i) in loose.iter().enumerate() {
                for pose in if priorities[at] > best.0 { cargo.poses(i) } else { &[] } {
                    let Some(window) = centers(&own.nest, &space, pose.size) else { continue };
                    let play = play(&own.nest, &space, pose.size);
                    let waste = |k: usize| if play[k] < cargo.shortest[k] { play[k] / pose.size[k] } else { 0.0 };
                    let rating = priorities[at] / (1.0 + waste_weight * (0..model.dim).map(waste).sum::<f64>());
                    if rating > best.0 && own.nest.contents.admit(cargo, i, &own.nest.container) {
                        best = (rating, Some((at, *pose, window)));
                    }
                }
            }
            finder.work += 3 * loose.len() + std::mem::take(&mut spaces.work);
            let placed = best.1.filter(|&(at, pose, window)| {
                let window = [0, 1].map(|k| [window[k][0].max(own.window[k][0]), window[k][1].min(own.window[k][1])]);
                finder.place_as_turned(
                    &mut own.nest,
                    cargo.piece(loose[at], pose, [0.0; 3]),
                    (&own.near, window),
                    &own.preference,
                )
            });
            match placed.zip(own.nest.pieces.last()) {
                Some(((at, ..), piece)) => {
                    spaces.remove(&own.nest, piece);
                    own.near.push(own.nest.pieces.len() - 1);
                    loose.swap_remove(at);
                    priorities.swap_remove(at);
                }
                None => drop(spaces.list.swap_remove(first)),
            }
        }
    }

    /// Puts in what goes of the `waiting` boxes: roughly the dearest first, or the dearest for their size.
    fn recreate(&mut self, ruined: &mut [Ruined<'a>], waiting: &mut Vec<usize>, stream: &mut Stream) {
        let (cargo, model) = (self.cargo, self.cargo.model);
        let (noise, measure) = (
            stream.random_range(0.0..ORDER_NOISE),
            stream.random_range(0..if model.boxes.values.is_empty() { 1 } else { 3 }),
        );
        let is_present = |group: u32| {
            ruined.iter().any(|own| own.nest.pieces.iter().any(|piece| model.handling(piece.number).group == group))
        };
        let salt = stream.random::<u32>() | 1;
        let mut loose =
            Vec::from_iter(waiting.extract_if(.., |&mut i| !cargo.has_cylinders && self.worths.may_come(i)));
        waiting.sort_by_cached_key(|&i| {
            let (own, size) = (model.handling(i), [1.0, model.volume(i), model.weight(i)][measure]);
            // A group's boxes follow each other, and those of one that is partly in come first.
            let turn = if own.group_size > 1 && is_present(own.group) {
                0
            } else if own.group_size > 1 {
                own.group.wrapping_mul(salt)
            } else {
                u32::MAX / 2
            };
            let priority = self.worths.of(i) / size.max(f64::MIN_POSITIVE) * (noise * stream.random::<f64>()).exp();
            (!model.is_wholly_fixed(i), model.mounts(i).is_some(), turn, std::cmp::Reverse(priority.to_bits()))
        });
        self.finder.work += 10 * waiting.len();
        let mut failed = Vec::new();
        waiting.retain(|&i| {
            if failed.contains(&cargo.kinds[i]) {
                return true;
            }
            let own = model.handling(i);
            let has_fellow = |ruined: &Ruined<'_>| {
                own.group_size > 1
                    && ruined.nest.pieces.iter().any(|piece| model.handling(piece.number).group == own.group)
            };
            let home = ruined.iter().position(has_fellow);
            let mut open = ruined
                .iter_mut()
                .enumerate()
                .filter(|(at, own)| home.is_none_or(|home| home == *at) && model.volume(i) <= own.room);
            let is_placed = open.any(|(_, own)| {
                let window = if model.is_fixed_somewhere(i) && own.near.len() == own.nest.pieces.len() {
                    EVERYWHERE
                } else {
                    own.window
                };
                let is_placed = self.finder.place(&mut own.nest, i, (&own.near, window), &own.preference, stream);
                own.near.extend(is_placed.then(|| own.nest.pieces.len() - 1));
                own.room -= if is_placed { model.volume(i) } else { 0.0 };
                is_placed
            });
            failed.extend((!is_placed).then_some(cargo.kinds[i]));
            !is_placed
        });
        ruined
            .iter_mut()
            .filter(|_| !cargo.has_cylinders)
            .for_each(|own| self.fill_spaces(own, &mut loose, (noise, measure), stream));
        waiting.extend(loose);
        ruined
            .iter_mut()
            .for_each(|own| waiting.extend(own.nest.remove_split_groups().iter().map(|piece| piece.number)));
    }
}
