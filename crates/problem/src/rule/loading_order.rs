//! The order in which a supported load is built.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Scene, Verdict};
use crate::geometry::contacts::Contacts;

/// Per box, its step: after the boxes that it rests on, later stops first, and otherwise from the back wall.
pub fn steps(scene: &Scene<'_>, contacts: &Contacts) -> Vec<u32> {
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
    let mut above = vec![Vec::new(); count];
    for i in Contacts::top_down(scene) {
        for &(j, _) in contacts.under(i) {
            stops[j] = stops[j].max(stops[i]);
            above[j].push(i);
        }
    }
    let mut waiting: Vec<usize> = (0..count).map(|i| contacts.under(i).len()).collect();
    let turn = |i: usize| (stops[i], Reverse((corner(i), i)));
    let mut ready: BinaryHeap<_> = (0..count).filter(|&i| waiting[i] == 0).map(turn).collect();
    let (mut steps, mut next) = (vec![0; count], 0);
    while let Some((_, Reverse((_, i)))) = ready.pop() {
        (steps[i], next) = (next, next + 1);
        for &j in &above[i] {
            waiting[j] -= 1;
            ready.extend((waiting[j] == 0).then(|| turn(j)));
        }
    }
    steps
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
}
