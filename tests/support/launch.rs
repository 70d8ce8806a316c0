//! Runs a program, alone or under `$MPIRUN`, and never waits for it without end.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;
use std::sync::Mutex;

const TIMEOUT_SECONDS: &str = "240";
/// The exit status of `timeout` once the time is up.
const TIMED_OUT: i32 = 124;

pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

/// A command line to which the program and its arguments are still to be added.
pub struct Launch(Command);

impl Launch {
    pub fn alone() -> Self {
        let mut command = Command::new("timeout");
        command.args(["--kill-after=10", TIMEOUT_SECONDS]).env_remove("BOXPACK_LOG");
        Self(command)
    }

    #[cfg(feature = "mpi")]
    #[allow(dead_code, reason = "not every test binary needs MPI")]
    pub fn on_ranks(ranks: usize) -> Self {
        let mpirun = std::env::var("MPIRUN").unwrap_or("mpirun".into());
        let launch = Self::alone().args(mpirun.split_whitespace()).args(["-n", &ranks.to_string()]);
        let launch = launch.env("OMPI_MCA_rmaps_base_oversubscribe", "1");
        let launch = launch.env("OMPI_MCA_hwloc_base_binding_policy", "none");
        match Command::new("id").arg("-u").output().expect("`id` runs").stdout.trim_ascii() {
            b"0" => launch.env("OMPI_ALLOW_RUN_AS_ROOT", "1").env("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
            _ => launch,
        }
    }

    #[allow(dead_code, reason = "not every test binary sets a variable")]
    pub fn env(mut self, name: &str, value: &str) -> Self {
        self.0.env(name, value);
        self
    }

    pub fn args(mut self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.0.args(arguments);
        self
    }

    /// Fails the test unless the program succeeds in time.
    pub fn run(mut self) -> Printed {
        // Jobs take turns, so that a small machine is oversubscribed by one job only.
        static TURN: Mutex<()> = Mutex::new(());
        let turn = TURN.lock();
        // Two Open MPI jobs with one temporary directory can remove each other's files.
        let scratch: PathBuf = std::env::temp_dir().join(format!("boxpack-{}", std::process::id()));
        std::fs::create_dir_all(&scratch).unwrap();
        let output = self.0.env("TMPDIR", &scratch).output().expect("`timeout` runs");
        // A daemon of the job may still be removing its own files.
        let _ = std::fs::remove_dir_all(&scratch);
        drop(turn);

        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let fate = if output.status.code() == Some(TIMED_OUT) { "hung".into() } else { output.status.to_string() };
        let last_lines = stdout.lines().skip(stdout.lines().count().saturating_sub(20)).collect::<Vec<_>>().join("\n");
        assert!(output.status.success(), "{:?}: {fate}\n{last_lines}\n{stderr}", self.0);
        Printed { stdout, stderr }
    }
}
