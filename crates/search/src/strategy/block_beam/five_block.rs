//! The most equal rectangles in a larger one, each either way round: the five-block recursion of Morabito and Morales
//! (1998). A rectangle is one array, or is cut in two, or into four that wind round a fifth.

/// Equal rectangles in rows, from `low`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rows {
    pub low: [f32; 2],
    pub is_turned: bool,
    pub counts: [u32; 2],
}

#[derive(Clone, Copy)]
enum Cut {
    None,
    /// An axis, and a point on it.
    Straight(usize, usize),
    /// Two points on each axis.
    Winding([usize; 2], [usize; 2]),
}

/// The lengths that a part can have on one axis: the raster points of Scheithauer and Terno (1996).
struct Points {
    lengths: Vec<f32>,
    /// `rest[i][j]` is the longest point within what point `j` leaves of point `i`.
    rest: Vec<Vec<usize>>,
}

impl Points {
    /// `None` if there are more than `most`.
    fn new(side: f32, [a, b]: [f32; 2], most: usize) -> Option<Self> {
        if (side / a) * (side / b) > 8.0 * (most * most) as f32 || side / a.min(b) > most as f32 {
            return None;
        }
        let with_rows_of_b = |row: f32| (0..=((side - row) / b) as u32).map(move |count| row + count as f32 * b);
        let mut sums: Vec<f32> = (0..=(side / a) as u32).flat_map(|count| with_rows_of_b(count as f32 * a)).collect();
        sums.sort_by(f32::total_cmp);
        let within = |lengths: &[f32], length: f32| lengths.partition_point(|&other| other <= length).max(1) - 1;
        let mut lengths: Vec<f32> = sums.iter().rev().map(|sum| sums[within(&sums, side - sum)]).collect();
        lengths.insert(0, 0.0);
        lengths.dedup();
        let rests = |i: usize| (0..=i).map(|j| within(&lengths, lengths[i] - lengths[j])).collect();
        let rest = (lengths.len() <= most).then(|| (0..lengths.len()).map(rests).collect())?;
        Some(Self { lengths, rest })
    }
}

struct Table {
    edges: [f32; 2],
    points: [Points; 2],
    /// Per pair of points, the most rectangles that are known to fit, and how.
    counts: Vec<Vec<u32>>,
    cuts: Vec<Vec<Cut>>,
}

impl Table {
    fn size(&self, [i, j]: [usize; 2]) -> [f32; 2] {
        [self.points[0].lengths[i], self.points[1].lengths[j]]
    }

    fn best_rows(&self, low: [f32; 2], part: [usize; 2]) -> Rows {
        let rows = |turn: usize| {
            let counts = [0, 1].map(|k| (self.size(part)[k] / self.edges[k ^ turn]) as u32);
            Rows { low, is_turned: turn == 1, counts }
        };
        std::cmp::max_by_key(rows(1), rows(0), |rows| rows.counts[0] * rows.counts[1])
    }

    /// Whether there is no area for one more.
    fn is_full(&self, [i, j]: [usize; 2]) -> bool {
        let area = |[a, b]: [f32; 2]| f64::from(a) * f64::from(b);
        f64::from(self.counts[i][j] + 1) * area(self.edges) > area(self.size([i, j]))
    }

    /// The parts that a cut makes, each after the points of its low corner.
    fn parts(&self, [i, j]: [usize; 2], cut: Cut) -> Vec<[[usize; 2]; 2]> {
        let [x, y] = [&self.points[0].rest, &self.points[1].rest];
        match cut {
            Cut::None => Vec::new(),
            Cut::Straight(0, at) => vec![[[0, 0], [at, j]], [[at, 0], [x[i][at], j]]],
            Cut::Straight(_, at) => vec![[[0, 0], [i, at]], [[0, at], [i, y[j][at]]]],
            Cut::Winding([x1, x2], [y1, y2]) => vec![
                [[0, 0], [x2, y1]],
                [[0, y1], [x1, y[j][y1]]],
                [[x1, y1], [x[x2][x1], y[y2][y1]]],
                [[x2, 0], [x[i][x2], y2]],
                [[x1, y2], [x[i][x1], y[j][y2]]],
            ],
        }
    }

    fn improve(&mut self, [i, j]: [usize; 2], may_wind: bool) {
        let ([x, y], counts) = ([&self.points[0].rest, &self.points[1].rest], &self.counts);
        let mut best = (counts[i][j], self.cuts[i][j]);
        let mut offer = |count: u32, cut: Cut| best = if count > best.0 { (count, cut) } else { best };
        offer(self.best_rows([0.0; 2], [i, j]).counts.iter().product(), Cut::None);
        (1..i).for_each(|at| offer(counts[at][j] + counts[x[i][at]][j], Cut::Straight(0, at)));
        (1..j).for_each(|at| offer(counts[i][at] + counts[i][y[j][at]], Cut::Straight(1, at)));
        for (x1, x2) in (1..i).filter(|_| may_wind).flat_map(|x2| (1..x2).map(move |x1| (x1, x2))) {
            let near: Vec<u32> = (0..j).map(|y1| counts[x2][y1] + counts[x1][y[j][y1]]).collect();
            for y2 in 2..j {
                let (far, middle) = (counts[x[i][x2]][y2] + counts[x[i][x1]][y[j][y2]], &counts[x[x2][x1]]);
                (1..y2).for_each(|y1| offer(near[y1] + middle[y[y2][y1]] + far, Cut::Winding([x1, x2], [y1, y2])));
            }
        }
        (self.counts[i][j], self.cuts[i][j]) = best;
    }

    fn list(&self, low: [f32; 2], part @ [i, j]: [usize; 2], found: &mut Vec<Rows>) {
        if let Cut::None = self.cuts[i][j] {
            found.extend((self.counts[i][j] > 0).then(|| self.best_rows(low, part)));
        }
        for [corner, inner] in self.parts(part, self.cuts[i][j]) {
            self.list([0, 1].map(|k| low[k] + self.size(corner)[k]), inner, found);
        }
    }
}

/// The best layer on `floor` that about so many `steps` find. It is empty if they are too few for any.
pub(super) fn best_layer(
    floor: [f32; 2],
    edges: [f32; 2],
    steps: usize,
    is_over: &mut dyn FnMut() -> bool,
) -> Vec<Rows> {
    let points = floor.map(|side| Points::new(side, edges, (steps as f64 / 8.0).cbrt() as usize));
    let ([Some(x), Some(y)], mut found) = (points, Vec::new()) else { return Vec::new() };
    let whole = [x.lengths.len() - 1, y.lengths.len() - 1];
    let (counts, cuts) = (vec![vec![0; whole[1] + 1]; whole[0] + 1], vec![vec![Cut::None; whole[1] + 1]; whole[0] + 1]);
    let mut table = Table { edges, points: [x, y], counts, cuts };
    let (mut spent, mut dearest) = (0, 0);
    let cost = |[i, j]: [usize; 2]| (i * j).pow(2) / 4;
    // Each round lets larger parts wind.
    while spent < steps && !table.is_full(whole) && dearest <= 4 * cost(whole) && !is_over() {
        for part in (1..=whole[0]).flat_map(|i| (1..=whole[1]).map(move |j| [i, j])) {
            table.improve(part, false);
            let may_wind = if part == whole { cost(part) <= steps } else { cost(part) <= dearest && spent < steps };
            if may_wind && !table.is_full(part) {
                table.improve(part, true);
                spent += cost(part);
            }
            spent += part[0] + part[1];
        }
        dearest = (4 * dearest).max(1000);
    }
    table.list([0.0; 2], whole, &mut found);
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn layers_reach_the_best_known_counts_without_overlap() {
        // Morabito and Morales (1998), and Birgin, Lobato and Morabito (2010).
        for (floor, edges, best) in [([5., 5.], [3., 2.], 4), ([22., 16.], [5., 3.], 23), ([86., 82.], [15., 11.], 42)]
        {
            let mut boxes: Vec<[[f32; 2]; 2]> = Vec::new();
            for Rows { low, is_turned, counts } in best_layer(floor, edges, 10_000_000, &mut || false) {
                for cell in (0..counts[0]).flat_map(|i| (0..counts[1]).map(move |j| [i, j])) {
                    let edge = |k: usize| edges[k ^ usize::from(is_turned)];
                    let new = [0, 1].map(|k| [0.0, 1.0].map(|end| low[k] + (cell[k] as f32 + end) * edge(k)));
                    assert!(new[0][1] <= floor[0] && new[1][1] <= floor[1]);
                    assert!(boxes.iter().all(|old| (0..2).any(|k| old[k][1] <= new[k][0] || new[k][1] <= old[k][0])));
                    boxes.push(new);
                }
            }
            assert_eq!(boxes.len(), best);
        }
    }
}
