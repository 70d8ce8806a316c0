//! Runs the command in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;

pub const BOXPACK: &str = env!("CARGO_BIN_EXE_boxpack");
/// Ends a run at its first packing.
pub const QUICK: &str = "--target inf --threads 1";
/// A few starts, which give the same result each time.
pub const SHORT: &str = "--starts 8 --threads 1";
/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Folder(TempDir);

pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, content);
        folder
    }

    /// Holds `boxes.csv`: too many and too irregular for any search to prove a packing optimal.
    pub fn with_hard_problem() -> Self {
        let edge = |i: u32, step: u32| 3.0 + f64::from(i * step % 97) / 7.0;
        let rows = (1..=36).map(|i| format!("{:.4},{:.4},{:.4}\n", edge(i, 17), edge(i, 41), edge(i, 59)));
        Self::with("boxes.csv", format!("a,b,h\n{}", rows.collect::<String>()))
    }

    /// Holds `problem.json` and `packing.json`, from each box's name, low corner and size.
    pub fn with_packing(sides: &[f64], boxes: &[(&str, Vec<f64>, Vec<f64>)]) -> Self {
        let listed = boxes.iter().map(|(name, _, size)| json!({"name": name, "size": size}));
        let placed = boxes.iter().map(|(_, low, size)| {
            let center: Vec<f64> = (0..sides.len()).map(|k| low[k] + (size[k] - sides[k]) / 2.0).collect();
            json!({"center": center, "size": size})
        });
        let folder = Self::with("problem.json", json!({"boxes": listed.collect::<Vec<_>>()}).to_string());
        folder.write("packing.json", json!({"sides": sides, "boxes": placed.collect::<Vec<_>>()}).to_string());
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    /// Copies a file of the repository here, under its own name.
    pub fn copy(&self, source: &str) {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(source);
        fs::copy(&source, self.0.path().join(source.file_name().unwrap())).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    pub fn volume(&self, name: &str) -> f64 {
        self.json(name)["volume"].as_f64().unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn command(&self, args: &str) -> Command {
        let mut command = self.program(BOXPACK);
        command.args(args.split_whitespace());
        command
    }

    pub fn run(&self, args: &str) -> Run {
        self.command(args).output().unwrap().into()
    }

    /// Runs a shell script in which `$0` is the command.
    pub fn shell(&self, script: &str) -> Run {
        self.program("sh").args(["-c", script, BOXPACK]).output().unwrap().into()
    }

    /// Starts a run and waits until it has saved `best.json`.
    pub fn start_and_await_save(&self, mut command: Command) -> Running {
        let mut running = Running(Some(command.spawn().unwrap()));
        wait_until(|| self.path("best.json").exists() || running.has_ended());
        assert!(!running.has_ended(), "it ended early: {}", running.finish().stderr);
        running
    }
}

/// A process that is ended if its test fails.
pub struct Running(Option<Child>);

impl Running {
    pub fn start(mut command: Command) -> Self {
        Self(Some(command.spawn().unwrap()))
    }

    fn has_ended(&mut self) -> bool {
        self.0.as_mut().is_none_or(|child| child.try_wait().unwrap().is_some())
    }

    pub fn signal(&self, name: &str) {
        let id = self.0.as_ref().unwrap().id();
        assert!(Command::new("sh").args(["-c", &format!("kill -s {name} {id}")]).status().unwrap().success());
    }

    pub fn finish(mut self) -> Run {
        wait_until(|| self.has_ended());
        self.0.take().unwrap().wait_with_output().unwrap().into()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if !self.has_ended() {
            self.signal("TERM");
        }
    }
}

pub fn wait_until(mut holds: impl FnMut() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed() < PATIENCE, "it hangs");
        sleep(Duration::from_millis(10));
    }
}

pub fn is_root() -> bool {
    Command::new("id").arg("-u").output().unwrap().stdout == b"0\n"
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self { status: output.status.code(), stdout, stderr }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, words: &str) -> Self {
        assert!(self.stdout.contains(words), "{words:?} is not in:\n{}", self.stdout);
        self
    }

    #[track_caller]
    pub fn tells(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "{words:?} is not in:\n{}", self.stderr);
        self
    }

    /// Bad input: status 2, the cause on standard error, and no summary.
    #[track_caller]
    pub fn refuses(self, words: &str) -> Self {
        assert_eq!(self.stdout, "");
        self.exits(2).tells(words)
    }
}
