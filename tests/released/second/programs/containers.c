/*
 * Ships an order in the cheapest containers, each load standing, within its payload and balanced, and prints
 * the first steps of each loading order.
 * Usage: mpirun -n 2 containers
 */
#include <boxpack.h>
#include <math.h>
#include <stdio.h>

enum { DIM = 3, KINDS = 3, BOXES = 70, TYPES = 2, STEPS_SHOWN = 3 };

/* In millimetres and kilograms. */
static const struct {
  const char *name;
  int count;
  double size[DIM], weight, max_load;
} order[KINDS] = {{"generator", 10, {1900, 1100, 1300}, 1450, 1500},
                  {"crate", 36, {1200, 1000, 1100}, 380, INFINITY},
                  {"glass", 24, {1200, 800, 900}, 210, 0}};

static const struct {
  const char *name;
  double sides[DIM], payload, cost;
} fleet[TYPES] = {{"20 ft", {5898, 2352, 2393}, 28200, 1400}, {"40 ft", {12032, 2352, 2393}, 26700, 2100}};

static int kind_of[BOXES];

static void check(int code) {
  if (code != BOXPACK_OK) {
    fprintf(stderr, "%s\n", boxpack_last_error());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
}

static boxpack_problem *state_problem(void) {
  const double tolerance[DIM] = {300, 100, INFINITY};
  double sizes[BOXES * DIM], weights[BOXES], max_loads[BOXES];
  int turns[BOXES], i = 0;
  for (int kind = 0; kind < KINDS; kind++) {
    for (int copy = 0; copy < order[kind].count; copy++, i++) {
      for (int k = 0; k < DIM; k++) sizes[i * DIM + k] = order[kind].size[k];
      weights[i] = order[kind].weight;
      max_loads[i] = order[kind].max_load;
      turns[i] = BOXPACK_TURNS_UPRIGHT;
      kind_of[i] = kind;
    }
  }
  boxpack_problem *problem;
  check(boxpack_problem_create(DIM, BOXES, sizes, &problem));
  check(boxpack_problem_set_weights(problem, weights));
  check(boxpack_problem_set_turns(problem, turns));
  check(boxpack_problem_set_support(problem, 0.75));
  check(boxpack_problem_set_max_loads(problem, max_loads));
  check(boxpack_problem_set_balance(problem, tolerance));
  check(boxpack_problem_set_objective(problem, BOXPACK_OBJECTIVE_CONTAINERS));
  for (int type = 0; type < TYPES; type++) {
    check(boxpack_problem_add_container(problem, fleet[type].sides, BOXPACK_UNLIMITED, fleet[type].cost));
    check(boxpack_problem_set_payload(problem, type, fleet[type].payload));
  }
  return problem;
}

static void print_plan(const boxpack_result *result) {
  /* No container is empty, so there are at most as many as boxes. */
  int types[BOXES], container_of[BOXES], steps[BOXES];
  double gravity[BOXES * DIM], centers[BOXES * DIM];
  check(boxpack_result_containers(result, types, NULL, gravity));
  check(boxpack_result_container_of(result, container_of));
  check(boxpack_result_steps(result, steps));
  check(boxpack_result_centers(result, centers));
  printf("cost %g; none is under %g\n", boxpack_result_score(result), boxpack_result_bound(result));
  for (int c = 0; c < boxpack_result_container_count(result); c++) {
    printf("%s, centre of gravity %.0f, %.0f from the middle\n", fleet[types[c]].name, gravity[c * DIM],
           gravity[c * DIM + 1]);
    for (int step = 0; step < STEPS_SHOWN; step++) {
      for (int i = 0; i < BOXES; i++) {
        const double *center = &centers[i * DIM];
        if (container_of[i] == c && steps[i] == step)
          printf("  %d. %s at %.0f, %.0f, %.0f\n", step + 1, order[kind_of[i]].name, center[0], center[1], center[2]);
      }
    }
  }
}

int main(int argc, char **argv) {
  int rank;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);

  boxpack_problem *problem = state_problem();
  boxpack_options *options;
  boxpack_result *result;
  check(boxpack_options_create(&options));
  check(boxpack_options_set_max_starts(options, 40));
  check(boxpack_solve(MPI_COMM_WORLD, problem, options, &result));
  if (rank == 0) print_plan(result);

  boxpack_result_free(result);
  boxpack_options_free(options);
  boxpack_problem_free(problem);
  return MPI_Finalize();
}
