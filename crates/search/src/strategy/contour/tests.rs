use rand::{RngExt, SeedableRng};

use super::outline::{Outline, Rectangle};
use super::*;
use crate::base::budget::Budget;
use crate::base::random::Stream;
use crate::model::Problem;

fn cells(place: &Rectangle) -> impl Iterator<Item = (usize, usize)> {
    let span = |k: usize| place.low[k] as usize..(place.low[k] + place.size[k]) as usize;
    let rows = span(1);
    span(0).flat_map(move |x| rows.clone().map(move |y| (x, y)))
}

#[test]
fn boxes_and_floods_cover_each_cell_once() {
    let mut filled_up = 0;
    for seed in 0..500 {
        let (stream, mut outline) = (&mut Stream::seed_from_u64(seed), Outline::of_rectangle([12.0, 9.0]));
        let mut is_covered = [[false; 9]; 12];
        while let Some(valley) = outline.narrowest_valley() {
            let (width, end) = (stream.random_range(1..=valley.width as u32) as f32, stream.random_range(0..2));
            let size = [width, outline.headroom(&valley, width, end).min(stream.random_range(1..8) as f32)];
            let place = outline.place(&valley, size, end);
            let taken = match size[1] > 0.0 && stream.random_bool(0.8) {
                true => outline.build(&valley, size, end).then_some(place),
                false => outline.flood(&valley),
            };
            let Some(taken) = taken else { break };
            assert!(cells(&taken).all(|(x, y)| !std::mem::replace(&mut is_covered[x][y], true)), "seed {seed}");
        }
        if outline.narrowest_valley().is_none() {
            assert_eq!(is_covered, [[true; 9]; 12], "seed {seed}");
            filled_up += 1;
        }
    }
    assert!(filled_up > 400, "{filled_up}");
}

#[test]
fn a_mirror_image_has_the_same_fingerprint_and_a_turned_box_another() {
    let with_box = |size: [f32; 2], end: usize| {
        let mut outline = Outline::of_rectangle([7.0, 9.0]);
        assert!(outline.build(&outline.narrowest_valley().unwrap(), size, end));
        outline.fingerprint()
    };
    assert_eq!(with_box([2.0, 3.0], 0), with_box([2.0, 3.0], 1));
    assert_ne!(with_box([2.0, 3.0], 0), with_box([3.0, 2.0], 0));
}

#[test]
fn no_boxes_overlap_whether_or_not_the_smallest_wait_for_the_holes() {
    let edges: Vec<f64> = (1..=12).flat_map(|edge| [f64::from(edge); 2]).collect();
    let (model, mut found) = (Problem::new(2, &edges).unwrap().model().unwrap(), 0);
    let grid = Grid::new(&model, &model.min_sides, Default::default());
    let sides = [23.0, 29.0].map(|side| grid.up(0, side));
    for seed in 0..20 {
        let stream = &mut Stream::seed_from_u64(seed);
        let contour = Contour::new(&grid, &sides, stream);
        for draft in contour.fill(1_000_000, 4, stream, &mut Budget::new(u64::MAX / 2, &mut || false)).1 {
            assert!(draft.is_clear(), "seed {seed}");
            found += 1;
        }
    }
    assert!(found >= 10, "{found}");
}
