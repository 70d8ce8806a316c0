//! Finds the units that are named round a table, as in `All dimensions in cm` or `Units: in, lb`.

use super::grid::{BLANKS, Row};
use super::header::{Table, is_size};
use super::heading::{names_size, unit_words};
use super::measure::{Form, Measure};
use super::terms::{Word, words};
use super::units::{Kind, Unit};
use super::vocabulary::Term;

/// So many rows at each end of the body may be remarks.
const END_ROWS: usize = 5;
/// A remark stands among the first filled cells of its row.
const MOST_CELLS: usize = 32;

/// Each unit, with the first row that names it.
pub fn units(table: &Table) -> Vec<(Unit, usize)> {
    let ends = table.body.iter().take(END_ROWS).chain(table.body.iter().skip(END_ROWS).rev().take(END_ROWS));
    let is_remark = |row: &&Row| filled(row).count() <= 2 && !row.cells().any(is_size);
    let mut found: Vec<(Unit, usize)> = Vec::new();
    for row in table.above.iter().chain(ends.filter(is_remark)) {
        let cells: Vec<&str> = filled(row).take(MOST_CELLS).collect();
        let units = if table.delimiter == Some(BLANKS) { units_in(&[&cells.join(" ")]) } else { units_in(&cells) };
        for unit in units {
            if found.iter().all(|other| other.0 != unit) {
                found.push((unit, row.number));
            }
        }
    }
    found
}

fn filled(row: &Row) -> impl Iterator<Item = &str> {
    row.cells().filter(|cell| !cell.is_empty())
}

/// A unit counts where its cell or the one before says what it is for, or where the row has nothing else.
/// One that goes with a number, as in `Total weight: 2 t`, is that number's alone.
fn units_in(cells: &[&str]) -> Vec<Unit> {
    let words: Vec<Vec<Word>> = cells.iter().map(|cell| words(cell)).collect();
    let has = |word: &Word, term: Term| word.terms.contains(&term);
    let is_bare = words.iter().flatten().all(|word| word.unit.is_some() || has(word, Term::Filler) || word.text == "/");
    let is_figure =
        |at: usize| cells.get(at).is_some_and(|cell| is_size(cell) || Measure::of(cell, Form::Weight).is_some());
    let mut units = Vec::new();
    for (at, own) in words.iter().enumerate() {
        let is_number =
            |k: usize| own.get(k).is_some_and(|word| word.text.starts_with(|mark: char| mark.is_ascii_digit()));
        let subject = || words[at.saturating_sub(1)..=at].iter().flatten();
        let is_of_figure = is_figure(at + 1) || (own.len() == 1 && is_figure(at.wrapping_sub(1)));
        let is_of_whole = subject().any(|word| has(word, Term::Total) || has(word, Term::Most));
        for (k, unit) in unit_words(own).filter(|_| !is_of_figure && !is_of_whole) {
            let is_for = |word: &Word| match unit.kind {
                _ if has(word, Term::UnitOfMeasure) => true,
                Kind::Length => names_size(word),
                Kind::Weight => has(word, Term::Weight),
            };
            // In a sentence, `in` is no inch and `n` no newton.
            let is_word = own[k].text == "n" || (own[k].text == "in" && k + 1 < own.len());
            if !is_word && !is_number(k.wrapping_sub(1)) && !is_number(k + 1) && (is_bare || subject().any(is_for)) {
                units.push(unit);
            }
        }
    }
    units
}
