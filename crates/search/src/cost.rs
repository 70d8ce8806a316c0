//! A cost of the boxes' places: that of the links, or a caller's own, which may come with constraints.

use crate::base::Interrupt;
use crate::constraints::{Constraints, are_finite};
use crate::links::Links;
use crate::model::Arrangement;

pub(crate) trait Cost: Sync {
    /// The cost of `places`. It writes a subgradient in the centres, and those of the constraints with their values.
    /// `None` if the function fails.
    fn evaluate(&self, places: &Arrangement, subgradient: &mut [f64], constraints: &mut Constraints) -> Option<f64>;

    /// How many constraints it has.
    fn constraints(&self) -> usize {
        0
    }

    /// Whether the flips of a box may differ in cost.
    fn sees_turns(&self) -> bool {
        false
    }

    /// What a call counts for, for each box and axis.
    fn work(&self) -> usize {
        4
    }

    /// The links that are a part of the cost.
    fn links(&self) -> Option<&Links> {
        None
    }

    /// The same if they are all of it. A move can then be priced without the other boxes.
    fn only_links(&self) -> Option<&Links> {
        None
    }
}

/// Why a start may not call its cost again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Halt {
    Interrupted,
    Failed,
    Unbounded,
}

/// A cost during one start.
pub(crate) struct Evaluator<'a> {
    pub cost: &'a dyn Cost,
    interrupt: Interrupt<'a>,
    pub halt: Option<Halt>,
    pub constraints: Constraints,
    /// How many calls gave a finite value and subgradient, and how many did not.
    pub finite_calls: u64,
    pub other_calls: u64,
}

impl<'a> Evaluator<'a> {
    pub fn new(cost: &'a dyn Cost, interrupt: Interrupt<'a>) -> Self {
        Self {
            cost,
            interrupt,
            halt: None,
            constraints: Constraints::new(cost.constraints()),
            finite_calls: 0,
            other_calls: 0,
        }
    }

    /// Whether the start should end.
    pub fn poll(&mut self) -> bool {
        if self.halt.is_none() && (self.interrupt)() {
            self.halt = Some(Halt::Interrupted);
        }
        self.halt.is_some()
    }

    /// With the penalties of the constraints. Infinite where a value or a subgradient is not finite, and after a halt.
    pub fn value(&mut self, places: &Arrangement, subgradient: &mut [f64]) -> f64 {
        if self.halt.is_some() {
            return f64::INFINITY;
        }
        let mut value = f64::INFINITY;
        self.constraints.begin(subgradient.len());
        match self.cost.evaluate(places, subgradient, &mut self.constraints) {
            None => self.halt = Some(Halt::Failed),
            Some(f64::NEG_INFINITY) => self.halt = Some(Halt::Unbounded),
            Some(found) if are_finite(&[found]) && are_finite(subgradient) && self.constraints.are_finite() => {
                (value, self.finite_calls) = (found + self.constraints.penalize(subgradient), self.finite_calls + 1);
            }
            Some(_) => self.other_calls += 1,
        }
        // One call may take any time.
        self.poll();
        value
    }
}
