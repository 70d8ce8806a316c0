//! The arguments.

use std::path::PathBuf;

use anyhow::Result;
use boxpack::{Method, Options};
use clap::{Args, Parser};

/// Packs boxes into the smallest container.
#[derive(Parser)]
#[command(version)]
pub enum Command {
    /// Find the smallest container
    Solve(SolveArgs),
    /// Check a result against its problem
    Verify { file: PathBuf, result: PathBuf },
}

#[derive(Args)]
pub struct SolveArgs {
    pub file: PathBuf,
    #[arg(long)]
    time_limit: Option<f64>,
    #[arg(long)]
    starts: Option<i64>,
    #[arg(long, default_value_t = 1)]
    seed: i64,
    #[arg(long, default_value_t = 0)]
    threads: usize,
    #[arg(long, default_value = "auto", value_parser = ["auto", "paper"])]
    method: String,
    #[arg(long)]
    target: Option<f64>,
    #[arg(long)]
    pub output: Option<PathBuf>,
}

impl SolveArgs {
    pub fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        options.set_seed(self.seed);
        options.set_threads(self.threads)?;
        options.set_method(if self.method == "paper" { Method::Paper } else { Method::Auto });
        self.time_limit.map(|seconds| options.set_time_limit(seconds)).transpose()?;
        self.starts.map(|starts| options.set_max_starts(starts)).transpose()?;
        self.target.map(|volume| options.set_target(volume)).transpose()?;
        Ok(options)
    }
}
