//! What a minimisation must keep, and what it may spend.

use crate::base::error::{Error, Result};

/// The most entries in the subgradients of all constraints; they take 400 MB.
pub const MAX_CONSTRAINT_ENTRIES: usize = 50_000_000;

/// The bounds, the shape of the constraints, and the limits of a run.
#[derive(Clone, Debug)]
pub struct Conditions {
    /// One for each variable, or none.
    pub lower: Option<Vec<f64>>,
    pub upper: Option<Vec<f64>>,
    /// The first constraints, `c(x) ≤ 0`.
    pub inequalities: usize,
    /// The others, `c(x) = 0`.
    pub equalities: usize,
    /// How far a constraint may be missed.
    pub tolerance: f64,
    pub max_calls: i64,
    pub time_limit: f64,
    /// Whether the function's subgradient comes from differences.
    pub differences: bool,
    /// Whether those of the constraints do.
    pub constraint_differences: bool,
}

impl Default for Conditions {
    fn default() -> Self {
        Self {
            lower: None,
            upper: None,
            inequalities: 0,
            equalities: 0,
            tolerance: 1e-6,
            max_calls: i64::MAX,
            time_limit: f64::INFINITY,
            differences: false,
            constraint_differences: false,
        }
    }
}

impl Conditions {
    pub fn constraints(&self) -> usize {
        self.inequalities.saturating_add(self.equalities)
    }

    /// The bounds of variable `i`.
    pub fn range(&self, i: usize) -> [f64; 2] {
        let side = |bounds: &Option<Vec<f64>>, none| bounds.as_ref().map_or(none, |bounds| bounds[i]);
        [side(&self.lower, f64::NEG_INFINITY), side(&self.upper, f64::INFINITY)]
    }

    /// Both sides, if no variable is free to either.
    pub fn finite_bounds(&self) -> Option<[&[f64]; 2]> {
        let sides = [self.lower.as_deref()?, self.upper.as_deref()?];
        sides.iter().all(|side| side.iter().all(|bound| bound.is_finite())).then_some(sides)
    }

    /// The length against which a step of variable `i` from `x` is short.
    pub(super) fn scale(&self, i: usize, x: f64) -> f64 {
        let [low, high] = self.range(i);
        x.abs().max(1.0).min(high - low)
    }

    /// Moves `x` to the nearest point within the bounds.
    pub(super) fn confine(&self, x: &mut [f64]) {
        for (i, x) in x.iter_mut().enumerate() {
            let [low, high] = self.range(i);
            *x = x.clamp(low, high);
        }
    }

    /// By how much constraint `k` is missed at this value, with the value's sign.
    pub(super) fn miss(&self, k: usize, value: f64) -> f64 {
        if k < self.inequalities { value.max(0.0) } else { value }
    }

    pub(super) fn misses(&self, values: &[f64]) -> impl Iterator<Item = f64> {
        values.iter().enumerate().map(|(k, &value)| self.miss(k, value))
    }

    pub(super) fn violation(&self, values: &[f64]) -> f64 {
        self.misses(values).fold(0.0, |most, miss| miss.abs().max(most))
    }

    pub fn validate(&self, n: usize) -> Result<()> {
        let refuse = |message: String| Err(Error::argument(message));
        for (name, bounds) in [("lower", &self.lower), ("upper", &self.upper)] {
            bounds.as_ref().map_or(Ok(()), |bounds| check_length(name, bounds, n))?;
        }
        for i in 0..n {
            let [low, high] = self.range(i);
            if !(low <= high && low < f64::INFINITY && high > f64::NEG_INFINITY) {
                return refuse(format!("the bounds of x[{i}] are {low:?} and {high:?}; no number lies between them"));
            }
        }
        let Self { tolerance, max_calls, time_limit, .. } = *self;
        if self.constraints().saturating_mul(n) > MAX_CONSTRAINT_ENTRIES {
            Err(Error::too_large(format!(
                "there are {} constraints on {n} variables; the product must be at most {MAX_CONSTRAINT_ENTRIES}, so \
                 state the greatest of many inequalities as one",
                self.constraints()
            )))
        } else if !(tolerance > 0.0 && tolerance.is_finite()) {
            refuse(format!("the tolerance is {tolerance:?}; it must be positive and finite"))
        } else if max_calls < 1 {
            refuse(format!("max_calls is {max_calls}; it must be 1 or more"))
        } else if time_limit.is_nan() || time_limit <= 0.0 {
            refuse(format!("the time limit is {time_limit:?}; it must be positive, or infinite for no limit"))
        } else {
            Ok(())
        }
    }
}

pub(super) fn check_length(name: &str, values: &[f64], n: usize) -> Result<()> {
    match values.len() {
        length if length == n => Ok(()),
        length => Err(Error::argument(format!("{name} has {length} entries; it needs {n}, as many as x"))),
    }
}
