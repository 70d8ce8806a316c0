// Built twice, with and without BLAS; ENTRY names the function.
#include "five_pass.hpp"

#include <algorithm>

#include "yardsticks/ralgb5.hpp"

int ENTRY(int n, double *x, boxpack_calcfg calcfg, void *user, const boxpack_ralg_params *p,
          boxpack_ralg_report *report) {
  auto function = [&](const yardstick::Vec &at, yardstick::Vec &g) {
    double f;
    calcfg(n, at.data(), &f, g.data(), user);
    return f;
  };
  yardstick::Vec best(x, x + n);
  const auto r = yardstick::ralgb5(function, best, {p->alpha, p->h0, p->q1, p->q2, p->nh, p->epsg, p->epsx, p->maxitn});
  std::copy(best.begin(), best.end(), x);
  report->f = r.f, report->itn = r.itn, report->ncalls = r.ncalls, report->istop = r.istop;
  return BOXPACK_OK;
}
