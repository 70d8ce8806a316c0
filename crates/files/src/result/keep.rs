//! Replanning: fixes the boxes of an earlier result that are already loaded, in a problem that may have changed.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use boxpack_problem::geometry::Rotation;
use boxpack_problem::model::{MAX_BOXES, Objective, Turns};
use boxpack_problem::spec::syntax::List;
use boxpack_problem::spec::{Classes, Container, Item, MAX_NAME_LETTERS, Shape, Spec, UNLIMITED, quoted};
use serde::{Deserialize, Serialize};

use super::places::Used;
use super::stored::{Aboard, Stored, rounded};
use crate::input::room;
use crate::json;
use crate::words::measures;

/// What tells apart so many boxes from others of the same name and size, such as one article for two customers.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Kind {
    count: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stop: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<String>,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    class: Classes,
}

#[derive(Deserialize)]
struct Listed {
    kinds: Option<List<Kind, MAX_BOXES>>,
}

/// A name, and the edges in rising order.
type Looks<'a> = (Option<&'a str>, Vec<u64>);

fn looks<'a>(name: &'a Option<String>, size: &[f64]) -> Looks<'a> {
    let mut edges = Vec::from_iter(size.iter().map(|edge| edge.to_bits()));
    edges.sort_unstable();
    (name.as_deref(), edges)
}

impl Kind {
    fn of(item: &Item, count: usize) -> Self {
        Self { count, weight: item.weight, stop: item.stop, group: item.group.clone(), class: item.class.clone() }
    }

    fn traits(&self) -> Traits {
        (self.weight.map(f64::to_bits), self.stop, self.group.clone(), self.class.0.clone())
    }
}

type Traits = (Option<u64>, Option<u32>, Option<String>, Vec<String>);

/// Those of all boxes, in their order. Empty if none has a stop, a group or a class, and no two look alike.
pub fn kinds(spec: &Spec) -> Vec<Kind> {
    let mut seen = HashSet::new();
    let is_needed = spec.kinds().any(|(item, _)| {
        let is_repeated = item.weight.is_some() && !seen.insert(looks(&item.name, &item.size));
        is_repeated || item.stop.is_some() || item.group.is_some() || !item.class.is_empty()
    });
    spec.kinds().filter(|_| is_needed).map(|(item, count)| Kind::of(item, count)).collect()
}

/// The problem with the boxes fixed that the result at `path` has loaded. `loaded` gives, container by container, how
/// many boxes of its loading order are aboard; `None` stands for all.
pub fn keep(spec: &Spec, path: &Path, loaded: Option<&[usize]>) -> Result<Spec> {
    let kept = || {
        let text = super::text_of(path)?;
        ensure!(json::is_json(&text), "it must be a result in JSON");
        room::to_copy(spec)?;
        fix(spec, &Stored::parse(&text)?, &json::parse::<Listed>(&text)?.kinds.unwrap_or_default(), loaded)
    };
    kept().with_context(|| format!("cannot keep the boxes of {}", path.display()))
}

fn fix(spec: &Spec, stored: &Stored, kinds: &[Kind], loaded: Option<&[usize]>) -> Result<Spec> {
    if let Some((own, other)) = stored.unit.as_ref().zip(spec.unit.as_ref()).filter(|(own, other)| own != other) {
        bail!("its lengths are in {}, and those of the problem in {other}", quoted(own));
    }
    let aboard = aboard(stored, loaded)?;
    let (matched, mut fixed) = (match_boxes(spec, &aboard, kinds)?, spec.clone());
    let mut types = vec![None; stored.containers.len()];
    for number in BTreeSet::from_iter(aboard.iter().map(|own| own.container)) {
        let name = (!spec.objective.is_layout()).then_some(number + 1);
        if spec.objective != Objective::Volume {
            let own = own_type(&mut fixed, spec.containers.len(), &stored.containers[number], name);
            types[number] = Some(own.with_context(|| format!("container {}", number + 1))?);
        }
        ensure!(
            spec.objective != Objective::Volume || number == aboard[0].container,
            "they are in several containers, and the problem lists none"
        );
    }
    fixed.set_each(
        |i| matched[i],
        |item, own| own.into_iter().for_each(|at: usize| pin(item, &aboard[at], types[aboard[at].container])),
    )?;
    fixed.settle()?;
    Ok(fixed)
}

fn aboard<'a>(stored: &'a Stored, loaded: Option<&[usize]>) -> Result<Vec<Aboard<'a>>> {
    let mut boxes = stored.boxes()?;
    let Some(loaded) = loaded else { return Ok(boxes) };
    let mut counts = vec![0; stored.containers.len()];
    ensure!(loaded.len() <= counts.len(), "it has no container {}; the last is {}", loaded.len(), counts.len());
    boxes.iter().for_each(|own| counts[own.container] += 1);
    let steps = |own: &Aboard| loaded.get(own.container).copied().unwrap_or(0);
    ensure!(
        boxes.iter().all(|own| own.placed.step.is_some() || !(1..counts[own.container]).contains(&steps(own))),
        "it was made without support and has no loading order, so a container is kept whole or not at all"
    );
    boxes.retain(|own| (own.placed.step.unwrap_or(0) as usize) < steps(own));
    Ok(boxes)
}

/// For each box of the problem, its place in `aboard`. Those that agree in all are paired first.
fn match_boxes(spec: &Spec, aboard: &[Aboard], kinds: &[Kind]) -> Result<Vec<Option<usize>>> {
    let ends = Vec::from_iter(kinds.iter().scan(0_usize, |end, kind| {
        *end = end.saturating_add(kind.count);
        Some(*end)
    }));
    let (mut matched, mut open) = (vec![None; spec.count()], Vec::from_iter(0..aboard.len()));
    // A result that names no shapes may still hold the problem's cylinders.
    for (is_strict, minds_shape) in [(true, true), (false, true), (false, false)] {
        if open.is_empty() {
            break;
        }
        let mut free: HashMap<(Looks, Shape, Option<Traits>), BTreeSet<usize>> = HashMap::new();
        let mut first = 0;
        for item in &spec.items {
            let shape = if minds_shape { item.shape } else { Shape::Box };
            let key = (looks(&item.name, &item.size), shape, is_strict.then(|| Kind::of(item, 0).traits()));
            free.entry(key).or_default().extend((first..first + item.count).filter(|&i| matched[i].is_none()));
            first += item.count;
        }
        // A box keeps its number where it can.
        for is_same_number in [true, false] {
            open.retain(|&at| {
                let own = &aboard[at];
                let kind = kinds.get(ends.partition_point(|&end| end <= own.number));
                let key =
                    (looks(&own.placed.name, own.size), own.placed.shape, kind.filter(|_| is_strict).map(Kind::traits));
                let found = free.get_mut(&key).and_then(|numbers| match is_same_number {
                    true => numbers.take(&own.number),
                    false => numbers.pop_first(),
                });
                found.map(|i| matched[i] = Some(at)).is_none()
            });
        }
    }
    let Some(own) = open.iter().map(|&at| &aboard[at]).min_by_key(|own| (own.container, own.placed.step)) else {
        return Ok(matched);
    };
    bail!(
        "the problem has too few boxes {}of {}: one is in container {}{}",
        own.placed.name.as_deref().map_or(String::new(), |name| quoted(name) + " "),
        measures(own.size, own.placed.shape),
        own.container + 1,
        own.placed.step.map_or(String::new(), |step| format!(", after {step} others"))
    )
}

/// Makes a container that is begun a type of its own, out of one of the first `listed`. It had this `number`.
fn own_type(spec: &mut Spec, listed: usize, used: &Used, number: Option<usize>) -> Result<usize> {
    let is_begun = |own: &Container| own.source.as_deref() == Some(BEGUN);
    let fits = |&at: &usize| {
        let own = &spec.containers[at];
        let has_shape = own.shape.is_round() || !used.shape.is_round();
        own.size == used.sides && has_shape && spec.count_of(own) != Some(0) && !is_begun(own)
    };
    let at = (used.kind < listed).then_some(used.kind).into_iter().chain(0..listed).find(fits);
    let at =
        at.with_context(|| format!("the problem has no container of {} for it", measures(&used.sides, used.shape)))?;
    let mut begun = Container { count: Some(1), source: Some(BEGUN.into()), ..spec.containers[at].clone() };
    if let Some(number) = number {
        let name = begun.name.as_ref().map(|name| name.chars().take(MAX_NAME_LETTERS - 32).collect::<String>() + ", ");
        begun.name = Some(format!("{}begun as {number}", name.unwrap_or_default()));
    }
    match spec.count_of(&spec.containers[at]) {
        Some(1) => {
            spec.containers[at] = begun;
            return Ok(at);
        }
        None | Some(UNLIMITED) => {}
        Some(count) => spec.containers[at].count = Some(count - 1),
    }
    spec.containers.push(begun);
    Ok(spec.containers.len() - 1)
}

const BEGUN: &str = "an earlier result";

/// A place does not fix a turn, so the box is stated anew as it is turned.
fn pin(item: &mut Item, own: &Aboard, container: Option<usize>) {
    let (dim, given) = (own.size.len(), item.size.clone());
    let stated = own.placed.turn.as_ref().filter(|turn| turn.len() == dim).map(|turn| Rotation::of(turn));
    let fits = |turn: &Rotation| turn.is_proper(dim) && (0..dim).all(|k| given[turn.edge(k)] == own.size[k]);
    let turn = stated.filter(fits).or_else(|| Rotation::between(&given, own.size, dim, 0)).unwrap_or_default();
    item.center_of_mass =
        item.center_of_mass.take().map(|given| (0..dim).map(|k| turn.along(k, &given) + 0.0).collect());
    for content in &mut item.contents {
        let low = |k: usize| match (turn.edge(k), turn.0[k] > 0) {
            (edge, true) => content.at[edge],
            (edge, false) => rounded(given[edge] - content.at[edge] - content.size[edge], given[edge]).max(0.0),
        };
        (content.at, content.size) =
            ((0..dim).map(low).collect(), (0..dim).map(|k| content.size[turn.edge(k)]).collect());
    }
    (item.size, item.rotate, item.vertical) = (own.size.clone(), Some(Turns::None), None);
    item.aboard = true;
    (item.at, item.floor_only, item.container) = (Some(own.at.iter().copied().map(Some).collect()), false, container);
}
