//! Recognises a launcher by the variables that it gives its processes.

/// Slurm numbers its batch, extern and interactive steps from here up. They are shells, not launches.
const FIRST_SPECIAL_STEP: u64 = 0xFFFF_FFF0;

#[derive(Debug, PartialEq)]
pub struct Launch {
    pub launcher: &'static str,
    pub rank: u64,
    /// PMIx does not tell it through the environment.
    pub size: Option<u64>,
}

impl Launch {
    pub fn detect(variable: impl Fn(&str) -> Option<String>) -> Option<Self> {
        let number = |name: &str| variable(name)?.parse::<u64>().ok();
        let launch = |launcher, rank, size| number(rank).map(|rank| Self { launcher, rank, size });
        let is_step = number("SLURM_STEP_ID").is_some_and(|step| step < FIRST_SPECIAL_STEP);
        let tasks = number("SLURM_STEP_NUM_TASKS").filter(|_| is_step);
        // `srun --pty bash` is a step, but what is typed into it is not launched.
        let is_shell = variable("SLURM_PTY_PORT").is_some();
        launch("Open MPI's mpirun", "OMPI_COMM_WORLD_RANK", number("OMPI_COMM_WORLD_SIZE"))
            .or_else(|| launch("a PMI launcher (MPICH's mpirun or srun)", "PMI_RANK", number("PMI_SIZE")))
            .or_else(|| launch("MPICH's mpirun", "PMI_ID", None))
            .or_else(|| launch("a PMIx launcher", "PMIX_RANK", tasks).filter(|_| !is_shell))
            .or_else(|| launch("srun", "SLURM_PROCID", tasks).filter(|_| is_step && !is_shell))
    }

    pub fn has_peers(&self) -> bool {
        self.rank > 0 || self.size.is_some_and(|size| size > 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn detect(variables: &str) -> Option<(u64, Option<u64>)> {
        let value = |name: &str| {
            variables.split(' ').find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
        };
        Launch::detect(value).map(|launch| (launch.rank, launch.size))
    }

    #[test]
    fn each_launcher_gives_the_rank_and_the_size() {
        assert_eq!(detect("OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=4 PMIX_RANK=2"), Some((2, Some(4))));
        assert_eq!(detect("PMI_RANK=1 PMI_SIZE=3"), Some((1, Some(3))));
        assert_eq!(detect("PMIX_RANK=5"), Some((5, None)));
        assert_eq!(detect("SLURM_STEP_ID=0 SLURM_PROCID=7 SLURM_STEP_NUM_TASKS=8"), Some((7, Some(8))));
    }

    #[test]
    fn mpirun_inside_a_slurm_step_counts_before_the_step() {
        let step = "SLURM_STEP_ID=0 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1 SLURM_PTY_PORT=40000";
        assert_eq!(detect(&format!("{step} PMI_RANK=3 PMI_SIZE=16")), Some((3, Some(16))));
    }

    #[test]
    fn a_shell_in_an_allocation_is_no_launch() {
        assert_eq!(detect("SLURM_JOB_ID=9 SLURM_PROCID=0 SLURM_NTASKS=8"), None);
        assert_eq!(detect("SLURM_STEP_ID=4294967290 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1"), None);
        assert_eq!(detect("SLURM_STEP_ID=0 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4 SLURM_PTY_PORT=40000"), None);
        assert_eq!(
            detect("SLURM_STEP_ID=0 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1 SLURM_PTY_PORT=40000 PMIX_RANK=0"),
            None
        );
    }
}
