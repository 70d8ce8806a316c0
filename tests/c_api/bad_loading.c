/* Bad input to the functions for objectives, containers and the rules of loading. */
#include "bad_values.h"

#define NO_AMOUNT NO_NUMBER, -1, DBL_MAX
#define NO_LIMIT NAN, -INFINITY, -1
#define NO_ARRAY(setter, name)                                   \
    (REFUSED(setter(NULL, NULL), ARGUMENT, "`problem` is NULL"), \
     REFUSED(setter(problem, NULL), ARGUMENT, name "` is NULL"))

/* Two unit squares side by side. */
static const double SIZES[] = {1, 1, 1, 1}, SIDES[] = {2, 1}, CENTERS[] = {-0.5, 0, 0.5, 0};
static const int ZEROS[] = {0, 0};
static boxpack_problem *problem;
static boxpack_options *options;

static void listing_containers(void) {
    const int free_one = BOXPACK_FREE_CONTAINER;
    REFUSED(boxpack_problem_set_objective(NULL, 0), ARGUMENT, "`problem` is NULL");
    REFUSED(boxpack_problem_add_container(NULL, SIDES, 1, 1), ARGUMENT, "`problem` is NULL");
    REFUSED(boxpack_problem_set_payload(NULL, free_one, 1), ARGUMENT, "`problem` is NULL");
    REFUSED(boxpack_problem_add_keep_out(NULL, free_one, SIZES, SIZES), ARGUMENT, "`problem` is NULL");
    EACH_INT(bad, -1, 6, INT_MIN, INT_MAX) {
        REFUSED(boxpack_problem_set_objective(problem, bad), ARGUMENT, "objective is");
    }
    REFUSED(boxpack_problem_add_container(problem, NULL, 1, 1), ARGUMENT, "`sides` is NULL");
    EACH_INT(bad, -2, INT_MIN) REFUSED(boxpack_problem_add_container(problem, SIDES, bad, 1), ARGUMENT, "UNLIMITED");
    EACH(bad, NO_AMOUNT) {
        REFUSED(boxpack_problem_add_container(problem, SIDES, 1, bad), ARGUMENT, "cost of container 1");
    }
    EACH(bad, NO_DISTANCE, 0) {
        REFUSED(boxpack_problem_add_container(problem, ending_in(bad, 2), 1, 1), ARGUMENT, "side 1 of container 1");
        REFUSED(boxpack_problem_add_keep_out(problem, free_one, SIZES, ending_in(bad, 2)), ARGUMENT, "size of a keep");
    }
    EACH(bad, NO_DISTANCE) {
        REFUSED(boxpack_problem_add_keep_out(problem, free_one, ending_in(bad, 2), SIZES), ARGUMENT, "place of a keep");
    }
    REFUSED(boxpack_problem_add_keep_out(problem, free_one, NULL, SIZES), ARGUMENT, "`at` is NULL");
    REFUSED(boxpack_problem_add_keep_out(problem, free_one, SIZES, NULL), ARGUMENT, "`size` is NULL");
    EACH(bad, NO_LIMIT) REFUSED(boxpack_problem_set_payload(problem, free_one, bad), ARGUMENT, "the payload is");
    EACH_INT(bad, 0, -2, INT_MIN, INT_MAX) {
        REFUSED(boxpack_problem_set_payload(problem, bad, 1), ARGUMENT, "there is no container");
        REFUSED(boxpack_problem_add_keep_out(problem, bad, SIZES, SIZES), ARGUMENT, "there is no container");
    }
}

static void setting_rules(void) {
    NO_ARRAY(boxpack_problem_set_values, "values");
    NO_ARRAY(boxpack_problem_set_max_loads, "loads");
    NO_ARRAY(boxpack_problem_set_stops, "stops");
    NO_ARRAY(boxpack_problem_set_fixed, "at");
    NO_ARRAY(boxpack_problem_set_vertical, "vertical");
    NO_ARRAY(boxpack_problem_set_axis_gaps, "gaps");
    NO_ARRAY(boxpack_problem_set_axis_wall_gaps, "gaps");
    NO_ARRAY(boxpack_problem_set_balance_target, "target");
    REFUSED(boxpack_problem_set_support(NULL, 1), ARGUMENT, "`problem` is NULL");
    REFUSED(boxpack_problem_add_link(NULL, 0, 1, 1), ARGUMENT, "`problem` is NULL");
    EACH(bad, NO_AMOUNT) {
        REFUSED(boxpack_problem_set_values(problem, ending_in(bad, 2)), ARGUMENT, "value of box 1");
        REFUSED(boxpack_problem_add_link(problem, 0, 1, bad), ARGUMENT, "weight of the link");
    }
    EACH_INT(bad, 0, -1, 2, INT_MIN, INT_MAX) {
        REFUSED(boxpack_problem_add_link(problem, 0, bad, 1), ARGUMENT, "names boxes");
        REFUSED(boxpack_problem_add_link(problem, bad, 0, 1), ARGUMENT, "names boxes");
    }
    EACH(bad, NO_NUMBER, -1, 0.49, 1.01, 75) REFUSED(boxpack_problem_set_support(problem, bad), ARGUMENT, "0.5 to 1");
    EACH(bad, NO_LIMIT) REFUSED(boxpack_problem_set_max_loads(problem, ending_in(bad, 2)), ARGUMENT, "box 1");
    EACH_INT(bad, -1, INT_MIN) REFUSED(boxpack_problem_set_stops(problem, (int[]){1, bad}), ARGUMENT, "stop of box 1");
    EACH(bad, NO_DISTANCE) {
        REFUSED(boxpack_problem_set_axis_gaps(problem, ending_in(bad, 2)), ARGUMENT, "axis 1");
        REFUSED(boxpack_problem_set_axis_wall_gaps(problem, ending_in(bad, 4)), ARGUMENT, "box 1 on axis 1");
        if (!isnan(bad)) REFUSED(boxpack_problem_set_fixed(problem, ending_in(bad, 4)), ARGUMENT, "box 1 on axis 1");
    }
    EACH(bad, NO_NUMBER, 1e31, -1e31) {
        REFUSED(boxpack_problem_set_balance_target(problem, ending_in(bad, 2)), ARGUMENT, "axis 1");
    }
}

/* Both functions take a packing in containers. */
#define PACKING_REFUSED(containers, types, sides, container_of, centers, kind, words)                                 \
    (REFUSED(boxpack_options_set_start_in_containers(options, 2, 2, containers, types, sides, container_of, centers,  \
                                                     SIZES), kind, words),                                            \
     REFUSED(boxpack_verify_in_containers(problem, containers, types, sides, container_of, centers, NULL, NULL,       \
                                          &report), kind, words))
#define START(options, dim, count, sizes) \
    boxpack_options_set_start_in_containers(options, dim, count, 1, ZEROS, SIDES, ZEROS, CENTERS, sizes)
#define VERIFY(problem, types, container_of, steps, report) \
    boxpack_verify_in_containers(problem, 1, types, SIDES, container_of, CENTERS, NULL, steps, report)

static void giving_a_packing(void) {
    boxpack_verify_report report;
    OK(boxpack_verify_report_init(&report, sizeof report));
    PACKING_REFUSED(1, NULL, SIDES, ZEROS, CENTERS, ARGUMENT, "`types` is NULL");
    PACKING_REFUSED(1, ZEROS, NULL, ZEROS, CENTERS, ARGUMENT, "`sides` is NULL");
    PACKING_REFUSED(1, ZEROS, SIDES, NULL, CENTERS, ARGUMENT, "`container_of` is NULL");
    PACKING_REFUSED(1, ZEROS, SIDES, ZEROS, NULL, ARGUMENT, "`centers` is NULL");
    EACH_INT(bad, -1, INT_MIN) {
        PACKING_REFUSED(bad, ZEROS, SIDES, ZEROS, CENTERS, ARGUMENT, "number of containers");
        PACKING_REFUSED(1, &bad, SIDES, ZEROS, CENTERS, ARGUMENT, "type of container 1");
        FAILS(VERIFY(problem, ZEROS, ZEROS, ((int[]){0, bad}), &report), ARGUMENT, "step of box 1");
    }
    EACH_INT(bad, BOXPACK_MAX_BOXES + 1, INT_MAX) {
        PACKING_REFUSED(bad, ZEROS, SIDES, ZEROS, CENTERS, TOO_LARGE, "to 100000");
    }
    EACH_INT(bad, 1, -2, INT_MIN, INT_MAX) {
        const int container_of[] = {0, bad};
        PACKING_REFUSED(1, ZEROS, SIDES, container_of, CENTERS, ARGUMENT, "box 1 is in container");
    }
    EACH(bad, NO_NUMBER, 0, -1) PACKING_REFUSED(2, ZEROS, ending_in(bad, 4), ZEROS, CENTERS, ARGUMENT, "side 1");
    EACH(bad, NO_NUMBER) PACKING_REFUSED(1, ZEROS, SIDES, ZEROS, ending_in(bad, 4), ARGUMENT, "centre of box 1");

    FAILS(START(NULL, 2, 2, SIZES), ARGUMENT, "`options` is NULL");
    FAILS(START(options, 2, 2, NULL), ARGUMENT, "`sizes` is NULL");
    FAILS(START(options, 0, 2, SIZES), ARGUMENT, "dimension");
    FAILS(START(options, 2, -1, SIZES), ARGUMENT, "number of boxes");
    FAILS(START(options, 8, INT_MAX, SIZES), TOO_LARGE, "number of boxes");
    FAILS(VERIFY(NULL, ZEROS, ZEROS, NULL, &report), ARGUMENT, "`problem` is NULL");
    FAILS(VERIFY(problem, ZEROS, ZEROS, NULL, NULL), ARGUMENT, "`report` is NULL");
    EACH_INT(bad, 1, INT_MAX) FAILS(VERIFY(problem, &bad, ZEROS, NULL, &report), ARGUMENT, "the problem lists 0");
    FAILS(VERIFY(problem, ZEROS, ((int[]){0, BOXPACK_LEFT_OUT}), NULL, &report), ARGUMENT, "objective is volume");
}

static void passing_a_limit(void) {
    boxpack_problem *full;
    OK(boxpack_problem_create(2, 2, SIZES, &full));
    for (int n = 0; n < BOXPACK_MAX_CONTAINER_TYPES; n++) OK(boxpack_problem_add_container(full, SIDES, 1, 1));
    FAILS(boxpack_problem_add_container(full, SIDES, 1, 1), TOO_LARGE, "1000 types of container");
    for (int n = 0; n < BOXPACK_MAX_KEEP_OUT_ZONES; n++) OK(boxpack_problem_add_keep_out(full, 7, SIZES, SIZES));
    FAILS(boxpack_problem_add_keep_out(full, 7, SIZES, SIZES), TOO_LARGE, "100 keep-out zones");
    boxpack_problem_free(full);
}

static void solving_nonsense(void) {
    boxpack_problem *odd;
    boxpack_result *result;
    OK(boxpack_problem_create(2, 2, SIZES, &odd));
    OK(boxpack_problem_set_objective(odd, BOXPACK_OBJECTIVE_VALUE));
    FAILS(boxpack_solve_local(odd, options, &result), ARGUMENT, "needs at least one container");
    OK(boxpack_problem_add_container(odd, SIDES, 1, 1));
    OK(boxpack_problem_set_objective(odd, BOXPACK_OBJECTIVE_LINKS));
    FAILS(boxpack_solve_local(odd, options, &result), ARGUMENT, "needs at least one link");
    REFUSED(boxpack_arrange_local(odd, inertia, NULL, options, &result), ARGUMENT, "needs the objective cost");
    OK(boxpack_problem_set_objective(odd, BOXPACK_OBJECTIVE_COST));
    FAILS(boxpack_solve_local(odd, options, &result), ARGUMENT, "use arrange");
    REFUSED(boxpack_arrange_local(NULL, inertia, NULL, options, &result), ARGUMENT, "`problem` is NULL");
    REFUSED(boxpack_arrange_local(odd, NULL, NULL, options, &result), ARGUMENT, "`cost` is NULL");
    REFUSED(boxpack_arrange_local(odd, inertia, NULL, options, NULL), ARGUMENT, "`out` is NULL");
    OK(boxpack_problem_set_objective(odd, BOXPACK_OBJECTIVE_VOLUME));
    FAILS(boxpack_solve_local(odd, options, &result), ARGUMENT, "a list of containers needs an objective");
    OK(boxpack_problem_set_max_loads(odd, SIZES));
    FAILS(boxpack_solve_local(odd, options, &result), ARGUMENT, "needs support");
    boxpack_problem_free(odd);
}

#define READ_REFUSED(function, ...)                                      \
    (REFUSED(function(NULL, __VA_ARGS__), ARGUMENT, "`result` is NULL"), \
     REFUSED(function(empty, __VA_ARGS__), NO_PACKING, "box 0"))

static void giving_turns_and_constraints(void) {
    const int mirrored[] = {1, 2, -1, 2}, loaded[] = {-1};
    boxpack_verify_report report;
    boxpack_result *result;
    OK(boxpack_verify_report_init(&report, sizeof report));
    REFUSED(boxpack_verify_in_containers_with(problem, 1, ZEROS, SIDES, ZEROS, CENTERS, SIZES, mirrored, NULL, &report),
            ARGUMENT, "is no rotation");
    REFUSED(boxpack_options_set_start_in_containers_with(options, 2, 2, 1, ZEROS, SIDES, ZEROS, CENTERS, SIZES, mirrored),
            ARGUMENT, "is no rotation");
    REFUSED(boxpack_arrange_constrained_local(NULL, 0, NULL, NULL, options, &result), ARGUMENT, "is NULL");
    REFUSED(boxpack_problem_keep(NULL, "result.json", 0, NULL), ARGUMENT, "`problem` is NULL");
    REFUSED(boxpack_problem_keep(problem, NULL, 0, NULL), ARGUMENT, "`path` is NULL");
    REFUSED(boxpack_problem_keep(problem, "result.json", 1, loaded), ARGUMENT, "an entry of loaded is -1");
}

static void giving_conditions(void) {
    double x[N] = {0};
    boxpack_conditions conditions;
    boxpack_starts starts;
    boxpack_ralg_params params;
    REFUSED(boxpack_conditions_init(NULL, sizeof conditions), ARGUMENT, "is NULL");
    REFUSED(boxpack_starts_init(NULL, sizeof starts), ARGUMENT, "is NULL");
    REFUSED(boxpack_minimize_params_init(&params, sizeof params, N, NULL), ARGUMENT, "`x` is NULL");
    OK(boxpack_conditions_init(&conditions, sizeof conditions));
    OK(boxpack_starts_init(&starts, sizeof starts));
    REFUSED(boxpack_check_subgradient(N, x, NULL, NULL, &conditions), ARGUMENT, "`calcfg` is NULL");
    REFUSED(boxpack_minimize_with(N, NULL, ripples, NULL, &conditions, NULL, NULL), ARGUMENT, "`x` is NULL");
    REFUSED(boxpack_multistart_local_with(N, x, ripples, NULL, &starts, NULL, NULL, NULL), ARGUMENT, "all NULL");
    starts.lower = LOWER;
    REFUSED(boxpack_multistart_local_with(N, x, ripples, NULL, &starts, NULL, NULL, NULL), ARGUMENT, "go together");
}

static void reading_a_result(void) {
    boxpack_result *packed, *empty;
    boxpack_problem *other;
    int numbers[2];
    double values[2];
    /* None of the setters that failed has changed anything. */
    OK(boxpack_solve_local(problem, options, &packed));
    CHECK(boxpack_result_score(packed) == 2);
    OK(boxpack_problem_set_side_limits(problem, NULL, ending_in(0.5, 2)));
    OK(boxpack_solve_local(problem, options, &empty));
    READ_REFUSED(boxpack_result_containers, numbers, values, NULL);
    READ_REFUSED(boxpack_result_container_of, numbers);
    READ_REFUSED(boxpack_result_steps, numbers);
    READ_REFUSED(boxpack_result_turns, numbers);
    FAILS(boxpack_result_turns(packed, NULL), ARGUMENT, "`turns` is NULL");
    READ_REFUSED(boxpack_result_bearings, problem, values, NULL);
    READ_REFUSED(boxpack_result_survey, problem, values, NULL, NULL, NULL, NULL);
    FAILS(boxpack_result_survey(packed, NULL, values, NULL, NULL, NULL, NULL), ARGUMENT, "`problem` is NULL");
    FAILS(boxpack_result_container_of(packed, NULL), ARGUMENT, "`container_of` is NULL");
    FAILS(boxpack_result_steps(packed, NULL), ARGUMENT, "`steps` is NULL");
    FAILS(boxpack_result_bearings(packed, NULL, values, NULL), ARGUMENT, "`problem` is NULL");
    OK(boxpack_problem_create(1, 4, SIZES, &other));
    FAILS(boxpack_result_bearings(packed, other, values, NULL), ARGUMENT, "the problem has 4");
    TRIED(boxpack_result_container_count(NULL) == 0 && boxpack_result_container_count(empty) == 0);
    TRIED(boxpack_result_score(NULL) != boxpack_result_score(NULL) && isnan(boxpack_result_score(empty)));
    TRIED(boxpack_result_bound(NULL) != boxpack_result_bound(NULL) && isnan(boxpack_result_bound(empty)));
    boxpack_problem_free(other);
    boxpack_result_free(packed), boxpack_result_free(empty);
}

int main(void) {
    OK(boxpack_problem_create(2, 2, SIZES, &problem));
    options = options_for(AUTO, 20, 1);
    listing_containers();
    setting_rules();
    giving_a_packing();
    passing_a_limit();
    solving_nonsense();
    giving_turns_and_constraints();
    giving_conditions();
    reading_a_result();
    boxpack_options_free(options);
    boxpack_problem_free(problem);
    return 0;
}
