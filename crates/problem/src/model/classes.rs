//! The classes that `apart` names. Boxes with the same ones share a number, so no memory goes to their pairs.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::MAX_CLASSES;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::geometry::box_tree::{BoxTree, ROOT};
use crate::spec::{Item, Spec, quoted};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Classes {
    /// Zero for a box that `apart` does not concern. Empty if it concerns none.
    of_box: Vec<u8>,
    names: Arc<Vec<String>>,
    /// For each two numbers, their gap; infinite if they may not share a container.
    gaps: Arc<Vec<f64>>,
}

impl Classes {
    pub(super) fn of(spec: &Spec) -> Result<Self> {
        memory::ensure_room(256 * spec.apart.len(), "the classes")?;
        let named: BTreeSet<&String> = spec.apart.iter().flat_map(|apart| &apart.classes).collect();
        let set_of = |item: &Item| BTreeSet::from_iter(item.class.iter().filter_map(|class| named.get(class).copied()));
        let mut sets = BTreeSet::from([BTreeSet::new()]);
        if spec.items.iter().any(|item| sets.insert(set_of(item)) && sets.len() > 1 + MAX_CLASSES) {
            return Err(Error::too_large(format!(
                "apart concerns more than {MAX_CLASSES} classes, or mixes of classes"
            )));
        }
        let sets = Vec::from_iter(sets);
        let mut of_box = memory::with_capacity(if sets.len() > 1 { spec.count() } else { 0 }, "the classes")?;
        for item in spec.items.iter().filter(|_| sets.len() > 1) {
            of_box.extend(std::iter::repeat_n(sets.binary_search(&set_of(item)).unwrap_or(0) as u8, item.count));
        }
        let gap = |a: &BTreeSet<&String>, b: &BTreeSet<&String>| {
            let applies = |[first, second]: &[String; 2]| {
                a.contains(&first) && b.contains(&second) || a.contains(&second) && b.contains(&first)
            };
            let entries = spec.apart.iter().filter(|apart| applies(&apart.classes));
            entries.map(|apart| apart.gap.unwrap_or(f64::INFINITY)).fold(0.0, f64::max)
        };
        let gaps = sets.iter().flat_map(|a| sets.iter().map(|b| gap(a, b))).collect();
        let name = |set: &BTreeSet<&String>| Vec::from_iter(set.iter().map(|class| quoted(class))).join(" with ");
        Ok(Self { of_box, names: Arc::new(sets.iter().map(name).collect()), gaps: Arc::new(gaps) })
    }

    pub fn is_empty(&self) -> bool {
        self.of_box.is_empty()
    }

    /// One more than the highest number.
    pub fn count(&self) -> u8 {
        self.names.len() as u8
    }

    #[inline]
    pub fn of_box(&self, i: usize) -> u8 {
        self.of_box.get(i).copied().unwrap_or(0)
    }

    /// In quotes.
    pub fn name(&self, class: u8) -> &str {
        &self.names[usize::from(class)]
    }

    #[inline]
    fn entry(&self, a: u8, b: u8) -> f64 {
        if a.min(b) == 0 { 0.0 } else { self.gaps[usize::from(a) * self.names.len() + usize::from(b)] }
    }

    /// Zero if they have none, or may not share a container at all.
    #[inline]
    pub fn gap(&self, a: u8, b: u8) -> f64 {
        Some(self.entry(a, b)).filter(|gap| gap.is_finite()).unwrap_or(0.0)
    }

    pub fn exclude(&self, a: u8, b: u8) -> bool {
        self.entry(a, b).is_infinite()
    }

    /// The classes from which box `i` keeps a gap, each with that gap.
    pub fn gaps_of(&self, i: usize) -> impl Iterator<Item = (u8, f64)> {
        let own = self.of_box(i);
        let others = 1..if own == 0 { 0 } else { self.count() };
        others.map(move |other| (other, self.gap(own, other))).filter(|entry| entry.1 > 0.0)
    }

    /// Two of `boxes` whose classes are `related`, if there are such.
    pub fn find_pair(
        &self,
        boxes: impl Iterator<Item = usize>,
        related: impl Fn(u8, u8) -> bool,
    ) -> Option<[usize; 2]> {
        // Two boxes of a class stand for all of it.
        let (mut examples, mut seen) = (Vec::<usize>::new(), [0; MAX_CLASSES + 1]);
        for i in boxes.take_while(|_| !self.is_empty()) {
            let class = self.of_box(i);
            if class > 0 && seen[usize::from(class)] < 2 {
                if let Some(&j) = examples.iter().find(|&&j| related(class, self.of_box(j))) {
                    return Some([j, i]);
                }
                seen[usize::from(class)] += 1;
                examples.push(i);
            }
        }
        None
    }

    pub fn sets_in(&self, tree: &BoxTree) -> ClassSets<'_> {
        let sets = if self.is_empty() { Vec::new() } else { tree.unions(|i| 1 << self.of_box(i)) };
        ClassSets { classes: self, sets }
    }

    /// Changes every gap that there is.
    pub(super) fn map_gaps(&mut self, change: impl Fn(f64) -> f64) {
        let gaps = Arc::make_mut(&mut self.gaps).iter_mut();
        gaps.filter(|gap| gap.is_finite() && **gap > 0.0).for_each(|gap| *gap = change(*gap));
    }

    pub(super) fn subset(&self, chosen: &[usize]) -> Self {
        let of_box = chosen.iter().map_while(|&i| self.of_box.get(i)).copied().collect();
        Self { of_box, names: Arc::clone(&self.names), gaps: Arc::clone(&self.gaps) }
    }
}

/// Per node of a tree, the classes under it, so that a search for one class passes the others by.
pub struct ClassSets<'a> {
    classes: &'a Classes,
    sets: Vec<u64>,
}

impl ClassSets<'_> {
    #[inline]
    pub fn has(&self, node: usize, class: u8) -> bool {
        self.sets[node] >> class & 1 == 1
    }

    /// Visits the boxes of a class that meet `region`. The class 0 stands for all.
    pub fn visit_near(&self, tree: &BoxTree, class: u8, region: &[[f64; 2]], visit: &mut impl FnMut(usize)) {
        if class == 0 {
            return tree.visit_near(ROOT, region, visit);
        }
        let mut nodes = vec![ROOT];
        while let Some(node) = nodes.pop() {
            match self.has(node, class) && tree.meets(node, region) {
                true if tree.is_leaf(node) => {
                    tree.boxes_in(node, region).filter(|&i| self.classes.of_box(i) == class).for_each(&mut *visit);
                }
                true => nodes.extend([2 * node, 2 * node + 1]),
                false => {}
            }
        }
    }
}
