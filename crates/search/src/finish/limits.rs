//! Where the walls, the fixed places, the mounts and the keep-out zones let each box be, on one axis.

use super::longest_path::Paths;

/// Per box, from the low wall.
pub(super) struct Limits {
    /// The least place of its low face.
    pub lows: Vec<f64>,
    /// The greatest place of its high face, whatever the side. Infinite if it has none.
    pub highs: Vec<f64>,
    /// The least distance of its high face from the high wall.
    pub walls: Vec<f64>,
}

impl Limits {
    /// A box that is mounted on the high wall is held there only if the `side` is given. The boxes leave `inset` of
    /// their overhang unused.
    pub fn of(paths: &Paths<'_>, axis: usize, side: Option<f64>, inset: f64) -> Self {
        let model = paths.model;
        let mut lows: Vec<f64> = (0..model.count()).map(|i| model.wall_gap(i)[axis] + inset).collect();
        let (mut highs, mut walls) = (vec![f64::INFINITY; model.count()], lows.clone());
        for i in 0..model.count() {
            let (edge, gap) = (2.0 * paths.half(i, axis), model.stated_wall_gap(i, axis));
            let on_wall =
                paths.wall_of(i, axis).and_then(|is_high| if is_high { Some(side? - gap - edge) } else { Some(gap) });
            if let Some(at) = model.fixed(i, axis).or(on_wall) {
                walls[i] = model.wall_gap(i)[axis];
                (lows[i], highs[i]) = (walls[i].max(at), at + edge);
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
        Self { lows, highs, walls }
    }
}
