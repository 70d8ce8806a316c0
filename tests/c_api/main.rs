//! The C interface without MPI, seen from C programs, which make the checks.

#[path = "../support/mod.rs"]
mod support;

use support::{Launch, Printed};

fn program(name: &str) -> String {
    support::compile(&std::env::var("CC").unwrap_or("cc".into()), name, &["-DBOXPACK_NO_MPI"])
}

fn natively(name: &str, scenario: &str) -> Printed {
    Launch::alone().args([&program(name), scenario]).run()
}

fn valgrind() -> Launch {
    Launch::alone().args(["valgrind", "--quiet", "--error-exitcode=9", "--leak-check=full", "--fair-sched=try"])
}

fn under_valgrind(name: &str, scenario: &str) -> Printed {
    valgrind().args([&program(name), scenario]).run()
}

/// Rust keeps the handle of a thread that has started others, and the table reader its vocabulary. Valgrind calls both
/// possibly lost.
fn with_statics_under_valgrind(name: &str, scenario: &str) -> Printed {
    let leaks = ["--show-leak-kinds=definite", "--errors-for-leak-kinds=definite"];
    valgrind().args(leaks).args([&program(name), scenario]).run()
}

/// Each line is a test: its name, how it runs, the program and its scenario. None may print anything.
macro_rules! scenarios {
    ($($test:ident: $run:ident, $program:ident, $scenario:ident;)*) => {$(
        #[test]
        fn $test() {
            let Printed { stdout, stderr } = $run(stringify!($program), stringify!($scenario));
            assert_eq!(stdout + &stderr, "");
        }
    )*};
}

scenarios! {
    each_setter_changes_the_volume_as_it_should: natively, results, setters;
    a_result_outlives_its_problem: under_valgrind, results, readers;
    a_run_is_never_worse_than_its_start: natively, results, resuming;
    a_flip_is_read_verified_and_started_from: natively, results, flips;
    progress_only_improves_and_ends_with_the_result: natively, results, progress;
    the_observer_sees_every_start_and_changes_nothing: natively, results, observer;
    a_restart_from_a_packing_makes_new_starts: natively, results, restarts;
    strict_options_refuse_what_a_call_would_ignore: natively, results, ignored_options;
    a_descent_ends_at_its_callback_or_its_target: under_valgrind, results, descents;
    a_multistart_reports_its_best_start: with_statics_under_valgrind, results, multistart;

    each_rule_of_loading_shows_in_the_verdict: natively, loading, rules;
    anyones_packing_in_containers_gets_its_score: natively, loading, scores;
    the_free_container_reads_like_a_listed_one: natively, loading, free_container;
    a_load_on_axles_is_surveyed: natively, loading, survey;

    a_table_becomes_a_problem_a_result_and_pictures: with_statics_under_valgrind, files, round_trip;
    a_result_is_the_next_problem_or_is_kept_in_a_changed_one: natively, files, orders;
    a_cylinder_is_stated_by_a_patch_and_has_its_true_volume: natively, files, cylinder;
    chained_jobs_carry_on_from_their_checkpoint: natively, files, checkpoint;
    no_limit_on_the_address_space_aborts_a_file: natively, files, rising_cap;

    input_past_a_limit_is_refused_before_any_large_allocation: natively, limits, past_the_limits;
    input_at_the_limits_is_taken: natively, limits, at_the_limits;
    the_farthest_values_that_are_taken_survive_a_solve: natively, limits, extreme_values;
    no_limit_on_the_address_space_aborts_a_solve: natively, limits, rising_cap;

    threads_of_the_host_do_not_interfere: natively, host, threads;
    the_hosts_floating_point_traps_never_fire: natively, host, floating_point_traps;
    the_hosts_rounding_mode_changes_no_result: natively, host, rounding_modes;
    no_signal_handler_is_installed: natively, host, signal_handlers;
    shorter_structs_of_an_older_header_work: under_valgrind, host, older_structs;
    longer_structs_of_a_newer_header_work: natively, host, newer_structs;
}

#[test]
fn every_function_refuses_bad_input_and_names_the_cause() {
    let mut printed = under_valgrind("bad_input", "");
    printed.stdout += &under_valgrind("bad_loading", "").stdout;
    printed.stdout += &with_statics_under_valgrind("files", "bad_input").stdout;
    support::assert_every_function_tried(&printed, false);
}
