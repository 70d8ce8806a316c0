//! Who does the work: the threads of this process, or the ranks of the job that started it.

mod environment;
#[cfg(any_mpi)]
mod library;
#[cfg(feature = "mpi")]
mod ranks;
#[cfg(feature = "mpi")]
mod start;
#[cfg(feature = "mpi")]
mod tasks;
mod terminal;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result};
use boxpack::{Options, Problem, Solution};
use clap::{Arg, ArgAction};
use signal_hook::consts::{SIGINT, SIGTERM, SIGUSR1, SIGUSR2};

use environment::Launch;

#[cfg(feature = "mpi")]
const ADVICE: &str = "use that MPI's own mpirun, or give srun the --mpi that fits it (pmix for Open MPI, pmi2 for MPICH). \
    MPI starts only once in each task: pass --no-mpi in a second call, or to let each copy work alone";

pub struct Workers {
    /// Zero takes every core.
    default_threads: usize,
    /// The ranks that share this command's work, if there are several.
    #[cfg(feature = "mpi")]
    team: Option<mpi::topology::SimpleCommunicator>,
}

/// For the parser and its help. The flag takes effect earlier, so that it holds for a usage error too.
pub fn no_mpi_flag() -> Arg {
    let help = "Work alone even under mpirun or srun, and do not start MPI";
    Arg::new("no-mpi").long("no-mpi").global(true).action(ArgAction::SetTrue).help(help)
}

/// Runs `command` on the first of the ranks that were given it, while the others serve. Each gets its exit status.
pub fn on_rank_zero(command: impl FnOnce(&Workers) -> u8) -> Result<u8> {
    let launch = Launch::detect(|name| std::env::var(name).ok(), terminal::is_typed_into_srun());
    let Some(launch) = launch else { return Ok(command(&Workers::alone(0))) };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let workers = Workers::alone((launch.cores as usize).clamp(1, cores));
    if launch.size == Some(1) || std::env::args_os().any(|argument| argument == "--no-mpi") {
        return Ok(command(&workers));
    }
    #[cfg(feature = "mpi")]
    return ranks::run(&launch, workers, command);
    #[cfg(not(feature = "mpi"))]
    if launch.has_peers() {
        anyhow::bail!(
            "{} started several copies, but this boxpack was built without MPI; run it without a launcher to use \
             every core, pass --no-mpi to let each copy work alone, or build it with the feature mpi",
            launch.launcher
        )
    } else {
        Ok(command(&workers))
    }
}

impl Workers {
    fn alone(default_threads: usize) -> Self {
        Self {
            default_threads,
            #[cfg(feature = "mpi")]
            team: None,
        }
    }

    /// Zero takes every core.
    pub fn default_threads(&self) -> usize {
        self.default_threads
    }

    pub fn ranks(&self) -> usize {
        #[cfg(feature = "mpi")]
        if let Some(team) = &self.team {
            return mpi::traits::Communicator::size(team) as usize;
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
        if let Some(team) = &self.team {
            return ranks::solve(team, problem, options, progress);
        }
        Ok(boxpack::solve_local(problem, options, progress)?)
    }
}

/// From now on Ctrl-C, SIGTERM and the two signals with which batch systems warn of the end only raise the flag.
/// A second signal does no more than the first, since launchers and `timeout` deliver one signal twice.
pub fn catch_signals() -> Result<Arc<AtomicBool>> {
    let flag = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM, SIGUSR1, SIGUSR2] {
        signal_hook::flag::register(signal, Arc::clone(&flag)).context("cannot catch signals")?;
    }
    Ok(flag)
}
