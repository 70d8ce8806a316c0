//! The command on several MPI ranks: rank 0 runs it, and tells the others when to search and how it ended.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::sleep;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use boxpack::{Options, Problem, Solution};
use mpi::Threading;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Root};

use super::environment::Launch;
use super::{Workers, catch_signals};

/// The order to join a solve. Any other order is the exit status.
const SEARCH: u8 = u8::MAX;
/// Rust's own exit status after a panic.
const PANICKED: u8 = 101;

pub fn run(launch: &Launch, command: impl FnOnce(&Workers) -> u8) -> Result<u8> {
    let (universe, _) = mpi::initialize_with_threading(Threading::Funneled).context("MPI cannot be started")?;
    let world = universe.world();
    ensure!(
        world.size() > 1 || !launch.has_peers(),
        "{} started several copies, but they cannot reach each other: this boxpack was built for {}; \
         use that MPI's mpirun (with srun, pass the --mpi that fits it), or rebuild boxpack with MPICC set",
        launch.launcher,
        mpi_name()
    );
    if world.rank() == 0 {
        // After a panic the other ranks must still be released.
        let status = catch_unwind(AssertUnwindSafe(|| command(&Workers::Ranks(universe.world())))).unwrap_or(PANICKED);
        return Ok(share_order(&world, status));
    }
    // If this rank died of the job's signal, the launcher would kill rank 0 before it has saved.
    let _ = catch_signals();
    loop {
        match share_order(&world, 0) {
            // Rank 0 gets the same outcome, and reports it.
            SEARCH => drop(boxpack::solve(&world, None, &Options::default(), |_| ControlFlow::Continue(()))),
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

fn mpi_name() -> String {
    let version = mpi::environment::library_version().unwrap_or_default();
    version.split([',', '\n', '\0']).next().unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ")
}
