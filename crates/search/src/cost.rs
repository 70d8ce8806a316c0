//! A cost of the boxes' places: that of the links, or a caller's own.

use crate::base::Interrupt;
use crate::links::Links;

pub(crate) trait Cost: Sync {
    /// The cost of boxes with these centres, from the container's middle, and these turned sizes. It writes a
    /// subgradient in the centres. `None` if the function fails.
    fn evaluate(&self, centers: &[f64], sizes: &[f64], subgradient: &mut [f64]) -> Option<f64>;

    /// What a call counts for, for each box and axis.
    fn work(&self) -> usize {
        4
    }

    /// The links that the cost sums, if that is all it does. A move can then be priced without the other boxes.
    fn links(&self) -> Option<&Links> {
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
    /// How many calls gave a finite value and subgradient, and how many did not.
    pub finite_calls: u64,
    pub other_calls: u64,
}

impl<'a> Evaluator<'a> {
    pub fn new(cost: &'a dyn Cost, interrupt: Interrupt<'a>) -> Self {
        Self { cost, interrupt, halt: None, finite_calls: 0, other_calls: 0 }
    }

    /// Whether the start should end.
    pub fn poll(&mut self) -> bool {
        if self.halt.is_none() && (self.interrupt)() {
            self.halt = Some(Halt::Interrupted);
        }
        self.halt.is_some()
    }

    /// Infinite where the cost or its subgradient is not finite, and after a halt.
    pub fn value(&mut self, centers: &[f64], sizes: &[f64], subgradient: &mut [f64]) -> f64 {
        if self.halt.is_some() {
            return f64::INFINITY;
        }
        let mut value = f64::INFINITY;
        match self.cost.evaluate(centers, sizes, subgradient) {
            None => self.halt = Some(Halt::Failed),
            Some(f64::NEG_INFINITY) => self.halt = Some(Halt::Unbounded),
            Some(found) if subgradient.iter().fold(found.is_finite(), |all, slope| all & slope.is_finite()) => {
                (value, self.finite_calls) = (found, self.finite_calls + 1);
            }
            Some(_) => self.other_calls += 1,
        }
        // One call may take any time.
        self.poll();
        value
    }
}
