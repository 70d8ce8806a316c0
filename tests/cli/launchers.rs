//! The command under a launcher, which is `$MPIRUN` or `mpirun`.

use crate::support::Folder;

#[test]
fn copies_that_cannot_reach_each_other_say_so_and_write_nothing() {
    let folder = Folder::with("boxes.csv", "a,b\n5,5\n");
    let cause = if cfg!(feature = "mpi") { "cannot reach each other" } else { "built without MPI" };
    for rank in [0, 1] {
        // The variables of a launcher that does not serve this MPI.
        let script = format!("PMI_RANK={rank} PMI_SIZE=2 \"$0\" solve boxes.csv -o r.json");
        folder.shell(&script).refuses(cause);
    }
    assert_eq!(folder.files(), ["boxes.csv"]);
}

#[test]
fn a_later_rank_of_any_launcher_never_works_as_if_alone() {
    for variable in ["PALS_RANKID", "FLUX_TASK_RANK", "ALPS_APP_PE"] {
        let folder = Folder::with("boxes.csv", "a,b\n5,5\n");
        folder.shell(&format!("{variable}=1 \"$0\" solve boxes.csv -o r.json")).refuses("--no-mpi");
        assert_eq!(folder.files(), ["boxes.csv"]);
    }
}

#[test]
fn a_copy_that_is_told_so_works_alone() {
    let script = "export PMI_RANK=1 PMI_SIZE=2; \"$0\" solve boxes.csv -o r.json --no-mpi && \
                  \"$0\" --no-mpi verify boxes.csv r.json";
    Folder::with("boxes.csv", "a,b\n5,5\n").shell(script).exits(0).prints("valid");
}

#[test]
fn a_batch_systems_warning_ends_the_run_with_its_picture() {
    for signal in ["USR1", "USR2"] {
        let folder = Folder::with_hard_problem();
        let command = folder.command("solve boxes.csv --time-limit inf --threads 1 -o best.json --picture p.svg");
        let running = folder.start_and_await_save(command);
        running.signal(signal);
        running.finish().exits(0);
        assert!(folder.read("p.svg").contains("<svg"));
    }
}

#[test]
fn a_shell_in_a_slurm_allocation_runs_alone() {
    let script = "SLURM_JOB_ID=1 SLURM_NTASKS=4 SLURM_PROCID=0 \"$0\" solve boxes.csv";
    Folder::with("boxes.csv", "a,b\n5,5\n").shell(script).exits(0);
}

#[cfg(feature = "mpi")]
mod mpirun {
    use std::fs::File;
    use std::process::Command;

    use crate::support::{BOXPACK, Folder, Run, Running, is_root};

    fn launcher(folder: &Folder, ranks: &str) -> Command {
        let mut command = folder.program(&std::env::var("MPIRUN").unwrap_or("mpirun".into()));
        if is_root() {
            command.env("OMPI_ALLOW_RUN_AS_ROOT", "1").env("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1");
        }
        command.env("OMPI_MCA_rmaps_base_oversubscribe", "1").args(["-n", ranks]);
        command
    }

    fn on_three_ranks(folder: &Folder, args: &str) -> Command {
        let mut command = launcher(folder, "3");
        command.arg(BOXPACK).args(args.split(' '));
        command
    }

    #[test]
    fn ranks_give_the_packing_of_one_thread_and_print_it_once() {
        let folder = Folder::with_hard_problem();
        folder.run("solve boxes.csv --starts 4 --threads 1 -o alone.json").exits(0);
        let mut command = on_three_ranks(&folder, "solve - --starts 4 -o ranks.json");
        command.stdin(File::open(folder.path("boxes.csv")).unwrap());
        let run = Running::start(command).finish().exits(0).prints("on 3 ranks");
        assert_eq!(run.stdout.matches("sides").count(), 1);
        assert_eq!(folder.json("ranks.json")["boxes"], folder.json("alone.json")["boxes"]);
    }

    #[test]
    fn ranks_give_the_cylinders_of_one_thread() {
        let folder = Folder::with("drums.csv", include_str!("../../samples/drums.csv"));
        for flags in ["--shape cylinder --balance", "--container 3000x2000x2000 --objective value --support"] {
            folder.run(&format!("solve drums.csv {flags} --starts 8 --threads 1 -o alone.json")).exits(0);
            let command = on_three_ranks(&folder, &format!("solve drums.csv {flags} --starts 8 -o ranks.json"));
            Running::start(command).finish().exits(0).prints("on 3 ranks");
            assert_eq!(folder.json("ranks.json")["boxes"], folder.json("alone.json")["boxes"]);
        }
    }

    #[test]
    fn every_rank_exits_with_the_status_of_rank_zero() {
        let folder = Folder::with("boxes.csv", "a,b,weight\n5,5,0\n");
        for (args, status, words) in [
            ("solve missing.csv", "2", "No such file"),
            ("solve boxes.csv --unknown", "2", "unexpected argument"),
            ("solve boxes.csv --balance", "2", "every weight is zero"),
            ("solve boxes.csv --max-sides 4", "1", "none exists"),
        ] {
            let mut command = launcher(&folder, "3");
            command.args(["sh", "-c", &format!("\"$0\" {args}; echo status=$?"), BOXPACK]);
            let run = Running::start(command).finish().exits(0);
            assert_eq!(run.stdout.matches(&format!("status={status}")).count(), 3, "{}", run.stdout);
            assert_eq!((run.stdout + &run.stderr).matches(words).count(), 1);
        }
    }

    /// Runs a script on each rank, in which `$0` is the command and `$rank` the rank. `p0.csv` to `p2.csv` have
    /// the areas 10, 20 and 30.
    fn farm(ranks: &str, script: &str) -> (Folder, Run) {
        let folder = Folder::new();
        (0..3).for_each(|task| folder.write(&format!("p{task}.csv"), format!("a,b\n10,{}\n", task + 1)));
        let mut command = launcher(&folder, ranks);
        command.args(["sh", "-c", &format!("rank=${{OMPI_COMM_WORLD_RANK:-$PMI_RANK}}; {script}"), BOXPACK]);
        let run = Running::start(command).finish();
        (folder, run)
    }

    #[test]
    fn the_tasks_of_a_farm_solve_their_own_problems() {
        for script in [
            "\"$0\" solve p$rank.csv -o r$rank.json",
            "mkdir $rank && cp p$rank.csv $rank/p.csv && cd $rank && \"$0\" solve p.csv -o - >../r$rank.json",
            "\"$0\" solve - -o - <p$rank.csv >r$rank.json",
            "cat p$rank.csv | \"$0\" solve - --no-mpi -o - >r$rank.json",
        ] {
            let (folder, run) = farm("3", script);
            run.exits(0);
            assert_eq!([0, 1, 2].map(|task| folder.volume(&format!("r{task}.json"))), [10.0, 20.0, 30.0], "{script}");
        }
    }

    #[test]
    fn ranks_with_one_command_are_a_team_with_its_own_status() {
        let (folder, run) = farm("3", "\"$0\" solve p$((rank / 2 * 9)).csv; echo $? >status$rank");
        run.exits(0).prints("on 2 ranks").tells("p9.csv");
        assert_eq!([0, 1, 2].map(|rank| folder.read(&format!("status{rank}"))), ["0\n", "0\n", "2\n"]);
    }

    #[test]
    fn some_tasks_may_call_the_command_and_call_it_twice_without_mpi() {
        let script = "[ $rank = 1 ] || for task in 0 1; do \"$0\" solve p$task.csv -o r$task.json --no-mpi; done";
        let (folder, run) = farm("2", script);
        run.exits(0);
        assert_eq!([folder.volume("r0.json"), folder.volume("r1.json")], [10.0, 20.0]);
    }

    #[test]
    fn a_signal_to_the_launcher_ends_the_job_with_the_packing_saved() {
        for signal in ["INT", "TERM"] {
            let folder = Folder::with_hard_problem();
            let command = on_three_ranks(&folder, "solve boxes.csv --time-limit inf -o best.json");
            let running = folder.start_and_await_save(command);
            let early = folder.json("best.json");
            running.signal(signal);
            running.finish();
            folder.run("verify boxes.csv best.json").exits(0);
            let last = folder.json("best.json");
            assert!(last["seconds"].as_f64() > early["seconds"].as_f64(), "nothing was saved after the signal");
            assert!(last["volume"].as_f64() <= early["volume"].as_f64());
        }
    }
}
