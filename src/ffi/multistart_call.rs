//! What the C entries of the multistart share: from their arguments to the driver, and back.

use libc::{c_int, c_void};

use super::boundary::{array, array_mut, null_argument};
use super::conditions::{self, Constraints, boxpack_conditions};
use super::multistart::{boxpack_generator, boxpack_multistart_report, boxpack_starts};
use super::options::boxpack_options;
use super::ralg::{boxpack_calcfg, evaluate, flow};
use super::sized::{self, Output};
use crate::base::error::{Error, Result};
use crate::{MultistartReport, Options};
use boxpack_optim::minimize::{Conditions, Minimum, Objective, Setup, Steering, conclude, minimize_on};
use boxpack_optim::multistart::{Link, RunStatus};
use boxpack_optim::ralg::{Report, check_variables};

/// The arguments of a multistart, which keep the header's pointer rules.
pub(super) struct Call {
    pub n: c_int,
    pub x: *mut f64,
    pub calcfg: boxpack_calcfg,
    pub user: *mut c_void,
    pub starts: *const boxpack_starts,
    pub conditions: *const boxpack_conditions,
    pub options: *const boxpack_options,
    pub report: *mut boxpack_multistart_report,
}

struct Callbacks {
    n: usize,
    calcfg: unsafe extern "C" fn(c_int, *const f64, *mut f64, *mut f64, *mut c_void) -> c_int,
    generator: boxpack_generator,
    user: *mut c_void,
    conditions: Option<(Conditions, Constraints)>,
}

// SAFETY: the header requires thread-safe callbacks of a caller who asks for threads.
unsafe impl Sync for Callbacks {}

impl Objective for Callbacks {
    const FAILING: &'static str = "returned non-zero";

    fn variables(&self) -> usize {
        self.n
    }

    fn evaluate(&self, x: &[f64], g: &mut [f64]) -> Option<f64> {
        // SAFETY: the caller's own function, with arrays of the length it is told.
        unsafe { evaluate(self.calcfg, self.user, x, g) }
    }

    fn conditions(&self) -> Option<&Conditions> {
        self.conditions.as_ref().map(|(conditions, _)| conditions)
    }

    fn constrain(&self, x: &[f64], values: &mut [f64], slopes: &mut [f64]) -> Option<()> {
        self.conditions.as_ref()?.1.evaluate(x, values, slopes)
    }

    fn generate(&self, start: u64, seed: i64, x: &mut [f64]) -> bool {
        let (n, start) = (self.n as c_int, start as i64);
        // SAFETY: the caller's own function, with an array of the length it is told.
        self.generator.is_none_or(|generator| unsafe { generator(n, start, seed, x.as_mut_ptr(), self.user) } == 0)
    }
}

impl Call {
    pub unsafe fn run(&self, link: &mut dyn Link) -> Result<()> {
        let defaults = boxpack_options::default();
        // SAFETY: the header's pointer rules.
        let (options, output) = unsafe { (self.options.as_ref().unwrap_or(&defaults), Output::new(self.report)) };
        let (progress, user) = options.multistart_progress;
        let mut watch = |run_status: &RunStatus<Minimum>, earlier| {
            let report = MultistartReport::of(run_status, earlier).into();
            let x = run_status.record.as_ref().map_or(std::ptr::null(), |best| best.point.x.as_ptr());
            // SAFETY: the caller's own function, on data that outlive the call.
            flow(progress.map_or(0, |progress| unsafe { progress(self.n, x, &report, user) }))
        };
        let (hop, user) = options.hop;
        // SAFETY: the caller's own function, with an array of the length it is told.
        let mut hop = hop.map(|hop| move |seed, x: &mut [f64]| unsafe { hop(self.n, seed, x.as_mut_ptr(), user) } == 0);
        let (observer, user) = options.observer;
        let mut observer = observer.map(|observer| {
            move |start: u64, x: &[f64], &report: &Report| {
                // SAFETY: the caller's own function, on data that outlive the call.
                flow(unsafe { observer(self.n, start as i64, x.as_ptr(), &report.into(), user) })
            }
        });
        let (hop, observer) = (hop.as_mut().map(|hop| hop as _), observer.as_mut().map(|observer| observer as _));

        // SAFETY: the header's pointer rules.
        let callbacks = output.as_ref().map_err(Error::clone).and_then(|_| unsafe { self.callbacks() });
        let length = callbacks.as_ref().map_or(0, |callbacks| callbacks.n);
        // SAFETY: the header's pointer rules.
        let setup = || unsafe { self.setup(&options.inner) };
        let (run_status, earlier) = minimize_on(link, callbacks, setup, Steering { hop, observer, watch: &mut watch })?;
        output.iter().for_each(|output| output.write(&MultistartReport::of(&run_status, earlier).into()));
        // SAFETY: the header's pointer rules. A rank with no `x` has failed the run already.
        conclude(run_status, unsafe { array_mut(self.x, length, "x") }.unwrap_or_default())
    }

    unsafe fn callbacks(&self) -> Result<Callbacks> {
        let n = check_variables(self.n.into())?;
        let calcfg = self.calcfg.ok_or_else(|| null_argument("calcfg"))?;
        if self.x.is_null() {
            return Err(null_argument("x"));
        }
        // SAFETY: the header's pointer rules.
        let (starts, conditions) =
            unsafe { (sized::read(self.starts)?, conditions::read(self.conditions, n, self.user)?) };
        Ok(Callbacks { n, calcfg, generator: starts.generator, user: self.user, conditions })
    }

    unsafe fn setup(&self, options: &Options) -> Result<Setup> {
        let n = check_variables(self.n.into())?;
        // SAFETY: the header's pointer rules.
        let (starts, conditions) =
            unsafe { (sized::read(self.starts)?, conditions::read(self.conditions, n, self.user)?) };
        let bounds = if starts.lower.is_null() && starts.upper.is_null() {
            conditions.as_ref().and_then(|(conditions, _)| conditions.finite_bounds())
        } else if starts.lower.is_null() || starts.upper.is_null() {
            let absent = null_argument(if starts.lower.is_null() { "lower" } else { "upper" });
            return Err(Error::argument(format!(
                "{absent}; lower and upper go together, with an entry for each variable"
            )));
        } else {
            // SAFETY: the header's pointer rules.
            Some(unsafe { [array(starts.lower, n, "lower")?, array(starts.upper, n, "upper")?] })
        };
        if bounds.is_none() && starts.generator.is_none() {
            return Err(Error::argument(
                "the bounds and the generator are all NULL; one must give the starts, or else finite bounds in the \
                 conditions",
            ));
        }
        // SAFETY: the header's pointer rules.
        let saved = unsafe { array(starts.saved, n, "saved") }.ok();
        options.multistart(n, bounds)?.resume(saved, starts.starts_made)
    }
}
