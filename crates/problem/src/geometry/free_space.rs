//! The largest empty cuboid over a load, from a map of its heights.

use crate::model::{Arrangement, SLACK, Shape, Zone};

/// The most cells of the map along each of the floor's first two axes. With more faces, some are skipped.
const MOST_CELLS: [usize; 2] = [256, 64];

/// Per axis, the low and the high face; the last is the vertical. A floor with fewer axes has unit ones.
type Solid = [[f64; 2]; 3];

fn cuts(solids: &[Solid], k: usize, side: f64) -> Vec<f64> {
    let mut cuts: Vec<f64> = solids.iter().flat_map(|solid| solid[k]).map(|face| face.clamp(0.0, side)).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|later, earlier| *later - *earlier <= SLACK * side);
    // The outermost faces always stay, since most free spaces lie beside the whole load.
    let (stride, last) = (cuts.len().div_ceil(MOST_CELLS[k]).max(1), cuts.last().copied());
    let mut cuts: Vec<f64> =
        [0.0].into_iter().chain(cuts.into_iter().step_by(stride)).chain(last).chain([side]).collect();
    cuts.dedup_by(|later, earlier| *later - *earlier <= SLACK * side);
    cuts
}

/// The low corner and the size of the largest one that reaches up to the roof, and spans the floor's axes past the
/// second. In a cylinder, it lies within the inscribed square.
pub(crate) fn largest_free_space(places: &Arrangement, zones: &[Zone], shape: Shape) -> [Vec<f64>; 2] {
    let (dim, up) = (places.sides.len(), places.sides.len() - 1);
    let axes = [(up > 0).then_some(0), (up > 1).then_some(1), Some(up)];
    let solid = |span: &dyn Fn(usize) -> [f64; 2]| axes.map(|axis| axis.map_or([0.0, 1.0], span));
    let boxes = (0..places.centers.len() / dim).map(|i| solid(&|k| [places.low(i, k), places.high(i, k)]));
    let mut solids: Vec<Solid> =
        boxes.chain(zones.iter().map(|zone| solid(&|k| [zone.low[k], zone.high[k]]))).collect();
    for k in (0..2).filter(|_| shape.is_round()) {
        let (side, rim) = (places.sides[k], places.sides[k] * (1.0 - std::f64::consts::FRAC_1_SQRT_2) / 2.0);
        let strips = [[0.0, rim], [side - rim, side]].into_iter().take(if k == up { 1 } else { 2 });
        solids.extend(strips.map(|strip| solid(&|axis| if axis == k { strip } else { [0.0, places.sides[axis]] })));
    }
    let sides = solid(&|k| [0.0, places.sides[k]]).map(|span| span[1]);
    let cuts = [0, 1].map(|k| cuts(&solids, k, sides[k]));
    // In 2D, the square's roof is lower than the circle's.
    let roof = if shape.is_round() && dim == 2 { (1.0 + std::f64::consts::FRAC_1_SQRT_2) / 2.0 } else { 1.0 };
    let sides = [sides[0], sides[1], roof * sides[2]];
    let mut heights = vec![vec![0.0_f64; cuts[0].len() - 1]; cuts[1].len() - 1];
    for solid in &solids {
        let cells = |k: usize| {
            let slack = SLACK * sides[k];
            let end = cuts[k].partition_point(|&cut| cut < solid[k][1] - slack).min(cuts[k].len() - 1);
            (cuts[k].partition_point(|&cut| cut <= solid[k][0] + slack).max(1) - 1).min(end)..end
        };
        let along = cells(0);
        for height in heights[cells(1)].iter_mut().flat_map(|row| &mut row[along.clone()]) {
            *height = height.max(solid[2][1].min(sides[2]));
        }
    }
    let (mut most, mut best) = (0.0, [[0.0; 2]; 3]);
    for first in 0..heights.len() {
        let mut highest = heights[first].clone();
        for last in first..heights.len() {
            highest.iter_mut().zip(&heights[last]).for_each(|(highest, height)| *highest = highest.max(*height));
            // The largest rectangle of a histogram: each open run is its first cell and its height.
            let mut runs: Vec<(usize, f64)> = Vec::new();
            for (cell, &height) in highest.iter().chain(&[f64::INFINITY]).enumerate() {
                let mut from = cell;
                while let Some((start, floor)) = runs.pop_if(|run| run.1 <= height) {
                    let space =
                        [[cuts[0][start], cuts[0][cell]], [cuts[1][first], cuts[1][last + 1]], [floor, sides[2]]];
                    let volume: f64 = space.iter().map(|[low, high]| high - low).product();
                    if volume > most && sides[2] - floor > SLACK * sides[2] {
                        (most, best) = (volume, space);
                    }
                    from = start;
                }
                runs.push((from, height));
            }
        }
    }
    let span = |k: usize| axes.iter().position(|&axis| axis == Some(k)).map_or([0.0, places.sides[k]], |at| best[at]);
    [(0..dim).map(|k| span(k)[0]).collect(), (0..dim).map(|k| span(k)[1] - span(k)[0]).collect()]
}
