//! The command on several MPI ranks: rank 0 runs it, and tells the others when to search and how it ended.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::sleep;
use std::time::Duration;

use anyhow::{Result, ensure};
use boxpack::{Options, Problem, Solution};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Root};

use super::environment::Launch;
use super::start::{mpi_name, start};
use super::{ADVICE, Workers, catch_signals, tasks};

/// The order to join a solve. Any other order is the exit status.
const SEARCH: u8 = u8::MAX;
/// Rust's own exit status after a panic.
const PANICKED: u8 = 101;

pub fn run(launch: &Launch, workers: Workers, command: impl FnOnce(&Workers) -> u8) -> Result<u8> {
    let universe = start(launch)?;
    ensure!(
        universe.world().size() > 1 || !launch.has_peers(),
        "{} started several copies, but they cannot reach each other through {}; {ADVICE}",
        launch.launcher,
        mpi_name()
    );
    let workers = Workers { team: Some(tasks::team(&universe.world())), ..workers };
    let team = workers.team.as_ref().expect("it has just been set");
    if team.rank() == 0 {
        // After a panic the other ranks must still be released.
        let status = catch_unwind(AssertUnwindSafe(|| command(&workers))).unwrap_or(PANICKED);
        return Ok(share_order(team, status));
    }
    // If this rank died of the job's signal, the launcher would kill rank 0 before it has saved.
    let _ = catch_signals();
    loop {
        match share_order(team, 0) {
            // Rank 0 gets the same outcome, and reports it.
            SEARCH => drop(boxpack::solve(team, None, &Options::default(), |_| ControlFlow::Continue(()))),
            status => return Ok(status),
        }
    }
}

pub fn solve(
    world: &SimpleCommunicator,
    problem: &Problem,
    options: &Options,
    progress: impl FnMut(&Solution) -> ControlFlow<()>,
) -> Result<Solution> {
    share_order(world, SEARCH);
    Ok(boxpack::solve(world, Some(problem), options, progress)?)
}

/// Gives rank 0's `order` to all. A blocking broadcast would spin, and slow rank 0 where it shares a core.
fn share_order(world: &SimpleCommunicator, mut order: u8) -> u8 {
    mpi::request::scope(|scope| {
        let mut request = world.process_at_rank(0).immediate_broadcast_into(scope, &mut order);
        while let Err(pending) = request.test() {
            request = pending;
            sleep(Duration::from_micros(500));
        }
    });
    order
}
