//! What the user says of a table with `--columns`.

use std::str::FromStr;

use anyhow::{Context, Error, Result, ensure};

use super::super::quoted;
use super::grid::{MAX_COLUMNS, Row};
use super::heading::Role;

/// The names of the roles, in the flag and in messages.
pub const KEYS: [(&str, Role); 35] = [
    ("name", Role::Name),
    ("length", Role::Edge),
    ("width", Role::Edge),
    ("height", Role::Edge),
    ("size", Role::Sizes),
    ("diameter", Role::Diameter),
    ("shape", Role::Shape),
    ("unit", Role::LengthUnit),
    ("count", Role::Count),
    ("per_box", Role::PerBox),
    ("weight", Role::Weight),
    ("total_weight", Role::Weight),
    ("weight_unit", Role::WeightUnit),
    ("wall_gap", Role::WallGap),
    ("rotate", Role::Rotate),
    ("value", Role::Value),
    ("total_value", Role::Value),
    ("max_load", Role::MaxLoad),
    ("fragile", Role::Fragile),
    ("stackable", Role::Stackable),
    ("this_side_up", Role::Upright),
    ("stop", Role::Stop),
    ("group", Role::Group),
    ("stack_group", Role::StackGroup),
    ("class", Role::Class),
    ("priority", Role::Required),
    ("floor_only", Role::FloorOnly),
    ("max_layers", Role::MaxLayers),
    ("cog_x", Role::CenterX),
    ("cog_offset_x", Role::CenterX),
    ("cog_y", Role::CenterY),
    ("cog_offset_y", Role::CenterY),
    ("cog_z", Role::CenterZ),
    ("cog_offset_z", Role::CenterZ),
    ("ignore", Role::Ignored),
];
pub const AXIS_KEYS: [&str; 3] = ["length", "width", "height"];

pub fn key_of(role: Role) -> &'static str {
    KEYS.iter().find(|key| key.1 == role).map_or(if role == Role::CylinderHeight { "height" } else { "" }, |key| key.0)
}

#[derive(Clone)]
pub struct Choice {
    pub key: &'static str,
    pub role: Role,
    /// A heading or a number from 1. `None` says that no column has the role.
    pub column: Option<String>,
}

impl Choice {
    pub fn is_size(&self) -> bool {
        matches!(self.role, Role::Edge | Role::Sizes)
    }

    pub fn number(&self) -> Option<usize> {
        self.column.as_ref()?.parse().ok().filter(|number| (1..=MAX_COLUMNS).contains(number))
    }

    /// The columns that it may mean: by number, else by the whole heading, else by the heading's start.
    pub fn matches(&self, titles: &Row) -> Vec<usize> {
        let plain = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
        let Some(wanted) = self.column.as_deref().map(plain) else { return Vec::new() };
        let those = |holds: &dyn Fn(&str) -> bool| (0..titles.width()).filter(|&at| holds(titles.cell(at))).collect();
        let tests: [&dyn Fn(&str) -> bool; 3] =
            [&|title| Some(title) == self.column.as_deref(), &|title| plain(title) == wanted, &|title| {
                plain(title).strip_prefix(&wanted).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
            }];
        let by_title = || tests.into_iter().map(those).find(|found: &Vec<usize>| !found.is_empty()).unwrap_or_default();
        self.number().map_or_else(by_title, |number| vec![number - 1])
    }
}

#[derive(Clone, Default)]
pub struct Choices(pub Vec<Choice>);

impl Choices {
    pub fn has(&self, role: Role) -> bool {
        self.0.iter().any(|choice| choice.role == role)
    }

    pub fn get(&self, key: &str) -> Option<&Choice> {
        self.0.iter().find(|choice| choice.key == key)
    }

    fn add(&mut self, key: &str, column: &str) -> Result<()> {
        let wanted = key.trim().to_lowercase().replace(['-', ' '], "_");
        let &(key, role) = KEYS
            .iter()
            .find(|key| key.0 == wanted)
            .with_context(|| format!("{} is not one of {}", quoted(key.trim()), KEYS.map(|key| key.0).join(", ")))?;
        let is_repeated = if role == Role::Edge { self.get(key).is_some() } else { self.has(role) };
        ensure!(!is_repeated || role == Role::Ignored, "{key} is given twice");
        let column = column.trim().trim_matches('"');
        ensure!(!column.is_empty(), "{key} needs a heading, a column's number or none");
        self.0.push(Choice { key, role, column: (column != "none").then(|| column.to_owned()) });
        Ok(())
    }
}

/// Either `count=Cartons,weight=7`, or the roles of the columns in their order, as in `name,-,length,width`.
impl FromStr for Choices {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut choices = Self::default();
        if !text.contains('=') {
            for (at, key) in text.split(',').enumerate().filter(|(_, key)| !matches!(key.trim(), "" | "-")) {
                choices.add(key, &(at + 1).to_string())?;
            }
            return Ok(choices);
        }
        let mut entries: Vec<String> = Vec::new();
        for piece in text.split(',') {
            match entries.last_mut().filter(|_| !piece.contains('=')) {
                // A heading may hold a comma.
                Some(entry) => entry.extend([",", piece]),
                None => entries.push(piece.to_owned()),
            }
        }
        for entry in entries {
            let (key, column) = entry.split_once('=').context("it must be like count=Cartons,weight=7")?;
            choices.add(key, column)?;
        }
        Ok(choices)
    }
}
