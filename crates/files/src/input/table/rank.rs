//! Which of several columns has the best claim to a role: cartons before pieces, gross before net.

use anyhow::{Result, bail};

use super::super::Settings;
use super::super::notes::Notes;
use super::super::spec::MAX_NAME_LETTERS;
use super::column::{Column, Sample};
use super::heading::Role;
use super::layout::Layout;
use super::measure::{Form, Measure, range};
use super::stated::key_of;
use super::terms::Phrases;
use super::units::{Kind, Unit};
use super::vocabulary::PAPERWORK;
use super::vocabulary::Term::{self, *};
use super::{centers, handling};

/// Under a heading such as `Amount`, larger numbers are more likely money or article numbers than counts.
const MOST_LIKELY_COUNT: f64 = 99.0;
/// Under a heading such as `Stacking`, numbers up to this are as likely layers as weights.
const MOST_LIKELY_LAYERS: f64 = 12.0;

pub struct Ranking<'a> {
    pub layout: &'a Layout,
    pub sample: &'a Sample<'a>,
    pub settings: &'a Settings,
    pub header_row: usize,
}

/// A column's claim to a role. The lowest rank wins.
struct Claim<'a> {
    column: &'a Column,
    rank: u8,
    /// Why it may be wrong all the same.
    doubt: Option<&'static str>,
}

type Grade = Option<(u8, Option<&'static str>)>;

const UNKNOWN_WORDS: &str = "its heading has words that may change the meaning";

impl Ranking<'_> {
    pub fn best(&self, role: Role, notes: &mut Notes) -> Result<Option<Column>> {
        let claims = self.layout.unused.iter().filter_map(|column| {
            let (rank, doubt) = self.grade(role, column)?;
            Some(Claim { column, rank, doubt })
        });
        let mut claims: Vec<Claim> = claims.collect();
        claims.sort_by_key(|claim| claim.rank);
        let Some((best, others)) = claims.split_first() else { return Ok(None) };
        let (taken, key) = (best.column, key_of(role));
        if role == Role::PerBox && !self.are_sizes_of(&[Package, Packages, Outer]) {
            notes.warn(format!(
                "the count is read as boxes, though column {} gives pieces per box; {} divides by it, and \
                 per_box=none does not",
                taken.name(),
                taken.flag(key)
            ));
            return Ok(None);
        }
        if let Some(doubt) = best.doubt {
            let (name, flag) = (taken.name(), taken.flag(key));
            notes.warn(format!("column {name} was taken as the {key}, but {doubt}; {flag} or {key}=none settles it"));
        }
        if let Some(rival) = others.iter().find(|other| self.is_rival(role, best, other)).map(|claim| claim.column) {
            if taken.heading.is_firm && rival.heading.is_firm {
                let (place, flag) = (rival.at(self.header_row), taken.flag(key));
                bail!("{place}: column {} gives the {key} too; choose with {flag}", taken.index + 1);
            }
            let (name, other, flag) = (taken.name(), rival.name(), rival.flag(key));
            notes.warn(format!("the {key} is from column {name}, not {other}; {flag} changes that"));
        }
        Ok(Some(taken.clone()))
    }

    fn is_rival(&self, role: Role, best: &Claim, other: &Claim) -> bool {
        let (taken, rival) = (&best.column.heading, &other.column.heading);
        let is_converted = taken.unit.zip(rival.unit).is_some_and(|(a, b)| a != b);
        let is_close = match role {
            Role::Name | Role::LengthUnit | Role::WeightUnit => false,
            Role::Value => !self.settings.unneeded.values && best.column.is_total == other.column.is_total,
            Role::Count if rival.has(&[Pallets]) => !self.are_sizes_of(&[Package, Packages]),
            Role::Count if taken.counts_packages() != rival.counts_packages() => !taken.counts_packages(),
            Role::Weight if taken.is_firm && rival.has(&[Gross]) => !other.column.is_total,
            _ => other.rank == best.rank,
        };
        is_close && !is_converted && !self.sample.are_alike(best.column, other.column)
    }

    fn are_sizes_of(&self, terms: &[Term]) -> bool {
        self.layout.sizes.columns().all(|column| column.heading.has(terms))
    }

    fn counts_packages(&self) -> bool {
        self.layout.get(Role::Count).is_some_and(|column| column.heading.has(&[Package, Packages, Pallets]))
    }

    fn grade(&self, role: Role, column: &Column) -> Grade {
        let heading = &column.heading;
        let plainly = |holds: bool| holds.then_some((u8::from(!heading.is_firm), None));
        match role {
            Role::Name => self.name(column),
            Role::Count => self.count(column),
            Role::Weight => self.weight(column),
            Role::LengthUnit => plainly(self.holds_units(column, Kind::Length)),
            Role::WeightUnit => {
                plainly(self.layout.get(Role::Weight).is_some() && self.holds_units(column, Kind::Weight))
            }
            Role::CenterX | Role::CenterY | Role::CenterZ => {
                let is_headed = centers::axis(column, &self.layout.sizes).is_some_and(|k| centers::ROLES[k] == role);
                plainly(is_headed && self.sample.holds(column, Form::Length))
            }
            _ if role >= Role::Group => plainly(handling::fits(role, column, self.sample, self.layout.sizes.dim())),
            _ if heading.role != Some(role) => None,
            Role::PerBox => {
                let counts_pieces = self.layout.get(Role::Count).is_some() && !self.counts_packages();
                let is_several = self.sample.whole_numbers(column).is_some_and(|all| all.iter().any(|&n| n > 1.0))
                    || self.sample.has_failed(column);
                plainly(
                    counts_pieces && is_several && !heading.has(&[Pallet]) && !self.settings.columns.has(Role::Count),
                )
            }
            Role::Rotate => plainly(heading.unknown_words == 0 && heading.edges.is_empty()),
            Role::WallGap => plainly(heading.is_firm || self.sample.holds(column, Form::Length)),
            Role::Value if self.sample.holds(column, Form::Money) => {
                Some((2 * u8::from(heading.has(&[Cost])) + u8::from(column.is_total != self.counts_packages()), None))
            }
            Role::Value => None,
            Role::Stop => Some((u8::from(!self.sample.holds(column, Form::Stop)), None)),
            Role::MaxLoad => {
                let are_few = |all: Vec<f64>| all.iter().all(|&number| number <= MOST_LIKELY_LAYERS);
                let is_vague = heading.unit.is_none() && !heading.has(&[Load, Weight]);
                let may_count = is_vague && self.sample.whole_numbers(column).is_some_and(are_few);
                Some((0, may_count.then_some("it may count layers")))
            }
            _ => plainly(true),
        }
    }

    /// A column of units is known by its cells, since `Unit` may as well head `pcs` or a count.
    fn holds_units(&self, column: &Column, kind: Kind) -> bool {
        let mut cells = self.sample.cells(column).peekable();
        let is_headed = column.title.is_empty() || column.heading.has(&[UnitOfMeasure]);
        is_headed && cells.peek().is_some() && cells.all(|cell| Unit::named(cell).is_some_and(|unit| unit.kind == kind))
    }

    fn name(&self, column: &Column) -> Grade {
        let heading = &column.heading;
        let is_text = !self.sample.holds_numbers(column);
        let fits = self.sample.cells(column).all(|cell| cell.chars().count() <= MAX_NAME_LETTERS);
        let rank = match heading.role {
            Some(Role::Name) if heading.is_firm => u8::from(!heading.has(&[Name])),
            Some(Role::Name) if fits && Phrases::of(&column.title).has(PAPERWORK) => {
                7 - u8::from(heading.has_in_order(&[Label], &[Label, Number, Name]))
            }
            Some(Role::Name | Role::Count) if heading.has(&[Name]) && is_text && fits => 2,
            Some(Role::Name) if fits => 3 + u8::from(!is_text) + u8::from(self.sample.is_serial(column)),
            _ => return None,
        };
        Some((rank, None))
    }

    fn count(&self, column: &Column) -> Grade {
        let (heading, sample) = (&column.heading, self.sample);
        if heading.role == Some(Role::Name) && heading.has(&[Package, Packages]) && heading.has(&[Number]) {
            return self.are_consecutive_ranges(column).then_some((2, Some("it holds ranges of carton numbers")));
        }
        if heading.role != Some(Role::Count) || !(heading.is_firm || sample.holds(column, Form::Count)) {
            return None;
        }
        let is_whole = sample.whole_numbers(column).is_some() || sample.has_failed(column);
        let is_numbering = sample.is_serial(column) && sample.cells(column).count() > 2;
        let rank = match () {
            _ if heading.is_firm => 4,
            _ if heading.unknown_words > 0 => {
                let is_led = heading.starts_firm || heading.has_in_order(&[Number, Count], &[Of, Packages]);
                return (is_led && is_whole).then_some((8, Some(UNKNOWN_WORDS)));
            }
            _ if heading.has(&[Inner]) => return None,
            _ if heading.has(&[Pallet, Pallets]) => {
                return is_whole.then_some((if self.are_sizes_of(&[Pallet]) { 0 } else { 7 }, None));
            }
            // Fractions of a carton are a calculation, and not what is shipped.
            _ if heading.counts_packages() && !is_whole && self.has_other(Role::Count, column) => 7,
            _ if heading.has(&[Packages]) => {
                return Some((
                    1,
                    (is_numbering && !heading.has(&[Count, Number])).then_some("it may number the cartons"),
                ));
            }
            // `Box qty` is as often the pieces in a box.
            _ if heading.counts_packages() => {
                if self.are_sizes_of(&[Package]) || heading.has(&[Of, Total]) {
                    3
                } else {
                    5
                }
            }
            _ if heading.has(&[Count, Pieces, Of]) => 5 + u8::from(column.is_total),
            _ => {
                let is_small = sample.whole_numbers(column)?.iter().all(|&count| count <= MOST_LIKELY_COUNT);
                let doubt = Some("its heading may mean something else");
                return (is_small && !sample.is_serial(column)).then_some((9, doubt));
            }
        };
        Some((rank, None))
    }

    /// Whether cartons are numbered as `1-4`, `5`, `6-12`.
    fn are_consecutive_ranges(&self, column: &Column) -> bool {
        let mut next = None;
        let follows = |cell: &str| {
            let first: Option<f64> =
                cell.split(|mark: char| !mark.is_ascii_digit()).next().and_then(|n| n.parse().ok());
            let span = range(cell).or(Measure::of(cell, Form::Count).map(|_| 1.0));
            let Some((first, span)) = first.zip(span) else { return false };
            next.replace(first + span).is_none_or(|expected| expected == first)
        };
        self.sample.cells(column).any(|cell| range(cell).is_some()) && self.sample.cells(column).all(follows)
    }

    fn has_other(&self, role: Role, column: &Column) -> bool {
        self.layout.unused.iter().any(|other| other.heading.role == Some(role) && other.index != column.index)
    }

    fn weight(&self, column: &Column) -> Grade {
        let heading = &column.heading;
        // `Weight/unit` and `Weight unit` differ only in their cells.
        let is_weight = matches!(heading.role, Some(Role::Weight | Role::WeightUnit));
        if !is_weight || !(heading.is_firm || self.sample.holds(column, Form::Weight)) {
            return None;
        }
        let is_of_piece = heading.has(&[Piece, Pieces, Label]) || column.title.to_lowercase().starts_with("unit");
        let has_pieces =
            || self.layout.unused.iter().any(|c| matches!(c.heading.role, Some(Role::Count | Role::PerBox)));
        let is_packed = self.layout.get(Role::PerBox).is_some() || (self.counts_packages() && has_pieces());
        let is_of_package = heading.has(&[Package, Packages]) && !heading.has(&[Net]);
        let total = u8::from(column.is_total);
        Some(match () {
            _ if heading.unknown_words > 0 && !heading.starts_firm && heading.unit_of(Kind::Weight).is_none() => {
                return None;
            }
            _ if heading.unknown_words > 0 => (12, Some(UNKNOWN_WORDS)),
            _ if is_packed && is_of_piece && !column.is_total => (11, Some("it may be that of a piece, not of a box")),
            _ if is_packed && (is_of_package || heading.has(&[Gross])) && !column.is_total => {
                (u8::from(!is_of_package), None)
            }
            _ if heading.is_firm => (2, None),
            _ if heading.has(&[Gross]) && heading.has(&[Each, Per, Package]) && !column.is_total => (3, None),
            _ if heading.has(&[Gross]) => (4 + 2 * total, None),
            _ if heading.has(&[Net]) => (9 + total, None),
            _ => (5 + 2 * total, None),
        })
    }
}
