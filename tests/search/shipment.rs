//! Random problems with containers and every rule of loading, and a check that shares no code with the library.

use std::ops::ControlFlow;

use boxpack::{Objective, Options, Packing, Problem, Solution};
use rand::RngExt;
use serde_json::json;

use crate::sample::Random;
use crate::shapes::AREA_ERROR;
use crate::terms::Terms;
use crate::{statics, vehicle};

#[derive(Clone, Debug)]
pub struct Item {
    pub size: Vec<f64>,
    /// Empty if it does not turn.
    pub vertical: Vec<bool>,
    pub weight: f64,
    pub value: f64,
    pub max_load: f64,
    pub stop: u32,
    pub at: Vec<Option<f64>>,
    pub terms: Terms,
}

#[derive(Clone, Debug)]
pub struct Container {
    /// Its place in the shipment's list.
    pub number: usize,
    pub sides: Vec<f64>,
    pub count: Option<usize>,
    pub cost: f64,
    pub payload: f64,
    pub max_boxes: Option<usize>,
    /// Each zone's low corner and size.
    pub keep_out: Vec<[Vec<f64>; 2]>,
    pub door: Option<Vec<f64>>,
    pub reach: Option<f64>,
    /// Each one's place and limit.
    pub axles: Option<[[f64; 2]; 2]>,
    pub max_aspect: Option<f64>,
    pub overhang: f64,
    pub interlock: f64,
    pub is_round: bool,
}

/// Under `Volume`, the one container gives the greatest sides.
#[derive(Clone, Debug)]
pub struct Shipment {
    pub objective: Objective,
    pub items: Vec<Item>,
    pub containers: Vec<Container>,
    pub gap: Vec<f64>,
    pub wall_gap: Vec<f64>,
    pub pair_gap: Option<(usize, usize, f64)>,
    pub support: f64,
    pub tolerance: Vec<f64>,
    pub target: Vec<f64>,
    /// The lower class comes first.
    pub apart: Vec<(u8, u8, Option<f64>)>,
    pub leave_oversize: bool,
}

/// A box's number, its low corner, and its size and the offset of its mass as turned. No offset is zero.
#[derive(Clone, Debug)]
pub struct Placed(pub usize, pub Vec<f64>, pub Vec<f64>, pub Vec<f64>);

impl Placed {
    pub fn mass_center(&self, k: usize) -> f64 {
        self.1[k] + self.2[k] / 2.0 + self.3.get(k).unwrap_or(&0.0)
    }

    /// Negative where the two overlap on axis `k`.
    pub fn distance(&self, other: &Self, k: usize) -> f64 {
        (self.1[k] - other.1[k] - other.2[k]).max(other.1[k] - self.1[k] - self.2[k])
    }

    pub fn shared(&self, other: &Self, k: usize) -> f64 {
        (-self.distance(other, k)).min(self.2[k]).min(other.2[k])
    }
}

/// Whether some order of the boxes from `first` on is good.
fn in_any_order(order: &mut [&Placed], first: usize, is_good: &dyn Fn(&[&Placed]) -> bool) -> bool {
    first == order.len() && is_good(order)
        || (first..order.len()).any(|at| {
            order.swap(first, at);
            let is_found = in_any_order(order, first + 1, is_good);
            order.swap(first, at);
            is_found
        })
}

impl Item {
    pub fn new(size: &[f64]) -> Self {
        let (volume, at) = (size.iter().product(), vec![None; size.len()]);
        Self {
            size: size.to_vec(),
            vertical: vec![],
            weight: volume,
            value: volume,
            max_load: f64::INFINITY,
            stop: 0,
            at,
            terms: Terms::default(),
        }
    }

    pub fn turning(size: &[f64]) -> Self {
        Self { vertical: vec![true; size.len()], ..Self::new(size) }
    }

    pub fn may_be(&self, turned: &[f64]) -> bool {
        let sorted = |edges: &[f64]| {
            let mut edges = edges.to_vec();
            edges.sort_by(f64::total_cmp);
            edges
        };
        let stands = self.size.iter().zip(&self.vertical).any(|(edge, &may)| may && Some(edge) == turned.last());
        if self.vertical.is_empty() { self.size == turned } else { stands && sorted(&self.size) == sorted(turned) }
    }
}

impl Container {
    pub fn new(sides: &[f64], count: Option<usize>) -> Self {
        let (max_boxes, keep_out, door, reach, axles) = Default::default();
        Self {
            number: 0,
            max_aspect: None,
            overhang: 0.0,
            interlock: 0.0,
            is_round: false,
            sides: sides.to_vec(),
            count,
            cost: 1.0,
            payload: f64::INFINITY,
            max_boxes,
            keep_out,
            door,
            reach,
            axles,
        }
    }

    pub fn overhang_on(&self, k: usize) -> f64 {
        if k + 1 < self.sides.len() { self.overhang } else { 0.0 }
    }
}

impl Shipment {
    pub fn plain(objective: Objective, containers: Vec<Container>, items: Vec<Item>) -> Self {
        let dim = items[0].size.len();
        let [gap, wall_gap, target] = [0.0; 3].map(|zero| vec![zero; dim]);
        let tolerance = vec![f64::INFINITY; dim];
        Self {
            objective,
            items,
            containers,
            gap,
            wall_gap,
            pair_gap: None,
            support: 0.0,
            tolerance,
            target,
            apart: Vec::new(),
            leave_oversize: false,
        }
    }

    /// Each rule is on or off by chance. Lengths are multiples of `step`, or any if it is zero. Boxes have edges
    /// from 1 to `edge`, and containers from there to `side`.
    pub fn mixed(
        random: &mut Random,
        objective: Objective,
        [dim, count]: [usize; 2],
        [step, edge, side]: [f64; 3],
    ) -> Self {
        let length = |random: &mut Random, low: f64, high: f64| match random.random_range(low..=high) {
            length if step > 0.0 => (length / step).round() * step,
            length => length,
        };
        let lengths = |random: &mut Random, low, high| Vec::from_iter((0..dim).map(|_| length(random, low, high)));
        let whole = |random: &mut Random, most: u32| f64::from(random.random_range(0..=most));
        let [turns, values, support, loads, stops, fixed, zones, payloads, gaps, walls, pair, balance] =
            [0.6, 0.5, 0.5, 0.4, 0.3, 0.2, 0.25, 0.3, 0.25, 0.15, 0.15, 0.4].map(|share| random.random_bool(share));
        let types = if objective == Objective::Volume { 1 } else { random.random_range(1..=3) };
        let container = |number| Container {
            number,
            sides: lengths(random, edge, side),
            count: [None, Some(1), Some(1), Some(2)]
                [random.random_range(usize::from(objective == Objective::Value)..4)],
            cost: whole(random, 6),
            payload: if payloads { 4.0 + whole(random, 3 * count as u32) } else { f64::INFINITY },
            keep_out: Vec::from_iter(zones.then(|| [lengths(random, 0.0, edge - 1.0), vec![1.0; dim]])),
            ..Container::new(&[], None)
        };
        let containers: Vec<Container> = (0..types).map(container).collect();
        let may_pin = objective == Objective::Volume || matches!(containers[..], [Container { count: Some(1), .. }]);
        let (mut items, twin_share) = (Vec::<Item>::new(), [0.0, 0.5, 0.9][random.random_range(0..3)]);
        while items.len() < count {
            let mut item = Item { weight: 1.0 + whole(random, 4), ..Item::new(&lengths(random, 1.0, edge)) };
            item.vertical = Vec::from_iter((0..dim).filter(|_| turns).map(|k| k == 0 || random.random()));
            item.value = if values { whole(random, 9) } else { item.value };
            item.max_load = if support && loads && random.random() { whole(random, 8) } else { f64::INFINITY };
            item.stop = if stops { random.random_range(0..4) } else { 0 };
            items.push(items.last().filter(|_| random.random_bool(twin_share)).cloned().unwrap_or(item));
        }
        for k in (usize::from(!may_pin)..dim).filter(|_| fixed) {
            items[0].at[k] = random.random_bool(0.7).then(|| length(random, 1.0, 1.4) - f64::from(u8::from(!walls)));
        }
        // Every other fixed height is one that boxes can reach from below.
        if let Some(height) = items[0].at[dim - 1].as_mut().filter(|_| support && count % 2 == 1) {
            *height += 1.0;
        }
        let mut shipment = Self::plain(objective, containers, items);
        shipment.support = if support { [0.5, 0.75, 1.0][random.random_range(0..3)] } else { 0.0 };
        shipment.gap = lengths(random, 0.0, f64::from(u8::from(gaps)));
        shipment.wall_gap = lengths(random, 0.0, 0.6 * f64::from(u8::from(walls)));
        shipment.pair_gap = (pair && count > 1).then(|| (0, count - 1, whole(random, 2)));
        for k in (0..dim - usize::from(support)).filter(|_| balance) {
            shipment.tolerance[k] = [0.0, 0.1, 0.5, f64::INFINITY][random.random_range(0..4)];
            shipment.target[k] = [0.0, 0.0, 0.5][random.random_range(0..3)];
        }
        if random.random_bool(0.3) {
            let most = |_| Some(random.random_range(0..=count + 1)).filter(|&most| most <= count);
            let limits = Vec::from_iter((0..types).map(most));
            shipment.containers.iter_mut().zip(limits).for_each(|(container, most)| container.max_boxes = most);
        }
        let [doors, reaches, axles] = [0.3, 0.6, 0.2].map(|share| random.random_bool(share));
        for container in &mut shipment.containers {
            container.door = (doors && dim > 1).then(|| lengths(random, 0.8 * edge, 1.5 * edge).split_off(1));
            container.reach = (container.door.is_some() && support && reaches).then(|| length(random, 0.0, edge));
            let mut axle =
                |at: f64| [length(random, at * side - 1.0, at * side), 3.0 + whole(random, 3 * count as u32)];
            container.axles = axles.then(|| [axle(0.1), axle(0.8)]);
        }
        shipment
    }

    pub fn dim(&self) -> usize {
        self.gap.len()
    }

    pub fn problem(&self) -> Problem {
        let (dim, items) = (self.dim(), || self.items.iter());
        let mut problem = Problem::new(dim, &Vec::from_iter(items().flat_map(|item| item.size.clone()))).unwrap();
        problem.set_objective(self.objective);
        for own @ Container { sides, count, cost, payload, max_boxes, keep_out, door, reach, axles, .. } in
            &self.containers
        {
            let listed =
                (self.objective != Objective::Volume).then(|| problem.add_container(sides, *count, *cost).unwrap());
            if listed.is_none() {
                problem.set_side_limits(&vec![0.0; dim], sides).unwrap();
            }
            problem.set_payload(listed, *payload).unwrap();
            let axles = axles.map(|axles| axles.map(|[at, max]| json!({"at": at, "max": max})));
            let keys = json!({"max_boxes": max_boxes, "door": door, "reach": reach, "axles": axles, "max_aspect": own.max_aspect, "overhang": own.overhang, "interlock": own.interlock, "shape": if own.is_round { "cylinder" } else { "box" }});
            let patch =
                listed.map_or(json!({"container": keys}), |number| json!({"containers": {number.to_string(): keys}}));
            boxpack::files::apply(&mut problem, &patch.to_string()).unwrap();
            keep_out.iter().for_each(|[at, size]| problem.add_keep_out(listed, at, size).unwrap());
        }
        let vertical = items().flat_map(|item| (0..dim).map(|k| item.vertical.get(k) == Some(&true)));
        [
            problem.set_vertical(&Vec::from_iter(vertical)),
            problem.set_weights(&Vec::from_iter(items().map(|item| item.weight))),
            problem.set_values(&Vec::from_iter(items().map(|item| item.value))),
            problem.set_max_loads(&Vec::from_iter(items().map(|item| item.max_load))),
            problem.set_stops(&Vec::from_iter(items().map(|item| item.stop))),
            problem.set_fixed(&Vec::from_iter(items().flat_map(|item| item.at.clone()))),
            problem.set_axis_gaps(&self.gap),
            problem.set_axis_wall_gaps(&self.wall_gap.repeat(self.items.len())),
            self.pair_gap.map_or(Ok(()), |(i, j, gap)| problem.set_pair_gap(i, j, gap)),
            problem.set_support(self.support),
            problem.set_balance(&self.tolerance),
            problem.set_balance_target(&self.target),
        ]
        .into_iter()
        .for_each(Result::unwrap);
        boxpack::files::apply(&mut problem, &self.terms().to_string()).unwrap();
        problem
    }

    /// Solves, and checks the packing if there is one. `None` if a fixed box is refused for its place.
    pub fn try_solve(&self, options: &Options) -> Option<Solution> {
        let solution = match boxpack::solve_local(&self.problem(), options, |_| ControlFlow::Continue(())) {
            Err(error) if error.to_string().contains("fixed") && !error.to_string().contains("bug") => return None,
            solution => solution.unwrap_or_else(|error| panic!("{error} for {self:?}")),
        };
        if let Some(packing) = solution.packing() {
            assert_eq!(self.fault(packing), None, "{self:?}");
        }
        Some(solution)
    }

    pub fn solve(&self, options: &Options) -> Solution {
        self.try_solve(options).unwrap()
    }

    /// What is wrong with one more box among `others`, whatever comes later.
    pub fn clash(&self, container: &Container, sides: &[f64], others: &[Placed], new: &Placed) -> Option<&'static str> {
        let (Placed(i, low, size, _), axes, slack) = (new, || 0..self.dim(), |k: usize| 2e-9 * sides[k]);
        let item = &self.items[*i];
        let is_near = |other: &Placed, gap: &dyn Fn(usize) -> f64| {
            let planar = self.planar_distance(new, other);
            axes().all(|k| planar.filter(|_| k < 2).unwrap_or(new.distance(other, k)) + slack(k) < gap(k))
        };
        let beyond_round_wall =
            || self.farthest(new, [sides[0] / 2.0; 2]) + self.wall_gap[0].max(self.wall_gap[1]) - sides[0] / 2.0;
        let gap = |j: usize, k: usize| {
            let own = self.pair_gap.filter(|p| (p.0, p.1) == (j.min(*i), j.max(*i))).map_or(self.gap[k], |p| p.2);
            if self.are_mounted(*i, j) { 0.0 } else { own.max(self.class_gap(*i, j)) }
        };
        let is_in_the_way = |other: &Placed| {
            let (first, later) = if item.stop < self.items[other.0].stop { (new, other) } else { (other, new) };
            let hides = |axis: usize| {
                later.1[axis] > first.1[axis] && axes().all(|k| k == axis || new.shared(other, k) > slack(k))
            };
            (1..self.items[later.0].stop).contains(&self.items[first.0].stop) && (hides(0) || hides(self.dim() - 1))
        };
        let zones = || container.keep_out.iter().map(|[at, size]| Placed(usize::MAX, at.clone(), size.clone(), vec![]));
        match () {
            () if !item.may_be(size) || new.mass_center(0).is_nan() => Some("turn"),
            () if axes().any(|k| {
                low[k].min(sides[k] - low[k] - size[k]) + slack(k) + container.overhang_on(k) < self.wall_gap[k]
            }) =>
            {
                Some("wall")
            }
            () if container.is_round && beyond_round_wall().max((sides[0] - sides[1]).abs()) > slack(0) => Some("wall"),
            () if others.iter().any(|other| self.class_gap(*i, other.0).is_infinite()) => Some("segregation"),
            () if axes().any(|k| item.at[k].is_some_and(|at| (at - low[k]).abs() > slack(k))) => Some("fixed"),
            () if container
                .door
                .iter()
                .flatten()
                .zip(&size[1..])
                .any(|(opening, edge)| *edge > opening * (1.0 + 1e-9)) =>
            {
                Some("door")
            }
            () if zones().any(|zone| is_near(&zone, &|k| self.wall_gap[k])) => Some("zone"),
            () if others.iter().any(|other| is_near(other, &|k| gap(other.0, k))) => Some("pair"),
            () if others.iter().any(is_in_the_way) => Some("stop"),
            () => None,
        }
    }

    /// What is wrong with a whole load whose boxes do not clash. Without `steps`, every order is tried.
    pub fn load_fault(
        &self,
        container: &Container,
        sides: &[f64],
        load: &[Placed],
        steps: Option<&[u32]>,
    ) -> Option<&'static str> {
        let (up, slack) = (self.dim() - 1, |k: usize| 2e-9 * sides[k]);
        let weight: f64 = load.iter().map(|placed| self.items[placed.0].weight).sum();
        let moment = |k: usize| load.iter().map(|own| self.items[own.0].weight * own.mass_center(k)).sum::<f64>();
        let is_off =
            |k: usize| (moment(k) / weight - sides[k] / 2.0 - self.target[k]).abs() > self.tolerance[k] + slack(k);
        if weight > container.payload * (1.0 + 1e-9) {
            return Some("payload");
        } else if container.max_boxes.is_some_and(|most| load.len() > most) {
            return Some("max_boxes");
        } else if (0..=up).any(is_off) {
            return Some("balance");
        } else if vehicle::is_overloaded(self, container, load) {
            return Some("axle");
        } else if let Some(fault) = self.terms_fault(container, sides, load) {
            return Some(fault);
        }
        let deck = Placed(usize::MAX, vec![0.0; up + 1], sides.to_vec(), vec![]);
        let mut from_top: Vec<&Placed> = load.iter().filter(|_| self.support > 0.0).collect();
        from_top.sort_by(|a, b| b.1[up].total_cmp(&a.1[up]));
        let (mut rests, mut carried) = (Vec::new(), vec![0.0; self.items.len()]);
        let error = if self.has_round() { AREA_ERROR } else { 0.0 };
        for upper @ Placed(i, low, ..) in from_top {
            let contact = |lower: &Placed| {
                let touches = (low[up] - self.gap[up] - lower.1[up] - lower.2[up]).abs() <= slack(up)
                    && (0..up).all(|k| upper.shared(lower, k) > slack(k))
                    && self.planar_distance(upper, lower).is_none_or(|distance| distance < -slack(0));
                if touches { self.share_over(upper, lower) } else { 0.0 }
            };
            let (area, passed): (f64, _) = (load.iter().map(contact).sum(), carried[*i] + self.items[*i].weight);
            if carried[*i] > self.items[*i].max_load + 1e-8 * carried[*i] + error * weight {
                return Some("load");
            } else if low[up] <= self.wall_gap[up] + slack(up) {
                if self.share_over(upper, &deck) < self.support - 2e-6 - error {
                    return Some("deck");
                }
                continue;
            } else if !self.is_held(*i) && area < self.support - 2e-6 - error {
                return Some("support");
            }
            for lower in load.iter().filter(|lower| contact(lower) > 0.0) {
                carried[lower.0] += passed * contact(lower) / area;
                rests.push([lower, upper]);
            }
        }
        if let Some(fault) = self.stacking_fault(container, &rests) {
            return Some(fault);
        }
        let is_aboard = |own: &&Placed| self.items[own.0].terms.is_aboard;
        let in_order = |order: &[&Placed]| {
            let step = |own: &Placed| order.iter().position(|other| other.0 == own.0);
            match () {
                () if rests.iter().any(|[lower, upper]| step(lower) > step(upper)) => Some("step"),
                () if statics::tips(self, order, &rests, &deck) => Some("equilibrium"),
                () if container.door.is_some() && order.iter().skip_while(|own| is_aboard(own)).any(is_aboard) => {
                    Some("aboard")
                }
                () => vehicle::order_fault(container, sides, order),
            }
        };
        let mut order = Vec::from_iter(load);
        match steps {
            _ if self.support == 0.0 => None,
            Some(steps) => {
                order.sort_by_key(|own| steps[own.0]);
                in_order(&order)
            }
            None => (!in_any_order(&mut order, 0, &|order| in_order(order).is_none())).then_some("no order"),
        }
    }

    pub fn load_of(&self, packing: &Packing, number: usize) -> Vec<Placed> {
        let (dim, sides) = (self.dim(), &packing.sides()[number * self.dim()..]);
        let placed = |i: usize| {
            let (center, size) = (&packing.centers()[i * dim..], packing.sizes()[i * dim..][..dim].to_vec());
            let turned = packing
                .turns()
                .map(|turns| self.items[i].turned(&turns[i * dim..][..dim]).filter(|own| own[0] == size));
            // A turn that the box may not take leaves it no offset to speak of.
            let offset = turned.map_or(vec![], |turned| turned.map_or(vec![f64::NAN], |[_, offset]| offset));
            Placed(i, (0..dim).map(|k| center[k] + (sides[k] - size[k]) / 2.0).collect(), size, offset)
        };
        (0..self.items.len()).filter(|&i| packing.container_of(i) == Some(number)).map(placed).collect()
    }

    pub fn fault(&self, packing: &Packing) -> Option<&'static str> {
        let (dim, types) = (self.dim(), packing.container_types());
        if (0..self.items.len()).any(|i| packing.container_of(i).is_none() && self.must_go_in(i)) {
            return Some("left out");
        }
        types.iter().zip(packing.sides().chunks(dim)).enumerate().find_map(|(number, (&of, sides))| {
            let (container, load) = (&self.containers[of], self.load_of(packing, number));
            let is_free = self.objective == Objective::Volume;
            let is_listed = sides.iter().zip(&container.sides).all(|(a, b)| a == b || (is_free && a < b));
            if !is_listed
                || load.is_empty()
                || container.count.is_some_and(|n| types.iter().filter(|&&t| t == of).count() > n)
            {
                return Some("container");
            }
            let clash = (0..load.len()).find_map(|at| self.clash(container, sides, &load[..at], &load[at]));
            clash.or_else(|| self.load_fault(container, sides, &load, packing.steps()))
        })
    }
}
