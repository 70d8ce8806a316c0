//! Chooses the columns that give the sizes.

use anyhow::{Context, Result, bail, ensure};

use super::super::notes::Notes;
use super::column::{Column, Sample};
use super::grid::Row;
use super::heading::Role;
use super::measure::{Form, sizes};
use super::round::{Round, marked};
use super::stated::AXIS_KEYS;
use super::vocabulary::Term::{Gross, Inner, Label, Net, Outer, Package, Packages, Piece, Total};
use super::vocabulary::{FIRM_SIZE_SETS, SIZE_SETS};

/// Where the sizes of a box stand.
#[derive(Default)]
pub struct SizeColumns {
    /// A column that holds the first sizes in one cell, and how many.
    pub joint: Option<(Column, usize)>,
    /// One column for each of the other axes.
    pub edges: Vec<Column>,
    pub round: Round,
}

impl SizeColumns {
    pub fn new(joint: Option<(Column, usize)>, edges: Vec<Column>) -> Self {
        Self { joint, edges, round: Round::default() }
    }

    pub fn dim(&self) -> usize {
        self.joint.as_ref().map_or(0, |joint| joint.1) + self.edges.len()
    }

    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        self.joint.iter().map(|joint| &joint.0).chain(&self.edges)
    }

    /// `columns` are those that `--columns` leaves free.
    pub fn choose(columns: &[Column], sample: &Sample, header_row: usize, notes: &mut Notes) -> Result<Self> {
        let chooser = Chooser::new(columns, sample);
        let edges = chooser.fullest_set(header_row, notes)?;
        let joints = columns.iter().filter(|column| column.heading.role == Some(Role::Sizes));
        let mut joints: Vec<(&Column, usize)> = joints.filter_map(|c| Some((c, parts(c, sample)?))).collect();
        joints.sort_by_key(|&(column, parts)| (usize::MAX - parts, chooser.rank(column)));
        let is_outranked = |joint: &Column| chooser.rank(joint) == 0 && edges.iter().all(|e| chooser.rank(e) > 0);
        match joints.first() {
            Some(&(column, parts)) if parts > edges.len() || (parts == 3 && is_outranked(column)) => {
                chooser.check_rivals(column, joints.iter().map(|joint| joint.0), "size", header_row, notes)?;
                let height = chooser.best("Hh").filter(|_| parts == 2);
                Ok(Self::new(Some((column.clone(), parts)), height.into_iter().cloned().collect()))
            }
            _ if edges.is_empty() => Ok(Self::new(None, spanned(columns, sample).unwrap_or_default())),
            _ => Ok(Self::new(None, edges.into_iter().cloned().collect())),
        }
    }

    /// Puts the columns that `--columns` gives for some axes among those that were found for the others.
    pub fn with_stated(self, stated: [Option<Option<Column>>; 3], columns: &[Column], sample: &Sample) -> Self {
        if let (Some(joint @ (_, 2)), [None, None, Some(height)]) = (&self.joint, &stated) {
            return Self::new(Some(joint.clone()), height.iter().cloned().collect());
        }
        let chooser = Chooser::new(columns, sample);
        let fellows = chooser.fellows(&stated);
        let open = stated.iter().filter(|axis| axis.is_none()).count();
        let mut in_order = self.edges.iter();
        let axes = stated.into_iter().zip(["Llax", "WBwby", "Hhzc"]).enumerate().filter_map(|(k, (axis, edges))| {
            axis.unwrap_or_else(|| match self.edges.len() {
                3 => Some(self.edges[k].clone()),
                found if found == open => in_order.next().cloned(),
                _ => chooser.best(edges).cloned(),
            })
        });
        let edges: Vec<Column> = axes.collect();
        Self::new(None, fellows.filter(|set| set.len() >= edges.len()).unwrap_or(edges))
    }
}

/// How many sizes the cells of a column hold.
pub fn parts(column: &Column, sample: &Sample) -> Option<usize> {
    let most = sample.cells(column).filter_map(sizes).map(|sizes| sizes.len()).max();
    most.filter(|_| column.is_stated || sample.mostly(column, |cell| sizes(cell).is_some()))
}

/// The order in which to take sizes that are listed as `edges`, so that `H x W x D` ends with the height.
pub fn axis_order(edges: &[char]) -> Option<Vec<usize>> {
    FIRM_SIZE_SETS.iter().chain(&SIZE_SETS).find_map(|set| {
        let found = set.split(' ').filter_map(|axis| edges.iter().position(|&edge| axis.contains(edge)));
        Some(found.collect::<Vec<_>>()).filter(|order| order.len() == edges.len())
    })
}

/// Three columns under one merged heading.
fn spanned(columns: &[Column], sample: &Sample) -> Option<Vec<Column>> {
    let found = columns.windows(3).find(|three| {
        three[0].heading.role == Some(Role::Sizes)
            && three[1..].iter().all(|column| column.title.is_empty())
            && three.iter().all(|column| sample.holds(column, Form::Length))
    })?;
    let order = axis_order(&found[0].heading.edges).filter(|order| order.len() == 3).unwrap_or(vec![0, 1, 2]);
    Some(order.into_iter().map(|at| Column { index: found[at].index, ..found[0].clone() }).collect())
}

struct Chooser<'a> {
    edges: Vec<&'a Column>,
    sample: &'a Sample<'a>,
    counts_packages: bool,
}

impl<'a> Chooser<'a> {
    /// The rank of sizes that are not those of what is packed.
    const CONTENTS: u8 = 4;

    fn new(columns: &'a [Column], sample: &'a Sample) -> Self {
        // Sheets of one thickness are a flat problem.
        let is_sheet = |column: &Column| {
            let cells: Vec<&str> = sample.cells(column).collect();
            column.heading.edges == ['T'] && cells.len() > 1 && cells.iter().all(|cell| *cell == cells[0])
        };
        let edges = columns.iter().filter(|column| {
            column.heading.role == Some(Role::Edge)
                && (column.heading.is_firm || (sample.holds(column, Form::Length) && !is_sheet(column)))
        });
        let counts_packages = columns.iter().any(|column| column.heading.counts_packages());
        Self { edges: edges.collect(), sample, counts_packages }
    }

    /// The lowest is taken.
    fn rank(&self, column: &Column) -> u8 {
        let (heading, is_outer) = (&column.heading, column.heading.has(&[Package, Packages, Outer, Gross]));
        match () {
            _ if heading.has(&[Inner, Net, Total]) => Self::CONTENTS,
            _ if is_outer && self.counts_packages => 0,
            _ if heading.is_firm => 1,
            _ if is_outer => 2,
            _ if heading.has(&[Label, Piece]) || heading.unknown_words > 0 => Self::CONTENTS,
            _ => 3,
        }
    }

    fn best(&self, edges: &str) -> Option<&'a Column> {
        let found = self.edges.iter().filter_map(|column| Some((*column, edges.find(column.heading.edges[0])?)));
        found.min_by_key(|&(column, place)| (self.rank(column), place)).map(|found| found.0)
    }

    /// The set of sizes to which the first stated column belongs: headed like it, or else next to it.
    fn fellows(&self, stated: &[Option<Option<Column>>; 3]) -> Option<Vec<Column>> {
        let (own_axis, own) = stated.iter().enumerate().find_map(|(k, axis)| Some((k, axis.as_ref()?.as_ref()?)))?;
        let &[own_edge] = &own.heading.edges[..] else { return None };
        let distance = |k: usize, column: &Column| {
            let differs = [column.heading.qualifier != own.heading.qualifier, column.heading.unit != own.heading.unit];
            (differs, (column.index + own_axis).abs_diff(own.index + k))
        };
        let nearest = |k: usize, edges: &str| {
            let found = self.edges.iter().copied().filter(|column| edges.contains(column.heading.edges[0]));
            found.min_by_key(|column| distance(k, column))
        };
        let sets = FIRM_SIZE_SETS.iter().chain(&SIZE_SETS).map(|set| set.split(' '));
        let sets = sets.filter(|set| set.clone().nth(own_axis).is_some_and(|edges| edges.contains(own_edge)));
        let sets = sets.map(|set| -> Vec<(usize, &Column)> {
            let column = |(k, edges): (usize, &str)| match &stated[k] {
                Some(column) => Some((k, column.as_ref()?)),
                None => Some((k, nearest(k, edges)?)),
            };
            set.enumerate().filter_map(column).collect()
        });
        let best = sets.min_by_key(|set| (3 - set.len(), set.iter().map(|&(k, column)| distance(k, column)).max()))?;
        Some(best.into_iter().map(|found| found.1.clone()).collect())
    }

    /// Whether `set` has sizes of two things, as the length of a carton and the height of what is in it.
    fn is_mixed(&self, set: &[&Column]) -> bool {
        let has_fellow = |a: &Column, b: &Column| {
            let mut others = self.edges.iter().filter(|other| other.heading.edges == a.heading.edges);
            others.any(|other| other.heading.qualifier == b.heading.qualifier && !self.sample.are_alike(a, other))
        };
        set.iter().any(|a| set.iter().any(|b| a.heading.qualifier != b.heading.qualifier && has_fellow(a, b)))
    }

    fn fullest_set(&self, header_row: usize, notes: &mut Notes) -> Result<Vec<&'a Column>> {
        let sets = FIRM_SIZE_SETS.iter().chain(&SIZE_SETS).enumerate().map(|(at, set)| {
            let columns: Vec<&Column> = set.split(' ').filter_map(|axis| self.best(axis)).collect();
            (at < FIRM_SIZE_SETS.len() && columns.iter().all(|column| column.heading.is_firm), columns)
        });
        let mut sets: Vec<(bool, Vec<&Column>)> = sets.filter(|set| set.1.len() >= 2).collect();
        let worst = |set: &[&Column]| set.iter().map(|column| self.rank(column)).max();
        sets.sort_by_key(|(is_firm, set)| (usize::MAX - set.len(), worst(set), !is_firm));
        let Some((is_firm, chosen)) = sets.first() else { return Ok(Vec::new()) };
        let has = |column: &&Column| chosen.iter().any(|own| own.index == column.index);
        let names = |set: &[&Column]| set.iter().map(|column| column.name()).collect::<Vec<_>>().join(", ");
        let edges = |set: &[&Column]| set.iter().map(|column| column.heading.edges[0]).collect::<String>();
        let flag = |set: &[&Column]| {
            let entries = AXIS_KEYS.iter().zip(set).map(|(key, c)| format!("{key}={}", c.index + 1));
            format!("--columns {}", entries.collect::<Vec<_>>().join(","))
        };
        let rivals = sets.iter().filter(|(_, set)| set.len() == chosen.len() && !set.iter().all(has));
        // Beside length, width and height, x, y and z are a position.
        if let Some((is_rival_firm, rival)) =
            rivals.clone().find(|set| edges(chosen) != "LWH" || edges(&set.1) != "xyz")
        {
            let doubt = format!("both columns {} and columns {} could be the sizes", names(chosen), names(rival));
            ensure!(!(*is_firm && *is_rival_firm), "row {header_row}: {doubt}; choose, as with {}", flag(chosen));
            notes.warn(format!("{doubt}; the first were taken, and {} takes the others", flag(rival)));
        }
        if self.is_mixed(chosen) {
            notes.warn(format!(
                "columns {} seem to be of two sets of sizes; {} confirms them",
                names(chosen),
                flag(chosen)
            ));
        }
        for (column, key) in chosen.iter().zip(AXIS_KEYS) {
            let same = self.edges.iter().copied().filter(|other| other.heading.edges == column.heading.edges);
            self.check_rivals(column, same, key, header_row, notes)?;
            if chosen.iter().any(|other| other.heading.unknown_words < column.heading.unknown_words) {
                let (name, flag) = (column.name(), column.flag(key));
                notes
                    .warn(format!("column {name} was taken as the {key}; {flag} confirms it, and {key}=none drops it"));
            }
        }
        Ok(chosen.clone())
    }

    fn check_rivals<'b>(
        &self,
        taken: &Column,
        mut others: impl Iterator<Item = &'b Column>,
        key: &str,
        header_row: usize,
        notes: &mut Notes,
    ) -> Result<()> {
        let is_converted = |other: &Column| other.heading.unit.zip(taken.heading.unit).is_some_and(|(a, b)| a != b);
        let is_rival = |other: &&Column| match self.rank(other) {
            _ if other.index == taken.index || self.sample.are_alike(taken, other) => false,
            rank if rank == self.rank(taken) => !is_converted(other),
            rank => rank < Self::CONTENTS && self.rank(taken) > 0,
        };
        let Some(rival) = others.find(is_rival) else { return Ok(()) };
        if taken.heading.is_firm && rival.heading.is_firm {
            bail!(
                "{}: column {} gives the {key} too; choose with {}",
                rival.at(header_row),
                taken.index + 1,
                taken.flag(key)
            );
        }
        notes.warn(format!(
            "the {key} is from column {}, not {}; {} changes that",
            taken.name(),
            rival.name(),
            rival.flag(key)
        ));
        Ok(())
    }
}

/// A stated column of sizes must hold some. Those of cylinders are counted later.
pub fn stated_joint(column: Column, sample: &Sample, rows: &[Row]) -> Result<(Column, usize)> {
    let of_cylinders = || rows.iter().any(|row| marked(column.of(row)).is_some()).then_some(0);
    let parts = parts(&column, sample).or_else(of_cylinders);
    let parts = parts.with_context(|| format!("column {} has no sizes like 60 x 40 x 30", column.name()))?;
    Ok((column, parts))
}
