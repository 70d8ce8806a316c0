// Time per iteration of boxpack_ralg and of the five-pass yardstick, and the bandwidth of the pass.
// The contenders take turns, and each keeps its best round.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <vector>

#include "five_pass.hpp"
#include "timing.hpp"

// Sum of w_i |x_i - 1|: nonsmooth, and cheap enough that the time is the method's own.
static int weighted_distance(int n, const double *x, double *f, double *g, void *user) {
  const double *weights = static_cast<const double *>(user);
  double sum = 0;
  for (int i = 0; i < n; i++) g[i] = std::copysign(weights[i], x[i] - 1);
  for (int i = 0; i < n; i++) sum += g[i] * (x[i] - 1);
  *f = sum;
  return 0;
}

// Seconds per iteration of whole runs, allocation included.
static double time_iteration(Minimizer *minimize, int n, int iterations, int runs, double *f) {
  std::vector<double> weights(n), x(n);
  for (int i = 0; i < n; i++) weights[i] = std::pow(100.0, double(i) / n);
  boxpack_ralg_params params;
  boxpack_ralg_report report;
  boxpack_ralg_params_init(&params, sizeof params);
  boxpack_ralg_report_init(&report, sizeof report);
  params.maxitn = iterations, params.epsx = 0;
  long made = 0;
  const double began = thread_seconds();
  for (int run = 0; run < runs; run++, made += report.itn) {
    for (int i = 0; i < n; i++) x[i] = 3 * std::sin(i);
    if (minimize(n, x.data(), weighted_distance, weights.data(), &params, &report) != BOXPACK_OK) {
      std::fprintf(stderr, "%s\n", boxpack_last_error());
      std::exit(1);
    }
  }
  *f = report.f;
  return (thread_seconds() - began) / made;
}

// Seconds to read and write n * n numbers once, to and fro as the pass does, with next to no arithmetic.
static double time_stream(int n, int sweeps) {
  using Line = double __attribute__((vector_size(64)));
  struct alignas(64) Chunk {
    Line lines[8];
  };
  std::vector<Chunk> chunks((size_t(n) * n + 63) / 64);
  auto touch = [](Chunk &chunk) {
    for (Line &line : chunk.lines) line += 1;
  };
  const double began = thread_seconds();
  for (int sweep = 0; sweep < sweeps; sweep++) {
    if (sweep % 2) std::for_each(chunks.rbegin(), chunks.rend(), touch);
    else std::for_each(chunks.begin(), chunks.end(), touch);
    asm volatile("" : : "r"(chunks.data()) : "memory");
  }
  return (thread_seconds() - began) / sweeps * n * n / (64.0 * chunks.size());
}

static void compare(int n) {
  const int iterations = n > 1000 ? 100 : std::min(20 * n, 400);
  const int runs = std::max(1, int(2e7 / (double(n) * n * iterations)));
  const int rounds = n > 1000 ? 2 : n > 300 ? 5 : 15;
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
  const double gigabytes = 16e-9 * n * n;
  std::printf(" %8.1f %8.1f %5.0f%% %10.4g %10.4g\n", gigabytes / ours, gigabytes / stream, 100 * stream / ours,
              our_f, their_f);
  std::fflush(stdout);
}

int main(int argc, char **argv) {
  std::vector<int> sizes = {33, 100, 300, 1000};
  if (argc > 1) sizes.clear();
  for (int i = 1; i < argc; i++) sizes.push_back(std::atoi(argv[i]));
  if (*std::min_element(sizes.begin(), sizes.end()) < 1) return std::fputs("usage: ralg [VARIABLES...]\n", stderr), 2;
  std::puts("      microseconds per iteration                       GB/s, read + write       value reached");
  std::printf("%5s %10s %10s %7s %10s %7s %8s %8s %6s %10s %10s\n", "n", "boxpack", "plain", "ratio", "OpenBLAS",
              "ratio", "boxpack", "stream", "share", "boxpack", "yardstick");
  for (int n : sizes) compare(n);
}
