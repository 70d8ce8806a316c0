//! Gives each column its role, by `--columns`, by its heading and by what it holds.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};

use super::super::notes::{Notes, listed};
use super::super::quoted;
use super::column::{Column, Sample};
use super::header::{Table, is_size};
use super::heading::Role;
use super::measure::Form;
use super::rank::Ranking;
use super::sizes::{SizeColumns, stated_joint};
use super::stated::{AXIS_KEYS, Choice, Choices, KEYS, key_of};
use super::vocabulary::Term;

pub struct Layout {
    pub sizes: SizeColumns,
    pub roles: BTreeMap<Role, Column>,
    pub unused: Vec<Column>,
}

impl Layout {
    pub fn new(table: &Table, choices: &Choices, notes: &mut Notes) -> Result<Self> {
        let (header, header_row) = (&table.header, table.header.titles.number);
        let width = table.body.iter().map(|row| row.filled_width()).fold(header.titles.width(), usize::max);
        let mut stated: BTreeMap<&str, Option<Column>> = BTreeMap::new();
        for choice in &choices.0 {
            stated.insert(choice.key, stated_column(choice, table, width)?);
        }
        let is_free = |index: &usize| stated.values().flatten().all(|column| column.index != *index);
        let columns: Vec<Column> = (0..width).filter(is_free).map(|index| Column::new(header, index)).collect();

        let sample = Sample::new(table.body.iter().filter(|row| row.cells().any(is_size)));
        let axes = AXIS_KEYS.map(|key| stated.get(key).cloned());
        let sizes = match stated.get("size").cloned().flatten() {
            Some(column) => SizeColumns {
                joint: Some(stated_joint(column, &sample)?),
                edges: axes.into_iter().flatten().flatten().collect(),
            },
            None if choices.has(Role::Edge) => {
                let found = SizeColumns::choose(&columns, &sample, header_row, &mut Notes::default());
                found.unwrap_or_default().with_stated(axes, &columns, &sample)
            }
            None => SizeColumns::choose(&columns, &sample, header_row, notes)?,
        };
        ensure!(
            (2..=3).contains(&sizes.dim()),
            "row {header_row}: two or three columns must give the sizes, and the headings do not say which; \
             name them, as in --columns length=2,width=3,height=4"
        );

        let sample = Sample::new(table.body.iter().filter(|row| sizes.columns().all(|column| is_size(column.of(row)))));
        let is_unused = |column: &Column| sizes.columns().all(|size| size.index != column.index);
        let unused = columns.into_iter().filter(is_unused).collect();
        let mut layout = Self { sizes, roles: BTreeMap::new(), unused };
        for choice in choices.0.iter().filter(|choice| !choice.is_size()) {
            layout.roles.extend(stated[choice.key].clone().map(|column| (choice.role, column)));
        }
        // The count goes first, since it bears on the others, and the name takes what is left.
        let mut roles: Vec<Role> = KEYS.iter().map(|key| key.1).filter(|role| *role >= Role::LengthUnit).collect();
        roles.dedup();
        roles.sort_by_key(|&role| role != Role::Count);
        for role in roles.into_iter().chain([Role::Name]).filter(|&role| !choices.has(role)) {
            if let Some(column) =
                (Ranking { layout: &layout, sample: &sample, choices, header_row }).best(role, notes)?
            {
                layout.unused.retain(|other| other.index != column.index);
                layout.roles.insert(role, column);
            }
        }
        layout.check_unused(table, &sample, choices, notes)?;
        Ok(layout)
    }

    pub fn get(&self, role: Role) -> Option<&Column> {
        self.roles.get(&role)
    }

    /// Says which column was taken for what.
    pub fn describe(&self) -> String {
        let title = |column: &Column| match column.title.as_str() {
            "" => format!("column {}", column.index + 1),
            title => quoted(title),
        };
        let role = |(&role, column): (&Role, &Column)| {
            let is_total = column.is_total && matches!(role, Role::Weight | Role::Value);
            format!("{}{} = {}", if is_total { "total_" } else { "" }, key_of(role), title(column))
        };
        let sizes = format!("size = {}", self.sizes.columns().map(title).collect::<Vec<_>>().join(" x "));
        let (name, rest) = (self.roles.range(..Role::Edge).map(role), self.roles.range(Role::Edge..).map(role));
        name.chain([sizes]).chain(rest).collect::<Vec<_>>().join(", ")
    }

    /// Names the columns that are left, and doubts a reading that lacks what one of them may give.
    fn check_unused(&self, table: &Table, sample: &Sample, choices: &Choices, notes: &mut Notes) -> Result<()> {
        let lacks = |role: Role| match role {
            Role::Edge => self.sizes.dim() < 3 && choices.get("height").is_none(),
            _ => self.get(role).is_none() && !choices.has(role),
        };
        let key = |role: Role| if role == Role::Edge { "height" } else { key_of(role) };
        for column in &self.unused {
            let is_third_size = column.heading.role == Some(Role::Edge) && column.heading.is_firm;
            let role = column.heading.misspelt.or(is_third_size.then_some(Role::Edge));
            if let Some(key) = role.filter(|&role| lacks(role)).map(key) {
                bail!(
                    "{}: this may be the {key}, but its heading does not fit; {} takes it, and {key}=none ignores it",
                    column.at(table.header.titles.number),
                    column.flag(key)
                );
            }
        }
        let is_open = |column: &&Column| {
            let is_other = column.heading.has(&[Term::Unrelated]) && !column.heading.has(&[Term::Weight]);
            !is_other && sample.holds_numbers(column) && !sample.is_serial(column)
        };
        let open: Vec<&Column> = self.unused.iter().filter(is_open).collect();
        for (role, form) in [(Role::Edge, Form::Length), (Role::Count, Form::Count), (Role::Weight, Form::Weight)] {
            let may_be = |column: &&&Column| {
                let is_role =
                    column.heading.role.is_none_or(|own| own == role || (own, role) == (Role::PerBox, Role::Count));
                is_role && sample.holds(column, form) && (role != Role::Count || sample.whole_numbers(column).is_some())
            };
            let found: Vec<&Column> = open.iter().filter(may_be).copied().collect();
            if let Some(first) = found.first().filter(|_| lacks(role)) {
                let (key, names) = (key(role), listed("column", found.iter().map(|column| column.name())));
                let flag = first.flag(key);
                notes.warn(format!(
                    "no {key} was found, and the numbers in {names} are unused; {flag} or {key}=none settles it"
                ));
            }
        }
        if let Some(column) = self.unused.iter().find(|c| c.heading.role == Some(Role::Rotate) && lacks(Role::Rotate)) {
            let (name, flag) = (column.name(), column.flag("rotate"));
            notes.warn(format!(
                "column {name} may say how the boxes turn, and is unused; {flag} or rotate=none settles it"
            ));
        }
        let shown =
            self.unused.iter().filter(|column| !column.title.is_empty() || sample.cells(column).next().is_some());
        let names: Vec<String> = shown.map(Column::name).collect();
        if !names.is_empty() {
            notes.note(format!("ignored {}", listed("column", names.into_iter())));
        }
        Ok(())
    }
}

fn stated_column(choice: &Choice, table: &Table, width: usize) -> Result<Option<Column>> {
    let Some(wanted) = &choice.column else { return Ok(None) };
    let (key, titles) = (choice.key, &table.header.titles);
    match choice.matches(titles)[..] {
        [index] if index < width => Ok(Some(Column {
            is_stated: true,
            is_total: key.starts_with("total_"),
            ..Column::new(&table.header, index)
        })),
        [first, second, ..] => {
            bail!("--columns {key}: {} heads columns {} and {}; give the number", quoted(wanted), first + 1, second + 1)
        }
        _ => {
            let names = listed("column", (0..width).map(|index| Column::new(&table.header, index).name()));
            bail!("--columns {key}: there is no column {}; the table has {names}", quoted(wanted))
        }
    }
}
