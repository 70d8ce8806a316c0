//! The r-algorithm's part of `boxpack.h`, declared apart from the library as a C caller sees it.
//! `Params` is the struct of the first release, which ends at `maxitn`.

use std::ffi::{CStr, c_char, c_int, c_void};

use boxpack as _;

pub const OK: c_int = 0;
pub const ERROR_ARGUMENT: c_int = -1;
pub const ERROR_TOO_LARGE: c_int = -2;
pub const ERROR_NOT_FINITE: c_int = -7;
pub const ERROR_UNBOUNDED: c_int = -8;

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Params {
    pub size: usize,
    pub alpha: f64,
    pub h0: f64,
    pub q1: f64,
    pub q2: f64,
    pub epsg: f64,
    pub epsx: f64,
    pub nh: c_int,
    pub maxitn: c_int,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Report {
    pub size: usize,
    pub f: f64,
    pub ncalls: i64,
    pub itn: c_int,
    pub istop: c_int,
}

pub type Calcfg = unsafe extern "C" fn(c_int, *const f64, *mut f64, *mut f64, *mut c_void) -> c_int;

unsafe extern "C" {
    pub fn boxpack_ralg_params_init(params: *mut Params, size: usize) -> c_int;
    pub fn boxpack_ralg_report_init(report: *mut Report, size: usize) -> c_int;
    pub fn boxpack_ralg(
        n: c_int,
        x: *mut f64,
        calcfg: Option<Calcfg>,
        user: *mut c_void,
        params: *const Params,
        report: *mut Report,
    ) -> c_int;
    safe fn boxpack_last_error() -> *const c_char;
}

pub fn last_error() -> String {
    // SAFETY: the message is never null, and lives until this thread's next failure.
    unsafe { CStr::from_ptr(boxpack_last_error()) }.to_string_lossy().into_owned()
}

pub fn defaults() -> Params {
    let mut params = Params::default();
    // SAFETY: the struct has the size given.
    assert_eq!(unsafe { boxpack_ralg_params_init(&raw mut params, size_of::<Params>()) }, OK);
    params
}

#[derive(Debug)]
pub struct Outcome {
    pub code: c_int,
    pub report: Report,
    pub x: Vec<f64>,
}

pub type Function = fn(&[f64], &mut [f64]) -> f64;

type Callback<'a> = &'a mut dyn FnMut(&[f64], &mut f64, &mut [f64]) -> c_int;

unsafe extern "C" fn trampoline(n: c_int, x: *const f64, f: *mut f64, g: *mut f64, user: *mut c_void) -> c_int {
    // SAFETY: `run` passes its callback as `user`, and the library passes arrays of `n` numbers.
    unsafe {
        let (x, g) = (std::slice::from_raw_parts(x, n as usize), std::slice::from_raw_parts_mut(g, n as usize));
        (*user.cast::<Callback>())(x, &mut *f, g)
    }
}

/// Runs on a callback with the C callback's freedom.
pub fn run(start: &[f64], params: &Params, mut callback: Callback) -> Outcome {
    let (mut x, mut report) = (start.to_vec(), Report::default());
    // SAFETY: every pointer is to a live value of the right type and size.
    let code = unsafe {
        assert_eq!(boxpack_ralg_report_init(&raw mut report, size_of::<Report>()), OK);
        let user = (&raw mut callback).cast();
        boxpack_ralg(x.len() as c_int, x.as_mut_ptr(), Some(trampoline), user, params, &raw mut report)
    };
    Outcome { code, report, x }
}

/// Runs on a function that adds its subgradient to a zeroed `g`.
pub fn minimize(start: &[f64], params: &Params, mut function: impl FnMut(&[f64], &mut [f64]) -> f64) -> Outcome {
    run(start, params, &mut |x, f, g| {
        assert!(x.iter().all(|x| x.is_finite()), "the function was given {x:?}");
        g.fill(0.0);
        *f = function(x, g);
        0
    })
}
