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
fn a_shell_in_a_slurm_allocation_runs_alone() {
    let script = "SLURM_JOB_ID=1 SLURM_NTASKS=4 SLURM_PROCID=0 \"$0\" solve boxes.csv";
    Folder::with("boxes.csv", "a,b\n5,5\n").shell(script).exits(0);
}

#[cfg(feature = "mpi")]
mod mpirun {
    use std::fs::File;
    use std::process::Command;

    use crate::support::{BOXPACK, Folder, Running, is_root};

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
