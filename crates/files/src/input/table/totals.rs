//! Tells whether a row holds the sums of the rows above it.

use super::grid::Row;
use super::terms::{Word, words};
use super::vocabulary::Term;

/// The numbers of a row, as far as it has them.
#[derive(Clone, Default)]
pub struct Figures {
    pub size: Vec<f64>,
    pub count: Option<f64>,
    pub weight: Option<f64>,
}

/// How surely a label says that its row is a sum.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Wording {
    Silent,
    /// As in `Total shipment`, but also in `Total station`.
    Mentions,
    /// As in `Sub-total` or `Total cartons`.
    Says,
    /// One firm word.
    Firm,
}

impl Wording {
    pub fn of(label: &str) -> Self {
        let is_total = |word: &Word| word.terms.contains(&Term::Total);
        match &words(label)[..] {
            [word] if word.is_firm && is_total(word) => Self::Firm,
            words if !words.iter().any(is_total) => Self::Silent,
            words if words.iter().all(Word::is_known) => Self::Says,
            _ => Self::Mentions,
        }
    }

    /// A row without sizes may have its label in any cell.
    pub fn anywhere_in(row: &Row) -> Self {
        let labels = row.cells().filter(|cell| cell.contains(char::is_alphabetic)).take(4);
        labels.map(Self::of).fold(Self::Silent, |a, b| if b > a { b } else { a })
    }
}

/// The sums of some rows: plain, and with each row times its count.
#[derive(Clone, Copy, Default)]
pub struct Sums {
    pub rows: usize,
    sizes: [[f64; 3]; 2],
    count: f64,
    weights: [f64; 2],
}

impl Sums {
    pub fn add(&mut self, figures: &Figures) {
        let count = figures.count.unwrap_or(1.0);
        for (at, factor) in [1.0, count].into_iter().enumerate() {
            self.sizes[at].iter_mut().zip(&figures.size).for_each(|(sum, edge)| *sum += factor * edge);
            self.weights[at] += factor * figures.weight.unwrap_or(0.0);
        }
        self.count += count;
        self.rows += 1;
    }

    pub fn are_sizes(&self, figures: &Figures) -> bool {
        let matches =
            |sums: &[f64; 3]| figures.size.iter().zip(sums).all(|(edge, sum)| (edge - sum).abs() <= 1e-6 * sum);
        self.sizes.iter().any(matches)
    }

    /// How many of the count and the weight are sums; `None` if one is there and is not.
    pub fn agreeing(&self, figures: &Figures) -> Option<usize> {
        let count = figures.count.map(|count| count == self.count);
        let weight = figures.weight.map(|weight| self.weights.iter().any(|&sum| is_near(weight, sum)));
        [count, weight].into_iter().flatten().try_fold(0, |agreeing, agrees| agrees.then_some(agreeing + 1))
    }

    /// Whether the weight adds up the rows without their counts, as it would if each gave its line's total.
    pub fn ignore_counts(&self, figures: &Figures) -> bool {
        figures.weight.is_some_and(|weight| self.weights.map(|sum| is_near(weight, sum)) == [true, false])
    }
}

/// A sum of weights is often shown rounded.
fn is_near(weight: f64, sum: f64) -> bool {
    (weight - sum).abs() <= 2e-3 * sum
}
