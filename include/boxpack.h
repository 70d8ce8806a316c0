/*
 * boxpack: packs boxes into the smallest container. Generated from src/ffi by scripts/update-header.sh.
 *
 * These rules hold for every function:
 * - An `int` function that can fail returns BOXPACK_OK or a negative BOXPACK_ERROR_*, and boxpack_last_error()
 *   says why. A setter that fails changes nothing, and `*out` is NULL after a failure.
 * - A pointer is NULL or valid for the length stated. NULL is an error unless the function allows it.
 * - Inputs are copied. Arrays go box by box: sizes[i * dim + k], in Fortran sizes(dim, count).
 * - A handle is freed once, by its own _free function. Threads may share a handle that none of them changes.
 * - A callback returns to its caller: no longjmp, no exception.
 * - During a call, in its callbacks too, floating-point traps are off and rounding is to nearest. The caller's
 *   traps, flags and rounding mode are then restored.
 * - Only functions marked "Collective" communicate. They never initialise, finalise or abort MPI, work on
 *   a duplicate of the communicator, and call MPI from the calling thread alone.
 * - Nothing is printed unless BOXPACK_LOG is set, for example to "info".
 *
 * Define BOXPACK_NO_MPI to use the other functions without mpi.h.
 */

#ifndef BOXPACK_H
#define BOXPACK_H

#include <stddef.h>
#include <stdint.h>

/* An installed library records its MPI there. */
#if defined(__has_include)
#if __has_include("boxpack_config.h")
#include "boxpack_config.h"
#endif
#endif

#if !defined(BOXPACK_NO_MPI)
#if defined(__cplusplus) && defined(__GNUC__) && defined(__ELF__)
/* In C++, mpi.h may bring the MPI:: bindings, which old programs use. Any other program must get neither their
   warnings nor a need for their library, so the symbols that Open MPI's inline code always names are weak. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpragmas"
#if defined(__clang__)
#pragma GCC diagnostic ignored "-Weverything"
#endif
#pragma GCC diagnostic ignored "-Wcast-function-type"
#pragma GCC diagnostic ignored "-Weffc++"
#pragma GCC diagnostic ignored "-Wold-style-cast"
#pragma GCC diagnostic ignored "-Woverloaded-virtual"
#pragma GCC diagnostic ignored "-Wsuggest-override"
#pragma GCC diagnostic ignored "-Wzero-as-null-pointer-constant"
extern "C++" {
#include <mpi.h>
}
#pragma GCC diagnostic pop
#if defined(OPEN_MPI)
  __asm__(".weak _ZN3MPI3Win4FreeEv, _ZN3MPI4CommC2Ev, _ZN3MPI8Datatype4FreeEv, ompi_mpi_cxx_op_intercept");
#endif
#else
/* The MPI:: bindings would need a library of their own. To use them here, include mpi.h first. */
#if !defined(OMPI_SKIP_MPICXX)
#define OMPI_SKIP_MPICXX 1
#endif
#if !defined(MPICH_SKIP_MPICXX)
#define MPICH_SKIP_MPICXX 1
#endif
#include <mpi.h>
#endif
/* The standard ABI has no MPI_Fint. */
#if defined(MPI_ABI_VERSION)
#define boxpack_fint int
#else
#define boxpack_fint MPI_Fint
#endif
#define BOXPACK_HAS_MPI 1
#if defined(BOXPACK_BUILT_FOR_OPEN_MPI) && defined(MPICH_VERSION)
#error "boxpack was built for Open MPI, but this mpi.h is MPICH's. Use Open MPI's compiler, or rebuild boxpack with -DMPI_C_COMPILER=<MPICH's mpicc>."
#elif defined(BOXPACK_BUILT_FOR_MPICH) && defined(OPEN_MPI)
#error "boxpack was built for MPICH, but this mpi.h is Open MPI's. Use MPICH's compiler, or rebuild boxpack with -DMPI_C_COMPILER=<Open MPI's mpicc>."
#elif (defined(BOXPACK_BUILT_FOR_OPEN_MPI) || defined(BOXPACK_BUILT_FOR_MPICH)) && defined(MPI_ABI_VERSION)
#error "boxpack was built for one MPI's own interface, but this mpi.h is the standard ABI's. Rebuild boxpack with -DBOXPACK_ANY_MPI=ON."
#endif
#endif

/* The version of this header; boxpack_version() gives that of the library. */
#define BOXPACK_VERSION_MAJOR 0
#define BOXPACK_VERSION_MINOR 1
#define BOXPACK_VERSION_PATCH 0


/**
 * The most boxes of `BOXPACK_OBJECTIVE_LINKS` and `BOXPACK_OBJECTIVE_COST`.
 */
#define BOXPACK_MAX_LAYOUT_BOXES 1000

/**
 * The most constraints of `boxpack_arrange_constrained`.
 */
#define BOXPACK_MAX_LAYOUT_CONSTRAINTS 1000

/**
 * The call succeeded.
 */
#define BOXPACK_OK 0

/**
 * An argument is NULL, out of range or at odds with another.
 */
#define BOXPACK_ERROR_ARGUMENT -1

/**
 * The input passes one of the `BOXPACK_MAX_*` limits.
 */
#define BOXPACK_ERROR_TOO_LARGE -2

/**
 * Memory or a thread could not be had.
 */
#define BOXPACK_ERROR_MEMORY -3

/**
 * MPI is not running, the communicator is unusable, or an MPI call failed.
 */
#define BOXPACK_ERROR_MPI -4

/**
 * The program runs on another MPI than the library was built for.
 */
#define BOXPACK_ERROR_WRONG_MPI -5

/**
 * The caller's function, cost or start generator returned non-zero.
 */
#define BOXPACK_ERROR_CALLBACK -6

/**
 * The caller's function gave NaN or infinity.
 */
#define BOXPACK_ERROR_NOT_FINITE -7

/**
 * The caller's function falls without end.
 */
#define BOXPACK_ERROR_UNBOUNDED -8

/**
 * The result holds no packing to read.
 */
#define BOXPACK_ERROR_NO_PACKING -9

/**
 * A fault in boxpack itself. Handles and communicators stay usable.
 */
#define BOXPACK_ERROR_INTERNAL -10

/**
 * A file cannot be read or written.
 */
#define BOXPACK_ERROR_FILE -11

/**
 * No point was found that keeps the caller's constraints.
 */
#define BOXPACK_ERROR_INFEASIBLE -12

/**
 * A box's edges stay on the axes they were given for. The default.
 */
#define BOXPACK_TURNS_NONE 0

/**
 * A box may turn about the last axis.
 */
#define BOXPACK_TURNS_UPRIGHT 1

/**
 * Any edge of a box may lie along any axis.
 */
#define BOXPACK_TURNS_ANY 2

/**
 * The greatest product of the numbers of variables and of constraints. It takes 16 bytes for each.
 */
#define BOXPACK_MAX_CONSTRAINT_ENTRIES 50000000

/**
 * All boxes in the smallest container. The default.
 */
#define BOXPACK_OBJECTIVE_VOLUME 0

/**
 * The boxes of most value that go into the listed containers.
 */
#define BOXPACK_OBJECTIVE_VALUE 1

/**
 * All boxes in listed containers of the least cost. Ties go to the least volume.
 */
#define BOXPACK_OBJECTIVE_CONTAINERS 2

/**
 * In one listed container, the greatest length by which every gap can be widened at once.
 */
#define BOXPACK_OBJECTIVE_CLEARANCE 3

/**
 * In one listed container, the least weighted length of the links.
 */
#define BOXPACK_OBJECTIVE_LINKS 4

/**
 * In one listed container, the least value of the caller's own function. `boxpack_arrange` takes it.
 */
#define BOXPACK_OBJECTIVE_COST 5

/**
 * In place of a listed container's number: the container that `BOXPACK_OBJECTIVE_VOLUME` finds.
 */
#define BOXPACK_FREE_CONTAINER -1

/**
 * In place of a count of containers: as many as are needed.
 */
#define BOXPACK_UNLIMITED -1

/**
 * The most types of container a problem can list.
 */
#define BOXPACK_MAX_CONTAINER_TYPES 1000

/**
 * The most keep-out zones of one container.
 */
#define BOXPACK_MAX_KEEP_OUT_ZONES 100

/**
 * The most links a problem can have.
 */
#define BOXPACK_MAX_LINKS 1000000

/**
 * A steered mix of exact, constructive and local searches. The default.
 */
#define BOXPACK_METHOD_AUTO 0

/**
 * The paper's method: uniform starts, exact penalties and the r-algorithm.
 */
#define BOXPACK_METHOD_PAPER 1

/**
 * The most threads a rank can be asked for.
 */
#define BOXPACK_MAX_THREADS 1024

/**
 * The most axes a problem can have.
 */
#define BOXPACK_MAX_DIM 8

/**
 * The most boxes a problem can have.
 */
#define BOXPACK_MAX_BOXES 100000

/**
 * The most pairs whose gap can differ from the common one.
 */
#define BOXPACK_MAX_PAIR_GAPS 1000000

/**
 * The most variables of the r-algorithm. It takes about 4 n^2 bytes, 420 MB at this limit.
 */
#define BOXPACK_MAX_VARIABLES 10000

/**
 * The greatest (count + 1) * dim that `BOXPACK_METHOD_PAPER` takes: 681 boxes in three dimensions.
 */
#define BOXPACK_MAX_PAPER_VARIABLES 2048

/**
 * `istop`: a subgradient was zero or shorter than `epsg`.
 */
#define BOXPACK_ISTOP_SMALL_GRADIENT 2

/**
 * `istop`: one line search moved less than `epsx`. This is the usual end.
 */
#define BOXPACK_ISTOP_SMALL_STEP 3

/**
 * `istop`: `maxitn` iterations were made.
 */
#define BOXPACK_ISTOP_ITERATION_LIMIT 4

/**
 * `istop`: one line search took over 500 steps, yet the function does not fall without end along
 * it. Either `h0` is far too small, or rounding stalls the search at the optimum.
 * From `boxpack_minimize`: the descent ended against the edge of where the function is finite.
 */
#define BOXPACK_ISTOP_LONG_LINE_SEARCH 5

/**
 * `istop`: the function or the progress callback returned non-zero.
 */
#define BOXPACK_ISTOP_STOPPED 6

/**
 * `istop`: the value was NaN or plus infinity, or the subgradient was not finite.
 */
#define BOXPACK_ISTOP_NOT_FINITE 7

/**
 * `istop`: the value was minus infinity, or was still falling after a step of 1e100.
 */
#define BOXPACK_ISTOP_UNBOUNDED 8

/**
 * `istop`: the value was at or under `target`.
 */
#define BOXPACK_ISTOP_TARGET 9

/**
 * `istop`: the function was called `max_calls` times.
 */
#define BOXPACK_ISTOP_CALL_LIMIT 10

/**
 * `istop`: `time_limit` has passed.
 */
#define BOXPACK_ISTOP_TIME_LIMIT 11

/**
 * `istop`: the violation of the constraints has a local minimum that is over the tolerance.
 */
#define BOXPACK_ISTOP_INFEASIBLE 12

/**
 * `istop`: `boxpack_minimize` makes no progress at a point that is no minimum. Most often a subgradient is wrong.
 */
#define BOXPACK_ISTOP_STALLED 13

/**
 * It is proved that no packing has a better score.
 */
#define BOXPACK_STATUS_OPTIMAL 1

/**
 * The packing is valid; a better one may exist.
 */
#define BOXPACK_STATUS_FEASIBLE 2

/**
 * It is proved that no packing exists.
 */
#define BOXPACK_STATUS_INFEASIBLE 3

/**
 * No packing was found, but one may exist.
 */
#define BOXPACK_STATUS_NOT_FOUND 4

/**
 * The run has not ended: seen by a progress callback only.
 */
#define BOXPACK_STOP_RUNNING 0

/**
 * Optimality or infeasibility was proved.
 */
#define BOXPACK_STOP_PROOF 1

/**
 * The target was reached.
 */
#define BOXPACK_STOP_TARGET 2

/**
 * The time was up.
 */
#define BOXPACK_STOP_TIME_LIMIT 3

/**
 * The last start was made.
 */
#define BOXPACK_STOP_MAX_STARTS 4

/**
 * A callback asked for it, or failed.
 */
#define BOXPACK_STOP_CALLBACK 5

/**
 * The container and the step of a box that is not loaded.
 */
#define BOXPACK_LEFT_OUT -1

/**
 * How to solve. Where a function takes NULL options, it uses the defaults: `BOXPACK_METHOD_AUTO`, seed 1,
 * one thread per rank, and 10 s unless a time limit or a number of starts is set.
 */
typedef struct boxpack_options boxpack_options;

/**
 * Boxes to pack, the containers for them, the rules and the objective.
 */
typedef struct boxpack_problem boxpack_problem;

/**
 * The best packing of a run, if any, and how the run went. It does not refer to its problem.
 */
typedef struct boxpack_result boxpack_result;

/**
 * The cost of a layout, smooth or not. It gets `centers[count * dim]`, from the container's middle, and the turned
 * `sizes[count * dim]`. It writes its value to `*f` and a subgradient in the centres to all `count * dim` entries of
 * `g`, zeros included, and returns 0. The boxes are between the walls, but may overlap. The pointers are valid during
 * the call only.
 */
typedef int (*boxpack_cost)(int dim,
                            int count,
                            const double *centers,
                            const double *sizes,
                            double *f,
                            double *g,
                            void *user);

/**
 * A `boxpack_cost` that also gets the `turns[count * dim]`, as `boxpack_result_turns` gives them, and has `m`
 * constraints `c[k] <= 0`. It writes `*f` and all of `c[m]`, a subgradient of the cost to `g[count * dim]`, and one of
 * constraint `k` to `cg[k * count * dim + i]`. Both `g` and `cg` are zero on entry.
 */
typedef int (*boxpack_constrained_cost)(int dim,
                                        int count,
                                        const double *centers,
                                        const double *sizes,
                                        const int *turns,
                                        double *f,
                                        double *g,
                                        int m,
                                        double *c,
                                        double *cg,
                                        void *user);

/**
 * Writes the values of all `m` constraints at `x[n]` to `c[m]`, and the subgradient of constraint `k` to
 * `g[k * n + i]`, which is zero on entry. It returns, and may stop the run, as a `boxpack_calcfg` does.
 */
typedef int (*boxpack_constraints)(int n, const double *x, int m, double *c, double *g, void *user);

/**
 * What a minimisation must keep, and what it may spend. Fill it with `boxpack_conditions_init`, then set what you need.
 */
typedef struct boxpack_conditions {
  /**
   * The size of the struct, set by `boxpack_conditions_init`.
   */
  size_t size;
  /**
   * `n` bounds, which may be infinite, or NULL. No function is called outside the bounds.
   */
  const double *lower;
  /**
   * See `lower`.
   */
  const double *upper;
  /**
   * Gives `m` = `inequalities` + `equalities` values. Default NULL.
   */
  boxpack_constraints constraints;
  /**
   * The number of the first constraints, `c[k] <= 0`.
   */
  int inequalities;
  /**
   * The number of the others, `c[k] = 0`.
   */
  int equalities;
  /**
   * How far a constraint may be missed; positive. Default 1e-6.
   */
  double tolerance;
  /**
   * The most calls of the function, those for differences included. Default INT64_MAX.
   */
  int64_t max_calls;
  /**
   * Seconds of wall time. Default INFINITY.
   */
  double time_limit;
  /**
   * Unless 0, the function need not write `g`: differences stand in, at `n` more calls for each point.
   */
  int differences;
  /**
   * The same for the constraints.
   */
  int constraint_differences;
} boxpack_conditions;

/**
 * The function to minimise. It writes the value at `x` to `*f` and a subgradient to all `n` entries
 * of `g`, zeros included, and returns 0. A non-zero return stops the run, and that call's `*f` and
 * `g` are not read. The pointers are valid during the call only. It must not throw or `longjmp`.
 */
typedef int (*boxpack_calcfg)(int n, const double *x, double *f, double *g, void *user);

/**
 * Changes `x[n]`, on entry a good local minimum, into the point of a later start. `seed`, never negative, is that
 * start's own: a move that uses no other source of chance keeps the run reproducible. A non-zero return is an error
 * on all ranks.
 */
typedef int (*boxpack_move)(int n, int64_t seed, double *x, void *user);

/**
 * How a run of the r-algorithm went. Fill it with `boxpack_ralg_report_init` before the run.
 */
typedef struct boxpack_ralg_report {
  /**
   * The size of the struct, set by `boxpack_ralg_report_init`.
   */
  size_t size;
  /**
   * The value at the best point; `INFINITY` if the function gave no finite value.
   */
  double f;
  /**
   * The calls of the function.
   */
  int64_t ncalls;
  /**
   * The iterations, an unfinished last one included.
   */
  int itn;
  /**
   * Why the run ended: a `BOXPACK_ISTOP_*` value, or 0 until it has.
   */
  int istop;
  /**
   * The most by which the best point misses a constraint.
   */
  double violation;
  /**
   * 1 if the run converged or reached its target, at a point that keeps the constraints: `istop` 2, 3 or 9.
   */
  int success;
  /**
   * Zero. Fills the struct, so that a later field changes its size.
   */
  int reserved;
} boxpack_ralg_report;

/**
 * Sees the best point `x[n]` of start number `start`, and how that start went. The pointers are valid during the call
 * only. A non-zero return ends the run, and the callback is not called again.
 */
typedef int (*boxpack_observer)(int n,
                                int64_t start,
                                const double *x,
                                const struct boxpack_ralg_report *report,
                                void *user);

/**
 * How a multistart went. Fill it with `boxpack_multistart_report_init` first.
 */
typedef struct boxpack_multistart_report {
  /**
   * The size of this struct in the caller's build.
   */
  size_t size;
  /**
   * The best value; INFINITY if there is none.
   */
  double f;
  /**
   * The starts that ran to their end, on all workers together, and the `starts_made` before.
   */
  int64_t starts;
  /**
   * The number of the start that gave `f`; -1 if none did.
   */
  int64_t best_start;
  /**
   * The wall time of the run.
   */
  double seconds;
  /**
   * When `f` was found.
   */
  double seconds_to_best;
  /**
   * The best start's calls of the function.
   */
  int64_t ncalls;
  /**
   * The best start's iterations.
   */
  int itn;
  /**
   * Why the best start ended: one of `BOXPACK_ISTOP_*`.
   */
  int istop;
  /**
   * Why the run ended: one of `BOXPACK_STOP_*`.
   */
  int stop_reason;
  /**
   * Zero. Fills the struct, so that a later field changes its size.
   */
  int reserved;
  /**
   * The most by which the best point misses a constraint.
   */
  double violation;
} boxpack_multistart_report;

/**
 * Writes the point `x[n]` of start number `start`, counted from 0. On entry `x` is uniform between the bounds,
 * or in [0, 1] without them. `seed`, never negative, is that start's own: a generator that uses no other source
 * of chance keeps the run reproducible. A non-zero return is an error on all ranks.
 */
typedef int (*boxpack_generator)(int n, int64_t start, int64_t seed, double *x, void *user);

/**
 * Where the starts of `boxpack_multistart_with` come from. Fill it with `boxpack_starts_init`, then set what you need.
 */
typedef struct boxpack_starts {
  /**
   * The size of the struct, set by `boxpack_starts_init`.
   */
  size_t size;
  /**
   * With `upper`, the `n` finite bounds between which starts are uniform. If both are NULL, those of the conditions.
   */
  const double *lower;
  /**
   * See `lower`.
   */
  const double *upper;
  /**
   * May change each uniform point. Default NULL.
   */
  boxpack_generator generator;
  /**
   * A point of `n` numbers to go on from: the first start begins there. It may be the call's `x`. Default NULL.
   */
  const double *saved;
  /**
   * The `starts` of the run that this one goes on from. It makes other starts, and numbers them from here. Default 0.
   */
  int64_t starts_made;
} boxpack_starts;

/**
 * Sees the best point `x[n]` and the report so far after each iteration; `user` is that of the function.
 * A non-zero return stops the run. The pointers are valid during the call only.
 */
typedef int (*boxpack_ralg_progress)(int n, const double *x, const struct boxpack_ralg_report *report, void *user);

/**
 * The parameters of the r-algorithm, under `ralgb5`'s names. Fill it with
 * `boxpack_ralg_params_init`, then change what you need.
 */
typedef struct boxpack_ralg_params {
  /**
   * The size of the struct, set by `boxpack_ralg_params_init`.
   */
  size_t size;
  /**
   * The space dilation, above 1 and at most 1000; 2 to 4 is usual. Default 2.
   */
  double alpha;
  /**
   * The first step, positive; best near the distance to the minimum. Default 1.
   */
  double h0;
  /**
   * Scales the step after a line search of one step. Above 0 and at most 1; 1 suits nonsmooth
   * functions, 0.8 to 0.95 smooth ones. Default 1.
   */
  double q1;
  /**
   * Scales the step after every `nh` steps of a line search. From 1 to 1000; 1.1 to 1.2 is usual.
   * Default 1.1.
   */
  double q2;
  /**
   * Stop at a subgradient shorter than this; zero or more. Default 1e-12.
   */
  double epsg;
  /**
   * Stop after a line search that moves less than this; zero or more. Default 1e-6.
   */
  double epsx;
  /**
   * See `q2`. At least 1; 2 or 3 is usual. Default 3.
   */
  int nh;
  /**
   * The most iterations, at least 1. Default 20000.
   */
  int maxitn;
  /**
   * Stop at a value at or under this, and keep its point. Default -INFINITY.
   */
  double target;
  /**
   * Called after each iteration, on the calling thread. Default NULL.
   */
  boxpack_ralg_progress progress;
  /**
   * The most threads for the passes over the matrix, or 0 for every core. A small problem takes fewer.
   * The function stays on the calling thread, and the result has the same bits. Default 1.
   */
  int threads;
  /**
   * Set by `boxpack_ralg_params_init`. While it is 0, `target`, `progress` and `threads` are not read.
   */
  int initialized;
} boxpack_ralg_params;

/**
 * Sees the best result so far, which may hold no packing yet and is valid during the call only.
 * A non-zero return ends the run with that result or a better one, and the callback is not called again.
 */
typedef int (*boxpack_progress)(const struct boxpack_result *best, void *user);

/**
 * Sees the best point `x[n]` so far, which is NULL while there is none, and how the run stands.
 * A non-zero return ends the run with that point or a better one, and the callback is not called again.
 */
typedef int (*boxpack_multistart_progress)(int n,
                                           const double *x,
                                           const struct boxpack_multistart_report *report,
                                           void *user);

/**
 * How one start of a packing run went.
 */
typedef struct boxpack_start_report {
  /**
   * The size of this struct in the library's build.
   */
  size_t size;
  /**
   * Its number in this run, from 0.
   */
  int64_t start;
  /**
   * That of its best packing, or NaN. A start of `BOXPACK_METHOD_AUTO` often has none, since it only seeks to beat
   * the record.
   */
  double score;
  /**
   * The run's best score, with this start; NaN while there is none.
   */
  double record;
  /**
   * The wall time of the run so far.
   */
  double seconds;
  /**
   * The seconds that this start took.
   */
  double duration;
  /**
   * The r-algorithm's calls of the function under `BOXPACK_METHOD_PAPER`, and otherwise 0.
   */
  int64_t ncalls;
  /**
   * Likewise, its iterations.
   */
  int itn;
  /**
   * Zero. Fills the struct, so that a later field changes its size.
   */
  int reserved;
} boxpack_start_report;

/**
 * Sees one start of a packing run. `strategy` is its search in words, which may change from one release to the next.
 * The pointers are valid during the call only. A non-zero return ends the run, and no callback is called again.
 */
typedef int (*boxpack_packing_observer)(const char *strategy, const struct boxpack_start_report *report, void *user);

/**
 * Whether a packing is valid, and its worst violation of each kind; 0 where there is none.
 * Fill it with `boxpack_verify_report_init` first.
 */
typedef struct boxpack_verify_report {
  /**
   * The size of this struct in the caller's build.
   */
  size_t size;
  /**
   * How far a box reaches into its gap to a wall or a keep-out zone.
   */
  double wall;
  /**
   * How far two boxes must move apart to keep their gap.
   */
  double pair;
  /**
   * How far a centre of gravity lies beyond its tolerance.
   */
  double balance;
  /**
   * How far a side lies outside its limits.
   */
  double side;
  /**
   * 1 if the packing keeps every rule; a length may be missed by 1e-9 of the side along which it acts.
   * Otherwise 0, and `boxpack_last_error` names the first fault. Turns, stops, steps and the use of the
   * containers show here alone.
   */
  int valid;
  /**
   * Zero.
   */
  int reserved;
  /**
   * How far a fixed box lies from its place.
   */
  double fixed;
  /**
   * The share of its base that a box lacks for its support.
   */
  double support;
  /**
   * The weight on a box beyond its limit.
   */
  double load;
  /**
   * The weight in a container beyond its payload.
   */
  double payload;
  /**
   * The packing's score, as `boxpack_result_score` gives it; NaN unless it is valid, and for a caller's cost.
   */
  double score;
} boxpack_verify_report;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The version of the library that is running, as "MAJOR.MINOR.PATCH". Never NULL; static.
 */
const char *boxpack_version(void);

/**
 * The family of the MPI that the library was built for: "Open MPI", "MPICH" (with Intel MPI, MVAPICH
 * and Cray MPICH), "other", "any" in a build that takes the MPI which its host has loaded, or "none" in a build
 * without MPI. Never NULL; static. Makes no MPI call.
 */
const char *boxpack_mpi_name(void);

#if defined(BOXPACK_HAS_MPI)
/**
 * Seeks the packing of least `cost` on all ranks of `comm`, and stores the result in `*out`. The problem has the
 * objective `BOXPACK_OBJECTIVE_COST`, one listed container and any rules. The result's score is its cost, plus
 * the length of the problem's links if it has any.
 *
 * Collective. Every rank passes its own `cost` and `user`. Rank 0's problem and options count; the other ranks may
 * pass NULL for both. With more than one thread per rank, `cost` must be thread-safe. A layout at which it gives NaN
 * or infinity is passed over, and if it gives nothing else the error is `BOXPACK_ERROR_NOT_FINITE`. A non-zero return
 * gives `BOXPACK_ERROR_CALLBACK` and minus infinity `BOXPACK_ERROR_UNBOUNDED`, on all ranks. Unlike other calls,
 * one that fails during its search leaves the best result so far in `*out`, so free that after any return.
 */
int boxpack_arrange(MPI_Comm comm,
                    const struct boxpack_problem *problem,
                    boxpack_cost cost,
                    void *user,
                    const struct boxpack_options *options,
                    struct boxpack_result **out);
#endif

#if defined(BOXPACK_HAS_MPI)
/**
 * `boxpack_arrange` on a Fortran communicator handle. Collective.
 */
int boxpack_arrange_f(boxpack_fint comm,
                      const struct boxpack_problem *problem,
                      boxpack_cost cost,
                      void *user,
                      const struct boxpack_options *options,
                      struct boxpack_result **out);
#endif

/**
 * `boxpack_arrange` on the threads of this process alone. Not collective; makes no MPI call.
 */
int boxpack_arrange_local(const struct boxpack_problem *problem,
                          boxpack_cost cost,
                          void *user,
                          const struct boxpack_options *options,
                          struct boxpack_result **out);

#if defined(BOXPACK_HAS_MPI)
/**
 * `boxpack_arrange` for a `cost` that sees the turns and has `m` constraints, or none. Every result keeps them with no
 * tolerance, so leave some room between two that face each other. If no such layout is found, the status is
 * `BOXPACK_STATUS_NOT_FOUND`. Collective: every rank passes the same `m`.
 */
int boxpack_arrange_constrained(MPI_Comm comm,
                                const struct boxpack_problem *problem,
                                int m,
                                boxpack_constrained_cost cost,
                                void *user,
                                const struct boxpack_options *options,
                                struct boxpack_result **out);
#endif

#if defined(BOXPACK_HAS_MPI)
/**
 * `boxpack_arrange_constrained` on a Fortran communicator handle. Collective.
 */
int boxpack_arrange_constrained_f(boxpack_fint comm,
                                  const struct boxpack_problem *problem,
                                  int m,
                                  boxpack_constrained_cost cost,
                                  void *user,
                                  const struct boxpack_options *options,
                                  struct boxpack_result **out);
#endif

/**
 * `boxpack_arrange_constrained` on the threads of this process alone. Not collective; makes no MPI call.
 */
int boxpack_arrange_constrained_local(const struct boxpack_problem *problem,
                                      int m,
                                      boxpack_constrained_cost cost,
                                      void *user,
                                      const struct boxpack_options *options,
                                      struct boxpack_result **out);

/**
 * The message of the last call on this thread that failed: it names the argument, the index, the
 * value and the fix. Empty if none has failed. Never NULL; valid until the next failure on this thread.
 */
const char *boxpack_last_error(void);

/**
 * Sets `weights[count]`, each acting at its box's centre. Zero is allowed, but with balance not for all.
 */
int boxpack_problem_set_weights(struct boxpack_problem *problem, const double *weights);

/**
 * Sets `gaps[count]`: each box's gap to every wall.
 */
int boxpack_problem_set_wall_gaps(struct boxpack_problem *problem, const double *gaps);

/**
 * Sets `gaps[count * dim]`: each box's gap to both walls of each axis.
 */
int boxpack_problem_set_axis_wall_gaps(struct boxpack_problem *problem, const double *gaps);

/**
 * Sets `turns[count]`: for each box one of `BOXPACK_TURNS_*`.
 */
int boxpack_problem_set_turns(struct boxpack_problem *problem, const int *turns);

/**
 * Sets `vertical[count * dim]`: non-zero for each given edge that may stand along the last axis. The box may then
 * turn about that edge. This replaces a box's turns, unless all its entries are 0.
 */
int boxpack_problem_set_vertical(struct boxpack_problem *problem, const int *vertical);

/**
 * Sets `values[count]` for `BOXPACK_OBJECTIVE_VALUE`. At first a box's value is its volume.
 */
int boxpack_problem_set_values(struct boxpack_problem *problem, const double *values);

/**
 * Sets `loads[count]`: the most weight on each box, 0 if it is fragile, INFINITY for no limit. A limit needs support.
 */
int boxpack_problem_set_max_loads(struct boxpack_problem *problem, const double *loads);

/**
 * Sets `stops[count]`: the stop at which each box leaves. 1 is the first, and 0 exempts a box. No box of a later
 * stop is above a box, or between it and the door, which is the high wall of axis 0.
 */
int boxpack_problem_set_stops(struct boxpack_problem *problem, const int *stops);

/**
 * Sets `at[count * dim]`: where each box's low face must be, from the container's low corner. NAN leaves an axis
 * free. A box whose height is fixed needs no support, but weighs on the boxes that it touches below.
 * One that is fixed on every axis is never left out.
 */
int boxpack_problem_set_fixed(struct boxpack_problem *problem, const double *at);

/**
 * Fills `conditions` with the defaults, which set none: `boxpack_conditions_init(&c, sizeof c)`.
 * Not collective; makes no MPI call.
 */
int boxpack_conditions_init(struct boxpack_conditions *conditions, size_t size);

/**
 * Compares the subgradients of `calcfg` and of the constraints with differences, at a point near `x[n]` and within the
 * bounds, in 2 `n` to 4 `n` calls. `conditions` may be NULL. Not collective; makes no MPI call.
 *
 * Returns `BOXPACK_ERROR_ARGUMENT` if an entry is off by more than a thousandth, and the message names it.
 */
int boxpack_check_subgradient(int n,
                              const double *x,
                              boxpack_calcfg calcfg,
                              void *user,
                              const struct boxpack_conditions *conditions);

/**
 * Chooses what is to be best: one of `BOXPACK_OBJECTIVE_*`. All but the default need `boxpack_problem_add_container`.
 */
int boxpack_problem_set_objective(struct boxpack_problem *problem, int objective);

/**
 * Lists a type of container with the inner `sides[dim]`. There are `count` of them, or `BOXPACK_UNLIMITED`, and
 * each one that is used costs `cost`. The types are numbered from 0, in the order of these calls.
 */
int boxpack_problem_add_container(struct boxpack_problem *problem, const double *sides, int count, double cost);

/**
 * Sets the most weight in a `container`: a listed type's number, or `BOXPACK_FREE_CONTAINER`. INFINITY lifts it.
 */
int boxpack_problem_set_payload(struct boxpack_problem *problem, int container, double payload);

/**
 * Gives a `container`, as for `boxpack_problem_set_payload`, a zone that boxes treat as a wall. Its low corner is
 * `at[dim]` from the container's low corner, and it has `size[dim]`. It carries nothing; a fixed box does.
 */
int boxpack_problem_add_keep_out(struct boxpack_problem *problem, int container, const double *at, const double *size);

/**
 * Limits the free container's sides to between `min_sides[dim]` and `max_sides[dim]`. Equal limits fix a side.
 * 0 and INFINITY leave an end free, and a NULL array leaves that end free on every axis.
 */
int boxpack_problem_set_side_limits(struct boxpack_problem *problem, const double *min_sides, const double *max_sides);

/**
 * Makes a problem from a problem file, a table or a workbook, told apart by content. Show `boxpack_problem_notes` to
 * the user. `reading` is NULL, or a JSON object that settles what a table leaves open. Its keys are the command's
 * flags for reading, as in {"unit": "cm,kg", "columns": "count=Cartons"}. A JSON result is a problem too: each of its
 * loaded containers, such as a pallet, becomes a box.
 */
int boxpack_problem_read(const char *path, const char *reading, struct boxpack_problem **out);

/**
 * Like `boxpack_problem_read`, from the `text` of a problem file, a table or a result.
 */
int boxpack_problem_parse(const char *text, const char *reading, struct boxpack_problem **out);

/**
 * What the user should know of the problem and of how it was read. Each line starts with "note: " or "warning: ", and
 * ends with a line feed. Empty if there is nothing, and for NULL. Never NULL; valid until the problem is changed.
 */
const char *boxpack_problem_notes(const struct boxpack_problem *problem);

/**
 * Sets any keys of a problem file from a `json` object, as in {"support": 0.75, "balance": {"tolerance": [5, 5, null]}}.
 * Objects are merged, null removes a key, and a list replaces the earlier one. An object in place of the list of boxes
 * or containers changes entries by number, as in {"boxes": {"3": {"stop": 2}, "4-9": {"max_load": 0}}}.
 */
int boxpack_problem_apply(struct boxpack_problem *problem,
                          const char *json);

/**
 * Fixes the boxes that the JSON result at `path` has loaded, so that a changed order is packed round them. They are
 * known by their names and sizes. Call it last, once the problem has its containers. `loaded[containers]` gives, for
 * the result's first containers, how many boxes of each one's loading order are aboard; BOXPACK_MAX_BOXES is all of one.
 * NULL keeps every box. Each container that is begun becomes a type of its own.
 */
int boxpack_problem_keep(struct boxpack_problem *problem,
                         const char *path,
                         int containers,
                         const int *loaded);

/**
 * Writes a problem file, which is JSON.
 */
int boxpack_problem_write(const struct boxpack_problem *problem, const char *path);

/**
 * Stores the text of the problem file in `*out`, for `boxpack_text_free`.
 */
int boxpack_problem_json(const struct boxpack_problem *problem, char **out);

/**
 * Reads a result of `problem`, as JSON or CSV, and verifies it. An invalid packing can still be read and drawn: its
 * status is `BOXPACK_STATUS_NOT_FOUND`, and its message names the fault. A proof and a bound count only if the file has
 * this problem's fingerprint. No file tells why its run ended, so that is `BOXPACK_STOP_RUNNING`.
 */
int boxpack_result_read(const char *path, const struct boxpack_problem *problem, struct boxpack_result **out);

/**
 * Writes a result of `problem` to a .json or .csv file.
 */
int boxpack_result_write(const struct boxpack_result *result, const struct boxpack_problem *problem, const char *path);

/**
 * Stores the text of the result file, as JSON, in `*out`, for `boxpack_text_free`.
 */
int boxpack_result_json(const struct boxpack_result *result, const struct boxpack_problem *problem, char **out);

/**
 * Draws a 2D or 3D packing of `problem`: a picture to an .svg file, or a load plan to an .html file.
 * Fails with `BOXPACK_ERROR_NO_PACKING` if there is none.
 */
int boxpack_result_draw(const struct boxpack_result *result, const struct boxpack_problem *problem, const char *path);

/**
 * Frees the text of `boxpack_problem_json` or `boxpack_result_json`, which must be unchanged. NULL is allowed.
 */
void boxpack_text_free(char *text);

/**
 * Makes rank 0 keep the best result of a run in a .json or .csv file, or none with NULL. It is saved as it improves, in
 * at most 2% of the time, and at the end. A `path` that cannot be written fails the run at once. A later failure does
 * not end it, so write the final result yourself to be sure of it.
 */
int boxpack_options_set_checkpoint(struct boxpack_options *options, const char *path);

/**
 * Carries on from an `earlier` result of the same problem, such as a checkpoint. The run starts from its packing if that
 * is valid, makes other starts than it did, and adds its starts and seconds to its own.
 */
int boxpack_options_resume(struct boxpack_options *options,
                           const struct boxpack_result *earlier);

/**
 * Turns a multistart into basin hopping, or back with NULL. The master keeps several good local minima, and most
 * starts begin at one of them as `move` has changed it. The others begin as before, and renew minima that stall.
 * `move` runs on rank 0's calling thread, so it need not be thread-safe, and should be quick beside a start.
 */
int boxpack_options_set_move(struct boxpack_options *options, boxpack_move move, void *user);

/**
 * Sets a callback that sees each start which a multistart's report counts, or none with NULL. It runs on rank 0's
 * calling thread: in the order of the starts if their number is the only limit, otherwise as they end.
 */
int boxpack_options_set_observer(struct boxpack_options *options, boxpack_observer observer, void *user);

/**
 * Prepares a report: `boxpack_multistart_report_init(&report, sizeof report)`.
 */
int boxpack_multistart_report_init(struct boxpack_multistart_report *report, size_t size);

/**
 * Fills `starts` with the defaults: `boxpack_starts_init(&s, sizeof s)`.
 */
int boxpack_starts_init(struct boxpack_starts *starts, size_t size);

#if defined(BOXPACK_HAS_MPI)
/**
 * Minimises `calcfg` by runs of the r-algorithm from many starts on all ranks of `comm`, and writes the best
 * point to `x[n]` on every rank. Starts are uniform between `lower[n]` and `upper[n]`, which do not confine
 * the descent, or come from `generator`; the bounds or the generator may be NULL, and so may `report`.
 *
 * Collective. Every rank passes the same `n` and its own `x`, callbacks and `user`; rank 0's bounds and options
 * count. With more than one thread per rank, the callbacks must be thread-safe. NaN or infinity from `calcfg` ends
 * that start alone. A non-zero return gives `BOXPACK_ERROR_CALLBACK` and a function unbounded below
 * `BOXPACK_ERROR_UNBOUNDED`, on all ranks, with the best point so far in `x` and the report filled. If the run
 * ends before any value is known, `x` is unchanged and the report's `f` is INFINITY.
 */
int boxpack_multistart(MPI_Comm comm,
                       int n,
                       double *x,
                       const double *lower,
                       const double *upper,
                       boxpack_calcfg calcfg,
                       boxpack_generator generator,
                       void *user,
                       const struct boxpack_options *options,
                       struct boxpack_multistart_report *report);
#endif

#if defined(BOXPACK_HAS_MPI)
/**
 * `boxpack_multistart` on a Fortran communicator handle. Collective.
 */
int boxpack_multistart_f(boxpack_fint comm,
                         int n,
                         double *x,
                         const double *lower,
                         const double *upper,
                         boxpack_calcfg calcfg,
                         boxpack_generator generator,
                         void *user,
                         const struct boxpack_options *options,
                         struct boxpack_multistart_report *report);
#endif

/**
 * `boxpack_multistart` on the threads of this process alone. Not collective; makes no MPI call.
 */
int boxpack_multistart_local(int n,
                             double *x,
                             const double *lower,
                             const double *upper,
                             boxpack_calcfg calcfg,
                             boxpack_generator generator,
                             void *user,
                             const struct boxpack_options *options,
                             struct boxpack_multistart_report *report);

#if defined(BOXPACK_HAS_MPI)
/**
 * `boxpack_multistart` that can go on from a saved point and, with `conditions`, makes each start a run of
 * `boxpack_minimize_with`. Their limits hold for each start. `starts` and `conditions` may be NULL.
 *
 * Collective. Every rank passes the same conditions and its own generator; of the rest of `starts`, rank 0's counts.
 * Any feasible point beats every other. If no start ends at one, all ranks get `BOXPACK_ERROR_INFEASIBLE`, with the
 * point of least violation in `x` and the report filled.
 */
int boxpack_multistart_with(MPI_Comm comm,
                            int n,
                            double *x,
                            boxpack_calcfg calcfg,
                            void *user,
                            const struct boxpack_starts *starts,
                            const struct boxpack_conditions *conditions,
                            const struct boxpack_options *options,
                            struct boxpack_multistart_report *report);
#endif

#if defined(BOXPACK_HAS_MPI)
/**
 * `boxpack_multistart_with` on a Fortran communicator handle. Collective.
 */
int boxpack_multistart_with_f(boxpack_fint comm,
                              int n,
                              double *x,
                              boxpack_calcfg calcfg,
                              void *user,
                              const struct boxpack_starts *starts,
                              const struct boxpack_conditions *conditions,
                              const struct boxpack_options *options,
                              struct boxpack_multistart_report *report);
#endif

/**
 * `boxpack_multistart_with` on the threads of this process alone. Not collective; makes no MPI call.
 */
int boxpack_multistart_local_with(int n,
                                  double *x,
                                  boxpack_calcfg calcfg,
                                  void *user,
                                  const struct boxpack_starts *starts,
                                  const struct boxpack_conditions *conditions,
                                  const struct boxpack_options *options,
                                  struct boxpack_multistart_report *report);

/**
 * Makes options that hold the defaults.
 */
int boxpack_options_create(struct boxpack_options **out);

/**
 * Frees options. NULL is allowed.
 */
void boxpack_options_free(struct boxpack_options *options);

/**
 * Chooses the search: one of `BOXPACK_METHOD_*`.
 */
int boxpack_options_set_method(struct boxpack_options *options, int method);

/**
 * Sets the seed from which every start's random stream comes. Any value is allowed.
 */
int boxpack_options_set_seed(struct boxpack_options *options, int64_t seed);

/**
 * Limits the wall time, which holds within 5% + 50 ms. INFINITY lifts the limit.
 */
int boxpack_options_set_time_limit(struct boxpack_options *options, double seconds);

/**
 * Limits the number of starts, on all workers together. With no time limit, one seed then gives the
 * same bits on any number of ranks and threads (same build, same kind of CPU).
 */
int boxpack_options_set_max_starts(struct boxpack_options *options, int64_t starts);

/**
 * Ends the run once the score is as good as `target`, or a multistart's function is at or under it.
 * -INFINITY lifts it.
 */
int boxpack_options_set_target(struct boxpack_options *options, double target);

/**
 * Sets the threads per rank; 0 takes every core that the rank may use. With 1, no thread is started.
 * Only the calling thread calls MPI, so `MPI_THREAD_FUNNELED` is enough.
 */
int boxpack_options_set_threads(struct boxpack_options *options, int threads);

/**
 * Sets the penalties of `BOXPACK_METHOD_PAPER` for walls, pairs and balance, in volume per length. By default
 * they come from the data. With `p3` = 0 the descent ignores balance, but the result still keeps it.
 */
int boxpack_options_set_penalties(struct boxpack_options *options, double p1, double p2, double p3);

/**
 * Sets the r-algorithm's parameters for `BOXPACK_METHOD_PAPER` and for a multistart. NULL restores the
 * defaults: for the paper's method values from the data, for a multistart those of `boxpack_ralg`.
 */
int boxpack_options_set_ralg_params(struct boxpack_options *options, const struct boxpack_ralg_params *params);

/**
 * Unless `is_on` is 0, a call fails with `BOXPACK_ERROR_ARGUMENT` if it would ignore one of these options, such as a
 * move in `boxpack_solve` or a checkpoint in a multistart. By default it only warns in the log, so that one set of
 * options can serve several kinds of call.
 */
int boxpack_options_set_strict(struct boxpack_options *options, int is_on);

/**
 * Sets a packing to start from: `sides[dim]`, `centers[count * dim]`, and `sizes[count * dim]` as turned.
 * It must be valid for the problem it is used with, and the result is never worse. A `count` of 0 removes it.
 * The run makes other starts than the one that found the packing. If it has a number of starts, they depend on the
 * seed and that packing alone; `boxpack_options_resume` makes new ones even after a job that has gained nothing.
 */
int boxpack_options_set_start(struct boxpack_options *options,
                              int dim,
                              int count,
                              const double *sides,
                              const double *centers,
                              const double *sizes);

/**
 * `boxpack_options_set_start` for a packing in any number of `containers`. The arrays are those of
 * `boxpack_verify_in_containers`, but `sizes` must not be NULL.
 */
int boxpack_options_set_start_in_containers(struct boxpack_options *options,
                                            int dim,
                                            int count,
                                            int containers,
                                            const int *types,
                                            const double *sides,
                                            const int *container_of,
                                            const double *centers,
                                            const double *sizes);

/**
 * `boxpack_options_set_start_in_containers` with the `turns` of `boxpack_verify_in_containers_with`, or NULL.
 */
int boxpack_options_set_start_in_containers_with(struct boxpack_options *options,
                                                 int dim,
                                                 int count,
                                                 int containers,
                                                 const int *types,
                                                 const double *sides,
                                                 const int *container_of,
                                                 const double *centers,
                                                 const double *sizes,
                                                 const int *turns);

/**
 * Sets a callback for `boxpack_solve`, or none with NULL. It runs on rank 0's calling thread, after each
 * improvement and about ten times a second. The other workers wait for new starts while it runs.
 */
int boxpack_options_set_progress(struct boxpack_options *options, boxpack_progress progress, void *user);

/**
 * Unless `is_on` is 0, that callback is also called while the first packing is being made, which takes seconds among
 * many thousands of boxes. It can then end a run at once, but with no packing.
 */
int boxpack_options_set_early_progress(struct boxpack_options *options, int is_on);

/**
 * Sets a callback for `boxpack_multistart`, or none with NULL. It runs like that of `boxpack_options_set_progress`.
 */
int boxpack_options_set_multistart_progress(struct boxpack_options *options,
                                            boxpack_multistart_progress progress,
                                            void *user);

/**
 * Makes a problem of `count` boxes in `dim` dimensions from `sizes[count * dim]`, each from 1e-30 to 1e30.
 * At first it has no gaps, balance, turns or side limits, and a box's weight is its volume.
 */
int boxpack_problem_create(int dim, int count, const double *sizes, struct boxpack_problem **out);

/**
 * Frees a problem. NULL is allowed.
 */
void boxpack_problem_free(struct boxpack_problem *problem);

/**
 * The number of axes; 0 for NULL.
 */
int boxpack_problem_dim(const struct boxpack_problem *problem);

/**
 * The number of boxes; 0 for NULL.
 */
int boxpack_problem_count(const struct boxpack_problem *problem);

/**
 * Sets `tolerance[dim]`: how far the centre of gravity may lie from its target, at first the container's middle.
 * It holds in each container. INFINITY frees an axis.
 */
int boxpack_problem_set_balance(struct boxpack_problem *problem, const double *tolerance);

/**
 * Sets `target[dim]`: where the centre of gravity should be, from the container's middle. It counts on the axes
 * that have a tolerance.
 */
int boxpack_problem_set_balance_target(struct boxpack_problem *problem, const double *target);

/**
 * Sets the gap, in the maximum norm, between any two boxes that have no gap of their own.
 */
int boxpack_problem_set_gap(struct boxpack_problem *problem, double gap);

/**
 * Like `boxpack_problem_set_gap`, with a length for each axis: `gaps[dim]`.
 */
int boxpack_problem_set_axis_gaps(struct boxpack_problem *problem, const double *gaps);

/**
 * Gives boxes `i` and `j`, counted from 0, a gap of their own, wider or narrower than the common one.
 */
int boxpack_problem_set_pair_gap(struct boxpack_problem *problem, int i, int j, double gap);

/**
 * Gives every pair a gap of its own from the paper's symmetric matrix `gaps[count * count]`, in place of
 * all gaps set before. The diagonal is not read.
 */
int boxpack_problem_set_gap_matrix(struct boxpack_problem *problem, const double *gaps);

/**
 * Connects boxes `i` and `j`, counted from 0, for `BOXPACK_OBJECTIVE_LINKS`. The link costs `weight` times the
 * L1 distance of their centres.
 */
int boxpack_problem_add_link(struct boxpack_problem *problem, int i, int j, double weight);

/**
 * Makes every box stand on the floor, which is the low wall of the last axis, or rest on other boxes with this
 * `share` of its base: from 0.5 to 1. With 0, as at first, boxes may float.
 */
int boxpack_problem_set_support(struct boxpack_problem *problem, double share);

/**
 * Fills `params` with the defaults: `boxpack_ralg_params_init(&p, sizeof p)`.
 * Not collective; makes no MPI call.
 */
int boxpack_ralg_params_init(struct boxpack_ralg_params *params, size_t size);

/**
 * Fills `params` with those that `boxpack_minimize` takes from the start `x[n]` when it is given none, so that a
 * change of one leaves the others as they were. Not collective; makes no MPI call.
 */
int boxpack_minimize_params_init(struct boxpack_ralg_params *params, size_t size, int n, const double *x);

/**
 * Readies `report` for a run: `boxpack_ralg_report_init(&r, sizeof r)`.
 * Not collective; makes no MPI call.
 */
int boxpack_ralg_report_init(struct boxpack_ralg_report *report, size_t size);

/**
 * Minimises a function of `n` variables, smooth or not, by Shor's r-algorithm in the `ralgb5` form.
 * Not collective; makes no MPI call.
 *
 * `x` holds a finite start point, and receives the best point seen. `user` is passed on to `calcfg`,
 * which runs on the calling thread. `params` may be NULL for the defaults, and `report` may be NULL.
 *
 * Returns `BOXPACK_OK` for `istop` 2 to 6 and 9 (a stop by a callback is no error),
 * `BOXPACK_ERROR_NOT_FINITE` for 7 and `BOXPACK_ERROR_UNBOUNDED` for 8. In all of these `x` holds the
 * best point and `report` is filled. After any other error both are unchanged.
 */
int boxpack_ralg(int n,
                 double *x,
                 boxpack_calcfg calcfg,
                 void *user,
                 const struct boxpack_ralg_params *params,
                 struct boxpack_ralg_report *report);

/**
 * `boxpack_ralg` in a form that needs no tuning, with the same arguments and results. Not collective; makes no MPI
 * call.
 *
 * It scales its first step, adapts its steps, steps back from NaN and infinity anywhere but at the start, and
 * restarts from the best point until that gains nothing. Only then, and if no step along an axis is lower, does it
 * report `istop` 2 or 3. It returns `BOXPACK_OK` for `istop` 13 too, so read the report's `success`.
 *
 * Pass NULL `params`, or change those of `boxpack_minimize_params_init`. `h0` is the first step, `q1` is taken if it
 * is under 1, `maxitn` counts all restarts together, and `epsx` is also the relative accuracy of the value.
 */
int boxpack_minimize(int n,
                     double *x,
                     boxpack_calcfg calcfg,
                     void *user,
                     const struct boxpack_ralg_params *params,
                     struct boxpack_ralg_report *report);

/**
 * `boxpack_minimize` under `conditions`, which may be NULL: bounds, constraints, limits and differences. `user` is
 * passed to the constraints too. The start need not keep them. Not collective; makes no MPI call.
 *
 * Returns `BOXPACK_ERROR_INFEASIBLE` for `istop` 12, with the point of least violation in `x` and `report` filled.
 * A run that a limit or a callback ends gives its best feasible point, or else the one of least violation.
 */
int boxpack_minimize_with(int n,
                          double *x,
                          boxpack_calcfg calcfg,
                          void *user,
                          const struct boxpack_conditions *conditions,
                          const struct boxpack_ralg_params *params,
                          struct boxpack_ralg_report *report);

/**
 * Frees a result. NULL is allowed.
 */
void boxpack_result_free(struct boxpack_result *result);

/**
 * The number of axes; 0 for NULL.
 */
int boxpack_result_dim(const struct boxpack_result *result);

/**
 * The number of boxes; 0 for NULL.
 */
int boxpack_result_count(const struct boxpack_result *result);

/**
 * One of `BOXPACK_STATUS_*`; `BOXPACK_STATUS_NOT_FOUND` for NULL.
 */
int boxpack_result_status(const struct boxpack_result *result);

/**
 * Why the run ended: one of `BOXPACK_STOP_*`; `BOXPACK_STOP_RUNNING` for NULL.
 */
int boxpack_result_stop_reason(const struct boxpack_result *result);

/**
 * Why there is no packing, with the box or the volume that rules it out where one does.
 * Empty if there is a packing, and for NULL. Never NULL; valid as long as the result.
 */
const char *boxpack_result_message(const struct boxpack_result *result);

/**
 * What the objective measures: the volume, the value loaded, the containers' cost, the clearance or the weighted
 * length of the links. NaN if there is no packing, and for NULL.
 */
double boxpack_result_score(const struct boxpack_result *result);

/**
 * A score that no packing betters: the packing's own if optimal. NaN if none is known or no packing exists, and
 * for NULL.
 */
double boxpack_result_bound(const struct boxpack_result *result);

/**
 * The volume of the containers together; INFINITY if there is no packing, NaN for NULL.
 */
double boxpack_result_volume(const struct boxpack_result *result);

/**
 * A volume that no packing is under: the packing's own if optimal, INFINITY if infeasible, NaN for NULL.
 * For any objective but `BOXPACK_OBJECTIVE_VOLUME`, see `boxpack_result_bound`.
 */
double boxpack_result_lower_bound(const struct boxpack_result *result);

/**
 * The starts that ran to their end, on all workers together; 0 for NULL.
 */
int64_t boxpack_result_starts(const struct boxpack_result *result);

/**
 * The wall time of the run; NaN for NULL.
 */
double boxpack_result_seconds(const struct boxpack_result *result);

/**
 * When the packing was found, or the whole time if none was; NaN for NULL.
 */
double boxpack_result_seconds_to_best(const struct boxpack_result *result);

/**
 * The version of boxpack that made the result. Empty for NULL, and if it was read from a file that does not say how it
 * was made; the next four then know nothing either. Never NULL; valid as long as the result.
 */
const char *boxpack_result_version(const struct boxpack_result *result);

/**
 * The search that made it: one of `BOXPACK_METHOD_*`; -1 if that is not known.
 */
int boxpack_result_method(const struct boxpack_result *result);

/**
 * The seed that its run was given; 0 if that is not known.
 */
int64_t boxpack_result_seed(const struct boxpack_result *result);

/**
 * The ranks of its run; 0 if that is not known.
 */
int boxpack_result_ranks(const struct boxpack_result *result);

/**
 * The threads of its rank 0; 0 if that is not known.
 */
int boxpack_result_threads(const struct boxpack_result *result);

/**
 * The number of containers in use, none of which is empty. 0 if there is no packing, and for NULL.
 */
int boxpack_result_container_count(const struct boxpack_result *result);

/**
 * Writes, for the `n` containers of `boxpack_result_container_count`, their `types[n]` (0 for a free container),
 * their `sides[n * dim]`, and their `centers_of_gravity[n * dim]`, each from its own middle. Any of the three may be
 * NULL. Fails with `BOXPACK_ERROR_NO_PACKING` if there is no packing.
 */
int boxpack_result_containers(const struct boxpack_result *result,
                              int *types,
                              double *sides,
                              double *centers_of_gravity);

/**
 * Writes `container_of[count]`: for each box, the place of its container in `boxpack_result_containers`, or
 * `BOXPACK_LEFT_OUT`. Fails with `BOXPACK_ERROR_NO_PACKING` if there is no packing.
 */
int boxpack_result_container_of(const struct boxpack_result *result, int *container_of);

/**
 * Writes `steps[count]`: each box's place, from 0, in its container's loading order. A box comes after those it
 * rests on or would wall in; later stops come first, and a kind's boxes together. The step is -1 for a box that is left
 * out, and for every box of a problem without support. Fails with `BOXPACK_ERROR_NO_PACKING` if there is no packing.
 */
int boxpack_result_steps(const struct boxpack_result *result, int *steps);

/**
 * Writes how each box stands, given the `problem` that was solved. `support[count]` is the share of its base that
 * rests on other boxes: 1 on the floor and at a fixed height, 0 if it floats or is left out. `loads[count]` is the
 * weight on it. Either may be NULL. Fails with `BOXPACK_ERROR_NO_PACKING` if there is no packing.
 */
int boxpack_result_bearings(const struct boxpack_result *result,
                            const struct boxpack_problem *problem,
                            double *support,
                            double *loads);

/**
 * Writes what a load planner checks, for the `n` containers of `boxpack_result_container_count`, given the `problem`
 * that was solved. `loading_lengths[n]` run from the back wall to the cargo's face. `heaviest_metres[n]` is the most
 * weight on a metre of floor, NaN without a unit. `reaches[n]` is the longest reach, NaN without support.
 * `free_sizes[n * dim]` is the largest free space under the roof. `axle_loads[n * 2]` is the most that each axle
 * carries on the journey, from the back wall, NaN without axles. Any may be NULL. Fails with
 * `BOXPACK_ERROR_NO_PACKING` if there is no packing.
 */
int boxpack_result_survey(const struct boxpack_result *result,
                          const struct boxpack_problem *problem,
                          double *loading_lengths,
                          double *heaviest_metres,
                          double *reaches,
                          double *free_sizes,
                          double *axle_loads);

/**
 * Writes the container's `sides[dim]`. Fails with `BOXPACK_ERROR_NO_PACKING` if there is no packing, and with
 * `BOXPACK_ERROR_ARGUMENT` unless it has exactly one container: see `boxpack_result_containers`.
 */
int boxpack_result_sides(const struct boxpack_result *result, double *sides);

/**
 * Writes the boxes' `centers[count * dim]`, in input order, each from the middle of its own container.
 * That of a box that is left out is 0. Fails with `BOXPACK_ERROR_NO_PACKING` if there is none.
 */
int boxpack_result_centers(const struct boxpack_result *result, double *centers);

/**
 * Writes the boxes' `sizes[count * dim]` as turned. Fails with `BOXPACK_ERROR_NO_PACKING` if there is none.
 */
int boxpack_result_sizes(const struct boxpack_result *result, double *sizes);

/**
 * Writes the boxes' `turns[count * dim]`: for each axis, the given edge that lies along it, counted from 1 and negative
 * if it is reversed. Each is a rotation, never a mirror image. That of a box that is left out is 1, 2, 3 and so on.
 * Fails with `BOXPACK_ERROR_NO_PACKING` if there is no packing.
 */
int boxpack_result_turns(const struct boxpack_result *result, int *turns);

/**
 * Writes the centre of gravity to `center[dim]`; the origin if the boxes weigh nothing.
 * Fails as `boxpack_result_sides` does.
 */
int boxpack_result_center_of_gravity(const struct boxpack_result *result, double *center);

/**
 * Sets a callback that sees each start which `boxpack_solve` or `boxpack_arrange` counts, or none with NULL. It runs on
 * rank 0's calling thread: in the order of the starts if their number is the only limit, otherwise as they end.
 * A multistart refuses options that hold one.
 */
int boxpack_options_set_packing_observer(struct boxpack_options *options,
                                         boxpack_packing_observer observer,
                                         void *user);

#if defined(BOXPACK_HAS_MPI)
/**
 * Packs the problem on all ranks of `comm`, any intracommunicator, and stores the result in `*out`.
 *
 * Collective. Rank 0's problem and options count; the other ranks may pass NULL for both. Every rank gets
 * the same code, message and result, and frees its own result. Finding no packing is a status, not an error.
 */
int boxpack_solve(MPI_Comm comm,
                  const struct boxpack_problem *problem,
                  const struct boxpack_options *options,
                  struct boxpack_result **out);
#endif

#if defined(BOXPACK_HAS_MPI)
/**
 * `boxpack_solve` on a Fortran communicator handle. Collective.
 */
int boxpack_solve_f(boxpack_fint comm,
                    const struct boxpack_problem *problem,
                    const struct boxpack_options *options,
                    struct boxpack_result **out);
#endif

/**
 * `boxpack_solve` on the threads of this process alone. Not collective; makes no MPI call.
 */
int boxpack_solve_local(const struct boxpack_problem *problem,
                        const struct boxpack_options *options,
                        struct boxpack_result **out);

/**
 * Prepares a report: `boxpack_verify_report_init(&report, sizeof report)`.
 */
int boxpack_verify_report_init(struct boxpack_verify_report *report, size_t size);

/**
 * Measures any packing in one container against `problem`: `sides[dim]`, `centers[count * dim]` from its middle,
 * and `sizes[count * dim]` as turned, or NULL if no box is. An invalid packing is no error: see `report->valid`.
 */
int boxpack_verify(const struct boxpack_problem *problem,
                   const double *sides,
                   const double *centers,
                   const double *sizes,
                   struct boxpack_verify_report *report);

/**
 * `boxpack_verify` for a packing in any number of `containers`, with arrays as a result's readers write them:
 * `types[containers]`, `sides[containers * dim]`, `container_of[count]`, `centers[count * dim]`, `sizes[count * dim]`
 * or NULL, and `steps[count]`. Steps that are NULL or all -1 are not checked. With no container, `types` and `sides`
 * may be NULL.
 */
int boxpack_verify_in_containers(const struct boxpack_problem *problem,
                                 int containers,
                                 const int *types,
                                 const double *sides,
                                 const int *container_of,
                                 const double *centers,
                                 const double *sizes,
                                 const int *steps,
                                 struct boxpack_verify_report *report);

/**
 * `boxpack_verify_in_containers` with the `turns[count * dim]` of `boxpack_result_turns`, which tell where a box's
 * `center_of_mass` lies. With NULL, as in the other calls, each box has the simplest turn that gives its size.
 */
int boxpack_verify_in_containers_with(const struct boxpack_problem *problem,
                                      int containers,
                                      const int *types,
                                      const double *sides,
                                      const int *container_of,
                                      const double *centers,
                                      const double *sizes,
                                      const int *turns,
                                      const int *steps,
                                      struct boxpack_verify_report *report);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* BOXPACK_H */
