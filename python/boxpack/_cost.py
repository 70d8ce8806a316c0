"""A layout's cost and constraints in Python, and their way into the library."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack
from ctypes import byref, c_void_p
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _header as header
from ._callbacks import Callbacks, copied, store, store_answer
from ._library import Array, library
from ._options import make_options
from ._problem import Problem

# Of the centres, the sizes and, if it asks for them, the turns.
Function = Callable[..., tuple[ArrayLike, ArrayLike]]


class Cost:
    """The arguments of `arrange` that say what a layout costs, and what it must keep."""

    def __init__(self, cost: Function | None, constraints: Function | None, turns: bool) -> None:
        if not (callable(cost) or (cost is None and constraints is not None)):
            raise TypeError(f"the cost must be a function, not {cost!r}")
        if not (callable(constraints) or constraints is None):
            raise TypeError(f"the constraints must be one function, not {constraints!r}")
        self._cost, self._constraints, self._sees_turns, self._count = cost, constraints, turns, 0
        self._is_plain = constraints is None and not turns
        self.name = "boxpack_arrange" if self._is_plain else "boxpack_arrange_constrained"

    def count_constraints(self, problem: Problem, time_limit: float | None) -> None:
        """Calls them on the first layout of a run that it then stops. The real run names any fault of the problem."""
        if self._constraints is None:
            return

        def on_layout(dim: int, count: int, centers: Any, sizes: Any, turns: Any, *_: Any) -> bool:
            self._count = len(self._constrain(self._poses((count, dim), centers, sizes, turns))[0])
            return True

        with ExitStack() as cleanup, Callbacks() as callbacks:
            options, result = make_options(cleanup, time_limit, None, None, 1, 1), c_void_p()
            cleanup.callback(library.boxpack_result_free, result)
            call = callbacks.wrap(header.boxpack_constrained_cost, on_layout)
            library.boxpack_arrange_constrained_local(problem.handle, 0, call, None, options, byref(result))

    def to_c(self, callbacks: Callbacks) -> tuple[Any, ...]:
        """The arguments between the problem and the options."""
        if self._is_plain:
            return callbacks.wrap(header.boxpack_cost, self._on_plain_layout), None
        return self._count, callbacks.wrap(header.boxpack_constrained_cost, self._on_layout), None

    def _on_plain_layout(self, dim: int, count: int, centers: Any, sizes: Any, f: Any, g: Any, _: None) -> None:
        self._on_layout(dim, count, centers, sizes, None, f, g)

    def _on_layout(
        self, dim: int, count: int, centers: Any, sizes: Any, turns: Any, f: Any, g: Any, *rest: Any
    ) -> None:
        f[0] = 0
        if self._cost is not None:
            store_answer(self._cost(*self._poses((count, dim), centers, sizes, turns)), f, g, count, dim)
        if self._constraints is not None:
            m, c, cg, _ = rest
            values, slopes = self._constrain(self._poses((count, dim), centers, sizes, turns))
            store(values, "the value of the constraints", c, m)
            store(slopes, "the subgradient of the constraints", cg, m, count, dim)

    def _poses(self, shape: tuple[int, int], *arrays: Any) -> list[Array]:
        return [copied(array, *shape) for array in arrays[: 3 if self._sees_turns else 2]]

    def _constrain(self, poses: list[Array]) -> tuple[Array, Array]:
        """One constraint may give a number, and a subgradient in the shape of the centres."""
        answer = self._constraints and self._constraints(*poses)
        if not isinstance(answer, (tuple, list)) or len(answer) != 2:
            raise TypeError(f"the constraints must return their values and subgradients, not {answer!r}")
        values, slopes = (np.asarray(part, dtype=np.float64) for part in answer)
        return (values[None], slopes[None]) if values.ndim == 0 else (values, slopes)
