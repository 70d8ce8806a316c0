//! The `boxpack` command.

#![deny(unsafe_code)]

mod args;
mod flags;
mod launch;
mod load;
mod progress;
mod solve;
mod summary;
mod verify;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Context;
use clap::{CommandFactory, FromArgMatches};

use args::Command;
use launch::Workers;

const SUCCESS: u8 = 0;
const NO_PACKING: u8 = 1;
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let began = Instant::now();
    ExitCode::from(launch::on_rank_zero(|workers| run(workers, began)).unwrap_or_else(report))
}

fn run(workers: &Workers, began: Instant) -> u8 {
    let matches = Command::command().arg(launch::no_mpi_flag()).try_get_matches_from(args::command_line());
    let has_packing = match matches.and_then(|matches| Command::from_arg_matches(&matches)) {
        Ok(Command::Solve(args)) => solve::run(&args, workers, began),
        Ok(Command::Verify(args)) => verify::run(&args),
        Err(usage) if usage.use_stderr() => {
            let _ = usage.print();
            return BAD_INPUT;
        }
        Err(help) => boxpack_files::destination::unless_unread(help.print())
            .map(|()| true)
            .context("cannot write to standard output"),
    };
    has_packing.map_or_else(report, |has_packing| if has_packing { SUCCESS } else { NO_PACKING })
}

fn report(error: anyhow::Error) -> u8 {
    tell(format_args!("{error:#}"));
    BAD_INPUT
}

/// Writes to standard error. A closed stream must not end a run that has a packing to save.
fn tell(message: impl Display) {
    let _ = io::stderr().write_all(format!("boxpack: {message}\n").as_bytes());
}
