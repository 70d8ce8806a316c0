//! Where the walls, the fixed places and the keep-out zones let each box be, on one axis.

use super::longest_path::Paths;

/// Per box, from the low wall.
pub(super) struct Limits {
    /// The least place of its low face.
    pub lows: Vec<f64>,
    /// The greatest place of its high face, whatever the side. Infinite if it has none.
    pub highs: Vec<f64>,
}

impl Limits {
    pub fn of(paths: &Paths<'_>, axis: usize) -> Self {
        let model = paths.model;
        let mut lows: Vec<f64> = (0..model.count()).map(|i| model.wall_gap(i)[axis]).collect();
        let mut highs = vec![f64::INFINITY; model.count()];
        for i in 0..model.count() {
            if let Some(at) = model.fixed(i, axis) {
                (lows[i], highs[i]) = (lows[i].max(at), at + 2.0 * paths.half(i, axis));
            }
            for zone in &model.keep_out {
                let (gap, center) =
                    (model.wall_gap(i), |k: usize| paths.center(i, k) + paths.sides[k].unwrap_or(0.0) / 2.0);
                let past_middle = |k: usize| center(k) - (zone.low[k] + zone.high[k]) / 2.0;
                let depth =
                    |k: usize| paths.half(i, k) + gap[k] + (zone.high[k] - zone.low[k]) / 2.0 - past_middle(k).abs();
                match paths.must_separate(axis, depth) {
                    true if past_middle(axis) > 0.0 => lows[i] = lows[i].max(zone.high[axis] + gap[axis]),
                    true => highs[i] = highs[i].min(zone.low[axis] - gap[axis]),
                    false => {}
                }
            }
        }
        Self { lows, highs }
    }
}
