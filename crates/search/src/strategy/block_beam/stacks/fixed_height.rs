//! Boxes at a fixed height under `max_load`. They may be placed before the boxes under them, so a later top can take
//! over a part of their weight.

use super::super::blocks::{Placement, for_each_array};
use super::{Stacks, Statics};

/// A box at a fixed height.
#[derive(Clone, Copy)]
pub(super) struct Suspended {
    pub column: u32,
    /// The area in which it touches the tops under it.
    pub touched: f64,
}

/// What a block takes over from the boxes at a fixed height that its top touches.
#[derive(Default)]
pub(super) struct Takeover {
    /// Per column of the block. Empty if it touches none.
    weights: Vec<f64>,
    /// Whether that is more than one of the columns bears.
    pub is_too_much: bool,
    /// In ascending order: the number of a suspended box, a column of the block, and their area of contact.
    contacts: Vec<(u32, u32, f64)>,
}

impl Takeover {
    pub fn weight_on(&self, column: usize) -> f64 {
        self.weights.get(column).copied().unwrap_or(0.0)
    }

    /// For each suspended box that is touched: its number, the area that it gains, and its new contacts.
    fn by_box(contacts: &[(u32, u32, f64)]) -> impl Iterator<Item = (usize, f64, &[(u32, u32, f64)])> {
        let area = |own: &[(u32, u32, f64)]| own.iter().map(|contact| contact.2).sum();
        contacts.chunk_by(|a, b| a.0 == b.0).map(move |own| (own[0].0 as usize, area(own), own))
    }

    /// Enters the new contacts. The block's columns are numbered from `first`.
    pub fn apply<const D: usize>(&self, stacks: &mut Stacks<D>, first: u32) {
        for (number, gained, new) in Self::by_box(&self.contacts) {
            let Suspended { column, touched } = stacks.suspended[number];
            let (start, total) = (stacks.contacts.len(), touched + gained);
            let [from, to] = stacks.columns[column as usize].contacts;
            stacks.contacts.extend_from_within(from as usize..to as usize);
            stacks.contacts[start..].iter_mut().for_each(|contact| contact.1 *= touched / total);
            stacks.contacts.extend(new.iter().map(|&(_, own, area)| (first + own, area / total)));
            stacks.columns[column as usize].contacts = [start as u32, stacks.contacts.len() as u32];
            stacks.suspended[number].touched = total;
        }
    }
}

impl<const D: usize> Statics<'_, D> {
    /// Finds what a block would take over, and lets the same weight rise from the columns that bear it now.
    pub(super) fn take_over(&mut self, stacks: &Stacks<D>, placement: &Placement<D>) {
        self.takeover.weights.clear();
        self.takeover.contacts.clear();
        self.takeover.is_too_much = false;
        if stacks.suspended.is_empty() {
            return;
        }
        let (up, hull) = (self.model.up(), self.hull_of(placement));
        let top = self.with_rounding(hull.flattened(up, hull.high[up]));
        self.work += stacks.suspended_bases.list_touching(self.level, &top, &mut self.near);
        self.near.retain(|&at| stacks.columns[stacks.suspended[at as usize].column as usize].height > hull.high[up]);
        if self.near.is_empty() {
            return;
        }
        let mut columns = Vec::new();
        for_each_array(self.blocks, placement, &mut |array| {
            columns.extend(array.columns(up).map(|column| (column, self.spare_of(&array))));
        });
        for &at in &self.near {
            for (own, (column, _)) in (0..).zip(&columns) {
                let area = self.contact(&stacks.suspended_bases.get(at as usize), column);
                self.takeover.contacts.extend((area > 0.0).then_some((at, own, area)));
            }
        }
        self.work += 2 * columns.len() * self.near.len();
        self.takeover.weights.resize(columns.len(), 0.0);
        for (number, gained, new) in Takeover::by_box(&self.takeover.contacts) {
            let Suspended { column, touched } = stacks.suspended[number];
            let pressure = stacks.columns[column as usize].weight / (touched + gained);
            new.iter().for_each(|&(_, own, area)| self.takeover.weights[own as usize] += pressure * area);
            let under = stacks.under(column as usize).iter();
            self.falling.extend(under.map(|&(lower, share)| stacks.falling_on(lower, -pressure * gained * share)));
        }
        self.takeover.is_too_much = self.takeover.weights.iter().zip(&columns).any(|(&weight, own)| weight > own.1);
    }
}
