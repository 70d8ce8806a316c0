// The method PAPER beside ./paper_method, on one core and on the same random balanced boxes.
// The two take turns. Each keeps the rate of its best round; volumes are means over the rounds' seeds.
#include <boxpack.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <random>
#include <string>
#include <vector>

#include "timing.hpp"

constexpr int DIM = 3, ROUNDS = 10;
constexpr double TOLERANCE = 1e-6;

struct Instance {
  int count;
  std::vector<double> sizes, weights;
};

struct Run {
  double volume, seconds;
  long starts;
};

[[noreturn]] static void fail(const char *message) {
  std::fprintf(stderr, "%s\n", message);
  std::exit(1);
}

static void check(int code) {
  if (code != BOXPACK_OK) fail(boxpack_last_error());
}

// Edges from 10 to 50 and weights from 1 to 50.
static Instance random_instance(int count) {
  std::mt19937 random(count);
  Instance instance{count, {}, {}};
  for (int i = 0; i < count * DIM; i++) instance.sizes.push_back(10 + random() % 41);
  for (int i = 0; i < count; i++) instance.weights.push_back(1 + random() % 50);
  return instance;
}

static void write_for_yardstick(const Instance &instance, const char *path) {
  std::ofstream file(path);
  file << DIM << ' ' << instance.count << '\n';
  for (int i = 0; i < instance.count; i++) {
    for (int k = 0; k < DIM; k++) file << instance.sizes[i * DIM + k] << ' ';
    file << instance.weights[i] << " 0\n";
  }
  for (int pair = 0; pair < instance.count * instance.count; pair++) file << "0 ";
  for (int k = 0; k < DIM; k++) file << TOLERANCE << ' ';
}

static double children_seconds() {
  rusage usage;
  getrusage(RUSAGE_CHILDREN, &usage);
  return usage.ru_utime.tv_sec + usage.ru_stime.tv_sec + 1e-6 * (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

static Run run_yardstick(const Instance &instance, int seed, double seconds) {
  write_for_yardstick(instance, "paper_input.txt");
  const std::string command =
      "./paper_method " + std::to_string(seconds) + ' ' + std::to_string(seed) + " < paper_input.txt";
  const double began = children_seconds();
  Run run{};
  FILE *output = popen(command.c_str(), "r");
  if (!output || std::fscanf(output, "%lf %*f %ld", &run.volume, &run.starts) != 2 || pclose(output) != 0)
    fail("./paper_method failed; run this through benches/paper.sh");
  run.seconds = children_seconds() - began;
  return run;
}

// Makes `starts` starts, or with none given runs for `seconds`.
static Run run_boxpack(const Instance &instance, int seed, double seconds, long starts) {
  boxpack_problem *problem;
  boxpack_options *options;
  boxpack_result *result;
  const std::vector<double> tolerance(DIM, TOLERANCE);
  check(boxpack_problem_create(DIM, instance.count, instance.sizes.data(), &problem));
  check(boxpack_problem_set_weights(problem, instance.weights.data()));
  check(boxpack_problem_set_balance(problem, tolerance.data()));
  check(boxpack_options_create(&options));
  check(boxpack_options_set_method(options, BOXPACK_METHOD_PAPER));
  check(boxpack_options_set_seed(options, seed));
  check(starts ? boxpack_options_set_max_starts(options, starts) : boxpack_options_set_time_limit(options, seconds));
  const double began = thread_seconds();
  check(boxpack_solve_local(problem, options, &result));
  const Run run{boxpack_result_volume(result), thread_seconds() - began, long(boxpack_result_starts(result))};
  boxpack_result_free(result);
  boxpack_options_free(options);
  boxpack_problem_free(problem);
  return run;
}

static void compare(int count, double seconds) {
  const Instance instance = random_instance(count);
  double our_rate = 0, their_rate = 0, their_volume = 0, at_same_starts = 0, in_same_time = 0;
  for (int seed = 1; seed <= ROUNDS; seed++) {
    const Run theirs = run_yardstick(instance, seed, seconds), ours = run_boxpack(instance, seed, seconds, 0);
    their_rate = std::max(their_rate, theirs.starts / theirs.seconds);
    our_rate = std::max(our_rate, ours.starts / ours.seconds);
    their_volume += theirs.volume / ROUNDS;
    in_same_time += ours.volume / ROUNDS;
    at_same_starts += run_boxpack(instance, seed, 0, theirs.starts).volume / ROUNDS;
  }
  std::printf("%5d %9.1f %9.1f %6.1fx %12.0f %12.0f %12.0f\n", count, our_rate, their_rate, our_rate / their_rate,
              their_volume, at_same_starts, in_same_time);
  std::fflush(stdout);
}

int main(int argc, char **argv) {
  const double seconds = argc > 1 ? std::atof(argv[1]) : 0.5;
  std::vector<int> counts = {20, 50};
  if (argc > 2) counts.clear();
  for (int i = 2; i < argc; i++) counts.push_back(std::atoi(argv[i]));
  if (!(seconds > 0) || *std::min_element(counts.begin(), counts.end()) < 1) fail("usage: paper [SECONDS [BOXES...]]");
  std::puts("      starts per second           least volume: the yardstick's, and boxpack's");
  std::printf("%5s %9s %9s %7s %12s %12s %12s\n", "boxes", "boxpack", "yardstick", "ratio", "yardstick", "same starts",
              "same time");
  for (int count : counts) compare(count, seconds);
}
