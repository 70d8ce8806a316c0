//! The order in which to paint boxes that are seen from the high end of every axis.
//!
//! Of two boxes whose outlines overlap, one is in front wherever they do. But three can hide each other in a
//! ring, so that no order is right. A box is therefore painted with the outlines cut out of those boxes that
//! came earlier although they are in front of it.

mod round;

/// A box as its low and high corners.
pub type Corners = [[f64; 3]; 2];

pub struct Stroke {
    pub index: usize,
    /// The boxes that were painted before this one and hide a part of it.
    pub cut_out: Vec<usize>,
}

/// A box in coordinates in which the line of sight is (1, 1, 1).
struct Body {
    index: usize,
    corners: Corners,
    /// The ranges of x - y, y - z and z - x, which bound the hexagon of its outline.
    outline: [[f64; 2]; 3],
    /// Weighted sums of its corners. A box lies behind another only if its first is under the other's second.
    depths: [f64; 2],
}

impl Body {
    fn is_behind(&self, other: &Self) -> bool {
        (0..3).all(|k| {
            let ([low, high], [other_low, other_high]) = (self.outline[k], other.outline[k]);
            (low < other_high) & (other_low < high) & (self.corners[0][k] < other.corners[1][k])
        })
    }
}

/// `eye` points at the viewer and is positive on every axis. `are_round` tells which of the first boxes are cylinders.
pub fn paint_order(boxes: &[Corners], are_round: &[bool], eye: [f64; 3]) -> Vec<Stroke> {
    let bodies = bodies_by_depth(boxes, eye);
    let margin = 1e-8 * boxes.iter().flatten().flatten().fold(0.0, |most: f64, at| most.max(at.abs()));
    let is_behind = |far: &Body, near: &Body| {
        far.is_behind(near) && {
            let [far, near] = [far.index, near.index].map(|at| (&boxes[at], are_round.get(at) == Some(&true)));
            !(far.1 || near.1) || round::is_behind(far, near, eye, margin)
        }
    };
    let mut is_met = vec![false; bodies.len()];
    let mut cut_outs = vec![Vec::new(); bodies.len()];
    let mut strokes = Vec::with_capacity(bodies.len());
    // A depth-first search. Each entry is a box that waits for those behind it, and how far it has looked.
    let mut waiting: Vec<(usize, usize)> = Vec::new();
    for root in 0..bodies.len() {
        if !std::mem::replace(&mut is_met[root], true) {
            waiting.push((root, root));
        }
        while let Some((at, looked)) = waiting.pop() {
            let body = &bodies[at];
            let mut candidates = (looked..bodies.len()).take_while(|&next| bodies[next].depths[0] < body.depths[1]);
            if let Some(next) = candidates.find(|&next| !is_met[next] && is_behind(&bodies[next], body)) {
                is_met[next] = true;
                waiting.extend([(at, next), (next, root)]);
                continue;
            }
            for &(later, _) in waiting.iter().filter(|entry| is_behind(&bodies[entry.0], body)) {
                cut_outs[later].push(body.index);
            }
            strokes.push(Stroke { index: body.index, cut_out: std::mem::take(&mut cut_outs[at]) });
        }
    }
    strokes
}

fn bodies_by_depth(boxes: &[Corners], eye: [f64; 3]) -> Vec<Body> {
    let per_axis = |value: &dyn Fn(usize) -> f64| [0, 1, 2].map(value);
    let reach = per_axis(&|k| boxes.iter().map(|[low, high]| low[k].abs().max(high[k].abs())).fold(0.0, f64::max));
    // Depth in units of the usual edge keeps few boxes within each other's range, even if all are thin plates.
    let weights = per_axis(&|k| eye[k] / boxes.iter().map(|[low, high]| high[k] - low[k]).sum::<f64>());
    let body = |(index, [low, high]): (usize, &Corners)| {
        // Boxes that touch may overlap by rounding.
        let margin = per_axis(&|k| (1e-8 * reach[k]).min((high[k] - low[k]) / 4.0));
        let (low, high) = (per_axis(&|k| (low[k] + margin[k]) / eye[k]), per_axis(&|k| (high[k] - margin[k]) / eye[k]));
        let outline = [(0, 1), (1, 2), (2, 0)].map(|(a, b)| [low[a] - high[b], high[a] - low[b]]);
        let depths = [low, high].map(|corner| (0..3).map(|k| weights[k] * corner[k]).sum());
        Body { index, corners: [low, high], outline, depths }
    };
    let mut bodies: Vec<Body> = boxes.iter().enumerate().map(body).collect();
    bodies.sort_by(|a, b| a.depths[0].total_cmp(&b.depths[0]));
    bodies
}

#[cfg(test)]
mod tests {
    use boxpack_problem::geometry::round::Footprint;
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    const EYE: [f64; 3] = [0.7, 0.5, 0.4];

    /// Where the line of sight through `point` leaves the box towards the viewer.
    fn hit([low, high]: &Corners, point: [f64; 3]) -> Option<f64> {
        let enters = (0..3).map(|k| (low[k] - point[k]) / EYE[k]).fold(f64::MIN, f64::max);
        let leaves = (0..3).map(|k| (high[k] - point[k]) / EYE[k]).fold(f64::MAX, f64::min);
        (enters < leaves).then_some(leaves)
    }

    /// Rods on a grid, which touch and hide each other in rings.
    fn rods(random: &mut Xoshiro256PlusPlus) -> Vec<Corners> {
        let mut boxes: Vec<Corners> = Vec::new();
        for attempt in 0..200 {
            let low = [0; 3].map(|_| f64::from(random.random_range(0..8)));
            let mut high = low.map(|start| start + 1.0);
            high[attempt % 3] += f64::from(random.random_range(0..7));
            if boxes.iter().all(|other| (0..3).any(|k| high[k] <= other[0][k] || other[1][k] <= low[k])) {
                boxes.push([low, high]);
            }
        }
        boxes
    }

    #[test]
    fn the_last_paint_on_every_point_is_the_box_that_a_ray_meets_first() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut rings = 0;
        for _ in 0..20 {
            let boxes = rods(&mut random);
            let strokes = paint_order(&boxes, &[], EYE);
            assert_eq!(strokes.len(), boxes.len());
            rings += strokes.iter().filter(|stroke| !stroke.cut_out.is_empty()).count();
            for _ in 0..2000 {
                let point = [0; 3].map(|_| random.random_range(0.0..12.0));
                let covers = |index: &usize| hit(&boxes[*index], point).is_some();
                let painted = strokes.iter().rfind(|s| covers(&s.index) && !s.cut_out.iter().any(covers));
                let hits = boxes.iter().enumerate().filter_map(|(index, corners)| Some((hit(corners, point)?, index)));
                let nearest = hits.max_by(|a, b| a.0.total_cmp(&b.0));
                assert_eq!(painted.map(|stroke| stroke.index), nearest.map(|hit| hit.1));
            }
        }
        assert!(rings > 0, "no scene had a ring");
    }

    /// The same for a cylinder in the box.
    fn hit_round([low, high]: &Corners, point: [f64; 3]) -> Option<f64> {
        let [x, y] = [0, 1].map(|k| point[k] - (low[k] + high[k]) / 2.0);
        let (square, along) = (EYE[0] * EYE[0] + EYE[1] * EYE[1], x * EYE[0] + y * EYE[1]);
        let root = (along * along - square * (x * x + y * y - (high[0] - low[0]).powi(2) / 4.0)).sqrt();
        let enters = ((-along - root) / square).max((low[2] - point[2]) / EYE[2]);
        let leaves = ((root - along) / square).min((high[2] - point[2]) / EYE[2]);
        (root > 0.0 && enters < leaves).then_some(leaves)
    }

    #[test]
    fn so_it_is_among_cylinders_whose_bounding_boxes_overlap() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
        let mut nested = 0;
        for _ in 0..10 {
            let (mut boxes, mut are_round, mut floors) = (Vec::<Corners>::new(), Vec::new(), Vec::<Footprint>::new());
            for attempt in 0..1500 {
                let (low, is_round) = ([0; 3].map(|_| random.random_range(0.0..8.0)), attempt % 3 > 0);
                let mut size = [0; 3].map(|_| random.random_range(0.5..4.0));
                size[1] = size[usize::from(!is_round)];
                let high = [0, 1, 2].map(|k| low[k] + size[k]);
                let floor = Footprint::new(&[0, 1].map(|k| low[k] + size[k] / 2.0), &size, is_round);
                let meets = |other: &Corners, k: usize| low[k] < other[1][k] && other[0][k] < high[k];
                if boxes.iter().zip(&floors).all(|(other, its)| !meets(other, 2) || floor.distance(its) >= 0.0) {
                    nested += boxes.iter().filter(|other| (0..3).all(|k| meets(other, k))).count();
                    boxes.push([low, high]);
                    are_round.push(is_round);
                    floors.push(floor);
                }
            }
            let strokes = paint_order(&boxes, &are_round, EYE);
            for _ in 0..2000 {
                let point = [0; 3].map(|_| random.random_range(0.0..12.0));
                let depth =
                    |at: usize| if are_round[at] { hit_round(&boxes[at], point) } else { hit(&boxes[at], point) };
                let covers = |at: &usize| depth(*at).is_some();
                let painted = strokes.iter().rfind(|s| covers(&s.index) && !s.cut_out.iter().any(covers));
                let nearest =
                    (0..boxes.len()).filter_map(|at| Some((depth(at)?, at))).max_by(|a, b| a.0.total_cmp(&b.0));
                assert_eq!(painted.map(|stroke| stroke.index), nearest.map(|hit| hit.1));
            }
        }
        assert!(nested > 100, "only {nested} pairs are nested");
    }
}
