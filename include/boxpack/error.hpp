// Part of boxpack.hpp: errors, and exceptions on their way across the C library.

#ifndef BOXPACK_ERROR_HPP
#define BOXPACK_ERROR_HPP

#include <atomic>
#include <cstddef>
#include <exception>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "../boxpack.h"

namespace boxpack {

/// A failed call. `what()` names the cause.
class Error : public std::runtime_error {
 public:
  Error(int code, const std::string &message) : std::runtime_error(message), code_(code) {}
  /// One of `BOXPACK_ERROR_*`.
  int code() const noexcept { return code_; }

 private:
  int code_;
};

namespace detail {

inline void check(int code) {
  if (code != BOXPACK_OK) throw Error(code, boxpack_last_error());
}

/// The text that `make(&out)` stores.
template <class Make>
std::string made_text(Make make) {
  char *made = nullptr;
  check(make(&made));
  return std::unique_ptr<char, void (*)(char *)>(made, boxpack_text_free).get();
}

/// C would end the text at a NUL, and lose the rest.
inline const char *c_text(const std::string &text) {
  if (text.find('\0') != std::string::npos) throw Error(BOXPACK_ERROR_ARGUMENT, "a text or a path holds a NUL");
  return text.c_str();
}

inline Error wrong_length(const char *name, std::size_t length, const std::string &needed) {
  return Error(BOXPACK_ERROR_ARGUMENT,
               std::string(name) + " has " + std::to_string(length) + " entries; it needs " + needed);
}

template <class T>
const T *checked_data(const std::vector<T> &values, const char *name, std::size_t length, const char *rule) {
  if (values.size() != length) throw wrong_length(name, values.size(), std::to_string(length) + ", " + rule);
  return values.data();
}

/// A length too great for an `int` stays too great, so that the library refuses it.
inline int to_int(std::size_t length) {
  const int greatest = (std::numeric_limits<int>::max)();
  return length > static_cast<std::size_t>(greatest) ? greatest : static_cast<int>(length);
}

/// How many boxes `values` describes.
inline int count_boxes(const std::vector<double> &values, const char *name, int dim) {
  if (dim < 1) return 1;  // The library names the fault in `dim`.
  const auto per_box = static_cast<std::size_t>(dim);
  if (values.size() % per_box != 0) throw wrong_length(name, values.size(), std::to_string(dim) + " for each box");
  return to_int(values.size() / per_box);
}

/// Holds the first exception that a callback throws, on any thread, until the C call has returned.
class Carrier {
 public:
  /// Gives a callback's return value: that of `stops`, or 1 once anything has thrown.
  template <class Body>
  int run(Body stops) noexcept {
    if (thrown_.load(std::memory_order_relaxed)) return 1;
    try {
      return stops() ? 1 : 0;
    } catch (...) {
      if (!thrown_.exchange(true)) exception_ = std::current_exception();
      return 1;
    }
  }

  void rethrow() const {
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  std::atomic<bool> thrown_{false};
  std::exception_ptr exception_;
};

/// The innermost run on this thread. Progress callbacks find their carrier here, since runs may share options.
class Run {
 public:
  Run() : outer_(innermost()) { innermost() = this; }
  ~Run() { innermost() = outer_; }
  Run(const Run &) = delete;
  Run &operator=(const Run &) = delete;

  template <class Body>
  static int watch(Body stops) noexcept {
    // There is no run if the options' handle went to a C function. An exception then only stops it.
    Carrier unread;
    return (innermost() ? innermost()->progress_ : unread).run(stops);
  }

  void finish(int code) const {
    progress_.rethrow();
    check(code);
  }

 private:
  static Run *&innermost() {
    static thread_local Run *run = nullptr;
    return run;
  }

  Run *outer_;
  Carrier progress_;
};

}  // namespace detail
}  // namespace boxpack

#endif
