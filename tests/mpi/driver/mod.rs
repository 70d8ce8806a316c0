//! The driver on a toy job, whose every plan depends on all the feedback before it.

mod on_ranks;
mod toy;

use boxpack_optim::base::error::ErrorKind;
use boxpack_optim::multistart::{Alone, Ending, RunSettings};
use toy::{Outcome, Site, Toy, budget};

#[test]
fn a_budget_gives_one_course_on_any_number_of_threads() {
    let course = |threads| Toy::default().run(&mut Alone, RunSettings { threads, ..budget(1500) }).unwrap().course;
    let alone = course(1);
    assert_eq!(alone.len(), 1500);
    assert!(course(2) == alone && course(7) == alone);
}

#[test]
fn a_longer_run_extends_a_shorter_one() {
    for seconds in [f64::INFINITY, 1e3] {
        let course =
            |starts| Toy::default().run(&mut Alone, RunSettings { threads: 3, seconds, ..budget(starts) }).unwrap();
        let (shorter, longer) = (course(200), course(500));
        assert!(shorter.course.len() == 200 && longer.course.starts_with(&shorter.course));
        assert!(longer.value <= shorter.value);
    }
}

#[test]
fn ties_go_to_the_lower_start() {
    let toy = Toy { levels: 50, ..Toy::default() };
    let Outcome { course, start, value, .. } = toy.run(&mut Alone, RunSettings { threads: 4, ..budget(1000) }).unwrap();
    let best_starts: Vec<u64> =
        (0..).zip(course).filter(|(_, hash)| toy.value(*hash) == value).map(|(at, _)| at).collect();
    assert!(best_starts.len() > 1 && start == best_starts[0], "{start} of {best_starts:?}");
}

#[test]
fn a_target_ends_the_run_at_the_first_start_that_reaches_it() {
    let outcome = Toy::default().run(&mut Alone, RunSettings { threads: 4, target: 0.01, ..budget(100_000) }).unwrap();
    assert!(outcome.ending == Ending::Target && outcome.value <= 0.01);
    assert_eq!(outcome.starts, outcome.start + 1);
}

#[test]
fn starts_are_stretched_only_once_the_lag_can_feed_a_crowd() {
    let work_factor = |starts| Toy::default().run(&mut Alone, budget(starts)).unwrap().work_factor;
    assert_eq!([work_factor(12_000), work_factor(14_000)], [1, 2]);
}

#[test]
fn a_panic_anywhere_is_an_error() {
    for (site, threads) in Site::ALL.into_iter().flat_map(|site| [(site, 1), (site, 3)]) {
        let toy = Toy { panics_in: Some(site), ..Toy::default() };
        let error = toy.run(&mut Alone, RunSettings { threads, ..budget(u64::MAX / 2) }).err().unwrap();
        assert!(error.kind == ErrorKind::Internal && error.message.contains(&format!("{site:?}")), "{error}");
    }
}

#[test]
fn simulated_workers_take_the_course_of_real_ones() {
    let settings = RunSettings { seconds: 1e3, ..budget(300) };
    let course = |settings| Toy::default().run(&mut Alone, settings).unwrap().course;
    let simulated =
        |workers| course(RunSettings { simulated_workers: std::num::NonZeroUsize::new(workers), ..settings });
    assert_eq!(simulated(5), course(RunSettings { threads: 5, ..settings }));
    assert_ne!(simulated(5), simulated(4));
}

#[test]
fn only_many_workers_without_a_budget_learn_from_each_start_as_it_ends() {
    let lag = |threads, max_starts| {
        let settings = RunSettings { threads, max_starts, seconds: 1e3, target: 0.002, ..budget(0) };
        let outcome = Toy::default().run(&mut Alone, settings).unwrap();
        assert!(outcome.ending == Ending::Target && outcome.value <= 0.002);
        outcome.lag
    };
    assert_eq!([lag(8, None), lag(9, Some(1 << 30)), lag(9, None)], [15, 17, 9]);
}

#[test]
fn a_budget_soon_has_starts_out_for_many_workers() {
    assert!(Toy::default().run(&mut Alone, budget(10_000)).unwrap().lag >= 1023);
}

#[test]
fn a_value_at_the_bound_is_a_proof_and_one_under_it_is_none() {
    let run = |bound: f64| Toy { levels: 4, bound, ..Toy::default() }.run(&mut Alone, budget(200)).unwrap();
    let (met, beaten) = (run(0.0), run(0.1));
    assert_eq!((met.ending, met.bounds), (Ending::Proof, (0.0, None)));
    assert_eq!((beaten.ending, beaten.bounds), (Ending::Starts, (f64::NEG_INFINITY, Some(0.1))));
}
