//! Tests that run this test binary again under `$MPIRUN`.

use mpi::topology::SimpleCommunicator;
use mpi::traits::Communicator;

use super::toy::{Site, Toy, budget};
use crate::support::Launch;
use boxpack::MpiLink;
use boxpack_optim::base::error::ErrorKind;
use boxpack_optim::multistart::{Alone, RunSettings};

const RANKS: usize = 3;
/// Set in the processes of the job.
const INSIDE: &str = "BOXPACK_TEST_INSIDE_MPIRUN";

/// Runs `body` on every rank. A rank whose check fails ends at once, and the launcher ends the others.
fn on_ranks(test: &str, body: impl FnOnce(&SimpleCommunicator, usize)) {
    if std::env::var_os(INSIDE).is_some() {
        let (universe, _) = mpi::initialize_with_threading(mpi::Threading::Funneled).unwrap();
        let universe = std::mem::ManuallyDrop::new(universe);
        body(&universe.world(), universe.world().rank() as usize);
        return drop(std::mem::ManuallyDrop::into_inner(universe));
    }
    let name = format!("{}::{test}", module_path!().split_once("::").unwrap().1);
    let launch = Launch::on_ranks(RANKS).env(INSIDE, "1").args([std::env::current_exe().unwrap()]);
    let printed = launch.args(["--exact", &name]).run();
    assert_eq!(printed.stdout.matches("1 passed").count(), RANKS, "{}{}", printed.stdout, printed.stderr);
}

/// The course on the master, and the record on every rank, are those of a run on one thread.
fn assert_as_alone(world: &SimpleCommunicator, toy: &Toy, settings: RunSettings) {
    let outcome = toy.run(&mut MpiLink::of(world).unwrap(), settings).unwrap();
    let alone = Toy::default().run(&mut Alone, RunSettings { threads: 1, ..settings }).unwrap();
    assert_eq!((outcome.value, outcome.start, outcome.starts), (alone.value, alone.start, alone.starts));
    assert!(world.rank() > 0 || outcome.course == alone.course);
}

#[test]
fn a_panic_on_any_rank_is_the_same_error_on_all() {
    on_ranks("a_panic_on_any_rank_is_the_same_error_on_all", |world, rank| {
        let cases = Site::ALL.map(|site| (0, site)).into_iter().chain(Site::ALL[..3].iter().map(|&site| (2, site)));
        for ((victim, site), threads) in cases.flat_map(|case| [(case, 1), (case, 2)]) {
            let toy = Toy { panics_in: (rank == victim).then_some(site), sleeps: 1, ..Toy::default() };
            let endless = RunSettings { max_starts: None, threads, ..budget(0) };
            let error = toy.run(&mut MpiLink::of(world).unwrap(), endless).err().unwrap();
            let is_placed = victim > 0 || matches!(site, Site::Tools | Site::Start);
            let place = if is_placed { format!("on rank {victim}: ") } else { String::new() };
            assert_eq!(error.kind, ErrorKind::Internal);
            assert_eq!(error.message, format!("{place}internal error: panic ({site:?}); please report it"));
            assert_as_alone(world, &Toy::default(), budget(10));
        }
    });
}

#[test]
fn long_messages_keep_their_order_among_ranks_and_threads() {
    on_ranks("long_messages_keep_their_order_among_ranks_and_threads", |world, _| {
        let toy = Toy { plan_length: 20_000, sleeps: 1, ..Toy::default() };
        assert_as_alone(world, &toy, RunSettings { threads: 3, ..budget(150) });
    });
}

#[test]
fn a_rank_that_ends_no_start_is_overtaken() {
    on_ranks("a_rank_that_ends_no_start_is_overtaken", |world, rank| {
        for victim in [0, 1] {
            // Unless it is overtaken, its first start outlasts the launcher's timeout.
            let toy = Toy { sleeps: if rank == victim { 1_000_000 } else { 2 }, ..Toy::default() };
            assert_as_alone(world, &toy, budget(100));
        }
    });
}
