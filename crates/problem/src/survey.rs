//! What a load planner checks in each container.

use serde::Serialize;

use crate::base::error::Result;
use crate::geometry::Scene;
use crate::geometry::contacts::Contacts;
use crate::geometry::free_space::largest_free_space;
use crate::model::{Load, Packing, Problem};
use crate::rule::{door, loading_order};

/// The figures of one container's load, in the problem's units.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Survey {
    /// From the back wall to the face of the cargo that is nearest to the door.
    pub loading_length: f64,
    /// The most weight that stands on one metre of the floor's length. `None` if the problem has no unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heaviest_metre: Option<f64>,
    /// The farthest that a box is set down behind the face of an earlier one in its lane. `None` without support.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reach: Option<f64>,
    /// The low corner and the size of the largest empty cuboid that reaches up to the roof.
    pub free_at: Vec<f64>,
    /// See `free_at`.
    pub free_size: Vec<f64>,
    /// With all aboard, and after each stop that leaves cargo. Empty without axles.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub axles: Vec<AxleLoads>,
}

/// The cargo's weight on the two axles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AxleLoads {
    /// 0 with all aboard.
    pub after_stop: u32,
    /// The axle nearer to the back wall comes first.
    pub loads: [f64; 2],
    /// Their limits.
    pub max: [f64; 2],
}

/// One for each container. `metre` is that length in the problem's unit.
pub fn survey(problem: &Problem, packing: &Packing, metre: Option<f64>) -> Result<Vec<Survey>> {
    let (whole, bearings) = (packing.model_of(problem)?, packing.bearings(problem)?);
    let of_load = |load: &Load| {
        let (model, places, boxes) = (load.model(&whole), &load.places, 0..load.boxes.len());
        let scene = Scene::new(&model, places, &load.boxes);
        let contacts = Contacts::of(&scene);
        let lowest = boxes.clone().filter(|&i| contacts.under(i).is_empty());
        let standing =
            lowest.map(|i| ([places.low(i, 0), places.high(i, 0)], model.weight(i) + bearings[load.boxes[i]].load));
        let steps = match packing.steps() {
            Some(steps) => load.boxes.iter().map(|&i| steps[i]).collect(),
            None => loading_order::steps(&scene, &contacts),
        };
        let carried = || boxes.clone().map(|i| places.carried(&model, i));
        let legs = model.vehicle.axles.iter().flat_map(|axles| {
            let max = axles.0.map(|axle| axle.max);
            axles.legs(carried()).into_iter().map(move |leg| AxleLoads {
                after_stop: leg.after_stop,
                loads: leg.loads,
                max,
            })
        });
        let [free_at, free_size] = largest_free_space(places, &model.keep_out, model.shape);
        Survey {
            loading_length: boxes.clone().map(|i| places.high(i, 0)).fold(0.0, f64::max),
            heaviest_metre: metre.map(|metre| heaviest_stretch(standing, metre)),
            reach: (model.support > 0.0 && !steps.is_empty()).then(|| door::longest_reach(&scene, &steps)),
            free_at,
            free_size,
            axles: legs.collect(),
        }
    };
    Ok(packing.0.loads().iter().map(of_load).map(Survey::rounded).collect())
}

impl Survey {
    /// Without the noise of sums.
    fn rounded(mut self) -> Self {
        let lengths = self.free_at.iter_mut().chain(&mut self.free_size).chain([&mut self.loading_length]);
        let loads = self.axles.iter_mut().flat_map(|leg| &mut leg.loads).chain(&mut self.heaviest_metre);
        for value in lengths.chain(loads).chain(&mut self.reach) {
            *value = format!("{value:.9e}").parse().unwrap_or(*value);
        }
        self
    }
}

/// The most weight on any stretch of this `length`, of weights that are each spread over a span.
fn heaviest_stretch(weights: impl Iterator<Item = ([f64; 2], f64)>, length: f64) -> f64 {
    // As the stretch moves along, its weight changes its slope where one of its ends meets one of a span.
    let bends = |([low, high], weight): ([f64; 2], f64)| {
        let density = weight / (high - low).max(1e-12 * length);
        let high = high.max(low + 1e-12 * length);
        [(low - length, density), (high - length, -density), (low, -density), (high, density)]
    };
    let mut bends: Vec<(f64, f64)> = weights.flat_map(bends).collect();
    bends.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut slope, mut weight, mut most) = (0.0, 0.0_f64, 0.0_f64);
    for pair in bends.windows(2) {
        slope += pair[0].1;
        weight += slope * (pair[1].0 - pair[0].0);
        most = most.max(weight);
    }
    most
}
