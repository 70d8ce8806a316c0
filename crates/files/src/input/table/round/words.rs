//! The headings and cells that tell of cylinders.

use super::super::heading::{Heading, Role};
use super::super::measure::{Form, Measure, TIMES, is_blank, sizes, yes_or_no};
use super::super::terms::Phrases;
use super::super::vocabulary::Term::{Inner, Package, Packages, Pallet, Pallets, Total, Unrelated};
use super::super::vocabulary::{BORE, BOX_SHAPES, DIAMETER, DIAMETER_SIGNS, ROUND_SHAPES, SHAPE};

/// The words before or after a number in a cell. The longer come first.
const DIAMETER_MARKS: [&str; 7] = ["diameter", "diam.", "diam", "dia.", "dia", "o.d.", "od"];

/// Whether a title heads the outer diameter.
pub fn is_diameter(title: &str, heading: &Heading) -> bool {
    // German also writes `Ø` for an average, as in `Ø Gewicht`, and a Spanish `día` is a day.
    let is_other = heading.role.is_some_and(|role| !matches!(role, Role::Name | Role::Edge | Role::Sizes))
        || heading.has(&[Inner, Total, Unrelated])
        || title.contains("ía");
    // Without its cedilla, `çap` is an English word.
    let (phrases, is_turkish) = (Phrases::of(title), title.to_lowercase().contains("çap"));
    !is_other && (title.split(is_apart).any(has_sign) || phrases.has(DIAMETER) || is_turkish) && !phrases.has(BORE)
}

fn is_apart(mark: char) -> bool {
    !mark.is_alphabetic() && !DIAMETER_SIGNS.contains(&mark)
}

/// `Ø` or `Ømm`, but not the Danish `Højde`.
fn has_sign(word: &str) -> bool {
    word.strip_prefix(DIAMETER_SIGNS).is_some_and(|rest| ["", "mm", "cm"].contains(&rest))
}

/// Whether a word beside a heading's unit merely says that it is a diameter. It may be folded or a part.
pub fn is_diameter_word(word: &str) -> bool {
    ["o", "φ", "ф", "cap", "径", "徑"].contains(&word) || Phrases::of(word).has(DIAMETER)
}

pub fn is_shape(title: &str) -> bool {
    Phrases::of(title).has(SHAPE)
}

/// What a cell says of the shape, if anything that is known.
pub fn is_round(cell: &str) -> Option<bool> {
    if is_blank(cell) {
        return None;
    }
    let phrases = Phrases::of(cell);
    yes_or_no(cell).or_else(|| match (phrases.has(ROUND_SHAPES), phrases.has(BOX_SHAPES)) {
        (false, false) => Heading::of(cell).has(&[Package, Packages, Pallet, Pallets]).then_some(false),
        // Drums on a pallet are a box.
        (_, is_box) => Some(!is_box),
    })
}

/// The diameter in `Ø595`, and with the height after it in `Ø595 x 880` or `H880 x 595 dia`.
pub fn marked(cell: &str) -> Option<Vec<Measure>> {
    if cell.bytes().all(|byte| byte.is_ascii_digit() || b" .,x".contains(&byte)) {
        return None;
    }
    let Some((first, second)) = cell.split_once(TIMES) else {
        return Some(vec![Measure::of(without_mark(cell)?, Form::Length)?]);
    };
    let (first, second, at) = match (without_mark(first), without_mark(second)) {
        (Some(first), None) => (first, second, 0),
        (None, Some(second)) => (first, second, 1),
        _ => return None,
    };
    let found = sizes(&format!("{first} x {second}")).filter(|found| found.len() == 2)?;
    Some(vec![found[at].1, found[1 - at].1])
}

/// `None` if it has no sign or word for a diameter at either end.
fn without_mark(text: &str) -> Option<&str> {
    let text = text.trim();
    let without_word = |word: &str| {
        let (start, end) = (text.split_at_checked(word.len())?, text.split_at_checked(text.len() - word.len()));
        let before = end.filter(|end| end.1.eq_ignore_ascii_case(word)).map(|end| end.0);
        start.0.eq_ignore_ascii_case(word).then_some(start.1).or(before)
    };
    let without_sign = text.strip_prefix(DIAMETER_SIGNS).or(text.strip_suffix(DIAMETER_SIGNS));
    Some(without_sign.or_else(|| DIAMETER_MARKS.into_iter().find_map(without_word))?.trim_matches([' ', ':', '=']))
}
