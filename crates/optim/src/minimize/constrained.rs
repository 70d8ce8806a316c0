//! Minimises under bounds and constraints, in stages: each is a run of the r-algorithm on an exact penalty function.
//!
//! A stage ends early when its [`Weights`] prove too small or needlessly steep, and the next has better ones. When
//! raising them does not lessen the violation, a stage minimises that alone, and so tells whether the problem is
//! infeasible.

use std::cell::RefCell;
use std::ops::ControlFlow;

use super::Conditions;
use super::check::find_mismatch;
use super::oracle::{Functions, Oracle};
use super::penalty::{Weights, norm};
use crate::base::error::Result;
use crate::base::memory;
use crate::ralg::{Form, Hooks, Minimizer, Params, Report, Stop};

const MOST_STAGES: usize = 200;
/// After so many raises that do not halve the violation, it is minimised alone.
const FUTILE_RAISES: i32 = 4;
/// A point is near the constraints within this share of its length, or of its way from the stage's origin.
const NEAR: f64 = 0.03;
/// A point that is charged this many times the changes to be expected, and is not near, has escaped.
const ESCAPE: f64 = 100.0;
/// A stage is slow, and tries new multipliers, from this review on.
const SLOW_REVIEWS: i32 = 2;

type Progress<'a> = &'a mut dyn FnMut(&[f64], &Report) -> ControlFlow<()>;
type Outcome<T, Why = Stop> = std::result::Result<T, Why>;

/// Minimises from `x`, and leaves the best point there. The start, `params` and `conditions` must be valid.
pub fn minimize_under(
    minimizer: &mut Minimizer,
    functions: Functions,
    x: &mut [f64],
    (params, conditions): (&Params, &Conditions),
    progress: Progress,
) -> Result<Report> {
    let Functions { calcfg, constraints, interrupt } = functions;
    let (n, m) = (x.len(), conditions.constraints());
    let search = RefCell::new(Search {
        oracle: Oracle::new(n, Functions { calcfg, constraints, interrupt }, conditions)?,
        weights: Weights::new(n, conditions)?,
        params,
        origin: Point::new(x, m)?,
        lead: Point::new(x, m)?,
        closest: Point::new(x, m)?,
        standing_misses: memory::filled(0.0, m, "the constraints")?,
        rates: memory::filled([0.0; 2], 1 + m, "the constraints")?,
        unit: 1.0,
        greatest_charge: 0.0,
        iterations: 0,
        halt: None,
    });
    let stop = stages(&search, minimizer, &mut memory::copied(x, "a point")?, progress).unwrap_or_else(|stop| stop);
    let search = search.into_inner();
    let best = if search.is_feasible(&search.lead) && stop != Stop::Target { &search.lead } else { &search.closest };
    x.copy_from_slice(&best.x);
    Ok(search.report(best, Some(stop)))
}

/// A point within the bounds.
struct Point {
    x: Vec<f64>,
    /// The function's, which is infinite until it is known, then those of the constraints.
    values: Vec<f64>,
    /// To the farthest constraint that it misses, by that one's slope.
    distance: f64,
}

impl Point {
    fn new(x: &[f64], constraints: usize) -> Result<Self> {
        let mut values = memory::filled(0.0, 1 + constraints, "the constraints")?;
        values[0] = f64::INFINITY;
        Ok(Self { x: memory::copied(x, "a point")?, values, distance: 0.0 })
    }

    fn set(&mut self, x: &[f64], values: &[f64]) {
        self.x.copy_from_slice(x);
        self.values.copy_from_slice(values);
    }

    fn copy(&mut self, other: &Self) {
        self.set(&other.x, &other.values);
        self.distance = other.distance;
    }

    fn is_near(&self) -> bool {
        self.distance <= NEAR * (1.0 + norm(&self.x))
    }
}

/// Why a stage ended.
#[derive(Clone, Copy, PartialEq)]
enum Halt {
    Stop(Stop),
    /// The constraints with a standing miss are not being met.
    Violated,
    /// The function falls faster than the penalties rise.
    Escaped,
    /// The weights were needlessly steep, and have been lowered.
    Lowered,
    /// The violation alone was minimised, and is gone.
    Restored,
}

struct Search<'a> {
    oracle: Oracle<'a>,
    weights: Weights<'a>,
    params: &'a Params,
    /// Where this stage began.
    origin: Point,
    /// This stage's point of least merit.
    lead: Point,
    /// The point of least violation, or of least merit among the feasible ones.
    closest: Point,
    /// Each constraint's miss at the last review; 0 if it has halved or changed sign since.
    standing_misses: Vec<f64>,
    /// Room for the check of the subgradients.
    rates: Vec<[f64; 2]>,
    /// The size of the function's changes, if that is under 1.
    unit: f64,
    greatest_charge: f64,
    iterations: i32,
    halt: Option<Halt>,
}

/// Gives the run's end, as `Err` if a limit or a callback has brought it.
fn stages(search: &RefCell<Search>, minimizer: &mut Minimizer, y: &mut [f64], progress: Progress) -> Outcome<Stop> {
    search.borrow_mut().begin()?;
    let (mut futile_raises, mut least_violation, mut settled_f) = (0, f64::INFINITY, f64::INFINITY);
    for _ in 0..MOST_STAGES {
        let ending = descend(search, minimizer, y, progress)?;
        let search = &mut *search.borrow_mut();
        let (f, was_restoring) = (search.lead.values[0], search.weights.is_restoring);
        match ending {
            Halt::Restored => {
                (search.weights.is_restoring, futile_raises) = (false, 0);
                search.origin.copy(&search.closest);
            }
            _ if was_restoring => return search.confirm(Stop::Infeasible),
            Halt::Lowered => search.origin.copy(&search.lead),
            Halt::Stop(Stop::Unbounded) if search.is_unbounded() => return Ok(Stop::Unbounded),
            Halt::Stop(stop) if stop != Stop::Unbounded && search.is_settled() => {
                // A steep penalty may have stalled the descent.
                if !(settled_f - f > search.resolution() && search.weights.lower()) {
                    return search.confirm(stop);
                }
                search.origin.copy(&search.lead);
                settled_f = f;
            }
            _ => {
                let violation = search.violation(&search.lead);
                futile_raises = if violation < least_violation / 2.0 { 0 } else { futile_raises + 1 };
                least_violation = violation.min(least_violation);
                search.raise_weights(ending);
                if futile_raises >= FUTILE_RAISES && !search.is_feasible(&search.closest) {
                    search.weights.is_restoring = true;
                    search.origin.copy(&search.closest);
                }
            }
        }
        search.look_at_origin(was_restoring || search.weights.is_restoring)?;
    }
    Ok(Stop::Stalled)
}

/// One stage, from the origin. `Err` if it ends the run.
fn descend(search: &RefCell<Search>, minimizer: &mut Minimizer, y: &mut [f64], progress: Progress) -> Outcome<Halt> {
    let (params, earlier) = search.borrow_mut().open_stage(y)?;
    // The iterations between two reviews: enough for the metric to learn each direction.
    let period = 10 + y.len() as i32;
    let calcfg = &mut |y: &[f64], g: &mut [f64]| search.borrow_mut().attempt(|search| search.evaluate(y, g));
    let progress = &mut |_: &[f64], so_far: &Report| {
        let go_on = search.borrow_mut().attempt(|search| {
            search.iterations = earlier + so_far.itn;
            if progress(&search.lead.x, &search.report(&search.lead, None)).is_break() {
                return Err(Halt::Stop(Stop::Stopped));
            }
            if so_far.itn % period == 0 { search.review(so_far.itn / period >= SLOW_REVIEWS) } else { Ok(()) }
        });
        go_on.map_or(ControlFlow::Break(()), ControlFlow::Continue)
    };
    let interrupt =
        &mut || search.borrow_mut().attempt(|search| search.oracle.check_limits().map_err(Halt::Stop)).is_none();
    let report = minimizer.run(Form::Adaptive, y, &params, Hooks { calcfg, progress, interrupt });
    let mut search = search.borrow_mut();
    search.iterations = earlier + report.itn;
    match (search.halt.take(), report.stop.unwrap_or(Stop::Stopped)) {
        (Some(Halt::Stop(stop)), _) | (None, stop @ Stop::IterationLimit) => Err(stop),
        // A later origin may have a value but no subgradient.
        (None, Stop::NotFinite) => Err(if earlier == 0 { Stop::NotFinite } else { Stop::LongLineSearch }),
        (halt, stop) => Ok(halt.unwrap_or(Halt::Stop(stop))),
    }
}

impl Search<'_> {
    fn violation(&self, point: &Point) -> f64 {
        self.oracle.conditions.violation(&point.values[1..])
    }

    fn is_feasible(&self, point: &Point) -> bool {
        point.values[0].is_finite() && self.violation(point) <= self.oracle.conditions.tolerance
    }

    fn report(&self, point: &Point, stop: Option<Stop>) -> Report {
        let violation = self.violation(point);
        Report { f: point.values[0], itn: self.iterations, ncalls: self.oracle.calls, stop, violation }
    }

    /// Keeps the reason for a halt, which the r-algorithm's hooks cannot pass on.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T, Halt>) -> Option<T> {
        work(self).map_err(|halt| self.halt = Some(halt)).ok()
    }

    /// A change of the function that is not worth a stage.
    fn resolution(&self) -> f64 {
        0.1 * self.params.epsx.max(1e-12) * (self.lead.values[0].abs() + self.unit)
    }

    /// How far the lead is from the origin.
    fn way(&self) -> f64 {
        self.lead.x.iter().zip(&self.origin.x).fold(0.0, |way, (to, from)| way.hypot(to - from))
    }

    fn begin(&mut self) -> Outcome<()> {
        self.look_at_origin(true)?;
        self.unit = (self.weights.slope * (1.0 + norm(&self.origin.x))).min(1.0);
        Ok(())
    }

    /// Fits the bounds' weights to the slopes at the origin, and with `afresh` all the others too.
    fn look_at_origin(&mut self, afresh: bool) -> Outcome<()> {
        if !self.oracle.visit(&self.origin.x)? {
            let is_unbounded = self.oracle.here.values[0] == f64::NEG_INFINITY;
            return Err(if is_unbounded { Stop::Unbounded } else { Stop::NotFinite });
        }
        self.record()?;
        self.oracle.differentiate(true)?;
        let here = &self.oracle.here;
        self.weights.fit(here, afresh);
        self.origin.set(&here.x, &here.values);
        self.origin.distance = self.weights.distance(here);
        Ok(())
    }

    /// Puts the origin in `y`, and gives the stage's parameters and the iterations before it.
    fn open_stage(&mut self, y: &mut [f64]) -> Outcome<(Params, i32)> {
        if self.iterations >= self.params.maxitn {
            return Err(Stop::IterationLimit);
        }
        y.copy_from_slice(&self.origin.x);
        self.lead.copy(&self.origin);
        self.standing_misses.fill(0.0);
        self.greatest_charge =
            ESCAPE * (self.weights.charge(&self.origin.values) + self.weights.slope * (1.0 + norm(y)));
        let widths = (0..y.len()).map(|i| self.oracle.conditions.range(i)).map(|[low, high]| high - low);
        let h0 = self.params.h0.min(widths.fold(0.0, f64::hypot) / 4.0).max(f64::MIN_POSITIVE);
        let maxitn = self.params.maxitn - self.iterations;
        Ok((Params { h0, maxitn, target: f64::NEG_INFINITY, ..*self.params }, self.iterations))
    }

    /// The function of a stage.
    fn evaluate(&mut self, y: &[f64], g: &mut [f64]) -> Outcome<f64, Halt> {
        if !self.oracle.visit(y).map_err(Halt::Stop)? {
            let f = self.oracle.here.values[0];
            return Ok(if f == f64::NEG_INFINITY && !self.weights.is_restoring { f } else { f64::NAN });
        }
        let is_lead = self.record().map_err(Halt::Stop)?;
        if self.weights.is_restoring && self.is_feasible(&self.closest) {
            return Err(Halt::Restored);
        }
        let conditions = self.oracle.conditions;
        for (standing, miss) in self.standing_misses.iter_mut().zip(conditions.misses(&self.oracle.here.values[1..])) {
            if *standing != 0.0 && miss / *standing < 0.5 {
                *standing = 0.0;
            }
        }
        let needs_constraints = conditions.equalities > 0 || conditions.violation(&self.oracle.here.values[1..]) > 0.0;
        self.oracle.differentiate(needs_constraints).map_err(Halt::Stop)?;
        let value = self.weights.penalize(&self.oracle.here, y, g);
        if is_lead {
            self.lead.distance = self.weights.distance(&self.oracle.here);
            if self.weights.charge(&self.lead.values) > self.greatest_charge && self.lead.distance > NEAR * self.way() {
                return Err(Halt::Escaped);
            }
        }
        Ok(value)
    }

    /// Enters the point just visited, and tells whether it leads.
    fn record(&mut self) -> Outcome<bool> {
        let (here, conditions) = (&self.oracle.here, self.oracle.conditions);
        let merit = self.weights.merit(&here.values);
        let is_lead = merit < self.weights.merit(&self.lead.values);
        if is_lead {
            self.lead.set(&here.x, &here.values);
        }
        let rank =
            |values: &[f64]| (conditions.violation(&values[1..]).max(conditions.tolerance), self.weights.merit(values));
        let is_on_target = rank(&here.values).0 == conditions.tolerance && here.values[0] <= self.params.target;
        if is_on_target || !self.closest.values[0].is_finite() || rank(&here.values) < rank(&self.closest.values) {
            self.closest.set(&here.x, &here.values);
        }
        if is_on_target { Err(Stop::Target) } else { Ok(is_lead) }
    }

    /// The lead's miss of constraint `k`, if that calls for a greater weight; otherwise 0.
    fn telling_miss(&self, k: usize) -> f64 {
        let miss = self.oracle.conditions.miss(k, self.lead.values[1 + k]);
        let tells = miss.abs() > self.oracle.conditions.tolerance || self.weights.worth(k, miss) > self.resolution();
        if tells { miss } else { 0.0 }
    }

    /// Ends the stage if its weights should change. With one that is great enough, the iterates cross the constraint or
    /// close in on it.
    fn review(&mut self, is_slow: bool) -> Outcome<(), Halt> {
        if self.weights.is_restoring {
            return Ok(());
        } else if self.standing_misses.iter().any(|&miss| miss != 0.0) {
            return Err(Halt::Violated);
        }
        let gain = self.weights.merit(&self.origin.values) - self.weights.merit(&self.lead.values);
        let may_lower = gain > self.resolution() && self.lead.is_near();
        if may_lower && ((is_slow && self.weights.shift(&self.oracle.here)) || self.weights.lower()) {
            return Err(Halt::Lowered);
        }
        for k in 0..self.standing_misses.len() {
            self.standing_misses[k] = self.telling_miss(k);
        }
        Ok(())
    }

    fn is_settled(&self) -> bool {
        (0..self.standing_misses.len()).all(|k| self.telling_miss(k) == 0.0)
    }

    /// After a stage that fell without end: whether it did so along the constraints.
    fn is_unbounded(&self) -> bool {
        self.is_feasible(&self.closest) && self.lead.distance <= 1e-6 * self.way()
    }

    /// Raises the weights of the constraints that a stage has missed, and chooses the next origin.
    fn raise_weights(&mut self, ending: Halt) {
        // A small weight must not lead the run away from the minimum that it was near.
        let has_strayed = matches!(ending, Halt::Escaped | Halt::Stop(Stop::Unbounded))
            || (self.origin.is_near() && !self.lead.is_near());
        for k in 0..self.standing_misses.len() {
            let miss = if ending == Halt::Violated { self.standing_misses[k] } else { self.telling_miss(k) };
            if miss != 0.0 {
                self.weights.raise(k, has_strayed);
            }
        }
        for point in [&self.closest, &self.lead].into_iter().take(if has_strayed { 1 } else { 2 }) {
            if self.weights.merit(&point.values) <= self.weights.merit(&self.origin.values) {
                self.origin.copy(point);
            }
        }
    }

    /// Along a constraint, no poll can show that a wrong subgradient has led the run astray. So they are checked.
    fn confirm(&mut self, stop: Stop) -> Outcome<Stop> {
        if self.standing_misses.is_empty() {
            return Ok(stop);
        }
        self.origin.copy(&self.lead);
        match find_mismatch(&mut self.oracle, &mut self.origin.x, &mut self.rates) {
            Ok(Some(_)) => Ok(Stop::Stalled),
            Ok(None) | Err(Stop::NotFinite) => Ok(stop),
            Err(limit) => Err(limit),
        }
    }
}
