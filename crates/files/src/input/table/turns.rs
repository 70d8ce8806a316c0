//! Reads how a box may turn: from one column of words, or from a column of flags for each turn.

use anyhow::{Result, bail, ensure};

use super::super::notes::Notes;
use super::super::quoted;
use super::cells::unreadable;
use super::column::{Column, Sample};
use super::grid::Row;
use super::heading::Role;
use super::layout::Layout;
use super::measure::{is_blank, yes_or_no};
use super::terms::{Phrases, means, pieces};
use super::vocabulary::Term;
use boxpack_problem::model::Turns;

const AS_GIVEN: [usize; 3] = [0, 1, 2];

#[derive(Clone, Copy)]
pub enum Allowed {
    Named(Turns),
    /// Per edge, whether it may stand vertical.
    Vertical([bool; 3]),
}

impl Allowed {
    /// The turns where no `vertical` replaces them.
    pub fn rotate(self) -> Turns {
        match self {
            Self::Named(rotate) => rotate,
            Self::Vertical([.., true]) => Turns::Upright,
            Self::Vertical(_) => Turns::None,
        }
    }

    pub fn vertical(self) -> Option<Vec<bool>> {
        match self {
            Self::Named(_) => None,
            Self::Vertical(edges) => Some(edges.to_vec()),
        }
    }
}

/// A column such as `ROTATION_YXZ`.
pub struct TurnFlag {
    pub column: Column,
    /// The given edge that lies along each axis.
    order: [usize; 3],
}

impl TurnFlag {
    fn of(column: &Column) -> Option<Self> {
        let order = |piece: &str, axes: &str| {
            let order: [usize; 3] =
                piece.chars().map(|edge| axes.find(edge)).collect::<Option<Vec<_>>>()?.try_into().ok()?;
            AS_GIVEN.iter().all(|edge| order.contains(edge)).then_some(order)
        };
        let order = pieces(&column.title).iter().find_map(|piece| order(piece, "xyz").or(order(piece, "lwh")))?;
        Some(Self { column: column.clone(), order })
    }
}

/// The columns of flags, if the role `rotate` has one of them.
pub fn turn_flags(layout: &Layout) -> Vec<TurnFlag> {
    let Some(own) = layout.get(Role::Rotate).filter(|column| column.is_stated).and_then(TurnFlag::of) else {
        return Vec::new();
    };
    let mut flags = vec![own];
    for flag in layout.unused.iter().filter(|column| column.heading.role == Some(Role::Rotate)).filter_map(TurnFlag::of)
    {
        if flags.iter().all(|other| other.order != flag.order) {
            flags.push(flag);
        }
    }
    flags
}

/// What settles a column on turns that was not read. A yes that allows only some turn must not be taken for `any`.
pub fn advice(column: &Column, sample: &Sample) -> String {
    let is_in_words = || sample.cells(column).all(|cell| yes_or_no(cell) != Some(true) && named(cell, column).is_ok());
    match TurnFlag::of(column).is_some() || is_about_vertical_axis(column) || is_in_words() {
        true => format!("{} or rotate=none settles it", column.flag("rotate")),
        false => {
            "a column headed rotate, over none, upright or any, states it, and --columns rotate=none confirms it".into()
        }
    }
}

pub fn read(row: &Row, column: &Column, layout: &Layout, notes: &mut Notes) -> Result<Option<Allowed>> {
    if layout.turn_flags.is_empty() {
        let rotate = named(column.of(row), column).map_err(|error| error.context(column.at(row.number)))?;
        return Ok(rotate.map(Allowed::Named));
    }
    // The box as given needs no column.
    let mut allowed = vec![AS_GIVEN];
    for TurnFlag { column, order } in &layout.turn_flags {
        let (cell, answer) = (column.of(row), yes_or_no(column.of(row)));
        ensure!(
            answer.is_some() || is_blank(cell),
            "{}: {} is neither yes nor no",
            column.at(row.number),
            quoted(cell)
        );
        allowed.retain(|other| other != order);
        allowed.extend((answer == Some(true)).then_some(*order));
    }
    // An edge that may stand vertical brings both turns about it.
    let vertical = AS_GIVEN.map(|edge| allowed.iter().filter(|order| order[2] == edge).count() == 2);
    let turns = match vertical {
        _ if allowed.is_empty() => return Ok(None),
        [_, _, true] if layout.sizes.dim() == 2 => return Ok(Some(Allowed::Named(Turns::Any))),
        [true, true, true] => Allowed::Named(Turns::Any),
        [false, false, true] => Allowed::Named(Turns::Upright),
        _ if vertical.contains(&true) && layout.sizes.dim() == 3 => Allowed::Vertical(vertical),
        _ if allowed.contains(&AS_GIVEN) => Allowed::Named(Turns::None),
        _ => bail!("row {}: its flags allow neither the box as given nor both turns about one edge", row.number),
    };
    if allowed.len() > (2 * vertical.iter().filter(|&&edge| edge).count()).max(1) {
        notes.warn_once("turns", || {
            format!("row {}: a turn is used only if the other one on the same face is allowed too", row.number)
        });
    }
    Ok(Some(turns))
}

fn named(cell: &str, column: &Column) -> Result<Option<Turns>> {
    let is_one_of = |words: &[&str]| matches!(&pieces(cell)[..], [word] if words.contains(&word.as_str()));
    Ok(Some(match yes_or_no(cell).map(|answer| answer != (column.heading.is_negated() && !is_one_of(&["none"]))) {
        _ if is_blank(cell) => return Ok(None),
        Some(false) => Turns::None,
        Some(true) if is_about_vertical_axis(column) => Turns::Upright,
        Some(true) => Turns::Any,
        None if is_one_of(&["any", "all", "free"]) => Turns::Any,
        None if is_one_of(&["fixed"]) => Turns::None,
        None if means(cell, Term::Upright) => Turns::Upright,
        None => return Err(unreadable(cell, "is not one of none, upright and any")),
    }))
}

/// As in `Rotate Z` or `Turn on floor`.
fn is_about_vertical_axis(column: &Column) -> bool {
    !column.heading.is_firm && (column.heading.edges == ['z'] || Phrases::of(&column.title).has("floor yaw upright"))
}
