/* Objectives, containers and the rules of loading: what each setter means, and what the readers say. */
#include "fixtures.h"

/* Three squares of side 2. Box 1 stands on box 0 in a container of 4 x 4, and box 2 fills one of 2 x 2. */
static const int TYPES[] = {0, 1}, CONTAINER_OF[] = {0, 0, 1};
static const double SIZES[] = {2, 2, 2, 2, 2, 2}, SIDES[] = {4, 4, 2, 2}, CENTERS[] = {-1, -1, -1, 1, 0, 0};
static boxpack_problem *problem;

static void begin(int objective) {
    boxpack_problem_free(problem);
    OK(boxpack_problem_create(2, 3, SIZES, &problem));
    OK(boxpack_problem_set_weights(problem, (double[]){1, 3, 5}));
    OK(boxpack_problem_set_objective(problem, objective));
    OK(boxpack_problem_add_container(problem, SIDES, 1, 30));
    OK(boxpack_problem_add_container(problem, SIDES + 2, BOXPACK_UNLIMITED, 11));
}

static boxpack_verify_report measure(int containers, const int *container_of, const double *centers, const int *steps) {
    boxpack_verify_report report;
    OK(boxpack_verify_report_init(&report, sizeof report));
    OK(boxpack_verify_in_containers(problem, containers, TYPES, SIDES, container_of, centers, NULL, steps, &report));
    CHECK(!report.valid == !!isnan(report.score));
    return report;
}

/* The setter alone makes the packing miss that field of the report by that much. */
#define BREAKS(setter, field, amount)                                                       \
    (begin(BOXPACK_OBJECTIVE_CONTAINERS), OK(setter),                                       \
     CHECK(fabs((double)measure(2, CONTAINER_OF, CENTERS, NULL).field - (amount)) < 1e-12), \
     CHECK(!measure(2, CONTAINER_OF, CENTERS, NULL).valid))

static void rules(void) {
    BREAKS(boxpack_problem_set_payload(problem, 1, 4.5), payload, 0.5);
    BREAKS(boxpack_problem_add_keep_out(problem, 0, (double[]){1.75, 0}, (double[]){1, 4}), wall, 0.25);
    BREAKS(boxpack_problem_set_axis_gaps(problem, (double[]){9, 0.5}), pair, 0.5);
    BREAKS(boxpack_problem_set_axis_wall_gaps(problem, (double[]){0, 0, 0, 0.75, 0, 0}), wall, 0.75);
    BREAKS(boxpack_problem_set_fixed(problem, (double[]){NAN, NAN, NAN, 1.5, NAN, NAN}), fixed, 0.5);
    BREAKS(boxpack_problem_set_stops(problem, (int[]){1, 2, 0}), valid, 0);
    CHECK(strstr(boxpack_last_error(), "box 1 is in the way of box 0"));
    BREAKS(boxpack_problem_set_balance(problem, (double[]){0.75, INFINITY}), balance, 0.25);
    OK(boxpack_problem_set_balance_target(problem, (double[]){-0.5, 0}));
    CHECK(measure(2, CONTAINER_OF, CENTERS, NULL).valid);

    begin(BOXPACK_OBJECTIVE_CONTAINERS);
    OK(boxpack_problem_set_support(problem, 0.75));
    CHECK(measure(2, CONTAINER_OF, (double[]){-1, -1, 0, 1, 0, 0}, NULL).support == 0.25);
    CHECK(measure(2, CONTAINER_OF, CENTERS, (int[]){0, 1, 0}).valid);
    CHECK(measure(2, CONTAINER_OF, CENTERS, (int[]){-1, -1, -1}).valid);
    CHECK(!measure(2, CONTAINER_OF, CENTERS, (int[]){1, 0, 0}).valid && strstr(boxpack_last_error(), "loaded before"));
    OK(boxpack_problem_set_max_loads(problem, (double[]){1, 0, INFINITY}));
    CHECK(measure(2, CONTAINER_OF, CENTERS, NULL).load == 2);
    boxpack_problem_free(problem);
}

static void scores(void) {
    const int without_the_last[] = {0, 0, BOXPACK_LEFT_OUT}, none[] = {-1, -1, -1};
    boxpack_verify_report report;
    begin(BOXPACK_OBJECTIVE_CONTAINERS);
    CHECK(measure(2, CONTAINER_OF, CENTERS, NULL).score == 41);
    CHECK(!measure(1, without_the_last, CENTERS, NULL).valid && strstr(boxpack_last_error(), "box 2 is left out"));
    begin(BOXPACK_OBJECTIVE_VALUE);
    CHECK(measure(1, without_the_last, CENTERS, NULL).score == 8);
    OK(boxpack_problem_set_values(problem, (double[]){1, 10, 100}));
    OK(boxpack_problem_set_support(problem, 1));
    CHECK(measure(1, without_the_last, CENTERS, (int[]){0, 1, -1}).score == 11);
    OK(boxpack_verify_report_init(&report, sizeof report));
    OK(boxpack_verify_in_containers(problem, 0, NULL, NULL, none, CENTERS, NULL, NULL, &report));
    CHECK(report.valid && report.score == 0);
    boxpack_problem_free(problem);
}

/* The readers for containers serve the default objective too. */
static void free_container(void) {
    boxpack_result *result;
    boxpack_verify_report report;
    int type = -7, container_of[2], steps[2];
    double sides[2], centers[4], sizes[4], gravity[2], support[2], loads[2];
    OK(boxpack_problem_create(2, 2, (double[]){1, 3, 1, 3}, &problem));
    OK(boxpack_problem_set_weights(problem, (double[]){7, 7}));
    OK(boxpack_problem_set_vertical(problem, (int[]){1, 0, 5, 0}));
    OK(boxpack_problem_set_side_limits(problem, NULL, (double[]){3, 2}));
    OK(boxpack_solve_local(problem, NULL, &result));
    CHECK(boxpack_result_score(result) == 6 && boxpack_result_bound(result) == 6);
    CHECK(boxpack_result_container_count(result) == 1);
    OK(boxpack_result_containers(result, &type, sides, gravity));
    CHECK(type == 0 && sides[0] == 3 && sides[1] == 2 && gravity[0] == 0 && gravity[1] == 0);
    OK(boxpack_result_container_of(result, container_of));
    OK(boxpack_result_steps(result, steps));
    CHECK(container_of[0] == 0 && container_of[1] == 0 && steps[0] == -1 && steps[1] == -1);
    OK(boxpack_result_centers(result, centers));
    OK(boxpack_result_sizes(result, sizes));
    OK(boxpack_result_bearings(result, problem, support, loads));
    const int lower = centers[3] < centers[1];
    CHECK(support[0] == 1 && support[1] == 1 && loads[lower] == 7 && loads[!lower] == 0);

    OK(boxpack_problem_set_payload(problem, BOXPACK_FREE_CONTAINER, 10));
    OK(boxpack_verify_report_init(&report, sizeof report));
    OK(boxpack_verify_in_containers(problem, 1, &type, sides, container_of, centers, sizes, steps, &report));
    CHECK(!report.valid && report.payload == 4 && report.wall == 0);
    boxpack_result_free(result);
    boxpack_problem_free(problem);
}

/* One box that must stand 3 from the back wall, or the first axle has too much. */
static void survey(void) {
    boxpack_result *result;
    double length, heaviest, reach, free_size[2], axles[2];
    OK(boxpack_problem_create(2, 1, (double[]){2, 1}, &problem));
    OK(boxpack_problem_apply(problem, "{\"objective\": \"containers\", \"support\": 1, \"unit\": \"m\", "
                                      "\"containers\": [{\"size\": [12, 2], \"door\": [1], \"reach\": 1, "
                                      "\"axles\": [{\"at\": 0, \"max\": 1}, {\"at\": 8, \"max\": 5}]}]}"));
    OK(boxpack_solve_local(problem, NULL, &result));
    OK(boxpack_result_survey(result, problem, &length, &heaviest, &reach, free_size, axles));
    CHECK(length == 5 && heaviest == 1 && reach == 0 && free_size[0] == 7 && free_size[1] == 2);
    CHECK(axles[0] == 1 && axles[1] == 1);
    OK(boxpack_result_survey(result, problem, NULL, NULL, NULL, NULL, NULL));
    boxpack_result_free(result);
    boxpack_problem_free(problem);
}

int main(int argc, char **argv) {
    const scenario scenarios[] = {SCENARIO(rules), SCENARIO(scores), SCENARIO(free_container), SCENARIO(survey)};
    run_scenario(scenarios, LENGTH(scenarios), argv[argc - 1]);
    return 0;
}
