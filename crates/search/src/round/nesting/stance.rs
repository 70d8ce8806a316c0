//! With support: what each piece of a nest rests on and carries, and whether it can be brought in.

use std::collections::BTreeMap;

use super::super::cargo::Piece;
use super::nest::Nest;
use crate::geometry::contacts::Contact;
use crate::geometry::round::Footprint;
use crate::geometry::stable_region::{Hull, Point, holds};
use crate::model::{ROUNDING, Rule, SLACK};

/// These corners are among those of the verification, so that it accepts what stands here.
const CORNERS_PER_QUARTER: usize = 2;

#[derive(Clone, Default)]
pub(super) struct Stance {
    pub under: Vec<Contact>,
    carried: f64,
    /// The boxes in the pile over it.
    over: u32,
    /// Its stable region, unless that is the whole base.
    region: Option<Vec<Point>>,
}

impl Nest<'_> {
    fn is_on_floor(&self, piece: &Piece) -> bool {
        piece.low(2) + self.sides[2] / 2.0 <= self.cargo.model.wall_gap(piece.number)[2] + SLACK * self.sides[2]
    }

    fn rests_on(&self, upper: &Piece, lower: &Piece) -> bool {
        (upper.low(2) - lower.high(2) - self.cargo.model.gaps.common(2)).abs() <= SLACK * self.sides[2]
            && upper.footprint().distance(&lower.footprint()) < -self.rounding
            && !self.is_on_floor(upper)
    }

    /// Adds the stance of a piece that is about to be added, if it has one.
    pub(super) fn stand(&mut self, piece: &Piece, near: &[usize]) -> bool {
        let (model, base, own) = (self.cargo.model, piece.footprint(), self.cargo.model.handling(piece.number));
        // It would take over a part of a weight that has been shared out.
        if model.mounts(piece.number).is_none() && near.iter().any(|&at| self.rests_on(&self.pieces[at], piece)) {
            return false;
        }
        let contact = |&at: &usize| {
            self.rests_on(piece, &self.pieces[at])
                .then(|| (at, base.shared_area(&self.pieces[at].footprint()) / base.area()))
        };
        let mut stance = Stance { under: near.iter().filter_map(contact).collect(), ..Stance::default() };
        let is_in_group =
            |contact: &Contact| model.handling(self.pieces[contact.0].number).stack_group == own.stack_group;
        if !stance.under.iter().all(is_in_group)
            || !self.is_stable(piece, &mut stance)
            || !self.has_way_in(piece, &stance, near)
        {
            return false;
        }
        let Some(changes) = self.burden(piece, &stance) else { return false };
        changes.into_iter().for_each(|(at, own)| (self.stances[at].carried, self.stances[at].over) = own);
        self.stances.push(stance);
        true
    }

    fn is_stable(&self, piece: &Piece, stance: &mut Stance) -> bool {
        let (model, base, deck) = (self.cargo.model, piece.footprint(), Footprint::new(&[0.0; 2], &self.sides, false));
        let whole = |&(at, _): &Contact| {
            self.stances[at].region.is_none() && base.excess_over(&self.pieces[at].footprint()) <= self.rounding
        };
        let (share, regions): (f64, Vec<Vec<Point>>) = match self.is_on_floor(piece) {
            true if base.excess_over(&deck) <= self.rounding => return true,
            true => (base.shared_area(&deck) / base.area(), vec![deck.polygon(0)]),
            false if model.is_held(piece.number) || stance.under.iter().any(whole) => return true,
            false => match stance.under.iter().map(|contact| contact.1).sum() {
                share if share < model.support - SLACK => return false,
                share => {
                    let outline = |at: usize| self.pieces[at].footprint().polygon(CORNERS_PER_QUARTER);
                    (
                        share,
                        stance
                            .under
                            .iter()
                            .map(|&(at, _)| self.stances[at].region.clone().unwrap_or_else(|| outline(at)))
                            .collect(),
                    )
                }
            },
        };
        let region =
            Hull::default().within(&base.polygon(CORNERS_PER_QUARTER), regions.iter().map(Vec::as_slice)).to_vec();
        let mass_center = [0, 1].map(|k| piece.center[k] + self.cargo.offset(piece, k));
        share >= model.support - SLACK && holds(stance.region.insert(region), mass_center, [0.0; 2])
    }

    /// What the pieces under a new one would carry, and the layers over them; unless that is too much for one.
    fn burden(&self, piece: &Piece, stance: &Stance) -> Option<Vec<(usize, (f64, u32))>> {
        let (model, rules, mut changes) = (self.cargo.model, self.cargo.rules, Vec::new());
        let mut waiting = BTreeMap::<usize, (f64, u32)>::new();
        let mut next =
            (rules.has(Rule::MaxLoad) || rules.has(Rule::MaxLayers)).then_some((stance, model.weight(piece.number), 0));
        while let Some((upper, weight, over)) = next {
            let touched: f64 = upper.under.iter().map(|contact| contact.1).sum();
            for &(at, share) in &upper.under {
                let own = waiting.entry(at).or_insert((0.0, self.stances[at].over));
                *own = (own.0 + weight * share / touched, own.1.max(over + 1));
            }
            next = waiting.pop_last().map(|(at, (weight, over))| {
                changes.push((at, (self.stances[at].carried + weight, over)));
                (&self.stances[at], weight, over)
            });
        }
        let bears = |&(at, (carried, over)): &(usize, (f64, u32))| {
            let i = self.pieces[at].number;
            carried * (1.0 - ROUNDING) <= model.max_load(i) && over < model.handling(i).max_layers
        };
        changes.iter().all(bears).then_some(changes)
    }

    /// Whether the first of two would be walled in by the other, or be out of reach behind it.
    fn must_precede(&self, behind: &Piece, other: &Piece) -> bool {
        let ahead = other.high(0) - behind.high(0);
        ahead > self.rounding
            && behind.shared(other, 1) > self.rounding
            && (behind.shared(other, 2) > self.rounding || ahead > self.container.vehicle.reach + self.rounding)
    }

    /// Whether there is still a loading order: nothing that must follow the piece must also precede it.
    fn has_way_in(&self, piece: &Piece, stance: &Stance, near: &[usize]) -> bool {
        let is_aboard = |own: &Piece| self.cargo.model.handling(own.number).is_aboard;
        let follows = |&at: &usize| self.container.vehicle.has_door && self.must_precede(piece, &self.pieces[at]);
        let mut waiting = Vec::from_iter(near.iter().copied().filter(follows));
        let mut is_seen = vec![false; if waiting.is_empty() { 0 } else { self.pieces.len() }];
        waiting.iter().for_each(|&at| is_seen[at] = true);
        while let Some(at) = waiting.pop() {
            let later = &self.pieces[at];
            if self.must_precede(later, piece)
                || stance.under.iter().any(|contact| contact.0 == at)
                || is_aboard(later) && !is_aboard(piece)
            {
                return false;
            }
            for (next, other) in self.pieces.iter().enumerate() {
                if !is_seen[next]
                    && (self.must_precede(later, other)
                        || self.stances[next].under.iter().any(|contact| contact.0 == at))
                {
                    is_seen[next] = true;
                    waiting.push(next);
                }
            }
        }
        true
    }

    /// Follows the removal of the pieces that were `chosen`.
    pub(super) fn remove_stances(&mut self, chosen: &[bool]) {
        if self.stances.is_empty() {
            return;
        }
        let places = Vec::from_iter(
            chosen.iter().scan(0, |kept, &goes| Some(std::mem::replace(kept, *kept + usize::from(!goes)))),
        );
        let mut marks = chosen.iter();
        self.stances.retain(|_| marks.next() == Some(&false));
        for stance in &mut self.stances {
            stance.under.iter_mut().for_each(|contact| contact.0 = places[contact.0]);
            (stance.carried, stance.over) = (0.0, 0);
        }
        for at in (0..self.stances.len()).rev() {
            let (lower, [upper, ..]) = self.stances.split_at_mut(at) else { continue };
            let (weight, touched) = (
                upper.carried + self.cargo.model.weight(self.pieces[at].number),
                upper.under.iter().map(|own| own.1).sum::<f64>(),
            );
            for &(at, share) in &upper.under {
                (lower[at].carried, lower[at].over) =
                    (lower[at].carried + weight * share / touched, lower[at].over.max(upper.over + 1));
            }
        }
    }

    /// Pieces that rest on each other are one pile. It is named by one that is held in place, or else by its first.
    pub(super) fn name_piles(&self, pieces: &mut [Piece]) {
        let (model, mut roots) = (self.cargo.model, Vec::from_iter(0..self.stances.len()));
        let root = |roots: &mut [usize], mut at: usize| {
            while roots[at] != at {
                (roots[at], at) = (roots[roots[at]], roots[at]);
            }
            at
        };
        let rank = |at: usize| {
            (
                !(0..2).any(|k| model.fixed(self.pieces[at].number, k).is_some()),
                model.mounts(self.pieces[at].number).is_none(),
                at,
            )
        };
        for (at, stance) in
            self.stances.iter().enumerate().filter(|(at, _)| model.mounts(self.pieces[*at].number).is_none())
        {
            for contact in &stance.under {
                let [a, b] = [at, contact.0].map(|at| root(&mut roots, at));
                if rank(a) < rank(b) { roots[b] = a } else { roots[a] = b }
            }
        }
        (0..roots.len()).for_each(|at| pieces[at].pile = self.pieces[root(&mut roots, at)].number);
    }
}
