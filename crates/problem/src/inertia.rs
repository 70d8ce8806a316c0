//! How the weight of a layout is spread about its centre of gravity.

use serde::Serialize;

use crate::base::error::Result;
use crate::geometry::Rotation;
use crate::model::{Packing, Problem};
use crate::spec::Item;

/// About axes through the centre of gravity, in the problem's weight times its length squared.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Inertia {
    /// About each axis.
    pub moments: Vec<f64>,
    /// The sums of weight times two coordinates: xy, xz and yz. The tensor holds them with a minus sign.
    pub products: Vec<f64>,
}

/// Where the mass of a box lies whose middle is at `center`, and which has this `turn`.
pub fn center_of_mass(item: &Item, center: &[f64], turn: &[i8]) -> Vec<f64> {
    let offset = |k: usize| item.center_of_mass.as_ref().map_or(0.0, |given| Rotation::of(turn).along(k, given));
    (0..center.len()).map(|k| center[k] + offset(k)).collect()
}

/// That of all boxes, in one container. About its own centre of mass, each counts as a solid of even density.
pub fn inertia(problem: &Problem, packing: &Packing) -> Result<Inertia> {
    let (spec, dim) = (&problem.0, problem.dim());
    let (turns, gravity) = (packing.turns_in(problem)?, packing.center_of_gravity(problem)?);
    let mut sums = vec![vec![0.0; dim]; dim];
    for (i, item) in spec.boxes().enumerate() {
        let (weight, own) = (item.weight_or_volume(), i * dim..(i + 1) * dim);
        let at = center_of_mass(item, &packing.centers()[own.clone()], &turns[own.clone()]);
        for (a, edge) in packing.sizes()[own].iter().enumerate() {
            sums[a][a] += weight * edge * edge / if a < 2 && item.shape.is_round() { 16.0 } else { 12.0 };
            (a..dim).for_each(|b| sums[a][b] += weight * (at[a] - gravity[a]) * (at[b] - gravity[b]));
        }
    }
    let moments = Vec::from_iter((0..dim).map(|k| (0..dim).filter(|&a| a != k).map(|a| sums[a][a]).sum::<f64>()));
    // A symmetric layout should show 0, and not the noise of its sums.
    let noise = 1e-12 * moments.iter().sum::<f64>();
    let products = (0..dim).flat_map(|a| sums[a][a + 1..].iter().map(|&sum| if sum.abs() < noise { 0.0 } else { sum }));
    Ok(Inertia { products: products.collect(), moments })
}
