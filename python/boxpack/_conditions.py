"""A function in Python with its bounds, constraints and limits, and their way into the library."""

from __future__ import annotations

from collections.abc import Callable
from ctypes import Structure, byref, c_double, c_int64, sizeof
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.ctypeslib import as_array, as_ctypes
from numpy.typing import ArrayLike

from . import _header as header
from ._callbacks import Callbacks, copied, store_answer
from ._library import Array, InputError, check, library, to_c

# Returns its value and a subgradient, or with differences its value alone.
Function = Callable[[Array], Any]
Sized = TypeVar("Sized", bound=Structure)


@dataclass(frozen=True, eq=False)
class Conditions:
    """What a minimisation must keep, and what it may spend.

    No function is called outside `lower` and `upper`, each one number or one for each variable. `inequalities` returns
    values that must be at most 0 and a matrix with a subgradient in each row, and `equalities` the same for values that
    must be 0. With `differences` the function returns its value alone, and with `constraint_differences` they do.
    """

    lower: ArrayLike | None = None
    upper: ArrayLike | None = None
    inequalities: Function | None = None
    equalities: Function | None = None
    tolerance: float | None = None
    max_calls: int | None = None
    time_limit: float | None = None
    differences: bool = False
    constraint_differences: bool = False


class Statement:
    """A function under conditions. It calls the constraints once, near `x`, to count them."""

    def __init__(self, function: Function, conditions: Conditions | None, x: Array) -> None:
        self._function, self._conditions = function, conditions
        self._struct = struct = fresh(header.boxpack_conditions, library.boxpack_conditions_init)
        self._parts: list[tuple[Function, str, slice]] = []
        if conditions is None:
            return
        if not isinstance(conditions, Conditions):
            raise TypeError(f"conditions must be a boxpack.Conditions, not {conditions!r}")
        lower, upper = side(conditions.lower, "lower", -np.inf, len(x)), side(conditions.upper, "upper", np.inf, len(x))
        struct.lower, struct.upper = as_ctypes(lower), as_ctypes(upper)
        struct.differences = bool(conditions.differences)
        struct.constraint_differences = bool(conditions.constraint_differences)
        for name, kind in (("tolerance", c_double), ("max_calls", c_int64), ("time_limit", c_double)):
            if getattr(conditions, name) is not None:
                setattr(struct, name, to_c(kind, getattr(conditions, name), name))
        inside = np.clip(x, lower, upper)
        # The library names these faults, and calls nothing.
        if not ((lower <= upper).all() and np.isfinite(inside).all()):
            return
        first = 0
        for name in ("inequalities", "equalities"):
            if (part := getattr(conditions, name)) is not None:
                count = len(self._answer(part, name, inside.copy())[0])
                setattr(struct, name, count)
                self._parts.append((part, name, slice(first, first + count)))
                first += count

    def to_c(self, callbacks: Callbacks) -> tuple[Any, Any]:
        """The `calcfg` and the `conditions` of a call."""
        if self._struct.inequalities or self._struct.equalities:
            self._struct.constraints = callbacks.wrap(header.boxpack_constraints, self._constrain)
        calcfg = callbacks.wrap(header.boxpack_calcfg, self._evaluate)
        return calcfg, None if self._conditions is None else byref(self._struct)

    def _evaluate(self, n: int, x: Any, f: Any, g: Any, _: None) -> None:
        answer = self._function(copied(x, n))
        if not self._struct.differences:
            store_answer(answer, f, g, n)
        elif isinstance(answer, tuple):
            raise TypeError(f"with differences the function must return its value alone, not {answer!r}")
        else:
            f[0] = float(answer)

    def _constrain(self, n: int, x: Any, m: int, c: Any, g: Any, _: None) -> None:
        for part, name, rows in self._parts:
            values, slopes = self._answer(part, name, copied(x, n))
            if len(values) != rows.stop - rows.start:
                raise InputError(f"{name} gave {len(values)} values, and at first {rows.stop - rows.start}")
            as_array(c, (m,))[rows] = values
            if slopes is not None:
                as_array(g, (m, n))[rows] = slopes

    def _answer(self, part: Function, name: str, x: Array) -> tuple[Array, Array | None]:
        """One constraint may give a number and a vector."""
        answer = part(x)
        if self._struct.constraint_differences:
            return vector(np.atleast_1d(answer), f"the value of {name}"), None
        if not isinstance(answer, (tuple, list)) or len(answer) != 2:
            raise TypeError(f"{name} must return values and their subgradients, not {answer!r}")
        values = vector(np.atleast_1d(answer[0]), f"the value of {name}")
        slopes = np.atleast_2d(np.asarray(answer[1], dtype=np.float64))
        if slopes.shape != (len(values), len(x)):
            raise InputError(f"the subgradients of {name} have the shape {slopes.shape}, not {(len(values), len(x))}")
        return values, slopes


def side(bounds: ArrayLike | None, name: str, none: float, n: int) -> Array:
    given = none if bounds is None else bounds
    return vector(np.full(n, given) if np.ndim(given) == 0 else given, name, n)


def vector(values: ArrayLike, name: str, length: int | None = None) -> Array:
    """A copy, which the library may write to."""
    copy = np.array(values, dtype=np.float64)
    if copy.ndim != 1 or length not in (None, len(copy)):
        raise InputError(f"{name} has the shape {copy.shape}; it must be ({length or 'n'},)")
    return copy


def fresh(kind: type[Sized], initialise: Any) -> Sized:
    struct = kind()
    check(initialise(byref(struct), sizeof(struct)))
    return struct
