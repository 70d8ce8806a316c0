//! Setting options from C.

use libc::{c_int, c_void};

use super::boundary::{array, borrow_mut, create, free, guard};
use super::hopping::{boxpack_move, boxpack_observer};
use super::multistart::boxpack_multistart_progress;
use super::packing::PackingArrays;
use super::ralg::{boxpack_ralg_params, read_params};
use super::result::boxpack_result;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::model::{Packing, check_count};
use crate::{Method, Options};
use boxpack_optim::multistart::MAX_THREADS;

/// A steered mix of exact, constructive and local searches. The default.
pub const BOXPACK_METHOD_AUTO: c_int = 0;
/// The paper's method: uniform starts, exact penalties and the r-algorithm.
pub const BOXPACK_METHOD_PAPER: c_int = 1;

/// The most threads a rank can be asked for.
pub const BOXPACK_MAX_THREADS: c_int = 1024;
const _: () = assert!(BOXPACK_MAX_THREADS as usize == MAX_THREADS);

/// Sees the best result so far, which may hold no packing yet and is valid during the call only.
/// A non-zero return ends the run with that result or a better one, and the callback is not called again.
pub type boxpack_progress = Option<unsafe extern "C" fn(best: *const boxpack_result, user: *mut c_void) -> c_int>;

/// How to solve. Where a function takes NULL options, it uses the defaults: `BOXPACK_METHOD_AUTO`, seed 1,
/// one thread per rank, and 10 s unless a time limit or a number of starts is set.
pub struct boxpack_options {
    pub(super) inner: Options,
    pub(super) progress: (boxpack_progress, *mut c_void),
    pub(super) multistart_progress: (boxpack_multistart_progress, *mut c_void),
    pub(super) hop: (boxpack_move, *mut c_void),
    pub(super) observer: (boxpack_observer, *mut c_void),
}

impl Default for boxpack_options {
    fn default() -> Self {
        let no_user = std::ptr::null_mut();
        Self {
            inner: Options::default(),
            progress: (None, no_user),
            multistart_progress: (None, no_user),
            hop: (None, no_user),
            observer: (None, no_user),
        }
    }
}

impl boxpack_options {
    pub(super) fn check_for_packing(&self) -> Result<()> {
        let unused = [
            (self.observer.0.is_some(), "the observer of a multistart (its own is set by set_packing_observer)"),
            (self.multistart_progress.0.is_some(), "the progress callback of a multistart"),
            (self.hop.0.is_some(), "the move"),
        ];
        self.inner.check_unused("a packing run", &unused)
    }
}

/// Makes options that hold the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_create(out: *mut *mut boxpack_options) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { create(out, || Ok(boxpack_options::default())) }
}

/// Frees options. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_free(options: *mut boxpack_options) {
    // SAFETY: the header's pointer rules.
    unsafe { free(options) }
}

unsafe fn change(options: *mut boxpack_options, change: impl FnOnce(&mut Options) -> Result<()>) -> c_int {
    // SAFETY: the callers pass on the header's pointer rules.
    guard(|| change(&mut unsafe { borrow_mut(options, "options") }?.inner))
}

/// Chooses the search: one of `BOXPACK_METHOD_*`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_method(options: *mut boxpack_options, method: c_int) -> c_int {
    let method = match method {
        BOXPACK_METHOD_AUTO => Ok(Method::Auto),
        BOXPACK_METHOD_PAPER => Ok(Method::Paper),
        _ => Err(Error::argument(format!("the method is {method}; use BOXPACK_METHOD_AUTO or BOXPACK_METHOD_PAPER"))),
    };
    // SAFETY: the header's pointer rules.
    unsafe { change(options, |options| method.map(|method| options.set_method(method))) }
}

/// Sets the seed from which every start's random stream comes. Any value is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_seed(options: *mut boxpack_options, seed: i64) -> c_int {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe { borrow_mut(options, "options") }.map(|options| options.inner.set_seed(seed)))
}

/// Limits the wall time, which holds within 5% + 50 ms. INFINITY lifts the limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_time_limit(options: *mut boxpack_options, seconds: f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(options, |options| options.set_time_limit(seconds)) }
}

/// Limits the number of starts, on all workers together. With no time limit, one seed then gives the
/// same bits on any number of ranks and threads (same build, same kind of CPU).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_max_starts(options: *mut boxpack_options, starts: i64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(options, |options| options.set_max_starts(starts)) }
}

/// Ends the run once the score is as good as `target`, or a multistart's function is at or under it.
/// -INFINITY lifts it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_target(options: *mut boxpack_options, target: f64) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(options, |options| options.set_target(target)) }
}

/// Sets the threads per rank; 0 takes every core that the rank may use. With 1, no thread is started.
/// Only the calling thread calls MPI, so `MPI_THREAD_FUNNELED` is enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_threads(options: *mut boxpack_options, threads: c_int) -> c_int {
    let threads = usize::try_from(threads).map_err(|_| {
        Error::argument(format!("the number of threads is {threads}; it must be positive, or 0 for every core"))
    });
    // SAFETY: the header's pointer rules.
    unsafe { change(options, |options| options.set_threads(threads?)) }
}

/// Sets the penalties of `BOXPACK_METHOD_PAPER` for walls, pairs and balance, in volume per length. By default
/// they come from the data. With `p3` = 0 the descent ignores balance, but the result still keeps it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_penalties(
    options: *mut boxpack_options,
    p1: f64,
    p2: f64,
    p3: f64,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(options, |options| options.set_penalties([p1, p2, p3])) }
}

/// Sets the r-algorithm's parameters for `BOXPACK_METHOD_PAPER` and for a multistart. NULL restores the
/// defaults: for the paper's method values from the data, for a multistart those of `boxpack_ralg`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_ralg_params(
    options: *mut boxpack_options,
    params: *const boxpack_ralg_params,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        change(options, |options| {
            options.set_ralg_params(if params.is_null() { None } else { Some(read_params(params)?) }.as_ref())
        })
    }
}

/// Unless `is_on` is 0, a call fails with `BOXPACK_ERROR_ARGUMENT` if it would ignore one of these options, such as a
/// move in `boxpack_solve` or a checkpoint in a multistart. By default it only warns in the log, so that one set of
/// options can serve several kinds of call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_strict(options: *mut boxpack_options, is_on: c_int) -> c_int {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe { borrow_mut(options, "options") }.map(|options| options.inner.set_strict(is_on != 0)))
}

/// Sets a packing to start from: `sides[dim]`, `centers[count * dim]`, and `sizes[count * dim]` as turned.
/// It must be valid for the problem it is used with, and the result is never worse. A `count` of 0 removes it.
/// The run makes other starts than the one that found the packing. If it has a number of starts, they depend on the
/// seed and that packing alone; `boxpack_options_resume` makes new ones even after a job that has gained nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_start(
    options: *mut boxpack_options,
    dim: c_int,
    count: c_int,
    sides: *const f64,
    centers: *const f64,
    sizes: *const f64,
) -> c_int {
    // SAFETY: the header's pointer rules; the lengths are checked first.
    unsafe {
        change(options, |options| {
            if count == 0 {
                options.start = None;
                return Ok(());
            }
            check_count(dim.into(), count.into())?;
            memory::ensure_headroom()?;
            let (sides, length) = (array(sides, dim as usize, "sides")?, (dim * count) as usize);
            options.set_start(Packing::new(sides, array(centers, length, "centers")?, array(sizes, length, "sizes")?)?);
            Ok(())
        })
    }
}

/// `boxpack_options_set_start` for a packing in any number of `containers`. The arrays are those of
/// `boxpack_verify_in_containers`, but `sizes` must not be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_start_in_containers(
    options: *mut boxpack_options,
    dim: c_int,
    count: c_int,
    containers: c_int,
    types: *const c_int,
    sides: *const f64,
    container_of: *const c_int,
    centers: *const f64,
    sizes: *const f64,
) -> c_int {
    let turns = std::ptr::null();
    // SAFETY: the header's pointer rules.
    unsafe {
        boxpack_options_set_start_in_containers_with(
            options,
            dim,
            count,
            containers,
            types,
            sides,
            container_of,
            centers,
            sizes,
            turns,
        )
    }
}

/// `boxpack_options_set_start_in_containers` with the `turns` of `boxpack_verify_in_containers_with`, or NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_start_in_containers_with(
    options: *mut boxpack_options,
    dim: c_int,
    count: c_int,
    containers: c_int,
    types: *const c_int,
    sides: *const f64,
    container_of: *const c_int,
    centers: *const f64,
    sizes: *const f64,
    turns: *const c_int,
) -> c_int {
    let steps = std::ptr::null();
    let arrays = PackingArrays { dim, count, containers, types, sides, container_of, centers, sizes, turns, steps };
    // SAFETY: the header's pointer rules.
    unsafe {
        change(options, |options| {
            options.start = if count == 0 { None } else { Some(arrays.read()?) };
            Ok(())
        })
    }
}

/// Sets a callback for `boxpack_solve`, or none with NULL. It runs on rank 0's calling thread, after each
/// improvement and about ten times a second. The other workers wait for new starts while it runs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_progress(
    options: *mut boxpack_options,
    progress: boxpack_progress,
    user: *mut c_void,
) -> c_int {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe {
        let options = borrow_mut(options, "options")?;
        (options.progress, options.inner.has_progress) = ((progress, user), progress.is_some());
        Ok(())
    })
}

/// Unless `is_on` is 0, that callback is also called while the first packing is being made, which takes seconds among
/// many thousands of boxes. It can then end a run at once, but with no packing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_early_progress(options: *mut boxpack_options, is_on: c_int) -> c_int {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe { borrow_mut(options, "options") }.map(|options| options.inner.set_early_progress(is_on != 0)))
}

/// Sets a callback for `boxpack_multistart`, or none with NULL. It runs like that of `boxpack_options_set_progress`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_multistart_progress(
    options: *mut boxpack_options,
    progress: boxpack_multistart_progress,
    user: *mut c_void,
) -> c_int {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe { borrow_mut(options, "options") }.map(|options| options.multistart_progress = (progress, user)))
}
