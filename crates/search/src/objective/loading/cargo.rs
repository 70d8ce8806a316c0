//! The problem as this search sees it: so many boxes of each item, and so many containers of each type.

use super::choice;
use super::score_scale::ScoreScale;
use crate::grid::{Grid, ItemType};
use crate::model::{ContainerType, MAX_DIM, Model, Objective, Resources, Rule};
use crate::objective::capacity::Limits;
use crate::params::Tuning;
use crate::params::loading::FIRST_SPREAD;

/// As a share of the greatest, the worth of a box that has none, so that it still goes in where there is room.
const LEAST_WORTH: f64 = 1e-13;

/// One type of container.
pub(super) struct CargoContainer {
    pub limits: Limits,
    /// On the grid.
    pub sides: Vec<f32>,
    pub room: f64,
    /// With the score scale's tie-break.
    pub cost: f64,
    pub count: u32,
}

pub(super) struct Cargo {
    /// In the canonical order.
    pub model: Model,
    pub grid: Grid,
    pub score_scale: ScoreScale,
    pub containers: Vec<CargoContainer>,
    /// Per item, what is lost when one of its boxes is left out. The greatest is 1.
    pub worths: Vec<f64>,
    /// Under `value`, how many boxes must go in.
    pub required: usize,
}

/// The `prices` of the items of `grid`, with each box that `is_first` dearer than all others of `counts` together.
pub(super) fn raised(grid: &Grid, counts: &[u32], prices: &[f64], is_first: impl Fn(usize) -> bool) -> Vec<f64> {
    let items = || grid.types.iter().zip(counts).zip(prices).map(|((item, &count), &price)| (item, count, price));
    let others: f64 =
        items().filter(|own| !is_first(own.0.example)).map(|(_, count, price)| f64::from(count) * price).sum();
    let largest = items().filter(|own| is_first(own.0.example)).map(|own| own.0.volume).fold(0.0, f32::max);
    let rise = |item: &ItemType| {
        if is_first(item.example) { others * f64::from(1.0 + FIRST_SPREAD * item.volume / largest) } else { 0.0 }
    };
    items().map(|(item, _, price)| price + rise(item)).collect()
}

impl Cargo {
    pub fn new(model: Model, tuning: Tuning) -> Self {
        let (grid, score_scale) = (Grid::new(&model, &[0.0; MAX_DIM], tuning), ScoreScale::of(&model));
        let container = |(number, listed): (usize, &ContainerType)| {
            let sides: Vec<f32> =
                (0..model.dim).map(|k| grid.listed_side(k, model.outer_side(listed, k)).max(0.0)).collect();
            CargoContainer {
                limits: Limits::of(&model, listed),
                room: sides.iter().map(|&side| f64::from(side)).product(),
                sides,
                cost: score_scale.cost(&model, number),
                count: listed.count.min(model.count()) as u32,
            }
        };
        let containers = model.containers.iter().enumerate().map(container).collect();
        let is_value = model.objective == Objective::Value;
        let worth = |item: &ItemType| if is_value { model.value(item.example) } else { f64::from(item.volume) };
        let greatest = grid.types.iter().map(worth).fold(f64::MIN_POSITIVE, f64::max);
        let least = if is_value { LEAST_WORTH } else { 1e3 * LEAST_WORTH };
        let worths = grid.types.iter().map(|item| (worth(item) / greatest).max(least)).collect();
        let required = (0..model.count()).filter(|&i| is_value && model.is_required(i)).count();
        let mut cargo = Self { model, grid, score_scale, containers, worths, required };
        cargo.worths = raised(&cargo.grid, &cargo.counts(), &cargo.worths, |i| cargo.goes_first(i));
        let greatest = cargo.worths.iter().copied().fold(1.0, f64::max);
        cargo.worths.iter_mut().for_each(|worth| *worth /= greatest);
        cargo
    }

    /// Whether box `i` must go in where others have a choice: it is required, or has only one type of container.
    pub fn goes_first(&self, i: usize) -> bool {
        let own = self.model.handling(i);
        match self.is_value() {
            true => own.is_required || choice::applies(self.grid.rules) && self.model.is_wholly_fixed(i),
            false => self.grid.rules.has(Rule::In) && own.container.is_some(),
        }
    }

    /// Whether boxes may be left out.
    pub fn is_value(&self) -> bool {
        self.model.objective == Objective::Value
    }

    pub fn counts(&self) -> Vec<u32> {
        self.grid.types.iter().map(|item| item.boxes.len() as u32).collect()
    }

    /// Per type, the containers that there are.
    pub fn fleet(&self) -> Vec<u32> {
        self.containers.iter().map(|container| container.count).collect()
    }

    /// The volume of so many boxes of each item of `grid`, and what they use.
    pub fn amounts(&self, grid: &Grid, counts: &[u32]) -> (f64, Resources) {
        let (mut volume, mut weight) = (0.0, 0.0);
        for (item, &count) in grid.types.iter().zip(counts) {
            volume += f64::from(item.volume) * f64::from(count);
            weight += self.model.weight(item.example) * f64::from(count);
        }
        (volume, Resources::used(weight, counts.iter().sum::<u32>() as usize))
    }

    /// The `grid` with the axles' limits as a balance, which keeps them for any load of up to this `weight` with all
    /// aboard. `None` if they cannot be passed.
    pub fn with_axles(&self, grid: &Grid, container: usize, weight: f64) -> Option<Grid> {
        let ContainerType { sides, vehicle, .. } = &self.model.containers[container];
        let [low, high] = vehicle.axles.filter(|_| weight > 0.0)?.window(weight);
        (low > 0.0 || high < sides[0])
            .then(|| grid.centered([low, high].map(|end| end.clamp(0.0, sides[0]) - sides[0] / 2.0)))
    }

    /// The type of the one container, if there is no other.
    pub fn only_container(&self) -> Option<usize> {
        let mut listed = self.model.containers.iter().enumerate().filter(|(_, container)| container.count > 0);
        listed.next().filter(|(_, only)| only.count == 1 && listed.next().is_none()).map(|(number, _)| number)
    }

    /// The problem of all boxes in one container of this type.
    pub fn all_in(&self, container: usize) -> Model {
        self.model.in_container(&(0..self.model.count()).collect::<Vec<_>>(), container)
    }

    /// A grid of some of the boxes. `stock` has items in ascending order, each with a count.
    pub fn grid_of(&self, stock: &[(u32, u32)]) -> Grid {
        let mut end = 0;
        let recount = |&(item, count): &(u32, u32)| {
            end += count as usize;
            ItemType { boxes: end - count as usize..end, ..self.grid.types[item as usize] }
        };
        self.grid.with_types(stock.iter().map(recount).collect())
    }
}
