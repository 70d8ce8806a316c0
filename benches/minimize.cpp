// boxpack_minimize beside boxpack_ralg, both with no parameters, on published problems and on traps.
// Fails if boxpack_minimize ends more than 1e-4 over an optimum, relative to 1 + |f*|.
#include <boxpack.h>

#include <cstdio>
#include <cstdlib>

#include "nonsmooth_problems.hpp"
#include "timing.hpp"

using problems::Problem;

struct Outcome {
  double error, seconds;
  problems::Vector x;
};

// Runs from `x`, and prints the error, the stop code, the calls and the time.
static Outcome run(decltype(boxpack_ralg) *minimize, Problem &problem, problems::Vector x) {
  boxpack_ralg_report report;
  boxpack_ralg_report_init(&report, sizeof report);
  const double began = thread_seconds();
  minimize(x.size(), x.data(), Problem::calcfg, &problem, nullptr, &report);
  const Outcome outcome{problem.error(report.f), thread_seconds() - began, x};
  std::printf(" | %8.1e %5d %7ld %8.4f", outcome.error, report.istop, long(report.ncalls), outcome.seconds);
  return outcome;
}

static bool compare(std::vector<Problem> set) {
  bool solved = true;
  for (Problem &problem : set) {
    std::printf("%-20s %5zu", problem.name.c_str(), problem.start.size());
    const Outcome ours = run(boxpack_minimize, problem, problem.start);
    const Outcome plain = run(boxpack_ralg, problem, problem.start);
    const Outcome again = run(boxpack_minimize, problem, ours.x);
    std::printf(" | %6.3f %8.1e\n", ours.seconds / plain.seconds, ours.error - again.error);
    std::fflush(stdout);
    solved &= !(ours.error > 1e-4);
  }
  return solved;
}

int main(int argc, char **argv) {
  std::printf("%26s | %-31s | %-31s | %-31s | %6s %8s\n", "", "boxpack_minimize", "boxpack_ralg",
              "boxpack_minimize from its result", "time", "restart");
  std::printf("%-20s %5s", "problem", "n");
  for (int k = 0; k < 3; k++) std::printf(" | %8s %5s %7s %8s", "error", "istop", "calls", "seconds");
  std::printf(" | %6s %8s\n", "ratio", "gains");
  bool solved = compare(problems::luksan_vlcek()) & compare(problems::traps());
  for (int i = 1; i < argc; i++) solved &= compare(problems::haarala(std::max(2, std::atoi(argv[i]))));
  return solved ? 0 : 1;
}
