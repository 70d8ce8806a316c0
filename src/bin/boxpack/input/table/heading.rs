//! What one cell of a header means.

use super::units::Unit;

/// Each heading's spellings, of which the first is its key. Words are joined by `_`.
const HEADINGS: [&str; 18] = [
    "length len довжина длина länge",
    "width ширина breite",
    "height висота высота höhe",
    "depth глибина глубина tiefe",
    // The second spellings are Cyrillic letters that look the same.
    "a а",
    "b",
    "c с",
    "h",
    "l",
    "w",
    "x х",
    "y у",
    "z",
    "name назва название наименование найменування bezeichnung",
    "count qty quantity pcs pieces кількість количество кол_во anzahl menge",
    "weight mass unit_weight вага маса вес масса gewicht",
    "wall_gap wallgap",
    "rotate rotation",
];
/// Columns that name the boxes where there is no `name`.
const LABELS: [&str; 9] = ["", "no", "id", "item", "part", "sku", "label", "box", "description"];

/// The headings that give a box's size, in the order of the axes.
pub const SIZE_SETS: [[&str; 3]; 8] = [
    ["length", "width", "height"],
    ["a", "b", "h"],
    ["x", "y", "z"],
    ["width", "depth", "height"],
    ["length", "width", "depth"],
    ["length", "depth", "height"],
    ["l", "w", "h"],
    ["a", "b", "c"],
];

#[derive(Clone, Copy, PartialEq)]
pub enum Heading {
    Known(&'static str, Option<Unit>),
    /// Close to a key, by a slip or by words that may change its meaning, as in `weight (total)`.
    Near(&'static str),
    Label,
    Other,
}

impl Heading {
    pub fn of(cell: &str) -> Self {
        if cell.is_empty() || cell.len() > 100 {
            return Self::Other;
        }
        let text = cell.to_lowercase().replace(['"', '″'], " in ");
        let words: Vec<&str> = text.split(|mark: char| !mark.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
        for length in (1..=words.len().min(2)).rev() {
            let start = words[..length].join("_");
            if let Some(key) = key_where(|spelling| spelling == start) {
                return Self::qualified(key, &words[length..]);
            }
        }
        let whole = words.join("_");
        if LABELS.contains(&whole.as_str()) {
            return Self::Label;
        }
        let resembles = |spelling: &str| {
            let is_slip = |word: &&str| spelling.chars().count() >= 5 && strsim::osa_distance(word, spelling) <= 1;
            // `box height` may be the third size, without which the table would pass for a flat one.
            words.first().is_some_and(is_slip) || (spelling.len() > 1 && is_size(spelling) && words.contains(&spelling))
        };
        key_where(resembles).map_or(Self::Other, Self::Near)
    }

    fn qualified(key: &'static str, rest: &[&str]) -> Self {
        let is_length = is_size(key) || key == "wall_gap";
        let fits = |unit: &Unit| if unit.micrometres.is_some() { is_length } else { key == "weight" };
        match rest {
            [] => Self::Known(key, None),
            ["pcs" | "pieces" | "units" | "шт"] if key == "count" => Self::Known(key, None),
            [word] | ["in", word] => match Unit::named(word).filter(fits) {
                Some(unit) => Self::Known(key, Some(unit)),
                None => Self::Near(key),
            },
            _ => Self::Near(key),
        }
    }

    pub fn key(self) -> Option<&'static str> {
        if let Self::Known(key, _) = self { Some(key) } else { None }
    }
}

pub fn is_size(key: &str) -> bool {
    SIZE_SETS.as_flattened().contains(&key)
}

fn key_where(matches: impl Fn(&str) -> bool) -> Option<&'static str> {
    HEADINGS.iter().find(|spellings| spellings.split(' ').any(&matches))?.split(' ').next()
}
