//! Whether one solid hides another, where one of them is a cylinder and their bounding boxes may overlap.

use boxpack_problem::geometry::round::Footprint;

use super::Corners;

/// Whether a line of sight meets the solid `far` before the solid `near`, on its way to the `eye`. Each is a bounding
/// box, and whether it is round. They are taken `margin` smaller, since solids that touch may overlap by rounding.
pub fn is_behind(far: (&Corners, bool), near: (&Corners, bool), eye: [f64; 3], margin: f64) -> bool {
    let [own, other] = [far, near].map(|([low, high], is_round)| {
        Footprint::new(&[0, 1].map(|k| (low[k] + high[k]) / 2.0), &[0, 1].map(|k| high[k] - low[k]), is_round)
    });
    // `far` is moved towards the eye, for as long as the two share a height.
    let first = ((near.0[0][2] - far.0[1][2] + margin) / eye[2]).max(0.0);
    let last = (near.0[1][2] - far.0[0][2] - margin) / eye[2];
    let distance =
        |moved: f64| Footprint { center: [0, 1].map(|k| own.center[k] + moved * eye[k]), ..own }.distance(&other);
    // If they meet at all, they do so at an end of that way, abreast of a corner, or at a flat side.
    let apart = [0, 1].map(|k| other.center[k] - own.center[k]);
    let core = [0, 1].map(|k| own.core[k] + other.core[k]);
    let abreast = |[x, y]: [f64; 2]| {
        ((apart[0] + x * core[0]) * eye[0] + (apart[1] + y * core[1]) * eye[1]) / (eye[0] * eye[0] + eye[1] * eye[1])
    };
    let entering = [0, 1].map(|k| (apart[k] - core[k]) / eye[k]);
    let moves = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]].map(abreast).into_iter().chain(entering);
    first < last && moves.chain([first, last]).any(|moved| distance(moved.clamp(first, last)) < -margin)
}
