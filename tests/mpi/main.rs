//! The MPI contract, seen from C programs under `$MPIRUN`. The programs make the checks on every rank.

#![cfg(feature = "mpi")]

mod driver;
mod joint_loading;
#[path = "../support/mod.rs"]
mod support;

use support::{Launch, Printed};

fn program(name: &str) -> String {
    let archive = support::library("a").display().to_string();
    let wrapped =
        [&archive, "-Wl,--gc-sections,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=posix_memalign,--wrap=free"];
    let flags: &[&str] = match name {
        "scarce_memory" => &wrapped,
        "openmp" => &["-fopenmp"],
        _ => &[],
    };
    support::compile(&std::env::var("MPICC").unwrap_or("mpicc".into()), name, flags)
}

fn run(ranks: usize, name: &str, scenario: &str) -> Printed {
    Launch::on_ranks(ranks).args([&program(name), scenario]).run()
}

/// Each line is a test: its name, the numbers of ranks, the program and its scenario.
macro_rules! scenarios {
    ($($test:ident: $sizes:expr, $program:ident, $scenario:ident;)*) => {$(
        #[test]
        fn $test() {
            for ranks in $sizes {
                run(ranks, stringify!($program), stringify!($scenario));
            }
        }
    )*};
}

scenarios! {
    table_1_has_the_same_volumes_at_any_scale: [1, 2, 4], contract, paper_table;
    one_seed_gives_the_same_bits_on_any_ranks_and_threads: [5], contract, same_bits;
    loads_have_the_same_bits_on_any_ranks_and_threads: [3], contract, same_bits_in_containers;
    a_target_ends_a_run_at_the_same_start_on_any_ranks: [3], contract, same_bits_at_a_target;
    rank_0_observes_the_starts_of_all_and_the_result_counts_the_ranks: [3], contract, observed;
    split_communicators_solve_different_problems_at_once: [4], contract, split_communicators;
    there_may_be_more_ranks_than_starts: [5], contract, more_ranks_than_starts;
    the_callers_messages_are_untouched: [3], contract, messages_in_flight;
    fortran_handles_give_the_same_results: [2], contract, fortran_handles;
    every_rank_learns_why_no_packing_exists: [2], contract, no_packing_exists;
    the_time_limit_cuts_a_long_start_short: [1, 2], contract, time_limit;

    a_callback_that_fails_on_one_rank_fails_on_all: [3], faults, failing_callback;
    a_function_with_no_finite_value_fails_on_all_ranks: [2], faults, not_a_number;
    the_progress_callback_stops_all_ranks_and_is_not_called_again: [3], faults, stop_from_progress;
    a_slow_rank_makes_few_of_the_starts: [3], faults, slow_rank;
    rank_0_searches_too: [2], faults, master_searches_too;
    a_limit_on_one_ranks_address_space_fails_on_all: [2], faults, address_space_limit;
    an_mpi_call_that_fails_is_an_error_and_no_abort: [2], faults, failing_mpi;

    hops_and_their_observer_have_the_same_bits_on_any_ranks_and_threads: [4], hopping, same_bits;
    hops_under_a_time_limit_are_all_observed: [3], hopping, timed;
    a_move_that_fails_fails_on_all_ranks: [2], hopping, failing_move;
    the_observer_stops_all_ranks_and_is_not_called_again: [3], hopping, stop_from_observer;
    constrained_hops_go_on_from_a_saved_point_alike_on_any_ranks: [3], hopping, constrained;

    a_callers_cost_gives_the_same_layout_on_any_ranks: [3], own_cost, same_bits;
    a_callers_constraints_hold_on_any_ranks: [2], own_cost, constraints;
    a_cost_that_fails_on_one_rank_fails_on_all_and_keeps_the_best: [2], own_cost, faults;

    no_budget_of_memory_aborts_a_search: [1, 2], scarce_memory, searches;
    no_budget_of_memory_aborts_a_search_with_cylinders: [1], scarce_memory, cylinders;
    no_budget_of_memory_aborts_a_large_catalog: [1], scarce_memory, catalogs;
    no_budget_of_memory_aborts_the_building_of_a_problem: [1], scarce_memory, handles;
    a_report_that_finds_no_memory_fails_on_all_ranks: [3], scarce_memory, lost_message;

    solves_leave_no_communicator_or_request_and_start_no_thread_unasked: [2], footprint, handles_and_threads;
}

#[test]
fn a_thousand_solves_leak_no_memory() {
    Launch::on_ranks(2).args(["valgrind", "--quiet", &program("footprint"), "heap"]).run();
}

#[test]
fn bad_input_and_unusable_communicators_fail_on_all_ranks() {
    support::assert_every_function_tried(&Launch::on_ranks(3).args([program("bad_input")]).run(), true);
}

#[test]
fn threads_of_the_host_solve_at_once_on_their_own_communicators() {
    Launch::on_ranks(2).args([program("host_threads")]).run();
}

#[test]
fn threads_leave_the_core_to_which_openmp_has_bound_the_caller() {
    let cores = std::thread::available_parallelism().unwrap().to_string();
    for scenario in ["before_a_parallel_region", "after_a_parallel_region"] {
        Launch::alone().env("OMP_PROC_BIND", "true").env("CORES", &cores).args([&program("openmp"), scenario]).run();
    }
}

#[test]
fn a_communicator_of_a_session_serves_without_mpi_init() {
    Launch::on_ranks(2).args([&program("start_up"), "session"]).run();
}

#[test]
fn the_callers_assertions_do_not_hold_on_the_duplicate() {
    Launch::on_ranks(2).args([&program("start_up"), "overtaking"]).run();
}

#[test]
fn the_log_warns_of_threads_that_mpi_was_not_told_of() {
    for (scenario, is_warned) in [("single", true), ("funneled", false)] {
        let printed = Launch::on_ranks(1).env("BOXPACK_LOG", "warn").args([&program("start_up"), scenario]).run();
        assert_eq!(printed.stderr.contains("MPI_THREAD_FUNNELED"), is_warned, "{}", printed.stderr);
    }
}

#[test]
fn nothing_is_printed_unless_the_log_is_asked_for() {
    let ours = |text: &str| text.contains("boxpack") || text.contains("rank(s)");
    // MPI may have warnings of its own for stderr.
    let silent = run(2, "contract", "fortran_handles");
    assert!(silent.stdout.is_empty() && !ours(&silent.stderr), "{}{}", silent.stdout, silent.stderr);
    let logged = Launch::on_ranks(2).env("BOXPACK_LOG", "info").args([&program("contract"), "fortran_handles"]).run();
    assert!(logged.stdout.is_empty(), "{}", logged.stdout);
    assert!(logged.stderr.contains("searching on 2 rank(s) of 1 thread(s)"), "{}", logged.stderr);
}
