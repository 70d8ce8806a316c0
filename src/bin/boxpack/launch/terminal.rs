//! Tells what is typed into a shell of `srun --pty` from what `srun` has launched.

/// The fields of `/proc/PID/stat` that tell it.
struct Process {
    group: u64,
    has_terminal: bool,
}

impl Process {
    fn read(id: &str) -> Option<Self> {
        let stat = std::fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
        let fields: Vec<&str> = stat.rsplit_once(')')?.1.split_whitespace().collect();
        Some(Self { group: fields.get(2)?.parse().ok()?, has_terminal: *fields.get(4)? != "0" })
    }
}

/// The variable alone does not tell: an `srun` that is typed there hands it on to its tasks, which have no terminal.
/// And a script that `srun --pty` runs keeps its commands in its own process group, as a user's shell does not.
pub fn is_typed_into_srun() -> bool {
    let task = std::env::var("SLURM_TASK_PID").ok().and_then(|id| Process::read(&id));
    std::env::var_os("SLURM_PTY_PORT").is_some()
        && task.zip(Process::read("self")).is_none_or(|(task, own)| task.has_terminal && task.group != own.group)
}
