//! Fixed boxes: each is at its place, and no two places rule each other out.

use super::partial::{Partial, Room};
use super::{Building, Check, Scene, Traits, Verdict, gaps, round};
use crate::base::error::{Error, Result};
use crate::model::{Arrangement, Model, Orientations, ROUNDING, Shape, Turns};

pub(super) const FIXED: Traits = Traits {
    name: "fixed boxes",
    is_in: |model| (0..model.count()).any(|i| model.is_fixed_somewhere(i)),
    check: Check::Always(check),
    building: &[Building::Bars(bar)],
    mirrors: |_, _| false,
    turns: |_, _| false,
    slides: true,
    only_removes: true,
    survives_removal: true,
    reads_weights: false,
};

fn check(scene: &Scene<'_>, verdict: &mut Verdict) {
    let model = scene.model;
    for (i, k) in (0..model.boxes.fixed.len()).map(|cell| (cell / model.dim, cell % model.dim)) {
        let off = model.fixed(i, k).map_or(0.0, |at| (scene.places.low(i, k) - at).abs());
        verdict.fixed = verdict.fixed.max(off);
        verdict.note(off > scene.slack(k), || format!("{} is {off} from its fixed place on axis {k}", scene.name(i)));
    }
}

fn bar(load: &Partial<'_>, room: &mut Room) {
    for k in 0..load.model.dim {
        if let Some(at) = load.model.fixed(room.number, k) {
            room.narrow(k, [at, at], 0.0);
            room.range[k] = [at, at];
        }
    }
}

/// Refuses fixed boxes that collide with a wall, a keep-out zone or each other in every orientation.
pub fn refuse_collisions(model: &Model) -> Result<()> {
    let mut fixed: Vec<usize> = (0..model.count()).filter(|&i| model.is_fixed_somewhere(i)).collect();
    let is_several = model.containers.iter().filter(|container| container.count > 0).count() > 1;
    let type_of = |i: usize| model.handling(i).container.filter(|_| is_several);
    fixed.sort_by_key(|&i| type_of(i));
    fixed.chunk_by(|&i, &j| type_of(i) == type_of(j)).try_for_each(|fixed| refuse_among(model, fixed))
}

/// The same for boxes that may go in the same types of container.
fn refuse_among(model: &Model, fixed: &[usize]) -> Result<()> {
    let open = || model.containers.iter().filter(|own| own.count > 0 && model.may_go_in(fixed[0], own.number));
    let mut alone = match open().min_by(|a, b| b.overhang.total_cmp(&a.overhang)) {
        None => model.subset(fixed),
        Some(first) => model.within(fixed, first),
    };
    if open().count() != 1 {
        alone.shape = Shape::Box;
    }
    for container in open() {
        (0..model.dim).for_each(|k| alone.max_sides[k] = alone.max_sides[k].max(container.sides[k]));
    }
    // A box that may be left out need not fit.
    let is_needed = |&i: &usize| model.must_go_in(fixed[i]);
    if let Some(i) = (0..fixed.len()).filter(is_needed).find(|&i| !fits_between_walls(&alone, i)) {
        return Err(Error::argument(format!("{} is fixed where it collides with a wall", model.labels.one(fixed[i]))));
    }
    let whole: Vec<usize> = (0..fixed.len()).filter(|i| is_needed(i) && alone.is_wholly_fixed(*i)).collect();
    if whole.is_empty() {
        return Ok(());
    }
    let numbers: Vec<usize> = whole.iter().map(|&i| fixed[i]).collect();
    match collision(alone.subset(&whole), &numbers) {
        Some(fault) => Err(Error::argument(format!("the fixed places collide: {fault}"))),
        None => Ok(()),
    }
}

fn fits_between_walls(model: &Model, i: usize) -> bool {
    let gap = model.wall_gap(i);
    let room = |k: usize| model.max_sides[k] * (1.0 + ROUNDING) - gap[k] - model.fixed(i, k).unwrap_or(gap[k]);
    (0..model.dim).all(|k| model.fixed(i, k).is_none_or(|at| at >= gap[k] - ROUNDING * gap[k].abs()))
        && model.orientations(i).fit(&mut model.size(i).to_vec(), &(0..model.dim).map(room).collect::<Vec<_>>())
}

/// Each box counts with the part that it has in every orientation.
fn collision(mut model: Model, numbers: &[usize]) -> Option<String> {
    let (dim, cells) = (model.dim, 0..numbers.len() * model.dim);
    let sizes: Vec<f64> =
        cells.clone().map(|at| model.orientations(at / dim).shortest_edge(model.size(at / dim), at % dim)).collect();
    let low = |at: usize| model.fixed(at / dim, at % dim).unwrap_or(0.0);
    let far = |at: usize| low(at) + sizes[at] + model.boxes.wall_gaps[at];
    let side = |k: usize| match k < 2 && model.shape.is_round() {
        true => model.max_sides[k],
        false => cells.clone().skip(k).step_by(dim).map(far).fold(0.0, f64::max),
    };
    let sides: Vec<f64> = (0..dim).map(side).collect();
    let centers = cells.clone().map(|at| low(at) + (sizes[at] - sides[at % dim]) / 2.0).collect();
    model.boxes.sizes.clone_from(&sizes);
    model.boxes.orientations.fill(Orientations::of(Turns::None, dim));
    let (places, mut verdict) = (Arrangement { sides, centers, sizes, turns: Vec::new() }, Verdict::default());
    let scene = Scene::new(&model, &places, numbers);
    gaps::check_walls(&scene, &mut verdict);
    round::check_wall(&scene, &mut verdict);
    gaps::check_pairs(&scene, &mut verdict);
    verdict.fault
}
