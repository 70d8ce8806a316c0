//! Balances a load by leaving boxes out: those on its heavy side that carry nothing.

use crate::geometry::Scene;
use crate::geometry::contacts::Contacts;
use crate::model::{Layout, Model, PerAxis, ROUNDING, Rule, Rules};

/// The boxes of a `layout` that are left when it can slide into balance, and the work done. None are left if it
/// cannot, or not before their `prices` have fallen to `least` in all.
pub(super) fn trim(model: &Model, layout: &Layout, prices: &[f64], least: f64) -> (Vec<usize>, usize) {
    let (dim, sides, rules) = (model.dim, &model.max_sides, Rules::of(model));
    let places = &layout.within(sides[..dim].to_vec());
    let offsets = Vec::from_iter((0..model.count()).map(|i| model.offset_range(i).map(|range| range[0])));
    let contacts = rules.has(Rule::Support).then(|| Contacts::of(&Scene::new(model, places, &[])));
    let under = |i: usize| contacts.iter().flat_map(move |contacts| contacts.under(i)).map(|contact| contact.0);
    let (mut kept, mut carried) = (Vec::from_iter(0..model.count()), vec![0; model.count()]);
    kept.iter().flat_map(|&i| under(i)).for_each(|j| carried[j] += 1);
    let (mut price, mut work) = (prices.iter().sum::<f64>(), 100 * model.count());
    while price > least {
        let (weight, mut center, mut pull): (f64, PerAxis<f64>, PerAxis<f64>) =
            (kept.iter().map(|&i| model.weight(i)).sum(), [0.0; _], [0.0; _]);
        for k in (0..dim).filter(|&k| model.is_steered(k) && weight > 0.0) {
            center[k] = kept.iter().map(|&i| model.weight(i) * places.center(i)[k]).sum::<f64>() / weight;
            let [least, most] = model.moves(
                k,
                sides[k],
                kept.iter().map(|&i| model.carried(i, layout.centers[i * dim + k] + offsets[i][k])),
            );
            let is_held = [Rule::Fixed, Rule::KeepOut, Rule::Mount].into_iter().any(|rule| rules.has(rule))
                || contacts.is_some() && k == model.up();
            let play = |to_wall: &dyn Fn(usize) -> f64| match is_held {
                true => 0.0,
                false => kept.iter().map(|&i| to_wall(i) - model.wall_gap(i)[k]).fold(f64::INFINITY, f64::min),
            };
            let too_low = least - play(&|i| sides[k] - places.high(i, k)).min(most.max(0.0));
            let too_high = -most - play(&|i| places.low(i, k)).min(-least.min(0.0));
            let off = too_low.max(too_high);
            pull[k] = if off > ROUNDING * sides[k] { off.copysign(too_high - too_low) / sides[k].powi(2) } else { 0.0 };
        }
        if pull.iter().all(|&pull| pull == 0.0) {
            return (kept, work);
        }
        work += 2 * dim * kept.len();
        // Boxes go in batches while the load is far off, so that a large one takes few rounds.
        let arm = |i: usize| (0..dim).map(|k| pull[k] * (places.center(i)[k] - center[k])).sum::<f64>();
        let is_free = |&&i: &&usize| carried[i] == 0 && !model.is_required(i) && model.handling(i).group == 0;
        let mut ranked: Vec<(f64, usize)> =
            kept.iter().filter(is_free).map(|&i| (model.weight(i) * arm(i) / prices[i], i)).collect();
        if ranked.is_empty() {
            break;
        }
        let count = (1 + kept.len() / BATCH).min(ranked.len());
        ranked.select_nth_unstable_by(count - 1, |a, b| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)));
        for &(_, i) in &ranked[..count] {
            under(i).for_each(|j| carried[j] -= 1);
            (price, carried[i]) = (price - prices[i], -1);
        }
        kept.retain(|&i| carried[i] >= 0);
    }
    (Vec::new(), work)
}

/// One box in so many goes in each round.
const BATCH: usize = 200;
