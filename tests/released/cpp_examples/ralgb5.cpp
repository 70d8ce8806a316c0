// A call with ralgb5's arguments, on a nonsmooth ravine whose least value is 0 at x = (1, ..., 1). It needs no MPI.
#include <boxpack.hpp>
#include <cmath>
#include <iostream>

static double calcfg(const std::vector<double> &x, std::vector<double> &g) {
  double f = 0, steepness = 1;
  for (std::size_t i = 0; i < x.size(); i++, steepness *= 1.2) {
    g[i] = std::copysign(steepness, x[i] - 1);
    f += g[i] * (x[i] - 1);
  }
  return f;
}

int main() {
  const double alpha = 2, h0 = 10, q1 = 1, q2 = 1.1, epsg = 1e-12, epsx = 1e-10;
  const int nh = 3, maxitn = 20000;
  std::vector<double> x(50, 0.0);

  const boxpack::RalgReport report = boxpack::ralgb5(calcfg, x, alpha, h0, q1, q2, nh, epsg, epsx, maxitn);

  std::cout << "f " << report.f << ", itn " << report.itn << ", ncalls " << report.ncalls << ", istop " << report.istop
            << '\n';
  return report.f < 1e-5 && std::abs(x[0] - 1) < 1e-5 && report.istop == BOXPACK_ISTOP_SMALL_STEP ? 0 : 1;
}
