// Time per iteration of boxpack_ralg and of the five-pass yardstick, and the bandwidth of the pass.
// The contenders take turns, and each keeps its best round.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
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

// Seconds to read n * n numbers once, to and fro as the pass does, with next to no arithmetic.
// With two `threads` each reads its own half, and it is wall time.
static double time_stream(int n, int sweeps, int threads = 0) {
  // As wide as a register; a wider one would be kept in memory.
  using Lanes = double __attribute__((vector_size(__BIGGEST_ALIGNMENT__)));
  struct alignas(64) Chunk {
    Lanes lanes[8];
  };
  const std::vector<Chunk> chunks(sizeof(double) * n * n / sizeof(Chunk) + 1);
  auto read = [&](const Chunk *first, const Chunk *last) {
    for (int sweep = 0; sweep < sweeps; sweep++) {
      Lanes sums[8] = {};
      for (long k = 0; k < last - first; k++)
        for (int i = 0; i < 8; i++) sums[i] += (sweep % 2 ? last[-1 - k] : first[k]).lanes[i];
      const Lanes sum = sums[0] + sums[1] + sums[2] + sums[3] + sums[4] + sums[5] + sums[6] + sums[7];
      asm volatile("" : : "m"(sum), "r"(first) : "memory");
    }
  };
  const auto seconds = threads ? wall_seconds : thread_seconds;
  const Chunk *first = chunks.data(), *last = first + chunks.size(), *middle = first + chunks.size() / 2;
  const double began = seconds();
  if (threads == 2) {
    std::thread other(read, first, middle);
    read(middle, last), other.join();
  } else {
    read(first, last);
  }
  return (seconds() - began) / sweeps * sizeof(double) * n * n / (sizeof(Chunk) * chunks.size());
}

static void compare_threads(int n) {
  double ours[2] = {INFINITY, INFINITY}, stream[2] = {INFINITY, INFINITY}, f[2];
  for (int round = 0; round < 3; round++) {
    for (int k = 0; k < 2; k++) {
      ours[k] = std::min(ours[k], time_iteration(boxpack_ralg, n, 400, 1, &f[k], k + 1));
      stream[k] = std::min(stream[k], time_stream(n, 100, k + 1));
    }
  }
  for (int k = 0; k < 2; k++) {
    std::printf("n = %d, %d thread(s): %.0f us (%.2fx), %.1f GB/s; stream %.1f GB/s (%.2fx); value %.17g\n", n, k + 1,
                1e6 * ours[k], ours[0] / ours[k], 8e-9 * n * n / ours[k], 8e-9 * n * n / stream[k],
                stream[0] / stream[k], f[k]);
  }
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
  const double gigabytes = 8e-9 * n * n;
  std::printf(" %8.1f %8.1f %5.0f%% %10.4g %10.4g\n", gigabytes / ours, gigabytes / stream, 100 * stream / ours,
              our_f, their_f);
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
  std::puts("      microseconds per iteration                       GB/s of matrix read      value reached");
  std::printf("%5s %10s %10s %7s %10s %7s %8s %8s %6s %10s %10s\n", "n", "boxpack", "plain", "ratio", "OpenBLAS",
              "ratio", "boxpack", "stream", "share", "boxpack", "yardstick");
  for (int n : sizes) compare(n);
  for (int n : sizes)
    if (n >= 1500) compare_threads(n);
}
