//! Bounds, constraints and limits for a minimisation, in C.

use libc::{c_int, c_void, size_t};

use super::boundary::{array, guard, null_argument};
use super::ralg::{boxpack_calcfg, evaluate};
use super::sized::{self, SizedStruct};
use crate::base::error::{Error, Result};
use crate::base::memory;
use boxpack_optim::minimize::{Conditions, MAX_CONSTRAINT_ENTRIES, check_subgradient};
use boxpack_optim::ralg::check_variables;

/// The greatest product of the numbers of variables and of constraints. It takes 16 bytes for each.
pub const BOXPACK_MAX_CONSTRAINT_ENTRIES: c_int = 50000000;
const _: () = assert!(BOXPACK_MAX_CONSTRAINT_ENTRIES as usize == MAX_CONSTRAINT_ENTRIES);

/// Writes the values of all `m` constraints at `x[n]` to `c[m]`, and the subgradient of constraint `k` to
/// `g[k * n + i]`, which is zero on entry. It returns, and may stop the run, as a `boxpack_calcfg` does.
pub type boxpack_constraints = Option<
    unsafe extern "C" fn(n: c_int, x: *const f64, m: c_int, c: *mut f64, g: *mut f64, user: *mut c_void) -> c_int,
>;

/// What a minimisation must keep, and what it may spend. Fill it with `boxpack_conditions_init`, then set what you need.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct boxpack_conditions {
    /// The size of the struct, set by `boxpack_conditions_init`.
    pub size: size_t,
    /// `n` bounds, which may be infinite, or NULL. No function is called outside the bounds.
    pub lower: *const f64,
    /// See `lower`.
    pub upper: *const f64,
    /// Gives `m` = `inequalities` + `equalities` values. Default NULL.
    pub constraints: boxpack_constraints,
    /// The number of the first constraints, `c[k] <= 0`.
    pub inequalities: c_int,
    /// The number of the others, `c[k] = 0`.
    pub equalities: c_int,
    /// How far a constraint may be missed; positive. Default 1e-6.
    pub tolerance: f64,
    /// The most calls of the function, those for differences included. Default INT64_MAX.
    pub max_calls: i64,
    /// Seconds of wall time. Default INFINITY.
    pub time_limit: f64,
    /// Unless 0, the function need not write `g`: differences stand in, at `n` more calls for each point.
    pub differences: c_int,
    /// The same for the constraints.
    pub constraint_differences: c_int,
}

impl Default for boxpack_conditions {
    fn default() -> Self {
        let Conditions { tolerance, max_calls, time_limit, .. } = Conditions::default();
        Self {
            size: size_of::<Self>(),
            lower: std::ptr::null(),
            upper: std::ptr::null(),
            constraints: None,
            inequalities: 0,
            equalities: 0,
            tolerance,
            max_calls,
            time_limit,
            differences: 0,
            constraint_differences: 0,
        }
    }
}

// SAFETY: `repr(C)`, the size first, then plain numbers and pointers that may be null.
unsafe impl SizedStruct for boxpack_conditions {
    const NAME: &'static str = "boxpack_conditions";
}

/// A caller's constraints, with the `user` that they expect.
pub(super) struct Constraints(boxpack_constraints, *mut c_void);

impl Constraints {
    /// `None` if they ask to stop.
    pub fn evaluate(&self, x: &[f64], c: &mut [f64], g: &mut [f64]) -> Option<()> {
        assert_eq!(g.len(), c.len() * x.len());
        let (n, m) = (x.len() as c_int, c.len() as c_int);
        // SAFETY: the caller's own function, with arrays of the lengths it is told.
        (unsafe { self.0?(n, x.as_ptr(), m, c.as_mut_ptr(), g.as_mut_ptr(), self.1) } == 0).then_some(())
    }
}

/// The caller's conditions on `n` variables, checked; `None` for null.
///
/// # Safety
/// `conditions` keeps the header's pointer rules, and its constraints their contract when given `user`.
pub(super) unsafe fn read(
    conditions: *const boxpack_conditions,
    n: usize,
    user: *mut c_void,
) -> Result<Option<(Conditions, Constraints)>> {
    if conditions.is_null() {
        return Ok(None);
    }
    // SAFETY: passed on to the caller.
    let given = unsafe { sized::read(conditions) }?;
    // SAFETY: passed on to the caller.
    let side =
        |bounds| unsafe { array(bounds, n, "") }.ok().map(|bounds| memory::copied(bounds, "the bounds")).transpose();
    let count = |name: &str, count: c_int| {
        usize::try_from(count)
            .map_err(|_| Error::argument(format!("the number of {name} is {count}; it must be 0 or more")))
    };
    let conditions = Conditions {
        lower: side(given.lower)?,
        upper: side(given.upper)?,
        inequalities: count("inequalities", given.inequalities)?,
        equalities: count("equalities", given.equalities)?,
        tolerance: given.tolerance,
        max_calls: given.max_calls,
        time_limit: given.time_limit,
        differences: given.differences != 0,
        constraint_differences: given.constraint_differences != 0,
    };
    conditions.validate(n)?;
    match (given.constraints, conditions.constraints()) {
        (None, 1..) => Err(null_argument("constraints")),
        (Some(_), 0) => Err(Error::argument("constraints are given, but inequalities and equalities are both 0")),
        _ => Ok(Some((conditions, Constraints(given.constraints, user)))),
    }
}

/// Fills `conditions` with the defaults, which set none: `boxpack_conditions_init(&c, sizeof c)`.
/// Not collective; makes no MPI call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_conditions_init(conditions: *mut boxpack_conditions, size: size_t) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { sized::init(conditions, size) }
}

/// Compares the subgradients of `calcfg` and of the constraints with differences, at a point near `x[n]` and within the
/// bounds, in 2 `n` to 4 `n` calls. `conditions` may be NULL. Not collective; makes no MPI call.
///
/// Returns `BOXPACK_ERROR_ARGUMENT` if an entry is off by more than a thousandth, and the message names it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_check_subgradient(
    n: c_int,
    x: *const f64,
    calcfg: boxpack_calcfg,
    user: *mut c_void,
    conditions: *const boxpack_conditions,
) -> c_int {
    guard(|| {
        let n = check_variables(n.into())?;
        let calcfg = calcfg.ok_or_else(|| null_argument("calcfg"))?;
        // SAFETY: the header's pointer rules.
        let (x, given) = unsafe { (array(x, n, "x")?, read(conditions, n, user)?) };
        let (conditions, constraints) = given.unwrap_or((Conditions::default(), Constraints(None, user)));
        // SAFETY: the caller vouches for `calcfg` and `user`, and the check passes `n` values each.
        let calcfg = &mut |x: &[f64], g: &mut [f64]| unsafe { evaluate(calcfg, user, x, g) };
        check_subgradient(&conditions, calcfg, &mut |x, c, g| constraints.evaluate(x, c, g), x)
    })
}
