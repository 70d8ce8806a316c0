//! Why the listed containers cannot take the boxes that must go in, in words.

use crate::canonical::CanonicalOrder;
use crate::model::{Model, Objective};
use crate::objective::capacity::{self, Limits};
use crate::objective::volume::bounds::{Bounds, is_plainly_infeasible};
use crate::rule::apart;

/// So many of the largest groups are put to all bounds, and the others to the quick ones.
const MOST_MEASURED_GROUPS: usize = 4;

fn misfit(model: &Model) -> Option<String> {
    let listed = model.containers.iter().filter(|container| container.count > 0);
    let limits: Vec<Limits> = listed.clone().map(|container| Limits::of(model, container)).collect();
    match listed.collect::<Vec<_>>()[..] {
        [only] => capacity::misfit(model, &limits, &format!("the container {:?}", &only.sides[..model.dim])),
        _ => capacity::misfit(model, &limits, "any of the containers"),
    }
}

fn homeless_group(model: &Model) -> Option<String> {
    let sum = |members: &[usize], of: fn(&Model, usize) -> f64| members.iter().map(|&i| of(model, i)).sum::<f64>();
    let mut groups = model.groups();
    groups.retain(|members| model.must_go_in(members[0]));
    groups.sort_by_cached_key(|members| std::cmp::Reverse(sum(members, Model::volume).to_bits()));
    let mut roomiest_first = Vec::from_iter(model.containers.iter().filter(|container| container.count > 0));
    roomiest_first.sort_by(|a, b| b.volume(model.dim).total_cmp(&a.volume(model.dim)));
    let is_homeless = |(rank, members): &(usize, &Vec<usize>)| {
        roomiest_first.iter().all(|container| {
            let alone = model.within(members, container);
            is_plainly_infeasible(&alone)
                || *rank < MOST_MEASURED_GROUPS && Bounds::of(&CanonicalOrder::of(&alone).1).volume.is_infinite()
        })
    };
    let (_, members) = groups.iter().enumerate().find(is_homeless)?;
    let (alone, [volume, weight]) = (model.subset(members), [Model::volume, Model::weight].map(|of| sum(members, of)));
    let reason = match apart::clash(&alone) {
        Some(pair) => apart::describe(&alone, pair, |i| members[i]),
        None => format!("its {} boxes have a volume of {volume} and weigh {}", members.len(), weight as f32),
    };
    Some(format!("{} fits no container: {reason}", model.labels.group(model.handling(members[0]).group)))
}

/// A box or a group that must go in, and fits no container.
pub(super) fn plain_obstacle(model: &Model) -> Option<String> {
    misfit(model).or_else(|| homeless_group(model))
}

/// Why no packing exists, once that is proved.
pub(crate) fn obstacle(model: &Model) -> String {
    let needed = Vec::from_iter((0..model.count()).filter(|&i| model.must_go_in(i)));
    let overflow = || {
        let [only] = &model.containers[..] else { return None };
        let (order, sorted) = CanonicalOrder::of(&model.subset(&needed));
        let number = |i: usize| needed[order.input_number(i)];
        let place = match (only.count, &only.sides[..model.dim]) {
            (1, sides) => format!("the container {sides:?}"),
            (count, sides) => format!("{count} containers {sides:?}"),
        };
        let clash =
            apart::clash(&sorted).filter(|_| only.count == 1).map(|pair| apart::describe(&sorted, pair, number));
        clash.or_else(|| capacity::overflow(&sorted, (&Limits::of(model, only), only.count), &place, number))
    };
    let in_general = || "the containers that there are cannot take all boxes, however these are shared out".into();
    let reason = plain_obstacle(model).or_else(overflow).unwrap_or_else(in_general);
    let is_by_choice = model.objective == Objective::Value && needed.iter().any(|&i| model.handling(i).is_required);
    if is_by_choice { format!("the required boxes do not go in: {reason}") } else { reason }
}
