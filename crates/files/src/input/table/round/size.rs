//! Reads the size of a cylinder from whichever cells of its row give it.

use anyhow::{Context, Result, bail, ensure};

use super::super::super::notes::{Notes, some_rows};
use super::super::super::quoted;
use super::super::super::spec::Quantity;
use super::super::cells::{CellReader, unreadable};
use super::super::column::Column;
use super::super::grid::Row;
use super::super::measure::{Form, is_blank, sizes};
use super::{is_absent, marked};

pub struct Cylinder {
    pub size: Vec<f64>,
    /// Its height was given as a length or a width.
    was_lying: bool,
}

/// What the cells of a row give.
#[derive(Default)]
struct Given {
    diameter: Option<f64>,
    axes: [Option<f64>; 3],
}

impl CellReader<'_> {
    pub fn cylinder(&self, row: &Row) -> Result<Cylinder> {
        let (columns, number) = (&self.layout.sizes, row.number);
        if let Some(shape) = columns.round.shape.as_ref().filter(|_| columns.round.is_called_round(row) == Some(false))
        {
            bail!("{}: it says {}, but the row has a diameter", shape.at(number), quoted(shape.of(row)));
        }
        let Given { diameter, axes: [length, width, height] } = self.given(row)?;
        let of_lying = height.filter(|_| length != width && length.and(width).is_some() && width == height);
        let missing = |column: Option<&Column>, size: &str| match column {
            Some(column) => format!("{}: the {size} is missing", column.at(number)),
            None => format!("row {number}: the {size} is missing"),
        };
        let diameter = (diameter.or(of_lying).or(length).or(width))
            .with_context(|| missing(columns.round.diameter.as_ref().or(columns.columns().next()), "diameter"))?;
        let others = Vec::from_iter([length, width].into_iter().flatten().filter(|&own| own != diameter));
        let (third, was_lying) = match (&others[..], height, columns.dim()) {
            ([], None, 2) => (None, false),
            ([], Some(_), 2) => bail!("row {number}: the cylinder has a height, but the other rows have two sizes"),
            ([], Some(_), _) => (height, false),
            ([], None, _) => bail!(missing(columns.round.height.as_ref().or(columns.columns().last()), "height")),
            (&[long], _, 3) if height.is_none_or(|height| height == diameter) => (Some(long), true),
            ([other, ..], ..) => {
                bail!(
                    "row {number}: a cylinder is as long and as wide as its diameter, {diameter}, but the row has {other}"
                )
            }
        };
        Ok(Cylinder { size: [diameter; 2].into_iter().chain(third).collect(), was_lying })
    }

    fn given(&self, row: &Row) -> Result<Given> {
        let (columns, mut given) = (&self.layout.sizes, Given::default());
        let first_edge = columns.dim() - columns.edges.len();
        let all = (columns.round.diameter.iter().map(|column| (None, column)))
            .chain(columns.joint.iter().map(|joint| (Some(0), &joint.0)))
            .chain((first_edge..).map(Some).zip(&columns.edges))
            .chain(columns.round.height.iter().map(|column| (Some(2), column)));
        for (axis, column) in all.filter(|(_, column)| !is_absent(column.of(row))) {
            let (cell, place) = (column.of(row), || column.at(row.number));
            let value = |measure| self.value(row, column, measure, Form::Length, Quantity::Size).with_context(place);
            let joint = columns.joint.as_ref().filter(|joint| joint.0.index == column.index);
            match (marked(cell), joint.zip(sizes(cell)), axis) {
                (Some(found), ..) => {
                    let diameter = value(found[0])?;
                    let first = *given.diameter.get_or_insert(diameter);
                    ensure!(first == diameter, "{}: the row has two diameters, {first} and {diameter}", place());
                    given.axes[2] = found.get(1).copied().map(value).transpose()?.or(given.axes[2]);
                }
                (_, Some(((_, 3), found)), _) if found.len() == 2 => {
                    let at = usize::from(found[0].0.or(column.heading.edges.first().copied()) == Some('h'));
                    (given.axes[0], given.axes[2]) = (Some(value(found[at].1)?), Some(value(found[1 - at].1)?));
                }
                (_, Some(((_, parts), _)), _) => {
                    let size = self.joint_size(row, column, *parts).with_context(place)?;
                    given.axes.iter_mut().zip(size).for_each(|(axis, edge)| *axis = Some(edge));
                }
                (.., Some(axis)) => given.axes[axis] = given.axes[axis].or(self.number(row, column, Quantity::Size)?),
                (.., None) => given.diameter = self.number(row, column, Quantity::Size)?,
            }
        }
        Ok(given)
    }
}

/// Refuses the shapes that are not known, and warns of the `rows` that may be meant otherwise than they were read.
pub fn doubts(reader: &CellReader, rows: &[&Row], notes: &mut Notes) -> Result<()> {
    let (columns, round) = (&reader.layout.sizes, &reader.layout.sizes.round);
    if let Some(shape) = round.shape.as_ref().filter(|shape| shape.is_stated)
        && let Some(row) = rows.iter().find(|row| round.is_called_round(row).is_none() && !is_blank(shape.of(row)))
    {
        return Err(unreadable(shape.of(row), "is neither box nor cylinder").context(shape.at(row.number)));
    }
    let those = |holds: &dyn Fn(&Row) -> bool| {
        let numbers = Vec::from_iter(rows.iter().filter(|row| holds(row)).map(|row| row.number));
        (!numbers.is_empty()).then(|| some_rows(&numbers))
    };
    if let Some(rows) = those(&|row| columns.is_round(row) && reader.cylinder(row).is_ok_and(|own| own.was_lying)) {
        notes.warn(format!(
            "cylinders stand upright, so the length or width in {rows} was read as the height; one that must lie is a box"
        ));
    }
    // Under `Length or diameter`, the boxes have a number too.
    let is_own = |column: &&Column| columns.columns().all(|size| size.index != column.index);
    for (key, column) in [("diameter", &round.diameter), ("shape", &round.shape)] {
        let seems_round = |row: &Row| match (key, round.is_called_round(row)) {
            ("shape", is_round) => is_round == Some(true),
            (_, is_round) => round.has_diameter(row) && is_round != Some(false),
        };
        if let Some(column) = column.as_ref().filter(is_own)
            && let Some(rows) = those(&|row| seems_round(row) && !columns.is_round(row))
        {
            let (name, flag) = (column.name(), column.flag(key));
            notes.warn(format!(
                "column {name} may say which boxes are round, but what has a length and a width is read as a box, as in \
                 {rows}; {flag} makes cylinders, and {key}=none confirms the boxes"
            ));
        }
    }
    Ok(())
}
