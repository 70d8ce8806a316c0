"""The r-algorithm and its multistart, on a function in Python."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from ctypes import CFUNCTYPE, POINTER, Structure, byref, c_double, c_int, c_int64, c_size_t, c_void_p, sizeof
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._callbacks import Callbacks
from ._library import STOP_REASONS, Array, InputError, check, library, to_c
from ._options import make_options
from ._ranks import together

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

Function = Callable[[Array], tuple[float, ArrayLike]]
DOUBLES = POINTER(c_double)
CALCFG = CFUNCTYPE(c_int, c_int, DOUBLES, DOUBLES, DOUBLES, c_void_p)
GENERATOR = CFUNCTYPE(c_int, c_int, c_int64, c_int64, DOUBLES, c_void_p)
Sized = TypeVar("Sized", bound=Structure)

PARAMETERS = {**dict.fromkeys(("alpha", "h0", "q1", "q2", "epsg", "epsx"), c_double), "nh": c_int, "maxitn": c_int}


class Params(Structure):
    _fields_ = (("size", c_size_t), *PARAMETERS.items())


class Report(Structure):
    _fields_ = (("size", c_size_t), ("f", c_double), ("ncalls", c_int64), ("itn", c_int), ("istop", c_int))


class MultistartReport(Structure):
    _fields_ = (
        ("size", c_size_t),
        ("f", c_double),
        ("starts", c_int64),
        ("best_start", c_int64),
        ("seconds", c_double),
        ("seconds_to_best", c_double),
        ("ncalls", c_int64),
        ("itn", c_int),
        ("istop", c_int),
        ("stop_reason", c_int),
        ("reserved", c_int),
    )


@dataclass(frozen=True, eq=False)
class Minimum:
    """The best point of a descent and its value, the calls of the function, the iterations and the stop code."""

    x: Array
    f: float
    ncalls: int
    itn: int
    istop: int


@dataclass(frozen=True, eq=False)
class MultistartMinimum(Minimum):
    """The best start's minimum, and how the whole run went. If no start gave a value, `f` is infinite and `x` NaN."""

    starts: int
    best_start: int
    seconds: float
    seconds_to_best: float
    stop_reason: str


def ralg(function: Function, x: ArrayLike, **params: float) -> Minimum:
    """Minimises `function`, which returns its value and a subgradient, from `x` by Shor's r-algorithm.

    `params` are those of `ralgb5`: `alpha`, `h0`, `q1`, `q2`, `nh`, `epsg`, `epsx` and `maxitn`.
    """
    point, report, settings = vector(x, "x"), fresh(Report, library.boxpack_ralg_report_init), to_params(params)
    with Callbacks() as callbacks:
        calcfg = to_calcfg(function, callbacks)
        code = library.boxpack_ralg(len(point), point.ctypes, calcfg, None, settings, byref(report))
    check(code)
    return Minimum(point, report.f, report.ncalls, report.itn, report.istop)


def multistart(
    function: Function,
    lower: ArrayLike,
    upper: ArrayLike,
    *,
    generator: Callable[[Array, np.random.Generator], ArrayLike] | None = None,
    time_limit: float | None = None,
    starts: int | None = None,
    target: float | None = None,
    seed: int = 1,
    threads: int = 1,
    comm: Intracomm | None = None,
    **params: float,
) -> MultistartMinimum:
    """Runs `ralg` from many points, uniform between `lower` and `upper`, which do not confine the descent.

    `generator` gets such a point and that start's own random numbers, and returns the point to start from.
    With `comm` the call is collective: every rank passes the same arguments, and gets the best point.
    """
    with ExitStack() as cleanup:
        with together(comm):
            low = vector(lower, "lower")
            high = vector(upper, "upper", len(low))
            options = make_options(cleanup, time_limit, starts, target, seed, threads)
            check(library.boxpack_options_set_ralg_params(options, to_params(params)))
        point, report = np.full(len(low), np.nan), fresh(MultistartReport, library.boxpack_multistart_report_init)
        with Callbacks() as callbacks:
            generate = generator and callbacks.wrap(GENERATOR, lambda n, _, own, x, __: alter(generator, n, own, x))
            problem = (len(point), point.ctypes, low.ctypes, high.ctypes, to_calcfg(function, callbacks), generate)
            if comm is None:
                code = library.boxpack_multistart_local(*problem, None, options, byref(report))
            else:
                code = library.boxpack_multistart_f(comm.py2f(), *problem, None, options, byref(report))
        check(code)
    best = (point, report.f, report.ncalls, report.itn, report.istop)
    run = (report.starts, report.best_start, report.seconds, report.seconds_to_best, STOP_REASONS[report.stop_reason])
    return MultistartMinimum(*best, *run)


def vector(values: ArrayLike, name: str, length: int | None = None) -> Array:
    """A copy, which the library may write to."""
    copy = np.array(values, dtype=np.float64)
    if copy.ndim != 1 or length not in (None, len(copy)):
        raise InputError(f"{name} has the shape {copy.shape}; it must be ({length or 'n'},)")
    return copy


def fresh(kind: type[Sized], initialise: Any) -> Sized:
    struct = kind()
    check(initialise(byref(struct), c_size_t(sizeof(struct))))
    return struct


def to_params(given: Mapping[str, float]) -> Any:
    """A pointer to the parameters, or NULL for the defaults."""
    params = fresh(Params, library.boxpack_ralg_params_init)
    for name, value in given.items():
        if name not in PARAMETERS:
            raise TypeError(f"there is no argument {name!r}; the r-algorithm's are {', '.join(PARAMETERS)}")
        setattr(params, name, to_c(PARAMETERS[name], value, name))
    return byref(params) if given else None


def to_calcfg(function: Function, callbacks: Callbacks) -> Any:
    def calcfg(n: int, x: Any, f: Any, g: Any, _: None) -> None:
        answer = function(np.ctypeslib.as_array(x, (n,)).copy())
        if not isinstance(answer, (tuple, list)) or len(answer) != 2:
            raise TypeError(f"the function must return its value and a subgradient, not {answer!r}")
        f[0] = float(answer[0])
        np.ctypeslib.as_array(g, (n,))[:] = vector(answer[1], "the subgradient", n)

    return callbacks.wrap(CALCFG, calcfg)


def alter(change: Callable[[Array, np.random.Generator], ArrayLike], n: int, seed: int, x: Any) -> None:
    """Replaces the library's point by what `change` makes of it."""
    point = np.ctypeslib.as_array(x, (n,))
    point[:] = vector(change(point.copy(), np.random.default_rng(seed)), "the point returned", n)
