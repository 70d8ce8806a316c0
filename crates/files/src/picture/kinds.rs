//! The kinds of box in a picture.

use std::borrow::Cow;

use boxpack_problem::model::Turns;
use boxpack_problem::spec::{Item, Spec};
use serde::Serialize;

use super::text::isolated;

/// Light enough to carry dark text.
pub const PALETTE: [[u8; 3]; 12] = [
    [112, 174, 230],
    [247, 174, 92],
    [126, 204, 150],
    [238, 128, 122],
    [182, 154, 226],
    [244, 218, 108],
    [108, 208, 208],
    [240, 160, 200],
    [204, 166, 130],
    [184, 212, 104],
    [144, 154, 232],
    [182, 192, 204],
];

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Kind<'a> {
    /// Without a name of its own, the numbers of its boxes.
    pub name: Cow<'a, str>,
    pub is_named: bool,
    /// The number of its first box, and how many follow from there.
    pub first: usize,
    pub count: usize,
    pub size: &'a [f64],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_load: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stop: Option<u32>,
    /// Whether the box itself, and not just the whole problem, forbids tilting it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub this_side_up: bool,
    /// Per axis, if it has its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wall_gap: Option<Vec<f64>>,
    pub left_out: usize,
}

impl<'a> Kind<'a> {
    pub fn new(spec: &Spec, item: &'a Item, first: usize, count: usize) -> Self {
        let name = item.name.as_deref().filter(|name| !name.trim().is_empty());
        let numbers = || match count {
            1 => format!("box {first}"),
            _ => format!("boxes {first}–{}", first + count - 1),
        };
        let this_side_up = match &item.vertical {
            Some(edges) => edges.iter().rev().skip(1).all(|may_stand| !may_stand),
            None => item.this_side_up || item.rotate == Some(Turns::Upright),
        };
        Self {
            name: name.map_or_else(|| numbers().into(), isolated),
            is_named: name.is_some(),
            first,
            count,
            size: &item.size,
            weight: item.weight,
            max_load: spec.max_load_of(item),
            stop: item.stop,
            this_side_up: this_side_up && spec.dim() == 3,
            wall_gap: item.wall_gap.as_ref().map(|gap| (0..spec.dim()).map(|k| gap.on(k)).collect()),
            left_out: 0,
        }
    }
}

/// Boxes of one kind share a colour.
pub fn color_of(kind: usize) -> [u8; 3] {
    PALETTE[kind % PALETTE.len()]
}
