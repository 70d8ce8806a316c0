//! Which box rests on which.

use super::Scene;
use super::box_tree::ROOT;
use crate::model::{Arrangement, MAX_DIM, SLACK};

/// A box that another rests on, and the share of that other's base which it touches.
pub type Contact = (usize, f64);

/// The share of the base of a box with this `center` and `size` that lies over or under box `j`.
#[inline]
pub fn footprint_share(places: &Arrangement, center: &[f64], size: &[f64], j: usize) -> f64 {
    let (dim, mut share) = (places.sides.len(), 1.0);
    for k in 0..dim - 1 {
        let (own, other) = (size[k], places.sizes[j * dim + k]);
        let shared = (own + other) / 2.0 - (center[k] - places.centers[j * dim + k]).abs();
        if shared <= SLACK * places.sides[k] {
            return 0.0;
        }
        share *= shared.min(own).min(other) / own;
    }
    share
}

/// The share of a base that lies on a deck with these `sides`, if `span` gives its faces from the deck's low corner.
pub fn deck_share(sides: &[f64], span: impl Fn(usize) -> [f64; 2]) -> f64 {
    let on_axis = |(k, side): (usize, &f64)| {
        let [low, high] = span(k);
        ((high.min(*side) - low.max(0.0)) / (high - low)).max(0.0)
    };
    sides.iter().enumerate().map(on_axis).product()
}

/// Passes `weight` to the boxes `under` it, in proportion to the areas of contact. Returns the share of the base that
/// they touch.
#[inline]
pub fn pass_down(weight: f64, under: &[Contact], loads: &mut [f64]) -> f64 {
    let touched = under.iter().fold(0.0, |sum, contact| sum + contact.1);
    under.iter().for_each(|&(j, share)| loads[j] += weight * share / touched);
    touched
}

pub struct Contacts {
    /// Box by box.
    under: Vec<Contact>,
    /// Per box, where its entries end.
    ends: Vec<usize>,
}

impl Contacts {
    /// A box rests on those that are exactly the common vertical gap under it, even if its height is fixed.
    pub fn of(scene: &Scene<'_>) -> Self {
        Self::of_boxes(scene, |_| true)
    }

    fn of_boxes(scene: &Scene<'_>, is_wanted: impl Fn(usize) -> bool) -> Self {
        let (model, up) = (scene.model, scene.model.up());
        let (mut under, mut ends, mut region) = (Vec::new(), Vec::new(), [[0.0; 2]; MAX_DIM]);
        for i in 0..model.count() {
            if !Self::is_on_floor(scene, i) && is_wanted(i) {
                let level = scene.span(i, up, model.gaps.common(up))[0];
                (0..up).for_each(|k| region[k] = scene.span(i, k, -scene.slack(k) / 2.0));
                region[up] = [level - 2.0 * scene.slack(up), level];
                scene.tree.visit_near(ROOT, &region, &mut |j| {
                    let is_level = (scene.span(j, up, 0.0)[1] - level).abs() <= scene.slack(up);
                    if is_level && scene.places.low(j, up) < scene.places.low(i, up) {
                        let share = scene.share_on(i, j);
                        under.extend((share > 0.0).then_some((j, share)));
                    }
                });
            }
            ends.push(under.len());
        }
        Self { under, ends }
    }

    /// Those that a move must keep. A box at a fixed height needs none, unless they share out a weight that is limited.
    pub fn to_keep(scene: &Scene<'_>) -> Self {
        let has_limits = (0..scene.model.count()).any(|i| scene.model.max_load(i).is_finite());
        Self::of_boxes(scene, |i| has_limits || Self::needs_support(scene, i))
    }

    pub fn is_on_floor(scene: &Scene<'_>, i: usize) -> bool {
        let up = scene.model.up();
        scene.places.low(i, up) <= scene.model.wall_gap(i)[up] + scene.slack(up)
    }

    /// Whether neither the floor, a fixed height nor a mount holds box `i`.
    pub fn needs_support(scene: &Scene<'_>, i: usize) -> bool {
        !Self::is_on_floor(scene, i) && !scene.model.is_held(i)
    }

    pub fn under(&self, i: usize) -> &[Contact] {
        &self.under[i.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[i]]
    }

    /// Every box, each before those that it rests on.
    pub(crate) fn top_down(scene: &Scene<'_>) -> Vec<usize> {
        let (mut order, up): (Vec<usize>, _) = ((0..scene.model.count()).collect(), scene.model.up());
        order.sort_by(|&i, &j| scene.places.low(j, up).total_cmp(&scene.places.low(i, up)));
        order
    }
}
