//! Recognises a launcher by the variables that it gives its processes.

/// Slurm numbers its batch, extern and interactive steps from here up. They are shells, not launches.
const FIRST_SPECIAL_STEP: u64 = 0xFFFF_FFF0;

/// How a launcher talks to its ranks, as far as that tells which MPI they need.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Protocol {
    OpenMpi,
    Pmi,
    Other,
}

#[derive(Debug, PartialEq)]
pub struct Launch {
    pub launcher: &'static str,
    pub protocol: Protocol,
    pub rank: u64,
    /// Some launchers do not tell it through the environment.
    pub size: Option<u64>,
    /// What `srun --cpus-per-task` gave each rank; otherwise 1.
    pub cores: u64,
}

impl Launch {
    /// A shell of `srun --pty` has the variables of a task, but what is typed into it is not launched.
    pub fn detect(variable: impl Fn(&str) -> Option<String>, is_in_shell: bool) -> Option<Self> {
        let number = |name: &str| variable(name)?.parse::<u64>().ok();
        let is_step = number("SLURM_STEP_ID").is_some_and(|step| step < FIRST_SPECIAL_STEP);
        let tasks = number("SLURM_STEP_NUM_TASKS").filter(|_| is_step);
        let launch = |launcher, protocol, rank, size| {
            // An `mpirun` inside a step shares one task's cores among its ranks.
            let cores = number("SLURM_CPUS_PER_TASK").filter(|_| tasks.is_some() && size == tasks).unwrap_or(1);
            number(rank).map(|rank| Self { launcher, protocol, rank, size, cores })
        };
        let by_srun = |launch: Option<Self>| launch.filter(|_| !is_in_shell);
        let pmi = launch("a PMI launcher (MPICH's mpirun or srun)", Protocol::Pmi, "PMI_RANK", number("PMI_SIZE"));
        // MPICH's mpirun sets the same variables as `srun --mpi=pmi2`, and one more.
        let is_mpirun = variable("MPI_LOCALNRANKS").is_some()
            || number("PMI_SIZE").zip(number("SLURM_STEP_NUM_TASKS")).is_some_and(|(size, tasks)| size != tasks);
        launch("Open MPI's mpirun", Protocol::OpenMpi, "OMPI_COMM_WORLD_RANK", number("OMPI_COMM_WORLD_SIZE"))
            .or_else(|| if is_mpirun { pmi } else { by_srun(pmi) })
            .or_else(|| launch("MPICH's mpirun", Protocol::Pmi, "PMI_ID", None))
            .or_else(|| by_srun(launch("PALS's mpiexec", Protocol::Pmi, "PALS_RANKID", None)))
            .or_else(|| by_srun(launch("aprun", Protocol::Pmi, "ALPS_APP_PE", None)))
            .or_else(|| launch("flux run", Protocol::Other, "FLUX_TASK_RANK", number("FLUX_JOB_SIZE")))
            .or_else(|| by_srun(launch("a PMIx launcher", Protocol::Other, "PMIX_RANK", tasks)))
            .or_else(|| by_srun(launch("srun", Protocol::Other, "SLURM_PROCID", tasks).filter(|_| is_step)))
    }

    pub fn has_peers(&self) -> bool {
        self.rank > 0 || self.size.is_some_and(|size| size > 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn launch(variables: &str) -> Option<Launch> {
        let variable = |name: &str| {
            variables.split(' ').find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
        };
        Launch::detect(variable, variable("SLURM_PTY_PORT").is_some())
    }

    fn detect(variables: &str) -> Option<(u64, Option<u64>)> {
        launch(variables).map(|launch| (launch.rank, launch.size))
    }

    #[test]
    fn a_task_of_srun_has_its_cores_unless_mpirun_shares_them_out() {
        let step = "SLURM_STEP_ID=0 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2 SLURM_CPUS_PER_TASK=8";
        let cores = |more: &str| launch(&format!("{step} {more}")).unwrap().cores;
        assert_eq!([cores(""), cores("PMIX_RANK=0"), cores("PMI_RANK=0 PMI_SIZE=16")], [8, 8, 1]);
    }

    #[test]
    fn each_launcher_gives_the_rank_and_the_size() {
        assert_eq!(detect("OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=4 PMIX_RANK=2"), Some((2, Some(4))));
        assert_eq!(detect("PMI_RANK=1 PMI_SIZE=3"), Some((1, Some(3))));
        assert_eq!(detect("FLUX_TASK_RANK=1 FLUX_JOB_SIZE=3"), Some((1, Some(3))));
        for variable in ["PMIX_RANK", "PALS_RANKID", "ALPS_APP_PE"] {
            assert_eq!(detect(&format!("{variable}=5")), Some((5, None)));
        }
        assert_eq!(detect("SLURM_STEP_ID=0 SLURM_PROCID=7 SLURM_STEP_NUM_TASKS=8"), Some((7, Some(8))));
    }

    #[test]
    fn mpirun_inside_a_slurm_step_counts_before_the_step() {
        let step = "SLURM_STEP_ID=0 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1 SLURM_PTY_PORT=40000";
        assert_eq!(detect(&format!("{step} PMI_RANK=3 PMI_SIZE=16")), Some((3, Some(16))));
        assert_eq!(detect(&format!("{step} PMI_RANK=0 PMI_SIZE=1 MPI_LOCALNRANKS=1")), Some((0, Some(1))));
    }

    #[test]
    fn a_shell_in_an_allocation_is_no_launch() {
        assert_eq!(detect("SLURM_JOB_ID=9 SLURM_PROCID=0 SLURM_NTASKS=8"), None);
        assert_eq!(detect("SLURM_STEP_ID=4294967290 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1"), None);
        let shell = "SLURM_STEP_ID=0 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4 SLURM_PTY_PORT=40000";
        for plugin in ["", "PMIX_RANK=0", "PMI_RANK=0 PMI_SIZE=4", "PMI_RANK=0 PALS_RANKID=0 ALPS_APP_PE=0"] {
            assert_eq!(detect(&format!("{shell} {plugin}")), None, "{plugin}");
        }
    }
}
