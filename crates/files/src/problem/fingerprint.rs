//! The fingerprint that ties a result to its problem. Results store it, so the way it is computed never changes.
//!
//! The keys of formats 1 and 2 enter as those formats had them. Any other key enters as its JSON, unless it is absent
//! or is named here as a mere label. So a new key needs no line here, and cannot be forgotten.

use std::collections::HashSet;
use std::hash::Hasher;

use boxpack_problem::model::Objective;
use boxpack_problem::spec::{Container, Item, Spec};
use fnv::FnvHasher;
use serde::Serialize;

use super::usual::{door_may_bar, has_usual_door};
use super::{keys_of, stated};
use crate::input::room;

/// Stands for an entry that is not given. No given one is infinite.
const UNSET: f64 = f64::INFINITY;

/// The keys that change no packing.
const LABELS: &str = "name source optimum recomputed unit weight_unit notes contents deck tare";
/// The keys that `feed_format_1` and `feed_format_2` see to.
const FIRST_KEYS: &str = "objective gap wall_gap rotate support balance container containers boxes pair_gaps links \
    size count weight value this_side_up vertical max_load stop at min max cost payload keep_out";

/// The same for two statements of one problem, whatever their names and formats.
pub fn fingerprint(spec: &Spec) -> String {
    with_usual_doors(spec, |container| door_may_bar(container, spec))
}

/// Whether a result with this fingerprint is one of the problem. The usual containers once had no doors, and what was
/// proved without a door holds with it.
pub fn has_fingerprint(spec: &Spec, stored: &str) -> bool {
    let is_of = |spec: &Spec| {
        stored == fingerprint(spec)
            || spec.containers.iter().any(has_usual_door) && stored == with_usual_doors(spec, |_| false)
    };
    is_of(spec) || spec.origin.columns.is_some() && room::to_copy(spec).is_ok() && is_of(&as_first_read(spec))
}

/// A table without the columns that were once passed over, as far as what was proved without them holds with them.
fn as_first_read(spec: &Spec) -> Spec {
    let has_axles = spec.all_containers().any(|container| !container.axles.is_empty());
    let (mut first, feels_mass) = (spec.clone(), spec.balance.is_some() || spec.support > 0.0 || has_axles);
    for item in &mut first.items {
        (item.required, item.max_layers, item.stack_group) = (false, None, None);
        item.center_of_mass.take_if(|_| !feels_mass);
        item.at.take_if(|at| item.floor_only && at.iter().flatten().count() == 1);
    }
    first
}

/// The item without what has no effect in this problem, so that a table may describe its boxes fully.
fn in_effect(spec: &Spec, kept_apart: &HashSet<&String>, item: &Item) -> Item {
    let mut own = spec.without_resting_limits(item);
    own.class.0.retain(|class| kept_apart.contains(class));
    own.required &= spec.objective == Objective::Value;
    Item { notes: Default::default(), contents: Vec::new(), ..own }
}

/// The door of a usual container enters only if it `counts`.
fn with_usual_doors(spec: &Spec, counts: impl Fn(&Container) -> bool) -> String {
    let door = |listed: &Container| listed.door.clone().filter(|_| !has_usual_door(listed) || counts(listed));
    let containers =
        Vec::from_iter(spec.containers.iter().map(|listed| Container { door: door(listed), ..listed.clone() }));
    let mut digest = Digest { hasher: FnvHasher::default(), spec };
    let kept_apart = HashSet::from_iter(spec.apart.iter().flat_map(|apart| &apart.classes));
    digest.feed_format_1();
    digest.feed_format_2();
    digest.feed_later("", [(1, spec.settings())].into_iter());
    digest.feed_later("container", spec.container.iter().map(|free| (1, free.clone())));
    digest.feed_later("containers", containers.into_iter().map(|listed| (1, listed)));
    digest.feed_later("boxes", spec.items.iter().map(|item| (item.count, in_effect(spec, &kept_apart, item))));
    format!("fnv-{:016x}", digest.hasher.finish())
}

struct Digest<'a> {
    hasher: FnvHasher,
    spec: &'a Spec,
}

impl<'a> Digest<'a> {
    fn feed(&mut self, values: &[f64]) {
        // Adding zero turns -0 into 0.
        values.iter().for_each(|value| self.hasher.write(&(value + 0.0).to_le_bytes()));
    }

    /// A key that changes nothing leaves no trace.
    fn feed_key(&mut self, key: &str, values: &[f64], default: f64) {
        if values.iter().any(|&value| value != default) {
            self.hasher.write(key.as_bytes());
            self.feed(&[values.len() as f64]);
            self.feed(values);
        }
    }

    fn feed_boxes<T: IntoIterator<Item = f64>>(&mut self, key: &str, entries: impl Fn(&'a Item) -> T, default: f64) {
        self.feed_key(key, &self.spec.boxes().flat_map(entries).collect::<Vec<_>>(), default);
    }

    fn feed_limits(&mut self, container: &Container) {
        self.feed_key("payload", &[container.payload.unwrap_or(UNSET)], UNSET);
        container
            .keep_out
            .iter()
            .for_each(|zone| self.feed_key("keep_out", &[&zone.at[..], &zone.size].concat(), UNSET));
    }

    fn feed_format_1(&mut self) {
        let (spec, gaps) = (self.spec, self.spec.gaps());
        self.feed(&[spec.dim() as f64, spec.count() as f64, gaps[0]]);
        for item in spec.boxes() {
            self.feed(&item.size);
            self.feed(&[item.weight_or_volume(), spec.wall_gap_of(item, 0), f64::from(spec.turns_of(item) as u8)]);
        }
        self.feed(&spec.tolerances());
        self.feed(&spec.side_limits().concat());
        for (&(i, j), &gap) in spec.pair_gaps.iter().filter(|pair| gaps.iter().any(|gap| gap != pair.1)) {
            self.feed(&[i as f64, j as f64, gap]);
        }
    }

    fn feed_format_2(&mut self) {
        let (spec, gaps, dim) = (self.spec, self.spec.gaps(), self.spec.dim());
        self.feed_key("gap", &gaps, gaps[0]);
        let uneven_wall_gaps = |item| {
            let own = move |axis| spec.wall_gap_of(item, axis);
            (1..dim).map(own).map(move |gap| if gap == own(0) { UNSET } else { gap })
        };
        self.feed_boxes("wall_gap", uneven_wall_gaps, UNSET);
        let bits = |edges: &[bool]| edges.iter().fold(0.0, |bits, &edge| 2.0 * bits + f64::from(edge));
        self.feed_boxes("vertical", |item| [item.vertical.as_deref().map_or(0.0, bits)], 0.0);
        self.feed_key("support", &[spec.support], 0.0);
        self.feed_boxes("max_load", |item| [spec.max_load_of(item).unwrap_or(UNSET)], UNSET);
        self.feed_boxes("stop", |item| [item.stop.map_or(0.0, f64::from)], 0.0);
        self.feed_boxes("at", |item| (0..dim).map(|k| item.at.as_ref().and_then(|at| at[k]).unwrap_or(UNSET)), UNSET);
        self.feed_key("target", &spec.targets(), 0.0);
        spec.container.iter().for_each(|free| self.feed_limits(free));
        if spec.objective != Objective::Volume {
            self.hasher.write(spec.objective.to_string().as_bytes());
        }
        if spec.objective == Objective::Value {
            self.feed_boxes("value", |item| [item.value_or_volume()], UNSET);
        }
        for container in &spec.containers {
            self.feed_key("containers", &container.size, UNSET);
            self.feed(&[spec.count_of(container).map_or(UNSET, |count| count as f64), container.cost()]);
            self.feed_limits(container);
        }
        for &(i, j, weight) in &spec.links {
            self.feed_key("links", &[i.min(j) as f64, i.max(j) as f64, weight], UNSET);
        }
    }

    /// Feeds the other keys of each entry of a list, which stands for so many copies.
    fn feed_later<T: Serialize + Default>(&mut self, list: &str, entries: impl Iterator<Item = (usize, T)>) {
        let is_later = |key: &String| !LABELS.split(' ').chain(FIRST_KEYS.split_whitespace()).any(|known| known == key);
        let (absent, mut number) = (keys_of(&T::default()), 0);
        for (copies, entry) in entries.take_while(|_| absent.keys().any(is_later)) {
            let mut keys = stated(&entry, &absent);
            keys.retain(|key, _| is_later(key));
            keys.sort_keys();
            let text = (!keys.is_empty()).then(|| serde_json::Value::Object(keys).to_string());
            for (copy, text) in (number..number + copies).flat_map(|copy| text.as_ref().map(|text| (copy, text))) {
                self.hasher.write(format!("{list}[{copy}]{text}").as_bytes());
            }
            number += copies;
        }
    }
}
