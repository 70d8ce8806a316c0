//! Each loaded container as one box, so that a result is the next problem: cartons on pallets, and pallets in a truck.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use anyhow::{Context, Result, ensure};
use boxpack_optim::base::memory::ensure_room;
use boxpack_problem::inertia::center_of_mass;
use boxpack_problem::model::{MAX_BOXES, MAX_CLASSES, Packing, Problem, Turns};
use boxpack_problem::rule::support::Bearing;
use boxpack_problem::spec::syntax::List;
use boxpack_problem::spec::{Axes, Classes, Container, Content, Item, MAX_NAME_LETTERS, MAX_NOTES, Shape, Spec};
use serde::{Deserialize, Serialize};

use super::places::is_box;
use super::stored::{Stored, rounded};
use crate::input::notes::{Notes, listed};
use crate::input::room::WRITTEN_PER_NAME_BYTE;
use crate::words::{counted, ranges};

/// A pallet's top is flat enough to carry another if it covers this share of the deck.
const FLAT_TOP: f64 = 0.75;
/// About what a load and each of its texts take, in memory and as JSON.
const BYTES_PER_LOAD: usize = 1500;
const BYTES_PER_TEXT: usize = 128;

/// A container with all that is in it. Its keys mean what those of a box do.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Loaded {
    size: Axes<f64>,
    #[serde(skip_serializing_if = "is_box")]
    shape: Shape,
    /// Only a pallet has one. Any other container is closed, and as large as its sides.
    #[serde(skip_serializing_if = "Option::is_none")]
    deck: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f64>,
    center_of_mass: Option<Axes<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_load: Option<f64>,
    /// Those of all its boxes, rising.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stops: Vec<u32>,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    class: Classes,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    required: bool,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    notes: BTreeMap<String, String>,
}

/// The numbers of the boxes in each container.
fn boxes_in_each(spec: &Spec, packing: &Packing) -> Vec<Vec<usize>> {
    let mut loads = vec![Vec::new(); packing.container_types().len()];
    (0..spec.count()).for_each(|i| packing.container_of(i).into_iter().for_each(|number| loads[number].push(i)));
    loads
}

/// The numbers of the containers, in sets that have the same type, and the same kinds of box in the same places.
pub fn equal_loads(spec: &Spec, packing: &Packing) -> Vec<Vec<usize>> {
    let kind_of = Vec::from_iter(spec.kinds().enumerate().flat_map(|(kind, own)| std::iter::repeat_n(kind, own.1)));
    let (dim, mut known, mut sets) = (spec.dim(), HashMap::new(), Vec::<Vec<usize>>::new());
    for (number, boxes) in boxes_in_each(spec, packing).into_iter().enumerate() {
        let place = |i: usize| {
            let lengths = [packing.centers(), packing.sizes()].into_iter().flat_map(|all| &all[i * dim..][..dim]);
            let sides = packing.sides()[number * dim..][..dim].iter().cycle();
            let turn = packing.turns().map(|turns| &turns[i * dim..][..dim]);
            (kind_of[i], Vec::from_iter(lengths.zip(sides).map(|(own, side)| (own / side * 1e9).round() as i64)), turn)
        };
        let mut places = Vec::from_iter(boxes.into_iter().map(place));
        places.sort_unstable();
        let set = *known.entry((packing.container_types()[number], places)).or_insert(sets.len());
        sets.resize_with(sets.len().max(set + 1), Vec::new);
        sets[set].push(number);
    }
    sets
}

/// One for each container of a packing.
pub fn of(problem: &Problem, packing: &Packing) -> Result<Vec<Loaded>> {
    let (spec, free) = (&problem.0, problem.0.container.clone().unwrap_or_default());
    let texts = |item: &Item| {
        let all = item.notes.iter().flat_map(|(heading, text)| [heading, text]).chain(item.class.iter());
        all.chain(&item.group).map(|text| BYTES_PER_TEXT + WRITTEN_PER_NAME_BYTE * text.len()).sum::<usize>()
    };
    let longest = spec.items.iter().map(texts).max().unwrap_or(0);
    ensure_room(packing.container_types().len() * (BYTES_PER_LOAD + longest), "writing the result")?;
    let has_limits = spec.support > 0.0 && spec.items.iter().any(|item| item.max_load.is_some());
    let bearings = if has_limits { packing.bearings(problem)? } else { Vec::new() };
    let cargo = Cargo { spec, packing, items: spec.boxes().collect(), turns: packing.turns_in(problem)?, bearings };
    let loads = boxes_in_each(spec, packing).into_iter().zip(packing.sides().chunks(spec.dim()));
    let loaded = |((boxes, sides), &kind): ((Vec<usize>, &[f64]), &usize)| {
        cargo.loaded(&boxes, sides, spec.containers.get(kind).unwrap_or(&free))
    };
    Ok(loads.zip(packing.container_types()).map(loaded).collect())
}

struct Cargo<'a> {
    spec: &'a Spec,
    packing: &'a Packing,
    items: Vec<&'a Item>,
    turns: Vec<i8>,
    /// Empty unless a box has a limit on its load.
    bearings: Vec<Bearing>,
}

impl Cargo<'_> {
    /// The low or the high face of box `i` on axis `k`, from its container's middle.
    fn face(&self, i: usize, k: usize, sign: f64) -> f64 {
        let at = i * self.spec.dim() + k;
        self.packing.centers()[at] + sign * self.packing.sizes()[at] / 2.0
    }

    fn loaded(&self, boxes: &[usize], sides: &[f64], container: &Container) -> Loaded {
        let (dim, items) = (sides.len(), || boxes.iter().map(|&i| self.items[i]));
        let (deck, up) = (container.deck.or(container.overhang.map(|_| 0.0)), dim - 1);
        let farthest = |k: usize, sign: f64, least: f64| {
            sign * boxes.iter().map(|&i| sign * self.face(i, k, sign)).fold(least, f64::max)
        };
        // A deck under a circle makes it another shape.
        let shape = if dim == 2 && deck.is_some() { Shape::Box } else { container.shape };
        let span = |k: usize| match deck.filter(|_| k == up) {
            None if shape.is_round() && k < 2 => [-sides[0] / 2.0, sides[0] / 2.0],
            Some(deck) => [-sides[k] / 2.0 - deck, farthest(k, 1.0, -sides[k] / 2.0)],
            None => [-1.0, 1.0].map(|sign| farthest(k, sign, sides[k] / 2.0)),
        };
        let spans = Vec::from_iter((0..dim).map(span));

        let is_weighed = items().any(|item| item.weight.is_some());
        let mut weight = container.tare.filter(|_| is_weighed).unwrap_or(0.0);
        let mut moments = vec![0.0; dim];
        moments[up] = deck.map_or(0.0, |deck| -weight * (sides[up] + deck) / 2.0);
        for (item, own) in items().zip(boxes.iter().map(|i| i * dim..(i + 1) * dim)) {
            let at = center_of_mass(item, &self.packing.centers()[own.clone()], &self.turns[own]);
            moments.iter_mut().zip(at).for_each(|(moment, at)| *moment += item.weight_or_volume() * at);
            weight += item.weight_or_volume();
        }
        let size = Vec::from_iter(spans.iter().map(|[low, high]| rounded(high - low, high - low)));
        let offset = |k: usize| {
            let offset = rounded(moments[k] / weight - (spans[k][0] + spans[k][1]) / 2.0, 1e3 * size[k]);
            offset.min(size[k] / 2.0).max(-size[k] / 2.0)
        };

        let is_kept_apart = |class: &String| self.spec.apart.iter().any(|apart| apart.classes.contains(class));
        let mut class = Vec::from_iter(BTreeSet::from_iter(items().flat_map(|item| item.class.iter().cloned())));
        class.sort_by_cached_key(|class| !is_kept_apart(class));
        class.truncate(MAX_CLASSES);
        let value = items().any(|item| item.value.is_some()).then(|| items().map(Item::value_or_volume).sum());
        Loaded {
            shape,
            deck,
            weight: is_weighed.then(|| rounded(weight, weight)),
            center_of_mass: (weight > 0.0).then(|| (0..dim).map(offset).collect()),
            value,
            max_load: deck.and_then(|_| self.max_load(boxes, sides, shape, spans[up][1])),
            stops: Vec::from_iter(BTreeSet::from_iter(items().filter_map(|item| item.stop))),
            class: Classes(class),
            required: items().any(|item| item.required),
            notes: shared_notes(items()),
            size: size.into(),
        }
    }

    /// What a pallet's `top` may bear: no more than any of its boxes has to spare, and nothing if it is uneven.
    fn max_load(&self, boxes: &[usize], sides: &[f64], shape: Shape, top: f64) -> Option<f64> {
        let up = sides.len() - 1;
        let area = |&i: &usize| match self.items[i].shape {
            // A circle's top is a point.
            Shape::Cylinder if up == 1 => 0.0,
            own => own.volume(&Vec::from_iter((0..up).map(|k| self.face(i, k, 1.0) - self.face(i, k, -1.0)))),
        };
        let level: f64 = boxes.iter().filter(|&&i| top - self.face(i, up, 1.0) < 1e-9 * sides[up]).map(area).sum();
        let to_spare = |&i: &usize| match (self.items[i], self.bearings.get(i)) {
            (Item { max_layers: Some(_), .. }, _) | (Item { max_load: Some(_), .. }, None) => Some(0.0),
            (item, bearing) => item.max_load.zip(bearing).map(|(most, own)| rounded((most - own.load).max(0.0), most)),
        };
        let is_flat = level >= FLAT_TOP * shape.volume(&sides[..up]);
        if is_flat { boxes.iter().filter_map(to_spare).reduce(f64::min) } else { Some(0.0) }
    }
}

/// The notes that all `items` share, and their groups.
fn shared_notes<'a>(items: impl Iterator<Item = &'a Item> + Clone) -> BTreeMap<String, String> {
    let mut notes = items.clone().next().map(|first| first.notes.clone()).unwrap_or_default();
    items.clone().for_each(|item| notes.retain(|heading, text| item.notes.get(heading) == Some(text)));
    let groups = Vec::from_iter(BTreeSet::from_iter(items.filter_map(|item| item.group.as_deref())));
    if !groups.is_empty() && notes.len() < MAX_NOTES {
        notes.insert("group".into(), groups.join(", ").chars().take(MAX_NAME_LETTERS).collect());
    }
    notes
}

#[derive(Deserialize)]
struct Listed {
    loads: Option<List<Loaded, MAX_BOXES>>,
}

/// The problem whose boxes are the loaded containers of a result. Neighbours that are alike become one entry.
pub fn as_problem(text: &str, notes: &mut Notes) -> Result<Spec> {
    let (stored, Listed { loads }) = (Stored::parse(text)?, crate::json::parse(text)?);
    let loads = loads.filter(|loads| loads.len() == stored.containers.len()).context(
        "this result does not say what its loaded containers weigh and measure; write it again, as with \
         --resume and --starts 1",
    )?;
    let mut contents = vec![Vec::new(); loads.len()];
    for own in stored.boxes()? {
        contents[own.container].push(Content {
            name: own.placed.name.clone(),
            at: own.at.into(),
            size: own.size.clone(),
            shape: own.placed.shape,
        });
    }
    let loads = Vec::from_iter(loads.0.into_iter().zip(contents).map(|(load, own)| {
        let own = from_outer_corner(own, load.deck.unwrap_or(0.0));
        (load, own)
    }));
    let (mut spec, mut first, mut mixed) = (Spec::default(), 0, Vec::new());
    for alike in loads.chunk_by(|a, b| a == b) {
        let ((mut load, contents), numbers) = (alike[0].clone(), Vec::from_iter(first..first + alike.len()));
        ensure!(contents.iter().all(|own| own.size.len() == load.size.len()), "loads[{first}] has other axes");
        let noun = if load.deck.is_some() { "pallet" } else { "container" };
        mixed.extend(numbers.iter().filter(|_| load.stops.len() > 1).map(|number| (noun, number + 1)));
        if load.stops.len() > 1 && load.notes.len() < MAX_NOTES {
            let stops = Vec::from_iter(load.stops.iter().map(u32::to_string)).join(", ");
            load.notes.insert("for stops".into(), stops.chars().take(MAX_NAME_LETTERS).collect());
        }
        let item = Item {
            name: Some(format!("{noun}{} {}", if alike.len() > 1 { "s" } else { "" }, ranges(&numbers))),
            size: load.size,
            shape: load.shape,
            count: alike.len(),
            weight: load.weight,
            value: load.value,
            this_side_up: true,
            max_load: load.max_load,
            stop: load.stops.first().copied().filter(|&stop| stop > 0),
            center_of_mass: load.center_of_mass,
            class: load.class,
            required: load.required,
            notes: load.notes,
            contents,
            ..Item::default()
        };
        spec.add(item).with_context(|| format!("loads[{first}]"))?;
        first += alike.len();
    }
    if let Some(&(noun, _)) = mixed.first() {
        let names = listed(noun, mixed.iter().map(|own| own.1.to_string()));
        notes.warn(format!("boxes for several stops share {names}; each {noun} leaves at the first of its stops"));
    }
    if let left_out @ 1.. = stored.left_out() {
        notes.warn(format!(
            "the result left out {}, which this problem lacks too",
            counted(left_out as u64, "box", "boxes")
        ));
    }
    (spec.unit, spec.weight_unit, spec.rotate) = (stored.unit, stored.weight_unit, Turns::Upright);
    spec.origin.is_result = true;
    Ok(spec)
}

/// Moves the boxes up by the deck, and in by what stands out past it. Their order is made the same for equal loads.
fn from_outer_corner(mut contents: Vec<Content>, deck: f64) -> Vec<Content> {
    let dim = contents.first().map_or(0, |first| first.at.len());
    for k in 0..dim {
        let shift = if k + 1 == dim { deck } else { -contents.iter().map(|own| own.at[k]).fold(0.0, f64::min) };
        contents
            .iter_mut()
            .for_each(|own| own.at.0[k] = rounded(own.at[k] + shift, own.at[k] + shift + own.size[k]).max(0.0));
    }
    let order = |own: &Content| Vec::from_iter(own.at.iter().rev().map(|at| at.to_bits()));
    contents.sort_by_cached_key(order);
    contents
}
