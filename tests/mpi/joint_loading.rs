//! Many workers load a large cargo together.

use std::ops::ControlFlow;

use boxpack::{Objective, Options, Problem, StopReason, solve_local};
use rand::RngExt;

#[test]
fn the_workers_that_the_refills_leave_over_propose_loads() {
    // More boxes than one walk takes, so that they are refilled in parts.
    let mut stream = boxpack_optim::base::random::stream(7, 0);
    let sizes: Vec<f64> = (0..1200).map(|_| f64::from(stream.random_range(15..55))).collect();
    let mut problem = Problem::new(2, &sizes).unwrap();
    problem.set_objective(Objective::Containers);
    problem.add_container(&[121.0, 83.0], None, 1.0).unwrap();
    let mut options = Options::default();
    options.set_threads(12).unwrap();
    options.set_time_limit(120.0).unwrap();
    options.set_packing_observer(|start| match start.strategy.as_str() {
        "joint loading" => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    });
    let solution = solve_local(&problem, &options, |_| ControlFlow::Continue(())).unwrap();
    assert!(solution.stop_reason() == StopReason::Callback && solution.packing().is_some());
}
