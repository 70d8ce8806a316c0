/*
 * Packs the two examples of Berezovskyi, Lykhovyd and Stetsyuk (2023) on all ranks, and checks the volumes.
 * Usage: mpirun -n 2 paper_tables [1|2]
 */
#include <boxpack.h>
#include <stdio.h>
#include <string.h>

enum { DIM = 3, MOST_BOXES = 10 };

typedef struct {
  const char *name;
  int count;
  double sizes[MOST_BOXES * DIM];
} table;

static const table table1 = {"1", 4, {8, 25, 6, 20, 10, 5, 7, 16, 3, 12, 15, 6}};
static const table table2 = {"2", 10, {4, 5, 1.5, 2, 7, 1.5, 2, 7,  1.5, 6, 4,  1.5, 6, 4,  1.5,
                                       3, 4, 1.5, 3, 4, 1.5, 2, 12, 1.5, 2, 12, 1.5, 2, 12, 1.5}};

typedef enum { NO_BALANCE, BY_VOLUME, UNIT_WEIGHTS } balance;
static const char *const balance_names[] = {"no balance", "weight = volume", "unit weights"};

typedef struct {
  const table *boxes;
  balance weights;
  int method;
  double least, most; /* the volume to expect */
} job;

static const job jobs[] = {
    {&table1, NO_BALANCE, BOXPACK_METHOD_PAPER, 4368, 4368},
    {&table1, UNIT_WEIGHTS, BOXPACK_METHOD_PAPER, 4452, 4452},
    {&table1, NO_BALANCE, BOXPACK_METHOD_AUTO, 4368, 4368},
    {&table1, BY_VOLUME, BOXPACK_METHOD_AUTO, 4368, 4368},
    {&table1, UNIT_WEIGHTS, BOXPACK_METHOD_AUTO, 4452, 4452},
    {&table2, NO_BALANCE, BOXPACK_METHOD_AUTO, 288, 288},
    {&table2, BY_VOLUME, BOXPACK_METHOD_AUTO, 288, 288},
    {&table2, UNIT_WEIGHTS, BOXPACK_METHOD_AUTO, 288, 298.89}, /* the optimum is not known */
};

static void check(int code) {
  if (code != BOXPACK_OK) {
    fprintf(stderr, "boxpack: %s\n", boxpack_last_error());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
}

static boxpack_problem *make_problem(const job *task) {
  const double tolerance[DIM] = {1e-6, 1e-6, 1e-6};
  const double ones[MOST_BOXES] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
  boxpack_problem *problem;
  check(boxpack_problem_create(DIM, task->boxes->count, task->boxes->sizes, &problem));
  if (task->weights != NO_BALANCE) check(boxpack_problem_set_balance(problem, tolerance));
  if (task->weights == UNIT_WEIGHTS) check(boxpack_problem_set_weights(problem, ones));
  return problem;
}

/* Collective. Returns 1 if the packing is valid and has the expected volume. */
static int run(const job *task, int rank) {
  const double target = task->most * (1 + 1e-9);
  boxpack_problem *problem = make_problem(task);
  boxpack_options *options;
  check(boxpack_options_create(&options));
  check(boxpack_options_set_method(options, task->method));
  check(boxpack_options_set_target(options, target));
  check(boxpack_options_set_time_limit(options, 120));

  boxpack_result *result;
  check(boxpack_solve(MPI_COMM_WORLD, problem, options, &result));

  double sides[DIM], centers[MOST_BOXES * DIM];
  boxpack_verify_report report;
  check(boxpack_result_sides(result, sides));
  check(boxpack_result_centers(result, centers));
  check(boxpack_verify_report_init(&report, sizeof report));
  check(boxpack_verify(problem, sides, centers, NULL, &report));

  /* The tolerance of the balance takes a little off the round figures. */
  const double volume = boxpack_result_volume(result);
  const int right = report.valid && volume >= task->least * (1 - 1e-6) && volume <= target;
  if (rank == 0) {
    printf("table %s  %-15s  %-5s  volume %7.2f = %.4g x %.4g x %.4g  in %.3f s  %s\n", task->boxes->name,
           balance_names[task->weights], task->method == BOXPACK_METHOD_PAPER ? "paper" : "auto", volume, sides[0],
           sides[1], sides[2], boxpack_result_seconds(result), right ? "ok" : "WRONG");
  }

  boxpack_result_free(result);
  boxpack_options_free(options);
  boxpack_problem_free(problem);
  return right;
}

int main(int argc, char **argv) {
  int rank, ran = 0, right = 0;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
    if (argc > 1 && strcmp(argv[1], jobs[i].boxes->name) != 0) continue;
    ran++;
    right += run(&jobs[i], rank);
  }
  if (ran == 0 && rank == 0) fprintf(stderr, "There is no table %s. Usage: paper_tables [1|2]\n", argv[1]);
  MPI_Finalize();
  return ran > 0 && right == ran ? 0 : 1;
}
