//! The keys of hardware, whole orders and pallets for random shipments, and their part of the tests' own check.

use boxpack::Objective;
use nalgebra::DMatrix;
use rand::RngExt;
use serde_json::{Value, json};

use crate::sample::Random;
use crate::shipment::{Container, Item, Placed, Shipment};

/// A box or a wall, an axis, and whether it is the high face.
pub type Surface = (Option<usize>, usize, bool);

/// Classes, groups and stack groups are numbers here, of which 0 is none.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    pub center_of_mass: Option<Vec<f64>>,
    pub mount: Vec<Surface>,
    pub class: u8,
    pub group: u8,
    pub stack_group: u8,
    pub max_layers: Option<u32>,
    pub container: Option<usize>,
    pub is_required: bool,
    pub is_aboard: bool,
    pub is_round: bool,
}

impl Terms {
    fn keys(&self) -> Value {
        let face = |axis: usize, is_high: bool| format!("{}{}", &"xyz"[axis..=axis], if is_high { '+' } else { '-' });
        let surface = |&(owner, axis, is_high): &Surface| {
            owner.map_or(json!(face(axis, is_high)), |owner| json!([owner, face(axis, is_high)]))
        };
        let name = |number: u8| (number > 0).then(|| number.to_string());
        json!({
            "center_of_mass": self.center_of_mass, "mount": Vec::from_iter(self.mount.iter().map(surface)),
            "class": name(self.class), "group": name(self.group), "stack_group": name(self.stack_group),
            "max_layers": self.max_layers, "in": self.container, "required": self.is_required, "aboard": self.is_aboard,
            "shape": if self.is_round { "cylinder" } else { "box" },
        })
    }
}

impl Item {
    /// The size and the offset that a turn gives, if the box may take it.
    pub fn turned(&self, turn: &[i8]) -> Option<[Vec<f64>; 2]> {
        let dim = turn.len();
        let entry = |k: usize, edge: usize| f64::from(turn[k].signum() * i8::from(turn[k].abs() == edge as i8 + 1));
        let (matrix, up) = (DMatrix::from_fn(dim, dim, entry), usize::from(turn[dim - 1].unsigned_abs()) - 1);
        let is_upset = turn[dim - 1] < 0 && up == dim - 1 && !self.vertical.iter().take(dim - 1).any(|&may| may);
        let is_allowed = match self.vertical.is_empty() {
            true => matrix.is_identity(0.0),
            false => matrix.determinant() > 0.5 && self.vertical[up] && !is_upset,
        };
        let offset = self.terms.center_of_mass.clone().unwrap_or(vec![0.0; dim]);
        let of = |matrix: &DMatrix<f64>, given: &[f64]| {
            (matrix * DMatrix::from_column_slice(dim, 1, given)).as_slice().to_vec()
        };
        is_allowed.then(|| [of(&matrix.abs(), &self.size), of(&matrix, &offset)])
    }

    /// Every different size and offset that it may have.
    pub fn poses(&self) -> Vec<[Vec<f64>; 2]> {
        let dim = self.size.len() as i8;
        let extend = |turn: &Vec<i8>| {
            let is_new = |entry: &i8| *entry != 0 && turn.iter().all(|known| known.abs() != entry.abs());
            Vec::from_iter((-dim..=dim).filter(is_new).map(|entry| [&turn[..], &[entry]].concat()))
        };
        let turns = (0..dim).fold(vec![Vec::new()], |turns, _| turns.iter().flat_map(extend).collect());
        let mut poses = Vec::new();
        for pose in turns.iter().filter_map(|turn| self.turned(turn)) {
            poses.extend((!poses.contains(&pose)).then_some(pose));
        }
        poses
    }
}

impl Shipment {
    /// Each of these rules is on or off by chance. Its gaps and its overhang are whole numbers.
    pub fn with_terms(mut self, random: &mut Random) -> Self {
        let [offsets, mounts, classes, groups, required, homes, oversize, aspect, overhang, layers, stacks, interlock] =
            [0.35, 0.3, 0.35, 0.3, 0.3, 0.25, 0.3, 0.4, 0.25, 0.35, 0.25, 0.2].map(|share| random.random_bool(share));
        let (dim, count, stands, is_free) =
            (self.dim(), self.items.len(), self.support > 0.0, self.objective == Objective::Volume);
        for i in 0..count {
            let mut share = || [-0.5, -0.25, 0.0, 0.125, 0.25][random.random_range(0..5)];
            let offset = Vec::from_iter(self.items[i].size.iter().map(|edge| edge * share()));
            let mut one_in = |times: u32| random.random_ratio(1, times);
            let [has_offset, is_mounted, is_twin, is_required, has_home, has_layers] =
                [2, 3, 2, 3, 3, 2].map(&mut one_in);
            self.items[i].terms = Terms {
                center_of_mass: (offsets && has_offset).then_some(offset),
                mount: if mounts && is_mounted && i > 0 { self.random_mount(i, random) } else { Vec::new() },
                class: random.random_range(0..=3 * u8::from(classes)),
                group: random.random_range(0..=(2 + count as u8 / 3) * u8::from(groups)),
                stack_group: random.random_range(0..=u8::from(stacks && stands)),
                max_layers: (layers && stands && has_layers).then(|| random.random_range(1..4)),
                container: (homes && has_home).then(|| random.random_range(0..self.containers.len())),
                is_required: required && is_required,
                is_aboard: false,
                is_round: false,
            };
            if is_twin && i > 1 && self.items[i].size == self.items[i - 1].size {
                self.items[i].terms = self.items[i - 1].terms.clone();
            }
        }
        let mut gap =
            |may_clash: bool| Some(f64::from(random.random_range(0..4))).filter(|&gap| gap > 0.0 || !may_clash);
        self.apart =
            [(1, 2, gap(!is_free)), (1, 1, gap(count < 6)), (2, 3, gap(false))][..3 * usize::from(classes)].to_vec();
        self.leave_oversize = oversize;
        for container in &mut self.containers {
            container.max_aspect = (aspect && is_free).then(|| [1.0, 1.5, 2.0][random.random_range(0..3)]);
            container.overhang = f64::from(overhang && !is_free && random.random_bool(0.8));
            container.interlock = if interlock && stands { [0.3, 0.5, 1.0][random.random_range(0..3)] } else { 0.0 };
        }
        // A box that is already in one of several containers.
        let only = self.containers.iter().position(|container| container.count == Some(1));
        if homes && only.is_some() && !is_free && random.random() {
            let first = &mut self.items[0];
            first.at = Vec::from_iter((0..dim).map(|k| Some(self.wall_gap[k] + f64::from(k == 0 && random.random()))));
            (first.terms.container, first.terms.is_aboard) = (only, random.random());
        }
        self
    }

    /// Walls, and faces of earlier boxes that can hold box `i`.
    fn random_mount(&self, i: usize, random: &mut Random) -> Vec<Surface> {
        let surface = |_| {
            let (owner, axis) = (random.random_range(0..i), random.random_range(0..self.dim().min(3)));
            let [own, other] = [i, owner].map(|i| &self.items[i]);
            let holds = (0..self.dim()).all(|k| k == axis || own.size[k] <= other.size[k]);
            let is_unturned = own.may_be(&own.size) && other.may_be(&other.size);
            ((holds && is_unturned && random.random_bool(0.7)).then_some(owner), axis, random.random())
        };
        (0..1 + i % 3).map(surface).collect()
    }

    /// The same without the rule of this number, counted round.
    pub fn without_term(&self, number: u64) -> Self {
        let mut lax = self.clone();
        for terms in lax.items.iter_mut().map(|item| &mut item.terms) {
            match number % 8 {
                0 => terms.center_of_mass = None,
                1 => terms.mount.clear(),
                2 => terms.class = 0,
                3 => terms.group = 0,
                4 => (terms.container, terms.is_aboard) = (terms.container.filter(|_| terms.is_aboard), false),
                5 => (terms.max_layers, terms.stack_group) = (None, 0),
                6 => lax.containers.iter_mut().for_each(|own| own.interlock = 0.0),
                _ => lax.containers.iter_mut().for_each(|own| own.overhang *= 2.0),
            }
        }
        lax
    }

    /// As a patch for the problem.
    pub fn terms(&self) -> Value {
        let boxes = self.items.iter().enumerate().map(|(i, item)| (i.to_string(), item.terms.keys()));
        let apart = self.apart.iter().map(|(a, b, gap)| json!([a.to_string(), b.to_string(), gap]));
        json!({"boxes": serde_json::Map::from_iter(boxes), "apart": Vec::from_iter(apart), "leave_oversize": self.leave_oversize})
    }

    /// Infinite if the two may not share a container.
    pub fn class_gap(&self, i: usize, j: usize) -> f64 {
        let [a, b] = [i, j].map(|i| self.items[i].terms.class);
        let entries = self.apart.iter().filter(|entry| (entry.0, entry.1) == (a.min(b), a.max(b)));
        entries.map(|entry| entry.2.unwrap_or(f64::INFINITY)).fold(0.0, f64::max)
    }

    pub fn are_mounted(&self, i: usize, j: usize) -> bool {
        let names = |i: usize, j: usize| self.items[i].terms.mount.iter().any(|surface| surface.0 == Some(j));
        names(i, j) || names(j, i)
    }

    pub fn is_held(&self, i: usize) -> bool {
        self.items[i].at[self.dim() - 1].is_some() || !self.items[i].terms.mount.is_empty()
    }

    /// Whether box `i` is left out for its size. Where that would be all, none is.
    pub fn is_oversize(&self, i: usize) -> bool {
        let fits = |item: &Item, of: usize, container: &Container| {
            let room = |k: usize| {
                let between_walls = container.sides[k] + 2.0 * (container.overhang_on(k) - self.wall_gap[k]);
                between_walls.min(container.door.as_ref().filter(|_| k > 0).map_or(f64::INFINITY, |door| door[k - 1]))
            };
            let payload = container.axles.map_or(container.payload, |[a, b]| container.payload.min(a[1] + b[1]));
            let fits_on = |up: usize| {
                let mut sorted = [item.size.clone(), (0..self.dim()).map(room).collect()];
                let heights = [sorted[0].remove(up), sorted[1].remove(self.dim() - 1)];
                sorted.iter_mut().filter(|_| !item.vertical.is_empty()).for_each(|edges| edges.sort_by(f64::total_cmp));
                sorted[0]
                    .iter()
                    .zip(&sorted[1])
                    .chain([(&heights[0], &heights[1])])
                    .all(|(edge, room)| *edge <= room + 1e-9)
            };
            let mut ups = (0..self.dim()).filter(|&k| item.vertical.get(k).copied().unwrap_or(k + 1 == self.dim()));
            item.weight <= payload && item.terms.container.is_none_or(|own| own == of) && ups.any(fits_on)
        };
        let fits_any =
            |item: &Item| self.containers.iter().enumerate().any(|(of, container)| fits(item, of, container));
        self.leave_oversize
            && self.objective == Objective::Containers
            && !fits_any(&self.items[i])
            && self.items.iter().any(fits_any)
    }

    pub fn must_go_in(&self, i: usize) -> bool {
        match self.objective {
            Objective::Value => self.items[i].terms.is_required || !self.items[i].at.contains(&None),
            _ => !self.is_oversize(i),
        }
    }

    fn lies_on(&self, own: &Placed, &(owner, axis, is_high): &Surface, sides: &[f64], load: &[Placed]) -> bool {
        let slack = |k: usize| 2e-9 * sides[k];
        let Some(owner) = owner else {
            let to_wall = if is_high { sides[axis] - own.1[axis] - own.2[axis] } else { own.1[axis] };
            return (to_wall - self.wall_gap[axis]).abs() <= slack(axis);
        };
        load.iter().filter(|other| other.0 == owner).any(|other| {
            (own.1[axis] > other.1[axis]) == is_high
                && own.distance(other, axis).abs() <= slack(axis)
                && (0..self.dim()).all(|k| k == axis || own.shared(other, k) >= own.2[k] - slack(k))
                && (!self.is_round(owner)
                    || self.farthest(own, [0, 1].map(|k| other.1[k] + other.2[k] / 2.0)) <= other.2[0] / 2.0 + slack(0))
        })
    }

    /// What is wrong with a whole load, beside its stacking.
    pub fn terms_fault(&self, container: &Container, sides: &[f64], load: &[Placed]) -> Option<&'static str> {
        let terms = |own: &Placed| &self.items[own.0].terms;
        let is_split = |own: &Placed| {
            let is_missing = |i: usize| load.iter().all(|other| other.0 != i) && !self.is_oversize(i);
            terms(own).group > 0
                && (0..self.items.len()).any(|i| self.items[i].terms.group == terms(own).group && is_missing(i))
        };
        let is_loose = |own: &Placed| {
            !terms(own).mount.is_empty()
                && !terms(own).mount.iter().any(|surface| self.lies_on(own, surface, sides, load))
        };
        let is_slender =
            |most: f64| sides.iter().any(|long| sides.iter().any(|short| *long > most * short * (1.0 + 2e-9)));
        match () {
            () if load.iter().any(|own| terms(own).container.is_some_and(|of| of != container.number)) => Some("in"),
            () if load.iter().any(is_split) => Some("group"),
            () if load.iter().any(is_loose) => Some("mount"),
            () if container.max_aspect.is_some_and(is_slender) => Some("aspect"),
            () => None,
        }
    }

    /// `rests` has each lower box with one that is on it, from the top down.
    pub fn stacking_fault(&self, container: &Container, rests: &[[&Placed; 2]]) -> Option<&'static str> {
        let (terms, mut layers) = (|own: &Placed| &self.items[own.0].terms, vec![1; self.items.len()]);
        rests.iter().for_each(|[lower, upper]| layers[lower.0] = layers[lower.0].max(layers[upper.0] + 1));
        let share = |[lower, upper]: &[&Placed; 2]| {
            (0..self.dim() - 1).map(|k| upper.shared(lower, k) / upper.2[k]).product::<f64>()
        };
        let raised = Vec::from_iter(rests.chunk_by(|a, b| a[1].0 == b[1].0));
        let bridging = raised.iter().filter(|under| under.iter().filter(|rest| share(rest) >= 0.1 - 1e-9).count() > 1);
        match () {
            () if rests.iter().any(|[lower, _]| terms(lower).max_layers.is_some_and(|most| layers[lower.0] > most)) => {
                Some("layers")
            }
            () if rests.iter().any(|[lower, upper]| terms(lower).stack_group != terms(upper).stack_group) => {
                Some("stack group")
            }
            () if (bridging.count() as f64) < (container.interlock - 1e-9) * raised.len() as f64 => Some("interlock"),
            () => None,
        }
    }
}
