//! The cartons on pallets that are themselves the boxes of a load.

use std::collections::HashMap;

use boxpack_problem::model::MAX_BOXES;
use boxpack_problem::spec::{Content, Item, Shape, Spec};
use serde::Serialize;

use super::kinds::Kind;

/// A carton, with its centre measured from the container's middle.
#[derive(Serialize)]
pub struct Held {
    pub kind: usize,
    pub center: Vec<f64>,
    pub size: Vec<f64>,
}

/// How many cartons a picture shows. If there are more than a problem may have boxes, it shows none.
pub fn count(spec: &Spec) -> usize {
    let all =
        spec.items.iter().map(|item| item.count.saturating_mul(item.contents.len())).fold(0, usize::saturating_add);
    if all > MAX_BOXES { 0 } else { all }
}

/// The kinds of carton so far, by name, shape and size in any turn.
#[derive(Default)]
pub struct Cartons<'a>(HashMap<(Option<&'a str>, Vec<u64>, Shape), usize>);

impl<'a> Cartons<'a> {
    /// Those of a box with this `center` and `turn`. New kinds are added to `kinds`.
    pub fn place(&mut self, item: &'a Item, center: &[f64], turn: &[i8], kinds: &mut Vec<Kind<'a>>) -> Vec<Held> {
        let place = |content: &'a Content| {
            let mut edges: Vec<u64> = content.size.iter().map(|edge| edge.to_bits()).collect();
            edges.sort_unstable();
            let kind = *self.0.entry((content.name.as_deref(), edges, content.shape)).or_insert_with(|| {
                kinds.push(Kind::of_carton(content, kinds.len()));
                kinds.len() - 1
            });
            kinds[kind].count += 1;
            let along = |(middle, &turn): (&f64, &i8)| {
                let edge = usize::from(turn.unsigned_abs()) - 1;
                let offset = content.at[edge] + (content.size[edge] - item.size[edge]) / 2.0;
                (middle + f64::from(turn.signum()) * offset, content.size[edge])
            };
            let (center, size) = center.iter().zip(turn).map(along).unzip();
            Held { kind, center, size }
        };
        item.contents.iter().map(place).collect()
    }
}
