//! Static equilibrium: after each step, upward forces on the contacts hold every box.
//!
//! A box whose centre lies in its stable region upsets nothing. For any other, a linear program seeks the forces among
//! its neighbours, and among more of them until they are found or shown not to exist.

use std::collections::BTreeMap;

use nalgebra::DMatrix;

use super::{Scene, Verdict, loading_order};
use crate::geometry::contacts::Contacts;
use crate::geometry::stable_region::{Hull, Point, Rectangle, Regions, base_of, corners, holds, middle};
use crate::simplex::maximize;

/// The most boxes in one program, and the most work for all programs of a load: some seconds.
const MOST_BOXES: usize = 300;
const MOST_WORK: usize = 2_000_000_000;
/// The share of the newest box's weight that may stay unbalanced.
const RESIDUE: f64 = 1e-7;
/// A round base counts as the polygon within it, which falls short by 0.5% of the radius at most.
const CORNERS_PER_QUARTER: usize = 8;
/// Stands for the lower box in a contact with a pallet's deck.
const DECK: usize = usize::MAX;

struct Statics<'a> {
    scene: &'a Scene<'a>,
    contacts: &'a Contacts,
    /// From the floor up.
    regions: Regions,
    region_of: Vec<usize>,
}

impl<'a> Statics<'a> {
    fn new(scene: &'a Scene<'a>, contacts: &'a Contacts) -> Self {
        let (mut statics, mut hull) = (
            Self { scene, contacts, regions: Regions::default(), region_of: vec![0; scene.model.count()] },
            Hull::default(),
        );
        // With cylinders: whether a box's stable region is its whole base, which saves clipping polygons of many corners.
        let mut is_whole = vec![false; if scene.model.has_round() { scene.model.count() } else { 0 }];
        for (number, i) in Contacts::top_down(scene).into_iter().rev().enumerate() {
            if !is_whole.is_empty() {
                let base = |i: usize| scene.model.footprint(scene.places, i);
                let bears =
                    |&(lower, _): &(usize, f64)| is_whole[lower] && base(i).excess_over(&base(lower)) <= scene.slack(0);
                is_whole[i] = !statics.can_tip(i) || contacts.under(i).iter().any(bears);
            }
            let under = contacts.under(i).iter().map(|contact| statics.region(contact.0));
            let footing = corners(statics.footing(i));
            let region = match Contacts::needs_support(scene, i) {
                _ if is_whole.get(i) == Some(&true) => &statics.outline(i),
                true => statics.on_base(i, under, &mut hull),
                false if scene.model.is_round(i) => statics.on_base(i, [&footing[..]].into_iter(), &mut hull),
                false => &footing,
            };
            statics.regions.push(region);
            statics.region_of[i] = number;
        }
        statics
    }

    fn base(&self, i: usize) -> Rectangle {
        base_of(self.scene.model.up(), |k| self.scene.span(i, k, 0.0))
    }

    /// Its corners.
    fn outline(&self, i: usize) -> Vec<Point> {
        match self.scene.model.is_round(i) {
            true => self.scene.model.footprint(self.scene.places, i).polygon(CORNERS_PER_QUARTER),
            false => corners(self.base(i)).to_vec(),
        }
    }

    /// The hull of what lies of the `regions` within the base of box `i`.
    fn on_base<'h, 'r>(&self, i: usize, regions: impl Iterator<Item = &'r [Point]>, hull: &'h mut Hull) -> &'h [Point] {
        if self.scene.model.is_round(i) {
            hull.within(&self.outline(i), regions)
        } else {
            hull.of(self.base(i), regions)
        }
    }

    /// The bounding box of the base of a box that no other holds up, without what overhangs the deck.
    fn footing(&self, i: usize) -> Rectangle {
        let (places, is_cut) = (self.scene.places, self.overhangs_deck(i));
        let on_deck =
            |k: usize, end: f64| if is_cut { end.clamp(-places.sides[k] / 2.0, places.sides[k] / 2.0) } else { end };
        base_of(self.scene.model.up(), |k| self.scene.span(i, k, 0.0).map(|end| on_deck(k, end)))
    }

    fn overhangs_deck(&self, i: usize) -> bool {
        let scene = self.scene;
        scene.model.overhang > 0.0
            && Contacts::is_on_floor(scene, i)
            && !scene.model.is_held(i)
            && scene.deck_share(i) < 1.0
    }

    fn can_tip(&self, i: usize) -> bool {
        Contacts::needs_support(self.scene, i) || self.overhangs_deck(i)
    }

    fn mass_center(&self, i: usize) -> Point {
        let (Scene { model, places, .. }, middle) = (self.scene, middle(self.base(i)));
        [0, 1].map(|k| middle[k] + if k < model.up() { places.offset(model, i, k) } else { 0.0 })
    }

    fn region(&self, i: usize) -> &[Point] {
        self.regions.get(self.region_of[i])
    }

    fn is_stable(&self, i: usize) -> bool {
        let slack = [0, 1].map(|k| if k < self.scene.model.up() { 2.0 * self.scene.slack(k) } else { 0.0 });
        holds(self.region(i), self.mass_center(i), slack)
    }
}

/// Boxes that stand by each other's weight. No weight serves two clusters.
struct Clusters<'a> {
    statics: Statics<'a>,
    steps: &'a [u32],
    over: Vec<Vec<usize>>,
    members: Vec<Vec<usize>>,
    cluster_of: Vec<Option<usize>>,
    work: usize,
}

impl Clusters<'_> {
    /// Those that lie on box `i` once `newest` is in.
    fn over(&self, i: usize, newest: usize) -> impl Iterator<Item = usize> {
        self.over[i].iter().copied().filter(move |&j| self.steps[j] <= self.steps[newest])
    }

    /// Takes in the neighbours that could tip, with their clusters.
    fn grow(&self, members: &[usize], newest: usize) -> Vec<usize> {
        let near =
            |&i: &usize| self.statics.contacts.under(i).iter().map(|contact| contact.0).chain(self.over(i, newest));
        let mut grown: Vec<usize> = members.iter().flat_map(near).filter(|&j| self.statics.can_tip(j)).collect();
        let mut clusters: Vec<usize> = grown.iter().filter_map(|&j| self.cluster_of[j]).collect();
        clusters.sort_unstable();
        clusters.dedup();
        grown.extend(clusters.iter().flat_map(|&cluster| &self.members[cluster]).chain(members));
        grown.sort_unstable();
        grown.dedup();
        grown
    }

    /// Whether forces hold the `members`. Other boxes take these within their stable regions, or if they are `rigid`,
    /// anywhere, and then also press down at will. The first suffices for an equilibrium, and the second is necessary.
    fn are_held(&mut self, members: &[usize], newest: usize, rigid: bool) -> bool {
        let (statics @ Statics { scene, contacts, .. }, mut hull) = (&self.statics, Hull::default());
        let rows: BTreeMap<usize, usize> = members.iter().copied().zip((0..).step_by(3)).collect();
        // The upper box, the lower one, and where they touch.
        let mut forces: Vec<(usize, usize, Point)> = Vec::new();
        let mut touch = |upper: usize, lower: usize, is_whole: bool| {
            let whole = statics.outline(lower);
            let region = if is_whole { &whole[..] } else { statics.region(lower) };
            forces.extend(statics.on_base(upper, [region].into_iter(), &mut hull).iter().map(|&at| (upper, lower, at)));
        };
        for &i in members {
            contacts.under(i).iter().for_each(|&(j, _)| touch(i, j, rigid || rows.contains_key(&j)));
            let presses = |&j: &usize| !rows.contains_key(&j) && (rigid || !statics.can_tip(j));
            self.over(i, newest).filter(presses).for_each(|j| touch(j, i, true));
        }
        for &i in members.iter().filter(|&&i| statics.overhangs_deck(i)) {
            forces.extend(statics.region(i).iter().map(|&at| (i, DECK, at)));
        }
        let mut matrix = DMatrix::zeros(3 * members.len(), forces.len());
        for (column, &(upper, lower, at)) in forces.iter().enumerate() {
            for (i, sign) in [(upper, 1.0), (lower, -1.0)] {
                let Some(&row) = rows.get(&i) else { continue };
                let (base, center) = (statics.base(i), statics.mass_center(i));
                let arm = |k: usize| (at[k] - center[k]) / (base[k][1] - base[k][0]);
                (0..).zip([1.0, arm(0), arm(1)]).for_each(|(k, term)| matrix[(row + k, column)] = sign * term);
            }
        }
        let weight = |&i: &usize| [scene.model.weight(i) / scene.model.weight(newest), 0.0, 0.0];
        let weights: Vec<f64> = members.iter().flat_map(weight).collect();
        // No row may pass its weight, so all are met if their sum is.
        let optimum = maximize(&matrix, &weights, matrix.row_sum().as_slice());
        self.work += optimum.work;
        optimum.gain >= weights.iter().sum::<f64>() * (1.0 - 1e-13) - RESIDUE
    }

    /// Whether a load that stood still does with `newest` on it. `None` if that is too hard to tell.
    fn take(&mut self, newest: usize) -> Option<bool> {
        let mut members = vec![newest];
        loop {
            let before = members.len();
            members = self.grow(&members, newest);
            if members.len() > MOST_BOXES || self.work > MOST_WORK {
                return None;
            } else if self.are_held(&members, newest, false) {
                break;
            } else if members.len() == before || !self.are_held(&members, newest, true) {
                return Some(false);
            }
        }
        members.iter().for_each(|&i| self.cluster_of[i] = Some(self.members.len()));
        self.members.push(members);
        Some(true)
    }
}

/// The boxes have their support, and the steps, if there are any, are an order in which they can be loaded.
pub(super) fn check(scene: &Scene<'_>, contacts: &Contacts, verdict: &mut Verdict) {
    let (statics, count) = (Statics::new(scene, contacts), scene.model.count());
    let mut doubtful: Vec<usize> = (0..count).filter(|&i| !statics.is_stable(i)).collect();
    if scene.is_of_search {
        return verdict.note(!doubtful.is_empty(), || format!("{} needs a counterweight", scene.name(doubtful[0])));
    }
    doubtful.retain(|&i| scene.model.weight(i) > 0.0);
    if doubtful.is_empty() {
        return;
    }
    let steps = &if scene.steps.is_empty() { loading_order::steps(scene, contacts) } else { scene.steps.to_vec() };
    let mut over = vec![Vec::new(); count];
    (0..count).for_each(|i| contacts.under(i).iter().for_each(|&(j, _)| over[j].push(i)));
    let mut clusters = Clusters { statics, steps, over, members: Vec::new(), cluster_of: vec![None; count], work: 0 };
    doubtful.sort_by_key(|&i| steps[i]);
    for i in doubtful {
        let outcome = match clusters.take(i) {
            Some(true) => continue,
            Some(false) => "tips the load over",
            None => "needs a counterweight, among too many boxes to tell whether the load stands",
        };
        return verdict.note(true, || format!("{}, at step {}, {outcome}", scene.name(i), steps[i]));
    }
}
