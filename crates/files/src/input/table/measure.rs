//! The text of a cell as a number with its unit: `60 cm`, `12 1/2"`, `4 pcs`, `60 x 40 x 30`.

use super::number::{Reading, split_suffix};
use super::terms::{Word, is_full_width, means, narrow, words};
use super::units::{Kind, Unit};
use super::vocabulary::Term;

const FRACTIONS: [(char, f64); 7] =
    [('¼', 0.25), ('½', 0.5), ('¾', 0.75), ('⅛', 0.125), ('⅜', 0.375), ('⅝', 0.625), ('⅞', 0.875)];
pub const TIMES: [char; 10] = ['x', 'X', '×', '*', 'х', 'Х', '✕', '＊', 'ｘ', 'Ｘ'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub reading: Reading,
    pub unit: Option<Unit>,
}

/// What a column's cells are expected to hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Length,
    Weight,
    /// The most weight on a box.
    Load,
    Count,
    Stop,
    Money,
}

impl Form {
    /// The kind of unit that its numbers may have.
    pub fn kind(self) -> Option<Kind> {
        match self {
            Self::Length => Some(Kind::Length),
            Self::Weight | Self::Load => Some(Kind::Weight),
            Self::Count | Self::Stop | Self::Money => None,
        }
    }
}

impl Measure {
    pub fn of(text: &str, form: Form) -> Option<Self> {
        if !text.contains(char::is_numeric) {
            return None;
        }
        if text.contains(is_full_width) {
            return Self::of(&text.chars().map(narrow).collect::<String>(), form);
        }
        let bare = |digits: &str| Reading::of(digits).map(|reading| Self { reading, unit: None });
        match form {
            Form::Length => with_unit(text, Kind::Length).or_else(|| in_fractions(text)).or_else(|| in_feet(text)),
            Form::Weight => with_unit(text, Kind::Weight),
            Form::Load => with_unit(text, Kind::Weight).or_else(|| at_most(text)),
            Form::Stop => Self::of(text, Form::Count).or_else(|| Some(Self { reading: ordinal(text)?, unit: None })),
            Form::Count => {
                let (digits, suffix) = split_suffix(text.trim_matches(TIMES).trim());
                let things = [Term::Piece, Term::Pieces, Term::Package, Term::Packages, Term::Pallet, Term::Pallets];
                let is_thing = || words(suffix).iter().all(|word| things.iter().any(|t| word.terms.contains(t)));
                bare(digits).filter(|_| suffix.is_empty() || (suffix.starts_with(char::is_alphabetic) && is_thing()))
            }
            Form::Money => {
                let is_currency = |mark: char| mark.is_alphabetic() || " \u{a0}$€£¥₴₽₹".contains(mark);
                bare(text.trim_matches(is_currency))
            }
        }
    }
}

fn suffix_unit(suffix: &str, kind: Kind) -> Option<Option<Unit>> {
    if suffix.is_empty() { Some(None) } else { Unit::named(suffix).filter(|unit| unit.kind == kind).map(Some) }
}

fn with_unit(text: &str, kind: Kind) -> Option<Measure> {
    let (digits, suffix) = split_suffix(text);
    Some(Measure { reading: Reading::of(digits)?, unit: suffix_unit(suffix, kind)? })
}

/// `12 1/2`, `12-1/2`, `3/4` or `12½`. Only the fractions of a ruler count, which keeps most dates out.
fn in_fractions(text: &str) -> Option<Measure> {
    let (whole, fraction, suffix) =
        match FRACTIONS.iter().find_map(|&(sign, part)| Some((text.split_once(sign)?, part))) {
            Some(((whole, suffix), fraction)) => (whole, fraction, suffix.trim()),
            None => {
                let (digits, suffix) = split_suffix(text);
                let (start, below) = digits.split_once(['/', '⁄'])?;
                let (whole, above) = start.rsplit_once([' ', '-', '\u{a0}']).unwrap_or(("", start));
                let (above, below): (u8, u8) = (above.parse().ok()?, below.parse().ok()?);
                (below.is_power_of_two() && above < below).then_some((
                    whole,
                    f64::from(above) / f64::from(below),
                    suffix,
                ))?
            }
        };
    let whole: u32 = if whole.is_empty() { 0 } else { whole.trim().parse().ok()? };
    Some(Measure { reading: Reading::Plain(f64::from(whole) + fraction), unit: suffix_unit(suffix, Kind::Length)? })
}

/// `5' 6"` or `5 ft 6 1/2 in`.
fn in_feet(text: &str) -> Option<Measure> {
    let (feet, rest) = text.split_once("ft").or_else(|| text.split_once(['\'', '′', '’']))?;
    let (feet, rest): (u32, _) = (feet.trim().parse().ok()?, rest.trim_start_matches([' ', '-', '.']));
    let inches = with_unit(rest, Kind::Length).or_else(|| in_fractions(rest))?;
    let (Reading::Plain(value) | Reading::Only(_, value)) = inches.reading else { return None };
    let is_inches = inches.unit.is_none_or(|unit| unit == Unit::INCH) && (0.0..12.0).contains(&value);
    is_inches.then(|| Measure { reading: Reading::Plain(12.0 * f64::from(feet) + value), unit: Some(Unit::INCH) })
}

/// The sizes in `60 x 40 x 30 cm`, `L60*W40*H30` or `60/40/30`, each with its letter if it has one.
pub fn sizes(text: &str) -> Option<Vec<(Option<char>, Measure)>> {
    let parts: Vec<&str> = match text.contains(TIMES) {
        true => text.splitn(4, TIMES).collect(),
        false if text.contains(" by ") => text.splitn(4, " by ").collect(),
        false => Some(text.splitn(4, '/').collect::<Vec<_>>()).filter(|parts| parts.len() == 3)?,
    };
    let mut sizes: Vec<_> = parts.iter().map(|part| lettered(part.trim())).collect::<Option<_>>()?;
    // A unit at the end alone is that of them all.
    if let [before @ .., last] = &mut sizes[..]
        && before.iter().all(|size| size.1.unit.is_none())
    {
        before.iter_mut().for_each(|size| size.1.unit = last.1.unit);
    }
    Some(sizes).filter(|sizes| sizes.len() <= 3)
}

fn lettered(text: &str) -> Option<(Option<char>, Measure)> {
    let is_letter = |mark: &char| "LWHDBlwhdb".contains(*mark);
    let measure = |text: &str| Measure::of(text.trim_matches([' ', ':', '=']), Form::Length);
    measure(text).map(|size| (None, size)).or_else(|| {
        let text = text.replace(['(', ')'], " ");
        let text = text.trim();
        let (letter, rest) = match text.chars().next().filter(is_letter) {
            Some(letter) => (letter, &text[1..]),
            None => (text.chars().last().filter(is_letter)?, &text[..text.len() - 1]),
        };
        Some((Some(letter.to_ascii_lowercase()), measure(rest)?))
    })
}

/// How many numbers `5-8` spans.
pub fn range(text: &str) -> Option<f64> {
    let (first, last) = text.split_once(['-', '–', '~', '～']).or_else(|| text.split_once(" to "))?;
    let (first, last): (u32, u32) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
    last.checked_sub(first).map(|span| f64::from(span) + 1.0)
}

/// Whether a cell is empty, or says that it has nothing to say.
pub fn is_blank(text: &str) -> bool {
    text.chars().all(|mark| "-–—?".contains(mark))
        || (text.starts_with(char::is_alphabetic) && means(text, Term::Blank))
}

pub fn yes_or_no(text: &str) -> Option<bool> {
    [(Term::Yes, true), (Term::No, false)].into_iter().find(|&(term, _)| means(text, term)).map(|answer| answer.1)
}

/// Whether a cell holds a formula, or what a spreadsheet shows for one that failed: `#DIV/0!`, `#N/A`, `Err:502`.
pub fn is_error(text: &str) -> bool {
    let is_code = |code: &str| code.starts_with(|mark: char| mark.is_uppercase() || mark == '#' || mark == '¡');
    (text.starts_with('=') && text.len() > 1) || text.starts_with("Err:") || text.strip_prefix('#').is_some_and(is_code)
}

/// Whether a cell says that nobody knows its number.
pub fn is_unknown(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && means(text, Term::Unknown)
}

/// The number in `Stop 2`, `Drop #2: Lyon` or `2nd`.
fn ordinal(text: &str) -> Option<Reading> {
    let (before, rest) = text.split_at(text.find(|mark: char| mark.is_ascii_digit())?);
    let (digits, after) = rest.split_at(rest.find(|mark: char| !mark.is_ascii_digit()).unwrap_or(rest.len()));
    let is_label = |word: &Word| word.terms.iter().any(|term| matches!(term, Term::Stop | Term::Number));
    let is_ending = |word: &Word| ["st", "nd", "rd", "th", "er", "e", "º"].contains(&word.text.as_str());
    let (leading, trailing) = (words(before), words(after));
    let is_plain = match leading.is_empty() {
        true => before.is_empty() && !trailing.is_empty() && trailing.iter().all(|w| is_label(w) || is_ending(w)),
        false => leading.iter().all(is_label) && !after.contains(char::is_numeric),
    };
    Reading::of(digits).filter(|_| is_plain)
}

/// The weight in `max. 50 kg`, `up to 50 kg` or `≤ 50`.
fn at_most(text: &str) -> Option<Measure> {
    let (before, weight) = text.split_at(text.find(|mark: char| mark.is_ascii_digit())?);
    let before = before.trim();
    let is_limit = ["<", "<=", "≤", "up to", "bis", "до"].contains(&before.to_lowercase().as_str());
    with_unit(weight, Kind::Weight).filter(|_| is_limit || means(before, Term::Most))
}
