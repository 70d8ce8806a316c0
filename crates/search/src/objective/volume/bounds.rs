//! Lower bounds on the sides and the volume, and the plain reasons why no packing exists.

use crate::canonical::CanonicalOrder;
use crate::capabilities::CAPACITY_BOUNDS;
use crate::model::{MAX_DIM, Model, PerAxis, ROUNDING, Rules};
use crate::objective::capacity::{self, Limits};
use crate::rule::apart;

/// What holds for every packing of a problem.
#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    pub sides: PerAxis<f64>,
    /// Infinite if no packing exists.
    pub volume: f64,
}

impl Bounds {
    pub fn of(model: &Model) -> Self {
        let mut sides = model.min_sides;
        if !CAPACITY_BOUNDS.holds(Rules::of(model)) {
            return Self { sides, volume: 0.0 };
        }
        for i in 0..model.count() {
            let (size, wall_gap) = (model.size(i), model.wall_gap(i));
            for (k, side) in sides.iter_mut().enumerate().take(model.dim) {
                let before = model.fixed(i, k).map_or(0.0, |at| at - wall_gap[k]);
                let needed = model.orientations(i).shortest_edge(size, k) + 2.0 * wall_gap[k] + before;
                *side = side.max(needed.min(model.max_sides[k]));
            }
        }
        model.keep_aspect(&mut sides[..model.dim]);
        let content = Content::of(model);
        let is_hopeless =
            misfit(model).is_some() || overflow(model, |i| i).is_some() || too_slender(model, &sides).is_some();
        let volume = match is_hopeless {
            true => f64::INFINITY,
            false => content.least_volume(model, &sides).max(longest_edges_volume(model, &sides)),
        };
        Self { sides, volume }
    }
}

fn limits(model: &Model) -> (Limits, String) {
    let place = format!("the greatest sides {:?}", &model.max_sides[..model.dim]);
    let number = Some(model.container_number);
    (Limits { number, sides: model.max_sides, door: model.vehicle.door, resources: model.limits }, place)
}

/// `least` are sides that the boxes and the aspect need.
fn too_slender(model: &Model, least: &PerAxis<f64>) -> Option<String> {
    let k = (0..model.dim).find(|&k| least[k] > model.max_sides[k] * (1.0 + 100.0 * ROUNDING))?;
    let (aspect, most) = (model.max_aspect, model.max_sides[k]);
    Some(format!("the max_aspect of {aspect} needs a side of {} on axis {k}, but the greatest is {most}", least[k]))
}

fn misfit(model: &Model) -> Option<String> {
    let (limits, place) = limits(model);
    capacity::misfit(model, &[limits], &place)
}

fn overflow(model: &Model, number: impl Fn(usize) -> usize) -> Option<String> {
    let (limits, place) = limits(model);
    let clash = apart::clash(model).map(|pair| apart::describe(model, pair, &number));
    clash
        .or_else(|| Content::of(model).overflow(model))
        .or_else(|| capacity::overflow(model, (&limits, 1), &place, number))
}

/// Whether a box or the sum of their volumes rules a packing out. It is much quicker than [`Bounds::of`].
pub(crate) fn is_plainly_infeasible(model: &Model) -> bool {
    CAPACITY_BOUNDS.holds(Rules::of(model))
        && (misfit(model).is_some() || Content::of(model).overflow(model).is_some() || apart::clash(model).is_some())
}

/// Why no packing exists, once that is proved.
pub(crate) fn obstacle(model: &Model) -> String {
    let (order, sorted) = CanonicalOrder::of(model);
    let reason = misfit(model).or_else(|| too_slender(model, &Bounds::of(model).sides));
    let reason = reason.or_else(|| overflow(&sorted, |i| order.input_number(i)));
    reason.unwrap_or_else(|| format!("an exhaustive search shows that no arrangement fits {}", limits(model).1))
}

fn sorted(values: &[f64]) -> PerAxis<f64> {
    let mut copy = [0.0; MAX_DIM];
    copy[..values.len()].copy_from_slice(values);
    copy[..values.len()].sort_unstable_by(f64::total_cmp);
    copy
}

/// Among the axes that boxes turn on, the n-th shortest side is at least every box's n-th shortest edge.
fn longest_edges_volume(model: &Model, sides: &PerAxis<f64>) -> f64 {
    let turning = (0..model.count()).map(|i| model.orientations(i).turning_axes()).max().unwrap_or(1);
    let mut ranked = sorted(&sides[..turning]);
    for i in 0..model.count() {
        let wall_gap = sorted(&model.wall_gap(i)[..turning])[0];
        for (side, edge) in ranked.iter_mut().zip(sorted(&model.size(i)[..turning])) {
            *side = side.max(edge + 2.0 * wall_gap);
        }
    }
    ranked[..turning].iter().chain(&sides[turning..model.dim]).product()
}

/// Grown on every face by half their narrowest gap, the boxes are still disjoint, and lie in a
/// container whose sides are longer by `margin`, which may be negative.
struct Content {
    volume: f64,
    margin: f64,
}

impl Content {
    fn of(model: &Model) -> Self {
        let mut content = Self { volume: 0.0, margin: f64::NEG_INFINITY };
        for i in 0..model.count() {
            let gaps = (0..model.dim).map(|k| model.gaps.range_of(i, model.count(), k).0);
            let gap = if model.count() == 1 { 0.0 } else { gaps.fold(f64::INFINITY, f64::min) };
            content.volume += model.size(i).iter().map(|edge| edge + gap).product::<f64>();
            content.margin = content.margin.max(gap - 2.0 * sorted(model.wall_gap(i))[0]);
        }
        content
    }

    fn room(&self, sides: &[f64]) -> f64 {
        // Adding a negative margin can cancel all of a side's digits, so the side is rounded up first.
        sides.iter().map(|side| side * (1.0 + 4.0 * f64::EPSILON) + self.margin).product()
    }

    fn overflow(&self, model: &Model) -> Option<String> {
        let longest = model.max_aspect * model.max_sides[..model.dim].iter().copied().fold(f64::INFINITY, f64::min);
        let limits = &Vec::from_iter(model.max_sides[..model.dim].iter().map(|side| side.min(longest)));
        let room = self.room(limits);
        (self.volume > room * (1.0 + 100.0 * ROUNDING)).then(|| {
            format!(
                "the boxes with their gaps have a volume of {}, but the greatest sides {limits:?} hold only {room}",
                self.volume
            )
        })
    }

    /// The least product of sides, from `least` to their limits, that have room for the content.
    fn least_volume(&self, model: &Model, least: &PerAxis<f64>) -> f64 {
        let (least, most) = (&least[..model.dim], &model.max_sides[..model.dim]);
        if self.room(least) >= self.volume {
            least.iter().product()
        } else if self.margin == 0.0 {
            self.volume
        } else if self.margin < 0.0 {
            self.volume_of_even_sides(least, most)
        } else {
            self.volume_of_extreme_sides(least, most)
        }
    }

    /// Where the walls cost room, the best container is as near a cube as the limits allow.
    fn volume_of_even_sides(&self, least: &[f64], most: &[f64]) -> f64 {
        let sides = |level: f64| least.iter().zip(most).map(|(&low, &high)| level.clamp(low, high)).collect::<Vec<_>>();
        let (mut low, mut high) = (1e-40_f64, 1e300_f64);
        for _ in 0..80 {
            let middle = low.sqrt() * high.sqrt();
            *if self.room(&sides(middle)) < self.volume { &mut low } else { &mut high } = middle;
        }
        sides(low).iter().product()
    }

    /// Where the walls save gaps, all sides of the best container but one are at a limit.
    fn volume_of_extreme_sides(&self, least: &[f64], most: &[f64]) -> f64 {
        let mut best = f64::INFINITY;
        for (free, at_most) in (0..least.len()).flat_map(|k| (0..1_usize << least.len()).map(move |set| (k, set))) {
            let side = |k: usize| if at_most >> k & 1 == 1 { most[k] } else { least[k] };
            let others: Vec<f64> = (0..least.len()).filter(|&k| k != free).map(side).collect();
            let needed = self.volume / self.room(&others) * (1.0 - ROUNDING) - self.margin;
            if needed <= most[free] * (1.0 + 100.0 * ROUNDING) + 100.0 * ROUNDING * self.margin {
                best = best.min(needed.max(least[free]) * others.iter().product::<f64>());
            }
        }
        if best.is_finite() { best } else { least.iter().product() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Problem, Turns};

    fn cubes(count: usize) -> Problem {
        Problem::new(3, &vec![1.0; 3 * count]).unwrap()
    }

    fn assert_bound(problem: &Problem, expected: f64) {
        let bound = Bounds::of(&problem.model().unwrap()).volume;
        assert!((bound / expected - 1.0).abs() < 1e-9, "{bound} is not {expected}");
    }

    #[test]
    fn wall_gaps_favour_a_cube_and_pair_gaps_a_row() {
        let mut problem = cubes(8);
        assert_bound(&problem, 8.0);
        problem.set_gap(1.0).unwrap();
        assert_bound(&problem, 15.0);
        problem.set_wall_gaps(&[1.0; 8]).unwrap();
        assert_bound(&problem, 125.0);
    }

    #[test]
    fn a_rod_and_a_plate_need_both_their_long_edges() {
        let mut problem = Problem::new(3, &[10.0, 1.0, 1.0, 1.0, 4.0, 4.0]).unwrap();
        assert_bound(&problem, 160.0);
        problem.set_turns(&[Turns::Any; 2]).unwrap();
        assert_bound(&problem, 40.0);
    }

    #[test]
    fn an_obstacle_names_the_box_or_the_volume() {
        let mut problem = Problem::new(2, &[1.0, 1.0, 3.0, 1.0]).unwrap();
        problem.set_side_limits(&[0.0; 2], &[2.0, 3.0]).unwrap();
        assert!(
            obstacle(&problem.model().unwrap()).starts_with("box 1,")
                && obstacle(&problem.model().unwrap()).ends_with("turn freely")
        );
        problem.set_turns(&[Turns::Any; 2]).unwrap();
        assert!(Bounds::of(&problem.model().unwrap()).volume.is_finite());
        problem.set_side_limits(&[0.0; 2], &[1.0, 3.0]).unwrap();
        assert!(obstacle(&problem.model().unwrap()).contains("a volume of 4"));
    }
}
