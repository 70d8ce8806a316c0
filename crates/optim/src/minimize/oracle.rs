//! Calls the caller's function and constraints, within the limits, and takes differences where they have no subgradient.

use std::time::Instant;

use super::{Conditions, unwritten};
use crate::base::error::Result;
use crate::base::{Interrupt, memory};
use crate::ralg::Stop;

/// The root of the rounding unit, at which the two errors of a forward difference balance.
const DIFFERENCE_STEP: f64 = 1.5e-8;

/// Writes a subgradient and returns the value.
pub type Calcfg<'a> = &'a mut dyn FnMut(&[f64], &mut [f64]) -> Option<f64>;
/// Writes the values of all constraints, and their subgradients row by row, which are zero on entry.
pub type Constraints<'a> = &'a mut dyn FnMut(&[f64], &mut [f64], &mut [f64]) -> Option<()>;

/// The caller's side of a problem. `None` from a function stops the run.
pub struct Functions<'a> {
    pub calcfg: Calcfg<'a>,
    pub constraints: Constraints<'a>,
    /// Asked before each call but the first.
    pub interrupt: Interrupt<'a>,
}

/// What is known of a point. Row 0 is the function, and the constraints follow.
pub(super) struct Sample {
    pub x: Vec<f64>,
    pub values: Vec<f64>,
    pub slopes: Vec<f64>,
}

impl Sample {
    pub fn new(n: usize, constraints: usize) -> Result<Self> {
        let zeros = |length| memory::filled(0.0, length, "the subgradients of the constraints");
        Ok(Self { x: zeros(n)?, values: zeros(1 + constraints)?, slopes: zeros((1 + constraints) * n)? })
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.slopes[row * self.x.len()..][..self.x.len()]
    }

    pub fn is_finite(&self) -> bool {
        self.values.iter().all(|value| value.is_finite())
    }
}

pub(super) struct Oracle<'a> {
    functions: Functions<'a>,
    pub conditions: &'a Conditions,
    began: Instant,
    pub calls: i64,
    pub here: Sample,
    /// A point next to `here`.
    pub beside: Sample,
}

impl<'a> Oracle<'a> {
    pub fn new(n: usize, functions: Functions<'a>, conditions: &'a Conditions) -> Result<Self> {
        let sample = || Sample::new(n, conditions.constraints());
        Ok(Self { functions, conditions, began: Instant::now(), calls: 0, here: sample()?, beside: sample()? })
    }

    /// Why no more work may be done, if so.
    pub fn check_limits(&mut self) -> std::result::Result<(), Stop> {
        let Conditions { max_calls, time_limit, .. } = *self.conditions;
        match () {
            () if self.calls == 0 => Ok(()),
            () if (self.functions.interrupt)() => Err(Stop::Stopped),
            () if self.calls >= max_calls => Err(Stop::CallLimit),
            () if time_limit.is_finite() && self.began.elapsed().as_secs_f64() >= time_limit => Err(Stop::TimeLimit),
            () => Ok(()),
        }
    }

    /// Fills `here`, but for the differences, at the nearest point to `y` within the bounds. `false` if a value is not
    /// finite.
    pub fn visit(&mut self, y: &[f64]) -> std::result::Result<bool, Stop> {
        self.check_limits()?;
        self.calls += 1;
        self.here.x.copy_from_slice(y);
        self.conditions.confine(&mut self.here.x);
        call(&mut self.functions, &mut self.here, [true, true]).map(|()| self.here.is_finite())
    }

    /// Fills `beside` at `here` with `x[i]` changed, for the function, the constraints or both.
    pub fn evaluate_beside(&mut self, i: usize, x: f64, wanted: [bool; 2]) -> std::result::Result<(), Stop> {
        self.check_limits()?;
        self.calls += i64::from(wanted[0]);
        self.beside.x.copy_from_slice(&self.here.x);
        self.beside.values.copy_from_slice(&self.here.values);
        self.beside.x[i] = x;
        call(&mut self.functions, &mut self.beside, wanted)
    }

    /// Completes the subgradients of `here`. Each function has its own differences, so the kinks of a penalty stay sharp.
    pub fn differentiate(&mut self, needs_constraints: bool) -> std::result::Result<(), Stop> {
        let (conditions, n) = (self.conditions, self.here.x.len());
        let wanted = [conditions.differences, conditions.constraint_differences && needs_constraints];
        let rows = usize::from(!wanted[0])..if wanted[1] { self.here.values.len() } else { 1 };
        if rows.is_empty() {
            return Ok(());
        }
        for i in 0..n {
            let (at, [low, high]) = (self.here.x[i], conditions.range(i));
            let step = (DIFFERENCE_STEP * conditions.scale(i, at)).max(4.0 * f64::EPSILON * at.abs());
            rows.clone().for_each(|row| self.here.slopes[row * n + i] = 0.0);
            // Backwards at a bound, or where the function ends.
            for x in [at + step, at - step].into_iter().filter(|&x| x != at && (low..=high).contains(&x)) {
                self.evaluate_beside(i, x, wanted)?;
                for row in rows.clone() {
                    self.here.slopes[row * n + i] = (self.beside.values[row] - self.here.values[row]) / (x - at);
                }
                if self.beside.is_finite() {
                    break;
                }
            }
        }
        Ok(())
    }
}

fn call(functions: &mut Functions, sample: &mut Sample, wanted: [bool; 2]) -> std::result::Result<(), Stop> {
    let Sample { x, values, slopes } = sample;
    let (g, rows) = slopes.split_at_mut(x.len());
    if wanted[0] {
        values[0] = (functions.calcfg)(x, unwritten(g)).ok_or(Stop::Stopped)?;
    }
    if wanted[1] && !rows.is_empty() {
        rows.fill(0.0);
        (functions.constraints)(x, unwritten(&mut values[1..]), rows).ok_or(Stop::Stopped)?;
    }
    Ok(())
}
