//! Conservative scales (Fekete and Schepers 2004): other lengths for the edges on one axis, such that every row
//! that fits the side still does. Boxes that fit a container then also fit it by their scaled volumes.
//!
//! The families are the dual feasible functions of Fekete and Schepers, and of Carlier, Clautiaux and Moukrim (2007).

use crate::params::bounds::*;

/// A side in the whole numbers that edges are counted in. Its many divisors keep halves, thirds and so on exact.
pub(super) const SIDE: u64 = 720_720_000;

/// Per distinct edge, its scaled length as a share of the side.
pub(super) type Scale = Vec<f64>;

/// A distinct edge on one axis, and the most boxes that can lie with it along that axis.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub length: u64,
    pub count: u64,
}

fn share(part: u64, whole: u64) -> f64 {
    part as f64 / whole as f64
}

pub(super) fn identity(edges: &[Edge]) -> Scale {
    edges.iter().map(|edge| share(edge.length, SIDE)).collect()
}

fn staircase(length: u64, parts: u64) -> f64 {
    match (length * (parts + 1)).is_multiple_of(SIDE) {
        true => share(length, SIDE),
        false => share(length * (parts + 1) / SIDE, parts),
    }
}

/// Edges under the threshold count for nothing, and those that leave less than it for the whole side.
fn without_short(length: u64, threshold: u64) -> f64 {
    match length {
        _ if length > SIDE - threshold => 1.0,
        _ if length < threshold => 0.0,
        _ => share(length, SIDE),
    }
}

/// An edge counts for the edges of the threshold's length that it keeps out of a row.
fn by_displaced(length: u64, threshold: u64) -> f64 {
    let in_side = SIDE / threshold;
    match (2 * length).cmp(&SIDE) {
        std::cmp::Ordering::Greater => share(in_side - (SIDE - length) / threshold, in_side),
        std::cmp::Ordering::Equal => 0.5,
        std::cmp::Ordering::Less => share(length / threshold, in_side),
    }
}

/// Rows that fit the side, as a count of each edge. Every other is a part of one. `None` if they are too many.
fn rows(edges: &[Edge]) -> Option<Vec<Vec<f64>>> {
    let (shortest, longer) = edges.split_first().filter(|_| edges.len() <= MOST_EDGES)?;
    let most = |edge: &Edge, rest: u64| edge.count.min(rest / edge.length.max(1));
    let mut rows = vec![(vec![0.0; edges.len()], SIDE)];
    for (at, edge) in (1..).zip(longer) {
        for known in 0..rows.len() {
            for count in 1..=most(edge, rows[known].1) {
                let (mut row, rest) = rows[known].clone();
                row[at] = count as f64;
                rows.push((row, rest - count * edge.length));
                if rows.len() > MOST_ROWS {
                    return None;
                }
            }
        }
    }
    let fill_up = |(mut row, rest): (Vec<f64>, u64)| {
        row[0] = if shortest.length == 0 { shortest.count } else { most(shortest, rest) } as f64;
        row
    };
    Some(rows.into_iter().map(fill_up).collect())
}

/// Stretches a scale until a row is full, and then lengthens one edge after another as far as the rows allow.
fn lifted(mut scale: Scale, rows: &[Vec<f64>], order: impl Iterator<Item = usize>) -> Scale {
    let mut lengths: Vec<f64> = rows.iter().map(|row| row.iter().zip(&scale).map(|(a, b)| a * b).sum()).collect();
    let longest = lengths.iter().copied().fold(0.0, f64::max);
    if longest > 0.0 {
        scale.iter_mut().chain(&mut lengths).for_each(|length| *length /= longest);
    }
    for at in order {
        let spare = rows.iter().zip(&lengths).filter(|(row, _)| row[at] > 0.0).map(|(row, sum)| (1.0 - sum) / row[at]);
        let gain = spare.fold(1.0, f64::min).max(0.0);
        scale[at] += gain;
        lengths.iter_mut().zip(rows).for_each(|(length, row)| *length += gain * row[at]);
    }
    scale
}

/// Distinct scales for `edges`, which ascend and fit the side. Those that are good in most problems come first.
pub(super) fn scales(edges: &[Edge]) -> Vec<Scale> {
    let of = |scaled: &dyn Fn(u64) -> f64| edges.iter().map(|edge| scaled(edge.length)).collect::<Scale>();
    let mut scales = vec![identity(edges)];
    scales.extend((1..=MOST_PARTS).map(|parts| of(&|length| staircase(length, parts))));
    let short: Vec<u64> = edges.iter().map(|edge| edge.length).filter(|&e| e > 0 && 2 * e <= SIDE).collect();
    for &threshold in short.iter().step_by(short.len().div_ceil(MOST_THRESHOLDS).max(1)) {
        scales.push(of(&|length| without_short(length, threshold)));
        scales.push(of(&|length| by_displaced(length, threshold)));
    }
    if let Some(rows) = rows(edges) {
        let all = || 0..edges.len();
        let both_ways = |scale: Scale| [lifted(scale.clone(), &rows, all().rev()), lifted(scale, &rows, all())];
        let from_nothing = |first| lifted(vec![0.0; edges.len()], &rows, std::iter::once(first).chain(all().rev()));
        scales = scales.into_iter().flat_map(both_ways).chain(all().map(from_nothing)).collect();
    }
    let mut distinct: Vec<Scale> = Vec::new();
    for scale in scales {
        if !distinct.iter().any(|known| known.iter().zip(&scale).all(|(a, b)| *b <= a + 1e-12)) {
            distinct.push(scale);
        }
    }
    distinct
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::base::random::stream;

    fn longest_row(edges: &[Edge], scale: &[f64], rest: u64) -> f64 {
        let Some((edge, others)) = edges.split_first() else { return 0.0 };
        let with = |count: u64| count as f64 * scale[0] + longest_row(others, &scale[1..], rest - count * edge.length);
        (0..=edge.count.min(rest / edge.length)).map(with).fold(0.0, f64::max)
    }

    #[test]
    fn no_row_that_fits_is_too_long_on_any_scale() {
        for case in 0..300 {
            let stream = &mut stream(1, case);
            let parts = [12, 30, 1000][case as usize % 3];
            let mut edge = || Edge { length: SIDE / parts * stream.random_range(1..=parts), count: 1 + case % 7 };
            let mut edges: Vec<Edge> = (0..1 + case % 8).map(|_| edge()).collect();
            edges.sort_by_key(|edge| edge.length);
            edges.dedup_by_key(|edge| edge.length);
            for scale in scales(&edges) {
                assert!(longest_row(&edges, &scale, SIDE) < 1.0 + 1e-12, "case {case}: {scale:?}");
            }
        }
    }
}
