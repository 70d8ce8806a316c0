//! The multistart and basin hopping, from Rust.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering};

use boxpack::{Multistart, Options, RalgParams, RalgStop, StopReason};

const N: usize = 8;

/// A local minimum at every whole point, and the global one, 0, at the origin.
fn ripples(x: &[f64], g: &mut [f64]) -> f64 {
    g.iter_mut().zip(x).for_each(|(g, x)| *g = 0.1 * x.signum() + (x - x.round()).signum());
    x.iter().map(|x| 0.1 * x.abs() + (x - x.round()).abs()).sum()
}

fn to_a_neighbour(seed: u64, x: &mut [f64]) {
    x[seed as usize % N] += if seed >> 32 & 1 == 0 { 1.1 } else { -1.1 };
}

fn search<'a>() -> Multistart<'a> {
    let mut search = Multistart::new(ripples);
    search.set_bounds(&[-5.0; N], &[5.0; N]);
    search
}

/// The first step is too short to leave a basin.
fn options(starts: i64, threads: usize) -> Options {
    let (mut options, mut params) = (Options::default(), RalgParams::default());
    (params.h0, params.epsx) = (0.05, 1e-4);
    options.set_ralg_params(Some(&params)).unwrap();
    options.set_max_starts(starts).unwrap();
    options.set_threads(threads).unwrap();
    options
}

#[test]
fn hops_reach_a_minimum_that_uniform_starts_miss_with_the_same_bits_on_any_threads() {
    let (mut search, mut x, mut again) = (search(), [0.0; N], [0.0; N]);
    assert!(search.run_local(&mut x, &options(1500, 1)).unwrap().f > 0.09);
    search.set_move(to_a_neighbour);
    let report = search.run_local(&mut x, &options(1500, 1)).unwrap();
    assert!(report.f < 0.01 && report.starts == 1500, "{report:?}");
    assert_eq!(search.run_local(&mut again, &options(1500, 3)).unwrap().best_start, report.best_start);
    assert_eq!(x, again);
}

#[test]
fn chains_that_stall_are_renewed() {
    let fresh = AtomicU32::new(0);
    let mut search = search();
    search.set_generator(|_, _, _| _ = fresh.fetch_add(1, Ordering::Relaxed));
    search.set_move(|_, _| {});
    let mut count = |starts| {
        search.run_local(&mut [0.0; N], &options(starts, 1)).unwrap();
        fresh.swap(0, Ordering::Relaxed)
    };
    let (early, late) = (count(100), count(4000));
    assert!(early < late && late < 400, "{early} {late}");
}

#[test]
fn a_panic_in_any_callback_is_an_error() {
    let failure = |mut search: Multistart| search.run_local(&mut [0.0; N], &options(50, 2)).unwrap_err().to_string();
    let mut searches = [Multistart::new(|_, _| panic!()), search(), search(), search(), search()];
    searches[0].set_generator(|_, _, _| {});
    searches[1].set_generator(|_, _, _| panic!());
    searches[2].set_move(|_, _| panic!());
    searches[3].set_observer(|_, _, _| panic!("the observer panicked"));
    searches[4].set_progress(|_, _| panic!("progress panicked"));
    let names = ["calcfg", "the start generator", "the move", "the observer", "progress"];
    for (search, name) in searches.into_iter().zip(names) {
        let message = failure(search);
        assert!(message.contains(&format!("{name} panicked")), "{message}");
    }
}

#[test]
fn missing_or_misfitting_bounds_are_named() {
    let failure = |mut search: Multistart, x: &mut [f64]| search.run_local(x, &options(1, 1)).unwrap_err().to_string();
    assert!(failure(Multistart::new(ripples), &mut [0.0; N]).contains("neither bounds nor a generator"));
    assert!(failure(search(), &mut [0.0; 3]).contains("lower has 8 entries; it needs 3"));
    assert!(failure(search(), &mut []).contains("number of variables is 0"));
}

/// The clock is looked at where the progress callback is, so a stop from it shows how soon a time limit can act.
#[test]
fn a_start_in_the_most_variables_has_a_value_and_can_be_stopped_at_once() {
    let (calls, stopped_at) = (AtomicU32::new(0), Cell::new(0));
    let mut search = Multistart::new(|x, g| {
        calls.fetch_add(1, Ordering::Relaxed);
        ripples(x, g)
    });
    search.set_generator(|_, _, _| {});
    search.set_progress(|_, _| {
        stopped_at.set(calls.load(Ordering::Relaxed));
        if stopped_at.get() > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let mut x = vec![0.0; 10_000];
    let report = search.run_local(&mut x, &options(1, 1)).unwrap();
    assert_eq!(
        (report.stop_reason, report.best_start.unwrap().1.stop),
        (StopReason::Callback, Some(RalgStop::Stopped))
    );
    assert_eq!((calls.load(Ordering::Relaxed), report.f), (stopped_at.get(), ripples(&x, &mut vec![0.0; 10_000])));
}
