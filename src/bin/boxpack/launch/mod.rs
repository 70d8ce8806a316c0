//! Who does the work: the threads of this process, or the ranks of the job that started it.

mod environment;
#[cfg(feature = "mpi")]
mod ranks;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result};
use boxpack::{Options, Problem, Solution};
use signal_hook::consts::{SIGINT, SIGTERM};

use environment::Launch;

pub enum Workers {
    /// No launcher started this process.
    Cores,
    /// A job of one rank, which has no need of MPI.
    OneRank,
    #[cfg(feature = "mpi")]
    Ranks(mpi::topology::SimpleCommunicator),
}

/// Runs `command` on rank 0, while the other ranks serve it. Every rank gets its exit status.
pub fn on_rank_zero(command: impl FnOnce(&Workers) -> u8) -> Result<u8> {
    match Launch::detect(|name| std::env::var(name).ok()) {
        None => Ok(command(&Workers::Cores)),
        Some(Launch { size: Some(1), .. }) => Ok(command(&Workers::OneRank)),
        #[cfg(feature = "mpi")]
        Some(launch) => ranks::run(&launch, command),
        #[cfg(not(feature = "mpi"))]
        Some(launch) if launch.has_peers() => anyhow::bail!(
            "{} started several copies, but this boxpack was built without MPI; \
             run it without a launcher to use every core, or build it with the feature mpi",
            launch.launcher
        ),
        #[cfg(not(feature = "mpi"))]
        Some(_) => Ok(command(&Workers::OneRank)),
    }
}

impl Workers {
    /// Zero takes every core.
    pub fn default_threads(&self) -> usize {
        usize::from(!matches!(self, Self::Cores))
    }

    pub fn ranks(&self) -> usize {
        #[cfg(feature = "mpi")]
        if let Self::Ranks(world) = self {
            return mpi::traits::Communicator::size(world) as usize;
        }
        1
    }

    pub fn solve(
        &self,
        problem: &Problem,
        options: &Options,
        progress: impl FnMut(&Solution) -> ControlFlow<()>,
    ) -> Result<Solution> {
        #[cfg(feature = "mpi")]
        if let Self::Ranks(world) = self {
            return ranks::solve(world, problem, options, progress);
        }
        Ok(boxpack::solve_local(problem, options, progress)?)
    }
}

/// From now on Ctrl-C and SIGTERM only raise the flag. A second signal does no more than the first,
/// since launchers and `timeout` deliver one signal twice.
pub fn catch_signals() -> Result<Arc<AtomicBool>> {
    let flag = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&flag)).context("cannot catch signals")?;
    }
    Ok(flag)
}
