// Time per iteration of boxpack_ralg and of the five-pass yardstick, the bandwidth of the pass, what threads gain,
// and how well a time limit holds. The contenders take turns, and each keeps its best round.
#include <sys/mman.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <thread>
#include <vector>

#include "five_pass.hpp"
#include "timing.hpp"

#ifdef HAVE_BLAS
#include <cblas.h>
#endif

// Sum of w_i |x_i - 1|: nonsmooth, and cheap enough that the time is the method's own.
static int weighted_distance(int n, const double *x, double *f, double *g, void *user) {
  const double *weights = static_cast<const double *>(user);
  double sum = 0;
  for (int i = 0; i < n; i++) g[i] = std::copysign(weights[i], x[i] - 1);
  for (int i = 0; i < n; i++) sum += g[i] * (x[i] - 1);
  *f = sum;
  return 0;
}

// Seconds per iteration of whole runs, allocation included. With `threads` they are wall time.
static double time_iteration(Minimizer *minimize, int n, int iterations, int runs, double *f, int threads = 0) {
  std::vector<double> weights(n), x(n);
  for (int i = 0; i < n; i++) weights[i] = std::pow(100.0, double(i) / n);
  boxpack_ralg_params params;
  boxpack_ralg_report report;
  boxpack_ralg_params_init(&params, sizeof params);
  boxpack_ralg_report_init(&report, sizeof report);
  params.maxitn = iterations, params.epsx = 0, params.threads = std::max(threads, 1);
  const auto seconds = threads ? wall_seconds : thread_seconds;
  long made = 0;
  const double began = seconds();
  for (int run = 0; run < runs; run++, made += report.itn) {
    for (int i = 0; i < n; i++) x[i] = 3 * std::sin(i);
    if (minimize(n, x.data(), weighted_distance, weights.data(), &params, &report) != BOXPACK_OK) {
      std::fprintf(stderr, "%s\n", boxpack_last_error());
      std::exit(1);
    }
  }
  *f = report.f;
  return (seconds() - began) / made;
}

// Seconds to add 1 to n * n / 2 numbers, to and fro as the pass does: the least traffic that a triangle needs.
// With two `threads` each has its own half, and it is wall time.
static double time_stream(int n, int sweeps, int threads = 0) {
  using Lanes = double __attribute__((vector_size(__BIGGEST_ALIGNMENT__)));
  const size_t huge_page = 2 << 20, count = sizeof(double) * n * n / 2 / sizeof(Lanes);
  const size_t bytes = (count * sizeof(Lanes) / huge_page + 1) * huge_page;
  const std::unique_ptr<void, void (*)(void *)> memory(std::aligned_alloc(huge_page, bytes), std::free);
  if (!memory) std::perror("ralg"), std::exit(1);
#ifdef MADV_HUGEPAGE
  madvise(memory.get(), bytes, MADV_HUGEPAGE);
#endif
  Lanes *const first = static_cast<Lanes *>(memory.get()), *const middle = first + count / 2, *const last = first + count;
  std::fill(first, last, Lanes{});
  const auto add = [=](Lanes *from, Lanes *to) {
    for (int sweep = 0; sweep < sweeps; sweep++) {
      if (sweep % 2) {
#pragma GCC unroll 8
        for (Lanes *at = to; at != from;) *--at += 1;
      } else {
#pragma GCC unroll 8
        for (Lanes *at = from; at != to;) *at++ += 1;
      }
      asm volatile("" : : "r"(from) : "memory");
    }
  };
  const auto seconds = threads ? wall_seconds : thread_seconds;
  const double began = seconds();
  if (threads == 2) {
    std::thread other(add, first, middle);
    add(middle, last), other.join();
  } else {
    add(first, last);
  }
  return (seconds() - began) / sweeps;
}

// The runs take seconds, since a scheduler may leave two threads on one core for a while.
static void compare_threads(int n) {
  const int iterations = std::max(1, int(1.2e10 / n / n));
  double ours[2] = {INFINITY, INFINITY}, stream[2] = {INFINITY, INFINITY}, f[2];
  for (int round = 0; round < 2; round++) {
    for (int k = 0; k < 2; k++) {
      ours[k] = std::min(ours[k], time_iteration(boxpack_ralg, n, iterations, 1, &f[k], k + 1));
      stream[k] = std::min(stream[k], time_stream(n, iterations, k + 1));
    }
  }
  for (int k = 0; k < 2; k++) {
    std::printf("n = %d, %d thread(s): %.0f us (%.2fx); bare loop %.0f us (%.2fx), %.1f GB/s; value %.17g\n", n, k + 1,
                1e6 * ours[k], ours[0] / ours[k], 1e6 * stream[k], stream[0] / stream[k], 8e-9 * n * n / stream[k],
                f[k]);
  }
}

// How long a multistart in the most variables takes under a time limit, the freeing of its matrices included.
static void check_time_limit(double limit, int threads) {
  const int n = BOXPACK_MAX_VARIABLES;
  std::vector<double> weights(n, 1), x(n), lower(n, -3), upper(n, 3);
  boxpack_options *options;
  boxpack_multistart_report report;
  boxpack_multistart_report_init(&report, sizeof report);
  boxpack_options_create(&options);
  boxpack_options_set_time_limit(options, limit);
  boxpack_options_set_threads(options, threads);
  const double began = wall_seconds();
  if (boxpack_multistart_local(n, x.data(), lower.data(), upper.data(), weighted_distance, nullptr, weights.data(),
                               options, &report) != BOXPACK_OK) {
    std::fprintf(stderr, "%s\n", boxpack_last_error());
    std::exit(1);
  }
  std::printf("n = %d, %d thread(s): a limit of %g s took %.3f s; value %g after %d iterations\n", n, threads, limit,
              wall_seconds() - began, report.f, report.itn);
  boxpack_options_free(options);
}

static void compare(int n) {
  const int iterations = std::min(20 * n, 400);
  const int runs = std::max(1, int(2e7 / (double(n) * n * iterations)));
  const int rounds = n > 1000 ? 1 : n > 300 ? 5 : 15;
  double ours = INFINITY, plain = INFINITY, blas = INFINITY, stream = INFINITY, our_f = 0, their_f = 0;
  for (int round = 0; round < rounds; round++) {
    ours = std::min(ours, time_iteration(boxpack_ralg, n, iterations, runs, &our_f));
    stream = std::min(stream, time_stream(n, iterations * runs));
    plain = std::min(plain, time_iteration(five_pass_plain, n, iterations, runs, &their_f));
#ifdef HAVE_BLAS
    blas = std::min(blas, time_iteration(five_pass_blas, n, iterations, runs, &their_f));
#endif
  }
  std::printf("%5d %10.3f %10.3f %6.1fx", n, 1e6 * ours, 1e6 * plain, plain / ours);
  if (std::isfinite(blas)) std::printf(" %10.3f %6.1fx", 1e6 * blas, blas / ours);
  else std::printf(" %10s %7s", "-", "-");
  std::printf(" %10.3f %5.0f%% %10.4g %10.4g\n", 1e6 * stream, 100 * stream / ours, our_f, their_f);
  std::fflush(stdout);
}

int main(int argc, char **argv) {
  std::vector<int> sizes = {33, 100, 300, 1000};
  if (argc > 1) sizes.clear();
  for (int i = 1; i < argc; i++) sizes.push_back(std::atoi(argv[i]));
  if (*std::min_element(sizes.begin(), sizes.end()) < 1) return std::fputs("usage: ralg [VARIABLES...]\n", stderr), 2;
#ifdef HAVE_BLAS
  std::printf("OpenBLAS runs its kernels for %s\n", openblas_get_corename());
#endif
  std::printf("%-71s%s\n", "      microseconds per iteration", "value reached");
  std::printf("%5s %10s %10s %7s %10s %7s %10s %6s %10s %10s\n", "n", "boxpack", "plain", "ratio", "OpenBLAS", "ratio",
              "bare loop", "share", "boxpack", "yardstick");
  for (int n : sizes) compare(n);
  for (int n : sizes)
    if (n >= 1000) compare_threads(n);
  for (double limit : {0.02, 0.2})
    for (int threads : {1, 2}) check_time_limit(limit, threads);
}
