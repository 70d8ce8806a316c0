// Test problems for nonsmooth minimisation: Lukšan and Vlček's, Haarala's large-scale set, and traps for ralgb5.
#pragma once
#include <algorithm>
#include <cmath>
#include <functional>
#include <initializer_list>
#include <string>
#include <vector>

namespace problems {

using Vector = std::vector<double>;

struct Problem {
  std::string name;
  Vector start;
  double least;                                                    // The optimum, or the best value known.
  std::function<double(int n, const double *x, double *g)> value;  // Adds a subgradient to `g`.

  double error(double f) const { return (f - least) / (1 + std::abs(least)); }

  static int calcfg(int n, const double *x, double *f, double *g, void *problem) {
    std::fill_n(g, n, 0.0);
    *f = static_cast<const Problem *>(problem)->value(n, x, g);
    return 0;
  }
};

// A smooth function of two variables, y and z, at a point.
struct Piece {
  double f, dy, dz;
};
using Pieces = std::initializer_list<Piece>;

inline double sign(double value) { return std::copysign(1.0, value); }
inline double square(double value) { return value * value; }
inline Piece greatest(Pieces pieces) {
  return std::max(pieces, [](const Piece &a, const Piece &b) { return a.f < b.f; });
}

// The sum of `link` over all neighbouring variables.
template <class Link>
auto chained(Link link) {
  return [=](int n, const double *x, double *g) {
    double sum = 0;
    for (int i = 0; i + 1 < n; i++) {
      const Piece piece = link(x[i], x[i + 1]);
      sum += piece.f, g[i] += piece.dy, g[i + 1] += piece.dz;
    }
    return sum;
  };
}

// The greatest of the chained sums of `link(0, y, z)` to `link(count - 1, y, z)`.
template <class Link>
auto greatest_chain(int count, Link link) {
  return [=](int n, const double *x, double *g) {
    Vector sums(count);
    for (int k = 0; k < count; k++)
      for (int i = 0; i + 1 < n; i++) sums[k] += link(k, x[i], x[i + 1]).f;
    const int top = std::max_element(sums.begin(), sums.end()) - sums.begin();
    return chained([=](double y, double z) { return link(top, y, z); })(n, x, g);
  };
}

inline Piece cb3_piece(int k, double y, double z) {
  if (k == 0) return {square(y * y) + z * z, 4 * y * y * y, 2 * z};
  if (k == 1) return {square(2 - y) + square(2 - z), 2 * y - 4, 2 * z - 4};
  const double power = 2 * std::exp(z - y);
  return {power, -power, power};
}
inline Piece cb3(double y, double z) { return greatest({cb3_piece(0, y, z), cb3_piece(1, y, z), cb3_piece(2, y, z)}); }
inline Piece cb2(double y, double z) {
  return greatest({{y * y + square(z * z), 2 * y, 4 * z * z * z}, cb3_piece(1, y, z), cb3_piece(2, y, z)});
}
inline Piece dem(double y, double z) {
  return greatest({{5 * y + z, 5, 1}, {z - 5 * y, -5, 1}, {y * y + z * z + 4 * z, 2 * y, 2 * z + 4}});
}
inline Piece ql(double y, double z) {
  const Piece plane = greatest({{0, 0, 0}, {40 - 40 * y - 10 * z, -40, -10}, {60 - 10 * y - 20 * z, -10, -20}});
  return {y * y + z * z + plane.f, 2 * y + plane.dy, 2 * z + plane.dz};
}

// a y + b z + w (y^2 + z^2 - 1), with one weight w inside the unit disc and another outside.
inline auto slope_on_disc(double a, double b, double inside, double outside) {
  return chained([=](double y, double z) -> Piece {
    const double t = y * y + z * z - 1, w = t > 0 ? outside : inside;
    return {a * y + b * z + w * t, a + 2 * w * y, b + 2 * w * z};
  });
}

inline Piece crescent_piece(int k, double y, double z) {
  const double side = k ? -1 : 1;
  return {z + side * (y * y + square(z - 1) - 1), side * 2 * y, 1 + side * 2 * (z - 1)};
}
inline Piece crescent(double y, double z) { return greatest({crescent_piece(0, y, z), crescent_piece(1, y, z)}); }

inline Piece brown2(double y, double z) {
  const auto power = [](double base, double other) -> Piece {
    if (base == 0) return {0, 0, 0};
    const double log = std::log(std::abs(base)), f = std::exp((other * other + 1) * log);
    return {f, (other * other + 1) * f / base, 2 * other * log * f};
  };
  const Piece a = power(y, z), b = power(z, y);
  return {a.f + b.f, a.dy + b.dz, a.dz + b.dy};
}

inline Piece wf(double y, double z) {
  const double t = 10 * y / (y + 0.1), dt = 1 / square(y + 0.1);
  const auto piece = [&](double a, double b) { return Piece{(a * y + b * t) / 2 + z * z, (a + b * dt) / 2, 2 * z}; };
  return greatest({piece(1, 1), piece(-1, 1), piece(1, -1)});
}

inline double rosen_suzuki(int, const double *x, double *g) {
  // The factors on the squares, those on the variables, and a constant.
  static const double rows[5][9] = {{1, 1, 2, 1, -5, -5, -21, 7, 0},
                                    {},
                                    {1, 1, 1, 1, 1, -1, 1, -1, -8},
                                    {1, 2, 1, 2, -1, 0, 0, -1, -10},
                                    {1, 1, 1, 0, 2, -1, 0, -1, -5}};
  double values[5];
  for (int k = 0; k < 5; k++) {
    values[k] = rows[k][8];
    for (int i = 0; i < 4; i++) values[k] += (rows[k][i] * x[i] + rows[k][4 + i]) * x[i];
  }
  const int top = std::max_element(values + 1, values + 5) - values;
  for (int i = 0; i < 4; i++)
    g[i] = 2 * (rows[0][i] + 10 * rows[top][i]) * x[i] + rows[0][4 + i] + 10 * rows[top][4 + i];
  return values[0] + 10 * values[top];
}

// The greatest of `piece(k, g)` for k under `count`. Each call writes all of its own `g`.
template <class Smooth>
double greatest_of(int count, int n, double *g, Smooth piece) {
  double top = -INFINITY;
  Vector own(n);
  for (int k = 0; k < count; k++) {
    const double f = piece(k, own);
    if (f > top) top = f, std::copy(own.begin(), own.end(), g);
  }
  return top;
}

inline double shor(int n, const double *x, double *g) {
  static const char *centers[] = {"00000", "21113", "12112", "14122", "32101",
                                  "02101", "11111", "10121", "00210", "11200"};
  static const double weights[] = {1, 5, 10, 2, 4, 3, 1.7, 2.5, 6, 3.5};
  return greatest_of(10, n, g, [&](int k, Vector &own) {
    double f = 0;
    for (int j = 0; j < n; j++) {
      const double offset = x[j] - (centers[k][j] - '0');
      f += weights[k] * offset * offset, own[j] = 2 * weights[k] * offset;
    }
    return f;
  });
}

inline double maxquad(int n, const double *x, double *g) {
  return greatest_of(5, n, g, [&](int piece, Vector &own) {
    const double k = piece + 1;
    double f = 0;
    for (int i = 1; i <= n; i++) {
      double row = i / 10.0 * std::abs(std::sin(k)) * x[i - 1];
      for (int j = 1; j <= n; j++) {
        const double entry = std::exp(double(std::min(i, j)) / std::max(i, j)) * std::cos(i * j) * std::sin(k);
        if (j != i) row += entry * x[j - 1] + std::abs(entry) * x[i - 1];
      }
      const double b = std::exp(i / k) * std::sin(i * k);
      f += x[i - 1] * (row - b), own[i - 1] = 2 * row - b;
    }
    return f;
  });
}

inline int farthest(int n, const double *x) {
  return std::max_element(x, x + n, [](double a, double b) { return std::abs(a) < std::abs(b); }) - x;
}
inline double maxq(int n, const double *x, double *g) {
  const int i = farthest(n, x);
  return g[i] = 2 * x[i], x[i] * x[i];
}
inline double maxl(int n, const double *x, double *g) {
  const int i = farthest(n, x);
  return g[i] = sign(x[i]), std::abs(x[i]);
}
inline double goffin(int n, const double *x, double *g) {
  const int top = std::max_element(x, x + n) - x;
  double f = 0;
  for (int i = 0; i < n; i++) f += x[top] - x[i], g[i] = i == top ? n - 1 : -1;
  return f;
}
inline double active_faces(int n, const double *x, double *g) {
  const int top = farthest(n, x);
  double sum = 0;
  for (int i = 0; i < n; i++) sum += x[i];
  const double reach = std::max(std::abs(sum), std::abs(x[top]));
  if (std::abs(sum) == reach) std::fill_n(g, n, sign(sum) / (1 + reach));
  else g[top] = sign(x[top]) / (1 + reach);
  return std::log1p(reach);
}

// The greatest, or the sum, of the absolute entries of the Hilbert matrix times x.
inline auto hilbert(bool summed) {
  return [=](int n, const double *x, double *g) {
    Vector inverse(2 * n), rows(n);
    for (int k = 0; k < 2 * n; k++) inverse[k] = 1.0 / (k + 1);
    for (int j = 0; j < n; j++)
      for (int i = 0; i < n; i++) rows[i] += inverse[i + j] * x[j];
    const int top = farthest(n, rows.data());
    double f = 0;
    for (int i = summed ? 0 : top; i < (summed ? n : top + 1); i++) {
      f += std::abs(rows[i]);
      for (int j = 0; j < n; j++) g[j] += sign(rows[i]) * inverse[i + j];
    }
    return f;
  };
}

inline double barrier(int n, const double *x, double *g) {
  double f = 0;
  for (int i = 0; i < n; i++) f += x[i] > 0 ? 10 * x[i] - std::log(x[i]) : INFINITY, g[i] = 10 - 1 / x[i];
  return f;
}
inline double weighted_distance(int n, const double *x, double *g) {
  double f = 0;
  for (int i = 0; i < n; i++) g[i] = (i + 1) * sign(x[i] - 1), f += g[i] * (x[i] - 1);
  return f;
}

// Entry i, counted from 1, is `entry(i)`.
template <class Entry>
Vector point(int n, Entry entry) {
  Vector x(n);
  for (int i = 0; i < n; i++) x[i] = entry(i + 1);
  return x;
}
inline Vector ramp(int n) {
  return point(n, [=](int i) { return i <= n / 2 ? i : -i; });
}
inline Vector alternating(int n, double odd, double even) {
  return point(n, [=](int i) { return i % 2 ? odd : even; });
}

inline std::vector<Problem> luksan_vlcek() {
  return {{"CB2", {1, -0.1}, 1.9522245, chained(cb2)},
          {"CB3", {2, 2}, 2, chained(cb3)},
          {"DEM", {1, 1}, -3, chained(dem)},
          {"QL", {-1, 5}, 7.2, chained(ql)},
          {"LQ", {-0.5, -0.5}, -std::sqrt(2), slope_on_disc(-1, -1, 0, 1)},
          {"Mifflin 1", {0.8, 0.6}, -1, slope_on_disc(-1, 0, 0, 20)},
          {"Rosen-Suzuki", Vector(4), -44, rosen_suzuki},
          {"Shor", {0, 0, 0, 0, 1}, 22.600162, shor},
          {"Maxquad", Vector(10, 1), -0.841408334596, maxquad},
          {"Maxq", ramp(20), 0, maxq},
          {"Maxl", ramp(20), 0, maxl},
          {"Goffin", point(50, [](int i) { return i - 25.5; }), 0, goffin},
          {"MXHILB", Vector(50, 1), 0, hilbert(false)},
          {"L1HILB", Vector(50, 1), 0, hilbert(true)}};
}

inline std::vector<Problem> traps() {
  return {{"WF", {3, 1}, 0, chained(wf)},
          {"Barrier", {1, 2}, 2 * (1 + std::log(10)), barrier},
          {"Far start", Vector(10, 1e9), 0, weighted_distance}};
}

// Chained Mifflin 2 has a best known value for 50, 200 and 1000 variables only.
inline std::vector<Problem> haarala(int n) {
  const double mifflin2 = n == 50 ? -34.795 : n == 200 ? -140.86 : n == 1000 ? -706.55 : NAN;
  return {{"MAXQ", ramp(n), 0, maxq},
          {"MXHILB", Vector(n, 1), 0, hilbert(false)},
          {"Chained LQ", Vector(n, -0.5), (1 - n) * std::sqrt(2), slope_on_disc(-1, -1, 0, 1)},
          {"Chained CB3 I", Vector(n, 2), 2.0 * (n - 1), chained(cb3)},
          {"Chained CB3 II", Vector(n, 2), 2.0 * (n - 1), greatest_chain(3, cb3_piece)},
          {"Active faces", Vector(n, 1), 0, active_faces},
          {"Brown 2", alternating(n, -1, 1), 0, chained(brown2)},
          {"Chained Mifflin 2", Vector(n, -1), mifflin2, slope_on_disc(-1, 0, 0.25, 3.75)},
          {"Chained Crescent I", alternating(n, -1.5, 2), 0, greatest_chain(2, crescent_piece)},
          {"Chained Crescent II", alternating(n, -1.5, 2), 0, chained(crescent)}};
}

}  // namespace problems
