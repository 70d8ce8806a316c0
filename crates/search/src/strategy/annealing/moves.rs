//! The moves that annealing proposes.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::state::{Pose, Reach, State, confine};
use crate::base::random::{Stream, signed_unit};
use crate::cost::Evaluator;
use crate::model::{MAX_DIM, PerAxis};
use crate::params::annealing::*;

pub(super) struct Mover {
    /// The longest slide, in mean edges.
    step: f64,
    /// The boxes that can move or turn.
    pub free: Vec<usize>,
    stack: Vec<usize>,
}

fn sign(stream: &mut Stream) -> f64 {
    if stream.random() { 1.0 } else { -1.0 }
}

impl Mover {
    pub fn new(state: &State<'_>) -> Self {
        let model = state.model;
        let free = (0..model.count()).filter(|&i| !model.is_wholly_fixed(i) || model.orientations(i).can_turn());
        Self { step: 0.5, free: free.collect(), stack: Vec::new() }
    }

    /// Tries one move of box `i`.
    pub fn try_move(&mut self, i: usize, state: &mut State<'_>, cost: &mut Evaluator<'_>, stream: &mut Stream) {
        let (draw, dim) = (stream.random::<f32>(), state.model.dim);
        let pass_share = if dim == 1 { ROW_PASS_SHARE } else { PASS_SHARE };
        if state.model.has_offsets() && stream.random_bool(FLIP_SHARE) {
            let pose = Pose::of(&state.places, i);
            let turn = pose.turn.map(|turn| state.model.random_flip(i, turn, stream));
            state.trial.extend((turn != pose.turn).then_some((i, Pose { turn, ..pose })));
        } else if draw < SWAP_SHARE {
            self.swap(i, state, stream);
        } else if draw < SWAP_SHARE + JUMP_SHARE {
            let pose = self.jump(i, state, cost, stream);
            self.carry(i, pose, state, stream);
        } else if draw < SWAP_SHARE + JUMP_SHARE + pass_share {
            self.pass(i, state, stream);
        } else {
            let mut pose = Pose::of(&state.places, i);
            let k = stream.random_range(0..(dim - usize::from(state.stacks.is_some())).max(1));
            pose.center[k] += f64::from(signed_unit(stream)) * self.step * state.unit[k];
            if state.model.fixed(i, k).is_none() {
                self.carry(i, pose, state, stream);
                let is_taken = state.attempt(Reach::Near, cost, stream);
                self.step = (self.step * STEP_FACTORS[usize::from(is_taken)]).clamp(1e-6, 1.0);
            }
        }
        if !state.trial.is_empty() {
            let is_turned = |(i, pose): &(usize, Pose)| {
                (0..dim).any(|k| pose.size[k] != state.places.sizes[i * dim + k])
                    || pose.turn != state.places.stated_turn(*i)
            };
            state.attempt(if state.trial.iter().any(is_turned) { Reach::Turning } else { Reach::Far }, cost, stream);
        }
    }

    /// Adds the move of box `i` to the trial. With support, what rests on it mostly goes with it.
    #[inline]
    fn carry(&mut self, i: usize, mut pose: Pose, state: &mut State<'_>, stream: &mut Stream) {
        confine(state.model, i, &mut pose);
        state.trial.push((i, pose));
        let Some(stacks) = state.stacks.as_ref().filter(|_| stream.random_bool(0.7)) else { return };
        self.stack.clear();
        self.stack.push(i);
        stacks.add_riders(&mut self.stack);
        let (old, up) = (Pose::of(&state.places, i), state.model.up());
        for &j in &self.stack[1..] {
            let mut rider = Pose::of(&state.places, j);
            (0..=up).for_each(|k| rider.center[k] += pose.center[k] - old.center[k]);
            rider.center[up] += (pose.size[up] - old.size[up]) / 2.0;
            confine(state.model, j, &mut rider);
            state.trial.push((j, rider));
        }
    }

    /// Box `i` turned at random, and where it was, against a face of another box, or anywhere.
    fn jump(&self, i: usize, state: &State<'_>, cost: &Evaluator<'_>, stream: &mut Stream) -> Pose {
        let (model, old) = (state.model, Pose::of(&state.places, i));
        let mut pose = old;
        model.orientations(i).shuffle(&mut pose.size[..model.dim], stream);
        if !state.fits(i, &pose.size) {
            pose = old;
        }
        let draw = stream.random::<f32>();
        if draw < 0.5 && pose.size != old.size {
            (0..model.dim).for_each(|k| pose.center[k] += sign(stream) * (pose.size[k] - old.size[k]) / 2.0);
        } else if draw < 0.9 {
            let linked = cost.cost.links().filter(|_| draw < 0.6).and_then(|links| links.ends(i).choose(stream));
            let j = linked.map_or_else(|| self.partner(i, state, 0.0, stream), |end| end.0 as usize);
            let (other, axis) = (Pose::of(&state.places, j), stream.random_range(0..model.dim));
            for k in 0..model.dim {
                let reach = (pose.size[k] + other.size[k]) / 2.0;
                pose.center[k] = other.center[k]
                    + match () {
                        () if k == axis => sign(stream) * (reach + model.gaps.between(i, j, k)),
                        () if stream.random() => sign(stream) * (pose.size[k] - other.size[k]) / 2.0,
                        () => 0.6 * f64::from(signed_unit(stream)) * reach,
                    };
            }
        } else {
            (0..model.dim).for_each(|k| pose.center[k] = f64::from(signed_unit(stream)) * state.places.sides[k] / 2.0);
        }
        pose
    }

    /// Of a few boxes, the one that is nearest to box `i`, and with `likeness` the most like it in size.
    #[inline]
    fn partner(&self, i: usize, state: &State<'_>, likeness: f64, stream: &mut Stream) -> usize {
        let (dim, places, mut best) = (state.model.dim, &state.places, (f64::INFINITY, i));
        for _ in 0..DRAWN {
            let j = stream.random_range(0..state.model.count());
            let apart = |list: &[f64], k: usize| (list[i * dim + k] - list[j * dim + k]).abs();
            let along = |k: usize| DISTANCE_WEIGHT * apart(&places.centers, k) + likeness * apart(&places.sizes, k);
            let distance: f64 = (0..dim).map(along).sum();
            if distance < best.0 && j != i {
                best = (distance, j);
            }
        }
        best.1
    }

    /// Two boxes trade places, each flush with a corner of the other's place. Neighbours may keep their joint span.
    fn swap(&mut self, i: usize, state: &mut State<'_>, stream: &mut Stream) {
        let (model, j) = (state.model, self.partner(i, state, 1.0, stream));
        if j == i || model.is_wholly_fixed(i) || model.is_wholly_fixed(j) {
            return;
        }
        let (old, bits) = ([i, j].map(|own| Pose::of(&state.places, own)), stream.random::<u32>());
        let (may_turn, keeps_span) = (bits >> MAX_DIM & 1 == 1, bits >> MAX_DIM & 2 == 2);
        let mut new = old;
        for (n, own) in [i, j].into_iter().enumerate() {
            let (pose, here, there) = (&mut new[n], &old[n], &old[1 - n]);
            if may_turn && model.orientations(own).can_turn() {
                let mut size: PerAxis<f64> = here.size;
                model.orientations(own).align(&mut size[..model.dim], &there.size);
                pose.size = if state.fits(own, &size) { size } else { here.size };
            }
            for k in 0..model.dim {
                let offset = there.center[k] - here.center[k];
                let side = match () {
                    () if keeps_span && offset.abs() > 0.4 * (here.size[k] + there.size[k]) => offset.signum(),
                    () if bits >> k & 1 == 1 => 1.0,
                    () => -1.0,
                };
                pose.center[k] = there.center[k] + side * (there.size[k] - pose.size[k]) / 2.0;
            }
        }
        // The lower place is taken first, so that the other box can settle on it.
        let first = usize::from(new[1].center[model.up()] < new[0].center[model.up()]);
        self.carry([i, j][first], new[first], state, stream);
        self.carry([j, i][first], new[1 - first], state, stream);
    }

    /// Box `i` passes the boxes in line with it up to some distance, and they close the space that it leaves.
    fn pass(&mut self, i: usize, state: &mut State<'_>, stream: &mut Stream) {
        let (model, mut pose) = (state.model, Pose::of(&state.places, i));
        let (axis, direction) = (stream.random_range(0..model.dim), sign(stream));
        let distance = state.unit[axis] * (0.5 + stream.random::<f64>()) / (0.1 + 0.9 * stream.random::<f64>());
        let (length, mut farthest) = (pose.size[axis] + model.gaps.common(axis), f64::NEG_INFINITY);
        for &j in &self.free {
            let offset = |k: usize| state.places.centers[j * model.dim + k] - pose.center[k];
            let is_in_line = |k: usize| k == axis || offset(k).abs() < 0.4 * (pose.size[k] + state.places.size(j)[k]);
            let ahead = direction * offset(axis);
            if ahead > 0.0 && ahead < distance && (0..model.dim).all(is_in_line) {
                let mut other = Pose::of(&state.places, j);
                farthest = farthest.max(ahead + other.size[axis] / 2.0);
                other.center[axis] -= direction * length;
                confine(state.model, j, &mut other);
                state.trial.push((j, other));
            }
        }
        if !state.trial.is_empty() {
            pose.center[axis] += direction * (farthest - pose.size[axis] / 2.0);
            confine(state.model, i, &mut pose);
            state.trial.push((i, pose));
        }
    }
}
