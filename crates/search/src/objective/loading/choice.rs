//! Which boxes one container is offered: whole groups, classes that may travel together, and none that belong elsewhere.

use rand::RngExt;

use super::cargo::Cargo;
use super::fill::Order;
use crate::base::random::{Stream, signed_unit};
use crate::grid::Grid;
use crate::model::{Resources, Rule, Rules};
use crate::params::loading::*;

/// A whole group, or the boxes of an item that has none.
struct Lot {
    items: Vec<usize>,
    is_group: bool,
    volume: f64,
    weight: f64,
    boxes: usize,
    price: f64,
    /// One bit for each class in it, for each that it may not travel with, and for each that it keeps a gap from.
    classes: u64,
    excluded: u64,
    distant: u64,
}

/// The lots that can go in one container.
pub(super) struct Choice<'a> {
    order: Order<'a>,
    limits: Resources,
    room: f64,
    lots: Vec<Lot>,
}

/// So many boxes of each item, and the volume of those in groups.
pub(super) struct Chosen {
    pub counts: Vec<u32>,
    pub grouped: f64,
}

pub(super) fn applies(rules: Rules) -> bool {
    [Rule::Group, Rule::Segregation, Rule::In].into_iter().any(|rule| rules.has(rule))
}

impl<'a> Choice<'a> {
    pub fn new(cargo: &Cargo, grid: &Grid, order: Order<'a>) -> Self {
        let (model, container) = (&cargo.model, &cargo.containers[order.container]);
        let (example, classes) = (|item: usize| grid.types[item].example, &model.gaps.classes);
        let is_offered = |&item: &usize| order.counts[item] > 0 && container.limits.takes(model, example(item));
        let (mut items, group) =
            (Vec::from_iter((0..order.counts.len()).filter(is_offered)), |item| model.handling(example(item)).group);
        items.sort_by_key(|&item| group(item));
        let related = |holds: &dyn Fn(u8, u8) -> bool, own: u8| {
            (0..classes.count()).filter(|&other| holds(own, other)).fold(0_u64, |bits, other| bits | 1 << other)
        };
        let lot = |items: &[usize]| {
            let (own, class) = (model.handling(example(items[0])), |item: usize| classes.of_box(example(item)));
            // Of a class that may not travel with itself, one box goes in.
            let is_single = own.group == 0 && classes.exclude(class(items[0]), class(items[0]));
            let count = |item: usize| if is_single { 1 } else { order.counts[item] };
            let sum =
                |of: &dyn Fn(usize) -> f64| items.iter().map(|&item| of(item) * f64::from(count(item))).sum::<f64>();
            let union = |of: &dyn Fn(u8) -> u64| items.iter().fold(0, |bits, &item| bits | of(class(item)));
            let lot = Lot {
                items: items.to_vec(),
                is_group: own.group > 0,
                volume: sum(&|item| f64::from(grid.types[item].volume)),
                weight: sum(&|item| model.weight(example(item))),
                boxes: sum(&|_| 1.0) as usize,
                price: sum(&|item| order.prices[item]),
                classes: union(&|class| 1 << class),
                excluded: union(&|class| related(&|a, b| classes.exclude(a, b), class)),
                distant: union(&|class| related(&|a, b| a != b && classes.gap(a, b) > 0.0, class)),
            };
            let has_clash = || {
                classes
                    .find_pair(
                        items.iter().flat_map(|&item| [example(item); 2].into_iter().take(count(item) as usize)),
                        |a, b| classes.exclude(a, b),
                    )
                    .is_some()
            };
            (!lot.is_group || lot.boxes == own.group_size as usize && !has_clash()).then_some(lot)
        };
        let lots = items.chunk_by(|&a, &b| group(a) > 0 && group(a) == group(b)).filter_map(lot).collect();
        Self { order, limits: container.limits.resources, room: container.room, lots }
    }

    pub fn work(&self) -> usize {
        (30 + 20 * CHOICE_DRAWS) * self.lots.len() + self.order.counts.len()
    }

    /// The lots in a random order, large and dear ones first, each taken if there is room for it. Gives their price too.
    fn draw(&self, most_volume: f64, avoids_gaps: bool, stream: &mut Stream) -> (f64, Vec<&Lot>) {
        let (by_size, noise) = (stream.random::<f64>(), CHOICE_SPREAD * stream.random::<f64>());
        let mut rank = |lot: &Lot| {
            let size = if lot.is_group { lot.volume } else { lot.volume / lot.boxes as f64 };
            (lot.price / lot.volume).ln() + by_size * size.ln() + noise * f64::from(signed_unit(stream))
        };
        let mut ranked = Vec::from_iter(self.lots.iter().map(|lot| (rank(lot), lot)));
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut taken, mut excluded, mut price) = (Vec::new(), 0, 0.0);
        let (mut volume, mut weight, mut boxes, mut groups) = (0.0, 0.0, 0, 0);
        for (_, lot) in ranked {
            let has_resources =
                Resources::used(weight + lot.weight, boxes + lot.boxes).are_within(self.limits.times(1.0 + 1e-11));
            // One group alone may take more than its share.
            let room = if volume == 0.0 && groups == 0 { self.room * (1.0 + 1e-5) } else { most_volume };
            if lot.classes & excluded != 0 || lot.is_group && !(has_resources && volume + lot.volume <= room) {
                continue;
            }
            // Loose boxes are all offered, and count as far as there is room.
            let share = if lot.is_group { 1.0 } else { ((most_volume - volume) / lot.volume).clamp(0.0, 1.0) };
            (price, volume, weight) =
                (price + share * lot.price, volume + share * lot.volume, weight + share * lot.weight);
            (boxes, groups) = (boxes + (share * lot.boxes as f64) as usize, groups + usize::from(lot.is_group));
            excluded |= lot.excluded | if avoids_gaps { lot.distant } else { 0 };
            taken.push(lot);
        }
        (price, taken)
    }

    /// The dearest of some draws that fill up to this share of the container.
    pub fn choose(&self, fill: f64, stream: &mut Stream) -> Chosen {
        // A gap between classes wastes room, which is needless while there is enough else to load.
        let is_plenty = self.lots.iter().map(|lot| lot.volume).sum::<f64>() > self.room;
        let avoids_gaps = is_plenty && stream.random_bool(UNMIXED_SHARE);
        let draws =
            (0..stream.random_range(1..=CHOICE_DRAWS)).map(|_| self.draw(fill * self.room, avoids_gaps, stream));
        let lots = draws.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(Vec::new(), |best| best.1);
        let mut counts = vec![0; self.order.counts.len()];
        for lot in &lots {
            lot.items.iter().for_each(|&item| counts[item] = self.order.counts[item].min(lot.boxes as u32));
        }
        Chosen { counts, grouped: lots.iter().filter(|lot| lot.is_group).map(|lot| lot.volume).sum() }
    }

    /// Notes that the `chosen` boxes did not go in. A group that failed alone is offered no more.
    pub fn refuse(&mut self, chosen: &Chosen) {
        let is_chosen = |lot: &Lot| lot.is_group && chosen.counts[lot.items[0]] > 0;
        if self.lots.iter().filter(|lot| is_chosen(lot)).count() == 1 {
            self.lots.retain(|lot| !is_chosen(lot));
        }
    }
}
