//! The kinds of box in a picture.

use std::borrow::Cow;

use boxpack_problem::model::Turns;
use boxpack_problem::spec::{Content, Item, Spec};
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

/// That of a pallet's wood.
pub const DECK_COLOR: [u8; 3] = [214, 184, 140];

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Kind<'a> {
    /// Without a name of its own, the numbers of its boxes.
    pub name: Cow<'a, str>,
    pub is_named: bool,
    pub color: [u8; 3],
    pub count: usize,
    pub size: &'a [f64],
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_round: bool,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_layers: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub classes: Vec<Cow<'a, str>>,
    /// Each a heading and its text.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<[Cow<'a, str>; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub mount: Vec<Surface>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub center_of_mass: Option<&'a [f64]>,
    pub left_out: usize,
}

/// A face of the box `host`, or else a wall.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Surface {
    host: Option<usize>,
    axis: usize,
    is_high: bool,
}

impl<'a> Kind<'a> {
    /// The kind `number`, whose `count` boxes follow from box `first`.
    pub fn new(spec: &Spec, item: &'a Item, number: usize, first: usize, count: usize) -> Self {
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
            color: PALETTE[number % PALETTE.len()],
            count,
            size: &item.size,
            is_round: item.shape.is_round(),
            weight: item.weight,
            max_load: spec.max_load_of(item),
            stop: item.stop,
            this_side_up: this_side_up && spec.dim() == 3,
            wall_gap: item.wall_gap.as_ref().map(|gap| (0..spec.dim()).map(|k| gap.on(k)).collect()),
            max_layers: item.max_layers.filter(|_| spec.reads_stacking()),
            group: item.group.as_deref().map(isolated),
            classes: item.class.iter().map(|class| isolated(class)).collect(),
            notes: item.notes.iter().map(|(heading, text)| [isolated(heading), isolated(text)]).collect(),
            mount: item
                .mount
                .iter()
                .map(|own| Surface { host: own.owner, axis: own.axis, is_high: own.is_high })
                .collect(),
            center_of_mass: item.center_of_mass.as_ref().map(|offset| &offset[..]),
            left_out: 0,
        }
    }

    pub fn of_carton(content: &'a Content, number: usize) -> Self {
        let (is_round, color) = (content.shape.is_round(), PALETTE[number % PALETTE.len()]);
        let name = isolated(content.name.as_deref().unwrap_or(if is_round { "cylinder" } else { "carton" }));
        Self { name, is_named: true, color, size: &content.size, is_round, ..Self::default() }
    }
}
