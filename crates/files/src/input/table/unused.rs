//! Tells of the columns that were not read, and warns where one of them may matter.

use anyhow::{Result, bail};

use super::super::notes::{Notes, listed};
use super::super::quoted;
use super::column::{Column, Sample};
use super::grid::Row;
use super::header::Table;
use super::heading::Role;
use super::layout::Layout;
use super::measure::{Form, is_blank, yes_or_no};
use super::round::is_diameter;
use super::stated::{Choices, key_of};
use super::terms::{Phrases, misspelt, words};
use super::turns::advice;
use super::units::Kind;
use super::vocabulary::{DIAMETER, Idle, ROUND_RULE, RULES, SHAPE, Term};

/// Only so many columns are searched from top to bottom, which keeps the time linear.
const MOST_SEARCHED: usize = 64;

pub struct Unused<'a> {
    pub layout: &'a Layout,
    pub table: &'a Table,
    pub sample: &'a Sample<'a>,
    pub choices: &'a Choices,
}

impl Unused<'_> {
    pub fn report(&self, notes: &mut Notes) -> Result<()> {
        self.refuse_slips()?;
        self.warn_of_numbers(notes);
        self.warn_of_rules(notes);
        let is_shown = |column: &&Column| !column.title.is_empty() || self.sample.cells(column).next().is_some();
        let names: Vec<String> = self.layout.unused.iter().filter(is_shown).map(Column::name).collect();
        if !names.is_empty() {
            notes.note(format!("ignored {}, but for notes in the plan", listed("column", names.into_iter())));
        }
        Ok(())
    }

    fn lacks(&self, role: Role) -> bool {
        match role {
            Role::Edge => self.layout.sizes.dim() < 3 && self.choices.get("height").is_none(),
            _ => self.layout.get(role).is_none() && !self.choices.has(role),
        }
    }

    fn refuse_slips(&self) -> Result<()> {
        for column in &self.layout.unused {
            let is_third_size = column.heading.role == Some(Role::Edge) && column.heading.is_firm;
            let role = misspelt_role(column).or(is_third_size.then_some(Role::Edge));
            if let Some(key) = role.filter(|&role| self.lacks(role)).map(key) {
                bail!(
                    "{}: this may be the {key}, but its heading does not fit; {} takes it, and {key}=none ignores it",
                    column.at(self.table.header.titles.number),
                    column.flag(key)
                );
            }
        }
        Ok(())
    }

    /// Doubts a reading that lacks what a column of numbers may give.
    fn warn_of_numbers(&self, notes: &mut Notes) {
        let sample = self.sample;
        let is_open = |column: &&Column| {
            let is_other = column.heading.has(&[Term::Unrelated]) && !column.heading.has(&[Term::Weight]);
            let is_round = is_diameter(&column.title, &column.heading) || Phrases::of(&column.title).has(DIAMETER);
            !is_other && !is_round && sample.holds_numbers(column) && !sample.is_serial(column)
        };
        let open: Vec<&Column> = self.layout.unused.iter().filter(is_open).collect();
        for (role, form) in [(Role::Edge, Form::Length), (Role::Count, Form::Count), (Role::Weight, Form::Weight)] {
            let may_be = |column: &&&Column| {
                let is_role =
                    column.heading.role.is_none_or(|own| own == role || (own, role) == (Role::PerBox, Role::Count));
                is_role && sample.holds(column, form) && (role != Role::Count || sample.whole_numbers(column).is_some())
            };
            let found: Vec<&Column> = open.iter().filter(may_be).copied().collect();
            if let Some(first) = found.first().filter(|_| self.lacks(role)) {
                let (key, names) = (key(role), listed("column", found.iter().map(|column| column.name())));
                let flag = first.flag(key);
                notes.warn(format!(
                    "no {key} was found, and the numbers in {names} are unused; {flag} or {key}=none settles it"
                ));
            }
        }
    }

    /// One warning for each kind of rule that some columns seem to state.
    fn warn_of_rules(&self, notes: &mut Notes) {
        let guessed_name = self.layout.get(Role::Name).filter(|column| !column.is_certain());
        let (turns, others): (Vec<&Column>, Vec<&Column>) =
            self.layout.unused.iter().chain(guessed_name).partition(|column| column.heading.role == Some(Role::Rotate));
        if let Some(first) = turns.first().filter(|_| !self.choices.has(Role::Rotate)) {
            let names = listed("column", turns.iter().map(|column| column.name()));
            notes.warn(format!("how the boxes turn is not read from {names}; {}", advice(first, self.sample)));
        }
        let rules = others.iter().filter_map(|&column| Some((column, self.rule(column)?))).take(MOST_SEARCHED);
        let mut rules: Vec<_> =
            rules.filter(|(column, rule)| !self.is_settled(rule.2) && !self.is_idle(column, rule.1)).collect();
        rules.sort_by_key(|(_, rule)| rule.0);
        for alike in rules.chunk_by(|a, b| a.1.0 == b.1.0) {
            let (first, (about, _, role)) = alike[0];
            let advice = match role.map(key_of) {
                Some(key) => format!("{} keeps it, and {key}=none confirms that there is none", first.flag(key)),
                None => format!("{} confirms it", first.flag("ignore")),
            };
            let names = listed("column", alike.iter().map(|found| found.0.name()));
            notes.warn(format!("{names} may say {about}, but no such rule is kept; {advice}"));
        }
        let remarks = self.layout.unused.iter().filter(|column| column.heading.role.is_none()).take(MOST_SEARCHED);
        for column in remarks.filter(|column| rules.iter().all(|rule| rule.0.index != column.index)) {
            if let Some(cell) = self.sample.cells(column).find(|cell| self.is_unkept_instruction(cell)) {
                let (name, cell, flag) = (column.name(), quoted(cell), column.flag("ignore"));
                notes.warn(format!(
                    "column {name} says {cell}, which is not kept; a column headed fragile or this side up states it, \
                     and {flag} confirms that it is a remark"
                ));
            }
        }
    }

    /// What a heading seems to rule on. A second column for a role that is filled has had its own warning.
    fn rule(&self, column: &Column) -> Option<(&'static str, Idle, Option<Role>)> {
        let heading = &column.heading;
        if heading.role.is_some_and(|role| role >= Role::WallGap && !self.lacks(role)) {
            return None;
        }
        let phrases = Phrases::of(&column.title);
        // The columns of the diameter and the shape have warnings of their own, which name the rows.
        let is_round_told = self.layout.sizes.round.columns().any(|own| own.index == column.index)
            || !self.lacks(if phrases.has(SHAPE) { Role::Shape } else { Role::Diameter });
        let mut rules = RULES.iter().filter(|rule| rule.0 != ROUND_RULE || !is_round_told);
        let is_load = heading.has(&[Term::Load]) && heading.unit_of(Kind::Weight).is_some();
        rules.find(|rule| phrases.has(rule.3)).map(|rule| (rule.0, rule.1, rule.2)).or(match () {
            _ if is_load || heading.has(&[Term::OnTop, Term::Stackable]) => {
                Some(("what a box bears", Idle::Empty, None))
            }
            _ if heading.has(&[Term::Stop]) => Some(("when boxes are unloaded", Idle::Same, None)),
            _ if heading.has(&[Term::WallGap]) => Some(("how far apart boxes are", Idle::No, None)),
            _ => None,
        })
    }

    /// Whether `--columns` has said which column has the role of a rule, or that none has.
    fn is_settled(&self, role: Option<Role>) -> bool {
        role.is_some_and(|role| self.choices.has(role))
    }

    fn is_idle(&self, column: &Column, idle: Idle) -> bool {
        let sizes = &self.layout.sizes;
        let is_box = |row: &&Row| sizes.columns().all(|own| !own.of(row).is_empty()) || sizes.has_cylinder(row);
        let boxes = self.table.body.iter().filter(is_box);
        let mut cells = boxes.map(|row| column.of(row));
        match idle {
            Idle::Empty => cells.all(is_blank),
            Idle::No => cells.all(|cell| is_blank(cell) || yes_or_no(cell) == Some(false)),
            Idle::Same => cells.next().is_none_or(|first| cells.all(|cell| cell == first)),
        }
    }

    /// A remark such as `Fragile!` or `keep upright`, where no column has that role.
    fn is_unkept_instruction(&self, cell: &str) -> bool {
        let has_loads = || [Role::Fragile, Role::Stackable, Role::MaxLoad].iter().any(|&role| !self.lacks(role));
        let is_unkept = |term: &Term| match term {
            Term::Fragile => !has_loads(),
            Term::Upright => self.lacks(Role::Upright) && self.lacks(Role::Rotate),
            _ => false,
        };
        cell.contains(char::is_alphabetic) && words(cell).iter().any(|word| word.terms.iter().any(is_unkept))
    }
}

fn key(role: Role) -> &'static str {
    if role == Role::Edge { "height" } else { key_of(role) }
}

/// The role that a column would have but for a slip, as in `hieght`.
fn misspelt_role(column: &Column) -> Option<Role> {
    match misspelt(&words(&column.title).first().filter(|word| !word.is_known())?.text)? {
        Term::Edge(_) => Some(Role::Edge),
        Term::Count | Term::Pieces => Some(Role::Count),
        Term::Weight => Some(Role::Weight),
        Term::WallGap => Some(Role::WallGap),
        Term::Rotate => Some(Role::Rotate),
        _ => None,
    }
}
