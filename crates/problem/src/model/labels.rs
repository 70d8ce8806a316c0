//! How messages name boxes: by their number in the caller's problem, and by their name and row where they have one.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::handling::numbered;
use crate::spec::{Spec, quoted};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Labels {
    /// For each item with a label: its first box, the one after its last, and the label.
    items: Arc<Vec<(usize, usize, String)>>,
    groups: Arc<Vec<String>>,
}

impl Labels {
    pub(super) fn of(spec: &Spec) -> Self {
        let mut end = 0;
        let labels = spec.items.iter().filter_map(|item| {
            end += item.count;
            Some((end - item.count, end, item.label()?))
        });
        let groups = numbered(spec, |item| &item.group).into_keys().map(|name| quoted(name));
        Self { items: Arc::new(labels.collect()), groups: Arc::new(groups.collect()) }
    }

    fn get(&self, i: usize) -> Option<&str> {
        let (first, _, label) = self.items.get(self.items.partition_point(|entry| entry.1 <= i))?;
        (*first <= i).then_some(label)
    }

    /// `box 3 ("pump", row 5)`
    pub fn one(&self, i: usize) -> String {
        self.get(i).map_or(format!("box {i}"), |label| format!("box {i} ({label})"))
    }

    /// `the group "Acme"`
    pub fn group(&self, number: u32) -> String {
        format!("the group {}", self.groups[number as usize - 1])
    }

    /// `boxes 3 and 4 ("pump"; "valve")`
    pub fn pair(&self, i: usize, j: usize) -> String {
        let labels = self.get(i).zip(self.get(j)).map_or(String::new(), |(a, b)| format!(" ({a}; {b})"));
        format!("boxes {i} and {j}{labels}")
    }
}
