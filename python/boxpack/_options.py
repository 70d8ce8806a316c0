"""The options that a solve and a multistart share."""

from __future__ import annotations

from contextlib import ExitStack
from ctypes import byref, c_double, c_int, c_int64, c_void_p

from ._library import check, library, to_c


def make_options(
    cleanup: ExitStack, time_limit: float | None, starts: int | None, target: float | None, seed: int, threads: int
) -> c_void_p:
    """A `boxpack_options`, which `cleanup` frees."""
    options = c_void_p()
    check(library.boxpack_options_create(byref(options)))
    cleanup.callback(library.boxpack_options_free, options)
    for name, value, kind, setter in (
        ("time_limit", time_limit, c_double, library.boxpack_options_set_time_limit),
        ("starts", starts, c_int64, library.boxpack_options_set_max_starts),
        ("target", target, c_double, library.boxpack_options_set_target),
        ("seed", seed, c_int64, library.boxpack_options_set_seed),
        ("threads", threads, c_int, library.boxpack_options_set_threads),
    ):
        if value is not None:
            check(setter(options, to_c(kind, value, name)))
    return options
