//! The order in which a supported load is built.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Scene, Verdict, door};
use crate::geometry::box_tree::ROOT;
use crate::geometry::contacts::Contacts;

/// Where no reach is set, the one that is tried first, as a share of the container's height: about a metre in a truck.
pub const EASY_REACH: f64 = 0.4;
/// The factor by which it grows while no box can be loaded within it.
const STRETCH: f64 = 1.2;

/// Per box, the stop that it is loaded with, and all boxes in the order that is preferred: later stops first, and
/// otherwise from the back wall.
fn preferred(scene: &Scene<'_>, contacts: &Contacts) -> (Vec<u32>, Vec<usize>) {
    let (model, count) = (scene.model, scene.model.count());
    let mut order: Vec<usize> = (0..count).collect();
    // Faces that differ by rounding alone count as level.
    let corner =
        |i: usize| [0, model.up(), 1 % model.dim].map(|k| (scene.places.low(i, k) / scene.slack(k)).round() as i64);
    order.sort_by_cached_key(|&i| corner(i));
    // A box without a stop goes in before the stops that would wall it in, or that rest on it.
    let (mut stops, mut latest): (Vec<u32>, _) = (vec![0; count], 0);
    for &i in order.iter().rev() {
        latest = latest.max(model.stop(i));
        stops[i] = if model.stop(i) > 0 { model.stop(i) } else { latest };
    }
    // Boxes that are aboard count as the latest stop of all.
    for i in (0..model.boxes.handling.len()).filter(|&i| model.handling(i).is_aboard) {
        (stops[i], latest) = (u32::MAX, u32::MAX);
    }
    if latest > 0 {
        for i in Contacts::top_down(scene) {
            contacts.under(i).iter().for_each(|&(j, _)| stops[j] = stops[j].max(stops[i]));
        }
        order.sort_by_key(|&i| Reverse(stops[i]));
    }
    (stops, order)
}

/// Per box, a number from 1 that it shares with the others of its size, weight and stop; 0 if there are none.
fn kinds(scene: &Scene<'_>, stops: &[u32]) -> Vec<usize> {
    let (model, mut kinds) = (scene.model, vec![0; stops.len()]);
    let key = |i: usize| ([model.volume(i), model.size(i)[0], model.weight(i)].map(f64::to_bits), stops[i], i);
    let mut keys: Vec<_> = (0..stops.len()).map(key).collect();
    keys.sort_unstable();
    for (kind, alike) in (1..).zip(keys.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).filter(|alike| alike.len() > 1)) {
        alike.iter().for_each(|key| kinds[key.2] = kind);
    }
    kinds
}

/// Loads box after box. One that is not ready waits for a box that must precede it.
struct Loading<'a> {
    scene: &'a Scene<'a>,
    contacts: &'a Contacts,
    stops: Vec<u32>,
    order: Vec<usize>,
    kinds: Vec<usize>,
    /// Per box, its place in `order` from 1, or 0 once it is loaded; and per node of the tree, the greatest of those.
    ranks: Vec<u32>,
    last_ranks: Vec<u32>,
    /// The ranks of the boxes to look at: of all, and then of each kind. Only those count that are `queued`.
    queues: Vec<BinaryHeap<Reverse<u32>>>,
    is_queued: Vec<bool>,
    /// Per box, those that wait for it; and the boxes that have begun to wait since the easy reach was last changed.
    waiting: Vec<Vec<usize>>,
    parked: Vec<usize>,
    /// The reach that is kept within a stop though no rule asks for it, along with a clear way in.
    easy_reach: Option<f64>,
}

impl<'a> Loading<'a> {
    fn new(scene: &'a Scene<'a>, contacts: &'a Contacts, is_shown: bool) -> Self {
        let ((stops, order), count) = (preferred(scene, contacts), scene.model.count());
        let (kinds, mut ranks) = (if is_shown { kinds(scene, &stops) } else { vec![0; count] }, vec![0; count]);
        (1..).zip(&order).for_each(|(rank, &i)| ranks[i] = rank);
        let queues = vec![BinaryHeap::new(); 1 + kinds.iter().max().unwrap_or(&0)];
        let (last_ranks, is_queued, waiting) =
            (scene.tree.maxima(|i| ranks[i]), vec![false; count], vec![vec![]; count]);
        let (parked, easy_reach) = (order.clone(), None);
        Self { scene, contacts, stops, order, kinds, ranks, last_ranks, queues, is_queued, waiting, parked, easy_reach }
    }

    fn enqueue(&mut self, boxes: Vec<usize>) {
        for i in boxes {
            if self.ranks[i] > 0 && !std::mem::replace(&mut self.is_queued[i], true) {
                self.queues[0].push(Reverse(self.ranks[i]));
                self.queues[self.kinds[i]].extend((self.kinds[i] > 0).then_some(Reverse(self.ranks[i])));
            }
        }
    }

    fn set_easy_reach(&mut self, reach: Option<f64>) {
        let parked = std::mem::take(&mut self.parked);
        self.easy_reach = reach;
        self.enqueue(parked);
    }

    /// A box that is not loaded yet and must precede box `i`. The last one in the order spares it the most waits.
    fn blocker(&self, i: usize) -> Option<usize> {
        let (scene, vehicle) = (self.scene, &self.scene.model.vehicle);
        let behind = |mut region: [[f64; 2]; _], depth: f64, least_stop: u32| {
            region[0][1] = scene.front(i) - depth - scene.slack(0);
            let counts = |j: usize| scene.front(j) < region[0][1] && self.stops[j] >= least_stop;
            let rank = |j: usize| f64::from(if counts(j) { self.ranks[j] } else { 0 });
            scene.tree.greatest(&region, 0.0, |node| f64::from(self.last_ranks[node]), rank).map(|found| found.1)
        };
        let under = self.contacts.under(i).iter().map(|contact| contact.0).filter(|&j| self.ranks[j] > 0);
        let of_stop = self.easy_reach.map(|reach| (reach, self.stops[i]));
        let in_way = if vehicle.has_door { Some(0) } else { of_stop.map(|own| own.1) };
        let in_lane = if vehicle.reach.is_finite() { Some((vehicle.reach, 0)) } else { of_stop };
        // Nested cylinders may be only just behind each other.
        let least_behind = if scene.model.boxes.shapes.is_empty() { scene.places.size(i)[0] / 2.0 } else { 0.0 };
        (under.max_by_key(|&j| self.ranks[j]))
            .or_else(|| in_way.and_then(|stop| behind(scene.way(i), least_behind, stop)))
            .or_else(|| in_lane.and_then(|(reach, stop)| behind(scene.lane(i), reach, stop)))
    }

    /// Takes the first box of a queue that is ready, and of `least_stop` or a later one.
    fn next(&mut self, queue: usize, least_stop: u32) -> Option<usize> {
        while let Some(i) = self.queues[queue].peek().map(|rank| self.order[rank.0 as usize - 1]) {
            (self.stops[i] >= least_stop).then(|| self.queues[queue].pop())?;
            if std::mem::take(&mut self.is_queued[i]) {
                let Some(j) = self.blocker(i) else { return Some(i) };
                self.waiting[j].push(i);
                self.parked.push(i);
            }
        }
        None
    }

    /// Gives the steps, or else a box that no order lets in.
    fn run(mut self, first_reach: Option<f64>) -> Result<Vec<u32>, usize> {
        let (scene, leaf_of) = (self.scene, self.scene.tree.leaf_of_each_box());
        let (mut steps, mut first, mut kind, mut stop) = (vec![0; self.order.len()], 0, 0, None);
        for step in 0..steps.len() as u32 {
            first += self.order[first..].iter().take_while(|&&i| self.ranks[i] == 0).count();
            let latest = self.stops[self.order[first]];
            if stop.replace(latest) != Some(latest) && (step == 0 || self.easy_reach != first_reach) {
                self.set_easy_reach(first_reach);
            }
            let i = loop {
                let least_stop = if self.easy_reach.is_some() { latest } else { 0 };
                let of_kind = (kind > 0).then(|| self.next(kind, least_stop)).flatten();
                if let Some(i) = of_kind.or_else(|| self.next(0, least_stop)) {
                    break i;
                }
                let longer = STRETCH * self.easy_reach.ok_or(self.order[first])?;
                self.set_easy_reach(Some(longer).filter(|&reach| reach < STRETCH * scene.places.sides[0]));
            };
            (steps[i], self.ranks[i], kind) = (step, 0, self.kinds[i]);
            for node in std::iter::successors(Some(leaf_of[i] as usize), |&node| (node > ROOT).then_some(node / 2)) {
                scene.tree.renew(&mut self.last_ranks, node, |j| self.ranks[j]);
            }
            let waiting = std::mem::take(&mut self.waiting[i]);
            self.enqueue(waiting);
        }
        Ok(steps)
    }
}

/// Per box, its step: after the boxes that it rests on, and those that it would wall in or put out of reach. Later
/// stops come first, a kind's boxes follow each other, and otherwise the load grows from the back wall.
/// Empty if there is no such order.
pub fn steps(scene: &Scene<'_>, contacts: &Contacts) -> Vec<u32> {
    let easy_reach = EASY_REACH * scene.places.sides[scene.model.up()];
    let easy_reach = scene.model.vehicle.reach.is_infinite().then_some(easy_reach);
    Loading::new(scene, contacts, true).run(easy_reach).unwrap_or_default()
}

/// How often the kind of box changes from one step to the next.
pub fn changes(scene: &Scene<'_>, steps: &[u32]) -> usize {
    let (model, mut order) = (scene.model, vec![0; steps.len()]);
    steps.iter().enumerate().for_each(|(i, &step)| order[step as usize] = i);
    order.windows(2).filter(|pair| !model.are_alike(pair[0], pair[1])).count()
}

pub(super) fn check(scene: &Scene<'_>, contacts: &Contacts, verdict: &mut Verdict) {
    let steps = scene.steps;
    let mut is_taken = vec![false; steps.len()];
    for (i, &step) in steps.iter().enumerate() {
        let is_wrong = is_taken.get_mut(step as usize).is_none_or(|is_taken| std::mem::replace(is_taken, true));
        verdict.note(is_wrong, || {
            format!("{} has step {step}, but the steps must be 0, 1, 2, ..., each once", scene.name(i))
        });
        for &(j, _) in contacts.under(i) {
            verdict.note(steps[j] > step, || {
                format!("{} is loaded before {}, on which it rests", scene.name(i), scene.name(j))
            });
        }
    }
    if !scene.model.vehicle.has_door || verdict.fault.is_some() {
        return;
    } else if !steps.is_empty() {
        door::check_steps(scene, steps, verdict);
        return check_aboard(scene, steps, verdict);
    }
    let reach = if scene.model.vehicle.reach.is_finite() { " and within reach" } else { "" };
    match Loading::new(scene, contacts, false).run(None) {
        Ok(steps) => check_aboard(scene, &steps, verdict),
        Err(i) => {
            verdict.note(true, || format!("no loading order brings {} in through the door{reach}", scene.name(i)))
        }
    }
}

fn check_aboard(scene: &Scene<'_>, steps: &[u32], verdict: &mut Verdict) {
    let aboard = || (0..scene.model.boxes.handling.len()).filter(|&i| scene.model.handling(i).is_aboard);
    if let Some(last) = aboard().max_by_key(|&i| steps[i]).filter(|&last| steps[last] as usize >= aboard().count()) {
        verdict.note(true, || format!("{} is aboard already, but another box must go in before it", scene.name(last)));
    }
}
