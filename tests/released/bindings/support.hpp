#pragma once

#include <boxpack.hpp>
#include <cmath>
#include <cstdlib>
#include <iostream>

using Vector = std::vector<double>;

inline void require(bool holds, int line, const std::string &fault) {
  if (holds) return;
  std::cerr << "line " << line << ": " << fault << '\n';
  std::abort();
}

template <class Call>
void require_error(int line, int code, const std::string &text, Call call) {
  try {
    call();
  } catch (const boxpack::Error &error) {
    const std::string message = error.what();
    return require(error.code() == code && message.find(text) != std::string::npos, line, message);
  }
  require(false, line, "nothing was thrown");
}

// No std::exception, so only a true rethrow brings it back.
struct Thrown {
  int mark;
};

template <class Call>
void require_thrown(int line, int mark, Call call) {
  try {
    call();
  } catch (const Thrown &thrown) {
    return require(thrown.mark == mark, line, "another exception came back");
  }
  require(false, line, "nothing was thrown");
}

#define CHECK(...) require(__VA_ARGS__, __LINE__, #__VA_ARGS__)
#define FAILS(code, text, ...) require_error(__LINE__, code, text, [&] { __VA_ARGS__; })
#define REFUSED(text, ...) FAILS(BOXPACK_ERROR_ARGUMENT, text, __VA_ARGS__)
#define RETHROWS(mark, ...) require_thrown(__LINE__, mark, [&] { __VA_ARGS__; })

inline bool close_to(double value, double expected) { return std::abs(value - expected) < 1e-5; }

// The least value is 0, at (1, 2).
inline double cone(const Vector &x, Vector &g) {
  g = {std::copysign(1.0, x[0] - 1), std::copysign(3.0, x[1] - 2)};
  return g[0] * (x[0] - 1) + g[1] * (x[1] - 2);
}

inline boxpack::Options starts_by_paper(int starts) {
  boxpack::Options options;
  options.set_method(boxpack::Method::paper).set_max_starts(starts);
  return options;
}
