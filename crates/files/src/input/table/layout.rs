//! Gives each column its role, by `--columns`, by its heading and by what it holds.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};

use super::super::Settings;
use super::super::notes::{Notes, listed};
use super::super::quoted;
use super::column::{Column, Sample};
use super::header::{Table, is_size};
use super::heading::Role;
use super::measure::Form;
use super::rank::Ranking;
use super::sizes::{SizeColumns, stated_joint};
use super::stated::{AXIS_KEYS, Choice, KEYS, key_of};
use super::turns::{TurnFlag, turn_flags};
use super::unused::Unused;

pub struct Layout {
    pub sizes: SizeColumns,
    pub roles: BTreeMap<Role, Column>,
    /// The columns that each allow one turn, where the role `rotate` is given to one of them.
    pub turn_flags: Vec<TurnFlag>,
    pub unused: Vec<Column>,
}

impl Layout {
    pub fn new(table: &Table, settings: &Settings, notes: &mut Notes) -> Result<Self> {
        let (choices, header, header_row) = (&settings.columns, &table.header, table.header.titles.number);
        let width = table.body.iter().map(|row| row.filled_width()).fold(header.titles.width(), usize::max);
        let mut stated: BTreeMap<&str, Option<Column>> = BTreeMap::new();
        let mut is_taken = vec![false; width];
        for choice in &choices.0 {
            let column = stated_column(choice, table, width)?;
            column.iter().for_each(|column| is_taken[column.index] = true);
            stated.insert(choice.key, column);
        }
        let is_free = |index: &usize| !is_taken[*index];
        let columns: Vec<Column> = (0..width).filter(is_free).map(|index| Column::new(header, index)).collect();

        let sample = Sample::new(table.body.iter().filter(|row| row.cells().any(is_size)));
        let axes = AXIS_KEYS.map(|key| stated.get(key).cloned());
        let mut sizes = match stated.get("size").cloned().flatten() {
            Some(column) => SizeColumns::new(
                Some(stated_joint(column, &sample, &table.body)?),
                axes.into_iter().flatten().flatten().collect(),
            ),
            None if choices.has(Role::Edge) => {
                let found = SizeColumns::choose(&columns, &sample, header_row, &mut Notes::default());
                found.unwrap_or_default().with_stated(axes, &columns, &sample)
            }
            None => SizeColumns::choose(&columns, &sample, header_row, notes)?,
        };
        let of_round = ["diameter", "shape", "height"].map(|key| stated.get(key).cloned());
        sizes.add_round(of_round, &columns, &table.body, notes);
        ensure!(
            (2..=3).contains(&sizes.dim()),
            "row {header_row}: two or three columns must give the sizes, and the headings do not say which; \
             name them, as in --columns length=2,width=3,height=4"
        );

        let sample = Sample::new(table.body.iter().filter(|row| sizes.are_in(row)));
        let roles = BTreeMap::from_iter(sizes.used_by_cylinders(&table.body));
        let is_unused = |column: &Column| sizes.columns().chain(roles.values()).all(|own| own.index != column.index);
        let unused = columns.into_iter().filter(is_unused).collect();
        let mut layout = Self { sizes, roles, turn_flags: Vec::new(), unused };
        for choice in choices
            .0
            .iter()
            .filter(|choice| (Role::LengthUnit..Role::Ignored).contains(&choice.role) || choice.role == Role::Name)
        {
            layout.roles.extend(stated[choice.key].clone().map(|column| (choice.role, column)));
        }
        // The count goes first, since it bears on the others, and the name takes what is left of the plain ones.
        let mut roles: Vec<Role> =
            KEYS.iter().map(|key| key.1).filter(|role| (Role::LengthUnit..Role::Ignored).contains(role)).collect();
        roles.dedup();
        roles.sort_by_key(|&role| role != Role::Count);
        roles.insert(roles.partition_point(|&role| role < Role::Group), Role::Name);
        for role in roles.into_iter().filter(|&role| !choices.has(role)) {
            if let Some(column) =
                (Ranking { layout: &layout, sample: &sample, settings, header_row }).best(role, notes)?
            {
                layout.unused.retain(|other| other.index != column.index);
                layout.roles.insert(role, column);
            }
        }
        layout.turn_flags = turn_flags(&layout);
        layout.unused.retain(|column| layout.turn_flags.iter().all(|flag| flag.column.index != column.index));
        Unused { layout: &layout, table, sample: &sample, choices }.report(notes)?;
        Ok(layout)
    }

    pub fn get(&self, role: Role) -> Option<&Column> {
        self.roles.get(&role)
    }

    pub fn has(&self, role: Role, column: &Column) -> bool {
        self.get(role).is_some_and(|own| own.index == column.index)
    }

    /// The columns in use whose cells have this form.
    pub fn columns_of(&self, form: Form) -> Vec<&Column> {
        let role = match form {
            Form::Length => {
                let others = [Role::Diameter, Role::CylinderHeight, Role::WallGap].map(|role| self.get(role));
                let repeated = if self.sizes.round.is_all { 2 } else { 0 };
                return self.sizes.columns().skip(repeated).chain(others.into_iter().flatten()).collect();
            }
            Form::Weight => Role::Weight,
            Form::Load => Role::MaxLoad,
            Form::Count => Role::Count,
            Form::Stop => Role::Stop,
            Form::Money => Role::Value,
        };
        self.get(role).into_iter().collect()
    }

    /// Says which column was taken for what.
    pub fn describe(&self) -> String {
        let title = |column: &Column| match column.title.as_str() {
            "" => format!("column {}", column.index + 1),
            title => quoted(title),
        };
        let role = |(&role, column): (&Role, &Column)| {
            let is_total = column.is_total && matches!(role, Role::Weight | Role::Value);
            let key = column.key.unwrap_or(key_of(role));
            format!("{}{key} = {}", if is_total { "total_" } else { "" }, title(column))
        };
        let sizes = match self.sizes.round.is_all {
            true => self.sizes.edges.get(2).map(|column| format!("height = {}", title(column))),
            false => Some(format!("size = {}", self.sizes.columns().map(title).collect::<Vec<_>>().join(" x "))),
        };
        let (name, rest) = (self.roles.range(..Role::Edge).map(role), self.roles.range(Role::Edge..).map(role));
        name.chain(sizes).chain(rest).collect::<Vec<_>>().join(", ")
    }
}

fn stated_column(choice: &Choice, table: &Table, width: usize) -> Result<Option<Column>> {
    let Some(wanted) = &choice.column else { return Ok(None) };
    let (key, titles) = (choice.key, &table.header.titles);
    match choice.matches(titles)[..] {
        [index] if index < width => Ok(Some(Column {
            is_stated: true,
            is_total: key.starts_with("total_"),
            key: key.starts_with("cog_").then_some(key),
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
