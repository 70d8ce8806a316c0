//! The `boxpack` command.

mod args;
mod problem_file;
mod result_file;

use std::fs;
use std::ops::ControlFlow;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use serde::de::DeserializeOwned;

use args::{Command, SolveArgs};
use problem_file::ProblemFile;
use result_file::ResultFile;

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Solve(args) => solve(&args),
        Command::Verify { file, result } => verify(&file, &result),
    };
    match outcome {
        Ok(valid) => ExitCode::from(u8::from(!valid)),
        Err(error) => {
            eprintln!("boxpack: {error:#}");
            ExitCode::from(2)
        }
    }
}

fn read<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let parse = || anyhow::Ok(serde_json::from_slice(&fs::read(path)?)?);
    parse().with_context(|| path.display().to_string())
}

fn solve(args: &SolveArgs) -> Result<bool> {
    let file: ProblemFile = read(&args.file)?;
    let solution = boxpack::solve_local(&file.problem()?, &args.options()?, |_| ControlFlow::Continue(()))?;
    if let Some(path) = &args.output {
        fs::write(path, serde_json::to_vec(&ResultFile::new(&file, &solution))?)?;
    }
    match solution.packing() {
        Some(packing) => println!("sides {:?}, volume {}", packing.sides(), packing.volume()),
        None => println!("{}", solution.message()),
    }
    Ok(solution.packing().is_some())
}

fn verify(file: &Path, result: &Path) -> Result<bool> {
    let problem = read::<ProblemFile>(file)?.problem()?;
    let fault = boxpack::verify(&problem, &read::<ResultFile>(result)?.packing()?)?.fault;
    println!("{}", fault.as_deref().unwrap_or("valid"));
    Ok(fault.is_none())
}
