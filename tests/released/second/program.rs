//! A Rust program that uses every public item which the second release added. The types are spelt out.

use std::fmt::{Debug, Display};
use std::ops::ControlFlow;

use boxpack::{
    Bearing, Error, MAX_CONTAINER_TYPES, Multistart, MultistartReport, Objective, Options, Packing, Problem,
    RalgParams, RalgReport, RalgStop, Solution, StopReason, Verdict,
};

use crate::go_on;

fn few_starts() -> Result<Options, Error> {
    let mut options = Options::default();
    options.set_max_starts(4)?;
    Ok(options)
}

/// Least at (1, 2).
fn distance(x: &[f64], g: &mut [f64]) -> f64 {
    g.copy_from_slice(&[(x[0] - 1.0).signum(), (x[1] - 2.0).signum()]);
    (x[0] - 1.0).abs() + (x[1] - 2.0).abs()
}

fn squares(centers: &[f64], _sizes: &[f64], g: &mut [f64]) -> Option<f64> {
    g.iter_mut().zip(centers).for_each(|(slope, center)| *slope = 2.0 * center);
    Some(centers.iter().map(|center| center * center).sum())
}

/// Two unit squares in a row, whose least `squares` are 0.5.
fn row(objective: Objective) -> Result<Problem, Error> {
    let mut problem = Problem::new(2, &[1.0; 4])?;
    problem.set_objective(objective);
    problem.add_container(&[8.0, 1.0], Some(1), 1.0)?;
    Ok(problem)
}

#[test]
fn the_types_keep_their_traits_and_variants() {
    fn plain<T: Copy + Debug + PartialEq + Send + Sync + Unpin + std::panic::UnwindSafe + 'static>() {}
    fn named<T: Eq + Default + Display>() {}
    fn exact<T: Eq>() {}
    fn stored<T: serde::Serialize + serde::de::DeserializeOwned>() {}
    let _ = (plain::<Bearing>, plain::<Objective>, plain::<MultistartReport>, named::<Objective>, exact::<RalgStop>);
    let _ = (plain::<RalgParams>, plain::<RalgReport>, plain::<RalgStop>, Bearing::default);
    let _ = (stored::<Objective>, stored::<RalgParams>, stored::<RalgReport>, stored::<RalgStop>);
    let _ = stored::<boxpack::Method>;
    const { assert!(MAX_CONTAINER_TYPES >= 1000_usize) };

    use Objective::{Clearance, Containers, Cost, Links, Value, Volume};
    let objectives = [Volume, Value, Containers, Clearance, Links, Cost];
    assert_eq!(objectives.map(|one| one.to_string()), ["volume", "value", "containers", "clearance", "links", "cost"]);
    assert_eq!(objectives.map(Objective::is_maximized), [false, true, false, true, false, false]);
    assert_eq!(Objective::default(), Volume);
    use RalgStop::{IterationLimit, LongLineSearch, NotFinite, SmallGradient, SmallStep, Stopped, Target, Unbounded};
    let stops = [SmallGradient, SmallStep, IterationLimit, LongLineSearch, Stopped, NotFinite, Unbounded, Target];
    assert_eq!(stops.map(|stop| stop as i32), [2, 3, 4, 5, 6, 7, 8, 9]);
}

#[test]
fn a_load_keeps_its_rules_and_is_read_back() -> Result<(), Error> {
    let mut problem = Problem::new(3, &[2.0, 2.0, 1.0, 2.0, 2.0, 1.0, 9.0, 9.0, 9.0])?;
    problem.set_objective(Objective::Value);
    let van: usize = problem.add_container(&[3.0, 2.5, 2.0], Some(1_usize), 4.0)?;
    problem.set_payload(Some(van), 30.0)?;
    problem.add_keep_out(Some(van), &[2.5, 0.0, 0.0], &[0.5, 1.0, 1.0])?;
    problem.set_weights(&[10.0, 5.0, 1.0])?;
    problem.set_values(&[3.0, 4.0, 50.0])?;
    problem.set_vertical(&[false, false, true].repeat(3))?;
    problem.set_axis_gaps(&[0.1, 0.1, 0.0])?;
    problem.set_axis_wall_gaps(&[0.0, 0.1, 0.0].repeat(3))?;
    problem.set_balance(&[1.0, 1.0, f64::INFINITY])?;
    problem.set_balance_target(&[-0.25, 0.0, 0.0])?;
    problem.set_support(1.0)?;
    problem.set_max_loads(&[5.0, 0.0, f64::INFINITY])?;
    problem.set_stops(&[2_u32, 1, 0])?;
    assert_eq!(problem.objective(), Objective::Value);

    let solution: Solution = boxpack::solve_local(&problem, &few_starts()?, go_on)?;
    let (score, bound): (Option<f64>, Option<f64>) = (solution.score(), solution.bound());
    assert!(score == Some(7.0) && bound >= score);
    let found: &Packing = solution.packing().unwrap();
    let (types, steps): (&[usize], Option<&[u32]>) = (found.container_types(), found.steps());
    let places: [Option<usize>; 3] = [0_usize, 1, 2].map(|i| found.container_of(i));
    assert_eq!((types, places), (&[van][..], [Some(0), Some(0), None]));
    let mut copy = Packing::in_containers(types, found.sides(), &places, found.centers(), found.sizes())?;
    copy.set_steps(steps.unwrap())?;
    let own_score: f64 = copy.score(&problem)?;
    let bearings: Vec<Bearing> = copy.bearings(&problem)?;
    let (load, support): (f64, f64) = (bearings[0].load, bearings[1].support);
    assert!(own_score == 7.0 && (load - 5.0).abs() < 1e-6 && (support - 1.0).abs() < 1e-6);
    let Verdict { fixed, support, load, payload, fault, .. } = boxpack::verify(&problem, &copy)?;
    assert!([fixed, support, load, payload].iter().all(|&excess: &f64| excess < 1e-6) && fault.is_none());
    Ok(())
}

#[test]
fn layouts_have_their_least_cost() -> Result<(), Error> {
    let mut linked = row(Objective::Links)?;
    linked.add_link(0_usize, 1_usize, 3.0)?;
    linked.set_fixed(&[Some(0.0), None, None, None])?;
    let links = boxpack::solve_local(&linked, &few_starts()?, go_on)?;
    let own: Solution = boxpack::arrange_local(&row(Objective::Cost)?, squares, &few_starts()?, go_on)?;
    assert!((links.score().unwrap() - 3.0).abs() < 1e-3 && (own.score().unwrap() - 0.5).abs() < 1e-3);
    Ok(())
}

#[test]
fn a_function_is_minimised_from_one_start() -> Result<(), Error> {
    let mut params = RalgParams::default();
    let RalgParams { alpha, h0, q1, q2, epsg, epsx, target, nh, maxitn, threads, .. } = params;
    let _: ([f64; 7], [i32; 2], usize) = ([alpha, h0, q1, q2, epsg, epsx, target], [nh, maxitn], threads);
    params.target = 0.01;
    let (mut x, mut calls) = ([0.0; 2], 0_i64);
    let counted = |x: &[f64], g: &mut [f64]| {
        calls += 1;
        distance(x, g)
    };
    let report = boxpack::ralg(counted, &mut x, Some(&params), |_: &[f64], _: &RalgReport| ControlFlow::Continue(()))?;
    let (f, itn, stop): (f64, i32, Option<RalgStop>) = (report.f, report.itn, report.stop);
    assert!(f <= 0.01 && itn > 0 && stop == Some(RalgStop::Target) && report.ncalls == calls);
    let report: RalgReport = boxpack::minimize(distance, &mut x, None, |_, _| ControlFlow::Continue(()))?;
    assert!(report.f < 1e-5 && (x[1] - 2.0).abs() < 1e-5);
    Ok(())
}

#[test]
fn a_function_is_minimised_from_many_starts() -> Result<(), Error> {
    let (mut options, mut x, mut seen) = (few_starts()?, [0.0; 2], 0);
    options.set_ralg_params(Some(&RalgParams::default()))?;
    let mut run: Multistart<'_> = Multistart::new(distance);
    run.set_bounds(&[-5.0; 2], &[5.0; 2]);
    run.set_generator(|_start: u64, _seed: u64, x: &mut [f64]| x[0] += 1.0);
    run.set_move(|_seed: u64, x: &mut [f64]| x[1] += 1.0);
    run.set_observer(|_start: u64, _: &[f64], _: &RalgReport| {
        seen += 1;
        ControlFlow::Continue(())
    });
    run.set_progress(|_: &[f64], _: &MultistartReport| ControlFlow::Continue(()));
    let MultistartReport { f, best_start, starts, seconds, seconds_to_best, stop_reason, .. } =
        run.run_local(&mut x, &options)?;
    drop(run);
    let (best, times): (Option<(u64, RalgReport)>, [f64; 2]) = (best_start, [seconds_to_best, seconds]);
    assert!(f < 1e-5 && best.unwrap().1.f == f && times.is_sorted());
    assert_eq!((starts, seen, stop_reason), (4_u64, 4, StopReason::MaxStarts));
    Ok(())
}

/// MPI starts only once in a process, so the first release's test calls this.
#[cfg(feature = "mpi")]
pub fn on_ranks(world: &impl mpi::traits::Communicator) -> Result<(), Error> {
    let layout: Solution = boxpack::arrange(world, Some(&row(Objective::Cost)?), squares, &few_starts()?, go_on)?;
    let mut run = Multistart::new(distance);
    run.set_bounds(&[-5.0; 2], &[5.0; 2]);
    let report: MultistartReport = run.run(world, &mut [0.0; 2], &few_starts()?)?;
    assert!((layout.score().unwrap() - 0.5).abs() < 1e-3 && report.f < 1e-5);
    Ok(())
}
