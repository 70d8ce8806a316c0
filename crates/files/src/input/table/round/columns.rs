//! Chooses the columns of the diameter and the shape.

use super::super::super::notes::Notes;
use super::super::column::{Column, Sample};
use super::super::grid::Row;
use super::super::heading::Role;
use super::super::measure::{Form, sizes};
use super::super::sizes::SizeColumns;
use super::super::vocabulary::Term::{Gross, Outer};
use super::words::{is_diameter, is_diameter_word, is_shape, marked};
use super::{Round, is_absent};

/// What `--columns` says of a role: nothing, that no column has it, or which.
type Stated = Option<Option<Column>>;

impl SizeColumns {
    /// Adds what tells of cylinders among the `free` columns. Where no sizes of boxes were found, those of cylinders
    /// take their place.
    pub fn add_round(
        &mut self,
        [diameter, shape, height]: [Stated; 3],
        free: &[Column],
        rows: &[Row],
        notes: &mut Notes,
    ) {
        // A length that is named may be headed `Length or diameter`, which does not name it as the diameter.
        let named = self.edges.iter().take(2).filter(|own| own.is_stated && self.dim() > 1);
        let named = Vec::from_iter(named.map(|own| Column { is_stated: false, ..own.clone() }));
        let mut diameters =
            Vec::from_iter(free.iter().chain(&named).filter(|own| is_diameter(&own.title, &own.heading)));
        diameters.sort_by_key(|own| (!own.heading.has(&[Outer, Gross]), own.heading.unknown_words));
        let shapes = free.iter().filter(|own| is_shape(&own.title));
        let mut diameter = diameter.unwrap_or_else(|| diameters.first().copied().cloned());
        diameter.iter_mut().for_each(|own| drop(own.heading.odd_word.take_if(|word| is_diameter_word(word))));
        let shape = shape.unwrap_or_else(|| shapes.min_by_key(|own| own.title.len()).cloned());
        self.round = Round { diameter, shape, ..Round::default() };

        let edge = |letters: &str| {
            let is_headed =
                |own: &&Column| own.heading.role == Some(Role::Edge) && letters.contains(own.heading.edges[0]);
            let edges = free.iter().filter(is_headed).filter(|own| !is_diameter(&own.title, &own.heading));
            edges.min_by_key(|own| (!own.heading.is_firm, own.heading.unknown_words)).cloned()
        };
        let upright = height.clone().unwrap_or_else(|| edge("Hh"));
        if self.dim() < 2 {
            let joints = self.joint.iter().map(|joint| &joint.0);
            let mut joints = joints.chain(free.iter().filter(|own| own.heading.role == Some(Role::Sizes)));
            if let Some(joint) = joints.find_map(|own| Some((own.clone(), self.parts(own, rows)?))) {
                (self.edges, self.joint) = (Vec::from_iter(upright.clone().filter(|_| joint.1 == 2)), Some(joint));
            } else if let Some(diameter) = self.round.diameter.clone() {
                let lying = || self.edges.first().cloned().or_else(|| edge("LlWBwbTDd")).filter(|_| height.is_none());
                let third = upright.clone().or_else(|| lying().inspect(|own| warn_of_lying(own, notes)));
                self.edges = [diameter.clone(), diameter].into_iter().chain(third).collect();
                (self.joint, self.round.is_all) = (None, true);
            }
        } else if let (Some((column, 2)), []) = (&self.joint, &self.edges[..])
            && self.round.shape.as_ref().is_some_and(|shape| shape.is_stated)
        {
            self.joint = Some((column.clone(), self.parts(column, rows).unwrap_or(2)));
        }
        self.round.height = upright.filter(|_| matches!(self.joint, Some((_, 3))));
        self.warn_of_rival(&diameters, rows, notes);
    }

    /// How many axes the cells of a column give, if one of them is that of a cylinder.
    fn parts(&self, column: &Column, rows: &[Row]) -> Option<usize> {
        let of_row = |row: &Row| {
            let of_marked = marked(column.of(row)).map(|own| (true, own.len() + 1));
            of_marked.or_else(|| match (&sizes(column.of(row))?[..], self.round.is_called_round(row)) {
                ([diameter, height], Some(true)) if diameter.1 != height.1 => Some((true, 3)),
                (own, _) => Some((false, own.len())),
            })
        };
        let (has_round, parts) = rows.iter().filter_map(of_row).reduce(|a, b| (a.0 || b.0, a.1.max(b.1)))?;
        has_round.then_some(parts)
    }

    fn warn_of_rival(&self, diameters: &[&Column], rows: &[Row], notes: &mut Notes) {
        let Some(taken) = self.round.diameter.as_ref().filter(|own| !own.is_stated && diameters.len() > 1) else {
            return;
        };
        let sample = Sample::new(rows.iter().filter(|row| self.has_cylinder(row)));
        let is_rival = |other: &&&Column| {
            let is_converted = other.heading.unit.zip(taken.heading.unit).is_some_and(|(a, b)| a != b);
            sample.holds(other, Form::Length) && !is_converted && !sample.are_alike(taken, other)
        };
        if let Some(rival) = diameters.iter().find(is_rival) {
            let (name, other, flag) = (taken.name(), rival.name(), rival.flag("diameter"));
            notes.warn(format!("the diameter is from column {name}, not {other}; {flag} changes that"));
        }
    }

    /// The columns that are named or that some cylinder fills, with their roles. The others stay notes.
    pub fn used_by_cylinders(&self, rows: &[Row]) -> Vec<(Role, Column)> {
        let is_filled = |column: &Column| rows.iter().any(|row| !is_absent(column.of(row)) && self.has_cylinder(row));
        let Round { diameter, shape, height, is_all } = &self.round;
        let all = [(Role::Diameter, diameter), (Role::CylinderHeight, height), (Role::Shape, shape)];
        let all = all.into_iter().filter_map(|(role, column)| Some((role, column.clone()?)));
        all.filter(|(role, column)| column.is_stated || (*is_all && *role == Role::Diameter) || is_filled(column))
            .collect()
    }
}

fn warn_of_lying(column: &Column, notes: &mut Notes) {
    let (name, flag) = (column.name(), column.flag("height"));
    notes.warn(format!(
        "column {name} was taken as the height, since cylinders stand upright; {flag} confirms it, and height=none \
         makes circles"
    ));
}
