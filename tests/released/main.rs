//! A Rust program written against release 0.1.0. The types are spelt out, so that a changed one does not compile.

mod second {
    pub mod program;
}

use std::fmt::Debug;
use std::ops::ControlFlow;

use boxpack::{Error, MAX_BOXES, MAX_DIM, Method, Options, Packing, Problem, Solution, Status, StopReason, Turns};

const SIZES: [f64; 12] = [8.0, 25.0, 6.0, 20.0, 10.0, 5.0, 7.0, 16.0, 3.0, 12.0, 15.0, 6.0];

fn go_on(_: &Solution) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

/// It has no wildcard, so a new status would break it.
fn has_packing(status: Status) -> bool {
    match status {
        Status::Optimal | Status::Feasible => true,
        Status::Infeasible | Status::NotFound => false,
    }
}

#[test]
fn the_types_keep_their_traits_and_variants() {
    fn value<T: Clone + Debug + Send + Sync + Unpin + std::panic::UnwindSafe + 'static>() {}
    fn comparable<T: Clone + Debug + PartialEq + Send + Sync>() {}
    fn error<T: std::error::Error + Clone + Eq + Send + Sync + 'static>() {}
    fn is_first<T: Copy + Debug + Eq + Send + Sync>(wanted: T, variants: &[T]) -> bool {
        variants.iter().position(|&variant| variant == wanted) == Some(0)
    }
    let _ = (value::<Problem>, value::<Options>, value::<Solution>, error::<Error>);
    let _ = (comparable::<Packing>, comparable::<boxpack::Verdict>, boxpack::Verdict::default);
    assert!(is_first(Method::default(), &[Method::Auto, Method::Paper]));
    assert!(is_first(Turns::default(), &[Turns::None, Turns::Upright, Turns::Any]));
    use StopReason::{Callback, MaxStarts, Proof, Running, Target, TimeLimit};
    assert!(is_first(Running, &[Running, Proof, Target, TimeLimit, MaxStarts, Callback]));
    assert!(is_first(Status::Optimal, &[Status::Optimal, Status::Feasible]));
    const { assert!(MAX_BOXES >= 100_000_usize && MAX_DIM >= 8_usize) };
}

#[test]
fn the_papers_first_table_has_its_volume() -> Result<(), Error> {
    let problem = Problem::new(3, &SIZES)?;
    let solution: Solution = boxpack::solve_local(&problem, &Options::default(), go_on)?;
    assert_eq!((solution.status(), solution.stop_reason()), (Status::Optimal, StopReason::Proof));
    let (bound, starts, message): (f64, u64, &str) = (solution.lower_bound(), solution.starts(), solution.message());
    assert!((bound - 4368.0).abs() < 1e-3, "{bound} after {starts} starts: {message}");
    let (seconds, to_best): (f64, f64) = (solution.seconds(), solution.seconds_to_best());
    assert!(to_best <= seconds);
    Ok(())
}

#[test]
fn every_setter_and_reader_works() -> Result<(), Error> {
    let mut problem = Problem::new(3, &SIZES)?;
    problem.set_weights(&[1.0, 2.0, 3.0, 4.0])?;
    problem.set_balance(&[1.0, 1.0, f64::INFINITY])?;
    problem.set_gap(0.5)?;
    problem.set_pair_gap(0_usize, 1_usize, 2.0)?;
    problem.set_wall_gaps(&[0.25; 4])?;
    problem.set_side_limits(&[30.0, 0.0, 0.0], &[f64::INFINITY; 3])?;
    problem.set_turns(&[Turns::None, Turns::Upright, Turns::Any, Turns::None])?;
    assert_eq!((problem.dim(), problem.count()), (3_usize, 4_usize));

    let mut options = Options::default();
    options.set_seed(-5_i64);
    options.set_threads(2_usize)?;
    options.set_time_limit(f64::INFINITY)?;
    options.set_max_starts(3_i64)?;
    options.set_target(0.0)?;
    let solution = boxpack::solve_local(&problem, &options, go_on)?;
    assert!(has_packing(solution.status()));
    let packing: &Packing = solution.packing().unwrap();
    let (sides, centers, sizes): (&[f64], &[f64], &[f64]) = (packing.sides(), packing.centers(), packing.sizes());
    let copy = Packing::new(sides, centers, sizes)?;
    let gravity: Vec<f64> = copy.center_of_gravity(&problem)?;
    assert_eq!(solution.center_of_gravity(), Some(&gravity[..]));
    let boxpack::Verdict { wall, pair, balance, side, fault, .. } = boxpack::verify(&problem, &copy)?;
    assert!([wall, pair, balance, side].iter().all(|&excess: &f64| excess < 1e-6) && sides[0] >= 30.0);
    assert_eq!(fault, None::<String>);

    options.set_method(Method::Paper);
    options.set_start(copy);
    let resumed = boxpack::solve_local(&problem, &options, |_| ControlFlow::Break(()))?;
    assert!(resumed.packing().unwrap().volume() <= packing.volume());
    assert!(problem.set_gap(f64::NAN).unwrap_err().to_string().contains("NaN"));
    Ok(())
}

#[cfg(feature = "mpi")]
#[test]
fn a_communicator_of_the_mpi_crate_is_taken() -> Result<(), Error> {
    let universe = mpi::initialize().unwrap();
    let solution = boxpack::solve(&universe.world(), Some(&Problem::new(3, &SIZES)?), &Options::default(), go_on)?;
    assert_eq!(solution.packing().map(|packing| packing.volume().round()), Some(4368.0));
    second::program::on_ranks(&universe.world())
}
