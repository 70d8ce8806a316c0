//! The containers that a walk is to get all boxes into: ones that would better the record.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::bounds::{amounts, capacity, total};
use super::cargo::{Cargo, Packed};
use super::first::free_sides;
use crate::base::random::Stream;
use crate::objective::loading::ScoreScale;
use crate::params::round::MOST_SHRINKING;

/// The draws of a cheaper set of containers.
const MOST_DRAWS: usize = 64;

/// The pieces stay where they are, from the floor and the back corner or from the axis.
fn resized(cargo: &Cargo<'_>, old: &Packed, mut new: Packed) -> Packed {
    let is_round = cargo.model.container_shape(new.container).is_round();
    new.pieces.clone_from(&old.pieces);
    for k in (0..cargo.model.dim).filter(|&k| k == 2 || !is_round) {
        new.pieces.iter_mut().for_each(|piece| piece.center[k] += (old.sides[k] - new.sides[k]) / 2.0);
    }
    new
}

/// A free container that is a little smaller, and may have another shape.
pub(super) fn shrunk(cargo: &Cargo<'_>, old: &Packed, stream: &mut Stream) -> Packed {
    let (model, mut proportions) = (cargo.model, old.sides);
    let share = MOST_SHRINKING * stream.random_range(0.2..1.0_f64).powi(2);
    let axis = stream.random_range(0..model.dim);
    let factor = if stream.random_bool(0.7) { 1.0 - share } else { stream.random_range(0.6..1.0) };
    (0..model.dim)
        .filter(|&k| k == axis || model.shape.is_round() && k.max(axis) < 2)
        .for_each(|k| proportions[k] *= factor);
    let sides = free_sides(cargo, model.shape.volume(&old.sides) * (1.0 - share), proportions);
    resized(cargo, old, Packed { container: 0, sides, pieces: Vec::new() })
}

/// The types of which the `loads` leave a container.
fn spare_types(cargo: &Cargo<'_>, loads: &[Packed]) -> Vec<usize> {
    let mut left = Vec::from_iter(cargo.model.containers.iter().map(|own| own.count));
    loads.iter().for_each(|load| left[load.container] -= 1);
    (0..left.len()).filter(|&number| left[number] > 0).collect()
}

/// Adds an empty container, if there is one for a box that is out.
pub(super) fn add_container(cargo: &Cargo<'_>, loads: &mut Vec<Packed>, stream: &mut Stream) {
    let (model, mut types) = (cargo.model, spare_types(cargo, loads));
    let waiting = cargo.left_out(loads).choose(stream).copied();
    types.retain(|&number| waiting.is_some_and(|i| model.fits_alone(i, &model.containers[number])));
    loads.extend(types.choose(stream).map(|&number| cargo.empty(number)));
}

/// The `loads` with up to three, mostly the emptiest, given up for up to two that cost less and may hold it all.
pub(super) fn cheaper(
    cargo: &Cargo<'_>,
    scale: &ScoreScale,
    loads: &[Packed],
    stream: &mut Stream,
) -> Option<Vec<Packed>> {
    let (model, mut loads) = (cargo.model, Vec::from_iter(loads));
    let used = |load: &Packed| total(load.pieces.iter().map(|piece| amounts(model, piece.number)));
    loads.sort_by_cached_key(|load| (used(load)[0] / model.containers[load.container].volume(model.dim)).to_bits());
    let (needed, types) =
        (total(loads.iter().map(|load| used(load))), Vec::from_iter(loads.iter().map(|load| load.container)));
    let mut draw = || {
        let mut given_up = Vec::from_iter(
            (0..stream.random_range(1..=3)).map(|_| (stream.random::<f64>().powi(3) * loads.len() as f64) as usize),
        );
        given_up.sort_unstable();
        given_up.dedup();
        let taken =
            Vec::from_iter((0..stream.random_range(0..=2)).map(|_| stream.random_range(0..model.containers.len())));
        let all =
            || (0..types.len()).filter(|at| !given_up.contains(at)).map(|at| types[at]).chain(taken.iter().copied());
        let room = total(all().map(|number| capacity(model, &model.containers[number])));
        let [saved, paid] = [
            given_up.iter().map(|&at| scale.cost(model, types[at])).sum(),
            taken.iter().map(|&own| scale.cost(model, own)).sum::<f64>(),
        ];
        let are_there =
            taken.iter().all(|&own| all().filter(|&number| number == own).count() <= model.containers[own].count);
        (paid < saved * (1.0 - 1e-12) && are_there && (0..3).all(|at| needed[at] <= room[at]))
            .then_some((given_up, taken))
    };
    let (given_up, taken) = (0..if loads.is_empty() { 0 } else { MOST_DRAWS }).find_map(|_| draw())?;
    let mut old = given_up.iter().rev().map(|&at| loads[at]);
    let new = taken
        .into_iter()
        .map(|number| old.next().map_or_else(|| cargo.empty(number), |old| resized(cargo, old, cargo.empty(number))));
    Some((0..loads.len()).filter(|at| !given_up.contains(at)).map(|at| loads[at].clone()).chain(new).collect())
}
