//! The columns that give a box's centre of mass, from its middle or from its low corner.

use anyhow::{Result, ensure};

use super::super::notes::Notes;
use super::column::Column;
use super::heading::Role;
use super::rows::BoxRows;
use super::sizes::SizeColumns;
use super::terms::Phrases;
use super::units::as_typed;
use super::vocabulary::{CENTER_OF_MASS, FROM_CORNER, FROM_MIDDLE};

pub const ROLES: [Role; 3] = [Role::CenterX, Role::CenterY, Role::CenterZ];
/// Per axis, the role's key if it is measured from the corner, and if from the middle.
pub const KEYS: [[&str; 2]; 3] = [["cog_x", "cog_offset_x"], ["cog_y", "cog_offset_y"], ["cog_z", "cog_offset_z"]];

/// The axis on which a column gives the centre of mass, if it does.
pub fn axis(column: &Column, sizes: &SizeColumns) -> Option<usize> {
    let (&[edge], true) = (&column.heading.edges[..], Phrases::of(&column.title).has(CENTER_OF_MASS)) else {
        return None;
    };
    let of_sizes = sizes.edges.iter().position(|size| size.heading.edges == [edge]).filter(|_| sizes.joint.is_none());
    of_sizes.or(["xLl", "yWwBb", "zHh"].iter().position(|letters| letters.contains(edge))).filter(|&k| k < sizes.dim())
}

/// One column's numbers, a box each.
pub struct Centers<'a> {
    pub column: &'a Column,
    pub axis: usize,
    pub cells: Vec<Option<f64>>,
}

impl Centers<'_> {
    /// Each number but 0, as a share of its box's edge.
    fn shares<'b>(&'b self, boxes: &'b BoxRows) -> impl Iterator<Item = f64> + 'b {
        let share = |(cell, size): (&Option<f64>, &Vec<f64>)| Some(cell.filter(|&at| at != 0.0)? / size[self.axis]);
        self.cells.iter().zip(&boxes.sizes).filter_map(share)
    }

    /// Whether it is measured from the middle, if the flag, the heading or the numbers show that.
    fn shown_origin(&self, boxes: &BoxRows) -> Option<bool> {
        let phrases = Phrases::of(&self.column.title);
        match self.column.key {
            Some(key) => Some(key == KEYS[self.axis][1]),
            None if phrases.has(FROM_MIDDLE) || self.shares(boxes).any(|share| share < 0.0) => Some(true),
            None if phrases.has(FROM_CORNER) || self.shares(boxes).any(|share| share > 0.5) => Some(false),
            None => None,
        }
    }

    /// Whether it is measured from the middle. In doubt, the reading holds that puts the mass nearer to the middle.
    pub fn is_from_middle(&self, all: &[Self], boxes: &BoxRows, notes: &mut Notes) -> bool {
        self.shown_origin(boxes).unwrap_or_else(|| {
            let guess = self.shares(boxes).map(|share| share - 0.25).sum::<f64>() <= 0.0;
            if self.shares(boxes).next().is_some() && all.iter().all(|own| own.shown_origin(boxes) != Some(guess)) {
                let (name, [corner, middle]) = (self.column.name(), KEYS[self.axis].map(|key| self.column.flag(key)));
                notes.warn(format!(
                    "column {name} was read as measured from the box's {}; {corner} takes it from the corner, and \
                     {middle} from the middle",
                    if guess { "middle" } else { "corner" }
                ));
            }
            guess
        })
    }

    /// From the middle. A 0 stands for the middle either way.
    pub fn offsets(&self, is_from_middle: bool, boxes: &BoxRows) -> Result<Vec<f64>> {
        let offset = |(at, cell): (usize, &Option<f64>)| {
            let Some(place) = cell.filter(|&place| place != 0.0) else { return Ok(0.0) };
            let edge = boxes.sizes[at][self.axis];
            let offset = if is_from_middle { place } else { as_typed(place - edge / 2.0) };
            ensure!(
                offset.abs() <= edge / 2.0,
                "{}: a centre of mass at {place} from the {} is outside the box, whose edge is {edge} long",
                self.column.at(boxes.rows[at].number),
                if is_from_middle { "middle" } else { "corner" }
            );
            Ok(offset)
        };
        self.cells.iter().enumerate().map(offset).collect()
    }
}
